//! Finds proofs and closed forms, in any definition. Nothing here is trusted: whatever it finds
//! becomes a theorem only through `lockstep_kernel`.

mod branches;
mod closed_form;
pub mod concrete;
mod connect;
mod cursor;
mod facts;
mod integers;
mod lemmas;
mod otherwise;
mod outline;
mod prover;
mod reconcile;
pub mod rewriting;
mod strategy;
mod unroll;

pub use branches::{Branch, branches, split_for};
pub use closed_form::closed_form;
pub use connect::{Connection, connect};
pub use cursor::Cursor;
pub use facts::{example, simplified, tidied};
pub use lemmas::{Theory, argument_names, cite, joins_sequences, prove_without_cases};
pub use otherwise::{Otherwise, merged, prove_otherwise};
pub use outline::outlined;
pub use prover::{Evaluated, Progress, Proved, Prover, evaluate, prove, prove_by_meeting};
pub use strategy::Strategy;
