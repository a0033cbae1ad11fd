//! The forms of the EL family's stuck configurations, apart from those whose operand or test is stuck.

use lockstep_syntax::Grammar;

const WITH_ARGUMENTS: &[&str] = &[
    "stuck",
    "⟨(/ N 0), N*⟩",
    "⟨(% N 0), N*⟩",
    "⟨(arg N), N*⟩ where N < 1",
    "⟨(arg N), N*⟩ where N > length N*",
];

const ELMM: &[&str] = &["(/ N 0)", "(% N 0)"];

pub(super) fn forms(grammar: &Grammar) -> &'static [&'static str] {
    if grammar.is_keyword("arg") {
        WITH_ARGUMENTS
    } else if grammar.is_keyword("/") {
        ELMM
    } else {
        &[]
    }
}
