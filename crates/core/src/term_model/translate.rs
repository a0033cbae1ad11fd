//! A program in another form: after assignment elimination, or as its metalanguage term.

use lockstep_base::diagnostic::Diagnostic;
use lockstep_base::notation::{Formula, View};

use super::meta::Notation;
use super::meta::check::Checker;
use super::scheme;
use super::source::{Source, Translation, guess, in_terms_of, is_scheme};
use crate::run::{Language, Options};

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
    let language = options.language.or_else(|| guess(text)).unwrap_or(Language::Scheme);
    if target == Target::Cell {
        return Ok(scheme_of(text, language)?.without_assignments().formula());
    }
    if !language.is_in_term_model() {
        return Err(Diagnostic::new(format!(
            "{} has no translation into the paper's metalanguage",
            language.name()
        )));
    }
    let term = match Source::read(text, language, Vec::new()) {
        Ok(source) => source.term,
        Err(_) => {
            let term = Translation::read(text, language, &|_| false)?.term;
            Checker::new().infer(&term).map_err(|error| in_terms_of(language, error))?;
            term
        }
    };
    let notation = Notation::new(View::default().with_whole(true), is_scheme(language), 0);
    Ok(Notation { explicit: true, unfolded: &|_| true, ..notation }.formula(&term))
}

pub(super) fn scheme_of(text: &str, language: Language) -> Result<scheme::Syntax, Diagnostic> {
    match language {
        Language::Scheme => scheme::read(text, language),
        _ => Err(Diagnostic::new(format!(
            "assignment elimination takes a Scheme program, and this one is {}",
            language.name()
        ))),
    }
}
