//! Exercises: the next row is hidden, and the student gives it.

mod moves;
mod named;
mod question;
mod rewriting;
mod transitions;

pub use question::{Ask, Feedback, Judgement, Part, Question, Row, Score};

use lockstep_base::Invariant;
use lockstep_base::budget::MAX_SOURCE_BYTES;
use lockstep_base::diagnostic::{Diagnostic, Origin};
use lockstep_base::notation::View;
use lockstep_meta::metalanguage::Term;

use super::Mark;
use crate::input::Program;
use rewriting::Rewriting;
use transitions::Transitions;

/// The most atoms and lists in a program that is worked by hand.
const MAX_SIZE: u64 = 400;
/// The most replies in an attempt, all of which are judged again when it is opened.
const MAX_REPLIES: usize = 1_000;
const HINT: &str = "?";

/// One kind of exercise, part of the way through.
trait Task {
    fn rows(&self) -> &[Row];
    fn marks(&self) -> &[Mark] {
        &[]
    }
    fn ending(&self) -> Option<&str>;
    fn question(&self) -> Question;
    /// Where to look, which rule, the answer.
    fn hints(&self) -> [String; 3];
    fn solution(&self) -> String;
    fn answer(&mut self, reply: &str) -> Feedback;
}

/// A program to work through, and the replies so far.
///
/// | asked | a reply |
/// |---|---|
/// | [`Ask::Steps`] | `[rule] configuration`, `stuck` or `final`; for the initial configuration, that alone |
/// | the same, in format 2 | the number of a part, where parts are offered; `[rule] judgment` for a derivation; a valuation's value |
/// | [`Ask::Laws`] | the number of a part, from 1, and a law: `3 definition of push` |
/// | [`Ask::Lines`] | the next line |
/// | [`Ask::Proof`] | the whole proof |
/// | any | `?`, for the next hint |
///
/// ```
/// use lockstep_core::practice::{Ask, Exercise, Judgement};
/// use lockstep_core::{Options, Program, View};
///
/// let program = Program::read("(postfix 1 3 sub)", "7", &Options::default())?;
/// let mut exercise = Exercise::new(&program, Ask::Steps, true, View::default())?;
/// assert_eq!(exercise.reply("[num] <sub, [3, 7]>").judgement, Judgement::Right);
/// let feedback = exercise.reply("[arithop] <[], [-4]>");
/// assert!(feedback.misconception.unwrap().contains("operands reversed"));
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
pub struct Exercise {
    program: Program,
    ask: Ask,
    task: Box<dyn Task>,
    allows_hints: bool,
    /// How many hints have been taken on the question at hand.
    hints: usize,
    history: Vec<Feedback>,
}

/// `𝒫⟦program⟧ [arguments]`.
pub(super) fn meaning(program: &Program) -> Term {
    if let Some(term) = crate::named::meaning(program) {
        return term;
    }
    let integers = program.arguments.iter().filter_map(Term::of_integer);
    program.definition.meaning(&program.phrase, Term::sequence(integers.collect(), None))
}

impl Exercise {
    /// An exercise at its first question.
    pub fn new(program: &Program, ask: Ask, hints: bool, view: View) -> Result<Self, Diagnostic> {
        let has_runs = program.definition.system().is_some();
        if !has_runs && program.definition.clauses().is_empty() {
            return Err(Diagnostic::new("exercises are for languages that have a definition file"));
        }
        if !has_runs && program.arguments.iter().any(|argument| argument.numeral().is_none()) {
            return Err(Diagnostic::new("an exercise needs integers for its arguments")
                .within(Origin::Arguments));
        }
        if program.phrase.size() + program.arguments.size() > MAX_SIZE {
            return Err(Diagnostic::new("this program is too long to work by hand").with_help(
                format!("an exercise has at most {MAX_SIZE} words, numerals and lists"),
            ));
        }
        let task: Box<dyn Task> = match ask {
            _ if has_runs => named::task(program, ask, view)?,
            Ask::Steps => Box::new(Transitions::new(program, view).ok_or_else(|| {
                Diagnostic::new("this definition has no SOS rules, so there are no configurations")
                    .with_help("ask for the laws or the lines of the proof instead")
            })?),
            _ => Box::new(Rewriting::new(program, ask, view)),
        };
        let program = program.clone();
        Ok(Self { program, ask, task, allows_hints: hints, hints: 0, history: Vec::new() })
    }

    /// The program that it is about.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// What it asks for.
    pub fn ask(&self) -> Ask {
        self.ask
    }

    /// The configurations or lines that have been reached.
    pub fn rows(&self) -> &[Row] {
        self.task.rows()
    }

    /// For [`Ask::Proof`], the marks of the proof that was given last.
    pub fn marks(&self) -> &[Mark] {
        self.task.marks()
    }

    /// How the run ends, once the exercise is done.
    pub fn ending(&self) -> Option<&str> {
        self.task.ending()
    }

    /// What is asked next, unless the exercise is done.
    pub fn question(&self) -> Option<Question> {
        self.ending().is_none().then(|| Question {
            hints: (self.hints > 0)
                .then(|| self.task.hints())
                .into_iter()
                .flatten()
                .take(self.hints)
                .collect(),
            can_hint: self.allows_hints && self.hints < 3,
            ..self.task.question()
        })
    }

    /// A right reply to the question, whether or not hints are allowed.
    pub fn solution(&self) -> Option<String> {
        self.ending().is_none().then(|| self.task.solution())
    }

    /// Judges a reply, and moves on if it is right.
    pub fn reply(&mut self, reply: &str) -> Feedback {
        let row = self.rows().len();
        let feedback = match reply.trim() {
            _ if self.ending().is_some() => return Feedback::again("The exercise is done."),
            _ if self.history.len() >= MAX_REPLIES || reply.len() > MAX_SOURCE_BYTES => {
                return Feedback::again("An attempt holds at most 1,000 replies, and 1 MB.");
            }
            HINT if !self.allows_hints => return Feedback::again("This exercise has no hints."),
            HINT => {
                self.hints = (self.hints + 1).min(3);
                let hint = self.task.hints().into_iter().nth(self.hints - 1);
                Feedback::new(Judgement::Hint, hint.since("there are three hints"))
            }
            _ if self.ask == Ask::Proof => self.task.answer(reply),
            text => self.task.answer(text),
        };
        let starts_afresh = self.ask == Ask::Proof && feedback.judgement != Judgement::Hint;
        if feedback.judgement == Judgement::Right || starts_afresh {
            self.hints = 0;
        }
        self.history.push(Feedback { reply: reply.to_owned(), row, ..feedback.clone() });
        self.history.last().cloned().unwrap_or(feedback)
    }

    /// Every reply so far, with what was said to it.
    pub fn history(&self) -> &[Feedback] {
        &self.history
    }

    /// How the attempt has gone.
    pub fn score(&self) -> Score {
        let count = |kind| self.history.iter().filter(|reply| reply.judgement == kind).count();
        let [right, wrong, hints] =
            [Judgement::Right, Judgement::Wrong, Judgement::Hint].map(count);
        Score { right, wrong, hints }
    }
}
