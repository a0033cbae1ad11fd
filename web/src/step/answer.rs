//! The foot of the page: how the run ended, and whether both semantics say so.

use super::Scene;
use crate::parts::formula::sentence;
use crate::parts::share::text_to_take;
use crate::parts::{button, capitalised, grouped};
use crate::session::Session;
use crate::settings::Settings;
use crate::store::Store;
use lockstep_core::{Budget, DEFAULT_MAX_STEPS, Outcome, Verdict};
use std::rc::Rc;
use yew::prelude::*;

/// A longer answer shows only its two ends.
const LONGEST: usize = 60;

fn value(store: &Store, answer: &str) -> Html {
    let ends =
        answer.get(..LONGEST / 3).zip(answer.get(answer.len().saturating_sub(LONGEST / 3)..));
    let Some((start, end)) = ends.filter(|_| answer.len() > LONGEST) else { return answer.into() };
    let whole = AttrValue::from(answer.to_owned());
    let onclick = store.on(move |store| {
        store.show("The whole answer", text_to_take("Digits", whole.clone(), Html::default()))
    });
    html! {
        <>
            { start }<button type="button" class="elision" aria-label="Show the whole answer" {onclick}>{ "…" }</button>{ end }
            <small>{ format!(" {} digits", grouped(answer.trim_start_matches('-').len())) }</small>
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

fn verdict(store: &Store, session: &Session, verdict: &Verdict) -> Html {
    let (class, shown) = match &verdict.outcome {
        Outcome::Answer(answer) if answer.len() > LONGEST / 3 => {
            ("value long", value(store, answer))
        }
        Outcome::Answer(answer) => ("value", answer.as_str().into()),
        Outcome::Diverges(_) => ("value word", "⊥ (diverges)".into()),
        Outcome::Limit(_) => ("value word", "none yet".into()),
        other => ("value word", other.id().into()),
    };
    let agreement = verdict.agree.map(|agree| match agree {
        true => html! { <span class="agree">{ "✓ Both semantics agree" }</span> },
        false => html! { <span class="disagree">{ "≠ " }{ sentence(&capitalised(&verdict.summary())) }</span> },
    });
    // The proof may still be cut short where the transitions were not.
    let unfinished =
        verdict.denotational.as_ref().filter(|_| verdict.agree.is_none()).and_then(Outcome::reason);
    let reason = verdict
        .outcome
        .reason()
        .or(unfinished.map(|why| format!("from the operational semantics alone: {why}")))
        .or_else(|| match &verdict.outcome {
            Outcome::Answer(answer) => events(session.events(answer)),
            _ => None,
        });
    let reason = reason
        .map(|reason| html! { <span class="reason">{ sentence(&capitalised(&reason)) }</span> });
    html! { <><span {class}>{ shown }</span>{ " " }{ agreement }{ " " }{ reason }</> }
}

pub fn answer(scene: Option<&Scene<'_>>, stale: bool) -> Html {
    let remark = |text: &'static str| html! { <span class="reason">{ text }</span> };
    let withheld = scene.is_some_and(|scene| scene.store.link.lecturing() && !scene.place.at_end());
    let mut go_on = None;
    let content = scene.map_or_else(
        || remark("There is no program to run."),
        |scene| {
            let Scene { store, session, .. } = *scene;
            let run = session.run();
            match run.verdict() {
                _ if withheld => remark("Not reached yet"),
                None => remark("Running…"),
                Some(found) => {
                    if matches!(found.outcome, Outcome::Limit(budget) if budget.can_go_on())
                        && !stale
                    {
                        let raise = |link: &mut lockstep_core::Link| {
                            link.options.max_steps =
                                link.options.max_steps.saturating_add(DEFAULT_MAX_STEPS);
                        };
                        go_on = Some(button("Go on", store.changing(raise)));
                    }
                    if found.outcome == Outcome::Limit(Budget::Input) && !stale {
                        let reading = run.steps() + 1;
                        go_on = Some(crate::terms::read_prompt(
                            store,
                            Rc::new(move |link| link.step = reading),
                        ));
                    }
                    verdict(store, session, found)
                }
            }
        },
    );
    html! {
        <div class={classes!("answer", stale.then_some("stale"), withheld.then_some("withheld"))}>
            <span class="label" aria-hidden="true">{ "Answer" }</span>
            <div role="status" aria-label="Answer">
                { content }
                if stale && scene.is_some() { { " " }<span class="badge">{ "out of date" }</span> }
            </div>
            { go_on.unwrap_or_default() }
            { scene.filter(|_| !stale && !withheld).and_then(super::symbolic::meaning).unwrap_or_default() }
        </div>
    }
}
