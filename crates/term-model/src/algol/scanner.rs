//! Algol's tokens.

use lockstep_base::diagnostic::Span;

pub(crate) const KEYWORDS: &[&str] = &[
    "begin",
    "end",
    "new",
    "procedure",
    "skip",
    "diverge",
    "if",
    "then",
    "else",
    "fi",
    "write",
    "read",
    "contents",
];

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    /// A keyword in lower case, or a sign in ASCII. It is empty at the end of the text.
    pub text: &'a str,
    pub span: Span,
}

impl Token<'_> {
    pub fn is_name(self) -> bool {
        self.text.starts_with(char::is_alphabetic) && !KEYWORDS.contains(&self.text)
    }
}

/// The first token at or after the offset `from`.
pub(super) fn token(text: &str, from: usize) -> Token<'_> {
    let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}';
    let mut rest = text[from..].trim_start_matches(is_blank);
    while rest.starts_with('%') {
        rest = rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start_matches(is_blank);
    }
    let length = match rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len()) {
        0 if rest.starts_with(":=") => 2,
        0 => rest.chars().next().map_or(0, char::len_utf8),
        length => length,
    };
    let start = text.len() - rest.len();
    let text = match &rest[..length] {
        "−" | "–" => "-",
        "×" | "∗" => "*",
        "≔" => ":=",
        word => KEYWORDS.iter().find(|keyword| keyword.eq_ignore_ascii_case(word)).unwrap_or(&word),
    };
    Token { text, span: Span::new(start..start + length) }
}
