//! Wand and Sullivan's term model: Scheme and Algol mean terms of a metalanguage with a store and I/O.
//!
//! It knows nothing of the chapter. Only its `kernel` can make a [`Theorem`], and only a theorem makes a line with `=`.

mod algol;
mod clauses;
mod compare;
mod contexts;
mod counterexample;
mod dialect;
mod elimination;
mod explain;
mod findings;
mod kernel;
mod meta;
mod operational;
mod phrases;
mod proof;
mod reference;
mod run;
mod scheme;
mod source;
mod states;
mod translate;
mod written;

#[cfg(test)]
mod tests;

pub use compare::{Equality, Inquiry};
pub use dialect::Dialect;
pub use elimination::{Elimination, Moment, Pair};
pub use findings::{Finding, Tested, Witness};
pub use kernel::Theorem;
pub use reference::{keywords, look_up, rules, sections, text};
pub use run::{Grain, Run};
pub use source::Source;
pub use translate::{to_cell, to_meta};
pub use written::{Judge, Judgment};
