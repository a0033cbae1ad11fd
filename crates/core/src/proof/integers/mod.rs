//! Reasoning about integers: polynomials with truncating division, under comparisons.
//!
//! The problem is undecidable, so the search has a budget. "No solution" is always right, and a solution has been
//! checked by substitution.

mod polynomial;
mod relaxation;
mod solver;
mod unknowns;

pub(crate) use solver::{Constraint, Solution, solve};
pub(crate) use unknowns::Unknowns;
