//! The side panel with the definitions and the legend of the notation.

use super::Scene;
use crate::parts::{choices, definitions, icon_button, toggle};
use crate::session::Session;
use crate::settings::{PANEL, Settings};
use lockstep_core::Link;
use std::rc::Rc;
use yew::prelude::*;

pub fn toggle_panel(link: &mut Link) {
    link.set(PANEL, if link.is(PANEL, "") { "definitions" } else { "" });
}

#[derive(Properties, PartialEq)]
struct Props {
    session: Rc<Session>,
}

/// A component, so that a step does not set the whole definition again.
#[component]
fn Definitions(props: &Props) -> Html {
    let definition = props.session.program.definition();
    match super::symbolic::is_denotational(&props.session) {
        true => definitions::sections_with_proofs(definition),
        false => definitions::sections(definition),
    }
}

pub fn panel(scene: &Scene<'_>) -> Option<Html> {
    let store = scene.store;
    let notation = store.link.get(PANEL)? == "notation";
    let page = |name, id: &'static str| {
        toggle(
            name,
            notation == (id == "notation"),
            store.changing(move |link| link.set(PANEL, id)),
        )
    };
    let language =
        scene.session.program.language().map_or("the language", |language| language.name());
    Some(html! {
        <aside class="panel" aria-label="Definitions and notation">
            <div class="title">
                { choices("Panel", vec![page("Definitions", "definitions"), page("Notation", "notation")]) }
                { icon_button("close", "Close the panel", store.changing(toggle_panel)) }
            </div>
            <div class="pages" tabindex="0" role="group" aria-label="Contents" data-own-arrows="">
                if notation {
                    { definitions::legend() }
                } else {
                    <h2>{ format!("The semantics of {language}") }</h2>
                    <Definitions session={scene.session.clone()} />
                }
            </div>
        </aside>
    })
}
