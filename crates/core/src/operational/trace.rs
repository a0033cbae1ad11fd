//! A configuration sequence that is made a slice at a time, and can be entered at any step.
//!
//! Only checkpoints are kept. They share almost everything, and any other configuration is a short replay from one.

use std::cell::RefCell;

use super::{Halt, Machine};
use crate::budget::{Budget, DEFAULT_MAX_STEPS};
use crate::syntax::Name;

/// A checkpoint is taken after this many plain transitions, or fewer costly ones.
const CHECKPOINT_STEPS: u64 = 256;
/// The extra work of a transition that weighs as much as a plain one, for spacing checkpoints.
const COSTLY: u64 = 64;
/// The extra work allowed for each transition of the budget.
const WORK_PER_STEP: u64 = 400;
/// Checkpoints are thinned when the long integers that they keep alive may pass about 64 MB.
const MAX_RETAINED: u64 = 1 << 20;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum End {
    Halted(Halt),
    /// The last configuration is the same as this earlier one.
    Repeats(usize),
}

struct Checkpoint {
    step: usize,
    fingerprint: u64,
    machine: Box<dyn Machine>,
}

pub(crate) struct Trace {
    machine: Box<dyn Machine>,
    max_steps: u64,
    /// For each transition, its axiom and the place of its redex.
    rules: Vec<u16>,
    places: Vec<u32>,
    checkpoints: Vec<Checkpoint>,
    spacing: u64,
    /// The weight of the transitions since the last checkpoint.
    unsaved: u64,
    retained: u64,
    /// Brent's algorithm: each configuration is compared with the one at the last power of two.
    landmark: Checkpoint,
    fingerprint: u64,
    /// The cost so far beyond plain transitions.
    pub work: u64,
    end: Option<End>,
    /// The configuration last asked for, since the next is usually wanted too.
    recent: RefCell<(usize, Box<dyn Machine>)>,
}

impl Trace {
    pub fn new(machine: Box<dyn Machine>, max_steps: u64) -> Self {
        let start = || Checkpoint { step: 0, fingerprint: 0, machine: machine.copy() };
        Self {
            checkpoints: vec![start()],
            landmark: start(),
            recent: RefCell::new((0, machine.copy())),
            machine,
            max_steps,
            rules: Vec::new(),
            places: Vec::new(),
            spacing: CHECKPOINT_STEPS,
            unsaved: 0,
            retained: 0,
            fingerprint: 0,
            work: 0,
            end: None,
        }
    }

    pub fn steps(&self) -> usize {
        self.rules.len()
    }

    pub fn end(&self) -> Option<&End> {
        self.end.as_ref()
    }

    /// The last configuration so far.
    pub fn last(&self) -> &dyn Machine {
        &*self.machine
    }

    pub fn go_on(&mut self, more_steps: u64) {
        self.max_steps = self.max_steps.saturating_add(more_steps);
        if matches!(self.end, Some(End::Halted(Halt::Budget(budget))) if budget.can_go_on()) {
            self.end = None;
        }
    }

    /// Makes about `work` transitions' worth.
    pub fn advance(&mut self, mut work: u64) {
        let max_work = self.max_steps.max(DEFAULT_MAX_STEPS).saturating_mul(WORK_PER_STEP);
        while self.end.is_none() && work > 0 {
            if self.steps() as u64 >= self.max_steps {
                return self.stop_at(Budget::Steps(self.max_steps));
            }
            if self.work > max_work {
                return self.stop_at(Budget::Arithmetic);
            }
            let fired = match self.machine.step() {
                Ok(fired) => fired,
                Err(halt) => return self.end = Some(End::Halted(halt)),
            };
            self.rules.push(fired.rule);
            self.places.push(fired.place);
            self.fingerprint = fired.fingerprint;
            self.work += u64::from(fired.work);
            work = work.saturating_sub(1 + u64::from(fired.work) / 4);
            self.unsaved += 1 + u64::from(fired.work) / COSTLY;
            if self.unsaved >= self.spacing {
                self.save();
            }
            if fired.fingerprint == self.landmark.fingerprint
                && same(&*self.machine, &*self.landmark.machine)
            {
                return self.close_cycle(self.steps() - self.landmark.step);
            }
            if self.steps().is_power_of_two() {
                self.landmark = self.checkpoint();
            }
        }
    }

    fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            step: self.steps(),
            fingerprint: self.fingerprint,
            machine: self.machine.copy(),
        }
    }

    #[cold]
    fn save(&mut self) {
        let since = self.checkpoints.last().map_or(0, |last| self.steps() - last.step) as u64;
        if self.unsaved > since {
            self.retained +=
                self.machine.configuration().size().min(2 * COSTLY * (self.unsaved - since));
        }
        self.checkpoints.push(self.checkpoint());
        self.unsaved = 0;
        if self.retained > MAX_RETAINED {
            let mut kept = false;
            self.checkpoints.retain(|_| {
                kept = !kept;
                kept
            });
            (self.spacing, self.retained) = (2 * self.spacing, self.retained / 2);
        }
    }

    /// Ends the run at a budget, unless it has just ended by itself or has in fact already repeated.
    #[cold]
    fn stop_at(&mut self, budget: Budget) {
        self.end = Some(End::Halted(Halt::Budget(budget)));
        let mut ahead = self.machine.copy();
        let mut weight = 0;
        // Any cycle passes through this configuration or through a checkpoint, within one spacing.
        for further in 1.. {
            let fired = match ahead.step() {
                Ok(fired) => fired,
                Err(halt) if further == 1 => return self.end = Some(End::Halted(halt)),
                Err(_) => return,
            };
            let now = self.checkpoint();
            let mut earlier = std::iter::once(&now).chain(self.checkpoints.iter().rev());
            if let Some(met) = earlier
                .find(|old| old.fingerprint == fired.fingerprint && same(&*old.machine, &*ahead))
            {
                return self.close_cycle(self.steps() + further - met.step);
            }
            weight += 1 + u64::from(fired.work) / COSTLY;
            if weight > 2 * self.spacing {
                return;
            }
        }
    }

    /// Cuts the trace at the first configuration that repeats the one `period` steps before it, if it has got that far.
    #[cold]
    fn close_cycle(&mut self, period: usize) {
        let repeats = |first: usize| same(&*self.at(first), &*self.at(first + period));
        let Some(mut latest) = self.steps().checked_sub(period).filter(|&latest| repeats(latest))
        else {
            return;
        };
        let mut earliest = 0;
        while earliest < latest {
            let middle = earliest.midpoint(latest);
            if repeats(middle) { latest = middle } else { earliest = middle + 1 }
        }
        let steps = earliest + period;
        self.machine = self.at(steps);
        self.rules.truncate(steps);
        self.places.truncate(steps);
        self.end = Some(End::Repeats(earliest));
    }

    /// The configuration after this many transitions.
    pub fn at(&self, step: usize) -> Box<dyn Machine> {
        let step = step.min(self.steps());
        let checkpoint =
            &self.checkpoints[self.checkpoints.partition_point(|own| own.step <= step) - 1];
        let (reached, machine) = &mut *self.recent.borrow_mut();
        if !(checkpoint.step..=step).contains(reached) {
            (*reached, *machine) = (checkpoint.step, checkpoint.machine.copy());
        }
        while *reached < step && machine.step().is_ok() {
            *reached += 1;
        }
        machine.copy()
    }

    /// The axiom of the transition into this row.
    pub fn rule(&self, row: usize) -> Option<Name> {
        Some(self.machine.rule_name(*self.rules.get(row.checked_sub(1)?)?))
    }

    /// The first row after `after` that a rule of this name leads to.
    pub fn next_use(&self, name: &str, after: usize) -> Option<usize> {
        let mut verdicts: Vec<Option<bool>> = Vec::new();
        let mut is_named = |rule: u16| {
            verdicts.resize(verdicts.len().max(usize::from(rule) + 1), None);
            *verdicts[usize::from(rule)]
                .get_or_insert_with(|| *self.machine.rule_name(rule) == *name)
        };
        Some(after + 1 + self.rules.get(after..)?.iter().position(|&rule| is_named(rule))?)
    }

    /// The first row after `after`, or else from the start, whose redex starts at this place.
    pub fn consumer(&self, place: u32, after: usize) -> Option<usize> {
        let (earlier, later) = self.places.split_at(after.min(self.steps()));
        let find = |places: &[u32]| places.iter().position(|&own| own == place);
        find(later)
            .map(|index| index + earlier.len())
            .or_else(|| find(earlier))
            .map(|index| index + 1)
    }

    /// The row where the command or subexpression that comes next after `row` is done.
    pub fn step_over(&self, row: usize) -> usize {
        let mut machine = self.at(row);
        let horizon = machine.horizon();
        (row + 1..self.steps())
            .find(|_| machine.step().is_err() || machine.pending() <= horizon)
            .unwrap_or(self.steps())
    }
}

fn same(a: &dyn Machine, b: &dyn Machine) -> bool {
    a.configuration() == b.configuration()
}
