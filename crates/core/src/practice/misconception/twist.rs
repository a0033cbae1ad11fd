//! Misconceptions about the metalanguage itself, which no definition can express. Each misreads one part of a term.

use lockstep_base::integer::{Arithmetic, Int};
use lockstep_languages::misconceptions::{COMPOSED_BACKWARDS, FLOORED, OPERANDS_REVERSED};
use lockstep_meta::metalanguage::{Op, Path, Primitive, Term};

const MAX_DEPTH: usize = 40;

/// The term with one part misread, in each way that there is, and only within the part at `path`.
pub(super) fn twists(whole: &Term, path: &mut Path, found: &mut Vec<(&'static str, Term)>) {
    let Some(part) = whole.at(path).filter(|_| path.len() < MAX_DEPTH) else { return };
    for (diagnosis, misread) in [
        (COMPOSED_BACKWARDS, composed_backwards(part)),
        (FLOORED, floored(part)),
        (OPERANDS_REVERSED, reversed(part)),
    ] {
        let changed = misread.filter(|misread| misread != part);
        let twisted = changed.and_then(|misread| Some((diagnosis, whole.replace(path, misread)?)));
        found.extend(twisted.filter(|twisted| !found.contains(twisted)));
    }
    for index in 0..part.children().len().min(MAX_DEPTH) {
        path.push(index as u32);
        twists(whole, path, found);
        path.pop();
    }
}

fn composed_backwards(term: &Term) -> Option<Term> {
    let swapped = term.children().iter().rev().cloned();
    matches!(term.op(), Op::Compose).then(|| Term::new(Op::Compose, swapped.collect()))
}

fn reversed(term: &Term) -> Option<Term> {
    let (operator, [left, right]) = term.spine() else { return None };
    let is_operator = match operator.op() {
        Op::Valuation(_, phrase) => phrase.symbol().is_some(),
        op => matches!(op, Op::Primitive(Primitive::Arithmetic(_) | Primitive::Compare { .. })),
    };
    is_operator.then(|| operator.clone().apply([right.clone(), left.clone()]))
}

fn floored(term: &Term) -> Option<Term> {
    let (Primitive::Arithmetic(operation), [left, right]) = term.as_primitive()? else {
        return None;
    };
    let (dividend, divisor) = (left.as_integer()?, right.as_integer()?);
    let remainder = Arithmetic::Remainder.apply(dividend, divisor).ok()?;
    if remainder.is_zero() || (remainder < Int::ZERO) == (*divisor < Int::ZERO) {
        return None;
    }
    match operation {
        Arithmetic::Divide => {
            Some(Term::integer(operation.apply(dividend, divisor).ok()? - Int::ONE))
        }
        Arithmetic::Remainder => Some(Term::integer(remainder + divisor)),
        _ => None,
    }
}
