//! The equalities that the chapter's point-free proofs cite. Each is proved, by cases, before it may be used.

use lockstep_base::Limits;
use lockstep_base::diagnostic::Span;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Parser, Scanner, Variables};

use lockstep_kernel::{Goal, Lemma, Range};
use lockstep_tactics::{Theory, prove_by_meeting};

pub(super) struct Equality {
    pub name: &'static str,
    sides: [&'static str; 2],
    /// The stacks on which two transforms are equal.
    arguments: Range,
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

pub(super) const NESTED: &str = "with-int within with-int";
pub(super) const REPEATED: &str = "with-int twice on one answer";

pub(super) const OF_EL: &[Equality] = &[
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

impl Equality {
    /// The equality as a lemma, if it holds in this definition.
    pub fn prove(&self, definition: &Definition) -> Option<Lemma> {
        let parse = |text: &str| {
            let scanner = Scanner::new(text, Span::new(0..text.len()));
            Parser::new(scanner, definition.signature(), Variables::Undeclared).term().ok()
        };
        let (left, right) = (parse(self.sides[0])?, parse(self.sides[1])?);
        let mut facts = definition.facts_for_all(&[&left, &right])?;
        for [term, value] in self.conditions {
            facts = facts.assuming_equal(parse(term)?, parse(value)?);
        }
        let goal = Goal::new(facts, left, right);
        let proved =
            prove_by_meeting(definition.laws(), &goal, self.arguments, Limits::EQUALITY_FUEL)?;
        proved.theorem.lemma(self.name)
    }
}

pub(super) fn lemmas(definition: &Definition, equalities: &[Equality]) -> Option<Vec<Lemma>> {
    equalities.iter().map(|equality| equality.prove(definition)).collect()
}
