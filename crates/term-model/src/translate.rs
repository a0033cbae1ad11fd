//! A program in another form: after assignment elimination, or as its metalanguage term. Either can be read back.

use lockstep_base::diagnostic::Diagnostic;
use lockstep_base::notation::{Formula, View};

use crate::meta::check::Checker;
use crate::meta::{Notation, Term};
use crate::source::{Source, Translation, in_terms_of};
use crate::{Dialect, scheme};

/// The Scheme_cell phrase that Fig 9 makes of a Scheme one.
pub fn to_cell(text: &str, dialect: Dialect) -> Result<Formula, Diagnostic> {
    Ok(scheme_of(text, dialect)?.without_assignments().formula())
}

/// A phrase's term. A whole program comes with its initial context, so that it can be run.
pub fn to_meta(text: &str, dialect: Dialect) -> Result<Formula, Diagnostic> {
    if let Ok(source) = Source::read(text, dialect, Vec::new()) {
        return Ok(written_out(&source.term, dialect));
    }
    let term = Translation::read(text, dialect, &|_| false)?.term;
    Checker::new().infer(&term).map_err(|error| in_terms_of(dialect, error))?;
    Ok(written_out(&term, dialect))
}

pub(super) fn written_out(term: &Term, dialect: Dialect) -> Formula {
    let notation = Notation::new(View::PLAIN, dialect.is_scheme(), 0);
    Notation { explicit: true, unfolded: &|_| true, ..notation }.formula(term)
}

pub(super) fn scheme_of(text: &str, dialect: Dialect) -> Result<scheme::Syntax, Diagnostic> {
    if dialect != Dialect::Scheme {
        let name = dialect.name();
        return Err(Diagnostic::new(format!(
            "assignment elimination takes a Scheme program, and this one is {name}"
        )));
    }
    scheme::read(text, dialect)
}
