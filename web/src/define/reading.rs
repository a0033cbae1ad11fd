//! The request that reads the definition and runs the trial program.

use super::{starts, words};
use crate::engine::{Named, Problem, Request, Session, Turn, kept};
use crate::parts::capitalised;
use crate::parts::editor::Vocabulary;
use lockstep_core::{Diagnostic, Link};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub link: Link,
}

#[derive(Serialize, Deserialize)]
pub struct Read {
    /// The link's definition, or else a start that becomes one when it is edited.
    pub text: Rc<str>,
    pub definition: Result<Rc<Outline>, Vec<Problem>>,
    pub trial: Result<Trial, Problem>,
}

/// What the editors need of a text that is a definition.
#[derive(Serialize, Deserialize)]
pub struct Outline {
    pub text: Rc<str>,
    pub warnings: Vec<Problem>,
    pub title: String,
    pub words: Rc<Vocabulary>,
    pub program_words: Rc<Vocabulary>,
}

/// What both semantics make of the link's program.
#[derive(Serialize, Deserialize)]
pub struct Trial {
    /// None while it runs.
    pub summary: Option<String>,
    pub agree: Option<bool>,
}

impl Request for Reading {
    type Answer = Read;

    fn answer(&self, turn: &mut Turn) -> Read {
        let session = Session::of(&self.link);
        let text: Rc<str> = match &self.link.options.definition {
            Some(text) => text.as_str().into(),
            None => {
                starts::extending(session.as_ref().ok().map(|session| session.program.definition()))
                    .into()
            }
        };
        let definition = Result::clone(&kept(&text, || outline(&text)));
        let trial = session.map_err(|error| Problem::from(&error)).map(|session| {
            session.advance(turn);
            let run = session.run();
            let summary = run
                .verdict()
                .map(|verdict| verdict.summary().chars().take(400).collect::<String>());
            Trial {
                summary: summary.as_deref().map(capitalised),
                agree: run.verdict().and_then(|verdict| verdict.agree),
            }
        });
        Read { text, definition, trial }
    }
}

/// Says its line, since the underline may be scrolled out of sight.
fn placed(diagnostic: &Diagnostic, text: &str) -> Problem {
    let mut problem = Problem::from(diagnostic);
    if let Some(before) = problem.span.and_then(|span| text.get(..span.start)) {
        problem.text = format!("line {}: {}", 1 + before.matches('\n').count(), problem.text);
    }
    problem
}

fn outline(text: &Rc<str>) -> Result<Rc<Outline>, Vec<Problem>> {
    let definition = Named::read(text).map_err(|error| {
        std::iter::once(&error)
            .chain(&error.further)
            .map(|error| placed(error, text))
            .collect::<Vec<_>>()
    })?;
    Ok(Rc::new(Outline {
        text: text.clone(),
        warnings: definition.warnings().iter().map(|warning| placed(warning, text)).collect(),
        title: definition.title().into(),
        words: words::of_definitions(Some(&definition)).into(),
        program_words: words::of_programs(&definition).into(),
    }))
}
