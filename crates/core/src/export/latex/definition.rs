//! A definition as a page of notes: its grammar in a table, and its rules for the `mathpartir` package.

use std::fmt::Write;

use lockstep_base::notation::{Formula, View};
use lockstep_base::row::Section;
use lockstep_rules::{Engine, Inference, Premise};
use lockstep_syntax::{Bindings, Grammar};

use super::Latex;
use super::lines::set;
use crate::definition::concrete;
use crate::named::{Rulebook, premise_formula, wording};
use crate::{Columns, Definition, Export};

/// In ems: the room between the columns of the grammar, and between two premises.
const GAP: f32 = 2.0;

impl Export {
    /// A definition's grammar, rules and valuations as a LaTeX document, or as a fragment of one.
    pub fn definition(&self, definition: &Definition) -> String {
        let latex = Latex::new(&Self { columns: Columns::Operational, ..self.clone() });
        let mut out =
            latex.opening().replacen("{amsmath,amssymb}", "{amsmath,amssymb,mathpartir}", 1);
        let mut sections = definition.sections();
        if let Some(rulebook) = Rulebook::of(&definition.0) {
            sections.drain(..concrete::sections(&definition.0).len());
            latex.grammar(&mut out, definition.0.grammar());
            for (judgment, rules) in concrete::rules_by_judgment(&definition.0) {
                let form = stacked(&wording::formula(&judgment, View::PLAIN), latex.width - GAP);
                let rules: Vec<String> =
                    rules.iter().map(|rule| latex.rule(&rulebook.engine, rule)).collect();
                let _ = writeln!(out, "\\bigskip\\noindent\\fbox{{${form}$}}\\nopagebreak");
                let _ = writeln!(
                    out,
                    "\\begin{{mathparpagebreakable}}\n{}\n\\end{{mathparpagebreakable}}",
                    rules.join("\n\\and\n")
                );
            }
        }
        sections.iter().for_each(|section| latex.plain_section(&mut out, section));
        out + &latex.closing()
    }
}

impl Latex {
    fn grammar(&self, out: &mut String, grammar: &Grammar) {
        let heads: Vec<_> = concrete::declared(grammar)
            .map(|sort| (sort, set(&concrete::head(grammar, sort), self.width * 0.45)))
            .collect();
        let widest =
            heads.iter().flat_map(|(_, lines)| lines).map(|line| line.width).fold(0.0, f32::max);
        let mut rows = Vec::new();
        for (sort, head) in &heads {
            let body = set(&concrete::body(grammar, *sort), self.width - widest - GAP);
            for row in 0..head.len().max(body.len()) {
                let [left, right] =
                    [head, &body].map(|cell| cell.get(row).map_or("", |line| &line.source));
                rows.push(format!("{{}}{left}\\ &{{}}{right}"));
            }
        }
        let _ = writeln!(out, "\\begin{{align*}}\n{}\n\\end{{align*}}", rows.join("\\\\\n"));
        concrete::sugar(grammar).iter().for_each(|equation| self.paragraph(out, equation));
    }

    fn rule(&self, engine: &Engine, rule: &Inference) -> String {
        let name = set(&Formula::sentence(&rule.name), f32::from(u8::MAX)).swap_remove(0);
        let premise = |premise: &Premise| {
            stacked(
                &premise_formula(engine, premise, &Bindings::default(), View::PLAIN),
                self.width - 2.0 * GAP,
            )
        };
        let premises: Vec<String> = rule.premises.iter().map(premise).collect();
        let conclusion =
            stacked(&wording::formula(&rule.conclusion, View::PLAIN), self.width - 2.0 * GAP);
        // With nothing above it, `\inferrule` would draw no bar.
        let above = if premises.is_empty() { " ".to_owned() } else { premises.join(" \\\\ ") };
        format!("\\inferrule*[lab={{${{}}{}$}}]{{{above}}}{{{conclusion}}}", name.source)
    }

    fn plain_section(&self, out: &mut String, section: &Section) {
        out.push_str("\\bigskip\n");
        self.paragraph(out, &Formula::sentence(&section.title));
        for entry in &section.entries {
            out.push_str("\\medskip\n");
            entry.formulas.iter().for_each(|formula| self.paragraph(out, formula));
        }
    }
}

/// A formula in one group, on as many lines as it needs.
fn stacked(formula: &Formula, width: f32) -> String {
    let lines: Vec<String> =
        set(formula, width).iter().map(|line| format!("{{}}{}", line.source)).collect();
    match &lines[..] {
        [only] => format!("{{{only}}}"),
        _ => format!("{{\\begin{{array}}{{@{{}}l@{{}}}}{}\\end{{array}}}}", lines.join("\\cr ")),
    }
}
