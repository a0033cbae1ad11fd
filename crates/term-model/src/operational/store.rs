//! The store, with its history: the store of any earlier state can be read without a copy of it.

use crate::meta::{Term, Variable};

#[derive(Default)]
pub(crate) struct Store {
    cells: Vec<Cell>,
    /// Each allocation and update: its transition and its location. Σₙ is the store after n of them.
    changes: Vec<(usize, usize)>,
}

struct Cell {
    /// The variable that the location was allocated for.
    variable: Option<Variable>,
    /// The transition that made it, and its first contents.
    first: (usize, Term),
    updates: Vec<(usize, Term)>,
}

impl Store {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// How many locations there are after `time` transitions.
    pub fn len_at(&self, time: usize) -> usize {
        self.cells.partition_point(|cell| cell.first.0 <= time)
    }

    pub fn variable(&self, location: usize) -> Option<&Variable> {
        self.cells.get(location)?.variable.as_ref()
    }

    /// The contents after `time` transitions.
    pub fn contents(&self, location: usize, time: usize) -> Option<&Term> {
        let cell = self.cells.get(location)?;
        let made = cell.updates.partition_point(|(at, _)| *at <= time);
        Some(&cell.updates[..made].last().unwrap_or(&cell.first).1)
    }

    /// The changes that the first `time` transitions made.
    pub fn changes_until(&self, time: usize) -> &[(usize, usize)] {
        &self.changes[..self.changes.partition_point(|(at, _)| *at <= time)]
    }

    pub(super) fn allocate(&mut self, variable: Option<Variable>, contents: Term, time: usize) {
        self.changes.push((time, self.cells.len()));
        self.cells.push(Cell { variable, first: (time, contents), updates: Vec::new() });
    }

    pub(super) fn update(&mut self, location: usize, contents: Term, time: usize) {
        if let Some(cell) = self.cells.get_mut(location) {
            cell.updates.push((time, contents));
            self.changes.push((time, location));
        }
    }
}
