//! The dialog that turns a verdict and its proof into LaTeX, a handout or text.

use crate::glue;
use crate::parts::share::text_to_take;
use crate::parts::{button, choices, toggle};
use crate::store::Store;
use lockstep_core::{Equivalence, Export, Format};
use std::rc::Rc;
use yew::prelude::*;

const FORMATS: [(Format, &str, &str); 3] = [
    (Format::Latex, "LaTeX", "tex"),
    (Format::Html, "HTML handout", "html"),
    (Format::Text, "Text", "txt"),
];

pub fn show(store: &Store, verdict: &Rc<Equivalence>) {
    present(store, verdict, 0);
}

fn present(store: &Store, verdict: &Rc<Equivalence>, chosen: usize) {
    let (format, _, ending) = FORMATS[chosen];
    let mut export = Export::default();
    (export.format, export.detail, export.view) =
        (format, super::evidence::detail(&store.link), store.link.view);
    let choice = |(index, (_, name, _)): (usize, (Format, _, _))| {
        let verdict = verdict.clone();
        toggle(name, index == chosen, store.on(move |store| present(store, &verdict, index)))
    };
    let text = AttrValue::from(verdict.document(&export));
    let saved = text.clone();
    let download = button(
        "Download",
        store.on(move |_| glue::save_file(&format!("lockstep.{ending}"), &saved)),
    );
    let formats = choices("Format", FORMATS.into_iter().enumerate().map(choice).collect());
    store.show("Export", html! { <><div class="buttons">{ formats }</div>{ text_to_take("Exported text", text, download) }</> });
}
