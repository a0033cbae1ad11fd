//! Where the user is in a run, and the ways to get somewhere else.

use super::row::ancestors;
use crate::engine::Session;
use crate::settings::{HIDE, LINE, OPEN_LINES, REVEAL, Settings};
use lockstep_core::{Grain, Line, LineId, Link};
use serde::{Deserialize, Serialize};

/// The step of someone who follows the end of a run that is still being computed.
const THE_END: usize = u32::MAX as usize;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Move {
    To(usize),
    Last,
    Next,
    Previous,
    /// Past the whole of the `exec` or the subexpression that comes next.
    Over,
    /// To the next use of the rule with this name, or with none, of the rule just used.
    Rule(Option<String>),
    /// To the step that consumes the phrase at this byte of the source.
    Consumer(usize),
    /// Unfolds this line of this row, or folds it again.
    Toggle(usize, String),
    /// Unfolds the last line on show in the current row that has finer ones.
    Unfold,
    /// Folds the line of the current row that was unfolded last.
    Fold,
    /// To the same place in the run at the grain with this id.
    Grain(String),
    /// To the next case of a run on names or the one before, and from the last round to the first.
    Case {
        forwards: bool,
    },
}

/// How far a run has got.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Extent {
    pub steps: usize,
    pub has_ending: bool,
    pub is_finished: bool,
}

impl Extent {
    pub fn of(session: &Session) -> Self {
        let run = session.run();
        Self {
            steps: run.steps(),
            has_ending: run.has_ending(),
            is_finished: run.verdict().is_some(),
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Place {
    /// The current row.
    pub row: usize,
    /// How many of its lines a lecture has revealed, if not all.
    pub lines: Option<usize>,
    /// The furthest row to move to. A lecture keeps the row with the answer for a move of its own;
    /// otherwise that row opens with the last transition.
    pub last: usize,
}

fn by_lines(link: &Link) -> bool {
    link.lecturing() && link.is(REVEAL, "lines") && !link.is(HIDE, "denotational")
}

impl Place {
    /// The link may ask for more steps than there are, or are yet: an edit then loses no one's place.
    pub fn of(link: &Link, extent: Extent) -> Self {
        let last = extent.steps + usize::from(link.lecturing() && extent.has_ending);
        let lines = link.number(LINE).filter(|_| by_lines(link)).map(|lines| lines.max(1));
        Self { row: link.step.min(last), lines, last }
    }

    pub fn at_start(self) -> bool {
        self.row == 0 && self.lines.is_none_or(|lines| lines == 1)
    }

    pub fn at_end(self) -> bool {
        self.row == self.last && self.lines.is_none()
    }
}

/// The step that a move leads to, if the page can tell without the run.
pub fn plain(link: &Link, extent: Extent, movement: &Move) -> Option<usize> {
    let here = Place::of(link, extent);
    match *movement {
        Move::Last if !extent.is_finished => Some(THE_END),
        Move::Last => Some(here.last),
        Move::To(0) | Move::Next | Move::Previous if by_lines(link) => None,
        Move::To(row) => Some(row.min(here.last)),
        Move::Next if here.row == here.last => Some(link.step),
        Move::Next => Some(here.row + 1),
        Move::Previous => Some(here.row.saturating_sub(1)),
        _ => None,
    }
}

/// `lines` is how many of the row's lines to reveal, if not all.
pub fn go_to(link: &mut Link, row: usize, lines: Option<usize>) {
    link.step = row;
    link.set(LINE, &lines.map_or(String::new(), |lines| lines.to_string()));
}

/// What some moves came to.
#[derive(Serialize, Deserialize)]
pub struct Moved {
    pub link: Link,
    /// The selector of the button that takes the focus.
    pub focus: Option<String>,
    /// Why a move led nowhere.
    pub notice: Option<String>,
}

fn lines(link: &Link, session: &Session, row: usize) -> Vec<Line> {
    session.run().lines(row, link.detail, &link.open_lines(row), link.view)
}

impl Moved {
    /// Runs in the worker.
    pub fn make(&mut self, session: &Session, movement: &Move) -> Option<()> {
        let (link, run, extent) = (&mut self.link, session.run(), Extent::of(session));
        let here = Place::of(link, extent);
        let count = |row| lines(link, session, row).len();
        let part = |row, shown: usize| (row, Some(shown).filter(|shown| *shown < count(row)));
        let whole = |row: usize| (row.min(here.last), None);

        let (row, shown) = match movement {
            Move::To(0) if by_lines(link) => part(0, 1),
            Move::Next if by_lines(link) => match here.lines {
                Some(shown) => part(here.row, shown.saturating_add(1)),
                None => (here.row < here.last).then(|| part(here.row + 1, 1))?,
            },
            Move::Previous if by_lines(link) => match here.lines.unwrap_or_else(|| count(here.row))
            {
                shown @ 2.. => part(here.row, shown - 1),
                _ => whole(here.row.checked_sub(1)?),
            },
            Move::To(_) | Move::Last | Move::Next | Move::Previous => {
                (plain(link, extent, movement)?, None)
            }
            Move::Over => whole(run.step_over(here.row.min(run.steps())).max(here.row + 1)),
            Move::Rule(rule) => {
                let rule = rule.clone().or_else(|| run.configuration(here.row, link.view)?.rule)?;
                let found = run.next_use(&rule, here.row);
                self.notice =
                    found.is_none().then(|| format!("No later step uses the rule [{rule}]."));
                whole(found?)
            }
            Move::Consumer(offset) => whole(run.consumer(*offset, here.row)?),
            Move::Toggle(row, id) => return self.toggle(session, *row, &id.parse().ok()?),
            Move::Unfold => {
                let all = lines(link, session, here.row);
                let line = all
                    .iter()
                    .take(here.lines.unwrap_or(usize::MAX))
                    .rfind(|line| line.finer > 0)?;
                return self.toggle(session, here.row, &line.id);
            }
            Move::Fold => {
                let id = link.open_lines(here.row).pop()?;
                return self.toggle(session, here.row, &id);
            }
            Move::Grain(id) => {
                link.options.grain = *Grain::ALL.iter().find(|grain| grain.id() == id)?;
                link.fold_all();
                (run.row_at(here.row, link.options.grain), None)
            }
            Move::Case { forwards } => {
                let count = session.cases().len();
                let case = link.options.case.min(count.checked_sub(1)?);
                link.options.case = (case + if *forwards { 1 } else { count - 1 }) % count;
                link.fold_all();
                (link.step, None)
            }
        };
        go_to(link, row, shown);
        Some(())
    }

    /// The focus, and a lecture's place, stay with the line.
    fn toggle(&mut self, session: &Session, row: usize, id: &LineId) -> Option<()> {
        let link = &mut self.link;
        let is_current = Place::of(link, Extent::of(session)).row == row;
        let inner = link.open_lines(row).into_iter().filter(|open| ancestors(open).contains(id));
        for each in inner.chain([id.clone()]) {
            link.toggle_item(OPEN_LINES, &format!("{row}:{each}"));
        }
        self.focus = Some(format!(r#"[data-row="{row}"] [data-line="{id}"]"#));
        if by_lines(link) && is_current {
            let lines = lines(link, session, row);
            let first =
                lines.iter().position(|line| line.id == *id || ancestors(&line.id).contains(id));
            go_to(link, row, first.map(|at| at + 1).filter(|shown| *shown < lines.len()));
        }
        Some(())
    }
}
