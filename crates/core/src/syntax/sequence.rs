//! Persistent sequences of phrases. Copying one is free, which is what makes checkpoints cheap.

use std::rc::Rc;

use super::phrase::{Summary, mix};
use super::{Phrase, Sort, Sorts};

#[derive(Clone, Default)]
pub(crate) struct Sequence {
    first: Option<Rc<Cell>>,
    /// Kept at hand so that a long sequence can be shown with its middle left out.
    last: Option<Phrase>,
}

struct Cell {
    item: Phrase,
    rest: Option<Rc<Cell>>,
    length: u32,
    summary: Summary,
}

/// Cells that a stack has no more use for. Allocating one would be most of the cost of a transition.
#[derive(Default)]
pub(crate) struct Spare(Option<Rc<Cell>>);

/// A copy of a stack has spare cells of its own.
impl Clone for Spare {
    fn clone(&self) -> Self {
        Self::default()
    }
}

const EMPTY: Summary = Summary { hash: 1, sorts: Sorts::ALL, size: 0, depth: 0, open: false };

impl Sequence {
    #[inline]
    pub fn len(&self) -> usize {
        self.first.as_ref().map_or(0, |cell| cell.length as usize)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.first.is_none()
    }

    #[inline]
    pub(super) fn summary(&self) -> Summary {
        self.first.as_ref().map_or(EMPTY, |cell| cell.summary)
    }

    #[inline]
    pub fn hash(&self) -> u64 {
        self.summary().hash
    }

    #[inline]
    pub fn size(&self) -> u64 {
        self.summary().size.into()
    }

    pub fn is_open(&self) -> bool {
        self.summary().open
    }

    /// Whether every item is in the domain of the sort's items.
    pub fn all_in(&self, sort: Sort) -> bool {
        self.summary().sorts.contains(sort)
    }

    #[inline]
    pub fn first(&self) -> Option<&Phrase> {
        self.first.as_ref().map(|cell| &cell.item)
    }

    pub fn last(&self) -> Option<&Phrase> {
        self.last.as_ref()
    }

    #[inline]
    pub fn iter(&self) -> Iter<'_> {
        Iter(self.first.as_deref())
    }

    #[inline]
    pub fn push(&mut self, item: Phrase) {
        self.push_reusing(item, &mut Spare::default());
    }

    #[inline(always)]
    fn push_reusing(&mut self, item: Phrase, spare: &mut Spare) {
        let (head, rest) = (item.summary(), self.summary());
        let summary = Summary {
            hash: mix(rest.hash, head.hash),
            sorts: head.sorts.common(rest.sorts),
            size: head.size.saturating_add(rest.size),
            depth: head.depth.max(rest.depth),
            open: head.open || rest.open,
        };
        if self.first.is_none() {
            self.last = Some(item.clone());
        }
        let (length, rest) = (self.len() as u32 + 1, self.first.take());
        self.first = spare.0.take();
        match self.first.as_mut().and_then(Rc::get_mut) {
            Some(cell) => {
                spare.0 = std::mem::replace(&mut cell.rest, rest);
                (cell.item, cell.length, cell.summary) = (item, length, summary);
            }
            None => self.first = Some(Rc::new(Cell { item, rest, length, summary })),
        }
    }

    /// Puts `items`, first first, in place of the first `count`.
    #[inline(always)]
    pub fn replace<const N: usize>(&mut self, count: usize, items: [Phrase; N], spare: &mut Spare) {
        for _ in 0..count {
            let Some(mut cell) = self.first.take() else { break };
            match Rc::get_mut(&mut cell) {
                Some(own) => {
                    self.first = std::mem::replace(&mut own.rest, spare.0.take());
                    spare.0 = Some(cell);
                }
                None => self.first = cell.rest.clone(),
            }
        }
        if self.first.is_none() {
            self.last = None;
        }
        for item in items.into_iter().rev() {
            self.push_reusing(item, spare);
        }
    }

    /// Removes the first `count` items.
    #[inline(always)]
    pub fn discard(&mut self, count: usize) {
        for _ in 0..count {
            self.first = self.first.as_ref().and_then(|cell| cell.rest.clone());
        }
        if self.first.is_none() {
            self.last = None;
        }
    }

    /// The sequence without its first `count` items.
    pub fn after(&self, count: usize) -> Self {
        let mut rest = self.clone();
        rest.discard(count);
        rest
    }

    /// `self @ rest`.
    pub fn append(&self, rest: Self) -> Self {
        if rest.is_empty() {
            self.clone()
        } else {
            Self::onto(self.iter().cloned().collect(), rest)
        }
    }

    pub fn onto(items: Vec<Phrase>, mut rest: Self) -> Self {
        items.into_iter().rev().for_each(|item| rest.push(item));
        rest
    }

    pub fn with(&self, index: usize, item: Phrase) -> Self {
        let front = self.iter().take(index).cloned().chain([item]).collect();
        Self::onto(front, self.after(index + 1))
    }
}

#[derive(Clone)]
pub(crate) struct Iter<'a>(Option<&'a Cell>);

impl<'a> Iterator for Iter<'a> {
    type Item = &'a Phrase;

    #[inline]
    fn next(&mut self) -> Option<&'a Phrase> {
        let cell = self.0?;
        self.0 = cell.rest.as_deref();
        Some(&cell.item)
    }
}

impl FromIterator<Phrase> for Sequence {
    fn from_iter<I: IntoIterator<Item = Phrase>>(items: I) -> Self {
        Self::onto(items.into_iter().collect(), Self::default())
    }
}

impl PartialEq for Sequence {
    fn eq(&self, other: &Self) -> bool {
        let (mut left, mut right) = (&self.first, &other.first);
        loop {
            match (left, right) {
                (None, None) => return true,
                (Some(a), Some(b)) if Rc::ptr_eq(a, b) => return true,
                (Some(a), Some(b)) if a.summary.hash == b.summary.hash && a.item == b.item => {
                    (left, right) = (&a.rest, &b.rest);
                }
                _ => return false,
            }
        }
    }
}

impl Drop for Cell {
    /// Frees the rest in a loop: a stack of a million values would overflow a recursion.
    #[inline]
    fn drop(&mut self) {
        let mut rest = self.rest.take();
        while let Some(cell) = rest.as_mut().and_then(Rc::get_mut) {
            rest = cell.rest.take();
        }
    }
}
