//! Reads the Syntax part: `C ∈ Command ::= N | pop | (Q)`, `Q ∈ Commands = C*` and `N ∈ Intlit`.

use lockstep_base::diagnostic::{Diagnostic, excerpt};
use lockstep_syntax::{Bracket, Domain, DomainKind, Grammar, Name, Shape};

use super::Notes;
use super::layout::{Declaration, Layout, Part};
use crate::metalanguage::{Scanner, Symbol, metavariable_name, numeral};

const MAX_SHAPE_DEPTH: usize = 8;
/// Sorting a phrase tries each alternative.
const MAX_ALTERNATIVES: usize = 300;

/// A declaration whose right-hand side waits until every metavariable is known.
struct Production<'a> {
    declaration: &'a Declaration,
    metavariable: Name,
    name: Name,
    body: Body<'a>,
}

enum Body<'a> {
    Primitive(DomainKind),
    Sequence(Scanner<'a>),
    Alternatives(Scanner<'a>),
}

pub(super) fn read(layout: &Layout, notes: &mut Notes) -> Result<Grammar, Diagnostic> {
    let mut productions: Vec<Production<'_>> = Vec::new();
    let mut seen = Vec::new();
    for declaration in layout.part(Part::Syntax) {
        let production = declaration.read(|| head(declaration, &productions))?;
        // `C ::= … | more` adds to an earlier production, which may be the file's own.
        if !matches!(production.body, Body::Alternatives(more) if more.sees_symbol(Symbol::ELLIPSIS))
        {
            declaration.names(&production.name, &mut seen, notes)?;
        }
        productions.push(production);
    }
    let mut latest: Vec<&Production<'_>> = Vec::new();
    productions
        .iter()
        .for_each(|production| super::declare(&mut latest, production, |a, b| a.name == b.name));
    let (sequences, plain): (Vec<_>, Vec<_>) =
        latest.into_iter().partition(|p| matches!(p.body, Body::Sequence(_)));
    if plain.is_empty() {
        return Err(Diagnostic::new("this definition has no grammar").with_help(
            "write `extends postfix`, or start the part Syntax with `P ∈ Program ::= …`",
        ));
    }
    if let Some(extra) = plain.get(Grammar::MAX_DOMAINS) {
        return Err(extra
            .declaration
            .blame(Diagnostic::new("a grammar may have at most 64 domains")));
    }
    let domain = |p: &Production<'_>, kind| Domain {
        name: p.name.clone(),
        metavariable: p.metavariable.clone(),
        kind,
    };
    let bare = || {
        plain
            .iter()
            .map(|production| domain(production, DomainKind::Alternatives(Vec::new())))
            .collect()
    };
    let without_sequences = Grammar::new(bare(), Vec::new());
    let mut named = Vec::new();
    for production in sequences {
        let Body::Sequence(mut scanner) = production.body else { continue };
        let sort = production.declaration.read(|| {
            let sort = scanner
                .peek_word()
                .and_then(|word| without_sequences.sort_of_metavariable(&word.text));
            let sort = sort.filter(|sort| sort.sequence).ok_or_else(|| {
                scanner
                    .expected("a sequence such as `C*`")
                    .with_help("alternatives follow `::=`, not `=`")
            })?;
            scanner.word();
            scanner.expect_end().map(|()| sort)
        })?;
        named.push((production.name.clone(), production.metavariable.clone(), sort));
    }
    let names = Grammar::new(bare(), named.clone());
    let mut domains = Vec::new();
    let mut count = 0;
    for production in &plain {
        let mut kind = DomainKind::Alternatives(Vec::new());
        for version in productions.iter().filter(|version| version.name == production.name) {
            kind = match &version.body {
                Body::Alternatives(scanner) => {
                    version.declaration.read(|| alternatives(*scanner, &names, kind))?
                }
                Body::Primitive(kind) => kind.clone(),
                Body::Sequence(_) => kind,
            };
        }
        count += if let DomainKind::Alternatives(shapes) = &kind { shapes.len() } else { 0 };
        if count > MAX_ALTERNATIVES {
            return Err(production
                .declaration
                .blame(Diagnostic::new("a grammar may have at most 300 alternatives")));
        }
        domains.push(domain(production, kind));
    }
    Ok(Grammar::new(domains, named))
}

fn head<'a>(
    declaration: &'a Declaration,
    earlier: &[Production<'a>],
) -> Result<Production<'a>, Diagnostic> {
    let mut scanner = declaration.scanner();
    let word = scanner.expect_word("a metavariable")?;
    let metavariable: Name = word.text.as_str().into();
    if !metavariable.chars().all(char::is_alphabetic) {
        return Err(Diagnostic::at(
            word.span,
            "a metavariable is declared as letters alone, such as `NE`",
        ));
    }
    let known = earlier.iter().rev().find(|production| production.metavariable == metavariable);
    let name: Name = match known {
        Some(known) if scanner.sees("::=") => known.name.clone(),
        _ => {
            scanner
                .expect_symbol(Symbol::IN)
                .map_err(|error| error.with_help("write `C ∈ Command ::= …`"))?;
            scanner.expect_word("the name of a syntactic domain")?.text.into()
        }
    };
    if let Some(other) = known.filter(|known| known.name != name) {
        return Err(Diagnostic::at(
            word.span,
            format!("`{metavariable}` already ranges over {}", other.name),
        ));
    }
    let body = match &*name {
        _ if scanner.eat("::=") => Body::Alternatives(scanner),
        _ if scanner.eat("=") => Body::Sequence(scanner),
        "Intlit" | "Numeral" if scanner.at_end() => Body::Primitive(DomainKind::Numerals),
        "Identifier" if scanner.at_end() => Body::Primitive(DomainKind::Identifiers),
        _ => {
            return Err(scanner
                .expected("`::=`")
                .with_help("only Intlit and Identifier need no alternatives"));
        }
    };
    Ok(Production { declaration, metavariable, name, body })
}

/// `…` among the alternatives stands for the inherited ones.
fn alternatives(
    mut scanner: Scanner<'_>,
    names: &Grammar,
    inherited: DomainKind,
) -> Result<DomainKind, Diagnostic> {
    let mut shapes = Vec::new();
    let mut inherited = Some(inherited);
    loop {
        let start = scanner.here();
        if scanner.eat_symbol(Symbol::ELLIPSIS) {
            match inherited.take() {
                Some(DomainKind::Alternatives(earlier)) if !earlier.is_empty() => {
                    shapes.extend(earlier)
                }
                _ => {
                    return Err(Diagnostic::at(
                        scanner.since(start),
                        "there are no earlier alternatives for `…` to stand for",
                    ));
                }
            }
        } else {
            match shape(&mut scanner, names, 0)? {
                Shape::Sort(sort) if sort.sequence => {
                    return Err(misplaced_sequence(&scanner, start));
                }
                shape if shapes.contains(&shape) => {}
                shape => shapes.push(shape),
            }
        }
        if scanner.at_end() {
            return Ok(DomainKind::Alternatives(shapes));
        }
        if !scanner.eat("|") {
            return Err(scanner
                .expected("`|`")
                .with_help("a form of several parts goes in parentheses"));
        }
    }
}

fn shape(scanner: &mut Scanner<'_>, names: &Grammar, depth: usize) -> Result<Shape, Diagnostic> {
    if depth > MAX_SHAPE_DEPTH {
        return Err(scanner.expected("a form that is not nested so deep"));
    }
    let mut parts = Vec::new();
    if scanner.eat("(") {
        while !scanner.eat(")") {
            let start = scanner.here();
            if scanner.at_end() {
                return Err(scanner.expected("`)`"));
            }
            parts.push(shape(scanner, names, depth + 1)?);
            if matches!(parts.last(), Some(Shape::Sort(sort)) if sort.sequence)
                && !scanner.sees(")")
            {
                return Err(misplaced_sequence(scanner, start));
            }
        }
        return Ok(Shape::List(Bracket::Round, parts));
    }
    if scanner.eat_symbol(Symbol::OPEN_TUPLE) {
        while parts.is_empty() || scanner.eat(",") {
            parts.push(shape(scanner, names, depth + 1)?);
        }
        return scanner
            .expect_symbol(Symbol::CLOSE_TUPLE)
            .map(|()| Shape::List(Bracket::Angle, parts));
    }
    let (start, atom) = (scanner.here(), scanner.peek_atom());
    let atom = atom.split('|').next().unwrap_or(atom);
    if atom.is_empty() {
        return Err(scanner.expected("a keyword, a metavariable or a form in parentheses"));
    }
    scanner.take(atom.len());
    if let Some(n) = numeral(atom, scanner.since(start))? {
        return Ok(Shape::Numeral(n));
    }
    match metavariable_name(atom).and_then(|name| names.sort_of_metavariable(&name)) {
        Some(sort) => Ok(Shape::Sort(sort)),
        None if atom.starts_with(char::is_uppercase) => {
            let message = format!("`{}` is not a declared metavariable", excerpt(atom));
            let help = "declare it as `X ∈ Domain ::= …`; keywords are in lower case";
            Err(Diagnostic::at(scanner.since(start), message).with_help(help))
        }
        None => Ok(Shape::Keyword(atom.replace('−', "-").replace('∗', "*").into())),
    }
}

fn misplaced_sequence(scanner: &Scanner<'_>, start: usize) -> Diagnostic {
    Diagnostic::at(
        scanner.since(start),
        "a sequence can only be the last part of a form in parentheses",
    )
    .with_help("put parentheses around it")
}
