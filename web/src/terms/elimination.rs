//! The Elimination tab: a Scheme program before and after assignment elimination, and the two runs in step.

use super::pictures;
use crate::glue::{self, Listener};
use crate::parts::editor::{ERROR, Editor, Vocabulary};
use crate::parts::formula::{Setting, sentence};
use crate::parts::lecture;
use crate::parts::{self, button, capitalised, caption, grouped, icon_button, messages};
use crate::settings::Settings;
use crate::store::{Action, Store, StoreProps};
use lockstep_core::{
    Budget, DEFAULT_MAX_STEPS, Definition, Diagnostic, Elimination, Language, Link, Moment,
    Options, Origin, Outcome, Pair, Picture,
};
use std::rc::Rc;
use wasm_bindgen::JsCast;
use yew::prelude::*;

/// The link's field for the moment on screen.
const MOMENT: &str = "moment";
const SLICE_MS: f64 = 8.0;
const EXAMPLE: &str = "(define (counter n step)\n  (lambda ()\n    (set! n (+ n step))\n    n))\n(define next (counter 0 5))\n(write (next))\n(next)";

pub enum Message {
    /// Time for another slice of the runs.
    Work,
    Key(Event),
}

pub struct EliminationTab {
    read: Option<(String, Options)>,
    /// The last runs of a text that was a program, and why the present text is not one.
    runs: Option<Elimination>,
    error: Option<Diagnostic>,
    slice_booked: bool,
    vocabulary: Rc<Vocabulary>,
    _keys: Listener,
}

fn go(store: &Store, moment: usize) {
    store.change(move |link| {
        link.set(MOMENT, &if moment == 0 { String::new() } else { moment.to_string() })
    });
}

impl EliminationTab {
    fn follow(&mut self, context: &Context<Self>) {
        let link = &context.props().store.link;
        let wanted = Some((link.program.clone(), link.options.clone()));
        if self.read != wanted {
            self.read = wanted;
            self.error = Elimination::new(&link.program, &link.options)
                .map(|runs| self.runs = Some(runs))
                .err();
            self.work(context);
        }
    }

    fn work(&mut self, context: &Context<Self>) {
        let start = glue::now();
        while self.runs.as_mut().is_some_and(|runs| !runs.advance(2_000)) {
            if glue::now() - start >= SLICE_MS {
                if !std::mem::replace(&mut self.slice_booked, true) {
                    let scope = context.link().clone();
                    glue::later(0, move || scope.send_message(Message::Work));
                }
                return;
            }
        }
    }

    /// The moment on screen, and the last.
    fn place(&self, link: &Link) -> (usize, usize) {
        let last = self.runs.as_ref().map_or(0, |runs| runs.moments() - 1);
        (link.number(MOMENT).unwrap_or(0).min(last), last)
    }

    fn programs(&self, store: &Store) -> Html {
        let error = self.error.as_ref().filter(|error| error.origin != Origin::Input);
        let marks: Vec<_> = match (&self.error, &self.runs) {
            (None, Some(runs)) => {
                runs.mutated().iter().take(2_000).map(|span| (*span, "result")).collect()
            }
            _ => error.and_then(|error| error.span).map(|span| (span, ERROR)).into_iter().collect(),
        };
        let owner = store.clone();
        let oninput = Callback::from(move |text| owner.edit(move |link| link.program = text));
        let example = store.on(|store| {
            let mut link = Link::default();
            (link.program, link.tab) = (EXAMPLE.into(), store.link.tab.clone());
            store.send.emit(Action::Load(Box::new(link), "Loaded a counter.".into()));
        });
        let after = self.runs.as_ref().map(|runs| Setting::within(28).marked().set(runs.after()));
        html! {
            <>
                <section aria-label="Before">
                    { caption("Scheme", "mutated variables are boxed".into()) }
                    <Editor label="Program" text={store.link.program.clone()} vocabulary={self.vocabulary.clone()} {marks} {oninput} />
                    { messages("Program", error, &[]) }
                    { super::input_field(store, self.error.as_ref(), &[]) }
                </section>
                <section aria-label="After">
                    { caption("After assignment elimination", "Fig 9".into()) }
                    <div class="eliminated" tabindex="0" role="group" aria-label="Scheme with cells">
                        { after.unwrap_or_else(|| html! { <p>{ "This view takes a Scheme program. " }{ button("Load an example", example) }</p> }) }
                    </div>
                </section>
            </>
        }
    }

    fn controls(&self, store: &Store, runs: &Elimination) -> Html {
        let (at, last) = self.place(&store.link);
        let to = |moment: usize| store.on(move |store| go(store, moment));
        let owner = store.clone();
        let slide =
            move |event: InputEvent| go(&owner, glue::field_value(&event).parse().unwrap_or(0));
        let position = format!("Step {} of {}", grouped(at), grouped(last));
        html! {
            <section class="controls" aria-label="Controls">
                <div class="movers">
                    { icon_button("first", "First step", to(0)) }
                    { icon_button("previous", "Previous step", to(at.saturating_sub(1))) }
                    { icon_button("next", "Next step", to(last.min(at + 1))) }
                    { icon_button("last", "Last step", to(last)) }
                </div>
                { button("Next event", to(runs.next_event(at).unwrap_or(last))) }
                <div class="slider">
                    <input type="range" aria-label="Step" min="0" max={last.to_string()} value={at.to_string()} aria-valuetext={position.clone()} oninput={slide} />
                    <span class="position">{ position }</span>
                </div>
            </section>
        }
    }

    fn ending(&self, store: &Store, runs: &Elimination) -> Html {
        let (at, last) = self.place(&store.link);
        let outcomes = runs.outcomes();
        let stated = |outcome: &Outcome| {
            capitalised(
                &outcome
                    .reason()
                    .unwrap_or_else(|| format!("the answer is `{:.60}`", outcome.brief())),
            )
        };
        let said = match &outcomes {
            _ if store.link.lecturing() && at < last => String::new(),
            [Some(before), Some(after)] if before.brief() == after.brief() => {
                format!("Both runs end alike. {}", stated(before))
            }
            [Some(before), Some(after)] => {
                format!("Before: {} After: {}", stated(before), stated(after))
            }
            _ => "Running…".into(),
        };
        let limited = |wanted: fn(Budget) -> bool| {
            outcomes
                .iter()
                .flatten()
                .any(|own| matches!(own, Outcome::Limit(budget) if wanted(*budget)))
        };
        let raise = |link: &mut Link| {
            link.options.max_steps = link.options.max_steps.saturating_add(DEFAULT_MAX_STEPS)
        };
        let action = match () {
            () if said.is_empty() || self.error.is_some() => Html::default(),
            () if limited(Budget::can_go_on) => button("Go on", store.changing(raise)),
            () if limited(|budget| budget == Budget::Input) => super::read_prompt(
                store,
                Rc::new(move |link| link.set(MOMENT, &(last + 1).to_string())),
            ),
            () => Html::default(),
        };
        html! {
            <div class="answer">
                <div role="status" aria-label="Answer">
                    <span class="reason">{ sentence(&said) }</span>
                    if self.error.is_some() { <span class="badge">{ "out of date" }</span> }
                </div>
                { action }
            </div>
        }
    }
}

fn pair(pair: &Pair) -> String {
    let after = match (&pair.after, &pair.value) {
        (Some(cell), _) => pictures::cell(cell),
        (_, Some(value)) => format!(
            r#"<span class="cell substituted"><span class="place">no cell</span> <span class="contents">{}</span></span>"#,
            Setting::default().markup(value, None)
        ),
        _ => String::new(),
    };
    format!(
        r#"<tr><td>{}</td><td class="tie">↔</td><td>{after}</td></tr>"#,
        pictures::cell(&pair.before)
    )
}

fn stores(moment: &Moment) -> Html {
    let [before, after] = [(0, "Before"), (1, "After")].map(|(side, name)| {
        let (count, transitions) = (moment.allocations[side], grouped(moment.transitions[side]));
        let tape = if let Picture::Tape(events) = &moment.tapes[side] { pictures::tape(events) } else { String::new() };
        let plural = if count == 1 { "" } else { "s" };
        format!(r#"<th scope="col"><b>{name}: {} allocation{plural}</b> <span>by transition {transitions}</span>{tape}</th>"#, grouped(count))
    });
    let hidden = moment.allocations[0] - moment.pairs.len();
    let earlier = if hidden > 0 {
        format!(r#"<tr><td colspan="3" class="more">and {} more pairs</td></tr>"#, grouped(hidden))
    } else {
        String::new()
    };
    // The newest first, so that what has just happened stays in view.
    let pairs: String = moment.pairs.iter().rev().map(pair).collect();
    let table = format!(
        r#"<table class="pairs"><thead><tr>{before}<td class="tie"></td>{after}</tr></thead><tbody>{pairs}{earlier}</tbody></table>"#
    );
    html! {
        <section class="stores" aria-label="Stores" tabindex="0" data-home="">
            <p class={classes!("sentence", (!moment.in_step).then_some("disagree"))} aria-live="polite">{ sentence(&capitalised(&moment.sentence)) }</p>
            { Html::from_html_unchecked(table.into()) }
        </section>
    }
}

impl Component for EliminationTab {
    type Message = Message;
    type Properties = StoreProps;

    fn create(context: &Context<Self>) -> Self {
        let mut vocabulary = super::vocabulary(Some(Language::Scheme));
        for keyword in Definition::builtin(Language::Scheme, &Options::default()).keywords() {
            vocabulary.add(&keyword, "keyword", "", "");
        }
        let _keys = Listener::new("keydown", context.link().callback(Message::Key));
        let mut tab = Self {
            read: None,
            runs: None,
            error: None,
            slice_booked: false,
            vocabulary: vocabulary.into(),
            _keys,
        };
        tab.follow(context);
        tab
    }

    fn changed(&mut self, context: &Context<Self>, _: &StoreProps) -> bool {
        self.follow(context);
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let Message::Key(event) = message else {
            self.slice_booked = false;
            self.work(context);
            return true;
        };
        let store = &context.props().store;
        let (at, last) = self.place(&store.link);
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
        let runs = self.runs.as_ref().map(|runs| {
            let moment = runs.moment(self.place(&store.link).0);
            html! { <>{ self.controls(store, runs) }{ stores(&moment) }{ self.ending(store, runs) }</> }
        });
        html! {
            <>
                { parts::tools(store, lecture::switch(store)) }
                <main class="elimination">{ self.programs(store) }{ runs.unwrap_or_default() }</main>
            </>
        }
    }
}
