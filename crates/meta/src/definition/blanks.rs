//! What a handout leaves as ⊥ for the student to write.
//!
//! An answer that only deletes such a clause inherits a right one, and no program would tell.

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_syntax::Phrase;

use super::Definition;
use super::layout::{Declaration, Layout, Part};
use crate::metalanguage::{Op, Parser, Scanner, Symbol, Term, Variables, script};

pub(super) enum Blank {
    Function(String),
    /// A valuation function's name, and the text that follows its `⟦`.
    Clause(String, String),
}

pub(super) fn read(layout: &Layout) -> Vec<Blank> {
    let mut blanks = Vec::new();
    for declaration in layout.part(Part::Functions).chain(layout.part(Part::Valuations)) {
        let mut scanner = declaration.scanner();
        let Some(name) = scanner.word().filter(|_| is_blank(declaration)) else { continue };
        blanks.push(match scanner.eat_symbol(Symbol::OPEN_PHRASE) {
            true => Blank::Clause(name.text, scanner.rest().into()),
            false => Blank::Function(name.text),
        });
    }
    blanks
}

/// The handout need not be well typed, so this goes by the text: it ends in `= ⊥` or `λs . ⊥`.
fn is_blank(declaration: &Declaration) -> bool {
    let lines = declaration.text().lines().map(|line| line.split("# ").next().unwrap_or(line));
    let code = lines.collect::<Vec<_>>().join(" ");
    let before = Symbol::BOTTOM.0.iter().find_map(|bottom| code.trim_end().strip_suffix(bottom));
    declaration.generation == 0 && before.is_some_and(|text| text.trim_end().ends_with(['=', '.']))
}

pub(super) fn check(blanks: &[Blank], answer: &Definition) -> Result<(), Diagnostic> {
    let layout = Layout::read(answer.text().into(), answer.0.library)?;
    let asks_for_clauses = blanks.iter().any(|blank| matches!(blank, Blank::Clause(..)));
    let help = "write what the handout leaves as ⊥, and delete none of it";
    for blank in blanks {
        let (span, fault) = match blank {
            Blank::Function(name) => {
                let names_it = |declaration: &&Declaration| {
                    declaration.scanner().word().is_some_and(|word| word.text == *name)
                };
                let declared = layout.part(Part::Functions).filter(names_it).last();
                let is_undefined =
                    answer.helper(name).is_some_and(|helper| is_bottom(&helper.body));
                let name = excerpt(name);
                match declared {
                    Some(written) if written.generation == 0 && is_undefined => {
                        (Some(written.span), format!("the function `{name}` is still ⊥"))
                    }
                    Some(written) if written.generation == 0 => continue,
                    // Clauses that manage without it are still put to the test.
                    None if asks_for_clauses => continue,
                    _ => (None, format!("the answer does not define the function `{name}`")),
                }
            }
            Blank::Clause(function, text) => {
                let Some(pattern) = pattern(answer, function, text) else { continue };
                if !inherits(answer, function, &pattern) {
                    continue;
                }
                let (function, pattern) = (script(function), excerpt(&pattern.to_string()));
                (None, format!("the answer has no clause of its own for `{function}⟦{pattern}⟧`"))
            }
        };
        return Err(Diagnostic::at(span, fault).with_help(help));
    }
    Ok(())
}

fn is_bottom(mut term: &Term) -> bool {
    while let (Op::Lambda(_), [body]) = (term.op(), term.children()) {
        term = body;
    }
    matches!(term.op(), Op::Bottom)
}

fn pattern(answer: &Definition, function: &str, text: &str) -> Option<Phrase> {
    let sort = answer.signature().valuation(function)?.sort;
    let scanner = Scanner::new(text, Span::new(0..text.len()));
    let read = Parser::new(scanner, answer.signature(), Variables::Any).bracketed_phrase(sort);
    read.ok().map(|(pattern, _)| pattern)
}

/// Whether phrases of this form get their meaning from inherited clauses alone.
fn inherits(answer: &Definition, function: &str, pattern: &Phrase) -> bool {
    let mut clauses = answer.clauses().iter().filter(|clause| *clause.function == *function);
    !clauses.any(|clause| {
        clause.span.is_some() && answer.grammar().may_overlap(&clause.pattern, pattern)
    })
}
