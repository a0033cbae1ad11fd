//! Shows what the kernel has proved, as lines with reasons.

mod lines;
mod reason;

pub(crate) use lines::{Outline, Redex, formula, lines};
pub(crate) use lockstep_kernel::{
    Derivation, Facts, Law, Laws, Step, Theorem, comparison, negation,
};
pub(crate) use lockstep_tactics::{Connection, Cursor, Strategy, Theory, connect};
pub(crate) use reason::reason;
