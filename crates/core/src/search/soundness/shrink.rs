//! Makes a failing program smaller, one edit at a time, for as long as it still fails.

use lockstep_meta::definition::Definition;
use lockstep_syntax::{DomainKind, Phrase, Shape};

use super::sample::{self, Path, Sample, atoms};

/// The most neighbouring items that one edit removes.
const MAX_STRETCH: usize = 4;
/// The numerals that are tried in the place of anything else, simplest first.
const SIMPLE: [i8; 5] = [0, 1, 2, 3, -1];
/// A grammar with hundreds of keywords does not have each tried everywhere.
const MAX_KEYWORDS: usize = 8;

/// A program larger than this first loses large parts, which takes far fewer edits.
const LARGE: u64 = 16;

/// The samples one edit away from a failing one that are simpler, the boldest edits first.
pub(super) struct Shrinker {
    sample: Sample,
    /// The kinds of edit that are still to be made, and the edits still to be tried. The next of each is last.
    passes: Vec<fn(&Definition, &Sample) -> Vec<Sample>>,
    edits: Vec<Sample>,
}

impl Shrinker {
    pub fn new(sample: &Sample) -> Self {
        Self {
            sample: sample.clone(),
            passes: vec![in_pairs, in_detail, in_bulk],
            edits: Vec::new(),
        }
    }

    pub fn next(&mut self, definition: &Definition) -> Option<Sample> {
        while self.edits.is_empty() {
            let limit = complexity(&self.sample);
            self.edits = self.passes.pop()?(definition, &self.sample);
            self.edits.retain(|new| new.is_valid(definition) && complexity(new) < limit);
            self.edits.reverse();
        }
        self.edits.pop()
    }
}

/// Smaller first, then with fewer arguments, then with simpler numerals.
fn complexity(sample: &Sample) -> (u64, usize, u64) {
    let weights = sample.integers().map(|n| match i32::try_from(n) {
        Ok(n) => 2 * u64::from(n.unsigned_abs()) + 3 * u64::from(n < 0),
        Err(_) => 1 << 34,
    });
    (sample.program.size() + sample.arguments.len() as u64, sample.arguments.len(), weights.sum())
}

/// Takes out halves, quarters and so on of each list, and puts each part in the place of the one around it.
fn in_bulk(definition: &Definition, sample: &Sample) -> Vec<Sample> {
    let (grammar, mut all) = (definition.grammar(), Vec::new());
    if sample.program.size() <= LARGE {
        return all;
    }
    for (path, part) in sample::parts(&sample.program) {
        let items = sample::items(&part);
        let mut length = items.len() / 2;
        while length > 0 {
            for end in (length..=items.len()).rev().step_by(length.div_ceil(4)) {
                let rest = [&items[..end - length], &items[end..]].concat();
                all.push(sample.with_items(grammar, &path, rest));
            }
            length = if length > MAX_STRETCH { length / 2 } else { length - 1 };
        }
        all.extend(items.into_iter().map(|item| sample.replace(grammar, &path, vec![item])));
    }
    all
}

/// Takes out two items that only work together, such as a push and its pop, or brackets and their `exec`.
fn in_pairs(definition: &Definition, sample: &Sample) -> Vec<Sample> {
    let (grammar, mut all) = (definition.grammar(), Vec::new());
    for (path, part) in sample::parts(&sample.program) {
        let items = sample::items(&part);
        for second in (1..items.len()).filter(|_| items.len() <= LARGE as usize) {
            for first in 0..second {
                let (before, between) = (&items[..first], &items[first + 1..second]);
                for kept in [Vec::new(), sample::items(&items[first])] {
                    let rest = [before, &kept, between, &items[second + 1..]].concat();
                    all.push(sample.with_items(grammar, &path, rest));
                }
            }
        }
    }
    all
}

fn in_detail(definition: &Definition, sample: &Sample) -> Vec<Sample> {
    let grammar = definition.grammar();
    let numerals = SIMPLE.map(|n| grammar.numeral(n));
    let leaves = [&numerals[..], &simple_words(definition, sample)].concat();
    let mut all = Vec::new();
    for (path, part) in sample::parts(&sample.program) {
        let items = sample::items(&part);
        for length in (1..=MAX_STRETCH).rev() {
            for start in 0..(items.len() + 1).saturating_sub(length) {
                let with =
                    |new: &[Phrase]| [&items[..start], new, &items[start + length..]].concat();
                all.push(sample.with_items(grammar, &path, with(&[])));
                for numeral in numerals.chunks(1).filter(|_| length > 1) {
                    all.push(sample.with_items(grammar, &path, with(numeral)));
                }
            }
        }
        for (_, inner) in sample::parts(&part).into_iter().skip(1) {
            all.push(sample.replace(grammar, &path, vec![inner]));
        }
        all.push(sample.replace(grammar, &path, items));
        for leaf in leaves.iter().chain(&nearer_zero(definition, &part)) {
            all.push(sample.replace(grammar, &path, vec![leaf.clone()]));
        }
    }
    for (index, argument) in sample.arguments.iter().enumerate() {
        let (before, after) = (&sample.arguments[..index], &sample.arguments[index + 1..]);
        let without = sample.with_arguments(definition, [before, after].concat());
        // On a stack machine, an argument can be a numeral at the start instead.
        if let Some(first) = without.program.item(2) {
            all.push(without.replace(grammar, &[2], vec![argument.clone(), first.clone()]));
        }
        all.push(Sample { program: sample.program.clone(), arguments: without.arguments.clone() });
        all.push(without);
        for numeral in [&numerals[..], &nearer_zero(definition, argument)].concat() {
            let arguments = [before, &[numeral], after].concat();
            all.push(Sample { program: sample.program.clone(), arguments });
        }
    }
    // Two operands that have to be equal can only get simpler together.
    let paths = sample::parts(&sample.program);
    for old in atoms(&sample.program).filter(|atom| atom.numeral().is_some()) {
        for new in numerals.chunks(1) {
            let same = paths.iter().filter(|(_, part)| part == old);
            let replace =
                |sample: Sample, (path, _): &(Path, _)| sample.replace(grammar, path, new.into());
            all.push(same.fold(sample.clone(), replace));
        }
    }
    all
}

fn nearer_zero(definition: &Definition, phrase: &Phrase) -> Vec<Phrase> {
    let Some(n) = phrase.numeral() else { return Vec::new() };
    [n / 2, n - n / 8, n - n.signum()]
        .map(|n: lockstep_base::integer::Int| definition.grammar().numeral(n))
        .into()
}

/// The program's own identifiers, and each domain's first few keywords, such as `true` and `skip`.
fn simple_words(definition: &Definition, sample: &Sample) -> Vec<Phrase> {
    let grammar = definition.grammar();
    let is_identifier =
        |atom: &&Phrase| atom.symbol().is_some_and(|word| !grammar.is_keyword(word));
    let mut words: Vec<Phrase> =
        atoms(&sample.program).filter(is_identifier).take(2).cloned().collect();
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
