//! The form for the chosen line of a tree: its judgment, its rule, its mark and its hints.

use super::moves::{Built, Move};
use super::{Builder, Message};
use crate::glue;
use crate::parts::formula::raw;
use crate::parts::truth;
use yew::prelude::*;

pub const JUDGMENT: &str = "#judgment";
pub const RULE: &str = "#rule-name";

/// The rules whose names hold what is typed, and first the one that is just that.
fn meant<'a>(rules: &'a [(String, String)], typed: &str) -> Vec<&'a (String, String)> {
    let plain = |name: &str| name.trim().to_lowercase().replace('β', "beta");
    let typed = plain(typed);
    let mut rules: Vec<_> = rules.iter().filter(|(name, _)| plain(name).contains(&typed)).collect();
    rules.sort_by_key(|(name, _)| plain(name) != typed);
    rules
}

pub fn view(builder: &Builder, built: &Built, has_hints: bool, send: &Callback<Message>) -> Html {
    let line = &built.line;
    // A click that a key has made counts no clicks.
    let making = |moves: Vec<Move>| {
        send.reform(move |event: MouseEvent| Message::Make(moves.clone(), event.detail() == 0))
    };
    let picking = |name: &str| vec![Move::Rule(name.to_owned()), Move::Onward];
    let rules = meant(&line.rules, &builder.filter);
    let rule = |(name, formula): &&(String, String)| {
        html! {
            <button type="button" aria-label={name.clone()} aria-pressed={truth(line.rule.as_ref() == Some(name))} onclick={making(picking(name))}>
                <span class="rule-name">{ name.clone() }</span>{ raw(formula.clone()) }
            </button>
        }
    };
    let first = rules.first().filter(|_| !builder.filter.trim().is_empty());
    let on_enter = first.map(|(name, _)| picking(name));
    let (sender, is_typing) = (send.clone(), builder.typed.is_some() || !builder.filter.is_empty());
    let onkeydown = move |event: KeyboardEvent| {
        let is_in = |selector| glue::closest(&event, selector).is_some();
        let is_command = (event.ctrl_key() || event.meta_key()) && !is_typing;
        let message = match event.key().as_str() {
            _ if event.is_composing() => return,
            "Enter" if is_in(JUDGMENT) => Message::Make(vec![Move::Onward], true),
            "Enter" if is_in(RULE) => Message::Make(on_enter.clone().unwrap_or_default(), true),
            "ArrowDown" if is_in("input") => Message::Make(vec![Move::Shift(1)], true),
            "ArrowUp" if is_in("input") => Message::Make(vec![Move::Shift(-1)], true),
            "z" | "Z" if is_command && event.shift_key() => Message::Redo,
            "y" if is_command => Message::Redo,
            "z" if is_command => Message::Undo,
            _ => return,
        };
        event.prevent_default();
        sender.emit(message);
    };
    // What was typed stays in the field until the worker has put it in the tree.
    let waiting = match builder.moves.first() {
        Some(Move::Fill(text)) => Some(text),
        _ => None,
    };
    let judgment = builder.typed.as_ref().or(waiting).unwrap_or(&line.judgment).clone();
    let typing = |message: fn(String) -> Message| {
        send.reform(move |event: InputEvent| message(glue::field_value(&event)))
    };
    let shift = |label: &'static str, by: isize, is_at_end: bool| {
        html! { <button type="button" aria-disabled={truth(is_at_end)} onclick={making(vec![Move::Shift(by)])}>{ label }</button> }
    };
    html! {
        <div class="asking" role="group" aria-label="Chosen line" aria-busy={truth(!builder.moves.is_empty())} {onkeydown}>
            <div class="transition">
                <label class="labelled">
                    <span>{ "Rule" }</span>
                    <input
                        id={&RULE[1..]} type="text" class="field" autocomplete="off" autocapitalize="off" spellcheck="false" enterkeyhint="done"
                        placeholder={line.rule.clone().unwrap_or_else(|| "type or pick".into())}
                        value={builder.filter.clone()} oninput={typing(Message::Filter)}
                    />
                </label>
                <label class="labelled">
                    <span>{ "Judgment" }</span>
                    <input
                        id={&JUDGMENT[1..]} type="text" class="field" autocomplete="off" autocapitalize="off" spellcheck="false" enterkeyhint="done"
                        value={judgment} oninput={typing(Message::Type)} onblur={send.reform(|_| Message::Make(Vec::new(), false))}
                    />
                </label>
            </div>
            <div role="status" aria-label="Feedback">{ raw(line.feedback.clone()) }</div>
            <div class="buttons">
                { shift("Previous", -1, line.index == 0) }
                { shift("Next", 1, line.index + 1 == built.lines) }
                <button type="button" aria-disabled={truth(line.lacks_rule)} onclick={making(vec![Move::Clear])}>{ "Remove rule" }</button>
                if has_hints {
                    <button type="button" aria-disabled={truth(builder.hints == 3)} onclick={send.reform(|_| Message::Hint)}>{ "Hint" }</button>
                }
                <span class="key roomy"><kbd>{ "Enter" }</kbd>{ " goes on, " }<kbd>{ "↑ ↓" }</kbd>{ " change line" }</span>
            </div>
            <div class="rule-list" role="group" aria-label="Rules">
                { for rules.iter().map(rule) }
                if rules.is_empty() && !line.rules.is_empty() { <p>{ "No rule for this judgment has such a name." }</p> }
            </div>
        </div>
    }
}
