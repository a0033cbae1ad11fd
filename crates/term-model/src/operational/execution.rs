//! A run of the machine within its budgets, and the way back to any of its states.

use std::cell::RefCell;
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::{Budget, DEFAULT_MAX_STEPS};
use lockstep_base::integer::{Int, Undefined, words};

use super::{Event, Halt, Machine, Rule, Store};
use crate::meta::{Constant, Term};

/// The fewest transitions between two checkpoints.
const SPACING: usize = 1_024;
/// How far behind the state last asked for a nearer one is kept.
const TRAIL: usize = 48;

pub(crate) struct Execution {
    machine: Machine,
    input: Rc<[Int]>,
    max_steps: u64,
    checkpoints: Vec<Machine>,
    /// The state that was last asked for, since the next is most often its successor.
    bookmark: RefCell<Machine>,
    /// A state a little before it, since a row looks back to the one before.
    trail: RefCell<Machine>,
    pub store: Store,
    /// Each event, and the transition that made it.
    pub events: Vec<(usize, Event)>,
    /// The value that the initial continuation received.
    pub printed: Option<Term>,
    pub end: Option<Result<Halt, Budget>>,
}

impl Execution {
    pub fn new(term: Term, input: Rc<[Int]>, max_steps: u64) -> Self {
        Self::resume(term, Vec::new(), Vec::new(), input, max_steps)
    }

    /// A run that has made these events already, and starts from ⟪term ; cells⟫.
    pub fn resume(
        term: Term,
        cells: Vec<Term>,
        events: Vec<Event>,
        input: Rc<[Int]>,
        max_steps: u64,
    ) -> Self {
        let read = events.iter().filter(|event| matches!(event, Event::Read(_))).count();
        let machine = Machine::new(term, read, cells.len());
        let (checkpoints, bookmark) = (vec![machine.clone()], RefCell::new(machine.clone()));
        let events = events.into_iter().map(|event| (0, event)).collect();
        let mut store = Store::default();
        for contents in cells {
            store.allocate(None, contents, 0);
        }
        Self {
            trail: bookmark.clone(),
            machine,
            input,
            max_steps,
            checkpoints,
            bookmark,
            store,
            events,
            printed: None,
            end: None,
        }
    }

    pub fn time(&self) -> usize {
        self.machine.time
    }

    pub fn input(&self) -> &[Int] {
        &self.input
    }

    /// Whether all its events are known: it has stopped, failed or come to Ω.
    pub fn is_over(&self) -> bool {
        matches!(self.end, Some(Ok(Halt::Stopped | Halt::Failed(_) | Halt::Diverges(_))))
    }

    /// The work so far, in transitions' worth.
    pub fn spent(&self) -> u64 {
        self.machine.time as u64 + self.machine.work
    }

    /// Does about `work` transitions' worth, telling `observe` each rule and its number. True at the end.
    pub fn advance(&mut self, work: u64, observe: &mut dyn FnMut(&Rule, usize)) -> bool {
        let until = self.spent().saturating_add(work);
        while self.end.is_none() && self.spent() < until {
            match self.step() {
                Ok(rule) => observe(&rule, self.machine.time),
                Err(end) => self.end = Some(end),
            }
        }
        self.end.is_some()
    }

    pub fn go_on(&mut self, more_steps: u64) {
        if matches!(self.end, Some(Err(budget)) if budget.can_go_on()) {
            self.max_steps = self.max_steps.saturating_add(more_steps);
            self.end = None;
        }
    }

    fn step(&mut self) -> Result<Rule, Result<Halt, Budget>> {
        let machine = &mut self.machine;
        let transition = machine.next(&self.store, &self.input).map_err(|halt| match halt {
            Halt::Waiting => Err(Budget::Input),
            Halt::Undefined(Undefined::TooLarge) => Err(Budget::Digits),
            _ => Ok(halt),
        })?;
        if machine.time as u64 >= self.max_steps {
            return Err(Err(Budget::Steps(self.max_steps)));
        }
        if machine.work
            > self.max_steps.max(DEFAULT_MAX_STEPS).saturating_mul(Limits::TERM_WORK_PER_STEP)
        {
            return Err(Err(Budget::Arithmetic));
        }
        if (machine.allocated + machine.depth()) as u64 > Limits::CONFIGURATION_SIZE {
            return Err(Err(Budget::Size));
        }
        if let Rule::Delta(Constant::Print) = transition.rule {
            self.printed = machine.operands(1).pop();
        }
        let rule = machine.make(transition);
        match &rule {
            Rule::New(_, contents, variable) => {
                self.store.allocate(variable.clone(), contents.clone(), machine.time)
            }
            Rule::Update(location, contents) => {
                self.store.update(*location, contents.clone(), machine.time)
            }
            Rule::Io(event) => {
                // Writing a long integer out in decimal is quadratic.
                if let Event::Write(n) = event {
                    machine.work += words(n) / 4 + words(n).pow(2) / 256;
                }
                self.events.push((machine.time, event.clone()));
            }
            _ => {}
        }
        // A checkpoint copies the frames, so a deep state gets fewer.
        let since = machine.time - self.checkpoints.last().map_or(0, |last| last.time);
        if since >= SPACING.max(machine.depth()) {
            self.checkpoints.push(machine.clone());
        }
        Ok(rule)
    }

    /// Shows `look` the state after `time` transitions, moved to its redex, and the rule that it uses next.
    pub fn at<T>(&self, time: usize, look: impl FnOnce(&Machine, Option<Rule>) -> T) -> T {
        let next = self.seek(time.min(self.time()));
        look(&self.bookmark.borrow(), next)
    }

    fn seek(&self, time: usize) -> Option<Rule> {
        let (mut machine, mut trail) = (self.bookmark.borrow_mut(), self.trail.borrow_mut());
        let checkpoint =
            &self.checkpoints[self.checkpoints.partition_point(|saved| saved.time <= time) - 1];
        let is_on_the_way = |state: &Machine| (checkpoint.time..=time).contains(&state.time);
        if !is_on_the_way(&machine) {
            machine.clone_from(if is_on_the_way(&trail) { &trail } else { checkpoint });
        }
        loop {
            if machine.time + TRAIL == time {
                trail.clone_from(&machine);
            }
            let transition = machine.next(&self.store, &self.input).ok()?;
            if machine.time == time {
                return Some(transition.rule);
            }
            machine.make(transition);
        }
    }

    /// The events of the first `time` transitions.
    pub fn events_until(&self, time: usize) -> &[(usize, Event)] {
        &self.events[..self.events.partition_point(|(at, _)| *at <= time)]
    }
}
