//! Rewrites one value into another: by algebra, and by proving the functions in them equal.

use lockstep_base::budget::deep;
use lockstep_kernel::{Derivation, Facts, Goal, Law, Laws, Lemma, Range, Split, Step};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Path, Primitive, Term, Type};

use crate::branches::split_on_bottom;
use crate::{Prover, Theory, split_for};

/// How deep two values are compared, and how deep equalities may stand within equalities.
const MAX_DEPTH: usize = 200;
const MAX_NESTING: usize = 20;

/// The lemmas that a proof may cite, which grow as functions in its values are proved equal.
pub(crate) struct Equalities {
    pub definition: Definition,
    pub lemmas: Vec<Lemma>,
    /// Those that were proved on the way, each followed by those proved for it.
    found: Vec<Lemma>,
    unequal: Vec<(Term, Term)>,
    /// The numbers of the equalities that this proof is a part of.
    within: Vec<usize>,
    count: usize,
}

impl Equalities {
    pub fn new(laws: Laws<'_>) -> Self {
        let (definition, lemmas) = (laws.definition.clone(), laws.proved.to_vec());
        let (found, unequal, within) = Default::default();
        Self { definition, lemmas, found, unequal, within, count: 0 }
    }

    pub fn into_found(self) -> Vec<Lemma> {
        self.found
    }

    /// Rewrites the part at `path` into `target`, if it can.
    pub fn reconcile(
        &mut self,
        chain: &mut Derivation,
        path: &mut Path,
        target: &Term,
        facts: &Facts,
        fuel: &mut u64,
    ) -> bool {
        let Some(part) = chain.end.at(path).filter(|_| path.len() < MAX_DEPTH).cloned() else {
            return false;
        };
        if part == *target {
            return true;
        }
        if let Some(step) = self.in_one_step(&part, target, facts, fuel) {
            return chain.push(step.under(path)).is_some();
        }
        if is_algebra(&part) || !have_one_shape(&part, target) {
            return false;
        }
        target.children().iter().zip(0..).all(|(child, index)| {
            path.push(index);
            let reconciled = self.reconcile(chain, path, child, facts, fuel);
            path.pop();
            reconciled
        })
    }

    fn in_one_step(
        &mut self,
        from: &Term,
        to: &Term,
        facts: &Facts,
        fuel: &mut u64,
    ) -> Option<Step> {
        let laws = Laws { definition: facts.definition(), proved: &[], facts: Some(facts) };
        let step = |law: Law, term: &Term| {
            Some(Step::by(law.clone(), term.clone(), laws.apply(&law, term)?))
        };
        let is_operand = |term: &Term| {
            matches!(term.op(), Op::Free(_) | Op::Valuation(..)) && facts.is_defined(term)
        };
        if is_algebra(from) || is_algebra(to) || is_operand(from) {
            if facts.equal(from, to) {
                return Some(Step::by(Law::Algebra, from.clone(), to.clone()));
            }
            let finer = [step(Law::Bottom, from)?, step(Law::Bottom, to)?.reverse()];
            let finer = finer.into_iter().filter(|step| step.before != step.after).collect();
            return Some(Step { finer, ..Step::by(Law::Bottom, from.clone(), to.clone()) });
        }
        match (from.op(), to.op()) {
            (Op::Helper(name), _) => {
                step(Law::Helper(name.clone()), from).filter(|step| step.after == *to)
            }
            (_, Op::Helper(name)) => step(Law::Helper(name.clone()), to)
                .filter(|step| step.after == *from)
                .map(Step::reverse),
            (Op::Valuation(f, _), Op::Valuation(g, _))
                if f == g && facts.definition().signature().valuation(f)?.arity > 0 =>
            {
                Some(Step::by(self.equal_functions(from, to, fuel)?, from.clone(), to.clone()))
            }
            _ => None,
        }
    }

    /// Proves, as a lemma of its own, that two phrases in a value have the same meaning.
    fn equal_functions(&mut self, left: &Term, right: &Term, fuel: &mut u64) -> Option<Law> {
        if let Some(known) =
            self.lemmas.iter().find(|lemma| lemma.left() == left && lemma.right() == right)
        {
            return Some(Law::Theorem(known.name().clone()));
        }
        let pair = (left.clone(), right.clone());
        if *fuel == 0 || self.unequal.contains(&pair) || self.within.len() > MAX_NESTING {
            return None;
        }
        let number = [&self.within[..], &[self.count + 1]].concat();
        let name = format!(
            "equality {}",
            number.iter().map(usize::to_string).collect::<Vec<_>>().join(".")
        );
        let goal = Goal::new(self.definition.facts(), left.clone(), right.clone());
        let mut prover = Prover::new(self.definition.laws(), &goal, Range::Denotable, *fuel / 2);
        prover.equalities.within = number;
        let (proved, left_over) = deep(|| prover.finish(Prover::step));
        *fuel -= *fuel / 2 - left_over;
        let Some(proved) = proved else {
            self.unequal.push(pair);
            return None;
        };
        let lemma = proved.theorem.lemma(&name)?;
        self.count += 1;
        self.lemmas.push(lemma.clone());
        self.found.extend([lemma].into_iter().chain(proved.lemmas));
        Some(Law::Theorem(name.into()))
    }
}

fn is_algebra(term: &Term) -> bool {
    match term.as_primitive() {
        Some((primitive, _)) => {
            primitive.is_marked()
                || matches!(primitive, Primitive::And | Primitive::Or | Primitive::Not)
        }
        None => matches!(term.op(), Op::Integer(_) | Op::Boolean(_)),
    }
}

fn have_one_shape(a: &Term, b: &Term) -> bool {
    let (first, second) = (a.children(), b.children());
    let same_head = !matches!(a.op(), Op::Apply) || first.first() == second.first();
    a.op().same(b.op()) && first.len() == second.len() && !first.is_empty() && same_head
}

/// A split on something that two values differ in, and that has yet to be settled: a truth value,
/// whether an integer is ⊥, or a part that is stuck.
pub(crate) fn undecided_part(facts: &Facts, left: &Term, right: &Term) -> Option<Split> {
    if left == right || left.loose().max(right.loose()) > 0 {
        return None;
    }
    let is_stuck = matches!(left.spine().0.op(), Op::Valuation(..));
    if is_stuck && let Some(split @ Split::Phrase(..)) = split_for(facts, left) {
        return Some(split);
    }
    if !is_algebra(left) && have_one_shape(left, right) {
        let mut pairs = left.children().iter().zip(right.children());
        return pairs.find_map(|(a, b)| deep(|| undecided_part(facts, a, b)));
    }
    let signature = facts.definition().signature();
    [left, right].into_iter().filter(|side| side.is_open()).find_map(|side| {
        match signature.expand(&facts.domain_of(side)?) {
            Type::Int => split_on_bottom(facts, side),
            Type::Bool => split_for(facts, side),
            _ if side.is_literal() || side.as_injected().is_some() || side.is_sequence() => None,
            _ => split_for(facts, side),
        }
    })
}
