//! The denotational side's answer: the evaluator, its budget, and its value as an outcome.

use lockstep_base::budget::Budget;
use lockstep_base::outcome::Outcome;
use lockstep_meta::definition::Definition;
use lockstep_meta::denotational::{Evaluation, Stop};
use lockstep_meta::metalanguage::{Op, Term};
use lockstep_meta::observation::Observation;
use lockstep_syntax::{Phrase, Sequence};

use crate::proof::{Cursor, Laws, Strategy};

/// Machine steps that take about as long as one transition.
const STEPS_PER_WORK: u64 = 12;

/// `𝒫⟦program⟧ [arguments]`.
pub(super) fn meaning(definition: &Definition, program: &Phrase, arguments: &Sequence) -> Term {
    let integers = arguments.iter().filter_map(Term::of_integer);
    definition.meaning(program, Term::sequence(integers.collect(), None))
}

pub(crate) struct Answer {
    definition: Definition,
    term: Term,
    evaluation: Option<Evaluation>,
    result: Option<Result<Term, Stop>>,
    /// The fuel spent by the rewriter.
    simplifying: u64,
}

impl Answer {
    pub fn new(definition: &Definition, term: &Term) -> Self {
        Self {
            definition: definition.clone(),
            term: term.clone(),
            evaluation: None,
            result: None,
            simplifying: 0,
        }
    }

    /// Does a slice of the evaluation. Gives the outcome once there is one, or once `fuel` steps are spent in all.
    pub fn advance(&mut self, work: u64, fuel: u64) -> Option<Observation> {
        if self.result.is_none() {
            let evaluation = self
                .evaluation
                .get_or_insert_with(|| Evaluation::new(&self.definition, &self.term));
            if evaluation.spent >= fuel {
                return Some(Observation::Unfinished(Budget::Evaluation));
            }
            self.result = Some(
                evaluation
                    .advance(work.saturating_mul(STEPS_PER_WORK).min(fuel - evaluation.spent))?,
            );
            self.evaluation = None;
        }
        self.result.as_ref().map(Observation::of_meaning)
    }

    /// The same for named arguments, which the evaluator cannot take: the rewriter simplifies the meaning instead.
    pub fn simplify(&mut self, laws: Laws<'_>, work: u64, fuel: u64) -> Option<Observation> {
        let slice = work.clamp(2_000, 50_000);
        let mut strategy = Strategy::new(laws, slice);
        strategy.impatient = true;
        let mut cursor = Cursor::new(&strategy, self.term.clone());
        while let Some(step) = cursor.find() {
            cursor.take(&step);
        }
        let (before, spent) = (std::mem::replace(&mut self.term, cursor.term()), self.simplifying);
        self.simplifying += slice * STEPS_PER_WORK;
        match (strategy.is_spent(), strategy.blocker()) {
            (true, None) if spent < fuel && before != self.term => None,
            (false, None) if matches!(self.term.op(), Op::Bottom) => {
                Some(Observation::Bottom(Some("it needs the value of ⊥")))
            }
            (false, None) => {
                let value = match self.term.op() {
                    Op::Helper(name) => {
                        self.definition.helper(name).map(|helper| helper.body.clone())
                    }
                    _ => None,
                };
                Some(Observation::Value(value.unwrap_or_else(|| self.term.clone())))
            }
            _ => Some(Observation::Unfinished(Budget::Cases)),
        }
    }
}

/// What the evaluator gave, as it is shown.
pub(crate) fn outcome_of(definition: &Definition, result: &Result<Term, Stop>) -> Outcome {
    Observation::of_meaning(result).outcome(definition)
}
