//! From a text in any of the four languages to a type-checked term.

use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::{MAX_SOURCE_BYTES, counted};
use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_base::integer::Int;

use super::meta::check::Checker;
use super::meta::{self, Constant, Term, Variable};
use super::phrases::{collapsed, without_comments};
use super::{algol, scheme};
use crate::Dialect;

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
pub struct Source {
    pub dialect: Dialect,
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
        dialect: Dialect,
        arbitrary: &dyn Fn(&str) -> bool,
    ) -> Result<Self, Diagnostic> {
        check_size(text)?;
        match dialect {
            Dialect::Algol => algol::translate(text),
            Dialect::Meta => {
                let (term, unknowns) = meta::reader::read(text)?;
                Ok(Self {
                    term,
                    unknowns,
                    span: Span::new(0..text.len()),
                    is_body: false,
                    notes: Vec::new(),
                })
            }
            _ => Ok(scheme::read(text, dialect)?.expression(arbitrary)),
        }
    }
}

impl Source {
    pub fn read(text: &str, dialect: Dialect, input: Vec<Int>) -> Result<Self, Diagnostic> {
        check_size(text)?;
        let (term, notes) = match dialect {
            Dialect::Algol | Dialect::Meta => {
                let Translation { term, unknowns, notes, .. } =
                    Translation::read(text, dialect, &|_| false)?;
                if let Some(unknown) = unknowns.first() {
                    return Err(unbound(unknown, dialect));
                }
                (process(term, dialect)?, notes)
            }
            _ => {
                let syntax = scheme::read(text, dialect)?;
                (process(syntax.program()?, dialect)?, syntax.notes)
            }
        };
        let code = without_comments(text, dialect);
        Ok(Self { dialect, text: text.into(), code, term, input: input.into(), notes })
    }
}

fn check_size(text: &str) -> Result<(), Diagnostic> {
    match text.len() > MAX_SOURCE_BYTES {
        true => Err(Diagnostic::new("this text is past the limit of 1 MB")),
        false => Ok(()),
    }
}

/// Checks a closed term's type, and puts it in the context that makes a process of it.
pub(super) fn process(term: Term, dialect: Dialect) -> Result<Term, Diagnostic> {
    let mut checker = Checker::new();
    let inferred = checker.infer(&term).map_err(|error| in_terms_of(dialect, error))?;
    let stop = || Term::from(Constant::Stop);
    Ok(match () {
        () if checker.fits(inferred, "pr") => term,
        () if checker.fits(inferred, COMMAND) => term.apply(stop()),
        () if checker.fits(inferred, EXPRESSION) => term.apply(scheme::initial_continuation()),
        () if checker.fits(inferred, "int") => Constant::Write.of([term, stop()]),
        () if checker.fits(inferred, "bool") => {
            Constant::InB.of([term, scheme::initial_continuation()])
        }
        () => {
            let message = format!(
                "this term has type `{}`, but a program is a process, `pr`",
                checker.show(inferred)
            );
            return Err(Diagnostic::new(message)
                .with_help("give it its arguments, or a context such as `write (…) stop`"));
        }
    })
}

/// The one type error that Algol's reader lets through is about a procedure that is passed on.
pub(super) fn in_terms_of(dialect: Dialect, error: Diagnostic) -> Diagnostic {
    match dialect {
        Dialect::Algol => Diagnostic::at(
            error.span,
            "a procedure is passed on here to be called with the wrong arguments",
        ),
        _ => error,
    }
}

fn unbound(unknown: &Unknown, dialect: Dialect) -> Diagnostic {
    let name = excerpt(&unknown.variable.name);
    let refusal = |message| Diagnostic::at(unknown.spans.first().copied(), message);
    match unknown.role {
        _ if dialect == Dialect::Meta => refusal(format!("the variable `{name}` is unbound"))
            .suggesting(&name, Constant::declarations().map(|constant| constant.name)),
        Role::Procedure(_) => refusal(format!("the procedure `{name}` is not declared"))
            .with_help("to run the block, declare it in a block around this one; to compare two blocks, you need not"),
        _ => refusal(format!("the variable `{name}` is not declared")).with_help(format!("declare it with `new {name}`")),
    }
}

/// Whether a free variable of this name, such as `e` or `e₁`, may stand for any Scheme expression.
pub(super) fn is_metavariable(name: &str) -> bool {
    name.strip_prefix('e').is_some_and(|rest| rest.chars().all(|c| c.is_numeric() || c == '\''))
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

/// The program on one line, without its comments.
impl std::fmt::Display for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(collapsed(&self.code, usize::MAX).trim())
    }
}
