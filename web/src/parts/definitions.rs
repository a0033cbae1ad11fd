//! A language's definition, set from the file that runs: all of it in a panel, or one name on a card.

use super::formula::{Setting, escape, raw, sentence_markup};
use crate::glue::{self, Listener};
use crate::store::Store;
use lockstep_core::{Definition, Detail, Entry, RuleProof, View};
use web_sys::Element;
use yew::prelude::*;

/// In ems.
const PANEL_WIDTH: usize = 26;

/// `cited` is for a rule or a lemma, whose name stands beside it.
fn entry(entry: &Entry, cited: bool) -> String {
    let setting = Setting::within(PANEL_WIDTH);
    let formulas = entry
        .formulas
        .iter()
        .map(|formula| format!("<div>{}</div>", setting.markup(formula, None)));
    let note = entry.note.iter().map(|note| format!("<p>{}</p>", sentence_markup(note)));
    let name = (cited && !entry.name.is_empty())
        .then(|| format!(r#"<span class="by">[{}]</span>"#, escape(&entry.name)));
    format!(r#"<div class="entry">{}</div>"#, note.chain(name).chain(formulas).collect::<String>())
}

/// The grammar, rules, domains, helpers, clauses and lemmas.
pub fn sections(definition: &Definition) -> Html {
    raw(markup(definition, false))
}

/// The same, with the proofs of soundness. Each is found when it is opened.
pub fn sections_with_proofs(definition: &Definition) -> Html {
    let mut markup = markup(definition, true);
    markup += "<h3>Soundness and equalities</h3>";
    markup += &unopened("stuck", "Lemma 3: a stuck configuration means the error");
    markup += &unopened("equalities", "The equalities that proofs cite");
    let definition = definition.clone();
    let onclick = move |event: MouseEvent| {
        let Some(details) = glue::closest(&event, "details[data-proof]") else { return };
        let which = details.get_attribute("data-proof").unwrap_or_default();
        let _ = details.remove_attribute("data-proof");
        let found = match which.parse() {
            Ok(index) => definition.rule_proof(index).as_ref().map(proof).unwrap_or_default(),
            Err(_) if which == "stuck" => claims(&definition.stuck_proofs()),
            Err(_) => claims(&definition.equality_proofs()),
        };
        let _ = details.insert_adjacent_html("beforeend", &found);
    };
    html! { <div {onclick}>{ raw(format!("<div>{markup}</div>")) }</div> }
}

fn markup(definition: &Definition, proofs: bool) -> String {
    let mut markup = String::new();
    for section in definition.sections() {
        markup += &format!("<h3>{}</h3>", escape(&section.title));
        let is_rules = section.title.ends_with("rules");
        // The input function and the final configurations come first, and are not transitions.
        let last_final = section
            .entries
            .iter()
            .rposition(|each| each.name == "final")
            .filter(|_| is_rules && proofs);
        for (at, each) in section.entries.iter().enumerate() {
            // Everything else has its name in its formulas.
            markup += &entry(each, is_rules || section.title == "Lemmas");
            if let Some(index) = last_final.and_then(|last| at.checked_sub(last + 1)) {
                markup +=
                    &unopened(&index.to_string(), &format!("Lemma 2 for [{}]", escape(&each.name)));
            }
        }
    }
    markup
}

fn unopened(which: &str, summary: &str) -> String {
    format!(r#"<details data-proof="{which}"><summary>{summary}</summary></details>"#)
}

fn proof(claim: &RuleProof) -> String {
    let set = |proof| super::proof::markup(proof, Detail::Book, View::default(), PANEL_WIDTH - 3);
    claim.proof.as_ref().map_or_else(|| "<p>No proof was found.</p>".into(), set)
}

fn claims(claims: &[RuleProof]) -> String {
    let claim = |claim: &RuleProof| {
        let statement = Setting::within(PANEL_WIDTH - 3).markup(&claim.statement, None);
        let (name, proof) = (escape(&claim.name), proof(claim));
        format!(
            r#"<div class="entry"><span class="by">[{name}]</span>{statement}</div><details><summary>Proof</summary>{proof}</details>"#
        )
    };
    if claims.is_empty() {
        "<p>This definition lists none.</p>".into()
    } else {
        claims.iter().map(claim).collect()
    }
}

/// The button that shows definitions in a dialog, for a tab with no room for the panel.
pub fn opener(store: &Store, definitions: Vec<Definition>, set: fn(&Definition) -> Html) -> Html {
    let show = move |store: &Store| {
        let page = |own: &Definition| html! { <><h2>{ own.title() }</h2>{ set(own) }</> };
        let pages = html! { <div class="pages" tabindex="0" role="document">{ for definitions.iter().map(page) }</div> };
        store.show("Definitions", pages);
    };
    super::button("Definitions", store.on(show))
}

/// How to read the notation.
pub fn legend() -> Html {
    raw(include_str!("../../text/notation.html"))
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub look_up: Callback<String, Option<Entry>>,
}

/// Shows the definition of whichever name in a formula is pointed at or has the focus.
pub struct NameCard {
    card: NodeRef,
    shown: Option<(Element, Html)>,
    _listeners: [Listener; 5],
}

impl NameCard {
    fn show(&mut self, shown: Option<(Element, Html)>) {
        if let Some((name, _)) = &self.shown {
            let _ = name.remove_attribute("aria-describedby");
        }
        if let Some((name, _)) = &shown {
            let _ = name.set_attribute("aria-describedby", "name-card");
        }
        self.shown = shown;
    }
}

impl Component for NameCard {
    type Message = Event;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        // Not `mouseover`, which a resting pointer also sends when the rows move under it.
        let kinds = ["mousemove", "focusin", "focusout", "keydown", "wheel"];
        let listeners =
            kinds.map(|kind| Listener::new(kind, context.link().callback(|event| event)));
        Self { card: NodeRef::default(), shown: None, _listeners: listeners }
    }

    fn changed(&mut self, _: &Context<Self>, _: &Props) -> bool {
        false
    }

    fn update(&mut self, context: &Context<Self>, event: Event) -> bool {
        let arrives = matches!(event.type_().as_str(), "mousemove" | "focusin");
        let name = glue::closest(&event, "[data-name]").filter(|_| arrives);
        let on_card = glue::closest(&event, "#name-card").is_some();
        if on_card || name.as_ref() == self.shown.as_ref().map(|(name, _)| name) {
            return false;
        }
        self.show(name.and_then(|name| {
            let found = context.props().look_up.emit(name.get_attribute("data-name")?)?;
            Some((name, raw(entry(&found, false))))
        }));
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        let Some((_, entry)) = &self.shown else { return Html::default() };
        html! { <div id="name-card" role="tooltip" ref={&self.card}>{ entry.clone() }</div> }
    }

    fn rendered(&mut self, _: &Context<Self>, _: bool) {
        if let (Some(card), Some((name, _))) = (self.card.cast(), &self.shown) {
            glue::place_card(&card, name);
        }
    }
}
