//! The account of one search: what it has done, and the budget that stopped it.

use std::cell::Cell;

use lockstep_base::Limits;
use lockstep_base::budget::Budget;
use lockstep_syntax::Phrase;

/// A step that runs out of budget just fails. So nothing follows from a failure until
/// [`stopped`](Self::stopped) has said that there was none.
pub(crate) struct Work {
    spent: Cell<u64>,
    limit: u64,
    /// What it is called when the limit is passed.
    budget: Budget,
    stopped: Cell<Option<Budget>>,
    /// How many negations are being decided, one within another.
    pub negations: Cell<usize>,
}

impl Work {
    /// How many items are compared or copied for one unit, which is about one rule tried.
    pub const ITEMS: u64 = 64;

    pub fn new(limit: u64, budget: Budget) -> Self {
        Self {
            spent: Cell::new(0),
            limit,
            budget,
            stopped: Cell::new(None),
            negations: Cell::new(0),
        }
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Says whether the search may go on.
    #[inline]
    pub fn spend(&self, units: u64) -> bool {
        self.spent.set(self.spent.get().saturating_add(units));
        if self.spent.get() > self.limit {
            self.stop(self.budget);
        }
        self.stopped.get().is_none()
    }

    #[cold]
    pub fn stop(&self, budget: Budget) {
        if self.stopped.get().is_none() {
            self.stopped.set(Some(budget));
        }
    }

    #[inline]
    pub fn stopped(&self) -> Option<Budget> {
        self.stopped.get()
    }

    /// Whether a phrase is shallow enough to be walked by recursion.
    #[inline]
    pub fn allows_depth(&self, phrase: &Phrase) -> bool {
        if phrase.depth() > Limits::NESTING {
            self.stop(Budget::Nesting);
            return false;
        }
        true
    }

    /// Whether a phrase is small enough to be walked whole. One that shares its parts may be far larger than its memory.
    #[inline]
    pub fn allows_size(&self, phrase: &Phrase) -> bool {
        if phrase.size() > Limits::CONFIGURATION_SIZE {
            self.stop(Budget::Size);
            return false;
        }
        true
    }
}
