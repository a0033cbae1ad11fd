//! What tabs are built from. Most parts are plain functions, since each component adds to the download.
//!
//! In `html!`, a `None` child takes no place, and Yew then rebuilds the siblings before it, which
//! loses their focus and state. So write `.unwrap_or_default()`, or use `if`.

pub mod definitions;
pub mod dialog;
pub mod editor;
pub mod export;
pub mod formula;
pub mod grid;
pub mod lecture;
mod markup;
pub mod patched;
pub mod pictures;
pub mod proof;
pub mod share;
pub mod width;

use crate::engine::Problem;
use crate::store::Store;
use yew::prelude::*;

type OnClick = Callback<MouseEvent>;

pub fn button(label: &'static str, onclick: OnClick) -> Html {
    html! { <button type="button" {onclick}>{ label }</button> }
}

/// A button that shows only one of the icons in `icons.css`.
pub fn icon_button(icon: &'static str, label: &'static str, onclick: OnClick) -> Html {
    html! { <button type="button" class="quiet" data-icon={icon} aria-label={label} title={label} {onclick} /> }
}

/// A button that stays pressed.
pub fn toggle(label: &'static str, pressed: bool, onclick: OnClick) -> Html {
    html! { <button type="button" aria-pressed={truth(pressed)} {onclick}>{ label }</button> }
}

/// A row of [`toggle`]s, of which one is pressed.
pub fn choices(label: &'static str, toggles: Vec<Html>) -> Html {
    html! { <div class="choices" role="group" aria-label={label}>{ for toggles }</div> }
}

pub fn checkbox(label: &'static str, checked: bool, onclick: OnClick) -> Html {
    html! { <label class="check"><input type="checkbox" {checked} {onclick} /><span>{ formula::sentence(label) }</span></label> }
}

/// A button that drops `content` down. The browser opens and closes it.
pub fn menu(id: &'static str, label: &'static str, content: Html) -> Html {
    html! {
        <>
            <button type="button" class="opener" popovertarget={id}>{ label }</button>
            <div {id} class="menu" popover="auto" role="group" aria-label={label}>{ content }</div>
        </>
    }
}

/// A button that closes the [`menu`] it is in.
pub fn menu_item(menu: &'static str, label: impl Into<AttrValue>, onclick: OnClick) -> Html {
    html! { <button type="button" popovertarget={menu} popovertargetaction="hide" {onclick}>{ label.into() }</button> }
}

/// A tab's own buttons in the masthead, between the two that every tab has.
pub fn tools(store: &Store, buttons: Html) -> Html {
    html! {
        <section class="tools" aria-label="Tools">
            { crate::gallery::examples_menu(store) }
            { buttons }
            { share::copy_link(store) }
        </section>
    }
}

/// A small heading, with a remark at its other end.
pub fn caption(title: impl Into<AttrValue>, remark: Html) -> Html {
    html! { <div class="caption"><h2>{ title.into() }</h2><span>{ remark }</span></div> }
}

/// A one-line field. Messages about it go in [`messages`] with the same label.
pub fn field(label: &'static str, value: &str, invalid: bool, oninput: Callback<String>) -> Html {
    html! {
        <input
            type="text" class="field" aria-label={label} aria-describedby={messages_id(label)} aria-invalid={truth(invalid)}
            autocomplete="off" autocapitalize="off" spellcheck="false"
            value={value.to_owned()} oninput={oninput.reform(|event: InputEvent| crate::glue::field_value(&event))}
        />
    }
}

/// The errors in a field or editor, or else what had to be assumed about it.
pub fn messages<'a>(
    label: &str,
    errors: impl IntoIterator<Item = &'a Problem>,
    notes: &[&Problem],
) -> Html {
    let message = |class: &'static str, problem: &Problem| {
        html! { <p {class}>{ formula::sentence(&capitalised(&problem.text)) }</p> }
    };
    html! {
        <div id={messages_id(label)} class="messages" aria-live="polite">
            { for errors.into_iter().map(|error| message("error", error)) }
            { for notes.iter().map(|note| message("note", note)) }
        </div>
    }
}

fn messages_id(label: &str) -> String {
    format!("about-{}", label.replace(' ', "-"))
}

pub fn truth(value: bool) -> &'static str {
    if value { "true" } else { "false" }
}

/// The core's messages are clauses, to go after `error:` in a terminal. Here they stand alone.
pub fn capitalised(clause: &str) -> String {
    let mut text = clause.to_owned();
    text.get_mut(..1).map(str::make_ascii_uppercase);
    if !text.is_empty() && !text.ends_with(['.', '?', '!']) {
        text.push('.');
    }
    text
}

/// 1234567 as `1,234,567`.
pub fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}
