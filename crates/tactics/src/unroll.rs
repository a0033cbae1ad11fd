//! Proves the equation of a loop, such as `𝒞⟦(while E C)⟧ = 𝒞⟦(if E (seq C (while E C)) skip)⟧`.
//!
//! Simplifying stops at the first unknown state, and never looks inside a function. Here every clause is written out
//! wherever it stands, and then a `fix` on one side is unrolled once.

use lockstep_meta::metalanguage::{Op, Path, Primitive, Term};

use lockstep_kernel::{Derivation, Law, Laws};

/// The most clauses that are written out on one side, and the size that it may grow to.
const MAX_CLAUSES: usize = 40;
const MAX_SIZE: usize = 2_000;

/// A derivation from one term to the other, if they are the same once written out. The kernel has yet to replay it.
pub(crate) fn by_unrolling(laws: Laws<'_>, from: &Term, to: &Term) -> Option<Derivation> {
    let [left, right] = [from, to].map(|term| written_out(laws, term));
    let meetings = [
        (Some(left.clone()), Some(right.clone())),
        (unrolled(laws, left.clone()), Some(right.clone())),
        (Some(left), unrolled(laws, right)),
    ];
    meetings.into_iter().find_map(|(left, right)| {
        let (mut left, right) = left.zip(right).filter(|(left, right)| left.end == right.end)?;
        left.extend(&[], right.reverse()).map(|()| left)
    })
}

fn written_out(laws: Laws<'_>, term: &Term) -> Derivation {
    let mut chain = Derivation::new(term.clone());
    while chain.steps.len() < MAX_CLAUSES && chain.end.size() < MAX_SIZE {
        let clause = |part: &Term| match part.spine().0.op() {
            Op::Valuation(function, _) => Some(Law::Clause(function.clone())),
            _ => None,
        };
        if apply_outermost(laws, &mut chain, &clause).is_none() {
            break;
        }
    }
    chain
}

fn unrolled(laws: Laws<'_>, mut chain: Derivation) -> Option<Derivation> {
    let fix = |part: &Term| {
        let is_fix = matches!(part.spine().0.op(), Op::Primitive(Primitive::Fix));
        is_fix.then_some(Law::Primitive(Primitive::Fix))
    };
    let path = apply_outermost(laws, &mut chain, &fix)?;
    chain.apply(laws, Law::Beta, &path).map(|()| chain)
}

/// Applies the law that `choose` names at the outermost part where it applies, and says where that was.
fn apply_outermost(
    laws: Laws<'_>,
    chain: &mut Derivation,
    choose: &dyn Fn(&Term) -> Option<Law>,
) -> Option<Path> {
    let mut pending = vec![(Path::new(), chain.end.clone())];
    while let Some((path, part)) = pending.pop() {
        if choose(&part).and_then(|law| chain.apply(laws, law, &path)).is_some() {
            return Some(path);
        }
        for (index, child) in part.children().iter().enumerate().rev() {
            pending.push(([&path[..], &[index as u32]].concat(), child.clone()));
        }
    }
    None
}
