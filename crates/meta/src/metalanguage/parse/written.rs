//! A format 2 term in a written proof. There, unlike in a clause, `x` and `{x ↦ 1}` are as a program has them.

use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_syntax::{DomainKind, Mode, Name, Phrase, Wanted};

use super::Parser;
use super::outline::group_length;
use crate::metalanguage::scanner::Word;
use crate::metalanguage::{Op, Term, metavariable_name};

impl Parser<'_> {
    /// The word as an identifier, unless it is said to be a metavariable or is bound.
    fn identifier(&self, word: &str, keywords: &[Name]) -> Option<Phrase> {
        let (grammar, for_all) = (&self.signature.grammar, self.for_all.as_ref()?);
        let name = metavariable_name(word);
        let is_variable =
            for_all.iter().chain(&self.bound).any(|known| Some(&**known) == name.as_deref());
        let is_identifier = |sort| matches!(grammar.domain(sort).kind, DomainKind::Identifiers);
        let symbol = grammar.symbol(word);
        let fits = grammar.sorts().any(|sort| is_identifier(sort) && symbol.is_in(sort));
        (fits && !is_variable && !keywords.iter().any(|keyword| **keyword == *word))
            .then_some(symbol)
    }

    /// The phrase in which each word that can be an identifier is one. If there is none such, words
    /// like the `b` and `c` of `while b do c` are metavariables.
    pub(super) fn as_in_a_program(
        &self,
        inside: Span,
        wanted: Wanted,
    ) -> Option<Result<Phrase, Diagnostic>> {
        self.for_all.as_ref()?;
        let (source, grammar) = (self.scanner.source(), &self.signature.grammar);
        let keywords = grammar.keywords_of(grammar.program());
        let (mut ready, mut start) = (Vec::new(), inside.start as usize);
        for token in source[inside.range()].split_inclusive(|c: char| !is_in_word(c)) {
            let word = token.trim_end_matches(|c: char| !is_in_word(c));
            let is_word = word.starts_with(char::is_alphabetic) && !source[..start].ends_with('"');
            let identifier = self.identifier(word, &keywords).filter(|_| is_word);
            ready.extend(
                identifier.map(|identifier| (Span::new(start..start + word.len()), identifier)),
            );
            start += token.len();
        }
        let error = match grammar.read_with(source, inside, wanted, Mode::Pattern, &ready) {
            Ok(phrase) => return Some(Ok(phrase)),
            Err(error) => error,
        };
        ready.retain(|(span, identifier)| {
            let sort = metavariable_name(&source[span.range()])
                .and_then(|name| grammar.sort_of_metavariable(&name));
            sort.is_none_or(|sort| identifier.is_in(sort) || grammar.numerals() == Some(sort))
        });
        Some(grammar.read_with(source, inside, wanted, Mode::Pattern, &ready).map_err(|_| error))
    }

    /// The `x` of `σ(x)` and of `σ[x ↦ 1]`.
    pub(super) fn key(&self, word: &Word) -> Option<Op> {
        self.for_all.as_ref().filter(|_| !self.signature.grammar.is_keyword(&word.text))?;
        let (source, span) = (self.scanner.source(), word.span.range());
        let (before, after) =
            (source[..span.start].strip_suffix('('), source[span.end..].trim_start());
        let is_looked_up = before.is_some_and(|before| {
            before.ends_with(|c: char| c.is_alphanumeric() || "′')]}".contains(c))
        });
        let is_key = is_looked_up && after.starts_with(')')
            || ["↦", "|->", "->"].iter().any(|arrow| after.starts_with(arrow));
        is_key.then(|| self.identifier(&source[span], &[])).flatten().map(Op::Phrase)
    }

    /// A store that is written out whole, if one comes next.
    pub(super) fn store(&mut self, start: usize) -> Option<Term> {
        let rest = self.scanner.peek();
        let length =
            group_length(rest).filter(|_| rest.starts_with('{') && self.for_all.is_some())?;
        let (grammar, span) = (&self.signature.grammar, Span::new(start..start + length));
        let mut maps = grammar.sorts().filter(|sort| grammar.map_domain(*sort).is_some());
        let map = maps.find_map(|sort| {
            grammar.read(self.scanner.source(), span, Wanted::Sort(sort), Mode::Program).ok()
        })?;
        self.scanner.take(length);
        Some(Term::spanned(Op::Phrase(map.without_spans()), Vec::new(), Some(span)))
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() && c != 'λ' || "_'′".contains(c)
}
