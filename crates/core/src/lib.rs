//! The languages, their semantics, proofs and links. No I/O, clock, DOM or global state.

mod budget;
mod diagnostic;
mod integer;
mod notation;
mod run;
mod syntax;

pub use budget::{Budget, DEFAULT_MAX_STEPS, MAX_SOURCE_BYTES};
pub use diagnostic::{Diagnostic, Origin, Span};
pub use notation::{Formula, Piece, Style, Tag, View};
pub use run::{
    Component, Configuration, Detail, Entry, Explanation, Instance, Language, Line, LineId, Node,
    Options, Outcome, Picture, Relation, Role, Section, Semantics, Verdict,
};
