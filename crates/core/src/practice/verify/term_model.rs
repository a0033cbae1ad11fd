//! Marks a proof in the term model.

use lockstep_base::diagnostic::Diagnostic;
use lockstep_meta::definition::Definition;

use super::printed::{Printed, Spelled};
use super::typed::{Document, WrittenLine};
use super::{Finding, Mark, Marker, Status, header};
use crate::run::Language;

pub(super) struct Lines {
    document: Document,
    lines: Vec<WrittenLine>,
    next: usize,
    printed: Printed,
    above: Option<Spelled>,
}

impl Lines {
    pub fn new(
        text: &str,
        definition: &Definition,
        language: Language,
    ) -> Result<Self, Diagnostic> {
        // In the term model, `=` is also a constant.
        let document = header::document(text, definition, false)?;
        let program = header::term_model_program(language, &document)?;
        let printed = Printed::new(&program, header::row(&document), false);
        Ok(Self {
            lines: document.lines().cloned().collect(),
            document,
            next: 0,
            printed,
            above: None,
        })
    }

    /// The term model's lines abbreviate too much to be read back, so only the printed proof can vouch for them.
    fn mark_as_printed(&mut self, line: &WrittenLine) -> Mark {
        let written = Spelled { text: self.document.part(&line.range).to_owned(), term: None };
        let above = self.above.replace(written.clone()).filter(|_| !line.starts_chain);
        let finding = match &above {
            _ if line.sign == Some('≠') => None,
            Some(above) => self.printed.vouch(above, &written, self.next),
            None => self.printed.start(&written),
        };
        let finding = finding.unwrap_or_else(|| {
            let reason = "in the term model, a step is known only as `prove` prints it";
            Finding::new(Status::Unknown, reason)
        });
        Mark { is_first: above.is_none(), ..Mark::as_typed(&self.document, &line.range, finding) }
    }
}

impl Iterator for Lines {
    type Item = Mark;

    fn next(&mut self) -> Option<Mark> {
        let line = self.lines.get(self.next)?.clone();
        self.next += 1;
        Some(self.mark_as_printed(&line))
    }
}

impl Marker for Lines {}
