//! The plain-text back end. What it writes, the metalanguage's parser reads back.

use super::formula::{Piece, Style, Tag};

const COMBINING_HAT: char = '\u{302}';

pub fn plain(pieces: &[Piece<'_>]) -> String {
    let mut text = String::new();
    // For each open tag, where its text starts if it is a hat.
    let mut hats = Vec::new();
    let mut previous = Style::Symbol;
    for piece in pieces {
        match *piece {
            Piece::Text(Style::Subscript, subscript)
                if subscript.bytes().all(|b| b.is_ascii_digit()) =>
            {
                text.extend(
                    subscript.bytes().filter_map(|b| char::from_u32(0x2080 + u32::from(b - b'0'))),
                );
            }
            Piece::Text(style, part) => {
                if style == Style::Subscript && previous != Style::Symbol {
                    text.push('_');
                }
                text.push_str(part);
                previous = style;
            }
            Piece::Open(tag) => hats.push((*tag == Tag::Hat).then_some(text.len())),
            Piece::Close => {
                if let Some(Some(start)) = hats.pop() {
                    put_hat(&mut text, start);
                }
            }
            Piece::Newline(indent) => {
                text.push('\n');
                text.extend(std::iter::repeat_n(' ', indent));
            }
        }
    }
    text
}

/// Text has no wide hat: a number or a name carries it on one character, and anything longer is `^(…)`.
fn put_hat(text: &mut String, start: usize) {
    let hatted = &text[start..];
    if hatted.contains([' ', '\n', '⟦']) {
        text.insert_str(start, "^(");
        text.push(')');
    } else if let Some(letter) = hatted.chars().next().filter(|c| c.is_alphabetic()) {
        text.insert(start + letter.len_utf8(), COMBINING_HAT);
    } else {
        text.push(COMBINING_HAT);
    }
}
