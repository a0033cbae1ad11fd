//! Checks that the meaning of each phrase depends only on the meanings of its parts (section 4.1).
//!
//! A clause may also use the meaning of a fixed phrase, as in `𝒩⟦0⟧`, provided that does not lead back to the clause.

use lockstep_base::Limits;
use lockstep_base::diagnostic::{Diagnostic, excerpt};
use lockstep_syntax::{Bindings, Bracket, Form, Grammar, Match, Name, Phrase, Shape};

use super::Clause;
use crate::metalanguage::{Op, Primitive, Signature, Term, script};

const HELP: &str = "build the meaning from the meanings of the parts alone; for a loop, use `fix`";

pub(super) fn check(signature: &Signature, clauses: &[Clause]) -> Result<(), Diagnostic> {
    let (grammar, mut fuel) = (&signature.grammar, Limits::COMPOSITION_CLAUSES);
    for clause in clauses.iter().filter(|clause| clause.span.is_some()) {
        let refuse = |part: &Term, why: String, help: &str| {
            let message = format!("this clause is not compositional: {why}");
            Err(Diagnostic::at(part.span().or(clause.span), message).with_help(help))
        };
        let whole = quoted(&clause.pattern);
        for (part, function, phrase) in valuations(&clause.body) {
            let alone = alone(phrase);
            if *function == clause.function && *phrase == clause.pattern {
                return refuse(part, format!("the meaning of {whole} is defined by itself"), HELP);
            }
            if is_part(alone, &clause.pattern) {
                continue;
            }
            if alone.items().is_some() && alone.is_open() && *alone != *self::alone(&clause.pattern)
            {
                return refuse(part, format!("{} is not a part of {whole}", quoted(phrase)), HELP);
            }
            if leads_back(grammar, clauses, clause, (function.clone(), phrase.clone()), &mut fuel) {
                let used = format!("{}⟦{}⟧", script(function), excerpt(&phrase.to_string()));
                return refuse(part, format!("{used} leads back to this clause"), HELP);
            }
        }
        if let Some((part, phrase)) = syntax_as_value(grammar, &clause.body) {
            let why = format!("it uses the phrase {} itself, not its meaning", quoted(phrase));
            return refuse(part, why, "apply a valuation function to it");
        }
    }
    Ok(())
}

fn quoted(phrase: &Phrase) -> String {
    format!("`{}`", excerpt(&phrase.to_string()))
}

fn valuations(body: &Term) -> impl Iterator<Item = (&Term, &Name, &Phrase)> {
    body.parts().filter_map(|part| match part.op() {
        Op::Valuation(function, phrase) => Some((part, function, phrase)),
        _ => None,
    })
}

/// The item of a sequence of one.
fn alone(phrase: &Phrase) -> &Phrase {
    match phrase.form() {
        Form::List(Bracket::None, items) if items.len() == 1 => items.first().unwrap_or(phrase),
        _ => phrase,
    }
}

/// The rest of a list counts as a part of it.
fn is_part(part: &Phrase, whole: &Phrase) -> bool {
    let Some(items) = whole.items().filter(|_| part != alone(whole)) else { return false };
    let is_rest = matches!(part.form(), Form::List(Bracket::None, own)
        if own.len() < items.len() && items.after(items.len() - own.len()) == *own);
    is_rest || items.iter().any(|item| alone(item) == part || is_part(part, item))
}

fn leads_back(
    grammar: &Grammar,
    clauses: &[Clause],
    origin: &Clause,
    start: (Name, Phrase),
    fuel: &mut usize,
) -> bool {
    let mut reached = vec![start];
    let mut next = 0;
    while let Some((function, phrase)) = reached.get(next).cloned().filter(|_| *fuel > 0) {
        next += 1;
        *fuel = fuel.saturating_sub(clauses.len());
        let mut candidates = clauses.iter().filter(|clause| clause.function == function);
        let applied = candidates.find_map(|clause| {
            let mut bindings = Bindings::default();
            (grammar.fit(&clause.pattern, &phrase, &mut bindings) == Match::Yes)
                .then_some((clause, bindings))
        });
        let Some((clause, bindings)) = applied else { continue };
        if std::ptr::eq(clause, origin) {
            return true;
        }
        for (_, function, used) in valuations(&clause.body) {
            *fuel = fuel.saturating_sub(reached.len());
            let used = (function.clone(), grammar.instantiate(used, &bindings));
            if *fuel > 0 && used.1.size() < 1_000 && !reached.contains(&used) {
                reached.push(used);
            }
        }
    }
    false
}

/// A metavariable for compound phrases that is used as a value. Names and numerals are values, and `map` and `length`
/// look only at how a sequence is made of its parts.
fn syntax_as_value<'a>(grammar: &Grammar, body: &'a Term) -> Option<(&'a Term, &'a Phrase)> {
    let mut pending = vec![body];
    while let Some(term) = pending.pop() {
        match (term.op(), term.as_primitive()) {
            (Op::Phrase(phrase), _) if let Form::Variable(_, sort) = alone(phrase).form() => {
                if grammar.forms(sort.item()).iter().any(|form| matches!(form, Shape::List(..))) {
                    return Some((term, phrase));
                }
            }
            (_, Some((Primitive::Map | Primitive::Length, [others @ .., last])))
                if matches!(last.op(), Op::Phrase(_)) =>
            {
                pending.extend(others);
            }
            _ => pending.extend(term.children()),
        }
    }
    None
}
