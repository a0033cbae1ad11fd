//! The dialog that turns the run into LaTeX, a handout or text.

use super::moves::Place;
use crate::glue;
use crate::parts::share::text_to_take;
use crate::parts::{button, choices, grouped, toggle};
use crate::session::Session;
use crate::settings::HIDE;
use crate::store::Store;
use lockstep_core::{Columns, Export, Format};
use std::rc::Rc;
use yew::prelude::*;

/// More would hold up the page. The command line has no such bound.
const MOST_ROWS: usize = 200;
const MOST_BYTES: usize = 2 << 20;

const FORMATS: [(Format, &str, &str); 3] = [
    (Format::Latex, "LaTeX", "tex"),
    (Format::Html, "HTML handout", "html"),
    (Format::Text, "Text", "txt"),
];
const COLUMNS: [(Columns, &str); 3] = [
    (Columns::Both, "Both"),
    (Columns::Operational, "Operational"),
    (Columns::Denotational, "Denotational"),
];

pub fn show(store: &Store, session: &Rc<Session>) {
    let link = &store.link;
    let mut export = Export::default();
    (export.format, export.detail, export.view, export.max_bytes) =
        (Format::Latex, link.detail, link.view, MOST_BYTES);
    export.columns = match link.get(HIDE) {
        Some("denotational") => Columns::Operational,
        Some("operational") => Columns::Denotational,
        _ => Columns::Both,
    };
    if session.rows() > MOST_ROWS || session.run().verdict().is_none() {
        let first = Place::of(link, session).row.min(session.rows().saturating_sub(MOST_ROWS));
        export.rows = first..=(first + MOST_ROWS).min(session.rows()) - 1;
    }
    present(store, session, export);
}

fn present(store: &Store, session: &Rc<Session>, export: Export) {
    let choice = |name, other: Export| {
        let session = session.clone();
        toggle(
            name,
            other == export,
            store.on(move |store| present(store, &session, other.clone())),
        )
    };
    let format = |(format, name, _)| {
        let mut other = export.clone();
        other.format = format;
        choice(name, other)
    };
    let columns = |(columns, name)| {
        let mut other = export.clone();
        other.columns = columns;
        choice(name, other)
    };
    let text = AttrValue::from(export.document(&session.program, &mut session.run_mut()));
    let ending = FORMATS
        .iter()
        .find(|(format, ..)| *format == export.format)
        .map_or("txt", |(.., ending)| ending);
    let saved = text.clone();
    let download = button(
        "Download",
        store.on(move |_| glue::save_file(&format!("lockstep.{ending}"), &saved)),
    );
    let part = (export.rows != Export::default().rows).then(|| {
        let (first, last) = (grouped(*export.rows.start()), grouped(*export.rows.end()));
        html! { <p>{ format!("This run is long, so these are rows {first} to {last}. The command line exports any number.") }</p> }
    });
    let body = html! {
        <>
            <div class="buttons">
                { choices("Format", FORMATS.map(format).into()) }
                { choices("Columns", COLUMNS.map(columns).into()) }
            </div>
            { part.unwrap_or_default() }
            { text_to_take("Exported text", text, download) }
        </>
    };
    store.show("Export", body);
}
