//! A configuration sequence that is made a slice at a time, and can be entered at any step.
//!
//! Only checkpoints are kept. They share almost everything, and any other configuration is a short replay from one.

use std::cell::RefCell;

use lockstep_base::Limits;
use lockstep_base::budget::{Budget, DEFAULT_MAX_STEPS};
use lockstep_syntax::{Name, Phrase};

use super::{Halt, Log, Machine};

/// A checkpoint is taken after this many plain transitions, or fewer costly ones.
const CHECKPOINT_STEPS: u64 = 256;
/// This many transitions are made one at a time, so that a short run is seen to repeat at once.
const SINGLE_STEPS: usize = 512;
/// The extra work allowed for each transition of the budget.
const WORK_PER_STEP: u64 = 400;
/// Checkpoints are thinned when the long integers that they keep alive may pass about 64 MB.
const MAX_RETAINED: u64 = 1 << 20;

#[derive(Clone, Debug, PartialEq)]
pub enum End {
    Halted(Halt),
    /// The last configuration is the same as this earlier one.
    Repeats(usize),
}

struct Checkpoint {
    step: usize,
    machine: Box<dyn Machine>,
}

pub struct Trace {
    machine: Box<dyn Machine>,
    max_steps: u64,
    log: Log,
    checkpoints: Vec<Checkpoint>,
    spacing: u64,
    /// The weight of the transitions since the last checkpoint.
    unsaved: u64,
    retained: u64,
    /// Brent's algorithm: each batch of transitions ends by comparing with a landmark, which moves as the run doubles.
    landmark: (usize, Phrase),
    end: Option<End>,
    /// The configuration last asked for, since the next is usually wanted too.
    recent: RefCell<(usize, Box<dyn Machine>)>,
}

impl Trace {
    pub fn new(machine: Box<dyn Machine>, max_steps: u64) -> Self {
        Self {
            checkpoints: vec![Checkpoint { step: 0, machine: machine.copy() }],
            landmark: (0, machine.configuration()),
            recent: RefCell::new((0, machine.copy())),
            machine,
            max_steps,
            log: Log::default(),
            spacing: CHECKPOINT_STEPS,
            unsaved: 0,
            retained: 0,
            end: None,
        }
    }

    pub fn steps(&self) -> usize {
        self.log.entries.len()
    }

    /// The cost so far beyond plain transitions.
    pub fn work(&self) -> u64 {
        self.log.work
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
            if self.work() > max_work {
                return self.stop_at(Budget::Arithmetic);
            }
            let (steps, spent) = (self.steps(), self.work());
            let batch = if steps < SINGLE_STEPS && !self.machine.prefers_batches() {
                1
            } else {
                CHECKPOINT_STEPS.min(self.max_steps - steps as u64)
            };
            if let Err(halt) = self.machine.run(batch as usize, &mut self.log) {
                return self.end = Some(End::Halted(halt));
            }
            let (made, spent) = ((self.steps() - steps) as u64, self.work() - spent);
            work = work.saturating_sub(made + spent / 4);
            self.unsaved += made + spent / Log::COSTLY;
            let configuration = self.machine.configuration();
            if self.unsaved >= self.spacing {
                self.save(configuration.size());
            }
            if configuration == self.landmark.1 {
                return self.close_cycle(self.period(self.steps() - self.landmark.0));
            }
            if configuration.size() > Limits::CONFIGURATION_SIZE && self.machine.answer().is_none()
            {
                return self.end = Some(End::Halted(Halt::Budget(Budget::Size)));
            }
            if self.steps() >= 2 * self.landmark.0 {
                self.landmark = (self.steps(), configuration);
            }
        }
    }

    /// The least number of steps after which the last configuration recurs, given one number that does.
    #[cold]
    fn period(&self, multiple: usize) -> usize {
        let divisors = (1..=multiple.isqrt()).filter(|&small| multiple.is_multiple_of(small));
        let mut divisors = divisors.clone().chain(divisors.rev().map(|small| multiple / small));
        divisors
            .find(|&period| same(&*self.at(self.steps() - period), &*self.machine))
            .unwrap_or(multiple)
    }

    #[cold]
    fn save(&mut self, size: u64) {
        let since = self.checkpoints.last().map_or(0, |last| self.steps() - last.step) as u64;
        if self.unsaved > since {
            self.retained += size.min(2 * Log::COSTLY * (self.unsaved - since));
        }
        self.checkpoints.push(Checkpoint { step: self.steps(), machine: self.machine.copy() });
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
        let hashed = |step, machine: &dyn Machine| (step, machine.configuration().hash());
        let earlier = self
            .checkpoints
            .iter()
            .rev()
            .map(|checkpoint| hashed(checkpoint.step, &*checkpoint.machine));
        let earlier: Vec<_> =
            [hashed(self.steps(), &*self.machine)].into_iter().chain(earlier).collect();
        // Any cycle passes through this configuration or through a checkpoint, within one spacing.
        for further in 1.. {
            let fired = match ahead.step() {
                Ok(fired) => fired,
                Err(halt) if further == 1 => return self.end = Some(End::Halted(halt)),
                Err(_) => return,
            };
            let hash = ahead.configuration().hash();
            if let Some((step, _)) =
                earlier.iter().find(|(step, seen)| *seen == hash && same(&*self.at(*step), &*ahead))
            {
                let multiple = self.steps() + further - step;
                return self.close_cycle(if multiple > self.steps() {
                    multiple
                } else {
                    self.period(multiple)
                });
            }
            weight += 1 + u64::from(fired.work) / Log::COSTLY;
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
        self.log.entries.truncate(steps);
        self.end = Some(End::Repeats(earliest));
    }

    /// The configuration after this many transitions.
    pub fn at(&self, step: usize) -> Box<dyn Machine> {
        let step = step.min(self.steps());
        let checkpoint = &self.checkpoints
            [self.checkpoints.partition_point(|checkpoint| checkpoint.step <= step) - 1];
        let (reached, machine) = &mut *self.recent.borrow_mut();
        if !(checkpoint.step..=step).contains(reached) {
            (*reached, *machine) = (checkpoint.step, checkpoint.machine.copy());
        }
        let mut replayed = Log::default();
        while *reached + replayed.entries.len() < step
            && machine.run(step - *reached - replayed.entries.len(), &mut replayed).is_ok()
        {
        }
        *reached += replayed.entries.len();
        machine.copy()
    }

    /// The axiom of the transition into this row.
    pub fn rule(&self, row: usize) -> Option<Name> {
        Some(self.machine.rule_name(self.log.entries.get(row.checked_sub(1)?)?.0))
    }

    /// The first row after `after` that a rule of this name leads to.
    pub fn next_use(&self, name: &str, after: usize) -> Option<usize> {
        let mut verdicts: Vec<Option<bool>> = Vec::new();
        let mut is_named = |rule: u16| {
            verdicts.resize(verdicts.len().max(usize::from(rule) + 1), None);
            *verdicts[usize::from(rule)]
                .get_or_insert_with(|| *self.machine.rule_name(rule) == *name)
        };
        Some(
            after
                + 1
                + self.log.entries.get(after..)?.iter().position(|&(rule, _)| is_named(rule))?,
        )
    }

    /// The first row after `after`, or else from the start, whose redex starts at this place.
    pub fn consumer(&self, place: u32, after: usize) -> Option<usize> {
        let (earlier, later) = self.log.entries.split_at(after.min(self.steps()));
        let find = |entries: &[(u16, u32)]| entries.iter().position(|&(_, start)| start == place);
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
