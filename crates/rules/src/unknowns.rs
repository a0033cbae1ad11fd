//! Unknowns: the metavariables `?0`, `?1`, … that a search finds values for.

use std::collections::HashMap;

use lockstep_base::budget::deep;
use lockstep_syntax::{Bracket, Form, Grammar, Phrase, Role, Sort};

use crate::work::Work;

pub(crate) fn unknown(grammar: &Grammar, number: usize, sort: Sort) -> Phrase {
    grammar.variable(&format!("?{number}"), sort)
}

#[inline]
pub(crate) fn as_unknown(phrase: &Phrase) -> Option<(usize, Sort)> {
    match phrase.form() {
        Form::Variable(name, sort) => Some((name.strip_prefix('?')?.parse().ok()?, *sort)),
        _ => None,
    }
}

/// The metavariables of a phrase from left to right, each as often as it occurs.
pub(crate) fn variables_in(phrase: &Phrase) -> impl Iterator<Item = &Phrase> {
    let mut pending = vec![phrase];
    std::iter::from_fn(move || {
        loop {
            let next = pending.pop()?;
            let first = pending.len();
            match next.form() {
                Form::Variable(..) => return Some(next),
                Form::List(_, items) => pending.extend(items.iter().filter(|item| item.is_open())),
                _ => pending.extend(next.children().iter().filter(|child| child.is_open())),
            }
            pending[first..].reverse();
        }
    })
}

pub(crate) fn numbers_in(phrase: &Phrase) -> Vec<usize> {
    variables_in(phrase).filter_map(as_unknown).map(|(number, _)| number).collect()
}

/// The phrase with `change` applied to each of its parts.
pub(crate) fn map_parts(
    grammar: &Grammar,
    phrase: &Phrase,
    change: impl FnMut(&Phrase) -> Phrase,
) -> Phrase {
    deep(|| match phrase.form() {
        Form::List(Bracket::None, items) => Phrase::sequence(items.iter().map(change).collect()),
        Form::List(bracket, items) => {
            grammar.phrase(Form::List(*bracket, items.iter().map(change).collect()), None)
        }
        _ => phrase.with_children(phrase.children().iter().map(change)),
    })
}

pub(crate) fn replace_variables(
    grammar: &Grammar,
    phrase: &Phrase,
    replace: &mut dyn FnMut(&Phrase) -> Phrase,
) -> Phrase {
    match phrase.form() {
        _ if !phrase.is_open() => phrase.clone(),
        Form::Variable(..) => replace(phrase),
        _ => map_parts(grammar, phrase, |part| replace_variables(grammar, part, replace)),
    }
}

/// A rule's phrase with these values for its unknowns.
pub(crate) fn fill(grammar: &Grammar, pattern: &Phrase, values: &[Phrase]) -> Phrase {
    replace_variables(grammar, pattern, &mut |variable| {
        as_unknown(variable).and_then(|(number, _)| values.get(number)).unwrap_or(variable).clone()
    })
}

/// New names for unknowns, given out as the old ones are met.
#[derive(Default)]
pub(crate) struct Renaming {
    renamed: HashMap<usize, Phrase>,
    next: usize,
}

impl From<usize> for Renaming {
    fn from(first: usize) -> Self {
        Self { renamed: HashMap::new(), next: first }
    }
}

impl Renaming {
    pub fn apply(&mut self, grammar: &Grammar, phrase: &Phrase) -> Phrase {
        let mut next = self.next;
        let renamed = self.apply_with(grammar, phrase, |sort| {
            next += 1;
            unknown(grammar, next - 1, sort)
        });
        self.next = next;
        renamed
    }

    pub fn apply_with(
        &mut self,
        grammar: &Grammar,
        phrase: &Phrase,
        mut fresh: impl FnMut(Sort) -> Phrase,
    ) -> Phrase {
        replace_variables(grammar, phrase, &mut |variable| match as_unknown(variable) {
            Some((old, sort)) => self.renamed.entry(old).or_insert_with(|| fresh(sort)).clone(),
            None => variable.clone(),
        })
    }
}

/// What rules are sorted by.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    /// The position of its production.
    Form(usize),
    Other,
}

#[inline]
pub(crate) fn head(phrase: &Phrase) -> Head {
    phrase.production().map_or(Head::Other, |production| Head::Form(production.id.index()))
}

/// Whether a phrase says nothing but which judgment it is.
pub(crate) fn is_blank(phrase: &Phrase) -> bool {
    let is_variable = |part: &Phrase| matches!(part.form(), Form::Variable(..));
    let says_nothing = |part: &Phrase| {
        is_variable(part) || is_tuple(part) && part.children().iter().all(is_variable)
    };
    phrase.children().iter().all(says_nothing)
}

/// Whether it is a configuration such as `⟨c, σ⟩`, which only holds its parts together.
pub(crate) fn is_tuple(phrase: &Phrase) -> bool {
    phrase.production().is_some_and(|production| {
        let opening = production.terminals().next().map(|terminal| &*terminal.text);
        production.role == Role::Form && (production.is_notation() || opening == Some("⟨"))
    })
}

/// A quick look, which allocates nothing, at whether a rule's phrase may unify with a goal.
pub(crate) fn could_unify(pattern: &Phrase, phrase: &Phrase) -> bool {
    match (pattern.form(), phrase.form()) {
        (Form::Variable(_, sort), _) => phrase.is_open() || phrase.is_in(*sort),
        (_, Form::Variable(..)) | (Form::Map(_), Form::Map(_)) => true,
        (Form::Node(production, patterns), Form::Node(other, children)) => {
            production.id == other.id
                && (production.binds()
                    || patterns.iter().zip(children).all(|(a, b)| deep(|| could_unify(a, b))))
        }
        (Form::List(..), Form::List(..)) => true,
        _ => pattern == phrase,
    }
}

/// Whether two phrases are written alike, bound names included. A table must not mix up `λx. x` and `λy. y`.
#[inline]
pub(crate) fn identical(a: &Phrase, b: &Phrase, work: &Work) -> bool {
    a.is(b) || a.hash() == b.hash() && compare(a, b, work)
}

fn compare(a: &Phrase, b: &Phrase, work: &Work) -> bool {
    if a.children().is_empty() {
        return work.spend(a.size() / Work::ITEMS) && a == b && b.children().is_empty();
    }
    let (mut pending, mut compared) = (vec![(a, b)], 0u64);
    while let Some((a, b)) = pending.pop() {
        if a.is(b) {
            continue;
        }
        let same_root = match (a.form(), b.form()) {
            (Form::Node(production, _), Form::Node(other, _)) => production.id == other.id,
            (Form::Map(map), Form::Map(other)) => map.keys() == other.keys(),
            _ => work.spend(a.size() / Work::ITEMS) && a == b,
        };
        compared += 1;
        if !same_root || a.hash() != b.hash() || compared % 2 == 0 && !work.spend(1) {
            return false;
        }
        pending.extend(a.children().iter().zip(b.children()));
    }
    true
}

/// Equality up to bound names, within the budget.
#[inline]
pub(crate) fn equal(a: &Phrase, b: &Phrase, work: &Work) -> bool {
    if a.is(b) || a.hash() != b.hash() {
        return a.is(b);
    }
    // Phrases that share their parts can be compared although they are too large to walk.
    compare(a, b, work) || work.allows_size(a) && work.spend(a.size() / 4) && a == b
}
