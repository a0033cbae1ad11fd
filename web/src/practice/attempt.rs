//! The sheet of an exercise: the rows reached, the slips made on the way, and the question or the end.

use super::exercise::Drawn;
use super::question::{self, Picks};
use super::setup::{another_set, reassign};
use super::{Message, handing};
use crate::parts::formula::{raw, sentence};
use crate::parts::{button, truth};
use crate::store::{Action, Store};
use lockstep_core::Link;
use lockstep_core::practice::Assignment;
use yew::prelude::*;

pub struct Scene<'a> {
    pub store: &'a Store,
    pub send: &'a Callback<Message>,
    pub picks: Picks,
}

pub fn sheet(scene: &Scene<'_>, assignment: &Assignment, drawn: &Drawn) -> Html {
    let (store, number) = (scene.store, drawn.number);
    let open = |number| store.changing(move |link| reassign(link, &|set| set.number = number));
    let numbered = |(&is_done, n): (&bool, usize)| {
        let (state, tick) = if is_done { (", done", " ✓") } else { ("", "") };
        html! {
            <button type="button" aria-pressed={truth(n == number)} aria-label={format!("Exercise {n}{state}")} onclick={open(n)}>
                { n }{ tick }
            </button>
        }
    };
    let afresh = drawn.afresh.clone();
    let start_again = store.on(move |store| {
        store
            .send
            .emit(Action::Load(Box::new(Link::clone(&afresh)), "The attempt is cleared.".into()));
    });
    let onward = match assignment.series {
        Some(_) if number < drawn.done.len() => ("Next exercise", open(number + 1)),
        Some(_) => ("New set", store.changing(another_set)),
        None => (
            "Fresh programs",
            store.changing(|link| reassign(link, &|set| set.series = Some(Default::default()))),
        ),
    };
    html! {
        <>
            <header>
                <h2>{ sentence(&drawn.title) }</h2>
                if drawn.done.len() > 1 {
                    <div class="buttons" role="group" aria-label="Exercises">{ for drawn.done.iter().zip(1..).map(numbered) }</div>
                }
            </header>
            <div>{ raw(drawn.rows.clone()) }</div>
            <div>if let Some(asked) = &drawn.question { { question::form(scene, asked) } }</div>
            <div role="status" aria-label="Feedback">{ raw(drawn.feedback.clone()) }</div>
            <div>{ raw(drawn.marks.clone()) }</div>
            if let Some(ending) = &drawn.ending {
                <div class="done">
                    <p>{ sentence(ending) }</p>
                    <button type="button" class="primary" onclick={onward.1}>{ onward.0 }</button>
                </div>
            }
            if let Some(score) = &drawn.score {
                <footer>
                    <span class="score">{ score.clone() }</span>
                    { button("Send my attempt", store.on(handing::send_attempt)) }
                    { button("Start again", start_again) }
                </footer>
            }
        </>
    }
}
