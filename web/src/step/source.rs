//! The program and its arguments, with what is wrong with them and what the current step consumes.

use super::sheet::Reading;
use super::{Message, Scene};
use crate::engine::Problem;
use crate::gallery::Example;
use crate::parts::editor::{Editor, Mark, Vocabulary};
use crate::parts::{button, caption, field, messages};
use crate::settings::Settings;
use crate::store::Store;
use crate::terms;
use lockstep_core::{Definition, Language, Link, Origin, Program};
use yew::prelude::*;

/// Runs in the worker. A text that is not yet a program has the words of the language that it names, if any.
pub fn vocabulary(link: &Link, program: Option<&Program>) -> Option<Vocabulary> {
    if let Some(program) = program.filter(|program| !program.columns().is_empty()) {
        return Some(crate::define::words::of_programs(program.definition()));
    }
    let (language, keywords) = match program {
        Some(program) => (program.language(), program.definition().keywords()),
        None if link.options.definition.is_some() => return None,
        None => {
            let code = link.program.lines().find(|line| line.trim_start().starts_with('('))?;
            let header = code.split(['(', ' ', '\t']).find(|word| !word.is_empty())?;
            let language = Language::from_id(header)?;
            (Some(language), Definition::builtin(language, &link.options).keywords())
        }
    };
    let mut vocabulary = terms::vocabulary(language);
    for language in Language::ALL.iter().filter(|language| !language.is_in_term_model()) {
        vocabulary.add(language.id(), "header", language.name(), "");
    }
    for keyword in keywords.iter().filter(|keyword| Language::from_id(keyword).is_none()) {
        vocabulary.add(keyword, "keyword", "", "");
    }
    Some(vocabulary)
}

pub fn source(
    store: &Store,
    reading: Option<&Reading>,
    scene: Option<&Scene<'_>>,
    marks: Option<Vec<Mark>>,
    send: &Callback<Message>,
) -> Html {
    let link = &store.link;
    let typing = |part: fn(&mut Link) -> &mut String| {
        let store = store.clone();
        Callback::from(move |text| {
            store.edit(move |link| {
                *part(link) = text;
                link.start_afresh();
            });
        })
    };
    let error = reading.and_then(|reading| reading.error.as_ref());
    let notes = reading.map_or(&[][..], |reading| &reading.notes);
    let about = |label, arguments: bool| {
        let here = |problem: &&Problem| {
            !problem.is_in(Origin::Input) && problem.is_in(Origin::Arguments) == arguments
        };
        messages(label, error.filter(here), &notes.iter().filter(here).collect::<Vec<_>>())
    };
    let current = scene.filter(|scene| !scene.stale);
    let language = current.and_then(|scene| scene.run.language());
    // While the text is not a program, the field stays the one that the last run had.
    let last = scene.and_then(|scene| scene.run.language());
    let reads = language.or(link.options.language).or(last).is_some_and(Language::is_in_term_model)
        || error.is_some_and(|error| error.is_in(Origin::Input));
    let hint = if language == Some(Language::PostFix) { "first on top" } else { "" };
    let bad_arguments = error.is_some_and(|error| error.is_in(Origin::Arguments));
    // With no run there is no View menu, and so no other way to this switch.
    let way_back = (link.options.restricted && error.is_some() && scene.is_none())
        .then(|| button("Use full ELMM", store.changing(|link| link.options.restricted = false)));
    let notice = Example::shown(link).map(Example::caption);
    html! {
        <section class="source" aria-label="Source">
            <div class="program">
                { caption("Program", terms::language_picker(store, language)) }
                <Editor
                    label="Program" text={link.program.clone()} {marks}
                    vocabulary={reading.and_then(|reading| reading.vocabulary.clone())}
                    oninput={typing(|link| &mut link.program)}
                    onpoint={send.reform(|(offset, clicked)| Message::PointInSource(offset, clicked))}
                />
                { about("Program", false) }
                { way_back.unwrap_or_default() }
            </div>
            if reads {
                { terms::input_field(store, error, notes) }
            } else {
                <div class="arguments">
                    { caption("Arguments", hint.into()) }
                    { field("Arguments", &link.arguments, bad_arguments, typing(|link| &mut link.arguments)) }
                    { about("Arguments", true) }
                </div>
            }
            { current.and_then(super::symbolic::case_picker).unwrap_or_default() }
            { scene.and_then(|scene| scene.run.runs.as_ref()).map(|runs| runs.view(store)).unwrap_or_default() }
            { notice.unwrap_or_default() }
            { crate::define::in_use(store) }
        </section>
    }
}
