//! The state shared by the printers of terms, phrases and rules: the view, the marks, and how much may still be shown.

mod concrete;
mod phrase;

use std::ops::{Deref, DerefMut, Range};

use lockstep_base::integer::{self, Int};
use lockstep_base::notation::{Formula, Style, Tag, View};

/// A part of a term or phrase: the one at `path`, or some of its items.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Region {
    pub path: Vec<u32>,
    pub items: Option<Range<usize>>,
}

impl Region {
    pub fn at(path: Vec<u32>) -> Self {
        Self { path, items: None }
    }
}

pub struct Printer {
    pub formula: Formula,
    pub view: View,
    marks: Vec<(Tag, Region)>,
    /// The marks at or below the part being printed, and the length of that part's path.
    pub place: Place,
    /// The variables that are short names for something, and can be looked up.
    pub abbreviations: Vec<crate::Name>,
}

#[derive(Clone, Copy, Default)]
pub struct Place {
    pub depth: usize,
    /// A bit for each mark.
    marks: u32,
    /// How many levels are printed around it. Fewer than `depth` where some were left out.
    pub shown: usize,
}

/// Past this many tokens, parts that hold no mark are left out.
const ROOM: usize = 1_500;

impl Printer {
    pub fn print(view: View, print: impl FnOnce(&mut Self)) -> Formula {
        Self::marked(view, Vec::new(), print)
    }

    pub fn marked(
        view: View,
        mut marks: Vec<(Tag, Region)>,
        print: impl FnOnce(&mut Self),
    ) -> Formula {
        marks.truncate(32);
        let place = Place { marks: ((1u64 << marks.len()) - 1) as u32, ..Place::default() };
        let mut printer =
            Self { formula: Formula::default(), view, marks, place, abbreviations: Vec::new() };
        print(&mut printer);
        printer.formula
    }

    /// The marks at or below the current part.
    pub fn marks(&self) -> impl Iterator<Item = &(Tag, Region)> + Clone {
        let live = self.place.marks;
        self.marks.iter().enumerate().filter(move |(i, _)| live >> i & 1 == 1).map(|(_, mark)| mark)
    }

    pub fn is_marked(&self) -> bool {
        self.place.marks != 0
    }

    pub fn is_full(&self) -> bool {
        self.formula.len() > if self.view.whole { Formula::MAX_TOKENS } else { ROOM }
    }

    /// Whether a long list of this many atoms is to be shown whole.
    pub fn has_room_for(&self, atoms: u64) -> bool {
        self.view.whole && self.formula.len() as u64 + 4 * atoms < Formula::MAX_TOKENS as u64
    }

    /// Moves to a child, and returns the place to come back to.
    pub fn enter(&mut self, child: usize) -> Place {
        let outer = self.place;
        for (i, (_, region)) in self.marks.iter().enumerate() {
            if region.path.get(outer.depth) != Some(&(child as u32)) {
                self.place.marks &= !(1 << i);
            }
        }
        self.place.depth += 1;
        self.place.shown += 1;
        outer
    }

    /// Moves to a part that no mark can reach, such as a phrase inside a term.
    pub fn enter_unmarked(&mut self) -> Place {
        std::mem::take(&mut self.place)
    }

    /// Opens the tags that mark the whole current part, and says how many to close.
    pub fn open_marks(&mut self) -> usize {
        let depth = self.place.depth;
        let here =
            self.marks().filter(|(_, region)| region.path.len() == depth && region.items.is_none());
        let tags: Vec<Tag> = here.map(|(tag, _)| tag.clone()).collect();
        let count = tags.len();
        tags.into_iter().for_each(|tag| _ = self.formula.open(tag));
        count
    }

    pub fn close_marks(&mut self, count: usize) {
        (0..count).for_each(|_| _ = self.formula.close());
    }

    /// The children that lead to the marks, as far as all marks agree.
    pub fn path_to_marks(&self) -> Vec<u32> {
        let mut paths = self.marks().map(|(_, region)| &region.path[self.place.depth..]);
        let first = paths.next().unwrap_or_default();
        let common =
            paths.map(|path| path.iter().zip(first).take_while(|(a, b)| a == b).count()).min();
        first[..common.unwrap_or(first.len())].to_vec()
    }

    pub fn integer(&mut self, style: Style, n: &Int) {
        let text = if self.view.whole { n.to_string() } else { integer::abbreviated(n) };
        match text.split_once('…') {
            Some((start, end)) => {
                self.put(style, start.to_owned()).ellipsis().put(style, end.to_owned())
            }
            None => self.put(style, text),
        };
    }

    pub fn variable(&mut self, name: &str) -> &mut Formula {
        if !self.abbreviations.iter().any(|known| **known == *name) {
            return self.formula.variable(name);
        }
        self.formula.open(Tag::Name(name.to_owned())).variable(name).close()
    }

    /// A name that can be looked up.
    pub fn name(&mut self, style: Style, name: &str) {
        self.open(Tag::Name(name.to_owned()));
        if name.contains('_') { self.variable(name) } else { self.put(style, name.to_owned()) }
            .close();
    }

    /// A domain expression, given as text.
    pub fn domain(&mut self, text: &str) {
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let in_name = |c: char| c.is_alphanumeric() || "-_&".contains(c);
            let length = if first.is_alphabetic() {
                rest.find(|c| !in_name(c)).unwrap_or(rest.len())
            } else {
                first.len_utf8()
            };
            let (part, after) = rest.split_at(length);
            match first {
                ' ' => _ = self.fill(Style::Symbol),
                _ if first.is_uppercase() && length > 1 => self.name(Style::Name, part),
                _ if first.is_alphabetic() => _ = self.put(Style::Name, part.to_owned()),
                _ => _ = self.put(Style::Symbol, part.to_owned()),
            }
            rest = after;
        }
    }
}

impl Deref for Printer {
    type Target = Formula;

    fn deref(&self) -> &Formula {
        &self.formula
    }
}

impl DerefMut for Printer {
    fn deref_mut(&mut self) -> &mut Formula {
        &mut self.formula
    }
}
