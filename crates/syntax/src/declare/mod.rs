//! Makes a grammar from the parts Syntax, Sugar, Precedence, Binding and Judgments of a format 2 definition.
//!
//! Subsets and sugar are written as phrases of the grammar that they belong to. So the declarations
//! are gathered in a [`Draft`], which is made into a grammar whenever some phrases have to be read.

mod ambiguity;
mod binders;
mod domains;
mod draft;
mod forms;
mod judgments;
mod precedence;
mod row;
mod subsets;
mod sugar;

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};

use crate::{Grammar, Name};
use draft::Draft;

/// One declaration, or a part of one.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    /// The whole file that it stands in.
    pub file: &'a str,
    pub span: Span,
    /// Whether that is a file which the user's own extends.
    pub is_inherited: bool,
}

/// The declarations under each heading, inherited ones first.
#[derive(Default)]
pub struct Declarations<'a> {
    pub comments: Vec<Name>,
    /// The metavariable that stands for the program, if the definition names one.
    pub program: Option<&'a str>,
    pub syntax: Vec<Line<'a>>,
    pub sugar: Vec<Line<'a>>,
    pub precedence: Vec<Line<'a>>,
    pub binding: Vec<Line<'a>>,
    pub judgments: Vec<Line<'a>>,
    /// The rest of the definition, which shows what the grammar's words are used for.
    pub uses: Vec<Line<'a>>,
}

#[derive(Default)]
pub struct Problems {
    pub errors: Vec<Diagnostic>,
    /// What is allowed but is probably a mistake, such as an ambiguity.
    pub warnings: Vec<Diagnostic>,
}

impl Declarations<'_> {
    /// The grammar of all that could be read. There is none if not even the domains could be.
    pub fn grammar(&self, problems: &mut Problems) -> Option<Grammar> {
        let mut draft = Draft::new(self.comments.clone());
        let bodies = domains::read(&self.syntax, &mut draft, problems)?;
        draft.program = self.program.and_then(|word| draft.sort_of_metavariable(word));
        let patterns = forms::read(&bodies, &self.uses, &mut draft, problems)?;
        for line in &self.judgments {
            problems.note(line, judgments::read(line, &mut draft));
        }
        // Sugar may rely on Binding, which may name sugar. So its errors wait until that has been declared.
        for line in &self.binding {
            Problems::default().note(line, binders::read(line, &mut draft));
        }
        subsets::read(&patterns, &self.precedence, &mut draft, problems);
        let sugar = sugar::declare(&self.sugar, &self.precedence, &mut draft, problems);
        precedence::read(&self.precedence, &mut draft, problems);
        for line in &self.binding {
            problems.note(line, binders::read(line, &mut draft));
        }
        let mut grammar = draft.grammar();
        domains::read_initial_values(&bodies, &mut grammar, problems);
        sugar::define(&sugar, &mut grammar, problems);
        ambiguity::find(&draft, &grammar, problems);
        Some(grammar)
    }
}

impl Problems {
    /// Keeps the error, if there is one.
    fn note<T>(&mut self, line: &Line<'_>, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.errors.push(line.blame(error))).ok()
    }
}

impl<'a> Line<'a> {
    pub fn text(&self) -> &'a str {
        &self.file[self.span.range()]
    }

    fn part(&self, span: Span) -> Self {
        Self { span, ..*self }
    }

    /// The rest of the line, from where `rest` starts. That must be an end of its text.
    fn ending(&self, rest: &str) -> Self {
        self.part(Span { start: self.span.end - rest.len() as u32, end: self.span.end })
    }

    /// Places an error in this line. One in an inherited line cannot point into the user's file.
    fn blame(&self, mut error: Diagnostic) -> Diagnostic {
        error.span = error.span.or(Some(self.span));
        if self.is_inherited {
            error.message =
                format!("in the inherited `{}`: {}", excerpt(self.text()), error.message);
            error.span = None;
        }
        error
    }
}
