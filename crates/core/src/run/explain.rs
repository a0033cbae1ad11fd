//! Explains a row: the rule and the valuation clause in use, a sentence, and pictures.

use lockstep_base::notation::{Formula, View};
use lockstep_base::row::{Explanation, Instance, Picture};
use lockstep_meta::PrintTerm;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Term, script};
use lockstep_rules::{End, Halt, PrintRule};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Bindings, Bracket, Form, Match, Name, Phrase};

use super::Engine;
use super::paired::Paired;

pub(super) fn explain(run: &Paired, row: usize, view: View) -> Explanation {
    let definition = &run.definition;
    let machine = run.trace.at(row.saturating_sub(1));
    let ended = row > run.trace.steps();
    let moving = row > 0 && (!ended || run.trace.end() == Some(&End::Halted(Halt::Stuck)));
    let mut pictures: Vec<_> = machine.picture(&run.program, moving).into_iter().collect();
    let redex = machine.redex().phrase.filter(|_| moving);
    // The proof unfolds the subexpression as it was written, not as the SOS has since rewritten it.
    let written =
        redex.as_ref().and_then(Phrase::span).and_then(|span| run.program.enclosing(span).pop());
    let phrase = if row == 0 { Some(run.program.clone()) } else { written.or(redex.clone()) };
    let clause = phrase.and_then(|phrase| {
        let mut valuations = definition.signature().valuations.iter();
        clause(
            definition,
            &valuations.find(|valuation| !valuation.numerals && phrase.is_in(valuation.sort))?.name,
            &phrase,
            view,
        )
    });
    let redex = redex.and_then(|phrase| phrase.span());
    if row == 0 || ended {
        let sentence = match run.ending().filter(|_| ended) {
            Some(ending) => ending_sentence(&ending),
            None => "The run starts from the program's body and its arguments, and the proof from the program's meaning.".into(),
        };
        return Explanation::new(sentence, None, clause, pictures, redex, None);
    }
    let inferences = machine.inferences();
    let rule =
        inferences.first().and_then(|(name, from, to)| rule(definition, name, from, to, view));
    if machine.rewrites_in_place() {
        let judgements = inferences.iter().map(|(name, from, to)| {
            (name.to_string(), Printer::print(view, |p| p.transition(from, to)))
        });
        pictures.push(Picture::Derivation(judgements.collect()));
    }
    let result = run
        .trace
        .at(row)
        .result()
        .phrase
        .and_then(|phrase| phrase.span())
        .filter(|span| Some(*span) != redex);
    Explanation::new(machine.sentence(), rule, clause, pictures, redex, result)
}

/// "stuck: why" as a sentence.
pub(crate) fn ending_sentence(ending: &str) -> String {
    match ending.split_once(": ") {
        Some((kind @ ("final" | "stuck"), why)) => format!("The configuration is {kind}: {why}."),
        Some((kind, why)) => format!("The run {kind}: {why}."),
        None => ending.into(),
    }
}

fn rule(
    definition: &Definition,
    name: &Name,
    from: &Phrase,
    to: &Phrase,
    view: View,
) -> Option<Instance> {
    let grammar = definition.grammar();
    definition.sos()?.transitions.iter().filter(|rule| rule.name == *name).find_map(|rule| {
        let mut bindings = Bindings::default();
        if grammar.fit(&rule.from, from, &mut bindings) != Match::Yes
            || grammar.fit(&rule.to, to, &mut bindings) == Match::No
        {
            return None;
        }
        Some(Instance::new(
            name.to_string(),
            Printer::print(view, |p| p.rule(grammar, rule, &Bindings::default())),
            Printer::print(view, |p| p.rule(grammar, rule, &bindings)),
            shown(&bindings, rule.from.item(0), view),
        ))
    })
}

pub(super) fn clause(
    definition: &Definition,
    function: &Name,
    phrase: &Phrase,
    view: View,
) -> Option<Instance> {
    let (index, bindings) = definition.clause_for(function, phrase)?;
    let body = definition.unfold(function, phrase)?;
    Some(Instance::new(
        script(function),
        definition.clauses()[index].formula(view),
        Printer::print(view, |p| p.equation(&Term::valuation(function, phrase.clone()), &body)),
        shown(&bindings, Some(&definition.clauses()[index].pattern), view),
    ))
}

/// A sequence that is not part of the `code` is a stack or a store, and is written in brackets.
fn shown(bindings: &Bindings, code: Option<&Phrase>, view: View) -> Vec<(Formula, Formula)> {
    let mut in_code = Vec::new();
    code.into_iter().for_each(|code| code.variables(&mut in_code));
    let value = |name: &Name, phrase: &Phrase| {
        Printer::print(view, |p| match phrase.form() {
            Form::List(Bracket::None, items)
                if items.is_empty() || in_code.iter().all(|(used, _)| used != name) =>
            {
                p.bracketed(items)
            }
            _ => p.phrase(phrase),
        })
    };
    bindings
        .iter()
        .map(|(name, phrase)| {
            (Formula::build(|formula| _ = formula.variable(name)), value(name, phrase))
        })
        .collect()
}
