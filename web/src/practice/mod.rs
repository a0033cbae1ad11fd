//! The Practice tab: predict a run step by step, build a derivation, or have a written proof checked.

mod attempt;
mod building;
mod checking;
mod drawing;
mod exercise;
mod handing;
mod marks;
mod question;
mod setup;
mod written;

pub use building::Build;
pub use checking::{CheckProof, FirstLine};
pub use exercise::Attempt;
pub use handing::{Opens, Worksheet, set_this_run};
pub use written::HandIn;

use crate::engine::{Named, Query, Status, once};
use crate::glue::{self, Listener};
use crate::parts::definitions::{self, NameCard, Names};
use crate::parts::formula::{Setting, sentence};
use crate::parts::{self, button, capitalised, choices, toggle};
use crate::settings::Settings;
use crate::store::{Store, StoreProps};
use crate::tabs::Tab;
use lockstep_core::Link;
use lockstep_core::practice::{Assignment, GOAL_FIELD, PROOF_FIELD};
use question::Picks;
use std::cell::RefCell;
use yew::prelude::*;

pub const TAB: Tab = Tab {
    id: "practice",
    title: "Practice",
    view: |store| match store.link.is(ACTIVITY, TREE) {
        true => html! { <building::Builder {store} /> },
        false => html! { <PracticeTab {store} /> },
    },
    open: |link, text| {
        link.set(ACTIVITY, CHECK);
        link.set(PROOF_FIELD, &text);
    },
    enter: |_| (),
};

/// `check` when a proof of the student's own choosing is checked, and `tree` when one is built.
const ACTIVITY: &str = "activity";
const CHECK: &str = "check";
const TREE: &str = "tree";

pub enum Message {
    Pick(Picks),
    Reply(String),
    /// The worker has answered about the exercise.
    Answered,
    /// The same about the proof.
    Checked,
    Resize,
}

struct PracticeTab {
    attempt: Query<Attempt>,
    proof: Query<CheckProof>,
    picks: Picks,
    /// Those that the worker has yet to mark.
    replies: Vec<String>,
    /// What was said to a reply that the exercise did not record.
    refusal: Option<String>,
    /// The basis of the link that the picks and the refusal belong to.
    basis: Link,
    /// Whether the next question that is drawn takes the focus.
    moved_on: bool,
    /// Those of the last exercise that opened, so that another can be chosen if this one sets none.
    runs: RefCell<Option<setup::Runs>>,
    _resize: Listener,
}

fn setting(window_width: usize) -> Setting {
    Setting::within(ems(window_width))
}

/// The width of the sheet, which is a window of this many pixels without its margins.
fn ems(window_width: usize) -> usize {
    let room = match window_width {
        ..760 => window_width.saturating_sub(60),
        _ => (window_width * 73 / 100 - 150).min(860),
    };
    room / 17
}

/// Changes the activity. Its buttons may be made anew, so the focus is put back.
fn turn(store: &Store, change: impl FnOnce(&mut Link) + 'static) {
    store.change(change);
    glue::later(0, || {
        glue::focus_on(r#"body:not(:has(:focus)) [aria-label="Activity"] [aria-pressed="true"]"#)
    });
}

/// Turns to Check my proof, with a first line if there is no proof yet.
fn check_my_proof(store: &Store) {
    let store = store.clone();
    once(FirstLine(Link::clone(&store.link)), move |start| {
        turn(&store, |link| {
            link.set(ACTIVITY, CHECK);
            let goal = link.get(GOAL_FIELD).map(|goal| format!("{goal}\n"));
            let text = goal.or(start.map(|start| start.text));
            if let Some(text) = text.filter(|_| link.get(PROOF_FIELD).is_none()) {
                link.set(PROOF_FIELD, &text);
            }
        });
    });
}

/// Turns to Build a tree. With no work or goal yet, the goal is about the program, or else a ready one.
fn build_a_tree(store: &Store) {
    let store = store.clone();
    once(FirstLine(Link::clone(&store.link)), move |start| {
        turn(&store, |link| {
            link.set(ACTIVITY, TREE);
            // A first line that Check my proof has put there is no work yet.
            let is_goal =
                link.get(PROOF_FIELD).map(str::trim) == link.get(GOAL_FIELD).map(str::trim);
            if is_goal || start.as_ref().is_some_and(|start| link.is(PROOF_FIELD, &start.text)) {
                link.set(PROOF_FIELD, "");
            }
            if link.get(GOAL_FIELD).is_some() || link.get(PROOF_FIELD).is_some() {
                return;
            }
            match start.and_then(|start| start.goal) {
                Some(goal) => link.set(GOAL_FIELD, &goal),
                None if link.options.definition.is_some() => {}
                None => building::start_in(link, link.options.language),
            }
        });
    });
}

/// What every activity stands in.
fn frame(store: &Store, definition: Option<Named>, margin: Html, sheet: Html) -> Html {
    let (is_check, is_tree) = (store.link.is(ACTIVITY, CHECK), store.link.is(ACTIVITY, TREE));
    let is_predict = !is_check && !is_tree;
    let predict = |store: &Store| turn(store, |link| link.set(ACTIVITY, ""));
    let activities = vec![
        toggle("Predict", is_predict, store.on(predict)),
        toggle("Build a tree", is_tree, store.on(build_a_tree)),
        toggle("Check my proof", is_check, store.on(check_my_proof)),
    ];
    let set_for_a_class: Option<fn(&Store)> = match store.link.get(GOAL_FIELD) {
        _ if is_predict => Some(handing::set_for_a_class),
        Some(_) => Some(written::set_for_a_class),
        None => None,
    };
    let definitions = Vec::from_iter(definition);
    let tools = html! {
        <>
            if !definitions.is_empty() { { definitions::opener(store, definitions.clone(), false) } }
            { parts::lecture::exit(store) }
            if let Some(set) = set_for_a_class { { button("Set for a class", store.on(set)) } }
        </>
    };
    html! {
        <>
            { parts::tools(store, tools) }
            <main class="practice">
                <section class="margin" aria-label="Settings">{ choices("Activity", activities) }{ margin }</section>
                <section class="work" aria-label="Work" tabindex="0">{ sheet }</section>
                <NameCard names={Names::Definitions(definitions)} />
            </main>
        </>
    }
}

impl PracticeTab {
    fn ask(&self, store: &Store) {
        let window_width = glue::window_width();
        if store.link.is(ACTIVITY, CHECK) {
            return self.proof.ask(CheckProof::of(&store.link, window_width));
        }
        self.attempt.ask(Attempt {
            link: store.link.clone(),
            replies: self.replies.clone(),
            part: self.picks.part,
            refusal: self.refusal.clone(),
            window_width,
        });
    }

    fn take_answer(&mut self, store: &Store) {
        let answer = self.attempt.current().filter(|_| self.attempt.status() == Status::Done);
        let Some(answer) = answer else { return };
        self.replies.clear();
        if let Some(replied) = Result::as_ref(&answer).ok().and_then(|drawn| drawn.replied.as_ref())
        {
            if replied.moved_on {
                (self.picks, self.moved_on) = (Picks::default(), true);
            }
            (self.refusal, self.basis) = (replied.refusal.clone(), exercise::basis(&replied.link));
            let link = replied.link.clone();
            store.edit(move |old| *old = link);
            glue::later(0, || glue::reveal(r#".work [role="status"]"#));
        }
        if std::mem::take(&mut self.moved_on) {
            // An editor is made only once its own component has been drawn.
            glue::later(0, || {
                glue::focus_on_gap(
                    ".asking :is(input, select, textarea, .cm-content, .redexes button), .done .primary",
                )
            });
        }
    }

    fn definition(&self, link: &Link) -> Option<Named> {
        match link.is(ACTIVITY, CHECK) {
            true => Some(Result::as_ref(&*self.proof.answer()?).ok()?.definition.clone()),
            false => Some(Result::as_ref(&*self.attempt.answer()?).ok()?.definition.clone()),
        }
    }

    /// The margin and the sheet.
    fn exercise(&self, store: &Store, send: &Callback<Message>) -> (Html, Html) {
        let (assignment, answer) =
            (Assignment::of(&store.link).unwrap_or_default(), self.attempt.answer());
        let sheet = match answer.as_deref() {
            Some(Ok(drawn)) => attempt::sheet(
                &attempt::Scene { store, send, picks: self.picks },
                &assignment,
                drawn,
            ),
            Some(Err(error)) => {
                html! { <p class="said wrong" role="alert">{ sentence(&capitalised(&error.text)) }</p> }
            }
            None => Html::default(),
        };
        let error = answer.as_deref().and_then(|answer| answer.as_ref().err());
        if let Some(Ok(drawn)) = answer.as_deref() {
            self.runs.replace(drawn.runs.clone());
        }
        (setup::setup(store, &assignment, error, self.runs.borrow().as_ref()), sheet)
    }
}

impl Component for PracticeTab {
    type Message = Message;
    type Properties = StoreProps;

    fn create(context: &Context<Self>) -> Self {
        let store = &context.props().store;
        let tab = Self {
            attempt: Query::new(context.link().callback(|()| Message::Answered)),
            proof: Query::new(context.link().callback(|()| Message::Checked)),
            picks: Picks::default(),
            replies: Vec::new(),
            refusal: None,
            basis: exercise::basis(&store.link),
            moved_on: false,
            runs: RefCell::default(),
            _resize: Listener::new("resize", context.link().callback(|_| Message::Resize)),
        };
        tab.ask(store);
        tab
    }

    fn changed(&mut self, context: &Context<Self>, old: &StoreProps) -> bool {
        let store = &context.props().store;
        let (turned, basis) = (
            old.store.link.get("exercise") != store.link.get("exercise"),
            exercise::basis(&store.link),
        );
        if turned || basis != self.basis {
            (self.picks, self.refusal, self.basis) = (Picks::default(), None, basis);
            self.replies.clear();
        }
        self.moved_on |= turned;
        self.ask(store);
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let store = &context.props().store;
        match message {
            Message::Pick(picks) => self.picks = picks,
            Message::Reply(reply) => self.replies.push(reply),
            Message::Answered => {
                self.take_answer(store);
                return true;
            }
            Message::Checked | Message::Resize => {}
        }
        self.ask(store);
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let store = &context.props().store;
        let is_check = store.link.is(ACTIVITY, CHECK);
        let (margin, sheet) = match is_check {
            true => (checking::margin(store, &self.proof), checking::sheet(store, &self.proof)),
            false => self.exercise(store, &context.link().callback(|message| message)),
        };
        frame(store, self.definition(&store.link), margin, sheet)
    }
}
