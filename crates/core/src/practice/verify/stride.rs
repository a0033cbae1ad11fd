//! How far a derivation goes, and the words for the laws that it uses.

use lockstep_base::notation::Formula;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Primitive, Term};

use crate::practice::reading::is_sequence;
use crate::proof::{Derivation, Law, Step, reason};

/// A line that does the work of more transitions than this is a leap. Fig 4.6 has a line that does three.
const FAR: usize = 3;

/// The single laws, in order.
fn laws(steps: &[Step]) -> impl Iterator<Item = &Step> {
    let mut pending: Vec<&Step> = steps.iter().rev().collect();
    std::iter::from_fn(move || {
        loop {
            let step = pending.pop()?;
            if step.finer.is_empty() {
                return Some(step);
            }
            pending.extend(step.finer.iter().rev());
        }
    })
}

pub(super) fn laws_used(derivation: &Derivation) -> Vec<Law> {
    let mut used = Vec::new();
    for step in laws(&derivation.steps) {
        if !used.contains(&step.law) {
            used.push(step.law.clone());
        }
    }
    used
}

/// The side of a step that its law unfolds.
fn unfolded(step: &Step) -> &Term {
    if step.reversed { &step.after } else { &step.before }
}

fn runs_a_command(head: &Term) -> bool {
    matches!(head.op(), Op::Valuation(_, phrase) if is_sequence(phrase) && phrase.item(0).is_some())
}

/// About how many transitions do the same work: the commands run, the operators applied or the calculations made.
/// What is done twice, because an argument was copied, counts once.
fn transitions(derivation: &Derivation) -> usize {
    let mut kinds: [Vec<&Term>; 3] = Default::default();
    for step in laws(&derivation.steps) {
        let (head, arguments) = unfolded(step).spine();
        let (kind, what) = match (&step.law, head.op()) {
            (Law::Clause(_), _) if runs_a_command(head) => (0, head),
            (Law::Clause(_), Op::Valuation(_, operator))
                if operator.symbol().is_some() && arguments.len() > 1 =>
            {
                (1, unfolded(step))
            }
            (Law::Primitive(Primitive::Arithmetic(_) | Primitive::Nth), _) => (2, unfolded(step)),
            (Law::If, _) if matches!(step.after.spine().0.op(), Op::Valuation(..)) => (1, head),
            _ => continue,
        };
        if kinds[kind].len() <= FAR && !kinds[kind].contains(&what) {
            kinds[kind].push(what);
        }
    }
    kinds.iter().map(Vec::len).max().unwrap_or(0)
}

/// Whether nothing is left to do but to take the answer out of its wrapping.
fn is_worked_out(term: &Term) -> bool {
    !term.parts().any(|part| match part.as_primitive() {
        Some((_, operands)) => operands.iter().all(|operand| operand.as_integer().is_some()),
        None => matches!(part.op(), Op::Valuation(..)),
    })
}

/// Why a true line is a leap, if it is one.
pub(super) fn leap(
    definition: &Definition,
    derivation: &Derivation,
    is_in_a_case: bool,
) -> Option<&'static str> {
    let program = definition.grammar().program();
    let is_program = matches!(derivation.start.spine().0.op(), Op::Valuation(_, p) if p.is_in(program) && p.size() > 1);
    let transitions = transitions(derivation);
    let from_the_start = is_program && derivation.steps.len() > 1;
    // What a case assumes may settle the answer at once.
    if !is_in_a_case && is_worked_out(&derivation.end) && (transitions > 1 || from_the_start) {
        return Some(TO_THE_ANSWER);
    }
    (transitions > FAR)
        .then_some("true, but it does the work of more than three transitions at once")
}

const TO_THE_ANSWER: &str = "true, but it leaps to the answer: show the steps between";

/// The functions that a derivation unfolds on both of its sides, which is computing, not rewriting.
pub(super) fn unfolded_twice(meeting: &Derivation) -> Vec<&Term> {
    let heads = |reversed: bool| {
        let calls = laws(&meeting.steps).filter(move |step| {
            step.reversed == reversed && matches!(step.law, Law::Clause(_) | Law::Helper(_))
        });
        calls.map(unfolded).filter(|call| !call.spine().1.is_empty()).map(|call| call.spine().0)
    };
    let backwards: Vec<&Term> = heads(true).collect();
    heads(false).filter(|head| backwards.contains(head)).collect()
}

/// Whether the two sides meet only because what differs between them is thrown away.
pub(super) fn is_coincidence(meeting: &Derivation) -> bool {
    let (old, new) = difference(&meeting.start, &meeting.end);
    let twice = unfolded_twice(meeting);
    !twice.is_empty() && old.is_literal() && new.is_literal()
        || twice.into_iter().any(runs_a_command)
}

/// The smallest parts that hold all that differs.
pub(super) fn difference<'a>(mut old: &'a Term, mut new: &'a Term) -> (&'a Term, &'a Term) {
    while old.op().same(new.op()) && old.children().len() == new.children().len() {
        let mut differing = old.children().iter().zip(new.children()).filter(|(a, b)| a != b);
        match (differing.next(), differing.next()) {
            (Some((a, b)), None) if a.loose() == 0 && b.loose() == 0 => (old, new) = (a, b),
            _ => break,
        }
    }
    (old, new)
}

/// Whether it only undoes simplifications.
pub(super) fn goes_back(derivation: &Derivation) -> bool {
    laws(&derivation.steps).all(|step| step.reversed)
}

/// The laws in words. The β-steps that pass a definition its arguments, and a helper's own cases, go without saying.
pub(super) fn justification(derivation: &Derivation) -> Formula {
    let uses = |kind: fn(&Law) -> bool| derivation.steps.iter().any(|step| kind(&step.law));
    let helpers = uses(|law| matches!(law, Law::Helper(_)));
    let definitions = helpers || uses(|law| matches!(law, Law::Clause(_)));
    let named = derivation.steps.iter().filter(|step| match step.law {
        Law::Beta => !definitions,
        Law::Matching => !helpers,
        _ => true,
    });
    let named = Derivation { steps: named.cloned().collect(), ..derivation.clone() };
    match named.steps.is_empty() {
        true => Formula::sentence("the same term"),
        false => reason(&named.into_step(Law::Several)),
    }
}
