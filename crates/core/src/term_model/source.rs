//! From a text in any of the four languages to a type-checked term.

use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::{MAX_SOURCE_BYTES, counted};
use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_base::integer::Int;
use lockstep_syntax::sexpr::reader;

use super::meta::check::Checker;
use super::meta::{self, Constant, Term, Variable};
use super::phrases::{collapsed, without_comments};
use super::{algol, scheme};
use crate::run::{Language, Options};

/// The types of a Scheme expression's translation and of an Algol command's.
pub(super) const EXPRESSION: &str = "(Val → pr) → pr";
pub(super) const COMMAND: &str = "pr → pr";

/// Something that a phrase uses and does not bind.
pub(crate) struct Unknown {
    pub variable: Variable,
    pub role: Role,
    /// Where it is used. Only for an arbitrary expression is every place listed.
    pub spans: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Variable,
    /// An Algol procedure, and whether it takes an argument, if a call shows that.
    Procedure(Option<bool>),
    /// The `e` of equivalence (1).
    Expression,
}

/// A phrase's meaning, which may be open.
pub(crate) struct Translation {
    pub term: Term,
    pub unknowns: Vec<Unknown>,
    /// The part of the text that is the phrase.
    pub span: Span,
    /// Whether it is several Scheme forms, or a definition, and so no expression as it stands.
    pub is_body: bool,
    pub notes: Vec<Diagnostic>,
}

/// A closed term of type `pr`, and the program that it translates.
pub(crate) struct Source {
    pub language: Language,
    pub text: Rc<str>,
    /// The text with its comments blanked out.
    pub(super) code: Rc<str>,
    pub(super) term: Term,
    /// The integers that `read` receives.
    pub(super) input: Rc<[Int]>,
    pub notes: Vec<Diagnostic>,
}

impl Translation {
    /// With `arbitrary`, a free `e` of Scheme stands for any expression.
    pub fn read(
        text: &str,
        language: Language,
        arbitrary: &dyn Fn(&str) -> bool,
    ) -> Result<Self, Diagnostic> {
        check_size(text)?;
        match language {
            Language::Algol => algol::translate(text),
            Language::Meta => {
                let (term, unknowns) = meta::reader::read(text)?;
                Ok(Self {
                    term,
                    unknowns,
                    span: Span::new(0..text.len()),
                    is_body: false,
                    notes: Vec::new(),
                })
            }
            _ => Ok(scheme::read(text, language)?.expression(arbitrary)),
        }
    }
}

impl Source {
    pub fn read(text: &str, language: Language, input: Vec<Int>) -> Result<Self, Diagnostic> {
        check_size(text)?;
        let (term, notes) = match language {
            Language::Algol | Language::Meta => {
                let Translation { term, unknowns, notes, .. } =
                    Translation::read(text, language, &|_| false)?;
                if let Some(unknown) = unknowns.first() {
                    return Err(unbound(unknown, language));
                }
                (process(term, language)?, notes)
            }
            _ => {
                let syntax = scheme::read(text, language)?;
                (process(syntax.program()?, language)?, syntax.notes)
            }
        };
        let code = without_comments(text, language);
        Ok(Self { language, text: text.into(), code, term, input: input.into(), notes })
    }

    pub(super) fn is_scheme(&self) -> bool {
        is_scheme(self.language)
    }
}

pub(super) fn is_scheme(language: Language) -> bool {
    matches!(language, Language::Scheme | Language::SchemeCell)
}

fn check_size(text: &str) -> Result<(), Diagnostic> {
    match text.len() > MAX_SOURCE_BYTES {
        true => Err(Diagnostic::new("this text is past the limit of 1 MB")),
        false => Ok(()),
    }
}

/// Checks a closed term's type, and puts it in the context that makes a process of it.
pub(super) fn process(term: Term, language: Language) -> Result<Term, Diagnostic> {
    let mut checker = Checker::new();
    let own = checker.infer(&term).map_err(|error| in_terms_of(language, error))?;
    let stop = || Term::from(Constant::Stop);
    Ok(match () {
        () if checker.fits(own, "pr") => term,
        () if checker.fits(own, COMMAND) => term.apply(stop()),
        () if checker.fits(own, EXPRESSION) => term.apply(scheme::initial_continuation()),
        () if checker.fits(own, "int") => Constant::Write.of([term, stop()]),
        () if checker.fits(own, "bool") => Constant::InB.of([term, scheme::initial_continuation()]),
        () => {
            let message = format!(
                "this term has type `{}`, but a program is a process, `pr`",
                checker.show(own)
            );
            return Err(Diagnostic::new(message)
                .with_help("give it its arguments, or a context such as `write (…) stop`"));
        }
    })
}

/// The one type error that Algol's reader lets through is about a procedure that is passed on.
pub(super) fn in_terms_of(language: Language, error: Diagnostic) -> Diagnostic {
    match language {
        Language::Algol => Diagnostic::at(
            error.span,
            "a procedure is passed on here to be called with the wrong arguments",
        ),
        _ => error,
    }
}

fn unbound(unknown: &Unknown, language: Language) -> Diagnostic {
    let name = excerpt(&unknown.variable.name);
    let refusal = |message| Diagnostic::at(unknown.spans.first().copied(), message);
    match unknown.role {
        _ if language == Language::Meta => refusal(format!("the variable `{name}` is unbound"))
            .suggesting(&name, Constant::declarations().map(|own| own.name)),
        Role::Procedure(_) => refusal(format!("the procedure `{name}` is not declared"))
            .with_help("to run the block, declare it in a block around this one; to compare two blocks, you need not"),
        _ => refusal(format!("the variable `{name}` is not declared")).with_help(format!("declare it with `new {name}`")),
    }
}

/// The integer that a word spells, if it spells one.
pub(super) fn numeral(word: &str, span: Span) -> Result<Option<Int>, Diagnostic> {
    let digits = word.strip_prefix(['-', '+']).unwrap_or(word);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(None);
    }
    if digits.trim_start_matches('0').len() > Limits::DIGITS {
        let limit = counted(Limits::DIGITS as u64, "digit");
        return Err(Diagnostic::at(span, format!("this integer is past the limit of {limit}")));
    }
    Ok(word.parse().ok())
}

/// The language of the term model that a text with no header is plainly in, if any.
pub(super) fn guess(text: &str) -> Option<Language> {
    // Only s-expressions have these comments, and a word in one says nothing of the language.
    let has_block = ["#|", "#;", "#!"].iter().any(|opener| text.contains(opener));
    let blanked = has_block.then(|| reader::without_comments(text));
    let text = blanked.as_deref().unwrap_or(text);
    let lines = text.lines().filter(|line| !line.trim_start().starts_with('%'));
    let code: String =
        lines.flat_map(|line| [line.split(';').next().unwrap_or(line), " "]).collect();
    let is_separator = |c: char| c.is_whitespace() || "()[]\u{feff}".contains(c);
    let has = |words: &[&str]| code.split(is_separator).any(|word| words.contains(&word));
    let opens = |words: &[&str]| {
        code.split(['(', '['])
            .skip(1)
            .any(|rest| words.contains(&rest.split(is_separator).next().unwrap_or(rest)))
    };
    let first = code.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let defines_procedure =
        code.split("(define").skip(1).any(|rest| rest.trim_start().starts_with('('));
    let is_scheme = opens(&[
        "lambda", "λ", "let", "let*", "letrec", "set!", "begin", "cond", "call/cc", "read",
        "write", "display",
    ]);
    let is_algol = match first.split(is_separator).next() {
        Some("begin" | "skip" | "diverge") => true,
        Some("if") => has(&["then"]),
        _ => !first.starts_with('(') && code.contains(":="),
    };
    Some(match () {
        // A course's Racket file may have these words around a program of another language.
        () if has(&["postfix", "el", "elm", "elmm"]) => return None,
        () if is_algol => Language::Algol,
        () if opens(&["cell-ref", "cell-set!", "make-cell"]) => Language::SchemeCell,
        () if code
            .split(['λ', '\\'])
            .skip(1)
            .any(|rest| rest.starts_with(char::is_alphabetic) && rest.contains('.')) =>
        {
            Language::Meta
        }
        () if has(&["stop"]) && !first.starts_with('(') => Language::Meta,
        () if first.starts_with("write(") || first.starts_with("read(") => Language::Algol,
        () if is_scheme
            || defines_procedure
            || has(&["#t", "#f", "quotient", "remainder", "modulo", "zero?"]) =>
        {
            Language::Scheme
        }
        () if opens(&["define"]) && !code.contains(['\'', '’', '`']) => Language::Scheme,
        () => return None,
    })
}

/// The language of the term model to read a text in, unless a header, a definition or the options name another.
pub(crate) fn language_of(text: &str, options: &Options) -> Option<Language> {
    let first = text
        .lines()
        .map(str::trim_start)
        .find(|line| !line.is_empty() && !line.starts_with([';', '%']));
    let header = first.and_then(|line| line.strip_prefix('(')?.split([' ', '\t', '(', ')']).next());
    if options.definition.is_some()
        || header.and_then(Language::from_id).is_some_and(|own| !own.is_in_term_model())
    {
        return None;
    }
    options.language.or_else(|| guess(text)).filter(|language| language.is_in_term_model())
}

/// The program on one line, without its comments.
impl std::fmt::Display for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(collapsed(&self.code, usize::MAX).trim())
    }
}
