//! In format 2 a numeral, a truth value, a name, a store and any other phrase are values as they stand.
//!
//! The evaluator, the side conditions and the kernel all calculate on them here.

use lockstep_base::integer::{Comparison, Int};
use lockstep_syntax::{Bindings, Grammar, Phrase};

use super::{Op, Primitive, Term};

#[derive(Clone, PartialEq)]
pub enum Value {
    Integer(Int),
    Truth(bool),
    /// Neither a numeral nor a truth value.
    Phrase(Phrase),
}

impl Value {
    #[inline]
    pub fn of(phrase: &Phrase) -> Self {
        if let Some(n) = phrase.numeral() {
            return Self::Integer(n.clone());
        }
        phrase.boolean().map_or_else(|| Self::Phrase(phrase.clone()), Self::Truth)
    }

    #[inline]
    pub fn into_phrase(self, grammar: &Grammar) -> Phrase {
        match self {
            Self::Integer(n) => grammar.numeral(n),
            Self::Truth(truth) => grammar.boolean(truth),
            Self::Phrase(phrase) => phrase,
        }
    }

    pub fn into_term(self) -> Term {
        match self {
            Self::Integer(n) => Term::integer(n),
            Self::Truth(truth) => Term::boolean(truth),
            Self::Phrase(phrase) => Term::leaf(Op::Phrase(phrase)),
        }
    }

    /// There is no answer where two things that are not integers are ordered.
    #[inline]
    pub fn compare(&self, comparison: Comparison, other: &Self) -> Option<bool> {
        match (comparison, self, other) {
            (_, Self::Integer(a), Self::Integer(b)) => Some(comparison.holds(a.cmp(b))),
            (Comparison::Equal, ..) => Some(self == other),
            (Comparison::NotEqual, ..) => Some(self != other),
            _ => None,
        }
    }
}

impl Primitive {
    /// Whether the result does not depend on what any metavariable in the operands stands for.
    #[inline]
    pub fn is_settled_by(self, operands: &[Phrase]) -> bool {
        match (self, operands) {
            (Self::Lookup | Self::Update, [map, key, ..]) | (Self::InDomain, [key, map]) => {
                map.as_map().is_some() && !key.is_open()
            }
            _ => !operands.iter().any(Phrase::is_open),
        }
    }

    /// The value of a primitive on phrases. A key that a map lacks has none.
    #[inline]
    pub fn on_phrases(self, operands: &[Phrase]) -> Option<Value> {
        Some(match (self, operands) {
            (Self::Lookup, [map, key]) => Value::of(map.as_map()?.get(key)?),
            (Self::Update, [map, key, value]) => {
                Value::Phrase(map.as_map()?.with(key.clone(), value.clone()))
            }
            (Self::InDomain, [key, map]) => Value::Truth(map.as_map()?.get(key).is_some()),
            (Self::Substitute, [body, name, value]) => Value::of(&body.substitute(name, value)),
            (Self::IsFree, [name, phrase]) => Value::Truth(phrase.has_free(name.symbol()?)),
            _ => return None,
        })
    }
}

/// A template with these phrases for its metavariables, from left to right.
pub fn filled(grammar: &Grammar, template: &Phrase, parts: Vec<Phrase>) -> Phrase {
    let (mut holes, mut bindings) = (Vec::new(), Bindings::default());
    template.variables(&mut holes);
    for ((name, _), part) in holes.into_iter().zip(parts) {
        bindings.bind(name, part);
    }
    grammar.instantiate(template, &bindings)
}

impl Term {
    /// A phrase of format 2 as a value.
    pub fn value(phrase: Phrase) -> Self {
        Value::of(&phrase).into_term()
    }

    /// The phrase that this value is, in format 2.
    pub fn to_phrase(&self, grammar: &Grammar) -> Option<Phrase> {
        match self.op() {
            Op::Integer(n) => Some(grammar.numeral(n.clone())),
            Op::Boolean(truth) => Some(grammar.boolean(*truth)),
            Op::Phrase(phrase) => Some(phrase.clone()),
            _ => None,
        }
    }

    /// What a template, or a primitive or valuation function on phrases, comes to once its operands are known.
    pub fn calculated(&self, grammar: &Grammar) -> Option<Self> {
        let phrases = |operands: &[Self]| {
            operands.iter().map(|operand| operand.to_phrase(grammar)).collect::<Option<Vec<_>>>()
        };
        if let Op::Template(template) = self.op() {
            return Some(Self::value(filled(grammar, template, phrases(self.children())?)));
        }
        let (head, operands) = self.spine();
        if let (Op::Valuator(function), [phrase, rest @ ..]) = (head.op(), operands) {
            return Some(
                Self::valuation(function, phrase.to_phrase(grammar)?).apply(rest.to_vec()),
            );
        }
        let (primitive, _) =
            self.as_primitive().filter(|(primitive, _)| primitive.is_on_phrases())?;
        let operands = phrases(operands).filter(|operands| primitive.is_settled_by(operands))?;
        Some(primitive.on_phrases(&operands).map_or(Self::leaf(Op::Bottom), Value::into_term))
    }
}
