//! The equalities that the chapter's point-free proofs cite. Each is proved, by cases, before it may be used.

use lockstep_base::Limits;
use lockstep_base::diagnostic::Span;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Parser, Scanner, Term, Variables};

use super::prover::Prover;
use super::written::Chain;
use crate::proof::{Facts, Goal, Theorem};

pub(super) struct Equality {
    pub name: &'static str,
    sides: [&'static str; 2],
    /// What both sides are applied to, to compare them.
    argument: Option<&'static str>,
    conditions: &'static [[&'static str; 2]],
}

pub(super) const REGROUP: &str = "associativity of ∘";
pub(super) const IDENTITY: &str = "the identity transform";

/// Equality (4.1) has one instance for each length, which these two and the clauses of 𝒬 prove.
/// The chapter leaves out the condition of (4.2), and ⊥ in both.
pub(super) const OF_POSTFIX: &[Equality] = &[
    Equality {
        name: REGROUP,
        sides: ["(t1 o t2) o t3", "t1 o (t2 o t3)"],
        argument: Some("s"),
        conditions: &[],
    },
    Equality {
        name: IDENTITY, sides: ["(λs . s) o t", "t"], argument: Some("s"), conditions: &[]
    },
    Equality {
        name: "(4.2)",
        sides: ["with-int&stack f o push (Value ↦ Result (Int ↦ Value i))", "f i"],
        argument: Some("s"),
        conditions: &[["f i errorStack", "errorStack"], ["f i ⊥", "⊥"]],
    },
    Equality {
        name: "(4.3)",
        sides: ["t o with-int&stack f", "with-int&stack (λi . t o f i)"],
        argument: Some("s"),
        conditions: &[["t errorStack", "errorStack"], ["t ⊥", "⊥"]],
    },
];

pub(super) const NESTED: &str = "with-int within with-int";
pub(super) const REPEATED: &str = "with-int twice on one answer";

pub(super) const OF_EL: &[Equality] = &[
    Equality {
        name: NESTED,
        sides: ["with-int (with-int a f) g", "with-int a (λi . with-int (f i) g)"],
        argument: None,
        conditions: &[],
    },
    Equality {
        name: REPEATED,
        sides: ["with-int a (λi . with-int a (f i))", "with-int a (λi . f i i)"],
        argument: None,
        conditions: &[],
    },
];

impl Equality {
    /// The theorem and its proof, if it holds in this definition.
    pub fn prove(&self, definition: &Definition) -> Option<(Theorem, Vec<Chain>)> {
        let parse = |text: &str| {
            let scanner = Scanner::new(text, Span::new(0..text.len()));
            Parser::new(scanner, definition.signature(), Variables::Undeclared).term().ok()
        };
        let (left, right) = (parse(self.sides[0])?, parse(self.sides[1])?);
        let conditions: Vec<_> =
            self.conditions.iter().map(|[a, b]| parse(a).zip(parse(b))).collect::<Option<_>>()?;
        let mut facts = Facts::new(definition);
        facts.equations.clone_from(&conditions);
        let mut goal = Goal::new(
            [&left, &right].map(|side| side.clone().apply(self.argument.map(Term::free))).into(),
            facts,
        );
        goal.partial = true;
        let chains = Prover::new(definition, None, goal, Limits::EQUALITY_FUEL)
            .prove(Prover::step_to_meeting)
            .0?;
        Some((Theorem { conditions, ..Theorem::proved(self.name, left, right) }, chains))
    }
}

pub(super) fn theorems(definition: &Definition, equalities: &[Equality]) -> Option<Vec<Theorem>> {
    equalities.iter().map(|equality| Some(equality.prove(definition)?.0)).collect()
}
