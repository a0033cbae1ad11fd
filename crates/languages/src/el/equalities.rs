//! Proofs in the style of Fig 4.21, for arithmetic on metavariables: `with-int` hides the cases.

use lockstep_kernel::{Derivation, Law, Laws, Lemma, Range, Step, Theorem};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Term};
use lockstep_syntax::Phrase;
use lockstep_tactics::rewriting::{MAX_SIZE, Rewrite, by, everywhere, joined, line};
use lockstep_tactics::{Strategy, Theory};

use crate::equalities::{self, Equality};

const NESTED: &str = "with-int within with-int";
const REPEATED: &str = "with-int twice on one answer";

const CITED: &[Equality] = &[
    Equality {
        name: NESTED,
        sides: ["with-int (with-int a f) g", "with-int a (λi . with-int (f i) g)"],
        arguments: Range::Anything,
        conditions: &[],
    },
    Equality {
        name: REPEATED,
        sides: ["with-int a (λi . with-int a (f i))", "with-int a (λi . f i i)"],
        arguments: Range::Anything,
        conditions: &[],
    },
];

/// The most atoms and lists in two expressions that are proved equal in this style.
const MAX_PHRASES: u64 = 60;

pub(super) fn cited(definition: &Definition) -> Vec<Lemma> {
    CITED.iter().filter_map(|equality| equality.prove(definition)).collect()
}

pub(super) fn prove(
    definition: &Definition,
    phrases: [&Phrase; 2],
    sides: [&Term; 2],
) -> Option<Theorem> {
    if !phrases[0].is_open() || phrases[0].size() + phrases[1].size() >= MAX_PHRASES {
        return None;
    }
    let (lemmas, facts) = (equalities::lemmas(definition, CITED)?, definition.facts());
    let laws = Laws { definition, proved: &lemmas, facts: Some(&facts) };
    let [left, right] = sides.map(|side| normalise(laws, side));
    joined(laws, left, right)
}

/// Leaves a `with-int` for each metavariable in turn, around some arithmetic.
fn normalise(laws: Laws<'_>, meaning: &Term) -> Derivation {
    let strategy = Strategy::new(laws, 100_000);
    let clause = |operators: bool, term: &Term| match term.spine().0.op() {
        Op::Valuation(function, _) if (&**function == "A") == operators => {
            strategy.clause(term, function)
        }
        _ => None,
    };
    let reduced = |mut chain: Derivation, law: Law| {
        everywhere(&mut chain, &by(laws, Law::Beta));
        chain.into_step(law)
    };
    let known_operand = |term: &Term| {
        let (law, mut chain) = (Law::Helper("with-int".into()), Derivation::new(term.clone()));
        term.spine().1.first()?.as_injected()?;
        [law.clone(), Law::Beta, Law::Beta, Law::Matching]
            .into_iter()
            .try_for_each(|law| chain.apply(laws, law, &[]))?;
        Some(reduced(chain, law))
    };
    let cite = |name: &str, mut chain: Derivation| {
        let law = Law::Theorem(name.into());
        chain.apply(laws, law.clone(), &[])?;
        Some(reduced(chain, law))
    };
    let rewrites: [Rewrite<'_>; 5] = [
        &|term| clause(false, term),
        &known_operand,
        &|term| cite(NESTED, Derivation::new(term.clone())),
        &|term| cite(REPEATED, abstracted(term)?),
        &|term| clause(true, term),
    ];
    let mut proof = Derivation::new(meaning.clone());
    while proof.steps.len() < MAX_SIZE / 10
        && rewrites.iter().any(|rewrite| line(&mut proof, None, |part| everywhere(part, rewrite)))
    {
    }
    proof
}

/// `with-int a (λi . with-int b g)` with `g` written as `(λi . g) i`, which is the form that the equality matches.
fn abstracted(term: &Term) -> Option<Derivation> {
    let path = [2, 0, 2];
    let (outer, inner) = (term.at(&path[..1])?, term.at(&path)?);
    let expanded = outer.with_child(0, inner.clone()).shift(1).apply([Term::leaf(Op::Bound(0))]);
    let mut chain = Derivation::new(term.clone());
    matches!(outer.op(), Op::Lambda(_)).then(|| {
        chain.push(Step::by(Law::Beta, expanded, inner.clone()).reverse().under(&path))
    })??;
    Some(chain)
}
