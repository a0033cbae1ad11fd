//! `steps`, `prove` and `show`. Rows are made while they are serialised, so a long trace is never held whole.

use std::cell::{Cell, RefCell};

use lockstep_base::row::Relation;
use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use super::RunReport;
use super::entries::{NameReport, RowReport, string_bytes};
use crate::export::{Columns, Export, Next, Rows};
use crate::input::Program;
use crate::run::Run;

/// What `steps`, `prove` or `show` prints with `--json`, according to [`Export::columns`].
/// It needs the `serde` feature.
///
/// ```
/// use lockstep_core::{Columns, Export, Options, Program, Run, TraceReport};
///
/// let program = Program::read("(postfix 1 2 mul)", "21", &Options::default())?;
/// let mut export = Export::default();
/// export.columns = Columns::Operational;
/// let json = serde_json::to_value(TraceReport::new(&export, &program, &mut Run::new(&program)))?;
/// assert_eq!(json["steps"][1]["stack"], serde_json::json!(["2", "21"]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct TraceReport<'a> {
    export: Export,
    definition: String,
    run: RefCell<&'a mut Run>,
    result: RunReport,
    stopped_at: Cell<Option<usize>>,
    weakest: Cell<Relation>,
    /// Gathered while the rows are serialised.
    names: RefCell<Vec<NameReport>>,
}

impl<'a> TraceReport<'a> {
    /// Finishes the run. The rows are derived when the report is serialised.
    pub fn new(export: &Export, program: &Program, run: &'a mut Run) -> Self {
        Self {
            export: export.clone(),
            definition: program.definition().name(),
            result: RunReport::new(program, run),
            run: RefCell::new(run),
            stopped_at: Cell::new(None),
            weakest: Cell::new(Relation::Equal),
            names: RefCell::default(),
        }
    }

    /// One for each case and its run. They share the output limit.
    pub fn each(export: &Export, cases: &'a mut [(Program, Run)]) -> Vec<Self> {
        // Among several, the first case is written twice.
        let shares = if cases.len() > 1 { cases.len() + 1 } else { 1 };
        let export = Export { max_bytes: export.max_bytes / shares, ..export.clone() };
        cases.iter_mut().map(|(program, run)| Self::new(&export, program, run)).collect()
    }

    /// Once it is serialised, as [`Exporter::stopped_at`](crate::Exporter::stopped_at).
    pub fn stopped_at(&self) -> Option<usize> {
        self.stopped_at.get()
    }

    /// Once it is serialised, as [`Exporter::weakest_relation`](crate::Exporter::weakest_relation).
    pub fn weakest_relation(&self) -> Relation {
        self.weakest.get()
    }

    /// The room that everything but the rows needs.
    fn closing_bytes(&self) -> usize {
        let RunReport { answer, reason, notes, .. } = &self.result;
        let texts = [answer, reason].into_iter().flatten().chain(notes);
        Export::CLOSING_BYTES + texts.map(|text| string_bytes(text)).sum::<usize>()
    }
}

impl Serialize for TraceReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("definition", &self.definition)?;
        if let Some(assumption) = &self.result.assuming {
            map.serialize_entry("assuming", assumption)?;
        }
        let key = match self.export.columns {
            Columns::Operational => "steps",
            Columns::Denotational => "lines",
            Columns::Both => "rows",
        };
        map.serialize_entry(key, &Entries(self))?;
        if self.export.columns != Columns::Operational {
            map.serialize_entry("names", &self.names.take())?;
        }
        if let Some(row) = self.stopped_at() {
            map.serialize_entry("truncated", &Export::stop_notice(self.export.max_bytes, row))?;
        }
        let result = &self.result;
        map.serialize_entry("outcome", result.outcome)?;
        map.serialize_entry("answer", &result.answer)?;
        map.serialize_entry("reason", &result.reason)?;
        map.serialize_entry("agree", &result.semantics.as_ref().and_then(|both| both.agree))?;
        if !result.notes.is_empty() {
            map.serialize_entry("notes", &result.notes)?;
        }
        map.end()
    }
}

struct Entries<'a, 'b>(&'b TraceReport<'a>);

impl Serialize for Entries<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(report) = self;
        let (mut run, mut rows) = (report.run.borrow_mut(), Rows::new(&report.export));
        let mut bytes = report.closing_bytes();
        let mut entries = serializer.serialize_seq(None)?;
        while let Next::Row(row) = rows.next(&mut run) {
            let weakest = row.weakest(report.weakest.get());
            let row = RowReport::new(row, &run);
            bytes += row.bytes();
            if bytes > report.export.max_bytes {
                report.stopped_at.set(Some(row.step));
                break;
            }
            report.weakest.set(weakest);
            report.names.borrow_mut().extend_from_slice(&row.names);
            if report.export.columns == Columns::Both {
                entries.serialize_element(&row)?;
            } else {
                row.configuration.iter().try_for_each(|step| entries.serialize_element(step))?;
                row.lines.iter().try_for_each(|line| entries.serialize_element(line))?;
            }
        }
        entries.end()
    }
}
