//! Exercises on the named runs of format 2. Each asks about the run in the program's left column.

mod judgments;
mod meaning;
mod reductions;
mod written;

use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_base::notation::{Formula, View};
use lockstep_meta::definition::Definition;
use lockstep_rules::Method;
use lockstep_syntax::{Mode, Phrase, Wanted};

use super::question::sentence;
use super::rewriting::Rewriting;
use super::{Ask, Feedback, Row, Task};
use crate::named::{self, Rulebook, wording};
use crate::{Columns, Program};

/// The budget of a run that is worked by hand, in steps.
const BUDGET: u64 = 2_000;

pub(super) fn task(program: &Program, ask: Ask, view: View) -> Result<Box<dyn Task>, Diagnostic> {
    let definition = &program.definition;
    let missing = || Diagnostic::new("this definition has no run to set an exercise on");
    let (system, rulebook) =
        definition.system().zip(Rulebook::of(definition)).ok_or_else(missing)?;
    let run = named::left_run(program).ok_or_else(missing)?;
    let [_, inputs] = named::inputs_of(program);
    let given = |pattern| rulebook.with_inputs(system, pattern, &inputs);
    Ok(match (&system.runs[run].method, ask) {
        (Method::Transitions { from, .. }, Ask::Steps) => Box::new(
            reductions::Reductions::new(definition, run, given(from), view).ok_or_else(missing)?,
        ),
        (Method::Derivation { judgment, .. }, Ask::Steps) => Box::new(judgments::Judgments::new(
            definition,
            &rulebook.engine,
            &given(judgment),
            view,
        )?),
        (Method::Valuation, Ask::Steps) => {
            Box::new(meaning::Meaning::new(program, run, inputs, view)?)
        }
        (
            Method::Transitions { from: start, .. } | Method::Derivation { judgment: start, .. },
            Ask::Proof,
        ) => Box::new(written::Written::new(program, run, &given(start), view)?),
        _ => Box::new(Rewriting::new(&program.clone().showing(Columns::Denotational)?, ask, view)),
    })
}

/// A reply's rule, if it starts with one in brackets, and the rest. A map or a list may start with a bracket too.
fn cited<'a>(definition: &Definition, reply: &'a str) -> (Option<&'a str>, &'a str) {
    let is_name = |(name, rest): &(&str, &str)| {
        let rules = definition.system().into_iter().flat_map(|system| &system.rules);
        rules.into_iter().any(|rule| is_called(&rule.name, name))
            || !rest.trim().is_empty()
                && !name.is_empty()
                && name.chars().all(|c| c.is_alphanumeric() || c == '-')
    };
    match reply.strip_prefix('[').and_then(|rest| rest.split_once(']')).filter(is_name) {
        Some((name, rest)) => (Some(name.trim()), rest.trim()),
        None => (None, reply),
    }
}

fn is_called(rule: &str, typed: &str) -> bool {
    rule.to_lowercase() == typed.trim().to_lowercase().replace("beta", "β")
}

fn read(definition: &Definition, text: &str, wanted: Wanted) -> Result<Phrase, Feedback> {
    let read = definition.grammar().read(text, Span::new(0..text.len()), wanted, Mode::Query);
    read.map_err(|error| Feedback::again(sentence(&error.to_string())))
}

/// A wrong answer's message, and then the sentence of the misconception that gives it.
fn wrong(message: impl Into<String>, misconception: Option<&str>) -> Feedback {
    let message = message.into();
    Feedback::wrong(
        misconception.map_or(message.clone(), |sentence| format!("{message} {sentence}")),
        None,
    )
}

fn row(sign: &'static str, phrase: &Phrase, rule: Option<&str>, view: View) -> Row {
    let by = rule.map(|rule| Formula::sentence(&format!("[{rule}]")));
    Row { sign, formula: wording::formula(&phrase.without_spans(), view), by }
}

fn too_long() -> Diagnostic {
    Diagnostic::new("this run is too long to work by hand, or does not end")
        .with_help("set a shorter program")
}
