//! Exit statuses.

use std::process::ExitCode;

use lockstep_core::{Outcome, Relation, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// An answer; equal; the check passes.
    Yes = 0,
    /// The outcome is an error; different; the check fails; the two semantics disagree.
    No = 1,
    /// Not a program, past a size limit, or a wrong call.
    Refused = 2,
    /// It diverges, a budget ran out, or something is not established.
    NoResult = 3,
}

impl Status {
    pub fn of(verdict: &Verdict) -> Self {
        match verdict.outcome {
            _ if verdict.agree == Some(false) => Self::No,
            Outcome::Answer(_) => Self::Yes,
            Outcome::Error(_) => Self::No,
            _ => Self::NoResult,
        }
    }

    /// The first of several statuses that is not `Yes`.
    pub fn of_all(statuses: impl IntoIterator<Item = Self>) -> Self {
        statuses.into_iter().find(|&status| status != Self::Yes).unwrap_or(Self::Yes)
    }

    /// The status of a trace, where its lines or its size override that of its run.
    pub fn of_trace(weakest: Relation, stopped_at: Option<usize>) -> Option<Self> {
        match (weakest, stopped_at) {
            (Relation::Different, _) => Some(Self::No),
            (Relation::Unknown, _) | (_, Some(_)) => Some(Self::NoResult),
            _ => None,
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}
