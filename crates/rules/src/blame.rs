//! Turns a finished search into a tree to show: a derivation with its unknowns filled in, or how far the search got.

use std::collections::{HashMap, HashSet};

use lockstep_base::Limits;
use lockstep_syntax::Phrase;

use crate::Engine;
use crate::derivation::{Cause, Derivation, Standing, Unmet};
use crate::search::{Attempt, Search};
use crate::solver::Solver;
use crate::unknowns::Renaming;

/// Where an attempt came to grief.
enum Obstacle<'a> {
    /// The premise at this position is the goal of this table, which has no answer.
    Premise(usize, usize),
    Condition(&'a Unmet),
}

impl Search {
    /// The partial tree of the question, once the search has ended without an answer to it.
    pub fn partial_tree(&self) -> Derivation {
        let mut stuck: HashMap<usize, Vec<(&Attempt, Obstacle<'_>)>> = HashMap::new();
        for (index, table) in self.tables.iter().enumerate() {
            if !table.answers.is_empty() {
                continue;
            }
            for waiting in &table.waiting {
                let obstacle = Obstacle::Premise(waiting.premise, index);
                stuck.entry(waiting.attempt.table).or_default().push((&waiting.attempt, obstacle));
            }
            if let Some((attempt, unmet)) = table.failed.as_deref() {
                stuck.entry(index).or_default().push((attempt, Obstacle::Condition(unmet)));
            }
        }

        let (mut path, mut visited, mut table) = (Vec::new(), HashSet::from([0]), 0);
        let mut tree = loop {
            let goal = self.tables[table].goal.clone();
            let attempts = stuck.get(&table).map_or(&[][..], Vec::as_slice);
            match furthest(attempts, &visited) {
                None => break Derivation::leaf(goal, Standing::Failed(Cause::NoRule)),
                Some((attempt, Obstacle::Condition(unmet))) => {
                    let cause = Cause::Condition((*unmet).clone());
                    break node(attempt, None, Standing::Failed(cause));
                }
                Some((attempt, Obstacle::Premise(premise, next))) => {
                    path.push((*attempt, *premise));
                    table = *next;
                    if !visited.insert(table) {
                        let goal = self.tables[table].goal.clone();
                        break Derivation::leaf(goal, Standing::Failed(Cause::Circular));
                    }
                }
            }
        };
        for (attempt, premise) in path.into_iter().rev() {
            tree = node(attempt, Some((premise, tree)), Standing::Unfinished);
        }
        tree
    }
}

/// The attempt that says most about a failure. A rule that fits every goal, such as transitivity, says least.
fn furthest<'a, 'b>(
    attempts: &'b [(&'a Attempt, Obstacle<'a>)],
    visited: &HashSet<usize>,
) -> Option<&'b (&'a Attempt, Obstacle<'a>)> {
    let loops = |obstacle: &Obstacle<'_>| match obstacle {
        Obstacle::Premise(_, table) => visited.contains(table),
        Obstacle::Condition(_) => false,
    };
    let telling =
        attempts.iter().filter(|(attempt, obstacle)| !(attempt.rule.fits_all && loops(obstacle)));
    telling.max_by_key(|(attempt, obstacle)| {
        let has_premise = matches!(obstacle, Obstacle::Premise(..));
        let earlier = std::cmp::Reverse(attempt.rule.index);
        (!attempt.rule.fits_all, attempt.progress(), !loops(obstacle), has_premise, earlier)
    })
}

/// An attempt as a node, with the tree of the premise that failed.
fn node(attempt: &Attempt, failed: Option<(usize, Derivation)>, standing: Standing) -> Derivation {
    let Attempt { rule, solver, derived, .. } = attempt;
    let solver = solver.with_budget(Limits::SHOWING_WORK);
    let premise = |(index, pattern): (usize, &Phrase)| match (&derived[index], &failed) {
        (Some(derivation), _) => derivation.clone(),
        (_, Some((position, tree))) if *position == index => tree.clone(),
        _ => Derivation::leaf(solver.resolve(pattern), Standing::Untried),
    };
    let premises = rule.premises.iter().enumerate().map(premise).collect();
    let values = rule.unknowns.iter().map(|unknown| solver.resolve(unknown)).collect();
    Derivation::new(solver.resolve(&rule.conclusion), rule.index, values, premises, standing)
}

/// A node whose unknowns have joined one solver's, or a tree that has none.
struct Joined<'a> {
    node: &'a Derivation,
    judgment: Phrase,
    values: Vec<Phrase>,
}

/// Each node of a search's tree has unknowns of its own, and knows nothing of what was found out after it was
/// derived. This unifies each with the premise that it stands for. `premises` are those of the root's rule.
pub(crate) fn filled_in(engine: &Engine, root: &Derivation, premises: &[Phrase]) -> Derivation {
    let mut solver = Solver::new(engine, Limits::SHOWING_WORK);
    let mut joined = Vec::new();
    let mut pending: Vec<(&Derivation, Option<Phrase>)> = vec![(root, None)];
    while let Some((node, place)) = pending.pop() {
        let mut renaming = Renaming::default();
        let judgment = solver.adopt(node.judgment(), &mut renaming);
        let values: Vec<Phrase> =
            node.values().iter().map(|value| solver.adopt(value, &mut renaming)).collect();
        if !place.is_none_or(|place| solver.unify(&place, &judgment)) || !solver.spend(1) {
            return root.clone();
        }
        if node.is_open() {
            let patterns = node.rule().map_or(premises, |rule| &engine.compiled(rule).premises);
            for (premise, pattern) in node.premises().iter().zip(patterns).rev() {
                pending.push((
                    premise,
                    Some(crate::unknowns::fill(engine.grammar(), pattern, &values)),
                ));
            }
        }
        joined.push(Joined { node, judgment, values });
    }

    // Unknowns are numbered in the order in which a reader meets them, from 1.
    let mut renaming = Renaming::from(1);
    let mut finish = |phrase: &Phrase| renaming.apply(engine.grammar(), &solver.resolve(phrase));
    joined.iter_mut().for_each(|entry| entry.judgment = finish(&entry.judgment));
    let mut built: Vec<Derivation> = Vec::new();
    for Joined { node, judgment, values } in joined.into_iter().rev() {
        if !node.is_open() {
            built.push(node.clone());
            continue;
        }
        let premises = built.drain(built.len() - node.premises().len()..).rev().collect();
        let values = values.iter().map(&mut finish).collect();
        built.push(Derivation::new(
            judgment,
            node.rule(),
            values,
            premises,
            node.standing().clone(),
        ));
    }
    built.pop().filter(|_| solver.stopped().is_none()).unwrap_or_else(|| root.clone())
}
