//! The languages, their semantics, proofs and links. No I/O, clock, DOM or global state.

mod budget;
mod definition;
mod denotational;
mod diagnostic;
mod input;
mod integer;
mod link;
mod metalanguage;
mod notation;
mod operational;
mod proof;
mod run;
mod syntax;

pub use budget::{Budget, DEFAULT_MAX_STEPS, MAX_SOURCE_BYTES};
pub use diagnostic::{Diagnostic, Origin, Span};
pub use input::{MAX_FILE_BYTES, decode_text};
pub use link::Link;
pub use notation::{Formula, Piece, Style, Tag, View};
pub use run::*;
