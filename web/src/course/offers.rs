//! Lets the user choose the redex, where several transitions apply.

use crate::glue;
use crate::parts::formula::{Setting, escape};
use crate::parts::{grouped, truth};
use crate::settings::Settings;
use crate::store::Store;
use lockstep_core::{Run, View};

/// The most that get a button.
const LISTED: usize = 32;

/// The attributes of a button that goes to `row` by these choices.
pub fn way_to(choices: &[usize], row: usize) -> String {
    let choices: Vec<String> = choices.iter().map(usize::to_string).collect();
    format!(r#"data-choices="{}" data-step="{row}""#, choices.join("."))
}

/// A cell with the row's configuration, each of whose redexes can be clicked. `room` is in ems.
pub fn offers(run: &Run, row: usize, view: View, room: usize) -> Option<String> {
    let offers = run.offers(row, view);
    if offers.len() < 2 {
        return None;
    }
    let setting = Setting { choices: true, ..Setting::within(room) };
    let configuration = setting.markup(&run.with_offers(row, view)?, None);
    let mut buttons = String::new();
    for (index, offer) in offers.iter().enumerate().take(LISTED) {
        buttons += &format!(
            r#"<button type="button" data-offer="{index}" {} aria-current="{}">[{}] {}</button>"#,
            way_to(&offer.choices, row + 1),
            truth(offer.is_taken),
            escape(&offer.rule),
            Setting { choices: true, ..Setting::default() }.markup(&offer.redex, None),
        );
    }
    Some(format!(
        r#"<div role="cell" class="aside offers"><p>{} transitions apply. Click the redex to take:</p>{configuration}<div role="group" aria-label="Redexes">{buttons}</div></div>"#,
        grouped(offers.len())
    ))
}

/// Carries out a click on a redex, on its button or on a node of the graph.
pub fn take(store: &Store, event: &web_sys::Event) -> Option<()> {
    if let Some(redex) = glue::closest(event, "[data-choice]") {
        // The button is pressed once this click is over.
        let button = format!(r#"[data-offer="{}"]"#, redex.get_attribute("data-choice")?);
        glue::later(0, move || glue::press(&button));
        return Some(());
    }
    let button = glue::closest(event, "[data-choices]")?;
    let step: usize = button.get_attribute("data-step")?.parse().ok()?;
    let choices = button.get_attribute("data-choices")?;
    let mut choices: Vec<usize> = choices.split('.').filter_map(|each| each.parse().ok()).collect();
    while choices.last() == Some(&0) {
        choices.pop();
    }
    store.change(move |link| {
        link.fold_all();
        (link.options.choices, link.step) = (choices, step);
    });
    Some(())
}
