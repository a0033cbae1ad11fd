//! Reads the phrases of a law. A word is a metavariable where no identifier could stand, or if the user says so.

use lockstep_base::budget::MAX_SOURCE_BYTES;
use lockstep_base::diagnostic::{Diagnostic, Origin, Span, too_long};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::metavariable_name;
use lockstep_syntax::{DomainKind, Grammar, Mode, Phrase, Sort, Wanted};
use lockstep_tactics::concrete::Meanings;

use crate::definition::BuiltIn;
use crate::run::Options;

/// The most words that are tried both as identifiers and as metavariables.
const MOST_DOUBTFUL: usize = 8;
/// A longer text is a program and no law, and is read only once.
const LONGEST_LAW: usize = 2_000;

/// The definition that the options name, if it is in format 2.
pub(in crate::reasoning) fn definition_of(
    options: &Options,
) -> Result<Option<Definition>, Diagnostic> {
    let definition = match (&options.definition, options.language) {
        (Some(file), _) => {
            Definition::from_text(file).map_err(|error| error.within(Origin::Definition))?
        }
        (None, Some(language)) => Definition::builtin(language, options),
        (None, None) => return Ok(None),
    };
    Ok(definition.system().is_some().then_some(definition))
}

/// The domain of the definition's programs.
pub(super) fn program_sort(definition: &Definition) -> Sort {
    let first = definition.system().and_then(|system| system.inputs.first());
    first
        .and_then(|input| definition.grammar().sort_of(input))
        .unwrap_or(definition.grammar().program())
}

pub(super) fn meanings(definition: &Definition, sort: Sort) -> Result<Meanings, Diagnostic> {
    Meanings::of(definition, sort).ok_or_else(|| {
        let (title, sort) = (definition.title(), definition.grammar().name(sort));
        Diagnostic::new(format!("{title} gives no denotational meaning to {sort}"))
            .with_help("reasoning needs a valuation function, under Valuations")
    })
}

/// The texts as phrases of one domain, without sugar. A fault in the second says that it is there.
pub(super) fn phrases(
    definition: &Definition,
    texts: &[&str],
    for_all: &[String],
) -> Result<(Sort, Vec<Phrase>), Diagnostic> {
    let grammar = definition.grammar();
    if texts.iter().any(|text| text.len() > MAX_SOURCE_BYTES) {
        return Err(too_long());
    }
    let identifiers =
        grammar.sorts().find(|&sort| matches!(grammar.domain(sort).kind, DomainKind::Identifiers));
    let sort_of =
        |word: &str| metavariable_name(word).and_then(|name| grammar.sort_of_metavariable(&name));
    let forced: Vec<(&str, Sort)> =
        for_all.iter().filter_map(|word| Some((&**word, sort_of(word).or(identifiers)?))).collect();
    let mut doubtful: Vec<(&str, Sort)> = Vec::new();
    for text in texts.iter().filter(|text| text.len() <= LONGEST_LAW) {
        for word in words(grammar, text).into_iter().map(|span| &text[span.range()]) {
            let is_new = forced.iter().chain(&doubtful).all(|(known, _)| *known != word);
            let cannot_be_name =
                |sort: &Sort| identifiers.is_none_or(|names| !grammar.includes(*sort, names));
            doubtful.extend(
                sort_of(word)
                    .filter(|sort| is_new && cannot_be_name(sort))
                    .map(|sort| (word, sort)),
            );
        }
    }
    let all = (1_u32 << doubtful.len().min(MOST_DOUBTFUL)) - 1;
    let mut choices: Vec<u32> = (0..=all).collect();
    choices.sort_by_key(|chosen| chosen.count_ones());
    let mut sorts = vec![program_sort(definition)];
    for valuation in &definition.signature().valuations {
        sorts.extend((!sorts.contains(&valuation.sort)).then_some(valuation.sort));
    }
    let mut furthest: Option<Diagnostic> = None;
    for (index, sort) in sorts.into_iter().enumerate() {
        for chosen in &choices {
            let is_chosen = |bit: usize| bit >= MOST_DOUBTFUL || chosen >> bit & 1 == 1;
            let picked = doubtful
                .iter()
                .enumerate()
                .filter(|(bit, _)| is_chosen(*bit))
                .map(|(_, word)| word);
            let variables: Vec<_> = picked.chain(&forced).copied().collect();
            let place = |fault: &Diagnostic| {
                (fault.origin == Origin::SecondProgram, fault.span.map(|span| span.start))
            };
            match read_all(grammar, texts, sort, &variables) {
                Ok(phrases) => return Ok((sort, phrases)),
                Err(fault)
                    if index == 0
                        && furthest.as_ref().is_none_or(|known| place(known) < place(&fault)) =>
                {
                    furthest = Some(fault)
                }
                Err(_) => {}
            }
        }
    }
    Err(furthest.unwrap_or_else(|| Diagnostic::new("there is no program here")))
}

fn read_all(
    grammar: &Grammar,
    texts: &[&str],
    sort: Sort,
    variables: &[(&str, Sort)],
) -> Result<Vec<Phrase>, Diagnostic> {
    let read = |(side, text): (usize, &&str)| {
        let variable = |span: Span| {
            let (word, sort) = variables.iter().find(|(word, _)| *word == &text[span.range()])?;
            Some((span, grammar.variable(&metavariable_name(word)?, *sort)))
        };
        let ready: Vec<_> = words(grammar, text).into_iter().filter_map(variable).collect();
        let phrase = grammar.read_with(
            text,
            Span::new(0..text.len()),
            Wanted::Sort(sort),
            Mode::Program,
            &ready,
        );
        let origin = if side == 0 { Origin::Program } else { Origin::SecondProgram };
        phrase.map(|phrase| grammar.desugar(&phrase)).map_err(|fault| fault.within(origin))
    };
    texts.iter().enumerate().map(read).collect()
}

/// The words of a text that are in no comment and are no terminals.
fn words(grammar: &Grammar, text: &str) -> Vec<Span> {
    let is_letter = |c: char| c.is_alphanumeric() && !"λΛμ".contains(c) || "_'′″".contains(c);
    let (mut found, mut at) = (Vec::new(), grammar.skip_comments(text, 0));
    while let Some(first) = text[at..].chars().next() {
        let length = text[at..].find(|c| !is_letter(c)).unwrap_or(text.len() - at);
        if length > 0 && first.is_alphabetic() && !grammar.is_keyword(&text[at..at + length]) {
            found.push(Span::new(at..at + length));
        }
        at = grammar.skip_comments(text, at + length.max(first.len_utf8()));
    }
    found
}
