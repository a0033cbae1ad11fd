//! A report on each case of a run whose arguments are names.

use serde::Serialize;

/// The first case's object, with all of them under `cases` if there are several. It needs the `serde` feature.
#[derive(Serialize)]
pub struct CasesReport<'a, T> {
    #[serde(flatten)]
    first: Option<&'a T>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cases: Option<&'a [T]>,
}

impl<'a, T> CasesReport<'a, T> {
    /// From a [`RunReport`](super::RunReport) or a [`TraceReport`](super::TraceReport) for each case.
    pub fn new(cases: &'a [T]) -> Self {
        Self { first: cases.first(), cases: (cases.len() > 1).then_some(cases) }
    }
}
