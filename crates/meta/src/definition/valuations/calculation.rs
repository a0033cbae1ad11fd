//! Calculates side conditions. Nearly all are a primitive or two on known phrases, and need no evaluator.

use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_base::integer::Undefined;
use lockstep_rules::{Calculated, Calculation};
use lockstep_syntax::{Form, Grammar, Name, Phrase, Sort};

use super::Semantics;
use crate::denotational::{Evaluation, Program, Stop};
use crate::metalanguage::{Op, Primitive, Term, Value};

/// A direct calculation is walked by recursion.
const MAX_DIRECT_DEPTH: usize = 16;

struct SideCalculation {
    grammar: Rc<Grammar>,
    inputs: Vec<(Name, Sort)>,
    is_test: bool,
    method: Method,
}

enum Method {
    Direct(Direct),
    Evaluated(Rc<Program>),
}

enum Direct {
    Input(usize),
    Constant(Value),
    If(Box<[Direct; 3]>),
    Primitive(Primitive, Vec<Direct>),
}

impl Semantics {
    pub(super) fn calculation(&self, term: &Term, is_test: bool) -> Rc<dyn Calculation> {
        let inputs = term.metavariables();
        let direct =
            (term.depth() <= MAX_DIRECT_DEPTH).then(|| Direct::of(term, &inputs)).flatten();
        let method = direct.map_or_else(
            || {
                let names = inputs.iter().map(|(name, _)| name.clone()).collect();
                Method::Evaluated(self.compiled().evaluating(term, names))
            },
            Method::Direct,
        );
        Rc::new(SideCalculation {
            grammar: self.signature.grammar.clone(),
            inputs,
            is_test,
            method,
        })
    }
}

impl Calculation for SideCalculation {
    fn inputs(&self) -> &[(Name, Sort)] {
        &self.inputs
    }

    fn calculate(&self, inputs: &[Phrase]) -> Calculated {
        let value = match &self.method {
            Method::Direct(direct) => direct.value(&self.grammar, inputs),
            Method::Evaluated(program) => evaluated(program, &self.grammar, inputs),
        };
        match value {
            Ok(Value::Truth(true)) if self.is_test => Calculated::Holds,
            Ok(_) if self.is_test => Calculated::Fails,
            Ok(value) => Calculated::Value(value.into_phrase(&self.grammar)),
            Err(other) => other,
        }
    }
}

fn evaluated(
    program: &Rc<Program>,
    grammar: &Grammar,
    inputs: &[Phrase],
) -> Result<Value, Calculated> {
    if inputs.iter().any(Phrase::is_open) {
        return Err(Calculated::Waits);
    }
    match Evaluation::of_program(program.clone(), inputs).advance(Limits::SIDE_CONDITION_EVALUATION)
    {
        Some(Ok(term)) => term.to_phrase(grammar).as_ref().map(Value::of).ok_or(Calculated::Fails),
        Some(Err(Stop::Budget(budget))) => Err(Calculated::Budget(budget)),
        Some(Err(_)) => Err(Calculated::Fails),
        None => Err(Calculated::Budget(Budget::Evaluation)),
    }
}

impl Direct {
    fn of(term: &Term, inputs: &[(Name, Sort)]) -> Option<Self> {
        let all = |parts: &[Term]| {
            parts.iter().map(|part| Self::of(part, inputs)).collect::<Option<Vec<_>>>()
        };
        Some(match term.op() {
            Op::Integer(n) => Self::Constant(Value::Integer(n.clone())),
            Op::Boolean(truth) => Self::Constant(Value::Truth(*truth)),
            Op::Phrase(phrase) if !phrase.is_open() => Self::Constant(Value::of(phrase)),
            Op::Phrase(phrase) if let Form::Variable(name, _) = phrase.form() => {
                Self::Input(inputs.iter().position(|(input, _)| input == name)?)
            }
            Op::If => Self::If(all(term.children())?.into_boxed_slice().try_into().ok()?),
            _ => {
                let (primitive, operands) = term.as_primitive()?;
                let is_direct = primitive.is_on_phrases()
                    || primitive == Primitive::Not
                    || primitive.is_infix() && primitive != Primitive::Append;
                Self::Primitive(primitive, all(operands).filter(|_| is_direct)?)
            }
        })
    }

    #[inline]
    fn value(&self, grammar: &Grammar, inputs: &[Phrase]) -> Result<Value, Calculated> {
        match self {
            Self::Input(index) => Ok(Value::of(&inputs[*index])),
            Self::Constant(value) => Ok(value.clone()),
            Self::If(parts) => {
                let branch = if parts[0].truth(grammar, inputs)? { 1 } else { 2 };
                parts[branch].value(grammar, inputs)
            }
            Self::Primitive(primitive, operands) => apply(*primitive, operands, grammar, inputs),
        }
    }

    fn truth(&self, grammar: &Grammar, inputs: &[Phrase]) -> Result<bool, Calculated> {
        match self.value(grammar, inputs)? {
            Value::Truth(truth) => Ok(truth),
            other => Err(unusable(&[other])),
        }
    }

    fn phrase(&self, grammar: &Grammar, inputs: &[Phrase]) -> Result<Phrase, Calculated> {
        match self {
            Self::Input(index) => Ok(inputs[*index].clone()),
            _ => Ok(self.value(grammar, inputs)?.into_phrase(grammar)),
        }
    }
}

fn apply(
    primitive: Primitive,
    operands: &[Direct],
    grammar: &Grammar,
    inputs: &[Phrase],
) -> Result<Value, Calculated> {
    let value = |index: usize| operands[index].value(grammar, inputs);
    let truth = |index: usize| operands[index].truth(grammar, inputs);
    let phrase = |index: usize| operands[index].phrase(grammar, inputs);
    let on_phrases = |phrases: &[Phrase]| match primitive.is_settled_by(phrases) {
        true => primitive.on_phrases(phrases).ok_or(Calculated::Fails),
        false => Err(Calculated::Waits),
    };
    match primitive {
        Primitive::Arithmetic(operation) => match [value(0)?, value(1)?] {
            [Value::Integer(a), Value::Integer(b)] => match operation.apply(&a, &b) {
                Ok(n) => Ok(Value::Integer(n)),
                Err(Undefined::ZeroDivisor) => Err(Calculated::Fails),
                Err(Undefined::TooLarge) => Err(Calculated::Budget(Budget::Digits)),
            },
            others => Err(unusable(&others)),
        },
        Primitive::Compare { comparison, .. } => match [value(0)?, value(1)?] {
            both if both.iter().any(is_open) && both[0] != both[1] => Err(Calculated::Waits),
            both => both[0]
                .compare(comparison, &both[1])
                .map(Value::Truth)
                .ok_or_else(|| unusable(&both)),
        },
        Primitive::And => Ok(Value::Truth(truth(0)? & truth(1)?)),
        Primitive::Or => Ok(Value::Truth(truth(0)? | truth(1)?)),
        Primitive::Not => Ok(Value::Truth(!truth(0)?)),
        _ if operands.len() == 2 => on_phrases(&[phrase(0)?, phrase(1)?]),
        _ => on_phrases(&[phrase(0)?, phrase(1)?, phrase(2)?]),
    }
}

fn is_open(value: &Value) -> bool {
    matches!(value, Value::Phrase(phrase) if phrase.is_open())
}

/// Operands of the wrong kind give no value, but an unknown may yet turn out to be of the right one.
fn unusable(operands: &[Value]) -> Calculated {
    if operands.iter().any(is_open) { Calculated::Waits } else { Calculated::Fails }
}
