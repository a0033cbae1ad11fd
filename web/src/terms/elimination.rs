//! The Elimination tab: a Scheme program before and after assignment elimination, and the two runs in step.

use super::moments::{Eliminate, Eliminated, MOMENT, Runs};
use crate::engine::{Query, Status};
use crate::glue::{self, Listener};
use crate::parts::editor::Editor;
use crate::parts::formula::{raw, sentence};
use crate::parts::{self, button, caption, grouped, icon_button, lecture, messages};
use crate::settings::Settings;
use crate::store::{Action, Store, StoreProps};
use lockstep_core::{DEFAULT_MAX_STEPS, Link, Origin};
use std::rc::Rc;
use wasm_bindgen::JsCast;
use yew::prelude::*;

const EXAMPLE: &str = "(define (counter n step)\n  (lambda ()\n    (set! n (+ n step))\n    n))\n(define next (counter 0 5))\n(write (next))\n(next)";

pub struct EliminationTab {
    query: Query<Eliminate>,
    _keys: Listener,
}

fn go(store: &Store, moment: usize) {
    store.change(move |link| {
        link.set(MOMENT, &if moment == 0 { String::new() } else { moment.to_string() })
    });
}

fn moment(link: &Link, last: usize) -> usize {
    link.number(MOMENT).unwrap_or(0).min(last)
}

/// `is_current` says whether `found` is about the text as it stands.
fn programs(store: &Store, found: Option<&Eliminated>, is_current: bool) -> Html {
    let (error, runs) =
        (found.and_then(|it| it.error.as_ref()), found.and_then(|it| it.runs.as_ref()));
    let marks = is_current.then(|| match (error, runs) {
        (None, Some(runs)) => runs.mutated.clone(),
        _ => error.and_then(|error| error.underline(Origin::Program)).into_iter().collect(),
    });
    let owner = store.clone();
    let oninput = Callback::from(move |text| owner.edit(move |link| link.program = text));
    let example = store.on(|store| {
        let mut link = Link::default();
        (link.program, link.tab) = (EXAMPLE.into(), store.link.tab.clone());
        store.send.emit(Action::Load(Box::new(link), "Loaded a counter.".into()));
    });
    let vocabulary = found.map(|found| found.vocabulary.clone());
    html! {
        <>
            <section aria-label="Before">
                { caption("Scheme", "mutated variables are boxed".into()) }
                <Editor label="Program" text={store.link.program.clone()} {vocabulary} {marks} {oninput} />
                { messages("Program", error.filter(|error| !error.is_in(Origin::Input)), &[]) }
                { super::input_field(store, error, &[]) }
            </section>
            <section aria-label="After">
                { caption("After assignment elimination", "Fig 9".into()) }
                <div class="eliminated" tabindex="0" role="group" aria-label="Scheme with cells">
                    if let Some(runs) = runs {
                        { raw(runs.after.clone()) }
                    } else if found.is_some() {
                        <p>{ "This view takes a Scheme program. " }{ button("Load an example", example) }</p>
                    }
                </div>
            </section>
        </>
    }
}

fn controls(store: &Store, runs: &Runs) -> Html {
    let (at, last) = (moment(&store.link, runs.last), runs.last);
    let to = |moment: usize| store.on(move |store| go(store, moment));
    let owner = store.clone();
    let slide = move |event: InputEvent| go(&owner, glue::field_value(&event).parse().unwrap_or(0));
    let position = format!("Step {} of {}", grouped(at), grouped(last));
    html! {
        <section class="controls" aria-label="Controls">
            <div class="movers">
                { icon_button("first", "First step", to(0)) }
                { icon_button("previous", "Previous step", to(at.saturating_sub(1))) }
                { icon_button("next", "Next step", to(last.min(at + 1))) }
                { icon_button("last", "Last step", to(last)) }
            </div>
            { button("Next event", to(runs.next_event)) }
            <div class="slider">
                <input type="range" aria-label="Step" min="0" max={last.to_string()} value={at.to_string()} aria-valuetext={position.clone()} oninput={slide} />
                <span class="position">{ position }</span>
            </div>
        </section>
    }
}

fn stores(runs: &Runs) -> Html {
    html! {
        <section class="stores" aria-label="Stores" tabindex="0" data-home="">
            <p class={classes!("sentence", (!runs.in_step).then_some("disagree"))} aria-live="polite">{ sentence(&runs.sentence) }</p>
            { raw(runs.stores.clone()) }
        </section>
    }
}

fn ending(store: &Store, runs: &Runs, stale: bool, stopped: bool) -> Html {
    let last = runs.last;
    let withheld = store.link.lecturing() && moment(&store.link, last) < last;
    let said = match &runs.ending {
        _ if withheld => "",
        Some(ending) => ending,
        None if stopped => "Stopped.",
        None => "Running…",
    };
    let raise = |link: &mut Link| {
        link.options.max_steps = link.options.max_steps.saturating_add(DEFAULT_MAX_STEPS)
    };
    let action = if withheld || stale {
        Html::default()
    } else if runs.can_go_on {
        button("Go on", store.changing(raise))
    } else if runs.needs_input {
        super::read_prompt(store, Rc::new(move |link| link.set(MOMENT, &(last + 1).to_string())))
    } else {
        Html::default()
    };
    html! {
        <div class="answer">
            <div role="status" aria-label="Answer">
                <span class="reason">{ sentence(said) }</span>
                if stale { <span class="badge">{ "out of date" }</span> }
            </div>
            { action }
        </div>
    }
}

impl EliminationTab {
    fn current(&self, link: &Link) -> Option<Rc<Eliminated>> {
        self.query.answer_if(|request| request.link.same_run(link))
    }
}

impl Component for EliminationTab {
    /// A key, or none for the worker's answer.
    type Message = Option<Event>;
    type Properties = StoreProps;

    fn create(context: &Context<Self>) -> Self {
        let query = Query::new(context.link().callback(|()| None));
        query.ask(Eliminate { link: context.props().store.link.clone() });
        Self { query, _keys: Listener::new("keydown", context.link().callback(Some)) }
    }

    fn changed(&mut self, context: &Context<Self>, _: &StoreProps) -> bool {
        self.query.ask(Eliminate { link: context.props().store.link.clone() });
        true
    }

    fn update(&mut self, context: &Context<Self>, key: Option<Event>) -> bool {
        let Some(event) = key else { return true };
        let store = &context.props().store;
        // A key that comes before the runs are known must not be lost.
        let last = self.current(&store.link).and_then(|found| Some(found.runs.as_ref()?.last));
        let last = last.unwrap_or(i32::MAX as usize);
        let at = moment(&store.link, last);
        match event.dyn_ref().and_then(glue::shortcut).as_deref() {
            Some("ArrowRight" | "PageDown") => go(store, last.min(at + 1)),
            Some("ArrowLeft" | "PageUp") => go(store, at.saturating_sub(1)),
            Some("Home") => go(store, 0),
            Some("End") => go(store, last),
            Some(key) if lecture::press(key, store) => {}
            _ => return false,
        }
        event.prevent_default();
        false
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let store = &context.props().store;
        let found = self.query.answer();
        let stale = found.as_ref().is_some_and(|found| found.error.is_some());
        let stopped = self.query.status() == Status::Stopped;
        html! {
            <>
                { parts::tools(store, lecture::switch(store)) }
                <main class="elimination">
                    { programs(store, found.as_deref(), self.current(&store.link).is_some()) }
                    if let Some(runs) = found.as_ref().and_then(|found| found.runs.as_ref()) {
                        { controls(store, runs) }{ stores(runs) }{ ending(store, runs, stale, stopped) }
                    }
                </main>
            </>
        }
    }
}
