//! Looks for a context and an input that tell two phrases apart. Each candidate is read and run
//! like any program, so a counterexample is one that the user can run too.

use std::rc::Rc;

use lockstep_base::Limits;

use lockstep_base::integer::Int;

use super::contexts::{Maker, Phrases};
use super::findings::{Finding, Tested, Witness};
use super::meta::check::Checker;
use super::operational::{Event, Execution, Halt};
use super::source::Source;

use crate::Dialect;

/// How far a run goes in one step of the search.
const SLICE: u64 = 2_000;

pub(super) struct Search {
    phrases: Rc<Phrases>,
    maker: Maker,
    /// The user's own input, which is tried first.
    given: Vec<Int>,
    attempt: usize,
    last_attempt: usize,
    /// In transitions' worth.
    pub work: u64,
    running: Option<Trial>,
    /// The programs that agreed, and the input that they read.
    tried: Vec<([String; 2], Vec<Int>)>,
    /// The most events on which they agreed, and how many of them did not end.
    longest: usize,
    cut_short: usize,
    best: Option<Witness>,
}

/// Both phrases in one context.
struct Trial {
    context: String,
    bindings: Vec<(String, String)>,
    programs: [String; 2],
    input: Vec<Int>,
    runs: [Execution; 2],
    max_work: u64,
}

impl Search {
    pub fn new(phrases: &Rc<Phrases>, checker: &Checker, given: Vec<Int>) -> Self {
        Self {
            phrases: phrases.clone(),
            maker: Maker::new(phrases.clone(), checker),
            given,
            attempt: 0,
            last_attempt: Limits::CONTEXTS - 1,
            work: 0,
            running: None,
            tried: Vec::new(),
            longest: 0,
            cut_short: 0,
            best: None,
        }
    }

    /// Starts a trial, or takes one a little further. At the end there is a finding.
    pub fn step(&mut self) -> Option<Finding> {
        let Some(mut trial) = self.running.take() else {
            if self.work > Limits::CONTEXTS_WORK || self.attempt > self.last_attempt {
                return Some(self.finding());
            }
            self.running = self.start();
            self.attempt += usize::from(self.running.is_none());
            return None;
        };
        let max_work = trial.max_work;
        match trial.runs.iter_mut().find(|run| run.end.is_none() && run.spent() < max_work) {
            Some(run) => {
                let before = run.spent();
                run.advance(SLICE.min(max_work - before), &mut |_, _| {});
                self.work += run.spent() - before;
                self.running = Some(trial);
            }
            None => {
                self.judge(trial);
                self.attempt += 1;
            }
        }
        None
    }

    /// Nothing, if the next candidate has been tried or is no program.
    fn start(&mut self) -> Option<Trial> {
        let (contexts, bindings) = self.maker.candidate(self.attempt);
        let programs =
            [0, 1].map(|side| contexts[side].replace('□', &self.phrases.filling(side, &bindings)));
        let input = match self.attempt < 8 && !self.given.is_empty() {
            true => self.given.clone(),
            false => self.maker.input(self.attempt),
        };
        self.work += programs.iter().map(|program| program.len() as u64).sum::<u64>();
        if self.tried.iter().any(|(earlier, read)| *earlier == programs && input.starts_with(read))
        {
            return None;
        }
        let max_work = if self.tried.is_empty() {
            Limits::FIRST_CONTEXT_STEPS
        } else {
            Limits::LATER_CONTEXT_STEPS
        };
        let dialects = self.phrases.dialects;
        let mut read = |side: usize| {
            self.work += 200 + 8 * programs[side].len() as u64;
            let source = Source::read(&programs[side], dialects[side], Vec::new()).ok()?;
            Some(Execution::new(source.term, input.clone().into(), max_work))
        };
        let runs = [read(0)?, read(1)?];
        let context = contexts[usize::from(dialects[0] == Dialect::SchemeCell)].clone();
        Some(Trial { context, bindings, programs, input, runs, max_work })
    }

    fn judge(&mut self, trial: Trial) {
        let [left, right] = &trial.runs;
        let pairs = left.events.iter().zip(&right.events);
        let agreed = pairs.take_while(|(one, other)| one.1.looks_like(&other.1)).count();
        if let Some(witness) = trial.witness(agreed) {
            let is_plain = awkwardness(&witness) <= (false, "(begin □ 0)".len());
            let further = if is_plain { 0 } else { Limits::CONTEXTS_TO_IMPROVE };
            self.last_attempt = self.last_attempt.min(self.attempt + further);
            self.best = self.best.take().into_iter().chain([witness]).min_by_key(awkwardness);
            return;
        }
        self.longest = self.longest.max(agreed);
        self.cut_short += usize::from(trial.runs.iter().any(|run| !matches!(run.end, Some(Ok(_)))));
        let read = trial.read(usize::MAX).to_vec();
        self.tried.push((trial.programs, read));
    }

    fn finding(&mut self) -> Finding {
        if let Some(witness) = self.best.take() {
            return Finding::Different(witness);
        }
        Finding::Unknown(Tested {
            runs: self.tried.len(),
            events: self.longest,
            cut_short: self.cut_short,
        })
    }
}

impl Trial {
    /// The part of the input that either run reads within so many events.
    fn read(&self, events: usize) -> &[Int] {
        let reads = self.runs.iter().map(|run| {
            let first = run.events.iter().take(events);
            first.filter(|(_, event)| matches!(event, Event::Read(_))).count()
        });
        &self.input[..reads.max().unwrap_or(0)]
    }

    /// The counterexample, if the runs differ after their first `agreed` events.
    fn witness(&self, agreed: usize) -> Option<Witness> {
        // A run with no further event tells something only if it is known to have none.
        let is_known = |run: &Execution| {
            run.events.len() > agreed
                || matches!(run.end, Some(Ok(Halt::Diverges(_) | Halt::Undefined(_))))
        };
        if !self.runs.iter().all(is_known) || self.runs.iter().all(|run| run.events.len() == agreed)
        {
            return None;
        }
        let shown = agreed + 8;
        Some(Witness {
            context: self.context.clone(),
            input: self.read(shown).iter().map(Int::to_string).collect(),
            events: self
                .runs
                .each_ref()
                .map(|run| run.events.iter().take(shown).map(|(_, event)| event.clone()).collect()),
            agreed,
            bindings: self.bindings.clone(),
            programs: self.programs.clone(),
        })
    }
}

/// A short context is easier to follow, and one that causes no error more convincing.
fn awkwardness(witness: &Witness) -> (bool, usize) {
    (
        witness.events.iter().flatten().any(|event| matches!(event, Event::Error(_))),
        witness.context.len(),
    )
}
