//! What stands under the verdict: the proof, or the two runs, and the two meanings.

use super::CASES;
use crate::parts::formula::{Setting, escape, raw, sentence_markup};
use crate::parts::{button, capitalised, choices, grouped, lecture, proof, toggle};
use crate::settings::{OPEN_LINES, Settings};
use crate::store::{Action, Store};
use lockstep_core::{
    Counterexample, Detail, Equivalence, Exhibit, Link, Meaning, Program, Proof, Run, Semantics,
};
use yew::prelude::*;

/// The link's field for the proof's detail. It is the outline unless it says otherwise.
const PROOF: &str = "grain";
const CASES_AT_A_TIME: usize = 12;
/// How many configurations are shown at each end of a long run, and how far it is run to find them.
const AT_EACH_END: usize = 7;
const MOST_WORK: u64 = 20_000;

pub fn detail(link: &Link) -> Detail {
    Detail::ALL
        .iter()
        .copied()
        .find(|detail| link.is(PROOF, detail.id()))
        .unwrap_or(Detail::Outline)
}

/// The width of the page and of one of two columns, in ems of a proof's type.
fn widths(link: &Link) -> (usize, usize) {
    let pixels = web_sys::window()
        .and_then(|window| window.inner_width().ok()?.as_f64())
        .unwrap_or(1024.0) as usize;
    let ems = match link.lecturing() {
        true => pixels / lecture::type_size(link, pixels),
        false => pixels.min(1300) / if pixels < 1200 { 16 } else { 18 },
    };
    let whole = ems.saturating_sub(5).max(12);
    (whole, if pixels < 760 { whole } else { whole / 2 - 2 })
}

pub fn evidence(store: &Store, verdict: &Equivalence, meanings: &[Meaning]) -> Html {
    let found = match verdict {
        Equivalence::Equal(proof, _) => proved(store, proof),
        Equivalence::Different(example) => refuted(store, example),
        _ => Html::default(),
    };
    let withheld = store.link.lecturing() && store.link.step < last_step(&store.link, verdict);
    html! { <>{ found }if !meanings.is_empty() && !withheld { <h2>{ "The two meanings" }</h2><div class="two">{ for meanings.iter().map(|own| meaning(store, own)) }</div> }</> }
}

fn cases_shown(link: &Link, proof: &Proof) -> usize {
    link.number(CASES).unwrap_or(CASES_AT_A_TIME).min(proof.cases())
}

/// A lecture reveals a line of the proof with each step, and then the two meanings.
pub fn last_step(link: &Link, verdict: &Equivalence) -> usize {
    let Equivalence::Equal(proof, _) = verdict else { return 0 };
    let length = |case| proof.lines(case, detail(link), &link.open_lines(case), link.view).len();
    (0..cases_shown(link, proof)).map(length).sum()
}

fn proved(store: &Store, proof: &Proof) -> Html {
    let link = &store.link;
    let level = |(own, name): (Detail, _)| {
        let choose = move |link: &mut Link| {
            link.set(PROOF, own.id());
            link.set(OPEN_LINES, "");
        };
        toggle(name, detail(link) == own, store.changing(choose))
    };
    let shown = cases_shown(link, proof);
    let mut left = if link.lecturing() { link.step.saturating_add(1) } else { usize::MAX };
    let case = |case| {
        let open = link.open_lines(case);
        let mut lines = proof.lines(case, detail(link), &open, link.view);
        lines.truncate(left);
        left -= lines.len();
        let markup =
            (!lines.is_empty()).then(|| proof::case_markup(&lines, widths(link).0, Some(&open)))?;
        Some(format!(r#"<div data-case="{case}">{markup}</div>"#))
    };
    let more = move |link: &mut Link| link.set(CASES, &(shown + CASES_AT_A_TIME).to_string());
    let title = if proof.cases() > 1 {
        format!("Proof, in {} cases", grouped(proof.cases()))
    } else {
        "Proof".to_owned()
    };
    html! {
        <>
            <div class="title">
                <h2>{ title }</h2>
                { choices("Detail", [(Detail::Outline, "Outline"), (Detail::Book, "Book"), (Detail::Full, "Full")].map(level).into()) }
            </div>
            <div class="grid">{ raw((0..shown).map_while(case).collect::<String>()) }</div>
            if shown < proof.cases() { <p>{ button("Show more cases", store.changing(more)) }</p> }
        </>
    }
}

fn refuted(store: &Store, example: &Counterexample) -> Html {
    let context = example.context.as_ref().map(|context| {
        html! { <p class="context">{ "Each fills the hole in " }<code>{ context.chars().take(600).collect::<String>() }</code></p> }
    });
    let run = |(witness, label): (&Exhibit, _)| {
        let mut link = Link::default();
        (link.program, link.arguments, link.options) =
            (witness.program.clone(), witness.arguments.clone(), store.link.options.clone());
        (link.options.language, link.options.restricted) = (witness.language, false);
        link.options.input =
            example.input.as_ref().map(|input| input.join(" ")).unwrap_or_default();
        let rows = raw(configurations(&link, witness, widths(&store.link).1));
        let open = move |store: &Store| {
            store.send.emit(Action::Load(Box::new(link.clone()), "Opened the run.".into()))
        };
        html! { <div class="run">{ rows }<p>{ button(label, store.on(open)) }</p></div> }
    };
    html! {
        <>
            <h2>{ "The two runs" }</h2>
            { context.unwrap_or_default() }
            <div class="two">{ for example.runs.iter().zip(["Step through the first", "Step through the second"]).map(run) }</div>
        </>
    }
}

/// The program, its configurations and how it ends. The term model's states are too large to list, so it shows its events.
fn configurations(link: &Link, witness: &Exhibit, width: usize) -> String {
    let on = if witness.arguments.is_empty() {
        String::new()
    } else {
        format!(" on <code>{}</code>", escape(&witness.arguments))
    };
    let mut markup =
        format!(r#"<p class="text-of"><code>{}</code>{on}</p>"#, escape(&witness.program));
    let (mut options, has_events) = (
        link.options.clone(),
        witness.language.is_some_and(|language| language.is_in_term_model()),
    );
    options.semantics = Semantics::Operational;
    if let Some(program) =
        Program::read(&link.program, &link.arguments, &options).ok().filter(|_| !has_events)
    {
        let mut run = Run::new(&program);
        run.advance(MOST_WORK);
        let skipped = AT_EACH_END..(run.steps() + 1).saturating_sub(AT_EACH_END);
        for row in (0..=run.steps()).filter(|row| *row == skipped.start || !skipped.contains(row)) {
            let Some(configuration) =
                run.configuration(row, link.view).filter(|_| !skipped.contains(&row))
            else {
                markup += &format!(
                    r#"<p class="case">{} more configurations</p>"#,
                    grouped(skipped.len())
                )
                .repeat(usize::from(row == skipped.start));
                continue;
            };
            let (sign, rule) = configuration
                .rule
                .map_or(("", String::new()), |rule| ("⇒", format!("[{}]", escape(&rule))));
            let formula = Setting::within(width).markup(&configuration.formula, None);
            markup += &format!(
                r#"<div class="line"><span class="by">{rule}</span> <span class="whole"><span class="sign">{sign}</span>{formula}</span></div>"#
            );
        }
        markup.extend(run.ending().map(|ending| {
            format!(r#"<p class="ending">{}</p>"#, sentence_markup(&capitalised(&ending)))
        }));
    }
    let result = if witness.result.is_empty() { "none" } else { &witness.result };
    markup
        + &format!(
            r#"<p class="outcome"><span>{}</span> {}</p>"#,
            if has_events { "Events" } else { "Result" },
            escape(result)
        )
}

fn meaning(store: &Store, meaning: &Meaning) -> Html {
    let (view, setting) = (store.link.view, Setting::within(widths(&store.link).1));
    let line = |sign, formula| {
        format!(
            r#"<div class="line"><span class="whole"><span class="sign">{sign}</span>{}</span></div>"#,
            setting.markup(&formula, None)
        )
    };
    let mut markup = line("", meaning.phrase(view));
    markup += &meaning.closed_form(view).map_or_else(
        || format!(r#"<p class="case">{}</p>"#, Meaning::NO_CLOSED_FORM),
        |form| line("=", form),
    );
    let entries: String = meaning
        .graph()
        .iter()
        .map(|(from, to)| {
            format!("<li><code>{}</code> ↦ <code>{}</code></li>", escape(from), escape(to))
        })
        .collect();
    if !entries.is_empty() {
        markup +=
            &format!(r#"<ul class="graph" aria-label="Some entries of its graph">{entries}</ul>"#);
    }
    html! { <div class="meaning">{ raw(markup) }</div> }
}
