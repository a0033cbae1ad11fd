//! The four languages, and how a text shows which it is in.

use lockstep_syntax::sexpr::reader;

use crate::scheme;

/// A language whose phrases mean terms of the paper's metalanguage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Scheme,
    SchemeCell,
    Algol,
    Meta,
}

/// Words that show Scheme when they open a form.
const SCHEME_HEADS: &str = "lambda λ let let* letrec set! begin cond do when unless call/cc read write display displayln \
    newline car cdr cons string-append";

impl Dialect {
    /// Its name in a sentence.
    pub fn name(self) -> &'static str {
        match self {
            Self::Scheme => "Scheme",
            Self::SchemeCell => "Scheme_cell",
            Self::Algol => "Algol",
            Self::Meta => "Metalanguage",
        }
    }

    pub(crate) fn is_scheme(self) -> bool {
        matches!(self, Self::Scheme | Self::SchemeCell)
    }

    /// The language that a text is plainly in, if any. The `foreign` words show some other language.
    pub fn guess(text: &str, foreign: &[&str]) -> Option<Self> {
        let code = code_of(text);
        let is_separator = |c: char| c.is_whitespace() || "()[]\u{feff}".contains(c);
        let has = |words: &[&str]| code.split(is_separator).any(|word| words.contains(&word));
        let opens = |words: &str| {
            let mut heads =
                code.split(['(', '[']).skip(1).filter_map(|rest| rest.split(is_separator).next());
            let words: Vec<&str> = words.split(' ').collect();
            heads.any(|head| words.contains(&head))
        };
        let first = code.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let is_algol = match first.split(is_separator).next() {
            Some("begin" | "skip" | "diverge") => true,
            Some("if") => has(&["then"]),
            _ => !first.starts_with('(') && code.contains(":="),
        };
        let has_lambda_term = (code.split(['λ', '\\']).skip(1))
            .any(|rest| rest.starts_with(char::is_alphabetic) && rest.contains('.'));
        let is_foreign = has(foreign);
        let guess = match () {
            () if is_foreign => None,
            () if is_algol => Some(Self::Algol),
            () if opens("cell-ref cell-set! make-cell") => Some(Self::SchemeCell),
            () if has_lambda_term || has(&["stop"]) && !first.starts_with('(') => Some(Self::Meta),
            () if first.starts_with("write(") || first.starts_with("read(") => Some(Self::Algol),
            () => None,
        };
        let defines_procedure =
            code.split("(define").skip(1).any(|rest| rest.trim_start().starts_with('('));
        let shows_scheme = opens(SCHEME_HEADS)
            || defines_procedure
            || has(&["#t", "#f", "quotient", "remainder", "modulo", "zero?"]);
        if !shows_scheme && !opens("define") {
            return guess;
        }
        // A course's Racket file may define a name as a quoted program of another language.
        let is_plain =
            guess.is_none() && !is_foreign && (shows_scheme || !code.contains(['\'', '’', '`']));
        // A program may give a variable any name, even one that shows another language.
        let reads_as_scheme = || {
            let may_be_open = guess == Some(Self::SchemeCell);
            scheme::read(text, Self::Scheme)
                .is_ok_and(|syntax| may_be_open || syntax.program().is_ok())
        };
        if is_plain || first.starts_with(['(', '[']) && reads_as_scheme() {
            Some(Self::Scheme)
        } else {
            guess
        }
    }
}

/// The text on one line, without what any of the languages takes for a comment.
fn code_of(text: &str) -> String {
    let has_block = ["#|", "#;", "#!", "#lang"].iter().any(|opener| text.contains(opener));
    let blanked = has_block.then(|| reader::without_comments(text));
    let lines = blanked.as_deref().unwrap_or(text).lines();
    let lines = lines.filter(|line| !line.trim_start().starts_with('%'));
    lines.flat_map(|line| [line.split(';').next().unwrap_or(line), " "]).collect()
}
