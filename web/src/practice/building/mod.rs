//! Build a tree: the student picks a rule for each line, from the root up, and fills in each `?`.
//!
//! The tree's only state is its text, which Check my proof shows too. So undo is an earlier text.

mod moves;
mod panel;

pub use moves::Build;

use super::setup::select;
use super::written::{self, Written};
use crate::engine::{Query, Status};
use crate::glue::{self, Listener};
use crate::parts::formula::sentence;
use crate::parts::patched::patched;
use crate::parts::{button, capitalised, truth};
use crate::store::{Action, Store, StoreProps};
use lockstep_core::practice::{GOAL_FIELD, PROOF_FIELD};
use lockstep_core::{Language, Link};
use moves::{Built, Move};
use yew::prelude::*;

/// A first goal for each language whose rules have premises.
const STARTS: [(Language, &str); 3] = [
    (Language::Stlc, "⊢ λf: int → bool. f (1 + 2) : ?"),
    (Language::Imp, "⟨x := 2; y := x + 1, {}⟩ ⇓ ?"),
    (Language::Ml, "⊢ let x = 2 in x * 3 evalto ?"),
];

/// Sets a language's first goal, or that of the first language.
pub fn start_in(link: &mut Link, language: Option<Language>) {
    let (language, goal) =
        *STARTS.iter().find(|(known, _)| Some(*known) == language).unwrap_or(&STARTS[0]);
    if link.options.language != Some(language) {
        link.options.runs.clear();
    }
    (link.options.language, link.options.definition) = (Some(language), None);
    link.set(GOAL_FIELD, goal);
    link.set(PROOF_FIELD, "");
}

pub enum Message {
    /// Some moves, and whether they were made by keyboard.
    Make(Vec<Move>, bool),
    Type(String),
    Filter(String),
    Hint,
    Undo,
    Redo,
    Answered,
    Resize,
}

pub struct Builder {
    query: Query<Build>,
    line: usize,
    /// Those that the worker has yet to make.
    moves: Vec<Move>,
    /// The judgment while it is typed.
    typed: Option<String>,
    /// What has been typed of a rule's name.
    filter: String,
    hints: u8,
    /// Earlier texts and undone ones, each with the line that was chosen.
    past: Vec<(String, usize)>,
    undone: Vec<(String, usize)>,
    /// Whether the focus follows the moves. On a phone that would bring up the keyboard.
    by_keyboard: bool,
    _resize: Listener,
}

impl Builder {
    fn ask(&self, link: &Link) {
        self.query.ask(Build {
            written: Written::of(link),
            line: self.line,
            moves: self.moves.clone(),
            hints: self.hints,
            window_width: glue::window_width(),
        });
    }

    fn set_text(&self, store: &Store, text: String) {
        // The link changes only later, and an answer about the old text must not be taken meanwhile.
        let mut link = Link::clone(&store.link);
        link.set(PROOF_FIELD, &text);
        self.ask(&link);
        store.edit(move |link| link.set(PROOF_FIELD, &text));
    }

    fn take_answer(&mut self, store: &Store) {
        let answer = self.query.current().filter(|_| self.query.status() == Status::Done);
        let Some(answer) = answer.filter(|_| !self.moves.is_empty()) else { return };
        let moves = std::mem::take(&mut self.moves);
        let Some(Ok(built)) = &*answer else { return self.ask(&store.link) };
        let before = std::mem::replace(&mut self.line, built.line.index);
        match built.edited.clone() {
            Some(text) => {
                self.past.push((Written::of(&store.link).text, before));
                self.undone.clear();
                self.set_text(store, text);
            }
            None => self.ask(&store.link),
        }
        let is_browsing = matches!(moves.last(), Some(Move::Shift(_)));
        let focus = match built.line.lacks_rule {
            _ if !self.by_keyboard || is_browsing => None,
            true => Some(panel::RULE),
            false => Some(panel::JUDGMENT),
        };
        glue::later(0, move || {
            glue::reveal(".inference.chosen > .conclusion");
            focus.inspect(|selector| glue::focus_on_gap(selector));
        });
    }

    /// Goes back to an earlier text, or forward again.
    fn travel(&mut self, store: &Store, is_back: bool) {
        if is_back && self.typed.take().is_some() {
            return;
        }
        let (from, to) = match is_back {
            true => (&mut self.past, &mut self.undone),
            false => (&mut self.undone, &mut self.past),
        };
        let Some((text, line)) = from.pop() else { return };
        to.push((Written::of(&store.link).text, self.line));
        (self.line, self.hints, self.typed) = (line, 0, None);
        self.moves.clear();
        self.set_text(store, text);
    }

    fn sheet(&self, store: &Store, built: &Built, send: &Callback<Message>) -> Html {
        let sender = send.clone();
        let onclick = move |event: MouseEvent| {
            let name = glue::closest(&event, ".inference")
                .and_then(|inference| inference.query_selector(":scope > .name > button").ok()?);
            if let Some(line) = name.and_then(|name| name.get_attribute("data-line")?.parse().ok())
            {
                sender.emit(Message::Make(vec![Move::Choose(line)], false));
            }
        };
        let travel = |label: &'static str, is_empty: bool, message: fn() -> Message| {
            html! { <button type="button" aria-disabled={truth(is_empty)} onclick={send.reform(move |_| message())}>{ label }</button> }
        };
        let (class, summary) = &built.summary;
        html! {
            <>
                <header>
                    <p role="status" aria-label="Progress" class={classes!("progress", class.clone())}>
                        if built.is_complete { { "✓ " } }{ summary.clone() }
                    </p>
                    <div class="buttons">
                        { travel("Undo", self.past.is_empty(), || Message::Undo) }
                        { travel("Redo", self.undone.is_empty(), || Message::Redo) }
                    </div>
                </header>
                <div class="written-tree" role="group" aria-label="Tree" tabindex="0" {onclick}>{ patched("figure", built.tree.clone()) }</div>
                { panel::view(self, built, store.link.get("hints") != Some("0"), send) }
            </>
        }
    }

    fn margin(&self, store: &Store, built: Option<&Built>) -> Html {
        let link = &store.link;
        let listed = STARTS.iter().position(|(known, _)| Some(*known) == link.options.language);
        let listed = listed.filter(|_| link.options.definition.is_none());
        let other = if link.options.definition.is_some() { "Your definition" } else { "Choose…" };
        let names = STARTS.iter().map(|(language, _)| language.name());
        let names: Vec<&str> = names.chain(listed.is_none().then_some(other)).collect();
        let owner = store.clone();
        let onpick = Callback::from(move |index: usize| {
            let (Some((language, _)), mut link) = (STARTS.get(index), Link::clone(&owner.link))
            else {
                return;
            };
            start_in(&mut link, Some(*language));
            owner.send.emit(Action::Load(Box::new(link), "Started a new tree.".into()));
        });
        let afresh = store.on(|store| {
            let mut link = Link::clone(&store.link);
            link.set(PROOF_FIELD, "");
            store.send.emit(Action::Load(Box::new(link), "Started a new tree.".into()));
        });
        let has_work = link.get(PROOF_FIELD).is_some();
        html! {
            <>
                { select("Language", &names, listed.unwrap_or(STARTS.len()), onpick) }
                { written::goal_field(store) }
                <p class="roomy">{ sentence("Pick a rule for each line, from the root up, and fill in each `?`. Check my proof has the same tree as text.") }</p>
                if has_work {
                    <div class="buttons">
                        { button("Start again", afresh) }
                        { written::hand_in(store, built.is_some()) }
                    </div>
                }
                { super::checking::spellings(true) }
            </>
        }
    }
}

impl Component for Builder {
    type Message = Message;
    type Properties = StoreProps;

    fn create(context: &Context<Self>) -> Self {
        let builder = Self {
            query: Query::new(context.link().callback(|()| Message::Answered)),
            line: 0,
            moves: Vec::new(),
            typed: None,
            filter: String::new(),
            hints: 0,
            past: Vec::new(),
            undone: Vec::new(),
            by_keyboard: false,
            _resize: Listener::new("resize", context.link().callback(|_| Message::Resize)),
        };
        builder.ask(&context.props().store.link);
        builder
    }

    fn changed(&mut self, context: &Context<Self>, old: &StoreProps) -> bool {
        let link = &context.props().store.link;
        // The earlier texts were about another goal.
        if old.store.link.get(GOAL_FIELD) != link.get(GOAL_FIELD) {
            (self.past, self.undone, self.typed, self.hints, self.line) = Default::default();
        }
        self.ask(link);
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let store = &context.props().store;
        match message {
            Message::Make(moves, _) if moves.is_empty() && self.typed.is_none() => return false,
            Message::Make(moves, by_keyboard) => {
                if !moves.is_empty() {
                    (self.hints, self.filter) = (0, String::new());
                }
                self.moves.extend(self.typed.take().map(Move::Fill).into_iter().chain(moves));
                self.by_keyboard = by_keyboard;
            }
            Message::Type(text) => self.typed = Some(text),
            Message::Filter(text) => self.filter = text,
            Message::Hint => self.hints = (self.hints + 1).min(3),
            Message::Resize => {}
            Message::Undo | Message::Redo => {
                self.travel(store, matches!(message, Message::Undo));
                return true;
            }
            Message::Answered => {
                self.take_answer(store);
                return true;
            }
        }
        self.ask(&store.link);
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let (store, answer) = (&context.props().store, self.query.answer());
        let send = context.link().callback(|message| message);
        let built = answer.as_deref().and_then(|answer| answer.as_ref()?.as_ref().ok());
        let sheet = match answer.as_deref() {
            Some(Some(Ok(built))) => self.sheet(store, built, &send),
            Some(Some(Err(error))) => {
                html! { <p class="said wrong" role="alert">{ sentence(&capitalised(&error.text)) }</p> }
            }
            Some(None) => {
                html! { <p class="said hint">{ "Choose a language, and give the judgment to derive as the goal." }</p> }
            }
            None => Html::default(),
        };
        let definition = built.map(|built| built.definition.clone());
        super::frame(store, definition, self.margin(store, built), sheet)
    }
}
