//! Definitions as the public API has them. The layers below use `lockstep_meta`'s, which these wrap.

mod builtin;
pub(crate) mod concrete;
mod panel;

use std::fmt;

use lockstep_languages::LIBRARY;
use lockstep_meta::definition;

use crate::run::{Language, Options};

pub(crate) use builtin::BuiltIn;

use lockstep_base::diagnostic::Diagnostic;
use lockstep_syntax::Name;

/// A language's semantics, parsed and type-checked. Copies share everything.
///
/// ```
/// use lockstep_core::{Definition, Language, Options};
///
/// let postfix = Definition::builtin(Language::PostFix, &Options::default());
/// assert!(postfix.text().contains("𝒞⟦pop⟧ = pop"));
///
/// let error = Definition::read("extends postfix\nValuations\n  C[[pop]] = top").unwrap_err();
/// assert!(error.message.contains("must give a StackTransform"));
/// ```
#[derive(Clone, Default, ref_cast::RefCast)]
#[repr(transparent)]
pub struct Definition(pub(crate) definition::Definition);

impl Definition {
    /// Reads a definition file.
    pub fn read(text: &str) -> Result<Self, Diagnostic> {
        definition::Definition::read(text, LIBRARY).map(Self)
    }

    /// The chapter's definition of a language, in the style that the options ask for.
    /// A language of the term model has no definition file: its definition can only be shown.
    pub fn builtin(language: Language, options: &Options) -> Self {
        Self(BuiltIn::builtin(language, options))
    }

    /// The built-in definition with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        BuiltIn::named(name).map(Self)
    }

    /// The names of the built-in definitions.
    pub fn names() -> Vec<&'static str> {
        definition::Definition::names()
    }

    /// What a proof calls it: `postfix`, `elmm-with-int`, or for a user's own, its title and "(own)".
    pub fn name(&self) -> String {
        self.0.name()
    }

    /// The name of its language.
    pub fn title(&self) -> &str {
        self.0.title()
    }

    /// The file.
    pub fn text(&self) -> &str {
        self.0.text()
    }

    /// The text of a file to start one's own definition from. For a built-in definition that extends another, it is
    /// the other's text with the changes made in place. Otherwise it is [`text`](Self::text).
    pub fn whole_text(&self) -> String {
        self.0.whole_text()
    }

    /// What the file allows but probably does not mean: an ambiguous grammar, or a terminal that looks like a metavariable.
    pub fn warnings(&self) -> &[Diagnostic] {
        self.0.warnings()
    }

    /// The words that programs are made of.
    pub fn keywords(&self) -> Vec<String> {
        if let Some(dialect) = self.0.dialect() {
            return lockstep_term_model::keywords(dialect);
        }
        self.0
            .grammar()
            .keywords_of(self.0.grammar().program())
            .iter()
            .map(Name::to_string)
            .collect()
    }

    /// The names of its SOS axioms, or in format 2 of all its rules.
    pub fn rules(&self) -> Vec<String> {
        if self.0.dialect().is_some() {
            return lockstep_term_model::rules();
        }
        let mut names: Vec<String> = Vec::new();
        for rule in self.0.system().iter().flat_map(|system| &system.rules) {
            if !names.iter().any(|name| **name == *rule.name) {
                names.push(rule.name.to_string());
            }
        }
        for rule in
            self.0.sos().iter().flat_map(|rules| &rules.transitions).filter(|rule| rule.is_axiom())
        {
            if !names.iter().any(|name| **name == *rule.name) {
                names.push(rule.name.to_string());
            }
        }
        names
    }
}

impl fmt::Debug for Definition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The grammar and the SOS rules of a file whose valuation clauses may still be missing.
///
/// A [`Check`](crate::Check) compares a definition with its own rules. To mark an answer, first make sure that those
/// are still the rules that were handed out.
///
/// ```
/// use lockstep_core::{Definition, Handout};
///
/// let task = "extends postfix\nSyntax\n  C ::= ... | nop\nRules\n  [nop] <<nop . Q, S>> => <<Q, S>>\n";
/// let answer = format!("{task}Valuations\n  C[[nop]] = \\s . s");
/// let handout = Handout::read(task)?;
/// assert!(handout.admits(&Definition::read(&answer)?).is_ok());
///
/// let bent = answer.replace("<<Q, S>>", "<<Q, 0 . S>>");
/// assert!(handout.admits(&Definition::read(&bent)?).is_err());
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
pub struct Handout(definition::Handout);

impl Handout {
    /// Reads the parts Syntax and Rules of a definition file, and notes what the others leave as ⊥.
    pub fn read(text: &str) -> Result<Self, Diagnostic> {
        definition::Handout::read(text, LIBRARY).map(Self)
    }

    /// Whether the answer has the handout's grammar and rules, however it spells them, and fills in each ⊥.
    /// An error points into the answer.
    pub fn admits(&self, answer: &Definition) -> Result<(), Diagnostic> {
        self.0.admits(&answer.0)
    }
}
