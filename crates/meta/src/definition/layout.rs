//! Cuts a definition file into its parts and declarations. A declaration runs on over lines that are indented further.

use std::rc::Rc;

use lockstep_base::budget::MAX_SOURCE_BYTES;
use lockstep_base::diagnostic::{Diagnostic, Span, excerpt, nearest};

use lockstep_syntax::Name;

use super::format2::label;
use super::{Library, Notes};
use crate::metalanguage::Scanner;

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
    // Only format 2 has those below.
    Sugar,
    Precedence,
    Binding,
    Judgments,
    Runs,
    Claims,
    Misconceptions,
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
    ("Sugar", Part::Sugar),
    ("Precedence", Part::Precedence),
    ("Binding", Part::Binding),
    ("Judgments", Part::Judgments),
    ("Judgements", Part::Judgments),
    ("Runs", Part::Runs),
    ("Claims", Part::Claims),
    ("Misconceptions", Part::Misconceptions),
];

impl Part {
    pub fn heading(self) -> &'static str {
        HEADINGS.iter().find(|(_, part)| *part == self).map_or("", |(heading, _)| heading)
    }
}

/// What can only go on with the line before, however it is indented.
const CONTINUATIONS: &[&str] =
    &["=", "|", "▷", "‖", "::=", "endmatching", "then", "else", "fi", "where", "if", "by"];

#[derive(Clone)]
pub(super) struct Declaration {
    pub part: Part,
    source: Rc<str>,
    pub span: Span,
    pub note: Option<String>,
    /// 0 for the file's own, 1 for those of the definition it extends, and so on.
    pub generation: u8,
}

pub(super) struct Layout {
    /// A file that names no format has that of the file that it extends, or else format 1.
    pub format: Option<u8>,
    pub title: String,
    /// What starts a comment in a program.
    pub comments: Vec<Name>,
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
        let (format, title, comments, declarations) = Default::default();
        let mut layout = Self { format, title, comments, text: text.clone(), declarations };
        let mut part = None;
        // The indentation of the declaration that is being read.
        let mut open: Option<usize> = None;
        let mut note: Option<String> = None;
        let mut after_gap = false;
        for (span, indentation) in lines(&text) {
            let line = &text[span.range()];
            let scanner = Scanner::new(&text, span);
            if scanner.at_end() {
                let words = line.trim_start_matches('#').trim();
                note = (!line.is_empty())
                    .then(|| note.map_or(words.to_owned(), |so_far| format!("{so_far} {words}")));
                after_gap |= line.is_empty();
                continue;
            }
            let heading = line.split('#').next().unwrap_or(line).trim().trim_end_matches(':');
            let is_indented = open.is_some_and(|open| indentation > open);
            let follows_on = open.is_some() && layout.follows_on(part, scanner, after_gap);
            let continues = is_indented || follows_on;
            let note = note.take();
            after_gap = false;
            if let Some((_, named)) = layout
                .headings()
                .find(|(name, _)| name.eq_ignore_ascii_case(heading) && !is_indented)
            {
                (part, open) = (Some(*named), None);
            } else if let Some(meant) =
                layout.misspelt_heading(heading).filter(|_| indentation == 0)
            {
                let error = Diagnostic::at(span, format!("there is no part `{heading}`"));
                return Err(error.with_help(format!("did you mean `{meant}`?")));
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

    /// The file with these stretches of one of its declarations added to a part, as a file that extends it would add them.
    pub fn extended(&self, within: &Declaration, part: Part, stretches: &[Span]) -> Self {
        let inherited = self.declarations.iter().filter(|old| old.part != Part::Misconceptions);
        let inherited =
            inherited.map(|old| Declaration { generation: old.generation + 1, ..old.clone() });
        let added = stretches.iter().map(|&span| Declaration {
            part,
            span,
            generation: 0,
            ..within.clone()
        });
        let (title, comments, text) =
            (self.title.clone(), self.comments.clone(), self.text.clone());
        Self {
            format: self.format,
            title,
            comments,
            text,
            declarations: inherited.chain(added).collect(),
        }
    }

    pub fn is_format_2(&self) -> bool {
        self.format == Some(2)
    }

    fn headings(&self) -> impl Iterator<Item = &'static (&'static str, Part)> + use<> {
        let is_format_2 = self.is_format_2();
        HEADINGS.iter().filter(move |(_, part)| is_format_2 || *part <= Part::Rules)
    }

    fn misspelt_heading(&self, line: &str) -> Option<&'static str> {
        let is_word = self.is_format_2() && line.len() > 3 && line.chars().all(char::is_alphabetic);
        nearest(line, self.headings().map(|(name, _)| *name))
            .filter(|_| is_word && line.starts_with(char::is_uppercase))
    }

    /// Whether a line goes on with the declaration before it, though it is not indented further.
    fn follows_on(&self, part: Option<Part>, line: Scanner<'_>, after_gap: bool) -> bool {
        let starts_with = |words: &[&str]| words.iter().any(|word| line.sees(word));
        match part {
            _ if !self.is_format_2() => starts_with(CONTINUATIONS),
            Some(Part::Syntax | Part::Precedence) => starts_with(&["|", "::="]),
            Some(Part::Sugar | Part::Binding | Part::Judgments) => {
                starts_with(&["≝", "===", "binds"])
            }
            Some(Part::Misconceptions) => super::format2::opening(line.peek()).is_none(),
            Some(Part::Runs) => starts_with(&["gives"]),
            Some(Part::Rules | Part::Claims) => !after_gap && label(line.peek()).is_none(),
            _ => starts_with(CONTINUATIONS) || starts_with(&["in", "and"]),
        }
    }

    fn read_header(&mut self, line: &str, span: Span, library: Library) -> Result<(), Diagnostic> {
        let (word, rest) = line
            .split_once(char::is_whitespace)
            .map_or((line, ""), |(word, rest)| (word, rest.trim()));
        match word.to_lowercase().as_str() {
            "language" => self.title = excerpt(&rest.replace(char::is_control, " ")),
            "format" if rest == "1" || rest == "2" => {
                self.set_format(1 + u8::from(rest == "2"), span)?
            }
            "format" => {
                return Err(Diagnostic::at(
                    span,
                    "this Lockstep reads definitions of formats 1 and 2",
                )
                .with_help("a later format needs a later Lockstep"));
            }
            "comments" if self.is_format_2() => {
                let marks = self.text[span.range()].split_whitespace().skip(1);
                // `#` may be the last mark, but a `#` with words after it starts a comment on this line.
                let is_mark = |mark: &&str| !mark.contains(char::is_alphanumeric);
                let mut marks: Vec<&str> = marks.collect();
                let end = marks.iter().position(|mark| !is_mark(mark)).unwrap_or(marks.len());
                marks.truncate(
                    marks[..end]
                        .iter()
                        .rposition(|m| *m == "#" && end < marks.len())
                        .unwrap_or(marks.len()),
                );
                marks.retain(|mark| !["*)", "*/", "-}"].contains(mark));
                self.comments.extend(marks.into_iter().map(Name::from));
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
                self.set_format(base.format.unwrap_or(1), span)?;
                self.comments.extend(base.comments);
                self.declarations = base.declarations;
                self.declarations.iter_mut().for_each(|declaration| declaration.generation += 1);
                if self.title.is_empty() {
                    self.title = base.title;
                }
            }
            _ if self.is_format_2() => {
                let error =
                    Diagnostic::at(span, "expected `language`, `comments`, `extends` or a heading");
                let error = error.with_help(
                    "declarations stand under headings such as Syntax, Judgments, Rules and Runs",
                );
                let words = self
                    .headings()
                    .map(|(name, _)| *name)
                    .chain(["language", "comments", "extends"]);
                return Err(error.suggesting(word, words));
            }
            _ => {
                let error = Diagnostic::at(span, "expected `language`, `extends` or a heading").with_help(
                    "declarations stand under the headings Syntax, Domains, Functions, Valuations, Lemmas and Rules",
                );
                return Err(error.suggesting(
                    word,
                    self.headings().map(|(name, _)| *name).chain(["language", "extends"]),
                ));
            }
        }
        Ok(())
    }

    fn set_format(&mut self, format: u8, span: Span) -> Result<(), Diagnostic> {
        if self.format.replace(format).is_some_and(|earlier| earlier != format) {
            let error =
                Diagnostic::at(span, "a definition has the format of the one that it extends");
            return Err(error.with_help("leave out the line `format`"));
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
