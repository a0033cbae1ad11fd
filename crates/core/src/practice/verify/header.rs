//! Which definition a written proof is about, and which program.

use super::layout::Item;
use crate::definition::Definition;
use crate::diagnostic::{Diagnostic, Span, excerpt};
use crate::input::Program;
use crate::metalanguage::{Op, Term};
use crate::run::Options;
use crate::syntax::Sequence;

pub(super) fn field(items: &[Item], wanted: &str) -> Option<Span> {
    items.iter().find_map(|item| match item {
        Item::Header(name, value) if *name == wanted => Some(*value),
        _ => None,
    })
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

/// The program that the headers give, or that the first line is the meaning of.
pub(super) fn program(
    definition: &Definition,
    text: &str,
    items: &[Item],
    first: Option<&Term>,
) -> Option<Program> {
    let value = |name| field(items, name).map(|span| &text[span.range()]);
    let grammar = definition.grammar();
    let options = Options::default();
    let (phrase, arguments) = match value("program") {
        Some(written) => {
            let own = Options { definition: Some(definition.text().into()), ..Options::default() };
            let read = Program::read(written, value("arguments").unwrap_or_default(), &own).ok()?;
            (read.phrase, read.arguments)
        }
        None => {
            let (head, arguments) = first.filter(|first| !first.is_open())?.spine();
            let Op::Valuation(_, phrase) = head.op() else { return None };
            let integers = arguments.iter().take(1).flat_map(Term::items);
            let numerals = integers.map(|n| Some(grammar.numeral(n.as_integer()?.clone())));
            (phrase.clone(), numerals.collect::<Option<Sequence>>()?)
        }
    };
    phrase
        .is_in(grammar.program())
        .then(|| Program::from_phrase(definition.clone(), phrase, arguments, &options))
}
