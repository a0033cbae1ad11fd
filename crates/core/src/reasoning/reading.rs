//! Reads one or two texts as phrases of one syntactic domain.

use lockstep_base::budget::deep;
use lockstep_base::diagnostic::{Diagnostic, Origin, excerpt};
use lockstep_meta::definition::Definition;
use lockstep_syntax::{DomainKind, Form, Grammar, Phrase, Sort};

use super::subject::{Subject, functions_on};
use crate::definition::BuiltIn;
use crate::input::{Program, read_phrase};
use crate::run::{Language, Options};

/// A text, with the options for its own language and definition.
pub(super) type Text<'a> = (&'a str, Options);

pub(super) fn pair<'a>(
    left: &'a str,
    right: &'a str,
    options: &Options,
    second: Option<Language>,
) -> [Text<'a>; 2] {
    [
        (left, options.clone()),
        (right, Options { language: second.or(options.language), ..options.clone() }),
    ]
}

fn blame(index: usize, error: Diagnostic) -> Diagnostic {
    match (index, error.origin) {
        (1, Origin::Program) => error.within(Origin::SecondProgram),
        _ => error,
    }
}

pub(super) fn read(texts: &[Text<'_>]) -> Result<Vec<Subject>, Diagnostic> {
    let programs: Vec<_> = texts.iter().map(|(text, options)| program(text, options)).collect();
    let names_variables = texts.iter().any(|(_, options)| !options.for_all.is_empty());
    if names_variables || programs.iter().any(Result::is_err) {
        let whole = |definition: &Definition| {
            read_as(texts, definition, definition.grammar().program(), true)
        };
        if let Some(subjects) =
            definitions(texts)?.iter().find_map(|definition| whole(definition).ok())
        {
            return Ok(subjects);
        }
    }
    let mut whole = Vec::new();
    for (index, program) in programs.into_iter().enumerate() {
        whole.push(program.map_err(|error| blame(index, error))?);
    }
    match whole.iter().position(Option::is_none) {
        None => Ok(whole.into_iter().flatten().collect()),
        Some(index) if whole.iter().any(Option::is_some) => {
            let error =
                Diagnostic::new("this is a part of a program, but the other is a whole one");
            Err(blame(
                index,
                error.with_help("give both their headers, such as `(postfix 2 …)`, or neither"),
            ))
        }
        Some(_) => read_parts(texts),
    }
}

/// The text as a whole program, unless it has no header.
fn program(text: &str, options: &Options) -> Result<Option<Subject>, Diagnostic> {
    match Program::read(text, "", options) {
        Ok(program) => {
            // A header that the reader supplied has no place in the text.
            let typed = program.phrase.item(0).unwrap_or(&program.phrase).span().is_some();
            Ok(typed.then(|| Subject::of_program(&program)))
        }
        Err(error) => {
            let mut words = text.split(|c: char| !c.is_alphanumeric()).map(str::to_lowercase);
            let whole = error.origin == Origin::Definition
                || words.any(|word| Language::from_id(&word).is_some());
            if whole { Err(error) } else { Ok(None) }
        }
    }
}

fn read_parts(texts: &[Text<'_>]) -> Result<Vec<Subject>, Diagnostic> {
    let definitions = definitions(texts)?;
    // Without identifiers, a text that reads without metavariables has none. One that needs them is
    // more often an expression than a sequence, so the languages are then tried from the last.
    let plain = definitions.iter().map(|definition| (definition, false));
    let mut attempts: Vec<_> =
        plain.chain(definitions.iter().rev().map(|definition| (definition, true))).collect();
    if definitions.iter().any(|definition| identifiers(definition.grammar()).is_some()) {
        attempts.reverse();
    }
    let mut complaint: Option<Diagnostic> = None;
    for (definition, metavariables) in attempts {
        let grammar = definition.grammar();
        let mut sorts = grammar.named_sorts();
        sorts.retain(|sort| {
            *sort != grammar.program() && !functions_on(definition, *sort).is_empty()
        });
        sorts.retain(|sort| Some(*sort) != grammar.sort_named("Configuration"));
        sorts.sort_by_key(|sort| !sort.sequence);
        for sort in sorts {
            let error = match read_as(texts, definition, sort, metavariables) {
                Ok(subjects) => return Ok(subjects),
                Err(error) => error,
            };
            // The reading that got furthest is the one that was meant.
            let progress = |error: &Diagnostic| {
                (error.origin == Origin::SecondProgram, error.span.map(|span| span.start))
            };
            complaint =
                complaint.filter(|earlier| progress(earlier) >= progress(&error)).or(Some(error));
        }
    }
    Err(complaint.unwrap_or_else(|| {
        Diagnostic::new("in this language, only whole programs have a meaning to compare")
    }))
}

fn read_as(
    texts: &[Text<'_>],
    definition: &Definition,
    sort: Sort,
    metavariables: bool,
) -> Result<Vec<Subject>, Diagnostic> {
    let (grammar, mut phrases) = (definition.grammar(), Vec::new());
    for (index, (text, _)) in texts.iter().enumerate() {
        phrases.push(
            read_phrase(grammar, text, sort, metavariables).map_err(|error| blame(index, error))?,
        );
    }
    let for_all = texts.first().map_or(&[][..], |(_, options)| &options.for_all);
    let mut variables = Vec::new();
    phrases.iter().for_each(|phrase| phrase.variables(&mut variables));
    // A word in lower case is an identifier wherever one can stand, unless it is said not to be.
    for (name, _) in &variables {
        if !name.starts_with(char::is_uppercase) && !for_all.iter().any(|word| **word == **name) {
            phrases =
                replaced(grammar, &phrases, name, &grammar.symbol(name), sort).unwrap_or(phrases);
        }
    }
    for word in for_all.iter().filter(|word| !variables.iter().any(|(name, _)| **name == ***word)) {
        let domains =
            [grammar.sort_of_metavariable(word), identifiers(grammar)].into_iter().flatten();
        let mut readings = domains
            .filter(|_| !grammar.is_keyword(word))
            .map(|domain| grammar.variable(word, domain));
        phrases = readings
            .find_map(|variable| replaced(grammar, &phrases, word, &variable, sort))
            .ok_or_else(|| {
                Diagnostic::new(format!("`{}` cannot be a metavariable here", excerpt(word)))
                    .with_help("name an identifier, or a metavariable that the definition declares")
            })?;
    }
    Ok(phrases
        .into_iter()
        .map(|phrase| Subject { definition: definition.clone(), phrase, sort })
        .collect())
}

/// The phrases with another reading of a word, if they are then still in their domain.
fn replaced(
    grammar: &Grammar,
    phrases: &[Phrase],
    word: &str,
    reading: &Phrase,
    sort: Sort,
) -> Option<Vec<Phrase>> {
    fn within(grammar: &Grammar, phrase: &Phrase, word: &str, reading: &Phrase) -> Phrase {
        match phrase.form() {
            Form::Symbol(name) | Form::Variable(name, _) if **name == *word => reading.clone(),
            Form::List(_, items) => super::generate::with_items(
                grammar,
                phrase,
                items.iter().map(|item| deep(|| within(grammar, item, word, reading))),
            ),
            _ => phrase.clone(),
        }
    }
    phrases
        .iter()
        .map(|phrase| Some(within(grammar, phrase, word, reading)).filter(|new| new.is_in(sort)))
        .collect()
}

fn identifiers(grammar: &Grammar) -> Option<Sort> {
    grammar.sorts().find(|sort| matches!(grammar.domain(*sort).kind, DomainKind::Identifiers))
}

/// The definitions that parts of programs may belong to, the likeliest first.
fn definitions(texts: &[Text<'_>]) -> Result<Vec<Definition>, Diagnostic> {
    let Some((_, options)) = texts.first() else { return Ok(Vec::new()) };
    if texts.iter().any(|(_, other)| other.definition != options.definition) {
        return Err(Diagnostic::new(
            "the two have different definitions, so only whole programs can be compared",
        )
        .with_help("give both their headers, or one definition for both"));
    }
    if let Some(text) = &options.definition {
        return Ok(vec![Definition::from_text(text)?]);
    }
    let style = Options { restricted: false, with_int: true, ..options.clone() };
    let mut given: Vec<Language> =
        texts.iter().filter_map(|(_, options)| options.language).collect();
    given.dedup();
    let given: Vec<_> =
        given.into_iter().map(|language| Definition::builtin(language, &style)).collect();
    // A language's first definition has the phrases of all its others, with the same meanings.
    let widest = |definition: &Definition| {
        lockstep_languages::of(definition).map(|language| language.definitions()[0])
    };
    match &given[..] {
        [] => {
            let ids = lockstep_languages::LANGUAGES
                .iter()
                .filter_map(|language| Language::from_id(language.definitions()[0]));
            Ok(ids.map(|language| Definition::builtin(language, &style)).collect())
        }
        [first, second] if widest(first) == widest(second) => {
            Ok(widest(first).and_then(Definition::named).into_iter().collect())
        }
        [_, _] => Err(Diagnostic::new("a command sequence cannot be compared with an expression")
            .with_help("compare whole programs, with their headers")),
        _ => Ok(given),
    }
}
