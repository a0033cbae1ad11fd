//! Diagnoses a wrong answer by running the usual misconceptions as semantics, until one gives what was written.
//!
//! Phrases and terms pass between definitions as text. So a user's own definition gets the diagnoses of a built-in one
//! wherever the two agree on the step at hand.

mod twist;

pub(super) use lockstep_languages::misconceptions::FIRST_ARGUMENT_AT_THE_BOTTOM;

use lockstep_base::Limits;
use lockstep_base::diagnostic::{Cause, Diagnostic, Span};
use lockstep_base::notation::View;
use lockstep_languages::LANGUAGES;
use lockstep_languages::misconceptions::{MISSING_INJECTION, Misconception};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;
use lockstep_syntax::Phrase;

use super::reading;
use super::verify::forwards;
use crate::definition::BuiltIn;
use crate::proof::{Cursor, Law, Laws, Strategy, Theory, formula};

/// How many transitions, or book lines, a student may have made on the strength of one misconception.
const LOOKAHEAD: usize = 12;
const MAX_TWISTS: usize = 40;
/// Nobody makes these slips by hand in a larger term.
const MAX_SIZE: usize = 2_000;

/// The built-in definitions whose misconceptions may apply.
fn bases(definition: &Definition) -> Vec<Definition> {
    if definition.builtin_name().is_some() {
        return vec![definition.clone()];
    }
    let names = LANGUAGES.iter().flat_map(|language| language.definitions());
    names.filter_map(|name| Definition::named(name)).collect()
}

fn misconceptions() -> impl Iterator<Item = &'static Misconception> {
    LANGUAGES.iter().flat_map(|language| language.misconceptions())
}

/// Each variant of `base` that changes this part of the definition.
fn variants(base: &Definition, part: &str) -> impl Iterator<Item = (&'static str, Definition)> {
    let name = base.name();
    misconceptions().filter_map(move |variant| {
        (variant.bases.contains(&name.as_str()) && variant.changes.contains(part)).then_some(())?;
        let definition = Definition::from_text(&format!("extends {name}{}", variant.changes));
        Some((variant.diagnosis, definition.ok()?))
    })
}

/// The configurations that follow `from` under a definition's rules, as text.
fn successors(definition: &Definition, from: &str) -> Option<Vec<String>> {
    let sos = crate::operational::compiled(definition)?;
    let start = reading::phrase(definition, from).ok()?;
    let next = |from: &Phrase| Some(sos.transition(from).ok()??.to);
    let later = std::iter::successors(next(&start), next).take(LOOKAHEAD);
    Some(later.map(|configuration| reading::whole_text(&configuration)).collect())
}

/// The misconception under which `written`, and not `right`, comes after `from`, and how many transitions lie between.
/// None stands for being stuck.
pub(super) fn of_transition(
    definition: &Definition,
    from: &Phrase,
    right: Option<&Phrase>,
    written: Option<&Phrase>,
) -> Option<(usize, &'static str)> {
    let from = reading::whole_text(from);
    let [right, written] = [right, written].map(|to| to.map(reading::whole_text));
    let agrees = |later: Vec<String>| later.first() == right.as_ref();
    let base =
        bases(definition).into_iter().find(|base| successors(base, &from).is_some_and(agrees))?;
    let gives_it = |variant: &Definition| {
        let later = successors(variant, &from).filter(|later| later.first() != right.as_ref())?;
        match &written {
            Some(written) => later.iter().position(|successor| successor == written),
            None => later.is_empty().then_some(0),
        }
    };
    let found =
        variants(&base, "Rules").filter_map(|(why, variant)| Some((gives_it(&variant)?, why)));
    found.min_by_key(|(transitions, _)| *transitions)
}

/// The misconception under which `line` follows from `above`, though in truth it does not.
pub(super) fn of_line(definition: &Definition, above: &Term, line: &Term) -> Option<&'static str> {
    if above.size().max(line.size()) > MAX_SIZE {
        return None;
    }
    let reaches = |definition: &Definition, from: &Term, to: &Term| {
        forwards(Laws { proved: &[], ..definition.laws() }, from, to, Limits::MISCONCEPTION_FUEL)
            .is_some()
    };
    let strategy = Strategy::new(definition.laws(), 10 * Limits::MISCONCEPTION_FUEL);
    let (mut cursor, mut twisted) = (Cursor::new(&strategy, above.clone()), Vec::new());
    twist::twists(above, &mut Vec::new(), &mut twisted);
    for _ in 0..LOOKAHEAD {
        let mut term = cursor.term();
        let Some(mut step) = cursor.step().filter(|_| twisted.len() < MAX_TWISTS) else { break };
        // An operator meets its operands in the middle of applying a helper such as `arithop`.
        for finer in
            step.finer.iter().filter(|finer| finer.law == Law::Matching && finer.path.is_empty())
        {
            term = term.replace(&step.path, finer.after.clone()).unwrap_or(term);
            twist::twists(&term, &mut step.path.clone(), &mut twisted);
        }
        twist::twists(&cursor.term(), &mut step.path, &mut twisted);
    }
    let view = View::default().with_whole(true);
    let texts = [above, line].map(|term| formula(term, None, None, view).to_string());
    let explains = |variant: &Definition| {
        let read = |text: &String| reading::term(variant, text, Span::new(0..text.len())).ok();
        Some(reaches(variant, &read(&texts[0])?, &read(&texts[1])?))
    };
    let by_variant = || {
        let base = bases(definition).into_iter().find(|base| explains(base) == Some(false))?;
        let found =
            variants(&base, "Valuations").find(|(_, variant)| explains(variant) == Some(true));
        found.map(|(why, _)| why)
    };
    let by_twist = || {
        let mut twisted = twisted.iter().take(MAX_TWISTS);
        twisted.find(|(_, term)| reaches(definition, term, line)).map(|(why, _)| *why)
    };
    by_variant().or_else(by_twist)
}

/// A term that the type checker would accept with one more injection.
pub(super) fn of_type_error(error: &Diagnostic) -> Option<&'static str> {
    (error.cause == Some(Cause::MissingInjection)).then_some(MISSING_INJECTION)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_variant_is_a_definition() {
        for variant in misconceptions() {
            for base in variant.bases {
                let text = format!("extends {base}{}", variant.changes);
                Definition::from_text(&text).unwrap_or_else(|error| panic!("{text}: {error}"));
            }
        }
    }
}
