//! Finding proofs about terms, and showing them. Nothing here is trusted.

mod lines;
mod search;

pub(super) use lines::{Citation, cite, equal_line, highlighted, links, most_lines, stretches};
pub(super) use search::{Joiner, Plan, Walks, simplify};
