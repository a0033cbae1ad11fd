//! A written proof's marks: as a list, and in the editor.

use super::{drawing, setting};
use crate::parts::editor::{self, ERROR, Vocabulary};
use crate::parts::formula::{inline, sentence_markup};
use lockstep_core::Definition;
use lockstep_core::practice::{Mark, Status, Work};
use std::rc::Rc;

/// More would hold up the page. Past these, only lines that do not follow are listed.
const MOST_LINES: usize = 300;

/// The class of a remark on something with this status.
pub fn class(status: Status) -> &'static str {
    match status {
        Status::Follows => "right",
        Status::Wrong => "wrong",
        Status::Leap | Status::Unknown => "again",
    }
}

/// A mark's sign and its reason, as markup.
pub fn reason(mark: &Mark) -> String {
    let sign = match mark.status {
        Status::Follows => "✓",
        Status::Leap => "↑",
        Status::Unknown if mark.kind == Work::Equalities => "?",
        Status::Unknown => "…",
        Status::Wrong => "✗",
    };
    let word = match (mark.status, mark.kind) {
        (Status::Follows, Work::Derivation) => "follows ".to_owned(),
        (Status::Follows, _) if mark.is_first => String::new(),
        (Status::Follows, Work::Transitions) => "follows ".to_owned(),
        (Status::Unknown, Work::Derivation | Work::Transitions) => String::new(),
        _ => format!("{}: ", mark.status.name()),
    };
    let diagnosis = mark.misconception.map(|text| format!(". <b>{}</b>", sentence_markup(text)));
    format!("{sign} {word}{}{}", inline(&mark.reason), diagnosis.unwrap_or_default())
}

/// As markup. A derivation is drawn, and under it are the lines that do not follow.
pub fn list(marks: &[Mark], window_width: usize) -> String {
    let is_drawn = drawing::is_drawable(marks);
    let tree = match is_drawn {
        true => format!(
            r#"<div class="written-tree figure" role="group" aria-label="Tree" tabindex="0">{}</div>"#,
            drawing::trees(marks, None, window_width)
        ),
        false => String::new(),
    };
    let is_listed = |(index, mark): &(usize, &Mark)| {
        *index < MOST_LINES && !is_drawn || mark.status != Status::Follows
    };
    let mut items = String::new();
    for (_, mark) in marks.iter().enumerate().filter(is_listed).take(2 * MOST_LINES) {
        let sign = match mark.kind {
            Work::Equalities if !mark.is_first => "=",
            Work::Transitions if !mark.is_first => "→",
            _ => "",
        };
        items += &format!(
            r#"<li class="{}" data-line="{}"><span>{sign}</span>{}<span class="reason">{}</span></li>"#,
            mark.status.id(),
            mark.line,
            setting(window_width).markup(&mark.term, None),
            reason(mark),
        );
    }
    if items.is_empty() {
        return tree;
    }
    format!(r#"{tree}<ol class="reached marked" aria-label="Marks">{items}</ol>"#)
}

pub fn underlines(marks: &[Mark]) -> Vec<editor::Mark> {
    let underline = |mark: &Mark| match mark.status {
        Status::Follows => None,
        Status::Wrong => Some(editor::Mark::new(mark.fault.unwrap_or(mark.span), ERROR)),
        _ => Some(editor::Mark::new(mark.span, "doubted")),
    };
    marks.iter().filter_map(underline).take(MOST_LINES).collect()
}

/// The metalanguage's words, and the language's.
pub fn vocabulary(definition: Option<&Definition>) -> Rc<Vocabulary> {
    let mut vocabulary = Vocabulary::new("-- ");
    if definition.is_some_and(|definition| !definition.runs().is_empty()) {
        vocabulary.add("by", "keyword", "", "");
    }
    for word in ["if", "then", "else", "fi", "matching", "endmatching"] {
        vocabulary.add(word, "keyword", "", "");
    }
    for word in definition.into_iter().flat_map(Definition::keywords).filter(|word| word != "if") {
        vocabulary.add(&word, "header", "", "");
    }
    Rc::new(vocabulary)
}
