//! The margin of an exercise: which programs, and what is asked.

use crate::engine::Problem;
use crate::glue;
use crate::parts::{button, caption, field, messages};
use crate::settings::Settings;
use crate::store::Store;
use lockstep_core::practice::{Ask, Assignment, Difficulty, Topic};
use lockstep_core::{Link, Origin, Program};
use serde::{Deserialize, Serialize};
use yew::prelude::*;

/// A list that drops down. `onpick` gets the position of the choice.
pub fn select(label: &'static str, names: &[&str], chosen: usize, onpick: Callback<usize>) -> Html {
    // A browser heeds `selected` only on an option that is new to it, hence the key.
    let option = |(index, name): (usize, &&str)| {
        let selected = index == chosen;
        html! { <option key={2 * index + usize::from(selected)} value={index.to_string()} {selected}>{ *name }</option> }
    };
    let onchange = onpick.reform(|event: Event| glue::field_value(&event).parse().unwrap_or(0));
    html! {
        <label class="labelled"><span>{ label }</span><select {onchange}>{ for names.iter().enumerate().map(option) }</select></label>
    }
}

pub fn reassign(link: &mut Link, change: &dyn Fn(&mut Assignment)) {
    let mut assignment = Assignment::of(link).unwrap_or_default();
    change(&mut assignment);
    assignment.write(link);
}

fn picking(store: &Store, pick: fn(&mut Assignment, usize)) -> Callback<usize> {
    let store = store.clone();
    Callback::from(move |index| {
        store.change(move |link| reassign(link, &|assignment| pick(assignment, index)))
    })
}

fn typing(store: &Store, put: fn(&mut Link, String)) -> Callback<String> {
    let store = store.clone();
    Callback::from(move |text| store.edit(move |link| put(link, text)))
}

pub fn another_set(link: &mut Link) {
    let seed = ((glue::now() * 10.0) as u64 % 9_000 + 1_000).to_string();
    reassign(link, &|assignment| {
        assignment.number = 1;
        assignment.series.iter_mut().for_each(|series| series.seed.clone_from(&seed));
    });
}

/// The names of a definition's runs, and the position of the one that is asked about.
#[derive(Clone, Serialize, Deserialize)]
pub struct Runs(Vec<String>, usize);

impl Runs {
    /// Runs in the worker. A definition of format 1 has none.
    pub fn of(program: &Program) -> Option<Self> {
        let names: Vec<String> =
            program.definition().runs().into_iter().map(|run| run.name).collect();
        let asked = program.columns().into_iter().next()?;
        let position = names.iter().position(|name| *name == asked.name)?;
        Some(Self(names, position))
    }
}

fn run_picker(store: &Store, Runs(names, chosen): &Runs) -> Html {
    let (store, all) = (store.clone(), names.clone());
    let onpick = Callback::from(move |index: usize| {
        let runs = Vec::from_iter(all.get(index).cloned());
        store.change(|link| {
            link.options.runs = runs;
            link.start_afresh();
        });
    });
    select("Run", &names.iter().map(String::as_str).collect::<Vec<_>>(), *chosen, onpick)
}

pub fn setup(
    store: &Store,
    assignment: &Assignment,
    error: Option<&Problem>,
    runs: Option<&Runs>,
) -> Html {
    let has_rules = runs.is_some();
    let (link, series) = (&store.link, assignment.series.as_ref());
    // The last topic is the user's own definition.
    let has_own = link.options.definition.is_some()
        || series.is_some_and(|series| series.topic == Topic::Own);
    let topics = Topic::ALL.iter().filter(|topic| has_own || **topic != Topic::Own);
    let sources: Vec<&str> =
        ["This program"].into_iter().chain(topics.map(|topic| topic.name())).collect();
    let source = picking(store, |assignment, index| {
        let mut series = assignment.series.take().unwrap_or_default();
        assignment.number = 1;
        if let Some(topic) = index.checked_sub(1).and_then(|index| Topic::ALL.get(index)) {
            series.topic = *topic;
            assignment.series = Some(series);
        }
    });
    let programs = match series {
        Some(series) => {
            let level = picking(store, |assignment, index| {
                let level = Difficulty::ALL.get(index).copied().unwrap_or_default();
                assignment.series.iter_mut().for_each(|series| series.difficulty = level);
            });
            html! {
                <>
                    { select("Difficulty", &["Easy", "Medium", "Hard"], series.difficulty as usize, level) }
                    if let Some(runs) = runs.filter(|_| series.topic == Topic::Own) { { run_picker(store, runs) } }
                    <div>
                        { caption("Seed", "the same seed gives the same set".into()) }
                        <div class="beside">
                            { field("Seed", &series.seed, false, typing(store, |link, text| link.set("seed", &text))) }
                            { button("New set", store.changing(another_set)) }
                        </div>
                    </div>
                </>
            }
        }
        None => {
            let about = |origin| error.filter(|error| error.is_in(origin));
            let oninput = typing(store, |link, text| link.program = text)
                .reform(|event: InputEvent| glue::field_value(&event));
            html! {
                <>
                    <div>
                        { caption("Program", crate::terms::language_picker(store, None)) }
                        <textarea class="field" aria-label="Program" spellcheck="false" autocapitalize="off" value={link.program.clone()} {oninput} />
                    </div>
                    <div>
                        { caption("Arguments", Html::default()) }
                        { field("Arguments", &link.arguments, about(Origin::Arguments).is_some(), typing(store, |link, text| link.arguments = text)) }
                        { messages("Arguments", about(Origin::Arguments), &[]) }
                    </div>
                    if let Some(runs) = runs { { run_picker(store, runs) } }
                </>
            }
        }
    };
    let topic = series.and_then(|series| Topic::ALL.iter().position(|it| *it == series.topic));
    let asks: Vec<&str> = Ask::ALL.iter().map(|ask| ask.name()).collect();
    let ask = picking(store, |assignment, index| {
        assignment.ask = Ask::ALL.get(index).copied().unwrap_or_default()
    });
    html! {
        <>
            { select("Ask for", &asks, assignment.ask as usize, ask) }
            { select("Practise on", &sources, topic.map_or(0, |index| index + 1), source) }
            { programs }
            if assignment.ask != Ask::Laws { { super::checking::spellings(has_rules) } }
        </>
    }
}
