//! Equational proofs as data. The rewriter finds them; the checker, which knows only the laws, replays them.

mod checker;
mod connect;
mod cursor;
mod facts;
mod goal;
mod induction;
mod integers;
mod law;
mod lines;
mod reason;
mod step;
mod strategy;
mod unroll;

pub(crate) use checker::check;
pub(crate) use connect::{Connection, connect};
pub(crate) use cursor::Cursor;
pub(crate) use facts::{Facts, comparison, negation};
pub(crate) use goal::{Goal, Split};
pub(crate) use induction::Theorems;
pub(crate) use law::{Law, Laws, SideProofs, Theorem};
pub(crate) use lines::{Outline, formula, lines};
pub(crate) use reason::reason;
pub(crate) use step::{Derivation, Step};
pub(crate) use strategy::Strategy;
