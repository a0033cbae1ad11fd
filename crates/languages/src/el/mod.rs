//! The chapter's expression languages: ELMM, ELM and EL, each of which adds to the one before.

mod equalities;
mod exercises;
mod machine;
mod misconceptions;
mod slips;
mod story;
mod stuck;

use lockstep_base::diagnostic::Diagnostic;
use lockstep_kernel::{Lemma, Theorem};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;
use lockstep_rules::Machine;
use lockstep_syntax::{Grammar, Phrase, Sequence};

use crate::exercises::Recipe;
use crate::misconceptions::Misconception;
use crate::slips::Reading;
use crate::{Language, Numbers};

const DEFINITIONS: &[&str] = &["el", "elmm", "elm", "elmm-with-int", "elmm-restricted"];

pub(crate) struct El;

impl Language for El {
    fn definitions(&self) -> &'static [&'static str] {
        DEFINITIONS
    }

    fn machine(
        &self,
        definition: &Definition,
        program: &Phrase,
        arguments: &Sequence,
        numbers: Numbers,
    ) -> Box<dyn Machine> {
        Box::new(machine::Configuration::new(definition, program, arguments, numbers))
    }

    fn stuck_forms(&self, definition: &Definition) -> &'static [&'static str] {
        stuck::forms(definition.grammar())
    }

    fn equalities(&self, definition: &Definition) -> Vec<Lemma> {
        equalities::cited(definition)
    }

    fn prove_in_style(
        &self,
        definition: &Definition,
        phrases: [&Phrase; 2],
        meanings: [&Term; 2],
    ) -> Option<Theorem> {
        equalities::prove(definition, phrases, meanings)
    }

    fn errors(&self, grammar: &Grammar) -> Vec<Phrase> {
        let division = grammar.list(crate::stacks::words(grammar, "/ 1 0"));
        vec![division.clone(), grammar.list([grammar.symbol("<"), division, grammar.numeral(1)])]
    }

    fn taking_arguments(&self, program: &Phrase) -> Option<String> {
        Some(format!("(elm 0 {})", program.item(1)?))
    }

    fn misconceptions(&self) -> &'static [Misconception] {
        misconceptions::ALL
    }

    fn recipes(&self) -> &'static [Recipe] {
        exercises::RECIPES
    }

    fn unknown_word(&self, reading: Reading<'_>, word: &str) -> Option<Diagnostic> {
        slips::unknown_word(reading, word)
    }

    fn variable(&self, reading: Reading<'_>) -> Option<String> {
        slips::variable(reading)
    }

    fn conversion(&self, found: &str, expected: &str) -> Option<&'static str> {
        slips::conversion(found, expected)
    }

    fn wrong_header(&self, program: &Phrase) -> Option<Diagnostic> {
        slips::wrong_header(program)
    }

    fn unwanted_arguments(&self, program: &Phrase) -> Option<Diagnostic> {
        slips::unwanted_arguments(program)
    }
}
