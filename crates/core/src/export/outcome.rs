//! How a run ended, in words.

use crate::run::{Outcome, Verdict};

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
        let stated = |outcome: &Outcome| {
            let detail = outcome.reason().unwrap_or_else(|| outcome.brief().to_owned());
            format!("{}: {detail}", outcome.id())
        };
        match (self.agree, &self.operational, &self.denotational) {
            (Some(true), ..) => format!("{} (both semantics agree)", stated(&self.outcome)),
            (Some(false), Some(operational), Some(denotational)) => format!(
                "the two semantics disagree. Operational {}. Denotational {}.",
                stated(operational),
                stated(denotational)
            ),
            _ => stated(&self.outcome),
        }
    }
}
