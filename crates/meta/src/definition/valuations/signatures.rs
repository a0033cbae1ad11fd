//! Reads the signatures of a format 2 file. A function whose equations have `⟦ ⟧` on the left is a valuation function.

use lockstep_base::diagnostic::{Diagnostic, excerpt};
use lockstep_syntax::{Mode, Name, Sort, Wanted};

use crate::definition::declarations::{is_signature, parser};
use crate::definition::layout::{Declaration, Layout, Part};
use crate::definition::{Notes, declare as replace_or_add};
use crate::metalanguage::{Function, Parser, Primitive, Signature, Symbol, Type, Valuation};

/// The declarations under Functions and Valuations, inherited ones first. Either part may hold either kind.
pub(super) fn declarations(layout: &Layout) -> impl Iterator<Item = &Declaration> + Clone {
    layout
        .declarations
        .iter()
        .filter(|declaration| matches!(declaration.part, Part::Functions | Part::Valuations))
}

/// Declares every function, and gives each name with its declaration.
pub(super) fn declare<'a>(
    layout: &'a Layout,
    signature: &mut Signature,
    notes: &mut Notes,
    faults: &mut Vec<Diagnostic>,
) -> Vec<(Name, &'a Declaration)> {
    let (mut places, mut seen) = (Vec::new(), Vec::new());
    for declaration in declarations(layout).filter(|declaration| is_signature(declaration)) {
        let declared = declaration.read(|| declare_one(layout, declaration, signature));
        match declared.and_then(|name| declaration.names(&name, &mut seen, notes).map(|()| name)) {
            Ok(name) => replace_or_add(&mut places, (name, declaration), |a, b| a.0 == b.0),
            Err(fault) => faults.push(fault),
        }
    }
    for declaration in declarations(layout) {
        find_constant(declaration, signature);
    }
    places
}

fn declare_one(
    layout: &Layout,
    declaration: &Declaration,
    signature: &mut Signature,
) -> Result<Name, Diagnostic> {
    let mut parser = parser(declaration, signature);
    let word = parser.scanner.expect_word("the name of a function")?;
    if Primitive::named(&word.text).is_some() || signature.set_of(&word.text).is_some() {
        return Err(Diagnostic::at(
            word.span,
            format!("the name `{}` is taken", excerpt(&word.text)),
        ));
    }
    parser.scanner.expect(":")?;
    let start = parser.scanner.here();
    let domain = parser.domain()?;
    let (name, span) = (Name::from(word.text), parser.scanner.since(start));
    let has_body = parser.scanner.sees("=");
    if !has_body {
        parser.scanner.expect_end()?;
    }
    let mut equations =
        declarations(layout).filter(|other| !is_signature(other)).filter_map(|other| {
            let mut scanner = other.scanner();
            scanner.word().filter(|word| *word.text == *name).map(|_| scanner)
        });
    let first = equations.next();
    let clause = first.filter(|scanner| scanner.sees_symbol(Symbol::OPEN_PHRASE));
    if clause.is_none() && (has_body || first.is_some() || !word.script) {
        let arity = signature.uncurry(&domain).0.len();
        signature.valuations.retain(|valuation| valuation.name != name);
        let function = Function { name: name.clone(), domain, arity, constant: None };
        replace_or_add(&mut signature.functions, function, |a, b| a.name == b.name);
        return Ok(name);
    }
    let sorted = match signature.expand(&domain) {
        Type::Function(from, meaning) => {
            let sort = signature.sort_of_type(from).or_else(|| {
                parser.scanner =
                    clause.filter(|_| matches!(signature.expand(from), Type::Product(_)))?;
                sort_of_configuration(&mut parser)
            });
            sort.map(|sort| (sort, (**meaning).clone()))
        }
        _ => None,
    };
    let Some((sort, meaning)) = sorted else {
        return Err(Diagnostic::at(span, "a valuation function starts from a syntactic domain")
            .with_help("write `𝒞 : Com → …`, or leave the `⟦ ⟧` out of its equations"));
    };
    let arity = signature.uncurry(&meaning).0.len();
    signature.functions.retain(|function| function.name != name);
    let valuation = Valuation { name: name.clone(), sort, meaning, arity, numerals: false };
    replace_or_add(&mut signature.valuations, valuation, |a, b| a.name == b.name);
    Ok(name)
}

/// `Com × Store` is the domain of the configuration `⟨c, σ⟩` in the function's first clause.
fn sort_of_configuration(parser: &mut Parser<'_>) -> Option<Sort> {
    let inside = parser.brackets().ok()?;
    let pattern =
        parser.signature.grammar.read(parser.scanner.source(), inside, Wanted::Any, Mode::Pattern);
    pattern.ok()?.production()?.sort
}

/// Lets the name of a constant, such as `wrong`, stand in a pattern.
fn find_constant(declaration: &Declaration, signature: &mut Signature) {
    let mut parser = parser(declaration, signature);
    let Some(word) = parser.scanner.word() else { return };
    if parser.scanner.eat(":") && parser.domain().is_err() || !parser.scanner.eat("=") {
        return;
    }
    let constant = parser.constant();
    if let Some(function) =
        signature.functions.iter_mut().find(|function| *function.name == *word.text)
    {
        function.constant = constant;
    }
}
