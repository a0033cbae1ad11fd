//! The denotational answer: a term evaluated on a call-by-need machine that can pause and cannot overflow.

mod code;
mod heap;
mod machine;
mod matching;
mod primitives;
mod readback;

pub use code::Program;
pub use machine::{Evaluation, Stop};

use crate::definition::Definition;
use crate::metalanguage::Term;

/// The value of a closed term, within `fuel` machine steps.
pub fn evaluate(definition: &Definition, term: &Term, fuel: u64) -> Result<Term, Stop> {
    Evaluation::new(definition, term)
        .advance(fuel)
        .unwrap_or(Err(Stop::Budget(lockstep_base::budget::Budget::Evaluation)))
}
