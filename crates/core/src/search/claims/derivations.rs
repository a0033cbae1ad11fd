//! Makes up a derivation, from its conclusion upward, by choosing rules at random. What it leaves in the conclusion is a
//! phrase for which the judgment holds, such as a well-typed term, which few phrases of the grammar are.
//!
//! Nothing here is trusted: the engine derives the premises again when the case is tested.

use lockstep_base::Limits;
use lockstep_rules::{Engine, Premise, Solver};
use lockstep_syntax::{Bindings, DomainKind, Form, Phrase, Sort};

use super::phrases::Phrases;

/// How much one case favours a rule.
const EMPHASES: [usize; 6] = [1, 1, 4, 4, 4, 16];
/// How many levels a derivation may go on for once its size is used up.
const OVERDRAFT: i32 = 3;

pub(super) struct Builder<'a> {
    engine: &'a Engine,
    phrases: &'a mut Phrases,
    emphasis: Vec<usize>,
    /// The unknowns for the metavariables of the premises.
    subjects: Vec<Phrase>,
    /// How many rules have been tried.
    pub attempts: u64,
}

impl<'a> Builder<'a> {
    pub fn new(engine: &'a Engine, phrases: &'a mut Phrases) -> Self {
        let emphasis = |_| EMPHASES[phrases.random.below(EMPHASES.len())];
        let emphasis = engine.rules().iter().map(emphasis).collect();
        Self { engine, phrases, emphasis, subjects: Vec::new(), attempts: 0 }
    }

    /// Values for the metavariables of the premises, under which each has a derivation of about this size.
    pub fn satisfy(&mut self, premises: &[Premise], size: usize) -> Option<Bindings> {
        let mut solver = Solver::new(self.engine, Limits::GENERATION_WORK);
        let instance = solver.open(premises, &self.engine.grammar().tuple([]));
        self.subjects = instance.metavariables.iter().map(|(_, unknown)| unknown.clone()).collect();
        let solver = self.name_variables(solver)?;
        let mut solver = self.derive_all(solver, &instance.premises, size as i32)?;
        // First the inputs of conditions, so that their results are calculated and not guessed.
        while let Some(unknown) = solver.waiting().first() {
            solver = self.guess(&solver, unknown)?;
        }
        let mut values = Bindings::default();
        for (name, unknown) in instance.metavariables {
            while let Some(unknown) = first_unknown(&solver.resolve(&unknown)) {
                solver = self.guess(&solver, &unknown)?;
            }
            values.bind(name, solver.resolve(&unknown));
        }
        Some(values).filter(|_| solver.stopped().is_none())
    }

    fn derive_all(&mut self, mut solver: Solver, goals: &[Phrase], size: i32) -> Option<Solver> {
        let shares = self.phrases.random.shares(size.max(0) as usize, goals.len());
        for (goal, share) in goals.iter().zip(shares) {
            solver = self.derive(&solver, goal, size.min(share as i32))?;
        }
        Some(solver)
    }

    /// `size` is how many rules with premises it should use.
    fn derive(&mut self, solver: &Solver, goal: &Phrase, size: i32) -> Option<Solver> {
        let goal = solver.resolve(goal);
        let rules: Vec<usize> = self.engine.candidates(&goal).collect();
        let mut weights: Vec<usize> = rules.iter().map(|&rule| self.weight(rule, size)).collect();
        while let Some(choice) = self.phrases.random.weighted(&weights) {
            self.attempts += 1;
            if self.attempts > Limits::GENERATION_ATTEMPTS || solver.stopped().is_some() {
                return None;
            }
            if let Some(solver) = self.apply(solver.clone(), rules[choice], &goal, size) {
                return Some(solver);
            }
            weights[choice] = 0;
        }
        None
    }

    fn weight(&self, rule: usize, size: i32) -> usize {
        let premises = &self.engine.rules()[rule].premises;
        let judgments = premises.iter().filter(|p| matches!(p, Premise::Judgment(_))).count();
        // An axiom with a condition, such as the one for a variable, ties a phrase to its surroundings.
        let axiom = if premises.is_empty() { 1 } else { 4 };
        match (judgments, size) {
            (0, 1..) => 1,
            (0, _) => 200 * axiom * self.emphasis[rule],
            (_, 1..) => 20 * self.emphasis[rule],
            _ if size <= -OVERDRAFT => 0,
            (1, _) => 30,
            _ => 1,
        }
    }

    fn apply(
        &mut self,
        mut solver: Solver,
        rule: usize,
        goal: &Phrase,
        size: i32,
    ) -> Option<Solver> {
        let instance = solver.instance(rule);
        if !solver.unify(&instance.conclusion, goal) {
            return None;
        }
        let mut solver = self.name_variables(solver)?;
        if !instance.premises.is_empty() {
            return self.derive_all(solver, &instance.premises, size - 1);
        }
        // The literals of an axiom are chosen at once, so that a test that they fail is undone here.
        for (_, unknown) in &instance.metavariables {
            let unknown = solver.resolve(unknown);
            if matches!(self.kind(&unknown), Some(DomainKind::Numerals | DomainKind::Booleans)) {
                solver = self.guess(&solver, &unknown).unwrap_or(solver);
            }
        }
        Some(solver)
    }

    /// Settles the conditions, choosing the identifiers that they wait for, and the maps that the claim starts from.
    fn name_variables(&mut self, solver: Solver) -> Option<Solver> {
        let mut solver = self.settled(solver)?;
        while !solver.is_settled() {
            let is_needed = |unknown: &Phrase| match self.kind(unknown) {
                Some(DomainKind::Map(_)) => {
                    self.subjects.iter().any(|subject| solver.resolve(subject) == *unknown)
                }
                kind => matches!(kind, Some(DomainKind::Identifiers)),
            };
            let Some(unknown) = solver.waiting().into_iter().find(is_needed) else { break };
            solver = self.guess(&solver, &unknown)?;
        }
        Some(solver)
    }

    fn kind(&self, unknown: &Phrase) -> Option<&'a DomainKind> {
        Some(&self.engine.grammar().domain(sort_of(unknown)?).kind)
    }

    /// Gives an unknown a value that the conditions allow, if one of a few does.
    fn guess(&mut self, solver: &Solver, unknown: &Phrase) -> Option<Solver> {
        let sort = sort_of(unknown)?;
        let values = match self.kind(unknown)? {
            DomainKind::Identifiers => self.phrases.shuffled_identifiers(),
            _ => {
                let spare = self.phrases.random.below(7).saturating_sub(2);
                (0..3).filter_map(|_| self.phrases.any(sort, spare)).collect()
            }
        };
        for value in values {
            let mut attempt = solver.clone();
            if attempt.unify(unknown, &value)
                && let Some(settled) = self.settled(attempt)
            {
                return Some(settled).filter(|settled| settled.stopped().is_none());
            }
        }
        None
    }

    /// One of the ways in which the conditions can hold.
    fn settled(&mut self, solver: Solver) -> Option<Solver> {
        let mut ways = solver.settle().ok().filter(|ways| !ways.is_empty())?;
        Some(ways.swap_remove(self.phrases.random.below(ways.len())))
    }
}

pub(super) fn sort_of(unknown: &Phrase) -> Option<Sort> {
    match unknown.form() {
        Form::Variable(_, sort) => Some(*sort),
        _ => None,
    }
}

fn first_unknown(phrase: &Phrase) -> Option<Phrase> {
    phrase.is_open().then(|| phrase.descendants().find(|part| sort_of(part).is_some()))?.cloned()
}
