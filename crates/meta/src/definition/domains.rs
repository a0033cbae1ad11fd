//! Reads the Domains part: `s ∈ Stack = Value* + Error`, `Error = {error}` and `i ∈ Int`.

use lockstep_base::diagnostic::Diagnostic;
use lockstep_syntax::Name;

use super::Notes;
use super::layout::{Layout, Part};
use crate::metalanguage::{
    Domain, Equation, Parser, Scanner, Signature, Symbol, Type, Variables, outline,
};

/// How large an alias may be once the aliases in it are written out.
const MAX_ALIAS_SIZE: usize = 300;

pub(super) fn read(
    layout: &Layout,
    signature: &mut Signature,
    notes: &mut Notes,
) -> Result<(), Diagnostic> {
    let mut latest: Vec<(Domain, Scanner<'_>, _, _)> = Vec::new();
    let mut seen = Vec::new();
    for declaration in layout.part(Part::Domains) {
        let mut scanner = declaration.scanner();
        let mut domain = declaration.read(|| head(&mut scanner, signature))?;
        declaration.names(&domain.name, &mut seen, notes)?;
        let old = latest.iter().find(|old| old.0.name == domain.name);
        domain.variable = domain.variable.or_else(|| old?.0.variable.clone());
        let inherited = old.map(|old| old.1);
        let new = (domain, scanner, inherited, declaration);
        super::declare(&mut latest, new, |a, b| a.0.name == b.0.name);
    }
    // Domains may be mutually recursive, so all are named before any is read.
    signature.domains = latest.iter().map(|(domain, ..)| domain.clone()).collect();
    for (index, (domain, scanner, inherited, declaration)) in latest.iter().enumerate() {
        let inherited = inherited.and_then(|old| equation(&domain.name, old, None, signature).ok());
        signature.domains[index].equation =
            declaration.read(|| equation(&domain.name, *scanner, inherited, signature))?;
    }
    for (domain, .., declaration) in &latest {
        declaration.read(|| check_alias(&domain.name, signature))?;
    }
    for (domain, .., declaration) in latest.iter().filter(|_| signature.grammar.is_concrete()) {
        declaration.read(|| check_self_application(&domain.name, signature))?;
    }
    Ok(())
}

fn head(scanner: &mut Scanner<'_>, signature: &Signature) -> Result<Domain, Diagnostic> {
    let first = scanner.expect_word("a domain")?;
    let (variable, name) = match scanner.eat_symbol(Symbol::IN) {
        true => (Some(first.text.into()), scanner.expect_word("a domain")?),
        false => (None, first),
    };
    let is_primitive = signature.grammar.is_concrete() && ["Int", "Bool"].contains(&&*name.text);
    if signature.grammar.sort_named(&name.text).is_some() && !is_primitive {
        return Err(Diagnostic::at(
            name.span,
            format!("`{}` is already a syntactic domain", name.text),
        ));
    }
    let lifted = signature.grammar.is_concrete() && lifted_sum(*scanner).is_some();
    Ok(Domain { name: name.text.into(), variable, equation: Equation::Primitive, lifted })
}

/// The summands of `= (A + B)⊥`, if that is what comes next.
fn lifted_sum(mut scanner: Scanner<'_>) -> Option<Scanner<'_>> {
    let rest = scanner.eat("=").then(|| scanner.peek()).filter(|rest| rest.starts_with('('))?;
    let length = outline::group_length(rest)?;
    scanner.take(1);
    let inside = scanner.split_off(length - 2);
    let is_sum = outline::outermost(inside.peek()).iter().any(|(_, token)| *token == "+");
    (is_sum && scanner.eat(")") && scanner.eat_lifting() && scanner.at_end()).then_some(inside)
}

fn equation(
    name: &str,
    mut scanner: Scanner<'_>,
    inherited: Option<Equation>,
    signature: &Signature,
) -> Result<Equation, Diagnostic> {
    if name == "Int" || name == "Bool" {
        // The chapter lists their elements, which says nothing new.
        let listed = scanner.eat("=") && scanner.sees("{");
        return if listed { Ok(()) } else { scanner.expect_end() }.map(|()| Equation::Primitive);
    }
    match lifted_sum(scanner).filter(|_| signature.grammar.is_concrete()) {
        Some(summands) => scanner = summands,
        None => scanner.expect("=")?,
    }
    let mut parser = Parser::new(scanner, signature, Variables::Only(Vec::new()));
    let equation = if parser.scanner.eat("{") {
        let elements = parser.separated(|parser| {
            let word = parser.scanner.expect_word("the name of an element")?;
            match signature.set_of(&word.text) {
                Some(set) => Err(Diagnostic::at(
                    word.span,
                    format!("`{}` is already in {}", word.text, set.name),
                )),
                None => Ok(Name::from(word.text)),
            }
        })?;
        parser.scanner.expect("}")?;
        Equation::Elements(elements)
    } else {
        sum(&mut parser, inherited)?
    };
    parser.scanner.expect_end().map(|()| equation)
}

/// `…` as the first summand stands for the inherited ones.
fn sum(parser: &mut Parser<'_>, inherited: Option<Equation>) -> Result<Equation, Diagnostic> {
    let mut summands = Vec::new();
    let start = parser.scanner.here();
    if parser.scanner.eat_symbol(Symbol::ELLIPSIS) {
        let Some(Equation::Sum(earlier)) = inherited else {
            let span = parser.scanner.since(start);
            return Err(Diagnostic::at(span, "there are no inherited summands to stand for"));
        };
        summands = earlier;
        parser.scanner.expect("+")?;
    }
    loop {
        let start = parser.scanner.here();
        let summand = parser.domain()?;
        let span = parser.scanner.since(start);
        let more = parser.scanner.eat("+");
        if summands.is_empty() && !more {
            return Ok(Equation::Alias(summand));
        }
        if parser.signature.show(&summand).contains(' ') {
            let error = Diagnostic::at(span, "a summand needs a name, for its injection");
            return Err(error.with_help("give it an equation of its own"));
        }
        if summands.contains(&summand) || summands.len() >= 64 {
            let error =
                Diagnostic::at(span, "a sum has at most 64 summands, all of different names");
            return Err(error.with_help("to use a domain twice, give it a second name"));
        }
        summands.push(summand);
        if !more {
            return Ok(Equation::Sum(summands));
        }
    }
}

fn check_alias(name: &Name, signature: &Signature) -> Result<(), Diagnostic> {
    let whole = Type::Named(name.clone());
    let mut pending = vec![&whole];
    for _ in 0..MAX_ALIAS_SIZE {
        match pending.pop() {
            None => return Ok(()),
            Some(Type::Named(name)) => {
                if let Some(Domain { equation: Equation::Alias(meaning), .. }) =
                    signature.domain(name)
                {
                    pending.push(meaning);
                }
            }
            Some(other) => pending.extend(other.parts()),
        }
    }
    Err(Diagnostic::new(format!("writing out `{name}` does not come to an end"))
        .with_help("a domain may contain itself only by way of a sum"))
}

/// A sum that holds functions on itself lets a term loop without `fix`, so those functions must be able to give ⊥.
fn check_self_application(name: &Name, signature: &Signature) -> Result<(), Diagnostic> {
    let whole = Type::Named(name.clone());
    if signature.injections(&whole).is_empty() {
        return Ok(());
    }
    for domain in within(&whole, signature) {
        if let Type::Function(from, to) = domain
            && within(from, signature).contains(&&whole)
            && let result = signature.uncurry(to).1
            && !signature.is_lifted(result)
        {
            let (function, result) = (signature.show(domain), signature.show(result));
            let message = format!(
                "a function {function} inside `{name}` can be applied to itself, and so may not end"
            );
            return Err(Diagnostic::new(message).with_help(format!("lift its result: `{result}⊥`")));
        }
    }
    Ok(())
}

/// The domain, and all that it is made of.
fn within<'a>(domain: &'a Type, signature: &'a Signature) -> Vec<&'a Type> {
    let (mut found, mut pending, mut seen) = (Vec::new(), vec![domain], Vec::new());
    while let Some(domain) = pending.pop() {
        found.push(domain);
        pending.extend(domain.parts());
        if let Type::Named(name) = domain
            && !seen.contains(&name)
        {
            seen.push(name);
            match signature.domain(name).map(|domain| &domain.equation) {
                Some(Equation::Alias(meaning)) => pending.push(meaning),
                Some(Equation::Sum(summands)) => pending.extend(summands),
                _ => {}
            }
        }
    }
    found
}
