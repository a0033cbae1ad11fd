//! Builds stacks, and makes a difference between two of them show in a program's answer.

use lockstep_base::budget::deep;
use lockstep_syntax::{Grammar, Phrase, Sort};

use super::PostFix;
use crate::stacks::{ByMeaning, Effect, Stacks, picks, small_numerals, words};

/// The word that starts a program, and its number of arguments.
const HEADER: &str = "postfix 0";

/// Whether the domain is that of the commands of a PostFix program, in this grammar.
pub(super) fn are_commands(grammar: &Grammar, sort: Sort) -> bool {
    sort.sequence
        && PostFix.program(grammar, &[], &[grammar.variable("Q", sort)]).is_in(grammar.program())
}

fn repeated(grammar: &Grammar, text: &str, count: usize) -> Vec<Phrase> {
    words(grammar, &format!("{text} ").repeat(count))
}

impl Stacks for PostFix {
    fn small(&self, grammar: &Grammar) -> Vec<Vec<Phrase>> {
        let mut stacks: Vec<Vec<Phrase>> =
            (0..6).map(|depth| (7..7 + depth).map(|n| grammar.numeral(n)).collect()).collect();
        stacks.extend((1..4).flat_map(|depth| small_numerals(grammar, depth).take(20)));
        let pool = [
            grammar.list([]),
            grammar.numeral(1),
            grammar.list(words(grammar, "1 add")),
            grammar.numeral(0),
        ];
        for (depth, index) in (1..4).flat_map(|depth| (0..16).map(move |index| (depth, index))) {
            stacks.push(picks(index, depth, pool.len()).map(|pick| pool[pick].clone()).collect());
        }
        stacks
    }

    fn program(&self, grammar: &Grammar, stack: &[Phrase], commands: &[Phrase]) -> Phrase {
        grammar
            .list(words(grammar, HEADER).iter().chain(stack.iter().rev()).chain(commands).cloned())
    }

    fn stack_before(&self, program: &Phrase, command: &Phrase) -> Option<Vec<Phrase>> {
        let commands = program.items()?.after(2);
        let count = commands.iter().position(|other| other == command)?;
        let mut stack: Vec<Phrase> = commands.iter().take(count).cloned().collect();
        stack.reverse();
        let only_pushes = stack.iter().all(|value| value.symbol().is_none());
        (only_pushes && program.item(1)?.numeral()?.is_zero()).then_some(stack)
    }

    fn effect(&self, last: &Phrase) -> Option<Effect> {
        let is_done = last.item(0)?.items()?.is_empty();
        Some(if is_done { Effect::Stack(last.item(1)?.items()?.clone()) } else { Effect::Error })
    }

    fn observer(
        &self,
        grammar: &Grammar,
        effects: [&Effect; 2],
        by_meaning: ByMeaning<'_>,
    ) -> Option<Vec<Phrase>> {
        let repeated = |text, count| repeated(grammar, text, count);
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
                [repeated("pop", depth), repeated("pop 0", usize::from(!extra.is_integer()))]
                    .concat(),
            );
        }
        pairs().find_map(|(depth, (a, b))| {
            let (stack, after) = by_meaning(a, b)?;
            let alone =
                [repeated("pop", depth), repeated("swap pop", left.len() - depth - 1)].concat();
            let beneath =
                stack.iter().rev().flat_map(|value| [value.clone(), grammar.symbol("swap")]);
            Some([alone, beneath.collect(), repeated("exec", 1), after].concat())
        })
    }

    fn usual_observers(&self, grammar: &Grammar) -> Vec<Vec<Phrase>> {
        ["", "0", "pop", "pop pop"].map(|text| words(grammar, text)).into()
    }

    fn having(&self, grammar: &Grammar, depth: usize, effect: &Effect) -> Vec<Phrase> {
        match effect {
            Effect::Stack(stack) => {
                let mut pushes: Vec<Phrase> = stack.iter().cloned().collect();
                pushes.reverse();
                [repeated(grammar, "pop", depth), pushes].concat()
            }
            Effect::Error => words(grammar, "1 0 div"),
            Effect::Bottom => {
                [vec![grammar.list(words(grammar, "dup exec"))], words(grammar, "dup exec")]
                    .concat()
            }
        }
    }

    fn samples(&self, grammar: &Grammar, succeeds: &dyn Fn(&[Phrase]) -> bool) -> Vec<Vec<Phrase>> {
        let (numerals, transform) =
            (words(grammar, "5 23 17 4 2 9 6 8 3"), grammar.list(words(grammar, "2 mul")));
        let with_top =
            |top: &Phrase, depth: usize| [std::slice::from_ref(top), &numerals[1..depth]].concat();
        let is_deep_enough =
            |&depth: &usize| succeeds(&numerals[..depth]) || succeeds(&with_top(&transform, depth));
        let depth = (1..numerals.len()).find(is_deep_enough).unwrap_or(1);
        let mut stacks = vec![Vec::new()];
        stacks.extend(
            words(grammar, "-1 0 1").iter().chain([&transform]).map(|top| with_top(top, depth)),
        );
        stacks.push(numerals[..=depth].to_vec());
        stacks
    }

    fn only_by_bottom(&self, sequences: [&Phrase; 2]) -> Option<&'static str> {
        (!sequences.into_iter().any(mentions_dup)).then_some(
            "They differ only where the stack holds a transform that gives ⊥. No program without `dup` can make one, \
             so none tells them apart: PostFix's semantics is not fully abstract.",
        )
    }
}

fn mentions_dup(phrase: &Phrase) -> bool {
    phrase.symbol() == Some("dup")
        || phrase.items().is_some_and(|items| deep(|| items.iter().any(mentions_dup)))
}
