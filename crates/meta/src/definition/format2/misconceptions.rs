//! Reads Misconceptions: each is a name and a sentence, and under them what a student who believes it has differently.

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_rules::{Inference, Misconception};

use super::rules::Written;
use super::{Reader, Stretch, label};
use crate::definition::layout::{Declaration, Layout, Part};

const CAPTURES: &str = "substitution captures";
const WITHOUT: &str = "without";

/// What one part of a misconception changes.
enum Variant<'a> {
    /// It replaces the rules of its name, or is one more.
    Rule(Stretch<'a>),
    Clause(Stretch<'a>),
    /// The names of rules to do without.
    Without(Stretch<'a>),
    Captures,
}

/// The name, and what follows the opening quote, if the text starts a misconception.
pub(in crate::definition) fn opening(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = label(text)?;
    Some((name, rest.trim_start().strip_prefix(['"', '“'])?))
}

fn is_clause(line: &str) -> bool {
    let function = line.split_once('⟦').or_else(|| line.split_once("[["));
    function.is_some_and(|(name, _)| {
        !name.is_empty() && name.trim_end().chars().all(char::is_alphanumeric)
    })
}

/// A misconception's name, its sentence and its variants.
fn cut(declaration: &Declaration) -> Result<(&str, String, Vec<Variant<'_>>), Diagnostic> {
    let whole = Stretch::of(declaration);
    let parts =
        opening(whole.text()).and_then(|(name, rest)| Some((name, rest.split_once(['"', '”'])?)));
    let Some((name, (sentence, rest))) = parts else {
        return Err(Diagnostic::new("a misconception starts with its name and its sentence")
            .with_help("write `[dynamic-scope] \"…\"`, and under it the rules or clauses that it has differently"));
    };
    let mut stretches: Vec<Stretch<'_>> = Vec::new();
    for line in whole.last(rest.len()).lines().filter(|line| !line.is_blank()).map(Stretch::trimmed)
    {
        let text = line.text();
        let is_new = label(text).is_some()
            || is_clause(text)
            || text.starts_with(WITHOUT)
            || text.starts_with(CAPTURES);
        match stretches.last_mut().filter(|_| !is_new) {
            Some(last) => last.span.end = line.span.end,
            None => stretches.push(line),
        }
    }
    if stretches.is_empty() {
        return Err(Diagnostic::new(format!(
            "the misconception `{}` changes nothing",
            excerpt(name)
        ))
        .with_help("under it put a rule, a clause, `without [rule]` or `substitution captures`"));
    }
    let variants = stretches.into_iter().map(|stretch| match stretch.after(WITHOUT) {
        Some(names) => Variant::Without(names),
        None if stretch.text().starts_with(CAPTURES) => Variant::Captures,
        None if is_clause(stretch.text()) => Variant::Clause(stretch),
        None => Variant::Rule(stretch),
    });
    Ok((name, sentence.split_whitespace().collect::<Vec<_>>().join(" "), variants.collect()))
}

impl Reader<'_> {
    pub(super) fn misconceptions(
        &mut self,
        layout: &Layout,
        rules: &[Inference],
    ) -> Vec<Misconception> {
        let mut all = Vec::new();
        for declaration in super::latest(layout, Part::Misconceptions) {
            let errors = self.errors.len();
            let misconception = self.misconception(declaration, rules);
            if self.errors.len() == errors {
                all.extend(misconception);
            } else if declaration.generation > 0 {
                // It was about forms or rules that this file has taken away.
                self.errors.truncate(errors);
            }
        }
        all
    }

    fn misconception(
        &mut self,
        declaration: &Declaration,
        known: &[Inference],
    ) -> Option<Misconception> {
        let (name, sentence, variants) = self.note(declaration, cut(declaration))?;
        let mut found = Misconception { name: name.into(), sentence, ..Misconception::default() };
        for variant in variants {
            match variant {
                Variant::Rule(text) => {
                    let rule = self.rule(declaration, &Written::cut(text));
                    found.replaces.extend(rule.iter().map(|rule| rule.name.clone()));
                    found.rules.extend(rule);
                }
                Variant::Without(names) => {
                    for written in names.split(",").into_iter().map(Stretch::trimmed) {
                        let name = written.text().trim_matches(['[', ']']);
                        if known.iter().all(|rule| *rule.name != *name) {
                            let error = Diagnostic::at(
                                written.span,
                                format!("there is no rule `{}`", excerpt(name)),
                            );
                            self.errors
                                .push(error.suggesting(name, known.iter().map(|rule| &*rule.name)));
                        }
                        found.replaces.push(name.into());
                    }
                }
                Variant::Clause(_) => found.has_clauses = true,
                Variant::Captures => found.captures = true,
            }
        }
        Some(found)
    }
}

/// The file as if another extended it with the clauses of one misconception. None if that has no clauses.
pub(in crate::definition) fn with_clauses(layout: &Layout, name: &str) -> Option<Layout> {
    let mut declarations = super::latest(layout, Part::Misconceptions);
    let (declaration, variants) = declarations.find_map(|declaration| {
        cut(declaration)
            .ok()
            .filter(|(found, ..)| *found == name)
            .map(|(.., variants)| (declaration, variants))
    })?;
    let clause = |variant: &Variant<'_>| match variant {
        Variant::Clause(text) => Some(text.span),
        _ => None,
    };
    let clauses: Vec<Span> = variants.iter().filter_map(clause).collect();
    (!clauses.is_empty()).then(|| layout.extended(declaration, Part::Valuations, &clauses))
}
