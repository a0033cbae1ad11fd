//! Chooses the next case for a claim: the small ones in order, made-up derivations, phrases at random, and
//! variations on the cases that got somewhere.

use std::collections::HashSet;

use lockstep_base::Limits;
use lockstep_rules::{Engine, Premise};
use lockstep_syntax::{Bindings, Name, Phrase, Shape, Sort};

use super::corpus::Corpus;
use super::derivations::Builder;
use super::phrases::Phrases;
use super::{Judgement, Trial};

/// The most transitions that one case is followed for.
const MAX_SUCCESSORS: u32 = 12;
/// No case is larger than this.
const MAX_SIZE: u64 = 150;
/// What one attempt at a rule costs the generator, in about the rules that a search tries.
const WORK_PER_ATTEMPT: u64 = 25;

/// A way to make cases.
pub(super) enum Recipe {
    InOrder,
    AtRandom,
    /// Change a case of the corpus a little.
    Vary,
    /// Derive these premises, perhaps with a small phrase for this result, such as the type `int`.
    Derive {
        premises: Vec<Premise>,
        fixes: Option<(Name, Sort)>,
    },
}

struct Source {
    recipe: Recipe,
    /// What it has cost, and how much its cases have put the claim to the test.
    work: u64,
    telling: u64,
}

pub(super) struct Cases {
    /// The metavariables that each case gives.
    pub inputs: Vec<(Name, Sort)>,
    sources: Vec<Source>,
    /// The source of the last case.
    current: usize,
    /// The size that the enumeration has got to, and its cases of that size that are left.
    size: usize,
    small: Vec<Vec<Phrase>>,
    /// Where the last case leads, and how far it has been followed.
    successor: Option<Bindings>,
    followed: u32,
    seen: HashSet<Vec<Phrase>>,
    corpus: Corpus,
}

impl Cases {
    pub fn new(inputs: Vec<(Name, Sort)>, recipes: Vec<Recipe>) -> Self {
        let recipes = [Recipe::InOrder, Recipe::AtRandom, Recipe::Vary].into_iter().chain(recipes);
        let sources = recipes.map(|recipe| Source { recipe, work: 0, telling: 0 }).collect();
        let (small, seen, corpus) = Default::default();
        Self {
            inputs,
            sources,
            current: 0,
            size: 0,
            small,
            successor: None,
            followed: 0,
            seen,
            corpus,
        }
    }

    /// A case that has not been given before, if this attempt at one succeeds, and what the attempt cost.
    pub fn next(&mut self, engine: &Engine, phrases: &mut Phrases) -> (Option<Bindings>, u64) {
        let mut work = WORK_PER_ATTEMPT;
        let values = match self.successor.take() {
            Some(values) => Some(values),
            None => {
                (self.current, self.followed) = (self.choose(), 0);
                phrases.start_case();
                self.make(engine, phrases, &mut work)
            }
        };
        self.sources[self.current].work += work;
        (values.and_then(|values| self.completed(phrases, &values)), work)
    }

    /// Learns how the last case went.
    pub fn record(&mut self, case: &Bindings, trial: &mut Trial) {
        let mut rules = std::mem::take(&mut trial.telling);
        rules.retain(|_| trial.judgement == Judgement::Holds);
        rules.sort_unstable();
        rules.dedup();
        let source = &mut self.sources[self.current];
        source.work += trial.work;
        source.telling += rules.len().min(6).pow(2) as u64;
        self.corpus.record(case, &rules);
        self.followed += 1;
        if let Some(mut next) = trial.successor.take().filter(|_| self.followed <= MAX_SUCCESSORS) {
            // An earlier binding hides a later one.
            case.iter().for_each(|(name, value)| next.bind(name.clone(), value.clone()));
            self.successor = Some(next);
        }
    }

    /// Each source gets a share of the work, and the more of its cases tell, the larger.
    fn choose(&self) -> usize {
        if self.seen.len() < Limits::FIRST_CASES_IN_ORDER && self.size < Limits::ENUMERATED_SIZE {
            return 0;
        }
        let rate = |source: &Source| (source.telling + 1) as f64 / (source.work + 1_000) as f64;
        let best = self.sources[1..].iter().map(rate).fold(0.0, f64::max);
        let debt = |source: &Source| match source.recipe {
            Recipe::InOrder if self.size >= Limits::ENUMERATED_SIZE => f64::INFINITY,
            Recipe::InOrder => source.work as f64 / 0.25,
            _ => source.work as f64 / (0.05 + rate(source) / best),
        };
        let by_debt =
            |a: &usize, b: &usize| debt(&self.sources[*a]).total_cmp(&debt(&self.sources[*b]));
        (0..self.sources.len()).min_by(by_debt).unwrap_or(0)
    }

    fn make(&mut self, engine: &Engine, phrases: &mut Phrases, work: &mut u64) -> Option<Bindings> {
        let mut values = Bindings::default();
        match &self.sources[self.current].recipe {
            Recipe::InOrder => {
                if self.small.is_empty() {
                    let shapes: Vec<Shape> =
                        self.inputs.iter().map(|(_, s)| Shape::Sort(*s)).collect();
                    self.small = phrases.rows(&shapes, self.size);
                    self.small.reverse();
                    self.size += 1;
                }
                for ((name, _), value) in self.inputs.iter().zip(self.small.pop()?) {
                    values.bind(name.clone(), value);
                }
            }
            Recipe::AtRandom => {}
            Recipe::Vary => {
                let parent = self.corpus.pick(&mut phrases.random)?;
                let sizes: Vec<usize> =
                    parent.iter().map(|(_, value)| value.size() as usize).collect();
                let (name, sort) = self.inputs.get(phrases.random.weighted(&sizes)?)?;
                let old = parent.get(name)?;
                let abstracted =
                    phrases.random.one_in(3).then(|| phrases.abstracted(old, *sort)).flatten();
                values.bind(name.clone(), abstracted.or_else(|| phrases.mutated(old, *sort, &[]))?);
                // An earlier binding hides a later one.
                parent.iter().for_each(|(name, value)| values.bind(name.clone(), value.clone()));
            }
            Recipe::Derive { premises, fixes } => {
                let mut premises = premises.clone();
                if let Some((name, sort)) = fixes {
                    let small = phrases.smallest(*sort, 3);
                    let index =
                        phrases.random.below(small.len()).min(phrases.random.below(small.len()));
                    let variable = engine.grammar().variable(name, *sort);
                    premises.push(Premise::Equal(variable, small.get(index)?.clone()));
                }
                let size = [1, 2, 2, 3, 3, 4, 4, 5, 6, 8][phrases.random.below(10)];
                let mut builder = Builder::new(engine, phrases);
                let derived = builder.satisfy(&premises, size);
                *work += WORK_PER_ATTEMPT * builder.attempts;
                values = derived?;
            }
        }
        Some(values)
    }

    /// The inputs among these values, in order, and any that are missing at random. None if the case is not new.
    fn completed(&mut self, phrases: &mut Phrases, values: &Bindings) -> Option<Bindings> {
        let (mut case, mut row) = (Bindings::default(), Vec::new());
        for (name, sort) in &self.inputs {
            let value = match values.get(name) {
                Some(value) => value.clone(),
                None => {
                    let spare = phrases.random.below(20);
                    phrases.any(*sort, spare)?
                }
            };
            if value.size() > MAX_SIZE || !value.is_in(*sort) {
                return None;
            }
            case.bind(name.clone(), value.clone());
            row.push(value);
        }
        self.seen.insert(row).then_some(case)
    }
}
