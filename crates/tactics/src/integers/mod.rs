//! The integer solver. The problem is undecidable, so the search has a budget. A solution has been
//! checked by substitution, and "no solution" comes with a refutation for the kernel to check.

mod polynomials;
mod relaxation;
mod solver;

use std::rc::Rc;

use lockstep_kernel::integers::{Constraint, Evidence, Polynomial, Refutation, Unknowns};

pub(crate) use polynomials::{cancelled, term};
pub(crate) use solver::{Solution, solve};

/// The solver, as the kernel calls it.
pub(crate) fn refute(
    mut unknowns: Unknowns,
    given: &[Constraint],
    fuel: u64,
) -> (Option<(Unknowns, Refutation)>, u64) {
    match solve(&mut unknowns, given, fuel) {
        (Solution::None(refutation), work) => (Some((unknowns, refutation)), work),
        (_, work) => (None, work),
    }
}

/// A constraint, and why it holds.
#[derive(Clone)]
struct Known {
    constraint: Constraint,
    evidence: Rc<Evidence>,
}

impl Known {
    fn new(constraint: Constraint, evidence: Evidence) -> Self {
        Self { constraint, evidence: evidence.into() }
    }

    fn polynomial(&self) -> &Polynomial {
        self.constraint.polynomial()
    }

    fn lowest(&self) -> Self {
        Self::new(self.constraint.lowest(), Evidence::Lowest(self.evidence.clone()))
    }
}
