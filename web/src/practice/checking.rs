//! Check my proof: the marks follow the text as it is typed.

use super::marks;
use super::written::{self, Written};
use crate::course;
use crate::engine::{Named, Problem, Query, Request, Status, Turn, Worker, kept, once};
use crate::parts::editor::{self, Editor, Vocabulary};
use crate::parts::formula::{raw, sentence};
use crate::parts::{button, caption, messages};
use crate::store::{Action, Store};
use lockstep_core::practice::{Ask, Exercise, GOAL_FIELD, Mark, PROOF_FIELD, Summary, Work};
use lockstep_core::{Link, Origin, Program, RunKind};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

#[derive(PartialEq, Serialize, Deserialize)]
pub struct CheckProof {
    written: Written,
    window_width: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Checked {
    pub definition: Named,
    name: String,
    vocabulary: Rc<Vocabulary>,
    underlines: Vec<editor::Mark>,
    /// A class, and a sentence on the whole proof.
    summary: Option<(String, String)>,
    /// As markup.
    marks: String,
    has_rules: bool,
    is_derivation: bool,
}

impl CheckProof {
    pub fn of(link: &Link, window_width: usize) -> Self {
        Self { written: Written::of(link), window_width }
    }
}

impl Request for CheckProof {
    type Answer = Result<Checked, Problem>;

    /// A line that is half typed is not yet worth calling wrong.
    const PAUSE_MS: u32 = 350;

    fn worker(&self) -> Worker {
        Worker::Search
    }

    fn continues(&self, earlier: &Self) -> bool {
        self.written == earlier.written
    }

    fn answer(&self, turn: &mut Turn) -> Self::Answer {
        let check =
            kept(&self.written, || RefCell::new((self.written.verifier(), Vec::<Mark>::new())));
        let (verifier, marks) = &mut *check.borrow_mut();
        let verifier = verifier.as_mut().map_err(|error| Problem::from(&*error))?;
        let is_done = turn.work(|| verifier.next().map(|mark| marks.push(mark)).is_none());
        let summary = (is_done && !marks.is_empty()).then(|| {
            let summary = Summary::of(marks);
            (marks::class(summary.status).to_owned(), summary.sentence)
        });
        let definition = verifier.definition();
        Ok(Checked {
            definition: Named::of(definition),
            name: definition.name(),
            vocabulary: marks::vocabulary(Some(definition)),
            underlines: marks::underlines(marks),
            summary,
            marks: marks::list(marks, self.window_width),
            has_rules: !definition.runs().is_empty(),
            is_derivation: marks.first().is_some_and(|mark| mark.kind == Work::Derivation),
        })
    }
}

/// How a proof, a derivation or a chain about a link's program starts.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct FirstLine(pub Link);

#[derive(Serialize, Deserialize)]
pub struct Start {
    /// With its headers.
    pub text: String,
    /// The judgment of the program's first run by a derivation, if it has one.
    pub goal: Option<String>,
}

impl Request for FirstLine {
    type Answer = Option<Start>;

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        let link = &self.0;
        let read = |options| Program::read(&link.program, &link.arguments, options).ok();
        let draft = |program: &Program| {
            Some(Exercise::new(program, Ask::Proof, false, link.view).ok()?.question()?.draft)
        };
        let (program, mut options) = (read(&link.options)?, link.options.clone());
        let (definition, columns) = (program.definition(), program.columns());
        let by_derivation = columns
            .iter()
            .cloned()
            .chain(definition.runs())
            .find(|run| run.kind == RunKind::Derivation);
        options.runs = by_derivation.into_iter().map(|run| run.name).collect();
        let goal = read(&options).filter(|_| !options.runs.is_empty()).and_then(|it| draft(&it));
        let mut text = format!("definition: {}\n", definition.name());
        if let Some(run) = columns.first().filter(|run| run.kind == RunKind::Transitions) {
            text += &format!("semantics: {}\n", run.name);
        }
        text += &draft(&program).or(goal.clone())?;
        Some(Start { text, goal: goal.map(|goal| goal.trim().to_owned()) })
    }
}

pub fn sheet(store: &Store, query: &Query<CheckProof>) -> Html {
    let text = store.link.get(PROOF_FIELD).unwrap_or_default().to_owned();
    let is_current =
        query.answer_if(|request| request.written == Written::of(&store.link)).is_some();
    let answer = query.answer();
    let checked = answer.as_deref().and_then(|answer| answer.as_ref().ok());
    let error = answer
        .as_deref()
        .and_then(|answer| answer.as_ref().err())
        .filter(|_| !text.trim().is_empty());
    let marks = match checked {
        _ if !is_current => Vec::new(),
        Some(checked) => checked.underlines.clone(),
        None => Vec::from_iter(error.and_then(|error| error.underline(Origin::Proof))),
    };
    let summary =
        checked.filter(|checked| !checked.marks.is_empty()).map(|checked| match &checked.summary {
            Some((class, words)) if is_current => (class.as_str(), words.as_str()),
            _ if query.status() == Status::Stopped => ("again", "Stopped before the last line."),
            _ => ("again", "Checking…"),
        });
    let owner = store.clone();
    let oninput =
        Callback::from(move |text: String| owner.edit(move |link| link.set(PROOF_FIELD, &text)));
    let vocabulary = checked.map(|checked| checked.vocabulary.clone());
    html! {
        <>
            <div class="proof">
                { caption("Proof", checked.map_or("", |checked| &checked.name).into()) }
                <Editor label="Proof" {text} marks={Some(marks)} {oninput} {vocabulary} />
                { messages("Proof", error, &[]) }
            </div>
            <div role="status" aria-label="Feedback">
                if let Some((class, words)) = summary { <p class={format!("said {class}")}>{ sentence(words) }</p> }
            </div>
            <div class={(!is_current).then_some("out-of-date")}>
                if let Some(checked) = checked { { raw(checked.marks.clone()) } }
            </div>
        </>
    }
}

pub fn margin(store: &Store, query: &Query<CheckProof>) -> Html {
    let afresh = store.on(|store| {
        let (store, mut link) = (store.clone(), Link::clone(&store.link));
        once(FirstLine(link.clone()), move |start| {
            let Some(start) = start else {
                return store.notify("First write a short program in the Step tab, in a language that has a definition file, and give it its arguments.".into());
            };
            link.set(PROOF_FIELD, &start.text);
            link.set(GOAL_FIELD, "");
            store.send.emit(Action::Load(Box::new(link), "Started a new proof.".into()));
        });
    });
    let answer = query.answer();
    let checked = answer.as_deref().and_then(|answer| answer.as_ref().ok());
    let has_goal = store.link.get(GOAL_FIELD).is_some();
    let is_course = store.link.options.language.is_some_and(|it| course::LANGUAGES.contains(&it));
    let has_rules = has_goal || checked.map_or(is_course, |checked| checked.has_rules);
    let advice = match has_rules {
        true => {
            "For a derivation, indent each premise under its conclusion, and end a line with `by` and its rule if you like. For transitions, start each further line with `->`. `?` marks what is not done yet."
        }
        false => {
            "Start each further line with =. Take steps of any size, in any order: each line is checked against the one above."
        }
    };
    html! {
        <>
            if has_rules { { written::goal_field(store) } }
            <p class="roomy">{ sentence(advice) }</p>
            <div class="buttons">
                { button("Start from my program", afresh) }
                { button("Open a file", store.on(|store| store.send.emit(Action::ChooseFile))) }
                if let Some(checked) = checked { { written::hand_in(store, checked.is_derivation) } }
            </div>
            { spellings(has_rules) }
        </>
    }
}

/// The ASCII for each symbol, of a definition with named runs or of the metalanguage.
pub fn spellings(has_rules: bool) -> Html {
    raw(match has_rules {
        true => include_str!("../../text/rule-spellings.html"),
        false => include_str!("../../text/spellings.html"),
    })
}
