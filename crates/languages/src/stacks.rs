//! What Compare needs of a language whose commands work on a stack, to tell two sequences of them apart.

use lockstep_syntax::{Grammar, Phrase, Sequence};

/// What a command sequence makes of a stack.
#[derive(PartialEq)]
pub enum Effect {
    Stack(Sequence),
    Error,
    Bottom,
}

/// The stack on which two sequences differ, and the commands that show it.
pub type Distinction = (Vec<Phrase>, Vec<Phrase>);

/// Tells apart two sequences that are on the stack.
pub type ByMeaning<'a> = &'a mut dyn FnMut(&Phrase, &Phrase) -> Option<Distinction>;

/// Every stack here has its top first.
pub trait Stacks {
    /// Small stacks to try, the plainest first.
    fn small(&self, grammar: &Grammar) -> Vec<Vec<Phrase>>;

    /// A program of no arguments that builds the stack, and then runs the commands.
    fn program(&self, grammar: &Grammar, stack: &[Phrase], commands: &[Phrase]) -> Phrase;

    /// The stack that such a program builds before this command, if it does nothing else first.
    fn stack_before(&self, program: &Phrase, command: &Phrase) -> Option<Vec<Phrase>>;

    /// What is left in the last configuration of a run that halted.
    fn effect(&self, last: &Phrase) -> Option<Effect>;

    /// Commands after which the two effects give different answers (Exercise 4.9a).
    fn observer(
        &self,
        grammar: &Grammar,
        effects: [&Effect; 2],
        by_meaning: ByMeaning<'_>,
    ) -> Option<Vec<Phrase>>;

    /// Commands that often show a difference, for when the effects are not known.
    fn usual_observers(&self, grammar: &Grammar) -> Vec<Vec<Phrase>>;

    /// Commands that have this effect on a stack of this depth.
    fn having(&self, grammar: &Grammar, depth: usize, effect: &Effect) -> Vec<Phrase>;

    /// Stacks that show what some commands do, given a test of whether they succeed on one.
    fn samples(&self, grammar: &Grammar, succeeds: &dyn Fn(&[Phrase]) -> bool) -> Vec<Vec<Phrase>>;

    /// What it means that two sequences differ only where the stack holds a transform that gives ⊥.
    fn only_by_bottom(&self, sequences: [&Phrase; 2]) -> Option<&'static str>;
}

/// A list from words: numerals and keywords.
pub fn words(grammar: &Grammar, text: &str) -> Vec<Phrase> {
    let phrase = |word: &str| {
        word.parse::<i32>().map_or_else(|_| grammar.symbol(word), |n| grammar.numeral(n))
    };
    text.split_whitespace().map(phrase).collect()
}

/// The `index`th way to pick `count` of `choices` things, in an order that varies them all early.
pub fn picks(index: usize, count: usize, choices: usize) -> impl Iterator<Item = usize> {
    (0..count).map(move |place| match u32::try_from(place) {
        Ok(place) if count <= 2 => index / choices.pow(place) % choices,
        _ => {
            (index * (2 * place + 1) + index * index / 7 * (place / 2) + place * index.min(1))
                % choices
        }
    })
}

/// Lists of this many small numerals.
pub fn small_numerals(grammar: &Grammar, count: usize) -> impl Iterator<Item = Vec<Phrase>> {
    const SMALL: [i32; 7] = [0, 1, -1, 2, 3, -2, 7];
    let lists = if count <= 2 { SMALL.len().pow(count as u32) } else { 40 };
    (0..lists).map(move |index| {
        picks(index, count, SMALL.len()).map(|pick| grammar.numeral(SMALL[pick])).collect()
    })
}

impl std::fmt::Display for Effect {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Stack(stack) => {
                write!(
                    f,
                    "[{}]",
                    stack.iter().take(100).map(Phrase::to_string).collect::<Vec<_>>().join(", ")
                )
            }
            Self::Error => f.write_str("errorStack"),
            Self::Bottom => f.write_str("⊥"),
        }
    }
}
