//! Beyond one run: the cases of a run on names, and the program's meaning for all arguments.

use super::Scene;
use crate::parts::formula::{Setting, inline};
use crate::parts::icon_button;
use crate::session::Session;
use crate::settings::Settings;
use crate::store::Store;
use lockstep_core::Language;
use yew::prelude::*;

/// The room for a formula in a dialog, in ems.
const DIALOG_WIDTH: usize = 38;

/// Goes to the next case or the one before, and from the last round to the first.
pub fn turn_case(store: &Store, session: &Session, forwards: bool) {
    let count = session.cases().len();
    if count > 0 {
        let case =
            (store.link.options.case.min(count - 1) + if forwards { 1 } else { count - 1 }) % count;
        store.change(move |link| {
            link.options.case = case;
            link.fold_all();
        });
    }
}

pub fn case_picker(store: &Store, session: &std::rc::Rc<Session>) -> Option<Html> {
    let cases = session.cases();
    let case = store.link.options.case.min(cases.len().checked_sub(1)?);
    let turn = |icon, label, forwards| {
        let session = session.clone();
        icon_button(icon, label, store.on(move |store| turn_case(store, &session, forwards)))
    };
    Some(html! {
        <div class="cases" role="group" aria-label="Cases">
            <p aria-live="polite">{ format!("Case {} of {}: ", case + 1, cases.len()) }{ inline(cases.get(case)?) }</p>
            { turn("previous", "Previous case", false) }
            { turn("next", "Next case", true) }
        </div>
    })
}

/// Whether the program has a meaning of the chapter's kind.
pub fn is_denotational(session: &Session) -> bool {
    !session.program.language().is_some_and(Language::is_in_term_model)
}

fn show_meaning(store: &Store, session: &Session) {
    let (meaning, view, setting) =
        (session.meaning(), store.link.view, Setting::within(DIALOG_WIDTH));
    let body = match meaning.closed_form(view) {
        Some(form) => html! {
            <div class="closed-form" tabindex="0" role="group" aria-label="Closed form">
                <div>{ setting.set(&meaning.phrase(view)) }{ " =" }</div>
                <div>{ setting.set(&form) }</div>
            </div>
        },
        None => {
            html! { <p>{ "No closed form was found in the moment that the page spends on it. The command " }<code>{ "lockstep meaning" }</code>{ " tries harder." }</p> }
        }
    };
    store.show("For all arguments", body);
}

/// The start of the closed form once it is known, and a button for all of it.
pub fn meaning(scene: &Scene<'_>) -> Option<Html> {
    let Scene { store, session, .. } = *scene;
    let owner = is_denotational(session).then(|| session.clone())?;
    let form = session.known_meaning().and_then(|meaning| meaning.closed_form(store.link.view));
    Some(html! {
        <div class="meaning">
            <button type="button" class="plain" onclick={store.on(move |store| show_meaning(store, &owner))}>{ "For all arguments" }</button>
            { form.as_ref().map(inline).unwrap_or_default() }
        </div>
    })
}
