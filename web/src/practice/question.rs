//! The form in which a question is answered.

use super::attempt::Scene;
use super::setup::select;
use super::{Message, marks};
use crate::glue;
use crate::parts::editor::{Editor, Mark, Vocabulary};
use crate::parts::formula::{Setting, inline, raw, sentence};
use crate::parts::truth;
use lockstep_core::RunKind;
use lockstep_core::practice::{Ask, Exercise, Question};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use yew::prelude::*;

/// Starts the field of a link that holds a reply not yet given. Its text follows a colon, so that it can be empty.
pub const TYPED: &str = "reply-";

/// What has been chosen towards a reply.
#[derive(Clone, Copy, Default)]
pub struct Picks {
    pub part: Option<usize>,
    /// The rule or law.
    pub choice: Option<usize>,
}

/// The field is named after the text that the student started from, so it never turns up under another question.
pub fn typed_key(question: &Question) -> String {
    let start = question.draft.bytes().chain(question.prompt.bytes().take(8));
    let hash = start.fold(0u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    format!("{TYPED}{hash:x}")
}

/// A question, and what its form needs of the exercise.
#[derive(Serialize, Deserialize)]
pub struct Asked {
    /// Its position in [`Ask::ALL`].
    ask: usize,
    prompt: String,
    /// What is typed in reply to a question about a step.
    label: String,
    /// The link's field for the reply while it is typed.
    key: String,
    /// What the reply starts as.
    draft: String,
    /// Those of the draft, if it is a proof that has been checked.
    underlines: Vec<Mark>,
    choices: Vec<String>,
    /// As markup.
    parts: Vec<String>,
    /// The last row with its parts to click, as markup.
    choosing: Option<String>,
    /// The replies that end a run, each with its button's label.
    endings: Vec<(String, String)>,
    can_hint: bool,
    has_hints: bool,
    vocabulary: Rc<Vocabulary>,
}

impl Asked {
    /// Runs in the worker.
    pub fn of(exercise: &Exercise, question: &Question) -> Self {
        let last_proof = exercise
            .history()
            .iter()
            .rfind(|said| exercise.ask() == Ask::Proof && said.reply != "?");
        let kind = exercise.program().columns().first().map(|run| run.kind);
        let label = match kind {
            None | Some(RunKind::Transitions) => "Configuration",
            Some(RunKind::Derivation) => "Judgment",
            Some(_) => "Value",
        };
        let endings: &[_] = match kind {
            _ if exercise.ask() != Ask::Steps => &[],
            None if question.choices.is_empty() => &[],
            None | Some(RunKind::Transitions) => {
                &[("stuck", "It is stuck"), ("final", "It is final")]
            }
            Some(RunKind::Derivation) => &[("stuck", "It has no derivation")],
            Some(_) => &[],
        };
        Self {
            choosing: question
                .choosing
                .as_ref()
                .map(|term| Setting { choices: true, ..Setting::default() }.markup(term, None)),
            label: label.into(),
            endings: endings.iter().map(|&(reply, label)| (reply.into(), label.into())).collect(),
            ask: Ask::ALL.iter().position(|ask| *ask == exercise.ask()).unwrap_or(0),
            prompt: question.prompt.into(),
            key: typed_key(question),
            draft: last_proof.map_or(&question.draft, |said| &said.reply).clone(),
            underlines: last_proof.map_or(Vec::new(), |_| marks::underlines(exercise.marks())),
            choices: question.choices.clone(),
            parts: question.parts.iter().map(|part| inline(&part.alone)).collect(),
            can_hint: question.can_hint,
            has_hints: !question.hints.is_empty(),
            vocabulary: marks::vocabulary(Some(exercise.program().definition())),
        }
    }
}

/// The term, to click its redex in, and the same parts as buttons.
fn redexes(question: &Asked, send: &Callback<Message>) -> Html {
    let send = send.clone();
    let onclick = move |event: MouseEvent| {
        let part =
            glue::closest(&event, "[data-choice]").and_then(|it| it.get_attribute("data-choice"));
        if let Some(index) = part.and_then(|index| index.parse::<usize>().ok()) {
            send.emit(Message::Reply((index + 1).to_string()));
        }
    };
    let part = |(index, part): (usize, &String)| {
        html! { <button type="button" data-choice={index.to_string()}>{ raw(part.clone()) }</button> }
    };
    html! {
        <div class="offers redexes" {onclick}>
            if let Some(term) = &question.choosing { { raw(term.clone()) } }
            <div role="group" aria-label="Parts">{ for question.parts.iter().enumerate().map(part) }</div>
        </div>
    }
}

pub fn form(scene: &Scene<'_>, question: &Asked) -> Html {
    let Scene { store, send, picks } = *scene;
    let (ask, key) = (Ask::ALL[question.ask], question.key.clone());
    let typed = store.link.get(&key).and_then(|text| text.strip_prefix(':'));
    let text = typed.unwrap_or(&question.draft).to_owned();
    let owner = store.clone();
    let oninput = Callback::from(move |text: String| {
        let key = key.clone();
        owner.edit(move |link| link.set(&key, &format!(":{text}")));
    });
    let choice =
        picks.choice.and_then(|index| question.choices.get(index)).map_or("", String::as_str);
    let reply = match ask {
        Ask::Steps if !question.choices.is_empty() => format!("[{choice}] {text}"),
        Ask::Laws => format!("{} {choice}", picks.part.map_or(0, |index| index + 1)),
        _ => text.clone(),
    };
    let replying = |reply: &str| {
        let reply = reply.to_owned();
        send.reform(move |_: MouseEvent| Message::Reply(reply.clone()))
    };
    let (sender, given) = (send.clone(), reply.clone());
    // In an editor Enter starts a new line, and on a button it is a click.
    let onkeydown = move |event: KeyboardEvent| {
        let is_plain = glue::closest(&event, "textarea, input, select").is_some();
        if event.key() == "Enter"
            && !event.is_composing()
            && (is_plain || event.ctrl_key() || event.meta_key())
        {
            event.prevent_default();
            sender.emit(Message::Reply(given.clone()));
        }
    };
    let names: Vec<&str> =
        ["Choose…"].into_iter().chain(question.choices.iter().map(String::as_str)).collect();
    let onpick = send
        .reform(move |index: usize| Message::Pick(Picks { choice: index.checked_sub(1), ..picks }));
    let choices = select(
        if ask == Ask::Steps { "Rule" } else { "Law" },
        &names,
        picks.choice.map_or(0, |index| index + 1),
        onpick,
    );
    let part = |(index, part): (usize, &String)| {
        let onclick =
            send.reform(move |_: MouseEvent| Message::Pick(Picks { part: Some(index), ..picks }));
        html! { <label><input type="radio" name="part" checked={picks.part == Some(index)} {onclick} />{ raw(part.clone()) }</label> }
    };
    let asks_redex = ask == Ask::Steps && !question.parts.is_empty();
    let fields = match ask {
        Ask::Steps if asks_redex => redexes(question, send),
        Ask::Steps => html! {
            <div class="transition">
                if !question.choices.is_empty() { { choices } }
                <label class="labelled">
                    <span>{ question.label.clone() }</span>
                    <textarea
                        class="field" rows="1" spellcheck="false" autocapitalize="off" autocomplete="off" enterkeyhint="done"
                        value={text} oninput={oninput.reform(|event: InputEvent| glue::field_value(&event))}
                    />
                </label>
            </div>
        },
        Ask::Laws => html! {
            <>
                <div class="parts" role="radiogroup" aria-label="Part">{ for question.parts.iter().enumerate().map(part) }</div>
                { choices }
            </>
        },
        _ => {
            let marks =
                Some(if text == question.draft { question.underlines.clone() } else { Vec::new() });
            let label = if ask == Ask::Proof { "Proof" } else { "Next line" };
            html! {
                <div class={ask.id()}>
                    <Editor key={label} {label} {text} {marks} {oninput} vocabulary={Some(question.vocabulary.clone())} />
                    { crate::parts::messages(label, None, &[]) }
                </div>
            }
        }
    };
    let ending = |(reply, label): &(String, String)| {
        html! { <button type="button" onclick={replying(reply)}>{ label.clone() }</button> }
    };
    let hints_allowed = question.can_hint || question.has_hints;
    let hint = if question.can_hint { replying("?") } else { Callback::noop() };
    let key = if matches!(ask, Ask::Steps | Ask::Laws) { "Enter" } else { "Ctrl+Enter" };
    html! {
        <div class="asking" role="group" aria-label="Question" {onkeydown}>
            <p>{ sentence(&question.prompt) }</p>
            { fields }
            <div class="buttons">
                if !asks_redex { <button type="button" class="primary" onclick={replying(&reply)}>{ "Check" }</button> }
                { for question.endings.iter().map(ending) }
                if hints_allowed {
                    <button type="button" aria-disabled={truth(!question.can_hint)} onclick={hint}>{ "Hint" }</button>
                }
                if !asks_redex { <span class="key roomy"><kbd>{ key }</kbd>{ " checks" }</span> }
            </div>
        </div>
    }
}
