//! Reads Claims: that runs agree, or that some premises imply one of some conclusions.

use lockstep_base::diagnostic::{Diagnostic, excerpt};
use lockstep_rules::{Claim, Premise, Statement};
use lockstep_syntax::{Name, Sort};

use super::rules::Written;
use super::{Reader, Stretch};
use crate::definition::layout::{Declaration, Layout, Part};

impl Reader<'_> {
    pub(super) fn claims(&mut self, layout: &Layout) -> Vec<Claim> {
        // A run that could not be read still has its name, so that its error is reported once.
        let runs: Vec<Name> =
            layout.part(Part::Runs).filter_map(|run| Written::of(run).name).collect();
        super::latest(layout, Part::Claims).filter_map(|claim| self.claim(claim, &runs)).collect()
    }

    fn claim(&mut self, declaration: &Declaration, runs: &[Name]) -> Option<Claim> {
        let written = Written::of(declaration);
        let name = self.note(declaration, written.name("claim"));
        let sides: Vec<Stretch<'_>> =
            written.below.split("=").into_iter().map(Stretch::trimmed).collect();
        let is_run = |side: &Stretch<'_>| runs.iter().any(|run| **run == *side.text());
        let statement = if written.above.is_none() && sides.len() > 1 && sides.iter().any(is_run) {
            self.note(declaration, agreement(&sides, runs))
        } else {
            let premises = self.hypotheses(declaration, &written);
            let statement = self.implication(premises.clone().unwrap_or_default(), written.below);
            self.note(declaration, statement).filter(|_| premises.is_some())
        };
        let span = (declaration.generation == 0).then_some(declaration.span);
        Some(Claim { name: name?, statement: statement?, span })
    }

    fn implication(
        &self,
        mut premises: Vec<Premise>,
        conclusion: Stretch<'_>,
    ) -> Result<Statement, Diagnostic> {
        let (conclusion, conditions) = match conclusion.cut("where") {
            Some((before, conditions))
                if !before.is_blank()
                    && before.cuts("or").last().is_none_or(|(_, last)| !last.is_blank()) =>
            {
                (before, self.conditions(conditions)?)
            }
            _ => (conclusion, Vec::new()),
        };
        // `or` may also be a word of the language or of the metalanguage.
        let mut alternatives = match self.premise(conclusion) {
            Ok(only) => vec![only],
            Err(_) => conclusion
                .split("or")
                .into_iter()
                .map(|text| self.alternative(text))
                .collect::<Result<_, _>>()?,
        };
        // As in a rule, `where` narrows the claim, unless it speaks of what the conclusion has to find.
        let known = variables(&premises);
        for condition in conditions {
            let mut found = variables(std::slice::from_ref(&condition));
            found.retain(|variable| !known.contains(variable));
            let mut speaks = false;
            for alternative in
                alternatives.iter_mut().filter(|a| variables(a).iter().any(|v| found.contains(v)))
            {
                alternative.push(condition.clone());
                speaks = true;
            }
            premises.extend((!speaks).then_some(condition));
        }
        Ok(Statement::Implies { premises, alternatives })
    }

    fn alternative(&self, text: Stretch<'_>) -> Result<Vec<Premise>, Diagnostic> {
        self.premise(text).or_else(|error| {
            let parts: Result<Vec<_>, _> =
                text.columns().into_iter().map(|column| self.premise(column)).collect();
            parts.ok().filter(|parts| !parts.is_empty()).map(|parts| parts.concat()).ok_or(error)
        })
    }
}

fn agreement(sides: &[Stretch<'_>], runs: &[Name]) -> Result<Statement, Diagnostic> {
    let named = |side: &Stretch<'_>| {
        runs.iter().find(|run| ***run == *side.text()).cloned().ok_or_else(|| {
            let error =
                Diagnostic::at(side.span, format!("there is no run `{}`", excerpt(side.text())));
            error
                .with_help(format!("the runs are {}", runs.join(", ")))
                .suggesting(side.text(), runs.iter().map(|run| &**run))
        })
    };
    sides.iter().map(named).collect::<Result<_, _>>().map(Statement::Agree)
}

fn variables(premises: &[Premise]) -> Vec<(Name, Sort)> {
    let mut found = Vec::new();
    for premise in premises {
        match premise {
            Premise::Judgment(phrase) | Premise::Member(phrase, _) => phrase.variables(&mut found),
            Premise::Equal(left, right) => {
                [left, right].iter().for_each(|side| side.variables(&mut found))
            }
            Premise::Condition(condition) => {
                condition.result.iter().for_each(|result| result.variables(&mut found));
                found.extend_from_slice(condition.calculation.inputs());
            }
            Premise::Not(inner) => found.extend(variables(std::slice::from_ref(inner))),
        }
    }
    found
}
