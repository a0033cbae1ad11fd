//! Stand-ins for those of the core's values that cross between the page and a worker.

use super::kept;
use crate::parts::editor::{ERROR, Mark};
use lockstep_core::{Definition, Diagnostic, Language, Options, Origin, Span};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// A [`Span`]: a stretch of a text, in bytes.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Stretch {
    pub start: usize,
    pub end: usize,
}

impl From<Span> for Stretch {
    fn from(span: Span) -> Self {
        Self { start: span.start as usize, end: span.end as usize }
    }
}

/// A [`Diagnostic`].
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    /// The cause and the repair, as a clause with `backticks` around code.
    pub text: String,
    pub span: Option<Stretch>,
    origin: u8,
}

impl From<&Diagnostic> for Problem {
    fn from(diagnostic: &Diagnostic) -> Self {
        let span = diagnostic.span.map(Stretch::from);
        Self { text: diagnostic.to_string(), span, origin: diagnostic.origin as u8 }
    }
}

impl Problem {
    pub fn is_in(&self, origin: Origin) -> bool {
        self.origin == origin as u8
    }

    /// Its underline, if it has a place in that text.
    pub fn underline(&self, origin: Origin) -> Option<Mark> {
        Some(Mark::new(self.span.filter(|_| self.is_in(origin))?, ERROR))
    }
}

/// A [`Definition`]: enough to find it again in any worker.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Named {
    BuiltIn(String),
    Text(Rc<str>),
}

impl Named {
    pub fn of(definition: &Definition) -> Self {
        let name = definition.name();
        match Definition::names().contains(&name.as_str()) || Language::from_id(&name).is_some() {
            true => Self::BuiltIn(name),
            false => Self::Text(definition.text().into()),
        }
    }

    /// For a worker.
    pub fn open(&self) -> Option<Definition> {
        match self {
            Self::BuiltIn(name) => Definition::named(name).or_else(|| {
                Some(Definition::builtin(Language::from_id(name)?, &Options::default()))
            }),
            Self::Text(text) => Self::read(text).ok(),
        }
    }

    /// For a worker. Reading the same text again costs nothing.
    pub fn read(text: &Rc<str>) -> Result<Definition, Diagnostic> {
        Result::clone(&kept(text, || Definition::read(text)))
    }
}
