//! Which rule of a derivation changes the meaning: the innermost whose conclusion does, since its premise does not.

use lockstep_base::Limits;
use lockstep_meta::definition::Definition;
use lockstep_meta::denotational::evaluate;
use lockstep_meta::metalanguage::{Op, Substitution, Term};
use lockstep_meta::observation::Observation;
use lockstep_rules::Lines;
use lockstep_syntax::{Bindings, Bracket, Form, Match, Phrase};

use super::sample::items;
use super::trial::configuration_meaning;
use crate::operational::compiled;

/// The rules that may be at fault in the transition from this configuration, by position, the axiom first.
pub(super) fn suspects(
    definition: &Definition,
    configuration: &Phrase,
    is_proved: impl Fn(usize) -> bool,
) -> Vec<usize> {
    let derived =
        compiled(definition).map(|sos| sos.derive(Lines::Transitions, configuration, true));
    let Some(Ok(Some((_, derivation)))) = derived else { return Vec::new() };
    let mut suspects = Vec::new();
    for (index, step) in derivation.iter().enumerate() {
        if !suspects.contains(&step.rule) {
            suspects.push(step.rule);
        }
        let Some(outer) = derivation.get(index + 1) else { break };
        let sides = [&step.from, &step.to].map(|part| completed(definition, part, &outer.from));
        match keeps_meaning(definition, sides) {
            Some(true) => suspects.clear(),
            Some(false) => break,
            None => {}
        }
    }
    if !suspects.iter().all(|&rule| is_proved(rule)) {
        suspects.retain(|&rule| !is_proved(rule));
    }
    suspects
}

fn keeps_meaning(definition: &Definition, sides: [Phrase; 2]) -> Option<bool> {
    let agree = |meaning: fn(&Definition, &Phrase) -> Option<Term>| {
        let observe = |side: &Phrase| {
            let value = evaluate(definition, &meaning(definition, side)?, Limits::TRIAL_EVALUATION);
            Some(Observation::of_meaning(&value))
        };
        observe(&sides[0])?.agrees(&observe(&sides[1])?, definition)
    };
    // A configuration may mean just its answer, which shows less than what its code does to the state.
    match (agree(configuration_meaning), agree(meaning_of_code)) {
        (Some(false), _) => Some(false),
        (Some(true), Some(false)) => None,
        (whole, code) => code.or(whole),
    }
}

fn components(configuration: &Phrase) -> Vec<Phrase> {
    match configuration.form() {
        Form::List(Bracket::Angle, _) => items(configuration),
        _ => vec![configuration.clone()],
    }
}

/// A premise about `⟨Q, S⟩` in a rule about `⟨Q, S, D⟩` leaves `D` as it is.
fn completed(definition: &Definition, part: &Phrase, outer: &Phrase) -> Phrase {
    let (mut given, all) = (components(part), components(outer));
    if given.len() >= all.len() {
        return part.clone();
    }
    given.extend_from_slice(&all[given.len()..]);
    definition.grammar().tuple(given)
}

/// The meaning of a configuration's first component, on the arguments that 𝒞ℱ makes of the others.
fn meaning_of_code(definition: &Definition, configuration: &Phrase) -> Option<Term> {
    let (grammar, signature) = (definition.grammar(), definition.signature());
    let parts = components(configuration);
    let whole = definition.valuation_on(grammar.sort_named("Configuration")?)?;
    let mut functions = signature.valuations.iter().filter(|function| function.name != whole.name);
    let function =
        functions.find(|function| !function.numerals && parts[0].is_in(function.sort))?;
    let domains = signature.uncurry(&function.meaning).0;
    for clause in definition.clauses().iter().filter(|clause| clause.function == whole.name) {
        let (patterns, mut bindings) = (components(&clause.pattern), Bindings::default());
        let mut others = patterns.iter().zip(&parts).skip(1);
        if patterns.len() != parts.len()
            || others.any(|(pattern, part)| grammar.fit(pattern, part, &mut bindings) != Match::Yes)
        {
            continue;
        }
        let substitution = Substitution::of_phrases(bindings);
        for term in clause.body.parts().filter(|term| term.loose() == 0) {
            let (head, arguments) = term.spine();
            let Op::Valuation(name, code) = head.op() else { continue };
            let takes_the_same =
                signature.uncurry(&signature.valuation(name)?.meaning).0 == domains;
            if *code == patterns[0] && takes_the_same && arguments.len() == domains.len() {
                let arguments = arguments.iter().map(|term| substitution.apply(grammar, term));
                return Some(Term::valuation(&function.name, parts[0].clone()).apply(arguments));
            }
        }
    }
    None
}
