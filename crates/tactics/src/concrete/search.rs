//! Proves two meanings equal by running both on an unknown store, case by case.
//!
//! A loop is tried in turn as a black box, unrolled, in closed form, and by induction.

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_base::integer::Comparison;
use lockstep_kernel::{
    Derivation, Facts, Goal, Inference, Law, Laws, Lemma, Split, Step, Theorem, changes, comparison,
};
use lockstep_meta::metalanguage::{Op, Path, Primitive, Substitution, Term, Type};
use lockstep_syntax::Name;

use super::cases::{loop_of, split_on, substitutes};
use super::{Next, Rewriter};
use crate::{Proved, Theory};

/// How often a loop is unrolled on the way to one case.
const MOST_UNROLLS: usize = 3;
/// The fuel for running a loop whose tests are all settled.
const SETTLED_RUN: u64 = 3_000;

pub struct Search {
    /// The variables, with no assumptions. Lemmas are proved from these.
    pub(super) facts: Facts,
    /// All that may be cited.
    pub(super) lemmas: Vec<Lemma>,
    /// Those that are used wherever they fit.
    pub(super) shortcuts: Vec<Lemma>,
    /// For each loop that has been asked about, the lemma that says when it stops.
    pub(super) exits: Vec<(Term, Option<Lemma>)>,
    /// The loops that have been met.
    pub(super) loops: Vec<Term>,
    /// Assertions about the store that the user thinks some loop keeps.
    pub invariants: Vec<Term>,
    /// The cases in which the two sides came to different terms.
    pub apart: Vec<(Facts, [Term; 2])>,
    pub(super) fuel: u64,
}

/// What may still be done on the way to a case.
#[derive(Clone, Default)]
pub(super) struct Plan {
    pub unrolls: usize,
    /// Whether a loop's exit test may be proved and used.
    pub uses_exits: bool,
    /// Lemmas that are read from right to left, to put a test around a loop. With these, no loop is unrolled.
    pub checks: Vec<Lemma>,
    /// Whether the induction hypothesis is one of those.
    pub checks_hypothesis: bool,
    /// The terms that have been given such a test.
    pub checked: Vec<(Name, Term)>,
    pub splits: usize,
}

impl Plan {
    pub fn unrolling(unrolls: usize) -> Self {
        Self { unrolls, uses_exits: true, ..Self::default() }
    }

    pub fn checking(checks: Vec<Lemma>) -> Self {
        Self { checks, checks_hypothesis: true, ..Self::default() }
    }
}

pub(super) type Sides = [Derivation; 2];

pub(super) fn sides_of(goal: &Goal) -> Sides {
    [&goal.left, &goal.right].map(|side| Derivation::new(side.clone()))
}

impl Search {
    pub fn new(facts: Facts) -> Self {
        let lemmas = facts.definition().proved_lemmas().to_vec();
        let (shortcuts, exits, loops, invariants, apart) = Default::default();
        Self {
            facts,
            lemmas,
            shortcuts,
            exits,
            loops,
            invariants,
            apart,
            fuel: Limits::LAW_ATTEMPT_FUEL,
        }
    }

    /// Proves an equation, and from then on uses it from left to right.
    pub fn learn(&mut self, name: &str, left: &Term, right: &Term) -> bool {
        let Some(lemma) = self.theorem(left, right).and_then(|theorem| self.keep(name, &theorem))
        else {
            return false;
        };
        self.shortcuts.push(lemma);
        true
    }

    pub fn prove(&mut self, left: &Term, right: &Term) -> Option<Proved> {
        self.theorem(left, right).map(|theorem| self.with_lemmas(theorem))
    }

    fn theorem(&mut self, left: &Term, right: &Term) -> Option<Theorem> {
        let goal = Goal::new(self.facts.clone(), left.clone(), right.clone());
        self.loops.clear();
        if let Some(theorem) = self.by_unrolling(&goal) {
            return Some(theorem);
        }
        let given = self.shortcuts.len();
        if let Some(theorem) = self.by_closed_forms(&goal) {
            return Some(theorem);
        }
        let closed_forms = self.shortcuts.split_off(given);
        let theorem = self.by_comparing_loops(&goal).or_else(|| self.by_approximation(&goal));
        self.shortcuts.extend(closed_forms);
        theorem
    }

    /// With as few unrollings as will do.
    pub(super) fn by_unrolling(&mut self, goal: &Goal) -> Option<Theorem> {
        self.fuel = Limits::LAW_ATTEMPT_FUEL;
        (0..=MOST_UNROLLS).find_map(|unrolls| {
            let is_worthwhile = unrolls == 0 || !self.loops.is_empty();
            is_worthwhile
                .then(|| self.solve(goal, sides_of(goal), Plan::unrolling(unrolls)))
                .flatten()
        })
    }

    /// Makes a theorem citable, under a name of its own.
    pub(super) fn keep(&mut self, title: &str, theorem: &Theorem) -> Option<Lemma> {
        let is_taken = |name: &String| self.lemmas.iter().any(|lemma| **lemma.name() == **name);
        let numbered = (2..).map(|number| format!("{title} ({number})"));
        let lemma = theorem
            .lemma(&[title.to_owned()].into_iter().chain(numbered).find(|name| !is_taken(name))?)?;
        self.lemmas.push(lemma.clone());
        Some(lemma)
    }

    /// The theorem, with the new lemmas that it rests on.
    pub(super) fn with_lemmas(&self, theorem: Theorem) -> Proved {
        let found = &self.lemmas[self.facts.definition().proved_lemmas().len()..];
        let mut cited = citations(&theorem);
        let mut lemmas = Vec::new();
        for lemma in found.iter().rev() {
            if cited.contains(lemma.name()) {
                cited.extend(lemma.theorem().into_iter().flat_map(citations));
                lemmas.push(lemma.clone());
            }
        }
        Proved { theorem, lemmas }
    }

    /// Runs some rewriting under a case's facts, and charges for it.
    pub(super) fn rewriting<T>(
        &mut self,
        facts: &Facts,
        plan: &Plan,
        work: impl FnOnce(&mut Rewriter<'_>) -> Option<T>,
    ) -> Option<T> {
        let hypotheses = facts.hypotheses().iter().filter(|_| !plan.checks_hypothesis);
        let shortcuts: Vec<Lemma> = hypotheses.chain(&self.shortcuts).cloned().collect();
        let laws =
            Laws { definition: facts.definition(), proved: &self.lemmas, facts: Some(facts) };
        let mut rewriter = Rewriter {
            unrolls: false,
            tidies: true,
            shortcuts: &shortcuts,
            ..Rewriter::new(laws, self.fuel)
        };
        let solved = facts.work();
        let result = work(&mut rewriter);
        self.fuel = rewriter.fuel.get().saturating_sub(facts.work() - solved);
        result
    }

    pub(super) fn solve(
        &mut self,
        goal: &Goal,
        mut sides: Sides,
        mut plan: Plan,
    ) -> Option<Theorem> {
        let stops = self.rewriting(&goal.facts, &plan, |rewriter| {
            let [left, right] = &mut sides;
            Some([rewriter.simplify(left)?, rewriter.simplify(right)?])
        })?;
        if let Some(theorem) = self.close(goal, &sides) {
            return Some(theorem);
        }
        if self.run_settled_loop(goal, &mut sides, &stops, &plan)
            || self.add_check(goal, &mut sides, &stops, &mut plan)
        {
            return deep(|| self.solve(goal, sides, plan));
        }
        let mut calls = Vec::new();
        for (side, stop) in stops.into_iter().enumerate() {
            match stop {
                Next::Blocked(stuck) => {
                    return self.split(goal, &sides, &plan, split_on(&goal.facts, &stuck)?);
                }
                Next::Loop(path) => calls.push((side, path)),
                _ => {}
            }
        }
        if !calls.is_empty() {
            // An invariant that fails is refuted best before the loop adds facts about another store.
            if let Some(Ok(theorem)) =
                plan.checks_hypothesis.then(|| Theorem::by_arithmetic_contradiction(goal))
            {
                return Some(theorem);
            }
            return self.at_loops(goal, &sides, &plan, &calls);
        }
        if let Some(split) = undecided(&goal.facts, &sides) {
            return self.split(goal, &sides, &plan, split);
        }
        let impossible = Theorem::by_arithmetic_contradiction(goal).ok();
        if impossible.is_none() && self.apart.len() < Limits::LAW_CASES_KEPT {
            self.apart.push((goal.facts.clone(), sides.map(|side| side.end)));
        }
        impossible
    }

    /// The theorem, if the two sides have met.
    pub(super) fn close(&mut self, goal: &Goal, sides: &Sides) -> Option<Theorem> {
        self.rewriting(&goal.facts, &Plan::default(), |rewriter| {
            let algebra = rewriter.by_algebra(&sides[0].end, &sides[1].end)?;
            let [left, right] = shortened(sides)?;
            rewriter.spend(4 * (left.steps.len() + right.steps.len()) as u64);
            let (has_met, mut whole) = (left.end == right.end, outlined(left)?);
            if !has_met {
                whole.push(algebra.gathered(Law::Several))?;
            }
            whole.extend(&[], outlined(right)?.reverse())?;
            Theorem::by_rewriting(rewriter.laws, whole).ok()
        })
    }

    pub(super) fn split(
        &mut self,
        goal: &Goal,
        sides: &Sides,
        plan: &Plan,
        split: Split,
    ) -> Option<Theorem> {
        let inference =
            Inference::cases(goal, split).ok().filter(|_| plan.splits < Limits::PROOF_SPLITS)?;
        let mut cases = Vec::new();
        for case in inference.premises() {
            let mut plan = Plan { splits: plan.splits + 1, ..plan.clone() };
            let sides = if substitutes(&inference) {
                plan.checked.clear();
                sides_of(case)
            } else {
                sides.clone()
            };
            self.fuel = self.fuel.checked_sub(20)?;
            cases.push(deep(|| self.solve(case, sides, plan))?);
        }
        inference.conclude(cases).ok()
    }

    /// Puts the test that a lemma guarantees around a term, unless it has had it.
    fn add_check(
        &self,
        goal: &Goal,
        sides: &mut Sides,
        stops: &[Next; 2],
        plan: &mut Plan,
    ) -> bool {
        let hypotheses = goal.facts.hypotheses().iter().filter(|_| plan.checks_hypothesis);
        for lemma in hypotheses.chain(&plan.checks) {
            let mut places = Vec::new();
            for (side, stop) in stops.iter().enumerate() {
                let path = match stop {
                    _ if matches!(lemma.left().op(), Op::Let { .. })
                        && lemma.left().children()[1].loose() == 0 =>
                    {
                        // `a ⊑ b` is used on the whole of the side that is to be the smaller.
                        if side == 0 { continue } else { Path::new() }
                    }
                    // The other side may yet come to the same call, and must then get the same test.
                    Next::Loop(path) if !matches!(stops[1 - side], Next::Blocked(_)) => {
                        path.clone()
                    }
                    _ => continue,
                };
                let Some(step) =
                    sides[side].end.at(&path).and_then(|part| backwards(&goal.facts, lemma, part))
                else {
                    continue;
                };
                if !plan.checked.contains(&(lemma.name().clone(), step.before.clone())) {
                    places.push((side, step.under(&path)));
                }
            }
            if places.is_empty() {
                continue;
            }
            for (side, step) in places {
                plan.checked.push((lemma.name().clone(), step.before.clone()));
                sides[side].push(step);
            }
            return true;
        }
        false
    }

    /// Both sides can go no further without knowing more about a loop.
    fn at_loops(
        &mut self,
        goal: &Goal,
        sides: &Sides,
        plan: &Plan,
        calls: &[(usize, Path)],
    ) -> Option<Theorem> {
        let call_at = |(side, path): &(usize, Path)| sides[*side].end.at(path).cloned();
        let terms: Vec<Term> = calls.iter().map(call_at).collect::<Option<_>>()?;
        let awaited = calls.iter().position(|(_, path)| !path.is_empty());
        if let Some(call) = awaited.map(|index| &terms[index]) {
            let theorem = self.split(goal, sides, plan, Split::Form(call.clone()));
            if theorem.is_some() || plan.checks_hypothesis && plan.unrolls == 0 {
                return theorem;
            }
            let is_new = |exit: &Lemma| plan.checks.iter().all(|known| known.name() != exit.name());
            if let Some(exit) =
                plan.uses_exits.then(|| self.exit_lemma(&loop_of(call).0)).flatten().filter(is_new)
            {
                let checks = plan.checks.iter().cloned().chain([exit]).collect();
                if let Some(theorem) =
                    self.solve(goal, sides.clone(), Plan { checks, ..plan.clone() })
                {
                    return Some(theorem);
                }
            }
        }
        let plan = Plan { unrolls: plan.unrolls.checked_sub(1)?, ..plan.clone() };
        calls.iter().zip(&terms).find_map(|((side, path), call)| {
            let mut sides = sides.clone();
            sides[*side].push(
                self.rewriting(&goal.facts, &plan, |rewriter| rewriter.unfold(call))?.under(path),
            )?;
            self.solve(goal, sides, plan.clone())
        })
    }

    /// Notes each loop at which a side stands, and runs one to its end if that needs no split.
    fn run_settled_loop(
        &mut self,
        goal: &Goal,
        sides: &mut Sides,
        stops: &[Next; 2],
        plan: &Plan,
    ) -> bool {
        for (side, stop) in sides.iter_mut().zip(stops) {
            let Next::Loop(path) = stop else { continue };
            let Some(call) = side.end.at(path).cloned() else { continue };
            let looped = loop_of(&call).0;
            if !self.loops.contains(&looped)
                && !looped.parts().any(|part| matches!(part.op(), Op::Free(_)))
            {
                self.loops.push(looped);
            }
            if let Some(run) = self.settled_run(&goal.facts, plan, &call) {
                return side.extend(path, run).is_some();
            }
        }
        false
    }

    /// The whole run of a loop, if it is short and needs no split.
    fn settled_run(&mut self, facts: &Facts, plan: &Plan, call: &Term) -> Option<Derivation> {
        self.rewriting(facts, plan, |rewriter| {
            let (mut run, fuel) = (Derivation::new(call.clone()), rewriter.fuel.get());
            let allowed = fuel.min(SETTLED_RUN);
            rewriter.unrolls = true;
            rewriter.fuel.set(allowed);
            let stop = rewriter.simplify(&mut run);
            rewriter.fuel.set(fuel - allowed + rewriter.fuel.get());
            (matches!(stop, Some(Next::Done)) && !run.steps.is_empty()).then_some(run)
        })
    }
}

/// The step that uses a lemma from right to left.
pub(super) fn backwards(facts: &Facts, lemma: &Lemma, term: &Term) -> Option<Step> {
    let (grammar, mut instance) = (facts.definition().grammar(), Substitution::default());
    if !instance.fit(grammar, lemma.right(), term) {
        return None;
    }
    let (law, left) = (Law::Theorem(lemma.name().clone()), instance.apply(grammar, lemma.left()));
    let laws = Laws { definition: facts.definition(), proved: &[], facts: Some(facts) };
    (laws.instance(lemma, &left)?.0 == *term).then(|| Step::by(law, left, term.clone()).reverse())
}

/// A split that may yet show two finished terms to be equal: on a truth value, or on whether two keys are one.
fn undecided(facts: &Facts, sides: &Sides) -> Option<Split> {
    let keys: Vec<&Term> =
        sides.iter().flat_map(|side| changes(&side.end).1).map(|(key, _)| key).collect();
    for (index, a) in keys.iter().enumerate() {
        if let Some(b) = keys[..index].iter().find(|b| facts.are_same_key(a, b).is_none()) {
            let test = comparison(Comparison::Equal, (*a).clone(), (*b).clone());
            return Some(Split::Test(test));
        }
    }
    let signature = facts.definition().signature();
    sides.iter().map(|side| &side.end).filter(|end| !matches!(end.op(), Op::Bottom)).find_map(
        |end| {
            let is_test =
                facts.domain_of(end).is_some_and(|domain| *signature.expand(&domain) == Type::Bool);
            (is_test || !facts.has_value(end)).then(|| split_on(facts, end)).flatten()
        },
    )
}

/// The two derivations as far as the first term that they have in common, if they have one.
fn shortened(sides: &Sides) -> Option<Sides> {
    let terms = |side: &Derivation| {
        let mut terms = vec![side.start.clone()];
        for step in &side.steps {
            terms.push(terms.last()?.replace(&step.path, step.after.clone())?);
        }
        Some(terms)
    };
    let (left, right) = (terms(&sides[0])?, terms(&sides[1])?);
    let common = |(at, term): (usize, &Term)| {
        Some([at, right.iter().position(|other| other.size() == term.size() && other == term)?])
    };
    let Some(counts) = left.iter().enumerate().find_map(common) else { return Some(sides.clone()) };
    Some([0, 1].map(|side| Derivation {
        start: sides[side].start.clone(),
        steps: sides[side].steps[..counts[side]].to_vec(),
        end: left[counts[0]].clone(),
    }))
}

/// The names of the lemmas that a theorem cites.
fn citations(theorem: &Theorem) -> Vec<Name> {
    let cases = crate::branches(theorem);
    let mut pending: Vec<&Step> = cases
        .iter()
        .filter_map(|(_, case)| case.derivation())
        .flat_map(|chain| &chain.steps)
        .collect();
    let mut names = Vec::new();
    while let Some(step) = pending.pop() {
        if let Law::Theorem(name) | Law::Conditional(name, _) = &step.law {
            names.push(name.clone());
        }
        pending.extend(&step.finer);
    }
    names
}

/// Each use of a lemma is a step of the outline, and another starts where the case is first used in a turn of a loop.
pub(super) fn outlined(derivation: Derivation) -> Option<Derivation> {
    let is_lemma = |step: &Step| matches!(step.law, Law::Theorem(_) | Law::Conditional(..));
    let (mut whole, mut steps) =
        (Derivation::new(derivation.start), derivation.steps.into_iter().peekable());
    while let Some(first) = steps.next() {
        let (mut line, stands_alone) = (Derivation::new(whole.end.clone()), is_lemma(&first));
        let mut has_assumed = first.law == Law::Assumed;
        line.push(first)?;
        let goes_on = |step: &Step, has_assumed: bool| {
            !stands_alone && !is_lemma(step) && (has_assumed || step.law != Law::Assumed)
        };
        while let Some(step) = steps.next_if(|step| goes_on(step, has_assumed)) {
            has_assumed = step.law == Law::Assumed
                || has_assumed && step.law != Law::Primitive(Primitive::Fix);
            line.push(step)?;
        }
        whole.push(line.gathered(Law::Several))?;
    }
    Some(whole)
}
