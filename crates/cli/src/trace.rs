//! What `show`, `steps` and `prove` share: they stream the rows of a run.

use std::io::{self, IsTerminal};
use std::ops::RangeInclusive;

use clap::Args;
use indicatif::DecimalBytes;
use lockstep_core::{CasesReport, Columns, Exporter, Grain, Run, Semantics, TraceReport};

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
    pub fn print(&self, mut columns: Columns) -> Result<Status, Failure> {
        let mut request = self.program.request()?;
        self.notation.apply(&mut request.link);
        // The configuration sequence is the paper's, unless rows by expression are asked for.
        let grain = &mut request.link.options.grain;
        if columns == Columns::Operational
            && *grain == Grain::Expression
            && !self.notation.has_grain()
        {
            *grain = Grain::Reduction;
        }
        if columns == Columns::Both && self.program.names_semantics() {
            columns = match request.link.options.semantics {
                Semantics::Operational => Columns::Operational,
                Semantics::Denotational => Columns::Denotational,
                Semantics::Both => Columns::Both,
            };
        }
        // A link may be for the denotational answer alone, which has no rows.
        request.link.options.semantics = Semantics::Both;
        let mut cases = self.program.runs(&request, columns)?;
        let mut export = self.output.export(&request.link);
        export.columns = columns;
        export.rows = self.rows.clone().unwrap_or(export.rows);

        let traces = if self.output.format().is_some() {
            let later = cases.iter().skip(1).map(|(program, _)| program.clone()).collect();
            let (program, run) = &mut cases[0];
            let exporter = stream(Exporter::new(&export, program).then(later), run)?;
            vec![(exporter.weakest_relation(), exporter.stopped_at())]
        } else {
            for (_, run) in &mut cases {
                progress::finish(run);
            }
            let reports = TraceReport::each(&export, &mut cases);
            output::print_json(&CasesReport::new(&reports))?;
            reports.iter().map(|report| (report.weakest_relation(), report.stopped_at())).collect()
        };
        let stopped_at = traces.iter().find_map(|&(_, row)| row);
        if let Some(row) = stopped_at.filter(|_| !io::stdout().is_terminal()) {
            let note = format!("the output reached its limit before row {row}");
            let help = Some("`--rows A..B` picks a part");
            messages::print(&messages::plain(Severity::Note, &note, help));
        }
        let of_traces =
            traces.into_iter().filter_map(|(weakest, row)| Status::of_trace(weakest, row));
        let of_runs = cases.iter_mut().map(|(_, run)| Status::of(progress::finish(run)));
        Ok(Status::of_all(of_traces.chain(of_runs)))
    }
}

fn stream(mut exporter: Exporter, run: &mut Run) -> io::Result<Exporter> {
    let mut out = output::stdout();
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
