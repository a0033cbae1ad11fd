//! Cuts a written derivation or chain into lines, each with its depth and the rule that it names.

use std::collections::HashMap;

use lockstep_base::diagnostic::{Diagnostic, Span};
use lockstep_meta::definition::Definition;
use lockstep_syntax::spelling::{is_word_character, metavariable_name, word_length};
use lockstep_syntax::{Mode, Name, Phrase, Sort, Wanted};

use super::Said;

/// What may stand before a colon at the top of a file.
const HEADERS: &[&str] =
    &["definition", "semantics", "run", "strategy", "program", "arguments", "name", "student"];
const TAB: usize = 4;

#[derive(Clone)]
pub(super) struct Outline {
    pub definition: Definition,
    /// The text, with spaces where its comments were.
    text: String,
    pub lines: Vec<Line>,
    headers: Vec<(&'static str, Span)>,
    /// Each abbreviation, with a reading for each domain that has it.
    names: HashMap<Name, Vec<Phrase>>,
}

#[derive(Clone)]
pub(super) struct Line {
    /// Counting from 1.
    pub number: usize,
    /// All of it, from its margin to its line break.
    pub whole: Span,
    /// The judgment, or the arrow and the configuration.
    pub span: Span,
    pub depth: usize,
    /// `?` if none has been chosen yet.
    pub rule: Option<String>,
}

impl Outline {
    pub fn read(original: &str, definition: &Definition) -> Self {
        let text = without_comments(original, definition);
        let text = without_row_numbers(&text, definition).unwrap_or(text);
        let (lines, headers, names) = Default::default();
        let mut outline =
            Self { definition: definition.clone(), text: text.clone(), lines, headers, names };
        let (mut contents, mut start) = (Vec::new(), 0);
        for (index, line) in text.split_inclusive('\n').enumerate() {
            let whole = Span::new(start..start + line.len());
            start += line.len();
            let span = outline.trimmed(whole);
            let is_empty = outline.part(span).trim_matches(['}', ';']).is_empty();
            let is_header = contents.is_empty() && outline.take_header(span);
            if !is_empty && !is_header && !outline.take_name(span) {
                contents.push((index + 1, whole, span));
            }
        }
        // The margins of the lines that the next one may be a premise of.
        let mut margins: Vec<usize> = Vec::new();
        for (number, whole, span) in contents {
            let margin = text[whole.start as usize..span.start as usize].chars().fold(
                0,
                |column, c| match c {
                    '\t' => (column / TAB + 1) * TAB,
                    '\u{feff}' => column,
                    _ => column + 1,
                },
            );
            margins.truncate(margins.partition_point(|&outer| outer < margin));
            let (span, rule) = outline.named_rule(span);
            outline.lines.push(Line { number, whole, span, depth: margins.len(), rule });
            margins.push(margin);
        }
        outline
    }

    pub fn part(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    pub fn trimmed(&self, span: Span) -> Span {
        let rest =
            self.part(span).trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let start = span.end as usize - rest.len();
        Span::new(start..start + rest.trim_end().len())
    }

    /// The end of a span, which is this long.
    pub fn last(span: Span, length: usize) -> Span {
        Span { start: span.end - length as u32, end: span.end }
    }

    pub fn header(&self, names: &[&str]) -> Option<&str> {
        self.headers
            .iter()
            .find(|(name, _)| names.contains(name))
            .map(|(_, value)| self.part(*value))
    }

    fn take_header(&mut self, span: Span) -> bool {
        let Some((word, value)) = self.part(span).split_once(':') else { return false };
        let known = HEADERS.iter().find(|name| name.eq_ignore_ascii_case(word));
        let value = self.trimmed(Self::last(span, value.len()));
        // `name: int ⊢ name : int` is a judgment, and `run:= 1` a program.
        let header = known
            .filter(|_| !self.part(value).starts_with('=') && !self.reads(self.named_rule(span).0));
        self.headers.extend(header.map(|name| (*name, value)));
        header.is_some()
    }

    /// Takes a line such as `σ₁ = {x ↦ 1}`, `where W = while …` or `let I = λx. x`.
    fn take_name(&mut self, span: Span) -> bool {
        let text = self.part(span);
        let text = ["where ", "let ", "and "]
            .iter()
            .find_map(|word| text.strip_prefix(word))
            .unwrap_or(text)
            .trim_start();
        let (word, rest) = text.split_at(word_length(text));
        let Some(value) =
            ["≝", "===", "="].iter().find_map(|sign| rest.trim_start().strip_prefix(sign))
        else {
            return false;
        };
        let (name, value) = (metavariable_name(word), Self::last(span, value.len()));
        if word.is_empty() || self.names.contains_key(&name) || self.reads(self.named_rule(span).0)
        {
            return false;
        }
        let grammar = self.definition.grammar();
        let mut readings: Vec<Phrase> = Vec::new();
        for sort in grammar.sorts().filter(|&sort| grammar.parent(sort).is_none()) {
            let reading = self.phrase(value, Wanted::Sort(sort)).ok();
            readings.extend(reading.filter(|new| !readings.contains(new) && !super::has_gap(new)));
        }
        // `Γ₁ = ∅` is a context if Γ ranges over those, though it could also be a store.
        let is_declared = |phrase: &Phrase, sort: Sort| phrase.is_in(grammar.base(sort));
        if let Some(sort) = grammar
            .sort_of_metavariable(word)
            .filter(|&s| readings.iter().any(|p| is_declared(p, s)))
        {
            readings.retain(|phrase| is_declared(phrase, sort));
        }
        !readings.is_empty() && self.names.insert(name, readings).is_none()
    }

    fn reads(&self, span: Span) -> bool {
        self.phrase(span, Wanted::Judgment).is_ok()
    }

    /// Parts a line from the `by T-App`, `(T-App)` or `[T-App]` at its end.
    fn named_rule(&self, span: Span) -> (Span, Option<String>) {
        let text = self.part(span);
        let before = |length: usize| {
            self.trimmed(Span { start: span.start, end: span.start + length as u32 })
        };
        let rules = self.definition.system().map_or(&[][..], |system| &system.rules);
        let is_rule = |name: &str| {
            name == "?"
                || name == "sugar"
                || rules.iter().any(|rule| rule.name.eq_ignore_ascii_case(name))
        };
        let is_spaced = |at: usize| text[..at].ends_with(char::is_whitespace);
        if let Some((at, _)) = text.rmatch_indices("by ").find(|(at, _)| is_spaced(*at)) {
            // The CoPL course puts premises in braces.
            let name = text[at + 2..].trim_end_matches(['{', '}', ';', '.', ' ']).trim();
            let bare =
                name.strip_prefix("rule ").unwrap_or(name).trim_matches(['[', ']', '(', ')']);
            let is_apart = text[..at].ends_with("  ") || text[..at].ends_with('\t');
            if is_rule(bare)
                || !bare.is_empty() && (is_apart || !bare.contains(' ') && !self.reads(span))
            {
                return (before(at), Some(bare.to_owned()));
            }
        }
        for (open, close) in [('(', ')'), ('[', ']')] {
            let Some((rest, name)) =
                text.strip_suffix(close).and_then(|text| text.rsplit_once(open))
            else {
                continue;
            };
            let is_apart = rest.ends_with("  ") || rest.ends_with('\t');
            let is_name = match is_rule(name) && name != "?" {
                true => is_apart || is_spaced(rest.len()) && !self.reads(span),
                false => {
                    is_spaced(rest.len())
                        && !name.contains(' ')
                        && !self.reads(span)
                        && self.reads(before(rest.len()))
                }
            };
            if is_name {
                return (before(rest.len()), Some(name.to_owned()));
            }
        }
        (span, None)
    }

    /// A part of the text, with its abbreviations written out.
    pub fn phrase(&self, span: Span, wanted: Wanted) -> Result<Phrase, Diagnostic> {
        let (text, mut ready) = (self.part(span), Vec::new());
        for (at, _) in text.char_indices().filter(|_| !self.names.is_empty()) {
            let length =
                if text[..at].ends_with(is_word_character) { 0 } else { word_length(&text[at..]) };
            let Some(readings) = self.names.get(&metavariable_name(&text[at..at + length])) else {
                continue;
            };
            let start = span.start as usize + at;
            ready.extend(
                readings.iter().map(|phrase| (Span::new(start..start + length), phrase.clone())),
            );
        }
        self.definition.grammar().read_with(&self.text, span, wanted, Mode::Query, &ready)
    }

    pub fn said(&self, span: Span, wanted: Wanted) -> Said {
        if self.part(span).trim() == "?" { Ok(None) } else { self.phrase(span, wanted).map(Some) }
    }

    pub fn judgment(&self, line: &Line) -> Said {
        self.said(line.span, Wanted::Judgment)
    }

    /// The lines that are the premises of one.
    pub fn premises(&self, line: usize) -> impl Iterator<Item = usize> {
        let depth = self.lines[line].depth + 1;
        (line + 1..self.end_of_subtree(line)).filter(move |&index| self.lines[index].depth == depth)
    }

    pub fn end_of_subtree(&self, line: usize) -> usize {
        let is_outside = |index: &usize| self.lines[*index].depth <= self.lines[line].depth;
        (line + 1..self.lines.len()).find(is_outside).unwrap_or(self.lines.len())
    }

    pub fn has_transitions(&self) -> bool {
        let later = self.lines.iter().skip(1);
        later.into_iter().any(|line| {
            super::arrows::arrow(self.part(line.span), self.definition.grammar()).is_some()
        })
    }

    pub fn is_about_meanings(&self) -> bool {
        let has_sign = self.lines.iter().any(|line| self.part(line.span).starts_with('='));
        let has_brackets = self.text.contains('⟦') || self.text.contains("[[");
        (has_sign || has_brackets)
            && self.lines.first().is_some_and(|line| self.judgment(line).is_err())
    }
}

/// Blanks out what follows `--`, `//` or `#` and a space, and the bars that some draw between lines.
fn without_comments(text: &str, definition: &Definition) -> String {
    let forms = definition.grammar().productions();
    let is_terminal = |mark: &str| {
        forms.iter().any(|form| form.terminals().any(|terminal| *terminal.text == *mark))
    };
    let marks: Vec<&str> =
        ["--", "//", "#"].into_iter().filter(|mark| !is_terminal(mark)).collect();
    let mut kept = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let content = line.trim_end_matches(['\n', '\r']);
        let is_alone = |&(at, mark): &(usize, &str)| {
            let mut neighbours = content[..at]
                .chars()
                .next_back()
                .into_iter()
                .chain(content[at + mark.len()..].chars().next());
            neighbours.all(char::is_whitespace)
        };
        let comment = marks
            .iter()
            .filter_map(|mark| content.match_indices(mark).find(is_alone))
            .map(|(at, _)| at)
            .min();
        let is_bar = content.trim().chars().all(|c| "-─_=".contains(c));
        let is_remark = definition.grammar().skip_comments(content, 0) == content.len()
            && !content.trim_start().starts_with("-->");
        let end = if is_bar || is_remark { 0 } else { comment.unwrap_or(content.len()) };
        kept.extend([&content[..end], &" ".repeat(content.len() - end), &line[content.len()..]]);
    }
    kept
}

/// A chain as `lockstep steps` prints it, with its row numbers and its remarks blanked out.
fn without_row_numbers(text: &str, definition: &Definition) -> Option<String> {
    let (mut kept, mut rows) = (text.to_owned(), 0);
    let mut blank =
        |range: std::ops::Range<usize>| kept.replace_range(range.clone(), &" ".repeat(range.len()));
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let (content, end) = (line.trim(), start + line.trim_end().len());
        let is_row = |rest: &&str| {
            let sign = rest.trim_start();
            let has_sign =
                sign.starts_with('≝') || super::arrows::arrow(sign, definition.grammar()).is_some();
            rest.starts_with(' ') && (rows == 0 || has_sign)
        };
        if let Some(rest) = content.strip_prefix(&rows.to_string()).filter(is_row) {
            blank(start..end - rest.len());
            rows += 1;
        }
        let is_remark = ["final: ", "answer: ", "renames ", "takes "]
            .iter()
            .any(|word| content.starts_with(word));
        let after_rule = content.find("]  renames ").or(content.find("]  takes ")).map(|at| at + 1);
        let remark = after_rule.or(is_remark.then_some(0));
        remark.into_iter().for_each(|at| blank(end - content.len() + at..end));
        start += line.len();
    }
    (rows > 1).then_some(kept)
}
