//! Shows what the kernel has proved, as lines with reasons.

mod grouping;
mod lines;
mod names;
mod reason;

pub(crate) use grouping::{Grouping, outlined};
pub(crate) use lines::{Outline, Redex, formula};
pub(crate) use lockstep_kernel::{
    Derivation, Facts, Law, Laws, Step, Theorem, comparison, negation,
};
pub(crate) use lockstep_tactics::{Connection, Cursor, Strategy, Theory, connect};
pub(crate) use names::{Glossary, Names};
pub(crate) use reason::reason;
