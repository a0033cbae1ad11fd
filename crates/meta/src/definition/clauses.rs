//! Reads and type-checks the valuation clauses.

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_base::notation::{Formula, View};
use lockstep_syntax::print::Printer;
use lockstep_syntax::{Form, Name, Phrase};

use super::declarations::{is_signature, parser, right_side};
use super::layout::{Declaration, Layout, Part};
use crate::PrintTerm;
use crate::metalanguage::{Checker, Parser, Signature, Symbol, Term, Valuation, Variables, script};

pub struct Clause {
    pub function: Name,
    pub pattern: Phrase,
    pub body: Term,
    /// Its place in the user's own file.
    pub span: Option<Span>,
}

/// A clause up to its `=`.
type Head<'a> = (&'a Valuation, Phrase, Parser<'a>, &'a Declaration);

/// A file's own clauses are tried before inherited ones, and replace those with the same pattern.
pub(super) fn clauses(layout: &Layout, signature: &Signature) -> Result<Vec<Clause>, Diagnostic> {
    let mut heads: Vec<Head<'_>> = Vec::new();
    for declaration in
        layout.part(Part::Valuations).filter(|declaration| !is_signature(declaration))
    {
        let mut parser = parser(declaration, signature);
        let (valuation, pattern) = match clause_head(&mut parser) {
            // The form has been taken out of the grammar.
            Err(_) if declaration.generation > 0 => continue,
            head => declaration.read(|| head)?,
        };
        let related = |(other, earlier, ..): &Head<'_>| {
            other.name == valuation.name && signature.grammar.may_overlap(earlier, &pattern)
        };
        let grammar = &signature.grammar;
        let mut position = heads.len();
        for (index, head) in heads.iter().enumerate().filter(|(_, head)| related(head)).rev() {
            if head.3.generation > declaration.generation {
                position = index;
            } else if grammar.generalises(&head.1, &pattern) {
                let message =
                    format!("this clause is never used: the one for `{}` comes first", head.1);
                return Err(declaration.blame(Diagnostic::new(message)));
            }
        }
        let replaced = |head: &Head<'_>| {
            head.3.generation > declaration.generation
                && related(head)
                && grammar.generalises(&pattern, &head.1)
        };
        let kept: Vec<_> =
            heads.split_off(position).into_iter().filter(|head| !replaced(head)).collect();
        heads.push((valuation, pattern, parser, declaration));
        heads.extend(kept);
    }
    let read = |(valuation, pattern, mut parser, declaration): Head<'_>| {
        declaration.read(|| {
            let mut variables = Vec::new();
            pattern.variables(&mut variables);
            parser.variables = Variables::Only(variables);
            let body = right_side(&mut parser)?;
            Checker::new(signature).check(
                &body,
                &valuation.meaning,
                &format!("{} must give", script(&valuation.name)),
            )?;
            let span = (declaration.generation == 0).then_some(declaration.span);
            Ok(Clause { function: valuation.name.clone(), pattern, body, span })
        })
    };
    heads.into_iter().map(read).collect()
}

fn clause_head<'a>(parser: &mut Parser<'a>) -> Result<(&'a Valuation, Phrase), Diagnostic> {
    let signature = parser.signature;
    let word = parser.scanner.expect_word("a valuation function")?;
    let function = script(&excerpt(&word.text));
    let Some(valuation) = signature.valuation(&word.text) else {
        let error = Diagnostic::at(word.span, format!("{function} has no signature"));
        return Err(error.with_help(format!("declare it, as `{function} : Phrases → Meanings`")));
    };
    if valuation.numerals {
        return Err(Diagnostic::at(
            word.span,
            format!("{function} is built in, and takes no clauses"),
        ));
    }
    parser.scanner.expect_symbol(Symbol::OPEN_PHRASE)?;
    parser.variables = Variables::Any;
    let (pattern, span) = parser.bracketed_phrase(valuation.sort)?;
    check_words(&pattern, span, signature)?;
    if !pattern.is_in(valuation.sort) {
        let (form, sort) = (excerpt(&pattern.to_string()), signature.grammar.name(valuation.sort));
        let error = Diagnostic::at(span, format!("`{form}` is not a form of {sort}"));
        return Err(match signature.valuations.iter().rfind(|other| pattern.is_in(other.sort)) {
            Some(other) => {
                error.with_help(format!("its clause belongs to {}", script(&other.name)))
            }
            None => error.with_help("add it to the grammar, under Syntax"),
        });
    }
    check_pattern(&pattern, &mut Vec::new()).map_err(|message| Diagnostic::at(span, message))?;
    Ok((valuation, pattern))
}

/// Where any word is an Identifier, a misspelt metavariable would quietly be one too.
pub(super) fn check_words(
    phrase: &Phrase,
    span: Span,
    signature: &Signature,
) -> Result<(), Diagnostic> {
    match phrase.form() {
        Form::Symbol(word)
            if word.starts_with(char::is_uppercase) && !signature.grammar.is_keyword(word) =>
        {
            let message = format!("`{}` is not a declared metavariable", excerpt(word));
            Err(Diagnostic::at(span, message).with_help("declare it under Syntax"))
        }
        Form::List(_, items) => {
            items.iter().try_for_each(|item| check_words(item, span, signature))
        }
        _ => Ok(()),
    }
}

/// Whether a phrase can be taken apart by this pattern, in just one way.
fn check_pattern(pattern: &Phrase, seen: &mut Vec<Name>) -> Result<(), String> {
    match pattern.form() {
        Form::Variable(name, _) if seen.contains(name) => {
            Err(format!("`{name}` stands for two parts: number them, as `{name}1` and `{name}2`"))
        }
        Form::Variable(name, _) => {
            seen.push(name.clone());
            Ok(())
        }
        Form::List(_, items)
            if items.iter().take(items.len().saturating_sub(1)).any(Phrase::is_splice) =>
        {
            Err("in a pattern, a sequence can only come last".into())
        }
        Form::List(_, items) => items.iter().try_for_each(|item| check_pattern(item, seen)),
        _ => Ok(()),
    }
}

impl Clause {
    pub fn formula(&self, view: View) -> Formula {
        Printer::print(view, |p| {
            p.equation(&Term::valuation(&self.function, self.pattern.clone()), &self.body)
        })
    }
}
