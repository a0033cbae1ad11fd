//! A run: the two semantics of one program, row by row.

mod anchors;
mod answer;
mod engine;
mod explain;
mod facade;
mod options;
mod paired;
mod proofs;
mod row_proof;
mod unfolding;

pub(crate) use answer::{Answer, outcome_of};
pub(crate) use engine::Engine;
pub(crate) use explain::ending_sentence;
pub use facade::Run;
pub use options::{Grain, Language, Options, Semantics};
pub(crate) use proofs::{Proofs, RowSource};
pub(crate) use row_proof::RowProof;
