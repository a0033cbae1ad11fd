//! Ways to hand on what is on screen: a link, a QR code, a frame.

use super::capitalised;
use super::formula::{escape, raw};
use crate::glue;
use crate::settings::{EMBED, MODE};
use crate::store::Store;
use lockstep_core::Link;
use yew::prelude::*;

/// The address of `link`. If it can have none, the user is told why.
pub fn address(store: &Store, link: &Link) -> Option<String> {
    link.url(&glue::base_address())
        .map_err(|error| store.notify(capitalised(&error.to_string())))
        .ok()
}

/// What to say of a link from a page that is on the user's own disk.
fn warning() -> Option<&'static str> {
    glue::base_address().starts_with("file:").then_some(
        "This page is a file on your disk, so its links open only on this machine. To share one, put Lockstep on a web site.",
    )
}

/// The same, for a dialog that holds a link.
pub fn reach() -> Html {
    html! { if let Some(warning) = warning() { <div class="messages"><p role="alert">{ warning }</p></div> } }
}

/// Copies `text`, and has the clicked button say so for a moment. `refused` is the fallback.
fn copy(event: &MouseEvent, text: &str, refused: impl FnOnce() + 'static) {
    let button = glue::closest(event, "button");
    glue::copy(text, move |copied| match button {
        Some(button) if copied => glue::confirm(&button, "Copied"),
        _ => refused(),
    });
}

pub fn copy_link(store: &Store) -> Html {
    let store = store.clone();
    let onclick = move |event: MouseEvent| {
        let Some(url) = address(&store, &store.link) else { return };
        if let Some(warning) = warning() {
            store.notify(warning.into());
        }
        let (store, shown) = (store.clone(), url.clone());
        copy(&event, &url, move || {
            store.show(
                "Copy this link",
                html! { <>{ reach() }{ text_to_take("Link", shown.into(), Html::default()) }</> },
            )
        });
    };
    html! { <button type="button" id="copy-link" {onclick}>{ "Copy link" }</button> }
}

/// A text to copy, by the button or by hand, with any `more` buttons.
pub fn text_to_take(label: &'static str, text: AttrValue, more: Html) -> Html {
    let copied = text.clone();
    let onclick =
        move |event: MouseEvent| copy(&event, &copied, || glue::copy_field("dialog textarea"));
    html! {
        <>
            <textarea readonly=true aria-label={label} value={text} />
            <p class="buttons"><button type="button" class="primary" {onclick}>{ "Copy" }</button>{ more }</p>
        </>
    }
}

/// The link without the mode, for people who are not the ones presenting it.
pub fn for_readers(store: &Store, mode: &str) -> Option<String> {
    let mut link = Link::clone(&store.link);
    link.set(MODE, mode);
    address(store, &link)
}

pub fn show_qr_code(store: &Store) {
    let Some(url) = for_readers(store, "") else { return };
    let code = glue::qr_path(&url);
    let body = match code.as_ref().and_then(|code| code.split_once(' ')) {
        Some((side, path)) => format!(
            r#"<div><svg class="qr" role="img" aria-label="QR code of the link" viewBox="0 0 {side} {side}"><path d="{path}"/></svg></div><p class="address">{}</p>"#,
            escape(&glue::base_address()),
        ),
        None => "<p>This link is too long for a QR code, which holds about 2,900 characters. Use Copy link.</p>".to_owned(),
    };
    store.show("Open this on your phone", html! { <>{ reach() }{ raw(body) }</> });
}

pub fn show_embed_snippet(store: &Store) {
    let Some(url) = for_readers(store, EMBED) else { return };
    let snippet = format!(
        r#"<iframe src="{}" title="Lockstep" width="100%" height="520" style="border: 1px solid #ccc" allow="fullscreen; clipboard-write"></iframe>"#,
        escape(&url)
    );
    let body = html! {
        <>
            <p>{ "Paste this into slides or course notes. The frame opens on this step." }</p>
            { reach() }
            { text_to_take("Embed snippet", snippet.into(), Html::default()) }
        </>
    };
    store.show("Embed", body);
}
