//! The tab's tools in the masthead, and the View menu.

use super::{Scene, keys};
use crate::glue;
use crate::parts::export::{self, Subject};
use crate::parts::{
    self, button, checkbox, choices, icon_button, lecture, menu, menu_item, share, toggle,
};
use crate::settings::{EMBED, EXPLAIN, HIDE, LECTURE, LINE, MODE, PANEL, REVEAL, Settings};
use crate::store::{Action, Store};
use lockstep_core::{Language, Link};
use yew::prelude::*;

pub fn toggle_lines(link: &mut Link) {
    link.toggle(REVEAL, "lines");
    link.set(LINE, "");
}

pub fn toggle_hats(link: &mut Link) {
    link.view.hats ^= true;
}

pub fn toggle_soundness(link: &mut Link) {
    link.view.soundness ^= true;
    link.fold_all();
}

pub fn tools(store: &Store, scene: Option<&Scene<'_>>) -> Html {
    if store.link.is(MODE, EMBED) {
        return embedded(store);
    }
    let buttons = html! {
        <>
            <span class="roomy">
                { toggle("Definitions", !store.link.is(PANEL, ""), store.changing(super::panel::toggle_panel)) }
            </span>
            { lecture::switch(store) }
            { menu("file", "File", file_menu(store, scene)) }
            <span class="roomy">{ icon_button("keys", "Keys", store.on(keys::show)) }</span>
        </>
    };
    parts::tools(store, buttons)
}

fn embedded(store: &Store) -> Html {
    let owner = store.clone();
    // Packing a link takes time, so it waits until the link is about to be used.
    let aim = Callback::from(move |event: Event| {
        if let (Some(anchor), Some(url)) =
            (glue::closest(&event, "a"), share::for_readers(&owner, ""))
        {
            let _ = anchor.set_attribute("href", &url);
        }
    });
    html! {
        <section class="tools" aria-label="Tools">
            <a href={glue::base_address()} target="_blank" rel="noopener"
                onfocus={aim.reform(Event::from)} onpointerdown={aim.reform(Event::from)} onclick={aim.reform(Event::from)}>
                { "Open in Lockstep" }
            </a>
        </section>
    }
}

fn file_menu(store: &Store, scene: Option<&Scene<'_>>) -> Html {
    let item = |label, onclick| menu_item("file", label, onclick);
    let ending = scene.and_then(|scene| scene.run.language()).map_or("txt", Language::id);
    let save =
        move |store: &Store| glue::save_file(&format!("program.{ending}"), &store.link.program);
    let export = scene.map(|scene| {
        let subject = Subject::Run(scene.shown.clone());
        item("Export…", store.on(move |store| export::show(store, subject.clone())))
    });
    html! {
        <>
            { item("Open a program…", store.on(|store| store.send.emit(Action::ChooseFile))) }
            { item("Save the program", store.on(save)) }
            <hr />
            { export.unwrap_or_default() }
            { item("Set as an exercise…", store.on(crate::practice::set_this_run)) }
            { item("Print…", store.on(|_| glue::later(0, glue::print))) }
            { item("QR code…", store.on(share::show_qr_code)) }
            { item("Embed…", store.on(share::show_embed_snippet)) }
        </>
    }
}

/// Switches for the styles of definition that the chapter gives for this language.
fn styles(scene: &Scene<'_>) -> Html {
    let Scene { store, run, .. } = *scene;
    let options = &store.link.options;
    let switch = |label, on, flip: fn(&mut Link)| {
        let change = move |link: &mut Link| {
            flip(link);
            link.fold_all();
        };
        checkbox(label, on, store.changing(change))
    };
    let mut switches = match run.language() {
        Some(Language::PostFix) => vec![
            switch("Helpers of Fig 4.18, not Fig 4.17", options.with_stack, |link| {
                link.options.with_stack ^= true
            }),
            checkbox(
                "Hats, not explicit injections",
                store.link.view.hats,
                store.changing(toggle_hats),
            ),
        ],
        Some(Language::Elmm) => vec![
            switch("`with-int` (Fig 4.6), not `matching`", options.with_int, |link| {
                link.options.with_int ^= true
            }),
            switch("Restricted ELMM (Fig 4.2)", options.restricted, |link| {
                link.options.restricted ^= true
            }),
        ],
        Some(Language::Scheme | Language::SchemeCell) => {
            vec![checkbox(
                "Hats, not explicit injections",
                store.link.view.hats,
                store.changing(toggle_hats),
            )]
        }
        _ => Vec::new(),
    };
    if !run.is_in_term_model() && run.runs.is_none() {
        switches.push(checkbox(
            "Soundness argument (4.4.4.1)",
            store.link.view.soundness,
            store.changing(toggle_soundness),
        ));
    }
    html! { if !switches.is_empty() { <h2>{ "Semantics" }</h2>{ for switches } } }
}

pub fn view_menu(scene: &Scene<'_>) -> Html {
    let store = scene.store;
    let link = &store.link;
    let columns = [("Both", ""), ("Operational", "denotational"), ("Denotational", "operational")];
    let column = |(name, hidden)| {
        toggle(name, link.is(HIDE, hidden), store.changing(move |link| link.set(HIDE, hidden)))
    };
    let lecture = link.lecturing().then(|| {
        let size = |label, by| button(label, store.changing(move |link| lecture::rescale(link, by)));
        html! {
            <>
                { checkbox("Reveal one proof line at a time", link.is(REVEAL, "lines"), store.changing(toggle_lines)) }
                { choices("Type size", vec![size("Smaller type", -10), size("Larger type", 10)]) }
            </>
        }
    });
    let content = html! {
        <>
            <h2>{ "Columns" }</h2>
            { choices("Columns", columns.map(column).into()) }
            { styles(scene) }
            <h2>{ "Display" }</h2>
            { checkbox("Explain each step", !link.is(EXPLAIN, "off"), store.changing(|link| link.toggle(EXPLAIN, "off"))) }
            { checkbox("Definitions and notation", !link.is(PANEL, ""), store.changing(super::panel::toggle_panel)) }
            { checkbox("Lecture mode", link.lecturing(), store.changing(|link| link.toggle(MODE, LECTURE))) }
            { lecture.unwrap_or_default() }
        </>
    };
    menu("view", "View", content)
}
