//! Links written by hand: `program=(postfix 1 2 mul)&args=21`, percent-encoded or not.

use lockstep_base::diagnostic::Diagnostic;
use percent_encoding::percent_decode_str;

use super::fields::Fields;
use super::{MAX_UNPACKED_BYTES, too_large};

/// Whether the text starts with `key=`.
pub(super) fn starts_with_field(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "-_".contains(c));
    text.starts_with(|c: char| c.is_ascii_alphabetic()) && rest.starts_with('=')
}

pub(super) fn parse(fragment: &str) -> Result<Fields, Diagnostic> {
    let raw = split(without_closing_punctuation(fragment));
    // Form encoders write a space as `+`. A program with EL's `+` in it has real spaces as well.
    let plus_is_space = raw.iter().any(|&(key, value)| {
        key == "program" && value.contains('+') && !value.contains(' ') && !value.contains("%20")
    });
    let decoded = |value: &str| match plus_is_space {
        true => decode(&value.replace("(+", "(%2B").replace('+', " ")),
        false => decode(value),
    };
    let fields: Fields = raw.iter().map(|(key, value)| (canonical(key), decoded(value))).collect();
    match fields.iter().map(|(key, value)| key.len() + value.len()).sum::<usize>() {
        size if size > MAX_UNPACKED_BYTES => Err(too_large()),
        _ => Ok(fields),
    }
}

/// Splits at each `&` that a field follows. Any other is part of a value.
fn split(fragment: &str) -> Vec<(&str, &str)> {
    let mut fields = Vec::new();
    let mut start = 0;
    for (at, _) in fragment.match_indices('&') {
        // `&amp;` is what a link copied out of HTML has.
        let rest = fragment[at + 1..].trim_start_matches("amp;");
        if starts_with_field(rest) {
            fields.extend(fragment[start..at].split_once('='));
            start = fragment.len() - rest.len();
        }
    }
    fields.extend(fragment[start..].trim_end_matches('&').split_once('='));
    fields
}

/// Drops the full stop, or the bracket that was opened before the link, of the sentence around it.
fn without_closing_punctuation(fragment: &str) -> &str {
    let text = decode(fragment);
    let mut unopened = text.matches(')').count().saturating_sub(text.matches('(').count());
    let mut rest = fragment;
    loop {
        rest = rest.trim_end_matches(['.', ',', '!', '>']);
        match rest.strip_suffix(')') {
            Some(shorter) if unopened > 0 => (rest, unopened) = (shorter, unopened - 1),
            _ => return rest,
        }
    }
}

fn canonical(key: &str) -> String {
    match key {
        "arguments" => "args",
        "language" => "lang",
        "tab" => "view",
        other => other,
    }
    .to_owned()
}

/// A `%` that no two hex digits follow, such as EL's remainder, stands for itself.
fn decode(value: &str) -> String {
    percent_decode_str(value).decode_utf8_lossy().into_owned()
}
