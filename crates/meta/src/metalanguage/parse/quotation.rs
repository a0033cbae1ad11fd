//! The phrases inside `⟦ ⟧` in format 2. The grammar reads them; here they are found, and their variables resolved.

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_syntax::{Form, Mode, Name, Sort, Wanted};

use super::Parser;
use super::outline::group_length;
use crate::metalanguage::scanner::Word;
use crate::metalanguage::{LOCAL, Op, Scanner, Symbol, Term, Valuation};

/// Numbers the metavariables that stand in for calls, beyond those that anyone writes.
const FIRST_STAND_IN: usize = 900;

impl<'a> Parser<'a> {
    /// Takes `⟦…⟧`, and gives the place of what is between the brackets.
    pub fn brackets(&mut self) -> Result<Span, Diagnostic> {
        let (start, rest) = (self.scanner.here(), self.scanner.peek());
        let Some(open) = Symbol::OPEN_PHRASE.0.iter().find(|open| rest.starts_with(**open)) else {
            return Err(self.scanner.expected("`⟦` (in ASCII, `[[`)"));
        };
        let is_closed = |length: &usize| {
            Symbol::CLOSE_PHRASE.0.iter().any(|close| rest[..*length].ends_with(close))
        };
        let Some(length) = group_length(rest).filter(is_closed) else {
            return Err(Diagnostic::at(
                Span::new(start..start + open.len()),
                "this bracket is not closed",
            ));
        };
        self.scanner.take(length);
        Ok(Span::new(start + open.len()..start + length - open.len()))
    }

    /// A phrase as a value, if one comes next. `[[1], [2]]` is a sequence of sequences.
    pub(super) fn quotation(&mut self, start: usize) -> Result<Option<Term>, Diagnostic> {
        if !self.scanner.sees_symbol(Symbol::OPEN_PHRASE) {
            return Ok(None);
        }
        let before = self.scanner;
        let quoted = self.brackets().and_then(|inside| {
            let expected =
                self.expected_sort.map(|sort| self.quoted(start, inside, Wanted::Sort(sort)));
            match expected {
                Some(Ok(term)) => Ok(term),
                Some(Err(error)) => self.quoted(start, inside, Wanted::Any).map_err(|_| error),
                None => self.quoted(start, inside, Wanted::Any),
            }
        });
        let Err(error) = quoted else { return quoted.map(Some) };
        self.scanner = before;
        let rest = before.peek();
        let is_sequence = rest.starts_with("[[")
            && group_length(&rest[1..])
                .is_some_and(|first| rest[1 + first..].trim_start().starts_with(','));
        if is_sequence { Ok(None) } else { Err(error) }
    }

    /// The syntactic domain of a function's argument at this position, where the signature tells it.
    pub(super) fn sort_of_argument(&self, function: &Term, position: usize) -> Option<Sort> {
        let signature = self.signature;
        let domain = match function.op() {
            _ if !self.is_concrete() => return None,
            Op::Injection(injection) => {
                return signature.sort_of_type(signature.summand(injection)?);
            }
            Op::Helper(name) => &signature.function(name)?.domain,
            Op::Valuation(name, _) => &signature.valuation(name)?.meaning,
            _ => return None,
        };
        signature.sort_of_type(signature.uncurry(domain).0.get(position)?)
    }

    /// `𝒞⟦c⟧`, if the word that was just read is followed by a phrase.
    pub(super) fn applied_to_phrase(&mut self, word: &Word) -> Result<Option<Term>, Diagnostic> {
        if !self.is_concrete() || !self.scanner.sees_symbol(Symbol::OPEN_PHRASE) {
            return Ok(None);
        }
        let start = word.span.start as usize;
        let is_variable = self.bound.iter().chain(&self.locals).any(|bound| **bound == *word.text);
        let is_adjacent = self.scanner.adjacent().len() == self.scanner.peek().len();
        let valuation =
            self.valuation_named(&word.text).filter(|_| word.script || is_adjacent || !is_variable);
        let function = match valuation {
            Some(valuation) => Op::Valuator(valuation.name.clone()),
            None if !is_adjacent || word.script || !self.is_declared(&word.text) => {
                return Ok(None);
            }
            None => self.within(self.stretch(start, start), |parser| parser.resolve(word))?,
        };
        let function = self.node(start, function, Vec::new())?;
        let inside = self.brackets()?;
        let wanted = valuation.map_or(Wanted::Any, |valuation| self.wanted_by(valuation));
        let phrase = self.quoted(start, inside, wanted)?;
        let (op, parts) = match (function.op(), phrase.to_phrase(&self.signature.grammar)) {
            (Op::Valuator(name), Some(phrase)) => (Op::Valuation(name.clone(), phrase), Vec::new()),
            _ => (Op::Apply, vec![function, phrase]),
        };
        self.node(start, op, parts).map(Some)
    }

    fn valuation_named(&self, name: &str) -> Option<&'a Valuation> {
        self.signature
            .valuation(name)
            .or_else(|| self.signature.valuation(&format!("{LOCAL}{name}")))
    }

    /// What may stand in a valuation function's brackets. Configurations need not be one domain.
    pub fn wanted_by(&self, valuation: &Valuation) -> Wanted {
        if valuation.is_on_configurations() { Wanted::Any } else { Wanted::Sort(valuation.sort) }
    }

    /// The phrase at `inside`, as a term. Bound variables and calls in it make it a template.
    pub fn quoted(
        &mut self,
        start: usize,
        inside: Span,
        wanted: Wanted,
    ) -> Result<Term, Diagnostic> {
        let (source, grammar) = (self.scanner.source(), &self.signature.grammar);
        let (mut ready, mut calls) = (Vec::new(), Vec::new());
        for (span, sort) in self.calls_in(inside)? {
            let name = format!("{}{}", grammar.metavariable(sort), FIRST_STAND_IN + calls.len());
            ready.push((span, grammar.variable(&name, sort)));
            calls.push((Name::from(name), self.within(Scanner::new(source, span), Self::term)?));
        }
        let phrase = match calls.is_empty().then(|| self.as_in_a_program(inside, wanted)).flatten()
        {
            Some(phrase) => phrase?,
            None => grammar.read_with(source, inside, wanted, Mode::Pattern, &ready)?,
        };
        let (mut variables, mut parts, mut is_fixed) = (Vec::new(), Vec::new(), true);
        phrase.variables(&mut variables);
        for (name, sort) in variables {
            let op = if let Some((_, call)) = calls.iter().find(|(stand_in, _)| *stand_in == name) {
                is_fixed = false;
                parts.push(call.clone());
                continue;
            } else if let Some(index) = self.bound.iter().rev().position(|bound| *bound == name) {
                Op::Bound(index as u32)
            } else if self.locals.contains(&name) {
                Op::Free(name)
            } else {
                self.metavariable(&name, sort, inside)?;
                Op::Phrase(grammar.variable(&name, sort))
            };
            is_fixed &= matches!(op, Op::Phrase(_));
            parts.push(Term::spanned(op, Vec::new(), Some(inside)));
        }
        match phrase.form() {
            Form::Variable(..) => Ok(parts.swap_remove(0)),
            _ if is_fixed => self.node(start, Term::value(phrase).op().clone(), Vec::new()),
            _ => self.node(start, Op::Template(phrase), parts),
        }
    }

    /// The place of each call, such as `𝒯⟦e⟧` or `(subst⟦e⟧ x v)`, and the domain of the phrase that it gives.
    fn calls_in(&self, inside: Span) -> Result<Vec<(Span, Sort)>, Diagnostic> {
        let (source, mut calls) = (self.scanner.source(), Vec::new());
        let (mut at, end) = (inside.start as usize, inside.end as usize);
        if !Symbol::OPEN_PHRASE.0.iter().any(|open| source[at..end].contains(open)) {
            return Ok(calls);
        }
        while let Some(next) = source[at..end].chars().next() {
            let rest = &source[at..end];
            let call = if next.is_whitespace() { None } else { self.call_at(at, end)? };
            calls.extend(call.map(|(length, sort)| (Span::new(at..at + length), sort)));
            let word = rest.find(|c: char| !c.is_alphanumeric() || c == 'λ').unwrap_or(rest.len());
            at += call.map_or(word.max(next.len_utf8()), |(length, _)| length);
        }
        Ok(calls)
    }

    /// The length of the call that starts here, and the domain of the phrase that it gives.
    fn call_at(&self, at: usize, end: usize) -> Result<Option<(usize, Sort)>, Diagnostic> {
        let rest = &self.scanner.source()[at..end];
        let mut ahead = self.stretch(at, end);
        let is_enclosed = rest.starts_with('(') && ahead.eat("(");
        let Some(word) = ahead.word().filter(|word| is_enclosed || word.span.start as usize == at)
        else {
            return Ok(None);
        };
        let is_applied =
            Symbol::OPEN_PHRASE.0.iter().any(|open| ahead.adjacent().starts_with(open));
        let Some(valuation) = self.signature.valuation(&word.text).filter(|_| is_applied) else {
            return Ok(None);
        };
        let length = match (is_enclosed, valuation.arity) {
            (true, 0) => return Ok(None),
            (true, _) => group_length(rest),
            (false, 0) => {
                group_length(ahead.adjacent()).map(|length| word.span.range().len() + length)
            }
            (false, _) => {
                return Err(Diagnostic::at(
                    word.span,
                    "inside a phrase, a call with arguments needs parentheses",
                ));
            }
        };
        match self.signature.sort_of_type(self.signature.uncurry(&valuation.meaning).1) {
            Some(sort) => Ok(length.map(|length| (length, sort))),
            None => {
                let message = format!(
                    "`{}` gives no phrase, so it cannot stand inside one",
                    excerpt(&word.text)
                );
                Err(Diagnostic::at(word.span, message))
            }
        }
    }
}
