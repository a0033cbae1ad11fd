//! Checks written work, a line at a time.
//!
//! [`typed`] reads the text. Each kind of work then has a [`Marker`], which [`Verifier::read`] picks.

mod cases;
mod citation;
mod equalities;
mod header;
mod judge;
mod mark;
mod point_free;
mod printed;
mod search;
mod stride;
mod term_model;
mod typed;
mod values;

pub(super) use cases::Assumptions;
pub(super) use judge::{Chain, Finding};
use lockstep_base::budget::MAX_SOURCE_BYTES;
use lockstep_base::diagnostic::{Diagnostic, Origin};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;
pub use mark::{Mark, Status, Summary};
pub(crate) use printed::source_lines;
pub(super) use search::{forwards, law_of};

use crate::definition::BuiltIn;
use equalities::Equalities;

/// Marks one kind of written work.
trait Marker: Iterator<Item = Mark> {
    /// The term of the line that was marked last, if it is one and could be read.
    fn last_term(&self) -> Option<&Term> {
        None
    }
}

/// Whether a comment that names laws is held to them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comments {
    AreReasons,
    /// The replies that are stored in exercises were written when comments were never read.
    AreIgnored,
}

/// The marks of a written proof's lines, each worked out when it is asked for.
///
/// The text is what `lockstep prove` prints, or what a person types: terms with `=` between them, in Unicode or ASCII,
/// with or without reasons, numbers, names and remarks.
pub struct Verifier {
    definition: crate::Definition,
    marker: Box<dyn Marker>,
}

impl Verifier {
    /// Starts on a proof about `definition` or, without one, about the built-in definition that the proof names.
    pub fn new(text: &str, definition: Option<&crate::Definition>) -> Result<Self, Diagnostic> {
        Self::read(text, definition.map(|definition| &definition.0), Comments::AreReasons)
            .map_err(|error| error.within(Origin::Proof))
    }

    pub(super) fn read(
        text: &str,
        given: Option<&Definition>,
        comments: Comments,
    ) -> Result<Self, Diagnostic> {
        if text.len() > MAX_SOURCE_BYTES {
            return Err(Diagnostic::new("this proof is past the limit of 1 MB").with_help(
                "`--detail outline` prints a shorter proof, and `--rows` a part of one",
            ));
        }
        let (definition, second) = match given {
            Some(definition) => (definition.clone(), None),
            None => header::definitions(text)?,
        };
        let marker: Box<dyn Marker> = if let Some(dialect) = definition.dialect() {
            Box::new(term_model::Lines::new(text, &definition, dialect)?)
        } else {
            Box::new(Equalities::new(text, &definition, second, comments)?)
        };
        Ok(Self { definition: crate::Definition(definition), marker })
    }

    /// The definition that the lines are checked against.
    pub fn definition(&self) -> &crate::Definition {
        &self.definition
    }

    pub(super) fn last_term(&self) -> Option<&Term> {
        self.marker.last_term()
    }
}

impl Iterator for Verifier {
    type Item = Mark;

    fn next(&mut self) -> Option<Mark> {
        self.marker.next()
    }
}
