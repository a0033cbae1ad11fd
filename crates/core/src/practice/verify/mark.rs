//! What the checker says of a line, and of a whole proof.

use std::ops::Range;

use lockstep_base::budget::counted;
use lockstep_base::diagnostic::{Span, excerpt, listed};
use lockstep_base::notation::{Formula, Style};

use super::Finding;
use super::typed::Document;

/// How a written line stands to the one above. The order is from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Laws that the checker has replayed turn one into the other. A first line follows if it is well typed.
    Follows,
    /// It is true, but too much of the proof is left out.
    Leap,
    /// It was neither shown to follow nor to be wrong.
    Unknown,
    /// It cannot be read, is ill typed, or has a different value.
    Wrong,
}

impl Status {
    /// The word for it in JSON.
    pub fn id(self) -> &'static str {
        match self {
            Self::Follows => "follows",
            Self::Leap => "leap",
            Self::Unknown => "unknown",
            Self::Wrong => "wrong",
        }
    }

    /// The words for it on the screen.
    pub fn name(self) -> &'static str {
        if self == Self::Unknown { "not established" } else { self.id() }
    }
}

/// What kind of work a line is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Work {
    /// Terms with `=` between them.
    Equalities,
    /// Configurations with arrows between them.
    Transitions,
    /// Judgments, each with its premises indented below it.
    Derivation,
}

/// A line of a written proof, as checked.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Mark {
    /// How it stands to the line above.
    pub status: Status,
    /// The laws by which it follows, or what is the matter with it.
    pub reason: Formula,
    /// The misconception that gives this very line, as a sentence with `backticks` around code.
    pub misconception: Option<&'static str>,
    /// Its term, set as the proofs are or, if it cannot be read, as it was typed.
    pub term: Formula,
    /// Whether it starts a chain, or is the root of a derivation.
    pub is_first: bool,
    /// Whether nothing in it is left to simplify.
    pub is_answer: bool,
    /// The line of the text that it starts on, counting from 1.
    pub line: usize,
    /// Its place in the text.
    pub span: Span,
    /// The part of it that cannot be read or is ill typed.
    pub fault: Option<Span>,
    /// What kind of work it is part of.
    pub kind: Work,
    /// In a derivation, how far it is from the root. Its premises are the next marks that are one further.
    pub depth: usize,
    /// The rule that it names, as written.
    pub rule: Option<String>,
}

impl Mark {
    /// A mark for a part of the text, shown as it was typed.
    pub(super) fn as_typed(document: &Document, range: &Range<usize>, finding: Finding) -> Self {
        let term = Formula::build(|formula| {
            for word in document.part(range).split_whitespace().take(200) {
                formula.put(Style::Code, excerpt(word)).fill(Style::Code);
            }
        });
        let span = document.text.origin(range.clone());
        let Finding { status, reason, misconception, fault, .. } = finding;
        let line = document.line_number(span);
        Self {
            status,
            reason,
            misconception,
            term,
            is_first: false,
            is_answer: false,
            line,
            span,
            fault,
            kind: Work::Equalities,
            depth: 0,
            rule: None,
        }
    }
}

/// The marks of a proof, taken together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The worst status among the lines. Up to [`Status::Leap`], the proof holds.
    pub status: Status,
    /// One sentence that says so.
    pub sentence: String,
}

impl Summary {
    /// Sums up the marks.
    pub fn of(marks: &[Mark]) -> Self {
        let status = marks.iter().map(|mark| mark.status).max().unwrap_or(Status::Follows);
        let kinds = [
            (Status::Wrong, "is wrong", "are wrong"),
            (Status::Unknown, "is not established", "are not established"),
            (Status::Leap, "is a leap", "are leaps"),
        ];
        let faults = kinds.into_iter().filter_map(|(status, one, many)| {
            match marks.iter().filter(|mark| mark.status == status).collect::<Vec<_>>()[..] {
                [] => None,
                [only] => Some(format!("line {} {one}", only.line)),
                ref all => Some(format!("{} {many}", counted(all.len() as u64, "line"))),
            }
        });
        let faults = listed(&faults.collect::<Vec<_>>(), "and");
        let chains = marks.iter().filter(|mark| mark.is_first).count();
        let kind = marks.first().map(|mark| mark.kind);
        let sentence = match status {
            Status::Follows if kind == Some(Work::Derivation) => {
                "Every line follows from its premises, so the derivation is complete.".into()
            }
            Status::Follows
                if kind == Some(Work::Transitions)
                    && marks.last().is_some_and(|mark| mark.is_answer) =>
            {
                "Every step follows, and the last line has no next step.".into()
            }
            Status::Follows if chains > 1 => format!(
                "Every line follows, in each of {chains} chains. Whether they cover all cases is not checked."
            ),
            Status::Follows if marks.last().is_some_and(|mark| mark.is_answer) => {
                "Every line follows, and the last is fully simplified.".into()
            }
            Status::Follows => "Every line so far follows.".into(),
            Status::Leap => format!("Every line is true, but {faults}."),
            _ => format!("The proof does not hold as written: {faults}."),
        };
        Self { status, sentence }
    }
}
