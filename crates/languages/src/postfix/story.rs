//! A PostFix transition in words and as a picture.

use lockstep_base::Invariant;
use lockstep_base::budget::counted;
use lockstep_base::integer::{Arithmetic, Comparison};
use lockstep_base::row::{Picture, Role};
use lockstep_rules::{Halt, Machine};
use lockstep_syntax::{Phrase, Sequence};

use super::machine::{Configuration, Rule};
use crate::story::{brief, drawn, equated, miscount};

pub(super) fn sentence(before: &Configuration) -> String {
    let Some(command) = before.commands.first() else { return at_the_end(before) };
    let mut after = before.clone();
    let rule = match after.transition() {
        Ok(rule) => rule,
        Err(Halt::Budget(budget)) => return budget.to_string(),
        Err(_) => return stuck(before, command),
    };
    let value = |stack: &Sequence, index| stack.iter().nth(index).map(brief).unwrap_or_default();
    let (word, result) = (brief(command), value(&after.stack, 0));
    let [v1, v2, v3] = [0, 1, 2].map(|index| value(&before.stack, index));
    let sign = Arithmetic::named(&word)
        .map(Arithmetic::symbol)
        .or(Comparison::named(&word).map(Comparison::symbol));
    let sign = sign.unwrap_or_default();
    match rule {
        Rule::Num => format!("The numeral `{word}` is pushed on the stack."),
        Rule::Seq => {
            format!("The sequence `{word}` is pushed on the stack as one value, and is not run.")
        }
        Rule::Pop => format!("`pop` takes `{v1}` off the stack."),
        Rule::Swap => format!("`swap` exchanges `{v1}` and `{v2}`."),
        Rule::Dup => format!("`dup` pushes a second `{v1}`."),
        Rule::Nget => format!(
            "`nget` takes the index {v1} off the stack, and pushes the value at that position, {result}."
        ),
        Rule::SelTrue => {
            format!("`sel` finds that {v3} is not 0, so it keeps `{v2}` and drops `{v1}`.")
        }
        Rule::SelFalse => {
            format!("`sel` finds 0 under the two choices, so it keeps `{v1}` and drops `{v2}`.")
        }
        Rule::Execute => format!(
            "`exec` takes `{v1}` off the stack, and puts its commands in front of the rest."
        ),
        Rule::Arithop => format!(
            "`{word}` takes {v1} and then {v2} off the stack, and pushes {}.",
            equated(&v2, sign, &v1, &result)
        ),
        Rule::RelopTrue => format!(
            "`{word}` takes {v1} and then {v2} off the stack, and pushes 1, since {v2} {sign} {v1} holds."
        ),
        Rule::RelopFalse => format!(
            "`{word}` takes {v1} and then {v2} off the stack, and pushes 0, since {v2} {sign} {v1} is false."
        ),
    }
}

fn at_the_end(machine: &Configuration) -> String {
    match (&machine.miscount, machine.stack.first()) {
        (Some(counts), _) => miscount(&counts.0, counts.1),
        (None, None) => "no commands are left, and the stack is empty".into(),
        (None, Some(_)) if machine.answer().is_some() => {
            "no commands are left, and a numeral is on top".into()
        }
        (None, Some(top)) => format!(
            "no commands are left, but the top of the stack is the sequence `{}`, not a numeral",
            brief(top)
        ),
    }
}

fn stuck(machine: &Configuration, command: &Phrase) -> String {
    let (word, stack) = (brief(command), &machine.stack);
    let needs = match &*word {
        "pop" | "dup" => "a value",
        "swap" => "two values",
        "sel" => "three values, the third an integer",
        "exec" => "a command sequence",
        "nget" => "an index",
        _ => "two integers",
    };
    let values: Vec<&Phrase> = stack.iter().take(machine.operands()).collect();
    let culprit = match &values[..] {
        [] => return format!("`{word}` needs {needs}, but the stack is empty"),
        _ if values.len() < machine.operands() => {
            let held: Vec<_> = values.iter().map(|value| brief(value)).collect();
            return format!(
                "`{word}` needs {needs}, but the stack holds only [{}]",
                held.join(", ")
            );
        }
        [top] if word == "exec" => {
            return format!(
                "`exec` needs {needs}, but the top of the stack is the numeral {}",
                brief(top)
            );
        }
        [_, _, test] => Some(*test),
        _ => values.iter().copied().find(|value| !value.is_integer()),
    };
    match (culprit, &values[..]) {
        (Some(sequence), _) => {
            format!("`{word}` needs {needs}, but finds the sequence `{}`", brief(sequence))
        }
        (None, [index]) => {
            let position = index
                .numeral()
                .and_then(|n| usize::try_from(n).ok())
                .filter(|&position| position > 0);
            match position.and_then(|position| stack.iter().nth(position)) {
                Some(found) => format!(
                    "`nget` can copy only a numeral, but at position {} is the sequence `{}`",
                    brief(index),
                    brief(found)
                ),
                None => {
                    let below = counted(stack.len() as u64 - 1, "value");
                    format!(
                        "`nget` has the index {}, but positions count from 1 and the stack holds {below} below it",
                        brief(index)
                    )
                }
            }
        }
        _ => format!(
            "`{word}` would divide {} by zero",
            values.last().map(|dividend| brief(dividend)).since("a division has a dividend")
        ),
    }
}

pub(super) fn picture(before: &Configuration, moving: bool) -> Picture {
    let mut next = before.clone();
    let after = before.commands.first().filter(|_| moving && next.transition().is_ok());
    let after =
        after.map(|command| (brief(command), drawn(&next.stack, next.pushed.0, Role::Result)));
    Picture::Stacks {
        before: drawn(&before.stack, if moving { before.operands() } else { 0 }, Role::Redex),
        after,
    }
}
