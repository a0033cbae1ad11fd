//! From s-expressions to the phrases of a grammar.

use lockstep_base::budget::deep;
use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_syntax::sexpr::notes::Notes;
use lockstep_syntax::sexpr::reader::{self, Datum, Dialect, Kind};
use lockstep_syntax::sexpr::wrappers;
use lockstep_syntax::{Bracket, Form, Grammar, Phrase, Sequence, Sort};

use super::hints::Hints;
use super::mismatch::Mismatch;

/// Reads a text as a phrase of a sort, such as an expression or a command sequence.
///
/// A sequence may be bare or in `[ ]`, and comes back as a [`Phrase::sequence`].
/// With `metavariables`, words such as `NE1` stand for any phrase of their sort.
pub(crate) fn read_phrase(
    grammar: &Grammar,
    text: &str,
    sort: Sort,
    metavariables: bool,
) -> Result<Phrase, Diagnostic> {
    let dialect = if metavariables { Dialect::Pattern } else { Dialect::Program };
    let data = wrappers::unquoted(reader::read(text, dialect)?);
    let mut builder = Builder { grammar, text, metavariables, notes: &mut Notes::default() };
    let items = builder.body(&data)?;
    let mismatch = Mismatch { grammar, text, hints: Hints::default() };
    let wanted = mismatch.describe(sort);
    let phrase = match (items.first(), items.iter().nth(1)) {
        _ if sort.sequence => Phrase::sequence(items.clone()),
        (Some(only), None) => only.clone(),
        (None, _) => return Err(Diagnostic::new(format!("expected {wanted}, but found nothing"))),
        (_, Some(second)) => {
            let message = format!("expected only {wanted}, but there is more after it");
            return Err(Diagnostic::at(second.span(), message));
        }
    };
    mismatch.check(&phrase, sort).map(|()| phrase)
}

pub(super) struct Builder<'a> {
    pub grammar: &'a Grammar,
    pub text: &'a str,
    pub metavariables: bool,
    pub notes: &'a mut Notes,
}

impl Builder<'_> {
    /// Phrases that stand alone, or together in the chapter's brackets: `3 sub`, `[3, sub]`.
    pub fn body(&mut self, data: &[Datum]) -> Result<Sequence, Diagnostic> {
        let data = match data {
            [Datum { kind: Kind::List('[', items), .. }] if !self.opens_a_form(items) => items,
            _ => data,
        };
        self.items(data, true)
    }

    /// Whether the first item is an operator, as in `[+ 1 2]`, where the brackets are parentheses.
    fn opens_a_form(&self, items: &[Datum]) -> bool {
        let first = items.first().and_then(Datum::word);
        first.is_some_and(|word| super::forms::heads(self.grammar).contains(&&*word.to_lowercase()))
    }

    /// A plain loop keeps the frames few: a browser has little stack for 1,000 levels of them.
    fn items(&mut self, data: &[Datum], with_commas: bool) -> Result<Sequence, Diagnostic> {
        if with_commas {
            super::arguments::check_commas(self.text, data, self.notes)?;
        }
        let mut items = Vec::with_capacity(data.len());
        for datum in data {
            if !(with_commas && datum.is_comma()) {
                items.push(self.phrase(datum)?);
            }
        }
        Ok(Sequence::onto(items, Sequence::default()))
    }

    pub fn phrase(&mut self, datum: &Datum) -> Result<Phrase, Diagnostic> {
        let typed = &self.text[datum.span.range()];
        let form = match &datum.kind {
            Kind::Numeral(n) => {
                self.notes.respelled_numeral(typed, datum.span);
                Form::Numeral(n.clone())
            }
            Kind::Word(word) => self.word(typed, word, datum.span),
            Kind::List(bracket, items) => {
                Form::List(Bracket::Round, deep(|| self.items(items, *bracket == '['))?)
            }
            Kind::Mark(mark) => {
                return Err(super::hints::stray_mark(self.grammar, *mark, datum.span));
            }
        };
        Ok(self.grammar.phrase(form, Some(datum.span)))
    }

    /// Keywords may be in any letter case. Identifiers and metavariables keep theirs.
    fn word(&mut self, typed: &str, word: &str, span: Span) -> Form {
        // A grammar may have `×` itself as a keyword.
        if self.grammar.is_keyword(typed) {
            return Form::Symbol(typed.into());
        }
        if self.metavariables
            && !self.grammar.is_keyword(word)
            && let Some(sort) = self.grammar.sort_of_metavariable(word)
        {
            return Form::Variable(word.into(), sort);
        }
        let keywords = || self.grammar.keywords().iter();
        let keyword = keywords().find(|keyword| ***keyword == *word);
        let keyword =
            keyword.or_else(|| keywords().find(|keyword| keyword.eq_ignore_ascii_case(word)));
        let name = keyword.cloned().unwrap_or_else(|| word.into());
        self.notes.respelled(typed, &name, span);
        Form::Symbol(name)
    }
}
