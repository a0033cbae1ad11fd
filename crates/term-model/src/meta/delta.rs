//! The rules of →pcf for constants, one match arm for each. The machine and the proof checker share them.

use lockstep_base::integer::{Arithmetic, Int, Undefined, words};

use super::{Cause, Constant, Cursor, Node, Primitive, Side, Term};

/// Why a constant does not reduce.
pub(crate) enum Blocked {
    /// This operand must be reduced first, at this place within it.
    Needs(usize, Vec<Side>),
    Undefined(Undefined),
    /// It is a constructor, or it acts on the store or the tape.
    NoRule,
}

/// A part of an operand, and the way to it. The way is spelled out only if the part is not yet a value.
#[derive(Clone, Copy)]
pub(crate) struct Part<'a> {
    pub cursor: Cursor<'a>,
    operand: usize,
    /// How many times the way takes the argument of an application, before `element`.
    links: usize,
    /// Whether it then takes the first of a pair, and how many arguments after that.
    element: Option<usize>,
}

/// A term of the type Val = int + (F + (bool + unit)).
pub(crate) enum Value<'a> {
    Integer(Part<'a>),
    Procedure(Part<'a>),
    Boolean(Part<'a>),
    Void,
}

impl<'a> Part<'a> {
    pub fn of(operands: &'a [Term], operand: usize) -> Self {
        Self { cursor: Cursor::new(&operands[operand]), operand, links: 0, element: None }
    }

    fn needed(self) -> Blocked {
        let mut way = vec![Side::Argument; self.links];
        if let Some(arguments) = self.element {
            way.push(Side::Function);
            way.extend(std::iter::repeat_n(Side::Argument, arguments + 1));
        }
        Blocked::Needs(self.operand, way)
    }

    fn argument(self, cursor: Cursor<'a>) -> Self {
        match self.element {
            Some(arguments) => Self { cursor, element: Some(arguments + 1), ..self },
            None => Self { cursor, links: self.links + 1, ..self },
        }
    }

    pub fn integer(self) -> Result<&'a Int, Blocked> {
        match self.cursor.node() {
            Node::Integer(n) => Ok(n),
            _ => Err(self.needed()),
        }
    }

    pub fn location(self) -> Result<usize, Blocked> {
        match self.cursor.node() {
            Node::Location(location) => Ok(*location),
            _ => Err(self.needed()),
        }
    }

    pub fn boolean(self) -> Result<bool, Blocked> {
        match self.cursor.constant() {
            Some(Constant::Boolean(truth)) => Ok(truth),
            _ => Err(self.needed()),
        }
    }

    /// Whether it is a left injection, and of what.
    fn injection(self) -> Result<(bool, Self), Blocked> {
        match self.cursor.application().map(|(tag, inside)| (tag.constant(), inside)) {
            Some((Some(Constant::Inl), inside)) => Ok((true, self.argument(inside))),
            Some((Some(Constant::Inr), inside)) => Ok((false, self.argument(inside))),
            _ => Err(self.needed()),
        }
    }

    fn pair(self) -> Result<(Self, Self), Blocked> {
        let [first, second] = self.cursor.call(Constant::Pair).ok_or_else(|| self.needed())?;
        Ok((Self { cursor: first, element: Some(0), ..self }, self.argument(second)))
    }

    pub fn list(mut self) -> Result<Vec<Self>, Blocked> {
        let mut items = Vec::new();
        while let (false, link) = self.injection()? {
            let (item, rest) = link.pair()?;
            items.push(item);
            self = rest;
        }
        Ok(items)
    }

    pub fn value(self) -> Result<Value<'a>, Blocked> {
        let mut rest = self;
        for summand in [Value::Integer, Value::Procedure, Value::Boolean] {
            match rest.injection()? {
                (true, inside) => return Ok(summand(inside)),
                (false, inside) => rest = inside,
            }
        }
        Ok(Value::Void)
    }
}

/// The value that `in_N`, `in_F`, `in_B` or `in_U` makes.
pub(crate) fn inject(summand: Constant, inside: Term) -> Term {
    let (left, right) = (|term| Constant::Inl.of([term]), |term| Constant::Inr.of([term]));
    match summand {
        Constant::InN => left(inside),
        Constant::InF => right(left(inside)),
        Constant::InB => right(right(left(inside))),
        _ => right(right(right(inside))),
    }
}

/// Contracts `constant` applied to as many operands as its arity. What that costs is added to `work`.
pub(crate) fn reduce(
    constant: Constant,
    operands: &[Term],
    work: &mut u64,
) -> Result<Term, Blocked> {
    let part = |i| Part::of(operands, i);
    let operand = |i: usize| operands[i].clone();
    let truth = |truth| Constant::Boolean(truth).into();
    let mut number =
        |operation, left, right| calculate(operation, left, right, work).map(Term::integer);
    Ok(match constant {
        Constant::Successor => number(Arithmetic::Add, part(0).integer()?, &Int::ONE)?,
        Constant::Predecessor => number(Arithmetic::Subtract, part(0).integer()?, &Int::ONE)?,
        Constant::Arithmetic(operation) => {
            number(operation, part(0).integer()?, part(1).integer()?)?
        }
        Constant::IsZero => truth(part(0).integer()?.is_zero()),
        Constant::Comparison(relation) => {
            truth(relation.holds(part(0).integer()?.cmp(part(1).integer()?)))
        }
        Constant::If => operand(if part(0).boolean()? { 1 } else { 2 }),
        Constant::Fix => operand(0).apply(Constant::Fix.of([operand(0)])),
        Constant::First => part(0).pair()?.0.cursor.to_term(),
        Constant::Second => part(0).pair()?.1.cursor.to_term(),
        Constant::Case => {
            let (is_left, inside) = part(0).injection()?;
            operand(if is_left { 1 } else { 2 }).apply(inside.cursor.to_term())
        }
        Constant::InN | Constant::InF | Constant::InB | Constant::InU => {
            operand(1).apply(inject(constant, operand(0)))
        }
        Constant::OutN => match part(0).value()? {
            Value::Integer(n) => operand(1).apply(n.cursor.to_term()),
            _ => Constant::Error(Cause::NotAnInteger).into(),
        },
        Constant::OutF => match part(0).value()? {
            Value::Procedure(f) => operand(1).apply(f.cursor.to_term()),
            _ => Constant::Error(Cause::NotAProcedure).into(),
        },
        Constant::Compute => {
            part(0).integer()?;
            operand(1).apply(operand(0))
        }
        Constant::Spread(count) => {
            let arguments = part(0).list()?;
            *work += arguments.len() as u64 / 8;
            match arguments.len() == count as usize {
                true => arguments.iter().fold(operand(1), |k, part| k.apply(part.cursor.to_term())),
                false => Constant::Error(Cause::ArgumentCount).into(),
            }
        }
        Constant::Test => match part(0).value()? {
            Value::Boolean(b) if !b.boolean()? => operand(2),
            _ => operand(1),
        },
        Constant::Print => match part(0).value()? {
            Value::Integer(n) => {
                Constant::Write.of([Term::integer(n.integer()?.clone()), operand(1)])
            }
            Value::Boolean(b) => b.boolean().map(|_| operand(1))?,
            _ => operand(1),
        },
        Constant::Primitive(primitive) => match call(primitive, &part(0).list()?, work)? {
            Ok(value) => operand(1).apply(value),
            Err(cause) => Constant::Error(cause).into(),
        },
        _ => return Err(Blocked::NoRule),
    })
}

fn calculate(
    operation: Arithmetic,
    left: &Int,
    right: &Int,
    work: &mut u64,
) -> Result<Int, Blocked> {
    // The store's history may keep the result, so its length counts as well as its time.
    *work += operation.work(left, right) + (words(left) + words(right)) / 4;
    operation.apply(left, right).map_err(Blocked::Undefined)
}

impl Primitive {
    /// The least and the greatest number of arguments.
    pub fn arguments(self) -> (usize, Option<usize>) {
        match self {
            Self::Arithmetic(Arithmetic::Add | Arithmetic::Multiply) => (0, None),
            Self::Arithmetic(Arithmetic::Subtract) | Self::Comparison(_) => (1, None),
            Self::Arithmetic(_) | Self::Modulo => (2, Some(2)),
            Self::IsZero => (1, Some(1)),
        }
    }
}

/// A Scheme primitive's value, or the error that it ends the run with.
fn call(
    primitive: Primitive,
    arguments: &[Part],
    work: &mut u64,
) -> Result<Result<Term, Cause>, Blocked> {
    *work += arguments.len() as u64 / 8;
    let (least, most) = primitive.arguments();
    if arguments.len() < least || most.is_some_and(|most| arguments.len() > most) {
        return Ok(Err(Cause::ArgumentCount));
    }
    let mut integers = Vec::with_capacity(arguments.len());
    for argument in arguments {
        match argument.value()? {
            Value::Integer(n) => integers.push(n.integer()?),
            _ => return Ok(Err(Cause::NotAnInteger)),
        }
    }
    let truth = |truth| Ok(Ok(inject(Constant::InB, Constant::Boolean(truth).into())));
    let mut fold = |operation, first: &Int, rest: &[&Int]| {
        rest.iter().try_fold(first.clone(), |left, right| calculate(operation, &left, right, work))
    };
    let result = match (primitive, &integers[..]) {
        (Primitive::IsZero, _) => return truth(integers.iter().all(|n| n.is_zero())),
        (Primitive::Comparison(relation), _) => {
            return truth(integers.windows(2).all(|two| relation.holds(two[0].cmp(two[1]))));
        }
        (_, [_, divisor]) if most.is_some() && divisor.is_zero() => {
            return Ok(Err(Cause::ZeroDivisor));
        }
        (Primitive::Arithmetic(Arithmetic::Subtract), [_]) => {
            fold(Arithmetic::Subtract, &Int::ZERO, &integers)?
        }
        (Primitive::Arithmetic(operation), [first, rest @ ..]) => fold(operation, first, rest)?,
        (Primitive::Arithmetic(operation), []) => {
            Int::from(u8::from(operation == Arithmetic::Multiply))
        }
        (Primitive::Modulo, _) => {
            // Unlike the remainder, it has the divisor's sign.
            let remainder = fold(Arithmetic::Remainder, integers[0], &integers[1..])?;
            let opposite = !remainder.is_zero() && remainder.sign() != integers[1].sign();
            if opposite { remainder + integers[1] } else { remainder }
        }
    };
    Ok(Ok(inject(Constant::InN, Term::integer(result))))
}
