//! Format 2: the languages that ship, and others as course notes write them.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a test's helpers fail as the test does")]

mod limits;
mod messages;
mod notes;
mod properties;

use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_meta::definition::Definition;
use lockstep_syntax::{Mode, Phrase, Wanted};

const NOTES: [(&str, &str); 6] = [
    ("arith", include_str!("notes/arith.den")),
    ("references", include_str!("notes/references.den")),
    ("system-f", include_str!("notes/system-f.den")),
    ("while", include_str!("notes/while.den")),
    ("subtyping", include_str!("notes/subtyping.den")),
    ("cek", include_str!("notes/cek.den")),
];

fn definition(name: &str) -> Definition {
    match NOTES.iter().find(|(known, _)| *known == name) {
        Some((_, text)) => {
            lockstep_languages::read(text).unwrap_or_else(|error| panic!("{name}: {error:#?}"))
        }
        None => lockstep_languages::named(name).unwrap(),
    }
}

fn program(definition: &Definition, text: &str) -> Result<Phrase, Diagnostic> {
    let grammar = definition.grammar();
    grammar.read(text, Span::new(0..text.len()), Wanted::Sort(grammar.program()), Mode::Program)
}

fn judgment(definition: &Definition, text: &str) -> Result<Phrase, Diagnostic> {
    definition.grammar().read(text, Span::new(0..text.len()), Wanted::Judgment, Mode::Query)
}
