//! Reads phrases by a user's grammar.
//!
//! The parser is Earley's, with three changes. It predicts only what can start with the next token, and
//! extends a finished phrase by the forms that start with an operand, so left recursion costs nothing.
//! It finishes a phrase only if the next token can follow it, so right recursion is linear too.
//! And it tries every way to cut the text into tokens: a reading that uses an ASCII spelling costs more
//! than one that uses the language's own terminals, and the cheapest wins. Two different cheapest
//! readings are an error.

mod build;
mod chart;
mod errors;
mod lexer;
mod rules;
mod table;

use lockstep_base::diagnostic::{Diagnostic, Span};

use crate::{Grammar, Map, Phrase, Sort};
use chart::Chart;
pub use errors::with_article;
use lexer::Lexer;
pub(crate) use table::Table;

/// What a text is read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Sort(Sort),
    Judgment,
    /// A phrase of any domain.
    Any,
}

/// What a text may hold beyond the language's forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Nothing. Sugar is kept, unless it only changes a spelling.
    Program,
    /// `?`, holes and substitutions, as in a judgment that a user types. Sugar is expanded.
    Query,
    /// Metavariables and every operation, as in a rule. Sugar is expanded, and no part has a place in the source.
    Pattern,
}

impl Grammar {
    /// Reads a part of `text`. Spans are into the whole.
    pub fn read(
        &self,
        text: &str,
        part: Span,
        wanted: Wanted,
        mode: Mode,
    ) -> Result<Phrase, Diagnostic> {
        self.read_with(text, part, wanted, mode, &[])
    }

    /// The same, taking each of the `ready` stretches as one operand that has been read already.
    /// A stretch that is listed several times may be any of its phrases.
    pub fn read_with(
        &self,
        text: &str,
        part: Span,
        wanted: Wanted,
        mode: Mode,
        ready: &[(Span, Phrase)],
    ) -> Result<Phrase, Diagnostic> {
        let table = self.table(mode);
        let text = &text[..part.end as usize];
        let lexer = || Lexer::new(self, table, text, ready);
        let start = lexer().skip_space(part.start as usize);
        if let Wanted::Sort(sort) = wanted
            && let Some(domain) = self.map_domain(sort).filter(|_| start == text.len())
        {
            return Ok(Map::empty(domain));
        }
        let goal = table.expectation_of(wanted);
        let chart = Chart::fill(lexer(), goal, start, None)?;
        if chart.is_exhausted {
            return Err(
                build::first_ambiguity(&chart).unwrap_or_else(|| errors::too_much_work(part))
            );
        }
        if chart.readings.is_empty() {
            let stuck_at = Some(chart.position);
            return Err(errors::explain(&Chart::fill(lexer(), goal, start, stuck_at)?));
        }
        build::phrase(&chart, wanted)
    }

    /// Where the first token at or after `position` starts, past white space and a program's comments.
    pub fn skip_comments(&self, text: &str, position: usize) -> usize {
        Lexer::new(self, self.table(Mode::Program), text, &[]).skip_space(position)
    }

    fn table(&self, mode: Mode) -> &Table {
        self.notation.tables[mode as usize].get_or_init(|| Table::new(self, mode))
    }
}
