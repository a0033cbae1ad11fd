//! Walking a sequence term, whether its items are written out or are the image of some phrases.

use std::rc::Rc;

use lockstep_base::budget::deep;
use lockstep_syntax::{Phrase, Sequence};

use super::{Embedding, Op, Term};

/// The known items of a sequence. What is left when they run out is [`Items::rest`].
#[derive(Clone)]
pub struct Items<'a> {
    written: &'a [Term],
    image: Option<(&'a Option<Rc<Embedding>>, Sequence)>,
    /// A tail whose items are not known, such as a variable.
    unknown: Option<&'a Term>,
}

impl Term {
    /// Any term of a sequence domain is some known items, perhaps none, and perhaps an unknown tail.
    pub fn items(&self) -> Items<'_> {
        let (written, tail) = match (self.op(), self.children()) {
            (Op::Sequence { tail: true }, [items @ .., tail]) => (items, Some(tail)),
            (Op::Sequence { .. }, items) => (items, None),
            _ => (&[][..], Some(self)),
        };
        match tail.map(Self::op) {
            Some(Op::Image(embedding, phrases)) => {
                Items { written, image: Some((embedding, phrases.clone())), unknown: None }
            }
            _ => Items { written, image: None, unknown: tail },
        }
    }

    pub fn is_sequence(&self) -> bool {
        matches!(self.op(), Op::Sequence { .. } | Op::Image(..))
    }

    pub(super) fn ends_in_image(&self) -> bool {
        match (self.op(), self.children().last()) {
            (Op::Sequence { tail: true }, Some(tail)) => matches!(tail.op(), Op::Image(..)),
            (op, _) => matches!(op, Op::Image(..)),
        }
    }

    /// Equality of two sequences of which at least one has no unknown tail.
    pub(super) fn same_items(&self, other: &Self) -> bool {
        let (mut left, mut right) = (self.items(), other.items());
        if left.unknown.is_some() || right.unknown.is_some() || left.len() != right.len() {
            return false;
        }
        loop {
            if let (([], Some((f, a))), ([], Some((g, b)))) =
                ((left.written, &left.image), (right.written, &right.image))
                && Embedding::same(f, g)
                && a == b
            {
                return true;
            }
            match (left.next(), right.next()) {
                (Some(a), Some(b)) if deep(|| a == b) => {}
                (a, b) => return a.is_none() && b.is_none(),
            }
        }
    }
}

impl<'a> Items<'a> {
    /// The tail that follows the known items, if it is not simply the end.
    pub fn unknown(&self) -> Option<&'a Term> {
        self.unknown
    }

    /// The items not yet taken, as a sequence.
    pub fn rest(&self) -> Term {
        let image = self.image.as_ref().filter(|(_, phrases)| !phrases.is_empty());
        let image = image.map(|(embedding, phrases)| {
            Term::leaf(Op::Image((*embedding).clone(), phrases.clone()))
        });
        Term::sequence(self.written.to_vec(), image.or_else(|| self.unknown.cloned()))
    }

    /// The last known item, without walking to it.
    pub fn final_item(&self) -> Option<Term> {
        let imaged = self
            .image
            .as_ref()
            .and_then(|(embedding, phrases)| Some(meaning(embedding, phrases.last()?)));
        imaged.or_else(|| self.written.last().cloned())
    }
}

fn meaning(embedding: &Option<Rc<Embedding>>, phrase: &Phrase) -> Term {
    match embedding {
        Some(embedding) => embedding.meaning(phrase),
        None => Term::phrase(phrase.clone()),
    }
}

impl Iterator for Items<'_> {
    type Item = Term;

    fn next(&mut self) -> Option<Term> {
        self.nth(0)
    }

    fn nth(&mut self, n: usize) -> Option<Term> {
        if let Some([item, rest @ ..]) = self.written.get(n..) {
            self.written = rest;
            return Some(item.clone());
        }
        let skipped = n - std::mem::take(&mut self.written).len();
        let (embedding, phrases) = self.image.as_mut()?;
        phrases.discard(skipped.min(phrases.len()));
        let item = meaning(embedding, phrases.first()?);
        phrases.discard(1);
        Some(item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let length =
            self.written.len() + self.image.as_ref().map_or(0, |(_, phrases)| phrases.len());
        (length, Some(length))
    }
}

impl ExactSizeIterator for Items<'_> {}
