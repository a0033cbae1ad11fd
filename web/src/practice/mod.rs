//! The Practice tab: predict a run step by step, or have a written proof checked.

mod attempt;
mod checking;
mod handing;
mod marks;
mod question;
mod setup;

pub use handing::set_this_run;

use crate::glue::{self, Listener};
use crate::parts::definitions::{self, NameCard};
use crate::parts::formula::Setting;
use crate::parts::{self, button, choices, toggle};
use crate::settings::Settings;
use crate::store::{Store, StoreProps};
use crate::tabs::Tab;
use checking::Checking;
use lockstep_core::practice::{Assignment, Exercise, Judgement, PROOF_FIELD};
use lockstep_core::{Definition, Diagnostic, Link};
use question::Picks;
use yew::prelude::*;

pub const TAB: Tab = Tab {
    id: "practice",
    title: "Practice",
    view: |store| html! { <PracticeTab {store} /> },
    open: |link, text| {
        link.set(ACTIVITY, CHECK);
        link.set(PROOF_FIELD, &text);
    },
};

/// `check`, when a proof of the student's own choosing is checked.
const ACTIVITY: &str = "activity";
const CHECK: &str = "check";

pub enum Message {
    Pick(Picks),
    Reply(String),
    /// Another slice of the check that has this number.
    Check(u32),
    Resize,
}

/// The exercises that a link sets.
struct Set {
    /// The link without what does not bear on them, to tell when they must be opened again.
    basis: Link,
    exercises: Result<Vec<Exercise>, Diagnostic>,
}

struct PracticeTab {
    set: Option<Set>,
    picks: Picks,
    /// What was said to a reply that the exercise did not record.
    refusal: Option<String>,
    checking: Checking,
    /// Whether the question has just changed, and so takes the focus.
    moved_on: bool,
    /// Whether a reply has just been given, so that what was said to it must come into view.
    replied: bool,
    _resize: Listener,
}

fn basis(link: &Link) -> Link {
    let mut basis = link.clone();
    basis.extra.retain(|(key, _)| key != "exercise" && !key.starts_with(question::TYPED));
    basis
}

/// How to set a formula on the sheet, which is the window without its margins.
fn setting() -> Setting {
    let width = web_sys::window().and_then(|window| window.inner_width().ok()?.as_f64());
    let width = width.unwrap_or(1024.0);
    let room = if width < 760.0 { width - 60.0 } else { (width * 0.73 - 150.0).min(860.0) };
    Setting::within((room / 17.0) as usize)
}

impl PracticeTab {
    fn follow(&mut self, context: &Context<Self>) {
        let link = &context.props().store.link;
        if link.is(ACTIVITY, CHECK) {
            return self.checking.follow(link, &context.link().callback(|message| message));
        }
        let basis = basis(link);
        if self.set.as_ref().is_none_or(|set| set.basis != basis) {
            let exercises = Assignment::of(link).and_then(|assignment| assignment.open_all(link));
            (self.set, self.picks, self.refusal) =
                (Some(Set { basis, exercises }), Picks::default(), None);
        }
    }

    fn reply(&mut self, store: &Store, reply: &str) -> Option<()> {
        let set = self.set.as_mut()?;
        let mut link = Link::clone(&store.link);
        let exercises = set.exercises.as_mut().ok()?;
        let index = Assignment::of(&link).ok()?.number.min(exercises.len()) - 1;
        let exercise = &mut exercises[index];
        let (typed, replies) =
            (question::typed_key(&exercise.question()?), exercise.history().len());
        let feedback = exercise.reply(reply);
        self.refusal = (exercise.history().len() == replies).then_some(feedback.message);
        if feedback.judgement == Judgement::Right {
            link.set(&typed, "");
            (self.picks, self.moved_on) = (Picks::default(), true);
        }
        Assignment::save(exercise, &mut link);
        set.basis = basis(&link);
        store.edit(move |own| *own = link);
        Some(())
    }

    fn definition(&self, link: &Link) -> Option<Definition> {
        match link.is(ACTIVITY, CHECK) {
            true => self.checking.definition(),
            false => Some(
                self.set.as_ref()?.exercises.as_ref().ok()?.first()?.program().definition().clone(),
            ),
        }
    }
}

impl Component for PracticeTab {
    type Message = Message;
    type Properties = StoreProps;

    fn create(context: &Context<Self>) -> Self {
        let _resize = Listener::new("resize", context.link().callback(|_| Message::Resize));
        let (picks, checking) = Default::default();
        let mut tab = Self {
            set: None,
            picks,
            refusal: None,
            checking,
            moved_on: false,
            replied: false,
            _resize,
        };
        tab.follow(context);
        tab
    }

    fn changed(&mut self, context: &Context<Self>, old: &StoreProps) -> bool {
        if old.store.link.get("exercise") != context.props().store.link.get("exercise") {
            (self.picks, self.refusal, self.moved_on) = (Picks::default(), None, true);
        }
        self.follow(context);
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        match message {
            Message::Pick(picks) => self.picks = picks,
            Message::Reply(reply) => {
                self.replied = self.reply(&context.props().store, &reply).is_some()
            }
            Message::Check(number) => {
                return self.checking.advance(number, &context.link().callback(|message| message));
            }
            Message::Resize => {}
        }
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (store, send) = (&context.props().store, context.link().callback(|message| message));
        let is_check = store.link.is(ACTIVITY, CHECK);
        let assignment = Assignment::of(&store.link).unwrap_or_default();
        let exercises = self.set.as_ref().map(|set| set.exercises.as_deref());
        let (margin, sheet) = match exercises.filter(|_| !is_check) {
            Some(exercises) => {
                let scene = attempt::Scene {
                    store,
                    send: &send,
                    picks: &self.picks,
                    refusal: self.refusal.as_deref(),
                };
                (
                    setup::setup(store, &assignment, exercises.err()),
                    attempt::sheet(&scene, &assignment, exercises),
                )
            }
            None => (checking::margin(store), self.checking.sheet(store)),
        };
        let activities = vec![
            toggle("Predict", !is_check, store.changing(|link| link.set(ACTIVITY, ""))),
            toggle(
                "Check my proof",
                is_check,
                store.changing(|link| {
                    link.set(ACTIVITY, CHECK);
                    if link.get(PROOF_FIELD).is_none() {
                        checking::start_from_program(link);
                    }
                }),
            ),
        ];
        let definition = self.definition(&store.link);
        let tools = html! {
            <>
                if let Some(own) = &definition { { definitions::opener(store, vec![own.clone()], definitions::sections) } }
                { parts::lecture::exit(store) }
                if !is_check { { button("Set for a class", store.on(handing::set_for_a_class)) } }
            </>
        };
        let look_up = Callback::from(move |name: String| definition.as_ref()?.look_up(&name));
        html! {
            <>
                { parts::tools(store, tools) }
                <main class="practice">
                    <section class="margin" aria-label="Settings">{ choices("Activity", activities) }{ margin }</section>
                    <section class="work" aria-label="Work" tabindex="0">{ sheet }</section>
                    <NameCard {look_up} />
                </main>
            </>
        }
    }

    fn rendered(&mut self, _: &Context<Self>, _: bool) {
        if std::mem::take(&mut self.replied) {
            glue::later(0, || glue::reveal(r#".work [role="status"]"#));
        }
        if std::mem::take(&mut self.moved_on) {
            // An editor is made only once its own component has been drawn.
            glue::later(0, || {
                glue::focus_on(".asking :is(input, select, textarea, .cm-content), .done .primary")
            });
        }
    }
}
