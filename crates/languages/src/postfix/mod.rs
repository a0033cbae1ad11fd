//! PostFix, the chapter's stack language.

mod equalities;
mod exercises;
mod machine;
mod misconceptions;
mod slips;
mod stacks;
mod story;
mod stuck;

use lockstep_base::diagnostic::Diagnostic;
use lockstep_kernel::{Lemma, Theorem};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;
use lockstep_rules::Machine;
use lockstep_syntax::{Grammar, Phrase, Sequence, Sort};

use crate::exercises::Recipe;
use crate::misconceptions::Misconception;
use crate::slips::Reading;
use crate::stacks::Stacks;
use crate::{Language, Numbers};

const DEFINITIONS: &[&str] = &["postfix", "postfix-with-stack"];

pub(crate) struct PostFix;

impl Language for PostFix {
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

    fn stuck_forms(&self, _: &Definition) -> &'static [&'static str] {
        stuck::FORMS
    }

    fn styled(&self) -> Option<Definition> {
        crate::named("postfix-with-stack")
    }

    fn equalities(&self, definition: &Definition) -> Vec<Lemma> {
        equalities::cited(definition)
    }

    fn prove_in_style(
        &self,
        _: &Definition,
        phrases: [&Phrase; 2],
        meanings: [&Term; 2],
    ) -> Option<Theorem> {
        equalities::prove(phrases, meanings)
    }

    fn stacks(&self, grammar: &Grammar, sort: Sort) -> Option<&'static dyn Stacks> {
        stacks::are_commands(grammar, sort).then_some(&Self)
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

    fn string(&self, reading: Reading<'_>) -> Option<Diagnostic> {
        slips::string(reading)
    }

    fn remark(&self, program: &Phrase) -> Option<Diagnostic> {
        slips::extension(program)
    }
}
