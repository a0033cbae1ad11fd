//! The JSON of `equiv` and `meaning`.

use lockstep_base::notation::View;
use lockstep_base::row::Detail;
use serde::{Serialize, Serializer};

use super::{Counterexample, Equivalence, Meaning};
use crate::report::LineReport;

/// What `lockstep equiv --json` prints. It needs the `serde` feature.
///
/// ```
/// use lockstep_core::{Comparison, Detail, EquivalenceReport, Options, View};
///
/// let mut comparison = Comparison::new("(- NE NE)", "0", &Options::default(), None)?;
/// let json = serde_json::to_value(EquivalenceReport::new(comparison.finish(), Detail::Outline, View::default()))?;
/// assert_eq!(json["counterexample"]["bindings"]["NE"], "(/ 1 0)");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Serialize)]
pub struct EquivalenceReport {
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    definition: Option<String>,
    /// Each line's `step` is the number of its case.
    #[serde(skip_serializing_if = "Option::is_none")]
    lines: Option<Vec<LineReport>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cases: Option<Vec<Option<String>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<CounterexampleReport>,
    reason: String,
}

#[derive(Clone, Debug, Serialize)]
struct CounterexampleReport {
    #[serde(skip_serializing_if = "Option::is_none")]
    args: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stack: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bindings: Option<Bindings>,
    #[serde(skip_serializing_if = "Option::is_none")]
    context: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    input: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    events: Option<[Vec<String>; 2]>,
    programs: [String; 2],
    results: [String; 2],
}

#[derive(Clone, Debug)]
struct Bindings(Vec<(String, String)>);

impl Serialize for Bindings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, phrase)| (name, phrase)))
    }
}

impl EquivalenceReport {
    /// The verdict, with a proof's lines at this detail.
    pub fn new(verdict: &Equivalence, detail: Detail, view: View) -> Self {
        let report = Self { verdict: verdict.id(), ..Self::default() };
        match verdict {
            Equivalence::Equal(proof, remark) => {
                let (mut lines, mut cases) = (Vec::new(), Vec::new());
                for case in 0..proof.cases() {
                    let mut shown = proof.lines(case, detail, &[], view);
                    // Only the very first line goes without a reason: a later case starts with its assumptions.
                    let heading = shown.first_mut().and_then(|first| match case {
                        0 => first.by.take(),
                        _ => first.by.clone(),
                    });
                    cases.push(heading.map(|heading| heading.to_string()));
                    lines.extend(shown.iter().map(|line| LineReport::new(line, case)));
                }
                let definition = Some(proof.definition().to_owned());
                Self {
                    definition,
                    lines: Some(lines),
                    cases: Some(cases),
                    reason: remark.clone(),
                    ..report
                }
            }
            Equivalence::Different(example) => {
                let Counterexample {
                    arguments: args,
                    stack,
                    bindings,
                    context,
                    input,
                    runs,
                    explanation,
                } = *example.clone();
                let events = input.as_ref().map(|_| {
                    runs.each_ref()
                        .map(|run| run.result.split_whitespace().map(str::to_owned).collect())
                });
                let (programs, results) =
                    (runs.clone().map(|run| run.program), runs.map(|run| run.result));
                let example = CounterexampleReport {
                    args,
                    stack,
                    bindings: bindings.map(Bindings),
                    context,
                    input,
                    events,
                    programs,
                    results,
                };
                Self { counterexample: Some(example), reason: explanation, ..report }
            }
            Equivalence::Unknown(reason) => Self { reason: reason.clone(), ..report },
        }
    }
}

/// What `lockstep meaning --json` prints. It needs the `serde` feature.
#[derive(Clone, Debug, Serialize)]
pub struct MeaningReport {
    definition: String,
    phrase: String,
    meaning: Option<String>,
    reason: Option<&'static str>,
    graph: Vec<(String, String)>,
}

impl MeaningReport {
    /// The closed form, or why there is none, and any entries of the graph.
    pub fn new(meaning: &Meaning, view: View) -> Self {
        let form = meaning.closed_form(view).map(|form| form.to_string());
        Self {
            definition: meaning.definition(),
            phrase: meaning.phrase(view).to_string(),
            reason: form.is_none().then_some(Meaning::NO_CLOSED_FORM),
            meaning: form,
            graph: meaning.graph(),
        }
    }
}
