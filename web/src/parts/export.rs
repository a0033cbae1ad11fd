//! The dialog that turns a run, or a verdict and its proof, into LaTeX, a handout or text.

use super::share::text_to_take;
use super::{button, checkbox, choices, field, grouped, messages, toggle};
use crate::engine::{Problem, Request, Shown, Turn, Worker, use_answer};
use crate::settings::{HIDE, Settings};
use crate::store::Store;
use crate::{compare, glue};
use lockstep_core::{Columns, Export, Format, Link, Paper};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use yew::prelude::*;

/// More would be slow to show. The command line has no such bound.
const MOST_ROWS: usize = 200;
const MOST_BYTES: usize = 2 << 20;

/// Each with its name and the ending of its file.
const FORMATS: [(Format, &str, &str); 3] = [
    (Format::Latex, "LaTeX", "tex"),
    (Format::Html, "HTML handout", "html"),
    (Format::Text, "Text", "txt"),
];
/// Each with its name and the column that it hides.
const COLUMNS: [(Columns, &str, &str); 3] = [
    (Columns::Both, "Both", ""),
    (Columns::Operational, "Operational", "denotational"),
    (Columns::Denotational, "Denotational", "operational"),
];

/// Widths for LaTeX, each with its name. Any length can be typed as well.
const PAPERS: [(&str, &str); 3] = [("", "Own page"), ("article", "article"), ("beamer", "beamer")];

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Subject {
    Run(Shown),
    /// That of the Compare tab.
    Verdict(Rc<Link>),
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
struct Choices {
    /// These two are positions in the lists above.
    format: usize,
    columns: usize,
    /// As [`Paper`] reads it, or nothing for a document's own margins.
    paper: String,
    fragment: bool,
}

#[derive(Clone, PartialEq, Properties, Serialize, Deserialize)]
pub struct Document {
    subject: Subject,
    choices: Choices,
}

#[derive(Serialize, Deserialize)]
pub struct Written {
    text: Rc<str>,
    /// The first row and the last, if it is not the whole run.
    part: Option<(usize, usize)>,
}

impl Request for Document {
    type Answer = Option<Written>;

    fn worker(&self) -> Worker {
        match self.subject {
            Subject::Run(_) => Worker::Rows,
            Subject::Verdict(_) => Worker::Search,
        }
    }

    fn continues(&self, _: &Self) -> bool {
        true
    }

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        let mut export = Export::default();
        export.format = FORMATS[self.choices.format].0;
        export.fragment = self.choices.fragment;
        // The dialog says what is wrong with a width that cannot be read.
        export.paper = self.choices.paper.parse().unwrap_or(Paper::Default);
        match &self.subject {
            Subject::Run(shown) => {
                export.columns = COLUMNS[self.choices.columns].0;
                of_run(shown, export)
            }
            Subject::Verdict(link) => {
                Some(Written { text: compare::document(link, export)?.into(), part: None })
            }
        }
    }
}

fn of_run(shown: &Shown, mut export: Export) -> Option<Written> {
    let (link, session) = (&shown.link, shown.session()?);
    (export.detail, export.view, export.max_bytes) = (link.detail, link.view, MOST_BYTES);
    let rows = session.rows();
    let part = (rows > MOST_ROWS || session.run().verdict().is_none()).then(|| {
        let first = link.step.min(rows.saturating_sub(MOST_ROWS));
        (first, rows.min(first + MOST_ROWS) - 1)
    });
    if let Some((first, last)) = part {
        export.rows = first..=last;
    }
    let text = export.document(&session.program, &mut session.run_mut());
    Some(Written { text: text.into(), part })
}

pub fn show(store: &Store, subject: Subject) {
    let columns = COLUMNS.iter().position(|(.., hidden)| store.link.is(HIDE, hidden)).unwrap_or(0);
    store.show(
        "Export",
        html! { <Dialog {subject} choices={Choices { columns, ..Choices::default() }} /> },
    );
}

fn latex_choices(state: &UseStateHandle<Choices>) -> Html {
    let chosen = Choices::clone(state);
    let set_paper = {
        let state = state.clone();
        Callback::from(move |paper: String| state.set(Choices { paper, ..Choices::clone(&state) }))
    };
    let preset = |(paper, name): (&'static str, _)| {
        toggle(name, chosen.paper == paper, set_paper.reform(move |_| paper.into()))
    };
    let is_preset = PAPERS.iter().any(|(paper, _)| *paper == chosen.paper);
    let error =
        chosen.paper.parse::<Paper>().err().filter(|_| !is_preset).as_ref().map(Problem::from);
    let (flipped, state) =
        (Choices { fragment: !chosen.fragment, ..chosen.clone() }, state.clone());
    html! {
        <div>
            <div class="buttons latex">
                { choices("Width", PAPERS.map(preset).into()) }
                <label class="check">
                    <span aria-hidden="true">{ "or" }</span>
                    { field("Other width", if is_preset { "" } else { &chosen.paper }, error.is_some(), set_paper.clone()) }
                    <span aria-hidden="true">{ "such as 12cm" }</span>
                </label>
                { checkbox("Fragment, to paste", chosen.fragment, Callback::from(move |_| state.set(flipped.clone()))) }
            </div>
            { messages("Other width", error.as_ref(), &[]) }
        </div>
    }
}

#[component]
fn Dialog(first: &Document) -> Html {
    let state = use_state(|| first.choices.clone());
    let chosen = &*state;
    let written =
        use_answer(Document { subject: first.subject.clone(), choices: chosen.clone() }).current();
    let written = written.as_deref().and_then(Option::as_ref);
    let choice = |name, other: Choices| {
        let state = state.clone();
        toggle(name, other == *chosen, Callback::from(move |_| state.set(other.clone())))
    };
    let formats = (0..)
        .zip(FORMATS)
        .map(|(format, (_, name, _))| choice(name, Choices { format, ..chosen.clone() }));
    let columns = (0..)
        .zip(COLUMNS)
        .map(|(columns, (_, name, _))| choice(name, Choices { columns, ..chosen.clone() }));
    let (format, _, ending) = FORMATS[chosen.format];
    let text = written.map(|written| {
        let saved = written.text.clone();
        let download =
            Callback::from(move |_| glue::save_file(&format!("lockstep.{ending}"), &saved));
        text_to_take("Exported text", written.text.clone().into(), button("Download", download))
    });
    html! {
        <>
            <div class="buttons">
                { choices("Format", formats.collect()) }
                if matches!(first.subject, Subject::Run(_)) { { choices("Columns", columns.collect()) } }
            </div>
            if format == Format::Latex { { latex_choices(&state) } }
            if let Some((first, last)) = written.and_then(|written| written.part) {
                <p>{ format!("This run is long, so these are rows {} to {}. The command line exports any number.", grouped(first), grouped(last)) }</p>
            }
            { text.unwrap_or_else(|| html! { <p class="awaited">{ "Writing…" }</p> }) }
        </>
    }
}
