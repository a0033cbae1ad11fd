//! Finds the brackets and the outermost words of a text, so that its parts can be given to different readers.

/// The length of the bracketed group that the text starts with, if it starts with one that is closed.
pub fn group_length(text: &str) -> Option<usize> {
    // The brackets of a language of one's own need not be balanced, so inside ⟦ ⟧ only those count.
    let (open, close) = match text.chars().next()? {
        '⟦' => ("⟦", "⟧"),
        '〚' => ("〚", "〛"),
        '[' => ("[", "]"),
        '{' => ("{", "}"),
        '(' => ("(", ")"),
        '⟨' => ("⟨", "⟩"),
        '<' if text.starts_with("<<") => ("<<", ">>"),
        _ => return None,
    };
    let (mut depth, mut at) = (0, 0);
    while let Some(next) = text[at..].chars().next() {
        if text[at..].starts_with(open) {
            (depth, at) = (depth + 1, at + open.len());
        } else if text[at..].starts_with(close) {
            (depth, at) = (depth - 1, at + close.len());
            if depth == 0 {
                return Some(at);
            }
        } else {
            at += next.len_utf8();
        }
    }
    None
}

/// The words, symbols, groups and line breaks that are inside no bracket and no comment, each with its offset.
pub fn outermost(text: &str) -> Vec<(usize, &str)> {
    const SYMBOLS: [&str; 13] =
        ["|->", "===", "->", ":=", "==", "<=", ">=", "!=", "/=", "=>", "&&", "||", "|>"];
    let is_letter = |c: char| c.is_alphanumeric() && c != 'λ' || "_'′".contains(c);
    let (mut found, mut at, mut is_unclosed) = (Vec::new(), 0, false);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let is_comment = first == '#' && !rest[1..].starts_with(char::is_alphanumeric);
        let group = if is_unclosed { None } else { group_length(rest) };
        // Looking for the end of each of many unclosed brackets would take long.
        is_unclosed |= group.is_none() && ("⟦〚[{(⟨".contains(first) || rest.starts_with("<<"));
        let length = match group {
            Some(length) => length,
            None if is_comment => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            None if is_letter(first) => rest.find(|c| !is_letter(c)).unwrap_or(rest.len()),
            None => {
                SYMBOLS.iter().find(|s| rest.starts_with(**s)).map_or(first.len_utf8(), |s| s.len())
            }
        };
        if !is_comment && (!first.is_whitespace() || "\n\r".contains(first)) {
            found.push((at, &rest[..length]));
        }
        at += length;
    }
    found
}
