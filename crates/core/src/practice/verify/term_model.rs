//! Marks a proof in the term model.

use lockstep_base::diagnostic::Diagnostic;
use lockstep_meta::definition::Definition;
use lockstep_term_model::{Dialect, Judge, Judgment};

use super::printed::Printed;
use super::typed::{Document, WrittenLine};
use super::{Finding, Mark, Marker, Status, header};
use crate::input::Program;

pub(super) struct Lines {
    document: Document,
    lines: Vec<WrittenLine>,
    next: usize,
    definition: Definition,
    /// The proof of the program that the headers give, if they give one.
    printed: Option<Printed>,
    judge: Judge,
    /// The last line that was not wrong, if the line above is.
    sound: Option<WrittenLine>,
}

impl Lines {
    pub fn new(text: &str, definition: &Definition, dialect: Dialect) -> Result<Self, Diagnostic> {
        // In the term model, `=` is also a constant.
        let document = header::document(text, definition, false)?;
        let program = header::term_model_program(definition, &document)?;
        Ok(Self {
            lines: document.lines().cloned().collect(),
            next: 0,
            sound: None,
            definition: definition.clone(),
            printed: program
                .as_ref()
                .map(|program| Printed::new(program, header::row(&document), false)),
            judge: Judge::new(dialect, program.as_ref().and_then(Program::term_run)),
            document,
        })
    }

    /// A printed line may leave a part out, and then only the printed proof can vouch for it.
    fn as_printed(&mut self, above: Option<&WrittenLine>, line: &WrittenLine) -> Option<Finding> {
        let printed = self.printed.as_mut()?;
        match above {
            Some(above) => printed.vouch(&self.document, [&above.range, &line.range], self.next),
            None => printed.start(&self.document, &line.range),
        }
    }

    fn as_written(&mut self, above: Option<&WrittenLine>, line: &WrittenLine) -> Finding {
        let expanded = |line: &WrittenLine| self.document.expanded(&self.definition, &line.range);
        let judgment = match (above.map(expanded).transpose(), expanded(line)) {
            (_, Err(error)) => Judgment::Unreadable(error, false),
            (Err(_), _) => Judgment::AboveUnreadable,
            (Ok(above), Ok(line)) => {
                self.judge.line(above.as_ref().map(|text| text.as_str()), line.as_str())
            }
        };
        finding(judgment)
    }
}

fn finding(judgment: Judgment) -> Finding {
    match judgment {
        Judgment::Start => Finding::new(Status::Follows, "the start"),
        Judgment::Follows(reason) => Finding { reason, ..Finding::new(Status::Follows, "") },
        Judgment::Leap(by) => {
            let mut finding = Finding::new(Status::Leap, "it is true, but takes ");
            finding.reason.append(&by);
            finding
        }
        Judgment::Different(how) => {
            Finding::new(Status::Wrong, &format!("it is not equal to the line above: {how}"))
        }
        Judgment::Unreadable(error, may_be_right) => {
            let status = if may_be_right { Status::Unknown } else { Status::Wrong };
            Finding::new(status, &format!("it is not a whole, well-typed term: {}", error.message))
        }
        Judgment::AboveUnreadable => Finding::new(
            Status::Unknown,
            "it cannot be compared with the line above, which is not a whole, well-typed term",
        ),
        Judgment::Unknown => Finding::new(
            Status::Unknown,
            "the laws did not join it to the line above, and no run told them apart",
        ),
    }
}

impl Iterator for Lines {
    type Item = Mark;

    fn next(&mut self) -> Option<Mark> {
        let line = self.lines.get(self.next)?.clone();
        let above = self.lines[..self.next].last().filter(|_| !line.starts_chain).cloned();
        self.next += 1;
        let printed = self.as_printed(above.as_ref(), &line);
        let mut finding = printed.unwrap_or_else(|| self.as_written(above.as_ref(), &line));
        // A line that is right in itself is not blamed for a slip in the line above, nor is the step accepted.
        let sound = self.sound.take().filter(|_| above.is_some());
        if let Some(sound) = &sound
            && finding.status > Status::Leap
            && self.as_written(Some(sound), &line).status <= Status::Leap
        {
            let number = self.document.line_number(self.document.text.origin(sound.range.clone()));
            finding = Finding::new(
                Status::Unknown,
                &format!("it is equal to line {number}, so mend the line above first"),
            );
        }
        if finding.status == Status::Wrong {
            self.sound = sound.or_else(|| above.clone());
        }
        if line.sign == Some('≠') && finding.status <= Status::Leap {
            finding = Finding::new(Status::Wrong, "it is marked ≠, but is equal to the line above");
        }
        Some(Mark {
            is_first: above.is_none(),
            ..Mark::as_typed(&self.document, &line.range, finding)
        })
    }
}

impl Marker for Lines {}
