//! Beyond one run: the cases of a run on names, and the program's meaning for all arguments.

use super::moves::Move;
use super::{Message, Scene};
use crate::engine::{Request, Turn, Worker, kept, use_answer};
use crate::parts::formula::{Setting, inline, raw};
use crate::parts::icon_button;
use crate::settings::Settings;
use crate::store::{Store, StoreProps};
use lockstep_core::{Link, Meaning, Program};
use serde::{Deserialize, Serialize};
use yew::prelude::*;

/// The room for a formula in a dialog, in ems.
const DIALOG_WIDTH: usize = 38;

pub fn case_picker(scene: &Scene<'_>) -> Option<Html> {
    let (count, assumption) = scene.run.cases.as_ref()?;
    let case = scene.store.link.options.case.min(count - 1);
    let turn = |icon, label, forwards| {
        icon_button(icon, label, scene.send.reform(move |_| Message::Move(Move::Case { forwards })))
    };
    Some(html! {
        <div class="cases" role="group" aria-label="Cases">
            <p aria-live="polite">{ format!("Case {} of {count}: ", case + 1) }{ raw(assumption.clone()) }</p>
            { turn("previous", "Previous case", false) }
            { turn("next", "Next case", true) }
        </div>
    })
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct ClosedForm {
    link: Link,
}

impl ClosedForm {
    fn of(store: &Store) -> Self {
        let mut link = store.link.run_only();
        link.view = store.link.view;
        Self { link }
    }
}

impl Request for ClosedForm {
    /// It on one line, and its equation set for the dialog.
    type Answer = Option<(String, String)>;

    const PAUSE_MS: u32 = 250;

    fn worker(&self) -> Worker {
        Worker::Search
    }

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        let link = &self.link;
        let meaning = kept(&link.run_only(), || {
            let program = Program::read(&link.program, &link.arguments, &link.options).ok()?;
            Some(Meaning::briefly(&program))
        });
        let meaning = Option::as_ref(&meaning)?;
        let form = meaning.closed_form(link.view)?;
        let set = |formula| Setting::within(DIALOG_WIDTH).markup(formula, None);
        let phrase = meaning.phrase(link.view);
        Some((inline(&form), format!("<div>{} =</div><div>{}</div>", set(&phrase), set(&form))))
    }
}

#[component]
fn Equation(StoreProps { store }: &StoreProps) -> Html {
    match use_answer(ClosedForm::of(store)).current().as_deref() {
        None => html! { <p>{ "Looking for a closed form…" }</p> },
        Some(Some((_, equation))) => html! {
            <div class="closed-form" tabindex="0" role="group" aria-label="Closed form">{ raw(equation.clone()) }</div>
        },
        Some(None) => html! {
            <p>{ "No closed form was found in the moment that the page spends on it. The command " }<code>{ "lockstep meaning" }</code>{ " tries harder." }</p>
        },
    }
}

/// The start of the closed form once it is known, and a button for all of it.
#[component]
pub fn ForAllArguments(StoreProps { store }: &StoreProps) -> Html {
    let found = use_answer(ClosedForm::of(store)).current();
    let show = |store: &Store| {
        store.show("For all arguments", html! { <Equation store={store.clone()} /> })
    };
    html! {
        <div class="meaning">
            <button type="button" class="plain" onclick={store.on(show)}>{ "For all arguments" }</button>
            if let Some(Some((form, _))) = found.as_deref() { { raw(form.clone()) } }
        </div>
    }
}
