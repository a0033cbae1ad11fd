//! Parts of a definition's text, and cutting them at the words and gaps that give a rule its shape.

use lockstep_base::diagnostic::Span;
use lockstep_syntax::spelling::{is_word_character, skip_definition_space, strip_symbol};

use crate::definition::layout::Declaration;

#[derive(Clone, Copy)]
pub(super) struct Stretch<'a> {
    pub file: &'a str,
    pub span: Span,
}

/// The `[name]` that a text starts with, and the text after it.
pub(in crate::definition) fn label(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.strip_prefix('[')?.split_once(']')?;
    let is_name =
        !name.trim().is_empty() && !name.contains(['[', '\n', '↦']) && !name.contains(" := ");
    is_name.then(|| (name.trim(), rest))
}

impl<'a> Stretch<'a> {
    pub fn of(declaration: &'a Declaration) -> Self {
        Self { file: declaration.source(), span: declaration.span }
    }

    pub fn text(self) -> &'a str {
        &self.file[self.span.range()]
    }

    /// A part of it, by offsets into its text.
    pub fn part(self, range: std::ops::Range<usize>) -> Self {
        let start = self.span.start as usize;
        Self { span: Span::new(start + range.start..start + range.end), ..self }
    }

    /// Its end, which is this long.
    pub fn last(self, length: usize) -> Self {
        self.part(self.text().len() - length..self.text().len())
    }

    pub fn is_blank(self) -> bool {
        skip_definition_space(self.text()).is_empty()
    }

    /// Without the space and comments at its ends.
    pub fn trimmed(self) -> Self {
        let mut code = self.code().filter(|(_, c, _)| !c.is_whitespace());
        let Some((start, first, _)) = code.next() else { return self.part(0..0) };
        let (end, last, _) = code.last().unwrap_or((start, first, false));
        self.part(start..end + last.len_utf8())
    }

    /// The characters outside comments, each with its offset and whether it is outside brackets and quotes.
    fn code(self) -> impl Iterator<Item = (usize, char, bool)> + use<'a> {
        let text = self.text();
        let (mut depth, mut quoted, mut in_comment) = (0usize, false, false);
        text.char_indices().filter_map(move |(at, c)| {
            let starts_comment =
                c == '#' && !quoted && !text[at + 1..].starts_with(char::is_alphanumeric);
            in_comment = (in_comment || starts_comment) && c != '\n' && c != '\r';
            match c {
                _ if in_comment => return None,
                '"' => quoted = !quoted,
                '(' | '[' | '{' | '⟨' | '⟦' if !quoted => depth += 1,
                ')' | ']' | '}' | '⟩' | '⟧' if !quoted => depth = depth.saturating_sub(1),
                _ => {}
            }
            Some((at, c, depth == 0 && !quoted))
        })
    }

    /// Each way to cut it in two at a word or symbol that stands outside brackets and quotes.
    pub fn cuts(self, symbol: &'a str) -> impl Iterator<Item = (Self, Self)> + use<'a> {
        let text = self.text();
        self.code().filter(|(_, c, outside)| *outside && !c.is_whitespace()).filter_map(
            move |(at, c, _)| {
                let is_inside_word =
                    is_word_character(c) && text[..at].ends_with(is_word_character);
                let rest = strip_symbol(&text[at..], symbol).filter(|_| !is_inside_word)?;
                Some((self.part(0..at), self.last(rest.len())))
            },
        )
    }

    pub fn cut(self, symbol: &'a str) -> Option<(Self, Self)> {
        self.cuts(symbol).next()
    }

    /// What follows a word or symbol that it starts with.
    pub fn after(self, symbol: &str) -> Option<Self> {
        strip_symbol(skip_definition_space(self.text()), symbol).map(|rest| self.last(rest.len()))
    }

    /// The parts between the occurrences of a word or symbol.
    pub fn split(mut self, symbol: &'a str) -> Vec<Self> {
        let mut parts = Vec::new();
        while let Some((before, after)) = self.cut(symbol) {
            parts.push(before);
            self = after;
        }
        parts.push(self);
        parts
    }

    pub fn lines(self) -> impl Iterator<Item = Self> + use<'a> {
        let mut start = 0;
        self.text().split_inclusive(['\n', '\r']).map(move |line| {
            start += line.len();
            self.part(start - line.len()..start)
        })
    }

    /// The parts that stand on lines of their own, or a tab or three spaces apart.
    pub fn columns(self) -> Vec<Self> {
        let mut columns = Vec::new();
        for line in self.lines().map(Self::trimmed) {
            let mut start = 0;
            for (at, _, outside) in line.code() {
                let rest = &line.text()[at..];
                if outside && (rest.starts_with("   ") || rest.starts_with('\t')) {
                    columns.push(line.part(std::mem::replace(&mut start, at)..at));
                }
            }
            columns.push(line.part(start..line.text().len()));
        }
        columns.into_iter().filter(|column| !column.is_blank()).map(Self::trimmed).collect()
    }
}
