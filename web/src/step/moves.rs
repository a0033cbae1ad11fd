//! Where the user is in a run, and the ways to get somewhere else.

use crate::session::Session;
use crate::settings::{HIDE, LINE, REVEAL, Settings};
use crate::store::Store;
use lockstep_core::{Line, Link};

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

pub fn lines(link: &Link, session: &Session, row: usize) -> Vec<Line> {
    session.run().lines(row, link.detail, &link.open_lines(row), link.view)
}

pub fn by_lines(link: &Link) -> bool {
    link.lecturing() && link.is(REVEAL, "lines") && !link.is(HIDE, "denotational")
}

impl Place {
    /// The link may ask for more steps than there are, or are yet: an edit then loses no one's place.
    pub fn of(link: &Link, session: &Session) -> Self {
        let last = if link.lecturing() { session.rows() - 1 } else { session.run().steps() };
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

/// Makes the move, and says whether it led anywhere.
pub fn make(store: &Store, session: &Session, movement: Move) -> bool {
    let link = &store.link;
    let here = Place::of(link, session);
    let run = session.run();
    let count = |row| if by_lines(link) { lines(link, session, row).len() } else { 0 };
    let part = |row, shown: usize| (row, Some(shown).filter(|shown| *shown < count(row)));
    let whole = |row: usize| (row.min(here.last), None);

    let target = match movement {
        Move::To(0) => Some(part(0, 1)),
        Move::To(row) => Some(whole(row)),
        // The end of a run that is still being computed is followed as it moves.
        Move::Last if run.verdict().is_none() => Some((u32::MAX as usize, None)),
        Move::Last => Some(whole(here.last)),
        Move::Next => match here.lines {
            Some(shown) => Some(part(here.row, shown.saturating_add(1))),
            None => (here.row < here.last).then(|| part(here.row + 1, 1)),
        },
        Move::Previous => match here.lines.unwrap_or_else(|| count(here.row)) {
            shown @ 2.. => Some(part(here.row, shown - 1)),
            _ => here.row.checked_sub(1).map(whole),
        },
        Move::Over => Some(whole(run.step_over(here.row.min(run.steps())).max(here.row + 1))),
        Move::Rule(rule) => {
            let rule = rule.or_else(|| run.configuration(here.row, link.view)?.rule);
            let found = rule.as_ref().and_then(|rule| run.next_use(rule, here.row));
            if let (None, Some(rule)) = (found, rule) {
                store.notify(format!("No later step uses the rule [{rule}]."));
            }
            found.map(whole)
        }
        Move::Consumer(offset) => run.consumer(offset, here.row).map(whole),
    };
    let Some((row, lines)) = target.filter(|target| *target != (link.step, here.lines)) else {
        return false;
    };
    store.change(move |link| {
        link.step = row;
        link.set(LINE, &lines.map(|lines| lines.to_string()).unwrap_or_default());
    });
    true
}
