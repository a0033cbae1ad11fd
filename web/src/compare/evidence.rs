//! What stands under the verdict: the proof, or the two runs, and the two meanings.

use super::CASES;
use super::search::Compare;
use crate::parts::formula::{Setting, escape, raw, sentence_markup};
use crate::parts::{button, capitalised, choices, grouped, lecture, proof, toggle};
use crate::settings::{OPEN_LINES, Settings};
use crate::store::{Action, Store};
use lockstep_core::{
    Counterexample, Detail, Equivalence, Exhibit, Link, Meaning, Program, Proof, Run, Semantics,
    View,
};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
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
pub fn widths(link: &Link, pixels: usize) -> (usize, usize) {
    let ems = match link.lecturing() {
        true => pixels / lecture::type_size(link, pixels),
        false => pixels.min(1300) / if pixels < 1200 { 16 } else { 18 },
    };
    let whole = ems.saturating_sub(5).max(12);
    (whole, if pixels < 760 { whole } else { whole / 2 - 2 })
}

#[derive(Default, Serialize, Deserialize)]
pub struct Evidence {
    proof: Option<Proved>,
    /// The context that tells the two apart.
    context: Option<String>,
    /// Each run of a counterexample as markup, and the state that steps through it.
    runs: Vec<(String, Rc<Link>)>,
    /// As markup.
    meanings: Vec<String>,
    /// A lecture reveals a line of the proof with each step, and at this one the two meanings.
    pub last_step: usize,
}

#[derive(Serialize, Deserialize)]
struct Proved {
    cases: usize,
    shown: usize,
    markup: String,
}

impl Evidence {
    /// Runs in the worker.
    pub fn of(request: &Compare, verdict: &Equivalence, meanings: &[Meaning]) -> Self {
        let (link, (whole, half)) = (&request.link, widths(&request.link, request.window_width));
        let mut evidence = Self::default();
        match verdict {
            Equivalence::Equal(proof, _) => evidence.prove(link, proof, whole),
            Equivalence::Different(example) => evidence.refute(link, example, half),
            _ => {}
        }
        if !link.lecturing() || link.step >= evidence.last_step {
            evidence.meanings =
                meanings.iter().map(|each| meaning(each, link.view, half)).collect();
        }
        evidence
    }

    fn prove(&mut self, link: &Link, proof: &Proof, width: usize) {
        let shown = link.number(CASES).unwrap_or(CASES_AT_A_TIME).min(proof.cases());
        let revealed = if link.lecturing() { link.step.saturating_add(1) } else { usize::MAX };
        let mut markup = String::new();
        for case in 0..shown {
            let open = link.open_lines(case);
            let mut lines = proof.lines(case, detail(link), &open, link.view);
            let left = revealed.saturating_sub(self.last_step);
            self.last_step += lines.len();
            lines.truncate(left);
            if !lines.is_empty() {
                let lines = proof::case_markup(&lines, width, Some(&open));
                markup += &format!(r#"<div data-case="{case}">{lines}</div>"#);
            }
        }
        self.proof = Some(Proved { cases: proof.cases(), shown, markup });
    }

    fn refute(&mut self, link: &Link, example: &Counterexample, width: usize) {
        self.context = example.context.as_ref().map(|context| context.chars().take(600).collect());
        for witness in &example.runs {
            let mut run = Link::default();
            (run.program, run.arguments) = (witness.program.clone(), witness.arguments.clone());
            run.options = link.options.clone();
            (run.options.language, run.options.restricted) = (witness.language, false);
            run.options.input =
                example.input.as_ref().map_or(String::new(), |input| input.join(" "));
            self.runs.push((configurations(&run, witness, width), run.into()));
        }
    }

    pub fn view(&self, store: &Store) -> Html {
        let run = |((rows, link), label): (&(String, Rc<Link>), _)| {
            let link = link.clone();
            let open = move |store: &Store| {
                store
                    .send
                    .emit(Action::Load(Box::new(Link::clone(&link)), "Opened the run.".into()))
            };
            html! { <div class="run">{ raw(rows.clone()) }<p>{ button(label, store.on(open)) }</p></div> }
        };
        let meaning =
            |markup: &String| html! { <div class="meaning">{ raw(markup.clone()) }</div> };
        html! {
            <>
                if let Some(proof) = &self.proof { { proved(store, proof) } }
                if !self.runs.is_empty() {
                    <h2>{ "The two runs" }</h2>
                    if let Some(context) = &self.context {
                        <p class="context">{ "Each fills the hole in " }<code>{ context.clone() }</code></p>
                    }
                    <div class="two">{ for self.runs.iter().zip(["Step through the first", "Step through the second"]).map(run) }</div>
                }
                if !self.meanings.is_empty() {
                    <h2>{ "The two meanings" }</h2>
                    <div class="two">{ for self.meanings.iter().map(meaning) }</div>
                }
            </>
        }
    }
}

fn proved(store: &Store, proof: &Proved) -> Html {
    let level = |(level, name): (Detail, _)| {
        let choose = move |link: &mut Link| {
            link.set(PROOF, level.id());
            link.set(OPEN_LINES, "");
        };
        toggle(name, detail(&store.link) == level, store.changing(choose))
    };
    let Proved { cases, shown, .. } = *proof;
    let more = move |link: &mut Link| link.set(CASES, &(shown + CASES_AT_A_TIME).to_string());
    let title =
        if cases > 1 { format!("Proof, in {} cases", grouped(cases)) } else { "Proof".to_owned() };
    html! {
        <>
            <div class="title">
                <h2>{ title }</h2>
                { choices("Detail", [(Detail::Outline, "Outline"), (Detail::Book, "Book"), (Detail::Full, "Full")].map(level).into()) }
            </div>
            <div class="grid">{ raw(proof.markup.clone()) }</div>
            if shown < cases { <p>{ button("Show more cases", store.changing(more)) }</p> }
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
            let (sign, rule) = configuration.rule.map_or(("", String::new()), |rule| {
                (&*configuration.sign, format!("[{}]", escape(&rule)))
            });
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

fn meaning(meaning: &Meaning, view: View, width: usize) -> String {
    let setting = Setting::within(width);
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
    markup
}
