//! Marks a class's hand-ins: written work, and links to written work or to attempts at exercises.

use std::cell::RefCell;
use std::fmt::Write;

use lockstep_base::Limits;
use lockstep_base::budget::counted;
use lockstep_base::diagnostic::Diagnostic;

use super::{Assignment, Mark, PROOF_FIELD, Series, Status, Summary, Task, Verifier};
use crate::{Definition, Link, Options, Program, View};

/// How the hand-ins are marked. Start from [`Marking::default`] or [`Marking::of`], and set fields.
///
/// What it leaves open is taken from each hand-in, so a student could choose something easier.
///
/// ```
/// use lockstep_core::Definition;
/// use lockstep_core::practice::{Grade, Marking};
///
/// let mut marking = Marking::default();
/// (marking.definition, marking.task.goal) = (Definition::named("stlc"), Some("|- 1 + 2 : ?".into()));
/// assert_eq!(marking.mark("ada", "|- 1 : int  by T-Int", &mut || true).grade, Grade::Wrong);
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Marking {
    /// The definition that written work must be about.
    pub definition: Option<Definition>,
    /// What written work must show.
    pub task: Task,
    /// The link that set some exercises. A hand-in is then an attempt at just those.
    pub exercises: Option<Link>,
    /// Whether a line that is true, but skips steps, makes the work incomplete.
    pub refuses_leaps: bool,
    /// The programs that were last generated. A class has the same ones, and generating them is most of the work.
    generated: RefCell<Generated>,
}

#[derive(Clone, Debug, Default)]
struct Generated {
    from: Option<(Series, Options)>,
    programs: Vec<Program>,
}

impl Generated {
    /// The exercises of one hand-in are asked for in order.
    fn program(&mut self, assignment: &Assignment, link: &Link) -> Result<Program, Diagnostic> {
        let from = assignment.series.clone().map(|series| (series, link.options.clone()));
        if from.is_none() || from != self.from {
            *self = Self { from, programs: Vec::new() };
        }
        if self.programs.len() < assignment.number {
            self.programs.push(assignment.program(link)?);
        }
        Ok(self.programs[assignment.number - 1].clone())
    }
}

/// What a hand-in came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grade {
    /// It is done, and nothing in it is wrong.
    Correct,
    /// Nothing in it is wrong, but it is not done, or some line is not established.
    Incomplete,
    /// Some line is wrong.
    Wrong,
    /// It could not be read, or is not what was set.
    Unreadable,
    /// It is too long, or took too long, to mark.
    Limit,
}

impl Grade {
    /// The word for it in a table.
    pub fn id(self) -> &'static str {
        ["correct", "incomplete", "wrong", "unreadable", "limit"][self as usize]
    }
}

/// One hand-in's row.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Marked {
    /// Whose it is.
    pub name: String,
    /// What it came to.
    pub grade: Grade,
    /// From 0 to 1. Written work has all or nothing, and exercises the share that are done.
    pub score: f64,
    /// The lines that follow, or the replies that are right.
    pub right: usize,
    /// The same that are wrong.
    pub wrong: usize,
    /// The hints taken in exercises.
    pub hints: usize,
    /// The name of the definition that it is about.
    pub definition: String,
    /// Its first line, or its first program.
    pub subject: String,
    /// The first thing that is amiss, or else that nothing is.
    pub summary: String,
    /// A sentence for each line or exercise that is amiss.
    pub remarks: Vec<String>,
}

/// The most characters in a row's subject, its summary or one remark, and the most remarks.
const LONGEST: usize = 600;
const MAX_REMARKS: usize = 50;

fn short(text: &str) -> String {
    let mut letters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = letters.by_ref().take(LONGEST).collect();
    if letters.next().is_some() { start + "…" } else { start }
}

impl Marked {
    /// The row of a hand-in that could not be marked, and why.
    pub fn refused(name: &str, grade: Grade, why: &str) -> Self {
        let (score, right, wrong, hints, definition, subject, remarks) = Default::default();
        Self {
            name: short(name),
            grade,
            score,
            right,
            wrong,
            hints,
            definition,
            subject,
            summary: short(why),
            remarks,
        }
    }

    /// A table with a heading, that a spreadsheet can open without taking any cell for a formula.
    pub fn csv(rows: &[Self], points: f64) -> String {
        // The byte order mark tells a spreadsheet that the text is UTF-8.
        let mut out = String::from(
            "\u{feff}name,grade,score,right,wrong,hints,definition,subject,summary\r\n",
        );
        for Self {
            name, grade, score, right, wrong, hints, definition, subject, summary, ..
        } in rows
        {
            let [name, definition, subject, summary] =
                [name, definition, subject, summary].map(|text| cell(text));
            let (grade, score) = (grade.id(), Self::points(*score, points));
            let _ = write!(
                out,
                "{name},{grade},{score},{right},{wrong},{hints},{definition},{subject},{summary}\r\n"
            );
        }
        out
    }

    /// A score out of so many points, to two places.
    pub(crate) fn points(score: f64, points: f64) -> f64 {
        (score * points * 100.0).round() / 100.0
    }
}

/// Text that could start a formula gets an apostrophe. Where cells end at `;`, one could also start after that.
fn cell(text: &str) -> String {
    let starts_formula = |part: &str| {
        part.trim_start_matches([' ', '"'])
            .trim_start()
            .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    };
    let plain = text.replace(char::is_control, " ");
    let parts: Vec<String> = plain
        .split(';')
        .map(|part| format!("{}{part}", if starts_formula(part) { "'" } else { "" }))
        .collect();
    format!("\"{}\"", parts.join(";").replace('"', "\"\""))
}

fn definition_of(link: &Link) -> Result<Option<Definition>, Diagnostic> {
    match (&link.options.definition, link.options.language) {
        (Some(text), _) => Definition::read(text).map(Some),
        (None, language) => Ok(language
            .map(|language| Definition::builtin(language, &link.options))
            .filter(|it| !it.runs().is_empty())),
    }
}

impl Marking {
    /// The marking of what a lecturer's link sets: written work if it has a goal or a proof, and otherwise exercises.
    pub fn of(link: &Link) -> Result<Self, Diagnostic> {
        let task = Task::of(link);
        if task.goal.is_some() || link.get(PROOF_FIELD).is_some() {
            return Ok(Self { definition: definition_of(link)?, task, ..Self::default() });
        }
        Assignment::of(link)?.open_all(link)?;
        Ok(Self { exercises: Some(link.clone()), ..Self::default() })
    }

    /// Refuses a goal that cannot be read, or has no definition. Better one message than a class's worth of rows.
    pub fn check(&self) -> Result<(), Diagnostic> {
        let Some(goal) = &self.task.goal else { return Ok(()) };
        let Some(definition) = &self.definition else {
            return Err(Diagnostic::new("a goal needs a language")
                .with_help("name one, or give a definition"));
        };
        // A gap, as a derivation and as a chain, has the goal read in both ways.
        let read = |text| Verifier::with(text, Some(definition), &self.task).map(drop);
        let is_chain = goal.contains(">*") || goal.contains("→*") || self.task.run.is_some();
        let [first, second] = if is_chain { ["?\n-> ?", "?"] } else { ["?", "?\n-> ?"] };
        read(first).or_else(|error| read(second).map_err(|_| error))
    }

    /// Marks a text or a link. `may_go_on` is asked between lines, so that a caller with a clock can end a slow one.
    pub fn mark(&self, name: &str, text: &str, may_go_on: &mut dyn FnMut() -> bool) -> Marked {
        if text.len() > crate::MAX_SOURCE_BYTES {
            return Marked::refused(name, Grade::Limit, "it is past the limit of 1 MB");
        }
        let marked = match Link::is_link(text) {
            true => Link::decode(text).and_then(|link| self.of_link(name, &link, may_go_on)),
            false if self.exercises.is_some() => {
                Err(Diagnostic::new("this is not a link to an attempt at the exercises"))
            }
            false => self.written(name, text, self.definition.as_ref(), &self.task, may_go_on),
        };
        marked.unwrap_or_else(|error| Marked::refused(name, Grade::Unreadable, &error.to_string()))
    }

    fn of_link(
        &self,
        name: &str,
        link: &Link,
        may_go_on: &mut dyn FnMut() -> bool,
    ) -> Result<Marked, Diagnostic> {
        if let Some(set) = &self.exercises {
            let link = Assignment::with_attempts_of(set, link);
            return attempts(name, &link, &mut self.generated.borrow_mut(), may_go_on);
        }
        let is_set = self.task.goal.is_some() || self.definition.is_some();
        match link.get(PROOF_FIELD) {
            None if is_set => Err(Diagnostic::new("this link holds no written work")),
            None => attempts(name, link, &mut self.generated.borrow_mut(), may_go_on),
            Some(text) => {
                let definition = if self.definition.is_some() {
                    self.definition.clone()
                } else {
                    definition_of(link)?
                };
                let task =
                    if self.task == Task::default() { Task::of(link) } else { self.task.clone() };
                self.written(name, text, definition.as_ref(), &task, may_go_on)
            }
        }
    }

    fn written(
        &self,
        name: &str,
        text: &str,
        definition: Option<&Definition>,
        task: &Task,
        may_go_on: &mut dyn FnMut() -> bool,
    ) -> Result<Marked, Diagnostic> {
        if text.lines().count() > Limits::HAND_IN_LINES {
            let why = format!("it has more than {}", counted(Limits::HAND_IN_LINES as u64, "line"));
            return Ok(Marked::refused(name, Grade::Limit, &why));
        }
        let (mut verifier, mut marks) =
            (Verifier::with(text, definition, task)?, Vec::<Mark>::new());
        for mark in verifier.by_ref() {
            if !may_go_on() {
                return Ok(Marked::refused(
                    name,
                    Grade::Limit,
                    &format!("marking took too long, and stopped at line {}", mark.line),
                ));
            }
            marks.push(mark);
        }
        let passes =
            |status| status == Status::Follows || status == Status::Leap && !self.refuses_leaps;
        let Summary { status, sentence } = Summary::of(&marks);
        let wrong = marks.iter().filter(|mark| mark.status == Status::Wrong).count();
        // A chain that stops at its first line claims nothing.
        let claims_nothing = task.goal.is_none()
            && marks.len() < 2
            && marks.iter().all(|mark| mark.kind != super::Work::Derivation);
        let grade = match status {
            _ if wrong > 0 => Grade::Wrong,
            status if passes(status) && !claims_nothing => Grade::Correct,
            _ => Grade::Incomplete,
        };
        let remark = |mark: &Mark| {
            short(
                format!("line {}: {} {}", mark.line, mark.reason, mark.misconception.unwrap_or(""))
                    .trim_end(),
            )
        };
        let remarks: Vec<String> = marks
            .iter()
            .filter(|mark| !passes(mark.status))
            .take(MAX_REMARKS)
            .map(remark)
            .collect();
        let first = marks
            .iter()
            .find(|mark| mark.status == Status::Wrong)
            .map(remark)
            .or(remarks.first().cloned());
        let summary =
            first.unwrap_or(if claims_nothing { "It makes no step.".into() } else { sentence });
        Ok(Marked {
            score: if grade == Grade::Correct { 1.0 } else { 0.0 },
            right: marks.iter().filter(|mark| passes(mark.status)).count(),
            wrong,
            definition: verifier.definition().name(),
            subject: marks.first().map_or_else(String::new, |mark| short(&mark.term.to_string())),
            remarks,
            ..Marked::refused(name, grade, &summary)
        })
    }
}

/// Every reply is judged afresh.
fn attempts(
    name: &str,
    link: &Link,
    generated: &mut Generated,
    may_go_on: &mut dyn FnMut() -> bool,
) -> Result<Marked, Diagnostic> {
    let mut assignment = Assignment::of(link)?;
    let count = if assignment.series.is_some() { assignment.count } else { 1 };
    let (mut row, mut done) = (Marked::refused(name, Grade::Incomplete, ""), 0);
    let link = Link { view: View::default(), ..link.clone() };
    for number in 1..=count {
        assignment.number = number;
        let program = may_go_on().then(|| generated.program(&assignment, &link)).transpose()?;
        let opened =
            program.map(|program| assignment.open_while(&program, &link, may_go_on)).transpose()?;
        let Some(exercise) = opened.flatten() else {
            return Ok(Marked::refused(
                name,
                Grade::Limit,
                &format!("marking took too long, and stopped in exercise {number}"),
            ));
        };
        let score = exercise.score();
        (row.right, row.wrong, row.hints) =
            (row.right + score.right, row.wrong + score.wrong, row.hints + score.hints);
        if number == 1 {
            (row.definition, row.subject) =
                (exercise.program().definition().name(), short(&exercise.program().to_string()));
        }
        match exercise.ending() {
            Some(_) => done += 1,
            None => row.remarks.push(format!("exercise {number} is not done: {score}")),
        }
    }
    row.grade = if done == count { Grade::Correct } else { Grade::Incomplete };
    (row.score, row.summary) = (
        done as f64 / count as f64,
        format!("{done} of {} done", counted(count as u64, "exercise")),
    );
    Ok(row)
}
