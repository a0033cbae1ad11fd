//! What the languages share in telling and drawing a transition.

use lockstep_base::budget::counted;
use lockstep_base::diagnostic::excerpt;
use lockstep_base::notation::View;
use lockstep_base::row::{Node, Role};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Phrase, Sequence};

/// A phrase short enough for a sentence or a picture.
pub fn brief(phrase: &Phrase) -> String {
    let whole = Printer::print(View::default(), |p| p.phrase(phrase)).to_string();
    excerpt(&whole).replace('`', "'")
}

/// "7 − 3 = 4", or "x − 3" where that is all there is to say.
pub(crate) fn equated(left: &str, sign: &str, right: &str, result: &str) -> String {
    let expression = format!("{left} {sign} {right}");
    if result.starts_with('(') { expression } else { format!("{expression} = {result}") }
}

/// Why a program that was given the wrong number of arguments is stuck.
pub(crate) fn miscount(wanted: &Phrase, given: usize) -> String {
    let noun = if wanted.numeral().is_some_and(|n| n.is_one()) { "argument" } else { "arguments" };
    format!("the program takes {} {noun}, but was given {given}", brief(wanted))
}

/// The most values drawn of a stack.
const DRAWN: usize = 7;

/// A stack as a picture, of which the top `marked` values play a role in the step.
pub fn drawn(stack: &Sequence, marked: usize, role: Role) -> Vec<Node> {
    let shown = if stack.len() > DRAWN { DRAWN - 1 } else { DRAWN };
    let node = |label, role, span| Node::new(label, None, role, span, Vec::new());
    let values = stack.iter().take(shown).enumerate();
    let values = values.map(|(index, value)| {
        node(brief(value), if index < marked { role } else { Role::Plain }, value.span())
    });
    let hidden = (stack.len() > DRAWN)
        .then(|| node(counted((stack.len() - shown) as u64, "more value"), Role::Elision, None));
    values.chain(hidden).collect()
}
