//! What a rule asks besides its premises: side conditions, and the operations within its phrases.

use std::rc::Rc;

use lockstep_syntax::{Grammar, Name, Phrase, Sort};

use crate::compile::Compiled;
use crate::condition::Operand;
use crate::unknowns::identical;
use crate::work::Work;
use crate::{Calculated, SideCondition};

#[derive(Clone)]
pub(crate) struct Constraint {
    pub kind: Kind,
    pub terms: Vec<Phrase>,
}

/// Each kind is described by its terms.
#[derive(Clone)]
pub(crate) enum Kind {
    /// Two phrases.
    Equal,
    /// A phrase, which must be in the domain.
    Member(Sort),
    /// A phrase, a context of the domain, and what fills its hole.
    Plug(Sort),
    /// The result, then the inputs.
    Value(Function),
    /// The inputs.
    Test(Function),
    /// What the rule must not be able to conclude.
    Not(Rc<Compiled>),
}

#[derive(Clone)]
pub(crate) enum Function {
    /// `e[x := e′]`.
    Substitute,
    /// The same as a student may do it, with no renaming.
    SubstituteCapturing,
    /// `Γ[x ↦ τ]`.
    Extend,
    /// `Γ(x)`.
    LookUp,
    Written(Rc<SideCondition>),
    /// A condition of format 1, and the metavariables that it reads.
    Operand(Rc<(Operand, Vec<Name>)>),
}

impl Constraint {
    pub fn is_same(&self, other: &Self, work: &Work) -> bool {
        let same_kind = match (&self.kind, &other.kind) {
            (Kind::Equal, Kind::Equal) => true,
            (Kind::Member(a), Kind::Member(b)) | (Kind::Plug(a), Kind::Plug(b)) => a == b,
            (Kind::Value(a), Kind::Value(b)) | (Kind::Test(a), Kind::Test(b)) => match (a, b) {
                (Function::Written(a), Function::Written(b)) => Rc::ptr_eq(a, b),
                (Function::Operand(a), Function::Operand(b)) => Rc::ptr_eq(a, b),
                _ => std::mem::discriminant(a) == std::mem::discriminant(b),
            },
            (Kind::Not(a), Kind::Not(b)) => Rc::ptr_eq(a, b),
            _ => false,
        };
        same_kind && self.terms.iter().zip(&other.terms).all(|(a, b)| identical(a, b, work))
    }
}

impl Function {
    /// A budget that runs out is noted in `work`, and the calculation then fails.
    #[inline]
    pub fn apply(&self, grammar: &Grammar, inputs: &[Phrase], work: &Work) -> Calculated {
        match (self, inputs) {
            (Self::Written(condition), _) => written(condition, inputs, work),
            (Self::Substitute | Self::SubstituteCapturing, _)
                if inputs.iter().any(Phrase::is_open) =>
            {
                Calculated::Waits
            }
            (Self::Substitute | Self::SubstituteCapturing, [body, variable, replacement]) => {
                if !work.allows_size(body) || !work.spend(body.size() / 8) {
                    return Calculated::Fails;
                }
                Calculated::Value(match self {
                    Self::Substitute => body.substitute(variable, replacement),
                    _ => body.substitute_capturing(variable, replacement),
                })
            }
            (Self::Extend, [map, key, value]) => match map.as_map().filter(|_| !key.is_open()) {
                Some(map) if work.spend(map.keys().len() as u64 / 8) => {
                    Calculated::Value(map.with(key.clone(), value.clone()))
                }
                _ => Calculated::Waits,
            },
            (Self::LookUp, [map, key]) => match map.as_map().filter(|_| !key.is_open()) {
                Some(map) => map.get(key).cloned().map_or(Calculated::Fails, Calculated::Value),
                None => Calculated::Waits,
            },
            (Self::Operand(operand), _) => operand.0.calculate(grammar, &operand.1, inputs, work),
            _ => Calculated::Fails,
        }
    }
}

#[inline]
fn written(condition: &SideCondition, inputs: &[Phrase], work: &Work) -> Calculated {
    // Long integers take time, and a product takes more.
    let length: u64 = inputs.iter().filter(|input| input.is_integer()).map(|n| n.size() - 1).sum();
    if !work.spend(length + length * length / 256) {
        return Calculated::Fails;
    }
    match condition.calculation.calculate(inputs) {
        Calculated::Budget(budget) => {
            work.stop(budget);
            Calculated::Fails
        }
        calculated => calculated,
    }
}

/// The map, key and value that `extended` was made from, taking the key to have been new to the map.
/// In a list the key is the last. In any other map it has to be given.
pub(crate) fn retracted(
    extended: &Phrase,
    key: Option<&Phrase>,
    work: &Work,
) -> Option<[Phrase; 3]> {
    let map = extended.as_map()?;
    work.spend(map.keys().len() as u64 / 8);
    let entry = match map.domain().listed {
        Some(_) => map.keys().len().checked_sub(1),
        None => map.position(key?),
    };
    match entry {
        Some(entry) => {
            Some([map.without(entry), map.keys()[entry].clone(), map.values()[entry].clone()])
        }
        None => Some([extended.clone(), key?.clone(), map.domain().initially.clone()?]),
    }
}
