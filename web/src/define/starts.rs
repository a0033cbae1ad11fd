//! Texts to start a definition from.

use crate::engine::{Request, Turn, once};
use crate::parts::{menu, menu_item};
use crate::store::{Action, Store};
use lockstep_core::{Definition, Link};
use serde::{Deserialize, Serialize};
use yew::prelude::*;

const POSTFIX: (&str, &str) = ("(postfix 2 3 sub swap pop)", "7 8");
const ELMM: (&str, &str) = ("(elmm (* (+ 1 2) (- 9 5)))", "");

/// Each built-in definition, with its name in the menu and a program and arguments to try it on.
const BUILT_IN: &[(&str, &str, (&str, &str))] = &[
    ("postfix", "PostFix", POSTFIX),
    ("postfix-with-stack", "PostFix, helpers of Fig 4.18", POSTFIX),
    ("el", "EL", ("(el 1 (if (< (arg 1) 0) (- 0 (arg 1)) (arg 1)))", "-4")),
    ("elm", "ELM", ("(elm 2 (+ (arg 2) (* (arg 1) 3)))", "4 5")),
    ("elmm", "ELMM", ELMM),
    ("elmm-with-int", "ELMM, with-int", ELMM),
    ("elmm-restricted", "Restricted ELMM", ELMM),
];

/// The same for the course languages, which are changed by editing a copy.
const COURSES: &[(&str, &str, (&str, &str))] = &[
    ("imp", "IMP", ("y := 1; while 0 < x do (y := y * x; x := x - 1)", "x = 3")),
    ("lambda", "the lambda calculus", ("(λx. λy. x) y z", "")),
    ("stlc", "the typed lambda calculus", ("(λx: int. x + 1) 2", "")),
    ("ml", "ML", ("let double = fun x -> x + x in double 4", "")),
];

const NEW: &str = include_str!("../../../examples/starters/new.den");

/// A few lines that extend this definition if it is built in, and otherwise PostFix. A course language is copied whole.
pub fn extending(base: Option<&Definition>) -> String {
    if let Some(base) = base.filter(|base| !base.runs().is_empty()) {
        return base.whole_text();
    }
    let name = base.map(Definition::name).unwrap_or_default();
    let is_listed = BUILT_IN.iter().any(|(listed, ..)| *listed == name);
    extension(if is_listed { &name } else { "postfix" })
}

fn extension(name: &str) -> String {
    let [form, clause, rule] = match name {
        "postfix" | "postfix-with-stack" => [
            "C ::= … | nip",
            "𝒞⟦nip⟧ = λs . push (top s) (pop (pop s))",
            "[nip] ⟨nip . Q, V₁ . V₂ . S⟩ ⇒ ⟨Q, V₁ . S⟩",
        ],
        _ => ["A ::= … | first", "", "[first] (first N₁ N₂) ⇒ N₁"],
    };
    let answer = if name == "elmm-restricted" { "i₁" } else { "(Int ↦ Answer i₁)" };
    let clause = if clause.is_empty() {
        format!("𝒜⟦first⟧ = λi₁ i₂ . {answer}")
    } else {
        clause.into()
    };
    let rule = match name {
        "el" | "elm" => "[first] ⟨(first N₁ N₂), N*⟩ ⇒ ⟨N₁, N*⟩",
        _ => rule,
    };
    format!(
        "# A built-in definition, and one more form. Change anything:\n# the search for a counterexample starts again as you type.\nextends {name}\n\nSyntax\n  {form}\n\nValuations\n  {clause}\n\nRules\n  {rule}\n"
    )
}

fn load(store: &Store, text: String, (program, arguments): (&str, &str), title: &str) {
    let mut link = Link::default();
    (link.tab, link.options.definition) = (super::ID.into(), Some(text));
    (link.program, link.arguments) = (program.into(), arguments.into());
    store.send.emit(Action::Load(Box::new(link), format!("Started from {title}.")));
}

/// The built-in definition with this name, with what it inherits written out.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct WholeText(String);

impl Request for WholeText {
    type Answer = Option<String>;

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        Some(Definition::named(&self.0)?.whole_text())
    }
}

pub fn start_menu(store: &Store) -> Html {
    let item = |whole: bool, &(name, title, sample): &(&'static str, &'static str, _)| {
        let onclick = store.on(move |store| {
            if !whole {
                return load(store, extension(name), sample, title);
            }
            let store = store.clone();
            once(WholeText(name.into()), move |text| {
                text.into_iter().for_each(|text| load(&store, text, sample, title));
            });
        });
        menu_item("start", format!("{} {title}", if whole { "Copy" } else { "Extend" }), onclick)
    };
    let languages = BUILT_IN.iter().filter(|(name, ..)| !name.contains('-'));
    let new = store.on(|store| load(store, NEW.into(), ("(+ 1 (+ 2 3))", ""), "a small language"));
    let content = html! {
        <>
            <h2>{ "A few lines" }</h2>
            { for languages.map(|start| item(false, start)) }
            <h2>{ "A whole definition" }</h2>
            { for COURSES.iter().chain(BUILT_IN).map(|start| item(true, start)) }
            <hr />
            { menu_item("start", "A new language", new) }
        </>
    };
    menu("start", "Start from", content)
}
