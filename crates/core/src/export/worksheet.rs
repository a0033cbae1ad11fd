//! A worksheet: runs with blanks for what is asked, and then the same runs whole, as the key.

use lockstep_base::notation::{Formula, Style};
use lockstep_base::outcome::Verdict;

use super::latex::{self, Latex};
use super::rows::{Next, Rows};
use super::{Columns, Export, Format, Row, Writer, exporter};
use crate::RunKind;
use crate::input::Program;
use crate::named::{blanked, wording};
use crate::practice::Ask;
use crate::run::Run;

/// Nobody fills in more.
const MAX_ROWS: usize = 60;

impl Export {
    pub(crate) fn worksheet(&self, programs: &[&Program], ask: Ask) -> String {
        // In format 2 the run says what there is to write, unless lines of its proof are asked for.
        let run = programs
            .first()
            .and_then(|program| program.columns().into_iter().next())
            .map(|run| run.kind);
        let ask = match (run, ask) {
            (Some(RunKind::Valuation), Ask::Steps) => Ask::Proof,
            (Some(RunKind::Transitions | RunKind::Derivation), Ask::Proof) => Ask::Steps,
            _ => ask,
        };
        let has_trees = run == Some(RunKind::Derivation) && ask == Ask::Steps;
        let columns = if ask == Ask::Steps { Columns::Operational } else { Columns::Denotational };
        let format = if self.format == Format::Text { Format::Text } else { Format::Latex };
        let export = Self { columns, format, rows: 0..=MAX_ROWS, colour: false, ..self.clone() };
        let [questions, key] = [Some(ask), None].map(|blanks| {
            let numbered = programs.iter().zip(1..);
            numbered
                .map(|(program, number)| {
                    if has_trees {
                        export.tree_exercise(number, program, blanks.is_some())
                    } else {
                        export.exercise(number, program, blanks)
                    }
                })
                .collect::<String>()
        });
        let task = match ask {
            _ if has_trees => {
                "Fill in each question mark and draw the derivation, or say which premise has none."
            }
            Ask::Steps => {
                "Give each configuration and its rule, and say whether the last is final or stuck."
            }
            Ask::Laws => {
                "Underline the part of each line that is rewritten next, and name each law."
            }
            Ask::Lines => "Write the line that each law gives.",
            Ask::Proof => "Prove what each program means, and name the law for each line.",
        };
        if format == Format::Text {
            return format!("Exercises\n{task}\n\n{questions}Key\n\n{key}");
        }
        let latex = Latex::new(&export);
        let (opening, closing) = (latex.opening(), latex.closing());
        let opening = if has_trees { latex::with_trees(&opening) } else { opening };
        let heading = |title| format!("\\noindent{{\\Large\\textbf{{{title}}}}}\\par\\medskip\n");
        let (first, second) = (heading("Exercises"), heading("Key"));
        // The wider spacing leaves room for handwriting.
        format!(
            "{opening}{first}{{\\raggedright {task}\\par}}\\bigskip\n\
             {{\\setlength{{\\jot}}{{3ex}}\n{questions}}}\\newpage\n{second}{key}{closing}"
        )
    }

    /// A judgment to derive, with room below it, or else its tree.
    fn tree_exercise(&self, number: usize, program: &Program, is_blank: bool) -> String {
        let mut run = Run::new(program);
        let failure = run.finish().outcome.reason();
        let tree = run.tree(0, 0);
        let mut title = Formula::sentence(&format!("{number}. "));
        match &tree {
            Some(tree) => title.append(&wording::formula(
                &blanked(program.definition.grammar(), tree.node.judgment()),
                self.view,
            )),
            None => title.append(&exporter::title(program)),
        };
        let mut out = String::new();
        if self.format == Format::Text {
            let key =
                tree.filter(|_| !is_blank).map(|tree| self.tree("", &tree, failure.as_deref()));
            let lines = key.iter().flat_map(|key| key.lines().skip(1));
            out.extend(lines.map(|line| format!("   {line}\n")));
            return format!("{title}\n{out}\n");
        }
        let latex = Latex::new(self).for_body();
        latex.paragraph(&mut out, &title);
        match tree {
            Some(tree) if is_blank => {
                out += &format!("\\vspace{{{}em}}\n", 3 * tree.height().min(10))
            }
            Some(tree) => out += &latex::tree_body(&latex, self.view, &tree, failure.as_deref()),
            None => {}
        }
        out + "\\bigskip\n"
    }

    /// One run as a part of a sheet, with blanks for what is asked.
    fn exercise(&self, number: usize, program: &Program, blanks: Option<Ask>) -> String {
        let mut title = Formula::sentence(&format!("{number}. "));
        title.append(&exporter::title(program));
        let mut out = String::new();
        let (mut writer, gap): (Box<dyn Writer>, _) = if self.format == Format::Text {
            out = format!("{title}\n");
            (self.writer(), "\n")
        } else {
            let latex = Latex::new(self).for_body();
            latex.paragraph(&mut out, &title);
            (Box::new(latex), "\\bigskip\n")
        };
        writer.section(&mut out, &program.definition().name(), None);
        let shown = program.clone().alone(self.columns);
        let (mut run, mut rows) = (Run::new(&shown), Rows::new(self));
        let last_word = loop {
            match rows.next(&mut run) {
                Next::Working => {}
                Next::Row(mut row) => {
                    blanks.into_iter().for_each(|ask| blank_out(&mut row, ask));
                    writer.row(&mut out, &row);
                }
                Next::Enough => break Some("and so on".to_owned()),
                Next::Finished => {
                    break run.verdict().map(Verdict::summary).filter(|_| blanks.is_none());
                }
            }
        };
        last_word.into_iter().for_each(|sentence| writer.remark(&mut out, &sentence));
        writer.end(&mut out);
        out + gap
    }
}

fn blank_out(row: &mut Row, ask: Ask) {
    let blank = |length| Formula::build(|f| _ = f.put(Style::Code, "_".repeat(length)));
    if let Some(configuration) = row.configuration.as_mut().filter(|it| it.rule.is_some()) {
        (configuration.formula, configuration.rule) = (blank(56), Some("_".repeat(16)));
        configuration.remark = None;
    }
    row.ending =
        row.ending.take().map(|_| format!("final or stuck, and why: `{}`", "_".repeat(48)));
    for line in row.lines.iter_mut().filter(|line| line.by.is_some()) {
        if ask != Ask::Laws {
            (line.term, line.names) = (blank(64), Vec::new());
        }
        if ask != Ask::Lines {
            line.by = Some(blank(20));
        }
    }
}
