//! The operational semantics: which machine runs a program, and in which cases.

mod cases;
mod interpreted;

pub(crate) use cases::{Case, cases};
pub(crate) use interpreted::compiled;

use std::rc::Rc;

use lockstep_languages::{Assumptions, Numbers};
use lockstep_meta::definition::Definition;
use lockstep_rules::Machine;
use lockstep_syntax::{Phrase, Sequence};

/// The initial configuration: on the Rust machine for a built-in definition, and otherwise by the definition's rules.
pub(crate) fn start(
    definition: &Definition,
    program: &Phrase,
    arguments: &Sequence,
) -> Option<Box<dyn Machine>> {
    start_in(definition, program, arguments, None)
}

/// The same, in one case of a run with named arguments.
pub(crate) fn start_in(
    definition: &Definition,
    program: &Phrase,
    arguments: &Sequence,
    case: Option<Rc<Case>>,
) -> Option<Box<dyn Machine>> {
    let Some(language) = lockstep_languages::of(definition) else {
        // The rules of a file calculate with numerals only, so a run on names follows the meaning alone.
        if arguments.iter().any(|argument| argument.is_integer() && argument.numeral().is_none()) {
            return None;
        }
        return Some(Box::new(interpreted::Interpreted::new(definition, program, arguments)?));
    };
    let numbers = Numbers::new(definition.grammar(), case.map(|case| case as Rc<dyn Assumptions>));
    Some(language.machine(definition, program, arguments, numbers))
}
