//! Checks that every phrase has a meaning: each form of the grammar has a clause, and programs have a valuation function.

use lockstep_base::Limits;
use lockstep_base::diagnostic::{Diagnostic, excerpt};
use lockstep_syntax::{Bindings, Fresh, Match, Phrase};

use super::Clause;
use super::layout::{Layout, Part};
use crate::metalanguage::{Signature, Type, Valuation, script};

pub(super) fn check(
    layout: &Layout,
    signature: &Signature,
    clauses: &[Clause],
) -> Result<(), Diagnostic> {
    let grammar = &signature.grammar;
    let place = |valuation: &Valuation| {
        let declares = |d: &&super::layout::Declaration| {
            d.scanner().word().is_some_and(|w| *w.text == *valuation.name)
        };
        let declaration = layout.part(Part::Valuations).find(|d| d.generation == 0 && declares(d));
        declaration
            .or_else(|| layout.part(Part::Syntax).find(|d| d.generation == 0))
            .map(|declaration| declaration.span)
    };
    let Some(program) =
        signature.valuations.iter().find(|valuation| valuation.sort == grammar.program())
    else {
        let name = grammar.name(grammar.program());
        return Err(Diagnostic::new(format!(
            "no valuation function gives meaning to {name}, the grammar's first domain"
        ))
        .with_help(format!("declare `𝒫 : {name} → Int* → Answer` under Valuations")));
    };
    let (arguments, answer) = signature.uncurry(&program.meaning);
    if !arguments.iter().all(|argument| *signature.expand(argument) == Type::sequence(Type::Int))
        || arguments.len() > 1
    {
        let message = format!(
            "a program's meaning takes Int* or nothing, but it is {}",
            signature.show(&program.meaning)
        );
        return Err(Diagnostic::at(place(program), message));
    }
    let configurations = grammar.sort_named("Configuration");
    if let Some(overridden) =
        signature.valuations.iter().find(|valuation| Some(valuation.sort) == configurations)
        && signature.expand(&overridden.meaning) != signature.expand(answer)
    {
        let message =
            format!("a configuration must mean what a program gives: {}", signature.show(answer));
        return Err(Diagnostic::at(place(overridden), message));
    }
    for valuation in signature.valuations.iter().filter(|valuation| !valuation.numerals) {
        if let Some(form) = uncovered(signature, valuation, clauses) {
            let (function, form) = (script(&valuation.name), excerpt(&form.to_string()));
            let error = Diagnostic::at(
                place(valuation),
                format!("the form `{form}` has no clause of {function}"),
            );
            return Err(error.with_help(format!("add `{function}⟦{form}⟧ = …` under Valuations")));
        }
    }
    Ok(())
}

pub(super) fn uncovered(
    signature: &Signature,
    valuation: &Valuation,
    clauses: &[Clause],
) -> Option<Phrase> {
    let grammar = &signature.grammar;
    let mut fresh = Fresh::new(grammar, Vec::new());
    let mut pending = grammar.cases(valuation.sort, &mut fresh);
    pending.reverse();
    let patterns = clauses
        .iter()
        .filter(|clause| clause.function == valuation.name)
        .map(|clause| &clause.pattern);
    for _ in 0..Limits::COVERAGE_PATTERNS {
        let form = pending.pop()?;
        let fit = |pattern: &Phrase| grammar.fit(pattern, &form, &mut Bindings::default());
        if patterns.clone().any(|pattern| fit(pattern) == Match::Yes) {
            continue;
        }
        let mut undecided = patterns.clone().filter(|pattern| fit(pattern) == Match::Unknown);
        match undecided.find_map(|pattern| grammar.deciding_variable(pattern, &form)) {
            Some(variable) => pending.extend(grammar.split(&form, &variable).into_iter().rev()),
            None => return Some(grammar.renumbered(&form)),
        }
    }
    None
}
