//! The one way into a run, whatever its language.

use lockstep_base::budget::Budget;
use lockstep_base::diagnostic::Span;
use lockstep_base::notation::View;
use lockstep_base::outcome::{Outcome, Verdict};
use lockstep_base::row::{
    Component, Configuration, Detail, Effects, Entry, Explanation, Line, LineId,
};
use lockstep_meta::definition::Definition;
use lockstep_syntax::{Phrase, Sequence};
use ref_cast::RefCast;

use super::paired::Paired;
use super::unfolding::Unfolding;
use super::{Engine, Options};

/// A program's configuration sequence beside its proof.
///
/// Row 0 holds the initial configuration and row k the one after k transitions. Once the sequence has ended, one more
/// row extracts the answer. Nothing is computed until [`advance`](Self::advance) or [`finish`](Self::finish) is
/// called, and a row's proof lines are derived, and checked, only when they are asked for.
///
/// ```
/// use lockstep_core::{Detail, Options, Outcome, Program, Run, View};
///
/// let program = Program::read("(postfix 2 3 sub swap pop)", "7 8", &Options::default())?;
/// let mut run = Run::new(&program);
/// assert_eq!(run.finish().outcome, Outcome::Answer("4".into()));
///
/// let row = run.configuration(2, View::default()).unwrap();
/// assert_eq!(row.formula.to_string(), "⟨swap pop, [4, 8]⟩");
/// let lines = run.lines(run.steps() + 1, Detail::Book, &[], View::default());
/// assert_eq!(lines.last().unwrap().term.to_string(), "(Int ↦ Answer 4)");
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
pub struct Run {
    definition: Definition,
    engine: Box<dyn Engine>,
}

impl Run {
    pub(crate) fn start(
        definition: Definition,
        program: Phrase,
        arguments: Sequence,
        options: &Options,
    ) -> Self {
        let (definition, program, arguments) = (&definition, &program, &arguments);
        let engine: Box<dyn Engine> =
            match crate::operational::start(definition, program, arguments) {
                Some(machine) => {
                    Box::new(Paired::new(definition, program, arguments, machine, options))
                }
                None => Box::new(Unfolding::new(definition, program, arguments, options)),
            };
        Self::of(definition, engine)
    }

    pub(crate) fn of(definition: &Definition, engine: Box<dyn Engine>) -> Self {
        Self { definition: definition.clone(), engine }
    }

    /// Does about `work` transitions' worth, and says whether the run has its verdict.
    pub fn advance(&mut self, work: u64) -> bool {
        self.engine.advance(work.max(1))
    }

    /// Runs to the end, or to a budget.
    pub fn finish(&mut self) -> &Verdict {
        const NONE: &Verdict = &Verdict::new(Outcome::Limit(Budget::Evaluation), None, None, None);
        while !self.advance(1 << 20) {}
        self.verdict().unwrap_or(NONE)
    }

    /// Raises the budget, so that a run that stopped at one that [can go on](Budget::can_go_on) does.
    pub fn go_on(&mut self, more_steps: u64) {
        self.engine.go_on(more_steps);
    }

    /// The last row so far, before any ending. In format 1 that is the number of transitions.
    pub fn steps(&self) -> usize {
        self.engine.steps()
    }

    /// The number of transitions so far. Sugar, and the judgments of a tree, have rows but are not transitions.
    pub fn transitions(&self) -> usize {
        self.engine.transitions()
    }

    pub(crate) fn named(&self) -> Option<&crate::named::Named> {
        self.engine.named()
    }

    /// What each semantics gave, once both have ended.
    pub fn verdict(&self) -> Option<&Verdict> {
        self.engine.verdict()
    }

    /// Whether the row after the last configuration exists yet.
    pub fn has_ending(&self) -> bool {
        self.ending().is_some()
    }

    /// How the configuration sequence ended: "final: …", "stuck: …", "diverges: …" or "stopped: …".
    pub fn ending(&self) -> Option<String> {
        self.engine.ending()
    }

    /// A row's configuration. The ending row has none, nor has any row if the definition has no SOS rules.
    pub fn configuration(&self, row: usize, view: View) -> Option<Configuration> {
        self.engine.configuration(row, view)
    }

    /// The named parts of a row's configuration, with nothing left out.
    pub fn components(&self, row: usize) -> Vec<(&'static str, Component)> {
        self.engine.components(row)
    }

    /// A row's proof lines, with each of the `unfolded` ones replaced by its finer lines.
    pub fn lines(&self, row: usize, detail: Detail, unfolded: &[LineId], view: View) -> Vec<Line> {
        self.engine.lines(row, detail, unfolded, view)
    }

    pub(crate) fn print_as_released(&mut self) {
        self.engine.print_as_released();
    }

    /// The last row before `row` that has proof lines.
    pub(crate) fn last_row_with_lines(&self, row: usize) -> usize {
        let has_lines =
            |row: &usize| !self.lines(*row, Detail::Outline, &[], View::default()).is_empty();
        (0..row.min(self.steps() + 2)).rev().find(has_lines).unwrap_or(0)
    }

    /// What happened in the transition into a row.
    pub fn explain(&self, row: usize, view: View) -> Explanation {
        self.engine.explain(row, view)
    }

    /// The first row after `after` that this rule leads to.
    pub fn next_use(&self, rule: &str, after: usize) -> Option<usize> {
        self.engine.next_use(rule, after)
    }

    /// The row where the `exec` or subexpression that comes after `row` is done.
    pub fn step_over(&self, row: usize) -> usize {
        self.engine.step_over(row)
    }

    /// The row that consumes the phrase at a byte of the program's text: the first after `after`, or else the first.
    pub fn consumer(&self, offset: usize, after: usize) -> Option<usize> {
        self.engine.consumer(offset, after)
    }

    /// The smallest phrase at a byte of the program's text.
    pub fn phrase_at(&self, offset: usize) -> Option<Span> {
        self.engine.phrase_at(offset)
    }

    /// The last row that a run at another grain has come to by the time of this one's `row`.
    pub fn row_at(&self, row: usize, grain: super::Grain) -> usize {
        self.engine.row_at(row, grain)
    }

    /// Its events and allocations so far, if its language is [in the term model](super::Language::is_in_term_model).
    pub fn effects(&self) -> Option<Effects> {
        self.engine.effects()
    }

    /// What a [`Tag::Name`](crate::Tag::Name) stands for: a declaration, or the term behind a short name such as κ₁₇.
    pub fn look_up(&self, name: &str) -> Option<Entry> {
        self.engine.look_up(name).or_else(|| self.definition().look_up(name))
    }

    /// The definition that it runs.
    pub fn definition(&self) -> &crate::Definition {
        crate::Definition::ref_cast(&self.definition)
    }
}
