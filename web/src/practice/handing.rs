//! Handing exercises out, and attempts in.

use crate::glue;
use crate::parts::share::{address, text_to_take};
use crate::parts::{button, capitalised, checkbox, choices, toggle};
use crate::store::Store;
use lockstep_core::practice::{Ask, Assignment};
use lockstep_core::{Export, Format};
use yew::prelude::*;

pub fn set_for_a_class(store: &Store) {
    present(store, Assignment::of(&store.link).unwrap_or_default());
}

/// The same for the run that the Step tab shows.
pub fn set_this_run(store: &Store) {
    present(store, Assignment::default());
}

fn present(store: &Store, assignment: Assignment) {
    let link = assignment.fresh_link(&store.link);
    // Better to hear of a typo now than from the class.
    if let Err(error) = assignment.open(&link) {
        return store.notify(capitalised(&error.to_string()));
    }
    let Some(url) = address(store, &link) else { return };
    let with = |change: &dyn Fn(&mut Assignment)| {
        let mut other = assignment.clone();
        change(&mut other);
        store.on(move |store| present(store, other.clone()))
    };
    let ask = |&ask: &Ask| toggle(ask.name(), ask == assignment.ask, with(&|own| own.ask = ask));
    let count =
        |(count, name)| toggle(name, count == assignment.count, with(&|own| own.count = count));
    let counts = [(1, "1"), (3, "3"), (5, "5"), (10, "10 programs")].map(count);
    let (asks, hints) = (Ask::ALL.iter().map(ask).collect(), with(&|own| own.hints ^= true));
    let set = assignment.clone();
    let worksheet = store.on(move |store| {
        let mut export = Export::default();
        (export.format, export.detail, export.view) = (Format::Latex, link.detail, link.view);
        match set.worksheet(&link, &export) {
            Ok(text) => glue::save_file("worksheet.tex", &text),
            Err(error) => store.notify(capitalised(&error.to_string())),
        }
    });
    let body = html! {
        <>
            <div class="buttons wrapping">
                { choices("Ask for", asks) }
                if assignment.series.is_some() { { choices("How many", counts.into()) } }
                { checkbox("Allow hints", assignment.hints, hints) }
            </div>
            <p>{ "Everyone who opens this link gets the same exercises, with no attempt filled in. A link cannot keep its answers secret, so use it for practice and not for marks." }</p>
            { text_to_take("Exercise link", url.into(), button("Download LaTeX worksheet", worksheet)) }
        </>
    };
    store.show("Set for a class", body);
}

pub fn send_attempt(store: &Store) {
    let Some(url) = address(store, &store.link) else { return };
    let body = html! {
        <>
            <p>{ "This link holds every answer that you gave, right or wrong, and the hints that you took." }</p>
            { text_to_take("Attempt link", url.into(), Html::default()) }
        </>
    };
    store.show("Send my attempt", body);
}
