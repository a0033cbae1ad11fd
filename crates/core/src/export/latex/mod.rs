//! A document for pdflatex. One column is an `align*`, ready to paste into notes; two are a line at a time.
//!
//! TeX breaks no displayed formula, so every line is measured here and broken to fit.

mod glyphs;
mod lines;

use std::fmt::Write;

use lockstep_base::notation::Formula;

use super::columns::side_by_side;
use super::{Columns, Row, Writer};
use lines::{Set, set};

/// Widths in ems. Two columns take a sheet on its side.
const UPRIGHT: f32 = 50.0;
const LEFT: f32 = 28.0;
const RIGHT: f32 = 44.0;
/// The room for a sign or an arrow before a formula.
const SIGN: f32 = 1.5;
/// `align*` reads its whole body into memory, so a long proof is several of them.
const LINES_PER_DISPLAY: usize = 400;

pub(super) struct Latex {
    columns: Columns,
    /// The lines in the `align*` that is open. With one column, one is open from a section's start to its first remark.
    displayed: Option<usize>,
}

impl Latex {
    pub fn new(columns: Columns) -> Self {
        Self { columns, displayed: None }
    }

    fn width(&self, shared: f32) -> f32 {
        if self.columns == Columns::Both { shared } else { UPRIGHT }
    }

    fn configuration(&self, row: &Row) -> Vec<String> {
        let width = self.width(LEFT);
        match (&row.configuration, &row.ending) {
            (Some(configuration), _) => {
                let rule = configuration.rule.as_ref().map(|rule| format!("[{rule}]"));
                let sign = if rule.is_some() { r"\Rightarrow" } else { "" };
                signed(
                    sign,
                    &configuration.formula,
                    rule.as_deref().map(Formula::sentence).as_ref(),
                    width,
                )
            }
            (None, Some(ending)) => signed("", &Formula::sentence(ending), None, width),
            (None, None) => Vec::new(),
        }
    }

    fn paragraph(&self, out: &mut String, formula: &Formula) {
        for line in set(formula, self.width(LEFT + RIGHT)) {
            let _ = writeln!(out, r"\noindent\mbox{{${{}}{}$}}\par", line.source);
        }
    }

    fn close_display(&mut self, out: &mut String) {
        if self.displayed.take().is_some() {
            out.push_str("\\end{align*}\n");
        }
    }
}

impl Writer for Latex {
    fn begin(&mut self, out: &mut String, title: &Formula) {
        let both = self.columns == Columns::Both;
        let width = self.width(LEFT + RIGHT + 1.0) + 1.0;
        let _ = writeln!(
            out,
            "\\documentclass{{article}}\n\\usepackage{{amsmath,amssymb}}\n\
             \\usepackage[{}textwidth={width}em,vmargin=2cm,hcentering]{{geometry}}",
            if both { "landscape," } else { "" }
        );
        out.push_str(concat!(
            "\\allowdisplaybreaks\n",
            "\\newcommand{\\sign}[1]{\\makebox[1.5em][l]{$#1$}}\n",
            "\\newcommand{\\by}[1]{\\mbox{\\footnotesize$#1$}}\n",
        ));
        if both {
            let _ = writeln!(
                out,
                "\\newcommand{{\\row}}[2]{{\\noindent\\makebox[{}em][l]{{\\strut$#1{{}}$}}\\mbox{{$#2{{}}$}}\\par}}\n\
                 \\newcommand{{\\rowrule}}{{\\smallskip\\hrule height 0.1pt\\smallskip}}",
                LEFT + 1.0
            );
        }
        out.push_str("\\begin{document}\n");
        self.paragraph(out, title);
    }

    fn section(&mut self, out: &mut String, _: &str, assumption: Option<&Formula>) {
        if let Some(assumption) = assumption {
            out.push_str("\\bigskip\n");
            self.paragraph(out, &super::assuming(assumption));
        }
        if self.columns == Columns::Both {
            out.push_str(
                "\\medskip\n\\row{\\sign{}\\textbf{Operational}}{\\sign{}\\textbf{Denotational}}\n",
            );
        } else {
            out.push_str("\\begin{align*}\n");
            self.displayed = Some(0);
        }
    }

    fn row(&mut self, out: &mut String, row: &Row) {
        let left = self.configuration(row);
        let (mut right, mut anchor) = (Vec::new(), 0);
        for line in &row.lines {
            let sign: String = line.relation.symbol().chars().filter_map(glyphs::math).collect();
            anchor = right.len();
            right.extend(signed(&sign, &line.term, line.by.as_ref(), self.width(RIGHT)));
        }
        let Some(displayed) = &mut self.displayed else {
            out.push_str("\\rowrule\n");
            for (left, right) in side_by_side(&left, &right, anchor) {
                let _ = writeln!(out, r"\row{{{left}}}{{{right}}}");
            }
            return;
        };
        for line in left.iter().chain(&right) {
            out.push_str(match *displayed {
                0 => "  & ",
                count if count.is_multiple_of(LINES_PER_DISPLAY) => {
                    "\\end{align*}\n\\begin{align*}\n  & "
                }
                _ => r"\\& ",
            });
            let _ = writeln!(out, "{line}");
            *displayed += 1;
        }
    }

    fn remark(&mut self, out: &mut String, sentence: &str) {
        self.close_display(out);
        out.push_str("\\medskip\n");
        self.paragraph(out, &Formula::sentence(sentence));
    }

    fn end(&mut self, out: &mut String) {
        self.close_display(out);
        out.push_str("\\end{document}\n");
    }
}

/// A formula after its sign, then its reason in small type: beside its last line if there is room.
fn signed(sign: &str, formula: &Formula, reason: Option<&Formula>, width: f32) -> Vec<String> {
    const SMALL: f32 = 0.86;
    const GAP: f32 = 2.0;
    let room = width - SIGN;
    let mut lines = set(formula, room);
    let reason = reason.map_or_else(Vec::new, |reason| set(reason, (room - GAP) / SMALL));
    let small = |line: &Set| format!(r"\qquad\by{{{}}}", line.source);
    match (lines.last_mut(), &reason[..]) {
        (Some(last), [only]) if last.width + GAP + only.width * SMALL <= room => {
            last.source.push_str(&small(only));
        }
        _ => lines.extend(reason.iter().map(|line| Set { source: small(line), width: room })),
    }
    let sign = |i| if i == 0 { sign } else { "" };
    lines
        .iter()
        .enumerate()
        .map(|(i, line)| format!(r"\sign{{{}}}{}", sign(i), line.source))
        .collect()
}
