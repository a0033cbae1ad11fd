//! Matching a phrase against a pattern with metavariables, and filling a pattern in.

use lockstep_base::budget::deep;

use super::{Bracket, Form, Grammar, Name, Phrase, Sequence};

/// The phrases that metavariables stand for. A sequence is bound as a list without brackets.
#[derive(Clone, Debug, Default)]
pub struct Bindings(Vec<(Name, Phrase)>);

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
pub enum Match {
    No,
    /// It depends on what the phrase's own metavariables stand for.
    Unknown,
    Yes,
}

impl Grammar {
    /// Matches `phrase` against `pattern`, adding to `bindings`.
    pub fn fit(&self, pattern: &Phrase, phrase: &Phrase, bindings: &mut Bindings) -> Match {
        let undecided = || match phrase.is_open() && self.may_overlap(pattern, phrase) {
            true => Match::Unknown,
            false => Match::No,
        };
        match (pattern.form(), phrase.form()) {
            (Form::Variable(name, sort), _) => match bindings.get(name) {
                Some(bound) if bound == phrase => Match::Yes,
                Some(bound) if bound.is_open() || phrase.is_open() => Match::Unknown,
                None if phrase.is_in(*sort) => {
                    bindings.bind(name.clone(), phrase.clone());
                    Match::Yes
                }
                _ => undecided(),
            },
            (Form::List(expected, parts), Form::List(bracket, items)) if expected == bracket => {
                deep(|| self.fit_items(parts, items, bindings))
            }
            (Form::Node(expected, parts), Form::Node(form, children)) if expected.id == form.id => {
                let mut fit = Match::Yes;
                for (part, child) in parts.iter().zip(children) {
                    fit = fit.min(deep(|| self.fit(part, child, bindings)));
                    if fit == Match::No {
                        break;
                    }
                }
                // Operations on different operands may still give the same phrase.
                if form.role.is_operation() { fit.max(Match::Unknown) } else { fit }
            }
            _ if pattern == phrase => Match::Yes,
            (Form::Numeral(_), Form::Symbolic(_)) => Match::Unknown,
            _ => undecided(),
        }
    }

    fn fit_items(&self, parts: &Sequence, items: &Sequence, bindings: &mut Bindings) -> Match {
        let mut fit = Match::Yes;
        let mut remaining = items.iter();
        for (i, part) in parts.iter().enumerate() {
            if part.is_splice() {
                // Where a splice in the middle ends is anyone's guess.
                let last = i + 1 == parts.len();
                let rest = Phrase::sequence(items.after(i));
                return fit.min(if last {
                    self.fit(part, &rest, bindings)
                } else {
                    Match::Unknown
                });
            }
            fit = match remaining.next() {
                Some(item) if item.is_splice() => return Match::Unknown,
                Some(item) => fit.min(self.fit(part, item, bindings)),
                None => Match::No,
            };
            if fit == Match::No {
                return fit;
            }
        }
        match remaining.clone().next() {
            None => fit,
            Some(_) if remaining.all(Phrase::is_splice) => Match::Unknown,
            Some(_) => Match::No,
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
            Form::Node(..) | Form::Map(_) => self.instantiate_node(pattern, bindings),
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
        self.fit(general, special, &mut Bindings::default()) == Match::Yes
    }
}
