//! The slips that people make in the EL family, and what to write instead.

use lockstep_base::diagnostic::Diagnostic;
use lockstep_syntax::Phrase;

use crate::slips::{Borrowed, COMPARISONS, Reading, argument_reference};

const BORROWED: Borrowed = &[
    (&["#t"], "true", "write `true`"),
    (&["#f"], "false", "write `false`"),
    (&["&&", "&"], "and", "write `and`"),
    (&["||", "|"], "or", "write `or`"),
    (&["not", "!"], "if", "exchange the branches of the `if`, or reverse the comparison"),
];

pub(super) fn unknown_word(reading: Reading<'_>, word: &str) -> Option<Diagnostic> {
    if let Some(error) = of_a_larger_language(reading, word) {
        return Some(error);
    }
    let comparison =
        COMPARISONS.iter().find(|(name, signs, ..)| *name == word || signs.contains(&word));
    if let Some((.., expression)) = comparison.filter(|_| reading.has("or")) {
        return Some(reading.lacks(word).with_help(format!("write `{expression}`")));
    }
    if let Some((error, index)) = argument_reference(word) {
        return Some(error.with_help(if reading.has("arg") {
            format!("write `(arg {index})`")
        } else {
            format!("ELM has arguments: write `(arg {index})` in an `(elm N …)` program")
        }));
    }
    reading.borrowed(BORROWED, word)
}

fn of_a_larger_language(reading: Reading<'_>, word: &str) -> Option<Diagnostic> {
    let of_el = ["if", "true", "false", "<", "=", ">", "and", "or"].contains(&word);
    let help = match (reading.builtin?.0, word) {
        ("elmm", "/" | "%") => {
            let error = Diagnostic::new(format!("restricted ELMM has no `{word}`"));
            return Some(error.with_help("choose full ELMM, whose meanings can be errors"));
        }
        ("elmm", "arg") => "ELM has it: write `(elm N …)`, for N arguments",
        ("elmm", _) if of_el => "EL has it: start the program with `(el 0`",
        ("elm", _) if of_el => "EL has it: write `el` in place of `elm`",
        _ => return None,
    };
    Some(reading.lacks(word).with_help(help))
}

pub(super) fn variable(reading: Reading<'_>) -> Option<String> {
    let (_, name) = reading.builtin.filter(|_| reading.has("arg"))?;
    Some(format!("{name} has no variables: the first argument is `(arg 1)`"))
}

pub(super) fn conversion(found: &str, expected: &str) -> Option<&'static str> {
    match (found, expected) {
        ("BoolExp", "NumExp") => Some("`(if … 1 0)` turns a boolean into a number"),
        ("NumExp", "BoolExp") => Some("compare it with something, as in `(> … 0)`"),
        _ => None,
    }
}

fn is_elmm(program: &Phrase) -> bool {
    program.item(0).and_then(Phrase::symbol) == Some("elmm")
}

pub(super) fn wrong_header(program: &Phrase) -> Option<Diagnostic> {
    let count = program.item(1).filter(|item| item.numeral().is_some())?;
    (is_elmm(program) && program.items()?.len() == 3).then(|| {
        Diagnostic::at(count.span(), "an ELMM program has no count of arguments")
            .with_help("write `(elmm NE)` with one expression, or `(elm N NE)`")
    })
}

pub(super) fn unwanted_arguments(program: &Phrase) -> Option<Diagnostic> {
    is_elmm(program).then(|| {
        Diagnostic::new("an ELMM program takes no arguments")
            .with_help("remove them, or write an ELM program: `(elm N …)`")
    })
}
