//! What the check found: the verdict, the counterexample as a run, and the standing of each rule.

use crate::engine::{Named, Query, Request, Status, Turn, Worker, kept};
use crate::parts::formula::{Setting, escape, raw, sentence, sentence_markup};
use crate::parts::{button, capitalised, caption, grouped};
use crate::settings::Settings;
use crate::store::Store;
use lockstep_core::{
    Check, ClaimStatus, ClaimVerdict, Definition, Detail, Finding, Options, Program, Relation, Run,
    View, Witness,
};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;
use std::rc::Rc;
use yew::prelude::*;

/// How many rows are shown before the one that goes wrong.
const ROWS_BEFORE: usize = 6;
/// The work between two looks at the clock.
const WORK: u64 = 1_000;

/// The check of one definition.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Search {
    pub text: Rc<str>,
    /// The room for a derivation.
    ems: usize,
}

impl Search {
    pub fn of(text: Rc<str>) -> Self {
        let pixels = crate::glue::window_width();
        Self {
            text,
            ems: (if pixels < 760 { pixels } else { pixels * 45 / 100 } / 16).saturating_sub(3),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Searched {
    programs: usize,
    has_claims: bool,
    found: Option<Found>,
    /// As markup.
    notes: String,
}

#[derive(Serialize, Deserialize)]
struct Found {
    class: String,
    headline: String,
    summary: String,
    counterexample: Option<Counterexample>,
    /// Those of the cases that refute claims, as markup.
    derivations: String,
    /// The standing of each rule or claim, as markup.
    rules: String,
}

#[derive(Clone, Serialize, Deserialize)]
struct Counterexample {
    program: String,
    arguments: String,
    row: usize,
    /// As markup.
    run: Option<String>,
}

impl Request for Search {
    /// None if the text is not a definition.
    type Answer = Option<Searched>;

    const PAUSE_MS: u32 = 200;

    fn worker(&self) -> Worker {
        Worker::Search
    }

    fn answer(&self, turn: &mut Turn) -> Self::Answer {
        let definition = Named::read(&self.text).ok()?;
        let check = kept(&self.text, || RefCell::new(Check::new(&definition)));
        let mut check = check.borrow_mut();
        turn.work(|| check.advance(WORK));
        Some(Searched {
            programs: check.programs() as usize,
            has_claims: check.claims().is_some(),
            found: check.finding().map(|finding| found(&definition, &check, finding, self.ems)),
            notes: check.notes().iter().map(|note| format!("<p>{}</p>", escape(note))).collect(),
        })
    }
}

fn found(definition: &Definition, check: &Check, finding: &Finding, ems: usize) -> Found {
    let claims = check.claims();
    let (class, headline) = match finding {
        Finding::Disagree(_) if claims.is_some() => ("unsound", "✗ A claim is false"),
        Finding::Warned(_) => ("open", "Needs mending"),
        Finding::Agree => ("sound", "✓ No counterexample found"),
        Finding::NoRules => ("sound", "✓ Well typed"),
        Finding::Disagree(_) => ("unsound", "✗ Not sound"),
        _ => ("open", "Unknown"),
    };
    let witness = finding.witness().filter(|witness| !witness.program.is_empty());
    let counterexample = witness.map(|witness| Counterexample {
        program: witness.program.clone(),
        arguments: witness.arguments.join(" "),
        row: witness.row.unwrap_or(0),
        run: claims.is_none().then(|| run(definition, witness)).flatten(),
    });
    let mut rules = String::new();
    for rule in check.rules().iter() {
        let class = match (rule.refuted, rule.proved) {
            (true, _) => "disagree",
            (_, true) => "agree",
            _ => "",
        };
        rules += &format!(
            r#"<dt>[{}]</dt><dd class="{class}">{}</dd>"#,
            escape(&rule.name),
            rule.summary()
        );
    }
    let claims = claims.unwrap_or_default();
    rules.extend(claims.iter().map(standing));
    Found {
        derivations: claims.iter().map(|claim| derivations(claim, ems)).collect(),
        class: class.into(),
        headline: headline.into(),
        summary: check.summary(),
        counterexample,
        rules,
    }
}

fn standing(claim: &ClaimStatus) -> String {
    let class = if claim.verdict == ClaimVerdict::Refuted { "disagree" } else { "" };
    let (name, summary) = (escape(&claim.name), sentence_markup(&claim.summary()));
    format!(r#"<dt>[{name}]</dt><dd class="{class}">{summary}</dd>"#)
}

fn derivations(claim: &ClaimStatus, ems: usize) -> String {
    let trees = claim.case.iter().flat_map(|case| &case.derivations);
    let trees: String = trees.map(|tree| crate::course::still(tree, ems)).collect();
    if trees.is_empty() {
        return trees;
    }
    format!(
        "<section><h2><b>{}</b> the derivations in that case</h2>{trees}</section>",
        escape(&claim.name)
    )
}

/// `has_error` says whether the text was refused when it was last read.
pub fn verdict(store: &Store, search: &Query<Search>, has_error: bool) -> Html {
    let answer = search.current();
    let searched = answer.as_deref().and_then(Option::as_ref);
    let found = searched.and_then(|searched| searched.found.as_ref());
    let (class, headline, summary) = match found {
        Some(found) => (found.class.as_str(), found.headline.as_str(), found.summary.as_str()),
        None if search.status() == Status::Stopped => {
            ("open", "Stopped", "The search did not finish.")
        }
        None if searched.is_some() => ("waiting", "Well typed. Searching…", ""),
        None if has_error => (
            "waiting",
            "Not a definition yet",
            "The search starts once the message under the definition is dealt with.",
        ),
        None => ("waiting", "Reading…", ""),
    };
    // It stands outside the status, since a count that changes all the time would drown a screen reader.
    let count = searched.filter(|_| found.is_none());
    let count = count.map_or(String::new(), |searched| {
        let what = if searched.has_claims { "cases" } else { "programs" };
        format!("{} {what} so far", grouped(searched.programs))
    });
    let last = search.answer();
    let has_claims = last.as_deref().and_then(Option::as_ref).is_some_and(|last| last.has_claims);
    let question = if has_claims { "Do its claims hold?" } else { "Is it sound?" };
    html! {
        <section class="soundness" aria-label={question}>
            { caption(question, count.into()) }
            <div role="status" aria-label="Soundness" class={class.to_owned()}>
                <p class="headline">{ headline }</p>
                <p>{ sentence(summary) }</p>
            </div>
            if let Some(found) = found.filter(|found| !found.derivations.is_empty()) {
                { raw(format!(r#"<div class="figure" tabindex="0">{}</div>"#, found.derivations)) }
            }
            if let Some(example) = found.and_then(|found| found.counterexample.clone()) { { counterexample(store, example) } }
        </section>
    }
}

fn counterexample(store: &Store, mut example: Counterexample) -> Html {
    let run = example.run.take();
    let open = store.on(move |store| {
        super::go(store, "", |link| {
            (link.program, link.arguments, link.step) =
                (example.program.clone(), example.arguments.clone(), example.row);
            link.fold_all();
        });
    });
    html! {
        <>
            if let Some(run) = run { { raw(run) } }
            <p class="buttons">{ button("Step through the counterexample", open) }</p>
        </>
    }
}

/// The counterexample's run, as far as the first row whose meaning changes.
fn run(definition: &Definition, witness: &Witness) -> Option<String> {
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
        for each in lines.into_iter().skip(shown) {
            let doubt = !matches!(each.relation, Relation::Start | Relation::Equal);
            let by = each.by.filter(|_| doubt).map(set).unwrap_or_default();
            denotational += &line(
                if doubt { "doubt" } else { "" },
                each.relation.symbol(),
                &set(each.term),
                "",
            );
            denotational.extend(doubt.then(|| format!(r#"<p class="why">{by}</p>"#)));
        }
        markup += &format!(
            r#"<div role="row" class="{}"><div role="cell">{operational}</div><div role="cell">{denotational}</div></div>"#,
            if row == wrong { "wrong" } else { "" },
        );
    }
    Some(format!(r#"<div class="witness" role="table" aria-label="Counterexample">{markup}</div>"#))
}

pub fn rules(search: &Query<Search>) -> Html {
    let answer = search.current();
    let Some(Some(searched)) = answer.as_deref() else { return Html::default() };
    html! {
        <section class="standing" aria-label="Rules">
            if let Some(found) = searched.found.as_ref().filter(|found| !found.rules.is_empty()) {
                { caption(if searched.has_claims { "Each claim" } else { "Does each rule keep the meaning?" }, Html::default()) }
                { raw(format!("<dl>{}</dl>", found.rules)) }
            }
            { raw(format!(r#"<div class="messages">{}</div>"#, searched.notes)) }
        </section>
    }
}
