//! Abbreviations, as `where` and `let` define them. Each is written out before a line is parsed.

use std::ops::Range;

use lockstep_base::budget::MAX_SOURCE_BYTES;
use lockstep_base::diagnostic::{Diagnostic, excerpt};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::metavariable_name;
use lockstep_syntax::DomainKind;

use super::text::{Rewriter, Text, word_length};

/// How many names may stand within each other.
const MAX_NESTING: usize = 64;
const MAX_PARAMETERS: usize = 6;

pub(super) struct Abbreviation {
    /// As the scanner has it: `s₀` is `s0`.
    name: String,
    parameters: Vec<String>,
    /// From where on it is meant: the start of the line that a `where` belongs to.
    pub scope: usize,
    pub body: Range<usize>,
}

/// A word with any star that belongs to it, as in `i*`.
fn name_length(text: &str) -> usize {
    let length = word_length(text);
    let starred = text[length..].strip_prefix('*').filter(|_| length > 0);
    length
        + usize::from(
            starred
                .is_some_and(|rest| !rest.starts_with(|c: char| c.is_alphanumeric() || c == '(')),
        )
}

impl Abbreviation {
    /// Reads `NAME PARAMETERS =` from the start of `text`, and gives its length. The body is yet to be filled in.
    pub fn head(text: &str, signs: &[&str]) -> Option<(Self, usize)> {
        let (name, mut rest) = text.split_at(name_length(text));
        let (name, mut parameters) = (metavariable_name(name)?, Vec::new());
        while parameters.len() <= MAX_PARAMETERS {
            rest = rest.trim_start_matches([' ', '\t', '(', ')']);
            let is_next = |sign: &&&str| match word_length(sign) {
                0 => rest.starts_with(**sign),
                length => rest.starts_with(**sign) && word_length(rest) == length,
            };
            if let Some(sign) = signs.iter().find(is_next) {
                let length = text.len() - rest.len() + sign.len();
                return Some((Self { name, parameters, scope: 0, body: 0..0 }, length));
            }
            let (parameter, after) = rest.split_at(name_length(rest));
            // A longer word is English: "let us see what is".
            if !(1..=2).contains(&parameter.chars().filter(|c| c.is_alphabetic()).count()) {
                return None;
            }
            parameters.push(parameter.to_owned());
            rest = after;
        }
        None
    }

    pub fn has_parameters(&self) -> bool {
        !self.parameters.is_empty()
    }
}

struct Expansion<'a> {
    bodies: &'a Text,
    names: &'a [Abbreviation],
    definition: &'a Definition,
    /// Where the line that is being read starts.
    position: usize,
    /// The names that are being written out.
    open: Vec<&'a str>,
    /// How many more bytes and look-ups may be spent.
    room: usize,
}

pub(super) fn expand(
    text: &Text,
    range: &Range<usize>,
    names: &[Abbreviation],
    definition: &Definition,
) -> Result<Text, Diagnostic> {
    expand_with(text, range, text, names, definition)
}

/// The same where the names' bodies are in another text.
pub(super) fn expand_with(
    text: &Text,
    range: &Range<usize>,
    bodies: &Text,
    names: &[Abbreviation],
    definition: &Definition,
) -> Result<Text, Diagnostic> {
    let (position, room) = (range.start, 2 * MAX_SOURCE_BYTES);
    let mut expansion = Expansion { bodies, names, definition, position, open: Vec::new(), room };
    expansion
        .part(text, range.clone(), 0)
        .map_err(|error| Diagnostic::at(text.origin(range.clone()), error))
}

/// A name may be defined again for each case, so it is the latest before the line, or else the first after it.
pub(super) fn look_up<'a>(
    names: &'a [Abbreviation],
    word: &str,
    position: usize,
) -> Option<&'a Abbreviation> {
    let name = metavariable_name(word)?;
    let mut all = names.iter().filter(|known| known.name == name);
    all.clone().rfind(|known| known.scope <= position).or_else(|| all.next())
}

impl<'a> Expansion<'a> {
    /// `phrase` counts the open brackets of the phrase that the part starts in.
    fn part(
        &mut self,
        source: &Text,
        range: Range<usize>,
        mut phrase: usize,
    ) -> Result<Text, String> {
        self.room = self
            .room
            .checked_sub(range.len() + 1)
            .ok_or("with its names written out, this line is past the limit of 1 MB")?;
        let mut text = Rewriter::new(source, range.clone());
        if self.names.is_empty() {
            text.keep(range.len());
        }
        let (mut bound, mut in_binder) = (Vec::new(), false);
        while let Some(c) = text.next_char() {
            let rest = text.rest();
            let (word, after) = rest.split_at(name_length(rest));
            if word.is_empty() {
                match c {
                    '⟦' | '〚' => phrase += 1,
                    '[' if phrase > 0 => phrase += 1,
                    '⟧' | '〛' | ']' => phrase = phrase.saturating_sub(1),
                    _ => {}
                }
                in_binder = matches!(c, 'λ' | '\\') || in_binder && c.is_whitespace();
                text.keep(c.len_utf8());
                continue;
            }
            if after.starts_with("[[") || after.starts_with('⟦') {
                let opening = usize::from(after.starts_with('['));
                phrase += opening;
                text.keep(word.len() + opening);
                continue;
            }
            bound.extend(in_binder.then_some(word));
            match look_up(self.names, word, self.position)
                .filter(|_| phrase > 0 || !bound.contains(&word))
            {
                Some(known) if phrase == 0 || self.names_a_phrase(known) => {
                    self.write_out(known, word, phrase, &mut text)?;
                }
                _ => text.keep(word.len()),
            }
        }
        Ok(text.out)
    }

    /// In a program, `n` is an identifier even if the proof also says "where n = 3".
    fn names_a_phrase(&self, known: &Abbreviation) -> bool {
        let grammar = self.definition.grammar();
        let has_identifiers = grammar
            .sorts()
            .any(|sort| matches!(grammar.domain(sort).kind, DomainKind::Identifiers));
        let body = self.bodies.as_str()[known.body.clone()].trim_start_matches(['(', '`', '⟦']);
        let starts_with_keyword = grammar
            .keywords_of(grammar.program())
            .iter()
            .any(|keyword| Some(&**keyword) == body.split_whitespace().next());
        let is_compound = |sort| !matches!(grammar.domain(sort).kind, DomainKind::Identifiers);
        if grammar.is_concrete()
            && grammar.sort_of_metavariable(&known.name).is_some_and(is_compound)
        {
            return known.name.chars().count() > 1 || body.contains(' ');
        }
        !grammar.is_keyword(&known.name)
            && (!has_identifiers
                || starts_with_keyword
                || known.name.starts_with(char::is_uppercase))
    }

    fn write_out(
        &mut self,
        known: &'a Abbreviation,
        word: &str,
        phrase: usize,
        text: &mut Rewriter<'_>,
    ) -> Result<(), String> {
        if self.open.contains(&known.name.as_str()) {
            return Err(format!("`{}` is defined in terms of itself", excerpt(word)));
        }
        if self.open.len() >= MAX_NESTING {
            return Err(format!(
                "names stand within each other past the limit of {MAX_NESTING} levels"
            ));
        }
        let mut range = known.body.clone();
        let body = &self.bodies.as_str()[range.clone()];
        for (open, close) in [("⟦", "⟧"), ("[[", "]]"), ("`", "")] {
            if phrase > 0 && body.starts_with(open) && body.ends_with(close) {
                range = range.start + open.len()..range.end - close.len();
            }
        }
        self.open.push(&known.name);
        let body = self.part(self.bodies, range, phrase.min(1))?;
        self.open.pop();
        // An s-expression has its own brackets, and so has a store.
        let needs_brackets =
            self.definition.grammar().is_concrete() && !body.as_str().starts_with('{');
        let (open, close) = if phrase > 0 && !needs_brackets { ("", "") } else { ("(", ")") };
        text.replace(word.len(), open);
        if known.has_parameters() {
            let place = self.bodies.origin(known.body.clone());
            text.out.push(&format!("λ{} . ", known.parameters.join(" ")), place);
        }
        text.out.copy(&body, 0..body.as_str().len());
        text.insert(close);
        Ok(())
    }
}
