//! The phrases one edit away from a counterexample that are simpler.

use lockstep_syntax::{Grammar, Phrase, Sort};

use super::phrases::Phrases;

/// How many of a domain's smallest phrases are tried in the place of each part.
const SMALLEST: usize = 7;

/// Smaller first, and then with simpler numerals.
pub(super) fn complexity(values: &[Phrase]) -> (u64, u64) {
    let numerals = values.iter().flat_map(Phrase::descendants).filter_map(Phrase::numeral);
    let weight = |n| match i32::try_from(n) {
        Ok(n) => 2 * u64::from(n.unsigned_abs()) + u64::from(n < 0),
        Err(_) => 1 << 34,
    };
    (values.iter().map(Phrase::size).sum(), numerals.map(weight).sum())
}

/// The simplest come last, to be popped first.
pub(super) fn simpler(
    grammar: &Grammar,
    phrases: &mut Phrases,
    sorts: &[Sort],
    values: &[Phrase],
) -> Vec<Vec<Phrase>> {
    let mut all = Vec::new();
    for (index, value) in values.iter().enumerate() {
        for edited in edits(grammar, phrases, value, sorts[index]) {
            let mut changed = values.to_vec();
            changed[index] = edited;
            all.push(changed);
        }
    }
    // A type that is written twice can only get simpler in both places at once.
    let parts: Vec<&Phrase> = values.iter().flat_map(Phrase::descendants).collect();
    for (index, &old) in parts.iter().enumerate() {
        let is_repeated = !parts[..index].contains(&old) && parts[index + 1..].contains(&old);
        let Some(sort) = grammar.sort_of(old).filter(|_| is_repeated) else { continue };
        for new in phrases.smallest(grammar.base(sort), 3) {
            let changed = values.iter().zip(sorts);
            let changed = changed.map(|(value, sort)| everywhere(value, *sort, old, &new));
            all.extend(changed.collect::<Option<Vec<_>>>());
        }
    }
    let limit = complexity(values);
    all.retain(|changed| complexity(changed) < limit);
    all.sort_by_cached_key(|changed| std::cmp::Reverse(complexity(changed)));
    all.dedup();
    all
}

/// Each way to change one part of a phrase, keeping it in its domain.
fn edits(grammar: &Grammar, phrases: &mut Phrases, phrase: &Phrase, sort: Sort) -> Vec<Phrase> {
    let mut all = phrases.smallest(sort, SMALLEST);
    let leaves = all.clone();
    all.extend(phrase.descendants().skip(1).cloned());
    if let Some(n) = phrase.numeral() {
        all.extend([n / 2, n - n.signum(), -n].map(|n| grammar.numeral(n)));
    }
    if let Some(map) = phrase.as_map() {
        all.extend((0..map.keys().len()).map(|entry| map.without(entry)));
    }
    for (slot, child) in phrase.children().iter().enumerate() {
        // A body can stand alone once something else stands for its variable.
        for binder in phrase.production().iter().flat_map(|form| form.binders_over(slot)) {
            let variable = &phrase.children()[binder];
            if child.is_in(sort) && variable.is_in(sort) {
                let values = leaves.iter().chain(phrase.children()).filter(|new| new.is_in(sort));
                all.extend(values.map(|new| child.substitute(variable, new)));
            }
        }
        let Some(child_sort) = sort_of_child(phrase, slot) else { continue };
        for edited in edits(grammar, phrases, child, child_sort) {
            let mut children = phrase.children().to_vec();
            children[slot] = edited;
            all.push(phrase.with_children(children));
        }
    }
    all.retain(|edited| edited.is_in(sort) && edited.size() <= phrase.size());
    all
}

fn everywhere(phrase: &Phrase, sort: Sort, old: &Phrase, new: &Phrase) -> Option<Phrase> {
    let changed = if phrase == old {
        new.clone()
    } else if phrase.children().is_empty() {
        phrase.clone()
    } else {
        let children = phrase.children().iter().enumerate();
        let children =
            children.map(|(slot, child)| everywhere(child, sort_of_child(phrase, slot)?, old, new));
        phrase.with_children(children.collect::<Option<Vec<_>>>()?)
    };
    changed.is_in(sort).then_some(changed)
}

fn sort_of_child(phrase: &Phrase, slot: usize) -> Option<Sort> {
    match phrase.as_map() {
        Some(map) => Some(map.domain().value),
        None => Some(phrase.production()?.slots[slot].sort),
    }
}
