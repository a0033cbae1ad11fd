//! The chain ⊥, F ⊥, F² ⊥ … of each loop: one iterate by cases, and where each is defined.

use crate::engine::{Session, kept};
use crate::glue;
use crate::parts::formula::{Setting, escape, inline};
use crate::settings::{ITERATE, Settings};
use crate::store::Store;
use lockstep_core::{Diagnostic, Iterate, Iterates, Link, LoopIterates, StoreEntry};
use std::rc::Rc;
use yew::prelude::*;

/// Where the slider ends.
const LAST: usize = 8;

fn chosen(link: &Link) -> usize {
    link.number(ITERATE).unwrap_or(2).min(LAST)
}

fn name(count: usize) -> String {
    format!("<i>F</i><sup>{count}</sup>&nbsp;⊥")
}

pub fn slider(store: &Store) -> Html {
    let (count, owner) = (chosen(&store.link), store.clone());
    let oninput = move |event: InputEvent| {
        let count = glue::field_value(&event);
        owner.change(move |link| link.set(ITERATE, &count));
    };
    html! {
        <label class="iterate" data-own-arrows="">
            <span aria-hidden="true"><i>{ "F" }</i><sup>{ count }</sup>{ " ⊥" }</span>
            <input type="range" aria-label="Iterate" min="0" max={LAST.to_string()} value={count.to_string()} {oninput} />
        </label>
    }
}

/// Runs in the worker.
pub fn of(session: &Rc<Session>, link: &Link) -> Result<Rc<Iterates>, Diagnostic> {
    let make = || Iterates::new(&session.program, LAST, link.view).map(Rc::new);
    Result::clone(&kept(&(session.clone(), link.view), make))
}

pub fn markup(iterates: &Iterates, link: &Link, ems: usize) -> String {
    if iterates.loops.is_empty() {
        return r#"<p class="remark">This program has no loop.</p>"#.into();
    }
    iterates.loops.iter().map(|chain| section(chain, chosen(link), ems)).collect()
}

fn section(chain: &LoopIterates, count: usize, ems: usize) -> String {
    let setting = Setting::within(ems.saturating_sub(3).max(10));
    let run = chain.run.as_ref().map_or_else(String::new, |entry| {
        let found = match entry.first.zip(entry.result.as_ref()) {
            Some((first, result)) => {
                format!(
                    "{} is the first to give its result, <code>{}</code>",
                    name(first),
                    escape(result)
                )
            }
            None => "no iterate that was tried is defined there".into(),
        };
        format!(
            "<p>The run comes to this loop with <code>{}</code>, and {found}.</p>",
            escape(&entry.store)
        )
    });
    format!(
        r#"<section class="iterates"><p>{} means the least fixed point of</p><p class="functional"><span><i>F</i> =</span>{}</p>{}{run}{}</section>"#,
        inline(&chain.phrase),
        setting.markup(&chain.functional, None),
        cases(&chain.iterates[count]),
        table(chain, count)
    )
}

fn cases(iterate: &Iterate) -> String {
    let name = inline(&iterate.name);
    let Some(cases) = &iterate.cases else {
        return format!("<p>{name} has too many cases to show.</p>");
    };
    let mut rows = String::new();
    for (condition, value) in cases {
        let when = if condition.is_empty() { "" } else { "if " };
        rows += &format!("<div>{}</div><div>{when}{}</div>", inline(value), inline(condition));
    }
    if cases.iter().all(|(condition, _)| !condition.is_empty()) {
        rows +=
            if cases.is_empty() { "<div>⊥</div>" } else { "<div>⊥</div><div>otherwise</div>" };
    }
    format!(r#"<div class="by-cases"><span>{name} =</span><div>{rows}</div></div>"#)
}

/// A row for each store, with a dot under each iterate that is defined on it.
fn table(chain: &LoopIterates, count: usize) -> String {
    let class = |column: usize| match column.cmp(&count) {
        std::cmp::Ordering::Less => "",
        std::cmp::Ordering::Equal => "now",
        std::cmp::Ordering::Greater => "ahead",
    };
    let row = |entry: &StoreEntry| {
        let is_defined = |column| entry.first.is_some_and(|first| first <= column);
        let cell = |column| {
            let sign = if is_defined(column) { "●" } else { "⊥" };
            format!(
                r#"<td class="{}">{}</td>"#,
                class(column),
                if column > count { "" } else { sign }
            )
        };
        let result = entry.result.as_ref().filter(|_| is_defined(count));
        format!(
            r#"<tr class="{}"><th scope="row"><code>{}</code></th>{}<td>{}</td></tr>"#,
            if entry.first == Some(count) { "new" } else { "" },
            escape(&entry.store),
            (0..=LAST).map(cell).collect::<String>(),
            result.map_or("⊥".into(), |result| format!("<code>{}</code>", escape(result)))
        )
    };
    let is_listed = |run: &&StoreEntry| chain.table.iter().any(|entry| entry.store == run.store);
    let run = chain.run.iter().filter(|run| !is_listed(run));
    let rows: String = chain.table.iter().chain(run).map(row).collect();
    let heading = |column| format!(r#"<th scope="col" class="{}">{column}</th>"#, class(column));
    format!(
        r#"<div class="stores-box" tabindex="0" role="group" aria-label="Where the iterates are defined"><table><thead><tr><th scope="col">store</th>{}<th scope="col">{} gives</th></tr></thead><tbody>{rows}</tbody></table></div>"#,
        (0..=LAST).map(heading).collect::<String>(),
        name(count)
    )
}
