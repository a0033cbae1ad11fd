//! Reasoning in a definition of format 2: laws with metavariables, the iterates of loops, and Hoare triples.

mod assertion;
mod hoare;
mod iterates;
mod laws;
mod reading;

pub use hoare::{AnnotatedLine, Hoare, HoareVerdict};
pub use iterates::{Iterate, Iterates, LoopIterates, StoreEntry};
pub(super) use laws::{Law, closed_form};
pub(super) use reading::definition_of;
