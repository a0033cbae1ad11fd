//! What a check finds, as plain data and in words.

use lockstep_base::budget::counted;
use lockstep_base::diagnostic::Diagnostic;

/// Whether a definition's two semantics agree or, in format 2, whether its claims hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// They agree on every program that was tried, and each of the file's own rules is proved or was used.
    Agree,
    /// The definition has no SOS rules or no claims, so there is nothing to compare.
    NoRules,
    /// They disagree on this program.
    Disagree(Witness),
    /// On this program one semantics has a result, and the other has none within its budget, or none that can be
    /// compared with it.
    Doubtful(Witness),
    /// The search did not get far enough to tell, for this reason.
    Untested(String),
    /// There is no counterexample, but the file has a [warning](crate::Definition::warnings), of which this is the first.
    Warned(Diagnostic),
}

/// A program that shows what is wrong, made as small as the search could.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The program, as it would be typed.
    pub program: String,
    /// Its arguments, in decimal.
    pub arguments: Vec<String>,
    /// The first row of its run whose meaning changes, if the two disagree.
    pub row: Option<usize>,
    /// The rule that changes it, if the transition into that row has one that can be singled out.
    pub rule: Option<String>,
    /// What goes wrong, with `backticks` around code.
    pub reason: String,
}

/// What is known of one SOS rule, or of several of the same name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleStatus {
    /// Its name.
    pub name: String,
    /// Whether it is proved to preserve the meaning of every configuration that it applies to.
    pub proved: bool,
    /// The number of programs that used it (of several, the most used), and on which the two semantics agreed.
    pub programs: u64,
    /// Whether it changes the meaning in the counterexample.
    pub refuted: bool,
    /// How many rules of this name are neither proved nor used by any program.
    pub untried: usize,
}

impl Finding {
    /// The program that it is about, if any.
    pub fn witness(&self) -> Option<&Witness> {
        match self {
            Self::Disagree(witness) | Self::Doubtful(witness) => Some(witness),
            _ => None,
        }
    }

    /// Whether the check passes.
    pub fn is_ok(&self) -> bool {
        matches!(self, Self::Agree | Self::NoRules)
    }
}

impl RuleStatus {
    pub(super) fn new(name: &str, programs: u64) -> Self {
        Self { name: name.into(), proved: false, programs, refuted: false, untried: 0 }
    }

    /// "proved", "only tested, on 1,204 programs", "changes the meaning" or "neither proved nor tested".
    pub fn summary(&self) -> String {
        let programs = counted(self.programs, "program");
        match self {
            Self { refuted: true, .. } => "changes the meaning".into(),
            Self { proved: true, .. } => "proved".into(),
            Self { programs: 0, .. } => "neither proved nor tested".into(),
            Self { untried: 0, .. } => format!("only tested, on {programs}"),
            Self { untried, .. } => {
                let rules = counted(*untried as u64, "rule");
                format!("only tested, on {programs}, which used all but {rules} of this name")
            }
        }
    }
}
