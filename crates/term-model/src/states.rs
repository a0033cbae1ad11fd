//! Shows a state ⟪M ; Σ⟫: as a formula, as its named parts, and as pictures of the store and the tape.

use lockstep_base::integer::abbreviated;
use lockstep_base::notation::{Formula, Style, Tag, View};
use lockstep_base::row::{Cell, Component, Entry, Node as Item, Picture, Role};

use std::collections::{BTreeSet, VecDeque};

use super::meta::{Label, Node, Notation, Printer, ShortName, Term, name_of};
use super::operational::{Event, Execution, Machine, Rule};

/// How much a state has room for: parts of its term, frames of its context, and cells.
pub(super) const TERM_ROOM: usize = 36;
pub(super) const FRAMES: usize = 24;
const CELLS_IN_A_ROW: usize = 3;
const CELLS_IN_A_PICTURE: usize = 9;
const EVENTS_ON_A_TAPE: usize = 12;
/// The most short names that are spelled out under a whole state. Each may mention more.
const MAX_SPELLED_OUT: usize = 40;
const NAMES_ON_A_CARD: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct States<'a> {
    pub execution: &'a Execution,
    pub scheme: bool,
}

impl<'a> States<'a> {
    pub fn formula(self, time: usize, view: View) -> Formula {
        let last = self.rule_into(time);
        self.execution.at(time, |machine, next| {
            let mut formula = Formula::default();
            if machine.has_ended() {
                formula.symbol("⟪⟫");
                return formula;
            }
            let is_cut = !view.whole && machine.depth() > FRAMES;
            let term = machine.term(if is_cut { FRAMES } else { usize::MAX }, next.is_some());
            formula.group(0).group(1).symbol("⟪");
            if is_cut {
                formula.ellipsis().symbol(" ");
            }
            let mut printer =
                Printer::new(&mut formula, Notation::new(view, self.scheme, TERM_ROOM));
            printer.print(&term);
            let (mentioned, names) = (printer.locations, printer.short_names);
            if is_cut {
                formula.symbol(" ").ellipsis();
            }
            formula.symbol(" ;").line().group(0);
            let most = if view.whole { usize::MAX } else { CELLS_IN_A_ROW };
            let touched = [(last.as_ref(), Tag::Result), (next.as_ref(), Tag::Redex)];
            let touched: Vec<_> = touched
                .into_iter()
                .filter_map(|(rule, tag)| Some((location_of(rule?)?, tag)))
                .collect();
            let mut shown = chosen(
                touched.iter().map(|(cell, _)| *cell).chain(mentioned),
                machine.allocated,
                most,
            );
            // The primitives would otherwise fill every row.
            let is_primitive = |location| {
                self.execution
                    .store
                    .variable(location)
                    .is_some_and(|variable| variable.primitive && !variable.assigned)
            };
            shown.retain(|cell| {
                view.whole
                    || !is_primitive(*cell)
                    || touched.iter().any(|(location, _)| location == cell)
            });
            self.write_store(&mut formula, machine, &shown, &touched, view);
            formula.end().symbol("⟫").end();
            if view.whole {
                // For a reader who cannot click.
                let equations =
                    spelled_out(names, Notation::new(view, self.scheme, 0), 0, MAX_SPELLED_OUT);
                for (index, equation) in equations.iter().enumerate() {
                    formula
                        .line()
                        .keyword(if index == 0 { "where " } else { "and " })
                        .append(equation);
                }
            }
            formula.end();
            formula
        })
    }

    fn write_store(
        self,
        formula: &mut Formula,
        machine: &Machine,
        shown: &[usize],
        touched: &[(usize, Tag)],
        view: View,
    ) {
        let mut next = 0;
        for &location in shown {
            if next > 0 {
                formula.symbol(",").fill(Style::Symbol);
            }
            if location > std::mem::replace(&mut next, location + 1) {
                formula.ellipsis().symbol(", ");
            }
            let tag = touched
                .iter()
                .find(|(cell, _)| *cell == location)
                .map(|(_, tag)| formula.open(tag.clone()))
                .is_some();
            formula.variable(&format!("l{next}")).symbol(" ↦ ").append(&self.contents(
                location,
                machine.time,
                view,
            ));
            if tag {
                formula.close();
            }
        }
        match machine.allocated {
            0 => drop(formula.symbol("∅")),
            count if next < count => {
                formula.symbol(if next > 0 { ", " } else { "" }).ellipsis();
            }
            _ => {}
        }
    }

    pub fn contents(self, location: usize, time: usize, view: View) -> Formula {
        let contents = self.execution.store.contents(location, time);
        contents.map(|term| Notation::new(view, self.scheme, 8).formula(term)).unwrap_or_default()
    }

    pub fn rule_into(self, time: usize) -> Option<Rule> {
        self.execution.at(time.checked_sub(1)?, |_, rule| rule)
    }

    pub fn components(self, time: usize) -> Vec<(&'static str, Component)> {
        let view = View::default().with_whole(true);
        let term = self
            .execution
            .at(time, |machine, _| (!machine.has_ended()).then(|| machine.term(usize::MAX, false)));
        let term = term
            .map(|term| Notation::new(view, self.scheme, 0).formula(&term).to_string())
            .unwrap_or_default();
        let cells = (0..self.execution.store.len_at(time))
            .map(|location| self.contents(location, time, view).to_string());
        let event = self.execution.events_until(time).last().filter(|(at, _)| *at == time);
        let event = event.map(|(_, event)| ("event", Component::Text(event.to_string())));
        [("term", Component::Text(term)), ("store", Component::List(cells.collect()))]
            .into_iter()
            .chain(event)
            .collect()
    }

    pub fn pictures(self, time: usize, view: View) -> Vec<Picture> {
        let view = view.with_whole(false);
        let (store, last) = (&self.execution.store, self.rule_into(time));
        let touched = last.as_ref().and_then(location_of);
        let mentioned = self.execution.at(time, |machine, _| {
            let (term, mut scratch) = (machine.term(FRAMES, false), Formula::default());
            let mut printer =
                Printer::new(&mut scratch, Notation::new(view, self.scheme, TERM_ROOM));
            printer.print(&term);
            printer.locations
        });
        let allocations = store.len_at(time);
        let cell = |location| {
            Cell::new(
                location + 1,
                store.variable(location).map(|variable| variable.name.clone()),
                self.contents(location, time, view),
                match last {
                    _ if touched != Some(location) => Role::Plain,
                    Some(Rule::Deref(_)) => Role::Redex,
                    _ => Role::Result,
                },
            )
        };
        let cells = chosen(touched.into_iter().chain(mentioned), allocations, CELLS_IN_A_PICTURE)
            .into_iter()
            .map(cell)
            .collect();
        vec![Picture::Store { cells, allocations }, self.tape(time)]
    }

    pub fn tape(self, time: usize) -> Picture {
        let events = self.execution.events_until(time);
        let (earlier, shown) = events.split_at(events.len().saturating_sub(EVENTS_ON_A_TAPE));
        let item = |label, role| Item::new(label, None, role, None, Vec::new());
        let elision =
            (!earlier.is_empty()).then(|| item(format!("{} more", earlier.len()), Role::Elision));
        let shown = shown.iter().map(|(at, event)| {
            item(brief(event), if *at == time { Role::Result } else { Role::Plain })
        });
        Picture::Tape(elision.into_iter().chain(shown).collect())
    }

    /// The term that a transition passed on, under its short name, if `name` is that name.
    pub fn named(self, name: &str) -> Option<(usize, Term)> {
        let time: usize = name.strip_prefix(['κ', 'c', 'M'])?.parse().ok()?;
        if time > self.execution.time() {
            return None;
        }
        let (Rule::Beta(_, named, _) | Rule::New(_, named, _) | Rule::Update(_, named)) =
            self.rule_into(time)?
        else {
            return None;
        };
        let Node::Marked(Label::Short(letter, named_at), _) = named.node() else { return None };
        (name == format!("{letter}{named_at}")).then_some((time, named))
    }

    /// The time of the store that a name such as `Σ2` stands for.
    pub fn named_store(self, name: &str) -> Option<usize> {
        let count: usize = name.strip_prefix('Σ')?.parse().ok()?;
        Some(self.execution.store.changes_until(usize::MAX).get(count.checked_sub(1)?)?.0)
    }

    /// Σₙ, where the first `time` transitions changed the store n times.
    pub fn write_store_name(self, formula: &mut Formula, time: usize) {
        match self.execution.store.changes_until(time).len() {
            0 => drop(formula.symbol("∅")),
            count => name_of(formula, &format!("Σ{count}")),
        }
    }

    /// `Σ₃ = Σ₂[l₂ ↦ 2̂]`, if the store changed between the two times. The short names in it are added to `names`.
    pub fn store_equation(
        self,
        since: usize,
        time: usize,
        view: View,
        names: &mut Vec<ShortName<'a>>,
    ) -> Option<Formula> {
        let store = &self.execution.store;
        let changes = &store.changes_until(time)[store.changes_until(since).len()..];
        let changed: BTreeSet<usize> = changes.iter().map(|(_, location)| *location).collect();
        if changed.is_empty() {
            return None;
        }
        let left_out =
            if view.whole { 0 } else { changed.len().saturating_sub(CELLS_IN_A_PICTURE) };
        let mut formula = Formula::default();
        self.write_store_name(formula.group(2), time);
        self.write_store_name(formula.symbol(" = "), since);
        formula.symbol("[");
        if left_out > 0 {
            formula.ellipsis();
        }
        for (index, location) in changed.into_iter().enumerate().skip(left_out) {
            if index > 0 {
                formula.symbol(",").fill(Style::Symbol);
            }
            formula.variable(&format!("l{}", location + 1)).symbol(" ↦ ");
            let mut printer =
                Printer::new(&mut formula, Notation::new(view, self.scheme, TERM_ROOM));
            printer.print(store.contents(location, time)?);
            names.append(&mut printer.short_names);
        }
        formula.symbol("]").end();
        Some(formula)
    }

    /// What a name such as `κ17` or `Σ2` stands for.
    pub fn look_up(self, name: &str) -> Option<Entry> {
        if let Some(time) = self.named_store(name) {
            let equation = self.store_equation(0, time, View::default(), &mut Vec::new())?;
            return Some(Entry::new(
                name.into(),
                vec![equation],
                Some(format!("The store after transition {time}.")),
            ));
        }
        let (time, named) = self.named(name)?;
        let Node::Marked(Label::Short(letter, _), term) = named.node() else { return None };
        // A card cannot open another, so it also has the first few names that the term leads to.
        let notation = Notation::new(View::default(), self.scheme, 50);
        let formulas = spelled_out(
            vec![ShortName { name: name.into(), time, term }],
            notation,
            0,
            NAMES_ON_A_CARD,
        );
        let kind = match letter {
            'κ' => "continuation",
            'c' => "closure",
            _ => "term",
        };
        Some(Entry::new(
            name.into(),
            formulas,
            Some(format!("The {kind} that transition {time} passed on.")),
        ))
    }
}

/// `κ₃ = …` for each short name that was made after `since`, and then for those that they mention, up to `most`.
pub(super) fn spelled_out<'a>(
    names: Vec<ShortName<'a>>,
    notation: Notation<'a>,
    since: usize,
    most: usize,
) -> Vec<Formula> {
    let (mut pending, mut done, mut equations) =
        (VecDeque::from(names), BTreeSet::new(), Vec::new());
    while equations.len() < most
        && let Some(ShortName { name, time, term }) = pending.pop_front()
    {
        if time <= since || !done.insert(time) {
            continue;
        }
        let mut equation = Formula::default();
        name_of(equation.group(2), &name);
        let mut printer = Printer::new(equation.symbol(" = "), notation);
        printer.print(term);
        pending.extend(printer.short_names);
        equation.end();
        equations.push(equation);
    }
    equations
}

/// An event, with the middle left out of a number too long to read.
pub(super) fn brief(event: &Event) -> String {
    match event {
        Event::Read(n) => format!("?{}", abbreviated(n)),
        Event::Write(n) => format!("!{}", abbreviated(n)),
        _ => event.to_string(),
    }
}

pub(super) fn location_of(rule: &Rule) -> Option<usize> {
    match rule {
        Rule::New(location, ..) | Rule::Deref(location) | Rule::Update(location, _) => {
            Some(*location)
        }
        _ => None,
    }
}

/// At most `most` of `count` locations, in order: the `wanted` ones, and then the newest.
pub(super) fn chosen(wanted: impl Iterator<Item = usize>, count: usize, most: usize) -> Vec<usize> {
    if count <= most {
        return (0..count).collect();
    }
    let mut chosen = Vec::new();
    for location in wanted.filter(|location| *location < count).chain((0..count).rev()) {
        if chosen.len() == most {
            break;
        }
        if let Err(at) = chosen.binary_search(&location) {
            chosen.insert(at, location);
        }
    }
    chosen
}
