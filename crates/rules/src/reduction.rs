//! The machine of a run by transitions in format 2.

use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_syntax::{Name, Phrase};

use crate::refocus::{Contraction, Focus};
use crate::{Derived, Fired, Halt, Log, Machine, Relation};

/// A relation, and what its last configuration must be.
pub struct Evaluation {
    pub relation: Relation,
    /// The pattern that a final configuration fits.
    pub last: Phrase,
    /// The answer, in that pattern's metavariables.
    pub gives: Phrase,
}

impl Evaluation {
    /// The answer of a configuration that has no transition. Without one it is stuck.
    pub fn answer(&self, configuration: &Phrase) -> Option<Phrase> {
        let engine = self.relation.engine();
        let values = engine.fitting(&self.last, configuration)?;
        Some(engine.grammar().instantiate(&self.gives, &values)).filter(|answer| !answer.is_open())
    }
}

/// A configuration, and how it goes on. Showing it is left to the layers above.
#[derive(Clone)]
pub struct Reduction {
    evaluation: Rc<Evaluation>,
    configuration: Phrase,
    scratch: Vec<Phrase>,
}

impl Reduction {
    pub fn new(evaluation: &Rc<Evaluation>, configuration: Phrase) -> Self {
        Self { evaluation: evaluation.clone(), configuration, scratch: Vec::new() }
    }

    #[inline]
    fn step_from_root(&mut self) -> Result<Fired, Halt> {
        if self.configuration.size() > Limits::CONFIGURATION_SIZE {
            return Err(Halt::Budget(Budget::Size));
        }
        let next = self.evaluation.relation.first(&self.configuration, &mut self.scratch);
        let Some(Derived { fired, to }) = next.map_err(Halt::Budget)? else {
            return Err(if self.answer().is_some() { Halt::Final } else { Halt::Stuck });
        };
        self.configuration = to;
        Ok(fired)
    }

    fn run_in_focus(
        &mut self,
        contraction: &Contraction,
        most: usize,
        log: &mut Log,
    ) -> Result<(), Halt> {
        let mut focus = Focus::new(contraction, &self.configuration);
        let (steps, mut spent) = (log.entries.len(), log.work);
        let mut ended = Ok(false);
        while log.entries.len() - steps < most && !log.is_batch_spent(spent) {
            let next = match focus.size() > Limits::CONFIGURATION_SIZE {
                true => Err(Budget::Size),
                false => focus.step(),
            };
            match next {
                Ok(Some(fired)) => drop(log.record(fired)),
                _ => {
                    ended = next.map(|_| true);
                    break;
                }
            }
            // The first step walks down from the root, which a new batch would only do again.
            if log.entries.len() == steps + 1 {
                spent = log.work;
            }
        }
        // The way back to the root is built anew, and a checkpoint will keep it.
        log.work += Log::COSTLY / 4 * focus.depth() as u64;
        self.configuration = focus.close();
        if ended.map_err(Halt::Budget)? {
            log.record(self.step_from_root()?);
        }
        Ok(())
    }
}

impl Machine for Reduction {
    fn step(&mut self) -> Result<Fired, Halt> {
        let mut log = Log::default();
        self.run(1, &mut log)?;
        let (rule, place) = log.entries.pop().ok_or(Halt::Stuck)?;
        Ok(Fired { rule, place, work: u32::try_from(log.work).unwrap_or(u32::MAX) })
    }

    fn run(&mut self, most: usize, log: &mut Log) -> Result<(), Halt> {
        let evaluation = self.evaluation.clone();
        if let Some(contraction) = &evaluation.relation.contraction {
            return self.run_in_focus(contraction, most, log);
        }
        let spent = log.work;
        for _ in 0..most {
            log.record(self.step_from_root()?);
            if log.is_batch_spent(spent) {
                break;
            }
        }
        Ok(())
    }

    fn prefers_batches(&self) -> bool {
        self.evaluation.relation.contraction.is_some()
    }

    fn rule_name(&self, rule: u16) -> Name {
        self.evaluation.relation.engine().rules()[usize::from(rule)].name.clone()
    }

    fn copy(&self) -> Box<dyn Machine> {
        Box::new(Self::new(&self.evaluation, self.configuration.clone()))
    }

    fn configuration(&self) -> Phrase {
        self.configuration.clone()
    }

    fn answer(&self) -> Option<Phrase> {
        self.evaluation.answer(&self.configuration)
    }
}
