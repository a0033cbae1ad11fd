//! One row: a configuration, and the proof lines that arrive at its meaning.
//!
//! A worker writes it as markup, like its formulas. `rows::click` serves its buttons.

use crate::engine::Session;
use crate::parts::formula::{Setting, escape, inline, sentence_markup};
use crate::parts::proof::new_names;
use crate::parts::{capitalised, grouped};
use lockstep_core::{Configuration, Detail, Line, LineId, Relation, View};
use std::rc::Rc;

/// A row with more than twice this many lines is drawn this many at a time.
const PAGE: usize = 40;
/// The height of a line of text in `grid.css`, in tenths of an em.
const LEADING: usize = 15;

#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Past,
    /// The one before the current row. It holds the redex.
    Previous,
    Current,
    /// The row that ends the run, once the last transition is reached.
    Closing,
    Future,
}

/// In ems.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Widths {
    pub configuration: usize,
    pub proof: usize,
}

#[derive(PartialEq)]
pub struct Row {
    pub session: Rc<Session>,
    pub index: usize,
    pub standing: Standing,
    pub detail: Detail,
    pub view: View,
    /// Unfolded by hand.
    pub open: bool,
    /// Its elisions were opened by hand.
    pub unelided: bool,
    pub open_lines: Vec<LineId>,
    /// Where to start, if it has too many lines to draw.
    pub first_line: usize,
    /// How many of its lines to show, if not all.
    pub revealed: Option<usize>,
    /// How many ems of it must be drawn, if not yet all. A row taller than the view shows its start.
    pub in_sight: Option<usize>,
    /// Whether it is the newest row of a lecture.
    pub lecturing: bool,
    pub widths: Widths,
    pub stacked: bool,
    pub can_hover: bool,
    /// See [`Setting::light`].
    pub light: bool,
    pub operational: bool,
    pub denotational: bool,
    /// What happened, for a screen too narrow to say it beside the rows.
    pub sentence: Option<String>,
    /// How the run ends, if this is the row that ends it.
    pub ending: Option<String>,
}

/// Outermost first.
pub fn ancestors(id: &LineId) -> Vec<LineId> {
    let mut ancestors: Vec<LineId> = std::iter::successors(id.parent(), LineId::parent).collect();
    ancestors.reverse();
    ancestors
}

impl Row {
    pub fn classes(&self) -> String {
        let standing = match self.standing {
            Standing::Past | Standing::Previous => "",
            Standing::Current => " current",
            Standing::Closing => " closing",
            Standing::Future => " future",
        };
        format!("row{standing}{}", if self.stacked { " stacked" } else { "" })
    }

    pub fn cells(&self) -> String {
        let mut cells = if self.operational { self.configuration() } else { String::new() };
        if self.denotational {
            let lines =
                if self.open || self.always_open() { self.unfolded() } else { self.folded() };
            let before = self.before(height(&lines).saturating_sub(height(&cells)));
            cells += &format!(r#"<div role="cell" class="denotational">{lines}</div>{before}"#);
        }
        if self.standing == Standing::Current {
            let room = self.widths.configuration.max(self.widths.proof);
            cells.extend(crate::course::offers(&self.session.run(), self.index, self.view, room));
        }
        if self.unelided {
            cells += r#"<div role="cell" class="aside fold"><button type="button" class="shorten">shorten again</button></div>"#;
        }
        if let Some(sentence) = &self.sentence {
            cells += &format!(
                r#"<div role="cell" class="aside said">{}</div>"#,
                sentence_markup(sentence)
            );
        }
        cells
    }

    /// The configuration before this one, if this is the current row and that fits in the `room` over its own.
    fn before(&self, room: usize) -> String {
        let is_wanted = self.standing == Standing::Current && self.operational && !self.stacked;
        let Some(index) = self.index.checked_sub(1).filter(|_| is_wanted) else {
            return String::new();
        };
        let Some(configuration) = self.session.run().configuration(index, self.view) else {
            return String::new();
        };
        let setting =
            Setting { redex: true, light: true, ..Setting::within(self.widths.configuration) };
        let formula = setting.markup(&configuration.formula, None);
        if height(&formula) + 4 > room {
            return String::new();
        }
        format!(
            r#"<div class="before" aria-hidden="true" inert><div class="line"><span class="whole"><span class="number">{}</span><span class="sign"></span>{formula}</span></div></div>"#,
            grouped(index)
        )
    }

    fn lines(&self, detail: Detail, open: &[LineId]) -> Vec<Line> {
        self.session.run().lines(self.index, detail, open, self.view)
    }

    fn always_open(&self) -> bool {
        matches!(self.standing, Standing::Current | Standing::Closing)
    }

    fn configuration(&self) -> String {
        let cell =
            |content: String| format!(r#"<div role="cell" class="operational">{content}</div>"#);
        if let Some(ending) = &self.ending {
            return cell(format!(
                r#"<p class="ending">{}</p>"#,
                sentence_markup(&capitalised(ending))
            ));
        }
        let Some(configuration) = self.session.run().configuration(self.index, self.view) else {
            let none = r#"<p class="ending">This definition has no SOS rules.</p>"#;
            return cell(if self.index == 0 { none.into() } else { String::new() });
        };
        let setting = Setting {
            room: Some(self.widths.configuration),
            redex: self.standing == Standing::Previous,
            result: self.standing == Standing::Current,
            opens: true,
            light: self.light,
            ..Setting::default()
        };
        let (arrow, rule) = (escape(&configuration.sign), self.rule(&configuration));
        cell(format!(
            r#"<div class="line"><span class="by">{rule}</span> <span class="whole"><button type="button" class="number" data-go tabindex="-1" aria-label="Go to step {number}">{number}</button><span class="sign">{arrow}</span>{}</span></div>"#,
            setting.markup(&configuration.formula, None),
            number = grouped(self.index),
        ))
    }

    /// The rule that led to the configuration. Where it has a tree, its name opens that.
    fn rule(&self, configuration: &Configuration) -> String {
        let mut rule =
            configuration.rule.as_ref().map_or(String::new(), |rule| format!("[{}]", escape(rule)));
        if !rule.is_empty() && self.session.run().tree(0, self.index).is_some() {
            rule = format!(
                r#"<button type="button" data-tree title="Show the derivation">{rule}</button>"#
            );
        }
        match &configuration.remark {
            Some(remark) => format!("{rule} {}", sentence_markup(remark)),
            None => rule,
        }
    }

    fn line(
        &self,
        line: &Line,
        setting: Setting,
        class: &str,
        by: &str,
        stops: Option<&mut Vec<String>>,
    ) -> String {
        let light = self.light || setting.light;
        let setting = Setting { room: Some(self.widths.proof), opens: true, light, ..setting };
        let doubt =
            if matches!(line.relation, Relation::Start | Relation::Equal) { "" } else { " doubt" };
        let term = setting.markup(&line.term, stops);
        format!(
            r#"<div class="line{class}{doubt}"><span class="by">{by}</span> <span class="whole"><span class="sign">{}</span>{term}</span>{}</div>"#,
            line.relation.symbol(),
            new_names(line, setting)
        )
    }

    /// The line with the configuration's meaning, and a button for those that lead to it.
    fn folded(&self) -> String {
        let outline = self.lines(Detail::Outline, &[]);
        let last = outline.len().saturating_sub(1);
        let line = |(at, line): (usize, &Line)| {
            let by = match line.finer {
                _ if at < last => reason(line),
                0 => reason(line),
                _ => r#"<button type="button" aria-expanded="false">unfold</button>"#.to_owned(),
            };
            let redex = at == last && self.standing == Standing::Previous;
            self.line(line, Setting { redex, ..Setting::default() }, "", &by, None)
        };
        outline.iter().enumerate().map(line).collect()
    }

    /// The lines to draw besides the last. Deep in an expression, one row can have thousands.
    fn page(&self, lines: usize) -> std::ops::Range<usize> {
        match lines {
            _ if lines <= 2 * PAGE => 0..lines,
            _ if self.revealed.is_some() => lines - PAGE..lines,
            _ => self.first_line.min(lines - PAGE)..self.first_line.min(lines - PAGE) + PAGE,
        }
    }

    fn unfolded(&self) -> String {
        let mut lines = self.lines(self.detail, &self.open_lines);
        lines.truncate(self.revealed.unwrap_or(usize::MAX));
        let current = self.standing == Standing::Current;
        let mut markup = String::new();
        if !self.always_open() {
            markup += r#"<div class="fold"><button type="button" aria-expanded="true">fold</button></div>"#;
        }
        let mut stops = Vec::new();
        let mut within: Vec<LineId> = Vec::new();
        let drawn = self.page(lines.len());
        let mut filled = 0;
        for (at, line) in lines.iter().enumerate() {
            if self.in_sight.is_some_and(|ems| filled >= 10 * ems) {
                break;
            }
            if !drawn.contains(&at) && at + 1 < lines.len() {
                if at == 0 {
                    markup +=
                        &page_button(drawn.start.saturating_sub(PAGE), drawn.start, "earlier");
                } else if at == drawn.end {
                    markup += &page_button(drawn.end, lines.len() - 1 - drawn.end, "more");
                }
                continue;
            }
            let mut groups = ancestors(&line.id);
            groups.retain(|id| self.open_lines.contains(id));
            let shared = within.iter().zip(&groups).take_while(|(old, new)| old == new).count();
            markup += &"</div>".repeat(within.len() - shared);
            markup.extend(
                (shared..groups.len()).filter_map(|depth| self.group_head(groups.get(..=depth)?)),
            );
            within = groups;

            let newest = at + 1 == lines.len();
            let redex = if newest { self.standing == Standing::Previous } else { true };
            let light = !newest && !self.can_hover;
            let setting = Setting { redex, result: newest && current, light, ..Setting::default() };
            let by = match line.finer {
                0 => reason(line),
                _ => line_button(&line.id, false, &reason(line)),
            };
            let stepwise = self.revealed.is_some() && at + 2 == lines.len();
            let class = if newest || stepwise { "" } else { " passing" };
            let set = self.line(line, setting, class, &by, Some(&mut stops));
            filled += LEADING * height(&set);
            markup += &set;
        }
        markup += &"</div>".repeat(within.len());
        if self.lecturing {
            markup += "<div data-newest></div>";
        }
        markup
    }

    /// Starts the finer lines of the last of `path`, under the reason that it had as one line.
    fn group_head(&self, path: &[LineId]) -> Option<String> {
        let (id, outer) = path.split_last()?;
        let by = self
            .lines(self.detail, outer)
            .iter()
            .find(|line| line.id == *id)
            .map(reason)
            .unwrap_or_default();
        Some(format!(
            r#"<div class="finer"><div class="fold">{}</div>"#,
            line_button(id, true, &format!("{by}, step by step"))
        ))
    }
}

/// How many lines of text some markup takes.
fn height(markup: &str) -> usize {
    markup.matches(r#"class="text""#).count()
}

fn reason(line: &Line) -> String {
    line.by.as_ref().map(inline).unwrap_or_default()
}

fn page_button(first: usize, count: usize, which: &str) -> String {
    let label = format!("{} {which} {}", grouped(count), if count == 1 { "line" } else { "lines" });
    format!(
        r#"<div class="fold"><button type="button" data-from="{first}">… {label}</button></div>"#
    )
}

fn line_button(id: &LineId, open: bool, label: &str) -> String {
    // A button may hold nothing that takes the focus.
    let label = label.replace(r#" tabindex="-1">"#, ">");
    format!(r#"<button type="button" data-line="{id}" aria-expanded="{open}">{label}</button>"#)
}
