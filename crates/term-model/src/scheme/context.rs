//! The initial context C₀, which the paper leaves open: the primitives and the initial continuation.

use crate::meta::delta::inject;
use crate::meta::{Constant, Label, Term, reader};

/// The variables that C₀ binds, in the order in which it allocates those that a program uses.
pub(crate) const PRIMITIVES: &[&str] = &[
    "+",
    "-",
    "*",
    "quotient",
    "remainder",
    "modulo",
    "=",
    "<",
    ">",
    "<=",
    ">=",
    "zero?",
    "not",
    "read",
    "write",
    "display",
    "call/cc",
    "call-with-current-continuation",
    "displayln",
    "newline",
];

/// The terms of C₀ that are written in the metalanguage, and shown by name.
pub(crate) const DEFINED: &[(&str, &str)] = &[
    ("κ0", "λv:Val. print v stop"),
    ("prim_not", "λv*:Val*. λκ:Val → pr. spread1 v* (λv:Val. test v (in_B false κ) (in_B true κ))"),
    ("prim_newline", "λv*:Val*. λκ:Val → pr. spread0 v* (in_U unit κ)"),
    ("prim_read", "λv*:Val*. λκ:Val → pr. spread0 v* (read (λn:int. in_N n κ))"),
    (
        "prim_write",
        "λv*:Val*. λκ:Val → pr. spread1 v* (λv:Val. out_N v (λn:int. write n (in_U unit κ)))",
    ),
    (
        "prim_call/cc",
        "λv*:Val*. λκ:Val → pr. spread1 v* (λf:Val. \
         in_F (λw*:Val*. λκ':Val → pr. spread1 w* κ) (λk:Val. out_F f (λf':F. f' ⟨k⟩ κ)))",
    ),
];

/// The term of this name in [`DEFINED`], without the name.
pub(crate) fn defined(name: &str) -> Option<(&'static str, Term)> {
    let (name, text) = DEFINED.iter().find(|(listed, _)| *listed == name)?;
    Some((name, reader::read(text).ok()?.0.unmarked()))
}

fn named(name: &str) -> Option<Term> {
    defined(name).map(|(name, term)| term.marked(Label::Defined(name)))
}

pub(crate) fn initial_continuation() -> Term {
    named("κ0").unwrap_or(Constant::Stop.into())
}

/// What C₀ puts in a primitive's location.
pub(super) fn value_of(primitive: &str) -> Option<Term> {
    let name = match primitive {
        "display" | "displayln" => "prim_write".to_owned(),
        "call-with-current-continuation" => "prim_call/cc".to_owned(),
        _ => format!("prim_{primitive}"),
    };
    let procedure = Constant::named(&name).map(Term::from).or_else(|| named(&name))?;
    Some(inject(Constant::InF, procedure))
}
