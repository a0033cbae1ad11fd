//! Joins two lines as Figs 4.20 and 4.21 do: by rewriting under λ, and by the equalities that a language cites.
//!
//! Nothing here is trusted: the kernel replays what is found.

use lockstep_base::Limits;
use lockstep_base::notation::Formula;
use lockstep_kernel::Lemma;
use lockstep_meta::metalanguage::{Op, Path, Term};
use lockstep_tactics::cite;
use lockstep_tactics::rewriting::{MAX_SIZE, by, everywhere, joined};

use super::{law_of, stride};
use crate::proof::{Cursor, Derivation, Law, Laws, Step, Strategy, Theorem};

/// The most equalities that one line may use on each side.
const MAX_USES: usize = 3;

pub(super) struct Joined {
    pub theorem: Theorem,
    /// Whether both lines had to be unfolded before anything could be done.
    pub is_leap: bool,
}

struct Search<'a> {
    strategy: Strategy<'a>,
    /// Those that only regroup a composition or drop an identity from it, which go without saying.
    tidying: Vec<&'a Lemma>,
    equalities: Vec<&'a Lemma>,
    /// Whether clauses and helpers are unfolded, too.
    unfolds: bool,
}

/// The equalities are the lemmas after the first `skipped`.
pub(super) fn join(laws: Laws<'_>, skipped: usize, above: &Term, line: &Term) -> Option<Joined> {
    if above.size().max(line.size()) > MAX_SIZE {
        return None;
    }
    let (tidying, equalities) = laws.proved[skipped..].iter().partition(|lemma| is_tidying(lemma));
    let strategy = Strategy::new(laws, Limits::VERIFY_FUEL);
    let mut search = Search { strategy, tidying, equalities, unfolds: false };
    let theorem = search.meet(above, line).or_else(|| {
        search.unfolds = true;
        search.meet(above, line)
    })?;
    let steps = &theorem.derivation()?.steps;
    let unfolds_what_is_not_in = |other: &Term, reversed: bool| {
        steps
            .iter()
            .filter(|step| matches!(step.law, Law::Clause(_)) && step.reversed == reversed)
            .any(|step| {
                let head = if reversed { &step.after } else { &step.before }.spine().0;
                matches!(head.op(), Op::Valuation(_, phrase) if phrase.size() > 1)
                    && other.parts().all(|part| part != head)
            })
    };
    let is_leap = unfolds_what_is_not_in(line, false) && unfolds_what_is_not_in(above, true);
    Some(Joined { theorem, is_leap })
}

fn is_tidying(lemma: &Lemma) -> bool {
    lemma.left().parts().all(|part| !matches!(part.op(), Op::Helper(_) | Op::Valuation(..)))
}

/// The equalities that were used, or else the other laws. What is done on both sides alike is left out.
pub(super) fn justification(derivation: &Derivation) -> Formula {
    let is_undone = |step: &Step| {
        let mut others = derivation.steps.iter().filter(|other| other.reversed != step.reversed);
        others.any(|other| other.before == step.after && other.after == step.before)
    };
    let mut steps: Vec<Step> =
        derivation.steps.iter().filter(|step| !is_undone(step)).cloned().collect();
    let is_equality = |step: &Step| matches!(step.law, Law::Conditional(..) | Law::Several);
    if steps.iter().any(is_equality) {
        steps.retain(is_equality);
    } else if steps.iter().any(|step| !matches!(step.law, Law::Theorem(_))) {
        steps.retain(|step| !matches!(step.law, Law::Theorem(_)));
    }
    stride::justification(&Derivation { steps, ..derivation.clone() })
}

impl Search<'_> {
    /// With the fewest equalities that will do.
    fn meet(&self, above: &Term, line: &Term) -> Option<Theorem> {
        let (lefts, rights) = (self.forms(above), self.forms(line));
        for uses in 0..=MAX_USES {
            for (left, left_uses) in &lefts {
                for (right, _) in
                    rights.iter().filter(|(_, right_uses)| left_uses + right_uses == uses)
                {
                    if let Some(theorem) = joined(self.strategy.laws, left.clone(), right.clone()) {
                        return Some(theorem);
                    }
                }
            }
        }
        None
    }

    /// What a term becomes by a few equalities, and by how many.
    fn forms(&self, term: &Term) -> Vec<(Derivation, usize)> {
        let mut forms = vec![(self.tidied(Derivation::new(term.clone())), 0)];
        let mut next = 0;
        while let Some((form, uses)) = forms.get(next).filter(|(_, uses)| *uses < MAX_USES).cloned()
        {
            next += 1;
            let mut steps = Vec::new();
            self.uses(&form.end, &mut Path::new(), &mut steps);
            // One line may use an equality wherever it applies.
            let has_several = steps.len() > 1;
            for lemma in self.equalities.iter().filter(|_| has_several) {
                let mut all = Derivation::new(form.end.clone());
                everywhere(&mut all, &|term| self.use_of(lemma, term));
                steps.extend((all.steps.len() > 1).then(|| all.gathered(Law::Several)));
            }
            for step in steps.into_iter().rev() {
                let mut longer = form.clone();
                let longer = longer.push(step).map(|()| self.tidied(longer));
                let is_new = |it: &Derivation| {
                    forms.len() < Limits::VERIFY_EQUALITY_USES
                        && forms.iter().all(|(known, _)| known.end != it.end)
                };
                forms.extend(longer.filter(is_new).map(|form| (form, uses + 1)));
            }
        }
        forms
    }

    fn tidied(&self, mut derivation: Derivation) -> Derivation {
        everywhere(&mut derivation, &|term| self.tidy(term));
        derivation
    }

    fn tidy(&self, term: &Term) -> Option<Step> {
        let laws = self.strategy.laws;
        let mut tidying = self.tidying.iter().map(|lemma| Law::Theorem(lemma.name().clone()));
        if let Some(step) = tidying.find_map(|law| by(laws, law)(term)) {
            return Some(step);
        }
        match (law_of(term)?, term.spine().0.op()) {
            (Law::Beta, _) => by(laws, Law::Beta)(term),
            (Law::Clause(function), Op::Valuation(_, phrase))
                if self.unfolds || phrase.is_integer() && term.children().is_empty() =>
            {
                let is_numeral = laws.definition.signature().valuation(&function)?.numerals;
                by(laws, Law::Clause(function))(term).filter(|_| self.unfolds || is_numeral)
            }
            // A helper that an equality is about is applied only where its own cases can be settled at once.
            (Law::Helper(name), _)
                if self.unfolds && self.equalities.iter().any(|lemma| mentions(lemma, &name)) =>
            {
                let is_settled = term.spine().1.first()?.as_injected().is_some();
                let step =
                    Cursor::new(&self.strategy, term.clone()).step().filter(|_| is_settled)?;
                (step.path.is_empty() && step.law == Law::Helper(name)).then_some(step)
            }
            (Law::Helper(name), _) if self.unfolds => {
                let body = &laws.definition.helper(&name)?.body;
                let has_cases =
                    body.parts().any(|part| matches!(part.op(), Op::Matching(_) | Op::If));
                by(laws, Law::Helper(name))(term).filter(|_| !has_cases)
            }
            _ => None,
        }
    }

    /// Each way to use one equality in the term.
    fn uses(&self, term: &Term, path: &mut Path, found: &mut Vec<Step>) {
        let steps = self.equalities.iter().filter_map(|lemma| self.use_of(lemma, term));
        found.extend(steps.map(|step| step.under(path)));
        for (index, child) in term.children().iter().enumerate() {
            path.push(index as u32);
            self.uses(child, path, found);
            path.pop();
        }
    }

    fn use_of(&self, lemma: &Lemma, term: &Term) -> Option<Step> {
        let as_it_is = Some((Derivation::new(term.clone()), Path::new()));
        [as_it_is, self.regrouped(term), abstracted(lemma, term)].into_iter().flatten().find_map(
            |(mut chain, place)| {
                let step = cite(&self.strategy, lemma.name(), chain.end.at(&place)?)?;
                let law = step.law.clone();
                chain.push(step.under(&place))?;
                Some(chain.into_step(law))
            },
        )
    }

    /// `f ∘ (g ∘ h)` as `(f ∘ g) ∘ h`, and the place of `f ∘ g`.
    fn regrouped(&self, term: &Term) -> Option<(Derivation, Path)> {
        let (Op::Compose, [first, later]) = (term.op(), term.children()) else { return None };
        let (Op::Compose, [second, rest]) = (later.op(), later.children()) else { return None };
        let compose =
            |outer: &Term, inner: &Term| Term::new(Op::Compose, vec![outer.clone(), inner.clone()]);
        let grouped = compose(&compose(first, second), rest);
        let mut steps = self.tidying.iter().filter_map(|lemma| {
            by(self.strategy.laws, Law::Theorem(lemma.name().clone()))(&grouped)
        });
        let mut chain = Derivation::new(term.clone());
        chain.push(steps.find(|step| step.after == *term)?.reverse())?;
        Some((chain, vec![0]))
    }
}

fn mentions(lemma: &Lemma, helper: &str) -> bool {
    lemma.left().parts().any(|part| matches!(part.op(), Op::Helper(name) if **name == *helper))
}

/// Where an equality has `f i` under `λi`, the term's part `e` there is written `(λi . e) i`, which matches it.
fn abstracted(lemma: &Lemma, term: &Term) -> Option<(Derivation, Path)> {
    let mut pending = vec![(Path::new(), lemma.left())];
    let path = loop {
        let (path, part) = pending.pop()?;
        if let (head, [argument]) = part.spine()
            && matches!((head.op(), argument.op()), (Op::Free(_), Op::Bound(0)))
        {
            break path;
        }
        let children = part.children().iter().zip(0..);
        pending.extend(children.map(|(child, index)| ([&path[..], &[index]].concat(), child)));
    };
    let inner = term.at(&path)?;
    let function = Term::new(Op::Lambda("i".into()), vec![inner.clone()]).shift(1);
    let expansion = Step::by(Law::Beta, function.apply([Term::leaf(Op::Bound(0))]), inner.clone());
    let mut chain = Derivation::new(term.clone());
    chain.push(expansion.reverse().under(&path))?;
    Some((chain, Path::new()))
}
