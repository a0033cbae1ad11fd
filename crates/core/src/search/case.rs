//! A program with its arguments, and the edits that both mutation and shrinking are made of.

use lockstep_base::integer::Int;
use lockstep_meta::definition::Definition;
use lockstep_syntax::{Bracket, Form, Grammar, Phrase, Shape};

/// The items to follow from a program to one of its parts.
pub(super) type Place = Vec<usize>;

#[derive(Clone)]
pub(super) struct Case {
    pub program: Phrase,
    pub arguments: Vec<Phrase>,
}

impl Case {
    /// The `N` of `(postfix N …)`: by the chapter's custom, the number of arguments.
    pub fn declared_count(&self, definition: &Definition) -> Option<&Int> {
        let grammar = definition.grammar();
        let numerals = Shape::Sort(grammar.numerals()?);
        let has_count = |form: &Shape| {
            matches!(form, Shape::List(_, parts)
                if matches!(&parts[..], [Shape::Keyword(_), count, _] if *count == numerals))
                && form.fits(&self.program)
        };
        let counts = definition.takes_arguments()
            && grammar.alternatives(grammar.program()).iter().any(has_count);
        self.program.item(1).filter(|_| counts)?.numeral()
    }

    /// The same program on other arguments, declaring their number if it declares any.
    pub fn with_arguments(&self, definition: &Definition, arguments: Vec<Phrase>) -> Self {
        let program = match self.declared_count(definition) {
            Some(_) => self.program.with_item(1, definition.grammar().numeral(arguments.len())),
            None => self.program.clone(),
        };
        Self { program, arguments }
    }

    /// Whether a user could type it in.
    pub fn is_valid(&self, definition: &Definition) -> bool {
        self.program.is_in(definition.grammar().program())
            && self.declared_count(definition).is_none_or(|count| *count >= Int::ZERO)
    }

    pub fn fingerprint(&self) -> u64 {
        let mix = |hash: u64, argument: &Phrase| hash.rotate_left(17).wrapping_add(argument.hash());
        self.arguments.iter().fold(self.program.hash(), mix).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }

    /// Every part of the program, the outer ones first.
    pub fn parts(&self) -> Vec<(Place, Phrase)> {
        parts(&self.program)
    }

    /// The case with the part at `place` exchanged for any number of phrases. It may no longer be valid.
    pub fn replace(&self, grammar: &Grammar, place: &[usize], new: Vec<Phrase>) -> Self {
        let program = replace(grammar, &self.program, place, new);
        Self { program, arguments: self.arguments.clone() }
    }

    /// The case with other items in the list at `place`.
    pub fn with_items(&self, grammar: &Grammar, place: &[usize], items: Vec<Phrase>) -> Self {
        self.replace(grammar, place, vec![grammar.list(items)])
    }
}

pub(super) fn items(phrase: &Phrase) -> Vec<Phrase> {
    phrase.items().iter().flat_map(|items| items.iter().cloned()).collect()
}

pub(super) fn parts(whole: &Phrase) -> Vec<(Place, Phrase)> {
    let mut all = vec![(Place::new(), whole.clone())];
    let mut next = 0;
    while let Some((place, phrase)) = all.get(next).cloned() {
        for (index, item) in items(&phrase).into_iter().enumerate() {
            all.push(([&place[..], &[index]].concat(), item));
        }
        next += 1;
    }
    all
}

pub(super) fn replace(
    grammar: &Grammar,
    whole: &Phrase,
    place: &[usize],
    new: Vec<Phrase>,
) -> Phrase {
    let (Some((&index, deeper)), Form::List(bracket, _)) = (place.split_first(), whole.form())
    else {
        return new.into_iter().next().unwrap_or_else(|| whole.clone());
    };
    let own = items(whole);
    let new =
        if deeper.is_empty() { new } else { vec![replace(grammar, &own[index], deeper, new)] };
    let own = [&own[..index], &new, &own[index + 1..]].concat();
    match bracket {
        Bracket::None => Phrase::sequence(own.into_iter().collect()),
        _ => grammar.phrase(Form::List(*bracket, own.into_iter().collect()), None),
    }
}
