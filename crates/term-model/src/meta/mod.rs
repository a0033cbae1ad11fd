//! The paper's metalanguage (section 3): call-by-name PCF with recursive types, a store and I/O.

pub(super) mod check;
mod constant;
mod cursor;
pub(super) mod delta;
mod printer;
pub(super) mod reader;
mod scanner;
mod substitution;
mod term;
mod types;
mod zipper;

pub(super) use constant::{Cause, Constant, Declaration, Omega, Primitive};
pub(super) use cursor::Cursor;
pub(super) use printer::{Notation, Printer, ShortName, name_of};
pub(super) use scanner::spelling;
pub(super) use substitution::Visit;
pub(super) use term::{Binder, Label, Node, Phrase, Term, Variable};
pub(super) use types::Type;
pub(super) use zipper::{Side, Zipper};
