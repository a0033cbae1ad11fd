//! An exercise as a link holds it: what is asked, of which programs, and the attempts so far.
//!
//! The fields' names, and the form of an attempt, are stored by users and may never change.

use lockstep_base::diagnostic::{Diagnostic, Origin, excerpt, listed};

use super::{Ask, Difficulty, Exercise, Series, Topic};
use crate::export::Export;
use crate::input::Program;
use crate::link::Link;

/// The most exercises in a set.
pub const MAX_EXERCISES: usize = 50;

const TAB: &str = "practice";
const ATTEMPT: &str = "attempt-";
/// An attempt is this version number, and then each reply after a record separator.
const VERSION: &str = "1";
const SEPARATOR: char = '\u{1e}';

/// What a lecturer sets. Start from [`Assignment::default`] and set fields.
///
/// ```
/// use lockstep_core::Link;
/// use lockstep_core::practice::Assignment;
///
/// let mut link = Link::decode("#view=practice&topic=sel&seed=week 3")?;
/// let assignment = Assignment::of(&link)?;
/// let mut exercise = assignment.open(&link)?;
/// exercise.reply("?");
/// Assignment::save(&exercise, &mut link);
/// assert_eq!(assignment.open(&link)?.score().hints, 1);
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Assignment {
    /// What the student must give.
    pub ask: Ask,
    /// Whether hints are allowed.
    pub hints: bool,
    /// Where the programs come from. Without a series, there is just the link's own program.
    pub series: Option<Series>,
    /// How many programs of the series are set.
    pub count: usize,
    /// Which of them is open, counting from 1.
    pub number: usize,
}

impl Default for Assignment {
    fn default() -> Self {
        Self { ask: Ask::Steps, hints: true, series: None, count: 5, number: 1 }
    }
}

impl Assignment {
    /// The one that a link holds. A link without one sets its own program, step by step.
    pub fn of(link: &Link) -> Result<Self, Diagnostic> {
        let usual = Self::default();
        let number = |key: &str| link.get(key)?.trim().parse::<usize>().ok();
        let difficulty = one_of(link, "difficulty", Difficulty::ALL, Difficulty::id)?;
        let series = one_of(link, "topic", Topic::ALL, Topic::id)?.map(|topic| Series {
            topic,
            difficulty: difficulty.unwrap_or_default(),
            seed: link.get("seed").unwrap_or_default().to_owned(),
            rule: link.get("rule").unwrap_or_default().to_owned(),
        });
        let count = number("count").unwrap_or(usual.count).clamp(1, MAX_EXERCISES);
        Ok(Self {
            ask: one_of(link, "ask", Ask::ALL, Ask::id)?.unwrap_or_default(),
            hints: !matches!(link.get("hints"), Some("0" | "no" | "off" | "false")),
            series,
            count,
            number: number("exercise").unwrap_or(1).clamp(1, count),
        })
    }

    /// Puts it in a link. Attempts that the link holds stay.
    pub fn write(&self, link: &mut Link) {
        let series = self.series.as_ref();
        let number = |n: usize| series.map(|_| n.to_string()).unwrap_or_default();
        link.tab = TAB.into();
        link.set("ask", self.ask.id());
        link.set("hints", if self.hints { "" } else { "0" });
        link.set("topic", series.map_or("", |series| series.topic.id()));
        link.set("difficulty", series.map_or("", |series| series.difficulty.id()));
        link.set("seed", series.map_or("", |series| &series.seed));
        link.set("rule", series.map_or("", |series| &series.rule));
        link.set("count", &number(self.count));
        link.set("exercise", &number(self.number));
    }

    /// A link to hand out: it opens at the first question, and holds nothing that the exercises do not need.
    pub fn fresh_link(&self, link: &Link) -> Link {
        let mut fresh = Link { step: 0, extra: Vec::new(), ..link.clone() };
        if let Some(series) = &self.series {
            (fresh.program, fresh.arguments) = Default::default();
            fresh.options.definition.take_if(|_| series.topic != Topic::Own);
        }
        Self { number: 1, ..self.clone() }.write(&mut fresh);
        fresh
    }

    /// Every exercise that is set, each with the link's attempt at it.
    pub fn open_all(&self, link: &Link) -> Result<Vec<Exercise>, Diagnostic> {
        let count = if self.series.is_some() { self.count.min(MAX_EXERCISES) } else { 1 };
        (1..=count).map(|number| Self { number, ..self.clone() }.open(link)).collect()
    }

    /// The exercise that is open, with the link's attempt at it judged afresh.
    pub fn open(&self, link: &Link) -> Result<Exercise, Diagnostic> {
        let exercise = self.open_while(&self.program(link)?, link, &mut || true)?;
        exercise.ok_or_else(|| Diagnostic::new("the attempt was not judged to its end"))
    }

    /// The program of the exercise that is open.
    pub(super) fn program(&self, link: &Link) -> Result<Program, Diagnostic> {
        match &self.series {
            Some(series) => series.program(self.number, &link.options),
            None => Program::read(&link.program, &link.arguments, &link.options),
        }
    }

    /// The link that set some exercises, with the attempts of a student's link and nothing else of it.
    pub(super) fn with_attempts_of(set: &Link, student: &Link) -> Link {
        let mut link = set.clone();
        link.extra.retain(|(key, _)| !key.starts_with(ATTEMPT));
        link.extra
            .extend(student.extra.iter().filter(|(key, _)| key.starts_with(ATTEMPT)).cloned());
        link
    }

    /// None if `may_go_on`, which is asked before each reply, says to stop.
    pub(super) fn open_while(
        &self,
        program: &Program,
        link: &Link,
        may_go_on: &mut dyn FnMut() -> bool,
    ) -> Result<Option<Exercise>, Diagnostic> {
        let mut exercise = Exercise::new(program, self.ask, self.hints, link.view)?;
        let mut replies = link.get(&key(&exercise)).unwrap_or(VERSION).split(SEPARATOR);
        if replies.next() != Some(VERSION) {
            return Err(Diagnostic::new("this attempt was made with a later release of Lockstep")
                .within(Origin::Link));
        }
        for reply in replies {
            if !may_go_on() {
                return Ok(None);
            }
            exercise.reply(reply);
        }
        Ok(Some(exercise))
    }

    /// Puts an exercise's replies in the link, in place of an earlier attempt at the same.
    pub fn save(exercise: &Exercise, link: &mut Link) {
        let replies =
            exercise.history().iter().map(|feedback| feedback.reply.replace(SEPARATOR, " "));
        let attempt: String = replies.flat_map(|reply| [SEPARATOR.to_string(), reply]).collect();
        let version = if attempt.is_empty() { "" } else { VERSION };
        link.set(&key(exercise), &format!("{version}{attempt}"));
    }

    /// Takes the attempt at an exercise out of the link.
    pub fn forget(exercise: &Exercise, link: &mut Link) {
        link.set(&key(exercise), "");
    }

    /// The exercises with blanks, and then their key, as LaTeX or text. `export` gives the grain of the proofs.
    pub fn worksheet(&self, link: &Link, export: &Export) -> Result<String, Diagnostic> {
        let exercises = self.open_all(link)?;
        let programs: Vec<&Program> = exercises.iter().map(Exercise::program).collect();
        Ok(export.worksheet(&programs, self.ask))
    }
}

/// An attempt is filed under what it is an attempt at, so it is never taken for one at a program edited since.
fn key(exercise: &Exercise) -> String {
    let program = exercise.program();
    let (ask, arguments) = (exercise.ask().id(), program.arguments().join(" "));
    let run = program.columns().first().map_or_else(String::new, |run| format!(" {}", run.name));
    let about = format!("{ask} {} {program} {arguments}{run}", program.definition().name());
    format!("{ATTEMPT}{:08x}", crate::link::crc_32(&about))
}

fn one_of<T: Copy>(
    link: &Link,
    key: &str,
    all: &[T],
    id: fn(T) -> &'static str,
) -> Result<Option<T>, Diagnostic> {
    let Some(word) = link.get(key) else { return Ok(None) };
    let found = all.iter().copied().find(|&choice| id(choice).eq_ignore_ascii_case(word.trim()));
    found.map(Some).ok_or_else(|| {
        let ids: Vec<String> = all.iter().map(|&choice| format!("`{}`", id(choice))).collect();
        let (word, ids) = (excerpt(word), listed(&ids, "or"));
        Diagnostic::new(format!("this link has `{key}={word}`, but `{key}` must be {ids}"))
            .within(Origin::Link)
    })
}
