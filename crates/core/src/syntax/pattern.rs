//! Matching a phrase against a pattern with metavariables, and filling a pattern in.

use super::{Bracket, Form, Grammar, Name, Phrase, Sequence};
use crate::budget::deep;

/// The phrases that metavariables stand for. A sequence is bound as a list without brackets.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bindings(Vec<(Name, Phrase)>);

impl Bindings {
    pub fn get(&self, name: &str) -> Option<&Phrase> {
        self.0.iter().find(|(bound, _)| **bound == *name).map(|(_, phrase)| phrase)
    }

    pub fn bind(&mut self, name: Name, phrase: Phrase) {
        self.0.push((name, phrase));
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Name, Phrase)> {
        self.0.iter()
    }
}

/// Whether a phrase fits a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    No,
    /// It depends on what the phrase's own metavariables stand for.
    Unknown,
    Yes,
}

impl Grammar {
    /// Matches `phrase` against `pattern`, adding to `bindings`.
    pub fn fit(&self, pattern: &Phrase, phrase: &Phrase, bindings: &mut Bindings) -> Fit {
        let undecided = || match phrase.is_open() && self.may_overlap(pattern, phrase) {
            true => Fit::Unknown,
            false => Fit::No,
        };
        match (pattern.form(), phrase.form()) {
            (Form::Variable(name, sort), _) => match bindings.get(name) {
                Some(bound) if bound == phrase => Fit::Yes,
                Some(bound) if bound.is_open() || phrase.is_open() => Fit::Unknown,
                None if phrase.is_in(*sort) => {
                    bindings.bind(name.clone(), phrase.clone());
                    Fit::Yes
                }
                _ => undecided(),
            },
            (Form::List(expected, parts), Form::List(bracket, items)) if expected == bracket => {
                deep(|| self.fit_items(parts, items, bindings))
            }
            _ if pattern == phrase => Fit::Yes,
            (Form::Numeral(_), Form::Symbolic(_)) => Fit::Unknown,
            _ => undecided(),
        }
    }

    fn fit_items(&self, parts: &Sequence, items: &Sequence, bindings: &mut Bindings) -> Fit {
        let mut fit = Fit::Yes;
        let mut remaining = items.iter();
        for (i, part) in parts.iter().enumerate() {
            if part.is_splice() {
                // Where a splice in the middle ends is anyone's guess.
                let last = i + 1 == parts.len();
                let rest = Phrase::sequence(items.after(i));
                return fit.min(if last { self.fit(part, &rest, bindings) } else { Fit::Unknown });
            }
            fit = match remaining.next() {
                Some(item) if item.is_splice() => return Fit::Unknown,
                Some(item) => fit.min(self.fit(part, item, bindings)),
                None => Fit::No,
            };
            if fit == Fit::No {
                return fit;
            }
        }
        match remaining.clone().next() {
            None => fit,
            Some(_) if remaining.all(Phrase::is_splice) => Fit::Unknown,
            Some(_) => Fit::No,
        }
    }

    /// The pattern with its bound metavariables replaced.
    pub fn instantiate(&self, pattern: &Phrase, bindings: &Bindings) -> Phrase {
        match pattern.form() {
            Form::Variable(name, _) => bindings.get(name).unwrap_or(pattern).clone(),
            Form::List(bracket, parts) if pattern.is_open() => {
                let mut items = Sequence::default();
                for part in parts.iter().collect::<Vec<_>>().into_iter().rev() {
                    let filled = deep(|| self.instantiate(part, bindings));
                    match filled.items() {
                        Some(spliced) if part.is_splice() => items = spliced.append(items),
                        _ => items.push(filled),
                    }
                }
                match bracket {
                    Bracket::None => Phrase::sequence(items),
                    _ => self.phrase(Form::List(*bracket, items), None),
                }
            }
            _ => pattern.clone(),
        }
    }

    /// How many items [`instantiate`](Self::instantiate) would copy: those of each sequence that something follows.
    pub fn copying(&self, pattern: &Phrase, bindings: &Bindings) -> usize {
        let Some(parts) = pattern.items().filter(|_| pattern.is_open()) else { return 0 };
        let copied = |(index, part): (usize, &Phrase)| match part.form() {
            Form::Variable(name, sort) if sort.sequence && index + 1 < parts.len() => {
                bindings.get(name).and_then(Phrase::items).map_or(0, Sequence::len)
            }
            _ => 1 + self.copying(part, bindings),
        };
        parts.iter().enumerate().map(copied).sum()
    }

    /// Whether every instance of `special` is one of `general`.
    pub fn generalises(&self, general: &Phrase, special: &Phrase) -> bool {
        self.fit(general, special, &mut Bindings::default()) == Fit::Yes
    }
}
