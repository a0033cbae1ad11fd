//! A run: the two semantics of one program, row by row.

mod answer;
mod engine;
mod explain;
mod facade;
mod options;
mod paired;
mod proofs;
mod unfolding;

pub(crate) use answer::outcome_of;
pub(crate) use engine::Engine;
pub use facade::Run;
pub use options::{Grain, Language, Options, Semantics};
