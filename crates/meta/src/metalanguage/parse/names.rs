//! Resolves a word of a term: a variable, a helper, a primitive, an element, a metavariable or a valuation function.

use lockstep_base::diagnostic::{Diagnostic, excerpt};
use lockstep_syntax::Phrase;

use super::{Parser, Variables};
use crate::metalanguage::scanner::Word;
use crate::metalanguage::{Op, Primitive, Symbol, script};

impl Parser<'_> {
    pub(super) fn resolve(&mut self, word: &Word) -> Result<Op, Diagnostic> {
        let (signature, name) = (self.signature, word.text.as_str());
        let brackets =
            Symbol::OPEN_PHRASE.0.iter().any(|open| self.scanner.adjacent().starts_with(open))
                || word.script && self.scanner.sees("⟦");
        if brackets || word.script {
            return self.valuation(word, brackets);
        }
        if let Some(index) = self.bound.iter().rev().position(|bound| **bound == *name) {
            return Ok(Op::Bound(index as u32));
        }
        if let Some(function) = signature.function(name) {
            return Ok(Op::Helper(function.name.clone()));
        }
        if let Some(primitive) = Primitive::named(name) {
            return Ok(Op::Primitive(primitive));
        }
        if name == "true" || name == "false" {
            return Ok(Op::Boolean(name == "true"));
        }
        if signature.set_of(name).is_some() {
            return Ok(Op::Element(name.into()));
        }
        let is_valuation = signature.valuation(name).is_some();
        if let Some(sort) = signature.grammar.sort_of_metavariable(name) {
            match self.metavariable(name, sort, word.span) {
                Ok(form) => {
                    let variable = signature.grammar.phrase(form, None);
                    let spliced = || Phrase::sequence([variable.clone()].into_iter().collect());
                    return Ok(Op::Phrase(if sort.sequence { spliced() } else { variable }));
                }
                Err(error) if !is_valuation => return Err(error),
                Err(_) => {}
            }
        }
        match self.variables {
            _ if is_valuation => self.valuation(word, false),
            Variables::Any if signature.domain_of_variable(name).is_some() => {
                Ok(Op::Free(name.into()))
            }
            Variables::Undeclared => Ok(Op::Free(name.into())),
            _ => Err(self.unknown_name(word)),
        }
    }

    fn unknown_name(&self, word: &Word) -> Diagnostic {
        let name = word.text.as_str();
        let error = Diagnostic::at(word.span, format!("`{}` is not defined", excerpt(name)));
        if self.signature.grammar.is_keyword(name) {
            return error.with_help(format!(
                "`{name}` is syntax: its meaning is a valuation function on `⟦{name}⟧`"
            ));
        }
        let functions = self.signature.functions.iter().map(|function| &function.name);
        let primitives = Primitive::NAMED.iter().map(|(primitive, ..)| primitive.spelling());
        error.suggesting(
            name,
            self.bound.iter().chain(functions).map(|known| &**known).chain(primitives),
        )
    }

    fn valuation(&mut self, word: &Word, brackets: bool) -> Result<Op, Diagnostic> {
        let Some(valuation) = self.signature.valuation(&word.text) else {
            let name = script(&excerpt(&word.text));
            let error = Diagnostic::at(word.span, format!("there is no valuation function {name}"));
            return Err(error.with_help(format!(
                "declare it under Valuations, as `{name} : Phrases → Meanings`"
            )));
        };
        if !brackets {
            return Ok(Op::Valuator(valuation.name.clone()));
        }
        self.scanner.expect_symbol(Symbol::OPEN_PHRASE)?;
        Ok(Op::Valuation(valuation.name.clone(), self.bracketed_phrase(valuation.sort)?.0))
    }
}
