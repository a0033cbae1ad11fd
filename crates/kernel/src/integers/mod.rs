//! Facts about integers: polynomials with truncating division, and the check of a refutation.

mod polynomial;
mod refutation;
mod unknowns;

pub use polynomial::{Monomial, Polynomial, content, floor};
pub use refutation::{Branching, Constraint, Evidence, Problem, Refutation, Solver};
pub use unknowns::{Unknown, Unknowns};
