//! Cuts a declaration into words and symbols. A form is a row of these.

use lockstep_base::diagnostic::{Diagnostic, Span};

use super::Line;
use super::draft::Draft;
use crate::spelling::{
    is_space, is_word_character, metavariable_length, metavariable_name, plain_digit, plain_primes,
    skip_definition_space, spells, word_length,
};
use crate::{Name, Sort, Terminal};

#[derive(Clone)]
pub(super) struct Piece {
    pub kind: PieceKind,
    pub span: Span,
    /// Whether a space stands before it.
    pub is_spaced: bool,
}

#[derive(Clone)]
pub(super) enum PieceKind {
    Metavariable(Name, Sort),
    Terminal(Terminal),
    /// A terminal in double quotes, which has no meaning to the definition itself.
    Quoted(Terminal),
}

impl Piece {
    /// Whether it is this word or symbol, however spelt, and not in quotes.
    pub fn is(&self, symbol: &str) -> bool {
        matches!(&self.kind, PieceKind::Terminal(t) if t.subscript.is_none() && spells(&t.text, symbol))
    }

    pub fn terminal(&self) -> Option<&Terminal> {
        match &self.kind {
            PieceKind::Terminal(terminal) | PieceKind::Quoted(terminal) => Some(terminal),
            PieceKind::Metavariable(..) => None,
        }
    }

    pub fn metavariable(&self) -> Option<(&Name, Sort)> {
        match &self.kind {
            PieceKind::Metavariable(name, sort) => Some((name, *sort)),
            _ => None,
        }
    }
}

/// The place of a row that is not empty.
pub(super) fn span(row: &[Piece]) -> Option<Span> {
    Some(row.first()?.span.to(row.last()?.span))
}

pub(super) fn pieces(line: &Line<'_>, draft: &Draft) -> Result<Vec<Piece>, Diagnostic> {
    let mut pieces = Vec::new();
    let mut rest = line.text();
    loop {
        let text = skip_definition_space(rest);
        if text.is_empty() {
            return Ok(pieces);
        }
        let start = line.ending(text).span.start as usize;
        let (kind, length) = piece(text, draft).ok_or_else(|| {
            Diagnostic::at(
                Span::new(start..start + 1),
                "expected one word or symbol between double quotes",
            )
        })?;
        pieces.push(Piece {
            kind,
            span: Span::new(start..start + length),
            is_spaced: text.len() < rest.len(),
        });
        rest = &text[length..];
    }
}

/// The rows between the bars of `a | b | c`. A bar may also come first.
pub(super) fn alternatives(pieces: &[Piece]) -> Result<Vec<&[Piece]>, Diagnostic> {
    let is_bar = |piece: &Piece| piece.is("|");
    let pieces = if pieces.first().is_some_and(is_bar) { &pieces[1..] } else { pieces };
    let rows: Vec<&[Piece]> = pieces.split(is_bar).collect();
    match rows.iter().position(|row| row.is_empty()) {
        None => Ok(rows),
        Some(index) => {
            let bar = pieces.iter().filter(|piece| is_bar(piece)).nth(index.saturating_sub(1));
            let error = Diagnostic::at(bar.map(|bar| bar.span), "a form is missing here");
            Err(error.with_help("a bar that is part of a form goes in double quotes: `\"|\"`"))
        }
    }
}

fn piece(text: &str, draft: &Draft) -> Option<(PieceKind, usize)> {
    if let Some(rest) = text.strip_prefix('"') {
        let (inside, _) = rest.split_once('"')?;
        let is_token = !inside.is_empty() && !inside.contains(is_space);
        return is_token.then(|| (PieceKind::Quoted(Terminal::plain(inside)), inside.len() + 2));
    }
    let word = &text[..metavariable_length(text)];
    if let Some(sort) = draft.sort_of_metavariable(word) {
        return Some((PieceKind::Metavariable(metavariable_name(word), sort), word.len()));
    }
    let length = word_length(text).max(text.bytes().take_while(u8::is_ascii_digit).count());
    if length > 0 {
        return Some((
            PieceKind::Terminal(Terminal::plain(&plain_primes(&text[..length]))),
            length,
        ));
    }
    let (symbol, after) = text.split_at(symbol_length(text));
    let (subscript, length) = match after.strip_prefix('_') {
        Some(name) => {
            let name = &name[..name.find(|c| !is_word_character(c)).unwrap_or(name.len())];
            (name.to_owned(), if name.is_empty() { 0 } else { 1 + name.len() })
        }
        None => {
            let digits = &after[..after.find(|c| !('₀'..='₉').contains(&c)).unwrap_or(after.len())];
            (digits.chars().map(plain_digit).collect(), digits.len())
        }
    };
    let subscript = (length > 0).then(|| subscript.into());
    Some((PieceKind::Terminal(Terminal { text: symbol.into(), subscript }), symbol.len() + length))
}

/// ASCII punctuation runs together, as in `:=` and `|->`. A bracket, a comma and any other symbol stand alone.
fn symbol_length(text: &str) -> usize {
    let joins = |c: char| c.is_ascii_punctuation() && !"()[]{},;\"_'".contains(c);
    match text.find(|c| !joins(c)).unwrap_or(text.len()) {
        0 => text.chars().next().map_or(0, char::len_utf8),
        length => length,
    }
}
