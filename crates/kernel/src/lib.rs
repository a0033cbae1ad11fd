//! The rules of inference. Only this crate can make a [`Theorem`]. It does not know how proofs are
//! found or shown, or which language it has been given.
//!
//! # What it assumes
//!
//! - The metalanguage is lazy. Sums, tuples and sequences may hold ⊥, every primitive is strict,
//!   and two functions are equal if they agree on every argument.
//! - Terms are well typed. A definition has a clause for every phrase, and its clauses are
//!   compositional. Reading a definition checks all three.
//! - These parts of the layers below are right: integer arithmetic; matching a phrase against a
//!   pattern, and the forms of a syntactic domain; substitution, α-equivalence and `matching` on
//!   terms; and the domains that the type checker infers.
//!
//! It does not trust whatever finds a derivation, nor the integer solver, whose
//! [refutations](integers::Refutation) it checks.
//!
//! # Where ⊥ may be
//!
//! A domain is *lifted* if the definition can give ⊥ in it, which `lifting.rs` works out. Each
//! variable has a [`Range`], and by default stands for anything with ⊥ only in lifted domains.
//!
//! In format 2 the lifted domains are those that are declared so: see `concrete.rs`.
//!
//! # A theorem cannot be forged
//!
//! ```
//! use lockstep_kernel::Theorem;
//! fn restated(theorem: &Theorem) -> Theorem {
//!     theorem.clone()
//! }
//! ```
//!
//! ```compile_fail,E0451
//! use lockstep_kernel::{Goal, Theorem};
//! fn forged(theorem: &Theorem, goal: Goal) -> Theorem {
//!     Theorem { goal, ..theorem.clone() }
//! }
//! ```
//!
//! ```compile_fail,E0594
//! use lockstep_kernel::Theorem;
//! fn altered(theorem: &mut Theorem) {
//!     theorem.goal().right = theorem.left().clone();
//! }
//! ```

mod algebra;
mod cases;
mod concrete;
mod facts;
mod induction;
pub mod integers;
mod law;
mod lemma;
mod lifting;
mod step;
mod theorem;

pub use algebra::{comparison, negation};
pub use cases::{Case, Split};
pub use concrete::changes;
pub use facts::{Facts, Range, Variable};
pub use induction::functional;
pub use law::{Law, Laws, SideProofs};
pub use lemma::Lemma;
pub use step::{Derivation, Step};
pub use theorem::{Goal, Inference, Proof, Rejected, Rule, Theorem};
