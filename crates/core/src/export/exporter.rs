//! Makes a document a piece at a time, so that it can stream to a pipe or be built between frames.

use lockstep_base::Invariant;
use lockstep_base::budget::counted;
use lockstep_base::notation::{Formula, Style};
use lockstep_base::outcome::Verdict;
use lockstep_base::row::Relation;

use super::rows::{Next, Rows};
use super::{Export, Writer};
use crate::input::Program;
use crate::run::Run;

/// A document being written.
///
/// ```
/// use lockstep_core::{Export, Exporter, Options, Program, Run};
///
/// let program = Program::read("(postfix 0 (1 swap dup exec) dup exec)", "", &Options::default())?;
/// let mut export = Export::default();
/// export.max_bytes = 20_000;
/// let (mut exporter, mut run) = (Exporter::new(&export, &program), Run::new(&program));
/// while let Some(chunk) = exporter.next_chunk(&mut run) {
///     print!("{chunk}");
/// }
/// assert!(exporter.stopped_at().is_some());
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
pub struct Exporter {
    /// None once the document has ended.
    writer: Option<Box<dyn Writer>>,
    export: Export,
    rows: Rows,
    opening: String,
    later_cases: std::vec::IntoIter<Program>,
    later_run: Option<Run>,
    written: usize,
    stopped_at: Option<usize>,
    weakest: Relation,
}

impl Exporter {
    /// Starts the document for a run of `program`.
    pub fn new(export: &Export, program: &Program) -> Self {
        let export = &export.for_program(program);
        let (mut writer, mut opening) = (export.writer(), String::new());
        writer.begin(&mut opening, &title(program));
        open_section(&mut *writer, &mut opening, export, program);
        Self {
            writer: Some(writer),
            export: export.clone(),
            rows: Rows::new(export),
            opening,
            later_cases: Vec::new().into_iter(),
            later_run: None,
            written: 0,
            stopped_at: None,
            weakest: Relation::Equal,
        }
    }

    /// Goes on to these further [cases](Program::followed) of the program, which it runs itself.
    pub fn then(self, later_cases: Vec<Program>) -> Self {
        Self { later_cases: later_cases.into_iter(), ..self }
    }

    /// The next piece, or None at the end. It advances the run as needed, a slice at a time:
    /// the piece is empty while the run is on its way to the next row.
    pub fn next_chunk(&mut self, run: &mut Run) -> Option<String> {
        let writer = self.writer.as_mut()?;
        let run = self.later_run.as_mut().unwrap_or(run);
        let (first_row, max_bytes) = (*self.export.rows.start(), self.export.max_bytes);
        let mut chunk = std::mem::take(&mut self.opening);
        let last_word = match self.rows.next(run) {
            Next::Working => None,
            Next::Row(row) => {
                let before = chunk.len();
                writer.row(&mut chunk, &row);
                if self.written + chunk.len() + Export::CLOSING_BYTES <= max_bytes {
                    self.weakest = row.weakest(self.weakest);
                    None
                } else {
                    chunk.truncate(before);
                    self.stopped_at = row.number;
                    row.number.map(|number| Export::stop_notice(max_bytes, number))
                }
            }
            Next::Enough => Some("the rows after these are left out".to_owned()),
            Next::Finished => {
                if first_row > run.steps() + 1 {
                    let transitions = counted(run.steps() as u64, "transition");
                    let missing = format!("there is no row {first_row}: the run has {transitions}");
                    writer.remark(&mut chunk, &missing);
                }
                Some(
                    run.verdict()
                        .map(Verdict::summary)
                        .since("a run that has finished has its verdict"),
                )
            }
        };
        if let Some(sentence) = last_word {
            writer.remark(&mut chunk, &sentence);
            if let Some(case) = self.later_cases.next().filter(|_| self.stopped_at.is_none()) {
                open_section(&mut **writer, &mut chunk, &self.export, &case);
                (self.rows, self.later_run) = (Rows::new(&self.export), Some(Run::new(&case)));
            } else {
                writer.end(&mut chunk);
                self.writer = None;
            }
        }
        self.written += chunk.len();
        Some(chunk)
    }

    /// The first row that the size limit kept out, if it was reached.
    pub fn stopped_at(&self) -> Option<usize> {
        self.stopped_at
    }

    /// `Equal` if every proof line so far is established, and otherwise the worst relation among them.
    pub fn weakest_relation(&self) -> Relation {
        self.weakest
    }
}

fn open_section(writer: &mut dyn Writer, out: &mut String, export: &Export, program: &Program) {
    writer.section(out, &program.definition().name(), program.assumption().as_ref());
    if (export.format, export.columns) == (super::Format::Text, super::Columns::Denotational) {
        out.push_str(&crate::practice::source_lines(program, *export.rows.start()));
    }
}

impl super::Row {
    pub(crate) fn weakest(&self, so_far: Relation) -> Relation {
        let occurs = |relation: &Relation| {
            so_far == *relation || self.lines.iter().any(|line| line.relation == *relation)
        };
        [Relation::Different, Relation::Unknown].into_iter().find(occurs).unwrap_or(Relation::Equal)
    }
}

impl Export {
    /// Room kept for the notice that the limit was reached, and for the end of the document.
    pub(crate) const CLOSING_BYTES: usize = 1_000;

    pub(crate) fn stop_notice(max_bytes: usize, row: usize) -> String {
        let limit = match max_bytes % 1_000_000 {
            0 => format!("{} MB", max_bytes / 1_000_000),
            _ => counted(max_bytes as u64, "byte"),
        };
        format!(
            "stopped at the output limit of {limit}; `--rows {row}..` picks the part that follows"
        )
    }
}

/// The program and its arguments, each cut to a few lines.
pub(super) fn title(program: &Program) -> Formula {
    const LONGEST: usize = 300;
    let code = |formula: &mut Formula, text: &str| {
        let end = text.char_indices().nth(LONGEST).map_or(text.len(), |(end, _)| end);
        for (i, word) in text[..end].split(' ').enumerate() {
            if i > 0 {
                formula.fill(Style::Code);
            }
            formula.put(Style::Code, word.to_owned());
        }
        if end < text.len() {
            formula.ellipsis();
        }
    };
    Formula::build(|formula| {
        code(formula, &program.to_string());
        if !program.arguments.is_empty() {
            formula.words(" on ");
            code(formula, &format!("[{}]", program.arguments().join(", ")));
        }
    })
}
