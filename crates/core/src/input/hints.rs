//! The slips that people make in s-expressions, and what to write instead. Each language adds its own.

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_languages::slips::Reading;
use lockstep_languages::{LANGUAGES, Language};
use lockstep_meta::definition::Definition;
use lockstep_syntax::{Grammar, Phrase, Sequence, Shape};

use super::forms;
use crate::definition::BuiltIn;

/// A user's own grammar has the default.
#[derive(Clone, Copy, Default)]
pub(super) struct Hints {
    language: Option<&'static dyn Language>,
    builtin: Option<(&'static str, &'static str)>,
}

impl Hints {
    pub fn of(definition: &Definition) -> Self {
        let builtin = definition.language().map(|language| (language.id(), language.name()));
        Self { language: lockstep_languages::of(definition), builtin }
    }

    /// What is known about a word that the grammar lacks.
    pub fn word(self, grammar: &Grammar, word: &str) -> Option<Diagnostic> {
        if word.is_empty() || grammar.is_keyword(word) {
            return None;
        }
        let (reading, word) =
            (Reading { grammar, builtin: self.builtin }, excerpt(word).to_lowercase());
        let known = LANGUAGES.iter().find_map(|language| language.unknown_word(reading, &word));
        known.or_else(|| reading.operator(&word)).or_else(|| {
            not_an_integer(&word).map(|(message, help)| Diagnostic::new(message).with_help(help))
        })
    }

    /// For a word that is probably meant as a variable.
    pub fn name(self, grammar: &Grammar, word: &str) -> Option<String> {
        let language = self.language.filter(|_| word.starts_with(char::is_alphabetic))?;
        language.variable(Reading { grammar, builtin: self.builtin })
    }

    /// A program whose count of arguments is missing, or is there when it should not be.
    pub fn header(
        self,
        grammar: &Grammar,
        program: &Phrase,
        parts: &[Shape],
    ) -> Option<Diagnostic> {
        let items = program.items()?;
        let keyword = items.first()?.symbol()?;
        let header = forms::headers(grammar).into_iter().find(|header| {
            header.keyword == keyword && parts.last() == Some(&Shape::Sort(header.body))
        })?;
        let second = program.item(1);
        let counted = second.and_then(Phrase::numeral).is_some();
        if let Some(error) = self.language.and_then(|language| language.wrong_header(program)) {
            return Some(error);
        }
        let fraction = second.and_then(Phrase::symbol).and_then(not_an_integer).is_some();
        (header.counts_arguments && !counted && !fraction).then(|| {
            let message = format!("expected the number of arguments after `{keyword}`");
            Diagnostic::at(second.unwrap_or(program).span(), message)
                .with_help(format!("a program that takes none starts `({keyword} 0`"))
        })
    }
}

/// `2.5`, `1/2`, `1e6`, `0x10`, `1_000`.
pub(super) fn not_an_integer(word: &str) -> Option<(String, String)> {
    let unsigned = word.trim_start_matches(['+', '-', '~', '.']);
    let numeric = |c: char| c.is_numeric() || "._/eE+-^%".contains(c);
    let looks_numeric = unsigned.starts_with(|c: char| c.is_numeric())
        && (unsigned.chars().all(numeric) || unsigned.starts_with("0x"));
    let help = "every number here is an integer, written in the digits 0 to 9";
    looks_numeric.then(|| (format!("`{}` is not an integer", excerpt(word)), help.to_owned()))
}

/// `2mul` or `swappop`, with the space put back.
pub(super) fn run_together(word: &str, keywords: &[&str]) -> Option<String> {
    let known = |part: &str| keywords.contains(&part) || part.parse::<i64>().is_ok();
    let mut halves = (1..word.len().min(40)).filter_map(|at| word.split_at_checked(at));
    let (first, second) = halves.find(|(first, second)| known(first) && known(second))?;
    Some(format!("{first} {second}"))
}

/// `(1 + 2)`, `(1 2 +)`, and `(+1 2)`, where the operator became a numeral's sign.
pub(super) fn misplaced_operator(items: &Sequence, operators: &[&str]) -> Option<String> {
    let is_operator = |item: &&Phrase| item.symbol().is_some_and(|word| operators.contains(&word));
    if items.first()?.symbol().is_some() {
        return None;
    }
    match items.iter().find(is_operator) {
        Some(operator) => Some(format!("the operator comes first: `({operator} … …)`")),
        None => {
            (items.len() == 2 && items.first()?.numeral().is_some() && operators.contains(&"-"))
                .then(|| "an operator comes first, with a space after it: `(- 5 2)`".to_owned())
        }
    }
}

pub(super) fn operand_count(operator: &str, wanted: usize, given: usize) -> Option<String> {
    match (operator, wanted, given) {
        ("-", 2, 1) => Some("to negate, subtract from zero: `(- 0 …)`".to_owned()),
        ("+" | "*" | "and" | "or", 2, 3..) => {
            Some(format!("nest them: `({operator} a ({operator} b c))`"))
        }
        _ => None,
    }
}

/// How to get from a phrase of one sort to one of another.
pub(super) fn conversion(found: &str, expected: &str) -> Option<&'static str> {
    LANGUAGES.iter().find_map(|language| language.conversion(found, expected))
}

pub(super) fn stray_mark(grammar: &Grammar, mark: char, span: Span) -> Diagnostic {
    let reading = Reading { grammar, builtin: None };
    if mark == '"'
        && let Some(error) = LANGUAGES.iter().find_map(|language| language.string(reading))
    {
        return error.placed(Some(span));
    }
    let (message, help) = match mark {
        ',' => {
            ("a comma has no meaning here", "separate things with spaces, and write 1,000 as 1000")
        }
        '"' => ("there are no strings in this language", "remove the quotation marks"),
        _ => ("a quote has no meaning inside a program", "remove it"),
    };
    Diagnostic::at(span, message).with_help(help)
}
