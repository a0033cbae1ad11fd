//! Prints the phrases of a concrete grammar, with just the parentheses that reading them needs.

use lockstep_base::notation::{Style, Tag};

use super::{Place, Printer};
use crate::production::Edges;
use crate::spelling::is_word_character;
use crate::{Form, Gap, Map, Part, Phrase, Production, Role, Terminal};

/// Unless everything is to be shown, this many levels are kept on each side of those left out above a mark.
const LEVELS: usize = 24;

/// What is still to be printed. A phrase may be as deep as it is long, so this is kept on the heap.
enum Task<'a> {
    Phrase(Operand<'a>),
    Terminal(&'a Terminal, Style),
    Text(Style, &'static str),
    Separator(&'a str),
    Gap(Gap),
    Fill,
    Ellipsis,
    EndGroup,
    CloseTags(usize),
}

#[derive(Clone, Copy)]
struct Operand<'a> {
    phrase: &'a Phrase,
    place: Place,
    parenthesised: Edges,
    /// Whether it goes on with its parent's form, as in `a; b; c`, and so shares its line breaks.
    continues: bool,
}

impl Printer {
    pub(super) fn concrete(&mut self, phrase: &Phrase) {
        let outer = self.place;
        let mut tasks = vec![Task::Phrase(self.operand(phrase, None))];
        // The last character printed, unless a space came after it.
        let mut last = None;
        while let Some(task) = tasks.pop() {
            match task {
                Task::Phrase(operand) => {
                    let first = tasks.len();
                    self.place = operand.place;
                    self.start(operand, &mut last, &mut tasks);
                    tasks[first..].reverse();
                }
                Task::Terminal(terminal, style) => {
                    self.keep_apart(&mut last, &terminal.text);
                    self.terminal(terminal, style);
                }
                Task::Text(style, text) => {
                    self.keep_apart(&mut last, text);
                    self.put(style, text);
                }
                Task::Separator(text) => {
                    last = None;
                    self.put(Style::Symbol, format!(" {text} "));
                }
                Task::Gap(Gap::None) => {}
                Task::Gap(Gap::Space) => (last, _) = (None, self.put(Style::Code, " ")),
                Task::Gap(Gap::Break) => (last, _) = (None, self.line()),
                Task::Fill => (last, _) = (None, self.fill(Style::Code)),
                Task::Ellipsis => _ = self.ellipsis(),
                Task::EndGroup => _ = self.end(),
                Task::CloseTags(count) => self.close_marks(count),
            }
        }
        self.place = outer;
    }

    pub fn terminal(&mut self, terminal: &Terminal, style: Style) {
        let Some(subscript) = &terminal.subscript else {
            let is_word = terminal.text.starts_with(is_word_character);
            let style = if is_word { Style::Code } else { style };
            self.put(style, terminal.text.to_string());
            return;
        };
        self.put(Style::Code, terminal.text.to_string())
            .put(Style::Subscript, subscript.to_string());
    }

    /// Puts a space where two tokens would otherwise be read as one, or as the start of a comment.
    fn keep_apart(&mut self, last: &mut Option<char>, next: &str) {
        if let (Some(before), Some(after)) = (*last, next.chars().next()) {
            let joins = is_word_character(before) && is_word_character(after);
            if joins || matches!((before, after), ('-', '-') | ('/', '/') | ('(', '*')) {
                self.put(Style::Code, " ");
            }
        }
        *last = next.chars().next_back().filter(|_| next != "'");
    }

    /// The current phrase, or one of its children.
    fn operand<'a>(&mut self, phrase: &'a Phrase, child: Option<usize>) -> Operand<'a> {
        let outer = self.place;
        if let Some(child) = child {
            self.enter(child);
        }
        let place = std::mem::replace(&mut self.place, outer);
        Operand { phrase, place, parenthesised: Edges::default(), continues: false }
    }

    /// Prints an atom, or adds the tasks for a larger phrase in the order that they are to be done.
    fn start<'a>(
        &mut self,
        operand: Operand<'a>,
        last: &mut Option<char>,
        tasks: &mut Vec<Task<'a>>,
    ) {
        let Operand { phrase, parenthesised, .. } = operand;
        if !phrase.children().is_empty() && self.leaves_out(phrase, tasks) {
            return;
        }
        let in_parentheses = match phrase.form() {
            Form::Node(production, _) => {
                let id = production.id.index();
                production.starts_with_slot() && parenthesised.left.contains(id)
                    || production.ends_with_slot() && parenthesised.right.contains(id)
            }
            // After a prefix `-`, the two would be read as one negative numeral.
            Form::Numeral(n) => {
                *last == Some('-') || *n < 0.into() && parenthesised.left.contains_negative()
            }
            _ => false,
        };
        if in_parentheses {
            self.keep_apart(last, "(");
            self.put(Style::Code, "(");
        }
        match phrase.form() {
            Form::Symbol(word) | Form::Variable(word, _) => self.keep_apart(last, word),
            Form::Numeral(_) | Form::Symbolic(_) => self.keep_apart(last, "0"),
            _ => {}
        }
        if !matches!(phrase.form(), Form::Node(..) | Form::Map(_)) {
            self.atom(phrase);
        } else {
            let mut tags = self.open_marks();
            if let Some(span) = phrase.span() {
                self.open(Tag::Source(span));
                tags += 1;
            }
            let unconstrained =
                Operand { parenthesised: Edges::default(), continues: false, ..operand };
            match phrase.form() {
                Form::Node(form, _) if in_parentheses => self.node(form, unconstrained, tasks),
                Form::Node(form, _) => self.node(form, operand, tasks),
                Form::Map(map) => self.map(map, tasks),
                _ => {}
            }
            tasks.push(Task::CloseTags(tags));
        }
        if in_parentheses {
            tasks.push(Task::Text(Style::Code, ")"));
        }
    }

    fn atom(&mut self, phrase: &Phrase) {
        match phrase.form() {
            // A plain `?` is numbered only to tell it from the others.
            Form::Variable(name, _) if name.starts_with("?_") => {
                let marks = self.open_marks();
                self.symbol("?");
                self.close_marks(marks);
            }
            _ => self.phrase(phrase),
        }
    }

    /// Puts an ellipsis for a phrase that there is no room for, or for the levels far above the marks.
    fn leaves_out<'a>(&mut self, phrase: &'a Phrase, tasks: &mut Vec<Task<'a>>) -> bool {
        if !self.is_marked() {
            let full = self.is_full();
            tasks.extend(full.then_some(Task::Ellipsis));
            return full;
        }
        if self.view.whole || self.place.shown != LEVELS {
            return false;
        }
        let path = self.path_to_marks();
        let Some(skipped) = path.len().checked_sub(LEVELS).filter(|&skipped| skipped > LEVELS)
        else {
            return false;
        };
        let mut part = phrase;
        for &index in &path[..skipped] {
            self.enter(index as usize);
            part = part.item(index as usize).unwrap_or(part);
        }
        let inner = Task::Phrase(self.operand(part, None));
        tasks.extend([Task::Text(Style::Code, "("), Task::Ellipsis, Task::Fill, inner]);
        tasks.extend([Task::Fill, Task::Ellipsis, Task::Text(Style::Code, ")")]);
        true
    }

    fn node<'a>(&mut self, form: &'a Production, whole: Operand<'a>, tasks: &mut Vec<Task<'a>>) {
        let children = whole.phrase.children();
        let style = if form.is_notation { Style::Symbol } else { Style::Code };
        let grouped = !whole.continues && !children.is_empty();
        if grouped {
            self.group(indentation(form));
        }
        let mut after_nothing = false;
        for (position, (gap, part)) in form.parts.iter().enumerate() {
            let (is_first, is_last) = (position == 0, position + 1 == form.parts.len());
            if !std::mem::take(&mut after_nothing) {
                tasks.push(Task::Gap(*gap));
            }
            let index = match part {
                Part::Terminal(terminal) => {
                    tasks.push(Task::Terminal(terminal, style));
                    continue;
                }
                Part::Slot(index) => *index,
            };
            let child = &children[index];
            let is_empty_list = child
                .as_map()
                .is_some_and(|map| map.domain().listed.is_some() && map.keys().is_empty());
            if is_empty_list && form.may_omit(position) {
                after_nothing = is_first;
                continue;
            }
            let is_empty_context =
                |map: &Map| map.keys().is_empty() && map.domain().initially.is_none();
            if form.role == Role::Judgment && child.as_map().is_some_and(is_empty_context) {
                tasks.push(Task::Text(Style::Symbol, "∅"));
                continue;
            }
            let mut operand = self.operand(child, Some(index));
            operand.parenthesised = form.slots[index].parenthesised;
            if is_first {
                operand.parenthesised.left = whole.parenthesised.left;
            }
            if is_last {
                let right = &mut operand.parenthesised.right;
                *right = right.union(&whole.parenthesised.right);
            }
            operand.continues = (is_first || is_last)
                && child.production().is_some_and(|inner| inner.id == form.id);
            tasks.push(Task::Phrase(operand));
        }
        tasks.extend(grouped.then_some(Task::EndGroup));
    }

    /// `{x ↦ 1, y ↦ 2}`, or `x = 1, y = 2` where maps are lists.
    fn map<'a>(&mut self, map: &'a Map, tasks: &mut Vec<Task<'a>>) {
        let listed = map.domain().listed.as_deref();
        let braced = listed.is_none() || map.keys().is_empty();
        self.group(braced.into());
        tasks.extend(braced.then_some(Task::Text(Style::Symbol, "{")));
        for (index, (key, value)) in map.entries().enumerate() {
            if index > 0 {
                tasks.extend([Task::Text(Style::Symbol, ","), Task::Fill]);
            }
            if !self.view.whole && index == 4 * LEVELS {
                tasks.push(Task::Ellipsis);
                break;
            }
            let key = Operand { place: Place::default(), ..self.operand(key, None) };
            let value = self.operand(value, Some(index));
            let between = Task::Separator(listed.unwrap_or("↦"));
            tasks.extend([Task::Phrase(key), between, Task::Phrase(value)]);
        }
        tasks.extend(braced.then_some(Task::Text(Style::Symbol, "}")));
        tasks.push(Task::EndGroup);
    }
}

/// The lines of `a; b; c` stand one under another, and those of `⟨c, σ⟩` just inside the bracket.
fn indentation(form: &Production) -> u8 {
    match form.parts[..] {
        [(_, Part::Slot(_)), (Gap::None, Part::Terminal(_)), _] => 0,
        [(_, Part::Terminal(_)), (Gap::None, _), ..] if !form.ends_with_slot() => 1,
        _ => 2,
    }
}

impl Production {
    /// Whether an empty map may be written as nothing at this part.
    pub(crate) fn may_omit(&self, position: usize) -> bool {
        let is_terminal = |part: Option<&(Gap, Part)>| matches!(part, Some((_, Part::Terminal(_))));
        let after = is_terminal(self.parts.get(position + 1));
        match position {
            0 => self.role == Role::Judgment && after,
            _ => !self.role.is_operation() && after && is_terminal(self.parts.get(position - 1)),
        }
    }
}
