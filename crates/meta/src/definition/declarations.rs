//! Reads the signatures of helper and valuation functions, and the helpers' bodies.

use lockstep_base::diagnostic::Diagnostic;
use lockstep_syntax::{DomainKind, Name};

use super::Notes;
use super::layout::{Declaration, Layout, Part};
use crate::metalanguage::{
    Checker, Function, Parser, Primitive, Signature, Term, Type, Valuation, Variables,
};

pub struct Helper {
    pub name: Name,
    pub body: Term,
    pub arity: usize,
}

pub(super) fn parser<'a>(declaration: &'a Declaration, signature: &'a Signature) -> Parser<'a> {
    Parser::new(declaration.scanner(), signature, Variables::Only(Vec::new()))
}

pub(super) fn is_signature(declaration: &Declaration) -> bool {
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
    find_constants(layout, signature)?;
    seen.clear();
    for declaration in layout.part(Part::Valuations).filter(|declaration| is_signature(declaration))
    {
        let valuation = declaration.read(|| valuation_head(&mut parser(declaration, signature)))?;
        declaration.names(&valuation.name, &mut seen, notes)?;
        super::declare(&mut signature.valuations, valuation, |a, b| a.name == b.name);
    }
    Ok(())
}

/// Finds the helpers whose names can stand in a pattern. One may be built from those before it.
fn find_constants(layout: &Layout, signature: &mut Signature) -> Result<(), Diagnostic> {
    let mut bodies = Vec::new();
    for declaration in layout.part(Part::Functions) {
        let mut parser = parser(declaration, signature);
        let name = function_head(&mut parser)?.name;
        let mut body = declaration.scanner();
        body.take(parser.scanner.here() - body.here());
        super::declare(&mut bodies, (name, body), |a, b| a.0 == b.0);
    }
    for (index, (_, body)) in bodies.into_iter().enumerate() {
        let mut parser = Parser::new(body, signature, Variables::Only(Vec::new()));
        let constant = if parser.scanner.eat("=") { parser.constant() } else { None };
        signature.functions[index].constant = constant;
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
        constant: None,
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

pub(super) fn right_side(parser: &mut Parser<'_>) -> Result<Term, Diagnostic> {
    parser.scanner.expect("=")?;
    let term = parser.term()?;
    parser.scanner.expect_end().map(|()| term)
}
