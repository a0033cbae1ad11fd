//! What a family of languages provides, so that the page, the exports and the command line need know none of them.

use lockstep_base::diagnostic::Span;
use lockstep_base::notation::View;
use lockstep_base::outcome::Verdict;
use lockstep_base::row::{
    Component, Configuration, Detail, Effects, Entry, Explanation, Line, LineId,
};

/// Each method is described at its namesake on [`Run`](super::Run).
pub(crate) trait Engine {
    fn advance(&mut self, work: u64) -> bool;
    fn go_on(&mut self, more_steps: u64);
    fn steps(&self) -> usize;
    fn verdict(&self) -> Option<&Verdict>;
    fn ending(&self) -> Option<String>;
    fn configuration(&self, row: usize, view: View) -> Option<Configuration>;
    fn components(&self, row: usize) -> Vec<(&'static str, Component)>;
    fn lines(&self, row: usize, detail: Detail, unfolded: &[LineId], view: View) -> Vec<Line>;
    fn explain(&self, row: usize, view: View) -> Explanation;
    fn next_use(&self, rule: &str, after: usize) -> Option<usize>;
    fn step_over(&self, row: usize) -> usize;
    fn consumer(&self, offset: usize, after: usize) -> Option<usize>;
    fn phrase_at(&self, offset: usize) -> Option<Span>;

    /// What a report counts, which is more than the rows where one row is no transition.
    fn transitions(&self) -> usize {
        self.steps()
    }

    /// The named runs of format 2, which have more to show than rows.
    fn named(&self) -> Option<&crate::named::Named> {
        None
    }

    fn row_at(&self, row: usize, _grain: super::Grain) -> usize {
        row
    }

    fn effects(&self) -> Option<Effects> {
        None
    }

    /// Makes the proof's lines those that release 231152a printed, so that a stored proof can be compared with them.
    fn print_as_released(&mut self) {}

    /// A name that this run brought in, and that its definition does not have.
    fn look_up(&self, _name: &str) -> Option<Entry> {
        None
    }
}
