//! The proof that `prove` prints, for vouching for lines that cannot be judged by their text alone.
//!
//! A line with `…` in it does not say what it is. But if it and the line above are, letter for letter, neighbours in the
//! program's own proof, then the checker has replayed the step between the whole terms that they stand for.

use lockstep_base::budget::DEFAULT_MAX_STEPS;
use lockstep_base::notation::View;
use lockstep_base::row::{Detail, Line, Relation};
use lockstep_meta::metalanguage::Term;

use super::Status;
use super::judge::Finding;
use crate::input::Program;
use crate::run::{Grain, Language, Options, Run};

/// How many lines further than the written proof has got the printed one is searched.
const SLACK: usize = 60;

/// The header lines that a printed proof needs where its first line does not give the program whole.
pub(crate) fn source_lines(program: &Program, first_row: usize) -> String {
    let in_term_model = program.language().is_some_and(Language::is_in_term_model);
    let first = || {
        let meaning = super::super::predict::meaning(program);
        crate::proof::formula(&meaning, None, None, View::default())
    };
    if first_row == 0 && !in_term_model && !first().is_elided() {
        return String::new();
    }
    let Options { input, grain, max_steps, .. } = &program.options;
    let (arguments, input) = (program.arguments().join(" "), squeezed(input));
    let headers = [
        ("program", program.to_string(), true),
        ("arguments", arguments.clone(), !arguments.is_empty()),
        ("input", input.clone(), in_term_model && !input.is_empty()),
        ("by", grain.id().to_owned(), in_term_model && *grain != Grain::default()),
        ("max-steps", max_steps.to_string(), in_term_model && *max_steps < DEFAULT_MAX_STEPS),
        ("row", first_row.to_string(), first_row > 0),
    ];
    let needed = headers.into_iter().filter(|(.., is_needed)| *is_needed);
    needed.map(|(name, value, _)| format!("{name}: {value}\n")).collect()
}

/// A written line, and its term if it has nothing left out.
#[derive(Clone)]
pub(super) struct Spelled {
    pub text: String,
    pub term: Option<Term>,
}

impl Spelled {
    /// The line as the proof would print it in this view.
    fn printed(&self, view: View) -> String {
        let printed = self
            .term
            .as_ref()
            .map(|term| crate::proof::formula(term, None, None, view.with_whole(true)));
        squeezed(&printed.map_or_else(|| self.text.clone(), |formula| formula.to_string()))
    }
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
        let mut run = Run::new(program);
        while run.steps() < first_row && !run.advance(2_000) {}
        let start = run.last_row_with_lines(first_row);
        let views = [(true, false), (false, false), (true, true), (false, true)];
        let forms = views.into_iter().flat_map(|(hats, whole)| {
            [Detail::Book, Detail::Outline, Detail::Full].map(|detail| Form {
                detail,
                view: {
                    let mut view = View::default();
                    (view.hats, view.whole, view.soundness) = (hats, whole, soundness);
                    view
                },
                next_row: start,
                lines: Vec::new(),
            })
        });
        Self { run, forms: forms.collect() }
    }

    /// Accepts a first line with which the printed proof, or the part of it that was asked for, may start.
    pub fn start(&mut self, line: &Spelled) -> Option<Finding> {
        let (line, run) = (squeezed(&line.text), &mut self.run);
        let starts = |form: &mut Form| {
            form.extend(run, SLACK);
            form.lines.iter().any(|(text, _)| *text == line)
        };
        self.forms.iter_mut().any(starts).then(|| Finding::new(Status::Follows, "the start"))
    }

    /// The printed proof's own finding, if it has these two lines in a row. `position` counts the lines before them.
    pub fn vouch(&mut self, above: &Spelled, line: &Spelled, position: usize) -> Option<Finding> {
        let (elided, run) = (above.text.contains('…') || line.text.contains('…'), &mut self.run);
        let (index, found) = self.forms.iter_mut().enumerate().find_map(|(index, form)| {
            (!elided || !form.view.whole).then(|| form.extend(run, position + SLACK))?;
            let (above, line) = (above.printed(form.view), line.printed(form.view));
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
            self.lines.extend(
                lines.map(|mut line| (squeezed(&std::mem::take(&mut line.term).to_string()), line)),
            );
            self.next_row += 1;
        }
    }
}
