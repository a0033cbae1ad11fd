//! Tests the claims of a format 2 definition.
//!
//! The claims take turns. A case that fails one is shrunk, and that claim is then settled.

mod agreement;
mod cases;
mod corpus;
mod derivations;
mod implication;
mod phrases;
mod report;
mod shrink;
mod tester;

use lockstep_base::Limits;
use lockstep_meta::definition::Definition;
use lockstep_syntax::Bindings;

use super::random::Random;
use cases::Recipe;
use phrases::Phrases;
pub use report::{ClaimStatus, ClaimVerdict, Refutation};
use tester::Tester;

/// How one case bears on a claim. A later one outweighs an earlier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
enum Judgement {
    /// The premises do not hold.
    Vacuous,
    /// The runs have no results that can be compared.
    NotCompared,
    Holds,
    /// A budget ran out on the conclusion, or on a run while another has an answer.
    Undecided,
    Fails,
}

struct Trial {
    judgement: Judgement,
    /// The case, and what the premises made of their other metavariables.
    values: Bindings,
    /// The rules that did the work, unless the runs only agree on going wrong.
    telling: Vec<usize>,
    /// The rules that were used, by position.
    rules: Vec<usize>,
    /// The case that this one's transition leads to.
    successor: Option<Bindings>,
    /// The budget that each run had.
    steps: u64,
    /// What it cost, in about the rules that a search tries.
    work: u64,
}

impl Trial {
    fn new(judgement: Judgement, values: Bindings) -> Self {
        Self {
            judgement,
            values,
            telling: Vec::new(),
            rules: Vec::new(),
            successor: None,
            steps: 0,
            work: 0,
        }
    }
}

/// What trying a rule costs, in plain transitions.
const TRANSITIONS_PER_WORK: u64 = 10;

pub(super) struct Claims {
    definition: Definition,
    phrases: Phrases,
    testers: Vec<Tester>,
}

impl Claims {
    /// None if the definition makes no claim. The claims share the `cases` equally.
    pub fn new(definition: &Definition, cases: u64, seed: u64) -> Option<Self> {
        let claims = &definition.system()?.claims;
        let share = cases.div_ceil(claims.len().max(1) as u64);
        let allowance = share.max(100).saturating_mul(Limits::CLAIM_WORK_PER_CASE);
        let testers = claims.iter().map(|claim| Tester::new(definition, claim, share, allowance));
        let testers: Vec<Tester> = testers.collect::<Option<_>>()?;
        let phrases = Phrases::new(&definition.signature().grammar, Random::new(definition, seed));
        (!testers.is_empty()).then(|| Self { definition: definition.clone(), phrases, testers })
    }

    /// Does the next piece of work. Says what it cost, and gives the finding once there is one.
    pub fn step(&mut self) -> (u64, Option<super::Finding>) {
        let unfinished = self.testers.iter_mut().filter(|tester| !tester.is_done());
        match unfinished.min_by_key(|tester| tester.spent) {
            Some(tester) => (TRANSITIONS_PER_WORK * tester.step(&mut self.phrases), None),
            None => (1, Some(report::finding(&self.definition, &self.testers))),
        }
    }

    /// The number of cases so far on which some claim holds.
    pub fn cases(&self) -> u64 {
        self.testers.iter().map(|tester| tester.held).sum()
    }

    pub fn statuses(&self) -> Vec<ClaimStatus> {
        self.testers.iter().map(|tester| report::status(&self.definition, tester)).collect()
    }
}
