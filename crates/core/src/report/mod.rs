//! The JSON shapes that the command line prints and the JavaScript package returns.
//!
//! Integers of the languages are strings, since they are unbounded.

mod cases;
mod check;
mod entries;
mod trace;
mod trees;

use serde::Serialize;

pub use cases::CasesReport;
pub use check::CheckReport;
pub use entries::LineReport;
pub use trace::TraceReport;
pub use trees::{DeriveReport, GraphReport};

use crate::input::Program;
use crate::run::Run;
use lockstep_base::outcome::Outcome;

/// What `lockstep run --json` prints. It needs the `serde` feature.
///
/// ```
/// use lockstep_core::{Options, Program, Run, RunReport};
///
/// let program = Program::read("(postfix 1 2 mul)", "21", &Options::default())?;
/// let json = serde_json::to_value(RunReport::new(&program, &mut Run::new(&program)))?;
/// assert_eq!((&json["answer"], &json["steps"]), (&"42".into(), &2.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize)]
pub struct RunReport {
    #[serde(skip_serializing_if = "Option::is_none")]
    assuming: Option<String>,
    outcome: &'static str,
    answer: Option<String>,
    reason: Option<String>,
    #[serde(flatten)]
    semantics: Option<Agreement>,
    #[serde(flatten)]
    effects: Option<EffectsReport>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "in_order")]
    runs: Vec<(String, String)>,
    steps: usize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
}

/// What each semantics gave. A run of the term model has only one, and reports its effects instead.
#[derive(Clone, Debug, Serialize)]
struct Agreement {
    operational: Option<String>,
    denotational: Option<String>,
    agree: Option<bool>,
}

#[derive(Clone, Debug, Serialize)]
struct EffectsReport {
    events: Vec<String>,
    allocations: usize,
}

fn in_order<S: serde::Serializer>(runs: &[(String, String)], to: S) -> Result<S::Ok, S::Error> {
    to.collect_map(runs.iter().map(|(name, outcome)| (name, outcome)))
}

impl RunReport {
    /// Finishes the run, and reports how it ended.
    pub fn new(program: &Program, run: &mut Run) -> Self {
        let verdict = run.finish().clone();
        let brief = |outcome: Outcome| outcome.brief().to_owned();
        let effects = run.effects().map(|effects| EffectsReport {
            events: effects.events,
            allocations: effects.allocations,
        });
        Self {
            assuming: program.assumption().map(|assumption| assumption.to_string()),
            outcome: verdict.outcome.id(),
            reason: verdict.outcome.reason(),
            answer: match verdict.outcome {
                Outcome::Answer(answer) => Some(answer),
                _ => None,
            },
            semantics: effects.is_none().then(|| Agreement {
                operational: verdict.operational.map(brief),
                denotational: verdict.denotational.map(brief),
                agree: verdict.agree,
            }),
            effects,
            runs: verdict.runs.into_iter().map(|(name, outcome)| (name, brief(outcome))).collect(),
            steps: run.transitions(),
            notes: program.notes().iter().map(ToString::to_string).chain(run.notes()).collect(),
        }
    }
}
