//! Goes through the terms on one line of the text, for the signs, reasons and names among them.

use std::ops::Range;

use super::super::names::Abbreviation;
use super::super::prose;
use super::super::text::{ahead, group_length, word_length};
use super::{Cutter, DEFINES_IN_A_LIST, Open, REASON, Reason, SIGNS};

impl Cutter<'_> {
    pub(super) fn scan(&mut self, range: Range<usize>) {
        let mut here = range.start;
        while let Some(c) = self.source[here..range.end].chars().next() {
            let rest = here..range.end;
            if self.nesting.phrase.is_none()
                && let Some(next) = self.aside(rest.clone(), here == range.start)
            {
                here = next;
            } else if c.is_whitespace() {
                here += c.len_utf8();
            } else {
                here = self.token(rest, c);
            }
        }
        self.after_gap = false;
    }

    /// Takes the sign at `start`, which begins a line of the proof, and says where it ends.
    pub(super) fn sign(&mut self, start: usize) -> usize {
        let rest = &self.source[start..];
        let after = rest.trim_start_matches(SIGNS);
        // Some write `=>` for "becomes".
        let end = self.source.len() - after.strip_prefix("> ").unwrap_or(after).len();
        // `= { reason } =` and a sign at both ends of a line break are one sign.
        if !self.awaits_term() {
            self.close(start);
            self.chain_start.get_or_insert(0);
            self.start_line(end, rest.chars().next(), false);
        }
        self.text.blank(start..end);
        end
    }

    /// Takes a sign, a reason or a name's head, if one comes next, and says where it ends.
    fn aside(&mut self, range: Range<usize>, is_first: bool) -> Option<usize> {
        let (source, start) = (self.source, range.start);
        let (before, rest) = (&source[..start], &source[range.clone()]);
        let is_outside = !self.nesting.is_open();
        if rest.starts_with(SIGNS) && self.inline_signs && is_outside {
            let after = rest.trim_start_matches(SIGNS);
            let is_operator = before.ends_with(['<', '>', '!', '/', ':'])
                || after.starts_with('>')
                || after.trim_start_matches('_').starts_with("Int ")
                    && !after.starts_with("Int |->");
            return (!is_operator && !matches!(self.open, Open::Name(..)))
                .then(|| self.sign(start));
        }
        if let Some(body) = self.next_name(&range) {
            return Some(body);
        }
        // A sentence may follow the full stop after a term.
        let follows_stop = before
            .strip_suffix(". ")
            .is_some_and(|term| term.ends_with(|c: char| !c.is_whitespace()));
        if is_outside
            && follows_stop
            && prose::starts_sentence(self.definition, rest)
            && !rest.contains('=')
        {
            self.text.blank(range.clone());
            return Some(range.end);
        }
        if !is_first && !before.ends_with([' ', '\t', ',']) && !rest.starts_with('{') {
            return None;
        }
        let (reason, length) = self.reason(before, rest)?;
        self.text.blank(start..start + length);
        let stands_alone = is_first && length == rest.len() && !self.awaits_term();
        match &self.open {
            // Between two lines, it belongs to the second if the first needs none.
            Open::Line(line) if stands_alone && (line.reason.is_some() || line.sign.is_none()) => {
                self.next_reason = Some(Reason { text: reason.to_owned(), is_comment: false });
            }
            _ => self.add_reason(reason, false),
        }
        Some(start + length)
    }

    /// The reason that `rest` starts with, and its length with any brackets.
    fn reason<'t>(&self, before: &str, rest: &'t str) -> Option<(&'t str, usize)> {
        if let Some(length) = group_length(ahead(rest, REASON)).filter(|_| !rest.starts_with('⟦'))
        {
            let inside = &rest[rest.ceil_char_boundary(1)..rest.floor_char_boundary(length - 1)];
            let is_store =
                inside.trim().is_empty() || inside.contains('↦') || inside.contains("|->");
            let is_braced = rest.starts_with('{') && !is_store;
            return (is_braced || prose::is_reason(self.definition, inside))
                .then_some((inside, length));
        }
        let marked = rest.trim_start_matches([';', '%', '←', '|', '–', '-', '<', ':']);
        let words = ahead(marked, REASON).trim_start();
        let is_set_off =
            marked.len() < rest.len() || before.ends_with("  ") || before.ends_with('\t');
        let is_outside = self.nesting.brackets == 0;
        let is_reason = prose::starts_reason(self.definition, words)
            && (is_outside || words.starts_with("by "))
            || is_outside
                && is_set_off
                && !self.awaits_term()
                && prose::is_reason(self.definition, words);
        if !is_reason || rest.starts_with(char::is_whitespace) {
            return None;
        }
        let length = rest.find(" where ").unwrap_or(rest.len());
        Some((&rest[(rest.len() - marked.len()).min(length)..length], length))
    }

    /// Takes `where s =` after a term, or `, s =` and `and s =` after another name.
    fn next_name(&mut self, range: &Range<usize>) -> Option<usize> {
        let rest = &self.source[range.clone()];
        let may_list = matches!(self.open, Open::Name(..)) && !self.nesting.is_open();
        let joints: &[&str] = if may_list {
            &["where ", ", and let ", "and let ", ", and ", "and ", ",", ";"]
        } else {
            &["where "]
        };
        let head = joints.iter().find_map(|joint| rest.strip_prefix(joint))?.trim_start();
        let (name, length) = Abbreviation::head(ahead(head, REASON), DEFINES_IN_A_LIST)?;
        let body = range.end - head.len() + length;
        self.start_name(name, range.start, body, 0, true);
        Some(body)
    }

    /// Takes a word or a character of a term, and says where it ends.
    fn token(&mut self, range: Range<usize>, c: char) -> usize {
        let (before, rest) = (&self.source[..range.start], &self.source[range.clone()]);
        let word = &rest[..word_length(rest)];
        let end = range.start + word.len().max(c.len_utf8());
        let nesting = &mut self.nesting;
        let is_outside = nesting.brackets == 0;
        match &mut self.open {
            Open::Line(line) => {
                let is_set_off = before.ends_with("  ")
                    || before.ends_with(['\t'])
                    || before.ends_with(' ') && "([".contains(c);
                line.tail = (is_outside && is_set_off).then_some(range.start).or(line.tail);
                line.range.end = end;
            }
            Open::Name(name, _) => name.body.end = end,
            Open::Nothing => {}
        }
        if c == '⟦' || c == '〚' || rest.starts_with("[[") {
            nesting.phrase.get_or_insert(nesting.brackets);
        }
        match (c, word) {
            ('(' | '[' | '⟦' | '⟨' | '〚' | '{', _) => nesting.brackets += 1,
            (')' | ']' | '⟧' | '⟩' | '〛' | '}', _) => {
                nesting.brackets = nesting.brackets.saturating_sub(1)
            }
            (_, "if" | "matching" | "let") if is_outside => nesting.blocks += 1,
            // Format 2 writes no `fi`.
            (_, "else")
                if is_outside
                    && self.definition.grammar().is_concrete()
                    && !before.trim_end().ends_with(['▷', '>']) =>
            {
                nesting.blocks = nesting.blocks.saturating_sub(1);
            }
            (_, "fi" | "endif" | "endmatching" | "end" | "in") if is_outside => {
                nesting.blocks = nesting.blocks.saturating_sub(1);
            }
            _ => {}
        }
        // A round bracket that is missing within a phrase does not keep the phrase open.
        let ends_phrase = c == '⟧' || c == '〛' || c == ']' && before.ends_with(']');
        nesting.phrase =
            nesting.phrase.filter(|outside| !ends_phrase && nesting.brackets > *outside);
        end
    }
}
