//! The side panel with the definitions and the legend of the notation.

use super::Scene;
use crate::parts::{choices, definitions, icon_button, toggle};
use crate::settings::{PANEL, Settings};
use lockstep_core::Link;
use yew::prelude::*;

pub fn toggle_panel(link: &mut Link) {
    link.set(PANEL, if link.is(PANEL, "") { "definitions" } else { "" });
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
    let language = scene.run.language().map_or("the language", |language| language.name());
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
                    <definitions::Pages definition={scene.run.definition.clone()} proofs={!scene.run.is_in_term_model()} />
                }
            </div>
        </aside>
    })
}
