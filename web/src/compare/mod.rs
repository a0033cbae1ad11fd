//! The Compare tab: whether two programs, command sequences or expressions are equal.

mod evidence;
mod search;
mod triple;

pub use search::{Compare, document};
pub use triple::{TRIPLE, Triple, TripleFile};

use crate::engine::{Problem, Query, Status};
use crate::gallery::{self, Example};
use crate::glue::{self, Listener};
use crate::parts::definitions::{self, NameCard, Names};
use crate::parts::editor::Editor;
use crate::parts::export::{self, Subject};
use crate::parts::formula::sentence;
use crate::parts::{
    self, capitalised, caption, choices, field, lecture, menu, menu_item, messages, share, toggle,
};
use crate::settings::{OPEN_LINES, Settings};
use crate::store::{Store, StoreProps};
use lockstep_core::{LineId, Link, Origin};
use search::{Compared, Found, Question};
use std::rc::Rc;
use wasm_bindgen::JsCast;
use yew::prelude::*;

/// The link's field for the second text. The first is its program, which the Step tab shares.
pub const AGAINST: &str = "against";
/// How many cases of a proof are shown, if more than at first.
const CASES: &str = "cases";

/// `triple`, when a Hoare triple is to be proved.
const QUESTION: &str = "question";

pub fn view(store: Store) -> Html {
    match store.link.is(QUESTION, TRIPLE) {
        true => html! { <triple::TripleTab {store} /> },
        false => html! { <CompareTab {store} /> },
    }
}

/// Puts an opened file in the first editor.
pub fn open(link: &mut Link, text: String) {
    match link.is(QUESTION, TRIPLE) {
        true => link.set(TRIPLE, &text),
        false => open_first(link, text),
    }
}

/// The choice of what is to be proved.
fn questions(store: &Store) -> Html {
    let choice = |name, question: &'static str| {
        let turn = store.on(move |store| {
            store.change(move |link| {
                link.set(QUESTION, question);
                enter(link);
            });
            // The button has been made anew.
            glue::later(0, || glue::focus_on(r#".questions [aria-pressed="true"]"#));
        });
        toggle(name, store.link.is(QUESTION, question), turn)
    };
    let choices = choices("Prove", vec![choice("Equality", ""), choice("Hoare triple", TRIPLE)]);
    html! { <div class="questions">{ choices }</div> }
}

/// The words that stand for any phrase, and the user's hints.
fn law_fields(store: &Store) -> Html {
    let (options, words, hints) = (&store.link.options, store.clone(), store.clone());
    // Empty items are kept, or a space or a line break could not be typed.
    let split = |text: &str, at: char| -> Vec<String> {
        text.split(at).filter(|_| !text.is_empty()).map(String::from).collect()
    };
    let on_words = Callback::from(move |text: String| {
        words.edit(move |link| link.options.for_all = split(&text.replace(',', " "), ' '))
    });
    let on_hints = move |event: InputEvent| {
        let text = glue::field_value(&event);
        hints.edit(move |link| link.options.hints = split(&text, '\n'));
    };
    html! {
        <>
            <div>
                { caption("For all", sentence("words such as `a` that stand for any phrase")) }
                { field("For all", &options.for_all.join(" "), false, on_words) }
                { messages("For all", None, &[]) }
            </div>
            <div>
                { caption("Hints", "lemmas or invariants, one to a line".into()) }
                <textarea class="field" rows="1" aria-label="Hints" spellcheck="false" autocapitalize="off" value={options.hints.join("\n")} oninput={on_hints} />
            </div>
        </>
    }
}

fn open_first(link: &mut Link, text: String) {
    link.program = text;
    start_afresh(link);
}

/// An empty tab would not show what it is for. So the program gets the partner that the gallery has
/// for it, or else a copy of itself to edit.
pub fn enter(link: &mut Link) {
    if link.is(QUESTION, TRIPLE) {
        return triple::enter(link);
    }
    if link.get(AGAINST).is_some() {
        return;
    }
    if link.program.trim().is_empty() && link.options.definition.is_none() {
        link.program = gallery::welcome().program;
    }
    let partner = Example::shown(link).map_or("", |example| example.field("partner"));
    let second = if partner.is_empty() { link.program.clone() } else { partner.to_owned() };
    link.set(AGAINST, &second);
}

fn start_afresh(link: &mut Link) {
    link.step = 0;
    link.set(CASES, "");
    link.fold_all();
}

pub struct CompareTab {
    query: Query<Compare>,
    /// The last verdict, which may be on earlier texts.
    found: Option<Rc<Found>>,
    /// What to do once the evidence has been drawn again.
    then: Option<Box<dyn FnOnce()>>,
    _listeners: [Listener; 2],
}

pub enum Message {
    Answered,
    Key(Event),
    Click(MouseEvent),
    Resize,
}

impl CompareTab {
    fn ask(&self, store: &Store) {
        self.query.ask(Compare { link: store.link.clone(), window_width: glue::window_width() });
    }

    /// The answer, if it is about the texts as they stand.
    fn current(&self, link: &Link) -> Option<Rc<Compared>> {
        self.query.answer_if(|request| Question::of(&request.link) == Question::of(link))
    }

    fn side(
        &self,
        store: &Store,
        label: &'static str,
        origin: Origin,
        text: &str,
        remark: Html,
    ) -> Html {
        let current = self.current(&store.link);
        let is_here = |error: &&Problem| {
            error.is_in(Origin::SecondProgram) == (origin == Origin::SecondProgram)
        };
        let error = current.as_ref().and_then(|current| current.error.as_ref()).filter(is_here);
        let marks = Some(Vec::from_iter(error.and_then(|error| error.underline(origin))));
        let vocabulary = self.query.answer().map(|answer| answer.vocabulary.clone());
        let owner = store.clone();
        let oninput = move |text: String| {
            owner.edit(move |link| match origin {
                Origin::Program => open_first(link, text),
                _ => {
                    link.set(AGAINST, &text);
                    start_afresh(link);
                }
            });
        };
        html! {
            <div class="side">
                { caption(label, remark) }
                <Editor {label} text={text.to_owned()} {marks} {vocabulary} {oninput} />
                { messages(label, error, &[]) }
            </div>
        }
    }

    fn status(&self, link: &Link) -> Html {
        let remark = |text: &str| html! { <span class="reason">{ sentence(text) }</span> };
        match self.current(link).as_deref() {
            _ if Question::of(link).lacks_text() => remark(
                "Give two programs, two command sequences such as `1 add 2 add` and `3 add`, or two expressions such as `(+ NE NE)` and `(* 2 NE)`.",
            ),
            Some(Compared { error: Some(_), .. }) => {
                remark("There is nothing to compare until both can be read.")
            }
            Some(Compared { found: Some(found), .. }) => html! {
                <>
                    <span class={classes!("value", found.word.to_lowercase())}>{ found.word.clone() }</span>
                    { " " }{ remark(&capitalised(&found.reason)) }
                </>
            },
            _ if self.query.status() == Status::Stopped => remark("Stopped before a verdict."),
            _ => remark("Comparing…"),
        }
    }

    fn tools(&self, store: &Store, has_verdict: bool) -> Html {
        let item = |label, onclick| menu_item("file", label, onclick);
        let export = |store: &Store| export::show(store, Subject::Verdict(store.link.clone()));
        let items = html! {
            <>
                if has_verdict { { item("Export…", store.on(export)) } }
                { item("Print…", store.on(|_| glue::later(0, glue::print))) }
                { item("QR code…", store.on(share::show_qr_code)) }
            </>
        };
        let buttons = html! {
            <>
                if let Some(found) = self.found.as_ref().filter(|found| !found.definitions.is_empty()) {
                    <span class="roomy">{ definitions::opener(store, found.definitions.clone(), true) }</span>
                }
                { lecture::switch(store) }
                { menu("file", "File", items) }
            </>
        };
        parts::tools(store, buttons)
    }

    /// Does what `key` stands for, and says whether it stands for anything.
    fn press(&mut self, key: &str, store: &Store) -> bool {
        let link = &store.link;
        let found = self.found.as_ref().filter(|_| link.lecturing());
        let last = found.map_or(0, |found| found.evidence.last_step);
        let step = match key {
            "ArrowRight" | "PageDown" if link.step < last => link.step + 1,
            "ArrowLeft" | "PageUp" if last > 0 => link.step.min(last).saturating_sub(1),
            "Home" if last > 0 => 0,
            "End" if last > 0 => last,
            "PageDown" | "PageUp" if link.lecturing() => {
                glue::scroll_rows(if key == "PageUp" { -300 } else { 300 });
                return true;
            }
            _ => return lecture::press(key, store),
        };
        store.change(move |link| link.step = step);
        self.then = Some(Box::new(|| glue::reveal(".evidence-end")));
        true
    }

    /// Unfolds or folds the line whose button was clicked.
    fn toggle_line(&mut self, store: &Store, event: &MouseEvent) -> Option<()> {
        let id: LineId =
            glue::closest(event, "[data-line]")?.get_attribute("data-line")?.parse().ok()?;
        let case = glue::closest(event, "[data-case]")?.get_attribute("data-case")?;
        let (item, button) =
            (format!("{case}:{id}"), format!(r#"[data-case="{case}"] [data-line="{id}"]"#));
        store.change(move |link| link.toggle_item(OPEN_LINES, &item));
        self.then = Some(Box::new(move || glue::focus_on(&button)));
        Some(())
    }
}

impl Component for CompareTab {
    type Message = Message;
    type Properties = StoreProps;

    fn create(context: &Context<Self>) -> Self {
        let tab = Self {
            query: Query::new(context.link().callback(|()| Message::Answered)),
            found: None,
            then: None,
            _listeners: [
                Listener::new("resize", context.link().callback(|_| Message::Resize)),
                Listener::new("keydown", context.link().callback(Message::Key)),
            ],
        };
        tab.ask(&context.props().store);
        tab
    }

    fn changed(&mut self, context: &Context<Self>, _: &StoreProps) -> bool {
        self.ask(&context.props().store);
        true
    }

    fn update(&mut self, context: &Context<Self>, message: Message) -> bool {
        let store = &context.props().store;
        match message {
            Message::Answered => {
                if let Some(found) = self.query.current().and_then(|answer| answer.found.clone()) {
                    self.found = Some(found);
                    self.then.take().into_iter().for_each(|then| glue::later(0, then));
                }
                return true;
            }
            Message::Resize => self.ask(store),
            Message::Click(event) => _ = self.toggle_line(store, &event),
            Message::Key(event) => {
                let key = event.dyn_ref().and_then(glue::shortcut);
                if key.is_some_and(|key| self.press(&key, store)) {
                    event.prevent_default();
                }
            }
        }
        false
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let store = &context.props().store;
        let link = &store.link;
        let has_verdict = self.current(link).is_some_and(|answer| answer.found.is_some());
        let found = self.found.as_ref().filter(|_| !Question::of(link).lacks_text());
        let example = Example::shown(link).filter(|example| {
            Link::decode(example.field("link"))
                .is_ok_and(|given| given.get(AGAINST) == link.get(AGAINST))
        });
        let names = Names::Definitions(found.map_or(Vec::new(), |found| found.definitions.clone()));
        let has_laws = crate::course::definition_of(link).is_some();
        let remark = if link.options.definition.is_some() { "by your definition" } else { "" };
        html! {
            <>
                { self.tools(store, has_verdict) }
                <main class="compare" tabindex="-1" data-home="">
                    <section class="pair" aria-label="The two to compare">
                        if has_laws { { questions(store) } }
                        { self.side(store, "First", Origin::Program, &link.program, crate::terms::language_picker(store, None)) }
                        { self.side(store, "Second", Origin::SecondProgram, link.get(AGAINST).unwrap_or_default(), remark.into()) }
                        if has_laws { { law_fields(store) } }
                        if let Some(example) = example { { example.caption() } }
                        if !link.program.trim().is_empty() && link.get(AGAINST) == Some(&link.program) {
                            <p class="to-notice">{ "The second is a copy of the first. Change either, and see whether they still mean the same." }</p>
                        }
                    </section>
                    <div class="answer"><div role="status" aria-label="Verdict">{ self.status(link) }</div></div>
                    <section class={classes!("evidence", (!has_verdict).then_some("stale"))} aria-label="Evidence" onclick={context.link().callback(Message::Click)}>
                        if let Some(found) = found { { found.evidence.view(store) } }
                        <div class="evidence-end" />
                    </section>
                    <NameCard {names} />
                </main>
            </>
        }
    }
}
