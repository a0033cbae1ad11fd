//! The words and symbols of the chapter's notation, each in Unicode and in ASCII.

use lockstep_base::Limits;
use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_base::integer::Int;

/// The spellings of a symbol. The first is the chapter's.
#[derive(Clone, Copy)]
pub struct Symbol(pub &'static [&'static str]);

impl Symbol {
    pub const LAMBDA: Self = Self(&["λ", "\\", "lambda"]);
    pub const INTO: Self = Self(&["↦", "|->"]);
    pub const ARROW: Self = Self(&["→", "->"]);
    pub const TRANSITION: Self = Self(&["⇒", "=>", "⟹"]);
    pub const IMPLIES: Self = Self(&["⇒", "==>", "=>", "⟹"]);
    pub const OPEN_PHRASE: Self = Self(&["⟦", "[[", "〚"]);
    pub const CLOSE_PHRASE: Self = Self(&["⟧", "]]", "〛"]);
    pub const OPEN_TUPLE: Self = Self(&["⟨", "<<", "\u{2329}", "\u{3008}"]);
    pub const CLOSE_TUPLE: Self = Self(&["⟩", ">>", "\u{232a}", "\u{3009}"]);
    pub const ARM: Self = Self(&["▷", "|>", "▹", "⊳"]);
    pub const THEN: Self = Self(&["‖", "||", "∥", "▯"]);
    pub const COMPOSE: Self = Self(&["∘", "o", "◦"]);
    pub const IN: Self = Self(&["∈", "in"]);
    pub const TIMES: Self = Self(&["×", "*", "∗"]);
    pub const BOTTOM: Self = Self(&["⊥", "bottom"]);
    pub const ELLIPSIS: Self = Self(&["…", "...", "⋯"]);
}

/// A word as it is known inside: `i₁′` and `i_1'` are both `i1'`, and `𝒩ℰ` is `NE`.
#[derive(Clone)]
pub struct Word {
    pub text: String,
    pub span: Span,
    /// Whether it is in script letters.
    pub script: bool,
    /// Whether it wears a hat.
    pub hatted: bool,
}

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    text: &'a str,
    position: usize,
    end: usize,
}

const HAT: char = '\u{302}';

impl<'a> Scanner<'a> {
    /// Scans a part of `text`. Spans are into the whole.
    pub fn new(text: &'a str, part: Span) -> Self {
        Self { text, position: part.start as usize, end: part.end as usize }
    }

    /// The whole text, which spans are into.
    pub fn source(&self) -> &'a str {
        self.text
    }

    /// The text from here on, white space and all.
    pub fn adjacent(&self) -> &'a str {
        &self.text[self.position..self.end]
    }

    /// The text from the next token on.
    pub fn rest(&mut self) -> &'a str {
        loop {
            let rest =
                self.adjacent().trim_start_matches(|c: char| c.is_whitespace() || c == '\u{200b}');
            self.position = self.end - rest.len();
            if !starts_comment(rest) {
                return rest;
            }
            self.position += rest.find(['\n', '\r']).unwrap_or(rest.len());
        }
    }

    /// The text from the next token on, without moving past the white space before it.
    pub fn peek(&self) -> &'a str {
        let mut ahead = *self;
        ahead.rest()
    }

    pub fn at_end(&self) -> bool {
        self.peek().is_empty()
    }

    /// Where the next token starts.
    pub fn here(&self) -> usize {
        self.end - self.peek().len()
    }

    pub fn since(&self, start: usize) -> Span {
        Span::new(start..self.position.max(start))
    }

    /// Moves past this many bytes of the next token.
    pub fn take(&mut self, bytes: usize) {
        self.position = self.here() + bytes;
    }

    /// Moves past this many bytes, white space and all, and gives a scanner of just those.
    pub fn split_off(&mut self, bytes: usize) -> Self {
        let front = Self { end: self.position + bytes, ..*self };
        self.position += bytes;
        front
    }

    /// Takes `text` if it comes next. A word must be whole.
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().starts_with(text)
            && (!text.starts_with(|c: char| c.is_ascii_alphabetic())
                || self.peek_word().is_some_and(|word| word.span.range().len() == text.len()));
        if found {
            self.take(text.len());
        }
        found
    }

    pub fn sees(&self, text: &str) -> bool {
        let mut ahead = *self;
        ahead.eat(text)
    }

    pub fn eat_symbol(&mut self, symbol: Symbol) -> bool {
        symbol.0.iter().any(|spelling| self.eat(spelling))
    }

    pub fn sees_symbol(&self, symbol: Symbol) -> bool {
        symbol.0.iter().any(|spelling| self.sees(spelling))
    }

    pub fn expect(&mut self, text: &str) -> Result<(), Diagnostic> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn expect_symbol(&mut self, symbol: Symbol) -> Result<(), Diagnostic> {
        match self.eat_symbol(symbol) {
            true => Ok(()),
            false => {
                Err(self.expected(&format!("`{}` (in ASCII, `{}`)", symbol.0[0], symbol.0[1])))
            }
        }
    }

    pub fn expect_end(&self) -> Result<(), Diagnostic> {
        if self.at_end() { Ok(()) } else { Err(self.expected("nothing more")) }
    }

    /// An error at the next token.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let (rest, here) = (self.peek(), self.here());
        let Some(first) = rest.chars().next() else {
            let before = self.text[..self.position].trim_end();
            let last = before.len() - before.chars().next_back().map_or(0, char::len_utf8);
            return Diagnostic::at(
                Span::new(last..before.len()),
                format!("expected {what} after this"),
            );
        };
        let length = self.peek_word().map_or(first.len_utf8(), |word| word.span.range().len());
        let found = excerpt(&rest[..length]);
        let error = Diagnostic::at(
            Span::new(here..here + length),
            format!("expected {what}, but found `{found}`"),
        );
        match ["#", ";", "//"].iter().any(|mark| rest.starts_with(mark)) {
            true => error.with_help("a comment starts with `#` and a space"),
            false => error,
        }
    }

    pub fn peek_word(&self) -> Option<Word> {
        let mut ahead = *self;
        ahead.word()
    }

    pub fn word(&mut self) -> Option<Word> {
        let (rest, start) = (self.peek(), self.here());
        let first = rest.chars().next().filter(|&c| c.is_alphabetic() && c != 'λ')?;
        let mut word =
            Word { text: String::new(), span: Span::default(), script: false, hatted: false };
        word.script = plain_letter(first).is_some();
        let mut length = 0;
        for c in rest.chars() {
            let after = &rest[length + c.len_utf8()..];
            let next = after.chars().next().unwrap_or(' ');
            match c {
                HAT => word.hatted = true,
                'î' if length == 0 => (word.hatted, word.text) = (true, "i".into()),
                '*' | '∗' if !next.is_alphanumeric() && next != '(' => word.text.push('*'),
                _ if word.text.ends_with('*') => break,
                '\'' | '′' | '’' => word.text.push('\''),
                '″' => word.text.push_str("''"),
                '_' if next.is_ascii_digit() => {}
                '₀'..='₉' => word.text.push(char::from(b'0' + (c as u32 - '₀' as u32) as u8)),
                '-' if next.is_alphabetic() && int_mark(after) == 0 => word.text.push(c),
                '&' if next == '&' => break,
                '_' | '&' | '?' => word.text.push(c),
                _ if c.is_alphanumeric() && c != 'λ' => {
                    word.text.push(plain_letter(c).unwrap_or(c))
                }
                _ => break,
            }
            length += c.len_utf8();
        }
        self.position = start + length;
        word.span = self.since(start);
        Some(word)
    }

    /// Takes the word that comes next, but only this many bytes of it.
    pub fn word_within(&mut self, bytes: usize) -> Option<Word> {
        self.position = self.here();
        self.split_off(bytes).word()
    }

    pub fn expect_word(&mut self, what: &str) -> Result<Word, Diagnostic> {
        self.word().ok_or_else(|| self.expected(what))
    }

    /// The length of the integer that comes next. A sign belongs to it only if no operand ends right before.
    pub fn integer_length(&self) -> usize {
        let rest = self.peek();
        let follows_operand = self.text[..self.here()]
            .ends_with(|c: char| c.is_alphanumeric() || ")]⟧⟩'′’".contains(c));
        let digits = rest.strip_prefix(['-', '−']).filter(|_| !follows_operand).unwrap_or(rest);
        match digits.bytes().take_while(u8::is_ascii_digit).count() {
            0 => 0,
            count => rest.len() - digits.len() + count,
        }
    }

    pub fn integer(&mut self) -> Result<Option<Int>, Diagnostic> {
        let (start, length) = (self.here(), self.integer_length());
        if length == 0 {
            return Ok(None);
        }
        self.take(length);
        numeral(&self.text[start..self.position], self.since(start))
    }

    /// Takes the hat on the integer or bracket just read.
    pub fn eat_hat(&mut self) -> bool {
        let hatted = self.adjacent().starts_with(HAT);
        self.position += if hatted { HAT.len_utf8() } else { 0 };
        hatted
    }

    /// Takes the `⊥` of `Store⊥`.
    pub fn eat_lifting(&mut self) -> bool {
        self.eat_symbol(Symbol(&["⊥", "_⊥", "_|_", "_bottom", "_bot", "bottom"]))
    }

    /// Takes the `Int` of `+Int`.
    pub fn eat_int_mark(&mut self) -> bool {
        let length = int_mark(self.adjacent());
        self.position += length;
        length > 0
    }
}

/// `#` starts a comment unless a word follows at once, so that `#t` can be a keyword.
fn starts_comment(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
}

fn int_mark(text: &str) -> usize {
    let rest = text.strip_prefix('_').unwrap_or(text).strip_prefix("Int");
    rest.filter(|rest| !rest.starts_with(char::is_alphabetic))
        .map_or(0, |rest| text.len() - rest.len())
}

/// The integer that `text` spells, if it spells one.
pub fn numeral(text: &str, span: Span) -> Result<Option<Int>, Diagnostic> {
    let digits = text.strip_prefix(['-', '−']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(None);
    }
    if digits.len() > Limits::DIGITS {
        return Err(Diagnostic::at(span, "this integer is past the limit of 100,000 digits"));
    }
    Ok(digits.parse::<Int>().ok().map(|n| if digits.len() < text.len() { -n } else { n }))
}

/// Starts the inside name of a valuation function that a clause defines after `where`. It keeps its plain letters.
pub const LOCAL: char = '.';

const SCRIPT: &str = "𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵";

fn plain_letter(c: char) -> Option<char> {
    if c.is_ascii() {
        return None;
    }
    SCRIPT.chars().zip('A'..='Z').find(|(script, _)| *script == c).map(|(_, plain)| plain)
}

/// A valuation function's name with its capitals in script: `NE` is 𝒩ℰ.
pub fn script(name: &str) -> String {
    if let Some(plain) = name.strip_prefix(LOCAL) {
        return plain.to_owned();
    }
    let letter = |c: char| {
        c.is_ascii_uppercase().then(|| SCRIPT.chars().nth(c as usize - 'A' as usize)).flatten()
    };
    name.chars().map(|c| letter(c).unwrap_or(c)).collect()
}
