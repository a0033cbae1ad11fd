//! Guesses the closed form of a counting loop from what one turn does, and proves it by induction on an integer.

use lockstep_base::Limits;
use lockstep_base::integer::{Arithmetic, Comparison, Int};
use lockstep_kernel::{Derivation, Goal, Inference, Lemma, Theorem, changes, comparison, negation};
use lockstep_meta::metalanguage::{Op, Primitive, Term};

use super::annotation::and;
use super::cases::{Leaf, leaves, loop_of};
use super::induction::{APPROXIMATION, Loop, bottom, conditional};
use super::iterates::fewest_tests;
use super::meanings::replaced;
use super::rewriter::collected;
use super::search::{Plan, Search, sides_of};

/// The most loops of one law that are studied.
const MOST_LOOPS: usize = 8;

/// A loop of the shape `if test then w next else result`.
struct Turn<'a> {
    looped: &'a Loop,
    test: Term,
    next: Term,
    result: Term,
}

/// How often a loop turns, on a store that passes its test.
struct Count {
    turns: Term,
    /// Where this fails it never ends.
    ends: Option<Term>,
    /// It gets smaller with each turn, and stays above or at zero.
    measure: Term,
}

fn operate(operation: Arithmetic, a: &Term, b: &Term) -> Term {
    Term::primitive(Primitive::Arithmetic(operation), [a.clone(), b.clone()])
}

fn minus(a: &Term, b: &Term) -> Option<Term> {
    collected(&operate(Arithmetic::Subtract, a, b))
}

fn plus(a: &Term, b: &Term) -> Term {
    operate(Arithmetic::Add, a, b)
}

fn times(a: &Term, b: &Term) -> Term {
    operate(Arithmetic::Multiply, a, b)
}

impl Search {
    /// Tries the goal again whenever something is found out about a loop that an earlier try has met.
    pub(super) fn by_closed_forms(&mut self, goal: &Goal) -> Option<Theorem> {
        let mut studied = Vec::new();
        loop {
            let known = self.shortcuts.len();
            for term in self.loops.clone() {
                self.study(&term, &mut studied);
            }
            if self.shortcuts.len() == known {
                return None;
            }
            if let Some(theorem) = self.by_unrolling(goal) {
                return Some(theorem);
            }
        }
    }

    /// The term by cases on its store, with each loop in closed form.
    pub fn by_cases(&mut self, term: &Term) -> Option<Theorem> {
        let mut studied = Vec::new();
        let cases = loop {
            let cases =
                leaves(&self.facts, Derivation::new(term.clone()), &self.lemmas, &self.shortcuts)?;
            match cases.iter().find_map(inner_loop) {
                Some(looped) => self.study(&looped, &mut studied)?,
                None => break cases,
            }
        };
        let (last, earlier) = cases.split_last()?;
        let mut form = last.chain.end.clone();
        for case in earlier.iter().rev().filter(|case| case.facts.equations().is_empty()) {
            let test = fewest_tests(&case.facts)
                .iter()
                .fold(Term::boolean(true), |all, test| and(&all, test));
            if case.chain.end != form {
                form = Term::new(Op::If, vec![test, case.chain.end.clone(), form]);
            }
        }
        let goal = Goal::new(self.facts.clone(), term.clone(), form);
        self.fuel = Limits::CLOSED_FORM_FUEL;
        self.solve(&goal, sides_of(&goal), Plan::default())
    }

    pub(super) fn study(&mut self, term: &Term, studied: &mut Vec<Term>) -> Option<()> {
        if studied.contains(term) || studied.len() >= MOST_LOOPS {
            return None;
        }
        studied.push(term.clone());
        let looped = Loop::new(&self.facts, term)?;
        self.fuel = Limits::LAW_ATTEMPT_FUEL / 2;
        if let Some(lemma) = self.never_ends(&looped, &[]) {
            self.shortcuts.push(lemma);
            return Some(());
        }
        for invariant in self.invariants.clone() {
            let lemma = conjuncts(&invariant).and_then(|tests| self.never_ends(&looped, &tests));
            self.shortcuts.extend(lemma);
        }
        let mut cases = self.turns(&looped)?;
        while let Some(inner) =
            cases.iter().filter_map(inner_loop).find(|inner| !studied.contains(inner))
        {
            self.study(&inner, studied)?;
            cases = self.turns(&looped)?;
        }
        self.fuel = Limits::LAW_ATTEMPT_FUEL;
        let Some(turn) = Turn::of(&looped, &cases) else {
            // The loop may still be endless in some of its cases.
            for case in cases.iter().filter(|case| case.call.is_some()).take(MOST_LOOPS) {
                let outcome = |(test, truth): &(Term, Term)| {
                    Some(if truth.as_boolean()? { test.clone() } else { negation(test) })
                };
                let outcomes = case.facts.equations().iter().filter_map(outcome);
                let tests: Vec<Term> = case.facts.tests().iter().cloned().chain(outcomes).collect();
                let lemma = self.never_ends(&looped, &tests);
                self.shortcuts.extend(lemma);
            }
            return None;
        };
        let lemma = self.closed_form(&turn)?;
        self.shortcuts.insert(0, lemma);
        Some(())
    }

    fn turns(&self, looped: &Loop) -> Option<Vec<Leaf>> {
        let (facts, turn) = looped.turn()?;
        leaves(&facts, Derivation::new(turn), &self.lemmas, &self.shortcuts)
    }

    fn closed_form(&mut self, turn: &Turn<'_>) -> Option<Lemma> {
        let looped = turn.looped;
        let count = self.count(turn);
        let endless = match &count {
            Some(count) => count.ends.as_ref().map(negation),
            None => Some(turn.test.clone()),
        };
        if let Some(test) = endless {
            let lemma = self.never_ends(looped, &[test])?;
            self.shortcuts.push(lemma);
        }
        let Some(count) = count else {
            let goal = Goal::new(
                looped.facts.clone(),
                looped.call(),
                conditional(&turn.test, bottom(), turn.result.clone()),
            );
            let theorem = self.solve(&goal, sides_of(&goal), Plan::unrolling(1))?;
            return self.keep("the loop's closed form", &theorem);
        };
        let last = self.store_after(turn, &count.turns)?;
        let last = self.evaluated(looped, &turn.result, &last)?;
        let form = match &count.ends {
            Some(ends) => {
                conditional(&turn.test, conditional(ends, last, bottom()), turn.result.clone())
            }
            None => conditional(&turn.test, last, turn.result.clone()),
        };
        let goal = Goal::new(looped.facts.clone(), looped.call(), form);
        let inference = Inference::integer_induction(&goal, &count.measure).ok()?;
        let premise = inference.premises().first()?;
        let step = self.solve(premise, sides_of(premise), Plan::unrolling(1))?;
        self.keep("the loop's closed form", &inference.conclude(vec![step]).ok()?)
    }

    /// The term in another store.
    fn evaluated(&mut self, looped: &Loop, term: &Term, store: &Term) -> Option<Term> {
        let mut chain = Derivation::new(replaced(&looped.facts, term, &looped.store, store));
        self.rewriting(&looped.facts, &Plan::default(), |rewriter| rewriter.simplify(&mut chain))?;
        Some(chain.end)
    }

    /// How much one turn adds to the term.
    fn change(&mut self, turn: &Turn<'_>, term: &Term) -> Option<Term> {
        minus(&self.evaluated(turn.looped, term, &turn.next)?, term)
    }

    fn is_constant(&mut self, turn: &Turn<'_>, term: &Term) -> bool {
        self.change(turn, term).is_some_and(|change| change == Term::integer(0))
    }

    /// There is none unless the test compares with something that it gets nearer to by a fixed amount.
    fn count(&mut self, turn: &Turn<'_>) -> Option<Count> {
        let (Primitive::Compare { comparison: relation, .. }, [a, b]) = turn.test.as_primitive()?
        else {
            return None;
        };
        let (zero, one) = (Term::integer(0), Term::integer(1));
        let mut distance = match relation {
            Comparison::Less | Comparison::NotEqual => minus(b, a)?,
            Comparison::LessOrEqual => minus(&plus(b, &one), a)?,
            Comparison::Greater => minus(a, b)?,
            Comparison::GreaterOrEqual => minus(&plus(a, &one), b)?,
            Comparison::Equal => return None,
        };
        let mut step = -self.change(turn, &distance)?.as_integer()?.clone();
        if relation == Comparison::NotEqual && step < Int::ZERO {
            (distance, step) = (minus(&zero, &distance)?, -step);
        }
        if step <= Int::ZERO || relation == Comparison::NotEqual && step != Int::ONE {
            return None;
        }
        let measure = collected(&plus(&distance, &Term::integer(&step - Int::ONE)))?;
        let turns = collected(&operate(Arithmetic::Divide, &measure, &Term::integer(step)))?;
        let ends = (relation == Comparison::NotEqual)
            .then(|| comparison(Comparison::LessOrEqual, zero, distance));
        Some(Count { turns, ends, measure })
    }

    /// The store after some turns, by the differences of each variable from one turn to the next.
    fn store_after(&mut self, turn: &Turn<'_>, turns: &Term) -> Option<Term> {
        let (store, update) = (Term::free(&turn.looped.store), turn.next.spine().0);
        let (base, changed) = changes(&turn.next);
        let (mut last, earlier) = (store.clone(), minus(turns, &Term::integer(1))?);
        for (key, value) in changed.into_iter().rev().filter(|_| *base == store) {
            let before = match update.op() {
                Op::Primitive(Primitive::Update) => {
                    Term::primitive(Primitive::Lookup, [store.clone(), key.clone()])
                }
                _ => store.clone().apply([key.clone()]),
            };
            let (first, of_value) = (minus(value, &before)?, self.change(turn, value)?);
            let second = self.change(turn, &first)?;
            let formula = if self.is_constant(turn, &of_value) {
                match second == Term::integer(0) {
                    true => plus(&before, &times(turns, &first)),
                    false => plus(value, &times(&earlier, &of_value)),
                }
            } else if self.is_constant(turn, &second) {
                let pairs = operate(Arithmetic::Divide, &times(turns, &earlier), &Term::integer(2));
                plus(&plus(&before, &times(turns, &first)), &times(&second, &pairs))
            } else {
                return None;
            };
            last = update.clone().apply([last, key.clone(), collected(&formula)?]);
        }
        Some(last)
    }
}

impl<'a> Turn<'a> {
    fn of(looped: &'a Loop, cases: &[Leaf]) -> Option<Self> {
        let (again, done) = match cases {
            [again, done] | [done, again] if again.call.is_some() && done.call.is_none() => {
                (again, done)
            }
            _ => return None,
        };
        let ([test], (function, [next])) = (again.facts.tests(), again.chain.end.spine()) else {
            return None;
        };
        let turn =
            Self { looped, test: test.clone(), next: next.clone(), result: done.chain.end.clone() };
        (*function == Term::free(APPROXIMATION)).then_some(turn)
    }
}

fn inner_loop(case: &Leaf) -> Option<Term> {
    let looped = loop_of(case.chain.end.at(case.call.as_ref()?)?).0;
    (looped != Term::free(APPROXIMATION)).then_some(looped)
}

/// The comparisons of an assertion that only joins some with `and`.
fn conjuncts(assertion: &Term) -> Option<Vec<Term>> {
    match assertion.as_primitive()? {
        (Primitive::And, [a, b]) => Some([conjuncts(a)?, conjuncts(b)?].concat()),
        (Primitive::Compare { .. }, _) => Some(vec![assertion.clone()]),
        _ => None,
    }
}
