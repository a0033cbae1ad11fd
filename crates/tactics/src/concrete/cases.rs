//! Which split lets a term of format 2 go on, and all the cases of one term.

use lockstep_base::Limits;
use lockstep_base::integer::Comparison;
use lockstep_kernel::{Derivation, Facts, Goal, Inference, Laws, Lemma, Rule, Split, comparison};
use lockstep_meta::metalanguage::{Op, Path, Primitive, Term};

use super::{Next, Rewriter};

/// The split that tells more about a term that can go no further.
pub(super) fn split_on(facts: &Facts, stuck: &Term) -> Option<Split> {
    let Some((primitive, operands)) = stuck.as_primitive() else {
        let is_known = stuck.is_literal() && !matches!(stuck.op(), Op::Free(_) | Op::Phrase(_))
            || stuck.loose() > 0;
        return (!is_known).then(|| Split::Form(stuck.clone()));
    };
    if let Some(doubtful) = operands.iter().find(|operand| !facts.has_value(operand)) {
        return split_on(facts, doubtful);
    }
    match (primitive, operands) {
        (Primitive::Compare { .. }, _) => Some(Split::Test(stuck.clone())),
        (Primitive::And | Primitive::Or | Primitive::Not, _) => {
            split_on(facts, operands.iter().find(|operand| operand.as_boolean().is_none())?)
        }
        (Primitive::Arithmetic(operation), [_, divisor]) if operation.divides() => {
            Some(Split::Test(comparison(Comparison::Equal, divisor.clone(), Term::integer(0))))
        }
        _ => Some(Split::Form(stuck.clone())),
    }
}

/// Whether a split puts forms in the place of a variable, so that what was derived before no longer fits.
pub(super) fn substitutes(inference: &Inference) -> bool {
    matches!(inference.rule(), Rule::Cases(Split::Form(term), _) if matches!(term.op(), Op::Free(_)))
}

/// One way in which a term can come out.
pub(super) struct Leaf {
    pub facts: Facts,
    pub chain: Derivation,
    /// The place of the loop at which it stops, if it does.
    pub call: Option<Path>,
}

/// All the cases of a term, without unrolling a loop. There are none if they are too many.
pub(super) fn leaves(
    facts: &Facts,
    start: Derivation,
    lemmas: &[Lemma],
    shortcuts: &[Lemma],
) -> Option<Vec<Leaf>> {
    let (mut found, mut pending) = (Vec::new(), vec![(facts.clone(), start)]);
    let mut fuel = Limits::CLOSED_FORM_FUEL;
    while let Some((facts, mut chain)) = pending.pop() {
        let laws = Laws { definition: facts.definition(), proved: lemmas, facts: Some(&facts) };
        let rewriter =
            Rewriter { unrolls: false, tidies: true, shortcuts, ..Rewriter::new(laws, fuel) };
        let stop = rewriter.simplify(&mut chain)?;
        fuel = rewriter
            .fuel
            .get()
            .saturating_sub(Limits::CLOSED_FORM_FUEL / (2 * Limits::CLOSED_FORM_CASES as u64));
        match stop {
            Next::Blocked(stuck) => {
                let goal = Goal::new(facts.clone(), chain.start.clone(), chain.start.clone());
                let inference = Inference::cases(&goal, split_on(&facts, &stuck)?)
                    .ok()
                    .filter(|split| !substitutes(split))?;
                pending.extend(
                    inference
                        .premises()
                        .iter()
                        .rev()
                        .map(|case| (case.facts.clone(), chain.clone())),
                );
            }
            Next::Loop(path) => found.push(Leaf { facts, chain, call: Some(path) }),
            _ => found.push(Leaf { facts, chain, call: None }),
        }
    }
    Some(found)
}

/// The loop of a call, `fix F`, and its arguments.
pub(super) fn loop_of(call: &Term) -> (Term, &[Term]) {
    match call.spine() {
        (fix, [function, arguments @ ..]) if matches!(fix.op(), Op::Primitive(Primitive::Fix)) => {
            (fix.clone().apply([function.clone()]), arguments)
        }
        (head, arguments) => (head.clone(), arguments),
    }
}
