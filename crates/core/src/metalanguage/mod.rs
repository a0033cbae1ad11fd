//! The metalanguage in which meanings are written: a typed, curried, normal-order λ-calculus with sums and sequences.

mod check;
mod embedding;
mod parse;
mod parse_domain;
mod parse_matching;
mod parse_phrase;
mod pattern;
mod primitive;
mod scanner;
mod sequence;
mod signature;
mod substitution;
mod term;

pub(crate) use check::Checker;
pub(crate) use embedding::Embedding;
pub(crate) use parse::{Parser, Variables};
pub(crate) use parse_phrase::metavariable_name;
pub(crate) use pattern::{Pattern, Selection};
pub(crate) use primitive::Primitive;
pub(crate) use scanner::{Scanner, Symbol, numeral, script};
pub(crate) use signature::{Domain, Equation, Function, Injection, Signature, Type, Valuation};
pub(crate) use substitution::Substitution;
pub(crate) use term::{Op, Path, Term};
