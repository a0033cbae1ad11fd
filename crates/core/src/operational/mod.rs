//! The operational semantics: a machine for each SOS, and the trace of its configurations.

mod cases;
mod el;
mod el_story;
mod interpreted;
mod numbers;
mod postfix;
mod postfix_story;

pub(crate) use cases::cases;
pub(crate) use numbers::Case;

use lockstep_meta::definition::Definition;
use lockstep_rules::Machine;
use lockstep_syntax::{Phrase, Sequence};

use crate::definition::BuiltIn;
use crate::run::Language;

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
    case: Option<std::rc::Rc<Case>>,
) -> Option<Box<dyn Machine>> {
    let numbers = numbers::Numbers::new(definition.grammar(), case);
    match definition.language() {
        Some(Language::PostFix) => {
            Some(Box::new(postfix::PostFix::new(definition, program, arguments, numbers)))
        }
        Some(_) => Some(Box::new(el::El::new(definition, program, arguments, numbers))),
        None => Some(Box::new(interpreted::Interpreted::new(definition, program, arguments)?)),
    }
}

/// A phrase short enough for a sentence or a picture.
fn brief(phrase: &Phrase) -> String {
    let whole =
        lockstep_syntax::print::Printer::print(lockstep_base::notation::View::default(), |p| {
            p.phrase(phrase)
        })
        .to_string();
    lockstep_base::diagnostic::excerpt(&whole).replace('`', "'")
}

/// "7 − 3 = 4", or "x − 3" where that is all there is to say.
fn equated(left: &str, sign: &str, right: &str, result: &str) -> String {
    let expression = format!("{left} {sign} {right}");
    if result.starts_with('(') { expression } else { format!("{expression} = {result}") }
}
