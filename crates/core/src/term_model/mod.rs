//! The term model's languages, as the rest of the core sees them. `lockstep-term-model` does the work.

mod elimination;
mod engine;

use lockstep_base::diagnostic::Diagnostic;
use lockstep_base::notation::Formula;
use lockstep_term_model::Dialect;
pub use lockstep_term_model::{Moment, Pair};

pub use self::elimination::Elimination;
use crate::run::{Language, Options};

const DIALECTS: [(Language, Dialect); 4] = [
    (Language::Scheme, Dialect::Scheme),
    (Language::SchemeCell, Dialect::SchemeCell),
    (Language::Algol, Dialect::Algol),
    (Language::Meta, Dialect::Meta),
];

/// None for a language that is not in the term model.
pub(crate) fn dialect(language: Language) -> Option<Dialect> {
    DIALECTS.iter().find(|(listed, _)| *listed == language).map(|(_, dialect)| *dialect)
}

pub(crate) fn required_dialect(language: Language) -> Result<Dialect, Diagnostic> {
    let name = language.name();
    dialect(language).ok_or_else(|| {
        Diagnostic::new(format!("{name} has no translation into the paper's metalanguage"))
    })
}

fn guess(text: &str) -> Option<Language> {
    let guessed = Dialect::guess(text, &["postfix", "el", "elm", "elmm"])?;
    DIALECTS.iter().find(|(_, listed)| *listed == guessed).map(|(language, _)| *language)
}

/// The language of the term model to read a text in, unless a header, a definition or the options name another.
pub(crate) fn language_of(text: &str, options: &Options) -> Option<Language> {
    let first = text
        .lines()
        .map(str::trim_start)
        .find(|line| !line.is_empty() && !line.starts_with([';', '%']));
    let header = first.and_then(|line| line.strip_prefix('(')?.split([' ', '\t', '(', ')']).next());
    let has_other_header = matches!(header, Some("postfix" | "el" | "elm" | "elmm"));
    if options.definition.is_some() || has_other_header {
        return None;
    }
    options.language.or_else(|| guess(text)).filter(|language| language.is_in_term_model())
}

/// The language of a text that is to be translated.
fn source_dialect(text: &str, options: &Options) -> Result<Dialect, Diagnostic> {
    required_dialect(options.language.or_else(|| guess(text)).unwrap_or(Language::Scheme))
}

/// What [`translate`] makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Scheme_cell, by the assignment elimination of Fig 9.
    Cell,
    /// The metalanguage. A whole program comes with its initial context, so that it can be run.
    Meta,
}

impl Target {
    /// The language of the result.
    pub fn language(self) -> Language {
        match self {
            Self::Cell => Language::SchemeCell,
            Self::Meta => Language::Meta,
        }
    }
}

/// Translates a program, or a phrase with free variables. The text of the result can be read back.
///
/// ```
/// use lockstep_core::{Options, Target, translate};
///
/// let cell = translate("(lambda (x y) (set! x y))", Target::Cell, &Options::default())?;
/// assert_eq!(cell.to_string(), "(lambda (x y) (let ((x (make-cell x)) (y y)) (cell-set! x y)))");
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
pub fn translate(text: &str, target: Target, options: &Options) -> Result<Formula, Diagnostic> {
    let dialect = source_dialect(text, options)?;
    match target {
        Target::Cell => lockstep_term_model::to_cell(text, dialect),
        Target::Meta => lockstep_term_model::to_meta(text, dialect),
    }
}
