//! A run of the term model, behind the same trait as any other.

use lockstep_base::diagnostic::Span;
use lockstep_base::notation::View;
use lockstep_base::outcome::Verdict;
use lockstep_base::row::{
    Component, Configuration, Detail, Effects, Entry, Explanation, Line, LineId,
};
use lockstep_term_model::{Grain, Run};

use crate::run::Engine;

impl Engine for Run {
    fn advance(&mut self, work: u64) -> bool {
        Run::advance(self, work)
    }

    fn go_on(&mut self, more_steps: u64) {
        Run::go_on(self, more_steps)
    }

    fn steps(&self) -> usize {
        Run::steps(self)
    }

    #[cfg(feature = "serde")]
    fn transitions(&self) -> usize {
        Run::transitions(self)
    }

    fn verdict(&self) -> Option<&Verdict> {
        Run::verdict(self)
    }

    fn ending(&self) -> Option<String> {
        Run::ending(self)
    }

    fn configuration(&self, row: usize, view: View) -> Option<Configuration> {
        Run::configuration(self, row, view)
    }

    fn components(&self, row: usize) -> Vec<(&'static str, Component)> {
        Run::components(self, row)
    }

    fn lines(&self, row: usize, detail: Detail, unfolded: &[LineId], view: View) -> Vec<Line> {
        Run::lines(self, row, detail, unfolded, view)
    }

    fn explain(&self, row: usize, view: View) -> Explanation {
        Run::explain(self, row, view)
    }

    fn next_use(&self, rule: &str, after: usize) -> Option<usize> {
        Run::next_use(self, rule, after)
    }

    fn step_over(&self, row: usize) -> usize {
        Run::step_over(self, row)
    }

    fn consumer(&self, offset: usize, after: usize) -> Option<usize> {
        Run::consumer(self, offset, after)
    }

    fn phrase_at(&self, offset: usize) -> Option<Span> {
        Run::phrase_at(self, offset)
    }

    fn row_at(&self, row: usize, grain: Grain) -> usize {
        Run::row_at(self, row, grain)
    }

    fn effects(&self) -> Option<Effects> {
        Some(Run::effects(self))
    }

    fn look_up(&self, name: &str) -> Option<Entry> {
        Run::look_up(self, name)
    }
}
