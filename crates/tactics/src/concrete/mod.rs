//! Finding proofs in format 2, where meanings are written with `let`, maps and lifted domains.

mod annotation;
mod cases;
mod counting;
mod induction;
mod instances;
mod iterates;
mod join;
mod lambda;
mod meanings;
mod rewriter;
mod search;
mod triples;

pub use annotation::{Annotated, Item, loops_of};
pub use instances::{Ending, Refutation, Refuter};
pub use iterates::{Chain, Piece};
pub(crate) use join::join;
pub use lambda::{Conversion, LambdaCalculus};
pub use meanings::Meanings;
pub(crate) use rewriter::{Next, Rewriter};
pub use search::Search;
pub use triples::{Finding, Triple, Witness};
