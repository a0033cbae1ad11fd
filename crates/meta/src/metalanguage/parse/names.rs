//! Resolves a word of a term: a variable, a helper, a primitive, an element, a metavariable or a valuation function.

use lockstep_base::diagnostic::{Diagnostic, excerpt};
use lockstep_syntax::Phrase;

use super::{Parser, Variables};
use crate::metalanguage::scanner::Word;
use crate::metalanguage::{Op, Primitive, Symbol, script};

impl Parser<'_> {
    /// Takes the next word. `with-int` is one word since it is declared, but `x-y` and `i* 2` are arithmetic.
    pub(super) fn name(&mut self) -> Option<Word> {
        let word = self.scanner.peek_word().filter(|word| !self.is_reserved(&word.text))?;
        if self.is_declared(&word.text) {
            return self.scanner.word();
        }
        let typed = &self.scanner.peek()[..word.span.range().len()];
        for (length, _) in typed.rmatch_indices(['-', '*', '∗', '&']) {
            let mut ahead = self.scanner;
            let front = ahead.word_within(length)?;
            let is_unknown = matches!(self.variables, Variables::Any | Variables::Undeclared)
                && typed[length..].starts_with('-')
                && !front.text.contains('-')
                && !self.starts_a_helper(&front.text);
            let is_asserted = matches!(self.variables, Variables::Assertion)
                && !front.text.contains(['-', '*', '&']);
            if is_unknown || is_asserted || self.is_declared(&front.text) {
                self.scanner = ahead;
                return Some(front);
            }
        }
        // Lecturers write `ρσ` for `ρ σ`.
        if self.is_concrete()
            && let Some((length, _)) =
                typed.char_indices().skip(1).find(|(_, c)| ('α'..='ω').contains(c))
            && { self.scanner }
                .word_within(length)
                .is_some_and(|front| self.is_declared(&front.text))
        {
            return self.scanner.word_within(length);
        }
        self.scanner.word()
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        let signature = self.signature;
        let is_metavariable = match &self.variables {
            Variables::Only(known) => known.iter().any(|(known, _)| **known == *name),
            Variables::Assertion => false,
            _ => !name.contains('-') && signature.grammar.sort_of_metavariable(name).is_some(),
        };
        is_metavariable
            || self.bound.iter().chain(&self.locals).any(|bound| **bound == *name)
            || signature.function(name).is_some()
            || signature.valuation(name).is_some()
            || signature.set_of(name).is_some()
    }

    /// Whether a word that starts so is more likely a slip for a helper, as `with-itn` is.
    fn starts_a_helper(&self, front: &str) -> bool {
        let names = self.signature.functions.iter().map(|function| &function.name);
        names.filter_map(|name| name.split_once('-')).any(|(start, _)| start == front)
    }

    pub(super) fn resolve(&mut self, word: &Word) -> Result<Op, Diagnostic> {
        let (signature, name) = (self.signature, word.text.as_str());
        let brackets =
            Symbol::OPEN_PHRASE.0.iter().any(|open| self.scanner.adjacent().starts_with(open))
                || word.script && self.scanner.sees("⟦");
        let is_function = !self.is_concrete() || signature.valuation(name).is_some();
        if brackets || word.script && (is_function || !self.is_declared(name)) {
            return self.valuation(word, brackets);
        }
        if let Some(index) = self.bound.iter().rev().position(|bound| **bound == *name) {
            return Ok(Op::Bound(index as u32));
        }
        if let Some(key) = self.key(word) {
            return Ok(key);
        }
        if self.locals.iter().any(|local| **local == *name) {
            return Ok(Op::Free(name.into()));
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
        if matches!(self.variables, Variables::Assertion) {
            return Ok(Op::Free(self.scanner.source()[word.span.range()].into()));
        }
        if self.is_concrete()
            && !self.is_declared(name)
            && let Some(op) = self.concrete_word(word)
        {
            return Ok(op);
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
            // Nobody means `a&b` or `x²` as the name of an unknown.
            _ if name.contains(|c: char| "-&?".contains(c) || c.is_numeric() && !c.is_ascii()) => {
                Err(self.unknown_name(word))
            }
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
