//! Tests a claim that has the shape of a rule on one case.

use lockstep_base::Limits;
use lockstep_rules::{Engine, Premise, Solutions, Ways, metavariables_in, sides};
use lockstep_syntax::{Bindings, Match, Name, Phrase, Sort};

use super::phrases::Phrases;
use super::{Judgement, Recipe, Trial};

/// The most ways for the premises to hold that are tested, once the case has fixed the rest.
const MAX_SOLUTIONS: usize = 6;
/// How many values are tried for what the premises leave open, such as the `τ` of `[] : τ list`.
const INSTANCES: usize = 3;

pub(super) struct Implication {
    pub premises: Vec<Premise>,
    pub alternatives: Vec<Vec<Premise>>,
}

impl Implication {
    /// The metavariables that a case must give, so that the engine can work out the others.
    pub fn inputs(&self) -> Vec<(Name, Sort)> {
        let (mut inputs, mut known) = (Vec::new(), Vec::new());
        for judgment in judgments(&self.premises) {
            inputs.extend(given(judgment).into_iter().filter(|variable| !known.contains(variable)));
            judgment.variables(&mut known);
        }
        for premise in &self.premises {
            match premise {
                Premise::Condition(condition) => {
                    let needed = condition.calculation.inputs().iter();
                    inputs.extend(needed.filter(|variable| !known.contains(variable)).cloned());
                }
                Premise::Member(phrase, _) => {
                    let needed = metavariables_in(&[], std::slice::from_ref(phrase)).into_iter();
                    inputs.extend(needed.filter(|variable| !known.contains(variable)));
                }
                // What is only inside `not (e → e′)` means "for no e′".
                Premise::Not(inner) if let Premise::Judgment(judgment) = &**inner => {
                    inputs.extend(given(judgment).into_iter().filter(|v| !known.contains(v)));
                    known.extend(inputs.clone());
                    continue;
                }
                _ => {}
            }
            known.extend(metavariables_in(std::slice::from_ref(premise), &[]));
        }
        inputs
    }

    /// For each judgment among the premises, a recipe that derives it first. Others that need inputs follow.
    pub fn recipes(&self) -> Vec<Recipe> {
        let all: Vec<&Phrase> = judgments(&self.premises).collect();
        let members = self.premises.iter().filter(|premise| matches!(premise, Premise::Member(..)));
        let mut recipes = Vec::new();
        for first in 0..all.len() {
            let (mut premises, mut known) =
                (members.clone().cloned().collect::<Vec<_>>(), Vec::new());
            for judgment in all[first..].iter().chain(&all[..first]) {
                if given(judgment).iter().any(|variable| !known.contains(variable)) {
                    premises.push(Premise::Judgment((*judgment).clone()));
                    judgment.variables(&mut known);
                }
            }
            recipes.push(Recipe::Derive { premises, fixes: None });
        }
        recipes
    }

    pub fn test(
        &self,
        engine: &Engine,
        phrases: &mut Phrases,
        case: &Bindings,
        limit: u64,
    ) -> Trial {
        let holding =
            solve(engine, &self.premises, case, MAX_SOLUTIONS, limit.min(Limits::CLAIM_SEARCH));
        let mut trial = Trial::new(Judgement::Vacuous, case.clone());
        trial.work += holding.work;
        for solution in &holding.found {
            trial.rules.extend(solution.derivations.iter().flat_map(|tree| tree.rules_used()));
            let is_open = solution.values.iter().any(|(_, value)| value.is_open());
            for variant in 0..if is_open { INSTANCES } else { 1 } {
                let Some(values) = instance(engine, phrases, &solution.values, variant) else {
                    break;
                };
                let judgement = self.conclude(engine, &values, limit, &mut trial);
                if judgement > trial.judgement {
                    (trial.judgement, trial.values) = (judgement, values);
                }
                if judgement == Judgement::Fails {
                    return trial;
                }
            }
        }
        trial.telling.clone_from(&trial.rules);
        trial
    }

    fn conclude(
        &self,
        engine: &Engine,
        values: &Bindings,
        limit: u64,
        trial: &mut Trial,
    ) -> Judgement {
        let mut judgement = Judgement::Fails;
        for alternative in &self.alternatives {
            let Solutions { found, doubt, work } = solve(engine, alternative, values, 1, limit);
            trial.work += work;
            if let Some(solution) = found.first() {
                trial.rules.extend(solution.derivations.iter().flat_map(|tree| tree.rules_used()));
                trial.successor = successor(engine, &self.premises, values)
                    .or_else(|| successor(engine, alternative, &solution.values));
                return Judgement::Holds;
            }
            if doubt.is_some() {
                judgement = Judgement::Undecided;
            }
        }
        judgement
    }
}

pub(super) fn judgments(premises: &[Premise]) -> impl Iterator<Item = &Phrase> {
    premises.iter().filter_map(|premise| match premise {
        Premise::Judgment(judgment) => Some(judgment),
        _ => None,
    })
}

/// By custom, the last part of a judgment is its result, and the others are given.
fn given(judgment: &Phrase) -> Vec<(Name, Sort)> {
    let parts = judgment.children();
    metavariables_in(&[], &parts[..parts.len().saturating_sub(1).max(parts.len().min(1))])
}

/// The ways for the premises to hold, with these values for their metavariables.
pub(super) fn solve(
    engine: &Engine,
    premises: &[Premise],
    values: &Bindings,
    most: usize,
    limit: u64,
) -> Solutions {
    let mut question = Vec::new();
    for (name, sort) in metavariables_in(premises, &[]) {
        let variable = engine.grammar().variable(&name, sort);
        question.extend(values.get(&name).map(|value| Premise::Equal(variable, value.clone())));
    }
    question.extend_from_slice(premises);
    engine.solutions(&question, Ways::One, most, limit)
}

/// The values with a small phrase for each unknown in them.
fn instance(
    engine: &Engine,
    phrases: &mut Phrases,
    values: &Bindings,
    variant: usize,
) -> Option<Bindings> {
    let mut unknowns = Vec::new();
    values.iter().for_each(|(_, value)| value.variables(&mut unknowns));
    let mut chosen = Bindings::default();
    for (index, (name, sort)) in unknowns.into_iter().enumerate() {
        let small = phrases.smallest(sort, INSTANCES);
        chosen.bind(
            name,
            small.get((variant + variant.min(1) * index) % small.len().max(1))?.clone(),
        );
    }
    let mut closed = Bindings::default();
    for (name, value) in values.iter() {
        closed.bind(name.clone(), engine.grammar().instantiate(value, &chosen));
    }
    Some(closed)
}

/// The case that starts where this one's transition ends. A fault often shows only some steps into a run.
fn successor(engine: &Engine, premises: &[Premise], values: &Bindings) -> Option<Bindings> {
    let is_transition =
        |judgment: &&Phrase| judgment.production().is_some_and(|p| p.arrow().is_some());
    let (from, to) = sides(judgments(premises).find(is_transition)?)?;
    let (to, mut next) = (engine.grammar().instantiate(to, values), Bindings::default());
    let fits = !to.is_open() && engine.grammar().fit(from, &to, &mut next) == Match::Yes;
    fits.then_some(next)
}
