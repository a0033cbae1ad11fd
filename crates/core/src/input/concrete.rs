//! Reads a program and its arguments by a definition in format 2.

use lockstep_base::Limits;
use lockstep_base::budget::MAX_SOURCE_BYTES;
use lockstep_base::diagnostic::{Diagnostic, Origin, Span};
use lockstep_meta::definition::Definition;
use lockstep_syntax::{Grammar, Map, Mode, Phrase, Sequence, Sort, Wanted, with_article};

/// The program as it was typed, sugar and all, and a phrase for each further input.
pub(super) fn inputs(
    definition: &Definition,
    text: &str,
    arguments: &str,
) -> Result<(Phrase, Sequence), Diagnostic> {
    let grammar = definition.grammar();
    let inputs = definition.system().map_or(&[][..], |system| &system.inputs);
    let mut sorts = inputs.iter().filter_map(|input| grammar.sort_of(input));
    let sort = sorts.next().unwrap_or(grammar.program());
    within_limit(text)?;
    if grammar.skip_comments(text, 0) == text.len() {
        let help = format!("type {} of {}", with_article(grammar, sort), definition.title());
        return Err(Diagnostic::new("there is no program here").with_help(help));
    }
    let program = grammar.read(text, Span::new(0..text.len()), Wanted::Sort(sort), Mode::Program);
    // A doubtful grammar is the likeliest cause.
    let program = program.map_err(|error| match definition.warnings().first() {
        Some(warning) => error.with_help(format!("in the definition, {warning}")),
        None => error,
    })?;
    let arguments = within_limit(arguments)
        .and_then(|()| further(grammar, &sorts.collect::<Vec<_>>(), arguments));
    Ok((program, arguments.map_err(|error| error.within(Origin::Arguments))?))
}

fn within_limit(text: &str) -> Result<(), Diagnostic> {
    match text.len() > MAX_SOURCE_BYTES {
        true => Err(Diagnostic::new("this text is past the limit of 1 MB")),
        false => Ok(()),
    }
}

/// The arguments stand apart by commas, semicolons or spaces. A map that is left out is empty.
fn further(grammar: &Grammar, sorts: &[Sort], text: &str) -> Result<Sequence, Diagnostic> {
    if sorts.is_empty() && grammar.skip_comments(text, 0) < text.len() {
        let error = Diagnostic::at(
            Span::new(0..text.len()),
            "a program of this language takes no arguments",
        );
        return Err(error.with_help("leave them out"));
    }
    let mut cuts = Limits::ARGUMENT_CUTS;
    let phrases = from(grammar, sorts, text, 0, &mut cuts)?;
    // A place in the arguments would be taken for one in the program.
    Ok(phrases.iter().map(|phrase| grammar.desugar(phrase).without_spans()).collect())
}

fn from(
    grammar: &Grammar,
    sorts: &[Sort],
    text: &str,
    start: usize,
    cuts: &mut usize,
) -> Result<Vec<Phrase>, Diagnostic> {
    let Some((&sort, others)) = sorts.split_first() else { return Ok(Vec::new()) };
    let read = |end| grammar.read(text, Span::new(start..end), Wanted::Sort(sort), Mode::Program);
    let whole = read(text.len()).and_then(|first| {
        let missing = |&sort: &Sort| {
            let error = || {
                Diagnostic::new(format!("an argument is missing: {}", with_article(grammar, sort)))
            };
            grammar.map_domain(sort).map(Map::empty).ok_or_else(error)
        };
        [Ok(first)].into_iter().chain(others.iter().map(missing)).collect()
    });
    if whole.is_ok() || others.is_empty() {
        return whole;
    }
    let places = |mark| text[start..].rmatch_indices(mark).map(move |(at, _)| start + at);
    for end in [';', '\n', ',', ' '].into_iter().flat_map(places) {
        let Some(left) = cuts.checked_sub(1) else { break };
        *cuts = left;
        if let Ok(first) = read(end)
            && let Ok(rest) = from(grammar, others, text, end + 1, cuts)
        {
            return Ok([vec![first], rest].concat());
        }
    }
    whole
}
