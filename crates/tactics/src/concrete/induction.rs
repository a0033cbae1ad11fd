//! What is proved about a loop by induction on its fixed point.

use lockstep_base::Limits;
use lockstep_kernel::{
    Derivation, Facts, Goal, Inference, Law, Lemma, Range, Split, Step, Theorem, Variable,
    functional,
};
use lockstep_meta::metalanguage::{Op, Path, Primitive, Term, Type};
use lockstep_syntax::Name;

use super::cases::loop_of;
use super::meanings::replaced;
use super::search::{Plan, Search, Sides, backwards, outlined, sides_of};
use crate::argument_names;

/// A loop that takes one argument, its store.
pub(super) struct Loop {
    /// `fix F`.
    pub term: Term,
    pub function: Term,
    /// With the store declared.
    pub facts: Facts,
    pub store: Name,
}

impl Loop {
    pub fn new(facts: &Facts, term: &Term) -> Option<Self> {
        let signature = facts.definition().signature();
        let whole = facts.domain_of(term)?;
        let [domain] = signature.uncurry(signature.expand(&whole)).0[..] else { return None };
        let store = Name::from(signature.letter(domain).unwrap_or("s"));
        let facts = facts.declaring([Variable {
            name: store.clone(),
            domain: domain.clone(),
            range: Range::Denotable,
        }]);
        let function =
            functional(&Goal::new(facts.clone(), term.clone(), term.clone()), term).ok()?;
        Some(Self { term: term.clone(), function, facts, store })
    }

    pub fn call(&self) -> Term {
        self.term.clone().apply([Term::free(&self.store)])
    }

    /// `F w σ`, with facts in which `w` is any approximation.
    pub fn turn(&self) -> Option<(Facts, Term)> {
        let domain = self.facts.domain_of(&self.term)?;
        let facts = self.facts.declaring([Variable {
            name: APPROXIMATION.into(),
            domain,
            range: Range::Anything,
        }]);
        Some((
            facts,
            self.function.clone().apply([Term::free(APPROXIMATION), Term::free(&self.store)]),
        ))
    }
}

pub(super) const APPROXIMATION: &str = "w";

pub(super) fn bottom() -> Term {
    Term::leaf(Op::Bottom)
}

/// `if test then yes else no`, with one `if` for each operand of the test, so that no case is split needlessly.
pub(super) fn conditional(test: &Term, yes: Term, no: Term) -> Term {
    match (test.as_boolean(), test.as_primitive()) {
        (Some(truth), _) => {
            if truth {
                yes
            } else {
                no
            }
        }
        (_, Some((Primitive::Not, [inner]))) => conditional(inner, no, yes),
        (_, Some((Primitive::And, [a, b]))) => conditional(a, conditional(b, yes, no.clone()), no),
        (_, Some((Primitive::Or, [a, b]))) => conditional(a, yes.clone(), conditional(b, yes, no)),
        _ => Term::new(Op::If, vec![test.clone(), yes, no]),
    }
}

/// The term that equals `run` just if `after` holds of its result wherever `before` holds of the store.
pub(super) fn checked(
    facts: &Facts,
    store: &Name,
    [before, after]: [&Term; 2],
    run: &Term,
) -> Term {
    let result = Term::leaf(Op::Bound(0));
    let test = conditional(&replaced(facts, after, store, &result), result, bottom());
    let binding = Op::Let { name: format!("{store}'").into(), strict: true };
    conditional(before, Term::new(binding, vec![run.clone(), test]), run.clone())
}

impl Search {
    /// Fixed-point induction on every occurrence of the loop in these sides of the goal.
    pub(super) fn by_induction(
        &mut self,
        goal: &Goal,
        looped: &Term,
        plan: &Plan,
    ) -> Option<Theorem> {
        let general =
            |side: &Term| side.abstracted(looped).instantiate(&[Term::free(APPROXIMATION)]);
        self.by_induction_on(goal, looped, [general(&goal.left), general(&goal.right)], plan)
    }

    fn by_induction_on(
        &mut self,
        goal: &Goal,
        looped: &Term,
        sides: [Term; 2],
        plan: &Plan,
    ) -> Option<Theorem> {
        let inference =
            Inference::fixed_point_induction(goal, looped, &APPROXIMATION.into(), sides).ok()?;
        let premises = inference
            .premises()
            .iter()
            .map(|premise| self.solve(premise, sides_of(premise), plan.clone()));
        let premises = premises.collect::<Option<_>>()?;
        inference.conclude(premises).ok()
    }

    /// The lemma that the loop ends in a store of which `after` holds, if it starts in one of which `before` does.
    pub(super) fn loop_lemma(
        &mut self,
        title: &str,
        looped: &Loop,
        assertions: [&Term; 2],
        inner: Vec<Lemma>,
    ) -> Option<Lemma> {
        let tested = checked(&looped.facts, &looped.store, assertions, &looped.call());
        let goal = Goal::new(looped.facts.clone(), tested, looped.call());
        // Without a precondition, the hypothesis simply takes the test away.
        let is_plain = inner.is_empty() && assertions[0].as_boolean().is_some();
        let plan = if is_plain { Plan::default() } else { Plan::checking(inner) };
        let theorem = self.by_induction(&goal, &looped.term, &plan)?;
        self.keep(title, &theorem)
    }

    /// The lemma that one of the loop's tests has a certain outcome once the loop has ended.
    pub(super) fn exit_lemma(&mut self, term: &Term) -> Option<Lemma> {
        if let Some((_, known)) = self.exits.iter().find(|(looped, _)| looped == term) {
            return known.clone();
        }
        let lemma = self.loops.contains(term).then(|| self.find_exit(term)).flatten();
        self.exits.push((term.clone(), lemma.clone()));
        lemma
    }

    fn find_exit(&mut self, term: &Term) -> Option<Lemma> {
        let looped = Loop::new(&self.facts, term)?;
        let (facts, turn) = looped.turn()?;
        let body = self
            .rewriting(&facts, &Plan::default(), |rewriter| Some(rewriter.unfold(&turn)?.after))?;
        let store = Term::free(&looped.store);
        // Each valuation that gives a truth value may be the loop's test.
        let is_test = |test: &Term| {
            facts
                .domain_of(test)
                .is_some_and(|domain| *facts.definition().signature().expand(&domain) == Type::Bool)
        };
        let valuations = body.parts().filter(|part| matches!(part.op(), Op::Valuation(..)));
        let tests: Vec<Term> = valuations
            .map(|part| part.clone().apply([store.clone()]))
            .filter(is_test)
            .take(2)
            .collect();
        let exits = tests
            .into_iter()
            .flat_map(|test| [Term::primitive(Primitive::Not, [test.clone()]), test]);
        for exit in exits {
            let invariants = self.invariants.clone().into_iter().map(|invariant| {
                let both = Term::primitive(Primitive::And, [invariant.clone(), exit.clone()]);
                ("the loop's invariant", invariant, both)
            });
            for (title, before, after) in
                invariants.chain([("the loop's exit test", Term::boolean(true), exit.clone())])
            {
                if let Some(lemma) = self.loop_lemma(title, &looped, [&before, &after], Vec::new())
                {
                    return Some(lemma);
                }
            }
        }
        None
    }

    /// The lemma that the loop is ⊥ on every store that passes these tests.
    pub(super) fn never_ends(&mut self, looped: &Loop, tests: &[Term]) -> Option<Lemma> {
        let facts =
            tests.iter().fold(looped.facts.clone(), |facts, test| match test.as_primitive() {
                Some((Primitive::Compare { .. }, _)) => facts.assuming(test.clone()),
                Some((Primitive::Not, [denied])) => {
                    facts.assuming_equal(denied.clone(), Term::boolean(false))
                }
                _ => facts.assuming_equal(test.clone(), Term::boolean(true)),
            });
        let theorem = self.by_induction(
            &Goal::new(facts, looped.call(), bottom()),
            &looped.term,
            &Plan::default(),
        )?;
        self.keep("the loop never ends", &theorem)
    }

    /// Shows that two of the loops are one function, since each is a fixed point of the other's functional.
    pub(super) fn by_comparing_loops(&mut self, goal: &Goal) -> Option<Theorem> {
        let loops: Vec<Term> = self.loops.iter().take(4).cloned().collect();
        for (index, second) in loops.iter().enumerate() {
            for first in &loops[..index] {
                let same = Goal::new(self.facts.clone(), first.clone(), second.clone());
                self.fuel = Limits::LAW_ATTEMPT_FUEL;
                let Some(theorem) = [[1, 1], [1, 2], [2, 1]]
                    .into_iter()
                    .find_map(|rounds| self.same_loop(&same, rounds))
                else {
                    continue;
                };
                let lemma = self.keep("the two loops are equal", &theorem)?;
                self.shortcuts.push(lemma);
                return self.by_unrolling(goal);
            }
        }
        None
    }

    fn same_loop(&mut self, goal: &Goal, rounds: [usize; 2]) -> Option<Theorem> {
        let inference = Inference::same_fixed_point(goal, rounds).ok()?;
        let mut premises = Vec::new();
        for premise in inference.premises() {
            let premise_names =
                argument_names(&Goal { left: premise.right.clone(), ..premise.clone() })?;
            let applied =
                Inference::extensionality(premise, &premise_names, Range::Denotable).ok()?;
            let case = applied.premises().first()?;
            let theorem = (1..=2)
                .find_map(|unrolls| self.solve(case, sides_of(case), Plan::unrolling(unrolls)))?;
            premises.push(applied.conclude(vec![theorem]).ok()?);
        }
        inference.conclude(premises).ok()
    }

    /// Shows that each side gives what the other does wherever it ends, by induction on its own loop.
    pub(super) fn by_approximation(&mut self, goal: &Goal) -> Option<Theorem> {
        self.fuel = Limits::LAW_ATTEMPT_FUEL;
        let [left, right] = [&goal.left, &goal.right].map(|side| self.with_loops_in_sight(side));
        let sides = [left?, right?];
        let [a, b] = [&sides[0].end, &sides[1].end];
        if let Some(theorem) = self.in_step(goal, a, b).or_else(|| self.in_step(goal, b, a)) {
            return Some(theorem);
        }
        let lemmas = [
            self.approximates("the first approximates the second", a, b)?,
            self.approximates("the second approximates the first", b, a)?,
        ];
        let by_first = Inference::cases(goal, Split::Form(a.clone())).ok()?;
        let mut cases = Vec::new();
        for case in by_first.premises() {
            let by_second = Inference::cases(case, Split::Form(b.clone())).ok()?;
            let theorem = self.through(case, &sides, 0, &lemmas[0]).or_else(|| {
                let inner = by_second
                    .premises()
                    .iter()
                    .map(|case| self.through(case, &sides, 1, &lemmas[1]));
                let inner = inner.collect::<Option<_>>()?;
                by_second.conclude(inner).ok()
            });
            cases.push(theorem?);
        }
        by_first.conclude(cases).ok()
    }

    /// Where both sides run the same loop, they may be equal at every one of its approximations.
    fn in_step(&mut self, goal: &Goal, a: &Term, b: &Term) -> Option<Theorem> {
        let is_shared =
            |looped: &&Term| [a, b].iter().all(|side| side.abstracted(looped).loose() > 0);
        let looped = self.loops.iter().find(is_shared)?.clone();
        let theorem = self.by_induction(
            &Goal::new(self.facts.clone(), a.clone(), b.clone()),
            &looped,
            &Plan::default(),
        )?;
        let lemma = self.keep("the two sides turn in step", &theorem)?;
        self.shortcuts.push(lemma);
        self.by_unrolling(goal)
    }

    /// Goes from one side to the other by the lemma that it approximates that other, where the case gives it a value.
    fn through(
        &mut self,
        case: &Goal,
        sides: &Sides,
        from: usize,
        lemma: &Lemma,
    ) -> Option<Theorem> {
        self.rewriting(&case.facts, &Plan::default(), |rewriter| {
            let (laws, mut sides) = (rewriter.laws, sides.clone());
            sides[from].push(backwards(&case.facts, lemma, &sides[from].end)?)?;
            sides[from].apply(laws, Law::Assumed, &[0])?;
            if sides[from].apply(laws, Law::Let, &[]).is_none() {
                sides[from].apply(laws, Law::Bottom, &[])?;
                sides[1 - from].apply(laws, Law::Assumed, &[])?;
            }
            let [left, right] = sides;
            let mut whole = outlined(left.clone()).filter(|_| left.end == right.end)?;
            whole.extend(&[], outlined(right)?.reverse())?;
            Theorem::by_rewriting(laws, whole).ok()
        })
    }

    /// `a ⊑ b`, written as the equation `let u = a in b = a`.
    fn approximates(&mut self, title: &str, a: &Term, b: &Term) -> Option<Lemma> {
        let waiting = |a: &Term| {
            Term::new(Op::Let { name: "u".into(), strict: true }, vec![a.clone(), b.clone()])
        };
        let goal = Goal::new(self.facts.clone(), waiting(a), a.clone());
        let looped = self.loops.iter().find(|looped| a.abstracted(looped).loose() > 0).cloned();
        let theorem = (1..=2).find_map(|unrolls| match &looped {
            Some(looped) => {
                let general = a.abstracted(looped).instantiate(&[Term::free(APPROXIMATION)]);
                let plan = Plan { unrolls, ..Plan::checking(Vec::new()) };
                self.by_induction_on(&goal, looped, [waiting(&general), general], &plan)
            }
            None => self.solve(&goal, sides_of(&goal), Plan::unrolling(unrolls)),
        })?;
        self.keep(title, &theorem)
    }

    /// Simplifies as far as it can without a split, and writes out the clause of each loop wherever it stands.
    fn with_loops_in_sight(&mut self, term: &Term) -> Option<Derivation> {
        fn first_loop(
            rewriter: &super::Rewriter<'_>,
            term: &Term,
            path: &mut Path,
        ) -> Option<Step> {
            let step = matches!(term.spine().0.op(), Op::Valuation(..))
                .then(|| rewriter.unfold(term))
                .flatten();
            if let Some(step) = step.filter(|step| {
                matches!(loop_of(&step.after).0.as_primitive(), Some((Primitive::Fix, _)))
            }) {
                return Some(step.under(path));
            }
            (0..).zip(term.children()).find_map(|(index, child)| {
                path.push(index);
                let found = first_loop(rewriter, child, path);
                path.pop();
                found
            })
        }
        let facts = self.facts.clone();
        self.rewriting(&facts, &Plan::default(), |rewriter| {
            let mut chain = Derivation::new(term.clone());
            rewriter.simplify(&mut chain)?;
            while let Some(step) =
                first_loop(rewriter, &chain.end, &mut Path::new()).filter(|_| rewriter.spend(50))
            {
                chain.push(step)?;
            }
            Some(chain)
        })
    }
}
