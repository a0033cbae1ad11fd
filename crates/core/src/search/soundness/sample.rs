//! A program with its arguments, and the edits that both mutation and shrinking are made of.

use lockstep_base::integer::Int;
use lockstep_meta::definition::Definition;
use lockstep_syntax::{Bracket, Form, Grammar, Phrase, Shape};

/// The items to follow from a program to one of its parts.
pub(super) type Path = Vec<usize>;

#[derive(Clone)]
pub(super) struct Sample {
    pub program: Phrase,
    pub arguments: Vec<Phrase>,
}

impl Sample {
    /// The `N` of `(postfix N …)`: by the chapter's custom, the number of arguments.
    pub fn declared_count(&self, definition: &Definition) -> Option<&Int> {
        let grammar = definition.grammar();
        let numerals = Shape::Sort(grammar.numerals()?);
        let has_count = |form: &Shape| {
            matches!(form, Shape::List(_, parts)
                if matches!(&parts[..], [Shape::Keyword(_), count, _] if *count == numerals))
                && form.fits(&self.program)
        };
        if !definition.takes_arguments()
            || !grammar.alternatives(grammar.program()).iter().any(has_count)
        {
            return None;
        }
        self.program.item(1)?.numeral()
    }

    /// The same program on other arguments, declaring their number if it declares any.
    pub fn with_arguments(&self, definition: &Definition, arguments: Vec<Phrase>) -> Self {
        let program = match self.declared_count(definition) {
            Some(_) => self.program.with_item(1, definition.grammar().numeral(arguments.len())),
            None => self.program.clone(),
        };
        Self { program, arguments }
    }

    pub fn with_program(&self, program: Phrase) -> Self {
        Self { program, arguments: self.arguments.clone() }
    }

    /// Whether a user could type it in.
    pub fn is_valid(&self, definition: &Definition) -> bool {
        self.program.is_in(definition.grammar().program())
            && self.declared_count(definition).is_none_or(|count| *count >= Int::ZERO)
    }

    pub fn fingerprint(&self) -> u64 {
        self.arguments.iter().fold(mix(1, self.program.hash()), |hash, next| mix(hash, next.hash()))
    }

    /// Its numerals, the arguments among them.
    pub fn integers(&self) -> impl Iterator<Item = &Int> {
        atoms(&self.program).chain(&self.arguments).filter_map(Phrase::numeral)
    }

    /// The sample with the part at `path` exchanged for any number of phrases. It may no longer be valid.
    pub fn replace(&self, grammar: &Grammar, path: &[usize], new: Vec<Phrase>) -> Self {
        self.with_program(replace(grammar, &self.program, path, new))
    }

    /// The sample with other items in the list at `path`.
    pub fn with_items(&self, grammar: &Grammar, path: &[usize], items: Vec<Phrase>) -> Self {
        self.replace(grammar, path, vec![grammar.list(items)])
    }
}

pub(super) fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

pub(super) fn items(phrase: &Phrase) -> Vec<Phrase> {
    phrase.items().iter().flat_map(|items| items.iter().cloned()).collect()
}

/// Every part of a phrase, the outer ones first.
pub(super) fn parts(whole: &Phrase) -> Vec<(Path, Phrase)> {
    let mut all = vec![(Path::new(), whole.clone())];
    let mut next = 0;
    while let Some((path, phrase)) = all.get(next) {
        let (path, items) = (path.clone(), items(phrase));
        for (index, item) in items.into_iter().enumerate() {
            all.push(([&path[..], &[index]].concat(), item));
        }
        next += 1;
    }
    all
}

pub(super) fn atoms(phrase: &Phrase) -> impl Iterator<Item = &Phrase> {
    let mut pending = vec![phrase];
    std::iter::from_fn(move || {
        loop {
            let phrase = pending.pop()?;
            match phrase.items() {
                Some(items) => pending.extend(items.iter()),
                None => return Some(phrase),
            }
        }
    })
}

pub(super) fn is_identifier(grammar: &Grammar, phrase: &Phrase) -> bool {
    phrase.symbol().is_some_and(|word| !grammar.is_keyword(word))
}

/// The identifiers of a phrase, once each.
pub(super) fn identifiers(grammar: &Grammar, phrase: &Phrase) -> Vec<Phrase> {
    let mut found: Vec<Phrase> = Vec::new();
    for atom in atoms(phrase) {
        if is_identifier(grammar, atom) && !found.contains(atom) {
            found.push(atom.clone());
        }
    }
    found
}

pub(super) fn replace(
    grammar: &Grammar,
    whole: &Phrase,
    path: &[usize],
    new: Vec<Phrase>,
) -> Phrase {
    let (Some((&index, deeper)), Form::List(bracket, _)) = (path.split_first(), whole.form())
    else {
        return new.into_iter().next().unwrap_or_else(|| whole.clone());
    };
    let mut items = items(whole);
    let new =
        if deeper.is_empty() { new } else { vec![replace(grammar, &items[index], deeper, new)] };
    items.splice(index..=index, new);
    list(grammar, *bracket, items)
}

/// The phrase with each atom changed.
pub(super) fn map_atoms(
    grammar: &Grammar,
    phrase: &Phrase,
    change: &mut dyn FnMut(&Phrase) -> Phrase,
) -> Phrase {
    let Form::List(bracket, items) = phrase.form() else { return change(phrase) };
    let items = items.iter().map(|item| map_atoms(grammar, item, change)).collect();
    list(grammar, *bracket, items)
}

fn list(grammar: &Grammar, bracket: Bracket, items: Vec<Phrase>) -> Phrase {
    match bracket {
        Bracket::None => Phrase::sequence(items.into_iter().collect()),
        _ => grammar.phrase(Form::List(bracket, items.into_iter().collect()), None),
    }
}
