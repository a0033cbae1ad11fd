//! Looks for the smallest phrases and store on which two meanings differ.

use std::collections::HashMap;

use lockstep_base::Limits;
use lockstep_base::integer::{Comparison, Int};
use lockstep_kernel::{Facts, Goal, Variable, changes, comparison};
use lockstep_meta::denotational::{Evaluation, Stop};
use lockstep_meta::metalanguage::{Op, Primitive, Term};
use lockstep_syntax::{Bindings, DomainKind, Form, Fresh, Grammar, Map, Name, Phrase, Sort};

use super::induction::bottom;
use super::{Meanings, Search};
use crate::{Proved, example};

/// The most phrases of one size and domain that are kept.
const MOST_OF_A_SIZE: usize = 150;
/// The most runs that are not known to end which are tried for a proof of that.
const MOST_DIVERGENCES: usize = 6;

#[derive(Clone)]
pub enum Ending {
    Value(Term),
    /// The evaluator came upon ⊥, or the kernel has proved that the meaning is ⊥.
    Bottom(Option<Proved>),
}

pub struct Refutation {
    pub bindings: Vec<(Name, Phrase)>,
    pub programs: [Phrase; 2],
    pub inputs: Vec<Phrase>,
    pub endings: [Ending; 2],
}

pub struct Refuter<'a> {
    meanings: &'a Meanings,
    sides: [Phrase; 2],
    /// The evaluator's steps that are left.
    fuel: u64,
    divergences: usize,
    /// How many instances have been run.
    pub trials: usize,
}

/// The tuples of positions in lists of these lengths, those with the smallest sum first.
pub(super) fn by_sum(lengths: Vec<usize>) -> impl Iterator<Item = Vec<usize>> {
    let most: usize = lengths.iter().map(|length| length.saturating_sub(1)).sum();
    let is_empty = lengths.contains(&0);
    (0..=most).filter(move |_| !is_empty).flat_map(move |sum| {
        let (lengths, mut pending) = (lengths.clone(), vec![(Vec::new(), sum)]);
        std::iter::from_fn(move || {
            loop {
                let (chosen, left) = pending.pop()?;
                let Some((length, later)) = lengths[chosen.len()..].split_first() else {
                    return Some(chosen);
                };
                let room: usize = later.iter().map(|length| length - 1).sum();
                let choices = left.saturating_sub(room)..=left.min(length - 1);
                pending.extend(
                    choices.map(|choice| ([&chosen[..], &[choice]].concat(), left - choice)),
                );
            }
        })
    })
}

/// The identifiers in some phrases, in the order that they first occur.
pub(super) fn identifiers<'a>(phrases: impl IntoIterator<Item = &'a Phrase>) -> Vec<Phrase> {
    let mut found = Vec::new();
    for part in phrases.into_iter().flat_map(Phrase::descendants) {
        if part.symbol().is_some() && part.boolean().is_none() && !found.contains(part) {
            found.push(part.clone());
        }
    }
    found
}

/// Small integers, and then those beside the given ones.
pub(super) fn numbers(named: impl Iterator<Item = Int>) -> Vec<Int> {
    let mut found: Vec<Int> = [0, 1, -1, 2, -2, 3].map(Int::from).into();
    for n in named
        .take(8)
        .flat_map(|n| [&n - Int::ONE, &n + Int::ONE, n])
        .chain([5, -3, 10].map(Int::from))
    {
        if !found.contains(&n) {
            found.push(n);
        }
    }
    found
}

/// The small phrases of each domain, over some names.
struct Enumeration<'a> {
    grammar: &'a Grammar,
    names: Vec<Phrase>,
    made: HashMap<(u8, usize), Vec<Phrase>>,
}

impl Enumeration<'_> {
    fn of_size(&mut self, sort: Sort, size: usize) -> Vec<Phrase> {
        if let Some(known) = self.made.get(&(sort.domain, size)) {
            return known.clone();
        }
        let grammar = self.grammar;
        let mut found = Vec::new();
        for form in grammar.cases(sort, &mut Fresh::new(grammar, Vec::new())) {
            if let Form::Variable(_, leaf) = form.form() {
                found.extend(self.leaves(*leaf).into_iter().filter(|_| size == 1));
                continue;
            }
            let mut parts = Vec::new();
            form.variables(&mut parts);
            let Some(spare) = size.checked_sub(form.descendants().count()) else { continue };
            let shares = by_sum(vec![spare + 1; parts.len()])
                .filter(|shares| shares.iter().sum::<usize>() == spare);
            for shares in shares.take(MOST_OF_A_SIZE).collect::<Vec<_>>() {
                let choices: Vec<_> = parts
                    .iter()
                    .zip(shares)
                    .map(|((_, of), share)| self.of_size(*of, share + 1))
                    .collect();
                for picks in by_sum(choices.iter().map(Vec::len).collect()).take(MOST_OF_A_SIZE / 4)
                {
                    let chosen = parts.iter().zip(&choices).zip(picks);
                    found.push(filled(
                        grammar,
                        &form,
                        chosen.map(|(((name, _), all), pick)| (name.clone(), all[pick].clone())),
                    ));
                }
            }
        }
        found.truncate(MOST_OF_A_SIZE);
        self.made.insert((sort.domain, size), found.clone());
        found
    }

    fn leaves(&self, sort: Sort) -> Vec<Phrase> {
        let grammar = self.grammar;
        match &grammar.domain(sort).kind {
            DomainKind::Numerals => vec![grammar.numeral(0), grammar.numeral(1)],
            DomainKind::Booleans => vec![grammar.boolean(true), grammar.boolean(false)],
            DomainKind::Identifiers => self.names.clone(),
            DomainKind::Map(map) => vec![Map::empty(map)],
            DomainKind::Alternatives(_) => Vec::new(),
        }
    }
}

fn filled(
    grammar: &Grammar,
    pattern: &Phrase,
    parts: impl IntoIterator<Item = (Name, Phrase)>,
) -> Phrase {
    let mut bindings = Bindings::default();
    parts.into_iter().for_each(|(name, part)| bindings.bind(name, part));
    grammar.instantiate(pattern, &bindings)
}

/// The inputs to try on some phrases, smallest first. A store gives values to their identifiers.
pub(super) fn inputs<'a>(
    meanings: &'a Meanings,
    names: Vec<Phrase>,
    numbers: &[Int],
) -> Option<impl Iterator<Item = Vec<Phrase>> + use<'a>> {
    let (signature, grammar) = (meanings.definition.signature(), meanings.definition.grammar());
    let mut small = Enumeration { grammar, names: names.clone(), made: HashMap::new() };
    let mut values = |sort: Sort| {
        let integers = numbers.iter().map(|n| grammar.numeral(n.clone())).filter(|n| n.is_in(sort));
        let others = small.of_size(sort, 1).into_iter().filter(|value| value.numeral().is_none());
        integers.chain(others).map(Some).collect::<Vec<_>>()
    };
    // Each choice is for an input, or for one key of it.
    let mut choices: Vec<(usize, Option<Phrase>, Vec<Option<Phrase>>)> = Vec::new();
    for (index, input) in meanings.inputs.iter().enumerate() {
        let Some(map) = signature.map_domain(&input.domain) else {
            choices.push((index, None, values(signature.sort_of_type(&input.domain)?)));
            continue;
        };
        let absent = map.initially.is_none().then_some(None);
        let entries: Vec<_> = absent.into_iter().chain(values(map.value)).collect();
        choices.extend(
            names
                .iter()
                .filter(|name| name.is_in(map.key))
                .map(|name| (index, Some(name.clone()), entries.clone())),
        );
    }
    Some(by_sum(choices.iter().map(|(.., values)| values.len()).collect()).filter_map(
        move |picks| {
            let input = |(index, input): (usize, &Variable)| {
                let picked = choices.iter().zip(&picks).filter(|((of, ..), _)| *of == index);
                let mut entries = picked.filter_map(|((_, key, values), pick)| {
                    Some((key.clone(), values[*pick].clone()?))
                });
                match signature.map_domain(&input.domain) {
                    Some(map) => Some(Map::of(
                        map,
                        entries.filter_map(|(key, value)| Some((key?, value))).collect(),
                    )),
                    None => entries.next().map(|(_, value)| value),
                }
            };
            meanings.inputs.iter().enumerate().map(input).collect()
        },
    ))
}

/// A store that passes a case's tests and this further one, and the values of any other unknowns.
pub(super) fn solved_store(
    meanings: &Meanings,
    facts: &Facts,
    also: Option<&Term>,
) -> Option<(Phrase, Vec<(Name, Int)>)> {
    let (store, grammar) = (meanings.store()?, meanings.definition.grammar());
    let (mut entries, mut others) = (Vec::new(), Vec::new());
    for (unknown, value) in example(facts, also).0? {
        match (unknown.op(), unknown.as_primitive()) {
            (Op::Free(name), _) => others.push((name.clone(), value)),
            (_, Some((Primitive::Lookup, [map, key])))
                if *map == Term::free(&store.name) && !key.is_open() =>
            {
                entries.push((key.to_phrase(grammar)?, grammar.numeral(value)));
            }
            _ => {}
        }
    }
    Some((Map::of(meanings.definition.signature().map_domain(&store.domain)?, entries), others))
}

impl<'a> Refuter<'a> {
    pub fn new(meanings: &'a Meanings, sides: [Phrase; 2]) -> Self {
        Self { meanings, sides, fuel: 0, divergences: 0, trials: 0 }
    }

    /// Tries small instances in order of size, for about this many of the evaluator's steps.
    pub fn search(&mut self, fuel: u64) -> Option<Refutation> {
        let grammar = self.meanings.definition.grammar();
        let mut variables = Vec::new();
        self.sides.iter().for_each(|side| side.variables(&mut variables));
        (self.fuel, self.trials, self.divergences) = (fuel, 0, 0);
        if variables.is_empty() {
            self.fuel = fuel / 2;
            let found = self.on_all_inputs(Vec::new(), usize::MAX, 8 * Limits::LAW_SHORT_RUN);
            self.fuel += fuel / 2;
            return found
                .or_else(|| self.on_all_inputs(Vec::new(), usize::MAX, Limits::LAW_LONG_RUN));
        }
        let mut names = identifiers(&self.sides);
        let usual = ["x", "y", "z", "u", "v"].into_iter().filter(|name| !grammar.is_keyword(name));
        let more: Vec<_> =
            usual.map(|name| grammar.symbol(name)).filter(|name| !names.contains(name)).collect();
        names.extend(more);
        for (count, size, share) in [(1, 3, 2), (2, 3, 2), (3, 5, 1)] {
            let (names, kept) = (&names[..count.min(names.len())], self.fuel - self.fuel / share);
            self.fuel -= kept;
            let choices: Vec<_> =
                variables.iter().map(|(_, sort)| self.candidates(*sort, names, size)).collect();
            for picks in by_sum(choices.iter().map(Vec::len).collect()) {
                let chosen = variables.iter().zip(&choices).zip(picks);
                let bindings = chosen
                    .map(|(((name, _), all), pick)| (name.clone(), all[pick].clone()))
                    .collect();
                match self.on_all_inputs(bindings, 4 * count, Limits::LAW_SHORT_RUN) {
                    None if self.fuel > 0 => {}
                    None => break,
                    found => return found,
                }
            }
            self.fuel += kept;
        }
        None
    }

    /// Tries a store for each case in which a proof came to two different results.
    pub fn in_cases(&mut self, apart: &[(Facts, [Term; 2])], fuel: u64) -> Option<Refutation> {
        self.fuel = fuel;
        for (facts, ends) in
            apart.iter().filter(|_| !self.sides.iter().any(Phrase::is_open)).collect::<Vec<_>>()
        {
            let value_of = |end: &Term, key: &Term| {
                let (base, changed) = changes(end);
                let latest = changed
                    .iter()
                    .find(|(other, _)| *other == key)
                    .map(|(_, value)| (*value).clone());
                latest.unwrap_or_else(|| {
                    Term::primitive(Primitive::Lookup, [base.clone(), key.clone()])
                })
            };
            let keys = ends.iter().flat_map(|end| changes(end).1).map(|(key, _)| key);
            let pairs =
                keys.map(|key| ends.each_ref().map(|end| value_of(end, key))).chain([ends.clone()]);
            let differences = pairs.map(|[a, b]| Some(comparison(Comparison::NotEqual, a, b)));
            for difference in differences.chain([None]) {
                let found = solved_store(self.meanings, facts, difference.as_ref()).and_then(
                    |(store, _)| {
                        self.trial(&[], &self.sides.clone(), vec![store], Limits::LAW_LONG_RUN)
                    },
                );
                if found.is_some() || self.fuel == 0 {
                    return found;
                }
            }
        }
        None
    }

    /// The small phrases of a domain, without those that behave like a smaller one on a few inputs.
    fn candidates(&mut self, sort: Sort, names: &[Phrase], size: usize) -> Vec<Phrase> {
        let definition = &self.meanings.definition;
        let mut small = Enumeration {
            grammar: definition.grammar(),
            names: names.to_vec(),
            made: HashMap::new(),
        };
        let all = (1..=size).flat_map(|size| small.of_size(sort, size)).collect::<Vec<_>>();
        let Some(meanings) = Meanings::of(definition, sort) else { return all };
        let Some(samples) = inputs(&meanings, names.to_vec(), &[0, 1, -1].map(Int::from)) else {
            return all;
        };
        let (samples, mut seen): (Vec<_>, _) = (samples.take(6).collect(), Vec::new());
        let is_new = |phrase: &Phrase| {
            let run = |inputs: &Vec<Phrase>| {
                self.run(&meanings, phrase, inputs, Limits::LAW_SHORT_RUN / 4).ok()
            };
            let behaviour: Vec<_> = samples.iter().map(run).collect();
            let is_new = !seen.contains(&behaviour);
            seen.extend(is_new.then_some(behaviour));
            is_new
        };
        all.into_iter().filter(is_new).collect()
    }

    fn on_all_inputs(
        &mut self,
        bindings: Vec<(Name, Phrase)>,
        most: usize,
        length: u64,
    ) -> Option<Refutation> {
        let grammar = self.meanings.definition.grammar();
        let programs = self.sides.each_ref().map(|side| filled(grammar, side, bindings.clone()));
        let named = programs
            .iter()
            .flat_map(Phrase::descendants)
            .filter_map(|part| part.numeral().cloned());
        self.fuel = self.fuel.saturating_sub(Limits::LAW_RUN_SETUP);
        for inputs in inputs(self.meanings, identifiers(&programs), &numbers(named))?.take(most) {
            let found = self.trial(&bindings, &programs, inputs, length);
            if found.is_some() || self.fuel == 0 {
                return found;
            }
        }
        None
    }

    fn run(
        &mut self,
        meanings: &Meanings,
        program: &Phrase,
        inputs: &[Phrase],
        length: u64,
    ) -> Result<Term, Option<Stop>> {
        let inputs: Vec<Term> = inputs.iter().cloned().map(Term::value).collect();
        let mut evaluation =
            Evaluation::new(&meanings.definition, &meanings.applied(program, &inputs));
        let result = evaluation.advance(length.min(self.fuel));
        self.fuel = self.fuel.saturating_sub(evaluation.spent + Limits::LAW_RUN_SETUP);
        result.ok_or(None)?.map_err(Some)
    }

    fn trial(
        &mut self,
        bindings: &[(Name, Phrase)],
        programs: &[Phrase; 2],
        inputs: Vec<Phrase>,
        length: u64,
    ) -> Option<Refutation> {
        self.trials += 1;
        let results =
            programs.each_ref().map(|program| self.run(self.meanings, program, &inputs, length));
        let mut ending = |side: usize| match (&results[side], &results[1 - side]) {
            (Ok(value), other) => {
                (other.as_ref() != Ok(value)).then(|| Ending::Value(value.clone()))
            }
            (Err(Some(Stop::Undefined(_))), Ok(_)) => Some(Ending::Bottom(None)),
            (Err(None), Ok(_)) if self.divergences < MOST_DIVERGENCES && self.fuel > 0 => {
                self.divergences += 1;
                let values: Vec<Term> = inputs.iter().cloned().map(Term::value).collect();
                let meaning = self.meanings.applied(&programs[side], &values);
                Search::new(self.meanings.facts())
                    .prove_endless(&meaning)
                    .map(|proved| Ending::Bottom(Some(proved)))
            }
            _ => None,
        };
        let endings = [ending(0)?, ending(1)?];
        Some(Refutation {
            bindings: bindings.to_vec(),
            programs: programs.clone(),
            inputs,
            endings,
        })
    }
}

impl Search {
    /// Proves that a term without unknowns is ⊥, from what can be found out about its loops.
    pub fn prove_endless(&mut self, meaning: &Term) -> Option<Proved> {
        let goal = Goal::new(self.facts.clone(), meaning.clone(), bottom());
        let theorem = self.by_unrolling(&goal).or_else(|| self.by_closed_forms(&goal))?;
        Some(self.with_lemmas(theorem))
    }
}
