//! The proof checker. It knows nothing of how a proof was found: it only replays each law where the proof says.

use super::{Derivation, Laws, Step};
use crate::metalanguage::Term;

/// Whether the steps lead from the derivation's start to its end, each by the law that it cites.
pub(crate) fn check(laws: Laws<'_>, derivation: &Derivation) -> bool {
    replay(laws, &derivation.start, &derivation.steps).is_some_and(|end| end == derivation.end)
}

fn replay(laws: Laws<'_>, start: &Term, steps: &[Step]) -> Option<Term> {
    steps.iter().try_fold(start.clone(), |term, step| {
        (*term.at(&step.path)? == step.before && holds(laws, step))
            .then(|| term.replace(&step.path, step.after.clone()))?
    })
}

fn holds(laws: Laws<'_>, step: &Step) -> bool {
    if !step.finer.is_empty() {
        return replay(laws, &step.before, &step.finer).is_some_and(|end| end == step.after);
    }
    let (from, to) =
        if step.reversed { (&step.after, &step.before) } else { (&step.before, &step.after) };
    laws.apply(&step.law, from).is_some_and(|result| result == *to)
}
