//! Equations that a step may cite: theorems with a name, and the hypotheses of inductions.

use lockstep_meta::metalanguage::{Substitution, Term};
use lockstep_syntax::Name;

use crate::facts::free_names;
use crate::{Goal, Laws, Range, Theorem};

/// An equation that holds for all values of its general variables that meet its conditions.
#[derive(Clone)]
pub struct Lemma {
    pub(crate) name: Name,
    pub(crate) left: Term,
    pub(crate) right: Term,
    pub(crate) conditions: Vec<(Term, Term)>,
    pub(crate) general: Vec<(Name, Range)>,
    pub(crate) general_phrases: Vec<Name>,
    pub(crate) arguments: Range,
    pub(crate) theorem: Option<Theorem>,
}

impl Theorem {
    /// Generalises all its variables, and makes conditions of its hypotheses.
    pub fn lemma(&self, name: &str) -> Option<Lemma> {
        let stands_alone = self.goal().second.is_none() && self.facts().hypotheses().is_empty();
        if !stands_alone || self.arguments < Range::Denotable {
            return None;
        }
        let metavariables = self.goal().terms().flat_map(Term::metavariables);
        Some(Lemma {
            name: name.into(),
            general_phrases: metavariables.map(|(name, _)| name).collect(),
            arguments: self.arguments,
            theorem: Some(self.clone()),
            ..Lemma::hypothesis(self.goal(), &[])
        })
    }
}

impl Lemma {
    /// The name of an induction hypothesis. No lemma of a definition has it, since it holds a space.
    pub const HYPOTHESIS: &str = "the induction hypothesis";

    /// The goal for all values of its variables, but those in `fixed` or in an earlier hypothesis.
    pub(crate) fn hypothesis(goal: &Goal, fixed: &[Name]) -> Self {
        let facts = &goal.facts;
        let is_held = |name: &Name| {
            let holds = |earlier: &Self| {
                !earlier.is_general(name) && free_names(earlier.terms()).contains(name)
            };
            fixed.contains(name) || facts.hypotheses().iter().any(holds)
        };
        let tests = facts.tests().iter().map(|test| (test.clone(), Term::boolean(true)));
        let mut lemma = Self {
            name: Self::HYPOTHESIS.into(),
            left: goal.left.clone(),
            right: goal.right.clone(),
            conditions: facts.equations().iter().cloned().chain(tests).collect(),
            general: Vec::new(),
            general_phrases: Vec::new(),
            arguments: Range::Anything,
            theorem: None,
        };
        let names = free_names(lemma.terms()).into_iter().filter(|name| !is_held(name));
        lemma.general = names.map(|name| (name.clone(), facts.range(&name))).collect();
        lemma
    }

    pub fn name(&self) -> &Name {
        &self.name
    }

    pub fn left(&self) -> &Term {
        &self.left
    }

    pub fn right(&self) -> &Term {
        &self.right
    }

    /// The equations that must hold of an instance.
    pub fn conditions(&self) -> &[(Term, Term)] {
        &self.conditions
    }

    /// What it was made from, unless it is an induction hypothesis.
    pub fn theorem(&self) -> Option<&Theorem> {
        self.theorem.as_ref()
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.left, &self.right]
            .into_iter()
            .chain(self.conditions.iter().flat_map(|(a, b)| [a, b]))
    }

    pub(crate) fn is_general(&self, name: &Name) -> bool {
        self.general.iter().any(|(general, _)| general == name)
    }

    pub(crate) fn mapped(&self, change: &dyn Fn(&Term) -> Term) -> Self {
        let conditions = self.conditions.iter().map(|(a, b)| (change(a), change(b))).collect();
        Self { left: change(&self.left), right: change(&self.right), conditions, ..self.clone() }
    }

    /// The part of a substitution that is for its general variables, or else the other part.
    pub(crate) fn restricted(&self, whole: &Substitution, general: bool) -> Substitution {
        let mut part = Substitution::default();
        let terms = whole.terms.iter().filter(|(name, _)| self.is_general(name) == general);
        part.terms.extend(terms.cloned());
        for (name, phrase) in whole.phrases.iter() {
            if self.general_phrases.contains(name) == general {
                part.phrases.bind(name.clone(), phrase.clone());
            }
        }
        part
    }
}

impl Laws<'_> {
    /// What a lemma makes of the term, and the conditions on which it does.
    pub fn instance(self, lemma: &Lemma, term: &Term) -> Option<(Term, Vec<(Term, Term)>)> {
        let (grammar, (head, arguments)) = (self.definition.grammar(), term.spine());
        let (used, kept) = arguments.split_at_checked(lemma.left.spine().1.len())?;
        let (redex, mut found) =
            (head.clone().apply(used.iter().cloned()), Substitution::default());
        if lemma.left != redex && !found.fit(grammar, &lemma.left, &redex) {
            return None;
        }
        let substitution = lemma.restricted(&found, true);
        let filled = |term: &Term| substitution.apply(grammar, term);
        let is_in_range = |(name, range): &(Name, Range)| {
            *range == Range::Anything
                || self.facts.is_some_and(|facts| facts.is_in(&filled(&Term::free(name)), *range))
        };
        if filled(&lemma.left) != redex || !lemma.general.iter().all(is_in_range) {
            return None;
        }
        let conditions = lemma.conditions.iter().map(|(a, b)| (filled(a), filled(b))).collect();
        Some((filled(&lemma.right).apply(kept.iter().cloned()), conditions))
    }
}
