//! Assertions about a store: `0 ≤ x ∧ y = n − x`.

use lockstep_base::budget::deep;
use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_base::notation::{Formula, Style, View};
use lockstep_meta::PrintTerm;
use lockstep_meta::metalanguage::{
    Checker, Op, Parser, Primitive, Scanner, Substitution, Term, Type, Variables,
};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Grammar, Phrase};
use lockstep_tactics::concrete::Meanings;

/// A word that the programs have stands for its value in the store. Any other stands for some fixed integer.
pub(super) fn read(
    meanings: &Meanings,
    text: &str,
    part: Span,
    programs: &[Phrase],
) -> Result<Term, Diagnostic> {
    let (signature, grammar) = (meanings.definition.signature(), meanings.definition.grammar());
    let Some(store) = meanings.store() else {
        return Err(Diagnostic::new(format!("{} has no store for an assertion to speak of", meanings.definition.title()))
            .with_help("a program's meaning must take one, such as `σ ∈ Store = Identifier → Int, initially 0`"));
    };
    let mut parser = Parser::new(Scanner::new(text, part), signature, Variables::Assertion);
    let assertion = parser.term()?;
    parser.scanner.expect_end()?;
    let (mut checker, mut lookups) = (Checker::new(signature), Substitution::default());
    for part in assertion.parts() {
        match part.op() {
            Op::Free(name) if *name == store.name => {
                return Err(Diagnostic::at(
                    part.span(),
                    format!("`{name}` is the name of the store"),
                )
                .with_help("in an assertion, a variable stands for its value"));
            }
            Op::Free(name) => {
                checker.assume_integer(name);
                if programs
                    .iter()
                    .flat_map(Phrase::descendants)
                    .any(|word| word.symbol() == Some(name))
                {
                    let operands = [Term::free(&store.name), Term::value(grammar.symbol(name))];
                    lookups
                        .terms
                        .push((name.clone(), Term::primitive(Primitive::Lookup, operands)));
                }
            }
            Op::Integer(_) | Op::Boolean(_) | Op::Apply | Op::If => {}
            Op::Primitive(primitive) if *primitive == Primitive::Not || primitive.is_infix() => {}
            _ => {
                return Err(Diagnostic::at(
                    part.span(),
                    "an assertion has only integers, comparisons and logic",
                ));
            }
        }
    }
    checker.check(&assertion, &Type::Bool, "an assertion must be")?;
    Ok(lookups.apply(grammar, &assertion))
}

pub(super) fn formula(grammar: &Grammar, assertion: &Term, view: View) -> Formula {
    Printer::print(view, |p| print(p, grammar, &by_names(assertion), 0))
}

/// The term with `x` for each `σ(x)`.
fn by_names(term: &Term) -> Term {
    if let Some((Primitive::Lookup, [_, key])) = term.as_primitive()
        && let Op::Phrase(key) = key.op()
        && let Some(name) = key.symbol()
    {
        return Term::free(name);
    }
    term.map_children(0, &mut |child, _| by_names(child))
}

/// Whatever binds less tightly than `least` is put in parentheses.
fn print(p: &mut Printer, grammar: &Grammar, term: &Term, least: u8) {
    let (sign, tightness, [(left, before), (right, after)]) = match term.as_primitive() {
        Some((Primitive::Or, [a, b])) => match a.as_primitive() {
            Some((Primitive::Not, [given])) => ("⇒ ", 0, [(given, 1), (b, 0)]),
            _ => ("∨ ", 1, [(a, 1), (b, 1)]),
        },
        Some((Primitive::And, [a, b])) => ("∧ ", 2, [(a, 2), (b, 2)]),
        Some((Primitive::Not, [denied])) => {
            p.symbol("¬(");
            deep(|| print(p, grammar, denied, 0));
            p.symbol(")");
            return;
        }
        _ => return p.term_of(grammar, term),
    };
    let is_enclosed = tightness < least;
    p.symbol(if is_enclosed { "(" } else { "" });
    deep(|| print(p, grammar, left, before));
    p.fill(Style::Symbol).symbol(sign);
    deep(|| print(p, grammar, right, after));
    p.symbol(if is_enclosed { ")" } else { "" });
}
