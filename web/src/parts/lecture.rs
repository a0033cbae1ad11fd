//! What lecture mode is in every tab: its button, its keys and the size of its type.

use super::{button, share};
use crate::glue;
use crate::settings::{EMBED, LECTURE, MODE, SCALE, Settings};
use crate::store::Store;
use lockstep_core::Link;
use yew::prelude::*;

pub fn switch(store: &Store) -> Html {
    let label = if store.link.lecturing() { "Leave lecture" } else { "Lecture" };
    let onclick = store.changing(|link| link.toggle(MODE, LECTURE));
    html! { <span class="roomy lecture-button">{ button(label, onclick) }</span> }
}

/// For a tab that is not for lecturing from, but to which a lecture's examples may lead.
pub fn exit(store: &Store) -> Html {
    if store.link.lecturing() { switch(store) } else { Html::default() }
}

pub fn rescale(link: &mut Link, by: isize) {
    link.set(SCALE, &link.scale().saturating_add_signed(by).to_string());
}

/// The size of `--type` in `lecture.css`, in pixels.
pub fn type_size(link: &Link, window_width: usize) -> usize {
    (window_width * 22 / 1000).clamp(18, 37) * link.scale() / 100
}

/// Does what `key` stands for, and says whether it stands for anything.
pub fn press(key: &str, store: &Store) -> bool {
    let (link, change) = (&store.link, |change: fn(&mut Link)| store.change(change));
    match key {
        "l" if !link.is(MODE, EMBED) => change(|link| link.toggle(MODE, LECTURE)),
        "+" | "=" if link.lecturing() => change(|link| rescale(link, 10)),
        "-" if link.lecturing() => change(|link| rescale(link, -10)),
        "Escape" if link.lecturing() => change(|link| link.set(MODE, "")),
        "e" => glue::press(".opener[popovertarget=examples]"),
        "q" => share::show_qr_code(store),
        _ => return false,
    }
    true
}
