//! Reads Runs: `input c, σ`, and then each way to run those.

use lockstep_base::diagnostic::{Diagnostic, excerpt};
use lockstep_rules::{Method, NamedRun, System};
use lockstep_syntax::{Form, Name, Phrase, Wanted, shown};

use super::rules::Written;
use super::{Reader, Stretch};
use crate::definition::layout::{Layout, Part};
use crate::metalanguage::Term;

impl Reader<'_> {
    /// Fills in the inputs and the runs, and gives the term of each denotational one.
    pub(super) fn runs(&mut self, layout: &Layout, system: &mut System) -> Vec<(Name, Term)> {
        let program = self.grammar.program();
        system.inputs = vec![self.grammar.variable(&self.grammar.metavariable(program), program)];
        let mut denotations = Vec::new();
        for declaration in layout.part(Part::Runs) {
            let text = Stretch::of(declaration);
            if let Some(names) = text.after("input").or_else(|| text.after("inputs")) {
                let Some(inputs) = self.note(declaration, self.inputs(names)) else {
                    return denotations;
                };
                system.inputs = inputs;
            }
        }
        for declaration in
            super::latest(layout, Part::Runs).filter(|d| !d.text().starts_with("input"))
        {
            let written = Written::of(declaration);
            let read = written.name("run").and_then(|name| {
                if system.runs.iter().any(|run| run.name == name) {
                    return Err(Diagnostic::new(format!("there are two runs named `{name}`"))
                        .with_help("rename one"));
                }
                Ok((name, self.method(written.below, &system.inputs)?))
            });
            if let Some((name, (method, term))) = self.note(declaration, read) {
                denotations.extend(term.map(|term| (name.clone(), term)));
                let span = (declaration.generation == 0).then_some(declaration.span);
                system.runs.push(NamedRun { name, method, span });
            }
        }
        denotations
    }

    fn inputs(&self, names: Stretch<'_>) -> Result<Vec<Phrase>, Diagnostic> {
        let mut inputs = Vec::new();
        for name in names.split(",") {
            let input = self.pattern(name, Wanted::Any)?;
            if !matches!(input.form(), Form::Variable(..)) || inputs.contains(&input) {
                let error =
                    Diagnostic::at(name.trimmed().span, "each input is a metavariable of its own");
                return Err(error.with_help("write `input c, σ`"));
            }
            inputs.push(input);
        }
        Ok(inputs)
    }

    fn method(
        &self,
        text: Stretch<'_>,
        inputs: &[Phrase],
    ) -> Result<(Method, Option<Term>), Diagnostic> {
        let (text, gives) =
            text.cut("gives").map_or((text, None), |(text, gives)| (text, Some(gives)));
        let unstarred = self.without_star(text);
        let file = unstarred.as_deref().unwrap_or(text.file);
        let judgment = match self.pattern(Stretch { file, ..text }, Wanted::Judgment) {
            Ok(judgment) => judgment,
            Err(error) if unstarred.is_some() || gives.is_some() => return Err(error),
            Err(error) => {
                let is_valuation = text.text().contains('⟦') || text.text().contains("[[");
                let term = self.semantics.denotation(text.file, text.span, inputs);
                return Ok((
                    Method::Valuation,
                    Some(term.map_err(|other| if is_valuation { other } else { error })?),
                ));
            }
        };
        let Some((last, before)) = judgment.children().split_last() else {
            return Err(Diagnostic::new("a run's judgment must have the program in it"));
        };
        let gives = match gives {
            Some(gives) => {
                let answer = self.pattern(gives, Wanted::Any)?;
                known(
                    &answer,
                    &[inputs, judgment.children()].concat(),
                    gives,
                    "is not in the run's judgment",
                )?;
                answer
            }
            None => last.clone(),
        };
        let mut used = Vec::new();
        judgment.variables(&mut used);
        if !used.iter().any(|(name, sort)| self.grammar.variable(name, *sort) == inputs[0]) {
            let error = Diagnostic::at(
                text.trimmed().span,
                format!("this run does not use the program, `{}`", inputs[0]),
            );
            return Err(error.with_help("use the metavariables of the line `input`"));
        }
        let (Some(from), Some(_)) = (before.last(), unstarred) else {
            return Ok((Method::Derivation { judgment, gives }, None));
        };
        known(from, inputs, text, "is not an input, so the run has nowhere to start")?;
        Ok((
            Method::Transitions { from: from.clone(), last: last.clone(), gives, step: judgment },
            None,
        ))
    }

    /// The file with spaces for the star of `→*`, if the text has one.
    fn without_star(&self, text: Stretch<'_>) -> Option<String> {
        let arrows = self.grammar.judgments().filter_map(|form| form.arrow());
        let mut starred = Vec::new();
        for (arrow, _) in arrows.flat_map(|arrow| arrow.spellings()) {
            let (symbol, subscript) = arrow.split_at(arrow.find('_').unwrap_or(arrow.len()));
            for star in ["*", "^*", "∗", "⋆"] {
                starred.push((format!("{arrow}{star}"), arrow.clone()));
                starred.push((format!("{symbol}{star}{subscript}"), arrow.clone()));
            }
        }
        let found = starred
            .iter()
            .filter_map(|(written, arrow)| Some((text.text().find(written)?, written, arrow)));
        let (at, written, arrow) = found.max_by_key(|(_, written, _)| written.len())?;
        let at = text.span.start as usize + at;
        let mut file = text.file.to_owned();
        file.replace_range(
            at..at + written.len(),
            &format!("{arrow}{}", " ".repeat(written.len() - arrow.len())),
        );
        Some(file)
    }
}

/// Checks that each metavariable of a phrase is in one of the sources.
fn known(
    phrase: &Phrase,
    sources: &[Phrase],
    place: Stretch<'_>,
    complaint: &str,
) -> Result<(), Diagnostic> {
    let (mut needed, mut given) = (Vec::new(), Vec::new());
    phrase.variables(&mut needed);
    sources.iter().for_each(|source| source.variables(&mut given));
    let Some((name, _)) = needed.iter().find(|variable| !given.contains(variable)) else {
        return Ok(());
    };
    let given: Vec<String> = given.iter().map(|(name, _)| shown(name)).collect();
    let error =
        Diagnostic::at(place.trimmed().span, format!("`{}` {complaint}", excerpt(&shown(name))));
    Err(error.with_help(format!("the metavariables known here are {}", given.join(", "))))
}
