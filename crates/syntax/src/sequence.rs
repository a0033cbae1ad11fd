//! Persistent sequences of phrases. Copying one is free, which is what makes checkpoints cheap.

use std::rc::Rc;

use super::phrase::{Summary, mix};
use super::{Phrase, Sort, Sorts};

#[derive(Clone, Default)]
pub struct Sequence {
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
        let length = self.len() as u32 + 1;
        self.first = Some(Rc::new(Cell { item, rest: self.first.take(), length, summary }));
    }

    /// Removes the first `count` items.
    #[inline]
    pub fn discard(&mut self, count: usize) {
        if count > 0 {
            let mut cells = std::iter::successors(self.first.as_ref(), |cell| cell.rest.as_ref());
            self.first = if count < self.len() { cells.nth(count).cloned() } else { None };
            self.last.take_if(|_| self.first.is_none());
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
pub struct Iter<'a>(Option<&'a Cell>);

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
