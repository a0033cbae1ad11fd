//! Plain text, for a terminal or a file.
//!
//! A proof alone is made to be read back. After the line that names the definition, each proof line has
//! its sign in column 0, goes on in indented lines, and keeps its reason behind `--`. A name is defined
//! under the first line that uses it, after `where`.

use lockstep_base::Invariant;
use lockstep_base::notation::Formula;
use lockstep_base::row::{Line, Relation};

use super::columns::side_by_side;
use super::{Columns, Export, Row, Writer};

const BOLD: &str = "\x1b[1m";
const FAINT: &str = "\x1b[2m";
const CYAN: &str = "\x1b[36m";
const RESET: &str = "\x1b[0m";

/// Below this width the two cells of a row go one above the other.
const NARROW: usize = 80;
const DIVIDER: &str = " │ ";

pub(super) struct Text {
    columns: Columns,
    titles: [String; 2],
    width: usize,
    colour: bool,
    started: bool,
}

impl Text {
    pub fn new(export: &Export) -> Self {
        Self {
            columns: export.columns,
            titles: export.titles.clone(),
            width: export.width.clamp(40, 1 << 24),
            colour: export.colour,
            started: false,
        }
    }

    fn paint(&self, colour: &str, text: &str) -> String {
        if self.colour { format!("{colour}{text}{RESET}") } else { text.to_owned() }
    }

    /// The width of the left cell, where the two are side by side.
    fn left_width(&self) -> Option<usize> {
        (self.columns == Columns::Both && self.width >= NARROW)
            .then_some((self.width * 2 / 5).min(80))
    }

    fn configuration(&self, row: &Row, width: usize) -> Vec<String> {
        let Some(configuration) = &row.configuration else {
            let ending = row.ending.as_deref();
            return ending
                .map_or_else(Vec::new, |text| hanging("      ", &wrapped(text, width - 6)));
        };
        let label = format!(
            "{:>3} {:1} ",
            row.number.since("a configuration is in a row of a run"),
            configuration.sign
        );
        let room = width.saturating_sub(label.chars().count());
        let mut lines = hanging(&label, &configuration.formula.text(room));
        if let Some(rule) = &configuration.rule {
            let rule = format!("[{rule}]");
            append(&mut lines, &self.paint(CYAN, &rule), width, "      ");
        }
        for part in
            configuration.remark.iter().flat_map(|remark| hanging("", &wrapped(remark, width - 6)))
        {
            append(&mut lines, &self.paint(FAINT, &part), width, "      ");
        }
        lines
    }

    /// `step` goes after the reason, where no other column numbers the rows.
    fn proof_line(&self, line: &Line, step: Option<usize>, width: usize) -> Vec<String> {
        let mut lines =
            hanging(&format!("{:<2}", line.relation.symbol()), &line.term.text(width - 2));
        let Some(by) = &line.by else { return lines };
        let mut reason = by.clone();
        if let Some(step) = step {
            reason.words(&format!(" (step {step})"));
        }
        let comment = |text: &str| self.paint(FAINT, &format!("-- {}", text.trim_start()));
        match reason.text(width - 9).lines().collect::<Vec<_>>()[..] {
            [short] => append(&mut lines, &comment(short), width, "      "),
            ref long => lines.extend(long.iter().map(|part| format!("      {}", comment(part)))),
        }
        lines
    }

    fn rule(&self, out: &mut String, joint: char) {
        if let Some(left) = self.left_width() {
            let right = self.width.min(200).saturating_sub(left + 2);
            let rule = format!("{}{joint}{}", "─".repeat(left + 1), "─".repeat(right));
            put_line(out, &self.paint(FAINT, &rule));
        }
    }

    fn put_pair(&self, out: &mut String, left: &str, right: &str, left_width: usize) {
        let padding = " ".repeat(left_width.saturating_sub(visible_width(left)));
        let divider = if right.is_empty() { DIVIDER.trim_end() } else { DIVIDER };
        put_line(out, &format!("{left}{padding}{}{right}", self.paint(FAINT, divider)));
    }
}

impl Writer for Text {
    fn begin(&mut self, _: &mut String, _: &Formula) {}

    fn section(&mut self, out: &mut String, definition: &str, assumption: Option<&Formula>) {
        if std::mem::replace(&mut self.started, true) {
            out.push('\n');
        }
        if self.columns == Columns::Denotational && !definition.is_empty() {
            put_line(out, &format!("definition: {definition}"));
        }
        if let Some(assumption) = assumption {
            put_line(out, &self.paint(BOLD, &super::assuming(assumption).to_string()));
        }
        if let Some(left) = self.left_width() {
            let [operational, denotational] =
                [("      ", &self.titles[0]), ("  ", &self.titles[1])]
                    .map(|(indent, title)| self.paint(BOLD, &format!("{indent}{title}")));
            self.put_pair(out, &operational, &denotational, left);
        }
    }

    fn row(&mut self, out: &mut String, row: &Row) {
        let left_width = self.left_width();
        let right_width = self.width - left_width.map_or(0, |left| left + DIVIDER.chars().count());
        let left = self.configuration(row, left_width.unwrap_or(self.width));
        let (mut right, mut anchor) = (Vec::new(), 0);
        for (i, line) in row.lines.iter().enumerate() {
            let ends_step = self.columns == Columns::Denotational && i + 1 == row.lines.len();
            // A proof by cases starts again for each.
            if i > 0 && line.relation == Relation::Start {
                right.push(String::new());
            }
            anchor = right.len();
            right.extend(self.proof_line(line, row.number.filter(|_| ends_step), right_width));
            for definition in super::definitions(line) {
                right.extend(hanging("    ", &definition.text(right_width - 4)));
            }
        }
        match left_width {
            Some(width) => {
                self.rule(out, '┼');
                for (left, right) in side_by_side(&left, &right, anchor) {
                    self.put_pair(out, left, right, width);
                }
            }
            None => {
                left.iter().chain(&right).for_each(|line| put_line(out, line));
                if self.columns == Columns::Both {
                    out.push('\n');
                }
            }
        }
    }

    fn remark(&mut self, out: &mut String, sentence: &str) {
        self.rule(out, '┴');
        let lead = if self.columns == Columns::Denotational { "-- " } else { "" };
        for line in sentence.lines() {
            put_line(out, &format!("{lead}{}", self.paint(BOLD, line)));
        }
    }

    fn end(&mut self, _: &mut String) {}
}

fn put_line(out: &mut String, line: &str) {
    out.push_str(line);
    out.push('\n');
}

fn wrapped(sentence: &str, width: usize) -> String {
    Formula::sentence(sentence).text(width)
}

/// The lines of `text`, the first after `label` and the others indented as far.
fn hanging(label: &str, text: &str) -> Vec<String> {
    let indent = " ".repeat(label.chars().count());
    let lead = |i| if i == 0 { label } else { &indent };
    text.split('\n').enumerate().map(|(i, line)| [lead(i), line].concat()).collect()
}

/// Puts `note` at the end of the last line if it fits there, and otherwise below it.
fn append(lines: &mut Vec<String>, note: &str, width: usize, indent: &str) {
    match lines.last_mut() {
        Some(last) if visible_width(last) + 2 + visible_width(note) <= width => {
            last.push_str("  ");
            last.push_str(note);
        }
        _ => lines.push([indent, note].concat()),
    }
}

/// Colours and hats take no room.
fn visible_width(text: &str) -> usize {
    let mut in_colour = false;
    let visible = |&c: &char| {
        let hidden = in_colour || c == '\x1b';
        in_colour = hidden && c != 'm';
        !hidden && c != '\u{302}'
    };
    text.chars().filter(visible).count()
}
