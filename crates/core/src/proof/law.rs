//! The laws of equational reasoning. Every proof rests on these and on nothing else.
//!
//! A law rewrites the head of an application and keeps the arguments that it does not use.

use crate::definition::Definition;
use crate::integer::Comparison;
use crate::metalanguage::{Op, Pattern, Primitive, Selection, Substitution, Term};
use crate::syntax::Name;

use super::Derivation;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Law {
    /// The valuation clause of this function that fits the phrase, or for 𝒩 the numeral's value.
    Clause(Name),
    /// A helper function's name stands for its body.
    Helper(Name),
    /// `(λx . e) a = e[a/x]`.
    Beta,
    /// `(f ∘ g) x = f (g x)`.
    Compose,
    /// `matching` takes the first arm that fits.
    Matching,
    /// `if` takes the branch that its test names.
    If,
    /// A primitive on known operands.
    Primitive(Primitive),
    /// An instance of a theorem.
    Theorem(Name),
    /// No law of its own: the step is its finer steps, and is named after them.
    Several,
}

/// An equation that has been proved, or the hypothesis of an induction.
#[derive(Clone)]
pub(crate) struct Theorem {
    pub name: Name,
    pub left: Term,
    pub right: Term,
    /// The variables that may not be instantiated, each bound to itself.
    pub fixed: Substitution,
    /// Its proof, one derivation for each case.
    pub cases: Vec<Derivation>,
}

/// What may be cited.
#[derive(Clone, Copy)]
pub(crate) struct Laws<'a> {
    pub definition: &'a Definition,
    pub theorems: &'a [Theorem],
}

impl<'a> Laws<'a> {
    pub fn of(definition: &'a Definition) -> Self {
        Self { definition, theorems: definition.theorems() }
    }

    /// What the law makes of the term, if it applies.
    pub fn apply(self, law: &Law, term: &Term) -> Option<Term> {
        let (head, arguments) = term.spine();
        let (result, used) = match (law, head.op(), head.children()) {
            (Law::Clause(cited), Op::Valuation(function, phrase), _) if cited == function => {
                match self.definition.signature().valuation(function)?.numerals {
                    true => (Term::integer(phrase.numeral()?.clone()), 0),
                    false => (self.definition.unfold(function, phrase)?, 0),
                }
            }
            (Law::Helper(cited), Op::Helper(name), _) if cited == name => {
                (self.definition.helper(name)?.body.clone(), 0)
            }
            (Law::Beta, Op::Lambda(_), [body]) => (body.instantiate(arguments.get(..1)?), 1),
            (Law::Compose, Op::Compose, [outer, inner]) => {
                (outer.clone().apply([inner.clone().apply([arguments.first()?.clone()])]), 1)
            }
            (Law::Matching, Op::Matching(patterns), [subject, bodies @ ..]) => {
                match Pattern::select(patterns, subject) {
                    Selection::Arm(arm, values) => (bodies[arm].instantiate(&values), 0),
                    _ => return None,
                }
            }
            (Law::If, Op::If, [test, yes, no]) => {
                (if test.as_boolean()? { yes } else { no }.clone(), 0)
            }
            (Law::Primitive(cited), Op::Primitive(primitive), _) if cited == primitive => (
                self.primitive(*primitive, arguments.get(..primitive.arity())?)?,
                primitive.arity(),
            ),
            (Law::Theorem(name), ..) => {
                let mut cited = self.theorems.iter().filter(|theorem| theorem.name == *name);
                return cited.find_map(|theorem| self.instance(theorem, term));
            }
            _ => return None,
        };
        Some(result.apply(arguments[used..].iter().cloned()))
    }

    fn instance(self, theorem: &Theorem, term: &Term) -> Option<Term> {
        let (head, arguments) = term.spine();
        let (used, kept) = arguments.split_at_checked(theorem.left.spine().1.len())?;
        let (grammar, mut substitution) = (self.definition.grammar(), theorem.fixed.clone());
        substitution
            .fit(grammar, &theorem.left, &head.clone().apply(used.iter().cloned()))
            .then(|| substitution.apply(grammar, &theorem.right).apply(kept.iter().cloned()))
    }

    fn primitive(self, primitive: Primitive, operands: &[Term]) -> Option<Term> {
        Some(match (primitive, operands) {
            (Primitive::Arithmetic(operation), [a, b]) => {
                Term::integer(operation.apply(a.as_integer()?, b.as_integer()?).ok()?)
            }
            (Primitive::Compare { comparison, .. }, [a, b]) => {
                Term::boolean(match (a.op(), b.op()) {
                    (Op::Integer(a), Op::Integer(b)) => comparison.holds(a.cmp(b)),
                    (Op::Boolean(_), Op::Boolean(_))
                    | (Op::Element(_), Op::Element(_))
                    | (Op::Phrase(_), Op::Phrase(_))
                        if !a.is_open() && !b.is_open() =>
                    {
                        (a == b) == (comparison == Comparison::Equal)
                    }
                    _ => return None,
                })
            }
            (Primitive::And, [a, b]) => Term::boolean(a.as_boolean()? & b.as_boolean()?),
            (Primitive::Or, [a, b]) => Term::boolean(a.as_boolean()? | b.as_boolean()?),
            (Primitive::Not, [a]) => Term::boolean(!a.as_boolean()?),
            (Primitive::Length, [sequence]) if sequence.items().unknown().is_none() => {
                Term::integer(sequence.items().len())
            }
            (Primitive::Nth, [position, sequence]) => sequence
                .items()
                .nth(usize::try_from(position.as_integer()?).ok()?.checked_sub(1)?)?,
            (Primitive::Map, [function, sequence]) if sequence.is_sequence() => {
                self.map(function, sequence)
            }
            (Primitive::Append, [front, back]) if front.is_sequence() => {
                let rest = front
                    .items()
                    .unknown()
                    .map(|tail| Term::primitive(primitive, [tail.clone(), back.clone()]));
                Term::sequence(front.items().collect(), Some(rest.unwrap_or_else(|| back.clone())))
            }
            (Primitive::Fix, [function]) => {
                function.clone().apply([Term::primitive(primitive, [function.clone()])])
            }
            _ => return None,
        })
    }

    fn map(self, function: &Term, sequence: &Term) -> Term {
        if let (Op::Valuator(name), Op::Image(None, phrases)) = (function.op(), sequence.op())
            && let Some(embedding) = self.definition.embedding(name)
        {
            return Term::leaf(Op::Image(Some(embedding.clone()), phrases.clone()));
        }
        let rest = sequence
            .items()
            .unknown()
            .map(|tail| Term::primitive(Primitive::Map, [function.clone(), tail.clone()]));
        Term::sequence(sequence.items().map(|item| function.clone().apply([item])).collect(), rest)
    }
}
