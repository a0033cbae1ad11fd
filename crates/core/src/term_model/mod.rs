//! Wand and Sullivan's term model: Scheme and Algol mean terms of a metalanguage with a store and I/O.
//!
//! It shares only the s-expression reader, integers, the notation and the budgets with the other languages.

mod algol;
mod clauses;
mod compare;
mod contexts;
mod counterexample;
mod derivation;
mod elimination;
mod engine;
mod explain;
mod meta;
mod operational;
mod phrases;
mod proof;
mod reference;
mod scheme;
mod source;
mod states;
mod translate;

#[cfg(test)]
mod tests;

pub(crate) use compare::{Finding, Inquiry};
pub use elimination::{Elimination, Moment, Pair};
pub(crate) use engine::start;
pub(crate) use reference::{keywords, look_up, rules, sections, text};
pub(crate) use source::{Source, language_of};
pub use translate::{Target, translate};
