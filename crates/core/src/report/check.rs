//! What `lockstep check --json` prints.

use lockstep_base::diagnostic::Diagnostic;
use serde::Serialize;

use super::trees::NodeReport;
use crate::search::{Check, ClaimStatus, ClaimVerdict, Finding};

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
    /// All of them, where there are several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    errors: Vec<Fault>,
    programs: u64,
    rules: Vec<Rule>,
    #[serde(skip_serializing_if = "Option::is_none")]
    claims: Option<Vec<Claim>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    warnings: Vec<Fault>,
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

#[derive(Clone, Debug, Serialize)]
struct Claim {
    name: String,
    status: &'static str,
    counterexample: Option<Values>,
    #[serde(skip_serializing_if = "Option::is_none")]
    suspect: Option<Values>,
    reason: String,
    cases: u64,
    unused: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    derivations: Vec<NodeReport>,
}

/// An object whose keys stay in order.
#[derive(Clone, Debug)]
struct Values(Vec<(String, String)>);

impl Serialize for Values {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl Claim {
    fn new(claim: ClaimStatus) -> Self {
        let values = claim.case.as_ref().map(|case| Values(case.values.clone()));
        let is_refuted = claim.verdict == ClaimVerdict::Refuted;
        let (counterexample, suspect) = if is_refuted { (values, None) } else { (None, values) };
        let trees = claim.case.iter().flat_map(|case| &case.derivations);
        Self {
            status: claim.verdict.id(),
            counterexample,
            suspect,
            reason: claim.summary(),
            derivations: trees.map(NodeReport::whole).collect(),
            name: claim.name,
            cases: claim.cases,
            unused: claim.unused_rules,
        }
    }
}

impl Fault {
    fn new(error: &Diagnostic, text: &str) -> Self {
        let before = error.span.and_then(|span| text.get(..span.range().start));
        let column = |before: &str| 1 + before.chars().rev().take_while(|&c| c != '\n').count();
        Self {
            message: error.message.clone(),
            help: error.help.clone(),
            line: before.map(|before| 1 + before.matches('\n').count()),
            column: before.map(column),
        }
    }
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
            Finding::Warned(_) => ("invalid", None, None),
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
        let (text, warnings) = (check.definition.text(), check.definition.warnings());
        let warnings: Vec<Fault> =
            warnings.iter().map(|warning| Fault::new(warning, text)).collect();
        Self {
            ok: finding.is_ok(),
            verdict,
            reason: check.summary(),
            counterexample,
            suspect,
            error: warnings.first().filter(|_| matches!(finding, Finding::Warned(_))).cloned(),
            errors: Vec::new(),
            claims: check.claims().map(|claims| claims.into_iter().map(Claim::new).collect()),
            warnings,
            programs: check.programs(),
            rules: rules.collect(),
            notes: check.notes(),
        }
    }

    /// The report on a file that is not a well-typed definition. `text` is the file.
    pub fn refusal(error: &Diagnostic, text: &str) -> Self {
        let all = [error].into_iter().chain(&error.further).filter(|_| !error.further.is_empty());
        Self {
            verdict: "invalid",
            reason: error.to_string(),
            error: Some(Fault::new(error, text)),
            errors: all.map(|fault| Fault::new(fault, text)).collect(),
            ..Self::default()
        }
    }
}
