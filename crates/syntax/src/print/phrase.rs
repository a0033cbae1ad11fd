//! Prints phrases and configurations, with the middle of a long one left out.

use lockstep_base::budget::deep;
use lockstep_base::notation::{Style, Tag};

use super::Printer;
use crate::{Bracket, Form, Phrase, Sequence, Symbolic};

/// A longer list is cut to this many items at its start, and its last.
const LEADING: usize = 14;
/// How many levels are shown around, and inside, the marked part of a deep phrase.
const LEVELS: usize = 6;
/// A phrase no larger than this is never cut.
const SMALL: u64 = 40;

/// How the items of a list are set off from each other.
#[derive(Clone, Copy, PartialEq)]
enum Separator {
    Space,
    Comma,
    /// `C . Q` and `Q₁ @ Q₂`, for a sequence with a metavariable for a part of it.
    Dot,
}

impl Printer {
    pub fn phrase(&mut self, phrase: &Phrase) {
        deep(|| self.phrase_within(phrase, 0));
    }

    /// `below` counts the levels since the last mark.
    fn phrase_within(&mut self, phrase: &Phrase, below: usize) {
        if matches!(phrase.form(), Form::Node(..) | Form::Map(_)) {
            return self.concrete(phrase);
        }
        let below = if self.is_marked() { 0 } else { below + 1 };
        let large = !self.view.whole && phrase.size() > SMALL && phrase.depth() > 0;
        if large && self.place.shown == LEVELS && self.skip_to_marks(phrase) {
            return;
        }
        let marks = self.open_marks()
            + phrase.span().map_or(0, |span| {
                self.open(Tag::Source(span));
                1
            });
        match phrase.form() {
            Form::Numeral(n) => self.integer(Style::Code, n),
            Form::Symbol(word) => _ = self.put(Style::Code, word.to_string()),
            Form::Variable(name, _) => _ = self.variable(name),
            Form::Symbolic(symbolic) => self.symbolic(symbolic),
            Form::List(Bracket::Round, _)
                if below > 0 && (large && below > LEVELS || self.is_full()) =>
            {
                self.put(Style::Code, "(").ellipsis().put(Style::Code, ")");
            }
            Form::List(Bracket::Round, items) => {
                self.group(1).put(Style::Code, "(");
                self.items(items, Separator::Space, below);
                self.put(Style::Code, ")").end();
            }
            Form::List(Bracket::None, items) => self.sequence(items, Separator::Space, below),
            Form::List(Bracket::Angle, parts) => self.configuration(parts),
            Form::Node(..) | Form::Map(_) => {}
        }
        self.close_marks(marks);
    }

    fn symbolic(&mut self, symbolic: &Symbolic) {
        let outer = self.enter_unmarked();
        match symbolic {
            Symbolic::Name(name) => _ = self.variable(name),
            Symbolic::Operation(operation, left, right) => {
                self.symbol("(");
                self.phrase(left);
                self.fill(Style::Symbol).symbol(operation.symbol()).symbol(" ");
                self.phrase(right);
                self.symbol(")");
            }
        }
        self.place = outer;
    }

    /// Leaves out the levels between here and the few around the marks.
    fn skip_to_marks(&mut self, phrase: &Phrase) -> bool {
        let path = self.path_to_marks();
        let Some(skipped) = path.len().checked_sub(LEVELS).filter(|&skipped| skipped > 1) else {
            return false;
        };
        let outer = self.place;
        let mut part = phrase;
        for &index in &path[..skipped] {
            self.enter(index as usize);
            part = part.item(index as usize).unwrap_or(part);
        }
        self.put(Style::Code, "(").ellipsis().fill(Style::Code);
        self.phrase_within(part, 0);
        self.fill(Style::Code).ellipsis().put(Style::Code, ")");
        self.place = outer;
        true
    }

    fn sequence(&mut self, items: &Sequence, separator: Separator, below: usize) {
        let spliced = items.is_open() && items.iter().any(Phrase::is_splice);
        self.group(0);
        self.items(items, if spliced { Separator::Dot } else { separator }, below);
        self.end();
    }

    /// `⟨3 sub, [7, 8]⟩`: the first part is code, and any later sequence is a stack or a store.
    fn configuration(&mut self, parts: &Sequence) {
        self.group(1).symbol("⟨");
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                self.symbol(",").line();
            }
            let outer = self.enter(index);
            match part.form() {
                Form::List(Bracket::None, items)
                    if (index > 0 || items.is_empty())
                        && !items.iter().take(LEADING).any(Phrase::is_splice) =>
                {
                    let marks = self.open_marks();
                    self.bracketed(items);
                    self.close_marks(marks);
                }
                _ => self.phrase_within(part, 0),
            }
            self.place = outer;
        }
        self.symbol("⟩").end();
    }

    /// `[7, 8]`.
    pub fn bracketed(&mut self, items: &Sequence) {
        self.group(1).symbol("[");
        self.items(items, Separator::Comma, 0);
        self.symbol("]").end();
    }

    fn items(&mut self, items: &Sequence, separator: Separator, below: usize) {
        let depth = self.place.depth;
        let here = self.marks().filter(|(_, region)| region.path.len() == depth);
        let mut ranges: Vec<_> =
            here.filter_map(|(tag, region)| Some((tag.clone(), region.items.clone()?))).collect();
        // Ranges start together at the top of a stack, so the longer must open first.
        ranges.retain(|(_, range)| !range.is_empty());
        if ranges.len() == 2 && ranges[0].1.end < ranges[1].1.end {
            ranges.swap(0, 1);
        }
        let cut = items.len() > LEADING + 4 && !self.has_room_for(items.size());
        let leading = items.iter().take(if cut { LEADING } else { usize::MAX }).enumerate();
        let last = items.last().filter(|_| cut).map(|item| (items.len() - 1, item));
        let (mut open, mut after_splice) = (Vec::new(), false);
        for (index, item) in leading.chain(last) {
            if index > 0 {
                self.separate(separator, after_splice);
            }
            if cut && index > LEADING {
                self.ellipsis();
                self.close_marks(open.iter().filter(|&&end| end <= index).count());
                open.retain(|&end| end > index);
                self.separate(separator, false);
            }
            for (tag, range) in ranges.iter().filter(|(_, range)| range.start == index) {
                self.open(tag.clone());
                open.push(range.end);
            }
            let outer = self.enter(index);
            deep(|| self.phrase_within(item, below));
            self.place = outer;
            self.close_marks(open.iter().filter(|&&end| end == index + 1).count());
            open.retain(|&end| end != index + 1);
            after_splice = item.is_splice();
        }
        self.close_marks(open.len());
    }

    fn separate(&mut self, separator: Separator, after_splice: bool) {
        match separator {
            Separator::Space => self.fill(Style::Code),
            Separator::Comma => self.symbol(",").fill(Style::Symbol),
            Separator::Dot => {
                self.symbol(if after_splice { " @" } else { " ." }).fill(Style::Symbol)
            }
        };
    }
}
