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
mod value;

pub use check::{Checker, Elaborated, Elaborator};
pub use embedding::Embedding;
pub use parse::{Parser, Variables, outline};
pub use parse_phrase::metavariable_name;
pub use pattern::{Pattern, Selection};
pub use primitive::Primitive;
pub use scanner::{LOCAL, Scanner, Symbol, numeral, script};
pub use signature::{Domain, Equation, Function, Injection, Signature, Type, Valuation};
pub use substitution::Substitution;
pub use term::{Op, Path, Term};
pub use value::{Value, filled};
