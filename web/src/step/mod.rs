//! The Step tab: a program, and its two semantics row by row.

mod answer;
mod controls;
mod explanation;
mod keys;
mod menus;
mod moves;
mod panel;
mod row;
mod rows;
mod sheet;
mod source;
mod symbolic;

pub use sheet::{PhraseAt, Sheet};
pub use symbolic::ClosedForm;

use crate::course::{FigureView, Showing};
use crate::engine::{self, Query, Shown, Status, Stretch};
use crate::glue::{self, Listener};
use crate::parts::definitions::{NameCard, Names};
use crate::parts::editor::Mark;
use crate::parts::formula::{phrase_under, span_key};
use crate::parts::grid::{self, Grid, Rows, Window};
use crate::settings::{EXPLAIN, FIRST_LINE, LINE, PANEL, Settings};
use crate::store::{Store, StoreProps};
use lockstep_core::{Language, Link, Origin};
use moves::{Extent, Move, Place};
use sheet::{Drawn, Reading};
use std::collections::VecDeque;
use std::rc::Rc;
use wasm_bindgen::JsCast;
use yew::prelude::*;

pub fn open_program(link: &mut Link, text: String) {
    (link.program, link.step) = (text, 0);
    link.start_afresh();
}

pub enum Message {
    /// The worker has answered, or has been stopped.
    Answered,
    Grid(grid::Message),
    /// A move by the user, which stops Play.
    Move(Move),
    /// What a key does to the state. It waits for the moves before it.
    Change(fn(&mut Link)),
    PlayOrPause,
    /// Time for the next step of this spell of playing.
    Tick(u32),
    /// Takes up a run that the user stopped.
    GoOn,
    Key(Event),
    /// The pointer is on this phrase of a formula, and whether it clicked.
    Point(Option<Stretch>, bool),
    /// The same for a byte of the source.
    PointInSource(Option<usize>, bool),
    /// The worker has said which phrase that byte is in.
    Located,
    /// The pointer is among the formulas, which must now be linked to the source.
    Approach,
    /// Printing starts or ends.
    Print(bool),
}

/// What waits for the worker, in the order that the user asked for it.
enum Pending {
    Move(Move),
    Change(fn(&mut Link)),
}

pub struct StepTab {
    sheet: Query<Sheet>,
    grid: Grid,
    /// The last state that is known, or at first hoped, to hold a program.
    last_good: Rc<Link>,
    pending: VecDeque<Pending>,
    /// Whether there is an answer that has yet to be scrolled to and measured.
    fresh: bool,
    stopped: bool,
    playing: bool,
    /// Counts the spells of playing, so that an earlier one's timer is ignored.
    spell: u32,
    phrase: Query<PhraseAt>,
    in_source: bool,
    pointed: Option<Stretch>,
    /// Whether the pointer has been in the source or on a formula since the last move.
    pointing: bool,
    printed: Option<Rows>,
    send: Callback<Message>,
    _listeners: [Listener; 3],
}

/// What the parts of the tab are drawn from.
pub struct Scene<'a> {
    store: &'a Store,
    shown: &'a Shown,
    run: &'a Drawn,
    place: Place,
    /// Whether the run is of an earlier text, since the present one is not a program.
    stale: bool,
    stopped: bool,
    send: &'a Callback<Message>,
}

impl StepTab {
    /// The worker's reading of the link's texts, whatever step it was drawn at.
    fn reading(&self, link: &Link) -> Option<Rc<Reading>> {
        self.sheet.answer_if(|request| request.shown.link.same_run(link))
    }

    fn extent(&self, link: &Link) -> Option<Extent> {
        Some(self.reading(link)?.run.as_ref()?.extent)
    }

    fn shown(&self, link: &Rc<Link>) -> Shown {
        Shown {
            link: link.clone(),
            last_good: (!self.last_good.same_run(link)).then(|| self.last_good.clone()),
            steps: self.extent(link).map_or(0, |extent| extent.steps),
        }
    }

    fn request(&self, link: &Rc<Link>) -> Sheet {
        let moves = self.pending.iter().map_while(|pending| match pending {
            Pending::Move(movement) => Some(movement.clone()),
            Pending::Change(_) => None,
        });
        Sheet {
            shown: self.shown(link),
            moves: moves.collect(),
            window: self.grid.window(),
            stopped: self.stopped,
            can_hover: glue::can_hover(),
            pointing: self.pointing,
        }
    }

    fn ask(&self, store: &Store) {
        self.sheet.ask(self.request(&store.link));
    }

    fn go(&mut self, store: &Store, movement: Move) {
        if !matches!(movement, Move::Toggle(..) | Move::Unfold | Move::Fold) {
            self.pointing = false;
            self.grid.cue();
        }
        let extent = self.extent(&store.link).filter(|_| self.pending.is_empty());
        match extent.and_then(|extent| moves::plain(&store.link, extent, &movement)) {
            Some(row) => store.change(move |link| moves::go_to(link, row, None)),
            None => {
                self.pending.push_back(Pending::Move(movement));
                self.ask(store);
            }
        }
    }

    fn take_answer(&mut self, store: &Store) {
        let current = self.sheet.current();
        let (Some(reading), Some((request, _))) = (current, self.sheet.answered()) else { return };
        match self.sheet.status() {
            // The rows so far stay to be browsed.
            Status::Stopped => {
                self.stopped = true;
                return self.ask(store);
            }
            Status::Waiting => return,
            Status::Partial | Status::Done => self.fresh = true,
        }
        if reading.error.is_none() {
            self.last_good = request.shown.link.clone();
        }
        let Some(moved) = &reading.moved else { return };
        self.pending.drain(..request.moves.len());
        let mut link = moved.link.clone();
        while let Some(Pending::Change(change)) = self.pending.front() {
            change(&mut link);
            self.pending.pop_front();
        }
        store.change(move |old| *old = link);
        if let Some(notice) = &moved.notice {
            store.notify(notice.clone());
        }
        if let Some(button) = moved.focus.clone() {
            glue::later(0, move || glue::focus_on(&button));
        }
    }

    fn is_at_end(&self, link: &Link) -> bool {
        let Some(reading) = self.reading(link) else { return false };
        reading.run.as_ref().is_none_or(|run| Place::of(link, run.extent).at_end())
    }

    fn book_tick(&self, link: &Link) {
        let (send, spell) = (self.send.clone(), self.spell);
        glue::later((10_000 / link.speed()) as u32, move || send.emit(Message::Tick(spell)));
    }

    fn tick(&mut self, store: &Store) {
        // Play skips no row, so it waits for one that is slow to come.
        if self.sheet.status() != Status::Waiting {
            self.playing = !self.is_at_end(&store.link);
            if self.playing {
                self.go(store, Move::Next);
            }
        }
        self.book_tick(&store.link);
    }

    fn approach(&mut self, store: &Store) {
        if !std::mem::replace(&mut self.pointing, true) {
            self.ask(store);
        }
    }

    /// Says whether that is a change.
    fn point(&mut self, phrase: Option<Stretch>) -> bool {
        let is_new = std::mem::replace(&mut self.pointed, phrase) != phrase;
        self.mark_pointed();
        is_new
    }

    /// The binder of the variable that is pointed at.
    fn binder(&self) -> Option<Stretch> {
        let (pointed, reading) = (self.pointed?, self.sheet.answer()?);
        let binders = &reading.run.as_ref()?.binders;
        binders.iter().find(|(variable, _)| *variable == pointed).map(|(_, binder)| *binder)
    }

    fn mark_pointed(&self) {
        glue::mark_pointed(self.pointed.map(span_key), self.binder().map(span_key));
    }

    fn marks(&self, link: &Link) -> Option<Vec<Mark>> {
        let reading = self.sheet.answer_if(|request| request.shown.link.program == link.program)?;
        if let Some(error) = &reading.error {
            return Some(error.underline(Origin::Program).into_iter().collect());
        }
        let pointed = self.pointed.map(|phrase| Mark::new(phrase, "pointed"));
        let pointed =
            pointed.into_iter().chain(self.binder().map(|binder| Mark::new(binder, "binder")));
        Some(reading.run.iter().flat_map(|run| run.marks.clone()).chain(pointed).collect())
    }

    fn run(&self, scene: &Scene<'_>) -> Html {
        let Scene { store, shown, run, place, .. } = *scene;
        let showing = run.runs.as_ref().map_or(Showing::Rows, |runs| runs.showing(&store.link));
        html! {
            <>
                { controls::controls(scene, self.playing) }
                <div class={classes!("sheet", scene.stale.then_some("stale"))} tabindex="0" data-home="" role="region" aria-label="Rows">
                    if showing == Showing::Rows {
                        { rows::rows(scene, &self.grid, self.printed.as_ref().unwrap_or(&scene.run.rows)) }
                    } else {
                        <FigureView
                            store={store.clone()} shown={shown.clone()} {showing}
                            row={place.row} last={run.extent.steps} is_finished={run.extent.is_finished}
                        />
                    }
                </div>
                if !scene.store.link.is(EXPLAIN, "off") {
                    <aside class="explanation" aria-label="This step" tabindex="0">{ explanation::explanation(scene) }</aside>
                }
                { panel::panel(scene).unwrap_or_default() }
                <p class="unseen" aria-live="polite" aria-atomic="true" id="spoken">{ scene.run.explained.spoken.clone() }</p>
            </>
        }
    }

    /// Follows the pointer outside the editor, which reports its own pointing.
    fn pointer(&self, clicked: bool) -> Callback<MouseEvent> {
        let send = self.send.clone();
        Callback::from(move |event: MouseEvent| {
            if !clicked && glue::closest(&event, ".sheet, .explanation").is_some() {
                send.emit(Message::Approach);
            }
            if glue::closest(&event, ".editor").is_none() {
                send.emit(Message::Point(phrase_under(&event), clicked));
            }
        })
    }
}

impl Component for StepTab {
    type Message = Message;
    type Properties = StoreProps;

    fn create(context: &Context<Self>) -> Self {
        let (store, send) = (&context.props().store, context.link().callback(|message| message));
        let tab = Self {
            sheet: Query::new(send.reform(|()| Message::Answered)),
            grid: Grid::new(send.reform(Message::Grid)),
            last_good: store.link.clone(),
            pending: VecDeque::new(),
            fresh: false,
            stopped: false,
            playing: false,
            spell: 0,
            phrase: Query::new(send.reform(|()| Message::Located)),
            in_source: false,
            pointed: None,
            pointing: false,
            printed: None,
            _listeners: [
                Listener::new("keydown", send.reform(Message::Key)),
                Listener::new("beforeprint", send.reform(|_| Message::Print(true))),
                Listener::new("afterprint", send.reform(|_| Message::Print(false))),
            ],
            send,
        };
        tab.ask(store);
        tab
    }

    fn changed(&mut self, context: &Context<Self>, old: &StoreProps) -> bool {
        let (store, old) = (&context.props().store, &old.store.link);
        let link = &store.link;
        if link.program != old.program {
            (self.pointed, self.pointing, self.in_source) = (None, false, false);
        }
        let same_run = link.same_run(old);
        self.stopped &= same_run;
        // These change the height of the current row.
        if (link.detail, link.view, link.get(LINE), link.get(FIRST_LINE))
            != (old.detail, old.view, old.get(LINE), old.get(FIRST_LINE))
        {
            self.grid.cue();
        }
        // Any other change may concern a part that a move left out.
        self.grid.set_moving(same_run && link.step != old.step);
        self.ask(store);
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let store = &context.props().store;
        match message {
            Message::Answered => self.take_answer(store),
            Message::Grid(message) => {
                if !self.grid.update(message, self.sheet.status() == Status::Waiting) {
                    return false;
                }
                self.ask(store);
                return self.sheet.status() != Status::Waiting;
            }
            // A move changes the store or brings an answer, and either draws the tab again.
            Message::Move(movement) => {
                self.go(store, movement);
                return std::mem::take(&mut self.playing);
            }
            Message::Change(change) if self.pending.is_empty() => store.change(change),
            Message::Change(change) => self.pending.push_back(Pending::Change(change)),
            Message::PlayOrPause => {
                (self.playing, self.spell) = (!self.playing, self.spell + 1);
                if self.playing {
                    self.go(
                        store,
                        if self.is_at_end(&store.link) { Move::To(0) } else { Move::Next },
                    );
                    self.book_tick(&store.link);
                }
            }
            Message::Tick(spell) if self.playing && spell == self.spell => {
                self.tick(store);
                return !self.playing;
            }
            Message::Tick(_) => return false,
            Message::GoOn => {
                self.stopped = false;
                self.ask(store);
            }
            Message::Key(event) => {
                let key = event.dyn_ref().and_then(glue::shortcut);
                if key.is_some_and(|key| keys::press(&key, store, &self.send)) {
                    event.prevent_default();
                }
                return false;
            }
            Message::Point(phrase, clicked) => {
                if let Some(phrase) = phrase.filter(|_| clicked) {
                    self.send.emit(Message::Move(Move::Consumer(phrase.start)));
                }
                self.in_source = false;
                return self.point(phrase);
            }
            Message::PointInSource(offset, clicked) => {
                let is_program =
                    self.reading(&store.link).is_none_or(|reading| reading.error.is_none());
                self.in_source = offset.is_some() && is_program;
                let Some(offset) = offset.filter(|_| is_program) else { return self.point(None) };
                match clicked {
                    true => self.send.emit(Message::Move(Move::Consumer(offset))),
                    false => self.approach(store),
                }
                self.phrase.ask(PhraseAt { link: store.link.clone(), offset });
                // If the same was asked before, no answer will come.
                self.send.emit(Message::Located);
                return false;
            }
            Message::Located => {
                let phrase = self.phrase.current().filter(|_| self.in_source);
                return phrase.is_some_and(|phrase| self.point(*phrase));
            }
            Message::Approach => {
                self.approach(store);
                return false;
            }
            Message::Print(true) => {
                let request = Sheet { window: Window::paper(), ..self.request(&store.link) };
                self.printed = engine::answer_here(&request).run.map(|run| run.rows);
            }
            Message::Print(false) => {
                self.printed = None;
                self.grid.cue();
                self.ask(store);
            }
        }
        true
    }

    fn rendered(&mut self, _: &Context<Self>, _: bool) {
        if let Some(rows) = &self.printed {
            return self.grid.set_style(rows);
        }
        let reading = self.sheet.answer();
        let Some(run) = reading.as_ref().and_then(|reading| reading.run.as_ref()) else { return };
        let is_cued = self.grid.is_cued(&run.rows);
        let must_scroll = is_cued && self.sheet.current().is_some();
        if !std::mem::take(&mut self.fresh) && !must_scroll {
            return;
        }
        self.grid.rendered(&run.rows);
        if self.pointed.is_some() {
            self.mark_pointed();
        }
        // Not while pointing, or the node under the pointer would be scrolled away.
        if !self.pointing || is_cued {
            glue::later(0, glue::centre_tree);
        }
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let store = &context.props().store;
        let (reading, shown) = (self.sheet.answer(), self.shown(&store.link));
        let reading = reading.as_deref();
        let scene = reading.and_then(|reading| {
            let run = reading.run.as_ref()?;
            let (place, stale) = (Place::of(&store.link, run.extent), reading.error.is_some());
            Some(Scene {
                store,
                shown: &shown,
                run,
                place,
                stale,
                stopped: self.stopped,
                send: &self.send,
            })
        });
        let scene = scene.as_ref();
        let scheme = scene.is_some_and(|scene| scene.run.language() == Some(Language::Scheme));
        let with_panel = scene.is_some() && !store.link.is(PANEL, "");
        html! {
            <>
                { menus::tools(store, scene) }
                <main
                    class={classes!("step", scheme.then_some("scheme"), with_panel.then_some("with-panel"))}
                    onmousemove={self.pointer(false)} onclick={self.pointer(true)}
                >
                    { source::source(store, reading, scene, self.marks(&store.link), &self.send) }
                    { scene.map_or_else(|| rows::placeholder(reading.is_some()), |scene| self.run(scene)) }
                    { answer::answer(scene, reading.is_some()) }
                    <NameCard names={Names::Run(shown.clone())} />
                </main>
            </>
        }
    }
}
