//! Turns a fully evaluated value back into a term.

use lockstep_base::Limits;
use lockstep_base::budget::{Budget, deep};

use super::heap::{Address, Cell};
use super::machine::{Evaluation, ILL_TYPED, Stop};
use crate::metalanguage::{Op, Term};

impl Evaluation {
    pub(super) fn read_back(&self, address: Address, depth: usize) -> Result<Term, Stop> {
        if depth > Limits::NESTING {
            return Err(Stop::Budget(Budget::Nesting));
        }
        let part = |address| deep(|| self.read_back(address, depth + 1));
        let mut cell = self.heap.get(address).0;
        Ok(match cell {
            Cell::Small(_) | Cell::Large(_) => {
                Term::integer(self.heap.as_integer(cell).ok_or(ILL_TYPED)?)
            }
            Cell::Truth(truth) => Term::boolean(truth),
            Cell::Element(element) => {
                Term::leaf(Op::Element(self.program.elements[element as usize].clone()))
            }
            Cell::Phrase(phrase) => Term::phrase(self.heap.phrases[phrase as usize].clone()),
            Cell::Injected(tag, inner) => {
                Term::leaf(Op::Injection(self.program.injections[tag as usize].clone()))
                    .apply([part(inner)?])
            }
            Cell::Nil | Cell::Cons(..) => {
                let mut items = Vec::new();
                while let Cell::Cons(head, tail, _) = cell {
                    items.push(part(head)?);
                    cell = self.heap.get(tail).0;
                }
                Term::new(
                    if matches!(cell, Cell::Unit) {
                        Op::Tuple
                    } else {
                        Op::Sequence { tail: false }
                    },
                    items,
                )
            }
            _ => return Err(Stop::Function),
        })
    }
}
