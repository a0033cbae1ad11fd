//! Phrases, the grammars that sort them, and reading and printing them. It knows nothing of meaning.

mod binding;
mod cases;
pub mod declare;
mod grammar;
mod map;
mod node;
mod notation;
mod overlap;
mod parser;
mod pattern;
mod phrase;
pub mod print;
mod production;
mod sequence;
pub mod sexpr;
pub mod spelling;

pub use binding::Renaming;
pub use cases::Fresh;
pub use grammar::{Domain, DomainKind, Grammar, Shape, Sort, Sorts};
pub use map::{Map, MapDomain};
pub use node::Children;
pub use notation::Sugar;
pub use parser::{Mode, Wanted, with_article};
pub use pattern::{Bindings, Match};
pub use phrase::{Bracket, Form, Phrase, Symbolic};
pub use production::{Gap, Part, Production, ProductionId, Role, Slot, Terminal, shown};
pub use sequence::Sequence;

pub type Name = std::rc::Rc<str>;
