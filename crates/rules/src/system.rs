//! What a definition says under Rules, Runs and Claims, as it was written.

use std::rc::Rc;

use lockstep_base::budget::Budget;
use lockstep_base::diagnostic::Span;
use lockstep_syntax::{Name, Phrase, Sort};

/// The rules, runs and claims of a definition in format 2.
#[derive(Clone, Default)]
pub struct System {
    pub rules: Vec<Inference>,
    /// The metavariables that the program, and then any arguments, stand for.
    pub inputs: Vec<Phrase>,
    pub runs: Vec<NamedRun>,
    pub claims: Vec<Claim>,
    pub misconceptions: Vec<Misconception>,
}

/// A rule of inference. An axiom has no judgment among its premises.
#[derive(Clone)]
pub struct Inference {
    pub name: Name,
    /// What stands above the bar, and then what follows `where`.
    pub premises: Vec<Premise>,
    pub conclusion: Phrase,
    /// The comment above it.
    pub note: Option<String>,
    pub span: Option<Span>,
}

#[derive(Clone)]
pub enum Premise {
    Judgment(Phrase),
    /// `e ∈ Value`.
    Member(Phrase, Sort),
    /// The two phrases unify.
    Equal(Phrase, Phrase),
    Condition(SideCondition),
    /// Decided once the metavariables that it shares with the rest of the rule are known.
    Not(Box<Premise>),
}

/// A side condition: `n = n₁ + n₂`, or a test such as `n ≠ 0`.
#[derive(Clone)]
pub struct SideCondition {
    /// The pattern that the calculation's value must fit. A test has none.
    pub result: Option<Phrase>,
    pub calculation: Rc<dyn Calculation>,
    /// As it was written.
    pub text: String,
}

/// All that the rules know of the metalanguage.
pub trait Calculation {
    /// The metavariables that it reads.
    fn inputs(&self) -> &[(Name, Sort)];

    /// No input is a bare unknown, but one may hold unknowns, as a typing context does.
    fn calculate(&self, inputs: &[Phrase]) -> Calculated;
}

pub enum Calculated {
    Value(Phrase),
    /// A test that is true.
    Holds,
    /// A test that is false, or a calculation that has no value.
    Fails,
    /// It depends on an unknown in its inputs.
    Waits,
    Budget(Budget),
}

/// One way to run a program.
#[derive(Clone)]
pub struct NamedRun {
    pub name: Name,
    pub method: Method,
    pub span: Option<Span>,
}

#[derive(Clone)]
pub enum Method {
    /// `from →* last gives …`. `step` is the same judgment without its star.
    Transitions {
        step: Phrase,
        from: Phrase,
        last: Phrase,
        gives: Phrase,
    },
    Derivation {
        judgment: Phrase,
        gives: Phrase,
    },
    /// The metalanguage has its term, under the run's name.
    Valuation,
}

#[derive(Clone)]
pub struct Claim {
    pub name: Name,
    pub statement: Statement,
    pub span: Option<Span>,
}

#[derive(Clone)]
pub enum Statement {
    /// These runs end alike.
    Agree(Vec<Name>),
    /// Whenever the premises hold, so does all of one alternative.
    Implies { premises: Vec<Premise>, alternatives: Vec<Vec<Premise>> },
}

/// A mistake that students make, as rules that stand in for some of the definition's.
#[derive(Clone, Default)]
pub struct Misconception {
    pub name: Name,
    /// What to tell a student whose answer follows from it.
    pub sentence: String,
    /// The names of the rules that it does without.
    pub replaces: Vec<Name>,
    pub rules: Vec<Inference>,
    /// Whether its substitution renames nothing.
    pub captures: bool,
    /// Whether it has valuation clauses too, which the metalanguage keeps.
    pub has_clauses: bool,
}

impl Misconception {
    /// The rules of someone who believes it. Its own come first, so that a run takes them where it can.
    pub fn rules_in(&self, system: &System) -> Vec<Inference> {
        let kept = system.rules.iter().filter(|rule| !self.replaces.contains(&rule.name));
        self.rules.iter().chain(kept).cloned().collect()
    }
}
