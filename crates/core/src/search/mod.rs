//! Checks that a definition's two semantics agree: searches its grammar for a counterexample, and tries to prove each rule.

mod case;
mod explore;
mod finding;
mod generate;
mod shrink;
#[cfg(test)]
mod tests;
mod trial;

pub use finding::{Finding, RuleStatus, Witness};

use lockstep_base::Limits;
use lockstep_base::budget::counted;
use lockstep_base::diagnostic::listed;
use lockstep_meta::definition::Definition;
use lockstep_syntax::Name;

use crate::proof::Theory;
use case::Case;
use explore::Explorer;
use trial::{Judgement, Trial};

const WORK_PER_MISS: u64 = 30;
/// The work allowed for each program on average, so that a definition that is slow on all of them still ends.
const WORK_PER_PROGRAM: u64 = 5_000;
const WORK_PER_PROOF: u64 = 20_000;
/// Any further rules are only tested.
const MAX_PROOFS: usize = 100;
/// Doubtful programs are slow, and one that disagrees outright would have turned up among this many.
const MAX_DOUBTS: u32 = 8;

/// A search for a program on which a definition's two semantics disagree.
///
/// Nothing is computed until [`advance`](Self::advance) or [`finish`](Self::finish) is called. The same definition
/// and seed give the same programs, however the work is sliced.
///
/// ```
/// use lockstep_core::{Check, Definition};
///
/// let wrong = Definition::read("extends postfix\nValuations\n  C[[pop]] = pop o pop")?;
/// let mut check = Check::new(&wrong);
/// let witness = check.finish().witness().unwrap();
/// assert_eq!(witness.rule.as_deref(), Some("pop"));
/// # Ok::<(), lockstep_core::Diagnostic>(())
/// ```
pub struct Check {
    definition: Definition,
    explorer: Explorer,
    stage: Stage,
    wanted: u64,
    tried: u64,
    agreed: u64,
    misses: u64,
    doubts: u32,
    /// The smallest trial so far that went wrong.
    worst: Option<Trial>,
    /// What is left for this stage.
    allowance: u64,
    /// For each rule that has been tried, whether lemma 2 is proved for it.
    proved: Vec<bool>,
}

enum Stage {
    Searching,
    /// The edits of the worst trial that are still to be tried.
    Shrinking(Vec<Case>),
    /// The position of the next rule to prove.
    Proving(usize),
    Done(Finding),
}

impl Check {
    /// How many programs [`new`](Self::new) tries.
    pub const PROGRAMS: u64 = 10_000;

    /// A check of [`PROGRAMS`](Self::PROGRAMS) programs, with the seed 0.
    pub fn new(definition: &crate::Definition) -> Self {
        Self::with_effort(definition, Self::PROGRAMS, 0)
    }

    /// A check of up to this many different programs. Another seed gives other programs.
    pub fn with_effort(definition: &crate::Definition, programs: u64, seed: u64) -> Self {
        let definition = &definition.0;
        Self {
            definition: definition.clone(),
            explorer: Explorer::new(definition, seed, programs),
            stage: definition.sos().map_or(Stage::Done(Finding::NoRules), |_| Stage::Searching),
            wanted: programs,
            tried: 0,
            agreed: 0,
            misses: 0,
            doubts: 0,
            worst: None,
            allowance: programs.max(1_000).saturating_mul(WORK_PER_PROGRAM),
            proved: Vec::new(),
        }
    }

    /// Does about as much as `work` transitions of a run, and says whether the check has its finding.
    pub fn advance(&mut self, work: u64) -> bool {
        let mut spent = 0;
        while spent < work.max(1) {
            let cost = match &mut self.stage {
                Stage::Searching => self.search(),
                Stage::Shrinking(edits) => {
                    let edit = edits.pop();
                    self.shrink(edit)
                }
                &mut Stage::Proving(index) => self.prove(index),
                Stage::Done(_) => break,
            };
            self.allowance = self.allowance.saturating_sub(cost);
            spent = spent.saturating_add(cost);
        }
        self.finding().is_some()
    }

    /// Runs to the end.
    pub fn finish(&mut self) -> &Finding {
        while !self.advance(1 << 20) {}
        self.finding().unwrap_or(&Finding::NoRules)
    }

    /// What it found, once it has ended.
    pub fn finding(&self) -> Option<&Finding> {
        match &self.stage {
            Stage::Done(finding) => Some(finding),
            _ => None,
        }
    }

    /// The number of programs so far on which both semantics came to the same result.
    pub fn programs(&self) -> u64 {
        self.agreed
    }

    /// Each SOS rule, the file's own first. Proofs are tried once the search has ended.
    pub fn rules(&self) -> Vec<RuleStatus> {
        let refuted = self.finding().and_then(Finding::witness).and_then(|own| own.rule.as_deref());
        let status = |rule: &explore::Coverage| RuleStatus {
            name: rule.name.to_string(),
            proved: self.is_proved(&rule.name),
            programs: rule.programs,
            refuted: refuted == Some(&*rule.name),
        };
        self.explorer.rules.iter().map(status).collect()
    }

    /// What is worth knowing but does not fail the check: each lemma of the file that could not be proved.
    pub fn notes(&self) -> Vec<String> {
        let proved = self.definition.proved_lemmas();
        let lemmas = self.definition.lemmas().iter().filter(|lemma| !lemma.inherited);
        let unproved = lemmas.filter(|lemma| proved.iter().all(|done| *done.name() != lemma.name));
        let note = |name| format!("The lemma [{name}] could not be proved, so no proof cites it.");
        unproved.map(|lemma| note(&lemma.name)).collect()
    }

    /// The finding, or how far the search has got, as a sentence with `backticks` around code.
    pub fn summary(&self) -> String {
        let programs = counted(self.agreed, "program");
        let about = |opening: &str, witness: &Witness| {
            let on = match witness.arguments.is_empty() {
                true => String::new(),
                false => format!(" with the arguments [{}]", witness.arguments.join(", ")),
            };
            format!("{opening} `{}`{on}: {}.", witness.program, witness.reason)
        };
        match self.finding() {
            None => format!("Searching: the two semantics agree on {programs} so far."),
            Some(Finding::Agree) => format!("The two semantics agree on {programs}."),
            Some(Finding::NoRules) => {
                "The definition has no SOS rules, so there is nothing to compare it with.".into()
            }
            Some(Finding::Disagree(witness)) => about("The two semantics disagree on", witness),
            Some(Finding::Doubtful(witness)) => about("The two semantics may disagree on", witness),
            Some(Finding::Untested(why)) => format!("The search cannot tell: {why}."),
        }
    }

    /// Tries one more program, and says what that cost.
    fn search(&mut self) -> u64 {
        let exhausted = self.misses >= Limits::CHECK_MISSES || self.doubts >= MAX_DOUBTS;
        if self.tried >= self.wanted || self.allowance == 0 || exhausted {
            return self.start_shrinking();
        }
        let Some(trial) =
            self.explorer.propose().and_then(|case| Trial::new(&self.definition, case))
        else {
            self.misses += 1;
            return WORK_PER_MISS;
        };
        (self.tried, self.misses) = (self.tried + 1, 0);
        let work = trial.work + WORK_PER_MISS;
        match trial.judgement {
            Judgement::Agree => {
                self.agreed += 1;
                self.explorer.record(&trial.case, &trial.rules_used(), trial.is_productive());
            }
            Judgement::Endless => {}
            Judgement::Doubtful => {
                self.doubts += 1;
                self.worst.get_or_insert(trial);
            }
            Judgement::Disagree => {
                self.worst = Some(trial);
                self.start_shrinking();
            }
        }
        work
    }

    fn start_shrinking(&mut self) -> u64 {
        self.allowance = Limits::SHRINKING_WORK;
        self.stage = match &self.worst {
            Some(worst) => Stage::Shrinking(shrink::simpler(&self.definition, &worst.case)),
            None => Stage::Proving(0),
        };
        1
    }

    fn shrink(&mut self, edit: Option<Case>) -> u64 {
        let edit = edit.filter(|_| self.allowance > 0);
        let Some(trial) = edit.and_then(|case| Trial::new(&self.definition, case)) else {
            self.stage = Stage::Proving(0);
            return 1;
        };
        let work = trial.work;
        let as_bad = self.worst.as_ref().is_some_and(|worst| worst.judgement == trial.judgement);
        if as_bad || trial.judgement == Judgement::Disagree {
            self.stage = Stage::Shrinking(shrink::simpler(&self.definition, &trial.case));
            self.worst = Some(trial);
        }
        work
    }

    fn prove(&mut self, index: usize) -> u64 {
        let rule = (index < MAX_PROOFS)
            .then(|| crate::Definition(self.definition.clone()).rule_proof(index))
            .flatten();
        let Some(rule) = rule else { return self.conclude() };
        self.proved.push(rule.proof.is_some());
        self.stage = Stage::Proving(index + 1);
        WORK_PER_PROOF
    }

    /// Whether every rule of this name is proved.
    fn is_proved(&self, name: &Name) -> bool {
        let rules = self.definition.sos().into_iter().flat_map(|rules| &rules.transitions);
        let mut named = rules.enumerate().filter(|(_, rule)| rule.name == *name);
        named.all(|(index, _)| self.proved.get(index) == Some(&true))
    }

    fn conclude(&mut self) -> u64 {
        let finding = match (self.worst.take(), self.gap()) {
            (Some(trial), _) => Finding::of(trial),
            (None, Some(why)) => Finding::Untested(why),
            (None, None) => Finding::Agree,
        };
        self.stage = Stage::Done(finding);
        1
    }

    /// Why finding no counterexample would not mean much.
    fn gap(&self) -> Option<String> {
        if self.tried == 0 {
            return Some("the grammar has no program of a size that can be tried".into());
        }
        if self.agreed == 0 {
            let programs = counted(self.tried, "program");
            return Some(format!("the two semantics came to no result to compare on {programs}"));
        }
        let rules = &self.definition.sos()?.transitions;
        let is_own = |name: &Name| rules.iter().any(|rule| rule.name == *name && !rule.inherited);
        let unused =
            self.explorer.rules.iter().filter(|rule| {
                rule.programs == 0 && is_own(&rule.name) && !self.is_proved(&rule.name)
            });
        let names: Vec<String> = unused.take(5).map(|rule| format!("[{}]", rule.name)).collect();
        (!names.is_empty()).then(|| {
            let programs = counted(self.agreed, "program");
            format!("none of {programs} used {}", listed(&names, "or"))
        })
    }
}
