//! What every layer shares: integers, diagnostics, the limits, formulas and rows. It knows no language.
//!
//! `lockstep-core` exports some of these types. Their hidden methods are for Lockstep's own crates.

pub mod budget;
pub mod diagnostic;
pub mod integer;
mod invariant;
mod limits;
pub mod notation;
pub mod outcome;
pub mod row;

pub use invariant::Invariant;
pub use limits::Limits;
