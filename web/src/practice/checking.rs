//! Check my proof: the marks follow the text as it is typed.

use super::{marks, setting};
use crate::engine::{Named, Problem, Query, Request, Status, Turn, Worker, kept, once};
use crate::parts::editor::{self, Editor, Vocabulary};
use crate::parts::formula::{raw, sentence};
use crate::parts::{button, caption, messages};
use crate::store::{Action, Store};
use lockstep_core::practice::{self, Ask, Exercise, Mark, PROOF_FIELD, Summary, Verifier};
use lockstep_core::{Definition, Diagnostic, Link, Origin, Program};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

#[derive(PartialEq, Serialize, Deserialize)]
pub struct CheckProof {
    /// The proof, and the user's definition.
    texts: (String, Option<String>),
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
}

impl CheckProof {
    pub fn of(link: &Link, window_width: usize) -> Self {
        let proof = link.get(PROOF_FIELD).unwrap_or_default().to_owned();
        Self { texts: (proof, link.options.definition.clone()), window_width }
    }

    fn verifier(&self) -> Result<Verifier, Diagnostic> {
        let (proof, definition) = &self.texts;
        // A proof that names a built-in definition is about that, whatever the other tabs are using.
        match (Verifier::new(proof, None), definition) {
            (Ok(named), _) if proof.contains("definition:") => Ok(named),
            (_, Some(text)) => Verifier::new(proof, Some(&Definition::read(text)?)),
            (guessed, None) => guessed,
        }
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
        self.texts == earlier.texts
    }

    fn answer(&self, turn: &mut Turn) -> Self::Answer {
        let check = kept(&self.texts, || RefCell::new((self.verifier(), Vec::<Mark>::new())));
        let (verifier, marks) = &mut *check.borrow_mut();
        let verifier = verifier.as_mut().map_err(|error| Problem::from(&*error))?;
        let is_done = turn.work(|| verifier.next().map(|mark| marks.push(mark)).is_none());
        let summary = (is_done && !marks.is_empty()).then(|| {
            let summary = Summary::of(marks);
            let class = match summary.status {
                practice::Status::Follows => "right",
                practice::Status::Wrong => "wrong",
                _ => "again",
            };
            (class.to_owned(), summary.sentence)
        });
        let definition = verifier.definition();
        Ok(Checked {
            definition: Named::of(definition),
            name: definition.name(),
            vocabulary: marks::vocabulary(Some(definition)),
            underlines: marks::underlines(marks),
            summary,
            marks: marks::list(marks, setting(self.window_width)),
        })
    }
}

/// The first line of a proof about a link's program.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct FirstLine(pub Link);

impl Request for FirstLine {
    type Answer = Option<String>;

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        let link = &self.0;
        let program = Program::read(&link.program, &link.arguments, &link.options).ok()?;
        let question = Exercise::new(&program, Ask::Proof, false, link.view).ok()?.question()?;
        Some(format!("definition: {}\n{}", program.definition().name(), question.draft))
    }
}

pub fn sheet(store: &Store, query: &Query<CheckProof>) -> Html {
    let text = store.link.get(PROOF_FIELD).unwrap_or_default().to_owned();
    let is_current =
        query.answer_if(|request| request.texts == CheckProof::of(&store.link, 0).texts).is_some();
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

pub fn margin(store: &Store) -> Html {
    let afresh = store.on(|store| {
        let (store, mut link) = (store.clone(), Link::clone(&store.link));
        once(FirstLine(link.clone()), move |proof| {
            let Some(proof) = proof else {
                return store.notify("First write an EL or PostFix program, with integer arguments, in the Step tab.".into());
            };
            link.set(PROOF_FIELD, &proof);
            store.send.emit(Action::Load(Box::new(link), "Started a new proof.".into()));
        });
    });
    html! {
        <>
            <p class="roomy">{ "Start each further line with =. Take steps of any size, in any order: each line is checked against the one above." }</p>
            <div class="buttons">
                { button("Start from my program", afresh) }
                { button("Open a file", store.on(|store| store.send.emit(Action::ChooseFile))) }
            </div>
            { spellings() }
        </>
    }
}

/// The ASCII for each symbol.
pub fn spellings() -> Html {
    raw(include_str!("../../text/spellings.html"))
}
