//! Proofs in the style of Fig 4.20, for sequences of numerals and arithmetic: no stack is ever mentioned.

use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Term};
use lockstep_syntax::Phrase;

use super::equalities::{self, IDENTITY, OF_POSTFIX, REGROUP};
use crate::proof::{Derivation, Law, Laws, Step, Strategy, Theorem, Theory};
use lockstep_tactics::rewriting::{MAX_SIZE, by, everywhere, first, joined, line};

const MAX_COMMANDS: usize = 10;

pub(super) fn suits(commands: &Phrase) -> bool {
    let simple = |command: &Phrase| {
        command.numeral().is_some() || matches!(command.symbol(), Some("add" | "sub" | "mul"))
    };
    commands
        .items()
        .is_some_and(|all| (1..=MAX_COMMANDS).contains(&all.len()) && all.iter().all(simple))
}

/// `definition` is PostFix with the helpers of Fig 4.18.
pub(super) fn prove(definition: &Definition, sides: [&Term; 2]) -> Option<Theorem> {
    let (lemmas, facts) = (equalities::lemmas(definition, OF_POSTFIX)?, definition.facts());
    let laws = Laws { definition, proved: &lemmas, facts: Some(&facts) };
    let [left, right] = sides.map(|side| normalise(laws, side));
    joined(laws, left, right)
}

/// Equality (4.1) for this sequence.
pub(super) fn as_composition(laws: Laws<'_>, proof: &mut Derivation) {
    line(proof, Some("(4.1)"), |part| {
        everywhere(part, &by(laws, Law::Clause("Q".into())));
        everywhere(part, &by(laws, Law::Theorem(IDENTITY.into())));
        everywhere(part, &by(laws, Law::Theorem(REGROUP.into())));
    });
}

/// Moves every `with-int&stack` to the outside, where it meets no `push` to cancel it.
fn normalise(laws: Laws<'_>, meaning: &Term) -> Derivation {
    let strategy = Strategy::new(laws, 100_000);
    let clause = |function: &str, term: &Term| match term.spine().0.op() {
        Op::Valuation(own, _) if **own == *function => strategy.clause(term, own),
        _ => None,
    };
    let mut proof = Derivation::new(meaning.clone());
    as_composition(laws, &mut proof);
    line(&mut proof, None, |part| {
        everywhere(part, &|term| clause("C", term));
        everywhere(part, &by(laws, Law::Helper("arithop".into())));
        everywhere(part, &by(laws, Law::Beta));
        everywhere(part, &|term| clause("A", term));
    });
    while proof.end.size() < MAX_SIZE {
        let cancelled = line(&mut proof, Some("(4.2)"), |part| {
            everywhere(part, &|term| cite(&strategy, "(4.2)", term))
        });
        let moved = |part: &mut Derivation| {
            _ = first(&part.end, &|term| cite(&strategy, "(4.3)", term))
                .and_then(|step| part.push(step))
        };
        if !cancelled && !line(&mut proof, Some("(4.3)"), moved) {
            break;
        }
    }
    proof
}

/// Uses an equality on the first two transforms of a composition, with a proof of each of its conditions.
fn cite(strategy: &Strategy<'_>, name: &str, term: &Term) -> Option<Step> {
    let laws = strategy.laws;
    let (Op::Compose, [outer, inner]) = (term.op(), term.children()) else { return None };
    let mut chain = Derivation::new(term.clone());
    let mut path = Vec::new();
    if let (Op::Compose, [second, rest], "(4.2)") = (inner.op(), inner.children(), name) {
        let compose = |a: &Term, b: &Term| Term::new(Op::Compose, vec![a.clone(), b.clone()]);
        chain.push(
            Step::by(
                Law::Theorem(REGROUP.into()),
                compose(&compose(outer, second), rest),
                term.clone(),
            )
            .reverse(),
        )?;
        path.push(0);
    }
    let step = lockstep_tactics::cite(strategy, name, chain.end.at(&path)?)?;
    let law = step.law.clone();
    chain.push(step.under(&path))?;
    everywhere(&mut chain, &by(laws, Law::Beta));
    everywhere(&mut chain, &by(laws, Law::Theorem(REGROUP.into())));
    Some(chain.into_step(law))
}
