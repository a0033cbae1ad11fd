//! Cuts a written proof into its headers, lines and names, and sets aside all that is said about them.

mod lines;
mod terms;

use std::ops::Range;

use lockstep_meta::definition::Definition;

use super::labels::Numbering;
use super::names::Abbreviation;
use super::text::{Text, word_length};

const HEADERS: &[&str] = &[
    "definition",
    "assuming",
    "program",
    "arguments",
    "input",
    "by",
    "max-steps",
    "row",
    "for-all",
];
/// `prove` puts the last two before a line that it could not show equal. Here each claims equality.
pub(super) const SIGNS: [char; 4] = ['=', '≡', '≠', '≟'];
const DEFINES: &[&str] =
    &[":=", "≔", "≝", "==", "=", "≡", "is", "be", "denotes", "denote", "stands for", "abbreviates"];
/// The same without `:=`, for where that may be an assignment.
const DEFINES_IN_A_LIST: &[&str] = DEFINES.split_at(1).1;
/// The longest reason in brackets, and the longest head of a name's definition, in bytes.
const REASON: usize = 400;

pub(in crate::practice) enum Item {
    Header(&'static str, Range<usize>),
    /// "Case 2: x = 0" or "Otherwise", on a line of its own.
    Case(String),
    Line(WrittenLine),
    /// The two sides of an equation in a sentence, such as the claim before a proof.
    Claim([Range<usize>; 2]),
}

#[derive(Clone, Default)]
pub(in crate::practice) struct WrittenLine {
    pub range: Range<usize>,
    pub sign: Option<char>,
    /// Whether it has no sign and stands apart from the lines above, as the start of another case does.
    pub starts_chain: bool,
    pub reason: Option<Reason>,
    /// Where its last group or wide gap starts. What follows may be a reason, as in `(push)`.
    pub tail: Option<usize>,
}

#[derive(Clone)]
pub(in crate::practice) struct Reason {
    pub text: String,
    pub is_comment: bool,
}

/// Each line of the text without its line break, and where it starts.
fn lines_of(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    text.split_inclusive(['\n', '\r']).scan(0, |next, line| {
        let start = std::mem::replace(next, *next + line.len());
        Some((start, line.trim_end_matches(['\n', '\r'])))
    })
}

/// Where a line's comment starts, and the length of its mark.
fn comment(line: &str) -> Option<(usize, usize)> {
    let starts = ["--", "#", "//", "/*", "—", "∵"].into_iter().filter_map(|mark| {
        let is_comment = |&(start, _): &(usize, &str)| {
            let (before, after) = (&line[..start], &line[start + mark.len()..]);
            // `#t` is a word, and `--3` is arithmetic.
            let is_followed = !after.starts_with(|c: char| !c.is_whitespace())
                || mark != "#" && after.starts_with(char::is_alphabetic) && word_length(after) > 1
                || mark == "#" && before.is_empty() && after.starts_with('#');
            let in_phrase = mark != "--"
                && mark != "#"
                && before.matches('⟦').count() > before.matches('⟧').count();
            is_followed && !in_phrase && !before.ends_with(|c: char| !c.is_whitespace())
        };
        line.match_indices(mark).take(64).find(is_comment).map(|(start, _)| (start, mark.len()))
    });
    starts.min()
}

fn header(start: usize, line: &str) -> Option<(&'static str, Range<usize>)> {
    let (word, _) = line.split_once(':')?;
    let name =
        if word.trim().eq_ignore_ascii_case("language") { "definition" } else { word.trim() };
    let name = HEADERS.iter().find(|header| header.eq_ignore_ascii_case(name))?;
    // A program is in its own language, whose comments these are not.
    let end = comment(line).filter(|_| *name != "program").map_or(line.len(), |(end, _)| end);
    let value = trimmed(line, word.len() + 1..end);
    Some((name, start + value.start..start + value.end))
}

pub(super) fn headers(text: &str) -> impl Iterator<Item = (&'static str, Range<usize>)> {
    lines_of(text).filter_map(|(start, line)| header(start, line))
}

fn trimmed(text: &str, range: Range<usize>) -> Range<usize> {
    let part = text[range.clone()].trim_end();
    let end = range.start + part.len();
    end - part.trim_start().len()..end
}

fn indentation(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// Leaves only the terms in the text.
pub(super) fn cut(
    text: &mut Text,
    definition: &Definition,
    inline_signs: bool,
) -> (Vec<Item>, Vec<Abbreviation>) {
    let source = text.as_str().to_owned();
    let signed = lines_of(&source).filter(|(_, line)| line.trim_start().starts_with(SIGNS));
    let mut cutter = Cutter {
        source: &source,
        text,
        definition,
        inline_signs,
        margin: signed.map(|(_, line)| indentation(line)).min(),
        numbering: Numbering::of(&source),
        items: Vec::new(),
        names: Vec::new(),
        open: Open::Nothing,
        nesting: Nesting::default(),
        after_gap: false,
        chain_start: None,
        next_reason: None,
        names_follow: false,
    };
    // `equiv` gives its verdict in words before the proof.
    let has_verdict =
        source.trim_start().starts_with("equal\n") && headers(&source).next().is_some();
    let lines =
        lines_of(&source).skip_while(|(start, line)| has_verdict && header(*start, line).is_none());
    // A CR before an LF ends no line of its own.
    lines
        .filter(|(start, line)| !(line.is_empty() && source[..*start].ends_with('\r')))
        .for_each(|(start, line)| cutter.line(start, line));
    cutter.close(source.len());
    // A sign at the very end is waiting for its line to be typed.
    cutter.items.pop_if(|item| matches!(item, Item::Line(line) if line.range.is_empty()));
    (cutter.items, cutter.names)
}

/// What is being read. Its range has its start, and gets its end when it is closed.
enum Open {
    Nothing,
    Line(WrittenLine),
    /// With the column at which its `where` or `let` stands.
    Name(Abbreviation, usize),
}

#[derive(Default)]
struct Nesting {
    brackets: usize,
    /// How many of them are outside the phrase that is open, if one is.
    phrase: Option<usize>,
    /// How many of `if`, `matching` and `let` are open. Within brackets they are not counted.
    blocks: usize,
}

impl Nesting {
    fn is_open(&self) -> bool {
        self.brackets + self.blocks > 0
    }
}

struct Cutter<'a> {
    source: &'a str,
    text: &'a mut Text,
    definition: &'a Definition,
    inline_signs: bool,
    /// The least indentation of a sign.
    margin: Option<usize>,
    numbering: Option<Numbering>,
    items: Vec<Item>,
    names: Vec<Abbreviation>,
    open: Open,
    nesting: Nesting,
    /// Whether an empty line or a remark came last.
    after_gap: bool,
    /// The column of the first line of the chain, if one has begun.
    chain_start: Option<usize>,
    /// A reason that was given before its line.
    next_reason: Option<Reason>,
    /// Whether `where` stood alone on the line before.
    names_follow: bool,
}
