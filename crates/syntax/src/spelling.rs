//! What the words of a format 2 text are, and the ways to type each symbol.

use crate::{Name, Terminal};

/// Each row is one symbol. A terminal that is written in one of these ways may be typed in any.
const SPELLINGS: &[&[&str]] = &[
    &["λ", "\\", "lambda", "𝜆"],
    &["Λ", "/\\", "Lambda"],
    &["μ", "µ", "mu"],
    &["∀", "forall"],
    &["∃", "exists"],
    &["→", "->", "⟶", "-->"],
    &["↦", "|->", "⟼"],
    &["←", "<-"],
    &["⇒", "=>", "⟹"],
    &["⇐", "<=="],
    &["⇓", "==>"],
    &["⇀", "~>"],
    &["⇝", "~>", "↝"],
    &["⊢", "|-"],
    &["⊨", "|="],
    &["⟨", "<<", "<", "\u{2329}", "\u{3008}"],
    &["⟩", ">>", ">", "\u{232a}", "\u{3009}"],
    &["⟦", "[[", "〚"],
    &["⟧", "]]", "〛"],
    &["▷", "|>", "▹", "⊳"],
    &["‖", "||", "∥"],
    &["□", "[]", "[.]", "[·]", "◻", "☐"],
    &["∅", "{}", "Ø"],
    &["¬", "!", "~", "not"],
    &["∧", "&&", "/\\", "and"],
    &["∨", "||", "\\/", "or"],
    &["≤", "<=", "⩽"],
    &["≥", ">=", "⩾"],
    &["≠", "!=", "/=", "<>"],
    &["×", "*", "∗"],
    &["−", "-", "–"],
    &["÷", "/"],
    &["∘", "o", "◦"],
    &["·", ".", "⋅", "•"],
    &["∈", "in"],
    &["∉", "notin"],
    &["⊆", "subset"],
    &["≝", "===", "≜"],
    &["≡", "=="],
    &["⊥", "bottom"],
    &["⊤", "top"],
    &["≔", ":="],
    &["∷", "::"],
    &["…", "...", "⋯"],
];

/// The other ways to type a symbol. A word is one only for the symbol proper, so that `!` does not take `not` away.
pub(crate) fn spellings(symbol: &str) -> impl Iterator<Item = &'static str> {
    let rows = SPELLINGS.iter().filter(move |row| row.contains(&symbol));
    rows.flat_map(move |row| {
        let allowed = move |other: &&str| *other != symbol && (row[0] == symbol || !is_word(other));
        row.iter().copied().filter(allowed)
    })
}

/// Whether `text` is one of the ways to write `symbol`.
pub(crate) fn spells(text: &str, symbol: &str) -> bool {
    text == symbol || spellings(symbol).any(|other| other == text)
}

/// The text after `symbol`, however that is spelt, if it starts with it.
pub fn strip_symbol<'a>(text: &'a str, symbol: &str) -> Option<&'a str> {
    let mut forms = vec![symbol];
    spellings(symbol).for_each(|other| forms.push(other));
    let matching = forms.into_iter().filter(|form| starts_with_token(text, form));
    matching.map(str::len).max().map(|length| &text[length..])
}

/// Whether the text starts with this word or symbol, and not with a longer word.
pub(crate) fn starts_with_token(text: &str, token: &str) -> bool {
    let Some(after) = text.strip_prefix(token) else { return false };
    token == "'" || !(token.ends_with(is_word_character) && after.starts_with(is_word_character))
}

pub fn is_word_character(c: char) -> bool {
    if c.is_ascii() {
        return c.is_ascii_alphanumeric() || c == '_' || c == '\'';
    }
    "′″’".contains(c) || c.is_alphanumeric() && !"λΛμµ𝜆Ø".contains(c)
}

pub(crate) fn is_word(text: &str) -> bool {
    !text.is_empty() && word_length(text) == text.len()
}

/// The length of the word that the text starts with, or 0.
pub fn word_length(text: &str) -> usize {
    if !text.starts_with(|c: char| is_word_character(c) && (c.is_alphabetic() || c == '_')) {
        return 0;
    }
    text.find(|c| !is_word_character(c)).unwrap_or(text.len())
}

/// The same, where `μ` and its like count as letters: a course may have declared one as a metavariable.
pub(crate) fn metavariable_length(text: &str) -> usize {
    let Some(first) = text.chars().next().filter(|c| c.is_alphabetic()) else { return 0 };
    let rest = &text[first.len_utf8()..];
    first.len_utf8() + rest.find(|c| !is_word_character(c)).unwrap_or(rest.len())
}

/// A word with its primes in ASCII.
pub(crate) fn plain_primes(word: &str) -> Name {
    if word.is_ascii() {
        word.into()
    } else {
        word.replace(['′', '’'], "'").replace('″', "''").into()
    }
}

/// A metavariable as it is known inside: `e₁′` and `e_1'` are both `e1'`.
pub fn metavariable_name(word: &str) -> Name {
    let word = plain_primes(word);
    let mut name = String::new();
    let mut characters = word.chars().peekable();
    while let Some(c) = characters.next() {
        match c {
            '_' if characters.peek().is_some_and(char::is_ascii_digit) => {}
            '₀'..='₉' => name.push(plain_digit(c)),
            _ => name.push(c),
        }
    }
    // `e′₁` is `e₁′`.
    let primes = name.matches('\'').count();
    (name.replace('\'', "") + &"'".repeat(primes)).into()
}

/// What is left of a metavariable without its digits, subscripts and primes.
pub(crate) fn stem(name: &str) -> &str {
    let is_suffix = |c: char| c.is_numeric() || "_'′″’ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ".contains(c);
    &name[..name.find(is_suffix).unwrap_or(name.len())]
}

pub(crate) fn plain_digit(c: char) -> char {
    match c {
        '₀'..='₉' => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
        _ => c,
    }
}

/// The text after any white space and `#` comments of a definition. `#t` is no comment.
pub fn skip_definition_space(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_space);
        match text.strip_prefix('#') {
            Some(rest) if !rest.starts_with(char::is_alphanumeric) => {
                text = &rest[rest.find(['\n', '\r']).unwrap_or(rest.len())..];
            }
            _ => return text,
        }
    }
}

pub(crate) fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}'
}

impl Terminal {
    pub(crate) fn plain(text: &str) -> Self {
        Self { text: text.into(), subscript: None }
    }

    /// Every way to type it, each with whether it is as declared.
    pub fn spellings(&self) -> Vec<(String, bool)> {
        let mut suffixes =
            vec![self.subscript.iter().map(|text| format!("_{text}")).collect::<String>()];
        if let Some(digits) =
            self.subscript.as_ref().filter(|s| s.bytes().all(|b| b.is_ascii_digit()))
        {
            let lowered =
                digits.bytes().filter_map(|b| char::from_u32(0x2080 + u32::from(b - b'0')));
            suffixes.push(lowered.collect());
        }
        if self.subscript.as_deref() == Some("β") {
            suffixes.push("_beta".into());
        }
        let symbols =
            spellings(&self.text).map(|other| (other, false)).chain([(&*self.text, true)]);
        let spelt = symbols.flat_map(|(symbol, declared)| {
            suffixes.iter().map(move |suffix| (format!("{symbol}{suffix}"), declared))
        });
        spelt.collect()
    }

    /// Whether the two are one symbol, perhaps spelt differently.
    pub(crate) fn is_spelling_of(&self, other: &Self) -> bool {
        self.subscript == other.subscript && spells(&self.text, &other.text)
    }

    pub(crate) fn is_arrow(&self) -> bool {
        let is_arrow = |c| matches!(c, '←'..='⇿' | '⟰'..='⟿' | '⤀'..='⥿' | '▷' | '⊳' | '▹');
        self.text.contains(is_arrow)
            || ["->", "=>", "~>", "|>"].iter().any(|end| self.text.contains(end))
    }
}
