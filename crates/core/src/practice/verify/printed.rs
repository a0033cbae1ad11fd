//! The proof that `prove` prints, for vouching for lines that cannot be judged by their text alone.
//!
//! A line with `…` in it does not say what it is. But if it and the line above are, letter for letter, neighbours in the
//! program's own proof, then the kernel has replayed the step between the whole terms that they stand for.

use std::ops::Range;

use lockstep_base::budget::DEFAULT_MAX_STEPS;
use lockstep_base::notation::View;
use lockstep_base::row::{Abbreviation, Detail, Line, Relation};

use super::Status;
use super::judge::Finding;
use super::typed::Document;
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

pub(super) struct Printed {
    program: Program,
    first_row: usize,
    /// The run as it is printed now, and as release 231152a printed it. Each is started when it is first needed.
    runs: [Option<Run>; 2],
    forms: Vec<Form>,
}

/// The proof at one level of detail and in one view, as far as it has been needed.
struct Form {
    is_as_released: bool,
    detail: Detail,
    view: View,
    next_row: Option<usize>,
    lines: Vec<(String, Line)>,
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A line without what may differ between two printings of it: its spacing, and parentheses around a negative operand.
fn letters(text: &str) -> String {
    let text = squeezed(text);
    let (mut letters, mut rest, mut in_phrase) = (String::new(), text.as_str(), false);
    while let Some(c) = rest.chars().next() {
        let number = rest.strip_prefix("(-").and_then(|rest| rest.split_once(')'));
        match number.filter(|(digits, _)| {
            !in_phrase && digits.chars().all(|c| c.is_ascii_digit() || c == '…')
        }) {
            Some((digits, after)) => {
                letters.extend(["-", digits]);
                rest = after;
            }
            None => {
                in_phrase = c == '⟦' || in_phrase && c != '⟧';
                letters.push(c);
                rest = &rest[c.len_utf8()..];
            }
        }
    }
    letters
}

/// A line of a document, to be found in the printed proof.
struct Sought<'a> {
    document: &'a Document,
    position: usize,
    letters: String,
}

impl<'a> Sought<'a> {
    fn new(document: &'a Document, line: &Range<usize>) -> Self {
        Self { document, position: line.start, letters: letters(document.part(line)) }
    }

    /// The names in it must stand for the same, too.
    fn is(&self, (text, line): &(String, Line)) -> bool {
        let is_same = |name: &Abbreviation| {
            self.document
                .body_of(&name.key, self.position)
                .is_some_and(|body| letters(body) == letters(&name.text.to_string()))
        };
        let is_printed = |name: &str| line.names.iter().any(|printed| printed.key == name);
        *text == self.letters
            && line.names.iter().all(is_same)
            && self.document.names_in(text).iter().all(|name| is_printed(name))
    }
}

impl Printed {
    pub fn new(program: &Program, first_row: usize, soundness: bool) -> Self {
        let mut forms = Vec::new();
        for (hats, whole) in [(true, false), (false, false), (true, true), (false, true)] {
            let mut view = View::default();
            (view.hats, view.whole, view.soundness) = (hats, whole, soundness);
            for detail in [Detail::Book, Detail::Outline, Detail::Full] {
                forms.push(Form {
                    is_as_released: false,
                    detail,
                    view,
                    next_row: None,
                    lines: Vec::new(),
                });
                // A line that is whole can be judged without it.
                if !whole && program.term_run().is_none() {
                    forms.push(Form {
                        is_as_released: true,
                        detail,
                        view,
                        next_row: None,
                        lines: Vec::new(),
                    });
                }
            }
        }
        Self { program: program.clone(), first_row, runs: [None, None], forms }
    }

    /// The lines of a form, at least this many unless it has fewer.
    fn lines(&mut self, form: usize, wanted: usize) -> &[(String, Line)] {
        let form = &mut self.forms[form];
        let run = self.runs[usize::from(form.is_as_released)].get_or_insert_with(|| {
            let mut run = Run::new(&self.program);
            if form.is_as_released {
                run.print_as_released();
            }
            while run.steps() < self.first_row && !run.advance(2_000) {}
            run
        });
        let row = form.next_row.get_or_insert_with(|| run.last_row_with_lines(self.first_row));
        while form.lines.len() < wanted {
            // A row's lines and names are settled only once the next few rows are known.
            while run.steps() <= *row + SLACK && !run.advance(2_000) {}
            if *row > run.steps() + 1 {
                break;
            }
            for mut line in run.lines(*row, form.detail, &[], form.view) {
                form.lines.push((letters(&std::mem::take(&mut line.term).to_string()), line));
            }
            *row += 1;
        }
        &form.lines
    }

    /// Accepts a first line with which the printed proof, or the part of it that was asked for, may start.
    pub fn start(&mut self, document: &Document, line: &Range<usize>) -> Option<Finding> {
        let line = Sought::new(document, line);
        let starts = (0..self.forms.len())
            .any(|form| self.lines(form, SLACK).iter().any(|printed| line.is(printed)));
        starts.then(|| Finding::new(Status::Follows, "the start"))
    }

    /// The printed proof's own finding, if it has these two lines in a row. `position` counts the lines before them.
    pub fn vouch(
        &mut self,
        document: &Document,
        lines: [&Range<usize>; 2],
        position: usize,
    ) -> Option<Finding> {
        let [above, line] = lines.map(|line| Sought::new(document, line));
        let is_elided = above.letters.contains('…') || line.letters.contains('…');
        let (index, found) = (0..self.forms.len()).find_map(|index| {
            if is_elided && self.forms[index].view.whole {
                return None;
            }
            let mut pairs = self.lines(index, position + SLACK).windows(2).rev();
            Some((index, pairs.find(|pair| above.is(&pair[0]) && line.is(&pair[1]))?[1].1.clone()))
        })?;
        // The next line is most likely in the same form.
        self.forms.swap(0, index);
        // Only a theorem makes a line that is equal to the one before.
        let mut reason = found.by.filter(|_| found.relation == Relation::Equal)?;
        if is_elided {
            reason.words(", reading … as what the program's own proof leaves out");
        }
        Some(Finding { reason, ..Finding::new(Status::Follows, "") })
    }
}
