//! What a trace needs of a configuration, whichever SOS it belongs to.

use lockstep_base::budget::Budget;
use lockstep_base::row::Picture;
use lockstep_syntax::print::Region;
use lockstep_syntax::{Name, Phrase};

/// What the trace records of a transition.
#[derive(Clone, Copy)]
pub struct Fired {
    /// The axiom, for [`Machine::rule_name`].
    pub rule: u16,
    /// Where the redex starts in the program's text, or `u32::MAX`.
    pub place: u32,

    /// What it cost beyond an ordinary transition.
    pub work: u32,
}

impl Fired {
    /// A transition by the rule at this position, for which the engine tried about `attempts` rules.
    #[inline]
    pub(crate) fn new(rule: usize, place: u32, attempts: u64) -> Self {
        Self { rule: rule as u16, place, work: u32::try_from(4 * attempts).unwrap_or(u32::MAX) }
    }
}

/// The transitions so far.
#[derive(Default)]
pub struct Log {
    /// For each, its axiom and the place of its redex.
    pub(super) entries: Vec<(u16, u32)>,
    /// Their cost beyond plain transitions.
    pub(super) work: u64,
}

impl Log {
    /// The extra work of a transition that weighs as much as a plain one does.
    pub(super) const COSTLY: u64 = 64;

    /// Whether enough has been done since the work stood at `start` for a batch to end early.
    #[inline]
    pub(super) fn is_batch_spent(&self, start: u64) -> bool {
        self.work - start > 1_024 * Self::COSTLY
    }

    /// Says whether the transition was costly.
    #[inline(always)]
    pub fn record(&mut self, fired: Fired) -> bool {
        self.entries.push((fired.rule, fired.place));
        self.work += u64::from(fired.work);
        u64::from(fired.work) >= Self::COSTLY
    }
}

/// Why there is no transition. The configuration is as it was.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Halt {
    Final,
    Stuck,
    Budget(Budget),
}

/// Parts of a configuration that a transition consumes or produces.
#[derive(Default)]
pub struct Marked {
    pub regions: Vec<Region>,
    /// The phrase that says most about it: the command, the subexpression, or what takes its place.
    pub phrase: Option<Phrase>,
}

/// A transition's derivation: the axiom first, then each progress rule, with the configurations that each relates.
pub type Inferences = Vec<(Name, Phrase, Phrase)>;

/// A configuration of some SOS. Only `step` and `run` have to be fast.
pub trait Machine {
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
    /// Whether transitions are so much cheaper several at a time that even a short run should make them so.
    fn prefers_batches(&self) -> bool {
        false
    }
    fn rule_name(&self, rule: u16) -> Name;
    fn copy(&self) -> Box<dyn Machine>;
    fn configuration(&self) -> Phrase;
    /// The answer, if the configuration is final.
    fn answer(&self) -> Option<Phrase>;

    // The rest is for showing a machine. One of format 2 is shown from its derivations instead.

    /// What the next transition consumes, or where the configuration is stuck.
    fn redex(&self) -> Marked {
        Marked::default()
    }
    /// What the last transition produced.
    fn result(&self) -> Marked {
        Marked::default()
    }
    /// Whether the proof should stop where `result` is reached, not at the meaning of the whole configuration.
    fn rewrites_in_place(&self) -> bool {
        false
    }
    /// One sentence on the next transition, or on why the configuration is final or stuck.
    fn sentence(&self) -> String {
        String::new()
    }
    /// The derivation of the next transition, or of as much of it as can be drawn.
    fn inferences(&self) -> Inferences {
        Vec::new()
    }
    /// A drawing of this configuration, and of the next transition if `moving`.
    fn picture(&self, _program: &Phrase, _moving: bool) -> Option<Picture> {
        None
    }
    /// How much is left to do: less once the command or subexpression at hand is done.
    fn pending(&self) -> usize {
        0
    }
    /// What `pending` is at most, once the next command or subexpression is done.
    fn horizon(&self) -> usize {
        0
    }
}
