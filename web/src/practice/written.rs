//! A student's own text and what it is held to. Check my proof and Build a tree are two views of it.

use crate::engine::{Named, Request, Turn, once};
use crate::parts::share::{address, reach, text_to_take};
use crate::parts::{button, caption};
use crate::store::Store;
use lockstep_core::practice::{GOAL_FIELD, PROOF_FIELD, Task, Verifier, WrittenTree};
use lockstep_core::{Definition, Diagnostic, Export, Format, Link};
use serde::{Deserialize, Serialize};
use yew::prelude::*;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Written {
    pub text: String,
    /// The definition that the other tabs are using, unless it is in format 1 and built in.
    in_use: Option<Named>,
    pub goal: Option<String>,
    run: Option<String>,
}

impl Written {
    pub fn of(link: &Link) -> Self {
        let Task { goal, run, .. } = Task::of(link);
        let text = link.get(PROOF_FIELD).unwrap_or_default().to_owned();
        Self { text, in_use: crate::course::definition_of(link), goal, run }
    }

    /// Runs in the worker.
    pub fn in_use(&self) -> Result<Option<Definition>, Diagnostic> {
        match &self.in_use {
            Some(Named::Text(text)) => Named::read(text).map(Some),
            other => Ok(other.as_ref().and_then(Named::open)),
        }
    }

    /// Runs in the worker.
    pub fn verifier(&self) -> Result<Verifier, Diagnostic> {
        let mut task = Task::default();
        (task.goal, task.run) = (self.goal.clone(), self.run.clone());
        let by_itself = || Verifier::with(&self.text, None, &task);
        // A text that names a built-in definition is about that, whatever the other tabs are using.
        // But a pinned goal is to be met in the language that it was set in.
        let may_choose = self.text.contains("definition:") && self.goal.is_none();
        if may_choose && let Ok(verifier) = by_itself() {
            return Ok(verifier);
        }
        match self.in_use()? {
            Some(definition) => Verifier::with(&self.text, Some(&definition), &task),
            None => by_itself(),
        }
    }
}

/// A derivation as LaTeX.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct HandIn(Written);

impl Request for HandIn {
    type Answer = Option<String>;

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        let (verifier, mut export) = (self.0.verifier().ok()?, Export::default());
        export.format = Format::Latex;
        let tree = WrittenTree::read(&self.0.text, verifier.definition()).tree()?;
        Some(export.tree(&verifier.definition().name(), &tree, None))
    }
}

/// The ways to hand work in.
pub fn hand_in(store: &Store, is_derivation: bool) -> Html {
    let latex = store.on(|store| {
        let store = store.clone();
        once(HandIn(Written::of(&store.link)), move |latex| match latex {
            Some(text) => {
                store.show("LaTeX", text_to_take("Exported text", text.into(), Html::default()))
            }
            None => {
                store.notify("A tree can be exported once each of its lines can be read.".into())
            }
        });
    });
    let save = store.on(|store| {
        crate::glue::save_file("answer.txt", store.link.get(PROOF_FIELD).unwrap_or_default())
    });
    html! { <>if is_derivation { { button("LaTeX", latex) } }{ button("Save as text", save) }</> }
}

/// The field that pins what is to be derived.
pub fn goal_field(store: &Store) -> Html {
    let owner = store.clone();
    let oninput = move |event: InputEvent| {
        let goal = crate::glue::field_value(&event);
        owner.edit(move |link| link.set(GOAL_FIELD, &goal));
    };
    let value = store.link.get(GOAL_FIELD).unwrap_or_default().to_owned();
    html! {
        <div>
            { caption("Goal", crate::parts::formula::sentence("`?` for what is to be found")) }
            <textarea class="field" rows="1" aria-label="Goal" spellcheck="false" autocapitalize="off" {value} {oninput} />
        </div>
    }
}

/// Gives the link to the goal, without the work.
pub fn set_for_a_class(store: &Store) {
    let mut link = Link::clone(&store.link);
    link.set(PROOF_FIELD, "");
    let Some(url) = address(store, &link) else { return };
    let has_hints = link.get("hints") != Some("0");
    let other = store.on(move |store| {
        let mut store = store.clone();
        std::rc::Rc::make_mut(&mut store.link).set("hints", if has_hints { "0" } else { "" });
        set_for_a_class(&store);
    });
    let body = html! {
        <>
            { crate::parts::checkbox("Allow hints", has_hints, other) }
            <p>{ "Everyone who opens this link gets the same goal, with no work filled in. A link cannot keep its answer secret: the Step tab derives any judgment." }</p>
            { reach() }
            { text_to_take("Exercise link", url.into(), Html::default()) }
        </>
    };
    store.show("Set for a class", body);
}
