//! Finds the program among a text's s-expressions, and supplies the header of a body that lacks one.

use lockstep_base::budget::counted;
use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_syntax::sexpr::reader::{Datum, Kind};
use lockstep_syntax::{Bracket, Form, Grammar, Phrase, Sequence};

use super::forms::{self, Header};
use super::mismatch::Mismatch;
use super::phrases::Builder;

/// The s-expressions of the program, and the list of arguments that follows it if there is one.
pub(super) fn split<'a>(
    grammar: &Grammar,
    data: &'a [Datum],
) -> Result<(&'a [Datum], Option<&'a Datum>), Diagnostic> {
    let keywords = forms::heads_of(grammar, grammar.program());
    let is_program = |datum: &Datum| {
        datum.head().is_some_and(|head| {
            keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(head))
                || lockstep_languages::guess::named(std::slice::from_ref(datum)).is_some()
        })
    };
    let mut programs = data.iter().enumerate().filter(|(_, datum)| is_program(datum));
    let Some((index, _)) = programs.next() else { return Ok((data, None)) };
    if let Some((_, second)) = programs.next() {
        return Err(Diagnostic::at(second.span, "this is a second program")
            .with_help("give one program at a time: remove it, or put `#;` before it"));
    }
    let (before, rest) = data.split_at(index);
    let (program, after) = rest.split_at(1);
    if let Some(span) = extent(before) {
        return Err(Diagnostic::at(span, "this comes before the start of the program")
            .with_help("remove it, or make it a comment by putting `;` before it"));
    }
    match after {
        [] => Ok((program, None)),
        [list] if is_argument_list(list) => Ok((program, Some(list))),
        [on, list] if on.word() == Some("on") && is_argument_list(list) => {
            Ok((program, Some(list)))
        }
        _ => Err(Diagnostic::at(extent(after), "this comes after the `)` that ends the program")
            .with_help("move it inside, or if these are arguments put them in brackets: `[3, 4]`")),
    }
}

fn is_argument_list(datum: &Datum) -> bool {
    match &datum.kind {
        Kind::List('(', items) => {
            datum.head() == Some("list")
                || items.iter().all(|item| item.word().is_none() && item.items().is_none())
        }
        kind => matches!(kind, Kind::List(..)),
    }
}

fn extent(data: &[Datum]) -> Option<Span> {
    Some(data.first()?.span.to(data.last()?.span))
}

/// The whole program. A body alone gets a header that takes as many arguments as are given.
pub(super) fn program(
    builder: &mut Builder<'_>,
    mismatch: &Mismatch<'_>,
    data: &[Datum],
    arguments: usize,
) -> Result<Phrase, Diagnostic> {
    let grammar = builder.grammar;
    let keywords = forms::heads_of(grammar, grammar.program());
    let is_keyword = |phrase: Option<&Phrase>| {
        phrase.and_then(Phrase::symbol).is_some_and(|word| keywords.contains(&word))
    };
    let list = |items| grammar.phrase(Form::List(Bracket::Round, items), extent(data));
    let items = builder.body(data)?;
    let only = items.first().filter(|_| items.len() == 1);
    let headers = forms::headers(grammar);
    let phrase = match (only, headers.first()) {
        (Some(only), _) if only.is_in(grammar.program()) || is_keyword(only.item(0)) => {
            only.clone()
        }
        _ if is_keyword(items.first()) => {
            builder.notes.add(Diagnostic::new("assumed parentheses around the program"));
            list(items)
        }
        (_, Some(header)) => {
            let (items, note) = with_header(grammar, header, items, arguments);
            builder.notes.add(note);
            list(items)
        }
        (Some(only), None) => only.clone(),
        (None, None) => list(items),
    };
    mismatch.check(&phrase, grammar.program()).map(|()| phrase)
}

fn with_header(
    grammar: &Grammar,
    header: &Header,
    items: Sequence,
    arguments: usize,
) -> (Sequence, Diagnostic) {
    let only = items.first().filter(|_| items.len() == 1);
    let mut body = match only.and_then(Phrase::items) {
        // `(5 2 sub)` means those commands: a program that only pushed them could have no answer.
        Some(inner) if header.body.sequence && !starts_a_form(grammar, inner) => inner.clone(),
        None if !header.body.sequence && items.len() > 1 => {
            let span =
                items.first().and_then(Phrase::span).zip(items.last().and_then(Phrase::span));
            let span = span.map(|(first, last)| first.to(last));
            [grammar.phrase(Form::List(Bracket::Round, items), span)].into_iter().collect()
        }
        _ => items,
    };
    let keyword = &header.keyword;
    let note = if header.counts_arguments {
        body.push(grammar.numeral(arguments));
        let given = counted(arguments as u64, "argument");
        format!("read this as the body of `({keyword} {arguments} …)`, a program of {given}")
    } else {
        format!("read this as the body of `({keyword} …)`")
    };
    body.push(grammar.symbol(keyword));
    (body, Diagnostic::new(note))
}

fn starts_a_form(grammar: &Grammar, items: &Sequence) -> bool {
    items.first().and_then(Phrase::symbol).is_some_and(|word| forms::heads(grammar).contains(&word))
}
