//! The syntactic algebra: s-expressions, the grammars that sort them, and patterns over them.

mod cases;
mod grammar;
mod overlap;
mod pattern;
mod phrase;
mod sequence;

pub(crate) use cases::Fresh;
pub(crate) use grammar::{Domain, DomainKind, Grammar, Shape, Sort, Sorts};
pub(crate) use pattern::{Bindings, Fit};
pub(crate) use phrase::{Bracket, Form, Phrase, Symbolic};
pub(crate) use sequence::Sequence;

pub(crate) type Name = std::rc::Rc<str>;
