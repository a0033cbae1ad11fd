//! Proofs in the style of Fig 4.20, for sequences of numerals and arithmetic: no stack is ever mentioned.

use lockstep_kernel::{Derivation, Law, Laws, Lemma, Range, Step, Theorem};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Term};
use lockstep_syntax::Phrase;
use lockstep_tactics::rewriting::{MAX_SIZE, by, everywhere, first, joined, line};
use lockstep_tactics::{Strategy, Theory, outlined};

use crate::equalities::{self, Equality};

const REGROUP: &str = "associativity of ∘";
const IDENTITY: &str = "the identity transform";

/// Equality (4.1) has one instance for each length, which these two and the clauses of 𝒬 prove.
/// The chapter leaves out the condition of (4.2), and ⊥ in both.
const CITED: &[Equality] = &[
    Equality {
        name: REGROUP,
        sides: ["(t1 o t2) o t3", "t1 o (t2 o t3)"],
        arguments: Range::Anything,
        conditions: &[],
    },
    Equality {
        name: IDENTITY,
        sides: ["(λs . s) o t", "t"],
        arguments: Range::Anything,
        conditions: &[],
    },
    Equality {
        name: "(4.2)",
        sides: ["with-int&stack f o push (Value ↦ Result (Int ↦ Value i))", "f i"],
        arguments: Range::Denotable,
        conditions: &[["f i errorStack", "errorStack"], ["f i ⊥", "⊥"]],
    },
    Equality {
        name: "(4.3)",
        sides: ["t o with-int&stack f", "with-int&stack (λi . t o f i)"],
        arguments: Range::Denotable,
        conditions: &[["t errorStack", "errorStack"], ["t ⊥", "⊥"]],
    },
];

/// The definition that has the helpers of Fig 4.18, which the equalities are about.
const STYLED: &str = "postfix-with-stack";
const MAX_COMMANDS: usize = 10;

pub(super) fn cited(definition: &Definition) -> Vec<Lemma> {
    let proved = CITED.iter().filter_map(|equality| equality.prove(definition));
    composition(definition).into_iter().chain(proved).collect()
}

/// Equality (4.1) for three commands. Any other length goes the same way, and is proved where it is cited.
fn composition(definition: &Definition) -> Option<Lemma> {
    let grammar = definition.grammar();
    let command = grammar.sort_named("Command")?;
    let commands = Phrase::sequence(
        ["C1", "C2", "C3"].into_iter().map(|name| grammar.variable(name, command)).collect(),
    );
    let lemmas = equalities::lemmas(definition, &CITED[..2])?;
    let laws = Laws { definition, proved: &lemmas, facts: None };
    let mut proof = Derivation::new(Term::valuation(&"Q".into(), commands));
    as_composition(laws, &mut proof);
    let proof = Derivation { steps: proof.steps.pop()?.finer, ..proof };
    Theorem::by_rewriting(laws, outlined(proof)).ok()?.lemma("(4.1)")
}

fn suits(commands: &Phrase) -> bool {
    let simple = |command: &Phrase| {
        command.numeral().is_some() || matches!(command.symbol(), Some("add" | "sub" | "mul"))
    };
    commands
        .items()
        .is_some_and(|all| (1..=MAX_COMMANDS).contains(&all.len()) && all.iter().all(simple))
}

pub(super) fn prove(phrases: [&Phrase; 2], sides: [&Term; 2]) -> Option<Theorem> {
    if !phrases.into_iter().all(suits) {
        return None;
    }
    let definition = &crate::named(STYLED)?;
    let (lemmas, facts) = (equalities::lemmas(definition, CITED)?, definition.facts());
    let laws = Laws { definition, proved: &lemmas, facts: Some(&facts) };
    let [left, right] = sides.map(|side| normalise(laws, side));
    joined(laws, left, right)
}

/// Equality (4.1) for this sequence.
fn as_composition(laws: Laws<'_>, proof: &mut Derivation) {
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
        Op::Valuation(name, _) if **name == *function => strategy.clause(term, name),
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
