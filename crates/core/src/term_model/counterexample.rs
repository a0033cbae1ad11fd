//! Looks for a context and an input that tell two phrases apart. Each candidate is read and run
//! like any program, so a counterexample is one that the user can run too.

use super::compare::{Finding, Witness};
use super::contexts::{MAX_ATTEMPTS, Maker, Phrases};
use super::meta::check::Checker;
use super::operational::{Event, Execution, Halt};
use super::source::Source;
use super::states::brief;
use crate::budget::counted;
use crate::integer::Int;
use crate::run::Language;

/// In transitions' worth: for all the attempts, for the first run of a phrase, and for each later one.
const MAX_WORK: u64 = 2_500_000;
const FIRST_STEPS: u64 = 400_000;
const LATER_STEPS: u64 = 8_000;

/// How much longer to look, once there is a counterexample, for a plainer one.
const ATTEMPTS_TO_IMPROVE: usize = 80;

pub(super) fn search(phrases: &Phrases, checker: &Checker, given: Vec<Int>) -> Finding {
    let mut maker = Maker::new(phrases, checker);
    let (mut work, mut tried, mut longest, mut cut_short) = (0, Vec::new(), 0, 0);
    let (mut best, mut last_attempt): (Option<Witness>, _) = (None, MAX_ATTEMPTS);
    for attempt in 0..MAX_ATTEMPTS {
        if work > MAX_WORK || attempt > last_attempt {
            break;
        }
        let (contexts, bindings) = maker.candidate(attempt);
        let programs =
            [0, 1].map(|side| contexts[side].replace('□', &phrases.filling(side, &bindings)));
        let input =
            if attempt < 8 && !given.is_empty() { given.clone() } else { maker.input(attempt) };
        let is_repeat = |(earlier, read): &([String; 2], Vec<Int>)| {
            *earlier == programs && input.starts_with(read)
        };
        work += programs.iter().map(|program| program.len() as u64).sum::<u64>();
        if tried.iter().any(is_repeat) {
            continue;
        }
        let steps = if tried.is_empty() { FIRST_STEPS } else { LATER_STEPS };
        let mut run = |side: usize| {
            work += 200 + 8 * programs[side].len() as u64;
            let source = Source::read(&programs[side], phrases.languages[side], Vec::new()).ok()?;
            let mut execution = Execution::new(source.term, input.clone().into(), steps);
            execution.advance(steps, &mut |_, _| {});
            work += execution.spent();
            Some(execution)
        };
        let Some(runs) = run(0).and_then(|left| Some([left, run(1)?])) else { continue };
        let [left, right] = &runs;
        let agreed = left
            .events
            .iter()
            .zip(&right.events)
            .take_while(|(own, other)| look_alike(&own.1, &other.1))
            .count();
        // A run with no further event tells something only if it is known to have none.
        let next = runs.each_ref().map(|run| match (run.events.get(agreed), run.end) {
            (Some((_, event)), _) => Some(format!("makes `{}`", brief(event))),
            (None, Some(Ok(Halt::Diverges(_) | Halt::Undefined(_)))) => {
                Some("makes none, ever".into())
            }
            _ => None,
        });
        let reads = |run: &Execution, most: usize| {
            run.events
                .iter()
                .take(most)
                .filter(|(_, event)| matches!(event, Event::Read(_)))
                .count()
        };
        if let [Some(first), Some(second)] = &next
            && runs.iter().any(|run| run.events.len() > agreed)
        {
            let after = if agreed == 0 {
                "from the start".into()
            } else {
                format!("after {} in common", counted(agreed as u64, "event"))
            };
            let shown = agreed + 8;
            let witness = Witness {
                context: contexts[usize::from(phrases.languages[0] == Language::SchemeCell)]
                    .clone(),
                input: input[..reads(left, shown).max(reads(right, shown))]
                    .iter()
                    .map(Int::to_string)
                    .collect(),
                events: runs.each_ref().map(|run| {
                    run.events.iter().take(shown).map(|(_, event)| event.to_string()).collect()
                }),
                reason: format!("{after}, the first {first} and the second {second}"),
                bindings,
                programs,
            };
            let is_plain = awkwardness(&witness) <= (false, "(begin □ 0)".len());
            last_attempt =
                last_attempt.min(attempt + if is_plain { 0 } else { ATTEMPTS_TO_IMPROVE });
            best = best.into_iter().chain([witness]).min_by_key(awkwardness);
            continue;
        }
        longest = longest.max(agreed);
        cut_short += usize::from(runs.iter().any(|run| !matches!(run.end, Some(Ok(_)))));
        tried.push((
            programs,
            input[..reads(left, usize::MAX).max(reads(right, usize::MAX))].to_vec(),
        ));
    }
    if let Some(witness) = best {
        return Finding::Different(witness);
    }
    let mut reason = "β, η and the store laws gave no proof".to_owned();
    reason += &match tried.len() {
        0 => ", and no context was found in which both can be run".to_owned(),
        count => format!(
            ", and the two agreed in {} with different contexts and inputs, on up to {}",
            counted(count as u64, "run"),
            counted(longest as u64, "event")
        ),
    };
    if cut_short > 0 {
        reason += &format!(
            "; {cut_short} of those had not ended when their steps or their input ran out"
        );
    }
    Finding::Unknown { reason }
}

/// A short context is easier to follow, and one that causes no error more convincing.
fn awkwardness(witness: &Witness) -> (bool, usize) {
    (witness.events.iter().flatten().any(|event| event == "✗"), witness.context.len())
}

/// An observer sees ✗, and not its cause.
fn look_alike(own: &Event, other: &Event) -> bool {
    own == other || matches!((own, other), (Event::Error(_), Event::Error(_)))
}
