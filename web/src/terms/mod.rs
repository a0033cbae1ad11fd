//! What the page adds for Scheme, Algol and the metalanguage: input, the grain of a step, the
//! store and the tape, and the tab that shows assignment elimination.

pub mod elimination;
mod moments;
pub mod pictures;

pub use moments::Eliminate;

use crate::engine::Problem;
use crate::glue;
use crate::parts::editor::Vocabulary;
use crate::parts::{caption, choices, field, messages, toggle};
use crate::settings::Settings;
use crate::store::Store;
use lockstep_core::{Grain, Language, Link, Origin};
use std::rc::Rc;
use yew::prelude::*;

const ASKED: &str = "Integer to read";

/// An editor's words, with none yet.
pub fn vocabulary(language: Option<Language>) -> Vocabulary {
    Vocabulary::new(if language == Some(Language::Algol) { "%" } else { ";" })
}

/// Turns to a language's first example or, once the user has typed, reads their text as that language.
pub fn language_picker(store: &Store, found: Option<Language>) -> Html {
    let chosen = store.link.options.language;
    let option = |id: &'static str, name: AttrValue, selected: bool| html! { <option value={id} {selected}>{ name }</option> };
    // A header in the text wins over the choice.
    let shown = found.or(chosen);
    let automatic = match found.filter(|_| shown != chosen) {
        Some(language) => language.name().into(),
        None => "From the text".into(),
    };
    let named = Language::ALL.iter().map(|each| {
        option(each.id(), each.name().into(), shown == chosen && chosen == Some(*each))
    });
    let owner = store.clone();
    let onchange = move |event: Event| {
        let language = Language::from_id(&glue::field_value(&event));
        if language.is_some_and(|language| crate::gallery::turn_to(&owner, language)) {
            return;
        }
        owner.edit(move |link| {
            link.options.language = language;
            link.options.runs.clear();
            link.start_afresh();
        });
    };
    html! {
        <select key={format!("{chosen:?}{}", shown == chosen)} class="language" aria-label="Language" {onchange}>
            { option("", automatic, chosen.is_none() || shown != chosen) }
            <optgroup label="Languages">{ for named }</optgroup>
        </select>
    }
}

/// The integers that `read` receives. It stands where the other languages have their arguments.
pub fn input_field(store: &Store, error: Option<&Problem>, notes: &[Problem]) -> Html {
    let is_here = |problem: &&Problem| problem.is_in(Origin::Input);
    let (error, owner) = (error.filter(is_here), store.clone());
    let oninput = Callback::from(move |text| owner.edit(move |link| link.options.input = text));
    html! {
        <div class="arguments">
            { caption("Input", "for read".into()) }
            { field("Input", &store.link.options.input, error.is_some(), oninput) }
            { messages("Input", error, &notes.iter().filter(is_here).collect::<Vec<_>>()) }
        </div>
    }
}

/// Asks for the integer that `read` is waiting for. It joins the input, so that a link has it too.
/// `given` then moves the user on.
pub fn read_prompt(store: &Store, given: Rc<dyn Fn(&mut Link)>) -> Html {
    let (owner, field) = (store.clone(), NodeRef::default());
    let typed = field.clone();
    let onsubmit = move |event: SubmitEvent| {
        event.prevent_default();
        let Some(field) = typed.cast::<web_sys::HtmlInputElement>() else { return };
        let (integer, given) = (field.value(), given.clone());
        field.set_value("");
        owner.edit(move |link| {
            // The input may be written as a list.
            let input = &mut link.options.input;
            let end = input.trim_end().trim_end_matches([')', ']', '}', '⟩']).len();
            input
                .insert_str(end, &format!("{}{}", if end == 0 { "" } else { " " }, integer.trim()));
            given(link);
        });
    };
    html! {
        <form class="read-prompt" {onsubmit}>
            <input
                ref={field} type="text" class="field" aria-label={ASKED} placeholder="?n" required=true autocomplete="off"
                pattern={r"\s*[\-+−]?\d+\s*"} title="An integer, such as 7 or -2"
            />
            <button type="submit">{ "Read" }</button>
        </form>
    }
}

/// The choice of what one step is.
pub fn grains(store: &Store, choose: &Callback<Grain>) -> Html {
    let choice = |&grain: &Grain| {
        let name = match grain.id() {
            "expression" => "Expression",
            "beta" => "β-step",
            "store" => "Store",
            "event" => "Event",
            other => other,
        };
        toggle(name, store.link.options.grain == grain, choose.reform(move |_| grain))
    };
    let mut grains = Grain::ALL.to_vec();
    grains.sort_by_key(|grain| grain.id() != "expression");
    choices("Step by", grains.iter().map(choice).collect())
}
