//! What is assumed in one case of a proof, and what follows from it about integers.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::integer::{Comparison, Int};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Primitive, Term};
use lockstep_syntax::Name;

use super::integers::{Constraint, Solution, Unknowns, solve};

#[derive(Clone, Default)]
pub(crate) struct Facts {
    /// Comparisons that hold.
    pub tests: Vec<Term>,
    /// Terms that cannot be simplified, each with the value that it has in this case.
    pub equations: Vec<(Term, Term)>,
    numerals: Option<Name>,
    decided: RefCell<Vec<(Term, Option<bool>)>>,
    /// The solver's work, in this case and those split from the same start.
    pub work: Rc<Cell<u64>>,
}

pub(crate) fn comparison(comparison: Comparison, left: Term, right: Term) -> Term {
    Term::primitive(Primitive::compare(comparison), [left, right])
}

/// The opposite comparison.
pub(crate) fn negation(test: &Term) -> Term {
    match test.as_primitive() {
        Some((Primitive::Compare { comparison, marked }, operands)) => Term::primitive(
            Primitive::Compare { comparison: comparison.negated(), marked },
            operands.iter().cloned(),
        ),
        _ => Term::primitive(Primitive::Not, [test.clone()]),
    }
}

impl Facts {
    pub fn new(definition: &Definition) -> Self {
        let numerals = definition.signature().valuations.iter().find(|own| own.numerals);
        Self { numerals: numerals.map(|own| own.name.clone()), ..Self::default() }
    }

    pub fn assuming(&self, test: Term) -> Self {
        let mut more = self.clone();
        more.decided.get_mut().retain(|(_, verdict)| verdict.is_some());
        more.tests.push(test);
        more
    }

    /// The same facts, without the tests that the last one implies: `n = 1` for `n ≥ 1 and n ≤ 2 and n = 1`.
    pub fn tidied(&self) -> Self {
        let mut tidied = Self { numerals: self.numerals.clone(), ..Self::default() };
        // A test that divides makes sense only after the one that guards its divisor.
        let stands_alone = |test: &Term| test.spine().1.iter().all(|own| tidied.is_defined(own));
        let Some((last, earlier)) = self.tests.split_last().filter(|(own, _)| stands_alone(own))
        else {
            return self.clone();
        };
        let alone = tidied.assuming(last.clone());
        let needed = earlier.iter().filter(|test| alone.decide(test) != Some(true));
        tidied.tests = needed.chain([last]).cloned().collect();
        Self { equations: self.equations.clone(), ..tidied }
    }

    /// The facts with `change` made to each of their terms.
    pub fn mapped(&self, change: &dyn Fn(&Term) -> Term) -> Self {
        let tests = self.tests.iter().map(change).collect();
        let equations =
            self.equations.iter().map(|(left, right)| (change(left), change(right))).collect();
        Self { tests, equations, decided: RefCell::default(), ..self.clone() }
    }

    /// Whether the term is arithmetic that certainly has a value: all its divisors are known not to be zero.
    pub fn is_defined(&self, term: &Term) -> bool {
        let divides_safely = |part: &Term| match part.as_primitive() {
            Some((Primitive::Arithmetic(operation), [_, divisor])) if operation.divides() => {
                match divisor.as_integer() {
                    Some(n) => !n.is_zero(),
                    None => {
                        self.decide(&comparison(
                            Comparison::NotEqual,
                            divisor.clone(),
                            Term::integer(0),
                        )) == Some(true)
                    }
                }
            }
            _ => true,
        };
        Unknowns::new(self.numerals.clone()).polynomial(term).is_some()
            && term.parts().all(divides_safely)
    }

    /// Which way a comparison goes, if the facts settle it.
    pub fn decide(&self, test: &Term) -> Option<bool> {
        let opposite = negation(test);
        if let Some(known) = self.tests.iter().find(|own| *own == test || **own == opposite) {
            return Some(known == test);
        }
        if let Some((_, verdict)) = self.decided.borrow().iter().find(|(own, _)| own == test) {
            return *verdict;
        }
        let verdict = test.spine().1.iter().all(|operand| self.is_defined(operand)).then(|| {
            let impossible = |test: &Term| {
                matches!(self.solve(Some(test), Limits::SOLVER_TEST_FUEL), Solution::None)
            };
            if impossible(&opposite) { Some(true) } else { impossible(test).then_some(false) }
        });
        self.decided.borrow_mut().push((test.clone(), verdict.flatten()));
        verdict.flatten()
    }

    /// Whether two pieces of arithmetic certainly have the same value.
    pub fn equal(&self, left: &Term, right: &Term) -> bool {
        let same = comparison(Comparison::Equal, left.clone(), right.clone());
        if self.decided.borrow().iter().any(|(own, verdict)| *verdict == Some(true) && *own == same)
        {
            return true;
        }
        let equal = self.is_defined(left)
            && self.is_defined(right)
            && matches!(
                self.solve(Some(&negation(&same)), Limits::SOLVER_CASE_FUEL),
                Solution::None
            );
        self.decided.borrow_mut().extend(equal.then_some((same, Some(true))));
        equal
    }

    /// Whether no integers meet the facts.
    pub fn are_contradictory(&self) -> bool {
        matches!(self.solve(None, Limits::SOLVER_CASE_FUEL), Solution::None)
    }

    /// Values for the variables that meet the facts, and `also`.
    pub fn example(&self, also: Option<&Term>) -> Option<Vec<(Term, Int)>> {
        match self.solve(also, Limits::SOLVER_CASE_FUEL) {
            Solution::Found(values) => Some(values),
            _ => None,
        }
    }

    /// Arithmetic multiplied out and collected, if that is shorter.
    pub fn simplified(&self, term: &Term) -> Option<Term> {
        let mut unknowns = Unknowns::new(self.numerals.clone());
        let polynomial = unknowns.polynomial(term)?;
        Some(unknowns.term(&polynomial))
            .filter(|simple| simple.size() < term.size() && self.equal(term, simple))
    }

    fn solve(&self, also: Option<&Term>, fuel: u64) -> Solution {
        let mut unknowns = Unknowns::new(self.numerals.clone());
        let mut constraint = |test: &Term| match test.as_primitive()? {
            (Primitive::Compare { comparison, .. }, [left, right]) => Some(Constraint::new(
                comparison,
                &unknowns.polynomial(left)?,
                &unknowns.polynomial(right)?,
            )),
            _ => None,
        };
        // Leaving out a fact that is not arithmetic can only lose a refutation.
        let constraints = self.tests.iter().chain(also).filter_map(&mut constraint).collect();
        let (solution, spent) = solve(&mut unknowns, constraints, fuel);
        self.work.set(self.work.get() + spent + self.tests.len() as u64);
        solution
    }
}
