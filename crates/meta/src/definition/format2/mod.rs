//! Reads a definition in format 2, and finds all its errors at once.

mod claims;
mod misconceptions;
mod premises;
mod rules;
mod runs;
mod stretch;

use std::rc::Rc;

use lockstep_base::diagnostic::{Diagnostic, Origin};
use lockstep_rules::System;
use lockstep_syntax::declare::{Declarations, Line, Problems};
use lockstep_syntax::{Grammar, Mode, Name, Phrase, Wanted};

use super::layout::{Declaration, Layout, Part};
use super::valuations::{self, Semantics};
use super::{Contents, Notes};
use stretch::Stretch;

pub(super) use misconceptions::{opening, with_clauses};
pub(super) use stretch::label;

/// What rules, runs and claims are read by.
struct Reader<'a> {
    grammar: &'a Grammar,
    semantics: &'a Semantics,
    errors: &'a mut Vec<Diagnostic>,
}

pub(super) fn read(layout: &Layout) -> Result<Contents, Diagnostic> {
    let mut problems = Problems::default();
    let grammar = declarations(layout).grammar(&mut problems);
    let Problems { mut errors, warnings } = problems;
    let warnings: Vec<_> =
        warnings.into_iter().map(|warning| warning.within(Origin::Definition)).collect();
    let contents = grammar.map(|grammar| meaning(layout, grammar.into(), &mut errors));
    match contents.filter(|_| errors.is_empty()) {
        Some(contents) => Ok(Contents { warnings, ..contents }),
        // A warning often names the cause of an error further down.
        None => Err(Diagnostic::all(errors.into_iter().chain(warnings).collect())),
    }
}

fn declarations(layout: &Layout) -> Declarations<'_> {
    let lines = |part| -> Vec<Line<'_>> {
        let all = layout.part(part);
        all.map(|d| Line { file: d.source(), span: d.span, is_inherited: d.generation > 0 })
            .collect()
    };
    let inputs = layout.part(Part::Runs).filter_map(|run| Stretch::of(run).after("input")).last();
    Declarations {
        program: inputs.map(|names| names.split(",")[0].trimmed().text()),
        comments: layout.comments.clone(),
        syntax: lines(Part::Syntax),
        sugar: lines(Part::Sugar),
        precedence: lines(Part::Precedence),
        binding: lines(Part::Binding),
        judgments: lines(Part::Judgments),
        uses: [Part::Rules, Part::Valuations].into_iter().flat_map(lines).collect(),
    }
}

/// Everything after the grammar.
fn meaning(layout: &Layout, grammar: Rc<Grammar>, errors: &mut Vec<Diagnostic>) -> Contents {
    let mut notes = Notes::new();
    for declaration in layout.part(Part::Syntax) {
        let word = declaration.text().split([' ', ',', '∈']).next();
        let sort = word.and_then(|word| grammar.sort_of_metavariable(word));
        if let Some((sort, note)) = sort.zip(declaration.note.clone()) {
            notes.push((Part::Syntax, grammar.domain(sort).name.clone(), note));
        }
    }
    let semantics = valuations::read(layout, grammar.clone(), &mut notes, errors);
    let mut reader = Reader { grammar: &grammar, semantics: &semantics, errors };
    let mut system = System { rules: reader.rules(layout), ..System::default() };
    let denotations = reader.runs(layout, &mut system);
    system.claims = reader.claims(layout);
    system.misconceptions = reader.misconceptions(layout, &system.rules);
    let Semantics { signature, helpers, clauses, lemmas, .. } = semantics;
    Contents {
        signature,
        helpers,
        clauses,
        lemmas,
        system: Some(system),
        denotations,
        notes,
        ..Contents::default()
    }
}

impl Reader<'_> {
    /// Keeps the error, if there is one.
    fn note<T>(&mut self, declaration: &Declaration, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.errors.push(declaration.blame(error))).ok()
    }

    fn pattern(&self, text: Stretch<'_>, wanted: Wanted) -> Result<Phrase, Diagnostic> {
        self.grammar.read(text.file, text.span, wanted, Mode::Pattern)
    }
}

/// The declarations of a part, less the inherited ones whose names a later file uses again.
fn latest(layout: &Layout, part: Part) -> impl Iterator<Item = &Declaration> {
    let name = |declaration| rules::Written::of(declaration).name;
    let all: Vec<(&Declaration, Option<Name>)> = layout.part(part).map(|d| (d, name(d))).collect();
    let is_replaced = |(old, name): &&(&Declaration, Option<Name>)| {
        name.is_some()
            && all.iter().any(|(new, same)| new.generation < old.generation && same == name)
    };
    all.iter().filter(|entry| !is_replaced(entry)).map(|(d, _)| *d).collect::<Vec<_>>().into_iter()
}
