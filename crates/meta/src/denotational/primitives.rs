//! The machine's primitives. Each evaluates its operands from left to right, and all of them.

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_base::integer::{Arithmetic, Comparison, Undefined};
use lockstep_syntax::Phrase;

use super::heap::{Address, Cell, TOP};
use super::machine::{Control, Evaluation, Frame, ILL_TYPED, Stop};
use crate::metalanguage::{Primitive, Value, filled};

const OUT_OF_RANGE: Stop = Stop::Undefined("`nth` is given a position outside its sequence");

#[inline]
pub(super) fn small_arithmetic(operation: Arithmetic, left: i64, right: i64) -> Option<i64> {
    match operation {
        Arithmetic::Add => left.checked_add(right),
        Arithmetic::Subtract => left.checked_sub(right),
        Arithmetic::Multiply => left.checked_mul(right),
        Arithmetic::Divide => left.checked_div(right),
        Arithmetic::Remainder => left.checked_rem(right),
    }
}

impl Evaluation {
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        left: Address,
        right: Address,
    ) -> Result<Control, Stop> {
        match primitive {
            Primitive::Fix => return Ok(Control::Force(self.tie_knot(left))),
            Primitive::Length => return self.length(left, left),
            _ => {}
        }
        let (a, b) = (self.heap.get(left).0, self.heap.get(right).0);
        if !a.is_value() || !b.is_value() && primitive != Primitive::Nth {
            self.stack.push(Frame::Retry(primitive, left, right));
            return self.force(if a.is_value() { right } else { left });
        }
        Ok(Control::Return(match (primitive, a, b) {
            (Primitive::Arithmetic(operation), ..) => self.arithmetic(operation, a, b)?,
            (Primitive::Compare { comparison, .. }, ..) => {
                Cell::Truth(self.compare(comparison, a, b)?)
            }
            (Primitive::And, Cell::Truth(a), Cell::Truth(b)) => Cell::Truth(a && b),
            (Primitive::Or, Cell::Truth(a), Cell::Truth(b)) => Cell::Truth(a || b),
            (Primitive::Not, Cell::Truth(a), _) => Cell::Truth(!a),
            (Primitive::Nth, Cell::Small(n), _) if let Ok(n @ 1..) = u32::try_from(n) => {
                return self.nth(n - 1, right);
            }
            (Primitive::Nth, ..) => return Err(OUT_OF_RANGE),
            _ => return Err(ILL_TYPED),
        }))
    }

    pub(super) fn calculate(
        &mut self,
        primitive: Primitive,
        scope: Address,
    ) -> Result<Control, Stop> {
        let operands = self.innermost(primitive.arity() as u32, scope)?;
        // Copying a map, and walking a phrase, take time that goes with its size.
        self.spent += match primitive {
            Primitive::Lookup | Primitive::InDomain => 0,
            Primitive::Update => operands[0].children().len() as u64 / 2,
            _ => operands.iter().map(Phrase::size).sum(),
        };
        let missing = Stop::Undefined("a map is asked for a key that it does not have");
        Ok(Control::Return(self.heap.value(primitive.on_phrases(&operands).ok_or(missing)?)))
    }

    pub(super) fn fill(
        &mut self,
        template: &Phrase,
        count: u32,
        scope: Address,
    ) -> Result<Control, Stop> {
        let phrase = filled(&self.program.grammar, template, self.innermost(count, scope)?);
        Ok(Control::Return(self.heap.value(Value::of(&phrase))))
    }

    /// The innermost variables, which have been evaluated, as phrases.
    fn innermost(&self, count: u32, scope: Address) -> Result<Vec<Phrase>, Stop> {
        let operand = |index| {
            let cell = self.heap.get(self.heap.local(scope, index)).0;
            match self.heap.as_phrase(&self.program.grammar, cell).ok_or(ILL_TYPED)? {
                phrase if phrase.size() > Limits::CONFIGURATION_SIZE => {
                    Err(Stop::Budget(Budget::Size))
                }
                phrase => Ok(phrase),
            }
        };
        (0..count).rev().map(operand).collect()
    }

    /// A thunk for `f x` in which `x` is that very thunk.
    fn tie_knot(&mut self, function: Address) -> Address {
        let knot = self.heap.add(Cell::Running);
        let scope = self.heap.add(Cell::Scope(function, TOP));
        let scope = self.heap.add(Cell::Scope(knot, scope));
        self.heap.set(knot, Cell::Thunk(self.program.knot, scope));
        knot
    }

    fn arithmetic(&mut self, operation: Arithmetic, left: Cell, right: Cell) -> Result<Cell, Stop> {
        if let (Cell::Small(left), Cell::Small(right)) = (left, right)
            && let Some(result) = small_arithmetic(operation, left, right)
        {
            return Ok(Cell::Small(result));
        }
        let (left, right) =
            self.heap.as_integer(left).zip(self.heap.as_integer(right)).ok_or(ILL_TYPED)?;
        self.spent += operation.work(&left, &right);
        match operation.apply(&left, &right) {
            Ok(result) => Ok(self.heap.integer(result)),
            Err(Undefined::ZeroDivisor) => Err(Stop::Undefined("the metalanguage divides by zero")),
            Err(Undefined::TooLarge) => Err(Stop::Budget(Budget::Digits)),
        }
    }

    fn compare(&self, comparison: Comparison, left: Cell, right: Cell) -> Result<bool, Stop> {
        let same = match (left, right) {
            (Cell::Small(a), Cell::Small(b)) => return Ok(comparison.holds(a.cmp(&b))),
            (Cell::Truth(a), Cell::Truth(b)) => a == b,
            (Cell::Element(a), Cell::Element(b)) => a == b,
            (Cell::Phrase(a), Cell::Phrase(b)) => {
                self.heap.phrases[a as usize] == self.heap.phrases[b as usize]
            }
            _ => {
                if let Some((a, b)) = self.heap.as_integer(left).zip(self.heap.as_integer(right)) {
                    return Ok(comparison.holds(a.cmp(&b)));
                }
                // A numeral and a phrase of another form.
                false
            }
        };
        if !matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
            return Err(ILL_TYPED);
        }
        Ok(same == (comparison == Comparison::Equal))
    }

    /// Walks to the first cell whose length is known, then writes the lengths in, so that `nget` on a deep stack is quick.
    pub(super) fn length(&mut self, whole: Address, mut reached: Address) -> Result<Control, Stop> {
        let mut walked = 0;
        loop {
            match self.heap.get(reached).0 {
                // A sequence that `fix` ties in a circle has more cells on the way than the heap has.
                Cell::Cons(..) if walked > self.heap.cells.len() => {
                    return Err(Stop::Undefined("`length` is given an endless sequence"));
                }
                Cell::Cons(_, tail, 0) => (reached, walked) = (tail, walked + 1),
                cell if cell.is_value() => break,
                _ => {
                    self.stack.push(Frame::Measure(whole, reached));
                    return self.force(reached);
                }
            }
        }
        let mut unmeasured = Vec::new();
        let mut at = whole;
        while let (Cell::Cons(head, tail, 0), address) = self.heap.get(at) {
            unmeasured.push((address, head, tail));
            at = tail;
        }
        self.spent += unmeasured.len() as u64;
        for (address, head, tail) in unmeasured.into_iter().rev() {
            self.heap.set(address, self.heap.cons(head, tail));
        }
        let length = if let Cell::Cons(.., length) = self.heap.get(whole).0 { length } else { 0 };
        Ok(Control::Return(Cell::Small(length.into())))
    }

    pub(super) fn nth(
        &mut self,
        mut remaining: u32,
        mut reached: Address,
    ) -> Result<Control, Stop> {
        // The walk is cut into stretches, so that it can be paused.
        for _ in 0..1024 {
            match self.heap.get(reached).0 {
                Cell::Cons(head, ..) if remaining == 0 => return self.force(head),
                Cell::Cons(_, tail, _) => (remaining, reached) = (remaining - 1, tail),
                cell if cell.is_value() => return Err(OUT_OF_RANGE),
                _ => break,
            }
            self.spent += u64::from(remaining.is_multiple_of(8));
        }
        self.stack.push(Frame::Seek(remaining, reached));
        self.force(reached)
    }
}
