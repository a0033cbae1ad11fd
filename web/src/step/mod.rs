//! The Step tab: a program, and its two semantics row by row.

mod answer;
mod controls;
mod explanation;
mod export;
mod keys;
mod menus;
mod moves;
mod panel;
mod row;
mod rows;
mod source;
mod symbolic;

use crate::glue::{self, Listener};
use crate::parts::definitions::NameCard;
use crate::parts::formula::{phrase_under, span_key};
use crate::session::{Runner, Session};
use crate::settings::{EXPLAIN, FIRST_LINE, LINE, PANEL, Settings};
use crate::store::{Store, StoreProps};
use lockstep_core::{Explanation, Language, Link, Span};
use moves::{Move, Place};
use std::rc::Rc;
use wasm_bindgen::JsCast;
use yew::prelude::*;

pub fn open_program(link: &mut Link, text: String) {
    (link.program, link.step) = (text, 0);
    link.options.case = 0;
    link.fold_all();
}

pub enum Message {
    /// The run has more rows, or has ended.
    Progress,
    /// A move by the user, which stops Play.
    Move(Move),
    PlayOrPause,
    /// Time for the next step of this spell of playing.
    Tick(u32),
    Key(Event),
    /// The pointer is on this phrase of a formula, and whether it clicked.
    Point(Option<Span>, bool),
    /// The same for a byte of the source.
    PointInSource(Option<usize>, bool),
    /// The pointer is among the formulas, which must now be linked to the source.
    Approach,
}

pub struct StepTab {
    runner: Runner,
    vocabulary: source::Words,
    playing: bool,
    /// Counts the spells of playing, so that an earlier one's timer is ignored.
    spell: u32,
    /// Counts the moves, each of which brings the current row into view.
    moves: usize,
    /// The move and the run for which the tree was last centred.
    centred: Option<(usize, Option<*const Session>)>,
    pointed: Option<Span>,
    /// Whether the pointer has been in the source or on a formula since the last move.
    pointing: bool,
    send: Callback<Message>,
    _keys: Listener,
}

/// What the parts of the tab are drawn from.
pub struct Scene<'a> {
    store: &'a Store,
    session: &'a Rc<Session>,
    place: Place,
    explanation: &'a Explanation,
    /// Whether nothing can be pointed at just now, so that long formulas may be set the quick way.
    light: bool,
    send: &'a Callback<Message>,
}

/// Works out the meaning for all arguments, once typing has paused and the code for it has arrived.
fn find_meaning(session: &Rc<Session>, send: Callback<Message>) {
    const PAUSE_MS: u32 = 250;
    let (wanted, session) = (symbolic::is_denotational(session), Rc::downgrade(session));
    glue::when_whole(move || {
        glue::later(PAUSE_MS, move || {
            if let Some(session) = session.upgrade().filter(|_| wanted) {
                session.meaning();
                send.emit(Message::Progress);
            }
        });
    });
}

impl StepTab {
    /// Makes the move, and says whether there was one to make.
    fn go(&mut self, store: &Store, movement: Move) -> bool {
        (self.moves, self.pointing) = (self.moves + 1, false);
        self.runner.session.as_ref().is_some_and(|session| moves::make(store, session, movement))
    }

    fn book_tick(&self, link: &Link) {
        let (send, spell) = (self.send.clone(), self.spell);
        glue::later((10_000 / link.speed()) as u32, move || send.emit(Message::Tick(spell)));
    }

    fn point(&mut self, store: &Store, phrase: Option<Span>, clicked: bool) -> bool {
        if let Some(phrase) = phrase.filter(|_| clicked) {
            self.playing = false;
            self.go(store, Move::Consumer(phrase.start as usize));
        }
        glue::mark_pointed(phrase.map(span_key));
        std::mem::replace(&mut self.pointed, phrase) != phrase
    }

    fn follow(&mut self, link: &Link) {
        let before = self.runner.session.clone();
        self.runner.follow(link);
        if let Some(session) =
            self.runner.current().filter(|session| before.as_ref() != Some(session))
        {
            find_meaning(session, self.send.clone());
        }
        self.vocabulary.follow(link, &self.runner);
    }

    fn run(&self, scene: &Scene<'_>) -> Html {
        let stale = self.runner.error.is_some();
        html! {
            <>
                { controls::controls(scene, self.playing) }
                <div class={classes!("sheet", stale.then_some("stale"))} tabindex="0" data-home="" role="region" aria-label="Rows">
                    { rows::rows(scene, self.moves, stale) }
                </div>
                if !scene.store.link.is(EXPLAIN, "off") {
                    <aside class="explanation" aria-label="This step" tabindex="0">{ explanation::explanation(scene) }</aside>
                }
                { panel::panel(scene).unwrap_or_default() }
                <p class="unseen" aria-live="polite" aria-atomic="true" id="spoken">{ explanation::spoken(scene) }</p>
            </>
        }
    }
}

impl Component for StepTab {
    type Message = Message;
    type Properties = StoreProps;

    fn create(context: &Context<Self>) -> Self {
        let send = context.link().callback(|message| message);
        let mut tab = Self {
            runner: Runner::new(send.reform(|()| Message::Progress)),
            vocabulary: source::Words::default(),
            playing: false,
            spell: 0,
            moves: 0,
            centred: None,
            pointed: None,
            pointing: false,
            _keys: Listener::new("keydown", send.reform(Message::Key)),
            send,
        };
        tab.follow(&context.props().store.link);
        tab
    }

    fn changed(&mut self, context: &Context<Self>, old: &StoreProps) -> bool {
        let link = &context.props().store.link;
        if link.program != old.store.link.program {
            (self.pointed, self.pointing) = (None, false);
        }
        // These change the height of the current row.
        let old = &old.store.link;
        if (link.detail, link.view, link.get(LINE), link.get(FIRST_LINE))
            != (old.detail, old.view, old.get(LINE), old.get(FIRST_LINE))
        {
            self.moves += 1;
        }
        self.follow(link);
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let store = &context.props().store;
        match message {
            Message::Progress => true,
            // A move that is made changes the store, which draws the tab again.
            Message::Move(movement) => {
                self.playing = false;
                !self.go(store, movement)
            }
            Message::PlayOrPause => {
                (self.playing, self.spell) = (!self.playing, self.spell + 1);
                if self.playing {
                    let _ = self.go(store, Move::Next) || self.go(store, Move::To(0));
                    self.book_tick(&store.link);
                }
                true
            }
            Message::Tick(spell) if self.playing && spell == self.spell => {
                self.playing = self.go(store, Move::Next);
                self.book_tick(&store.link);
                !self.playing
            }
            Message::Tick(_) => false,
            Message::Key(event) => {
                let key = event.dyn_ref().and_then(glue::shortcut);
                if key.is_some_and(|key| {
                    keys::press(&key, store, self.runner.session.as_deref(), &self.send)
                }) {
                    event.prevent_default();
                }
                false
            }
            Message::Point(phrase, clicked) => self.point(store, phrase, clicked),
            Message::Approach => !std::mem::replace(&mut self.pointing, true),
            Message::PointInSource(offset, clicked) => {
                if let Some(phrase) = offset.filter(|_| !clicked && !self.pointing) {
                    // The phrase can be marked only once it has been drawn.
                    self.pointing = true;
                    let send = self.send.clone();
                    glue::later(0, move || send.emit(Message::PointInSource(Some(phrase), false)));
                    return true;
                }
                let phrase =
                    self.runner.current().and_then(|session| session.run().phrase_at(offset?));
                self.point(store, phrase, clicked)
            }
        }
    }

    fn rendered(&mut self, _: &Context<Self>, _: bool) {
        // Not on every drawing, or pointing at a node would scroll it away.
        let drawn = Some((self.moves, self.runner.session.as_ref().map(Rc::as_ptr)));
        if std::mem::replace(&mut self.centred, drawn) != drawn {
            glue::later(0, glue::centre_tree);
        }
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let store = &context.props().store;
        let session = self.runner.session.as_ref();
        let place = session.map(|session| Place::of(&store.link, session)).unwrap_or_default();
        let explanation =
            session.map(|session| session.explain(place.row, store.link.view)).unwrap_or_default();
        let scene = session.map(|session| Scene {
            store,
            session,
            place,
            explanation: &explanation,
            light: !self.pointing && glue::can_hover(),
            send: &self.send,
        });
        let marks = source::marks(&self.runner, scene.as_ref(), self.pointed);
        let pointing = |clicked: bool| {
            let send = self.send.clone();
            Callback::from(move |event: MouseEvent| {
                if !clicked && glue::closest(&event, ".sheet, .explanation").is_some() {
                    send.emit(Message::Approach);
                }
                send.emit(Message::Point(phrase_under(&event), clicked));
            })
        };
        // The editor reports its own pointing.
        let outside_editor = |callback: Callback<MouseEvent>| {
            move |event: MouseEvent| {
                if glue::closest(&event, ".editor").is_none() {
                    callback.emit(event);
                }
            }
        };
        let scheme =
            session.is_some_and(|session| session.program.language() == Some(Language::Scheme));
        let look_up = session.cloned();
        let look_up = Callback::from(move |name: String| look_up.as_ref()?.run().look_up(&name));
        html! {
            <>
                { menus::tools(store, session) }
                <main class={classes!("step", scheme.then_some("scheme"), (session.is_some() && !store.link.is(PANEL, "")).then_some("with-panel"))} onmousemove={outside_editor(pointing(false))} onclick={outside_editor(pointing(true))}>
                    { source::source(store, &self.runner, &self.vocabulary, marks, &self.send) }
                    { scene.as_ref().map_or_else(rows::placeholder, |scene| self.run(scene)) }
                    { answer::answer(scene.as_ref(), self.runner.error.is_some()) }
                    <NameCard {look_up} />
                </main>
            </>
        }
    }
}
