//! Finite maps as phrases: stores, environments and typing contexts.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::binding::Names;
use crate::phrase::{Summary, mix};
use crate::{Form, Name, Phrase, Sort, Sorts};

/// `Γ ∈ Env = Identifier ⇀ Type`.
#[derive(Debug)]
pub struct MapDomain {
    pub sort: Sort,
    pub key: Sort,
    pub value: Sort,
    /// The value of every key without an entry, if the maps are total.
    pub initially: Option<Phrase>,
    /// If the maps are lists, in which a later entry hides an earlier one: what stands between a key and its value.
    pub listed: Option<Name>,
    pub(crate) sorts: Sorts,
}

/// The keys are closed, and sorted unless the domain is one of lists.
#[derive(Clone)]
pub struct Map {
    domain: Rc<MapDomain>,
    keys: Rc<[Phrase]>,
    values: Box<[Phrase]>,
}

impl Map {
    pub fn empty(domain: &Rc<MapDomain>) -> Phrase {
        Self { domain: domain.clone(), keys: Rc::new([]), values: Box::new([]) }.into_phrase()
    }

    /// The map with these entries, of which a later one replaces or hides an earlier.
    pub fn of(domain: &Rc<MapDomain>, mut entries: Vec<(Phrase, Phrase)>) -> Phrase {
        if domain.listed.is_none() {
            entries.reverse();
            entries.sort_by(|(a, _), (b, _)| order(a, b));
            entries.dedup_by(|(a, _), (b, _)| a == b);
        }
        let (keys, values): (Vec<_>, Vec<_>) = entries.into_iter().unzip();
        Self { domain: domain.clone(), keys: keys.into(), values: values.into() }.into_phrase()
    }

    pub fn domain(&self) -> &Rc<MapDomain> {
        &self.domain
    }

    pub fn keys(&self) -> &[Phrase] {
        &self.keys
    }

    pub fn values(&self) -> &[Phrase] {
        &self.values
    }

    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (&Phrase, &Phrase)> {
        self.keys.iter().zip(&self.values)
    }

    /// Which entry gives the key its value.
    #[inline]
    pub fn position(&self, key: &Phrase) -> Option<usize> {
        if self.domain.listed.is_some() || self.keys.len() <= 16 {
            return self.keys.iter().rposition(|known| known == key);
        }
        self.keys.binary_search_by(|known| order(known, key)).ok()
    }

    #[inline]
    pub fn get(&self, key: &Phrase) -> Option<&Phrase> {
        match self.position(key) {
            Some(index) => Some(&self.values[index]),
            None => self.domain.initially.as_ref(),
        }
    }

    /// `σ[key ↦ value]`.
    pub fn with(&self, key: Phrase, value: Phrase) -> Phrase {
        debug_assert!(!key.is_open());
        let place = match self.domain.listed {
            Some(_) => self.keys.len(),
            None => match self.position(&key) {
                Some(index) => {
                    let mut changed = self.clone();
                    changed.values[index] = value;
                    return changed.into_phrase();
                }
                None => self.keys.partition_point(|known| order(known, &key).is_lt()),
            },
        };
        let inserted = |all: &[Phrase], new| [&all[..place], &[new], &all[place..]].concat();
        let (keys, values) = (inserted(&self.keys, key), inserted(&self.values, value));
        Self { domain: self.domain.clone(), keys: keys.into(), values: values.into() }.into_phrase()
    }

    /// The map without one of its entries.
    pub fn without(&self, entry: usize) -> Phrase {
        let others = self.entries().enumerate().filter(|(index, _)| *index != entry);
        Self::of(
            &self.domain,
            others.map(|(_, (key, value))| (key.clone(), value.clone())).collect(),
        )
    }

    pub(crate) fn with_values(&self, values: Box<[Phrase]>) -> Phrase {
        debug_assert_eq!(values.len(), self.keys.len());
        Self { domain: self.domain.clone(), keys: self.keys.clone(), values }.into_phrase()
    }

    pub(crate) fn release_values(&mut self, into: &mut Vec<Phrase>) {
        into.extend(std::mem::take(&mut self.values));
    }

    /// The entries that tell it from other maps: `x ↦ 0` says nothing where every key starts at 0.
    pub(crate) fn telling_entries(&self) -> impl Iterator<Item = (&Phrase, &Phrase)> {
        self.entries().filter(|(_, value)| Some(*value) != self.domain.initially.as_ref())
    }

    pub(crate) fn into_phrase(self) -> Phrase {
        let seed = mix(9, self.domain.sort.domain.into());
        let sorts = self.domain.sorts;
        let mut summary = Summary { hash: seed, sorts, size: 1, depth: 0, open: false };
        let mut names = Names { blind_hash: seed, free: 0 };
        for value in &self.values {
            summary.count(value);
            names.free |= value.names().free;
        }
        for (key, value) in self.telling_entries() {
            summary.hash = mix(mix(summary.hash, key.hash()), value.hash());
            names.blind_hash = mix(mix(names.blind_hash, key.hash()), value.names().blind_hash);
        }
        Phrase::assemble(Form::Map(self), None, summary, names)
    }
}

/// Numerals by value, words alphabetically, and larger keys by their form and then their parts.
fn order(a: &Phrase, b: &Phrase) -> Ordering {
    fn head(key: &Phrase) -> impl Ord {
        let form = key.production().map(|production| production.id);
        // Keys that differ only in bound names are one key.
        let unordered = key.production().is_some_and(|form| form.binds()) || key.as_map().is_some();
        (form, key.symbol(), key.numeral(), unordered.then(|| key.hash()))
    }
    if a.children().is_empty() || a == b {
        return if a == b { Ordering::Equal } else { head(a).cmp(&head(b)) };
    }
    a.descendants().map(head).cmp(b.descendants().map(head))
}
