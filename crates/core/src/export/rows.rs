//! Walks the rows that an export asks for, making the run go only as far as it must.

use std::collections::HashSet;

use lockstep_base::row::{Configuration, Line, Relation};

use super::{Columns, Export};
use crate::run::Run;

/// A few milliseconds of a run.
const SLICE: u64 = 20_000;

#[derive(Default)]
pub(crate) struct Row {
    /// None for lines that belong to no run.
    pub number: Option<usize>,
    pub configuration: Option<Configuration>,
    /// In the last row, in place of a configuration.
    pub ending: Option<String>,
    pub lines: Vec<Line>,
}

pub(crate) enum Next {
    Row(Row),
    /// The run went on for a slice, and has not reached the next row.
    Working,
    /// The run has no more rows, and has its verdict.
    Finished,
    /// The rows asked for are done, and the run may have more.
    Enough,
}

pub(crate) struct Rows {
    export: Export,
    next: usize,
    /// The names that have been defined. A part of a proof must also define those of the rows before it.
    defined: HashSet<String>,
}

impl Rows {
    pub fn new(export: &Export) -> Self {
        Self { export: export.clone(), next: *export.rows.start(), defined: HashSet::new() }
    }

    pub fn next(&mut self, run: &mut Run) -> Next {
        let number = self.next;
        let finished = run.verdict().is_some();
        if finished && number >= run.steps() + 1 + usize::from(run.has_ending()) {
            return Next::Finished;
        }
        if number > *self.export.rows.end() {
            return Next::Enough;
        }
        // The run keeps far ahead, since a repetition is noticed some way after the row at which it ends the run.
        if !finished
            && number.saturating_add(lockstep_base::budget::DEFAULT_MAX_STEPS as usize)
                >= run.steps()
        {
            run.advance(SLICE);
            return Next::Working;
        }
        self.next += 1;
        let Export { columns, view, .. } = self.export;
        let mut row = Row { number: Some(number), ..Row::default() };
        if columns != Columns::Denotational {
            row.configuration = run.configuration(number, view);
            row.ending = (number > run.steps()).then(|| run.ending()).flatten();
        }
        if columns != Columns::Operational {
            row.lines.extend(self.opening(run, number));
            row.lines.extend(run.lines(number, self.export.detail, &[], view));
        }
        for name in row.lines.iter_mut().flat_map(|line| &mut line.names) {
            name.is_new = self.defined.insert(name.key.clone());
        }
        Next::Row(row)
    }

    /// A part of a proof starts from the term that the row before it reached.
    fn opening(&self, run: &Run, number: usize) -> Option<Line> {
        let Export { detail, view, ref rows, .. } = self.export;
        if number == 0 || number != *rows.start() {
            return None;
        }
        let last = run.lines(run.last_row_with_lines(number), detail, &[], view).pop()?;
        Some(Line::new(last.id, Relation::Start, last.term, None, 0))
    }
}
