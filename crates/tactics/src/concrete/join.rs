//! The lines from one configuration's meaning to the next, as a lecturer would write them: unfold both as far as
//! the phrase that changed, do its work, and fold up again.

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_kernel::{Derivation, Law, Laws, Step};
use lockstep_meta::metalanguage::{Op, Term};

use super::{Next, Rewriter};

/// How many steps the left side takes alone, in the hope of becoming the right side.
const ALONE: usize = 12;
/// How many steps each side takes towards a term of the other's shape.
const NEAR: usize = 8;
/// How many steps each side of a part takes towards a common term.
const FAR: usize = 60;

/// A derivation from each side, with the same end.
type Meeting = [Derivation; 2];

/// A derivation between two terms of format 2. The kernel has yet to replay it.
pub(crate) fn join(laws: Laws<'_>, from: &Term, to: &Term, fuel: u64) -> Option<Derivation> {
    let rewriter = || Rewriter::new(laws, fuel / 2);
    let [left, right] = meet(&rewriter(), from, to, 0)
        .or_else(|| run_together(&rewriter(), from, to, Limits::ROW_RUN_STEPS))?;
    let (mut whole, back) = (in_lines(left)?, right.reverse());
    if !back.steps.is_empty() {
        whole.push(back.into_step(Law::Several))?;
    }
    Some(whole)
}

/// Each run of clauses becomes one step, and so does each run of other laws.
pub(super) fn in_lines(derivation: Derivation) -> Option<Derivation> {
    let is_clause = |step: &Step| matches!(step.law, Law::Clause(_));
    let (mut whole, mut steps) =
        (Derivation::new(derivation.start), derivation.steps.into_iter().peekable());
    while let Some(first) = steps.next() {
        let (mut line, unfolds) = (Derivation::new(whole.end.clone()), is_clause(&first));
        line.push(first)?;
        while let Some(step) = steps.next_if(|step| is_clause(step) == unfolds) {
            line.push(step)?;
        }
        whole.push(line.into_step(Law::Several))?;
    }
    Some(whole)
}

/// The terms that one side passes through.
struct Side {
    terms: Vec<Term>,
    steps: Vec<Step>,
    has_ended: bool,
}

impl Side {
    fn new(term: &Term) -> Self {
        Self { terms: vec![term.clone()], steps: Vec::new(), has_ended: false }
    }

    /// The term after this many steps. A function that waits for arguments is written out all the same.
    fn after(&mut self, rewriter: &Rewriter<'_>, count: usize) -> Option<&Term> {
        while self.steps.len() < count && !self.has_ended {
            let last = &self.terms[self.steps.len()];
            let step = match rewriter.next(last) {
                Next::Rewrite(step) => Some(step),
                _ if matches!(last.spine().0.op(), Op::Valuation(..) | Op::Helper(_)) => {
                    rewriter.unfold(last)
                }
                _ => None,
            };
            match step.and_then(|step| Some((last.replace(&step.path, step.after.clone())?, step)))
            {
                Some((term, step)) => {
                    self.terms.push(term);
                    self.steps.push(step);
                }
                None => self.has_ended = true,
            }
        }
        self.terms.get(count)
    }

    fn derivation(&self, count: usize) -> Derivation {
        Derivation {
            start: self.terms[0].clone(),
            steps: self.steps[..count].to_vec(),
            end: self.terms[count].clone(),
        }
    }
}

fn meet(rewriter: &Rewriter<'_>, left: &Term, right: &Term, depth: usize) -> Option<Meeting> {
    if left == right {
        return Some([left, right].map(|side| Derivation::new(side.clone())));
    }
    if depth > Limits::REWRITING_DEPTH || !rewriter.spend(1) {
        return None;
    }
    let mut sides = [left, right].map(Side::new);
    if let Some(count) = (1..=ALONE).find(|&count| sides[0].after(rewriter, count) == Some(right)) {
        return Some([sides[0].derivation(count), sides[1].derivation(0)]);
    }
    if let Some(meeting) = by_same_clause(rewriter, left, right, depth) {
        return Some(meeting);
    }
    for total in 0..=2 * NEAR {
        for first in (total.saturating_sub(NEAR)..=total.min(NEAR)).rev() {
            let [a, b] = &mut sides;
            let Some((a, b)) = a.after(rewriter, first).zip(b.after(rewriter, total - first))
            else {
                continue;
            };
            if let Some(parts) = by_parts(rewriter, a, b, depth) {
                return followed(
                    [sides[0].derivation(first), sides[1].derivation(total - first)],
                    &[],
                    parts,
                );
            }
        }
    }
    run_together(rewriter, left, right, FAR)
}

/// Two phrases of one form are unfolded together.
fn by_same_clause(
    rewriter: &Rewriter<'_>,
    left: &Term,
    right: &Term,
    depth: usize,
) -> Option<Meeting> {
    let clause = |term: &Term| match term.spine().0.op() {
        Op::Valuation(function, phrase) => {
            Some(rewriter.laws.definition.clause_for(function, phrase)?.0)
        }
        _ => None,
    };
    if clause(left)? != clause(right)? {
        return None;
    }
    let mut both = [left, right].map(|side| Derivation::new(side.clone()));
    for side in &mut both {
        side.push(rewriter.unfold(&side.end)?)?;
    }
    let rest = deep(|| {
        by_parts(rewriter, &both[0].end, &both[1].end, depth).or_else(|| {
            let is_call = matches!(both[0].end.op(), Op::Apply);
            is_call.then(|| meet(rewriter, &both[0].end, &both[1].end, depth + 1)).flatten()
        })
    })?;
    followed(both, &[], rest)
}

/// Two terms of one shape meet if their parts do.
fn by_parts(rewriter: &Rewriter<'_>, left: &Term, right: &Term, depth: usize) -> Option<Meeting> {
    let mut both = [left, right].map(|side| Derivation::new(side.clone()));
    if !left.op().same(right.op()) || left.children().len() != right.children().len() {
        return None;
    }
    let pairs = || left.children().iter().zip(right.children()).enumerate();
    let is_constant = |term: &Term| term.children().is_empty() && term.is_literal();
    // Two functions may agree on these arguments and on no others.
    let is_hopeless = |(index, (a, b)): (usize, (&Term, &Term))| {
        let are_calls = index == 0 && matches!(left.op(), Op::Apply) && a.children().is_empty();
        (are_calls || is_constant(a) && is_constant(b)) && a != b
    };
    if pairs().any(is_hopeless) {
        return None;
    }
    for (index, (a, b)) in pairs() {
        both = followed(both, &[index as u32], deep(|| meet(rewriter, a, b, depth + 1))?)?;
    }
    Some(both)
}

fn followed(
    [mut left, mut right]: Meeting,
    path: &[u32],
    [first, second]: Meeting,
) -> Option<Meeting> {
    left.extend(path, first)?;
    right.extend(path, second)?;
    Some([left, right])
}

/// Runs both sides until one comes to a term that the other has passed.
fn run_together(
    rewriter: &Rewriter<'_>,
    left: &Term,
    right: &Term,
    most: usize,
) -> Option<Meeting> {
    let mut sides = [left, right].map(Side::new);
    for count in 0..=most {
        for turn in 0..2 {
            let Some(term) = sides[turn].after(rewriter, count).cloned() else { continue };
            let seen = &sides[1 - turn].terms;
            rewriter.spend(seen.len() as u64 / 32);
            if let Some(other) =
                seen.iter().position(|known| known.size() == term.size() && *known == term)
            {
                let [first, second] = if turn == 0 { [count, other] } else { [other, count] };
                return Some([sides[0].derivation(first), sides[1].derivation(second)]);
            }
        }
        if sides.iter().all(|side| side.has_ended) {
            break;
        }
    }
    None
}
