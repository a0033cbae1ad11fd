//! How a run ended.

use crate::budget::Budget;

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The answer, in full.
    Answer(String),
    /// The error answer, and why, with `backticks` around code.
    Error(String),
    /// ⊥, and how that is known.
    Diverges(String),
    /// No result within a budget.
    Limit(Budget),
}

/// What each semantics gave.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The outcome to report: the operational one if there is one.
    pub outcome: Outcome,
    /// The end of the configuration sequence, if it was run.
    pub operational: Option<Outcome>,
    /// The value of the program's meaning, if it was evaluated.
    pub denotational: Option<Outcome>,
    /// Whether the two are the same, if both came to an end.
    pub agree: Option<bool>,
    /// In format 2, each named run that was made. `agree` then covers all that a claim says end alike.
    pub runs: Vec<(String, Outcome)>,
}

impl Verdict {
    #[doc(hidden)]
    pub const fn new(
        outcome: Outcome,
        operational: Option<Outcome>,
        denotational: Option<Outcome>,
        agree: Option<bool>,
    ) -> Self {
        Self { outcome, operational, denotational, agree, runs: Vec::new() }
    }
}

impl Outcome {
    /// The word for its kind: `answer`, `error`, `diverges` or `limit`.
    pub fn id(&self) -> &'static str {
        match self {
            Self::Answer(_) => "answer",
            Self::Error(_) => "error",
            Self::Diverges(_) => "diverges",
            Self::Limit(_) => "limit",
        }
    }

    /// The answer, or else the word for its kind.
    pub fn brief(&self) -> &str {
        match self {
            Self::Answer(answer) => answer,
            _ => self.id(),
        }
    }

    /// The answer, or else why there is none.
    #[doc(hidden)]
    pub fn detail(&self) -> String {
        self.reason().unwrap_or_else(|| self.brief().to_owned())
    }

    /// Why there is no answer.
    pub fn reason(&self) -> Option<String> {
        match self {
            Self::Answer(_) => None,
            Self::Error(reason) | Self::Diverges(reason) => Some(reason.clone()),
            Self::Limit(budget) => Some(budget.to_string()),
        }
    }
}

impl Verdict {
    /// The last line of a document, such as "answer: 4 (both semantics agree)".
    pub fn summary(&self) -> String {
        let stated = |outcome: &Outcome| format!("{}: {}", outcome.id(), outcome.detail());
        if self.runs.len() > 1 {
            let names: Vec<String> = self.runs.iter().map(|(name, _)| name.clone()).collect();
            let each =
                self.runs.iter().map(|(name, outcome)| format!("{name}, {}.", stated(outcome)));
            let each = each.collect::<Vec<_>>().join("\n");
            return match self.agree {
                Some(true) => format!(
                    "{} ({} agree)",
                    stated(&self.outcome),
                    crate::diagnostic::listed(&names, "and")
                ),
                Some(false) => format!("the runs disagree.\n{each}"),
                None => each,
            };
        }
        match (self.agree, &self.operational, &self.denotational) {
            (Some(true), ..) => format!("{} (both semantics agree)", stated(&self.outcome)),
            (Some(false), Some(operational), Some(denotational)) => format!(
                "the two semantics disagree. Operational {}. Denotational {}.",
                stated(operational),
                stated(denotational)
            ),
            _ => match self.caveat() {
                Some(caveat) => format!("{} ({caveat})", stated(&self.outcome)),
                None => stated(&self.outcome),
            },
        }
    }

    /// Why the SOS's answer or error is not confirmed, although the program's meaning was evaluated too.
    pub fn caveat(&self) -> Option<String> {
        if !self.runs.is_empty() {
            return None;
        }
        let has_ended = matches!(self.operational, Some(Outcome::Answer(_) | Outcome::Error(_)));
        let why = match self.denotational.as_ref().filter(|_| has_ended && self.agree.is_none())? {
            Outcome::Limit(budget) => format!("the program's meaning has no value, since {budget}"),
            meaning => {
                let meaning = crate::diagnostic::excerpt(meaning.brief());
                format!("it cannot be compared with the program's meaning, {meaning}")
            }
        };
        Some(format!("this is from the SOS alone: {why}"))
    }
}
