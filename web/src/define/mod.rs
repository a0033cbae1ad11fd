//! The Define tab: a definition file, and whether its two semantics agree.

mod findings;
mod search;
mod starts;
mod typeset;
mod words;

use crate::gallery::Example;
use crate::glue;
use crate::parts::editor::{ERROR, Editor, Vocabulary};
use crate::parts::formula::{raw, sentence};
use crate::parts::{self, button, capitalised, caption, field, menu, menu_item, messages};
use crate::session::Runner;
use crate::settings::Settings;
use crate::store::{Action, Store, StoreProps};
use lockstep_core::{Definition, Diagnostic, Link, Origin};
use search::Search;
use std::rc::Rc;
use yew::prelude::*;

/// The value of a link's `view`.
pub const ID: &str = "define";

pub fn open_definition(link: &mut Link, text: String) {
    link.options.definition = Some(text);
    link.fold_all();
}

/// For other tabs: says that the user's own definition is in use, with the ways to it and away from it.
/// It is inlined, or asking would load this tab's part of the page on every visit.
#[inline(always)]
pub fn in_use(store: &Store) -> Html {
    if store.link.options.definition.is_some() { own_definition(store) } else { Html::default() }
}

fn own_definition(store: &Store) -> Html {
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

pub struct DefineTab {
    /// What the editor shows: the link's definition, or else a start that becomes one when it is edited.
    text: AttrValue,
    error: Option<Diagnostic>,
    /// The check of the last text that was a definition.
    search: Option<Rc<Search>>,
    vocabulary: Rc<Vocabulary>,
    program_words: Rc<Vocabulary>,
    runner: Runner,
    progress: Callback<()>,
}

impl DefineTab {
    fn follow(&mut self, link: &Link) {
        self.runner.follow(link);
        let text = link.options.definition.clone().unwrap_or_else(|| {
            starts::extending(self.runner.session.as_ref().map(|own| own.program.definition()))
        });
        if text == self.text.as_str() && (self.search.is_some() || self.error.is_some()) {
            return;
        }
        match Definition::read(&text) {
            Ok(definition) => {
                self.vocabulary = Rc::new(words::of_definitions(Some(&definition)));
                self.program_words = Rc::new(words::of_programs(&definition));
                self.search = Some(Search::start(definition, self.progress.clone()));
                self.error = None;
            }
            Err(error) => self.error = Some(error),
        }
        self.text = text.into();
    }

    fn current(&self) -> Option<&Rc<Search>> {
        self.search.as_ref().filter(|_| self.error.is_none())
    }

    fn tools(&self, store: &Store) -> Html {
        let item = |label, onclick| menu_item("file", label, onclick);
        let (text, name) = (self.text.clone(), self.file_name());
        let files = html! {
            <>
                { item("Open a definition…", store.on(|store| store.send.emit(Action::ChooseFile))) }
                { item("Save the definition", store.on(move |_| glue::save_file(&name, &text))) }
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
        let title = self.search.as_ref().map_or("", |search| search.definition.title());
        let words: Vec<&str> =
            title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let stem = if words.is_empty() { "definition".into() } else { words.join("-") };
        format!("{}.den", stem.to_lowercase())
    }

    fn editor(&self, store: &Store) -> Html {
        let owner = store.clone();
        let oninput = move |text| owner.edit(move |link| open_definition(link, text));
        let span = self.error.as_ref().and_then(|error| error.span);
        let marks: Vec<_> = span.map(|span| (span, ERROR)).into_iter().collect();
        // The underline may be scrolled out of sight.
        let placed = self.error.clone().map(|mut error| {
            if let Some(before) = span.and_then(|span| self.text.get(..span.range().start)) {
                error.message =
                    format!("line {}: {}", 1 + before.matches('\n').count(), error.message);
            }
            error
        });
        let definition = self.current().map(|search| search.definition.clone());
        let show_symbols = store.on(move |store| match definition.as_ref().map(typeset::typeset) {
            Some(text) => store.edit(move |link| open_definition(link, text)),
            None => store.notify("Mend the error first: only a definition can be typeset.".into()),
        });
        let notation = store.on(|store| {
            store.show("Writing a definition", raw(include_str!("../../text/definitions.html")));
        });
        let last = self.search.as_ref().map(|search| search.definition.clone());
        let read = last.map(|definition| {
            store.on(move |store| {
                let pages = html! { <div class="pages" tabindex="0">{ parts::definitions::sections(&definition) }</div> };
                store.show("The whole definition, with what it inherits", pages);
            })
        });
        let aids = html! {
            <>
                if let Some(onclick) = read {
                    <button type="button" class="plain" {onclick}>{ "Read it whole" }</button>
                }
                <button type="button" class="plain" onclick={notation}>{ "Notation" }</button>
                <button type="button" class="plain" title="Turn ASCII spellings into the chapter’s symbols" onclick={show_symbols}>{ "Typeset" }</button>
            </>
        };
        html! {
            <section class="manuscript" aria-label="Source">
                { caption("Definition", aids) }
                <Editor label="Definition" text={self.text.clone()} vocabulary={self.vocabulary.clone()} {marks} oninput={Callback::from(oninput)} />
                { messages("Definition", placed.as_ref(), &[]) }
            </section>
        }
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
        let typed = self.runner.error.as_ref().filter(|_| !store.link.program.trim().is_empty());
        let error = |origin| typed.filter(|error| error.origin == origin);
        let marks: Vec<_> =
            error(Origin::Program).and_then(|own| Some((own.span?, ERROR))).into_iter().collect();
        let run = self.runner.current().map(|session| session.run());
        let verdict = run.as_ref().and_then(|run| run.verdict());
        let answer = match (&run, verdict) {
            (_, Some(verdict)) => {
                capitalised(&verdict.summary().chars().take(400).collect::<String>())
            }
            (Some(_), None) => "Running…".into(),
            (None, None) => String::new(),
        };
        let agrees = verdict.and_then(|verdict| verdict.agree);
        html! {
            <section class="trial" aria-label="Try a program">
                { caption("Try a program", Html::default()) }
                <Editor label="Program" text={store.link.program.clone()} vocabulary={self.program_words.clone()} {marks} oninput={typing(|link| &mut link.program)} />
                { messages("Program", error(Origin::Program), &[]) }
                <div class="call">
                    <span aria-hidden="true">{ "Arguments" }</span>
                    { field("Arguments", &store.link.arguments, error(Origin::Arguments).is_some(), typing(|link| &mut link.arguments)) }
                    { button("Step through it", store.on(|store| go(store, "", |link| link.step = 0))) }
                </div>
                { messages("Arguments", error(Origin::Arguments), &[]) }
                <p role="status" aria-label="Answer" class={agrees.map(|agrees| if agrees { "agree" } else { "disagree" })}>{ sentence(&answer) }</p>
            </section>
        }
    }
}

impl Component for DefineTab {
    type Message = ();
    type Properties = StoreProps;

    fn create(context: &Context<Self>) -> Self {
        let progress = context.link().callback(|()| ());
        let mut tab = Self {
            text: AttrValue::default(),
            error: None,
            search: None,
            vocabulary: Rc::new(words::of_definitions(None)),
            program_words: Rc::new(Vocabulary::new(";")),
            runner: Runner::new(progress.clone()),
            progress,
        };
        tab.follow(&context.props().store.link);
        tab
    }

    fn changed(&mut self, context: &Context<Self>, _: &StoreProps) -> bool {
        self.follow(&context.props().store.link);
        true
    }

    fn view(&self, context: &Context<Self>) -> Html {
        let store = &context.props().store;
        let notice = Example::shown(&store.link).map(|example| {
            html! { <p class="to-notice"><b>{ sentence(example.field("title")) }{ ". " }</b>{ sentence(example.field("notice")) }</p> }
        });
        html! {
            <>
                { self.tools(store) }
                <main class="define">
                    { self.editor(store) }
                    <div class="report" tabindex="0" role="region" aria-label="Findings">
                        { notice.unwrap_or_default() }
                        { findings::verdict(store, self.current()) }
                        { self.trial(store) }
                        { self.current().map(|search| findings::rules(search)).unwrap_or_default() }
                    </div>
                </main>
            </>
        }
    }
}
