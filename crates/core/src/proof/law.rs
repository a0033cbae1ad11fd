//! The laws of equational reasoning. Every proof rests on these and on nothing else.
//!
//! A law rewrites the head of an application and keeps the arguments that it does not use.

use lockstep_base::integer::Comparison;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Pattern, Primitive, Selection, Substitution, Term};
use lockstep_syntax::Name;

use super::{Derivation, Facts};
use crate::proof::Theorems;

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
    /// An instance of a theorem with side conditions, and a proof of each.
    Conditional(Name, SideProofs),
    /// Whatever needs the value of ⊥ is ⊥.
    Bottom,
    /// What the case assumes, or a comparison that follows from it.
    Assumed,
    /// Two pieces of arithmetic that have the same value in the case. The checker decides this itself.
    Algebra,
    /// No law of its own: the step is its finer steps, and is named after them.
    Several,
    /// The same, under this name.
    Titled(Name),
}

#[derive(Clone)]
pub(crate) struct SideProofs(pub std::rc::Rc<[Derivation]>);

impl PartialEq for SideProofs {
    fn eq(&self, other: &Self) -> bool {
        std::rc::Rc::ptr_eq(&self.0, &other.0)
    }
}

impl std::fmt::Debug for SideProofs {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} side proofs", self.0.len())
    }
}

/// An equation that has been proved, or the hypothesis of an induction.
#[derive(Clone)]
pub(crate) struct Theorem {
    pub name: Name,
    pub left: Term,
    pub right: Term,
    /// The variables that may not be instantiated, each bound to itself.
    pub fixed: Substitution,
    /// Equations that must hold of an instance.
    pub conditions: Vec<(Term, Term)>,
    /// Its proof, one derivation for each case.
    pub cases: Vec<Derivation>,
}

/// What may be cited.
#[derive(Clone, Copy)]
pub(crate) struct Laws<'a> {
    pub definition: &'a Definition,
    pub theorems: &'a [Theorem],
    /// What the case assumes, in a proof by cases.
    pub facts: Option<&'a Facts>,
}

impl<'a> Laws<'a> {
    pub fn of(definition: &'a Definition) -> Self {
        Self { definition, theorems: definition.theorems(), facts: None }
    }

    /// What the law makes of the term, if it applies.
    pub fn apply(self, law: &Law, term: &Term) -> Option<Term> {
        let (head, arguments) = term.spine();
        let (result, used) = match (law, head.op(), head.children()) {
            (Law::Clause(cited), Op::Valuation(function, phrase), _) if cited == function => {
                match self.definition.signature().valuation(function)?.numerals {
                    true => (Term::of_integer(phrase)?, 0),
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
                let mut cited = self
                    .theorems
                    .iter()
                    .filter(|own| own.name == *name && own.conditions.is_empty());
                return cited.find_map(|theorem| Some(self.instance(theorem, term)?.0));
            }
            (Law::Conditional(name, SideProofs(proofs)), ..) => {
                let (result, conditions) =
                    self.instance(self.theorems.iter().find(|own| own.name == *name)?, term)?;
                let proves = |(proof, (left, right)): (&Derivation, &(Term, Term))| {
                    proof.start == *left && proof.end == *right && super::check(self, proof)
                };
                return (proofs.len() == conditions.len()
                    && proofs.iter().zip(&conditions).all(proves))
                .then_some(result);
            }
            // `a . [b]` is `[a, b]`, so a tail that becomes a sequence has no place of its own to be rewritten at.
            (_, Op::Sequence { tail: true }, [items @ .., tail]) => {
                (head.with_child(items.len(), self.apply(law, tail)?), 0)
            }
            (Law::Bottom, op, parts) => {
                let needed = match (op, parts) {
                    (Op::Matching(patterns), [subject, ..])
                        if let Selection::Needs(part, _) = Pattern::select(patterns, subject) =>
                    {
                        part
                    }
                    (Op::If, [test, ..]) => test.clone(),
                    _ => head.clone(),
                };
                return matches!(needed.op(), Op::Bottom).then_some(needed);
            }
            (Law::Assumed, ..) => {
                let facts = self.facts?;
                let known = facts
                    .equations
                    .iter()
                    .find(|(own, _)| own == term)
                    .map(|(_, value)| value.clone());
                let is_test = matches!(term.as_primitive(), Some((Primitive::Compare { .. }, _)))
                    && term.loose() == 0;
                return known.or_else(|| is_test.then(|| facts.decide(term))?.map(Term::boolean));
            }
            _ => return None,
        };
        Some(result.apply(arguments[used..].iter().cloned()))
    }

    /// What a theorem makes of the term, and the conditions on which it does.
    pub fn instance(self, theorem: &Theorem, term: &Term) -> Option<(Term, Vec<(Term, Term)>)> {
        let (head, arguments) = term.spine();
        let (used, kept) = arguments.split_at_checked(theorem.left.spine().1.len())?;
        let (grammar, mut substitution) = (self.definition.grammar(), theorem.fixed.clone());
        if !substitution.fit(grammar, &theorem.left, &head.clone().apply(used.iter().cloned())) {
            return None;
        }
        let filled = |term| substitution.apply(grammar, term);
        let conditions =
            theorem.conditions.iter().map(|(left, right)| (filled(left), filled(right))).collect();
        Some((filled(&theorem.right).apply(kept.iter().cloned()), conditions))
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
