//! A run of a Scheme, Algol or metalanguage program, row by row.

use std::rc::Rc;

use lockstep_base::diagnostic::Span;
use lockstep_base::notation::View;
use lockstep_base::outcome::{Outcome, Verdict};
use lockstep_base::row::{
    Component, Configuration, Detail, Effects, Entry, Explanation, Line, LineId,
};

use super::derivation::{Derivation, Row};
use super::explain::Narrator;
use super::meta::{Label, Node, Notation, Phrase, Term};
use super::operational::{Execution, Rule};
use super::source::Source;
use super::states::{States, brief};
use crate::run::{Engine, Grain, Options};

/// In the log, a β-step into a phrase is this plus the phrase's number, and any other rule is its index.
const PHRASE: u32 = 16;
/// How far "step over" looks for the end of a phrase.
const MAX_STEP_OVER: usize = 200_000;

struct TermRun {
    source: Rc<Source>,
    execution: Execution,
    derivation: Derivation,
    /// The least [index](Rule::index) of a rule that gets a row, and the transitions that do, unless all do.
    least_shown: usize,
    rows: Vec<usize>,
    log: Vec<u32>,
    verdict: Option<Verdict>,
}

pub(crate) fn start(source: &Rc<Source>, options: &Options) -> Box<dyn Engine> {
    Box::new(TermRun {
        execution: Execution::new(source.term.clone(), source.input.clone(), options.max_steps),
        derivation: Derivation::new(&source.term),
        source: source.clone(),
        least_shown: least_shown(options.grain),
        rows: Vec::new(),
        log: Vec::new(),
        verdict: None,
    })
}

fn least_shown(grain: Grain) -> usize {
    match grain {
        Grain::Reduction => 0,
        Grain::Store => Rule::FIRST_ON_STORE,
        Grain::Event => Rule::FIRST_EVENT,
    }
}

impl TermRun {
    /// The transitions made by the time of a row's state.
    fn time(&self, row: usize) -> Option<usize> {
        match row.checked_sub(1).filter(|_| self.least_shown > 0) {
            Some(index) => self.rows.get(index).copied(),
            None => (row <= self.execution.time()).then_some(row),
        }
    }

    /// The row that a transition belongs to.
    fn row(&self, time: usize) -> usize {
        if self.least_shown == 0 || time == 0 {
            time
        } else {
            self.rows.partition_point(|own| *own < time) + 1
        }
    }

    fn states(&self) -> States<'_> {
        States { execution: &self.execution, scheme: self.source.is_scheme() }
    }

    fn narrator(&self) -> Narrator<'_> {
        Narrator { states: self.states(), text: &self.source.code }
    }

    /// The first row after `after` with a transition whose entry in the log is wanted.
    fn next(&self, after: usize, wanted: &dyn Fn(u32) -> bool) -> Option<usize> {
        let since = self.time(after)?;
        let row = self.row(since + 1 + self.log[since..].iter().position(|entry| wanted(*entry))?);
        (row <= self.steps() + usize::from(self.verdict.is_some())).then_some(row)
    }

    fn smallest_phrase(&self, offset: usize) -> Option<&Phrase> {
        let around =
            self.derivation.phrases().filter(|phrase| phrase.span.range().contains(&offset));
        around.min_by_key(|phrase| {
            (phrase.span.range().len(), self.derivation.time_of(phrase.id).unwrap_or(usize::MAX))
        })
    }
}

impl Engine for TermRun {
    fn advance(&mut self, work: u64) -> bool {
        let Self { execution, derivation, least_shown, rows, log, .. } = self;
        let ended = execution.advance(work, &mut |rule, time| {
            log.push(match rule {
                Rule::Beta(_, _, Some(phrase)) => {
                    derivation.reach(*phrase, time);
                    PHRASE + *phrase as u32
                }
                _ => rule.index() as u32,
            });
            if (1..=rule.index()).contains(least_shown) {
                rows.push(time);
            }
        });
        if self.verdict.is_none() {
            let verdict = |outcome| Verdict::new(outcome, None, None, None);
            self.verdict = self.narrator().outcome().map(verdict);
        }
        ended
    }

    fn go_on(&mut self, more_steps: u64) {
        self.execution.go_on(more_steps);
        self.verdict.take_if(|_| self.execution.end.is_none());
    }

    fn steps(&self) -> usize {
        if self.least_shown == 0 { self.execution.time() } else { self.rows.len() }
    }

    fn verdict(&self) -> Option<&Verdict> {
        self.verdict.as_ref()
    }

    fn ending(&self) -> Option<String> {
        Some(match &self.verdict.as_ref()?.outcome {
            Outcome::Answer(_) => "final: the process has stopped".to_owned(),
            Outcome::Error(reason) => format!("stuck: {reason}"),
            Outcome::Diverges(reason) => format!("diverges: {reason}"),
            unended => format!("stopped: {}", unended.detail()),
        })
    }

    fn configuration(&self, row: usize, view: View) -> Option<Configuration> {
        let time = self.time(row)?;
        let rule = self.states().rule_into(time).map(|rule| match &rule {
            Rule::Io(event) => format!("{} {}", rule.name(), brief(event)),
            _ => rule.name().to_owned(),
        });
        Some(Configuration::new(rule, self.states().formula(time, view)))
    }

    fn components(&self, row: usize) -> Vec<(&'static str, Component)> {
        self.time(row).map(|time| self.states().components(time)).unwrap_or_default()
    }

    fn lines(&self, row: usize, detail: Detail, unfolded: &[LineId], view: View) -> Vec<Line> {
        let spanned = Row {
            since: row.checked_sub(1).and_then(|earlier| self.time(earlier)),
            until: self.time(row),
        };
        if spanned.until.is_none() && (spanned.since.is_none() || self.verdict.is_none()) {
            return Vec::new();
        }
        self.derivation.lines(
            &spanned,
            detail,
            unfolded,
            Notation::new(view, self.source.is_scheme(), 0),
        )
    }

    fn explain(&self, row: usize, view: View) -> Explanation {
        match self.time(row) {
            Some(time) => self.narrator().transition(time, view),
            None => self.narrator().ending(self.ending().unwrap_or_default(), view),
        }
    }

    fn next_use(&self, rule: &str, after: usize) -> Option<usize> {
        let index =
            Rule::NAMES.iter().position(|name| Some(*name) == rule.split(' ').next())? as u32;
        self.next(after, &|entry| entry == index || index == 0 && entry >= PHRASE)
    }

    /// Where the next transition gives a phrase its continuation, the row in which that gets its value.
    fn step_over(&self, row: usize) -> usize {
        let name = |term: &Term| match term.node() {
            Node::Marked(Label::Short(_, time), _) => Some(*time),
            Node::Marked(Label::Defined("κ0"), _) => Some(0),
            _ => None,
        };
        let resumed = self.time(row).and_then(|since| {
            let Some(Rule::Beta(_, continuation, Some(_))) =
                self.execution.at(since, |_, rule| rule)
            else {
                return None;
            };
            let (wanted, last) =
                (name(&continuation)?, self.execution.time().min(since + MAX_STEP_OVER));
            (since + 1..=last).find(|time| {
                self.execution.at(*time, |machine, _| name(&machine.head())) == Some(wanted)
            })
        });
        resumed
            .map_or(row + 1, |time| self.row(time))
            .min(self.steps() + usize::from(self.verdict.is_some()))
    }

    fn consumer(&self, offset: usize, after: usize) -> Option<usize> {
        let phrase = self.smallest_phrase(offset)?.id;
        let again = self.next(after, &|entry| entry == PHRASE + phrase as u32);
        again.or_else(|| self.derivation.time_of(phrase).map(|time| self.row(time)))
    }

    fn phrase_at(&self, offset: usize) -> Option<Span> {
        self.smallest_phrase(offset).map(|phrase| phrase.span)
    }

    fn row_at(&self, row: usize, grain: Grain) -> usize {
        let (made, least) =
            (&self.log[..self.time(row).unwrap_or(self.log.len())], least_shown(grain) as u32);
        made.iter().filter(|entry| least == 0 || (least..PHRASE).contains(entry)).count()
    }

    fn effects(&self) -> Option<Effects> {
        let events = self.execution.events.iter().map(|(_, event)| event.to_string()).collect();
        Some(Effects::new(events, self.execution.store.len()))
    }

    fn look_up(&self, name: &str) -> Option<Entry> {
        self.states().look_up(name)
    }
}
