//! The buttons and the slider that move through a run, and the level of detail.

use super::moves::{Extent, Move};
use super::{Message, Scene, menus};
use crate::glue;
use crate::parts::{choices, grouped, menu, menu_item, toggle, truth};
use crate::settings::{LINE, OPEN_LINES, SPEED, Settings};
use lockstep_core::{Detail, Grain, Link};
use yew::prelude::*;

/// In steps for every ten seconds.
pub const SPEEDS: [(usize, &str); 4] = [(4, "Slow"), (10, "Steady"), (30, "Brisk"), (200, "Fast")];

pub fn set_detail(link: &mut Link, detail: Detail) {
    link.detail = detail;
    link.set(OPEN_LINES, "");
    link.set(LINE, "");
}

/// "Step 2 of 4".
pub fn position(extent: Extent, row: usize) -> String {
    let more = if extent.is_finished || extent.has_ending { "" } else { "+" };
    match row > extent.steps {
        true => "The end".to_owned(),
        false => format!("Step {} of {}{more}", grouped(row), grouped(extent.steps)),
    }
}

pub fn controls(scene: &Scene<'_>, playing: bool) -> Html {
    let Scene { store, place, send, .. } = *scene;
    // `aria-disabled`, since a disabled button would drop the focus at the end of a run.
    let mover = |icon: &'static str,
                 name: &'static str,
                 word: &'static str,
                 stuck: bool,
                 movement: fn() -> Move| {
        let onclick = send.reform(move |_| Message::Move(movement()));
        html! {
            <button type="button" data-icon={icon} aria-label={name} title={name} aria-disabled={truth(stuck)} {onclick}>
                <span>{ word }</span>
            </button>
        }
    };
    let (play_icon, play) = if playing { ("pause", "Pause") } else { ("play", "Play") };
    let slide =
        |event: InputEvent| Message::Move(Move::To(glue::field_value(&event).parse().unwrap_or(0)));
    let levels = [(Detail::Outline, "Outline"), (Detail::Book, "Book"), (Detail::Full, "Full")];
    let level = |(detail, name)| {
        toggle(
            name,
            store.link.detail == detail,
            store.changing(move |link| set_detail(link, detail)),
        )
    };
    let position = position(scene.run.extent, place.row);
    html! {
        <section class="controls" aria-label="Controls">
            <div class="movers">
                { mover("first", "First step", "", place.at_start(), || Move::To(0)) }
                { mover("previous", "Previous step", "", place.at_start(), || Move::Previous) }
                { mover("next", "Next step", "Next", place.at_end(), || Move::Next) }
                { mover("last", "Last step", "", place.at_end(), || Move::Last) }
            </div>
            <button type="button" data-icon={play_icon} aria-label={play} title={play} onclick={send.reform(|_| Message::PlayOrPause)} />
            { menu("go", "Go", go_menu(scene)) }
            <div class="slider">
                <input
                    type="range" aria-label="Step" min="0" max={place.last.to_string()} value={place.row.to_string()}
                    aria-valuetext={position.clone()} oninput={send.reform(slide)}
                />
                <span class="position">{ position }</span>
            </div>
            if scene.run.is_in_term_model() {
                { crate::terms::grains(store, &send.reform(|grain: Grain| Message::Move(Move::Grain(grain.id().into())))) }
            }
            { choices("Detail", levels.map(level).into()) }
            { menus::view_menu(scene) }
        </section>
    }
}

fn go_menu(scene: &Scene<'_>) -> Html {
    let Scene { store, send, .. } = *scene;
    let rule = |rule: String| {
        let label = format!("[{rule}]");
        menu_item("go", label, send.reform(move |_| Message::Move(Move::Rule(Some(rule.clone())))))
    };
    let speed = |(speed, name): (usize, &'static str)| {
        toggle(
            name,
            store.link.speed() == speed,
            store.changing(move |link| link.set(SPEED, &speed.to_string())),
        )
    };
    html! {
        <>
            { menu_item("go", "Step over", send.reform(|_| Message::Move(Move::Over))) }
            <h2>{ "To the next use of a rule" }</h2>
            <div class="rules">{ for scene.run.rules.iter().cloned().map(rule) }</div>
            <h2>{ "Speed of Play" }</h2>
            { choices("Speed", SPEEDS.map(speed).into()) }
        </>
    }
}
