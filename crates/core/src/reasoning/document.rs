//! Verdicts and meanings as text, LaTeX or HTML.

use lockstep_base::notation::{Formula, View};
use lockstep_base::row::{Detail, Line};

use super::{Equivalence, Meaning, Proof};
use crate::export::{Export, Format};

impl Proof {
    /// The lines of every case, one case after another.
    pub(super) fn all_lines(&self, detail: Detail, view: View) -> Vec<Line> {
        (0..self.cases()).flat_map(|case| self.lines(case, detail, &[], view)).collect()
    }
}

impl Equivalence {
    /// "equal", "different" or "unknown".
    pub fn id(&self) -> &'static str {
        match self {
            Self::Equal(..) => "equal",
            Self::Different(_) => "different",
            Self::Unknown(_) => "unknown",
        }
    }

    /// The verdict with its proof or its counterexample, as a whole document.
    pub fn document(&self, export: &Export) -> String {
        let (definition, lines, remarks) = match self {
            Self::Equal(proof, remark) => (
                proof.definition(),
                proof.all_lines(export.detail, export.view),
                vec![remark.clone()],
            ),
            Self::Different(example) => {
                let context = example.context.iter().map(|context| format!("Context: `{context}`"));
                let input = example
                    .input
                    .iter()
                    .filter(|input| !input.is_empty())
                    .map(|input| format!("Input: `{}`", input.join(" ")));
                let runs = example.runs.iter().map(|run| match run.arguments.as_str() {
                    "" => format!("`{}`: {}", run.program, run.result),
                    arguments => format!("`{}` on `{arguments}`: {}", run.program, run.result),
                });
                (
                    "",
                    Vec::new(),
                    [example.explanation.clone()]
                        .into_iter()
                        .chain(context)
                        .chain(input)
                        .chain(runs)
                        .collect(),
                )
            }
            Self::Unknown(reason) => ("", Vec::new(), vec![reason.clone()]),
        };
        let remarks: Vec<&str> =
            [self.id()].into_iter().chain(remarks.iter().map(String::as_str)).collect();
        match export.format {
            // On a terminal the verdict comes first, for people and for scripts.
            Format::Text => {
                let said: String = remarks
                    .iter()
                    .map(|remark| format!("{}\n", Formula::sentence(remark).text(export.width)))
                    .collect();
                said + &if lines.is_empty() {
                    String::new()
                } else {
                    format!("\n{}", export.proof(definition, "", &lines, &[]))
                }
            }
            _ => export.proof(definition, "Are the two equal?", &lines, &remarks),
        }
    }
}

impl Meaning {
    /// The closed form and any graph, as a whole document.
    pub fn document(&self, export: &Export) -> String {
        let (lines, mut remarks) = (self.lines(export.view), Vec::new());
        if self.closed_form(export.view).is_none() {
            remarks.push(Self::NO_CLOSED_FORM.to_owned());
        }
        let graph = self.graph();
        if !graph.is_empty() {
            remarks.push("Some entries of its graph:".to_owned());
            remarks.extend(graph.iter().map(|(from, to)| format!("⟨{from}, {to}⟩")));
        }
        export.proof(
            &self.definition(),
            "The meaning",
            &lines,
            &remarks.iter().map(String::as_str).collect::<Vec<_>>(),
        )
    }
}
