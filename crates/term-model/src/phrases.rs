//! A program's phrases as they are quoted, in ⟦ ⟧ and in sentences.

use std::rc::Rc;

use lockstep_base::diagnostic::Span;
use lockstep_syntax::sexpr::reader;

use super::clauses::Clause;
use super::meta::{Label, Phrase, Term};
use crate::Dialect;

/// A text with a space for each byte of its comments, so that spans still fit it.
pub(super) fn without_comments(text: &str, dialect: Dialect) -> Rc<str> {
    let starts: &[char] = match dialect {
        Dialect::Algol => &['%'],
        Dialect::Meta => &['%', ';'],
        _ => return reader::without_comments(text).into(),
    };
    let (mut code, mut in_comment) = (String::new(), false);
    for c in text.chars() {
        in_comment = starts.contains(&c) || in_comment && !matches!(c, '\n' | '\r');
        match in_comment {
            true => code.extend(std::iter::repeat_n(' ', c.len_utf8())),
            false => code.push(c),
        }
    }
    code.into()
}

/// Numbers the phrases of a program as they are translated.
pub(super) struct Phrases {
    count: usize,
    code: Rc<str>,
}

impl Phrases {
    /// `code` is the program [`without_comments`].
    pub fn new(code: Rc<str>) -> Self {
        Self { count: 0, code }
    }

    /// `made` is the text of a phrase that is not in the program as it stands.
    pub fn mark(
        &mut self,
        term: Term,
        clause: &'static Clause,
        span: Span,
        made: Option<String>,
    ) -> Term {
        let typed_in = made.is_none().then(|| self.code.clone());
        let text = made.unwrap_or_else(|| one_line(&self.code[span.range()]));
        self.count += 1;
        term.marked(Label::Phrase(Rc::new(Phrase {
            id: self.count - 1,
            span,
            clause,
            text,
            typed_in,
        })))
    }
}

/// The start of a phrase's text on one line.
pub(super) fn one_line(code: &str) -> String {
    collapsed(code, 48)
}

/// A text on one line, cut after `longest` characters.
pub(super) fn collapsed(code: &str, longest: usize) -> String {
    let (mut line, mut length) = (String::new(), 0);
    for (seen, c) in code.chars().enumerate() {
        let c = if c.is_whitespace() { ' ' } else { c };
        if length == longest || seen == longest.saturating_mul(20) {
            return line + "…";
        }
        if c != ' ' || !line.ends_with(' ') {
            line.push(c);
            length += 1;
        }
    }
    line
}
