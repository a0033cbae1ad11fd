//! Says what a rule needed, where a written line is not an instance of it.

use lockstep_base::budget::counted;
use lockstep_rules::{Engine, Premise, Solver};
use lockstep_syntax::{Form, Phrase, Role};

use super::inference::{Step, Trial};
use crate::named::wording::{self, needed};

/// Why a rule does not fit. Of several rules, the one that gets furthest is the one that was probably meant.
pub(super) struct Objection {
    pub progress: usize,
    pub sentence: String,
}

/// A phrase with a plain `?` for each unknown.
pub(super) fn with_gaps(engine: &Engine, phrase: &Phrase) -> Phrase {
    let (mut unknowns, mut gaps) = (Vec::new(), lockstep_syntax::Bindings::default());
    phrase.variables(&mut unknowns);
    for (name, sort) in unknowns {
        gaps.bind(name, engine.grammar().variable("?_1", sort));
    }
    engine.grammar().instantiate(phrase, &gaps)
}

/// The solver with the two unified and its side conditions decided as far as they can be.
fn assuming(solver: &Solver, a: &Phrase, b: &Phrase) -> Option<Solver> {
    let mut solver = solver.clone();
    solver.unify(a, b).then(|| solver.settle().ok()?.into_iter().next())?
}

/// `lines` has the number of each written premise's line.
pub(super) fn objection(engine: &Engine, rule: usize, step: &Step, lines: &[usize]) -> Objection {
    let Trial { mut solver, step: written, rule: instance, .. } = Trial::new(engine, rule, step);
    let inference = &engine.rules()[rule];
    let name = &inference.name;
    let quoted = |solver: &Solver, phrase: &Phrase| {
        wording::quoted(&with_gaps(engine, &solver.resolve(phrase)))
    };
    let object = |progress, sentence| Objection { progress, sentence };

    // What the line is about is taken as written. What it ends in is compared last, with what the rule gives.
    let given = written.conclusion.children().len().saturating_sub(1).max(1);
    let parts =
        instance.conclusion.children().iter().zip(written.conclusion.children()).take(given);
    let same_form = instance.conclusion.production().map(|form| form.id)
        == written.conclusion.production().map(|form| form.id);
    if !same_form || !parts.into_iter().all(|(a, b)| solver.unify(a, b)) {
        return object(
            0,
            format!(
                "[{name}] concludes {}, and this is not of that form",
                wording::quoted(&inference.conclusion)
            ),
        );
    }
    let mut ways = match solver.settle() {
        Ok(ways) => ways,
        Err(unmet) => {
            return object(1, format!("[{name}] needs {}", needed(engine.grammar(), &unmet)));
        }
    };
    let whole =
        ways.iter().find_map(|way| assuming(way, &instance.conclusion, &written.conclusion));
    let mut solver = ways.swap_remove(0);

    let mut spare: Vec<usize> = (0..written.premises.len()).collect();
    let mut lacking = None;
    for (index, premise) in instance.premises.iter().enumerate() {
        let fitting = spare.iter().enumerate().find_map(|(place, &line)| {
            Some((place, assuming(&solver, premise, written.premises[line].as_ref()?)?))
        });
        let blank = || spare.iter().position(|&line| written.premises[line].is_none());
        match (fitting, blank()) {
            (Some((place, further)), _) => (_, solver) = (spare.remove(place), further),
            (None, Some(place)) => _ = spare.remove(place),
            (None, None) => _ = lacking.get_or_insert((index, solver.clone())),
        }
    }
    let progress = 2 + 2 * (written.premises.len() - spare.len()) + usize::from(whole.is_some());
    if let Some((index, solver)) = lacking {
        // With the conclusion's end taken into account, more of the premise is known.
        let solver = assuming(&solver, &instance.conclusion, &written.conclusion).unwrap_or(solver);
        let wanted = solver.resolve(&instance.premises[index]);
        let needs = format!("[{name}] needs the premise {}", quoted(&solver, &wanted));
        let others =
            spare.iter().filter_map(|&line| Some((lines[line], step.premises[line].as_ref()?)));
        let Some((line, found)) = others.rev().max_by_key(|(_, found)| likeness(&wanted, found))
        else {
            return object(progress, format!("a premise is missing: {needs}"));
        };
        let mut judgments = inference.premises.iter().filter_map(|premise| match premise {
            Premise::Judgment(pattern) => Some(pattern),
            _ => None,
        });
        let slip = judgments
            .nth(index)
            .and_then(|pattern| slip_in_map(pattern, &wanted, found))
            .unwrap_or("");
        return object(
            progress,
            format!("{slip}{needs}, but line {line} has {}", wording::quoted(found)),
        );
    }
    if let Some(&extra) = spare.first() {
        let count = match instance.premises.len() {
            0 => "no premises".to_owned(),
            count => format!("only {}", counted(count as u64, "premise")),
        };
        return object(
            progress,
            format!(
                "[{name}] has {count}, so line {} does not belong under this one",
                lines[extra]
            ),
        );
    }
    let from = if instance.premises.is_empty() { "" } else { "from these premises " };
    let mut finished = solver.clone();
    let sentence = match solver.resolve(&instance.conclusion).children().last() {
        Some(last)
            if !matches!(last.form(), Form::Variable(..))
                && assuming(&solver, &instance.conclusion, &written.conclusion).is_none() =>
        {
            let instead = written.conclusion.children().last().unwrap_or(&written.conclusion);
            format!(
                "{from}[{name}] gives {}, not {}",
                quoted(&solver, last),
                quoted(&solver, instead)
            )
        }
        _ => match finished
            .unify(&instance.conclusion, &written.conclusion)
            .then(|| finished.settle())
        {
            Some(Err(unmet)) => format!("[{name}] needs {}", needed(engine.grammar(), &unmet)),
            Some(Ok(_)) => format!(
                "[{name}] needs something definite where a numbered `?` stands for any phrase"
            ),
            None => format!(
                "[{name}] concludes {}, and this is not of that form",
                wording::quoted(&inference.conclusion)
            ),
        },
    };
    object(progress + 1, sentence)
}

/// The parts of a judgment, with its configurations taken apart.
fn components(judgment: &Phrase) -> Vec<&Phrase> {
    let is_configuration =
        |part: &Phrase| part.production().is_some_and(|form| form.is_configuration());
    let parts = judgment.children().iter();
    parts
        .flat_map(
            |part| {
                if is_configuration(part) { part.children() } else { std::slice::from_ref(part) }
            },
        )
        .collect()
}

/// How alike two judgments are. The phrase that they are about counts for more than their maps.
fn likeness(a: &Phrase, b: &Phrase) -> usize {
    let same = components(a).into_iter().zip(components(b)).filter(|(a, b)| a == b);
    same.map(|(part, _)| if part.as_map().is_some() { 1 } else { 3 }).sum()
}

/// The usual name of the slip, if a premise differs from the one that was needed in the map that it starts from.
fn slip_in_map(pattern: &Phrase, wanted: &Phrase, found: &Phrase) -> Option<&'static str> {
    let (patterns, wanted, found) = (components(pattern), components(wanted), components(found));
    let given = wanted
        .len()
        .checked_sub(1)
        .filter(|_| wanted.len() == found.len() && wanted.len() == patterns.len())?;
    let at = (0..given).find(|&at| {
        !wanted[at].is_open() && wanted[at] != found[at]
            || wanted[at]
                .as_map()
                .zip(found[at].as_map())
                .is_some_and(|(a, b)| a.keys() != b.keys() && a.domain().initially.is_none())
    })?;
    let (wanted, found) = (wanted[at].as_map()?, found[at].as_map()?);
    let is_context =
        pattern.production()?.terminals().any(|terminal| matches!(&*terminal.text, "⊢" | "|-"));
    Some(match (patterns[at].role(), is_context) {
        (Some(Role::Extension), true) if found.keys().len() < wanted.keys().len() => {
            "the context was not extended: "
        }
        (_, true) => "the context is not the right one: ",
        (Some(Role::Extension), false) => "the store was not updated: ",
        (_, false) => "the store was not passed on: ",
    })
}
