//! The proof that `prove` prints, for vouching for lines that cannot be judged by their text alone.
//!
//! A line with `…` in it does not say what it is. But if it and the line above are, letter for letter, neighbours in the
//! program's own proof, then the checker has replayed the step between the whole terms that they stand for.

use super::Status;
use super::judge::Finding;
use crate::input::Program;
use crate::notation::View;
use crate::run::{Detail, Line, Relation, Run};

/// How many lines further than the written proof has got the printed one is searched.
const SLACK: usize = 60;

/// The header lines that a printed proof needs where its first line does not give the program whole.
pub(crate) fn source_lines(program: &Program, first_row: usize) -> String {
    let meaning = super::super::predict::meaning(program);
    let first = crate::proof::formula(&meaning, None, None, View::default());
    if first_row == 0 && !first.is_elided() {
        return String::new();
    }
    let arguments = program.arguments().join(" ");
    let mut lines = format!("program: {program}\n");
    lines.extend((!arguments.is_empty()).then(|| format!("arguments: {arguments}\n")));
    lines.extend((first_row > 0).then(|| format!("row: {first_row}\n")));
    lines
}

pub(super) struct Printed {
    run: Run,
    forms: Vec<Form>,
}

/// The proof at one level of detail and in one view, as far as it has been needed.
struct Form {
    detail: Detail,
    view: View,
    next_row: usize,
    lines: Vec<(String, Line)>,
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Printed {
    pub fn new(program: &Program, first_row: usize, soundness: bool) -> Self {
        let views = [(true, false), (false, false), (true, true), (false, true)];
        let forms = views.into_iter().flat_map(|(hats, whole)| {
            [Detail::Book, Detail::Outline, Detail::Full].map(|detail| Form {
                detail,
                view: View { hats, whole, soundness },
                next_row: first_row.saturating_sub(1),
                lines: Vec::new(),
            })
        });
        Self { run: Run::new(program), forms: forms.collect() }
    }

    /// The printed proof's own finding, if it has these two lines in a row. `position` counts the lines before them.
    pub fn vouch(&mut self, above: &str, line: &str, position: usize) -> Option<Finding> {
        let (above, line, run) = (squeezed(above), squeezed(line), &mut self.run);
        let elided = above.contains('…') || line.contains('…');
        let (index, found) = self.forms.iter_mut().enumerate().find_map(|(index, form)| {
            (!elided || !form.view.whole).then(|| form.extend(run, position + SLACK))?;
            let mut pairs = form.lines.windows(2).rev();
            Some((index, pairs.find(|pair| pair[0].0 == above && pair[1].0 == line)?[1].1.clone()))
        })?;
        // The next line is most likely in the same form.
        self.forms.swap(0, index);
        let mut reason = found.by.filter(|_| found.relation == Relation::Equal)?;
        if elided {
            reason.words(", reading … as what the program's own proof leaves out");
        }
        Some(Finding { reason, ..Finding::new(Status::Follows, "") })
    }
}

impl Form {
    fn extend(&mut self, run: &mut Run, wanted: usize) {
        while self.lines.len() < wanted {
            // A row is complete only once the next is known.
            while run.steps() <= self.next_row && !run.advance(2_000) {}
            if self.next_row > run.steps() + 1 {
                return;
            }
            let lines = run.lines(self.next_row, self.detail, &[], self.view).into_iter();
            self.lines.extend(lines.map(|line| {
                (squeezed(&line.term.to_string()), Line { term: Default::default(), ..line })
            }));
            self.next_row += 1;
        }
    }
}
