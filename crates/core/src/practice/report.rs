//! The JSON shapes of `lockstep verify` and `lockstep exercise`.

use lockstep_base::diagnostic::Diagnostic;
use serde::Serialize;

use super::{Assignment, Exercise, Feedback, Mark, Question, Status, Summary};
use crate::Definition;
use crate::link::Link;

/// What `lockstep verify --json` prints. It needs the `serde` feature.
#[derive(Clone, Debug, Serialize)]
pub struct VerifyReport {
    ok: bool,
    definition: String,
    summary: String,
    lines: Vec<MarkReport>,
}

#[derive(Clone, Debug, Serialize)]
struct MarkReport {
    status: &'static str,
    reason: String,
    misconception: Option<&'static str>,
    line: usize,
    text: String,
}

impl VerifyReport {
    /// Reports a proof's marks.
    pub fn new(definition: &Definition, marks: &[Mark]) -> Self {
        let Summary { status, sentence } = Summary::of(marks);
        let line = |mark: &Mark| MarkReport {
            status: mark.status.id(),
            reason: mark.reason.to_string(),
            misconception: mark.misconception,
            line: mark.line,
            text: mark.term.to_string().trim_end().to_owned(),
        };
        let lines = marks.iter().map(line).collect();
        Self { ok: status <= Status::Leap, definition: definition.name(), summary: sentence, lines }
    }
}

/// What `lockstep exercise --json` prints. It needs the `serde` feature.
#[derive(Clone, Debug, Serialize)]
pub struct ExerciseReport {
    link: String,
    ask: &'static str,
    exercises: Vec<AttemptReport>,
}

#[derive(Clone, Debug, Serialize)]
struct AttemptReport {
    program: String,
    args: Vec<String>,
    done: bool,
    rows: Vec<String>,
    question: Option<QuestionReport>,
    replies: Vec<ReplyReport>,
}

#[derive(Clone, Debug, Serialize)]
struct QuestionReport {
    prompt: &'static str,
    draft: String,
    choices: Vec<String>,
    parts: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
struct ReplyReport {
    reply: String,
    judgement: &'static str,
    message: String,
    misconception: Option<&'static str>,
}

impl ExerciseReport {
    /// Reports each exercise that is set, with the link's attempt at it. `base` is where the page is served.
    pub fn new(assignment: &Assignment, link: &Link, base: &str) -> Result<Self, Diagnostic> {
        let exercises = assignment.open_all(link)?.iter().map(AttemptReport::new).collect();
        Ok(Self { link: link.url(base)?, ask: assignment.ask.id(), exercises })
    }
}

impl AttemptReport {
    fn new(exercise: &Exercise) -> Self {
        let question = |Question { prompt, draft, choices, parts, .. }| {
            let parts = parts.into_iter().map(|part| part.alone.to_string()).collect();
            QuestionReport { prompt, draft, choices, parts }
        };
        let reply = |Feedback { reply, judgement, message, misconception, .. }| ReplyReport {
            reply,
            judgement: judgement.id(),
            message,
            misconception,
        };
        Self {
            program: exercise.program().to_string(),
            args: exercise.program().arguments(),
            done: exercise.ending().is_some(),
            rows: exercise.rows().iter().map(|row| row.formula.to_string()).collect(),
            question: exercise.question().map(question),
            replies: exercise.history().iter().cloned().map(reply).collect(),
        }
    }
}
