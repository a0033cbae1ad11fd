//! The operational semantics: a machine for each SOS, and the trace of its configurations.

mod cases;
mod el;
mod el_story;
mod interpreter;
mod numbers;
mod postfix;
mod postfix_story;
mod ruled;
mod trace;

pub(crate) use cases::cases;
pub(crate) use interpreter::Interpreter;
pub(crate) use numbers::Case;
pub(crate) use trace::{End, Trace};

use crate::budget::Budget;
use crate::definition::Definition;
use crate::notation::Region;
use crate::run::{Language, Picture};
use crate::syntax::{Name, Phrase, Sequence};

/// What the trace records of a transition.
#[derive(Clone, Copy)]
pub(crate) struct Fired {
    /// The axiom, for [`Machine::rule_name`].
    pub rule: u16,
    /// Where the redex starts in the program's text, or `u32::MAX`.
    pub place: u32,

    /// What it cost beyond an ordinary transition.
    pub work: u32,
}

/// The transitions so far.
#[derive(Default)]
pub(crate) struct Log {
    /// For each, its axiom and the place of its redex.
    entries: Vec<(u16, u32)>,
    /// Their cost beyond plain transitions.
    work: u64,
}

impl Log {
    /// The extra work of a transition that weighs as much as a plain one does.
    const COSTLY: u64 = 64;

    /// Says whether the transition was costly.
    #[inline(always)]
    fn record(&mut self, fired: Fired) -> bool {
        self.entries.push((fired.rule, fired.place));
        self.work += u64::from(fired.work);
        u64::from(fired.work) >= Self::COSTLY
    }
}

/// Why there is no transition. The configuration is as it was.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Halt {
    Final,
    Stuck,
    Budget(Budget),
}

/// Parts of a configuration that a transition consumes or produces.
#[derive(Default)]
pub(crate) struct Marked {
    pub regions: Vec<Region>,
    /// The phrase that says most about it: the command, the subexpression, or what takes its place.
    pub phrase: Option<Phrase>,
}

/// A transition's derivation: the axiom first, then each progress rule, with the configurations that each relates.
pub(crate) type Inferences = Vec<(Name, Phrase, Phrase)>;

/// A configuration of some SOS. Only `step` and `run` have to be fast.
pub(crate) trait Machine {
    fn step(&mut self) -> Result<Fired, Halt>;
    /// Makes up to `most` transitions, but none after a costly one, and records each.
    fn run(&mut self, most: usize, log: &mut Log) -> Result<(), Halt> {
        for _ in 0..most {
            if log.record(self.step()?) {
                break;
            }
        }
        Ok(())
    }
    fn rule_name(&self, rule: u16) -> Name;
    fn copy(&self) -> Box<dyn Machine>;
    fn configuration(&self) -> Phrase;
    /// The answer, if the configuration is final.
    fn answer(&self) -> Option<Phrase>;
    /// What the next transition consumes, or where the configuration is stuck.
    fn redex(&self) -> Marked;
    /// What the last transition produced.
    fn result(&self) -> Marked;
    /// Whether the proof should stop where `result` is reached, not at the meaning of the whole configuration.
    fn rewrites_in_place(&self) -> bool;
    /// One sentence on the next transition, or on why the configuration is final or stuck.
    fn sentence(&self) -> String;
    /// The derivation of the next transition, or of as much of it as can be drawn.
    fn inferences(&self) -> Inferences;
    /// A drawing of this configuration, and of the next transition if `moving`.
    fn picture(&self, program: &Phrase, moving: bool) -> Option<Picture>;
    /// How much is left to do: less once the command or subexpression at hand is done.
    fn pending(&self) -> usize;
    /// What `pending` is at most, once the next command or subexpression is done.
    fn horizon(&self) -> usize;
}

/// The initial configuration: on the Rust machine for a built-in definition, and otherwise by the definition's rules.
pub(crate) fn start(
    definition: &Definition,
    program: &Phrase,
    arguments: &Sequence,
) -> Option<Box<dyn Machine>> {
    start_in(definition, program, arguments, None)
}

/// The same, in one case of a run with named arguments.
pub(crate) fn start_in(
    definition: &Definition,
    program: &Phrase,
    arguments: &Sequence,
    case: Option<std::rc::Rc<Case>>,
) -> Option<Box<dyn Machine>> {
    let numbers = numbers::Numbers::new(definition.grammar(), case);
    match definition.language() {
        Some(Language::PostFix) => {
            Some(Box::new(postfix::PostFix::new(definition, program, arguments, numbers)))
        }
        Some(_) => Some(Box::new(el::El::new(definition, program, arguments, numbers))),
        None => Some(Box::new(ruled::Ruled::new(definition, program, arguments)?)),
    }
}

/// A phrase short enough for a sentence or a picture.
fn brief(phrase: &Phrase) -> String {
    let whole =
        crate::notation::Printer::print(crate::View::default(), |p| p.phrase(phrase)).to_string();
    crate::diagnostic::excerpt(&whole).replace('`', "'")
}

/// "7 − 3 = 4", or "x − 3" where that is all there is to say.
fn equated(left: &str, sign: &str, right: &str, result: &str) -> String {
    let expression = format!("{left} {sign} {right}");
    if result.starts_with('(') { expression } else { format!("{expression} = {result}") }
}
