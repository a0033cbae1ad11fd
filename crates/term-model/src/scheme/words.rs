//! Scheme's keywords and names, and the refusal of one that is misused.

use std::collections::BTreeSet;

use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_syntax::sexpr::reader::{Datum, Kind};

use super::outside;

/// Each keyword, and how its form is written. A variable of the same name hides it.
pub(crate) const KEYWORDS: &[(&str, &str)] = &[
    ("lambda", "(lambda (x …) body)"),
    ("λ", "(λ (x …) body)"),
    ("set!", "(set! x e)"),
    ("letrec", "(letrec ((x e) …) body)"),
    ("letrec*", "(letrec* ((x e) …) body)"),
    ("if", "(if test then else)"),
    ("begin", "(begin e …)"),
    ("let", "(let ((x e) …) body)"),
    ("let*", "(let* ((x e) …) body)"),
    ("define", "(define x e)` or `(define (f x …) body)"),
    ("cond", "(cond (test e) … (else e))"),
    ("else", "(cond (test e) … (else e))"),
    ("=>", "(cond (test => procedure) …)"),
    ("do", "(do ((x start next) …) (test result) body …)"),
    ("and", "(and e …)"),
    ("or", "(or e …)"),
    ("when", "(when test body)"),
    ("unless", "(unless test body)"),
    ("make-cell", "(let ((x (make-cell e))) body)"),
    ("cell-ref", "(cell-ref x)"),
    ("cell-set!", "(cell-set! x e)"),
];

/// The reader makes `x₁` plain, but in Scheme it is another variable than `x1`.
pub(super) fn keep_subscripts(data: &mut [Datum], text: &str) {
    let is_subscript = |c: &char| ('₀'..='₉').contains(c);
    let mut pending: Vec<&mut Datum> = data.iter_mut().collect();
    while let Some(Datum { kind, span }) = pending.pop() {
        match kind {
            Kind::List(_, items) => pending.extend(items),
            Kind::Word(word) if !text[span.range()].is_ascii() => {
                let mut digits = text[span.range()].chars().filter(|c| c.is_numeric());
                let restored = |c: char| match c.is_numeric() {
                    true => digits.next().filter(is_subscript).unwrap_or(c),
                    false => c,
                };
                *word = word.chars().map(restored).collect();
            }
            _ => {}
        }
    }
}

pub(super) fn words(data: &[Datum]) -> BTreeSet<String> {
    let (mut pending, mut words): (Vec<&Datum>, _) = (data.iter().collect(), BTreeSet::new());
    while let Some(datum) = pending.pop() {
        pending.extend(datum.items().into_iter().flatten());
        words.extend(datum.word().filter(|word| !words.contains(*word)).map(str::to_owned));
    }
    words
}

pub(super) fn malformed(keyword: &str, span: Span) -> Diagnostic {
    let shape =
        KEYWORDS.iter().find(|(listed, _)| *listed == keyword).map_or("", |(_, shape)| shape);
    Diagnostic::at(span, format!("this `{keyword}` is not well formed"))
        .with_help(format!("write `{shape}`"))
}

pub(super) fn stray(mark: char, span: Span) -> Diagnostic {
    match mark {
        ',' => Diagnostic::at(span, "Scheme separates with spaces, not commas"),
        _ => outside::refusal("quoted data", span),
    }
}

pub(super) fn foreign(keyword: &str, span: Span) -> Diagnostic {
    match keyword {
        "set!" => {
            Diagnostic::at(span, "Scheme_cell has no `set!`").with_help("use `cell-set!` on a cell")
        }
        _ => Diagnostic::at(span, format!("`{keyword}` belongs to Scheme_cell"))
            .with_help("choose the language `scheme-cell`"),
    }
}
