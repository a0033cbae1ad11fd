//! Checks written work, a line at a time.
//!
//! [`typed`] reads the text. Each kind of work then has a [`Marker`], which [`Verifier::read`] picks.

mod by_rules;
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

pub use by_rules::{RuleChoice, WrittenTree};
pub(super) use cases::Assumptions;
pub(super) use judge::{Chain, Finding};
use lockstep_base::budget::MAX_SOURCE_BYTES;
use lockstep_base::diagnostic::{Diagnostic, Origin};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;
pub use mark::{Mark, Status, Summary, Work};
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

/// What a lecturer asks for, beyond that each line follows. Start from [`Task::default`] and set fields.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Task {
    /// The judgment to be derived, with `?` for what the student must find. For a chain of transitions, where it must
    /// start, or `start ->* end`; it must then go on to its end.
    pub goal: Option<String>,
    /// The run whose transitions a chain must take. Without one, the text may choose.
    pub run: Option<String>,
}

impl Task {
    /// The goal that a link sets and, if it sets one, the run that the link shows first.
    pub fn of(link: &crate::Link) -> Self {
        let goal =
            link.get(super::GOAL_FIELD).filter(|goal| !goal.trim().is_empty()).map(str::to_owned);
        Self { run: link.options.runs.first().filter(|_| goal.is_some()).cloned(), goal }
    }
}

/// The marks of a written proof's lines, each worked out when it is asked for.
///
/// The text is what `lockstep prove` prints, or what a person types: terms with `=` between them, in Unicode or ASCII,
/// with or without reasons, numbers, names and remarks. In format 2 it may also be a derivation, or a chain of transitions.
pub struct Verifier {
    definition: crate::Definition,
    marker: Box<dyn Marker>,
}

impl Verifier {
    /// Starts on a proof about `definition` or, without one, about the built-in definition that the proof names.
    pub fn new(text: &str, definition: Option<&crate::Definition>) -> Result<Self, Diagnostic> {
        Self::with(text, definition, &Task::default())
    }

    /// The same, for work that has to meet a task.
    pub fn with(
        text: &str,
        definition: Option<&crate::Definition>,
        task: &Task,
    ) -> Result<Self, Diagnostic> {
        Self::for_task(text, definition.map(|definition| &definition.0), Comments::AreReasons, task)
            .map_err(|error| error.within(Origin::Proof))
    }

    pub(super) fn read(
        text: &str,
        given: Option<&Definition>,
        comments: Comments,
    ) -> Result<Self, Diagnostic> {
        Self::for_task(text, given, comments, &Task::default())
    }

    fn for_task(
        text: &str,
        given: Option<&Definition>,
        comments: Comments,
        task: &Task,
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
        let marker: Box<dyn Marker> =
            if let Some(marker) = by_rules::marker(text, &definition, task)? {
                marker
            } else if task.goal.is_some() {
                let error = Diagnostic::new(
                    "a goal is set, so this must be a derivation or a chain of transitions",
                );
                return Err(
                    error.with_help("those need a definition in format 2, such as `imp` or `stlc`")
                );
            } else if let Some(dialect) = definition.dialect() {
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
