//! Cuts a definition file into its parts and declarations. A declaration runs on over lines that are indented further.

use std::rc::Rc;

use lockstep_base::budget::MAX_SOURCE_BYTES;
use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};

use super::{Library, Notes};
use crate::metalanguage::Scanner;

/// The version of the file format. A file that names none is of format 1, whatever this becomes.
const FORMAT: &str = "1";
/// Declarations are looked up one by one, which is quickest for the few dozen that a language has.
const MAX_DECLARATIONS: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Part {
    Syntax,
    Domains,
    Functions,
    Valuations,
    Lemmas,
    Rules,
}

const HEADINGS: &[(&str, Part)] = &[
    ("Syntax", Part::Syntax),
    ("Grammar", Part::Syntax),
    ("Domains", Part::Domains),
    ("Semantic Domains", Part::Domains),
    ("Functions", Part::Functions),
    ("Helpers", Part::Functions),
    ("Valuations", Part::Valuations),
    ("Valuation Functions", Part::Valuations),
    ("Lemmas", Part::Lemmas),
    ("Rules", Part::Rules),
];

impl Part {
    pub fn heading(self) -> &'static str {
        HEADINGS.iter().find(|(_, part)| *part == self).map_or("", |(heading, _)| heading)
    }
}

/// What can only go on with the line before, however it is indented.
const CONTINUATIONS: &[&str] =
    &["=", "|", "▷", "‖", "::=", "endmatching", "then", "else", "fi", "where", "if", "by"];

pub(super) struct Declaration {
    pub part: Part,
    source: Rc<str>,
    pub span: Span,
    pub note: Option<String>,
    /// 0 for the file's own, 1 for those of the definition it extends, and so on.
    pub generation: u8,
}

pub(super) struct Layout {
    pub title: String,
    pub text: Rc<str>,
    /// Inherited ones first.
    pub declarations: Vec<Declaration>,
}

impl Declaration {
    pub fn scanner(&self) -> Scanner<'_> {
        Scanner::new(&self.source, self.span)
    }

    /// The file that it stands in.
    pub fn source(&self) -> &str {
        &self.source
    }

    pub fn text(&self) -> &str {
        &self.source[self.span.range()]
    }

    /// Runs a reader of this declaration. An error in an inherited one cannot point into the user's file.
    pub fn read<T>(&self, read: impl FnOnce() -> Result<T, Diagnostic>) -> Result<T, Diagnostic> {
        read().map_err(|error| self.blame(error))
    }

    pub fn blame(&self, mut error: Diagnostic) -> Diagnostic {
        if self.generation == 0 {
            error.span = error.span.or(Some(self.span));
        } else {
            let first_line = self.text().lines().next().unwrap_or_default();
            error.message =
                format!("in the inherited `{}`: {}", excerpt(first_line), error.message);
            error.span = None;
        }
        error
    }

    /// Records that this declares `name`. Only an inherited declaration may be declared again.
    pub fn names(
        &self,
        name: &str,
        seen: &mut Vec<(String, u8)>,
        notes: &mut Notes,
    ) -> Result<(), Diagnostic> {
        let entry = (name.to_owned(), self.generation);
        if seen.contains(&entry) {
            return Err(
                self.blame(Diagnostic::new(format!("`{}` is declared twice", excerpt(name))))
            );
        }
        seen.push(entry);
        notes.retain(|(part, noted, _)| *part != self.part || **noted != *name);
        notes.extend(self.note.clone().map(|note| (self.part, name.into(), note)));
        Ok(())
    }
}

impl Layout {
    pub fn part(&self, part: Part) -> impl Iterator<Item = &Declaration> + Clone {
        self.declarations.iter().filter(move |declaration| declaration.part == part)
    }

    pub fn read(text: Rc<str>, library: Library) -> Result<Self, Diagnostic> {
        if text.len() > MAX_SOURCE_BYTES {
            return Err(Diagnostic::new("this definition is past the limit of 1 MB"));
        }
        let mut layout =
            Self { title: String::new(), text: text.clone(), declarations: Vec::new() };
        let mut part = None;
        // The indentation of the declaration that is being read.
        let mut open: Option<usize> = None;
        let mut note: Option<String> = None;
        for (span, indentation) in lines(&text) {
            let line = &text[span.range()];
            let scanner = Scanner::new(&text, span);
            if scanner.at_end() {
                let words = line.trim_start_matches('#').trim();
                note = (!line.is_empty())
                    .then(|| note.map_or(words.to_owned(), |so_far| format!("{so_far} {words}")));
                continue;
            }
            let heading = line.split('#').next().unwrap_or(line).trim().trim_end_matches(':');
            let continues = open.is_some_and(|open| {
                indentation > open || CONTINUATIONS.iter().any(|w| scanner.sees(w))
            });
            let note = note.take();
            if let Some((_, named)) =
                HEADINGS.iter().find(|(own, _)| own.eq_ignore_ascii_case(heading) && !continues)
            {
                (part, open) = (Some(*named), None);
            } else if let Some(last) = layout.declarations.last_mut().filter(|_| continues) {
                last.span.end = span.end;
            } else if part.is_some() && is_header(heading) {
                return Err(Diagnostic::at(span, "this line belongs above the first heading"));
            } else if let Some(part) = part {
                layout.declarations.push(Declaration {
                    part,
                    source: text.clone(),
                    span,
                    note,
                    generation: 0,
                });
                open = Some(indentation);
            } else {
                layout.read_header(heading, span, library)?;
            }
            if layout.declarations.len() > MAX_DECLARATIONS {
                return Err(Diagnostic::at(
                    span,
                    "this definition is past the limit of 1,000 declarations",
                ));
            }
        }
        if layout.title.is_empty() {
            layout.title = "Untitled".into();
        }
        Ok(layout)
    }

    fn read_header(&mut self, line: &str, span: Span, library: Library) -> Result<(), Diagnostic> {
        let (word, rest) = line
            .split_once(char::is_whitespace)
            .map_or((line, ""), |(word, rest)| (word, rest.trim()));
        match word.to_lowercase().as_str() {
            "language" => self.title = excerpt(&rest.replace(char::is_control, " ")),
            "format" if rest == FORMAT => {}
            "format" => {
                let message = format!("this Lockstep reads definitions of format {FORMAT}");
                return Err(Diagnostic::at(span, message)
                    .with_help("a later format needs a later Lockstep"));
            }
            "extends" if !self.declarations.is_empty() => {
                return Err(Diagnostic::at(span, "a definition can extend only one other"));
            }
            "extends" => {
                let Some((.., text)) =
                    library.iter().find(|(name, ..)| name.eq_ignore_ascii_case(rest))
                else {
                    let names: Vec<_> = library.iter().map(|(name, ..)| *name).collect();
                    let error = Diagnostic::at(
                        span,
                        format!("there is no built-in definition `{}`", excerpt(rest)),
                    );
                    return Err(error.with_help(format!("they are {}", names.join(", "))));
                };
                let base = Self::read((*text).into(), library)?;
                self.declarations = base.declarations;
                self.declarations.iter_mut().for_each(|declaration| declaration.generation += 1);
                if self.title.is_empty() {
                    self.title = base.title;
                }
            }
            _ => {
                let error = Diagnostic::at(span, "expected `language`, `extends` or a heading").with_help(
                    "declarations stand under the headings Syntax, Domains, Functions, Valuations, Lemmas and Rules",
                );
                return Err(error.suggesting(
                    word,
                    HEADINGS.iter().map(|(own, _)| *own).chain(["language", "extends"]),
                ));
            }
        }
        Ok(())
    }
}

fn is_header(line: &str) -> bool {
    matches!(line.split_whitespace().collect::<Vec<_>>()[..], ["extends" | "language", word, ..]
        if word.starts_with(char::is_alphabetic))
}

/// Each line without the white space around it, and how far it is indented.
fn lines(text: &str) -> Vec<(Span, usize)> {
    let mut start = 0;
    let mut all = Vec::new();
    for line in text.split_inclusive(['\n', '\r']) {
        // The second half of a Windows line ending is no empty line.
        if !(line == "\n" && text[..start].ends_with('\r')) {
            let content = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            let margin = &line[..line.len() - content.len()];
            let indentation = margin
                .chars()
                .map(|c| if c == '\t' { 4 } else { usize::from(c != '\u{feff}') })
                .sum();
            let first = start + margin.len();
            all.push((Span::new(first..first + content.trim_end().len()), indentation));
        }
        start += line.len();
    }
    all
}
