//! The premises and side conditions of SOS rules.

use lockstep_base::integer::{Arithmetic, Comparison};
use lockstep_syntax::Phrase;

#[derive(Clone, PartialEq)]
pub enum Condition {
    /// A premise: the first configuration makes a transition to one that fits the second.
    Transition(Phrase, Phrase),
    /// `N = N₂ A N₁`: the value fits the pattern, which binds its new metavariables.
    Is(Phrase, Operand),
    /// `N ≠ 0`, `N₂ R N₁`.
    Holds(Operand),
    Not(Box<Condition>),
}

/// A calculation on phrases. It may have no value, as with a zero divisor, and then its condition fails.
#[derive(Clone, PartialEq)]
pub enum Operand {
    Phrase(Phrase),
    Operation(Operator, Vec<Operand>),
}

#[derive(Clone, PartialEq)]
pub enum Operator {
    Arithmetic(Arithmetic),
    Comparison(Comparison),
    /// A metavariable that stands for an operator's keyword.
    Named(Phrase),
    Length,
    Nth,
    /// `lookup I S`: what follows `I` in the first item of `S` that starts with it.
    Lookup,
    /// `update I N S`: `S` with `(I N)` in the place of the first item that starts with `I`, or else at its end.
    Update,
}

impl Condition {
    /// The phrases that it spells out.
    pub fn phrases<'a>(&'a self, found: &mut Vec<&'a Phrase>) {
        match self {
            Self::Transition(from, to) => found.extend([from, to]),
            Self::Is(pattern, value) => {
                found.push(pattern);
                value.phrases(found);
            }
            Self::Holds(test) => test.phrases(found),
            Self::Not(inner) => inner.phrases(found),
        }
    }
}

impl Operand {
    fn phrases<'a>(&'a self, found: &mut Vec<&'a Phrase>) {
        let mut pending = vec![self];
        while let Some(operand) = pending.pop() {
            match operand {
                Self::Phrase(phrase) => found.push(phrase),
                Self::Operation(_, operands) => pending.extend(operands),
            }
        }
    }
}
