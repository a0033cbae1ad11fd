//! A run: the two semantics of one program, row by row.

mod options;
mod row;

pub use options::{Language, Options, Semantics};
pub use row::{
    Component, Configuration, Detail, Entry, Explanation, Instance, Line, LineId, Node, Outcome,
    Picture, Relation, Role, Section, Verdict,
};
