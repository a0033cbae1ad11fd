//! A run by transitions: any sugar, then the transitions that the user chose, then the first that applies each time.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_rules::{End, Evaluation, Halt, Offer, Reduction, Trace, Transition};
use lockstep_syntax::Phrase;

use super::{Ending, wording};

pub(crate) struct Steps {
    pub evaluation: Rc<Evaluation>,
    /// The initial configuration as it was typed, if it has sugar.
    sugared: Option<Phrase>,
    start: Phrase,
    /// Each with its position among those on offer.
    chosen: Vec<(usize, Transition)>,
    /// What follows them.
    pub trace: Trace,
    /// The transition last asked for, by the row that it leaves. Two neighbouring rows show each.
    recent: RefCell<Option<(usize, Option<Transition>)>>,
    /// What is left of the budget for finding out, as rows are shown, whether other transitions apply.
    counting: Cell<u64>,
}

impl Steps {
    /// Choices are followed as far as they are on offer.
    pub fn new(
        evaluation: &Rc<Evaluation>,
        typed: Phrase,
        start: Phrase,
        choices: &[usize],
        max_steps: u64,
    ) -> Self {
        let needed = choices.iter().rposition(|&choice| choice > 0).map_or(0, |last| last + 1);
        let (mut chosen, mut last, mut spent) = (Vec::new(), start.clone(), 0);
        for &choice in
            choices.iter().take(needed.min(usize::try_from(max_steps).unwrap_or(usize::MAX)))
        {
            let offer = evaluation.relation.offer(&last);
            spent += offer.work;
            let Some(transition) =
                offer.transitions.into_iter().nth(choice).filter(|_| spent < Limits::OFFERS_WORK)
            else {
                break;
            };
            last = transition.to.clone();
            chosen.push((choice, transition));
        }
        Self {
            evaluation: evaluation.clone(),
            sugared: (typed != start).then_some(typed),
            start,
            trace: Trace::new(
                Box::new(Reduction::new(evaluation, last)),
                max_steps - chosen.len() as u64,
            ),
            chosen,
            recent: RefCell::default(),
            counting: Cell::new(Limits::OFFERS_WORK),
        }
    }

    pub fn transitions(&self) -> usize {
        self.chosen.len() + self.trace.steps()
    }

    /// The row of the first configuration without sugar.
    pub fn first_row(&self) -> usize {
        self.sugared.iter().count()
    }

    /// The row that the trace starts in.
    pub fn traced_from(&self) -> usize {
        self.first_row() + self.chosen.len()
    }

    pub fn last_row(&self) -> usize {
        self.first_row() + self.transitions()
    }

    pub fn configuration(&self, row: usize) -> Option<Phrase> {
        Some(match row.checked_sub(self.first_row()) {
            _ if row > self.last_row() => return None,
            None => self.sugared.clone()?,
            Some(0) => self.start.clone(),
            Some(step) if step <= self.chosen.len() => self.chosen[step - 1].1.to.clone(),
            Some(_) => self.trace.at(row - self.traced_from()).configuration(),
        })
    }

    /// The name of the rule that leads into a row.
    pub fn rule(&self, row: usize) -> Option<String> {
        let step = row.checked_sub(self.first_row() + 1)?;
        Some(match self.chosen.get(step) {
            Some((_, transition)) => {
                self.evaluation.relation.engine().rules()[transition.rule].name.to_string()
            }
            None => self.trace.rule(row - self.traced_from())?.to_string(),
        })
    }

    /// The transition that leaves a row.
    pub fn transition(&self, row: usize) -> Option<Transition> {
        let step = row.checked_sub(self.first_row()).filter(|_| row < self.last_row())?;
        if let Some((_, transition)) = self.chosen.get(step) {
            return Some(transition.clone());
        }
        let mut recent = self.recent.borrow_mut();
        if recent.as_ref().is_none_or(|(known, _)| *known != row) {
            *recent = Some((row, self.evaluation.relation.taken(&self.configuration(row)?)));
        }
        recent.as_ref()?.1.clone()
    }

    /// The position of that transition among those on offer.
    pub fn choice(&self, row: usize) -> usize {
        let chosen = row.checked_sub(self.first_row()).and_then(|step| self.chosen.get(step));
        chosen.map_or(0, |(choice, _)| *choice)
    }

    pub fn offer(&self, row: usize) -> Option<Offer> {
        let configuration = self.configuration(row).filter(|_| row >= self.first_row())?;
        Some(self.evaluation.relation.offer(&configuration))
    }

    /// How many transitions leave a row, unless so many rows have been counted that the budget is spent.
    pub fn count(&self, row: usize) -> Option<usize> {
        let offer = (self.counting.get() > 0).then(|| self.offer(row))??;
        self.counting.set(self.counting.get().saturating_sub(offer.work));
        Some(offer.transitions.len())
    }

    pub fn ending(&self) -> Option<Ending> {
        let last = self.trace.last();
        Some(match self.trace.end()? {
            End::Halted(Halt::Final) => Ending::answer(last.answer()?),
            End::Halted(Halt::Stuck) => {
                Ending::Stuck(wording::why_stuck(&self.evaluation, &last.configuration()))
            }
            End::Halted(Halt::Budget(Budget::Steps(_))) => {
                Ending::Limit(Budget::Steps(self.transitions() as u64))
            }
            // The trace's name for its budget of work suits format 1, whose work is on numbers and stacks.
            End::Halted(Halt::Budget(Budget::Arithmetic)) => Ending::Limit(Budget::Work),
            End::Halted(Halt::Budget(budget)) => Ending::Limit(*budget),
            End::Repeats(earlier) => Ending::Diverges(format!(
                "configuration {} is configuration {} again, so the run goes on for ever",
                self.last_row(),
                earlier + self.traced_from()
            )),
        })
    }
}
