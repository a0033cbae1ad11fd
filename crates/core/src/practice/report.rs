//! The JSON shapes of `lockstep verify` and `lockstep exercise`.

use lockstep_base::diagnostic::Diagnostic;
use serde::Serialize;

use super::{Assignment, Exercise, Feedback, Mark, Marked, Question, Status, Summary};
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

/// What `lockstep mark --json` prints. It needs the `serde` feature.
#[derive(Clone, Debug, Serialize)]
pub struct MarkingReport {
    rows: Vec<MarkedReport>,
}

#[derive(Clone, Debug, Serialize)]
struct MarkedReport {
    name: String,
    grade: &'static str,
    score: f64,
    right: usize,
    wrong: usize,
    hints: usize,
    definition: String,
    subject: String,
    summary: String,
    remarks: Vec<String>,
}

impl MarkingReport {
    /// Reports hand-ins, of which a correct one scores so many points.
    pub fn new(rows: &[Marked], points: f64) -> Self {
        let row = |row: &Marked| {
            let Marked {
                name,
                grade,
                score,
                right,
                wrong,
                hints,
                definition,
                subject,
                summary,
                remarks,
            } = row.clone();
            let (grade, score) = (grade.id(), Marked::points(score, points));
            MarkedReport {
                name,
                grade,
                score,
                right,
                wrong,
                hints,
                definition,
                subject,
                summary,
                remarks,
            }
        };
        Self { rows: rows.iter().map(row).collect() }
    }
}

/// Gradescope's `results.json` for one student. It needs the `serde` feature.
#[derive(Clone, Debug, Serialize)]
pub struct GradescopeReport {
    score: f64,
    tests: Vec<TestReport>,
}

#[derive(Clone, Debug, Serialize)]
struct TestReport {
    name: String,
    score: f64,
    max_score: f64,
    status: &'static str,
    output: String,
    /// What a student typed is quoted, and must stay text.
    output_format: &'static str,
}

impl GradescopeReport {
    /// A test for each hand-in. The score is that of the best, so that handing one answer in twice gains nothing.
    pub fn new(rows: &[Marked], points: f64) -> Self {
        let test = |row: &Marked| {
            let others = row.remarks.iter().filter(|remark| **remark != row.summary);
            let lines: Vec<&str> =
                [&row.summary].into_iter().chain(others).map(String::as_str).collect();
            TestReport {
                name: row.name.clone(),
                score: Marked::points(row.score, points),
                max_score: points,
                status: if row.grade == super::Grade::Correct { "passed" } else { "failed" },
                output: lines.join("\n"),
                output_format: "text",
            }
        };
        let tests: Vec<TestReport> = rows.iter().map(test).collect();
        Self { score: tests.iter().map(|test| test.score).fold(0.0, f64::max), tests }
    }
}
