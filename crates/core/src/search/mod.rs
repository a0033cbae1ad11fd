//! `check`: tests what a definition claims, and proves what it can.

mod claims;
mod constants;
mod finding;
mod random;
mod soundness;

pub use claims::{ClaimStatus, ClaimVerdict, Refutation};
pub use finding::{Finding, RuleStatus, Witness};

use lockstep_base::budget::counted;
use lockstep_meta::definition::Definition;

use crate::proof::Theory;
use claims::Claims;
use soundness::Soundness;

/// A search for a program on which a definition's two semantics disagree or, in format 2, for a counterexample to each
/// of its claims.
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
    pub(crate) definition: Definition,
    /// None if there is nothing to test.
    search: Option<Search>,
    finding: Option<Finding>,
}

enum Search {
    Soundness(Box<Soundness>),
    Claims(Box<Claims>),
}

impl Check {
    /// How many programs [`new`](Self::new) tries.
    pub const PROGRAMS: u64 = 10_000;

    /// A check of [`PROGRAMS`](Self::PROGRAMS) programs, with the seed 0.
    pub fn new(definition: &crate::Definition) -> Self {
        Self::with_effort(definition, Self::PROGRAMS, 0)
    }

    /// A check of up to this many different programs. Claims share them as their cases. Another seed gives others.
    pub fn with_effort(definition: &crate::Definition, programs: u64, seed: u64) -> Self {
        let definition = &definition.0;
        let search = match definition.system() {
            Some(_) => Claims::new(definition, programs, seed).map(|s| Search::Claims(s.into())),
            None => Soundness::new(definition, programs, seed).map(|s| Search::Soundness(s.into())),
        };
        let finding = search.is_none().then(|| unless_warned(definition, Finding::NoRules));
        Self { definition: definition.clone(), search, finding }
    }

    /// Does about as much as `work` transitions of a run, and says whether the check has its finding.
    pub fn advance(&mut self, work: u64) -> bool {
        let mut spent: u64 = 0;
        while let (Some(search), None) = (&mut self.search, &self.finding)
            && spent < work.max(1)
        {
            let (cost, finding) = match search {
                Search::Soundness(search) => search.step(),
                Search::Claims(search) => search.step(),
            };
            let finding = finding.map(|finding| unless_warned(&self.definition, finding));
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

    /// The number of programs so far on which both semantics came to the same result, or a claim held.
    pub fn programs(&self) -> u64 {
        match &self.search {
            Some(Search::Soundness(search)) => search.agreed,
            Some(Search::Claims(search)) => search.cases(),
            None => 0,
        }
    }

    /// Each SOS rule of format 1, the file's own first. Proofs are tried once the search has ended.
    pub fn rules(&self) -> Vec<RuleStatus> {
        match &self.search {
            Some(Search::Soundness(search)) => search.rules(),
            _ => Vec::new(),
        }
    }

    /// Each claim, if the definition is in format 2.
    pub fn claims(&self) -> Option<Vec<ClaimStatus>> {
        match &self.search {
            Some(Search::Claims(search)) => Some(search.statuses()),
            _ => self.definition.system().map(|_| Vec::new()),
        }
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
        if self.definition.system().is_some() {
            return self.summary_of_claims();
        }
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
                let unfinished = match &self.search {
                    Some(Search::Soundness(search)) if search.unfinished > 0 => {
                        let others = counted(search.unfinished, "other");
                        format!(" On {others} they were not compared, for want of a result.")
                    }
                    _ => String::new(),
                };
                format!(
                    "The two semantics agree on {programs}.{unfinished} This is tested, not proved."
                )
            }
            Some(Finding::NoRules) => {
                "The definition has no SOS rules, so there is nothing to compare it with.".into()
            }
            Some(Finding::Disagree(witness)) => about("The two semantics disagree on", witness),
            Some(Finding::Doubtful(witness)) => about("The two semantics may disagree on", witness),
            Some(Finding::Warned(warning)) => format!("The definition needs mending: {warning}."),
            Some(Finding::Untested(why)) => format!("The search cannot tell: {why}."),
        }
    }

    fn summary_of_claims(&self) -> String {
        let cases = counted(self.programs(), "case");
        match self.finding() {
            None => format!("Searching: the claims hold in {cases} so far."),
            Some(Finding::Agree) => {
                format!("Every claim holds, in {cases}. This is tested, not proved.")
            }
            Some(Finding::NoRules) => {
                "The definition makes no claims, so there is nothing to test.".into()
            }
            Some(Finding::Disagree(witness)) => {
                format!("There is a counterexample: {}.", witness.reason)
            }
            Some(Finding::Doubtful(Witness { reason: why, .. }) | Finding::Untested(why)) => {
                format!("The search cannot tell: {why}.")
            }
            Some(Finding::Warned(warning)) => format!("The definition needs mending: {warning}."),
        }
    }
}

/// A file that loads with a warning does not pass, but a counterexample matters more.
fn unless_warned(definition: &Definition, finding: Finding) -> Finding {
    match definition.warnings().first() {
        Some(warning) if finding.is_ok() => Finding::Warned(warning.clone()),
        _ => finding,
    }
}
