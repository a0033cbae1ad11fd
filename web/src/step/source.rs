//! The program and its arguments, with what is wrong with them and what the current step consumes.

use super::{Message, Scene};
use crate::gallery::Example;
use crate::parts::editor::{ERROR, Editor, Vocabulary};
use crate::parts::formula::sentence;
use crate::parts::{button, caption, field, messages};
use crate::session::Runner;
use crate::settings::Settings;
use crate::store::Store;
use crate::terms;
use lockstep_core::{Definition, Diagnostic, Language, Link, Origin, Span};
use std::rc::Rc;
use yew::prelude::*;

/// The words of the language being typed, which may not yet be that of the last run.
#[derive(Default)]
pub struct Words {
    keywords: Vec<String>,
    /// The language that the text's first word named.
    named: Option<Language>,
    vocabulary: Option<Rc<Vocabulary>>,
}

impl Words {
    pub fn follow(&mut self, link: &Link, runner: &Runner) {
        let code = link.program.lines().find(|line| line.trim_start().starts_with('('));
        let named = code.and_then(|line| {
            Language::from_id(line.split(['(', ' ', '\t']).find(|word| !word.is_empty())?)
        });
        let keywords = match (runner.current(), named) {
            (Some(session), _) => session.program.definition().keywords(),
            (None, Some(language)) if named != self.named => {
                Definition::builtin(language, &link.options).keywords()
            }
            _ => self.keywords.clone(),
        };
        self.named = named;
        if self.vocabulary.is_none() || keywords != self.keywords {
            let typed = runner.session.as_ref().and_then(|session| session.program.language());
            let mut vocabulary = terms::vocabulary(typed);
            for language in Language::ALL.iter().filter(|own| !own.is_in_term_model()) {
                vocabulary.add(language.id(), "header", language.name(), "");
            }
            for keyword in keywords.iter().filter(|keyword| Language::from_id(keyword).is_none()) {
                vocabulary.add(keyword, "keyword", "", "");
            }
            (self.keywords, self.vocabulary) = (keywords, Some(Rc::new(vocabulary)));
        }
    }
}

pub fn marks(
    runner: &Runner,
    scene: Option<&Scene<'_>>,
    pointed: Option<Span>,
) -> Vec<(Span, &'static str)> {
    if let Some(error) = &runner.error {
        return error
            .span
            .filter(|_| error.origin == Origin::Program)
            .map(|span| (span, ERROR))
            .into_iter()
            .collect();
    }
    let Some(Scene { explanation, place, session, store, .. }) = scene else { return Vec::new() };
    // The row that ends the run opens with the last transition, and may name a command that is stuck.
    let ends = place.at_end() && session.run().has_ending();
    let stuck =
        ends.then(|| session.run().explain(session.rows() - 1, store.link.view).redex).flatten();
    let marks = [
        (explanation.redex, "redex"),
        (explanation.result, "result"),
        (stuck, "stuck"),
        (pointed, "pointed"),
    ];
    marks.into_iter().filter_map(|(span, class)| Some((span?, class))).collect()
}

pub fn source(
    store: &Store,
    runner: &Runner,
    words: &Words,
    marks: Vec<(Span, &'static str)>,
    send: &Callback<Message>,
) -> Html {
    let link = &store.link;
    let typing = |part: fn(&mut Link) -> &mut String| {
        let store = store.clone();
        Callback::from(move |text| {
            store.edit(move |link| {
                *part(link) = text;
                link.options.case = 0;
                link.fold_all();
            });
        })
    };
    let notes = runner.current().map_or(&[][..], |session| session.program.notes());
    let about = |label, arguments: bool| {
        let here = |diagnostic: &&Diagnostic| match diagnostic.origin {
            Origin::Input => false,
            origin => (origin == Origin::Arguments) == arguments,
        };
        messages(
            label,
            runner.error.as_ref().filter(here),
            &notes.iter().filter(here).collect::<Vec<_>>(),
        )
    };
    let language = runner.current().and_then(|session| session.program.language());
    // While the text is not a program, the field stays the one that the last run had.
    let last = runner.session.as_ref().and_then(|session| session.program.language());
    let reads = language.or(link.options.language).or(last).is_some_and(Language::is_in_term_model)
        || runner.error.as_ref().is_some_and(|error| error.origin == Origin::Input);
    let hint = if language == Some(Language::PostFix) { "first on top" } else { "" };
    let bad_arguments =
        runner.error.as_ref().is_some_and(|error| error.origin == Origin::Arguments);
    // With no run there is no View menu, and so no other way to this switch.
    let way_back = (link.options.restricted && runner.session.is_none())
        .then(|| button("Use full ELMM", store.changing(|link| link.options.restricted = false)));
    let notice = Example::shown(link).map(|example| {
        html! { <p class="to-notice"><b>{ sentence(example.field("title")) }{ ". " }</b>{ sentence(example.field("notice")) }</p> }
    });
    html! {
        <section class="source" aria-label="Source">
            <div class="program">
                { caption("Program", terms::language_picker(store, language)) }
                <Editor
                    label="Program" text={link.program.clone()} {marks}
                    vocabulary={words.vocabulary.clone().unwrap_or_else(|| Rc::new(Vocabulary::new(";")))}
                    oninput={typing(|link| &mut link.program)}
                    onpoint={send.reform(|(offset, clicked)| Message::PointInSource(offset, clicked))}
                />
                { about("Program", false) }
                { way_back.unwrap_or_default() }
            </div>
            if reads {
                { terms::input_field(store, runner.error.as_ref(), notes) }
            } else {
                <div class="arguments">
                    { caption("Arguments", hint.into()) }
                    { field("Arguments", &link.arguments, bad_arguments, typing(|link| &mut link.arguments)) }
                    { about("Arguments", true) }
                </div>
            }
            { runner.current().and_then(|session| super::symbolic::case_picker(store, session)).unwrap_or_default() }
            { notice.unwrap_or_default() }
            { crate::define::in_use(store) }
        </section>
    }
}
