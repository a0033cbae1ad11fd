//! What `show`, `steps` and `prove` share: they stream the rows of a run.

use std::io::{self, IsTerminal};
use std::ops::RangeInclusive;

use clap::Args;
use indicatif::DecimalBytes;
use lockstep_core::{Columns, Export, Exporter, Program, Run, Semantics, TraceReport};

use crate::failure::Failure;
use crate::messages::{self, Severity};
use crate::output::{self, Output};
use crate::progress::{self, Progress};
use crate::request::{Notation, ProgramArgs};
use crate::status::Status;

#[derive(Args)]
pub struct Trace {
    #[command(flatten)]
    program: ProgramArgs,

    #[command(flatten)]
    notation: Notation,

    /// Only these rows, both ends included. Row 0 is the start; either end may be left out
    #[arg(long, value_name = "A..B", value_parser = rows)]
    rows: Option<RangeInclusive<usize>>,

    #[command(flatten)]
    output: Output,
}

impl Trace {
    pub fn print(&self, columns: Columns) -> Result<Status, Failure> {
        let mut request = self.program.request()?;
        self.notation.apply(&mut request.link);
        // A link may be for the denotational answer alone, which has no rows.
        request.link.options.semantics = Semantics::Both;
        let program = request.program()?;
        let mut export = self.output.export(&request.link);
        export.columns = columns;
        export.rows = self.rows.clone().unwrap_or(export.rows);

        let mut run = Run::new(&program);
        let (weakest, stopped_at) = if self.output.format().is_some() {
            let exporter = stream(&export, &program, &mut run)?;
            (exporter.weakest_relation(), exporter.stopped_at())
        } else {
            progress::finish(&mut run);
            let report = TraceReport::new(&export, &program, &mut run);
            output::print_json(&report)?;
            (report.weakest_relation(), report.stopped_at())
        };
        if let Some(row) = stopped_at.filter(|_| !io::stdout().is_terminal()) {
            let note = format!("the output reached its limit of 100 MB before row {row}");
            messages::print(&messages::plain(
                Severity::Note,
                &note,
                Some("`--rows A..B` picks a part"),
            ));
        }
        Ok(Status::of_trace(weakest, stopped_at)
            .unwrap_or_else(|| Status::of(progress::finish(&mut run))))
    }
}

fn stream(export: &Export, program: &Program, run: &mut Run) -> io::Result<Exporter> {
    let (mut exporter, mut out) = (Exporter::new(export, program), output::stdout());
    let (mut progress, mut written) = (Progress::new(), 0);
    let on_terminal = io::stdout().is_terminal();
    while let Some(chunk) = exporter.next_chunk(run) {
        written += chunk.len() as u64;
        if chunk.is_empty() {
            out.flush()?;
            progress.show_run(run);
        } else if on_terminal {
            // The rows themselves show that it is alive.
            progress = Progress::new();
        } else {
            progress.show(|| format!("{} written", DecimalBytes(written)));
        }
        out.write_all(chunk.as_bytes())?;
    }
    out.flush().map(|()| exporter)
}

fn rows(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once("..=").or(text.split_once("..")).unwrap_or((text, text));
    let number =
        |text: &str, absent| if text.is_empty() { Ok(absent) } else { text.trim().parse() };
    match (number(first, 0), number(last, usize::MAX)) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        (Ok(_), Ok(_)) => Err("the first row comes after the last"),
        _ => Err("expected row numbers, such as 10..20, 10.. or 10"),
    }
}
