//! For point-free proofs: rewriting under λ, a line at a time, and meeting by algebra.

use lockstep_kernel::{Derivation, Law, Laws, Step, Theorem};
use lockstep_meta::metalanguage::{Op, Path, Term};

use crate::reconcile::Equalities;

/// A larger term is better proved by cases.
pub const MAX_SIZE: usize = 400;

pub type Rewrite<'a> = &'a dyn Fn(&Term) -> Option<Step>;

/// The step at the outermost, leftmost place where `rewrite` has one.
pub fn first(term: &Term, rewrite: Rewrite<'_>) -> Option<Step> {
    rewrite(term).or_else(|| {
        let mut parts =
            term.children().iter().enumerate().skip(usize::from(matches!(term.op(), Op::Apply)));
        parts.find_map(|(index, part)| Some(first(part, rewrite)?.under(&[index as u32])))
    })
}

/// Rewrites wherever it can, again and again.
pub fn everywhere(derivation: &mut Derivation, rewrite: Rewrite<'_>) {
    while let Some(step) = first(&derivation.end, rewrite)
        .filter(|_| derivation.end.size() < MAX_SIZE && derivation.steps.len() < MAX_SIZE)
    {
        derivation.push(step);
    }
}

/// Adds one line to a proof, made of whatever `work` does. Says whether it did anything.
pub fn line(
    proof: &mut Derivation,
    title: Option<&str>,
    work: impl FnOnce(&mut Derivation),
) -> bool {
    let mut part = Derivation::new(proof.end.clone());
    work(&mut part);
    let law = title.map_or(Law::Several, |title| Law::Titled(title.into()));
    !part.steps.is_empty() && proof.push(part.gathered(law)).is_some()
}

pub fn by<'a>(laws: Laws<'a>, law: Law) -> impl Fn(&Term) -> Option<Step> + 'a {
    move |term| Some(Step::by(law.clone(), term.clone(), laws.apply(&law, term)?))
}

/// The two proofs joined end to end, if algebra turns the end of the first into the end of the second.
pub fn joined(laws: Laws<'_>, mut left: Derivation, right: Derivation) -> Option<Theorem> {
    let facts = laws.facts?;
    line(&mut left, None, |bridge| {
        Equalities::new(laws).reconcile(bridge, &mut Path::new(), &right.end, facts, &mut 0);
    });
    if left.end != right.end {
        return None;
    }
    left.extend(&[], right.reverse())?;
    Theorem::by_rewriting(laws, left).ok()
}
