//! The integers of a configuration. Where an argument is a name, they are expressions, and a test on one is put to the case's facts.

use std::rc::Rc;

use lockstep_base::budget::Budget;
use lockstep_base::diagnostic::Span;
use lockstep_base::integer::{Arithmetic, Comparison, Int, Undefined};
use lockstep_meta::metalanguage::Term;
use lockstep_rules::Halt;
use lockstep_syntax::{Form, Grammar, Phrase, Sorts, Symbolic};

/// The largest expression that stands for an integer.
const MAX_SYMBOLIC_SIZE: u64 = 200;

/// What one case of a run with named arguments assumes of them.
pub trait Assumptions {
    /// Whether the comparison holds throughout the case, or fails throughout it, if either is known.
    fn decide(&self, relation: Comparison, left: Term, right: Term) -> Option<bool>;
}

/// Does a machine's arithmetic and tests.
#[derive(Clone)]
pub struct Numbers {
    sorts: Sorts,
    case: Option<Rc<dyn Assumptions>>,
}

impl Numbers {
    pub fn new(grammar: &Grammar, case: Option<Rc<dyn Assumptions>>) -> Self {
        Self { sorts: grammar.numeral(0).sorts(), case }
    }

    #[inline]
    pub fn numeral(&self, n: Int, span: Option<Span>) -> Phrase {
        Phrase::new(Form::Numeral(n), self.sorts, span)
    }

    /// The result and its extra cost. Anything but two integers, and a zero divisor, is stuck.
    #[inline]
    pub fn calculate(
        &self,
        operation: Arithmetic,
        left: &Phrase,
        right: &Phrase,
        span: Option<Span>,
    ) -> Result<(Phrase, u64), Halt> {
        let (Some(a), Some(b)) = (left.numeral(), right.numeral()) else {
            return self.express(operation, left, right, span).map(|result| (result, 0));
        };
        match operation.apply(a, b) {
            Ok(n) => Ok((self.numeral(n, span), operation.work(a, b))),
            Err(Undefined::ZeroDivisor) => Err(Halt::Stuck),
            Err(Undefined::TooLarge) => Err(Halt::Budget(Budget::Digits)),
        }
    }

    #[cold]
    fn express(
        &self,
        operation: Arithmetic,
        left: &Phrase,
        right: &Phrase,
        span: Option<Span>,
    ) -> Result<Phrase, Halt> {
        if !left.is_integer()
            || !right.is_integer()
            || operation.divides() && !self.is_nonzero(right)?
        {
            return Err(Halt::Stuck);
        }
        if left.size() + right.size() > MAX_SYMBOLIC_SIZE {
            return Err(Halt::Budget(Budget::Cases));
        }
        let expression = Symbolic::Operation(operation, left.clone(), right.clone());
        Ok(Phrase::new(Form::Symbolic(expression.into()), self.sorts, span))
    }

    #[inline]
    pub fn compare(
        &self,
        relation: Comparison,
        left: &Phrase,
        right: &Phrase,
    ) -> Result<bool, Halt> {
        match (left.numeral(), right.numeral()) {
            (Some(a), Some(b)) => Ok(relation.holds(a.cmp(b))),
            _ => self.ask(relation, left, right),
        }
    }

    #[inline]
    pub fn is_nonzero(&self, value: &Phrase) -> Result<bool, Halt> {
        match value.numeral() {
            Some(n) => Ok(!n.is_zero()),
            None => self.ask(Comparison::NotEqual, value, &self.numeral(Int::ZERO, None)),
        }
    }

    /// The index as a position from 1 to `count`. Any other is stuck.
    pub fn position(&self, index: &Phrase, count: usize) -> Result<usize, Halt> {
        if let Some(n) = index.numeral() {
            return usize::try_from(n)
                .ok()
                .filter(|position| (1..=count).contains(position))
                .ok_or(Halt::Stuck);
        }
        let is = |relation, position: usize| {
            self.ask(relation, index, &self.numeral(position.into(), None))
        };
        if is(Comparison::GreaterOrEqual, 1)? && is(Comparison::LessOrEqual, count)? {
            for position in 1..=count {
                if is(Comparison::Equal, position)? {
                    return Ok(position);
                }
            }
        }
        Err(Halt::Stuck)
    }

    #[cold]
    fn ask(&self, relation: Comparison, left: &Phrase, right: &Phrase) -> Result<bool, Halt> {
        let integer = |phrase| Term::of_integer(phrase).ok_or(Halt::Stuck);
        let (left, right) = (integer(left)?, integer(right)?);
        let case = self.case.as_ref().ok_or(Halt::Budget(Budget::Cases))?;
        case.decide(relation, left, right).ok_or(Halt::Budget(Budget::Cases))
    }
}
