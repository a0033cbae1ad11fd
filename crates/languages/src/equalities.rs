//! The equalities that a language's proofs cite. Each is proved, by cases, before it may be used.

use std::cell::RefCell;

use lockstep_base::Limits;
use lockstep_base::diagnostic::Span;
use lockstep_kernel::{Goal, Laws, Lemma, Range};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Parser, Scanner, Variables};
use lockstep_tactics::{Theory, prove_by_meeting};

pub(crate) struct Equality {
    pub name: &'static str,
    pub sides: [&'static str; 2],
    /// The stacks on which two transforms are equal.
    pub arguments: Range,
    pub conditions: &'static [[&'static str; 2]],
}

/// The equalities that have been tried in a definition, and the copy of it that they are about.
struct Tried(Definition, RefCell<Vec<(&'static str, Option<Lemma>)>>);

impl Equality {
    /// The equality as a lemma, if it holds in this definition.
    pub fn prove(&self, definition: &Definition) -> Option<Lemma> {
        let Tried(copy, tried) =
            definition.memo(|| Tried(definition.without_memo(), RefCell::default()));
        if let Some((_, lemma)) = tried.borrow().iter().find(|(name, _)| *name == self.name) {
            return lemma.clone();
        }
        let lemma = self.prove_afresh(Laws { definition: copy, ..definition.laws() });
        tried.borrow_mut().push((self.name, lemma.clone()));
        lemma
    }

    fn prove_afresh(&self, laws: Laws<'_>) -> Option<Lemma> {
        let definition = laws.definition;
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
        let proved = prove_by_meeting(laws, &goal, self.arguments, Limits::EQUALITY_FUEL)?;
        proved.theorem.lemma(self.name)
    }
}

pub(crate) fn lemmas(definition: &Definition, equalities: &[Equality]) -> Option<Vec<Lemma>> {
    equalities.iter().map(|equality| equality.prove(definition)).collect()
}
