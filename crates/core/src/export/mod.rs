//! A run, or either of its columns, as a document: text, LaTeX or a standalone HTML handout.

mod columns;
mod exporter;
mod graphs;
mod html;
mod latex;
mod rows;
mod text;
mod trees;
mod worksheet;

use std::ops::RangeInclusive;

pub use exporter::Exporter;
pub use latex::Paper;
pub(crate) use rows::Row;
#[cfg(feature = "serde")]
pub(crate) use rows::{Next, Rows};

use crate::input::Program;
use crate::run::Run;
use lockstep_base::notation::{Formula, View};
use lockstep_base::outcome::Verdict;
use lockstep_base::row::{Abbreviation, Detail, Line};

/// The most bytes in a trace or a proof.
pub const MAX_OUTPUT_BYTES: usize = 100_000_000;

/// The kind of document.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text. A proof alone can be read back by a program.
    #[default]
    Text,
    /// A document for pdflatex, or a [fragment](Export::fragment) of one. It needs only the AMS packages and `geometry`.
    Latex,
    /// A whole page that loads nothing.
    Html,
}

/// Which semantics a document shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Columns {
    /// Both, side by side.
    #[default]
    Both,
    /// The configuration sequence.
    Operational,
    /// The equational proof.
    Denotational,
}

/// What goes into a document. Start from [`Export::default`] and set fields.
///
/// ```
/// use lockstep_core::{Columns, Export, Options, Program, Run};
///
/// let program = Program::read("(postfix 1 2 mul)", "21", &Options::default())?;
/// let mut export = Export::default();
/// export.columns = Columns::Operational;
/// let text = export.document(&program, &mut Run::new(&program));
/// assert!(text.contains("[arithop]") && text.contains("answer: 42"));
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Export {
    /// The kind of document.
    pub format: Format,
    /// Which semantics it shows.
    pub columns: Columns,
    /// The grain of the proof.
    pub detail: Detail,
    /// How formulas are written.
    pub view: View,
    /// The rows to include. Row 0 is the initial configuration.
    pub rows: RangeInclusive<usize>,
    /// For text, the width in characters.
    pub width: usize,
    /// For LaTeX, the page that its lines must fit.
    pub paper: Paper,
    /// For LaTeX, whether to leave out the preamble and the title, so that it can be pasted into a document.
    pub fragment: bool,
    /// For text, whether to use a terminal's colours.
    pub colour: bool,
    /// The document stops before the row that would take it past this size, and says so.
    pub max_bytes: usize,
    /// What the two columns are called.
    pub(crate) titles: [String; 2],
}

impl Default for Export {
    fn default() -> Self {
        Self {
            format: Format::Text,
            columns: Columns::Both,
            detail: Detail::Book,
            view: View::default(),
            rows: 0..=usize::MAX,
            width: 120,
            paper: Paper::Default,
            fragment: false,
            colour: false,
            max_bytes: MAX_OUTPUT_BYTES,
            titles: ["Operational".into(), "Denotational".into()],
        }
    }
}

impl Export {
    /// Sets the width of text and of LaTeX to about this many characters.
    pub fn set_characters(&mut self, count: usize) {
        (self.width, self.paper) = (count, Paper::Width(count as f32 / 2.0));
    }

    /// The whole document at once. An [`Exporter`] makes it a piece at a time.
    pub fn document(&self, program: &Program, run: &mut Run) -> String {
        let mut exporter = Exporter::new(self, program);
        std::iter::from_fn(|| exporter.next_chunk(run)).collect()
    }

    /// A proof that is not a run's, such as that two programs are equal.
    ///
    /// `definition` names the definition that it uses. The title and the remarks that follow
    /// the proof are sentences with `backticks` around code.
    pub fn proof(&self, definition: &str, title: &str, lines: &[Line], remarks: &[&str]) -> String {
        let (mut writer, mut out) = self.one_column(&Formula::sentence(title));
        writer.section(&mut out, definition, None);
        writer.row(&mut out, &Row { lines: lines.to_vec(), ..Row::default() });
        remarks.iter().for_each(|remark| writer.remark(&mut out, remark));
        writer.end(&mut out);
        out
    }

    /// A document with no rows, which says only how a program ended in each of its cases.
    pub fn answers(&self, cases: &[(Program, Verdict)]) -> String {
        let title = cases.first().map(|(program, _)| exporter::title(program));
        let (mut writer, mut out) = self.one_column(&title.unwrap_or_default());
        for (program, verdict) in cases {
            writer.section(&mut out, &program.definition().name(), program.assumption().as_ref());
            writer.remark(&mut out, &verdict.summary());
        }
        writer.end(&mut out);
        out
    }

    /// In format 2 the columns are the program's named runs, and there may be only one.
    fn for_program(&self, program: &Program) -> Self {
        let (mut export, runs) = (self.clone(), program.columns());
        match &runs[..] {
            [left, right] => export.titles = [left.name.clone(), right.name.clone()],
            [only] => {
                let is_proof = only.kind == crate::RunKind::Valuation;
                export.columns =
                    if is_proof { Columns::Denotational } else { Columns::Operational };
                export.titles = [only.name.clone(), only.name.clone()];
            }
            _ => {}
        }
        export
    }

    fn one_column(&self, title: &Formula) -> (Box<dyn Writer>, String) {
        let mut writer = Self { columns: Columns::Denotational, ..self.clone() }.writer();
        let mut out = String::new();
        writer.begin(&mut out, title);
        (writer, out)
    }

    fn writer(&self) -> Box<dyn Writer> {
        match self.format {
            Format::Text => Box::new(text::Text::new(self)),
            Format::Latex => Box::new(latex::Latex::new(self)),
            Format::Html => Box::new(html::Html::new(self)),
        }
    }
}

/// "where s₁ = …", for each name that the line is the first to use.
fn definitions(line: &Line) -> impl Iterator<Item = Formula> {
    line.names.iter().filter(|name| name.is_new).map(Abbreviation::definition)
}

fn assuming(assumption: &Formula) -> Formula {
    Formula::build(|formula| {
        formula.words("assuming: ").append(assumption);
    })
}

/// One format. What `row` writes may be thrown away, so it leaves nothing open that it did not find open.
trait Writer {
    fn begin(&mut self, out: &mut String, title: &Formula);
    /// Starts the rows of a run or a proof. There is one section for each case.
    fn section(&mut self, out: &mut String, definition: &str, assumption: Option<&Formula>);
    fn row(&mut self, out: &mut String, row: &Row);
    /// A sentence after the last row, with `backticks` around code.
    fn remark(&mut self, out: &mut String, sentence: &str);
    fn end(&mut self, out: &mut String);
}
