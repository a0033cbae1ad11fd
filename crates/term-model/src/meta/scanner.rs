//! The metalanguage's tokens. A name in a term may hold any sign that Scheme's do; one in a type may not.

use lockstep_base::diagnostic::Span;

/// The characters that end a name in a term.
const DELIMITERS: &str = "()[]λ\\.:⟨⟩,;";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Sign(char),
    /// With subscripts, primes and minus signs in ASCII.
    Word(String),
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub fn typed(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub fn next(&mut self) -> (Token, Span) {
        let (token, span) = self.scan(|c| !c.is_whitespace() && !DELIMITERS.contains(c));
        let token = match token {
            Token::Sign('\\') => Token::Sign('λ'),
            Token::Word(word) if word == "lambda" => Token::Sign('λ'),
            Token::Sign('[') => Token::Sign('⟨'),
            Token::Sign(']') => Token::Sign('⟩'),
            token => token,
        };
        (token, span)
    }

    pub fn next_in_type(&mut self) -> (Token, Span) {
        let (token, span) = self.scan(|c| c != 'μ' && c.is_alphanumeric());
        let token = match token {
            Token::Sign('-') if self.text[self.at..].starts_with('>') => {
                self.at += 1;
                Token::Sign('→')
            }
            Token::Sign('&') => Token::Sign('×'),
            Token::Word(word) if word == "mu" => Token::Sign('μ'),
            token => token,
        };
        (token, span)
    }

    pub fn take_in_type(&mut self, sign: char) -> bool {
        let mut ahead = *self;
        let found = ahead.next_in_type().0 == Token::Sign(sign);
        if found {
            *self = ahead;
        }
        found
    }

    fn scan(&mut self, in_word: fn(char) -> bool) -> (Token, Span) {
        let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}';
        let mut rest = self.text[self.at..].trim_start_matches(is_blank);
        while rest.starts_with([';', '%']) {
            rest = rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start_matches(is_blank);
        }
        let start = self.text.len() - rest.len();
        let word = &rest[..rest.find(|c| !in_word(c)).unwrap_or(rest.len())];
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some(sign) if word.is_empty() => (Token::Sign(sign), sign.len_utf8()),
            Some(_) => (Token::Word(word.chars().map(plain).collect()), word.len()),
        };
        self.at = start + length;
        (token, Span::new(start..self.at))
    }
}

fn plain(c: char) -> char {
    match c {
        '₀'..='₉' => char::from(b'0' + (u32::from(c) - 0x2080) as u8),
        '′' | '’' => '\'',
        '−' => '-',
        '×' | '∗' => '*',
        _ => c,
    }
}

/// A source variable's name as a word of the metalanguage.
pub(crate) fn spelling(name: &str) -> String {
    name.chars().map(|c| if DELIMITERS.contains(c) || c == '%' { '_' } else { plain(c) }).collect()
}
