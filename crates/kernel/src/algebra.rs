//! What follows from the facts about integers and truth values.
//!
//! Arithmetic and logic are strict, so an expression is ⊥ exactly when one of its operands is. Two
//! expressions are equal if the same operands may be ⊥ in both, and they agree when none is.

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_base::integer::Comparison;
use lockstep_meta::metalanguage::{Op, Primitive, Term};

use crate::integers::Problem;
use crate::{Facts, Range};

pub fn comparison(comparison: Comparison, left: Term, right: Term) -> Term {
    Term::primitive(Primitive::compare(comparison), [left, right])
}

/// The opposite test.
pub fn negation(test: &Term) -> Term {
    match test.as_primitive() {
        Some((Primitive::Compare { comparison, marked }, operands)) => {
            let opposite = Primitive::Compare { comparison: comparison.negated(), marked };
            Term::primitive(opposite, operands.iter().cloned())
        }
        _ => Term::primitive(Primitive::Not, [test.clone()]),
    }
}

impl Facts {
    /// Whether the term is an integer, a truth value, an element or a phrase, and certainly not ⊥.
    pub fn is_defined(&self, term: &Term) -> bool {
        self.doubtful_operands(term).is_empty()
    }

    /// The operands that may make an expression ⊥. A division by what may be zero counts as one.
    pub fn doubtful_operands(&self, term: &Term) -> Vec<Term> {
        let (mut doubtful, mut pending) = (Vec::new(), vec![term]);
        while let Some(part) = pending.pop() {
            let is_sure = match part.as_primitive() {
                _ if part.size() > Limits::ARITHMETIC_SIZE => false,
                Some((Primitive::Arithmetic(operation), [left, right])) => {
                    pending.extend([right, left]);
                    !operation.divides() || self.is_nonzero(right)
                }
                Some((
                    Primitive::Compare { .. } | Primitive::And | Primitive::Or,
                    [left, right],
                )) => {
                    pending.extend([right, left]);
                    true
                }
                Some((Primitive::Not, operand)) => {
                    pending.extend(operand);
                    true
                }
                Some((Primitive::Length, [sequence])) => self.is_finite(sequence),
                _ => self.is_flat_value(part),
            };
            doubtful.extend((!is_sure).then(|| part.clone()));
        }
        doubtful
    }

    pub(crate) fn is_nonzero(&self, divisor: &Term) -> bool {
        match divisor.as_integer() {
            Some(n) => !n.is_zero(),
            None => {
                let test = comparison(Comparison::NotEqual, divisor.clone(), Term::integer(0));
                deep(|| self.decide(&test)) == Some(true)
            }
        }
    }

    /// Which way a comparison goes, if the facts settle it.
    pub fn decide(&self, test: &Term) -> Option<bool> {
        let (Primitive::Compare { .. }, _) = test.as_primitive()? else { return None };
        let opposite = negation(test);
        if let Some(known) = self.tests().iter().find(|known| [test, &opposite].contains(known)) {
            return Some(known == test);
        }
        if let Some((_, verdict)) = self.0.decided.borrow().iter().find(|(seen, _)| seen == test) {
            return *verdict;
        }
        let is_refuted = |test: &Term| self.refute([test], Limits::SOLVER_TEST_FUEL);
        let verdict = match self.is_defined(test) {
            true if is_refuted(&opposite) => Some(true),
            true if is_refuted(test) => Some(false),
            _ => None,
        };
        self.0.decided.borrow_mut().push((test.clone(), verdict));
        verdict
    }

    /// Whether [`Law::Algebra`](crate::Law::Algebra) turns one expression into the other.
    pub fn equal(&self, left: &Term, right: &Term) -> bool {
        self.equal_on(left, right).is_some()
    }

    /// The same, with the range that bound variables must then be in.
    pub(crate) fn equal_on(&self, left: &Term, right: &Term) -> Option<Range> {
        if let Some(are_equal) = self.are_equal_maps(left, right) {
            return are_equal.then_some(Range::Anything);
        }
        let same = comparison(Comparison::Equal, left.clone(), right.clone());
        if self.0.decided.borrow().iter().any(|(seen, found)| *found == Some(true) && *seen == same)
        {
            return Some(Range::Anything);
        }
        let [first, second] = [left, right].map(|side| self.doubtful_operands(side));
        let mut range = Range::Anything;
        for operand in first.iter().chain(&second) {
            if first.contains(operand) && second.contains(operand) {
                continue;
            }
            if !matches!(operand.op(), Op::Bound(_)) || self.lifts_a_flat_domain() {
                return None;
            }
            range = Range::Denotable;
        }
        if !agree_as_truth_tables(left, right)
            && !self.refute([&negation(&same)], Limits::SOLVER_CASE_FUEL)
        {
            return None;
        }
        if first.is_empty() && second.is_empty() {
            self.0.decided.borrow_mut().push((same, Some(true)));
        }
        Some(range)
    }

    /// Whether no integers pass the tests.
    pub fn are_contradictory(&self) -> bool {
        self.refute([], Limits::SOLVER_CASE_FUEL)
    }

    /// Whether the solver shows that the tests and these further ones cannot all be true.
    pub(crate) fn refute<'a>(
        &'a self,
        more: impl IntoIterator<Item = &'a Term>,
        fuel: u64,
    ) -> bool {
        let problem = Problem::new(self.tests().iter().chain(more));
        let (certificate, work) = (self.0.solver)(problem.unknowns.clone(), &problem.given, fuel);
        self.0.work.set(self.work() + work + self.tests().len() as u64);
        certificate
            .is_some_and(|(unknowns, refutation)| problem.is_refuted_by(unknowns, &refutation))
    }
}

fn agree_as_truth_tables(left: &Term, right: &Term) -> bool {
    // Each new operand takes the next bit of the row.
    fn value(term: &Term, row: usize, operands: &mut Vec<Term>) -> bool {
        match (term.as_boolean(), term.as_primitive()) {
            (Some(truth), _) => truth,
            (_, Some((Primitive::Not, [a]))) => !value(a, row, operands),
            (_, Some((Primitive::And, [a, b]))) => {
                value(a, row, operands) & value(b, row, operands)
            }
            (_, Some((Primitive::Or, [a, b]))) => value(a, row, operands) | value(b, row, operands),
            _ => {
                operands.extend((!operands.contains(term)).then(|| term.clone()));
                let bit = operands.iter().position(|operand| operand == term);
                bit.is_some_and(|bit| bit < Limits::TRUTH_TABLE_OPERANDS && row >> bit & 1 == 1)
            }
        }
    }
    let mut operands = Vec::new();
    for row in 0..=1 << Limits::TRUTH_TABLE_OPERANDS {
        if row > 0 && operands.len() <= Limits::TRUTH_TABLE_OPERANDS && row == 1 << operands.len() {
            return true;
        }
        let is_small = left.depth().max(right.depth()) < Limits::ARITHMETIC_DEPTH;
        if !is_small || value(left, row, &mut operands) != value(right, row, &mut operands) {
            break;
        }
    }
    false
}
