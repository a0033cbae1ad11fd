//! Phrases, the grammars that sort them, and reading and printing them. It knows nothing of meaning.

mod cases;
mod grammar;
mod overlap;
mod pattern;
mod phrase;
pub mod print;
mod sequence;
pub mod sexpr;

pub use cases::Fresh;
pub use grammar::{Domain, DomainKind, Grammar, Shape, Sort, Sorts};
pub use pattern::{Bindings, Match};
pub use phrase::{Bracket, Form, Phrase, Symbolic};
pub use sequence::Sequence;

pub type Name = std::rc::Rc<str>;
