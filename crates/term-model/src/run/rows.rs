//! Which states of a run get a row.

use super::places::Places;
use crate::meta::Constant;
use crate::operational::Step;

/// Which transitions get a row, in a language of the term model. The budget counts them all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grain {
    /// Every β-step, and every other transition.
    #[default]
    Reduction,
    /// The store operations and the events.
    Store,
    /// The events.
    Event,
    /// Each expression of the source that is evaluated, each result of a primitive, and the events.
    /// A metalanguage program has no other source, so there it is every transition.
    Expression,
}

impl Grain {
    /// Every grain: the metalanguage's, finest first, and then the source's.
    pub const ALL: &[Self] = &[Self::Reduction, Self::Store, Self::Event, Self::Expression];

    /// The word for it in `--by` and in links.
    pub fn id(self) -> &'static str {
        match self {
            Self::Reduction => "beta",
            Self::Store => "store",
            Self::Event => "event",
            Self::Expression => "expression",
        }
    }
}

pub(crate) struct Rows {
    pub grain: Grain,
    /// The transitions made by the time of each row, unless every transition has one.
    pub times: Vec<usize>,
    /// Whether the initial continuation has its value. What it does with that belongs to the ending.
    has_value: bool,
}

impl Rows {
    pub fn new(grain: Grain) -> Self {
        let times = if grain == Grain::Expression { Vec::new() } else { vec![0] };
        Self { grain, times, has_value: false }
    }

    /// Takes note of the transition into the state at `time`.
    #[inline]
    pub fn observe(&mut self, step: Step, time: usize, places: &Places) {
        let shown = match self.grain {
            Grain::Store if step.is_on_store() => Some(time),
            Grain::Store | Grain::Event if step.is_event() => Some(time),
            Grain::Expression if !self.has_value => self.of_source(step, time, places),
            _ => None,
        };
        if shown.is_some() && self.times.last().copied() < shown {
            self.times.extend(shown);
        }
    }

    fn of_source(&mut self, step: Step, time: usize, places: &Places) -> Option<usize> {
        match step {
            Step::Enter(_) if self.times.is_empty() => Some(time - 1),
            Step::Enter(phrase) => {
                let place = places.with_sugar(phrase).last()?;
                (place.phrase.typed_in.is_some() && !place.is_trivial).then_some(time - 1)
            }
            // The state `κ₀ v` is two transitions back.
            Step::Delta(Constant::Print) => {
                self.has_value = true;
                time.checked_sub(2)
            }
            Step::Delta(Constant::Primitive(_) | Constant::Compute) | Step::Read | Step::Write => {
                Some(time)
            }
            Step::Stop => Some(time - 1),
            _ => None,
        }
    }

    /// The last row of a run that has made this many transitions.
    pub fn last(&self, transitions: usize) -> usize {
        if self.grain == Grain::Reduction {
            transitions
        } else {
            self.times.len().saturating_sub(1)
        }
    }

    /// The row that a transition belongs to.
    pub fn row(&self, time: usize) -> usize {
        if self.grain == Grain::Reduction {
            time
        } else {
            self.times.partition_point(|shown| *shown < time)
        }
    }
}
