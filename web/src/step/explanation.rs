//! What happened in the current step: a sentence, a picture, the rule and the valuation clause.

use super::moves::{Extent, Place};
use super::{Scene, controls};
use crate::engine::Session;
use crate::parts::formula::{Setting, sentence};
use crate::parts::patched::patched;
use crate::parts::pictures::Drawing;
use crate::parts::{capitalised, caption};
use crate::settings::{HIDE, PANEL, Settings};
use lockstep_core::{Explanation, Instance, Link};
use serde::{Deserialize, Serialize};
use yew::prelude::*;

/// The room for a formula in the margin and in a lecture's band, in ems.
const MARGIN: usize = 17;
const BAND: usize = 25;

/// A rule as the step uses it, in markup.
#[derive(Serialize, Deserialize)]
struct Use {
    name: String,
    general: String,
    /// What its metavariables stand for, and it with those filled in.
    filled: Option<(String, String)>,
}

impl Use {
    fn of(instance: &Instance, setting: Setting) -> Self {
        let inline = |formula| Setting { room: None, ..setting }.markup(formula, None);
        let binding = |(variable, value)| {
            format!(r#" <span class="binding">{} = {}</span>"#, inline(variable), inline(value))
        };
        let bindings: String =
            instance.bindings.iter().map(|(variable, value)| binding((variable, value))).collect();
        let filled = (!bindings.is_empty())
            .then(|| (format!("with{bindings}"), setting.markup(&instance.filled, None)));
        Self {
            name: instance.name.clone(),
            general: setting.markup(&instance.general, None),
            filled,
        }
    }

    fn view(&self) -> Html {
        html! {
            <div class="instance" data-title="Rule">
                { caption("Rule", format!("[{}]", self.name).into()) }
                { patched("general", self.general.clone()) }
                if let Some((bindings, filled)) = &self.filled {
                    { patched("bindings", bindings.clone()) }
                    { patched("filled", filled.clone()) }
                }
            </div>
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Explained {
    pub sentence: String,
    /// The step as a screen reader says it.
    pub spoken: String,
    pictures: Vec<Drawing>,
    rule: Option<Use>,
    /// With its metavariables filled in, as markup.
    clause: Option<String>,
}

impl Explained {
    /// Runs in the worker. For `light`, see [`Setting::light`].
    pub fn of(link: &Link, session: &Session, explanation: &Explanation, light: bool) -> Self {
        let room = if link.lecturing() { BAND } else { MARGIN };
        let setting = Setting { light, ..Setting::within(room) };
        let rule = explanation.rule.as_ref().filter(|_| !link.is(HIDE, "operational"));
        let clause = explanation.clause.as_ref().filter(|_| !link.is(HIDE, "denotational"));
        let tables = session.run().tables(0, Place::of(link, Extent::of(session)).row, link.view);
        let pictures = explanation.pictures.iter().filter_map(|picture| Drawing::of(picture, room));
        Self {
            sentence: capitalised(&explanation.sentence),
            spoken: spoken(link, session, explanation),
            pictures: tables.iter().map(crate::course::stores::drawing).chain(pictures).collect(),
            rule: rule.map(|rule| Use::of(rule, setting)),
            clause: clause.map(|clause| setting.markup(&clause.filled, None)),
        }
    }
}

fn spoken(link: &Link, session: &Session, explanation: &Explanation) -> String {
    let extent = Extent::of(session);
    let place = Place::of(link, extent);
    let rule =
        explanation.rule.as_ref().map_or(String::new(), |rule| format!(", rule {}", rule.name));
    let ending = session.run().ending().filter(|_| place.at_end() && !link.lecturing());
    let said =
        [capitalised(&explanation.sentence), capitalised(&ending.unwrap_or_default())].join(" ");
    format!("{}{rule}. {}", controls::position(extent, place.row), said.replace('`', "").trim_end())
}

pub fn explanation(scene: &Scene<'_>) -> Html {
    let (store, Explained { pictures, rule, clause, .. }) = (scene.store, &scene.run.explained);
    let opener = |label: &'static str, page: &'static str| {
        html! { <button type="button" class="plain" onclick={store.changing(move |link| link.set(PANEL, page))}>{ label }</button> }
    };
    html! {
        <>
            <p class="sentence">{ sentence(&scene.run.explained.sentence) }</p>
            { for pictures.iter().map(Drawing::view) }
            if let Some(rule) = rule { { rule.view() } }
            if let Some(clause) = clause {
                <div class="instance" data-title="Valuation clause">
                    { caption("Valuation clause", opener("all definitions", "definitions")) }
                    { patched("filled", clause.clone()) }
                </div>
            }
            <p class="newcomer">{ "New to ⟦ ⟧ and ↦? " }{ opener("How to read this", "notation") }</p>
        </>
    }
}
