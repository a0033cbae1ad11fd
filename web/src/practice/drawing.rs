//! Draws a written derivation from its marks, which come root first and say how deep they are.

use crate::course::tree::{self, Above, Inference};
use lockstep_core::practice::{Mark, Status, Work};

/// Past these, a tree is of no use on a screen.
const MOST_LINES: usize = 400;
const DEEPEST: usize = 60;

pub fn is_drawable(marks: &[Mark]) -> bool {
    let fits = |mark: &Mark| mark.kind == Work::Derivation && mark.depth <= DEEPEST;
    (1..=MOST_LINES).contains(&marks.len()) && marks.iter().all(fits)
}

/// The lines that are the premises of one.
pub fn premises(marks: &[Mark], line: usize) -> impl Iterator<Item = usize> {
    let depth = marks[line].depth;
    let above = (line + 1..marks.len()).take_while(move |&index| marks[index].depth > depth);
    above.filter(move |&index| marks[index].depth == depth + 1)
}

pub fn lacks_rule(mark: &Mark) -> bool {
    mark.rule.as_deref() == Some("?")
}

/// Each tree of the text, as markup. With a line that is `chosen`, any other can be chosen by a click.
pub fn trees(marks: &[Mark], chosen: Option<usize>, window_width: usize) -> String {
    // A tree that changed its shape at each move would be hard to work on. So a phone scrolls it sideways.
    let ems = (super::ems(window_width) * 5 / 4).max(44);
    let roots = (0..marks.len()).filter(|&line| marks[line].depth == 0);
    roots.map(|root| tree::markup(&inference(marks, root, chosen), ems, None)).collect()
}

fn inference(marks: &[Mark], line: usize, chosen: Option<usize>) -> Inference {
    let mark = &marks[line];
    let name: String = mark.rule.iter().flat_map(|name| name.chars()).take(30).collect();
    let (sign, classes, when_chosen) = match mark.status {
        _ if lacks_rule(mark) && mark.status != Status::Wrong => ("", "open", "open chosen"),
        Status::Follows => (" ✓", "right", "right chosen"),
        Status::Wrong => (" ✗", "wrong", "wrong chosen"),
        Status::Leap | Status::Unknown => (" …", "begun", "begun chosen"),
    };
    let premises = premises(marks, line).map(|premise| inference(marks, premise, chosen));
    Inference {
        judgment: mark.term.clone(),
        rule: Some(format!("{name}{sign}").trim().to_owned()),
        above: Above::Premises(premises.collect()),
        classes: if chosen == Some(line) { when_chosen } else { classes },
        // The keyboard moves along the lines with the arrows, so Tab need not stop at each.
        action: chosen.map(|_| format!(r#"data-line="{line}" tabindex="-1""#)),
        remark: None,
    }
}
