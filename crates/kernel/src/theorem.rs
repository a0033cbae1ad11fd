//! Theorems, and the rules that make one from a derivation or from other theorems.

use std::rc::Rc;

use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::Term;
use lockstep_syntax::Name;

use crate::{Case, Derivation, Facts, Law, Laws, Range, Split, Step};

/// A claim that two terms are equal wherever the facts hold. Anyone may make one.
#[derive(Clone)]
pub struct Goal {
    /// The definition, the variables and the hypotheses.
    pub facts: Facts,
    pub left: Term,
    pub right: Term,
    /// The definition of the right side, if it has another than the left.
    pub second: Option<Definition>,
}

/// A goal that has been proved.
#[derive(Clone)]
pub struct Theorem {
    goal: Goal,
    /// Functions in the two sides may differ on arguments outside this range.
    pub(crate) arguments: Range,
    proof: Rc<Proof>,
}

/// How a theorem was made.
pub enum Proof {
    Rewriting(Derivation),
    /// Nothing meets the hypotheses.
    Contradiction,
    Inferred(Rule, Vec<Theorem>),
}

/// The rule of an [`Inference`].
#[derive(Clone)]
pub enum Rule {
    Cases(Split, Vec<Case>),
    Extensionality,
    StructuralInduction(Name),
    FixedPointInduction(Term),
    SameFixedPoint,
    IntegerInduction(Term),
}

/// Why a rule does not apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rejected {
    /// A step does not start from the term that stands at its place.
    WrongPosition,
    /// A step is no instance of the law that it cites.
    WrongLaw,
    /// A derivation or a premise does not prove what it should.
    WrongConclusion,
    /// Terms, facts or theorems of two definitions are mixed.
    WrongDefinition,
    /// The goal has not the form that the rule needs.
    WrongForm,
    /// The rule needs a value where there may be ⊥.
    MayBeBottom,
    /// A variable that must be new is in use.
    NotFresh,
}

/// Goals from which a rule concludes another.
pub struct Inference {
    pub(crate) goal: Goal,
    pub(crate) rule: Rule,
    pub(crate) premises: Vec<Goal>,
    pub(crate) arguments: Range,
}

impl Goal {
    pub fn new(facts: Facts, left: Term, right: Term) -> Self {
        Self { facts, left, right, second: None }
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.left, &self.right].into_iter().chain(self.facts.terms())
    }
}

impl Theorem {
    /// Reflexivity, symmetry, transitivity and congruence: replays each law where the derivation says.
    pub fn by_rewriting(laws: Laws<'_>, derivation: Derivation) -> Result<Self, Rejected> {
        let facts = laws.facts.cloned().unwrap_or_else(|| Facts::without_solver(laws.definition));
        let arguments = replay(laws, &derivation)?;
        let goal = Goal::new(facts, derivation.start.clone(), derivation.end.clone());
        Ok(Self { goal, arguments, proof: Proof::Rewriting(derivation).into() })
    }

    /// Anything follows from tests that no integers pass.
    pub fn by_arithmetic_contradiction(goal: &Goal) -> Result<Self, Rejected> {
        if !goal.facts.are_contradictory() {
            return Err(Rejected::WrongConclusion);
        }
        let proof = Proof::Contradiction.into();
        Ok(Self { goal: goal.clone(), arguments: Range::Anything, proof })
    }

    /// Anything follows from `true = false`.
    pub fn by_contradiction(goal: &Goal, absurd: &Self) -> Result<Self, Rejected> {
        let claim = Goal::new(goal.facts.clone(), Term::boolean(true), Term::boolean(false));
        if !absurd.proves(&claim) {
            return Err(Rejected::WrongConclusion);
        }
        Ok(Self { goal: goal.clone(), proof: Proof::Contradiction.into(), ..absurd.clone() })
    }

    /// Terms of two definitions are equal if each is rewritten to one value that depends on neither.
    pub fn across(left: &Self, right: &Self) -> Result<Self, Rejected> {
        let (Some(forth), Some(back)) = (left.derivation(), right.derivation()) else {
            return Err(Rejected::WrongForm);
        };
        let is_one_sided = left.goal.second.is_none() && right.goal.second.is_none();
        if !is_one_sided || !left.facts().say_the_same_as(right.facts()) {
            return Err(Rejected::WrongDefinition);
        }
        if forth.end != back.end || !crate::facts::is_portable(&forth.end) {
            return Err(Rejected::WrongConclusion);
        }
        let mut whole = forth.clone();
        whole.extend(&[], back.clone().reverse()).ok_or(Rejected::WrongPosition)?;
        let second = Some(right.definition().clone());
        let goal = Goal { right: whole.end.clone(), second, ..left.goal.clone() };
        let arguments = left.arguments.min(right.arguments);
        Ok(Self { goal, arguments, proof: Proof::Rewriting(whole).into() })
    }

    pub fn goal(&self) -> &Goal {
        &self.goal
    }

    pub fn left(&self) -> &Term {
        &self.goal.left
    }

    pub fn right(&self) -> &Term {
        &self.goal.right
    }

    pub fn facts(&self) -> &Facts {
        &self.goal.facts
    }

    pub fn definition(&self) -> &Definition {
        self.goal.facts.definition()
    }

    pub fn proof(&self) -> &Proof {
        &self.proof
    }

    /// The steps from the left side to the right, if it was proved by rewriting alone.
    pub fn derivation(&self) -> Option<&Derivation> {
        if let Proof::Rewriting(derivation) = self.proof() { Some(derivation) } else { None }
    }

    /// Whether it is a proof of this very goal.
    pub fn proves(&self, goal: &Goal) -> bool {
        let same_second = match (&self.goal.second, &goal.second) {
            (Some(proved), Some(wanted)) => proved.is(wanted),
            (proved, wanted) => proved.is_none() && wanted.is_none(),
        };
        let same_sides = *self.left() == goal.left && *self.right() == goal.right;
        same_second && same_sides && self.facts().is(&goal.facts)
    }
}

impl Inference {
    pub(crate) fn new(goal: &Goal, rule: Rule, premises: Vec<Goal>) -> Self {
        Self { goal: goal.clone(), rule, premises, arguments: Range::Anything }
    }

    pub fn rule(&self) -> &Rule {
        &self.rule
    }

    pub fn premises(&self) -> &[Goal] {
        &self.premises
    }

    /// The goal as a theorem, given one for each premise.
    pub fn conclude(self, proofs: Vec<Theorem>) -> Result<Theorem, Rejected> {
        let mut pairs = proofs.iter().zip(&self.premises);
        if proofs.len() != self.premises.len() || !pairs.all(|(proof, goal)| proof.proves(goal)) {
            return Err(Rejected::WrongConclusion);
        }
        let arguments = proofs.iter().map(|proof| proof.arguments).fold(self.arguments, Range::min);
        // An induction hypothesis is cited as a plain equality, so it must be proved as one.
        let is_induction = !matches!(self.rule, Rule::Cases(..) | Rule::Extensionality);
        if is_induction && arguments != Range::Anything {
            return Err(Rejected::MayBeBottom);
        }
        Ok(Theorem { goal: self.goal, arguments, proof: Proof::Inferred(self.rule, proofs).into() })
    }
}

/// Checks a derivation, and gives the range of arguments on which it holds.
pub(crate) fn replay(laws: Laws<'_>, derivation: &Derivation) -> Result<Range, Rejected> {
    if laws.facts.is_some_and(|facts| !facts.definition().is(laws.definition)) {
        return Err(Rejected::WrongDefinition);
    }
    let mut replay = Replay { laws, arguments: Range::Anything };
    if replay.steps(&derivation.start, &derivation.steps, &Some)? != derivation.end {
        return Err(Rejected::WrongConclusion);
    }
    Ok(replay.arguments)
}

struct Replay<'a> {
    laws: Laws<'a>,
    arguments: Range,
}

/// Puts a part back in the whole line.
type Context<'a> = &'a dyn Fn(Term) -> Option<Term>;

impl Replay<'_> {
    fn steps(&mut self, start: &Term, steps: &[Step], line: Context<'_>) -> Result<Term, Rejected> {
        let mut term = start.clone();
        for step in steps {
            if term.at(&step.path) != Some(&step.before) {
                return Err(Rejected::WrongPosition);
            }
            self.step(step, &|part| line(term.replace(&step.path, part)?))?;
            term = term.replace(&step.path, step.after.clone()).ok_or(Rejected::WrongPosition)?;
        }
        Ok(term)
    }

    fn step(&mut self, step: &Step, line: Context<'_>) -> Result<(), Rejected> {
        if !step.finer.is_empty() {
            let end = self.steps(&step.before, &step.finer, line)?;
            return if end == step.after { Ok(()) } else { Err(Rejected::WrongConclusion) };
        }
        if self.law(step).ok_or(Rejected::WrongLaw)? == Range::Anything {
            return Ok(());
        }
        // The step holds only of denotable arguments, so nothing in the line may make any other.
        let facts = self.laws.facts.ok_or(Rejected::MayBeBottom)?;
        for part in [&step.before, &step.after] {
            if !line(part.clone()).is_some_and(|line| facts.is_denotable(&line)) {
                return Err(Rejected::MayBeBottom);
            }
        }
        self.arguments = Range::Denotable;
        Ok(())
    }

    fn law(&self, step: &Step) -> Option<Range> {
        if step.law == Law::Algebra {
            return self.laws.facts?.equal_on(&step.before, &step.after);
        }
        let (from, to) =
            if step.reversed { (&step.after, &step.before) } else { (&step.before, &step.after) };
        if self.laws.apply(&step.law, from)? != *to {
            return None;
        }
        match &step.law {
            Law::Theorem(name) | Law::Conditional(name, _) => {
                self.laws.named(name).map(|lemma| lemma.arguments).min()
            }
            _ => Some(Range::Anything),
        }
    }
}
