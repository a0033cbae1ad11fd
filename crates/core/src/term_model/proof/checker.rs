//! The proof checker. A proof is a walk over a term that applies laws on its way, and the checker
//! trusts nothing in it: each law must apply, side conditions and all, where the walk has come to.

use super::Law;
use crate::term_model::meta::{Side, Term, Zipper};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    Down(Side),
    Up,
    Apply(Law),
}

/// A term, and a place in it, that the moves so far have proved equal to the first.
#[derive(Clone)]
pub(crate) struct Replay(Zipper);

impl Replay {
    pub fn new(term: &Term) -> Self {
        Self(Zipper::new(term.unmarked()))
    }

    /// None if a move cannot be made. Equality is a congruence, so a law may be applied at any place.
    pub fn make(&mut self, moves: &[Move]) -> Option<()> {
        moves.iter().try_for_each(|own| match *own {
            Move::Down(side) => self.0.down(side),
            Move::Up => self.0.up().map(drop),
            Move::Apply(law) => law.apply(&self.0.focus, &mut 0).map(|equal| self.0.focus = equal),
        })
    }

    pub fn place(&self) -> &Zipper {
        &self.0
    }

    /// Whether the two walks bring the two terms to the same one.
    pub fn proves(terms: [&Term; 2], proofs: &[Vec<Move>; 2]) -> bool {
        let end = |side: usize| {
            let mut replay = Self::new(terms[side]);
            replay.make(&proofs[side]).map(|()| replay.0.whole())
        };
        end(0).zip(end(1)).is_some_and(|(left, right)| left.same(&right))
    }
}
