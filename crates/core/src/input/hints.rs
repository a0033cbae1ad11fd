//! The slips that people make in PostFix and EL, and what to write instead.
//!
//! Most hints apply wherever the grammar has the word they recommend, so a user's extension keeps them.

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_syntax::{Grammar, Phrase, Sequence, Shape};

use super::forms;
use crate::run::Language;

/// Each operation as PostFix and as EL spell it, then as other languages do.
const OPERATIONS: &[(&str, &str, &[&str])] = &[
    ("add", "+", &["plus"]),
    ("sub", "-", &["minus", "subtract"]),
    ("mul", "*", &["times", "mult", "multiply"]),
    ("div", "/", &["quotient", "divide", "//"]),
    ("rem", "%", &["remainder", "mod", "modulo"]),
    ("lt", "<", &["less"]),
    ("eq", "=", &["==", "eq?", "equal", "equal?"]),
    ("gt", ">", &["greater"]),
];

/// The comparisons that neither language has, and how PostFix and EL express each.
const COMPARISONS: &[(&str, [&str; 2], &str, &str)] = &[
    ("le", ["<=", "≤"], "gt 0 eq", "(or (< a b) (= a b))"),
    ("ge", [">=", "≥"], "lt 0 eq", "(or (> a b) (= a b))"),
    ("ne", ["!=", "≠"], "eq 0 eq", "(or (< a b) (> a b))"),
];

/// Commands of the PostFix that other courses use.
const OTHER_COURSES: &[(&str, &str)] = &[
    ("get", "write `nget`, which copies the numeral at the given depth to the top"),
    (
        "put",
        "no command here overwrites a value in the stack: rearrange it with `swap`, `pop` and `nget`",
    ),
    ("prs", "there are no strings and no printing here: remove it and its string"),
    ("pri", "there is no printing here: leave the integer on top of the stack, as the answer"),
];

/// Words of Forth, Scheme and the like, a keyword that shows the hint applies, and the hint.
const BORROWED: &[(&[&str], &str, &str)] = &[
    (&["drop"], "pop", "write `pop`"),
    (&["exch"], "swap", "write `swap`"),
    (&["over"], "nget", "write `2 nget`"),
    (&["push"], "exec", "a numeral pushes itself, so write it alone"),
    (&["if", "ifelse", "select"], "sel", "choose with `sel`: `test (then) (else) sel exec`"),
    (&["true", "#t"], "sel", "write `1`"),
    (&["false", "#f"], "sel", "write `0`"),
    (&["not"], "sel", "write `0 eq`"),
    (&["arg"], "nget", "the arguments start on the stack, with the first on top"),
    (&["#t"], "true", "write `true`"),
    (&["#f"], "false", "write `false`"),
    (&["&&", "&"], "and", "write `and`"),
    (&["||", "|"], "or", "write `or`"),
    (&["not", "!"], "if", "exchange the branches of the `if`, or reverse the comparison"),
];

#[derive(Clone, Copy, Default)]
pub(super) struct Hints {
    /// The built-in language, if the grammar is not a user's.
    pub language: Option<Language>,
}

impl Hints {
    /// What is known about a word that the grammar lacks.
    pub fn word(self, grammar: &Grammar, word: &str) -> Option<Diagnostic> {
        if word.is_empty() || grammar.is_keyword(word) {
            return None;
        }
        let word = &excerpt(word).to_lowercase();
        let (message, help) = (self.larger_language(word))
            .or_else(|| self.operator(grammar, word))
            .or_else(|| self.foreign(grammar, word))
            .or_else(|| argument_reference(grammar, word))
            .or_else(|| not_an_integer(word))?;
        Some(Diagnostic::new(message).with_help(help))
    }

    fn subject(self) -> &'static str {
        self.language.map_or("this language", Language::name)
    }

    fn larger_language(self, word: &str) -> Option<(String, String)> {
        let of_el = ["if", "true", "false", "<", "=", ">", "and", "or"].contains(&word);
        let help = match (self.language?, word) {
            (Language::Elmm, "/" | "%") => {
                let help = "choose full ELMM, whose meanings can be errors";
                return Some((format!("restricted ELMM has no `{word}`"), help.to_owned()));
            }
            (Language::Elmm, "arg") => "ELM has it: write `(elm N …)`, for N arguments",
            (Language::Elmm, _) if of_el => "EL has it: start the program with `(el 0`",
            (Language::Elm, _) if of_el => "EL has it: write `el` in place of `elm`",
            _ => return None,
        };
        Some((format!("{} has no `{word}`", self.subject()), help.to_owned()))
    }

    fn operator(self, grammar: &Grammar, word: &str) -> Option<(String, String)> {
        let (postfix, el, _) = OPERATIONS.iter().find(|(postfix, el, others)| {
            [*postfix, *el].contains(&word) || others.contains(&word)
        })?;
        let own = [postfix, el].into_iter().find(|own| grammar.is_keyword(own))?;
        let message = match word {
            _ if word == *postfix => format!("`{word}` is PostFix's spelling"),
            _ if word == *el => format!("`{word}` is EL's spelling"),
            _ => format!("{} has no `{word}`", self.subject()),
        };
        let place = if own == postfix { "after" } else { "before" };
        Some((message, format!("write `{own}` {place} its two operands")))
    }

    fn foreign(self, grammar: &Grammar, word: &str) -> Option<(String, String)> {
        let lacks = format!("{} has no `{word}`", self.subject());
        let other_course = format!("`{word}` is a command of other courses' PostFix, not this one");
        let is_postfix = grammar.is_keyword("nget");
        let comparison =
            COMPARISONS.iter().find(|(name, signs, ..)| *name == word || signs.contains(&word));
        match comparison {
            Some((name, _, commands, _)) if is_postfix => {
                let message = if *name == word { other_course } else { lacks };
                return Some((message, format!("write `{commands}`")));
            }
            Some((.., expression)) if grammar.is_keyword("or") => {
                return Some((lacks, format!("write `{expression}`")));
            }
            _ => {}
        }
        if let Some((_, help)) = OTHER_COURSES.iter().find(|(name, _)| is_postfix && *name == word)
        {
            return Some((other_course, (*help).to_owned()));
        }
        let borrowed = BORROWED
            .iter()
            .find(|(words, own, _)| words.contains(&word) && grammar.is_keyword(own));
        borrowed.map(|(.., help)| (lacks, (*help).to_owned()))
    }

    /// For a word that is probably meant as a variable.
    pub fn name(self, grammar: &Grammar, word: &str) -> Option<String> {
        let applies = self.language.is_some()
            && grammar.is_keyword("arg")
            && word.starts_with(char::is_alphabetic);
        applies.then(|| {
            format!("{} has no variables: the first argument is `(arg 1)`", self.subject())
        })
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
        if self.language == Some(Language::Elmm) && counted && items.len() == 3 {
            return Some(
                Diagnostic::at(second?.span(), "an ELMM program has no count of arguments")
                    .with_help("write `(elmm NE)` with one expression, or `(elm N NE)`"),
            );
        }
        let fraction = second.and_then(Phrase::symbol).and_then(not_an_integer).is_some();
        (header.counts_arguments && !counted && !fraction).then(|| {
            let message = format!("expected the number of arguments after `{keyword}`");
            Diagnostic::at(second.unwrap_or(program).span(), message)
                .with_help(format!("a program that takes none starts `({keyword} 0`"))
        })
    }
}

/// `$1`, as other courses write it, and `arg1`.
fn argument_reference(grammar: &Grammar, word: &str) -> Option<(String, String)> {
    let index = word.strip_prefix('$').or_else(|| word.strip_prefix("arg"))?;
    if !index.bytes().all(|b| b.is_ascii_digit()) || word == "arg" {
        return None;
    }
    let index = if index.is_empty() { "N" } else { index };
    let help = match grammar {
        _ if grammar.is_keyword("arg") => format!("write `(arg {index})`"),
        _ if grammar.is_keyword("nget") => {
            format!("the arguments start on the stack, from where `{index} nget` copies that one")
        }
        _ => format!("ELM has arguments: write `(arg {index})` in an `(elm N …)` program"),
    };
    let message = match word.starts_with('$') {
        true => format!("`{word}` is how other courses refer to an argument"),
        false => format!("`{word}` is not the way to refer to an argument"),
    };
    Some((message, help))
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
    match (found, expected) {
        ("BoolExp", "NumExp") => Some("`(if … 1 0)` turns a boolean into a number"),
        ("NumExp", "BoolExp") => Some("compare it with something, as in `(> … 0)`"),
        _ => None,
    }
}

pub(super) fn stray_mark(grammar: &Grammar, mark: char, span: Span) -> Diagnostic {
    let (message, help) = match mark {
        ',' => {
            ("a comma has no meaning here", "separate things with spaces, and write 1,000 as 1000")
        }
        '"' if grammar.is_keyword("nget") => (
            "there are no strings in this PostFix",
            "strings and `prs` belong to other courses' PostFix: remove them",
        ),
        '"' => ("there are no strings in this language", "remove the quotation marks"),
        _ => ("a quote has no meaning inside a program", "remove it"),
    };
    Diagnostic::at(span, message).with_help(help)
}
