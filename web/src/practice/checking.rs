//! Check my proof: the marks follow the text as it is typed.

use super::{Message, marks};
use crate::glue;
use crate::parts::editor::{ERROR, Editor};
use crate::parts::formula::{raw, sentence};
use crate::parts::{button, caption, messages};
use crate::store::{Action, Store};
use lockstep_core::practice::{Ask, Exercise, Mark, PROOF_FIELD, Status, Summary, Verifier};
use lockstep_core::{Definition, Diagnostic, Link, Program};
use yew::prelude::*;

/// A line that is half typed is not yet worth calling wrong.
const PAUSE_MS: u32 = 350;
const SLICE_MS: f64 = 8.0;

#[derive(Default)]
pub struct Checking {
    /// The proof and the user's definition that are being checked.
    texts: Option<(String, Option<String>)>,
    /// Counts the checks, so that a slice of an earlier one is dropped.
    number: u32,
    verifier: Option<Verifier>,
    pending: Vec<Mark>,
    /// The outcome of the last check that ended, and its number.
    done: Option<(u32, Result<Vec<Mark>, Diagnostic>)>,
    definition: Option<Definition>,
}

fn start(proof: &str, own: Option<&str>) -> Result<Verifier, Diagnostic> {
    // A proof that names a built-in definition is about that, whatever the other tabs are using.
    match (Verifier::new(proof, None), own) {
        (Ok(named), _) if proof.contains("definition:") => Ok(named),
        (_, Some(own)) => Verifier::new(proof, Some(&Definition::read(own)?)),
        (guessed, None) => guessed,
    }
}

/// Puts the first line of a proof about the link's program in place of its proof.
pub fn start_from_program(link: &mut Link) -> Option<()> {
    let program = Program::read(&link.program, &link.arguments, &link.options).ok()?;
    let question = Exercise::new(&program, Ask::Proof, false, link.view).ok()?.question()?;
    link.set(
        PROOF_FIELD,
        &format!("definition: {}\n{}", program.definition().name(), question.draft),
    );
    Some(())
}

impl Checking {
    pub fn follow(&mut self, link: &Link, send: &Callback<Message>) {
        let texts =
            (link.get(PROOF_FIELD).unwrap_or_default().to_owned(), link.options.definition.clone());
        if self.texts.as_ref() != Some(&texts) {
            let pause = if self.texts.replace(texts).is_some() { PAUSE_MS } else { 0 };
            (self.number, self.verifier, self.pending) = (self.number + 1, None, Vec::new());
            self.schedule(pause, send);
        }
    }

    fn schedule(&self, delay: u32, send: &Callback<Message>) {
        let (send, number) = (send.clone(), self.number);
        glue::later(delay, move || send.emit(Message::Check(number)));
    }

    /// Does a slice, and says whether the check has ended.
    pub fn advance(&mut self, number: u32, send: &Callback<Message>) -> bool {
        let Some((proof, own)) = self.texts.as_ref().filter(|_| number == self.number) else {
            return false;
        };
        let outcome = match self.verifier.take().map_or_else(|| start(proof, own.as_deref()), Ok) {
            Err(error) => Err(error),
            Ok(mut verifier) => {
                let end = glue::now() + SLICE_MS;
                while let Some(mark) = verifier.next() {
                    self.pending.push(mark);
                    if glue::now() > end {
                        self.verifier = Some(verifier);
                        self.schedule(0, send);
                        return false;
                    }
                }
                self.definition = Some(verifier.definition().clone());
                Ok(std::mem::take(&mut self.pending))
            }
        };
        self.done = Some((number, outcome));
        true
    }

    pub fn definition(&self) -> Option<Definition> {
        self.definition.clone()
    }

    pub fn sheet(&self, store: &Store) -> Html {
        let text = store.link.get(PROOF_FIELD).unwrap_or_default().to_owned();
        let is_current = self.done.as_ref().is_some_and(|(number, _)| *number == self.number);
        let outcome = self.done.as_ref().map(|(_, outcome)| outcome.as_deref());
        let error = outcome.and_then(Result::err).filter(|_| !text.trim().is_empty());
        let marks = outcome.and_then(Result::ok).unwrap_or_default();
        let mut underlines = marks::underlines(marks);
        let place = error
            .filter(|error| error.origin == lockstep_core::Origin::Proof)
            .and_then(|error| error.span);
        underlines.extend(place.map(|span| (span, ERROR)));
        underlines.retain(|_| is_current);
        let summary = (!marks.is_empty()).then(|| match (is_current, Summary::of(marks)) {
            (false, _) => ("again", "Checking…".to_owned()),
            (_, summary) if summary.status == Status::Follows => ("right", summary.sentence),
            (_, summary) if summary.status == Status::Wrong => ("wrong", summary.sentence),
            (_, summary) => ("again", summary.sentence),
        });
        let summary = summary.map(
            |(class, words)| html! { <p class={classes!("said", class)}>{ sentence(&words) }</p> },
        );
        let owner = store.clone();
        let oninput = Callback::from(move |text: String| {
            owner.edit(move |link| link.set(PROOF_FIELD, &text))
        });
        let name = self.definition.as_ref().map(Definition::name).unwrap_or_default();
        html! {
            <>
                <div class="proof">
                    { caption("Proof", name.into()) }
                    <Editor label="Proof" {text} marks={underlines} {oninput} vocabulary={marks::vocabulary(self.definition.as_ref())} />
                    { messages("Proof", error, &[]) }
                </div>
                <div role="status" aria-label="Feedback">{ summary.unwrap_or_default() }</div>
                <div class={(!is_current).then_some("out-of-date")}>{ marks::list(marks) }</div>
            </>
        }
    }
}

pub fn margin(store: &Store) -> Html {
    let afresh = store.on(|store| {
        let mut link = Link::clone(&store.link);
        match start_from_program(&mut link) {
            Some(()) => {
                store.send.emit(Action::Load(Box::new(link), "Started a new proof.".into()))
            }
            None => store.notify(
                "First write an EL or PostFix program, with integer arguments, in the Step tab."
                    .into(),
            ),
        }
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
