//! Reads written work as people type it, or paste it from a PDF. Nothing here decides whether a line is true.
//!
//! [`characters`] evens out the alphabet, [`layout`] cuts the text into lines and sets reasons and prose aside,
//! [`names`] writes out abbreviations, and [`spelling`] turns one line into the notation that the parser reads.

mod characters;
mod labels;
mod layout;
mod names;
mod prose;
mod spelling;
mod text;

use std::ops::Range;

pub(super) use layout::{Item, Reason, WrittenLine};
use lockstep_base::Limits;
use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Term, metavariable_name};
use lockstep_syntax::Name;
use text::Text;

use crate::practice::reading;

/// Written work, cut into its parts. Their ranges are into `text`.
pub(super) struct Document {
    /// As it was typed.
    pub original: String,
    /// With spaces in place of all that is no term.
    pub text: Text,
    pub items: Vec<Item>,
    names: Vec<names::Abbreviation>,
    /// The offset of each line feed in the original.
    line_ends: Vec<usize>,
    /// The words of its `for-all:` header.
    for_all: Vec<Name>,
}

/// A term, and the respelled text that its spans are into.
pub(super) struct Reading {
    pub term: Term,
    pub text: Text,
}

/// The value of the first header with this name, before the definition is known.
pub(super) fn header<'a>(original: &'a str, wanted: &str) -> Option<(&'a str, Span)> {
    let text = characters::plain(original);
    let mut values = layout::headers(text.as_str()).filter(|(name, _)| *name == wanted);
    let span = text.origin(values.next()?.1);
    Some((&original[span.range()], span))
}

impl Document {
    /// Without `inline_signs`, a sign starts a line only in the margin.
    pub fn read(original: &str, definition: &Definition, inline_signs: bool) -> Self {
        let mut text = characters::plain(original);
        let (items, names) = layout::cut(&mut text, definition, inline_signs);
        let line_ends = original.match_indices('\n').map(|(offset, _)| offset).collect();
        let words =
            header(original, "for-all").into_iter().flat_map(|(words, _)| words.split([' ', ',']));
        let for_all = words.filter_map(metavariable_name).map(Name::from).collect();
        Self { original: original.to_owned(), text, items, names, line_ends, for_all }
    }

    /// The line of the original that a span starts on, counting from 1.
    pub fn line_number(&self, span: Span) -> usize {
        1 + self.line_ends.partition_point(|end| *end < span.range().start)
    }

    pub fn lines(&self) -> impl Iterator<Item = &WrittenLine> {
        self.items.iter().filter_map(|item| match item {
            Item::Line(line) => Some(line),
            _ => None,
        })
    }

    /// The values of the headers with this name, exactly as typed.
    pub fn headers<'a>(&'a self, wanted: &'a str) -> impl Iterator<Item = (&'a str, Span)> {
        self.items.iter().filter_map(move |item| match item {
            Item::Header(name, value) if *name == wanted => {
                let span = self.text.origin(value.clone());
                Some((&self.original[span.range()], span))
            }
            _ => None,
        })
    }

    pub fn header<'a>(&'a self, wanted: &'a str) -> Option<&'a str> {
        self.headers(wanted).next().map(|(value, _)| value)
    }

    pub fn part(&self, range: &Range<usize>) -> &str {
        &self.text.as_str()[range.clone()]
    }

    /// What a name stands for on the line that starts at `position`.
    pub fn body_of(&self, name: &str, position: usize) -> Option<&str> {
        Some(self.part(&names::look_up(&self.names, name, position)?.body))
    }

    /// The names that are defined, and are among the words of a text.
    pub fn names_in(&self, text: &str) -> Vec<String> {
        let words = text.split(|c: char| c.is_whitespace() || "()[]⟦⟧⟨⟩,".contains(c));
        let names = words.filter(|_| !self.names.is_empty()).filter_map(metavariable_name);
        names.filter(|name| names::look_up(&self.names, name, 0).is_some()).collect()
    }

    /// A part with its abbreviations written out.
    pub fn expanded(
        &self,
        definition: &Definition,
        range: &Range<usize>,
    ) -> Result<Text, Diagnostic> {
        names::expand(&self.text, range, &self.names, definition)
    }

    /// The term in a part of the text. An error's span is into the original.
    pub fn term(
        &self,
        definition: &Definition,
        range: &Range<usize>,
    ) -> Result<Reading, Diagnostic> {
        let text = spelling::respell(&self.expanded(definition, range)?, definition);
        let whole = Span::new(0..text.as_str().len());
        let mut term = reading::term_for_all(definition, text.as_str(), whole, &self.for_all)
            .map_err(|error| text.locate(error))?;
        if !self.names.is_empty() {
            let place = self.text.origin(range.clone());
            let is_named =
                |span: Span| !place.range().contains(&text.origin(span.range()).range().start);
            term = with_names_applied(&term, &is_named);
        }
        Ok(Reading { term, text })
    }

    /// The same for a text of its own, such as a case's heading.
    pub fn other_term(&self, definition: &Definition, text: &str) -> Option<Term> {
        let expanded = names::expand_with(
            &Text::new(text),
            &(0..text.len()),
            &self.text,
            &self.names,
            definition,
        );
        let text = spelling::respell(&expanded.ok()?, definition);
        reading::term_for_all(
            definition,
            text.as_str(),
            Span::new(0..text.as_str().len()),
            &self.for_all,
        )
        .ok()
    }
}

/// `K x`, where `K` abbreviates `λa . e`, stands for `e` with `x` in it.
fn with_names_applied(term: &Term, is_named: &dyn Fn(Span) -> bool) -> Term {
    let is_named_function =
        |head: &Term| matches!(head.op(), Op::Lambda(_)) && head.span().is_some_and(is_named);
    let mut changed = term.clone();
    for (index, child) in term.children().iter().enumerate() {
        let child = lockstep_base::budget::deep(|| with_names_applied(child, is_named));
        changed = changed.with_child(index, child);
    }
    if !matches!(term.op(), Op::Apply) || !is_named_function(term.spine().0) {
        return changed;
    }
    for _ in term.spine().1 {
        let (head, [argument, others @ ..]) = changed.spine() else { break };
        if !matches!(head.op(), Op::Lambda(_)) {
            break;
        }
        let applied = head.children()[0].instantiate(std::slice::from_ref(argument));
        if applied.size() > Limits::VERIFY_NAMED_SIZE
            || applied.depth() > Limits::VERIFY_NAMED_DEPTH
        {
            break;
        }
        changed = applied.apply(others.iter().cloned());
    }
    changed
}
