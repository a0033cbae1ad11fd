//! Equational proofs in the term model. The search proposes, and only the checker's replay makes a line.

mod checker;
mod laws;
mod lines;
mod search;

pub(super) use checker::{Move, Replay};
pub(super) use laws::Law;
pub(super) use lines::{Stop, Stretch, most_lines, stops, stretches};
pub(super) use search::{Joiner, simplify};
