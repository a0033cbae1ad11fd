//! The kernel: only this module can make a [`Theorem`], and each constructor is one rule of inference.
//!
//! It trusts the laws of `laws.rs`, the substitution and the δ-rules of `meta`, the translations, which
//! define ⟦e⟧, and the machine of `operational`, which defines the transitions. Terms must be well typed.

pub(crate) mod laws;

use std::ops::Range;

use lockstep_base::Limits;

pub(crate) use self::laws::Law;
use crate::meta::{Cursor, Side, Term, Zipper};
use crate::operational::{Execution, Machine};

/// Two terms that no context can tell apart (Definition 3.2), or two states that make the same events.
///
/// One can be passed around:
///
/// ```
/// fn kept(theorem: lockstep_term_model::Theorem<u8>) -> lockstep_term_model::Theorem<u8> { theorem }
/// ```
///
/// But it cannot be forged, or changed:
///
/// ```compile_fail,E0451
/// let forged = lockstep_term_model::Theorem::<u8> { left: 1, right: 2 };
/// ```
///
/// ```compile_fail,E0616
/// fn change(theorem: &mut lockstep_term_model::Theorem<u8>) { theorem.right = 2 }
/// ```
#[derive(Clone)]
pub struct Theorem<T> {
    left: T,
    right: T,
}

impl<T> Theorem<T> {
    pub(crate) fn left(&self) -> &T {
        &self.left
    }

    pub(crate) fn right(&self) -> &T {
        &self.right
    }

    pub(crate) fn symmetric(self) -> Self {
        Self { left: self.right, right: self.left }
    }
}

/// A proof about terms is a walk over one, which applies laws on its way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    Down(Side),
    Up,
    Apply(Law),
}

impl Theorem<Term> {
    /// A term with phrases ⟦e⟧ in it is the term with their translations written out.
    pub(crate) fn by_clauses(term: &Term) -> Self {
        Self { left: term.clone(), right: term.unmarked() }
    }

    /// Two terms are equal if two walks bring them to the same one.
    pub(crate) fn by_joining(terms: [&Term; 2], walks: &[Vec<Move>; 2]) -> Option<Self> {
        let end = |side: usize| {
            let mut replay = Replay::new(terms[side]);
            replay.make(&walks[side])?;
            Some(replay.place.whole())
        };
        end(0)?.same(&end(1)?).then(|| Self { left: terms[0].clone(), right: terms[1].clone() })
    }
}

/// A walk in progress. Nothing in it is trusted: each law must apply, side conditions and all.
pub(crate) struct Replay {
    start: Term,
    place: Zipper,
}

impl Replay {
    pub fn new(term: &Term) -> Self {
        let start = term.unmarked();
        Self { place: Zipper::new(start.clone()), start }
    }

    /// None if a move cannot be made. Equality is a congruence, so a law may be applied at any place.
    pub fn make(&mut self, moves: &[Move]) -> Option<()> {
        for next in moves {
            match *next {
                Move::Down(side) => self.place.down(side)?,
                Move::Up => drop(self.place.up()?),
                Move::Apply(law) => self.place.focus = law.apply(&self.place.focus, &mut 0)?,
            }
        }
        Some(())
    }

    pub fn place(&self) -> &Zipper {
        &self.place
    }

    /// What the moves since the last theorem prove.
    pub fn theorem(&mut self) -> Theorem<Term> {
        let right = self.place.whole();
        Theorem { left: std::mem::replace(&mut self.start, right.clone()), right }
    }
}

/// The events of a run's first transitions, followed by whatever its state then does on the rest of the input.
/// One past the last transition of a run that is over, there are only the events.
#[derive(Clone, Copy)]
pub(crate) struct State<'a> {
    pub execution: &'a Execution,
    pub time: usize,
}

impl<'a> Theorem<State<'a>> {
    /// A state has one transition on a given input, so taking it changes none of the events (Figs 2 and 3).
    pub(crate) fn by_transitions(execution: &'a Execution, times: Range<usize>) -> Option<Self> {
        let last = execution.time() + usize::from(execution.is_over());
        let [left, right] = [times.start, times.end].map(|time| State { execution, time });
        (times.start <= times.end && times.end <= last).then_some(Self { left, right })
    }

    /// Two runs start from equal states if they make the same events and then come to one state, or are both over.
    pub(crate) fn by_meeting(left: State<'a>, right: State<'a>) -> Option<Self> {
        let (one, other) =
            (left.execution.events_until(left.time), right.execution.events_until(right.time));
        let agree = left.execution.input() == right.execution.input()
            && one.len() == other.len()
            && one.iter().zip(other).all(|((_, one), (_, other))| one.looks_like(other));
        let meet = agree && (left.is_last() && right.is_last() || left.is_same(right));
        meet.then_some(Self { left: State { time: 0, ..left }, right: State { time: 0, ..right } })
    }
}

impl State<'_> {
    fn is_last(self) -> bool {
        self.execution.is_over() && self.time >= self.execution.time()
    }

    fn is_same(self, other: Self) -> bool {
        let same = |one: Option<&Term>, other: Option<&Term>| match (one, other) {
            (Some(one), Some(other)) => {
                Cursor::new(one).same(Cursor::new(other), Limits::WRITTEN_TERM_SIZE)
            }
            _ => false,
        };
        let term = |state: Self| {
            let whole = |machine: &Machine, _| {
                (!machine.has_ended()).then(|| machine.term(usize::MAX, false))
            };
            (state.time <= state.execution.time()).then(|| state.execution.at(state.time, whole))?
        };
        let (store, other_store) = (&self.execution.store, &other.execution.store);
        let cells = store.len_at(self.time);
        cells == other_store.len_at(other.time)
            && same(term(self).as_ref(), term(other).as_ref())
            && (0..cells).all(|cell| {
                same(store.contents(cell, self.time), other_store.contents(cell, other.time))
            })
    }
}
