//! The Define tab: a definition file, and whether its two semantics agree.

mod findings;
mod reading;
mod starts;
mod typeset;
pub mod words;

pub use findings::Search;
pub use reading::Reading;
pub use starts::WholeText;
pub use typeset::Typeset;

use crate::engine::{Named, Problem, Query, once};
use crate::gallery::Example;
use crate::glue;
use crate::parts::definitions::Pages;
use crate::parts::editor::{Editor, Vocabulary};
use crate::parts::formula::{raw, sentence};
use crate::parts::{self, button, caption, field, menu, menu_item, messages};
use crate::settings::Settings;
use crate::store::{Action, Store, StoreProps};
use lockstep_core::{Link, Origin};
use reading::Outline;
use std::rc::Rc;
use yew::prelude::*;

/// The value of a link's `view`.
pub const ID: &str = "define";

pub fn open_definition(link: &mut Link, text: String) {
    link.options.definition = Some(text);
    link.fold_all();
}

/// For other tabs: says that the user's own definition is in use, with the ways to it and away from it.
pub fn in_use(store: &Store) -> Html {
    if store.link.options.definition.is_none() {
        return Html::default();
    }
    html! {
        <p class="own-definition">
            { "This uses its own definition. " }
            <button type="button" class="plain" onclick={store.on(|store| go(store, ID, |_| ()))}>{ "Edit it" }</button>
            { ", or " }
            <button type="button" class="plain" onclick={store.on(put_away)}>{ "use the built-in ones" }</button>
            { "." }
        </p>
    }
}

/// Moves to a tab, in a way that Back undoes.
fn go(store: &Store, tab: &str, change: impl FnOnce(&mut Link)) {
    let mut link = Link::clone(&store.link);
    tab.clone_into(&mut link.tab);
    change(&mut link);
    store.send.emit(Action::Load(Box::new(link), String::new()));
}

fn put_away(store: &Store) {
    let mut link = Link::clone(&store.link);
    link.options.definition = None;
    link.fold_all();
    store.send.emit(Action::Load(Box::new(link), "The built-in definitions are in use.".into()));
}

fn show_symbols(store: &Store, text: Rc<str>) {
    let store = store.clone();
    once(Typeset(text.clone()), move |typeset| match typeset {
        Some(typeset) => store.edit(move |link| {
            // Nothing that was typed meanwhile may be lost.
            if link.options.definition.as_deref().is_none_or(|now| now == &*text) {
                open_definition(link, typeset);
            }
        }),
        None => store.notify("Mend the error first: only a definition can be typeset.".into()),
    });
}

pub struct DefineTab {
    reading: Query<Reading>,
    search: Query<Search>,
    /// That of the last text that was a definition.
    outline: Option<Rc<Outline>>,
    first_words: Rc<Vocabulary>,
}

impl DefineTab {
    /// What the editor shows: the link's definition, or else the start that the worker chose.
    fn text(&self, link: &Link) -> Option<Rc<str>> {
        match &link.options.definition {
            Some(text) => Some(text.as_str().into()),
            None => Some(self.reading.answer()?.text.clone()),
        }
    }

    fn follow(&mut self, link: &Link) {
        self.reading.ask(Reading { link: link.run_only() });
        if let Some(text) = self.text(link) {
            self.search.ask(Search::of(text));
        }
        if let Some(outline) = self.reading.answer().and_then(|read| read.definition.clone().ok()) {
            self.outline = Some(outline);
        }
    }

    fn tools(&self, store: &Store) -> Html {
        let item = |label, onclick| menu_item("file", label, onclick);
        let name = self.file_name();
        let files = html! {
            <>
                { item("Open a definition…", store.on(|store| store.send.emit(Action::ChooseFile))) }
                if let Some(text) = self.text(&store.link) {
                    { item("Save the definition", store.on(move |_| glue::save_file(&name, &text))) }
                }
                if store.link.options.definition.is_some() {
                    <hr />
                    { item("Use the built-in definitions", store.on(put_away)) }
                }
            </>
        };
        parts::tools(
            store,
            html! { <>{ starts::start_menu(store) }{ parts::lecture::exit(store) }{ menu("file", "File", files) }</> },
        )
    }

    fn file_name(&self) -> String {
        let title = self.outline.as_ref().map_or("", |outline| &outline.title);
        let words: Vec<&str> =
            title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let stem = if words.is_empty() { "definition".into() } else { words.join("-") };
        format!("{}.den", stem.to_lowercase())
    }

    fn editor(&self, store: &Store) -> Option<Html> {
        let (text, read) = (self.text(&store.link)?, self.reading.answer());
        let owner = store.clone();
        let oninput =
            Callback::from(move |text| owner.edit(move |link| open_definition(link, text)));
        let (errors, warnings) = match read.as_ref().map(|read| &read.definition) {
            Some(Err(errors)) => (&errors[..], &[][..]),
            Some(Ok(outline)) => (&[][..], &outline.warnings[..]),
            None => (&[][..], &[][..]),
        };
        let underlines = errors
            .iter()
            .chain(warnings)
            .filter_map(|problem| problem.underline(Origin::Definition));
        let is_read = read.as_ref().is_some_and(|read| read.text == text);
        let marks = is_read.then(|| underlines.collect::<Vec<_>>());
        let vocabulary =
            Some(self.outline.as_ref().map_or(&self.first_words, |outline| &outline.words).clone());
        let spelt = text.clone();
        let notation = store.on(|store| {
            store.show("Writing a definition", raw(include_str!("../../text/definitions.html")));
        });
        let read_whole = self.outline.clone().map(|outline| {
            store.on(move |store| {
                let definition = Named::Text(outline.text.clone());
                let pages = html! { <div class="pages" tabindex="0"><Pages {definition} /></div> };
                store.show("The whole definition, with what it inherits", pages);
            })
        });
        let aids = html! {
            <>
                if let Some(onclick) = read_whole {
                    <button type="button" class="plain" {onclick}>{ "Read it whole" }</button>
                }
                <button type="button" class="plain" onclick={notation}>{ "Notation" }</button>
                <button type="button" class="plain" title="Turn ASCII spellings into the chapter’s symbols" onclick={store.on(move |store| show_symbols(store, spelt.clone()))}>{ "Typeset" }</button>
            </>
        };
        Some(html! {
            <>
                { caption("Definition", aids) }
                <Editor label="Definition" text={AttrValue::from(text)} {vocabulary} {marks} {oninput} />
                { messages("Definition", errors, &warnings.iter().collect::<Vec<_>>()) }
            </>
        })
    }

    /// One program of the user's choice, with what both semantics make of it.
    fn trial(&self, store: &Store) -> Html {
        let typing = |part: fn(&mut Link) -> &mut String| {
            let store = store.clone();
            Callback::from(move |text| {
                store.edit(move |link| {
                    *part(link) = text;
                    link.fold_all();
                });
            })
        };
        let read = self.reading.answer();
        let trial = read.as_ref().map(|read| read.trial.as_ref());
        let typed = trial.and_then(Result::err).filter(|_| !store.link.program.trim().is_empty());
        let error = |origin| typed.filter(|error: &&Problem| error.is_in(origin));
        let marks = self
            .reading
            .current()
            .map(|_| Vec::from_iter(typed.and_then(|error| error.underline(Origin::Program))));
        let trial = trial.and_then(Result::ok);
        let answer = trial.map_or("", |trial| trial.summary.as_deref().unwrap_or("Running…"));
        let class = trial
            .and_then(|trial| trial.agree)
            .map(|agree| if agree { "agree" } else { "disagree" });
        let vocabulary = self.outline.as_ref().map(|outline| outline.program_words.clone());
        html! {
            <section class="trial" aria-label="Try a program">
                { caption("Try a program", Html::default()) }
                <Editor label="Program" text={store.link.program.clone()} {vocabulary} {marks} oninput={typing(|link| &mut link.program)} />
                { messages("Program", error(Origin::Program), &[]) }
                <div class="call">
                    <span aria-hidden="true">{ "Arguments" }</span>
                    { field("Arguments", &store.link.arguments, error(Origin::Arguments).is_some(), typing(|link| &mut link.arguments)) }
                    { button("Step through it", store.on(|store| go(store, "", |link| link.step = 0))) }
                </div>
                { messages("Arguments", error(Origin::Arguments), &[]) }
                <p role="status" aria-label="Answer" {class}>{ sentence(answer) }</p>
            </section>
        }
    }
}

impl Component for DefineTab {
    /// A worker has answered.
    type Message = ();
    type Properties = StoreProps;

    fn create(context: &Context<Self>) -> Self {
        let answered = context.link().callback(|()| ());
        let mut tab = Self {
            reading: Query::new(answered.clone()),
            search: Query::new(answered),
            outline: None,
            first_words: Rc::new(words::of_definitions(None)),
        };
        tab.follow(&context.props().store.link);
        tab
    }

    fn changed(&mut self, context: &Context<Self>, _: &StoreProps) -> bool {
        Component::update(self, context, ())
    }

    fn update(&mut self, context: &Context<Self>, (): ()) -> bool {
        self.follow(&context.props().store.link);
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let store = &context.props().store;
        // An example for another tab is about its program, and this tab is not.
        let example =
            Example::shown(&store.link).filter(|_| store.link.options.definition.is_some());
        let has_error = self.reading.answer().is_some_and(|read| read.definition.is_err());
        html! {
            <>
                { self.tools(store) }
                <main class="define">
                    <section class="manuscript" aria-label="Source">{ self.editor(store).unwrap_or_default() }</section>
                    <div class="report" tabindex="0" role="region" aria-label="Findings">
                        if let Some(example) = example { { example.caption() } }
                        { findings::verdict(store, &self.search, has_error) }
                        { self.trial(store) }
                        { findings::rules(&self.search) }
                    </div>
                </main>
            </>
        }
    }
}
