//! Chooses a formula's line breaks with Wadler's pretty-printer.
//!
//! The printer sees only widths: each text goes in as that many filler characters, and what comes
//! out is which of the possible breaks were taken.

use pretty::{Arena, Doc, DocAllocator, DocBuilder, Render, RenderAnnotated};

use super::formula::{Piece, Style, Tag, Token};

const FILLER: &str = "................................................................";

pub(super) fn layout(tokens: &[Token], width: usize) -> Vec<Piece<'_>> {
    let hatted = hatted(tokens);
    let fits = tokens.iter().map(token_width).sum::<usize>() <= width;
    let mut breaks =
        if fits { Vec::new() } else { choose_breaks(tokens, &hatted, width) }.into_iter();
    let mut space = |style| match breaks.next().flatten() {
        Some(indent) => Piece::Newline(indent),
        None => Piece::Text(style, " "),
    };
    let pieces = tokens.iter().zip(&hatted).filter_map(|(token, hatted)| match token {
        Token::Break if *hatted => Some(Piece::Text(Style::Symbol, " ")),
        Token::Fill(style) if *hatted => Some(Piece::Text(*style, " ")),
        Token::Text(style, text) => Some(Piece::Text(*style, text)),
        Token::Open(tag) => Some(Piece::Open(tag)),
        Token::Close => Some(Piece::Close),
        Token::Break => Some(space(Style::Symbol)),
        Token::Fill(style) => Some(space(*style)),
        Token::Group(_) | Token::End => None,
    });
    pieces.collect()
}

/// For each token, whether it is under a hat. A hat that was broken over two lines would read as two.
fn hatted(tokens: &[Token]) -> Vec<bool> {
    let mut inner = 0usize;
    let within = |token: &Token| {
        match token {
            Token::Open(tag) if inner > 0 || matches!(tag, Tag::Hat) => inner += 1,
            Token::Close => inner = inner.saturating_sub(1),
            _ => {}
        }
        inner > 0
    };
    tokens.iter().map(within).collect()
}

/// A deep term would otherwise be pushed off the right edge, and a narrow column has little to spare.
fn most_indentation(width: usize) -> usize {
    if width < 48 { width / 4 } else { width / 2 }
}

fn token_width(token: &Token) -> usize {
    match token {
        Token::Text(_, text) => text.chars().count(),
        Token::Break | Token::Fill(_) => 1,
        _ => 0,
    }
}

/// Whether the space at `index` is one of a program, and a whole group follows it.
fn is_between_phrases(tokens: &[Token], index: usize) -> bool {
    let follows_comma = matches!(tokens[..index].last(), Some(Token::Text(_, text)) if text == ",");
    let next = tokens[index + 1..].iter().find(|token| !matches!(token, Token::Open(_)));
    (tokens[index] == Token::Fill(Style::Code) || follows_comma)
        && matches!(next, Some(Token::Group(_)))
}

/// For each possible break in order, the indentation if it is taken.
fn choose_breaks(tokens: &[Token], hatted: &[bool], width: usize) -> Vec<Option<usize>> {
    let arena = Arena::<()>::new();
    let mut enclosing = Vec::new();
    let mut indentation = 0;
    let mut doc = arena.nil();
    // The break before the phrase that comes next, which is taken unless all of that phrase fits.
    let mut before_phrase = None;
    for (index, (token, hatted)) in tokens.iter().zip(hatted).enumerate() {
        doc = match token {
            Token::Break | Token::Fill(_) if *hatted => doc.append(&FILLER[..1]),
            Token::Text(..) => {
                let mut left = token_width(token).min(width + 1);
                while left > 0 {
                    let part = left.min(FILLER.len());
                    doc = doc.append(DocBuilder(&arena, Doc::BorrowedText(&FILLER[..part]).into()));
                    left -= part;
                }
                doc
            }
            Token::Break => doc.append(arena.line().annotate(())),
            Token::Fill(_) if is_between_phrases(tokens, index) => {
                before_phrase = Some(arena.line().annotate(()));
                doc
            }
            Token::Fill(_) => doc.append(arena.softline().annotate(())),
            Token::Group(indent) => {
                let indent =
                    usize::from(*indent).min(most_indentation(width).saturating_sub(indentation));
                indentation += indent;
                enclosing.push((doc, indent, before_phrase.take()));
                arena.nil()
            }
            Token::End => match enclosing.pop() {
                Some((before, indent, space)) => {
                    indentation -= indent;
                    let group = doc.nest(indent as isize).group();
                    before.append(match space {
                        Some(space) => space.append(group).group(),
                        None => group,
                    })
                }
                None => doc,
            },
            Token::Open(_) | Token::Close => doc,
        };
    }
    let mut breaks = Breaks::default();
    // `Breaks` never fails.
    let _ = doc.group().render_raw(width, &mut breaks);
    breaks.taken
}

#[derive(Default)]
struct Breaks {
    taken: Vec<Option<usize>>,
    within: bool,
}

impl Render for Breaks {
    type Error = ();

    fn write_str(&mut self, text: &str) -> Result<usize, ()> {
        // The printer does not say where a line break's indentation ends, but only that is made of spaces.
        self.within &= !text.starts_with('.');
        match self.taken.last_mut() {
            Some(last) if self.within && text == "\n" => *last = Some(0),
            Some(Some(indent)) if self.within => *indent += text.len(),
            _ => {}
        }
        Ok(text.len())
    }

    fn fail_doc(&self) {}
}

impl RenderAnnotated<'_, ()> for Breaks {
    fn push_annotation(&mut self, (): &()) -> Result<(), ()> {
        self.taken.push(None);
        self.within = true;
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), ()> {
        self.within = false;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use crate::notation::Formula;

    #[test]
    fn a_group_breaks_as_a_whole_and_prose_fills() {
        let formula = Formula::build(|f| {
            f.group(2).symbol("aaaa").line().group(2).symbol("bb").line().symbol("cc").end();
            f.line().symbol("dd").end();
        });
        assert_eq!(formula.text(13), "aaaa bb cc dd");
        assert_eq!(formula.text(8), "aaaa\n  bb cc\n  dd");
        assert_eq!(Formula::sentence("one two `six` ten").text(8), "one two\nsix ten");
    }
}
