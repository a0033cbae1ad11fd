//! Marks work that goes by a definition's rules: derivations, and chains of transitions.

mod arrows;
mod chain;
mod derivation;
mod explain;
mod inference;
mod outline;
mod tree;

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_base::notation::{Formula, Style, View};
use lockstep_meta::definition::Definition;
use lockstep_syntax::{Form, Mode, Phrase, Wanted};

use super::{Mark, Marker, Status, Task, Work};
use crate::named::{Mistaken, Rulebook, wording};
use outline::{Line, Outline};
pub use tree::{RuleChoice, WrittenTree};

/// The marker for a text, unless the definition has no such rules or the text is a chain of equalities.
pub(super) fn marker(
    text: &str,
    definition: &Definition,
    task: &Task,
) -> Result<Option<Box<dyn Marker>>, Diagnostic> {
    let Some(rulebook) = Rulebook::of(definition) else { return Ok(None) };
    let outline = Outline::read(text, definition);
    if outline.has_transitions() {
        return Ok(Some(Box::new(chain::Chain::new(outline, &rulebook.engine, task)?)));
    }
    if outline.is_about_meanings() {
        return Ok(None);
    }
    if outline.lines.is_empty() {
        let help = "write a judgment with its premises indented below it, or a configuration and then each next one after `->`";
        return Err(Diagnostic::new("there is no derivation here").with_help(help));
    }
    // A chain that has only been begun.
    if let Ok(chain) = chain::Chain::new(outline.clone(), &rulebook.engine, task)
        && outline.lines.len() == 1
        && outline.judgment(&outline.lines[0]).is_err()
        && chain.starts_well()
    {
        return Ok(Some(Box::new(chain)));
    }
    Ok(Some(Box::new(derivation::Lines::new(outline, &rulebook.engine, task)?)))
}

/// What is found of one line.
struct Verdict {
    status: Status,
    /// With `backticks` around code.
    reason: String,
}

impl Verdict {
    fn new(status: Status, reason: impl Into<String>) -> Self {
        Self { status, reason: reason.into() }
    }

    fn unreadable(error: &Diagnostic) -> Self {
        Self::new(Status::Wrong, format!("this cannot be read: {error}"))
    }
}

/// What a line says: a phrase, nothing yet if it is just `?`, or something that cannot be read.
type Said = Result<Option<Phrase>, Diagnostic>;

fn mark(outline: &Outline, line: &Line, said: &Said, kind: Work, verdict: Verdict) -> Mark {
    let term = match said {
        Ok(Some(phrase)) => wording::formula(&phrase.without_spans(), View::default()),
        _ => Formula::build(|formula| {
            for word in outline.part(line.span).split_whitespace().take(200) {
                formula.put(Style::Code, excerpt(word)).fill(Style::Code);
            }
        }),
    };
    Mark {
        status: verdict.status,
        reason: Formula::sentence(&verdict.reason),
        misconception: None,
        term,
        is_first: false,
        is_answer: false,
        line: line.number,
        span: line.span,
        fault: said.as_ref().err().and_then(|error| error.span),
        kind,
        depth: line.depth,
        rule: line.rule.clone(),
    }
}

/// Whether a phrase has a `?`, which marks a part that is not done yet. `?₁` is no gap: it stands for any phrase.
fn has_gap(phrase: &Phrase) -> bool {
    let is_gap =
        |part: &Phrase| matches!(part.form(), Form::Variable(name, _) if name.starts_with("?_"));
    phrase.is_open() && phrase.descendants().any(is_gap)
}

/// The lecturer's goal, read as a judgment or a configuration.
fn read_goal(definition: &Definition, goal: &str, wanted: Wanted) -> Result<Phrase, Diagnostic> {
    let read = definition.grammar().read(goal, Span::new(0..goal.len()), wanted, Mode::Query);
    read.map_err(|error| {
        Diagnostic::new(format!("the goal cannot be read: {}", error.message))
            .with_help(error.help.unwrap_or_else(|| "write it as a judgment".into()))
    })
}
