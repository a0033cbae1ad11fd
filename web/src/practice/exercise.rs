//! The worker's side of an exercise: it takes the replies, and draws the sheet.

use super::question::{Asked, TYPED, typed_key};
use super::setup::Runs;
use super::{marks, setting};
use crate::engine::{Named, Problem, Request, Turn, kept};
use crate::parts::formula::{Setting, escape, sentence_markup};
use lockstep_core::practice::{Ask, Assignment, Exercise, Feedback, Judgement, Question};
use lockstep_core::{Diagnostic, Link};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::rc::Rc;

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Attempt {
    pub link: Rc<Link>,
    /// Those that the link does not hold yet, in order.
    pub replies: Vec<String>,
    /// The part of the last row that is picked.
    pub part: Option<usize>,
    /// What was said to a reply that the exercise did not record.
    pub refusal: Option<String>,
    /// In pixels.
    pub window_width: usize,
}

/// What the replies came to.
#[derive(Serialize, Deserialize)]
pub struct Replied {
    pub link: Link,
    pub refusal: Option<String>,
    /// Whether one was right, so that there is a new question.
    pub moved_on: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Drawn {
    pub replied: Option<Replied>,
    pub definition: Named,
    pub runs: Option<Runs>,
    /// The program and its arguments, with `backticks` around code.
    pub title: String,
    /// For each exercise of the set, whether it is done.
    pub done: Vec<bool>,
    /// Which of them this is, from 1.
    pub number: usize,
    /// These three are markup.
    pub rows: String,
    pub feedback: String,
    pub marks: String,
    pub question: Option<Asked>,
    pub ending: Option<String>,
    /// None until there has been a reply.
    pub score: Option<String>,
    /// The link without this exercise's attempt.
    pub afresh: Rc<Link>,
}

/// The link without what does not bear on its exercises, to tell when they must be opened again.
pub fn basis(link: &Link) -> Link {
    let mut basis = link.clone();
    basis.extra.retain(|(key, _)| key != "exercise" && !key.starts_with(TYPED));
    basis
}

/// The exercises that a link sets, after its basis.
type Set = (Link, Result<Vec<Exercise>, Diagnostic>);

impl Request for Attempt {
    type Answer = Result<Drawn, Problem>;

    fn continues(&self, earlier: &Self) -> bool {
        basis(&self.link) == basis(&earlier.link)
    }

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        let assignment = Assignment::of(&self.link).map_err(|error| Problem::from(&error))?;
        let latest = kept(&(), RefCell::<Option<Set>>::default);
        let mut latest = latest.borrow_mut();
        let wanted = basis(&self.link);
        latest.take_if(|(opened, _)| *opened != wanted);
        let (opened, exercises) =
            latest.get_or_insert_with(|| (wanted, assignment.open_all(&self.link)));
        let exercises = exercises.as_mut().map_err(|error| Problem::from(&*error))?;
        let number = assignment.number.min(exercises.len());
        let replied = (!self.replies.is_empty()).then(|| self.reply(&mut exercises[number - 1]));
        if let Some(replied) = &replied {
            *opened = basis(&replied.link);
        }
        Ok(self.draw(exercises, number, replied))
    }
}

impl Attempt {
    fn reply(&self, exercise: &mut Exercise) -> Replied {
        let mut replied = Replied { link: Link::clone(&self.link), refusal: None, moved_on: false };
        for reply in &self.replies {
            let Some(question) = exercise.question() else { break };
            let recorded = exercise.history().len();
            let feedback = exercise.reply(reply);
            replied.refusal = (exercise.history().len() == recorded).then_some(feedback.message);
            if feedback.judgement == Judgement::Right {
                replied.link.set(&typed_key(&question), "");
                replied.moved_on = true;
                // Any later one was meant for the question that has gone.
                break;
            }
        }
        Assignment::save(exercise, &mut replied.link);
        replied
    }

    fn draw(&self, exercises: &[Exercise], number: usize, replied: Option<Replied>) -> Drawn {
        let (exercise, setting) = (&exercises[number - 1], setting(self.window_width));
        let (program, question) = (exercise.program(), exercise.question());
        let (link, refusal) = replied
            .as_ref()
            .map_or((&*self.link, &self.refusal), |replied| (&replied.link, &replied.refusal));
        let part = self.part.filter(|_| !replied.as_ref().is_some_and(|replied| replied.moved_on));
        let mut afresh = link.clone();
        Assignment::forget(exercise, &mut afresh);
        afresh.extra.retain(|(key, _)| !key.starts_with(TYPED));
        let (rows, marks) = match exercise.ask() {
            Ask::Proof => (String::new(), marks::list(exercise.marks(), self.window_width)),
            _ => (rows(exercise, question.as_ref(), part, setting), String::new()),
        };
        Drawn {
            definition: Named::of(program.definition()),
            runs: Runs::of(program),
            title: match program.arguments().join(", ") {
                arguments if arguments.is_empty() => format!("`{program}`"),
                arguments if !program.columns().is_empty() => {
                    format!("`{program}` on `{arguments}`")
                }
                arguments => format!("`{program}` on `[{arguments}]`"),
            },
            done: exercises.iter().map(|each| each.ending().is_some()).collect(),
            number,
            rows,
            feedback: feedback(exercise, question.as_ref(), refusal.as_deref()),
            marks,
            question: question.as_ref().map(|question| Asked::of(exercise, question)),
            ending: exercise.ending().map(String::from),
            score: (!exercise.history().is_empty()).then(|| exercise.score().to_string()),
            afresh: afresh.into(),
            replied,
        }
    }
}

/// Each row, after the wrong replies that came before it. The last shows the part that is picked.
fn rows(
    exercise: &Exercise,
    question: Option<&Question>,
    part: Option<usize>,
    setting: Setting,
) -> String {
    let picked = question.zip(part).and_then(|(question, part)| question.parts.get(part));
    let mut markup = String::from(r#"<ol class="reached" aria-label="Rows">"#);
    for (index, row) in exercise.rows().iter().enumerate() {
        let slips = exercise
            .history()
            .iter()
            .filter(|slip| slip.row == index && slip.judgement == Judgement::Wrong);
        let slips: String = slips
            .map(|slip| {
                format!("<p><s><code>{}</code></s> {}</p>", escape(&slip.reply), said(slip))
            })
            .collect();
        let slips = match slips.is_empty() {
            true => slips,
            false => {
                format!(r#"<details class="slips"><summary>Wrong tries</summary>{slips}</details>"#)
            }
        };
        let formula = match picked.filter(|_| index + 1 == exercise.rows().len()) {
            Some(part) => setting.marked().markup(&part.within, None),
            None => setting.markup(&row.formula, None),
        };
        let by = row.by.as_ref().map(|by| Setting::default().markup(by, None)).unwrap_or_default();
        markup += &format!(
            r#"<li><span>{}</span>{formula}<span class="reason">{by}</span>{slips}</li>"#,
            row.sign
        );
    }
    markup + "</ol>"
}

fn said(feedback: &Feedback) -> String {
    let diagnosis = feedback.misconception.map(|text| format!(" <b>{}</b>", sentence_markup(text)));
    sentence_markup(&feedback.message) + &diagnosis.unwrap_or_default()
}

/// What was said to the last reply, and the hints that have been taken since.
fn feedback(exercise: &Exercise, question: Option<&Question>, refusal: Option<&str>) -> String {
    let hints = question.map_or(&[][..], |question| &question.hints);
    let last = exercise.history().iter().rfind(|said| said.judgement != Judgement::Hint);
    let last = last.filter(|said| said.judgement != Judgement::Right || hints.is_empty());
    let mut markup = match (refusal, last) {
        (Some(refusal), _) => format!(r#"<p class="said again">{}</p>"#, sentence_markup(refusal)),
        (None, Some(last)) => {
            let word = match last.judgement {
                Judgement::Right => "✓ Right. ",
                Judgement::Wrong => "✗ Wrong. ",
                _ => "",
            };
            format!(r#"<p class="said {}">{word}{}</p>"#, last.judgement.id(), said(last))
        }
        (None, None) => String::new(),
    };
    for (hint, number) in hints.iter().zip(1..) {
        markup +=
            &format!(r#"<p class="said hint">Hint {number} of 3. {}</p>"#, sentence_markup(hint));
    }
    markup
}
