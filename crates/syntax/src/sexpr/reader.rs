//! The s-expression reader. It knows no grammar, and keeps letter case and the kind of each bracket.

use lockstep_base::Limits;
use lockstep_base::budget::{MAX_SOURCE_BYTES, counted};
use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_base::integer::Int;

use super::characters::{ends_line, is_invisible, plain, plain_word};

/// An s-expression as typed, nested at most [`Limits::NESTING`] deep.
#[derive(Debug)]
pub struct Datum {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug)]
pub enum Kind {
    Numeral(Int),
    /// With look-alike characters made plain.
    Word(String),
    /// The opening bracket, `(` or `[`, and the items.
    List(char, Vec<Datum>),
    /// A comma or a quote: `,`, `'`, `` ` `` or `"`. What it means is up to the language.
    Mark(char),
}

impl Datum {
    pub fn word(&self) -> Option<&str> {
        match &self.kind {
            Kind::Word(word) => Some(word),
            _ => None,
        }
    }

    pub fn items(&self) -> Option<&[Self]> {
        match &self.kind {
            Kind::List(_, items) => Some(items),
            _ => None,
        }
    }

    /// The word that a list starts with.
    pub fn head(&self) -> Option<&str> {
        self.items()?.first()?.word()
    }

    pub fn is_comma(&self) -> bool {
        matches!(self.kind, Kind::Mark(','))
    }

    pub fn is_quote(&self) -> bool {
        matches!(self.kind, Kind::Mark(mark) if mark != ',')
    }
}

/// What the punctuation of a text means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `;`, `#| |#`, `#;` and `{ }` are comments.
    Program,
    /// The same, and a word may end in primes: `NE'`.
    Pattern,
    /// A list of values, in which `;` is a comma and `{ }` and `⟨ ⟩` are brackets.
    Values,
}

/// Reads every s-expression in the text. Spans are offsets into it.
pub fn read(text: &str, dialect: Dialect) -> Result<Vec<Datum>, Diagnostic> {
    if text.len() > MAX_SOURCE_BYTES {
        return Err(lockstep_base::diagnostic::too_long());
    }
    Reader::new(text, dialect).all()
}

/// A program's text with a space for each byte of its comments, so that spans still fit it.
pub fn without_comments(text: &str) -> String {
    let mut reader = Reader::new(text, Dialect::Program);
    // An error only ends the search.
    _ = reader.all();
    let mut bytes = text.as_bytes().to_vec();
    reader.comments.iter().for_each(|comment| bytes[comment.range()].fill(b' '));
    String::from_utf8_lossy(&bytes).into_owned()
}

struct Reader<'a> {
    text: &'a str,
    dialect: Dialect,
    at: usize,
    /// For each list not yet closed, its bracket, the bracket's place and what came before it.
    open: Vec<(char, Span, Level)>,
    level: Level,
    /// The last `;` that hides a closing bracket, which may be why a list is never closed.
    hidden_closer: Option<usize>,
    comments: Vec<Span>,
}

#[derive(Default)]
struct Level {
    items: Vec<Datum>,
    /// How many of the next s-expressions are commented out by `#;`.
    skipped: usize,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, dialect: Dialect) -> Self {
        let (open, level, comments) = Default::default();
        Self { text, dialect, at: 0, open, level, hidden_closer: None, comments }
    }

    fn all(&mut self) -> Result<Vec<Datum>, Diagnostic> {
        while let Some(typed) = self.rest().chars().next() {
            let start = self.at;
            if self.skip_comment()? {
                self.comments.push(Span::new(start..self.at));
                continue;
            }
            self.at += typed.len_utf8();
            let span = Span::new(start..self.at);
            match self.meaning(typed) {
                c if c.is_whitespace() || is_invisible(c) => {}
                bracket @ ('(' | '[') => self.open_list(bracket, span)?,
                bracket @ (')' | ']') => self.close_list(bracket, span)?,
                '}' => return Err(Diagnostic::at(span, "this `}` has no `{` before it")),
                mark @ (',' | '\'' | '`' | '"') => self.add(Kind::Mark(mark), span),
                _ => self.atom(start)?,
            }
        }
        match self.open.last() {
            Some(&(bracket, span, _)) => Err(self.unclosed(bracket, span)),
            None => Ok(std::mem::take(&mut self.level.items)),
        }
    }

    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    #[inline]
    fn meaning(&self, typed: char) -> char {
        match (self.dialect, plain(typed)) {
            (Dialect::Values, ';') => ',',
            (Dialect::Values, '{' | '⟨' | '〈' | '<') => '[',
            (Dialect::Values, '}' | '⟩' | '〉' | '>') => ']',
            (_, c) => c,
        }
    }

    fn skip_comment(&mut self) -> Result<bool, Diagnostic> {
        let rest = &self.text[self.at..];
        match rest.chars().next().map(|c| self.meaning(c)) {
            Some(';') => {
                let comment = rest.split(ends_line).next().unwrap_or(rest);
                if comment.matches([')', ']']).count() > comment.matches(['(', '[']).count() {
                    self.hidden_closer = Some(self.at);
                }
                self.at += comment.len();
            }
            Some('{') => self.skip_nested("{", "}")?,
            Some('#') if rest.starts_with("#|") => self.skip_nested("#|", "|#")?,
            Some('#') if rest.starts_with("#;") => {
                self.level.skipped += 1;
                self.at += 2;
            }
            Some('#') if ["#lang", "#reader", "#!"].iter().any(|line| rest.starts_with(line)) => {
                self.at += rest.find(ends_line).unwrap_or(rest.len());
            }
            // A chat's code fence. A word alone after an opening one names a language.
            Some('`' | '~') if rest.starts_with("```") || rest.starts_with("~~~") => {
                let after = rest.trim_start_matches(['`', '~']);
                let unnamed = after.trim_start_matches(|c: char| c.is_ascii_alphabetic());
                let named = unnamed.trim_start_matches([' ', '\t']).starts_with(ends_line);
                self.at = self.text.len() - if named { unnamed.len() } else { after.len() };
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn skip_nested(&mut self, opener: &str, closer: &str) -> Result<(), Diagnostic> {
        let mut depth = 0;
        let mut first = None;
        while let Some(c) = self.rest().chars().next() {
            let length_of = |delimiter: &str| {
                let typed = self.rest().chars().take(delimiter.len());
                let found = typed.clone().map(plain).eq(delimiter.chars());
                found.then(|| typed.map(char::len_utf8).sum::<usize>())
            };
            if let Some(length) = length_of(opener) {
                first.get_or_insert(Span::new(self.at..self.at + length));
                (depth, self.at) = (depth + 1, self.at + length);
            } else if let Some(length) = length_of(closer) {
                (depth, self.at) = (depth - 1, self.at + length);
            } else {
                self.at += c.len_utf8();
            }
            if depth == 0 {
                return Ok(());
            }
        }
        Err(Diagnostic::at(first, "this comment is never closed")
            .with_help(format!("end it with `{closer}`")))
    }

    fn open_list(&mut self, bracket: char, span: Span) -> Result<(), Diagnostic> {
        if self.open.len() == Limits::NESTING {
            let limit = counted(Limits::NESTING as u64, "level");
            return Err(Diagnostic::at(
                span,
                format!("the nesting goes past the limit of {limit}"),
            ));
        }
        self.open.push((bracket, span, std::mem::take(&mut self.level)));
        Ok(())
    }

    fn close_list(&mut self, bracket: char, span: Span) -> Result<(), Diagnostic> {
        let typed = &self.text[span.range()];
        let Some((opener, start, outer)) = self.open.pop() else {
            return Err(Diagnostic::at(span, format!("this `{typed}` has nothing to close"))
                .with_help("remove it, or add the opening bracket that is missing"));
        };
        if closer_of(opener) != bracket {
            let opened = &self.text[start.range()];
            return Err(Diagnostic::at(span, format!("this `{typed}` cannot close a `{opened}`"))
                .with_help(format!("write `{}`", closer_of(opener))));
        }
        let items = std::mem::replace(&mut self.level, outer).items;
        self.add(Kind::List(opener, items), start.to(span));
        Ok(())
    }

    fn unclosed(&self, bracket: char, span: Span) -> Diagnostic {
        let help = match (self.hidden_closer, self.open.len()) {
            (Some(semicolon), _) if semicolon > span.range().start => {
                "`;` starts a comment, which hides the rest of its line".to_owned()
            }
            (_, 1) => format!("add a `{}`", closer_of(bracket)),
            (_, missing) => format!("{missing} closing brackets are missing"),
        };
        let typed = &self.text[span.range()];
        Diagnostic::at(span, format!("this `{typed}` is never closed")).with_help(help)
    }

    fn atom(&mut self, start: usize) -> Result<(), Diagnostic> {
        let rest = self.rest();
        let ends = |&(i, typed): &(usize, char)| match self.meaning(typed) {
            '\'' => self.dialect != Dialect::Pattern,
            '(' | ')' | '[' | ']' | '{' | '}' | ';' | ',' | '`' | '"' => true,
            '#' => rest[i..].starts_with("#|"),
            c => c.is_whitespace(),
        };
        self.at += rest.char_indices().find(ends).map_or(rest.len(), |(end, _)| end);
        let typed = self.text[start..self.at].trim_end_matches(is_invisible);
        let span = Span::new(start..start + typed.len());
        let word = plain_word(typed);
        self.add(numeral(&word, span)?.map_or(Kind::Word(word), Kind::Numeral), span);
        Ok(())
    }

    fn add(&mut self, kind: Kind, span: Span) {
        if self.level.skipped == 0 {
            return self.level.items.push(Datum { kind, span });
        }
        self.comments.push(span);
        self.level.skipped -= usize::from(!matches!(kind, Kind::Mark(_)));
    }
}

fn closer_of(bracket: char) -> char {
    if bracket == '(' { ')' } else { ']' }
}

/// Decimal digits, perhaps after `+`, `-` or ML's `~`.
fn numeral(word: &str, span: Span) -> Result<Option<Int>, Diagnostic> {
    let digits = word.strip_prefix(['+', '-', '~']).unwrap_or(word);
    if digits.is_empty() || !digits.bytes().all(|b| b.is_ascii_digit()) {
        return Ok(None);
    }
    let significant = digits.trim_start_matches('0');
    if significant.len() > Limits::DIGITS {
        let limit = counted(Limits::DIGITS as u64, "digit");
        return Err(Diagnostic::at(span, format!("this integer is past the limit of {limit}")));
    }
    let magnitude = significant.parse().unwrap_or(Int::ZERO);
    Ok(Some(if word.starts_with(['-', '~']) { -magnitude } else { magnitude }))
}
