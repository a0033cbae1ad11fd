//! Reads and type-checks the Functions, Valuations and Lemmas parts.

use super::Notes;
use super::layout::{Declaration, Layout, Part};
use crate::diagnostic::{Diagnostic, Span, excerpt};
use crate::metalanguage::{
    Checker, Function, Op, Parser, Primitive, Signature, Symbol, Term, Type, Valuation, Variables,
    script,
};
use crate::syntax::{Bracket, DomainKind, Form, Name, Phrase, Sort};

pub(crate) struct Helper {
    pub name: Name,
    pub body: Term,
    pub arity: usize,
}

pub(crate) struct Clause {
    pub function: Name,
    pub pattern: Phrase,
    pub body: Term,
    pub note: Option<String>,
    /// Its place in the user's own file.
    pub span: Option<Span>,
}

/// An equation that is claimed for all values of its variables. It may be cited only once it is proved.
#[derive(Clone)]
pub(crate) struct Lemma {
    pub name: Name,
    pub left: Term,
    pub right: Term,
    /// The domains of the arguments that both sides take.
    pub arguments: Vec<Type>,
    /// The metavariable to do induction on.
    pub induction: Option<(Name, Sort)>,
    pub note: Option<String>,
    pub inherited: bool,
}

fn parser<'a>(declaration: &'a Declaration, signature: &'a Signature) -> Parser<'a> {
    Parser::new(declaration.scanner(), signature, Variables::Only(Vec::new()))
}

fn is_signature(declaration: &Declaration) -> bool {
    let mut scanner = declaration.scanner();
    scanner.word().is_some() && scanner.sees(":")
}

/// Reads every signature, so that bodies can mention each other in any order.
pub(super) fn declare(
    layout: &Layout,
    signature: &mut Signature,
    notes: &mut Notes,
) -> Result<(), Diagnostic> {
    let mut seen = Vec::new();
    for declaration in layout.part(Part::Functions) {
        let function = declaration.read(|| function_head(&mut parser(declaration, signature)))?;
        declaration.names(&function.name, &mut seen, notes)?;
        super::declare(&mut signature.functions, function, |a, b| a.name == b.name);
    }
    seen.clear();
    for declaration in layout.part(Part::Valuations).filter(|declaration| is_signature(declaration))
    {
        let valuation = declaration.read(|| valuation_head(&mut parser(declaration, signature)))?;
        declaration.names(&valuation.name, &mut seen, notes)?;
        super::declare(&mut signature.valuations, valuation, |a, b| a.name == b.name);
    }
    Ok(())
}

fn function_head(parser: &mut Parser<'_>) -> Result<Function, Diagnostic> {
    let word = parser.scanner.expect_word("the name of a function")?;
    if Primitive::named(&word.text).is_some() || parser.signature.set_of(&word.text).is_some() {
        return Err(Diagnostic::at(word.span, format!("the name `{}` is taken", word.text)));
    }
    parser.scanner.expect(":").map_err(|error| error.with_help("write `name : Domain = term`"))?;
    let domain = parser.domain()?;
    Ok(Function {
        name: word.text.into(),
        arity: parser.signature.uncurry(&domain).0.len(),
        domain,
    })
}

fn valuation_head(parser: &mut Parser<'_>) -> Result<Valuation, Diagnostic> {
    let name = parser.scanner.expect_word("a valuation function")?.text.into();
    parser.scanner.expect(":")?;
    let start = parser.scanner.here();
    let domain = parser.domain()?;
    parser.scanner.expect_end()?;
    let sorted = match &domain {
        Type::Function(from, meaning) => match &**from {
            Type::Syntax(sort) => Some((*sort, meaning)),
            Type::Sequence(item) if let Type::Syntax(sort) = **item => {
                Some((sort.repeated(), meaning))
            }
            _ => None,
        },
        _ => None,
    };
    let Some((sort, meaning)) = sorted else {
        let error = Diagnostic::at(
            parser.scanner.since(start),
            "a valuation function starts from a syntactic domain",
        );
        return Err(error.with_help("write `𝒞 : Command → …`, or move it to the part Functions"));
    };
    let signature = parser.signature;
    let numerals = !sort.sequence
        && matches!(signature.grammar.domain(sort).kind, DomainKind::Numerals)
        && **meaning == Type::Int
        && signature.valuations.iter().all(|other| !other.numerals || other.name == name);
    Ok(Valuation {
        name,
        sort,
        meaning: (**meaning).clone(),
        arity: signature.uncurry(meaning).0.len(),
        numerals,
    })
}

pub(super) fn helpers(layout: &Layout, signature: &Signature) -> Result<Vec<Helper>, Diagnostic> {
    let mut latest = Vec::new();
    for declaration in layout.part(Part::Functions) {
        let mut parser = parser(declaration, signature);
        let function = function_head(&mut parser)?;
        super::declare(&mut latest, (function, parser, declaration), |a, b| a.0.name == b.0.name);
    }
    let read = |(function, mut parser, declaration): (Function, Parser<'_>, &Declaration)| {
        declaration.read(|| {
            let body = right_side(&mut parser)?;
            Checker::new(signature).check(
                &body,
                &function.domain,
                &format!("`{}` must be", function.name),
            )?;
            Ok(Helper { name: function.name, body, arity: function.arity })
        })
    };
    latest.into_iter().map(read).collect()
}

fn right_side(parser: &mut Parser<'_>) -> Result<Term, Diagnostic> {
    parser.scanner.expect("=")?;
    let term = parser.term()?;
    parser.scanner.expect_end().map(|()| term)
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
            check_compositional(valuation, &pattern, &body)?;
            let span = (declaration.generation == 0).then_some(declaration.span);
            Ok(Clause {
                function: valuation.name.clone(),
                pattern,
                body,
                note: declaration.note.clone(),
                span,
            })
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
    if !pattern.is_in(valuation.sort) {
        let (form, sort) = (excerpt(&pattern.to_string()), signature.grammar.name(valuation.sort));
        let error = Diagnostic::at(span, format!("`{form}` is not a form of {sort}"));
        return Err(error.with_help("add it to the grammar, under Syntax"));
    }
    check_pattern(&pattern, &mut Vec::new()).map_err(|message| Diagnostic::at(span, message))?;
    Ok((valuation, pattern))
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

/// The meaning of the whole may depend only on the meanings of its parts (section 4.1).
fn check_compositional(
    valuation: &Valuation,
    pattern: &Phrase,
    body: &Term,
) -> Result<(), Diagnostic> {
    for part in body.parts() {
        let Op::Valuation(function, phrase) = part.op() else { continue };
        let itself = *function == valuation.name && phrase == pattern;
        let alone = match phrase.form() {
            Form::List(Bracket::None, items) if items.len() == 1 => items.first().unwrap_or(phrase),
            _ => phrase,
        };
        let built =
            matches!(alone.form(), Form::List(..)) && alone.is_open() && !is_part(alone, pattern);
        if itself || built {
            let message = format!(
                "this clause is not compositional: `{}` is not a part of `{}`",
                excerpt(&phrase.to_string()),
                excerpt(&pattern.to_string())
            );
            let help =
                "build the meaning from the meanings of the parts alone; for a loop, use `fix`";
            return Err(Diagnostic::at(part.span(), message).with_help(help));
        }
    }
    Ok(())
}

fn is_part(part: &Phrase, whole: &Phrase) -> bool {
    whole.items().is_some_and(|items| items.iter().any(|item| item == part || is_part(part, item)))
}

pub(super) fn lemmas(layout: &Layout, signature: &Signature) -> Result<Vec<Lemma>, Diagnostic> {
    let mut all = Vec::new();
    let mut seen = Vec::new();
    for declaration in layout.part(Part::Lemmas) {
        let lemma = match lemma(declaration, signature) {
            // It speaks of something that has since been changed.
            Err(_) if declaration.generation > 0 => continue,
            lemma => declaration.read(|| lemma)?,
        };
        declaration.names(&lemma.name, &mut seen, &mut Notes::new())?;
        super::declare(&mut all, lemma, |a: &Lemma, b| a.name == b.name);
    }
    Ok(all)
}

fn lemma(declaration: &Declaration, signature: &Signature) -> Result<Lemma, Diagnostic> {
    let mut parser = Parser::new(declaration.scanner(), signature, Variables::Any);
    let name = super::rules::label(&mut parser.scanner)?;
    let left = parser.left_side()?;
    parser.scanner.expect("=")?;
    let right = parser.term()?;
    let mut checker = Checker::new(signature);
    let domain = checker.unknown();
    checker.check(&left, &domain, "the left side is")?;
    checker.check(&right, &domain, "the left side is")?;
    let arguments = signature.uncurry(&checker.resolved(&domain)).0.into_iter().cloned().collect();
    let mut induction = None;
    if parser.scanner.eat("by") {
        if !parser.scanner.eat("cases") {
            parser.scanner.expect("induction")?;
        }
        parser.scanner.expect("on")?;
        let word = parser.scanner.expect_word("a metavariable")?;
        induction = left.metavariables().into_iter().find(|(name, _)| **name == *word.text);
        if induction.is_none() {
            return Err(Diagnostic::at(
                word.span,
                format!("the left side has no metavariable `{}`", word.text),
            ));
        }
    }
    parser.scanner.expect_end()?;
    let (note, inherited) = (declaration.note.clone(), declaration.generation > 0);
    Ok(Lemma { name, left, right, arguments, induction, note, inherited })
}
