//! Hoare triples, for partial correctness.
//!
//! `{P} c {Q}` is the equation `if P σ then (let σ′ = 𝒞⟦c⟧ σ in if Q σ′ then σ′ else ⊥) else 𝒞⟦c⟧ σ = 𝒞⟦c⟧ σ`:
//! testing Q at the end never stops a run. A loop's invariant gives a lemma of that form, by fixed-point induction.

use lockstep_base::Limits;
use lockstep_base::integer::Int;
use lockstep_kernel::{Facts, Goal, Range, Theorem, Variable};
use lockstep_meta::denotational::evaluate;
use lockstep_meta::metalanguage::{Op, Primitive, Substitution, Term, Type};
use lockstep_syntax::{Map, Name, Phrase};

use super::Meanings;
use super::annotation::{Annotated, Annotator, Item, precondition};
use super::induction::{Loop, checked, conditional};
use super::instances::{by_sum, identifiers, numbers, solved_store};
use super::search::{Plan, Search, sides_of};
use crate::Proved;

/// The assertions are about the store, as `σ(x)`, and may have further variables for integers.
pub struct Triple<'a> {
    pub meanings: &'a Meanings,
    pub before: Term,
    pub program: Phrase,
    pub after: Term,
    pub invariants: Vec<(Phrase, Term)>,
}

/// A store, and values for the assertions' other variables.
#[derive(Clone)]
pub struct Witness {
    pub store: Phrase,
    pub others: Vec<(Name, Int)>,
}

pub enum Finding {
    Proved(Proved),
    /// The precondition holds here, the program ends in this store, and the postcondition fails there.
    Refuted(Witness, Phrase),
    /// The first assertion was not shown to imply the second. Here it does not, if such a place was found.
    Unproved([Term; 2], Option<Witness>),
    /// The program has a form that the rules do not reach, or is too large.
    OutOfReach,
}

impl Triple<'_> {
    /// The verdict, and the program with its assertions if they could be worked out.
    pub fn decide(&self) -> (Finding, Option<Annotated>) {
        let Some(store) = self.meanings.store().map(|store| store.name.clone()) else {
            return (Finding::OutOfReach, None);
        };
        let integer = |name| Variable { name, domain: Type::Int, range: Range::Denotable };
        let facts =
            self.meanings.facts().declaring(self.other_variables(&store).into_iter().map(integer));
        let (loops, steps) = Default::default();
        let mut annotator = Annotator {
            meanings: self.meanings,
            facts: facts.clone(),
            store: store.clone(),
            invariants: &self.invariants,
            loops,
            steps,
        };
        let annotated = annotator.annotate(&self.program, &self.after, 0).map(|middle| {
            [
                vec![Item::Assertion(self.before.clone())],
                middle,
                vec![Item::Assertion(self.after.clone())],
            ]
            .concat()
        });
        let mut search = Search::new(facts);
        let gap = annotated.as_ref().and_then(|annotated| self.first_gap(&mut search, annotated));
        if annotated.is_some()
            && gap.is_none()
            && let Some(theorem) = self.prove(&mut search, &annotator)
        {
            return (Finding::Proved(search.with_lemmas(theorem)), annotated);
        }
        let suspects = gap.iter().filter_map(|(_, witness)| witness.clone());
        let refuted = suspects
            .chain(self.small_witnesses(&store))
            .find_map(|witness| self.refutation(&store, witness));
        let unproved = gap.map_or(Finding::OutOfReach, |(implication, witness)| {
            Finding::Unproved(implication, witness)
        });
        (refuted.unwrap_or(unproved), annotated)
    }

    fn assertions(&self) -> impl Iterator<Item = &Term> {
        [&self.before, &self.after]
            .into_iter()
            .chain(self.invariants.iter().map(|(_, invariant)| invariant))
    }

    fn other_variables(&self, store: &Name) -> Vec<Name> {
        let mut names = Vec::new();
        for part in self.assertions().flat_map(Term::parts) {
            if let Op::Free(name) = part.op()
                && name != store
                && !names.contains(name)
            {
                names.push(name.clone());
            }
        }
        names
    }

    /// The first two assertions in a row of which the one is not shown to imply the other.
    fn first_gap(
        &self,
        search: &mut Search,
        annotated: &[Item],
    ) -> Option<([Term; 2], Option<Witness>)> {
        for (index, item) in annotated.iter().enumerate() {
            let gap = match (item, precondition(&annotated[index + 1..])) {
                (Item::Command { blocks, .. }, _) => {
                    blocks.iter().find_map(|(_, block)| self.first_gap(search, block))
                }
                (Item::Assertion(first), Some(second)) if first != second => {
                    self.gap(search, first, second)
                }
                _ => None,
            };
            if gap.is_some() {
                return gap;
            }
        }
        None
    }

    fn gap(
        &self,
        search: &mut Search,
        first: &Term,
        second: &Term,
    ) -> Option<([Term; 2], Option<Witness>)> {
        let [yes, no] = [true, false].map(Term::boolean);
        let goal = Goal::new(
            search.facts.clone(),
            conditional(first, conditional(second, yes.clone(), no), yes.clone()),
            yes,
        );
        search.apart.clear();
        search.fuel = Limits::LAW_ATTEMPT_FUEL;
        if search.solve(&goal, sides_of(&goal), Plan::default()).is_some() {
            return None;
        }
        let store = &self.meanings.store()?.name;
        let solved = |(facts, _): &(Facts, _)| solved_store(self.meanings, facts, None);
        let witnesses =
            search.apart.iter().filter_map(solved).map(|(store, others)| Witness { store, others });
        let fails = |at: &Witness| {
            self.holds(store, first, at) == Some(true)
                && self.holds(store, second, at) == Some(false)
        };
        Some((
            [first.clone(), second.clone()],
            witnesses.chain(self.small_witnesses(store)).find(fails),
        ))
    }

    /// The whole triple, and first each line of the annotated program.
    fn prove(&self, search: &mut Search, annotator: &Annotator<'_>) -> Option<Theorem> {
        let triple = |search: &mut Search, phrase: &Phrase, assertions: [&Term; 2], lemmas| {
            let run = self.meanings.general(phrase);
            let goal = Goal::new(
                search.facts.clone(),
                checked(&search.facts, &annotator.store, assertions, &run),
                run,
            );
            search.fuel = Limits::TRIPLE_FUEL;
            search.solve(&goal, sides_of(&goal), Plan::checking(lemmas))
        };
        for (phrase, [before, after]) in &annotator.steps {
            triple(search, phrase, [before, after], Vec::new())?;
        }
        let mut lemmas = Vec::new();
        for (looped, [invariant, after]) in &annotator.loops {
            search.fuel = Limits::TRIPLE_FUEL;
            let looped = Loop::new(&search.facts, looped)?;
            lemmas.push(search.loop_lemma(
                "the loop's invariant",
                &looped,
                [invariant, after],
                lemmas.clone(),
            )?);
        }
        triple(search, &self.program, [&self.before, &self.after], lemmas)
    }

    fn small_witnesses(&self, store: &Name) -> impl Iterator<Item = Witness> {
        let definition = &self.meanings.definition;
        let parts = || self.assertions().flat_map(Term::parts);
        let keys: Vec<Phrase> = parts()
            .filter_map(|part| match part.as_primitive()? {
                (Primitive::Lookup, [_, key]) => key.to_phrase(definition.grammar()),
                _ => None,
            })
            .collect();
        let (keys, others) =
            (identifiers(keys.iter().chain([&self.program])), self.other_variables(store));
        let named = self
            .program
            .descendants()
            .filter_map(Phrase::numeral)
            .chain(parts().filter_map(Term::as_integer));
        let values = numbers(named.cloned());
        let map = self
            .meanings
            .store()
            .and_then(|store| definition.signature().map_domain(&store.domain));
        by_sum(vec![values.len(); keys.len() + others.len()])
            .take(Limits::TRIPLE_STORES)
            .filter_map(move |picks| {
                let mut picked = picks.into_iter().map(|pick| values[pick].clone());
                let entries = keys
                    .iter()
                    .cloned()
                    .zip(picked.by_ref().map(|n| definition.grammar().numeral(n)))
                    .collect();
                Some(Witness {
                    store: Map::of(map?, entries),
                    others: others.iter().cloned().zip(picked).collect(),
                })
            })
    }

    fn holds(&self, store: &Name, assertion: &Term, witness: &Witness) -> Option<bool> {
        let value = |name: Name| {
            let known = witness.others.iter().find(|(other, _)| *other == name);
            (name, Term::integer(known.map_or(Int::ZERO, |(_, n)| n.clone())))
        };
        let mut terms: Vec<_> = self.other_variables(store).into_iter().map(value).collect();
        terms.push((store.clone(), Term::value(witness.store.clone())));
        let definition = &self.meanings.definition;
        let instance = Substitution { terms, ..Substitution::default() }
            .apply(definition.grammar(), assertion);
        evaluate(definition, &instance, Limits::LAW_LONG_RUN).ok()?.as_boolean()
    }

    fn refutation(&self, store: &Name, witness: Witness) -> Option<Finding> {
        let definition = &self.meanings.definition;
        self.holds(store, &self.before, &witness).filter(|holds| *holds)?;
        let run = self.meanings.applied(&self.program, &[Term::value(witness.store.clone())]);
        let last = evaluate(definition, &run, 8 * Limits::LAW_SHORT_RUN)
            .ok()?
            .to_phrase(definition.grammar())?;
        let fails =
            !self.holds(store, &self.after, &Witness { store: last.clone(), ..witness.clone() })?;
        fails.then_some(Finding::Refuted(witness, last))
    }
}
