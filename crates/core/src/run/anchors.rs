//! How far a configuration's meaning is simplified, so that the row before arrives at it going forwards.

use lockstep_meta::metalanguage::{Op, Term};
use lockstep_syntax::Phrase;

use crate::proof::{Cursor, Law, Step, Strategy};

/// Simplifies a term until it is about to run `code`, so that the row before need not turn back to meet it.
pub(super) fn with_data_simplified(
    strategy: &Strategy<'_>,
    term: &Term,
    code: &Phrase,
    reach: usize,
) -> Option<Term> {
    // Most often the code's is the only meaning in it.
    term.parts().filter(|part| matches!(part.op(), Op::Valuation(..) | Op::Valuator(_))).nth(1)?;
    let mut cursor = Cursor::new(strategy, term.clone());
    for _ in 0..reach {
        let step = cursor.find()?;
        if matches!(step.before.spine().0.op(), Op::Valuation(_, phrase) if phrase == code) {
            return Some(cursor.term());
        }
        cursor.take(&step);
    }
    None
}

/// Simplifies a term until it is about to unfold `result` or, if that is a value just computed, has done so.
/// With `in_helpers`, it also stops after a helper that unfolds `result` on its way.
pub(super) fn unfold_to(
    strategy: &Strategy<'_>,
    term: &Term,
    result: &Phrase,
    reach: usize,
    in_helpers: bool,
) -> Option<Term> {
    let unfolds_result = |step: &Step| matches!(step.before.spine().0.op(), Op::Valuation(_, phrase) if phrase.is(result));
    let mut cursor = Cursor::new(strategy, term.clone());
    for _ in 0..reach {
        let step = cursor.find()?;
        if unfolds_result(&step) {
            let depth = cursor.depth();
            cursor.shallowest = depth;
            let mut next =
                Some(step).filter(|_| result.children().is_empty() && result.items().is_none());
            while let Some(step) = next.filter(|_| cursor.shallowest >= depth) {
                cursor.take(&step);
                next = cursor.find();
            }
            return (!strategy.is_spent()).then(|| cursor.term());
        }
        cursor.take(&step);
        if in_helpers && matches!(step.law, Law::Helper(_)) && step.finer.iter().any(unfolds_result)
        {
            return Some(cursor.term());
        }
    }
    None
}
