//! A run of a Scheme, Algol or metalanguage program, row by row.

mod expression;
mod lines;
mod places;
mod rows;

use std::ops::Range;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::diagnostic::Span;
use lockstep_base::notation::View;
use lockstep_base::outcome::{Outcome, Verdict};
use lockstep_base::row::{Component, Configuration, Effects, Entry, Explanation};

use self::places::{Places, VARIABLE_SIZE};
pub use self::rows::Grain;
use self::rows::Rows;
use crate::explain::Narrator;
use crate::meta::{Constant, Label, Node, Term};
use crate::operational::{Execution, Rule, Step};
use crate::states::{States, brief};
use crate::{Dialect, Source};

/// Its methods are described at their namesakes on `lockstep_core::Run`.
pub struct Run {
    pub(crate) source: Rc<Source>,
    pub(crate) execution: Execution,
    pub(crate) places: Places,
    pub(crate) rows: Rows,
    /// The transition out of the state at each time.
    pub(crate) log: Vec<Step>,
    verdict: Option<Verdict>,
}

impl Run {
    pub fn new(source: Rc<Source>, grain: Grain, max_steps: u64) -> Self {
        let mut run = Self {
            execution: Execution::new(source.term.clone(), source.input.clone(), max_steps),
            places: Places::new(&source.term),
            rows: Rows::new(grain_of(source.dialect, grain)),
            source,
            log: Vec::new(),
            verdict: None,
        };
        // By expression, row 0 comes after the few transitions that allocate the primitives.
        while run.rows.times.is_empty() {
            if run.advance(1) {
                run.rows.times.resize(1, 0);
            }
        }
        run
    }

    pub fn advance(&mut self, work: u64) -> bool {
        let Self { execution, places, rows, log, .. } = self;
        let ended = execution.advance(work, &mut |rule, time| {
            log.push(rule.step());
            rows.observe(rule.step(), time, places);
        });
        if self.verdict.is_none() {
            self.verdict =
                self.narrator().outcome().map(|outcome| Verdict::new(outcome, None, None, None));
        }
        ended
    }

    pub fn go_on(&mut self, more_steps: u64) {
        self.execution.go_on(more_steps);
        self.verdict.take_if(|_| self.execution.end.is_none());
    }

    /// The number of the last row that has a state.
    pub fn steps(&self) -> usize {
        self.rows.last(self.execution.time())
    }

    /// How many transitions a report counts. A row by expression is no transition of the paper's.
    pub fn transitions(&self) -> usize {
        if self.is_by_expression() { self.execution.time() } else { self.steps() }
    }

    pub fn verdict(&self) -> Option<&Verdict> {
        self.verdict.as_ref()
    }

    pub fn ending(&self) -> Option<String> {
        Some(match &self.verdict.as_ref()?.outcome {
            Outcome::Error(reason) => format!("stuck: {reason}"),
            Outcome::Diverges(reason) => format!("diverges: {reason}"),
            Outcome::Limit(budget) => format!("stopped: {budget}"),
            _ => "final: the process has stopped".to_owned(),
        })
    }

    pub fn configuration(&self, row: usize, view: View) -> Option<Configuration> {
        let time = self.time(row)?;
        let formula = match self.is_by_expression() {
            true => self.by_expression(row, time, view),
            false => self.states().formula(time, view),
        };
        let rule = self.principal(row).map(|time| match self.states().rule_into(time) {
            Some(Rule::Io(event)) => format!("{} {}", self.rule_name(time), brief(&event)),
            _ => self.rule_name(time).to_owned(),
        });
        Some(Configuration::new(rule, formula))
    }

    pub fn components(&self, row: usize) -> Vec<(&'static str, Component)> {
        self.time(row).map_or(Vec::new(), |time| self.states().components(time))
    }

    pub fn explain(&self, row: usize, view: View) -> Explanation {
        let Some(time) = self.time(row) else {
            return self.narrator().ending(self.ending().unwrap_or_default(), view);
        };
        let mut explanation = self.narrator().transition(self.principal(row).unwrap_or(0), view);
        if self.is_by_expression() {
            explanation.pictures = self.states().pictures(time, view);
            explanation.result = self.evaluated(time).map(|place| place.phrase.span);
            if row == 0 {
                explanation.sentence =
                    "the run starts from the whole program, with its primitives in the store"
                        .into();
            }
        }
        explanation
    }

    pub fn next_use(&self, rule: &str, after: usize) -> Option<usize> {
        if let Some(name) =
            Rule::NAMES.into_iter().find(|name| Some(*name) == rule.split(' ').next())
        {
            return self.next(after, &|step| step.name() == name);
        }
        let uses =
            |row: &usize| self.principal(*row).is_some_and(|time| self.rule_name(time) == rule);
        (after.saturating_add(1)..=self.steps()).find(uses)
    }

    /// Where the next transition gives a phrase its continuation, the row in which that gets its value.
    pub fn step_over(&self, row: usize) -> usize {
        let resumed = self.time(row).and_then(|since| self.resumed(since));
        resumed.map_or(row.saturating_add(1), |time| self.rows.row(time)).min(self.last_row())
    }

    pub fn consumer(&self, offset: usize, after: usize) -> Option<usize> {
        // Sugar shares its place with the phrase that it expands to, which is the one that the run enters.
        let span = self.phrase_at(offset)?;
        let enters = |step| match step {
            Step::Enter(phrase) => {
                self.places.with_sugar(phrase).any(|place| place.phrase.span == span)
            }
            _ => false,
        };
        self.next(after, &enters).or_else(|| self.next(0, &enters))
    }

    pub fn phrase_at(&self, offset: usize) -> Option<Span> {
        let spans = self.places.all().map(|place| place.phrase.span);
        spans.filter(|span| span.range().contains(&offset)).min_by_key(|span| span.range().len())
    }

    pub fn row_at(&self, row: usize, grain: Grain) -> usize {
        let now = self.time(row).unwrap_or(self.log.len());
        let mut rows = Rows::new(grain_of(self.source.dialect, grain));
        // A row is known up to two transitions after its time.
        for (before, step) in self.log.iter().take(now + 2).enumerate() {
            rows.observe(*step, before + 1, &self.places);
        }
        rows.times.retain(|time| *time <= now);
        rows.last(now)
    }

    pub fn effects(&self) -> Effects {
        let events = self.execution.events.iter().map(|(_, event)| event.to_string()).collect();
        Effects::new(events, self.execution.store.len())
    }

    pub fn look_up(&self, name: &str) -> Option<Entry> {
        self.states().look_up(name)
    }

    pub(crate) fn states(&self) -> States<'_> {
        States { execution: &self.execution, scheme: self.source.dialect.is_scheme() }
    }

    fn narrator(&self) -> Narrator<'_> {
        Narrator { states: self.states(), text: &self.source.code }
    }

    fn is_by_expression(&self) -> bool {
        self.rows.grain == Grain::Expression
    }

    fn last_row(&self) -> usize {
        self.steps() + usize::from(self.verdict.is_some())
    }

    /// The transitions made by the time of a row's state.
    fn time(&self, row: usize) -> Option<usize> {
        match self.rows.grain {
            Grain::Reduction => (row <= self.execution.time()).then_some(row),
            _ => self.rows.times.get(row).copied(),
        }
    }

    /// The times from the state of the row before to this row's.
    fn times(&self, row: usize) -> Option<Range<usize>> {
        Some(self.time(row.checked_sub(1)?)?..self.time(row)?)
    }

    /// The number of the transition that a row is named after: its last or, by expression, its weightiest.
    fn principal(&self, row: usize) -> Option<usize> {
        let times = self.times(row)?;
        if !self.is_by_expression() {
            return Some(times.end);
        }
        let weight = |step: Step| match step {
            _ if step.is_event() => 6,
            Step::Update => 5,
            Step::Delta(
                Constant::Primitive(_) | Constant::Compute | Constant::Test | Constant::If,
            ) => 4,
            Step::Enter(phrase)
                if self.places.get(phrase).is_some_and(|place| {
                    !place.is_trivial && place.term.size() > VARIABLE_SIZE
                }) =>
            {
                3
            }
            Step::Delta(Constant::OutF) => 2,
            Step::Enter(_) => 1,
            _ => 0,
        };
        times.rev().max_by_key(|time| weight(self.log[*time])).map(|before| before + 1)
    }

    fn rule_name(&self, time: usize) -> &'static str {
        let step = self.log[time - 1];
        match step {
            _ if !self.is_by_expression() => step.name(),
            Step::Enter(phrase) => {
                self.places.with_sugar(phrase).last().map_or("β", |place| place.phrase.clause.name)
            }
            Step::Delta(Constant::Primitive(_) | Constant::Compute) => "primitive",
            Step::Delta(Constant::Test | Constant::If) => "branch",
            Step::Delta(Constant::OutF) => "call",
            Step::Beta | Step::Delta(_) => "return",
            _ => step.name(),
        }
    }

    /// The first row after `after` with a transition that is wanted.
    fn next(&self, after: usize, wanted: &dyn Fn(Step) -> bool) -> Option<usize> {
        let since = self.time(after)?;
        let row =
            self.rows.row(since + 1 + self.log[since..].iter().position(|step| wanted(*step))?);
        (row <= self.last_row()).then_some(row)
    }

    /// When the continuation that the next transition gives to a phrase comes to the head.
    fn resumed(&self, since: usize) -> Option<usize> {
        let named_at = |term: &Term| match term.node() {
            Node::Marked(Label::Short(_, time), _) => Some(*time),
            Node::Marked(Label::Defined("κ0"), _) => Some(0),
            _ => None,
        };
        let Some(Rule::Beta(_, continuation, Some(_))) = self.execution.at(since, |_, rule| rule)
        else {
            return None;
        };
        let (wanted, last) =
            (named_at(&continuation)?, self.execution.time().min(since + Limits::STEP_OVER));
        (since + 1..=last).find(|time| {
            self.execution.at(*time, |machine, _| named_at(&machine.head())) == Some(wanted)
        })
    }
}

fn grain_of(dialect: Dialect, grain: Grain) -> Grain {
    if dialect == Dialect::Meta && grain == Grain::Expression { Grain::Reduction } else { grain }
}
