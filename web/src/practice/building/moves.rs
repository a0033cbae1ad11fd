//! The worker's side of Build a tree: it makes the student's moves, marks the tree and draws it.

use super::super::written::Written;
use super::super::{drawing, marks, setting};
use crate::engine::{Named, Problem, Request, Turn, Worker};
use crate::parts::formula::{Setting, sentence_markup};
use lockstep_core::Diagnostic;
use lockstep_core::practice::{Mark, Status, Summary, WrittenTree};
use serde::{Deserialize, Serialize};

/// Each is made at the line that is chosen by then, so that quick keys never overtake each other.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Move {
    Choose(usize),
    /// To the next line of the text, or the one before.
    Shift(isize),
    Fill(String),
    Rule(String),
    Clear,
    /// To what needs doing next, unless the line is wrong.
    Onward,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct Build {
    pub written: Written,
    pub line: usize,
    /// Those that the text does not hold yet, in order.
    pub moves: Vec<Move>,
    /// How many hints have been asked for on this line.
    pub hints: u8,
    /// In pixels.
    pub window_width: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Built {
    /// The text after the moves, if they changed it.
    pub edited: Option<String>,
    pub definition: Named,
    /// As markup.
    pub tree: String,
    pub lines: usize,
    pub line: Line,
    /// A class, and a sentence on the whole tree.
    pub summary: (String, String),
    pub is_complete: bool,
}

/// The line that is chosen.
#[derive(Serialize, Deserialize)]
pub struct Line {
    pub index: usize,
    pub judgment: String,
    pub rule: Option<String>,
    pub lacks_rule: bool,
    /// The name of each rule on offer, and the rule as markup.
    pub rules: Vec<(String, String)>,
    /// Its mark and its hints, as markup.
    pub feedback: String,
}

impl Request for Build {
    /// None if there is no goal yet.
    type Answer = Option<Result<Built, Problem>>;

    fn worker(&self) -> Worker {
        Worker::Search
    }

    fn continues(&self, _: &Self) -> bool {
        true
    }

    fn answer(&self, _: &mut Turn) -> Self::Answer {
        self.build().map_err(|error| Problem::from(&error)).transpose()
    }
}

impl Build {
    fn build(&self) -> Result<Option<Built>, Diagnostic> {
        let mut written = self.written.clone();
        if written.text.trim().is_empty() {
            let Some((definition, goal)) = written.in_use()?.zip(written.goal.as_ref()) else {
                return Ok(None);
            };
            written.text = WrittenTree::start(&definition, goal);
        }
        let start = written.text.clone();
        let verifier = written.verifier()?;
        let definition = verifier.definition().clone();
        let mut marks: Vec<Mark> = verifier.collect();
        let mut line = self.line;
        for next in &self.moves {
            check_size(&marks)?;
            line = line.min(marks.len() - 1);
            let tree = WrittenTree::read(&written.text, &definition);
            let text = match next {
                Move::Fill(judgment) => tree.with_filled(line, judgment),
                Move::Rule(name) => tree.with_rule(line, name),
                Move::Clear => tree.without_rule(line),
                Move::Choose(_) | Move::Shift(_) | Move::Onward => {
                    line = match *next {
                        Move::Choose(other) => other,
                        Move::Shift(by) => line.saturating_add_signed(by),
                        _ => onward(&marks, line),
                    };
                    continue;
                }
            };
            written.text = text;
            marks = written.verifier()?.collect();
        }
        check_size(&marks)?;
        let line = line.min(marks.len() - 1);
        let tree = WrittenTree::read(&written.text, &definition);
        Ok(Some(Built {
            edited: (written.text != start).then_some(written.text),
            definition: Named::of(&definition),
            tree: drawing::trees(&marks, Some(line), self.window_width),
            lines: marks.len(),
            line: self.line(&tree, &marks[line], line),
            summary: summary(&marks),
            is_complete: Summary::of(&marks).status == Status::Follows,
        }))
    }

    fn line(&self, tree: &WrittenTree, mark: &Mark, index: usize) -> Line {
        let class = marks::class(mark.status);
        let mut feedback = match drawing::lacks_rule(mark) && mark.status != Status::Wrong {
            true => String::new(),
            false => format!(r#"<p class="said {class}">{}</p>"#, marks::reason(mark)),
        };
        for stage in 1..=self.hints {
            let hint = sentence_markup(&tree.hint(index, stage));
            feedback += &format!(r#"<p class="said hint">Hint {stage} of 3. {hint}</p>"#);
        }
        let setting = if self.window_width < 760 {
            setting(self.window_width.saturating_sub(40))
        } else {
            Setting::default()
        };
        let rules = tree.rules(index).into_iter();
        Line {
            index,
            judgment: tree.judgment(index).to_owned(),
            rule: mark.rule.clone().filter(|_| !drawing::lacks_rule(mark)),
            lacks_rule: drawing::lacks_rule(mark),
            rules: rules.map(|rule| (rule.name, setting.markup(&rule.formula, None))).collect(),
            feedback,
        }
    }
}

fn check_size(marks: &[Mark]) -> Result<(), Diagnostic> {
    if drawing::is_drawable(marks) {
        return Ok(());
    }
    Err(Diagnostic::new(
        "your text is not a derivation, or is too large to draw. Check my proof still has it",
    ))
}

fn summary(marks: &[Mark]) -> (String, String) {
    let count = |status| marks.iter().filter(|mark| mark.status == status).count();
    let summary = Summary::of(marks);
    let sentence = match (summary.status, count(Status::Wrong)) {
        (Status::Follows, _) => summary.sentence,
        (_, 0) => format!("Lines done: {} of {}.", count(Status::Follows), marks.len()),
        (_, wrong) => {
            format!("Lines done: {} of {}. Wrong: {wrong}.", count(Status::Follows), marks.len())
        }
    };
    (marks::class(summary.status).into(), sentence)
}

/// The next thing to do at a line or above it, or else in the smallest tree around it that has one.
fn onward(marks: &[Mark], line: usize) -> usize {
    if marks[line].status == Status::Wrong {
        return line;
    }
    let mut root = Some(line);
    while let Some(within) = root {
        if let Some(next) = to_do(marks, within) {
            return next;
        }
        root = marks[..within].iter().rposition(|mark| mark.depth < marks[within].depth);
    }
    line
}

/// A line's `?` is filled in from its premises, so they come first.
fn to_do(marks: &[Mark], line: usize) -> Option<usize> {
    let above = drawing::premises(marks, line).find_map(|premise| to_do(marks, premise));
    above.or((marks[line].status != Status::Follows).then_some(line))
}
