//! Formulas: tagged pieces of text with places where a line may break.

use std::borrow::Cow;
use std::fmt;

use crate::diagnostic::Span;

/// How a piece of text is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Program text, in a typewriter face. It may be anything that the user typed.
    Code,
    /// A variable, metavariable, function or domain, in italics.
    Name,
    /// A valuation function, already in script letters.
    Valuation,
    /// A word of the metalanguage, in bold: `matching`, `if`.
    Keyword,
    /// Operators, brackets, punctuation and spaces, upright.
    Symbol,
    /// A mathematical integer.
    Number,
    /// A subscript to the piece before: the `1` of i₁, or the `Int` of +Int.
    Subscript,
    /// Ordinary words.
    Prose,
}

/// What a stretch of a formula is. Tags nest properly.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tag {
    /// The part that is rewritten next.
    Redex,
    /// The part that was just produced.
    Result,
    /// A phrase that stands at this place in the program's text.
    Source(Span),
    /// A name whose definition can be looked up.
    Name(String),
    /// An integer under a hat, short for its injection into Value.
    Hat,
    /// An ellipsis that stands for something left out.
    Elision,
    /// The redex of the transition at this position among those on offer.
    Choice(usize),
}

/// A part of a formula once its line breaks are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    /// Text in one style.
    Text(Style, &'a str),
    /// The start of a tagged stretch, which may run over line breaks.
    Open(&'a Tag),
    /// The end of the innermost tagged stretch.
    Close,
    /// A line break, and the indentation of the next line in characters.
    Newline(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Text(Style, Cow<'static, str>),
    Open(Tag),
    Close,
    /// Starts a group with this indentation. Its `Break`s are all spaces or all line breaks.
    Group(u8),
    End,
    Break,
    /// A space in this style that becomes a line break only where the line is full.
    Fill(Style),
}

/// A term, configuration or sentence, ready to be set as text, on the page or in LaTeX.
///
/// Displaying one gives its plain text on a single line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formula {
    pub(super) tokens: Vec<Token>,
}

impl Formula {
    /// Even where nothing is to be left out, memory sets a limit.
    #[doc(hidden)]
    pub const MAX_TOKENS: usize = 3_000_000;

    /// A sentence, with `backticks` around code.
    pub fn sentence(text: &str) -> Self {
        let mut formula = Self::default();
        formula.words(text);
        formula
    }

    /// Whether there is nothing to set.
    pub fn is_empty(&self) -> bool {
        self.tokens.is_empty()
    }

    /// Whether some part was left out for brevity.
    pub fn is_elided(&self) -> bool {
        self.tokens.contains(&Token::Open(Tag::Elision))
    }

    /// The pieces, with lines broken at the structure of the term to fit `width` characters where they can.
    pub fn layout(&self, width: usize) -> Vec<Piece<'_>> {
        super::layout::layout(&self.tokens, width)
    }

    /// Plain text, broken to fit `width` characters.
    pub fn text(&self, width: usize) -> String {
        super::text::plain(&self.layout(width))
    }

    /// A sentence as it was written, before its code was set apart.
    #[doc(hidden)]
    pub fn with_backticks(&self) -> String {
        let (mut text, mut in_code) = (String::new(), false);
        for piece in self.layout(usize::MAX) {
            if let Piece::Text(style, part) = piece {
                if (style == Style::Code) != in_code {
                    text.push('`');
                    in_code = !in_code;
                }
                text.push_str(part);
            }
        }
        text + if in_code { "`" } else { "" }
    }

    /// Appends some of another formula's tokens, by their positions.
    #[doc(hidden)]
    pub fn append_part(&mut self, other: &Self, part: std::ops::Range<usize>) {
        self.tokens.extend_from_slice(&other.tokens[part]);
    }

    #[doc(hidden)]
    pub fn build(fill: impl FnOnce(&mut Self)) -> Self {
        let mut formula = Self::default();
        fill(&mut formula);
        formula
    }

    #[doc(hidden)]
    pub fn put(&mut self, style: Style, text: impl Into<Cow<'static, str>>) -> &mut Self {
        let text = text.into();
        if text.is_empty() { self } else { self.push(Token::Text(style, text)) }
    }

    #[doc(hidden)]
    pub fn symbol(&mut self, text: &'static str) -> &mut Self {
        self.put(Style::Symbol, text)
    }

    #[doc(hidden)]
    pub fn keyword(&mut self, text: &'static str) -> &mut Self {
        self.put(Style::Keyword, text)
    }

    /// Prose that wraps between words, with `backticks` around code.
    #[doc(hidden)]
    pub fn words(&mut self, text: &str) -> &mut Self {
        for (i, run) in text.split('`').enumerate() {
            let style = if i % 2 == 0 { Style::Prose } else { Style::Code };
            for (j, word) in run.split(' ').enumerate() {
                if j > 0 {
                    self.fill(style);
                }
                if !word.is_empty() {
                    self.put(style, word.to_owned());
                }
            }
        }
        self
    }

    /// A variable such as `i1`, `v_rest*` or `NE1'`, with its subscript lowered.
    #[doc(hidden)]
    pub fn variable(&mut self, name: &str) -> &mut Self {
        let body = name.trim_end_matches(['*', '\'']);
        let (stem, subscript) = match body.split_once('_') {
            Some((stem, subscript)) if !stem.is_empty() && !subscript.is_empty() => {
                (stem, subscript)
            }
            _ => body.split_at(body.trim_end_matches(|c: char| c.is_ascii_digit()).len()),
        };
        self.put(Style::Name, stem.to_owned());
        if !subscript.is_empty() {
            self.put(Style::Subscript, subscript.to_owned());
        }
        if body.len() < name.len() {
            self.put(Style::Symbol, name[body.len()..].replace('\'', "′"));
        }
        self
    }

    #[doc(hidden)]
    pub fn ellipsis(&mut self) -> &mut Self {
        self.open(Tag::Elision).symbol("…").close()
    }

    #[doc(hidden)]
    pub fn open(&mut self, tag: Tag) -> &mut Self {
        self.push(Token::Open(tag))
    }

    #[doc(hidden)]
    pub fn close(&mut self) -> &mut Self {
        self.push(Token::Close)
    }

    /// Starts a group whose later lines are indented by `indent`. [`end`](Self::end) ends it.
    #[doc(hidden)]
    pub fn group(&mut self, indent: u8) -> &mut Self {
        self.push(Token::Group(indent))
    }

    #[doc(hidden)]
    pub fn end(&mut self) -> &mut Self {
        self.push(Token::End)
    }

    /// A space, or a line break if the enclosing group does not fit on one line.
    #[doc(hidden)]
    pub fn line(&mut self) -> &mut Self {
        self.push(Token::Break)
    }

    /// A space, or a line break if what follows does not fit.
    #[doc(hidden)]
    pub fn fill(&mut self, style: Style) -> &mut Self {
        self.push(Token::Fill(style))
    }

    #[doc(hidden)]
    pub fn append(&mut self, other: &Self) -> &mut Self {
        self.tokens.extend_from_slice(&other.tokens);
        self
    }

    #[doc(hidden)]
    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    fn push(&mut self, token: Token) -> &mut Self {
        self.tokens.push(token);
        self
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(usize::MAX))
    }
}
