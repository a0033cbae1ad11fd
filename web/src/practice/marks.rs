//! A written proof's marks: as a list, and in the editor.

use crate::parts::editor::{self, ERROR, Vocabulary};
use crate::parts::formula::{Setting, sentence_markup};
use lockstep_core::Definition;
use lockstep_core::practice::{Mark, Status};
use std::rc::Rc;

/// More would hold up the page. Past these, only lines that do not follow are listed.
const MOST_LINES: usize = 300;

/// As markup.
pub fn list(marks: &[Mark], setting: Setting) -> String {
    let mut markup = String::from(r#"<ol class="reached marked" aria-label="Marks">"#);
    let shown = marks
        .iter()
        .enumerate()
        .filter(|(index, mark)| *index < MOST_LINES || mark.status != Status::Follows);
    for (_, mark) in shown.take(2 * MOST_LINES) {
        let sign = match mark.status {
            Status::Follows => "✓",
            Status::Leap => "↑",
            Status::Unknown => "?",
            Status::Wrong => "✗",
        };
        let word = if mark.is_first && mark.status == Status::Follows {
            String::new()
        } else {
            format!("{}: ", mark.status.name())
        };
        let diagnosis =
            mark.misconception.map(|text| format!(". <b>{}</b>", sentence_markup(text)));
        markup += &format!(
            r#"<li class="{}" data-line="{}"><span>{}</span>{}<span class="reason">{sign} {word}{}{}</span></li>"#,
            mark.status.id(),
            mark.line,
            if mark.is_first { "" } else { "=" },
            setting.markup(&mark.term, None),
            Setting::default().markup(&mark.reason, None),
            diagnosis.unwrap_or_default(),
        );
    }
    if marks.is_empty() { String::new() } else { markup + "</ol>" }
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
    for word in ["if", "then", "else", "fi", "matching", "endmatching"] {
        vocabulary.add(word, "keyword", "", "");
    }
    for word in definition.into_iter().flat_map(Definition::keywords).filter(|word| word != "if") {
        vocabulary.add(&word, "header", "", "");
    }
    Rc::new(vocabulary)
}
