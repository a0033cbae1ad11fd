//! Tries one program: runs the SOS, and compares its outcome with the meaning of the program and of its configurations.

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_base::integer::Int;
use lockstep_meta::definition::Definition;
use lockstep_meta::denotational::{Evaluation, Stop};
use lockstep_meta::metalanguage::Term;
use lockstep_meta::observation::Observation;
use lockstep_rules::Rules;
use lockstep_syntax::Phrase;

use super::sample::{Sample, atoms};
use super::sequence::ConfigurationSequence;

/// Machine steps that take about as long as one transition.
const FUEL_PER_WORK: u64 = 12;
/// What it costs to set the evaluator up, and to calculate an integer that is too long.
const WORK_PER_EVALUATION: u64 = 150;
const WORK_PER_OVERFLOW: u64 = 150_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub(super) enum Judgement {
    Agree,
    /// Neither semantics came to a result, or one had a good reason to take longer than its budget.
    Unfinished,
    /// Both came to a result, but there is no telling whether it is the same.
    Incomparable,
    /// One came to a result, and the other did not within a generous budget.
    Doubtful,
    Disagree,
}

/// How much a trial may spend.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// How many configurations have their meanings compared, besides the last.
    pub rows: usize,
    /// How many rounds a loop is expected to make.
    pub rounds: u64,
    /// Whether a semantics that lags behind the other gets a second, generous budget.
    pub is_generous: bool,
}

pub(super) struct Trial {
    definition: Definition,
    pub sample: Sample,
    pub sequence: ConfigurationSequence,
    pub meaning: Observation,
    pub judgement: Judgement,
    /// What the evaluator has cost, in units of a plain transition.
    evaluating: u64,
}

/// The first row of a run whose meaning is not the program's. It is past the last configuration if only the
/// SOS's outcome differs.
pub(super) struct Change {
    pub row: usize,
    pub after: Observation,
}

impl Trial {
    pub fn new(definition: &Definition, rules: &Rules, sample: Sample, effort: Effort) -> Self {
        let mut sequence = ConfigurationSequence::start(definition, rules, &sample);
        let (size, rounds) = (sample.program.size(), effort.rounds);
        let steps = Limits::TRIAL_STEPS + 4 * size + Limits::TRIAL_STEPS_PER_ROUND * rounds;
        sequence.extend(definition, rules, steps as usize, 100 + 8 * size + 8 * rounds);
        let mut trial = Self {
            definition: definition.clone(),
            sample,
            sequence,
            meaning: Observation::Unfinished(Budget::Evaluation),
            judgement: Judgement::Unfinished,
            evaluating: 0,
        };
        trial.judgement = trial.judge(rules, effort);
        trial
    }

    /// What it has cost, in units of a plain transition.
    pub fn work(&self) -> u64 {
        self.sequence.work + self.evaluating
    }

    fn judge(&mut self, rules: &Rules, effort: Effort) -> Judgement {
        let has_ended = self.sequence.outcome.has_ended();
        if has_ended && self.all_meanings_agree(effort.rows) {
            return Judgement::Agree;
        }
        let fuel = match has_ended {
            true if effort.is_generous && !self.has_long_count() => {
                Limits::TRIAL_EVALUATION + self.usual_fuel()
            }
            true => self.usual_fuel(),
            false => Limits::TRIAL_EVALUATION_PER_STEP * (10 + 2 * effort.rounds),
        };
        self.meaning = self.observe(&self.program_meaning(), fuel);
        if self.meaning.has_ended() && effort.is_generous {
            let steps = self.sequence.steps() + Limits::TRIAL_GENEROUS_STEPS;
            self.sequence.extend(&self.definition, rules, steps, Limits::CONFIGURATION_SIZE);
        }
        let outcome = &self.sequence.outcome;
        let agree = outcome.agrees(&self.meaning, &self.definition);
        match (agree, outcome.has_ended(), self.meaning.has_ended()) {
            (Some(false), ..) => Judgement::Disagree,
            // A clause that only configurations use may still be wrong.
            (_, _, true) if self.change(effort.rows.max(24)).is_some() => Judgement::Disagree,
            (Some(true), ..) => Judgement::Agree,
            (None, true, true) => Judgement::Incomparable,
            (None, true, false) if !self.has_long_count() => Judgement::Doubtful,
            (None, false, true) if !self.is_nearing_its_end() => Judgement::Doubtful,
            (None, ..) => Judgement::Unfinished,
        }
    }

    /// The usual case, in one evaluation. If this fails, the meanings are looked at one by one.
    fn all_meanings_agree(&mut self, rows: usize) -> bool {
        let last = self.sequence.steps();
        let stride = last.div_ceil(rows).max(1);
        let first = (self.sample.fingerprint() >> 40) as usize % stride;
        let rows = (first..last).step_by(stride).chain([last]);
        let mut meanings = vec![self.program_meaning()];
        meanings.extend(rows.filter_map(|row| self.meaning_at(row)));
        let fuel = self.usual_fuel() * meanings.len() as u64;
        let Ok(values) = self.evaluate(&Term::sequence(meanings, None), fuel).0 else {
            return false;
        };
        let [value, others @ ..] = values.children() else { return false };
        self.meaning = Observation::Value(value.clone());
        others.iter().all(|other| other == value)
            && self.meaning.agrees(&self.sequence.outcome, &self.definition) == Some(true)
    }

    /// A right definition may count down a large number before it looks at the error that the SOS is stuck on.
    fn has_long_count(&self) -> bool {
        let is_long = |n: &Int| magnitude(n) > Limits::TRIAL_EVALUATION / 500;
        let mut early = self.sequence.configurations.iter().take(200);
        !matches!(self.meaning, Observation::Unfinished(Budget::Digits))
            && early
                .any(|configuration| atoms(configuration).filter_map(Phrase::numeral).any(is_long))
    }

    /// The evaluator skips what the answer does not need, so a right SOS may run out of budget where it does not.
    /// But then the meanings of its configurations get cheaper as it goes.
    fn is_nearing_its_end(&mut self) -> bool {
        let (last, fuel) = (self.sequence.steps(), self.usual_fuel());
        let (Some(earlier), Some(later)) = (self.meaning_at(last / 2), self.meaning_at(last))
        else {
            return self.sample.program.size() > 12
                && !matches!(self.sequence.outcome, Observation::Unfinished(Budget::Steps(_)));
        };
        self.evaluate(&later, fuel).1 < self.evaluate(&earlier, fuel).1
    }

    fn usual_fuel(&self) -> u64 {
        Limits::TRIAL_EVALUATION_PER_STEP * (self.sequence.steps() as u64 + 10)
    }

    fn program_meaning(&self) -> Term {
        let integers = self.sample.arguments.iter().filter_map(Term::of_integer);
        self.definition.meaning(&self.sample.program, Term::sequence(integers.collect(), None))
    }

    fn meaning_at(&self, row: usize) -> Option<Term> {
        configuration_meaning(&self.definition, &self.sequence.configurations[row])
    }

    /// The value, and the fuel that it took.
    fn evaluate(&mut self, term: &Term, fuel: u64) -> (Result<Term, Stop>, u64) {
        let mut evaluation = Evaluation::new(&self.definition, term);
        let value = evaluation.advance(fuel).unwrap_or(Err(Stop::Budget(Budget::Evaluation)));
        self.evaluating += evaluation.spent / FUEL_PER_WORK + WORK_PER_EVALUATION;
        if value == Err(Stop::Budget(Budget::Digits)) {
            self.evaluating += WORK_PER_OVERFLOW;
        }
        (value, evaluation.spent)
    }

    pub fn observe(&mut self, term: &Term, fuel: u64) -> Observation {
        Observation::of_meaning(&self.evaluate(term, fuel).0)
    }

    /// Looks at the first `rows` rows one by one, and narrows down the rest by halves.
    pub fn change(&mut self, rows: usize) -> Option<Change> {
        let last = self.sequence.steps();
        let mut unchanged = last.min(rows);
        if let Some(change) = (0..unchanged).find_map(|row| self.change_at(row)) {
            return Some(change);
        }
        let Some(mut change) = self.change_at(last) else {
            let after = self.sequence.outcome.clone();
            let differs = after.agrees(&self.meaning, &self.definition) == Some(false);
            return differs.then_some(Change { row: last + 1, after });
        };
        while unchanged < change.row {
            let middle = unchanged.midpoint(change.row);
            match self.change_at(middle) {
                Some(sooner) => change = sooner,
                None => unchanged = middle + 1,
            }
        }
        Some(change)
    }

    fn change_at(&mut self, row: usize) -> Option<Change> {
        let after = self.observe(&self.meaning_at(row)?, 4 * self.usual_fuel());
        let differs = after.agrees(&self.meaning, &self.definition) == Some(false);
        differs.then_some(Change { row, after })
    }
}

pub(super) fn configuration_meaning(definition: &Definition, phrase: &Phrase) -> Option<Term> {
    let sort = definition.grammar().sort_named("Configuration")?;
    phrase.is_in(sort).then(|| definition.configuration_meaning(phrase))?
}

pub(super) fn magnitude(n: &Int) -> u64 {
    i64::try_from(n).map_or(u64::MAX, i64::unsigned_abs)
}
