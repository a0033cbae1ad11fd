//! Which definition a written proof is about, and which program.

use lockstep_base::budget::DEFAULT_MAX_STEPS;
use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Term};

use super::layout::Item;
use crate::definition::BuiltIn;
use crate::input::Program;
use crate::run::{Grain, Language, Options};

pub(super) fn field(items: &[Item], wanted: &str) -> Option<Span> {
    items.iter().find_map(|item| match item {
        Item::Header(name, value) if *name == wanted => Some(*value),
        _ => None,
    })
}

/// The row of the run at which a printed proof starts.
pub(super) fn row(text: &str, items: &[Item]) -> usize {
    field(items, "row").and_then(|span| text[span.range()].parse().ok()).unwrap_or(0)
}

/// The built-in definition that the proof names or, failing that, the one that its words point to.
pub(super) fn definition(text: &str, items: &[Item]) -> Result<Definition, Diagnostic> {
    let span = field(items, "definition");
    let named = span.map(|span| text[span.range()].to_lowercase());
    let has = |words: &[&str]| words.iter().any(|word| text.contains(word));
    let name = match named.as_deref().or_else(|| language(text)) {
        // These two only add helpers, and give every program the same meaning.
        Some("elmm") if has(&["with-int"]) => "elmm-with-int",
        Some("postfix") if has(&["&stack", "with-stack-values"]) => "postfix-with-stack",
        Some("elmm") if named.is_none() && !has(&["Answer", "matching", "/", "%"]) => {
            "elmm-restricted"
        }
        name => name.unwrap_or_default(),
    };
    if let Some(language) = Language::from_id(name).filter(|own| own.is_in_term_model()) {
        return Ok(Definition::builtin(language, &Options::default()));
    }
    Definition::named(name).ok_or_else(|| {
        let names = Definition::names().join(", ");
        match span {
            Some(span) if name.ends_with("(own)") => {
                Diagnostic::at(span, "this proof is about a definition that is not built in")
                    .with_help("give its file too: on the command line, with `--definition FILE`")
            }
            Some(span) => {
                Diagnostic::at(span, format!("there is no built-in definition `{}`", excerpt(name)))
                    .with_help(format!("they are {names}"))
            }
            None => Diagnostic::new("this proof does not say which definition it is about")
                .with_help(format!(
                    "start it with a line `definition: NAME`, naming one of {names}"
                )),
        }
    })
}

fn language(text: &str) -> Option<&str> {
    let mut words = text.split(|c: char| !c.is_alphanumeric());
    let keyword = words.clone().find(|word| ["postfix", "el", "elm", "elmm"].contains(word));
    keyword.or(words.any(|word| ["𝒬", "𝒞", "Stack"].contains(&word)).then_some("postfix"))
}

/// The program that the headers give, or that the first line is the meaning of, in the case that assumes just this.
pub(super) fn program(
    definition: &Definition,
    text: &str,
    items: &[Item],
    first: Option<&Term>,
    assumption: Option<&str>,
) -> Option<Program> {
    let value = |name| field(items, name).map(|span| text[span.range()].to_owned());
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
    let cases = read(&options).filter(|own| own.definition.name() == definition.name())?.cases();
    if !cases.is_empty() {
        options.case = cases.iter().position(|case| Some(&*case.to_string()) == assumption)?;
    }
    read(&options)
}

/// The run that the headers give. Its input and budget decide the order in which the clauses unfold.
pub(super) fn term_model_program(
    language: Language,
    text: &str,
    items: &[Item],
) -> Result<Program, Diagnostic> {
    let value = |name| field(items, name).map(|span| &text[span.range()]);
    let place = field(items, "program").ok_or_else(|| {
        Diagnostic::new("a proof in the term model is checked only as `prove` prints it")
            .with_help("keep its line `program: …`")
    })?;
    let max_steps = value("max-steps").and_then(|steps| steps.parse().ok());
    let grain = Grain::ALL.iter().find(|grain| Some(grain.id()) == value("by"));
    let options = Options {
        language: Some(language),
        input: value("input").unwrap_or_default().to_owned(),
        grain: grain.copied().unwrap_or_default(),
        // A proof must not be able to ask for any amount of work.
        max_steps: max_steps.unwrap_or(u64::MAX).min(DEFAULT_MAX_STEPS),
        ..Options::default()
    };
    Program::read(&text[place.range()], "", &options).map_err(|error| {
        Diagnostic::at(place, "this program, or its input, cannot be read").with_help(error.message)
    })
}
