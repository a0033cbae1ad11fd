//! Tries one program: runs the SOS, and compares its outcome with the meaning of the program and of each configuration.

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_base::outcome::Outcome;
use lockstep_meta::definition::Definition;
use lockstep_meta::denotational::{Evaluation, Stop};
use lockstep_meta::metalanguage::Term;
use lockstep_rules::{End, Halt, Trace};
use lockstep_syntax::{Name, Phrase, Sequence};

use super::case::Case;
use crate::operational::{self};
use crate::run::outcome_of;

/// Machine steps that take about as long as one transition, and nodes of a term compiled in that time.
const FUEL_PER_WORK: u64 = 12;
const NODES_PER_WORK: usize = 3;
/// The configurations whose meanings are compared. In a longer run, a change of meaning shows in the answer.
const COMPARED: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Judgement {
    Agree,
    /// Neither semantics came to a result.
    Endless,
    /// One came to a result, and the other did not within a generous budget.
    Doubtful,
    Disagree,
}

pub(super) struct Trial {
    definition: Definition,
    pub case: Case,
    trace: Trace,
    pub operational: Outcome,
    pub denotational: Outcome,
    pub judgement: Judgement,
    /// What it cost, in units of a plain transition.
    pub work: u64,
}

/// The first row of a run whose meaning is not that of the row before.
pub(super) struct Change {
    pub row: usize,
    pub rule: Option<Name>,
    pub is_ending: bool,
    pub before: Outcome,
    pub after: Outcome,
}

impl Trial {
    /// None if the definition has no SOS.
    pub fn new(definition: &Definition, case: Case) -> Option<Self> {
        let arguments: Sequence = case.arguments.iter().cloned().collect();
        let trace =
            Trace::new(operational::start(definition, &case.program, &arguments)?, u64::MAX);
        let unfinished = Outcome::Limit(Budget::Evaluation);
        let mut trial = Self {
            definition: definition.clone(),
            case,
            trace,
            operational: unfinished.clone(),
            denotational: unfinished,
            judgement: Judgement::Endless,
            work: 0,
        };
        trial.run(Limits::TRIAL_FIRST_WORK);
        trial.judgement = trial.judge();
        trial.work += trial.trace.steps() as u64 + trial.trace.work() / 2;
        Some(trial)
    }

    fn run(&mut self, work: u64) {
        self.trace.advance(work);
        let last = self.trace.last();
        self.operational = match self.trace.end() {
            Some(End::Halted(Halt::Final)) if let Some(answer) = last.answer() => {
                Outcome::Answer(answer.to_string())
            }
            Some(End::Halted(Halt::Budget(budget))) => {
                // The transition that failed is not in the trace's account.
                self.work += Limits::TRIAL_SECOND_WORK / 8;
                Outcome::Limit(*budget)
            }
            Some(End::Halted(_)) => Outcome::Error(String::new()),
            Some(End::Repeats(_)) => Outcome::Diverges(String::new()),
            None => Outcome::Limit(Budget::Steps(self.trace.steps() as u64)),
        };
    }

    fn has_ended(&self) -> bool {
        matches!(self.operational, Outcome::Answer(_) | Outcome::Error(_))
    }

    fn judge(&mut self) -> Judgement {
        if self.has_ended() && self.all_meanings_agree() {
            self.denotational = self.operational.clone();
            return Judgement::Agree;
        }
        let meaning = self.program_meaning();
        let Some(meaning) = self.value(&meaning) else { return Judgement::Endless };
        self.denotational = meaning;
        let has_value = matches!(self.denotational, Outcome::Answer(_) | Outcome::Error(_));
        if has_value && self.trace.end().is_none() {
            self.run(Limits::TRIAL_SECOND_WORK);
        }
        match (&self.operational, &self.denotational) {
            // Either semantics may be the first to compute a number that is too long.
            (Outcome::Limit(Budget::Digits), _) | (_, Outcome::Limit(Budget::Digits)) => {
                Judgement::Endless
            }
            (Outcome::Limit(_), _) if has_value => Judgement::Doubtful,
            (_, Outcome::Limit(_)) if self.has_ended() => Judgement::Doubtful,
            (Outcome::Limit(_), _) | (_, Outcome::Limit(_)) => Judgement::Endless,
            (a, b) if differ(a, b) => Judgement::Disagree,
            _ => self.compare_rows(),
        }
    }

    /// The outcomes agree, but a clause that only configurations use may still be wrong.
    fn compare_rows(&mut self) -> Judgement {
        let changes = self.has_ended() && self.change(COMPARED).is_some();
        if changes { Judgement::Disagree } else { Judgement::Agree }
    }

    /// The usual case, in one evaluation. If this fails, the meanings are looked at one by one.
    fn all_meanings_agree(&mut self) -> bool {
        let last = self.trace.steps();
        let rows = (0..last.min(COMPARED)).chain([last]);
        let mut meanings: Vec<Term> = rows.filter_map(|row| self.meaning_at(row)).collect();
        meanings.push(self.program_meaning());
        self.evaluate(&Term::sequence(meanings, None)).is_ok_and(|values| {
            let (values, expected) = (values.children(), &self.operational);
            values.windows(2).all(|pair| pair[0] == pair[1])
                && values.first().is_some_and(|v| {
                    !differ(&outcome_of(&self.definition, &Ok(v.clone())), expected)
                })
        })
    }

    fn program_meaning(&self) -> Term {
        let integers = self.case.arguments.iter().filter_map(Phrase::numeral).cloned();
        let arguments = Term::sequence(integers.map(Term::integer).collect(), None);
        self.definition.meaning(&self.case.program, arguments)
    }

    fn meaning_at(&self, row: usize) -> Option<Term> {
        let configuration = self.trace.at(row).configuration();
        let sort = self.definition.grammar().sort_named("Configuration")?;
        self.definition.configuration_meaning(&configuration).filter(|_| configuration.is_in(sort))
    }

    fn evaluate(&mut self, term: &Term) -> Result<Term, Stop> {
        let fuel = match self.has_ended() {
            true => Limits::TRIAL_EVALUATION
                .min(Limits::TRIAL_EVALUATION_PER_STEP * (self.trace.steps() as u64 + 10)),
            false => Limits::TRIAL_ENDLESS_EVALUATION,
        };
        let mut evaluation = Evaluation::new(&self.definition, term);
        let value = evaluation.advance(fuel);
        self.work += evaluation.spent / FUEL_PER_WORK + self.set_up_work();
        value.unwrap_or(Err(Stop::Budget(Budget::Evaluation)))
    }

    /// The machine compiles the whole definition each time.
    fn set_up_work(&self) -> u64 {
        let helpers = self.definition.helpers().iter().map(|helper| helper.body.size());
        let clauses = self.definition.clauses().iter().map(|clause| clause.body.size());
        (helpers.chain(clauses).sum::<usize>() / NODES_PER_WORK) as u64
    }

    /// None for a function, which cannot be compared with anything.
    fn value(&mut self, term: &Term) -> Option<Outcome> {
        match self.evaluate(term) {
            Err(Stop::Function) => None,
            value => Some(outcome_of(&self.definition, &value)),
        }
    }

    /// Looks at the first `rows` rows one by one, and narrows down the rest by halves.
    pub fn change(&mut self, rows: usize) -> Option<Change> {
        let (before, last) = (self.denotational.clone(), self.trace.steps());
        let mut changed = |row: usize| {
            let after = self.meaning_at(row).and_then(|meaning| self.value(&meaning))?;
            differ(&before, &after).then_some((row, after))
        };
        let mut first = (0..last.min(rows)).find_map(&mut changed);
        let mut earliest = first.as_ref().map_or(last.min(rows), |(row, _)| *row);
        first = first.or_else(|| changed(last));
        while let Some(latest) = first.as_ref().map(|(row, _)| *row).filter(|row| earliest < *row) {
            match changed(earliest.midpoint(latest)) {
                None => earliest = earliest.midpoint(latest) + 1,
                sooner => first = sooner,
            }
        }
        let ending =
            differ(&before, &self.operational).then(|| (last + 1, self.operational.clone()));
        let (row, after) = first.or(ending)?;
        Some(Change { row, rule: self.trace.rule(row), is_ending: row > last, before, after })
    }

    /// The names of the rules that the run used, progress rules among them.
    pub fn rules_used(&self) -> Vec<Name> {
        let mut rules = self.definition.sos().into_iter().flat_map(|rules| &rules.transitions);
        let has_premises = rules.any(|rule| !rule.is_axiom());
        let mut used = Vec::new();
        let mut add = |name| {
            if !used.contains(&name) {
                used.push(name);
            }
        };
        for row in 0..self.trace.steps().min(4 * COMPARED) {
            match has_premises && row < COMPARED {
                true => self.trace.at(row).inferences().into_iter().for_each(|own| add(own.0)),
                false => self.trace.rule(row + 1).into_iter().for_each(&mut add),
            }
        }
        used
    }

    /// Whether a longer program that starts the same way could get further.
    pub fn is_productive(&self) -> bool {
        let last = self.trace.last().configuration();
        let nothing_left = last.item(0).is_some_and(|code| code.size() == 1);
        matches!(self.operational, Outcome::Answer(_)) || self.has_ended() && nothing_left
    }

    /// The last configuration, and why the SOS goes no further from it.
    pub fn ending(&self) -> (Phrase, String) {
        (self.trace.last().configuration(), self.trace.last().sentence())
    }
}

/// Whether the two are known to be different results.
fn differ(a: &Outcome, b: &Outcome) -> bool {
    match (a, b) {
        (Outcome::Limit(_), _) | (_, Outcome::Limit(_)) => false,
        (Outcome::Answer(a), Outcome::Answer(b)) => a != b,
        _ => a.id() != b.id(),
    }
}
