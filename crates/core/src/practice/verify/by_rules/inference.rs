//! Whether one written line is an instance of a rule, with the lines below it as that rule's premises.

use lockstep_base::Limits;
use lockstep_rules::{Engine, Instance, Solver};
use lockstep_syntax::{Form, Name, Phrase};

use super::has_gap;

/// A written conclusion and its premises. A premise that is not written yet, or cannot be read, fits any.
#[derive(Clone)]
pub(super) struct Step {
    pub conclusion: Phrase,
    pub premises: Vec<Option<Phrase>>,
}

/// From worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    No,
    /// A budget ran out, or a side condition could not be decided.
    Undecided,
    /// It would fit, with the gaps filled in suitably.
    Unfinished,
    Yes,
}

/// A step and a rule whose unknowns are all in one solver.
pub(super) struct Trial {
    pub solver: Solver,
    pub step: Step,
    pub rule: Instance,
    /// The unknowns for `?₁` and its like, which stand for any phrase and so must stay unknown.
    arbitrary: Vec<(Name, Phrase)>,
}

impl Trial {
    pub fn new(engine: &Engine, rule: usize, step: &Step) -> Self {
        let size: u64 =
            step.premises.iter().flatten().chain([&step.conclusion]).map(Phrase::size).sum();
        let mut solver = Solver::new(
            engine,
            Limits::VERIFY_INFERENCE + Limits::VERIFY_INFERENCE_PER_ITEM * size,
        );
        let mut arbitrary = Vec::new();
        let conclusion = open(&mut solver, &step.conclusion, &mut arbitrary);
        let premises = step
            .premises
            .iter()
            .map(|premise| Some(open(&mut solver, premise.as_ref()?, &mut arbitrary)));
        let step = Step { conclusion, premises: premises.collect() };
        Self { rule: solver.instance(rule), solver, step, arbitrary }
    }

    /// Tries the written premises in every order.
    fn fit(&self) -> Fit {
        let mut solver = self.solver.clone();
        let fits = self.step.premises.len() == self.rule.premises.len()
            && solver.unify(&self.rule.conclusion, &self.step.conclusion);
        let written: Vec<&Phrase> = self.step.premises.iter().flatten().collect();
        let found =
            if fits { self.fit_premises(solver, &written, &mut Vec::new()) } else { Fit::No };
        if found == Fit::No && self.solver.stopped().is_some() { Fit::Undecided } else { found }
    }

    /// `taken` has the rule's premises that earlier written ones stand for.
    fn fit_premises(&self, solver: Solver, written: &[&Phrase], taken: &mut Vec<usize>) -> Fit {
        let Some((next, later)) = written.split_first() else {
            let ways =
                solver.settle().into_iter().flatten().filter(|way| self.keeps_arbitrary(way));
            return ways
                .map(|way| if way.is_settled() { Fit::Yes } else { Fit::Undecided })
                .max()
                .unwrap_or(Fit::No);
        };
        let mut best = Fit::No;
        for (index, premise) in self.rule.premises.iter().enumerate() {
            if best == Fit::Yes || solver.stopped().is_some() {
                break;
            }
            let mut solver = solver.clone();
            if !taken.contains(&index) && solver.unify(premise, next) {
                taken.push(index);
                best = best.max(self.fit_premises(solver, later, taken));
                taken.pop();
            }
        }
        best
    }

    fn keeps_arbitrary(&self, solver: &Solver) -> bool {
        let values: Vec<Phrase> =
            self.arbitrary.iter().map(|(_, unknown)| solver.resolve(unknown)).collect();
        // One that has been narrowed from any term to any numeral is no longer arbitrary.
        let is_free = |(index, value): (usize, &Phrase)| {
            let is_as_wide = matches!(value.form(), Form::Variable(_, sort) if self.arbitrary[index].1.is_in(*sort));
            is_as_wide && !values[..index].contains(value)
        };
        values.iter().enumerate().all(is_free)
    }
}

/// A written phrase with one of the solver's unknowns for each of its own.
pub(super) fn open(
    solver: &mut Solver,
    phrase: &Phrase,
    arbitrary: &mut Vec<(Name, Phrase)>,
) -> Phrase {
    if !phrase.is_open() {
        return phrase.clone();
    }
    let instance = solver.open(&[], phrase);
    for (name, unknown) in
        instance.metavariables.into_iter().filter(|(name, _)| !name.starts_with("?_"))
    {
        match arbitrary.iter().find(|(known, _)| *known == name) {
            Some((_, earlier)) => _ = solver.unify(earlier, &unknown),
            None => arbitrary.push((name, unknown)),
        }
    }
    instance.conclusion
}

impl Step {
    pub fn is_unfinished(&self) -> bool {
        has_gap(&self.conclusion)
            || self.premises.iter().any(|premise| premise.as_ref().is_none_or(has_gap))
    }

    pub fn fit(&self, engine: &Engine, rule: usize) -> Fit {
        let mut best = Trial::new(engine, rule, self).fit();
        if best == Fit::No {
            let fits = self.renamed().into_iter().map(|step| Trial::new(engine, rule, &step).fit());
            best = fits.max().unwrap_or(Fit::No);
        }
        if best > Fit::No && self.is_unfinished() { Fit::Unfinished } else { best }
    }

    /// The same step with a bound variable of the conclusion named as a premise may have renamed it.
    fn renamed(&self) -> Vec<Self> {
        let words = |phrase: &Phrase| -> Vec<Phrase> {
            let parts = phrase.descendants().flat_map(|part| {
                part.as_map().map_or(std::slice::from_ref(part), |map| map.keys())
            });
            parts
                .filter(|part| part.symbol().is_some() && part.boolean().is_none())
                .cloned()
                .collect()
        };
        let mut binding =
            self.conclusion.children().iter().enumerate().filter(|(_, part)| !part.is_open());
        let Some((child, node)) =
            binding.find(|(_, part)| part.production().is_some_and(|form| form.binds()))
        else {
            return Vec::new();
        };
        let known = words(&self.conclusion);
        let mut fresh =
            self.premises.iter().flatten().flat_map(words).filter(|word| !known.contains(word));
        let Some(Form::Symbol(name)) = fresh.next().map(|word| word.form().clone()) else {
            return Vec::new();
        };
        let slots = node.production().into_iter().flat_map(|form| form.slots.iter().enumerate());
        let renamed = |(slot, _)| Self {
            conclusion: self.conclusion.with_item(child, node.renaming_binder(slot, name.clone())),
            premises: self.premises.clone(),
        };
        slots.filter(|(_, slot)| slot.is_binder).map(renamed).collect()
    }

    /// The best that any of the rules does, and the first rule that does it.
    pub fn best_fit(
        &self,
        engine: &Engine,
        rules: impl Iterator<Item = usize>,
    ) -> Option<(Fit, usize)> {
        let mut best: Option<(Fit, usize)> = None;
        for rule in rules {
            let fit = self.fit(engine, rule);
            if best.is_none_or(|(known, _)| fit > known) {
                best = Some((fit, rule));
            }
            if fit == Fit::Yes {
                break;
            }
        }
        best
    }
}

/// Whether the phrase is the goal with its gaps filled in, or could become that once its own are.
pub(super) fn meets_goal(engine: &Engine, goal: &Phrase, phrase: &Phrase) -> bool {
    let mut solver = Solver::new(
        engine,
        Limits::VERIFY_INFERENCE + Limits::VERIFY_INFERENCE_PER_ITEM * phrase.size(),
    );
    let (goal, phrase) =
        (open(&mut solver, goal, &mut Vec::new()), open(&mut solver, phrase, &mut Vec::new()));
    solver.unify(&goal, &phrase) && solver.settle().is_ok()
}
