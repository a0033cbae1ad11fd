//! Finds the calls that may go on for ever: those on a cycle of calls along which the phrase need not get smaller.

use std::collections::HashMap;

use lockstep_syntax::{Bindings, Form, Grammar, Match, Phrase, Role};

use super::equations::{Defined, Equation};
use crate::metalanguage::{Op, Term};

/// How the phrase of a call compares with that of the clause that makes it.
#[derive(Clone, Copy, PartialEq)]
enum Change {
    Smaller,
    NoLarger,
    Unknown,
}

struct Call<'a> {
    term: &'a Term,
    /// The position of an equation that may answer it.
    to: usize,
    change: Change,
}

pub(super) fn endless_calls<'a>(grammar: &Grammar, equations: &'a [Equation<'_>]) -> Vec<&'a Term> {
    let calls: Vec<Vec<Call<'a>>> =
        equations.iter().map(|equation| calls_of(grammar, equation, equations)).collect();
    let (mut endless, mut reached) = (Vec::new(), HashMap::new());
    for (from, made) in calls.iter().enumerate() {
        for call in made.iter().filter(|call| call.change != Change::Smaller) {
            // One smaller phrase on the way is enough, unless another may grow.
            let only_level = call.change == Change::NoLarger;
            let back = reached
                .entry((call.to, only_level))
                .or_insert_with(|| reachable(&calls, call.to, only_level));
            if back[from] {
                endless.push(call.term);
            }
        }
    }
    endless
}

fn reachable(calls: &[Vec<Call<'_>>], start: usize, only_level: bool) -> Vec<bool> {
    let (mut reached, mut pending) = (vec![false; calls.len()], vec![start]);
    while let Some(equation) = pending.pop() {
        if !std::mem::replace(&mut reached[equation], true) {
            let followed = calls[equation]
                .iter()
                .filter(|call| !only_level || call.change == Change::NoLarger);
            pending.extend(followed.map(|call| call.to));
        }
    }
    reached
}

fn calls_of<'a>(
    grammar: &Grammar,
    caller: &'a Equation<'_>,
    all: &[Equation<'_>],
) -> Vec<Call<'a>> {
    let mut calls = Vec::new();
    let is_call =
        |term: &&Term| matches!(term.op(), Op::Helper(_) | Op::Valuation(..) | Op::Valuator(_));
    for term in caller.body.parts().filter(is_call) {
        let change = match (term.op(), &caller.defined) {
            (Op::Valuation(_, phrase), Defined::Clause(_, pattern)) => change(pattern, phrase),
            _ => Change::Unknown,
        };
        for (to, callee) in all.iter().enumerate() {
            let may_answer = match (term.op(), &callee.defined) {
                (Op::Helper(called), Defined::Helper(name))
                | (Op::Valuator(called), Defined::Clause(name, _)) => called == name,
                (Op::Valuation(called, phrase), Defined::Clause(name, pattern)) => {
                    called == name
                        && (has_operation(phrase)
                            || grammar.fit(pattern, phrase, &mut Bindings::default()) != Match::No)
                }
                _ => false,
            };
            if may_answer {
                calls.push(Call { term, to, change });
            }
        }
    }
    calls
}

fn has_operation(phrase: &Phrase) -> bool {
    phrase.descendants().any(|part| part.role().is_some_and(Role::is_operation))
}

/// Holds of every instance, since no metavariable of the pattern may be used twice.
fn change(pattern: &Phrase, phrase: &Phrase) -> Change {
    let uses =
        phrase.descendants().filter(|part| matches!(part.form(), Form::Variable(..))).count();
    let mut variables = Vec::new();
    phrase.variables(&mut variables);
    if uses > variables.len() || has_operation(phrase) {
        return Change::Unknown;
    }
    match phrase.descendants().count().cmp(&pattern.descendants().count()) {
        std::cmp::Ordering::Less => Change::Smaller,
        std::cmp::Ordering::Equal => Change::NoLarger,
        std::cmp::Ordering::Greater => Change::Unknown,
    }
}
