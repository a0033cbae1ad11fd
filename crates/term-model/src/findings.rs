//! What a comparison finds, and the sentences that say it.

use std::fmt;

use lockstep_base::budget::counted;

use crate::compare::Equality;
use crate::operational::Event;
use crate::states::brief;

pub enum Finding {
    Equal(Equality),
    Different(Witness),
    Unknown(Tested),
}

/// A context in which both phrases have been run, with different events.
pub struct Witness {
    /// With `□` for the hole.
    pub context: String,
    /// What each arbitrary expression, such as `e`, was replaced by.
    pub bindings: Vec<(String, String)>,
    pub input: Vec<String>,
    /// The context around each phrase, in that phrase's language.
    pub programs: [String; 2],
    /// Each run's events, to a little past the first that differs. A run that has none there diverges.
    pub(crate) events: [Vec<Event>; 2],
    /// How many they have in common.
    pub(crate) agreed: usize,
}

/// The runs on which two phrases agreed.
#[derive(Clone, Copy, Debug)]
pub struct Tested {
    pub runs: usize,
    /// The most events in one of them.
    pub events: usize,
    /// How many of them did not end.
    pub cut_short: usize,
}

impl Witness {
    /// The events of one side's run, with spaces between them.
    pub fn events(&self, side: usize) -> String {
        self.events[side].iter().map(Event::to_string).collect::<Vec<_>>().join(" ")
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.agreed {
            0 => f.write_str("from the start")?,
            agreed => write!(f, "after {} in common", counted(agreed as u64, "event"))?,
        }
        let [first, second] = self.events.each_ref().map(|events| match events.get(self.agreed) {
            Some(event) => format!("makes `{}`", brief(event)),
            None => "makes none, ever".to_owned(),
        });
        write!(f, ", the first {first} and the second {second}")
    }
}

impl fmt::Display for Tested {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("β, η and the store laws gave no proof, and ")?;
        if self.runs == 0 {
            return f.write_str("no context was found in which both can be run");
        }
        let (runs, events) =
            (counted(self.runs as u64, "run"), counted(self.events as u64, "event"));
        write!(
            f,
            "the two agreed in {runs} with different contexts and inputs, on up to {events}"
        )?;
        if self.cut_short > 0 {
            write!(
                f,
                "; {} of those had not ended when their steps or their input ran out",
                self.cut_short
            )?;
        }
        Ok(())
    }
}
