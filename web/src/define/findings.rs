//! What the check found: the verdict, the counterexample as a run, and the standing of each rule.

use super::search::Search;
use crate::parts::formula::{Setting, escape, raw, sentence, sentence_markup};
use crate::parts::{button, capitalised, caption, grouped};
use crate::settings::Settings;
use crate::store::Store;
use lockstep_core::{Definition, Detail, Finding, Options, Program, Relation, Run, View, Witness};
use std::rc::Rc;
use yew::prelude::*;

/// How many rows are shown before the one that goes wrong.
const ROWS_BEFORE: usize = 6;

pub fn verdict(store: &Store, search: Option<&Rc<Search>>) -> Html {
    let check = search.map(|search| search.check());
    let finding = check.as_ref().and_then(|check| check.finding());
    let (class, headline) = match (&check, finding) {
        (None, _) => ("waiting", "Not a definition yet"),
        (_, None) => ("waiting", "Well typed. Searching…"),
        (_, Some(Finding::Agree)) => ("sound", "✓ No counterexample found"),
        (_, Some(Finding::NoRules)) => ("sound", "✓ Well typed"),
        (_, Some(Finding::Disagree(_))) => ("unsound", "✗ Not sound"),
        (_, Some(_)) => ("open", "Unknown"),
    };
    let summary = match &check {
        None => "The search starts once the message under the definition is dealt with.".into(),
        // A count that changes five times a second would drown a screen reader.
        Some(_) if finding.is_none() => String::new(),
        Some(check) => check.summary(),
    };
    let count = check.as_ref().filter(|_| finding.is_none()).map(|check| check.programs());
    let count = count.map(|count| format!("{} programs so far", grouped(count as usize)));
    let witness = finding.and_then(Finding::witness).cloned().map(|witness| {
        let open = store.on(move |store| {
            super::go(store, "", |link| {
                link.program.clone_from(&witness.program);
                (link.arguments, link.step) =
                    (witness.arguments.join(" "), witness.row.unwrap_or(0));
                link.fold_all();
            });
        });
        html! {
            <>
                { search.and_then(|search| search.run.get().cloned()).unwrap_or_default() }
                <p class="buttons">{ button("Step through the counterexample", open) }</p>
            </>
        }
    });
    html! {
        <section class="soundness" aria-label="Is it sound?">
            { caption("Is it sound?", count.unwrap_or_default().into()) }
            <div role="status" aria-label="Soundness" class={class}>
                <p class="headline">{ headline }</p>
                <p>{ sentence(&summary) }</p>
            </div>
            { witness.unwrap_or_default() }
        </section>
    }
}

/// The counterexample's run, as far as the first row whose meaning changes.
pub fn run(definition: &Definition, witness: &Witness) -> Option<Html> {
    let (wrong, view, mut options) = (witness.row?, View::default(), Options::default());
    (options.definition, options.max_steps) = (Some(definition.text().into()), wrong as u64 + 100);
    let program = Program::read(&witness.program, &witness.arguments.join(" "), &options).ok()?;
    let mut run = Run::new(&program);
    run.finish();
    let set = |formula| Setting::default().markup(&formula, None);
    let line = |class: &str, sign: &str, content: &str, by: &str| {
        format!(
            r#"<div class="line {class}"><span class="by">{by}</span> <span class="sign">{sign}</span>{content}</div>"#
        )
    };
    let mut markup = String::new();
    for row in wrong.saturating_sub(ROWS_BEFORE)..=wrong {
        let operational = match run.configuration(row, view) {
            Some(configuration) => {
                let rule = configuration.rule.map(|rule| format!("[{}]", escape(&rule)));
                let sign = if rule.is_some() { "⇒" } else { "" };
                line("", sign, &set(configuration.formula), &rule.unwrap_or_default())
            }
            None => line("", "", &sentence_markup(&capitalised(&run.ending()?)), ""),
        };
        let lines = run.lines(row, Detail::Outline, &[], view);
        // The row that goes wrong ends in the two terms that differ.
        let shown = lines.len().saturating_sub(if row == wrong { 2 } else { 1 });
        let mut denotational = String::new();
        for own in lines.into_iter().skip(shown) {
            let doubt = !matches!(own.relation, Relation::Start | Relation::Equal);
            let by = own.by.filter(|_| doubt).map(set).unwrap_or_default();
            denotational +=
                &line(if doubt { "doubt" } else { "" }, own.relation.symbol(), &set(own.term), "");
            denotational.extend(doubt.then(|| format!(r#"<p class="why">{by}</p>"#)));
        }
        markup += &format!(
            r#"<div role="row" class="{}"><div role="cell">{operational}</div><div role="cell">{denotational}</div></div>"#,
            if row == wrong { "wrong" } else { "" },
        );
    }
    Some(raw(format!(
        r#"<div class="witness" role="table" aria-label="Counterexample">{markup}</div>"#
    )))
}

pub fn rules(search: &Search) -> Html {
    let check = search.check();
    let (rules, done) = (check.rules(), check.finding().is_some());
    let mut markup = String::new();
    for rule in rules.iter().filter(|_| done) {
        let class = match (rule.refuted, rule.proved) {
            (true, _) => "disagree",
            (_, true) => "agree",
            _ => "",
        };
        markup += &format!(
            r#"<dt>[{}]</dt><dd class="{class}">{}</dd>"#,
            escape(&rule.name),
            rule.summary()
        );
    }
    let notes =
        check.notes().iter().map(|note| format!("<p>{}</p>", escape(note))).collect::<String>();
    html! {
        <section class="standing" aria-label="Rules">
            if !markup.is_empty() {
                { caption("Does each rule keep the meaning?", Html::default()) }
                { raw(format!("<dl>{markup}</dl>")) }
            }
            { raw(format!(r#"<div class="messages">{notes}</div>"#)) }
        </section>
    }
}
