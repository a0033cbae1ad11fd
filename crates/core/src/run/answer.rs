//! The denotational side's answer: the evaluator, its budget, and its value as an outcome.

use lockstep_base::budget::Budget;
use lockstep_base::notation::View;
use lockstep_base::outcome::{Outcome, Verdict};
use lockstep_meta::PrintTerm;
use lockstep_meta::definition::Definition;
use lockstep_meta::denotational::{Evaluation, Stop};
use lockstep_meta::metalanguage::{Op, Term};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Phrase, Sequence};

use crate::proof::{Cursor, Laws, Strategy};

/// Machine steps that take about as long as one transition.
const STEPS_PER_WORK: u64 = 12;

/// An answer that cannot be written out, or compared.
pub(super) const FUNCTION: &str = "a function";

/// `𝒫⟦program⟧ [arguments]`.
pub(super) fn meaning(definition: &Definition, program: &Phrase, arguments: &Sequence) -> Term {
    let integers = arguments.iter().filter_map(Term::of_integer);
    definition.meaning(program, Term::sequence(integers.collect(), None))
}

pub(super) struct Answer {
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

    /// The same for named arguments, which the evaluator cannot take: the rewriter simplifies the meaning instead.
    pub fn simplify(&mut self, laws: Laws<'_>, work: u64, fuel: u64) -> Option<Outcome> {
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
            (false, None) => {
                let value = match self.term.op() {
                    Op::Helper(name) => {
                        self.definition.helper(name).map(|helper| helper.body.clone())
                    }
                    _ => None,
                };
                Some(outcome_of(&Ok(value.unwrap_or_else(|| self.term.clone()))))
            }
            _ => Some(Outcome::Limit(Budget::Cases)),
        }
    }

    pub fn verdict(operational: Option<Outcome>, denotational: Option<Outcome>) -> Verdict {
        let agree = match (&operational, &denotational) {
            (None | Some(Outcome::Limit(_)), _) | (_, None | Some(Outcome::Limit(_))) => None,
            (Some(Outcome::Answer(a)), Some(Outcome::Answer(b))) => {
                (b != FUNCTION).then_some(a == b)
            }
            (Some(a), Some(b)) => Some(std::mem::discriminant(a) == std::mem::discriminant(b)),
        };
        let outcome = operational
            .clone()
            .or_else(|| denotational.clone())
            .unwrap_or(Outcome::Limit(Budget::Evaluation));
        Verdict::new(outcome, operational, denotational, agree)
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
                _ if bare.is_open() => Outcome::Answer(plain_arithmetic(bare)),
                _ => Outcome::Answer(Printer::print(View::PLAIN, |p| p.term(bare)).to_string()),
            }
        }
        Err(Stop::Function) => Outcome::Answer(FUNCTION.into()),
        Err(Stop::Undefined(reason)) => {
            Outcome::Diverges(format!("the meaning is ⊥, since {reason}"))
        }
        Err(Stop::Budget(budget)) => Outcome::Limit(*budget),
    }
}

/// The SOS's answer, written as the denotational one is.
pub(super) fn written(answer: &Phrase) -> String {
    Term::of_integer(answer)
        .filter(Term::is_open)
        .map_or_else(|| answer.to_string(), |term| plain_arithmetic(&term))
}

fn plain_arithmetic(term: &Term) -> String {
    Printer::print(View::PLAIN, |p| p.arithmetic(term)).to_string()
}
