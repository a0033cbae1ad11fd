//! The keyboard. `web/text/keys.html` is the list that `?` shows.

use super::controls::{SPEEDS, set_detail};
use super::moves::Move;
use super::{Message, menus, panel};
use crate::glue;
use crate::parts::formula::raw;
use crate::parts::lecture;
use crate::settings::{EXPLAIN, HIDE, PANEL, SPEED, Settings};
use crate::store::Store;
use lockstep_core::{Detail, Link};
use yew::prelude::*;

pub fn show(store: &Store) {
    let list = raw(include_str!("../../text/keys.html"));
    // The single-file page carries its notices inside it.
    let licences = glue::base_address().starts_with("http").then(|| {
        html! { <p class="colophon"><a href="NOTICES.txt" target="_blank">{ "Licences of the fonts and libraries" }</a></p> }
    });
    store.show("Keys", html! { <>{ list }{ licences }</> });
}

fn change_speed(link: &mut Link, faster: bool) {
    let mut speeds = SPEEDS.iter().map(|(speed, _)| *speed);
    let next = if faster {
        speeds.find(|speed| *speed > link.speed())
    } else {
        speeds.rfind(|speed| *speed < link.speed())
    };
    link.set(SPEED, &next.unwrap_or(link.speed()).to_string());
}

fn cycle_columns(link: &mut Link) {
    let next = match link.get(HIDE) {
        None => "denotational",
        Some("denotational") => "operational",
        Some(_) => "",
    };
    link.set(HIDE, next);
}

/// Does what `key` stands for, and says whether it stands for anything.
pub fn press(key: &str, store: &Store, send: &Callback<Message>) -> bool {
    let go = |movement| send.emit(Message::Move(movement));
    let change = |change: fn(&mut Link)| send.emit(Message::Change(change));
    let link = &store.link;
    match key {
        "ArrowRight" | "ArrowDown" | "PageDown" => go(Move::Next),
        "ArrowLeft" | "ArrowUp" | "PageUp" => go(Move::Previous),
        "Shift+ArrowDown" => glue::scroll_rows(80),
        "Shift+ArrowUp" => glue::scroll_rows(-80),
        "Home" => go(Move::To(0)),
        "End" => go(Move::Last),
        "o" => go(Move::Over),
        "n" => go(Move::Rule(None)),
        " " => send.emit(Message::PlayOrPause),
        "]" => change(|link| change_speed(link, true)),
        "[" => change(|link| change_speed(link, false)),
        "1" => change(|link| set_detail(link, Detail::Outline)),
        "2" => change(|link| set_detail(link, Detail::Book)),
        "3" => change(|link| set_detail(link, Detail::Full)),
        "u" => go(Move::Unfold),
        "f" => go(Move::Fold),
        "c" => change(cycle_columns),
        "h" => change(menus::toggle_hats),
        "s" => change(menus::toggle_soundness),
        "." | "," => go(Move::Case { forwards: key == "." }),
        "m" => glue::press(".meaning button"),
        "x" => change(|link| link.toggle(EXPLAIN, "off")),
        "d" => change(panel::toggle_panel),
        "r" if link.lecturing() => change(menus::toggle_lines),
        "Escape" if !link.is(PANEL, "") => change(panel::toggle_panel),
        "p" => glue::focus_on("[aria-label=Program]"),
        "a" => glue::focus_on(".arguments .field"),
        "g" => glue::press(".opener[popovertarget=go]"),
        "v" => glue::press(".opener[popovertarget=view]"),
        "?" => show(store),
        _ => return lecture::press(key, store),
    }
    true
}
