//! The denotational side's answer: the evaluator, its budget, and its value as an outcome.

use super::{Definition, Outcome, Verdict};
use crate::budget::Budget;
use crate::denotational::{Evaluation, Stop};
use crate::metalanguage::{Op, Term};
use crate::notation::{Printer, View};
use crate::syntax::{Phrase, Sequence};

/// Machine steps that take about as long as one transition.
const STEPS_PER_WORK: u64 = 12;

/// `𝒫⟦program⟧ [arguments]`.
pub(super) fn meaning(definition: &Definition, program: &Phrase, arguments: &Sequence) -> Term {
    let integers = arguments.iter().filter_map(Phrase::numeral).cloned().map(Term::integer);
    definition.meaning(program, Term::sequence(integers.collect(), None))
}

pub(super) struct Answer {
    definition: Definition,
    term: Term,
    evaluation: Option<Evaluation>,
    result: Option<Result<Term, Stop>>,
}

impl Answer {
    pub fn new(definition: &Definition, term: &Term) -> Self {
        Self { definition: definition.clone(), term: term.clone(), evaluation: None, result: None }
    }

    /// Does a slice of the evaluation. Gives the outcome once there is one, or once `fuel` steps are spent in all.
    pub fn advance(&mut self, work: u64, fuel: u64) -> Option<Outcome> {
        if self.result.is_none() {
            let evaluation = self
                .evaluation
                .get_or_insert_with(|| Evaluation::new(&self.definition, &self.term));
            if evaluation.spent >= fuel {
                return Some(Outcome::Limit(Budget::Evaluation));
            }
            self.result = Some(
                evaluation
                    .advance(work.saturating_mul(STEPS_PER_WORK).min(fuel - evaluation.spent))?,
            );
            self.evaluation = None;
        }
        self.result.as_ref().map(outcome_of)
    }

    pub fn verdict(operational: Option<Outcome>, denotational: Option<Outcome>) -> Verdict {
        let agree = match (&operational, &denotational) {
            (None | Some(Outcome::Limit(_)), _) | (_, None | Some(Outcome::Limit(_))) => None,
            (Some(Outcome::Answer(a)), Some(Outcome::Answer(b))) => Some(a == b),
            (Some(a), Some(b)) => Some(std::mem::discriminant(a) == std::mem::discriminant(b)),
        };
        let outcome = operational
            .clone()
            .or_else(|| denotational.clone())
            .unwrap_or(Outcome::Limit(Budget::Evaluation));
        Verdict { outcome, operational, denotational, agree }
    }
}

/// An answer is shown without its injections. The error answer is whatever holds the element `error`.
pub(crate) fn outcome_of(result: &Result<Term, Stop>) -> Outcome {
    match result {
        Ok(value) => {
            let bare = std::iter::successors(Some(value), |value| Some(value.as_injected()?.1))
                .last()
                .unwrap_or(value);
            match bare.op() {
                Op::Element(name) if &**name == "error" => {
                    Outcome::Error("the program's meaning is the error answer".into())
                }
                Op::Phrase(phrase) => Outcome::Answer(phrase.to_string()),
                _ => Outcome::Answer(
                    Printer::print(View { hats: false, whole: true }, |p| p.term(bare)).to_string(),
                ),
            }
        }
        Err(Stop::Function) => Outcome::Answer("a function".into()),
        Err(Stop::Undefined(reason)) => {
            Outcome::Diverges(format!("the meaning is ⊥, since {reason}"))
        }
        Err(Stop::Budget(budget)) => Outcome::Limit(*budget),
    }
}
