//! Handing exercises out, and attempts in.

use crate::engine::{Request, Turn, once};
use crate::glue;
use crate::parts::share::{address, reach, text_to_take};
use crate::parts::{button, capitalised, checkbox, choices, toggle};
use crate::store::Store;
use lockstep_core::practice::{Ask, Assignment};
use lockstep_core::{Export, Format, Link};
use serde::{Deserialize, Serialize};
use yew::prelude::*;

pub fn set_for_a_class(store: &Store) {
    present(store, Assignment::of(&store.link).unwrap_or_default());
}

/// The same for the run that the Step tab shows.
pub fn set_this_run(store: &Store) {
    present(store, Assignment::default());
}

/// Whether a link's exercise opens. The answer is why not.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Opens(Link);

impl Request for Opens {
    type Answer = Option<String>;

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        let opened = Assignment::of(&self.0).and_then(|assignment| assignment.open(&self.0));
        opened.err().map(|error| error.to_string())
    }
}

/// The LaTeX worksheet of a link's exercises.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Worksheet(Link);

impl Request for Worksheet {
    type Answer = Result<String, String>;

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        let (link, mut export) = (&self.0, Export::default());
        (export.format, export.detail, export.view) = (Format::Latex, link.detail, link.view);
        let worksheet =
            Assignment::of(link).and_then(|assignment| assignment.worksheet(link, &export));
        worksheet.map_err(|error| error.to_string())
    }
}

/// Better to hear of a typo now than from the class.
fn present(store: &Store, assignment: Assignment) {
    let (store, link) = (store.clone(), assignment.fresh_link(&store.link));
    once(Opens(link.clone()), move |error| match error {
        Some(error) => store.notify(capitalised(&error)),
        None => show(&store, assignment, link),
    });
}

fn show(store: &Store, assignment: Assignment, link: Link) {
    let Some(url) = address(store, &link) else { return };
    let with = |change: &dyn Fn(&mut Assignment)| {
        let mut other = assignment.clone();
        change(&mut other);
        store.on(move |store| present(store, other.clone()))
    };
    let ask = |&ask: &Ask| toggle(ask.name(), ask == assignment.ask, with(&|set| set.ask = ask));
    let count =
        |(count, name)| toggle(name, count == assignment.count, with(&|set| set.count = count));
    let counts = [(1, "1"), (3, "3"), (5, "5"), (10, "10 programs")].map(count);
    let (asks, hints) = (Ask::ALL.iter().map(ask).collect(), with(&|set| set.hints ^= true));
    let worksheet = store.on(move |store| {
        let store = store.clone();
        once(Worksheet(link.clone()), move |worksheet| match worksheet {
            Ok(text) => glue::save_file("worksheet.tex", &text),
            Err(error) => store.notify(capitalised(&error)),
        });
    });
    let body = html! {
        <>
            <div class="buttons wrapping">
                { choices("Ask for", asks) }
                if assignment.series.is_some() { { choices("How many", counts.into()) } }
                { checkbox("Allow hints", assignment.hints, hints) }
            </div>
            <p>{ "Everyone who opens this link gets the same exercises, with no attempt filled in. A link cannot keep its answers secret, so use it for practice and not for marks." }</p>
            { reach() }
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
            { reach() }
            { text_to_take("Attempt link", url.into(), Html::default()) }
        </>
    };
    store.show("Send my attempt", body);
}
