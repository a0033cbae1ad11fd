//! Cuts a written proof into its headers and its lines.

use std::ops::Range;

use lockstep_base::diagnostic::Span;

const HEADERS: &[&str] =
    &["definition", "assuming", "program", "arguments", "input", "by", "max-steps", "row"];
/// `prove` puts the last two before a line that it could not show equal. Here each claims equality.
const SIGNS: [char; 3] = ['=', '≠', '≟'];

pub(super) enum Item {
    Header(&'static str, Span),

    Line(Span),
}

/// The text with spaces in place of its comments, so that every offset still holds.
pub(super) fn without_comments(text: &str) -> String {
    let mut clean = String::with_capacity(text.len());
    for line in text.split_inclusive(['\n', '\r']) {
        let body = line.trim_end_matches(['\n', '\r']);
        let stands_alone = |(start, mark): &(usize, &str)| {
            !body[..*start].ends_with(|c: char| !c.is_whitespace())
                && !body[start + mark.len()..].starts_with(|c: char| !c.is_whitespace())
        };
        let starts = ["--", "#"].map(|mark| body.match_indices(mark).find(stands_alone));
        let end = starts.into_iter().flatten().map(|(start, _)| start).min().unwrap_or(body.len());
        clean.push_str(&body[..end]);
        clean.push_str(&" ".repeat(body.len() - end));
        clean.push_str(&line[body.len()..]);
    }
    clean
}

/// A sign starts a line if it stands in the margin or, given `inline_signs`, outside all brackets.
pub(super) fn items(text: &str, inline_signs: bool) -> Vec<Item> {
    let indentation = |line: &str| line.len() - line.trim_start().len();
    let signed = text.split(['\n', '\r']).filter(|line| line.trim_start().starts_with(SIGNS));
    let margin = signed.map(indentation).min();
    let mut cutter = Cutter { text, items: Vec::new(), open: None, brackets: 0, blocks: 0 };
    let mut start = 0;
    for line in text.split_inclusive(['\n', '\r']) {
        let (first, end) = (start + indentation(line), start + line.len());
        let header = line.split_once(':').and_then(|(word, _)| {
            let name = HEADERS.iter().find(|name| name.eq_ignore_ascii_case(word.trim()))?;
            Some((*name, start + word.len() + 1))
        });
        if let Some((name, value)) = header {
            cutter.close(start);
            cutter.items.push(Item::Header(name, trimmed(text, value..end)));
        } else if first < end {
            let sign = text[first..].chars().next().filter(|c| SIGNS.contains(c));
            let sign = sign.filter(|_| Some(first - start) == margin);
            if sign.is_some() {
                (cutter.brackets, cutter.blocks) = (0, 0);
            }
            match sign {
                _ if inline_signs => cutter.scan(first..end),
                Some(sign) => cutter.scan(first..first + sign.len_utf8()),
                None => cutter.open = cutter.open.or(Some(first)),
            }
        }
        start = end;
    }
    cutter.close(text.len());
    // A sign at the very end is waiting for its line to be typed.
    cutter.items.pop_if(|item| matches!(item, Item::Line(span) if span.start == span.end));
    cutter.items
}

struct Cutter<'a> {
    text: &'a str,
    items: Vec<Item>,
    /// Where the line that is being read starts.
    open: Option<usize>,
    brackets: usize,
    /// How many of `if` and `matching` are open. Within brackets they are not counted, for EL has an `if` too.
    blocks: usize,
}

impl Cutter<'_> {
    fn scan(&mut self, range: Range<usize>) {
        let mut previous = ' ';
        for (offset, c) in self.text[range.clone()].char_indices() {
            let (here, outside) = (range.start + offset, self.brackets == 0);
            let after = &self.text[here + c.len_utf8()..];
            let is_operator =
                || "<>!/".contains(previous) || after.trim_start_matches('_').starts_with("Int ");
            if SIGNS.contains(&c) && outside && self.blocks == 0 && !is_operator() {
                self.close(here);
                self.open = Some(here + c.len_utf8());
            } else {
                self.open.get_or_insert(here);
            }
            match c {
                '(' | '[' | '⟦' | '⟨' | '〚' => self.brackets += 1,
                ')' | ']' | '⟧' | '⟩' | '〛' => {
                    self.brackets = self.brackets.saturating_sub(1)
                }
                _ if outside && c.is_alphabetic() && !previous.is_alphabetic() => {
                    match self.text[here..].split(|c: char| !c.is_alphanumeric()).next() {
                        Some("if" | "matching") => self.blocks += 1,
                        Some("fi" | "endmatching") => self.blocks = self.blocks.saturating_sub(1),
                        _ => {}
                    }
                }
                _ => {}
            }
            previous = c;
        }
    }

    fn close(&mut self, end: usize) {
        (self.brackets, self.blocks) = (0, 0);
        if let Some(start) = self.open.take() {
            self.items.push(Item::Line(trimmed(self.text, start..end)));
        }
    }
}

fn trimmed(text: &str, range: Range<usize>) -> Span {
    let part = text[range.clone()].trim_end();
    let end = range.start + part.len();
    Span::new(end - part.trim_start().len()..end)
}
