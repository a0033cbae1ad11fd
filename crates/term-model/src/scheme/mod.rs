//! The Scheme subset (Figs 5 and 6), Scheme_cell (Figs 7 and 8) and the way from one to the other (Fig 9).

mod context;
mod eliminate;
mod outside;
mod printer;
mod reader;
mod sugar;
mod syntax;
mod translate;
mod words;

pub(super) use context::{DEFINED, PRIMITIVES, defined, initial_continuation};
pub(super) use reader::{read, read_part};
pub(super) use syntax::Syntax;
pub(super) use words::KEYWORDS;
