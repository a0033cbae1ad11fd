//! A language's definition, set from the file that runs: all of it in a panel, or one name on a card.

use super::formula::{Setting, escape, raw, sentence_markup};
use crate::glue::{self, Listener};
use lockstep_core::{Definition, Entry};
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
    let mut markup = String::new();
    for section in definition.sections() {
        markup += &format!("<h3>{}</h3>", escape(&section.title));
        // Everything else has its name in its formulas.
        let cited = ["rules", "Lemmas"].iter().any(|kind| section.title.ends_with(kind));
        markup.extend(section.entries.iter().map(|each| entry(each, cited)));
    }
    raw(markup)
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
