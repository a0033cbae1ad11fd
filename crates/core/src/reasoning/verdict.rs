//! Puts a finding into words.

use lockstep_base::Limits;
use lockstep_base::budget::counted;
use lockstep_base::diagnostic::{excerpt, listed};
use lockstep_base::outcome::Outcome;
use lockstep_meta::metalanguage::script;
use lockstep_syntax::{Bracket, Form, Phrase};

use super::inquiry::{Attempt, Finding, are_the_same, share_a_definition};
use super::refutation::{Refutation, effect};
use super::subject::{Subject, functions_on};
use super::{Counterexample, Equivalence, Exhibit, Proof};
use crate::definition::BuiltIn;

pub(super) fn verdict(subjects: &[Subject; 2], finding: Finding) -> Equivalence {
    match finding {
        Finding::Equal(theorems) => {
            let title = if are_the_same(subjects) { "the two are the same phrase" } else { "" };
            Equivalence::Equal(Proof::new(title, &theorems), consequence(subjects))
        }
        Finding::Different(refutation) => {
            Equivalence::Different(counterexample(subjects, &refutation).into())
        }
        Finding::Unknown(attempt) => Equivalence::Unknown(attempted(attempt)),
    }
}

fn consequence(subjects: &[Subject; 2]) -> String {
    let subject = &subjects[0];
    if subjects.iter().all(|subject| subject.definition.builtin_name().is_some()) {
        return match subject.stacks() {
            _ if subject.is_program() => "They have the same meaning, so by adequacy they are interchangeable: on any arguments, they end alike.",
            Some(_) => "They denote the same stack transform, so by adequacy they are interchangeable in every program.",
            None => "They have the same meaning, so by adequacy they are interchangeable in every program.",
        }
        .into();
    }
    if !share_a_definition(subjects) {
        return "Each under its own definition, they have the same meaning.".into();
    }
    let names: Vec<_> = functions_on(&subject.definition, subject.sort)
        .iter()
        .map(|function| script(&function.name))
        .collect();
    let by = if names.len() > 1 {
        format!(", by each of {}", listed(&names, "and"))
    } else {
        String::new()
    };
    let so = if subject.is_program() || subject.is_opaque_to_programs() {
        "If it is sound, then by adequacy they are interchangeable in every program."
    } else {
        "A larger program may still tell them apart, unless it uses no more of them than that meaning."
    };
    format!("They have the same meaning under this definition{by}. {so}")
}

fn attempted(attempt: Attempt) -> String {
    let ending = match (attempt.out_of_fuel, attempt.unsettled) {
        (true, 1) => "was still open when the budget ran out",
        (true, _) => "were still open when the budget ran out",
        (false, _) => "could be neither proved nor refuted",
    };
    format!(
        "No difference showed on the {} tried. A proof by cases settled {}, but {} {ending}. In general, equality of such programs is undecidable.",
        counted(attempt.inputs as u64, "input"),
        counted(attempt.settled as u64, "case"),
        counted(attempt.unsettled as u64, "other"),
    )
}

fn texts(phrases: &[Phrase]) -> Vec<String> {
    phrases.iter().map(Phrase::to_string).collect()
}

fn quoted(text: &str) -> String {
    format!("`{}`", excerpt(text))
}

fn bracketed(phrases: &[Phrase]) -> String {
    quoted(&format!("[{}]", texts(phrases).join(", ")))
}

/// A sequence is written as its items, as it would be typed.
fn typed(phrase: &Phrase) -> String {
    match phrase.form() {
        Form::List(Bracket::None, items) => {
            items.iter().map(Phrase::to_string).collect::<Vec<_>>().join(" ")
        }
        _ => phrase.to_string(),
    }
}

fn counterexample(subjects: &[Subject; 2], refutation: &Refutation) -> Counterexample {
    let (subject, arguments) = (&subjects[0], texts(&refutation.arguments));
    let runs = [0, 1].map(|side| Exhibit {
        program: refutation.programs[side].to_string(),
        arguments: arguments.join(" "),
        language: subjects[side].definition.language(),
        result: refutation.outcomes[side].brief().to_owned(),
    });
    let bindings: Vec<_> = refutation
        .trial
        .bindings
        .iter()
        .map(|(name, phrase)| (name.to_string(), typed(phrase)))
        .collect();
    let is_expression = !subject.is_program() && subject.stacks().is_none();
    Counterexample {
        runs,
        explanation: explanation(subjects, refutation),
        arguments: refutation.stack.is_none().then_some(arguments),
        stack: refutation.stack.as_deref().map(texts),
        bindings: (is_expression || !bindings.is_empty()).then_some(bindings),
        context: (!subject.is_program()).then(|| refutation.context.to_string()),
        input: None,
    }
}

fn explanation(subjects: &[Subject; 2], refutation: &Refutation) -> String {
    let Refutation { trial, arguments, .. } = refutation;
    let [first, second] = refutation.outcomes.each_ref().map(|outcome| match outcome {
        Outcome::Error(_) => "ends in an error".to_owned(),
        Outcome::Diverges(_) => "runs for ever".to_owned(),
        answer => format!("gives {}", excerpt(answer.brief())),
    });
    let (subject, ends) = (&subjects[0], format!("the first {first} and the second {second}"));
    let context = quoted(&refutation.context.to_string());
    let binding = |(name, phrase): &(_, Phrase)| match typed(phrase) {
        text if text.is_empty() => format!("nothing for {name}"),
        text => format!("{} for {name}", quoted(&text)),
    };
    let mut given: Vec<String> = trial.bindings.iter().map(binding).collect();
    let Some(stack) = &refutation.stack else {
        if subject.is_program() && given.is_empty() {
            return format!("On the arguments {}, {ends}.", bracketed(arguments));
        }
        let takes_nothing = given.is_empty() && !subject.definition.takes_arguments();
        let is_obvious = trial.context.is_none() && !takes_nothing || subject.is_program();
        if !arguments.is_empty() || given.is_empty() && is_obvious {
            given.push(format!("the arguments {}", bracketed(arguments)));
        }
        return match listed(&given, "and") {
            given if is_obvious => format!("With {given}, {ends}."),
            given if given.is_empty() => format!("In {context}, {ends}."),
            given => format!("With {given}, in {context}, {ends}."),
        };
    };
    let taking =
        if given.is_empty() { String::new() } else { format!("Take {}. ", listed(&given, "and")) };
    let effects = subjects.each_ref().map(|subject| {
        let is_builtin = subject.definition.builtin_name().is_some();
        is_builtin.then(|| {
            effect(&subject.instance(&trial.bindings), stack, Limits::SOLVED_INPUT_STEPS)
        })?
    });
    let [Some(a), Some(b)] = effects else {
        return format!(
            "{taking}They differ on the stack {}: in {context}, {ends}.",
            bracketed(stack)
        );
    };
    let (a, b) = (quoted(&a.to_string()), quoted(&b.to_string()));
    let text = format!(
        "{taking}On the stack {}, the first gives {a} and the second {b}. So in {context}, {ends}.",
        bracketed(stack)
    );
    let stacks = subject.stacks().filter(|_| refutation.only_by_bottom);
    match stacks
        .and_then(|stacks| stacks.only_by_bottom([&subjects[0].phrase, &subjects[1].phrase]))
    {
        Some(remark) => format!("{text} {remark}"),
        None => text,
    }
}
