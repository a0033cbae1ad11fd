//! Reads and type-checks the Lemmas part.

use lockstep_base::diagnostic::Diagnostic;
use lockstep_syntax::{Name, Sort};

use super::Notes;
use super::layout::{Declaration, Layout, Part};
use crate::metalanguage::{Checker, Elaborator, Parser, Signature, Term, Type, Variables};

/// An equation that is claimed for all values of its variables. It may be cited only once it is proved.
#[derive(Clone)]
pub struct Lemma {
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

pub(super) fn read(layout: &Layout, signature: &Signature) -> Result<Vec<Lemma>, Diagnostic> {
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
    let (left, right) = (elaborated(signature, &left)?, elaborated(signature, &right)?);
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

fn elaborated(signature: &Signature, side: &Term) -> Result<Term, Diagnostic> {
    if !signature.grammar.is_concrete() {
        return Ok(side.clone());
    }
    Ok(Elaborator::new(signature).elaborate(side, None, "this must be")?.term)
}
