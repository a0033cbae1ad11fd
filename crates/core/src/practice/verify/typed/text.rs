//! A text that has been respelled, and still knows where each of its bytes was typed.

use std::ops::Range;

use lockstep_base::diagnostic::{Diagnostic, Span};

#[derive(Clone, Default)]
pub(in crate::practice) struct Text {
    text: String,
    /// One for each byte.
    origins: Vec<Span>,
}

impl Text {
    pub fn new(text: &str) -> Self {
        let mut origins = Vec::with_capacity(text.len());
        for (start, c) in text.char_indices() {
            origins.resize(start + c.len_utf8(), Span::new(start..start + c.len_utf8()));
        }
        Self { text: text.to_owned(), origins }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Where a part was typed.
    pub fn origin(&self, range: Range<usize>) -> Span {
        let Some(first) = self.origins.get(range.start) else {
            let end = self.origins.last().map_or(0, |last| last.range().end);
            return Span::new(end..end);
        };
        if range.is_empty() {
            return Span::new(first.range().start..first.range().start);
        }
        // A part may end in the body of a name, which was typed elsewhere.
        let last = self.origins[range.end.min(self.origins.len()) - 1];
        Span { start: first.start, end: last.end.max(first.end) }
    }

    /// An error about this text, as one about the original.
    pub fn locate(&self, mut error: Diagnostic) -> Diagnostic {
        error.span = error.span.map(|span| self.origin(span.range()));
        error
    }

    /// Puts spaces in place of a part, so that every offset still holds.
    pub fn blank(&mut self, range: Range<usize>) {
        self.text.replace_range(range.clone(), &" ".repeat(range.len()));
    }

    pub fn copy(&mut self, from: &Self, range: Range<usize>) {
        self.text.push_str(&from.text[range.clone()]);
        self.origins.extend_from_slice(&from.origins[range]);
    }

    pub fn push(&mut self, text: &str, origin: Span) {
        self.text.push_str(text);
        self.origins.resize(self.text.len(), origin);
    }
}

/// Goes through a text from left to right, making another.
pub(super) struct Rewriter<'a> {
    source: &'a Text,
    position: usize,
    end: usize,
    pub out: Text,
}

impl<'a> Rewriter<'a> {
    pub fn new(source: &'a Text, range: Range<usize>) -> Self {
        Self { source, position: range.start, end: range.end, out: Text::default() }
    }

    pub fn rest(&self) -> &'a str {
        &self.source.text[self.position..self.end]
    }

    pub fn next_char(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn keep(&mut self, bytes: usize) {
        self.out.copy(self.source, self.position..self.position + bytes);
        self.position += bytes;
    }

    pub fn replace(&mut self, bytes: usize, text: &str) {
        self.out.push(text, self.source.origin(self.position..self.position + bytes));
        self.position += bytes;
    }

    /// Adds what was left out after the last thing written.
    pub fn insert(&mut self, text: &str) {
        let length = self.out.text.len();
        self.out.push(text, self.out.origin(length.saturating_sub(1)..length));
    }
}

/// The length of the word that `text` starts with, subscripts, primes and inner hyphens included.
pub(super) fn word_length(text: &str) -> usize {
    if !text.starts_with(|c: char| c.is_alphabetic() && c != 'λ') {
        return 0;
    }
    let ends_word = |&(index, c): &(usize, char)| match c {
        '-' | '&' => !text[index + 1..].starts_with(char::is_alphabetic),
        _ => c == 'λ' || !(c.is_alphanumeric() || "_'′’?".contains(c)),
    };
    text.char_indices().find(ends_word).map_or(text.len(), |(index, _)| index)
}

/// The length of the bracketed group that `text` starts with, if it is closed.
pub(super) fn group_length(text: &str) -> Option<usize> {
    let (open, close) = [('(', ')'), ('[', ']'), ('{', '}'), ('⟨', '⟩'), ('⟦', '⟧'), ('〚', '〛')]
        .into_iter()
        .find(|(open, _)| text.starts_with(*open))?;
    let mut depth = 0usize;
    for (index, c) in text.char_indices() {
        depth = depth + usize::from(c == open) - usize::from(c == close);
        if depth == 0 {
            return Some(index + c.len_utf8());
        }
    }
    None
}

/// At most this many bytes from the start. Looking ahead no further keeps reading linear on any input.
pub(super) fn ahead(text: &str, bytes: usize) -> &str {
    &text[..text.floor_char_boundary(bytes)]
}
