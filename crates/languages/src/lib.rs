//! The languages that ship. All that is special to one is in its folder, and is reached through [`Language`].
//!
//! A language that is only a definition file has no folder: it is a line in [`LIBRARY`].

mod el;
mod equalities;
pub mod exercises;
pub mod guess;
mod library;
pub mod misconceptions;
mod numbers;
mod postfix;
pub mod slips;
pub mod stacks;
pub mod story;

use lockstep_base::diagnostic::Diagnostic;
use lockstep_kernel::{Lemma, Theorem};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;
use lockstep_rules::Machine;
use lockstep_syntax::{Grammar, Phrase, Sequence, Sort};

pub use library::{LIBRARY, named, read};
pub use numbers::{Assumptions, Numbers};

use exercises::Recipe;
use misconceptions::Misconception;
use slips::Reading;
use stacks::Stacks;

/// What a language adds to its definition files.
pub trait Language {
    /// The names of its files in the library. The first has every phrase of the others.
    fn definitions(&self) -> &'static [&'static str];

    /// The initial configuration of its SOS in Rust, which is fast, and a check on the rules in its files.
    fn machine(
        &self,
        definition: &Definition,
        program: &Phrase,
        arguments: &Sequence,
        numbers: Numbers,
    ) -> Box<dyn Machine>;

    /// Every form of stuck configuration, as the left side of a rule (Exercise 4.12b).
    fn stuck_forms(&self, definition: &Definition) -> &'static [&'static str];

    /// The definition in which proofs in its own style are written, where that is not the one in use.
    fn styled(&self) -> Option<Definition> {
        None
    }

    /// The equalities that proofs in its own style cite, each proved.
    fn equalities(&self, definition: &Definition) -> Vec<Lemma>;

    /// A proof in that style that two parts of programs mean the same, if the style suits them.
    fn prove_in_style(
        &self,
        definition: &Definition,
        phrases: [&Phrase; 2],
        meanings: [&Term; 2],
    ) -> Option<Theorem>;

    /// How to work with stacks, if the domain is that of its commands. Any grammar may ask.
    fn stacks(&self, _grammar: &Grammar, _sort: Sort) -> Option<&'static dyn Stacks> {
        None
    }

    /// The errors that a reader would think of first, for a metavariable to stand for. Any grammar may ask.
    fn errors(&self, _grammar: &Grammar) -> Vec<Phrase> {
        Vec::new()
    }

    /// A program that takes no arguments, written as one whose number of arguments is zero.
    fn taking_arguments(&self, _program: &Phrase) -> Option<String> {
        None
    }

    /// The usual wrong beliefs about it.
    fn misconceptions(&self) -> &'static [Misconception];

    /// How the programs of each topic of exercises are put together.
    fn recipes(&self) -> &'static [Recipe];

    /// What its users mean by a word that the grammar lacks. Any grammar may ask, since it may extend this one.
    fn unknown_word(&self, reading: Reading<'_>, word: &str) -> Option<Diagnostic>;

    /// Advice on a word that seems to be meant as a variable.
    fn variable(&self, _reading: Reading<'_>) -> Option<String> {
        None
    }

    /// Advice on a string in a program.
    fn string(&self, _reading: Reading<'_>) -> Option<Diagnostic> {
        None
    }

    /// How to get from a phrase of one syntactic domain to one of another.
    fn conversion(&self, _found: &str, _expected: &str) -> Option<&'static str> {
        None
    }

    /// What is wrong with the header of a text that is not a program.
    fn wrong_header(&self, _program: &Phrase) -> Option<Diagnostic> {
        None
    }

    /// The refusal of arguments, where a program takes none.
    fn unwanted_arguments(&self, _program: &Phrase) -> Option<Diagnostic> {
        None
    }

    /// A note on a program that is well formed.
    fn remark(&self, _program: &Phrase) -> Option<Diagnostic> {
        None
    }
}

/// Every language that has a folder.
pub const LANGUAGES: &[&dyn Language] = &[&postfix::PostFix, &el::El];

/// The language of a built-in definition, if it has a folder.
pub fn of(definition: &Definition) -> Option<&'static dyn Language> {
    let name = definition.builtin_name()?;
    LANGUAGES.iter().copied().find(|language| language.definitions().contains(&name))
}
