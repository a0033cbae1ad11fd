//! Messages about a text, and the places they point at.

use std::fmt;
use std::ops::Range;

/// A stretch of a text, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u32,
    /// The offset just past the last byte.
    pub end: u32,
}

impl Span {
    #[doc(hidden)]
    pub fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    /// The offsets, for slicing the text.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[doc(hidden)]
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// Which of the user's texts a [`Diagnostic`] is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The program, or the first of two.
    #[default]
    Program,
    /// The second of two programs that are compared.
    SecondProgram,
    /// The program's arguments.
    Arguments,
    /// The integers that `read` receives.
    Input,
    /// A definition file.
    Definition,
    /// A written proof.
    Proof,
    /// A link.
    Link,
}

/// What is wrong with a text, or what had to be assumed about it. Code is quoted in `backticks`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The cause.
    pub message: String,
    /// The likely repair.
    pub help: Option<String>,
    /// The place, where there is one.
    pub span: Option<Span>,
    /// The text that `span` is in.
    pub origin: Origin,
    /// The other faults of the same text, where all are found at once, as in a definition of format 2.
    pub further: Vec<Diagnostic>,
    #[doc(hidden)]
    pub cause: Option<Cause>,
}

/// The faults that another part of Lockstep acts on, which it must not tell from the message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A term would be well typed with one more injection.
    MissingInjection,
}

impl Diagnostic {
    #[doc(hidden)]
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            help: None,
            span: None,
            origin: Origin::Program,
            further: Vec::new(),
            cause: None,
        }
    }

    /// Several faults as one, in the order of the text.
    #[doc(hidden)]
    pub fn all(mut faults: Vec<Self>) -> Self {
        faults.sort_by_key(|fault| fault.span.map_or(u32::MAX, |span| span.start));
        faults.dedup();
        let mut faults = faults.into_iter().take(crate::Limits::REPORTED_FAULTS);
        let first = faults.next().unwrap_or_else(|| Self::new("this text has a fault"));
        Self { further: faults.collect(), ..first }
    }

    #[doc(hidden)]
    pub fn at(span: impl Into<Option<Span>>, message: impl Into<String>) -> Self {
        Self { span: span.into(), ..Self::new(message) }
    }

    #[doc(hidden)]
    pub fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    #[doc(hidden)]
    pub fn within(self, origin: Origin) -> Self {
        let further = self.further.into_iter().map(|fault| fault.within(origin)).collect();
        Self { origin, further, ..self }
    }

    #[doc(hidden)]
    pub fn placed(self, span: Option<Span>) -> Self {
        Self { span, ..self }
    }

    /// Adds the candidate that `word` is most likely a slip for, if any is close.
    #[doc(hidden)]
    pub fn suggesting<'a>(self, word: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(word, known) {
            Some(meant) => self.with_help(format!("did you mean `{meant}`?")),
            None => self,
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for Diagnostic {}

/// The candidate within a few keystrokes of `word`.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let length = word.chars().count();
    if length > 40 {
        return None;
    }
    let word = word.to_lowercase();
    let close = known
        .into_iter()
        .filter(|candidate| candidate.len() <= 80)
        .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance < length && *distance <= length.div_ceil(3));
    close.min_by_key(|(distance, _)| *distance).map(|(_, candidate)| candidate)
}

/// A user's word, cut short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// "a", "a and b", "a, b and c".
pub fn listed(items: &[String], conjunction: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [rest @ .., last] => format!("{} {conjunction} {last}", rest.join(", ")),
    }
}

/// The refusal of a text that is past the size limit.
pub fn too_long() -> Diagnostic {
    Diagnostic::new("this text is past the limit of 1 MB")
}
