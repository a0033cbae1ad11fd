//! `matching` on lazy values. When a pattern needs a part that is not evaluated, that part is forced and matching starts over.

use super::code::{Code, CodeId, Program, Shape};
use super::heap::{Address, Cell};
use super::machine::{Control, Evaluation, Frame, ILL_TYPED, Stop};

enum Failure {
    Mismatch,
    Needs(Address),
}

impl Evaluation {
    #[inline]
    pub(super) fn select(
        &mut self,
        program: &Program,
        code: CodeId,
        scope: Address,
        subject: Address,
    ) -> Result<Control, Stop> {
        let Code::Matching(_, arms) = &program.code[code as usize] else { return Err(ILL_TYPED) };
        for (shape, body) in arms.iter() {
            self.bound.clear();
            match self.fit(shape, subject) {
                Ok(()) => {
                    let inner = self
                        .bound
                        .iter()
                        .fold(scope, |scope, &value| self.heap.add(Cell::Scope(value, scope)));
                    return Ok(Control::Evaluate(*body, inner));
                }
                Err(Failure::Needs(part)) => {
                    self.stack.push(Frame::Rematch(code, scope, subject));
                    return self.force(part);
                }
                Err(Failure::Mismatch) => {}
            }
        }
        Err(Stop::Undefined("no arm of a `matching` fits its value"))
    }

    fn fit(&mut self, mut shape: &Shape, mut address: Address) -> Result<(), Failure> {
        loop {
            let fits = match shape {
                Shape::Variable => {
                    self.bound.push(address);
                    true
                }
                Shape::Anything => true,
                Shape::Cons(items, rest) => {
                    for item in items {
                        let Cell::Cons(head, tail, _) = self.value(address)? else {
                            return Err(Failure::Mismatch);
                        };
                        self.fit(item, head)?;
                        address = tail;
                    }
                    shape = rest;
                    continue;
                }
                _ => match (shape, self.value(address)?) {
                    (Shape::Injected(expected, inner), Cell::Injected(tag, value))
                        if *expected == tag =>
                    {
                        (shape, address) = (inner, value);
                        continue;
                    }
                    (Shape::Integer(expected), value) => {
                        self.heap.as_integer(value).as_ref() == Some(expected)
                    }
                    (Shape::Truth(expected), Cell::Truth(truth)) => *expected == truth,
                    (Shape::Element(expected), Cell::Element(element)) => *expected == element,
                    (shape, value) => matches!((shape, value), (Shape::Nil, Cell::Nil)),
                },
            };
            return if fits { Ok(()) } else { Err(Failure::Mismatch) };
        }
    }

    #[inline]
    fn value(&self, address: Address) -> Result<Cell, Failure> {
        match self.heap.get(address) {
            (cell, _) if cell.is_value() => Ok(cell),
            (_, address) => Err(Failure::Needs(address)),
        }
    }
}
