//! Makes a failing program smaller, one edit at a time, for as long as it still fails.

use lockstep_meta::definition::Definition;
use lockstep_syntax::{DomainKind, Phrase, Shape};

use super::case::{self, Case, Place};
use super::generate::atoms;

/// The most neighbouring items that one edit removes.
const MAX_STRETCH: usize = 4;
/// The numerals that are tried in the place of anything else, simplest first.
const SIMPLE: [i8; 5] = [0, 1, 2, 3, -1];
/// A grammar with hundreds of keywords does not have each tried everywhere.
const MAX_KEYWORDS: usize = 8;

/// Smaller first, then with fewer arguments, then with simpler numerals.
fn complexity(case: &Case) -> (u64, usize, u64) {
    let numerals = atoms(&case.program).chain(&case.arguments).filter_map(Phrase::numeral);
    let weights = numerals.map(|n| match i32::try_from(n) {
        Ok(n) => 2 * u64::from(n.unsigned_abs()) + 3 * u64::from(n < 0),
        Err(_) => 1 << 34,
    });
    (case.program.size() + case.arguments.len() as u64, case.arguments.len(), weights.sum())
}

/// The valid cases one edit away that are simpler. The boldest edits come last, to be popped first.
pub(super) fn simpler(definition: &Definition, case: &Case) -> Vec<Case> {
    let grammar = definition.grammar();
    let numerals = SIMPLE.map(|n| grammar.numeral(n));
    let leaves = [&numerals[..], &simple_words(definition, case)].concat();
    let mut all = Vec::new();
    for (place, part) in case.parts() {
        let items = case::items(&part);
        for length in (1..=MAX_STRETCH).rev() {
            for start in 0..(items.len() + 1).saturating_sub(length) {
                let with =
                    |new: &[Phrase]| [&items[..start], new, &items[start + length..]].concat();
                all.push(case.with_items(grammar, &place, with(&[])));
                for numeral in numerals.chunks(1).filter(|_| length > 1) {
                    all.push(case.with_items(grammar, &place, with(numeral)));
                }
            }
        }
        for (_, inner) in case::parts(&part).into_iter().skip(1) {
            all.push(case.replace(grammar, &place, vec![inner]));
        }
        all.push(case.replace(grammar, &place, items));
        for leaf in leaves.iter().chain(&nearer_zero(definition, &part)) {
            all.push(case.replace(grammar, &place, vec![leaf.clone()]));
        }
    }
    for (index, argument) in case.arguments.iter().enumerate() {
        let (before, after) = (&case.arguments[..index], &case.arguments[index + 1..]);
        let without = case.with_arguments(definition, [before, after].concat());
        // On a stack machine, an argument can be a numeral at the start instead.
        if let Some(first) = without.program.item(2) {
            all.push(without.replace(grammar, &[2], vec![argument.clone(), first.clone()]));
        }
        all.push(Case { program: case.program.clone(), arguments: without.arguments.clone() });
        all.push(without);
        for numeral in [&numerals[..], &nearer_zero(definition, argument)].concat() {
            let arguments = [before, &[numeral], after].concat();
            all.push(Case { program: case.program.clone(), arguments });
        }
    }
    // Two operands that have to be equal can only get simpler together.
    let places = case.parts();
    for old in atoms(&case.program).filter(|atom| atom.numeral().is_some()) {
        for new in numerals.chunks(1) {
            let same = places.iter().filter(|(_, part)| part == old);
            let replace =
                |case: Case, (place, _): &(Place, _)| case.replace(grammar, place, new.into());
            all.push(same.fold(case.clone(), replace));
        }
    }
    let limit = complexity(case);
    all.retain(|new| new.is_valid(definition) && complexity(new) < limit);
    all.reverse();
    all
}

fn nearer_zero(definition: &Definition, phrase: &Phrase) -> Vec<Phrase> {
    let Some(n) = phrase.numeral() else { return Vec::new() };
    [n / 2, n - n.signum()]
        .map(|n: lockstep_base::integer::Int| definition.grammar().numeral(n))
        .into()
}

/// The program's own identifiers, and each domain's first few keywords, such as `true` and `skip`.
fn simple_words(definition: &Definition, case: &Case) -> Vec<Phrase> {
    let grammar = definition.grammar();
    let is_identifier =
        |atom: &&Phrase| atom.symbol().is_some_and(|word| !grammar.is_keyword(word));
    let mut words: Vec<Phrase> =
        atoms(&case.program).filter(is_identifier).take(2).cloned().collect();
    for sort in grammar.sorts() {
        if let DomainKind::Alternatives(forms) = &grammar.domain(sort).kind {
            let keywords = forms.iter().filter_map(|form| match form {
                Shape::Keyword(word) => Some(grammar.symbol(word)),
                _ => None,
            });
            words.extend(keywords.take(2));
        }
    }
    words.truncate(MAX_KEYWORDS);
    words
}
