//! The machine's memory: cells in one vector, with a copying collector.
//!
//! Reference counting would be slower, could not free the cycles that `fix` ties, and would recurse on long chains.

use lockstep_base::integer::{self, Int};
use lockstep_syntax::{Grammar, Phrase};

use super::code::CodeId;
use crate::metalanguage::Value;

pub(super) type Address = u32;

/// The empty scope. It is never moved.
pub(super) const TOP: Address = 0;

#[derive(Clone, Copy)]
pub(super) enum Cell {
    Thunk(CodeId, Address),
    /// A thunk that is being evaluated. To need it again is to need it for ever.
    Running,
    /// It has the value of another cell.
    Same(Address),
    /// A variable's value, and the scope around it.
    Scope(Address, Address),
    Closure(CodeId, Address),
    Small(i64),
    Large(u32),
    Truth(bool),
    Element(u32),
    Injected(u32, Address),
    Nil,
    Unit,
    /// Head, tail and, once it is known, the length (else 0).
    Cons(Address, Address, u32),
    Phrase(u32),
    Moved(Address),
}

impl Cell {
    #[inline]
    pub fn is_value(self) -> bool {
        !matches!(self, Self::Thunk(..) | Self::Running | Self::Same(_))
    }
}

pub(super) struct Heap {
    pub cells: Vec<Cell>,
    spare: Vec<Cell>,
    pub large: Vec<Int>,
    pub phrases: Vec<Phrase>,
    /// The memory in long integers, in cells.
    large_size: usize,
    /// The size at which to collect next.
    pub limit: usize,
}

const FIRST_LIMIT: usize = 1 << 15;

impl Heap {
    pub fn new() -> Self {
        let (spare, large, phrases) = Default::default();
        Self { cells: vec![Cell::Nil], spare, large, phrases, large_size: 0, limit: FIRST_LIMIT }
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.cells.len() + self.large_size
    }

    #[inline]
    pub fn add(&mut self, cell: Cell) -> Address {
        self.cells.push(cell);
        (self.cells.len() - 1) as Address
    }

    #[inline]
    pub fn set(&mut self, address: Address, cell: Cell) {
        self.cells[address as usize] = cell;
    }

    /// The cell, and where it is once `Same` has been followed.
    #[inline]
    pub fn get(&self, mut address: Address) -> (Cell, Address) {
        loop {
            match self.cells[address as usize] {
                Cell::Same(other) => address = other,
                cell => return (cell, address),
            }
        }
    }

    #[inline]
    pub fn local(&self, mut scope: Address, mut index: u32) -> Address {
        while let Cell::Scope(value, outer) = self.cells[scope as usize] {
            if index == 0 {
                return value;
            }
            (scope, index) = (outer, index - 1);
        }
        TOP
    }

    pub fn integer(&mut self, n: Int) -> Cell {
        if let Ok(small) = i64::try_from(&n) {
            return Cell::Small(small);
        }
        self.large_size += 2 + integer::words(&n) as usize / 2;
        self.large.push(n);
        Cell::Large(self.large.len() as u32 - 1)
    }

    pub fn as_integer(&self, cell: Cell) -> Option<Int> {
        match cell {
            Cell::Small(n) => Some(n.into()),
            Cell::Large(index) => Some(self.large[index as usize].clone()),
            _ => None,
        }
    }

    pub fn phrase(&mut self, phrase: Phrase) -> Cell {
        self.phrases.push(phrase);
        Cell::Phrase(self.phrases.len() as u32 - 1)
    }

    pub fn value(&mut self, value: Value) -> Cell {
        match value {
            Value::Integer(n) => self.integer(n),
            Value::Truth(truth) => Cell::Truth(truth),
            Value::Phrase(phrase) => self.phrase(phrase),
        }
    }

    /// A phrase as a value. In format 2 a numeral is its integer.
    pub fn quoted(&mut self, grammar: &Grammar, phrase: &Phrase) -> Cell {
        if grammar.is_concrete() {
            self.value(Value::of(phrase))
        } else {
            self.phrase(phrase.clone())
        }
    }

    pub fn as_phrase(&self, grammar: &Grammar, cell: Cell) -> Option<Phrase> {
        match cell {
            Cell::Phrase(index) => Some(self.phrases[index as usize].clone()),
            Cell::Truth(truth) => Some(grammar.boolean(truth)),
            _ => Some(grammar.numeral(self.as_integer(cell)?)),
        }
    }

    /// The scope whose variables are these phrases, the last of them innermost.
    pub fn scope_of<'a>(
        &mut self,
        grammar: &Grammar,
        phrases: impl Iterator<Item = &'a Phrase>,
    ) -> Address {
        let mut scope = TOP;
        for phrase in phrases {
            let value = self.quoted(grammar, phrase);
            let value = self.add(value);
            scope = self.add(Cell::Scope(value, scope));
        }
        scope
    }

    #[inline]
    pub fn cons(&self, head: Address, tail: Address) -> Cell {
        let length = match self.get(tail).0 {
            Cell::Nil => 1,
            Cell::Cons(.., known) if known > 0 => known + 1,
            _ => 0,
        };
        Cell::Cons(head, tail, length)
    }

    /// Keeps only what the roots reach. `roots` must pass each root to its argument, which updates it.
    pub fn collect(&mut self, roots: impl FnOnce(&mut dyn FnMut(&mut Address)) -> usize) {
        let mut old = std::mem::replace(&mut self.cells, std::mem::take(&mut self.spare));
        self.cells.push(Cell::Nil);
        old[TOP as usize] = Cell::Moved(TOP);
        let mut evacuate = |cells: &mut Vec<Cell>, address: &mut Address| loop {
            match old[*address as usize] {
                Cell::Same(other) => *address = other,
                Cell::Moved(new) => break *address = new,
                cell => {
                    old[*address as usize] = Cell::Moved(cells.len() as Address);
                    cells.push(cell);
                }
            }
        };
        let root_count = roots(&mut |address| evacuate(&mut self.cells, address));
        let (mut large, mut phrases) =
            (Survivors::of(&mut self.large), Survivors::of(&mut self.phrases));
        let mut scanned = 1;
        while let Some(&(mut cell)) = self.cells.get(scanned) {
            match &mut cell {
                Cell::Thunk(_, only) | Cell::Closure(_, only) | Cell::Injected(_, only) => {
                    evacuate(&mut self.cells, only)
                }
                Cell::Scope(first, second) | Cell::Cons(first, second, _) => {
                    evacuate(&mut self.cells, first);
                    evacuate(&mut self.cells, second);
                }
                Cell::Large(index) => large.keep(index, &mut self.large),
                Cell::Phrase(index) => phrases.keep(index, &mut self.phrases),
                _ => {}
            }
            self.cells[scanned] = cell;
            scanned += 1;
        }
        old.clear();
        self.spare = old;
        self.large_size = self.large.iter().map(|n| 2 + integer::words(n) as usize / 2).sum();
        self.limit = FIRST_LIMIT + 2 * self.size() + root_count;
    }
}

/// A side table during a collection: each entry is still to be moved, or knows where it went.
struct Survivors<T>(Vec<Result<T, u32>>);

impl<T> Survivors<T> {
    fn of(table: &mut Vec<T>) -> Self {
        Self(table.drain(..).map(Ok).collect())
    }

    fn keep(&mut self, index: &mut u32, table: &mut Vec<T>) {
        let slot = &mut self.0[*index as usize];
        *index = slot.as_ref().err().copied().unwrap_or(table.len() as u32);
        table.extend(std::mem::replace(slot, Err(*index)));
    }
}
