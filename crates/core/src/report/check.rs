//! What `lockstep check --json` prints.

use lockstep_base::diagnostic::Diagnostic;
use serde::Serialize;

use crate::search::{Check, Finding};

/// What `lockstep check --json` prints. It needs the `serde` feature.
///
/// ```
/// use lockstep_core::{Check, CheckReport, Definition};
///
/// let wrong = Definition::read("extends elmm-restricted\nValuations\n  A[[-]] = +Int")?;
/// let json = serde_json::to_value(CheckReport::new(&mut Check::new(&wrong)))?;
/// assert_eq!(json["ok"], false);
/// assert_eq!(json["counterexample"]["program"], "(elmm (- 0 1))");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, Serialize)]
pub struct CheckReport {
    ok: bool,
    verdict: &'static str,
    reason: String,
    counterexample: Option<Example>,
    #[serde(skip_serializing_if = "Option::is_none")]
    suspect: Option<Example>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<Fault>,
    programs: u64,
    rules: Vec<Rule>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
}

#[derive(Clone, Debug, Serialize)]
struct Example {
    program: String,
    args: Vec<String>,
    row: Option<usize>,
    rule: Option<String>,
}

/// Lines and columns count from 1, and columns count characters.
#[derive(Clone, Debug, Serialize)]
struct Fault {
    message: String,
    help: Option<String>,
    line: Option<usize>,
    column: Option<usize>,
}

#[derive(Clone, Debug, Serialize)]
struct Rule {
    name: String,
    status: &'static str,
    programs: u64,
}

impl CheckReport {
    /// Finishes the check, and reports what it found.
    pub fn new(check: &mut Check) -> Self {
        let finding = check.finish().clone();
        let example = finding.witness().cloned().map(|witness| Example {
            program: witness.program,
            args: witness.arguments,
            row: witness.row,
            rule: witness.rule,
        });
        let (verdict, counterexample, suspect) = match finding {
            Finding::Agree => ("agree", None, None),
            Finding::NoRules => ("no-rules", None, None),
            Finding::Disagree(_) => ("disagree", example, None),
            Finding::Doubtful(_) | Finding::Untested(_) => ("unknown", None, example),
        };
        let rules = check.rules().into_iter().map(|rule| Rule {
            status: match rule.programs {
                _ if rule.refuted => "refuted",
                _ if rule.proved => "proved",
                0 => "unused",
                _ => "tested",
            },
            name: rule.name,
            programs: rule.programs,
        });
        Self {
            ok: finding.is_ok(),
            verdict,
            reason: check.summary(),
            counterexample,
            suspect,
            error: None,
            programs: check.programs(),
            rules: rules.collect(),
            notes: check.notes(),
        }
    }

    /// The report on a file that is not a well-typed definition. `text` is the file.
    pub fn refusal(error: &Diagnostic, text: &str) -> Self {
        let before = error.span.and_then(|span| text.get(..span.range().start));
        let fault = Fault {
            message: error.message.clone(),
            help: error.help.clone(),
            line: before.map(|before| 1 + before.matches('\n').count()),
            column: before
                .map(|before| 1 + before.chars().rev().take_while(|&c| c != '\n').count()),
        };
        Self {
            verdict: "invalid",
            reason: error.to_string(),
            error: Some(fault),
            ..Self::default()
        }
    }
}
