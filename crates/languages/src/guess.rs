//! Which of the chapter's languages a text is in, by the name of its definition.

use lockstep_base::diagnostic::{Diagnostic, excerpt, nearest};
use lockstep_syntax::sexpr::reader::{Datum, Kind};

/// The keywords that start a program, each of which is the name of a definition.
const HEADERS: [&str; 4] = ["postfix", "el", "elm", "elmm"];

const ARITHMETIC: &[&str] = &["+", "-", "*", "/", "%"];
const ONLY_IN_EL: &[&str] = &["if", "<", "=", ">", "and", "or", "true", "false"];

/// The language that the text names. Its header may lack its parentheses.
pub fn named(data: &[Datum]) -> Option<&'static str> {
    let of = |word: &str| HEADERS.into_iter().find(|header| header.eq_ignore_ascii_case(word));
    data.first()
        .and_then(Datum::word)
        .and_then(of)
        .or_else(|| data.iter().find_map(|datum| datum.head().and_then(of)))
}

/// The smallest language that a body without its header fits.
pub fn guessed(data: &[Datum], has_arguments: bool) -> Result<&'static str, Diagnostic> {
    if let Some(header) = misspelt_header(data) {
        return Err(header);
    }
    let mut pending: Vec<&Datum> = data.iter().collect();
    let mut words = Vec::new();
    while let Some(datum) = pending.pop() {
        match &datum.kind {
            Kind::List(_, items) => pending.extend(items),
            Kind::Word(word) => words.push(word.to_lowercase()),
            _ => {}
        }
    }
    let uses = |keywords: &[&str]| words.iter().any(|word| keywords.contains(&word.as_str()));
    let uses_arguments = words.iter().any(|word| word == "arg" || word.starts_with('$'));
    let is_expression = match data {
        [only] => !uses(&["pop", "swap", "nget", "sel", "exec", "dup"]) && only.items().is_some(),
        // `- 5 2` has lost only its parentheses.
        [first, ..] => first
            .word()
            .map(str::to_lowercase)
            .is_some_and(|word| [ARITHMETIC, &["arg", "if"]].concat().contains(&word.as_str())),
        [] => false,
    };
    Ok(match () {
        () if !is_expression => "postfix",
        () if uses(ONLY_IN_EL) => "el",
        () if uses_arguments || uses(ARITHMETIC) && has_arguments => "elm",
        () if uses(ARITHMETIC) => "elmm",
        () => "postfix",
    })
}

/// `(postfi 0 1)`, and the headers of other courses' languages.
fn misspelt_header(data: &[Datum]) -> Option<Diagnostic> {
    let head = data.first()?.items()?.first()?;
    let word = head.word()?.to_lowercase();
    let help = match word.as_str() {
        // As near to `el` as any slip would be.
        "sel" | "eq" => return None,
        "intex" => "ELM is the same language, with `(arg 1)` for `$1`: write `elm`".to_owned(),
        "postfix2" | "postfix+dup" => "write `postfix`, or give a definition for it".to_owned(),
        _ => format!("did you mean `{}`?", nearest(&word, HEADERS)?),
    };
    let message = format!("there is no language called `{}`", excerpt(&word));
    Some(Diagnostic::at(head.span, message).with_help(help))
}
