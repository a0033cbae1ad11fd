//! Finding proofs in format 2, where meanings are written with `let`, maps and lifted domains.

mod join;
mod rewriter;

pub(crate) use join::join;
pub(crate) use rewriter::{Next, Rewriter};
