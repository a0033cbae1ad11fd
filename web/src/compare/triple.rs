//! The Compare tab's other question: whether a Hoare triple holds.

use super::evidence::widths;
use crate::engine::{Named, Problem, Request, Status, Turn, Worker, kept, once, use_answer};
use crate::parts::definitions::{NameCard, Names};
use crate::parts::editor::{Editor, Vocabulary};
use crate::parts::formula::{Setting, raw, sentence};
use crate::parts::share::text_to_take;
use crate::parts::{self, button, capitalised, caption, lecture, messages, proof};
use crate::store::StoreProps;
use lockstep_core::{Detail, Diagnostic, Export, Format, Hoare, Language, Link, Origin};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use yew::prelude::*;

/// The link's field for the triple. It is apart from the program, which the Step tab must be able to run.
pub const TRIPLE: &str = "triple";
const FIRST: &str = "{0 ≤ x}\nwhile 0 < x {invariant 0 ≤ x} do x := x - 1\n{x = 0}";

pub fn enter(link: &mut Link) {
    if link.get(TRIPLE).is_none() {
        link.set(TRIPLE, FIRST);
    }
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Triple {
    link: Rc<Link>,
    /// In pixels.
    window_width: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Decided {
    definition: Named,
    vocabulary: Option<Rc<Vocabulary>>,
    found: Result<Found, Problem>,
}

#[derive(Serialize, Deserialize)]
struct Found {
    word: String,
    reason: String,
    /// As markup.
    evidence: String,
}

/// Without a definition of the user's, a triple is about IMP: no other built-in language has a store.
fn decide(link: &Link) -> Rc<Result<Hoare, Diagnostic>> {
    let (text, mut options) = (link.get(TRIPLE).unwrap_or_default(), link.options.clone());
    if options.definition.is_none() {
        options.language = Some(Language::Imp);
    }
    kept(&(text.to_owned(), options.clone(), link.view), || Hoare::new(text, &options, link.view))
}

impl Request for Triple {
    type Answer = Decided;

    const PAUSE_MS: u32 = 250;

    fn worker(&self) -> Worker {
        Worker::Search
    }

    fn answer(&self, _: &mut Turn) -> Decided {
        let definition = match &self.link.options.definition {
            Some(text) => Named::Text(text.as_str().into()),
            None => Named::BuiltIn(Language::Imp.id().into()),
        };
        let vocabulary = definition.open().map(|definition| {
            let mut words = crate::define::words::of_programs(&definition);
            words.add("invariant", "header", "", "");
            Rc::new(words)
        });
        let found = match &*decide(&self.link) {
            Ok(hoare) => Ok(Found {
                word: hoare.verdict.id().into(),
                reason: hoare.reason.clone(),
                evidence: self.evidence(hoare),
            }),
            Err(error) => Err(Problem::from(error)),
        };
        Decided { definition, vocabulary, found }
    }
}

impl Triple {
    fn evidence(&self, hoare: &Hoare) -> String {
        let (ems, _) = widths(&self.link, self.window_width);
        let mut markup = String::new();
        if let Some(condition) = &hoare.condition {
            let condition = Setting::within(ems).markup(condition, None);
            markup += &format!(r#"<h2>Not proved</h2><p class="condition">{condition}</p>"#);
        }
        if !hoare.lines.is_empty() {
            markup += r#"<h2>The annotated program</h2><div class="annotated">"#;
            for line in &hoare.lines {
                let depth = line.depth.min(ems / 6);
                markup += &format!(
                    r#"<p class="{}">{}{}</p>"#,
                    if line.is_assertion { "assertion" } else { "" },
                    r#"<span class="inside"></span>"#.repeat(depth),
                    Setting::within(ems - 2 * depth).markup(&line.formula, None)
                );
            }
            markup += "</div>";
        }
        if let Some(found) = &hoare.proof {
            let lines = proof::markup(found, Detail::Outline, self.link.view, ems);
            markup += &format!(
                r#"<details><summary>The proof from the denotational semantics</summary><div class="grid">{lines}</div></details>"#
            );
        }
        format!("<div>{markup}</div>")
    }
}

/// The verdict on a link's triple, as LaTeX.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct TripleFile(Rc<Link>);

impl Request for TripleFile {
    type Answer = Option<String>;

    fn worker(&self) -> Worker {
        Worker::Search
    }

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        let mut export = Export::default();
        (export.format, export.view) = (Format::Latex, self.0.view);
        Some(Result::as_ref(&decide(&self.0)).ok()?.document(&export))
    }
}

#[component]
pub fn TripleTab(props: &StoreProps) -> Html {
    let (store, link) = (&props.store, &props.store.link);
    let query =
        use_answer(Triple { link: link.clone(), window_width: crate::glue::window_width() });
    let (answer, current) = (query.answer(), query.current());
    let found = current.as_ref().map(|current| current.found.as_ref());
    let error = found.and_then(Result::err);
    let remark = |text: &str| html! { <span class="reason">{ sentence(text) }</span> };
    let status = match found {
        Some(Ok(found)) => html! {
            <>
                <span class={classes!("value", found.word.clone())}>{ capitalised(&found.word).trim_end_matches('.') }</span>
                { " " }{ remark(&found.reason) }
            </>
        },
        Some(Err(_)) => remark("There is nothing to prove until the triple can be read."),
        None if query.status() == Status::Stopped => remark("Stopped before a verdict."),
        None => remark("Proving…"),
    };
    let owner = store.clone();
    let oninput = move |text: String| owner.edit(move |link| link.set(TRIPLE, &text));
    let marks =
        found.map(|_| Vec::from_iter(error.and_then(|error| error.underline(Origin::Program))));
    let vocabulary = answer.as_ref().and_then(|answer| answer.vocabulary.clone());
    let names = Names::Definitions(answer.iter().map(|answer| answer.definition.clone()).collect());
    let latex = store.on(|store| {
        let store = store.clone();
        once(TripleFile(store.link.clone()), move |latex| match latex {
            Some(text) => {
                store.show("LaTeX", text_to_take("Exported text", text.into(), Html::default()))
            }
            None => store.notify("There is nothing to export yet.".into()),
        });
    });
    let language = if link.options.definition.is_some() { "by your definition" } else { "IMP" };
    html! {
        <>
            { parts::tools(store, html! { <>{ lecture::switch(store) }{ button("LaTeX", latex) }</> }) }
            <main class="compare" tabindex="-1" data-home="">
                <section class="pair" aria-label="The triple">
                    { super::questions(store) }
                    <div class="side triple">
                        { caption("Triple", language.into()) }
                        <Editor label="Triple" text={link.get(TRIPLE).unwrap_or_default().to_owned()} {marks} {vocabulary} {oninput} />
                        { messages("Triple", error, &[]) }
                    </div>
                    <p class="to-notice">{ sentence("Write `{P} program {Q}`, with `{invariant I}` after the test of each loop. The triple says nothing of a run that does not end.") }</p>
                </section>
                <div class="answer"><div role="status" aria-label="Verdict">{ status }</div></div>
                <section class={classes!("evidence", current.is_none().then_some("stale"))} aria-label="Evidence">
                    if let Some(Ok(found)) = answer.as_ref().map(|answer| &answer.found) { { raw(found.evidence.clone()) } }
                </section>
                <NameCard {names} />
            </main>
        </>
    }
}
