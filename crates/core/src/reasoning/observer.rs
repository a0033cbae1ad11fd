//! Finds the commands that make a difference between two stacks show in a program's answer (Exercise 4.9a).

use lockstep_rules::{End, Halt, Trace};
use lockstep_syntax::{Phrase, Sequence};

use super::subject::Subject;
use super::trials::words;
use crate::operational::{self};

/// What a command sequence makes of a stack.
#[derive(PartialEq)]
pub(super) enum Effect {
    Stack(Sequence),
    Error,
    Bottom,
}

/// A program of no arguments that builds the stack, runs the commands, and then those that follow.
pub(super) fn program(
    subject: &Subject,
    stack: &[Phrase],
    commands: &[Phrase],
    after: &[Phrase],
) -> Phrase {
    let grammar = subject.definition.grammar();
    grammar.list(
        words(grammar, "postfix 0")
            .iter()
            .chain(stack.iter().rev())
            .chain(commands)
            .chain(after)
            .cloned(),
    )
}

pub(super) fn commands(subject: &Subject) -> Vec<Phrase> {
    subject.phrase.items().into_iter().flat_map(Sequence::iter).cloned().collect()
}

/// Runs the sequence on the stack by the SOS. There is no effect to give if the budget runs out.
pub(super) fn effect(subject: &Subject, stack: &[Phrase], max_steps: u64) -> Option<Effect> {
    let program = program(subject, stack, &commands(subject), &[]);
    let machine = operational::start(&subject.definition, &program, &Sequence::default())?;
    let mut trace = Trace::new(machine, max_steps + stack.len() as u64);
    trace.advance(20 * max_steps + stack.len() as u64);
    let last = trace.last().configuration();
    match trace.end()? {
        End::Repeats(_) => Some(Effect::Bottom),
        End::Halted(Halt::Budget(_)) => None,
        End::Halted(_) if last.item(0)?.items()?.is_empty() => {
            Some(Effect::Stack(last.item(1)?.items()?.clone()))
        }
        End::Halted(_) => Some(Effect::Error),
    }
}

/// The stack on which two sequences differ, and the commands that show it.
pub(super) type Distinction = (Vec<Phrase>, Vec<Phrase>);

/// Commands after which the two effects give different answers. `by_meaning` tells two sequences on the stack apart.
pub(super) fn observer(
    subject: &Subject,
    effects: [&Effect; 2],
    by_meaning: &mut dyn FnMut(&Phrase, &Phrase) -> Option<Distinction>,
) -> Option<Vec<Phrase>> {
    let grammar = subject.definition.grammar();
    let repeated = |text: &str, count: usize| words(grammar, &format!("{text} ").repeat(count));
    let (left, right) = match effects {
        [a, b] if a == b => return None,
        [Effect::Stack(left), Effect::Stack(right)] => (left, right),
        // A stack gives an answer only if a numeral is on top.
        [Effect::Stack(stack), _] | [_, Effect::Stack(stack)] => {
            return Some(repeated(
                "0",
                usize::from(stack.first().is_none_or(|top| !top.is_integer())),
            ));
        }
        _ => return Some(Vec::new()),
    };
    let pairs = || left.iter().zip(right.iter()).enumerate().filter(|(_, (a, b))| a != b);
    if let Some((depth, _)) = pairs().find(|(_, (a, b))| a.is_integer() || b.is_integer()) {
        return Some(repeated("pop", depth));
    }
    if left.len() != right.len() {
        let depth = left.len().min(right.len());
        let extra = left.iter().nth(depth).or(right.iter().nth(depth))?;
        return Some(
            [repeated("pop", depth), repeated("pop 0", usize::from(!extra.is_integer()))].concat(),
        );
    }
    pairs().find_map(|(depth, (a, b))| {
        let (stack, after) = by_meaning(a, b)?;
        let beneath =
            stack.iter().rev().flat_map(|value| [value.clone(), grammar.symbol("swap")]).collect();
        Some(
            [
                repeated("pop", depth),
                repeated("swap pop", left.len() - depth - 1),
                beneath,
                repeated("exec", 1),
                after,
            ]
            .concat(),
        )
    })
}

impl std::fmt::Display for Effect {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Stack(stack) => write!(
                f,
                "[{}]",
                stack.iter().take(100).map(Phrase::to_string).collect::<Vec<_>>().join(", ")
            ),
            Self::Error => f.write_str("errorStack"),
            Self::Bottom => f.write_str("⊥"),
        }
    }
}
