//! The laws of equational reasoning. Every proof rests on these and on nothing else.
//!
//! A law rewrites the head of an application and keeps the arguments that it does not use.

use lockstep_base::budget::deep;
use lockstep_base::integer::Comparison;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Pattern, Primitive, Selection, Term};
use lockstep_syntax::Name;

use crate::concrete::eta_reduced;
use crate::theorem::replay;
use crate::{Derivation, Facts, Lemma, Range, comparison};

#[derive(Clone, Debug, PartialEq)]
pub enum Law {
    /// The valuation clause of this function that fits the phrase, or for 𝒩 the numeral's value.
    Clause(Name),
    /// A helper function's name stands for its body.
    Helper(Name),
    /// `(λx . e) a = e[a/x]`.
    Beta,
    /// `λx . f x = f`.
    Eta,
    /// `let x = v in e` is `e[v/x]`, and a phrase is built from its parts.
    Let,
    /// `(f ∘ g) x = f (g x)`.
    Compose,
    /// `matching` takes the first arm that fits.
    Matching,
    /// `if` takes the branch that its test names.
    If,
    /// A primitive on known operands.
    Primitive(Primitive),
    /// An instance of a lemma.
    Theorem(Name),
    /// An instance of a lemma with side conditions, and a proof of each.
    Conditional(Name, SideProofs),
    /// Whatever needs the value of ⊥ is ⊥.
    Bottom,
    /// What the case assumes, or a comparison that follows from it.
    Assumed,
    /// Two pieces of arithmetic, or of logic, that have the same value in the case.
    Algebra,
    /// No law of its own: the step is its finer steps, and is named after them.
    Several,
    /// The same, under this name.
    Titled(Name),
}

#[derive(Clone)]
pub struct SideProofs(pub std::rc::Rc<[Derivation]>);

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

/// What may be cited.
#[derive(Clone, Copy)]
pub struct Laws<'a> {
    pub definition: &'a Definition,
    pub proved: &'a [Lemma],
    /// What the case assumes, in a proof by cases.
    pub facts: Option<&'a Facts>,
}

impl<'a> Laws<'a> {
    /// The proved lemmas that are about this definition, and any induction hypotheses.
    pub fn lemmas(self) -> impl Iterator<Item = &'a Lemma> {
        let applies = move |lemma: &&Lemma| {
            lemma.theorem().is_some_and(|theorem| theorem.definition().is(self.definition))
        };
        self.proved.iter().filter(applies).chain(self.facts.into_iter().flat_map(Facts::hypotheses))
    }

    pub fn named(self, name: &str) -> impl Iterator<Item = &'a Lemma> {
        self.lemmas().filter(move |lemma| **lemma.name() == *name)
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
            (Law::Clause(cited), Op::Valuator(function), _) if cited == function => {
                return self.apply(law, &term.calculated(self.definition.grammar())?);
            }
            (Law::Eta, ..) => return eta_reduced(term),
            (Law::Let, Op::Let { .. } | Op::Template(_), _) => (self.binding(head)?, 0),
            (Law::Compose, Op::StrictCompose, [outer, inner]) => {
                (self.composed(outer, inner, arguments.first()?), 1)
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
            (Law::Theorem(name), ..) => return self.cite(name, term, &[]),
            (Law::Conditional(name, SideProofs(proofs)), ..) => {
                return self.cite(name, term, proofs);
            }
            // `a . [b]` is `[a, b]`, so a tail that becomes a sequence has no place of its own to be rewritten at.
            (_, Op::Sequence { tail: true }, [items @ .., tail]) => {
                (head.with_child(items.len(), self.apply(law, tail)?), 0)
            }
            (Law::Bottom, ..) => return self.is_bottom(term).then(|| Term::leaf(Op::Bottom)),
            (Law::Assumed, ..) => return self.assumed(term),
            _ => return None,
        };
        Some(result.apply(arguments[used..].iter().cloned()))
    }

    /// Each condition must be assumed in the case, or have one of the proofs.
    fn cite(self, name: &str, term: &Term, proofs: &[Derivation]) -> Option<Term> {
        let holds = |(left, right): &(Term, Term)| {
            let proves = |proof: &Derivation| {
                (&proof.start, &proof.end) == (left, right)
                    && deep(|| replay(self, proof)) == Ok(Range::Anything)
            };
            proofs.iter().any(proves) || self.assumed(left).as_ref() == Some(right)
        };
        let mut instances = self.named(name).filter_map(|lemma| self.instance(lemma, term));
        instances.find(|(_, conditions)| conditions.iter().all(holds)).map(|(result, _)| result)
    }

    fn is_bottom(self, term: &Term) -> bool {
        let (head, arguments) = term.spine();
        let needs = |part: &Term| deep(|| self.is_bottom(part));
        match (head.op(), head.children()) {
            (Op::Bottom, _) => true,
            (Op::If | Op::Let { strict: true, .. }, [first, ..]) => needs(first),
            (Op::Template(_), parts) => parts.iter().any(needs),
            (Op::Matching(patterns), [subject, ..]) => match Pattern::select(patterns, subject) {
                Selection::Arm(..) => false,
                Selection::Needs(part, _) => needs(&part),
                Selection::NoArm => true,
            },
            (Op::Primitive(primitive), _)
                if let Some(operands) = arguments.get(..primitive.arity()) =>
            {
                match (primitive, operands) {
                    (Primitive::Arithmetic(operation), [a, b]) => {
                        needs(a)
                            || needs(b)
                            || operation.divides()
                                && self.holds(Comparison::Equal, b, Term::integer(0))
                    }
                    (
                        Primitive::Compare { .. } | Primitive::And | Primitive::Or | Primitive::Not,
                        _,
                    ) => operands.iter().any(needs),
                    _ if primitive.is_on_phrases() => operands.iter().any(needs),
                    (Primitive::Length, [sequence]) => {
                        sequence.items().unknown().is_some_and(needs)
                    }
                    (Primitive::Map, [_, sequence]) | (Primitive::Append, [sequence, _]) => {
                        needs(sequence)
                    }
                    (Primitive::Nth, [position, sequence]) => {
                        let items = sequence.items();
                        needs(position)
                            || self.holds(Comparison::Less, position, Term::integer(1))
                            || items.unknown().is_none_or(needs)
                                && self.holds(
                                    Comparison::Greater,
                                    position,
                                    Term::integer(items.len()),
                                )
                    }
                    _ => false,
                }
            }
            _ => false,
        }
    }

    fn holds(self, relation: Comparison, left: &Term, right: Term) -> bool {
        match left.as_integer().zip(right.as_integer()) {
            Some((left, right)) => relation.holds(left.cmp(right)),
            None => {
                self.assumed(&comparison(relation, left.clone(), right))
                    == Some(Term::boolean(true))
            }
        }
    }

    fn assumed(self, term: &Term) -> Option<Term> {
        let facts = self.facts?;
        if let Some((_, value)) = facts.equations().iter().find(|(known, _)| known == term) {
            return Some(value.clone());
        }
        // A sequence that has another length does not fit `[x₁, …, xₙ]`.
        if let (Op::Matching(patterns), [subject, _, otherwise]) = (term.op(), term.children())
            && let [Pattern::Sequence(items, None), Pattern::Anything] = &patterns[..]
            && items.iter().all(|item| matches!(item, Pattern::Variable(_)))
        {
            let length = Term::primitive(Primitive::Length, [subject.clone()]);
            let misfits = self.holds(Comparison::NotEqual, &length, Term::integer(items.len()));
            return misfits.then(|| otherwise.clone());
        }
        if term.loose() > 0 { None } else { facts.decide(term).map(Term::boolean) }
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
                    | (Op::Phrase(_), Op::Phrase(_) | Op::Integer(_) | Op::Boolean(_))
                    | (Op::Integer(_) | Op::Boolean(_), Op::Phrase(_))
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
            _ => self.operation(primitive, operands)?,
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
