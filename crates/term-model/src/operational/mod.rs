//! The operational semantics of the metalanguage: →pcf, →sto (Fig 2) and →io (Fig 3).

mod execution;
mod machine;
mod store;

pub(super) use execution::Execution;
pub(super) use machine::{Event, Halt, Machine, Rule, Step};
pub(super) use store::Store;
