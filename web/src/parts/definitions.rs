//! A language's definition, set from the file that runs: all of it in a panel, or one name on a card.

use super::formula::{Setting, escape, raw, sentence_markup};
use crate::engine::{Named, Query, Request, Shown, Turn, Worker, once, use_answer};
use crate::glue::{self, Listener};
use crate::store::Store;
use lockstep_core::{Definition, Detail, Entry, RuleProof, View};
use serde::{Deserialize, Serialize};
use web_sys::Element;
use yew::prelude::*;

/// In ems.
const PANEL_WIDTH: usize = 26;
const NO_PROOF: &str = "<p>No proof was found.</p>";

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
#[derive(Clone, PartialEq, Properties, Serialize, Deserialize)]
pub struct Sections {
    pub definition: Named,
    /// With the proofs of soundness. Each is found when it is opened.
    #[prop_or_default]
    pub proofs: bool,
    #[prop_or_default]
    pub titled: bool,
}

impl Request for Sections {
    type Answer = Option<String>;

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        let definition = self.definition.open()?;
        let mut all = String::from("<div>");
        if self.titled {
            all += &format!("<h2>{}</h2>", escape(definition.title()));
        }
        all += &markup(&definition, self.proofs);
        if self.proofs {
            all += "<h3>Soundness and equalities</h3>";
            all += &unopened("stuck", "Lemma 3: a stuck configuration means the error");
            all += &unopened("equalities", "The equalities that proofs cite");
        }
        Some(all + "</div>")
    }
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct ProofOf {
    definition: Named,
    /// The value of `data-proof`: a rule's position, `stuck` or `equalities`.
    which: String,
}

impl Request for ProofOf {
    type Answer = Option<String>;

    fn worker(&self) -> Worker {
        Worker::Search
    }

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        let definition = self.definition.open()?;
        Some(match self.which.parse() {
            Ok(index) => proof(&definition.rule_proof(index)?),
            Err(_) if self.which == "stuck" => claims(&definition.stuck_proofs()),
            Err(_) => claims(&definition.equality_proofs()),
        })
    }
}

#[component]
pub fn Pages(sections: &Sections) -> Html {
    let answer = use_answer(sections.clone()).answer();
    let definition = sections.definition.clone();
    let onclick = move |event: MouseEvent| {
        let Some(details) = glue::closest(&event, "details[data-proof]") else { return };
        let Some(which) = details.get_attribute("data-proof") else { return };
        let _ = details.remove_attribute("data-proof");
        once(ProofOf { definition: definition.clone(), which }, move |found| {
            let _ = details.insert_adjacent_html("beforeend", found.as_deref().unwrap_or(NO_PROOF));
        });
    };
    html! { <div {onclick}>if let Some(Some(markup)) = answer.as_deref() { { raw(markup.clone()) } }</div> }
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
    claim.proof.as_ref().map_or_else(|| NO_PROOF.into(), set)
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
pub fn opener(store: &Store, definitions: Vec<Named>, proofs: bool) -> Html {
    let show = move |store: &Store| {
        let page = |definition: &Named| html! { <Pages definition={definition.clone()} {proofs} titled=true /> };
        let pages = html! { <div class="pages" tabindex="0" role="document">{ for definitions.iter().map(page) }</div> };
        store.show("Definitions", pages);
    };
    super::button("Definitions", store.on(show))
}

/// How to read the notation.
pub fn legend() -> Html {
    raw(include_str!("../../text/notation.html"))
}

/// Where the names in a tab's formulas are defined.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Names {
    Run(Shown),
    Definitions(Vec<Named>),
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct LookUp {
    names: Names,
    name: String,
}

impl Request for LookUp {
    type Answer = Option<String>;

    fn continues(&self, _: &Self) -> bool {
        true
    }

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        let found = match &self.names {
            Names::Run(shown) => shown.session()?.run().look_up(&self.name),
            Names::Definitions(all) => all.iter().find_map(|each| each.open()?.look_up(&self.name)),
        };
        Some(entry(&found?, false))
    }
}

#[derive(Properties, PartialEq)]
pub struct Props {
    pub names: Names,
}

/// Shows the definition of whichever name in a formula is pointed at, clicked or has the focus.
pub struct NameCard {
    card: NodeRef,
    name: Option<Element>,
    query: Query<LookUp>,
    _listeners: [Listener; 6],
}

impl Component for NameCard {
    /// An event, or none for the worker's answer.
    type Message = Option<Event>;
    type Properties = Props;

    fn create(context: &Context<Self>) -> Self {
        // Not `mouseover`, which a resting pointer also sends when the rows move under it.
        let kinds = ["mousemove", "click", "focusin", "focusout", "keydown", "wheel"];
        let _listeners = kinds.map(|kind| Listener::new(kind, context.link().callback(Some)));
        let query = Query::new(context.link().callback(|()| None));
        Self { card: NodeRef::default(), name: None, query, _listeners }
    }

    fn changed(&mut self, _: &Context<Self>, _: &Props) -> bool {
        false
    }

    fn update(&mut self, context: &Context<Self>, event: Option<Event>) -> bool {
        let Some(event) = event else { return true };
        let arrives = matches!(event.type_().as_str(), "mousemove" | "click" | "focusin");
        let name = glue::closest(&event, "[data-name]").filter(|_| arrives);
        if name == self.name || glue::closest(&event, "#name-card").is_some() {
            return false;
        }
        if let Some(name) = name.as_ref().and_then(|name| name.get_attribute("data-name")) {
            self.query.ask(LookUp { names: context.props().names.clone(), name });
        }
        if let Some(earlier) = std::mem::replace(&mut self.name, name) {
            let _ = earlier.remove_attribute("aria-describedby");
        }
        true
    }

    fn view(&self, _: &Context<Self>) -> Html {
        let found = self.query.current().filter(|_| self.name.is_some());
        let Some(Some(entry)) = found.as_deref() else { return Html::default() };
        html! { <div id="name-card" role="tooltip" ref={&self.card}>{ raw(entry.clone()) }</div> }
    }

    fn rendered(&mut self, _: &Context<Self>, _: bool) {
        if let (Some(card), Some(name)) = (self.card.cast(), &self.name) {
            let _ = name.set_attribute("aria-describedby", "name-card");
            glue::place_card(&card, name);
        }
    }
}
