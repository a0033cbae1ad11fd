//! The store, with its history: the store of any earlier state can be read without a copy of it.

use crate::term_model::meta::{Term, Variable};

#[derive(Default)]
pub(crate) struct Store {
    cells: Vec<Cell>,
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

    pub(super) fn allocate(&mut self, variable: Option<Variable>, contents: Term, time: usize) {
        self.cells.push(Cell { variable, first: (time, contents), updates: Vec::new() });
    }

    pub(super) fn update(&mut self, location: usize, contents: Term, time: usize) {
        if let Some(cell) = self.cells.get_mut(location) {
            cell.updates.push((time, contents));
        }
    }
}
