//! `check`: tests what a definition claims, and proves what it can.

mod constants;
mod finding;
mod random;
mod soundness;

pub use finding::{Finding, RuleStatus, Witness};

use lockstep_base::budget::counted;
use lockstep_meta::definition::Definition;

use crate::proof::Theory;
use soundness::Soundness;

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
    /// None if there is nothing to test.
    search: Option<Soundness>,
    finding: Option<Finding>,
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
        let search = Soundness::new(definition, programs, seed);
        let finding = search.is_none().then_some(Finding::NoRules);
        Self { definition: definition.clone(), search, finding }
    }

    /// Does about as much as `work` transitions of a run, and says whether the check has its finding.
    pub fn advance(&mut self, work: u64) -> bool {
        let mut spent: u64 = 0;
        while let (Some(search), None) = (&mut self.search, &self.finding)
            && spent < work.max(1)
        {
            let (cost, finding) = search.step();
            (spent, self.finding) = (spent.saturating_add(cost), finding);
        }
        self.finding.is_some()
    }

    /// Runs to the end.
    pub fn finish(&mut self) -> &Finding {
        while !self.advance(1 << 20) {}
        self.finding().unwrap_or(&Finding::NoRules)
    }

    /// What it found, once it has ended.
    pub fn finding(&self) -> Option<&Finding> {
        self.finding.as_ref()
    }

    /// The number of programs so far on which both semantics came to the same result.
    pub fn programs(&self) -> u64 {
        self.search.as_ref().map_or(0, |search| search.agreed)
    }

    /// Each SOS rule, the file's own first. Proofs are tried once the search has ended.
    pub fn rules(&self) -> Vec<RuleStatus> {
        self.search.as_ref().map_or(Vec::new(), Soundness::rules)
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
        let programs = counted(self.programs(), "program");
        let about = |opening: &str, witness: &Witness| {
            let on = match witness.arguments.is_empty() {
                true => String::new(),
                false => format!(" with the arguments [{}]", witness.arguments.join(", ")),
            };
            format!("{opening} `{}`{on}: {}.", witness.program, witness.reason)
        };
        match self.finding() {
            None => format!("Searching: the two semantics agree on {programs} so far."),
            Some(Finding::Agree) => {
                let unfinished = match self.search.as_ref().map_or(0, |search| search.unfinished) {
                    0 => String::new(),
                    count => {
                        let others = counted(count, "other");
                        format!(" On {others} they were not compared, for want of a result.")
                    }
                };
                format!("The two semantics agree on {programs}.{unfinished} This is tested, not proved.")
            }
            Some(Finding::NoRules) => {
                "The definition has no SOS rules, so there is nothing to compare it with.".into()
            }
            Some(Finding::Disagree(witness)) => about("The two semantics disagree on", witness),
            Some(Finding::Doubtful(witness)) => about("The two semantics may disagree on", witness),
            Some(Finding::Untested(why)) => format!("The search cannot tell: {why}."),
        }
    }
}
