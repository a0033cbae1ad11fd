//! Looks for a context and an input that tell two phrases apart. Each candidate is read and run
//! like any program, so a counterexample is one that the user can run too.

use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::counted;
use lockstep_base::integer::Int;

use super::compare::{Finding, Witness};
use super::contexts::{MAX_ATTEMPTS, Maker, Phrases};
use super::meta::check::Checker;
use super::operational::{Event, Execution, Halt};
use super::source::Source;
use super::states::brief;
use crate::run::Language;

/// How far a run goes in one step of the search.
const SLICE: u64 = 2_000;

/// How much longer to look, once there is a counterexample, for a plainer one.
const ATTEMPTS_TO_IMPROVE: usize = 80;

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
            last_attempt: MAX_ATTEMPTS - 1,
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
        let languages = self.phrases.languages;
        let mut read = |side: usize| {
            self.work += 200 + 8 * programs[side].len() as u64;
            let source = Source::read(&programs[side], languages[side], Vec::new()).ok()?;
            Some(Execution::new(source.term, input.clone().into(), max_work))
        };
        let runs = [read(0)?, read(1)?];
        let context = contexts[usize::from(languages[0] == Language::SchemeCell)].clone();
        Some(Trial { context, bindings, programs, input, runs, max_work })
    }

    fn judge(&mut self, trial: Trial) {
        let [left, right] = &trial.runs;
        let pairs = left.events.iter().zip(&right.events);
        let agreed = pairs.take_while(|(own, other)| look_alike(&own.1, &other.1)).count();
        if let Some(witness) = trial.witness(agreed) {
            let is_plain = awkwardness(&witness) <= (false, "(begin □ 0)".len());
            let further = if is_plain { 0 } else { ATTEMPTS_TO_IMPROVE };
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
        let mut reason = "β, η and the store laws gave no proof".to_owned();
        reason += &match self.tried.len() {
            0 => ", and no context was found in which both can be run".to_owned(),
            count => format!(
                ", and the two agreed in {} with different contexts and inputs, on up to {}",
                counted(count as u64, "run"),
                counted(self.longest as u64, "event")
            ),
        };
        if self.cut_short > 0 {
            reason += &format!(
                "; {} of those had not ended when their steps or their input ran out",
                self.cut_short
            );
        }
        Finding::Unknown { reason }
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
        let [first, second] =
            self.runs.each_ref().map(|run| match (run.events.get(agreed), run.end) {
                (Some((_, event)), _) => Some(format!("makes `{}`", brief(event))),
                (None, Some(Ok(Halt::Diverges(_) | Halt::Undefined(_)))) => {
                    Some("makes none, ever".into())
                }
                _ => None,
            });
        let (first, second) =
            first.zip(second).filter(|_| self.runs.iter().any(|run| run.events.len() > agreed))?;
        let after = match agreed {
            0 => "from the start".into(),
            _ => format!("after {} in common", counted(agreed as u64, "event")),
        };
        let shown = agreed + 8;
        Some(Witness {
            context: self.context.clone(),
            input: self.read(shown).iter().map(Int::to_string).collect(),
            events: self.runs.each_ref().map(|run| {
                run.events.iter().take(shown).map(|(_, event)| event.to_string()).collect()
            }),
            reason: format!("{after}, the first {first} and the second {second}"),
            bindings: self.bindings.clone(),
            programs: self.programs.clone(),
        })
    }
}

/// A short context is easier to follow, and one that causes no error more convincing.
fn awkwardness(witness: &Witness) -> (bool, usize) {
    (witness.events.iter().flatten().any(|event| event == "✗"), witness.context.len())
}

/// An observer sees ✗, and not its cause.
fn look_alike(own: &Event, other: &Event) -> bool {
    own == other || matches!((own, other), (Event::Error(_), Event::Error(_)))
}
