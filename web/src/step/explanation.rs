//! What happened in the current step: a sentence, a picture, the rule and the valuation clause.

use super::{Scene, controls};
use crate::parts::formula::{Setting, sentence};
use crate::parts::patched::patched;
use crate::parts::pictures::picture;
use crate::parts::{capitalised, caption};
use crate::settings::{HIDE, PANEL, Settings};
use lockstep_core::Instance;
use yew::prelude::*;

/// The room for a formula in the margin and in a lecture's band, in ems.
const MARGIN: usize = 17;
const BAND: usize = 25;

fn instance(title: &'static str, remark: Html, instance: &Instance, setting: Setting) -> Html {
    let inline = |formula| Setting { room: None, ..setting }.markup(formula, None);
    let bindings = instance.bindings.iter().map(|(variable, value)| {
        format!(r#" <span class="binding">{} = {}</span>"#, inline(variable), inline(value))
    });
    html! {
        <div class="instance" data-title={title}>
            { caption(title, remark) }
            { patched("general", setting.markup(&instance.general, None)) }
            if !instance.bindings.is_empty() {
                { patched("bindings", format!("with{}", bindings.collect::<String>())) }
                { patched("filled", setting.markup(&instance.filled, None)) }
            }
        </div>
    }
}

pub fn explanation(scene: &Scene<'_>) -> Html {
    let Scene { store, explanation, .. } = *scene;
    let rule = explanation.rule.as_ref().filter(|_| !store.link.is(HIDE, "operational"));
    let clause = explanation.clause.as_ref().filter(|_| !store.link.is(HIDE, "denotational"));
    let room = if store.link.lecturing() { BAND } else { MARGIN };
    let setting = Setting { light: scene.light, ..Setting::within(room) };
    let opener = |label: &'static str, page: &'static str| {
        html! { <button type="button" class="plain" onclick={store.changing(move |link| link.set(PANEL, page))}>{ label }</button> }
    };
    html! {
        <>
            <p class="sentence">{ sentence(&capitalised(&explanation.sentence)) }</p>
            { for explanation.pictures.iter().map(|each| picture(each, room)) }
            { rule.map(|rule| instance("Rule", format!("[{}]", rule.name).into(), rule, setting)) }
            { clause.map(|clause| instance("Valuation clause", opener("all definitions", "definitions"), clause, setting)) }
            <p class="newcomer">{ "New to ⟦ ⟧ and ↦? " }{ opener("How to read this", "notation") }</p>
        </>
    }
}

/// The step as a screen reader says it.
pub fn spoken(scene: &Scene<'_>) -> String {
    let Scene { explanation, place, session, store, .. } = *scene;
    let rule =
        explanation.rule.as_ref().map(|rule| format!(", rule {}", rule.name)).unwrap_or_default();
    let ending = session.run().ending().filter(|_| place.at_end() && !store.link.lecturing());
    let said =
        [capitalised(&explanation.sentence), capitalised(&ending.unwrap_or_default())].join(" ");
    format!("{}{rule}. {}", controls::position(scene), said.replace('`', "").trim_end())
}
