//! The foot of the page: how the run ended, and whether both semantics say so.

use super::sheet::Drawn;
use super::{Message, Scene};
use crate::engine::Session;
use crate::parts::formula::sentence;
use crate::parts::share::text_to_take;
use crate::parts::{button, capitalised, grouped};
use crate::settings::Settings;
use crate::store::Store;
use lockstep_core::{Budget, DEFAULT_MAX_STEPS, Link, Outcome, Verdict};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use yew::prelude::*;

/// A longer answer shows only its two ends.
const LONGEST: usize = 60;

fn value(store: &Store, answer: &str) -> Html {
    let is_integer = answer.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit());
    let start = answer.char_indices().nth(LONGEST / 3).map(|(at, _)| &answer[..at]);
    let ends =
        start.zip(answer.char_indices().nth_back(LONGEST / 3 - 1).map(|(at, _)| &answer[at..]));
    let is_long = answer.len() > if is_integer { LONGEST } else { 3 * LONGEST };
    let Some((start, end)) = ends.filter(|_| is_long) else { return answer.into() };
    let whole = AttrValue::from(answer.to_owned());
    let onclick = store.on(move |store| {
        store.show("The whole answer", text_to_take("Digits", whole.clone(), Html::default()))
    });
    html! {
        <>
            { start }<button type="button" class="elision" aria-label="Show the whole answer" {onclick}>{ "…" }</button>{ end }
            if is_integer { <small>{ format!(" {} digits", grouped(answer.trim_start_matches('-').len())) }</small> }
        </>
    }
}

/// What the program read and wrote, or the start of it. The tape has the rest.
fn events(events: &[String]) -> Option<String> {
    let all = events.iter().take(LONGEST).cloned().collect::<Vec<_>>().join(" ");
    let start: String = all.chars().take(LONGEST).collect();
    // An integer cut short would read as another.
    let shown = match start.len() == all.len() {
        true => start,
        false => format!("{} …", start.rsplit_once(' ').map_or("", |(whole, _)| whole)),
    };
    (!events.is_empty()).then(|| format!("the events were `{}`", shown.trim_start()))
}

fn comparison(verdict: &Verdict) -> String {
    match (verdict.agree, &verdict.runs[..]) {
        (Some(false), _) => verdict.summary(),
        (_, [others @ .., (last, _)]) => {
            let others: Vec<&str> = others.iter().map(|(name, _)| name.as_str()).collect();
            format!("{} and {last} agree", others.join(", "))
        }
        _ => "Both semantics agree".into(),
    }
}

/// What each named run gave, where they have not been compared.
fn other_runs(verdict: &Verdict) -> Option<String> {
    let said = |(name, outcome): &(String, Outcome)| match outcome {
        Outcome::Answer(answer) if answer.len() > LONGEST => format!("{name} gives a long answer"),
        Outcome::Answer(answer) => format!("{name} gives `{answer}`"),
        Outcome::Diverges(_) => format!("{name} diverges"),
        Outcome::Limit(budget) => format!("{name} stopped: {budget}"),
        _ => format!("{name} gives an error"),
    };
    let each: Vec<String> = verdict.runs.iter().map(said).collect();
    (each.len() > 1 && verdict.agree.is_none()).then(|| each.join("; "))
}

/// How a run ended, in words.
#[derive(Serialize, Deserialize)]
pub struct Ending {
    /// The answer, or a word for what there is in its place.
    shown: String,
    is_answer: bool,
    agree: Option<bool>,
    /// Which semantics agree or, if they do not, what each gave.
    comparison: String,
    reason: Option<String>,
    can_go_on: bool,
    needs_input: bool,
}

impl Ending {
    /// Runs in the worker.
    pub fn of(session: &Session) -> Option<Self> {
        let run = session.run();
        let verdict = run.verdict()?;
        let shown = match &verdict.outcome {
            Outcome::Answer(answer) => answer,
            Outcome::Diverges(_) => "⊥ (diverges)",
            Outcome::Limit(_) => "none yet",
            other => other.id(),
        };
        let reason =
            other_runs(verdict).or(verdict.outcome.reason()).or(verdict.caveat()).or_else(|| {
                match &verdict.outcome {
                    Outcome::Answer(answer) => events(session.events(answer)),
                    _ => None,
                }
            });
        Some(Self {
            shown: shown.to_owned(),
            is_answer: matches!(verdict.outcome, Outcome::Answer(_)),
            agree: verdict.agree,
            comparison: comparison(verdict),
            reason,
            can_go_on: matches!(verdict.outcome, Outcome::Limit(budget) if budget.can_go_on()),
            needs_input: verdict.outcome == Outcome::Limit(Budget::Input),
        })
    }

    fn view(&self, store: &Store) -> Html {
        let class = match self.is_answer {
            true if self.shown.len() > LONGEST / 3 => "value long",
            true => "value",
            false => "value word",
        };
        let agreement = self.agree.map(|agree| match agree {
            true => html! { <span class="agree">{ "✓ " }{ self.comparison.clone() }</span> },
            false => html! { <span class="disagree">{ "≠ " }{ sentence(&capitalised(&self.comparison)) }</span> },
        });
        let reason = self.reason.as_ref().map(|reason| remark(&capitalised(reason)));
        html! { <><span {class}>{ value(store, &self.shown) }</span>{ " " }{ agreement }{ " " }{ reason }</> }
    }
}

fn remark(text: &str) -> Html {
    html! { <span class="reason">{ sentence(text) }</span> }
}

/// The way to take further a run that has not reached its answer.
fn way_on(scene: &Scene<'_>) -> Html {
    let Scene { store, run, send, .. } = *scene;
    let raise = |link: &mut Link| {
        link.options.max_steps = link.options.max_steps.saturating_add(DEFAULT_MAX_STEPS);
    };
    let reading = run.extent.steps + 1;
    match &run.ending {
        None if scene.stopped => button("Go on", send.reform(|_| Message::GoOn)),
        _ if scene.stale => Html::default(),
        Some(ending) if ending.can_go_on => button("Go on", store.changing(raise)),
        Some(ending) if ending.needs_input => {
            crate::terms::read_prompt(store, Rc::new(move |link| link.step = reading))
        }
        _ => Html::default(),
    }
}

/// `is_answered` says whether the worker has read the text yet.
pub fn answer(scene: Option<&Scene<'_>>, is_answered: bool) -> Html {
    let withheld = scene.is_some_and(|scene| scene.store.link.lecturing() && !scene.place.at_end());
    let stale = scene.is_some_and(|scene| scene.stale);
    let content = match scene {
        None if is_answered => remark("There is no program to run."),
        _ if withheld => remark("Not reached yet"),
        Some(Scene { store, run: Drawn { ending: Some(ending), .. }, .. }) => ending.view(store),
        Some(scene) if scene.stopped => remark("You stopped the run."),
        _ => remark("Running…"),
    };
    html! {
        <div class={classes!("answer", stale.then_some("stale"), withheld.then_some("withheld"))}>
            <span class="label" aria-hidden="true">{ "Answer" }</span>
            <div role="status" aria-label="Answer">
                { content }
                if stale { { " " }<span class="badge">{ "out of date" }</span> }
            </div>
            if let Some(scene) = scene.filter(|_| !withheld) {
                { way_on(scene) }
                if !stale && !scene.run.is_in_term_model() && scene.run.runs.is_none() {
                    <super::symbolic::ForAllArguments store={scene.store.clone()} />
                }
            }
        </div>
    }
}
