//! LaTeX for pdflatex: an `align*`, or a line at a time where two columns fit. The body defines no macro, so it can be
//! pasted anywhere, a `beamer` frame included.
//!
//! TeX breaks no displayed formula, so every line is measured here and broken to fit.

mod definition;
mod glyphs;
mod lines;
mod paper;
mod symbols;
mod tree;

use std::fmt::Write;

pub use paper::Paper;
pub(super) use tree::{tree, tree_body, with_trees};

use super::columns::side_by_side;
use super::{Columns, Export, Row, Writer};
use lines::{Set, set};
use lockstep_base::notation::Formula;

/// Widths in ems, where the document chooses its own. Two columns take a sheet on its side.
const UPRIGHT: f32 = 50.0;
const LANDSCAPE: f32 = 73.0;
/// In less than this, a configuration goes above its proof lines.
const TWO_COLUMNS: f32 = 60.0;
/// The share of the left column, and the room between the two.
const LEFT_SHARE: f32 = 0.39;
const GUTTER: f32 = 1.0;
/// The room for a sign or an arrow before a formula.
const SIGN: f32 = 1.7;
/// `align*` and `frame` read their whole bodies into memory, so a long proof is several of them.
const LINES_PER_DISPLAY: usize = 400;

const BEGIN_FRAME: &str = "\\begin{frame}[allowframebreaks]\n";
const END_FRAME: &str = "\\end{frame}\n";

pub(super) struct Latex {
    paper: Paper,
    is_fragment: bool,
    is_side_by_side: bool,
    titles: [String; 2],
    /// Of the whole text, in ems.
    width: f32,
    /// The lines in the `align*` that is open.
    displayed: Option<usize>,
}

/// A line of source, and the sign before it.
type Signed = (String, String);

impl Latex {
    pub fn new(export: &Export) -> Self {
        let paper = match export.paper {
            Paper::Default if export.fragment => Paper::Article,
            paper => paper,
        };
        let both = export.columns == Columns::Both;
        let width = paper.ems().unwrap_or(if both { LANDSCAPE } else { UPRIGHT });
        let is_side_by_side = both && width >= TWO_COLUMNS;
        Self {
            paper,
            is_fragment: export.fragment,
            is_side_by_side,
            titles: export.titles.clone(),
            width,
            displayed: None,
        }
    }

    /// All that comes before the body.
    pub fn opening(&self) -> String {
        if self.is_fragment {
            return "% Needs \\usepackage{amsmath,amssymb}, and \\allowdisplaybreaks to run over pages.\n".into();
        }
        let class = if self.paper == Paper::Beamer { "beamer" } else { "article" };
        let geometry = |points: f32| {
            let turned = if points > 570.0 { "landscape," } else { "" };
            format!(
                "\\usepackage[{turned}textwidth={points:.0}pt,vmargin=2cm,hcentering]{{geometry}}\n"
            )
        };
        let margins = match self.paper {
            Paper::Article | Paper::Beamer => String::new(),
            Paper::Default => geometry((self.width + 1.0) * 10.0),
            Paper::Width(_) => geometry(self.width * paper::EM),
        };
        let frame = if self.has_frames() { BEGIN_FRAME } else { "" };
        format!(
            "\\documentclass{{{class}}}\n\\usepackage{{amsmath,amssymb}}\n{margins}\
             \\allowdisplaybreaks\n\\begin{{document}}\n{frame}"
        )
    }

    /// All that comes after the body.
    pub fn closing(&self) -> String {
        match self.is_fragment {
            true => String::new(),
            false if self.has_frames() => format!("{END_FRAME}\\end{{document}}\n"),
            false => "\\end{document}\n".into(),
        }
    }

    /// The same page, for a part of a document whose opening and closing are written once.
    pub fn for_body(self) -> Self {
        Self { is_fragment: true, ..self }
    }

    fn has_frames(&self) -> bool {
        self.paper == Paper::Beamer && !self.is_fragment
    }

    /// The widths of the configurations and of the proof lines.
    fn widths(&self) -> (f32, f32) {
        let left = (self.width * LEFT_SHARE).floor();
        match self.is_side_by_side {
            true => (left, self.width - left - GUTTER),
            false => (self.width, self.width),
        }
    }

    pub fn paragraph(&self, out: &mut String, formula: &Formula) {
        for line in set(formula, self.width) {
            let _ = writeln!(out, r"\noindent\mbox{{${{}}{}$}}\par", line.source);
        }
    }

    fn pair(&self, out: &mut String, left: &str, right: &str) {
        let width = self.widths().0 + GUTTER;
        let _ = writeln!(
            out,
            r"\noindent\makebox[{width}em][l]{{\strut${left}{{}}$}}\mbox{{${right}{{}}$}}\par"
        );
    }

    fn display(&mut self, out: &mut String, (sign, source): &Signed) {
        if self.displayed == Some(LINES_PER_DISPLAY) {
            self.close_display(out);
            if self.has_frames() {
                out.extend([END_FRAME, BEGIN_FRAME]);
            }
            self.open_display(out);
        }
        out.push_str(if self.displayed == Some(0) { "   " } else { r"\\ " });
        let _ = writeln!(out, "{sign}\\ &{source}");
        *self.displayed.get_or_insert(0) += 1;
    }

    fn open_display(&mut self, out: &mut String) {
        out.push_str("\\begin{align*}\n");
        self.displayed = Some(0);
    }

    fn close_display(&mut self, out: &mut String) {
        if self.displayed.take().is_some() {
            out.push_str("\\end{align*}\n");
        }
    }
}

impl Writer for Latex {
    fn begin(&mut self, out: &mut String, title: &Formula) {
        out.push_str(&self.opening());
        if !self.is_fragment {
            self.paragraph(out, title);
        }
    }

    fn section(&mut self, out: &mut String, _: &str, assumption: Option<&Formula>) {
        self.close_display(out);
        if let Some(assumption) = assumption {
            out.push_str("\\bigskip\n");
            self.paragraph(out, &super::assuming(assumption));
        }
        if self.is_side_by_side {
            out.push_str("\\medskip\n");
            let [left, right] = self.titles.each_ref().map(|title| {
                let bold = Formula::build(|bold| {
                    _ = bold.put(lockstep_base::notation::Style::Keyword, title.clone())
                });
                boxed(&(String::new(), set(&bold, self.width).swap_remove(0).source))
            });
            self.pair(out, &left, &right);
        } else {
            self.open_display(out);
        }
    }

    fn row(&mut self, out: &mut String, row: &Row) {
        let (left_width, right_width) = self.widths();
        let left = configuration(row, left_width);
        let (mut right, mut anchor) = (Vec::new(), 0);
        for line in &row.lines {
            let sign: String = line.relation.symbol().chars().filter_map(symbols::math).collect();
            anchor = right.len();
            right.extend(signed(&sign, &line.term, line.by.as_ref(), right_width));
            for definition in super::definitions(line) {
                let lines = set(&definition, right_width - SIGN - 1.0).into_iter();
                right.extend(lines.map(|line| (String::new(), format!(r"\quad {}", line.source))));
            }
        }
        if !self.is_side_by_side {
            left.iter().chain(&right).for_each(|line| self.display(out, line));
            return;
        }
        out.push_str("\\smallskip\\hrule height 0.1pt\\smallskip\n");
        let [left, right] = [left, right].map(|cell| cell.iter().map(boxed).collect::<Vec<_>>());
        for (left, right) in side_by_side(&left, &right, anchor) {
            self.pair(out, left, right);
        }
    }

    fn remark(&mut self, out: &mut String, sentence: &str) {
        self.close_display(out);
        out.push_str("\\medskip\n");
        self.paragraph(out, &Formula::sentence(sentence));
    }

    fn end(&mut self, out: &mut String) {
        self.close_display(out);
        out.push_str(&self.closing());
    }
}

fn boxed((sign, source): &Signed) -> String {
    format!(r"\makebox[{SIGN}em][l]{{${sign}{{}}$}}{source}")
}

fn configuration(row: &Row, width: f32) -> Vec<Signed> {
    match (&row.configuration, &row.ending) {
        (Some(configuration), _) => {
            let sign = set(
                &Formula::build(|sign| {
                    _ = sign.put(lockstep_base::notation::Style::Symbol, configuration.sign.clone())
                }),
                width,
            );
            let reason = configuration.reason().as_deref().map(Formula::sentence);
            signed(&sign[0].source, &configuration.formula, reason.as_ref(), width)
        }
        (None, Some(ending)) => signed("", &Formula::sentence(ending), None, width),
        (None, None) => Vec::new(),
    }
}

/// A formula after its sign, then its reason in small type: beside its last line if there is room.
fn signed(sign: &str, formula: &Formula, reason: Option<&Formula>, width: f32) -> Vec<Signed> {
    const SMALL: f32 = 0.88;
    const GAP: f32 = 2.0;
    let room = width - SIGN;
    let mut lines = set(formula, room);
    let reason = reason.map_or_else(Vec::new, |reason| set(reason, (room - GAP) / SMALL));
    let small = |line: &Set| format!(r"\qquad\mbox{{\footnotesize${{}}{}$}}", line.source);
    match (lines.last_mut(), &reason[..]) {
        (Some(last), [only]) if last.width + GAP + only.width * SMALL <= room => {
            last.source.push_str(&small(only));
        }
        _ => lines.extend(reason.iter().map(|line| Set { source: small(line), width: room })),
    }
    let sign = |index| if index == 0 { sign } else { "" };
    lines.into_iter().enumerate().map(|(index, line)| (sign(index).into(), line.source)).collect()
}
