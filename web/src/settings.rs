//! The page's own fields of a link. Links last, so no key or value here may change its meaning.

use lockstep_core::{LineId, Link};

/// `lecture` or `embed`.
pub const MODE: &str = "mode";
/// `operational` or `denotational`: the column that is hidden.
pub const HIDE: &str = "hide";
/// `definitions` or `notation`: the panel that is open.
pub const PANEL: &str = "panel";
/// `lines`, when a lecture reveals one proof line at a time.
pub const REVEAL: &str = "reveal";
/// How many lines of the current row a lecture has revealed, if not all.
pub const LINE: &str = "line";
/// `off`, when a lecture does without the explanation of each step.
pub const EXPLAIN: &str = "explain";
/// The size of a lecture's type, in percent.
pub const SCALE: &str = "scale";
/// How many steps Play makes in ten seconds.
pub const SPEED: &str = "speed";
/// The rows unfolded by hand, as `1,4`.
pub const OPEN_ROWS: &str = "open";
/// The rows shown without elision.
pub const WHOLE_ROWS: &str = "unelided";
/// The proof lines unfolded by hand, as `row:line`.
pub const OPEN_LINES: &str = "unfold";
/// The line from which a very long row is drawn, as `row:count`.
pub const FIRST_LINE: &str = "from";
/// `rows`, `tree`, `graph`, `derive` or `iterates`: how named runs are shown.
pub const SHOW: &str = "show";
/// The judgments of trees that were folded or unfolded by hand.
pub const FOLDED: &str = "folded";
/// Which iterate of a loop is shown.
pub const ITERATE: &str = "iterate";
/// The judgment to derive, as typed.
pub const JUDGMENT: &str = "judgment";

pub const LECTURE: &str = "lecture";
pub const EMBED: &str = "embed";

pub trait Settings {
    fn is(&self, key: &str, value: &str) -> bool;
    /// Sets the field, or removes it if it has that value already.
    fn toggle(&mut self, key: &str, value: &str);
    fn number(&self, key: &str) -> Option<usize>;
    fn items(&self, key: &str) -> impl Iterator<Item = &str>;
    fn lists(&self, key: &str, item: &str) -> bool;
    /// Adds the item to a list, or removes it if it is there.
    fn toggle_item(&mut self, key: &str, item: &str);
    fn lecturing(&self) -> bool;
    fn scale(&self) -> usize;
    fn speed(&self) -> usize;
    fn open_lines(&self, row: usize) -> Vec<LineId>;
    fn first_line(&self, row: usize) -> usize;
    /// Forgets what was unfolded, which belongs to one run's proof.
    fn fold_all(&mut self);
    /// Also forgets the case and the redexes that were chosen, which belong to one program.
    fn start_afresh(&mut self);
    /// Whether the two have the same run, however they show it.
    fn same_run(&self, other: &Self) -> bool;
    /// What [`same_run`](Self::same_run) compares, and nothing else.
    fn run_only(&self) -> Self;
}

impl Settings for Link {
    fn is(&self, key: &str, value: &str) -> bool {
        self.get(key).unwrap_or_default() == value
    }

    fn toggle(&mut self, key: &str, value: &str) {
        self.set(key, if self.is(key, value) { "" } else { value });
    }

    fn number(&self, key: &str) -> Option<usize> {
        self.get(key)?.parse().ok()
    }

    fn items(&self, key: &str) -> impl Iterator<Item = &str> {
        self.get(key).unwrap_or_default().split(',').filter(|item| !item.is_empty())
    }

    fn lists(&self, key: &str, item: &str) -> bool {
        self.items(key).any(|listed| listed == item)
    }

    fn toggle_item(&mut self, key: &str, item: &str) {
        let others = self.items(key).filter(|listed| *listed != item);
        let items: Vec<&str> = others.chain((!self.lists(key, item)).then_some(item)).collect();
        self.set(key, &items.join(","));
    }

    fn lecturing(&self) -> bool {
        self.is(MODE, LECTURE)
    }

    fn scale(&self) -> usize {
        self.number(SCALE).unwrap_or(100).clamp(60, 200)
    }

    fn speed(&self) -> usize {
        self.number(SPEED).unwrap_or(10).clamp(1, 600)
    }

    fn open_lines(&self, row: usize) -> Vec<LineId> {
        let of_row = self.items(OPEN_LINES).filter_map(|item| item.split_once(':'));
        of_row
            .filter(|(place, _)| place.parse() == Ok(row))
            .filter_map(|(_, id)| id.parse().ok())
            .collect()
    }

    fn first_line(&self, row: usize) -> usize {
        let place = self.get(FIRST_LINE).and_then(|place| place.split_once(':'));
        place
            .filter(|(place, _)| place.parse() == Ok(row))
            .and_then(|(_, line)| line.parse().ok())
            .unwrap_or(0)
    }

    fn fold_all(&mut self) {
        for key in [OPEN_ROWS, WHOLE_ROWS, OPEN_LINES, FIRST_LINE, LINE, FOLDED] {
            self.set(key, "");
        }
    }

    fn start_afresh(&mut self) {
        self.options.case = 0;
        self.options.choices.clear();
        self.fold_all();
    }

    fn same_run(&self, other: &Self) -> bool {
        (&self.program, &self.arguments, &self.options)
            == (&other.program, &other.arguments, &other.options)
    }

    fn run_only(&self) -> Self {
        let mut link = Self::default();
        (link.program, link.arguments) = (self.program.clone(), self.arguments.clone());
        link.options = self.options.clone();
        link
    }
}
