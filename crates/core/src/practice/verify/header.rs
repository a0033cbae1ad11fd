//! Which definition a written proof is about, and which program.

use lockstep_base::budget::DEFAULT_MAX_STEPS;
use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Term};

use super::typed::{self, Document};
use crate::definition::BuiltIn;
use crate::input::Program;
use crate::practice::reading;
use crate::run::{Grain, Language, Options};

/// How many lines show which definition a proof without a header is about.
const GUESSED_FROM: usize = 40;

/// The text in its parts, if it is a proof about one definition.
pub(super) fn document(
    text: &str,
    definition: &Definition,
    inline_signs: bool,
) -> Result<Document, Diagnostic> {
    let document = Document::read(text, definition, inline_signs);
    if document.lines().next().is_none() {
        return Err(no_proof());
    }
    let first = document.header("definition");
    if let Some((_, span)) = document.headers("definition").find(|(name, _)| Some(*name) != first) {
        return Err(Diagnostic::at(span, "a proof is about one definition"));
    }
    Ok(document)
}

fn no_proof() -> Diagnostic {
    Diagnostic::new("there is no proof here")
        .with_help("write a term, and then each further line after `=`")
}

/// The row of the run at which a printed proof starts.
pub(super) fn row(document: &Document) -> usize {
    document.header("row").and_then(|row| row.parse().ok()).unwrap_or(0)
}

/// The built-in definition that the proof names or is written in, and a second if it compares two languages.
pub(super) fn definitions(text: &str) -> Result<(Definition, Option<Definition>), Diagnostic> {
    let Some((names, span)) = typed::header(text, "definition") else {
        return Ok((guess(text)?, None));
    };
    let names = names.to_lowercase();
    let (first, second) = names.split_once(" and ").map_or((&*names, None), |(a, b)| (a, Some(b)));
    Ok((named(first, span, text)?, second.map(|name| named(name, span, text)).transpose()?))
}

fn named(name: &str, span: Span, text: &str) -> Result<Definition, Diagnostic> {
    if let Some(language) = Language::from_id(name).filter(|language| language.is_in_term_model()) {
        return Ok(Definition::builtin(language, &Options::default()));
    }
    let Some(definition) = Definition::named(name) else {
        if name.ends_with("(own)") {
            return Err(Diagnostic::at(
                span,
                "this proof is about a definition that is not built in",
            )
            .with_help("give its file too: on the command line, with `--definition FILE`"));
        }
        // "restricted ELMM" is not a name, but the lines say which ELMM it is.
        let mut words = name.split(|c: char| !c.is_alphanumeric());
        if name.contains(' ') && words.any(|word| Definition::names().contains(&word)) {
            return guess(text);
        }
        let message = format!("there is no built-in definition `{}`", excerpt(name));
        return Err(Diagnostic::at(span, message)
            .with_help(format!("they are {}", Definition::names().join(", "))));
    };
    // A definition called NAME-with-… only adds helpers, and gives every program the same meaning.
    let names =
        Definition::names().into_iter().filter(|other| other.starts_with(&format!("{name}-with-")));
    let is_meant = |variant: &Definition| {
        let mut added =
            variant.helpers().iter().filter(|helper| definition.helper(&helper.name).is_none());
        added.any(|helper| text.contains(&*helper.name))
    };
    Ok(names.filter_map(Definition::named).find(is_meant).unwrap_or(definition))
}

/// The definition that can read the most lines, or of several the one with the least in it.
fn guess(text: &str) -> Result<Definition, Diagnostic> {
    let (mut best, mut has_lines) = (None, false);
    for definition in Definition::names().into_iter().filter_map(Definition::named) {
        let document = Document::read(text, &definition, true);
        has_lines |= document.lines().next().is_some();
        let size = definition.helpers().len() + definition.clauses().len();
        let rank = (fitting_lines(&document, &definition), std::cmp::Reverse(size));
        if rank.0 > 0 && best.as_ref().is_none_or(|(best, _)| rank > *best) {
            best = Some((rank, definition));
        }
    }
    match best {
        Some((_, definition)) => Ok(definition),
        None if !has_lines => Err(no_proof()),
        None => {
            let names = Definition::names().join(", ");
            Err(Diagnostic::new("this proof does not say which definition it is about").with_help(
                format!("start it with a line `definition: NAME`, naming one of {names}"),
            ))
        }
    }
}

/// A point for each line that is parsed, and one more if it is well typed. None if no line uses the definition.
fn fitting_lines(document: &Document, definition: &Definition) -> usize {
    let (mut first, mut points, mut is_used) = (None, 0, false);
    for line in document.lines().take(GUESSED_FROM) {
        let heads = [Some(line.range.clone()), line.tail.map(|tail| line.range.start..tail)];
        let terms: Vec<Term> = heads
            .iter()
            .flatten()
            .filter_map(|range| Some(document.term(definition, range).ok()?.term))
            .collect();
        first = first.filter(|_| !line.starts_chain);
        // An unknown has a short name. A long one is a helper of another definition.
        let fits = |term: &&Term| {
            reading::free_names(term)
                .all(|(name, _)| name.chars().take_while(|c| c.is_alphabetic()).count() < 3)
                && reading::check_types(definition, first.as_ref().unwrap_or(term), term).is_ok()
        };
        let typed = terms.iter().find(fits).cloned();
        points += usize::from(!terms.is_empty()) + usize::from(typed.is_some());
        let is_particular =
            |part: &Term| matches!(part.op(), Op::Helper(_) | Op::Valuation(..) | Op::Injection(_));
        is_used |= terms.iter().flat_map(Term::parts).any(is_particular);
        first = first.or(typed);
    }
    if is_used { points } else { 0 }
}

/// The program that the headers give, or that the first line is the meaning of, in the case that assumes just this.
pub(super) fn program(
    definition: &Definition,
    document: &Document,
    first: Option<&Term>,
    assumption: Option<&str>,
) -> Option<Program> {
    let value = |name| document.header(name).map(str::to_owned);
    let (written, arguments) = match value("program") {
        Some(written) => (written, value("arguments").unwrap_or_default()),
        None => {
            let (head, arguments) = first?.spine();
            let Op::Valuation(_, phrase) = head.op() else { return None };
            let spelled = |argument: Term| match argument.op() {
                Op::Free(name) => Some(format!("{name} ")),
                _ => Some(format!("{} ", argument.as_integer()?)),
            };
            let arguments = arguments.iter().take(1).flat_map(Term::items).map(spelled);
            phrase.is_in(definition.grammar().program()).then_some(())?;
            (phrase.to_string(), arguments.collect::<Option<_>>()?)
        }
    };
    let mut options = Options {
        definition: definition.language().is_none().then(|| definition.text().into()),
        with_int: definition.name() == "elmm-with-int",
        with_stack: definition.name() == "postfix-with-stack",
        restricted: definition.name() == "elmm-restricted",
        ..Options::default()
    };
    let read = |options: &Options| Program::read(&written, &arguments, options).ok();
    let cases =
        read(&options).filter(|program| program.definition.name() == definition.name())?.cases();
    if !cases.is_empty() {
        options.case = cases.iter().position(|case| Some(&*case.to_string()) == assumption)?;
    }
    read(&options)
}

/// The program that the headers give, if any. Its run gives names such as κ₁₇ their meaning.
pub(super) fn term_model_program(
    definition: &Definition,
    document: &Document,
) -> Result<Option<Program>, Diagnostic> {
    let value = |name| document.header(name);
    let Some((text, place)) = document.headers("program").next() else { return Ok(None) };
    let max_steps = value("max-steps").and_then(|steps| steps.parse().ok());
    let grain = Grain::ALL.iter().find(|grain| Some(grain.id()) == value("by"));
    let options = Options {
        language: definition.language(),
        input: value("input").unwrap_or_default().to_owned(),
        grain: grain.copied().unwrap_or_default(),
        // A proof must not be able to ask for any amount of work.
        max_steps: max_steps.unwrap_or(u64::MAX).min(DEFAULT_MAX_STEPS),
        ..Options::default()
    };
    Program::read(text, "", &options).map(Some).map_err(|error| {
        Diagnostic::at(place, "this program, or its input, cannot be read").with_help(error.message)
    })
}
