//! The sheet of an exercise: the rows reached, the slips made on the way, and the question or the end.

use super::question::{self, Picks};
use super::setup::{another_set, reassign};
use super::{Message, handing, marks, setting};
use crate::parts::formula::{Setting, escape, raw, sentence, sentence_markup};
use crate::parts::{button, capitalised, truth};
use crate::store::Store;
use lockstep_core::practice::{Ask, Assignment, Exercise, Feedback, Judgement, Question};
use lockstep_core::{Diagnostic, Link};
use yew::prelude::*;

pub struct Scene<'a> {
    pub store: &'a Store,
    pub send: &'a Callback<Message>,
    pub picks: &'a Picks,
    pub refusal: Option<&'a str>,
}

pub fn sheet(
    scene: &Scene<'_>,
    assignment: &Assignment,
    exercises: Result<&[Exercise], &Diagnostic>,
) -> Html {
    let exercises = match exercises {
        Ok(exercises) => exercises,
        Err(error) => {
            return html! { <p class="said wrong" role="alert">{ sentence(&capitalised(&error.to_string())) }</p> };
        }
    };
    let (store, number) = (scene.store, assignment.number.min(exercises.len()));
    let exercise = &exercises[number - 1];
    let (program, question) = (exercise.program(), exercise.question());
    let arguments = Some(program.arguments()).filter(|arguments| !arguments.is_empty());
    let arguments = arguments.map(|all| format!(" on `[{}]`", all.join(", "))).unwrap_or_default();
    let open = |number| store.changing(move |link| reassign(link, &|own| own.number = number));
    let numbered = |(own, n): (&Exercise, usize)| {
        let state = if own.ending().is_some() { ", done" } else { "" };
        html! {
            <button type="button" aria-pressed={truth(n == number)} aria-label={format!("Exercise {n}{state}")} onclick={open(n)}>
                { n }{ if state.is_empty() { "" } else { " ✓" } }
            </button>
        }
    };
    let mut afresh = Link::clone(&store.link);
    Assignment::forget(exercise, &mut afresh);
    afresh.extra.retain(|(key, _)| !key.starts_with(question::TYPED));
    let start_again = store.on(move |store| {
        let text = "The attempt is cleared.".to_owned();
        store.send.emit(crate::store::Action::Load(Box::new(afresh.clone()), text));
    });
    let onward = match assignment.series {
        Some(_) if number < exercises.len() => ("Next exercise", open(number + 1)),
        Some(_) => ("New set", store.changing(another_set)),
        None => (
            "Fresh programs",
            store.changing(|link| reassign(link, &|own| own.series = Some(Default::default()))),
        ),
    };
    let is_proof = exercise.ask() == Ask::Proof;
    html! {
        <>
            <header>
                <h2>{ sentence(&format!("`{program}`{arguments}")) }</h2>
                if exercises.len() > 1 {
                    <div class="buttons" role="group" aria-label="Exercises">{ for exercises.iter().zip(1..).map(numbered) }</div>
                }
            </header>
            <div>{ if is_proof { Html::default() } else { raw(rows(exercise, question.as_ref(), scene.picks)) } }</div>
            <div>{ question.as_ref().map(|question| question::form(scene, exercise, question)).unwrap_or_default() }</div>
            <div role="status" aria-label="Feedback">{ raw(feedback(exercise, question.as_ref(), scene.refusal)) }</div>
            <div>{ if is_proof { marks::list(exercise.marks()) } else { Html::default() } }</div>
            if let Some(ending) = exercise.ending() {
                <div class="done">
                    <p>{ sentence(ending) }</p>
                    <button type="button" class="primary" onclick={onward.1}>{ onward.0 }</button>
                </div>
            }
            if !exercise.history().is_empty() {
                <footer>
                    <span class="score">{ exercise.score().to_string() }</span>
                    { button("Send my attempt", store.on(handing::send_attempt)) }
                    { button("Start again", start_again) }
                </footer>
            }
        </>
    }
}

/// Each row, after the wrong replies that came before it. The last shows the part that is picked.
fn rows(exercise: &Exercise, question: Option<&Question>, picks: &Picks) -> String {
    let picked = question.zip(picks.part).and_then(|(question, part)| question.parts.get(part));
    let mut markup = String::from(r#"<ol class="reached" aria-label="Rows">"#);
    for (index, row) in exercise.rows().iter().enumerate() {
        let slips = exercise
            .history()
            .iter()
            .filter(|own| own.row == index && own.judgement == Judgement::Wrong);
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
            Some(part) => setting().marked().markup(&part.within, None),
            None => setting().markup(&row.formula, None),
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
    let last = exercise.history().iter().rfind(|own| own.judgement != Judgement::Hint);
    let last = last.filter(|own| own.judgement != Judgement::Right || hints.is_empty());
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
