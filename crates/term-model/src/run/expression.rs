//! A state as a reader of the source sees it: the expression being evaluated, its environment and the store.

use lockstep_base::diagnostic::Span;
use lockstep_base::integer::abbreviated;
use lockstep_base::notation::{Formula, Style, Tag, View};

use super::Run;
use super::places::Place;
use crate::explain::shown;
use crate::meta::delta::{Part, Value};
use crate::meta::{Constant, Cursor, Node, Notation, Term};
use crate::operational::{Event, Rule, Step};
use crate::phrases::collapsed;
use crate::states::{chosen, location_of};

/// How much a row has room for: characters of its expression, variables, and cells.
const CHARACTERS: usize = 72;
const VARIABLES: usize = 4;
const CELLS: usize = 4;
/// How far out the environment is searched for the variables that the expression uses.
const SEARCHED: usize = 64;

/// A variable, and the location or value that it stands for.
type Environment = Vec<(String, Term)>;

impl Run {
    /// The phrase, as typed, that the state at this time is about to evaluate.
    pub(super) fn evaluated(&self, time: usize) -> Option<&Place> {
        let Step::Enter(phrase) = self.execution.at(time, |_, next| next)?.step() else {
            return None;
        };
        self.places.with_sugar(phrase).last()
    }

    /// `⟨(+ x 1), {x ↦ l₂}, {l₂ ↦ 1}⟩`, or `⟨(+ x 1) gives 2, {l₂ ↦ 1}⟩`
    pub(super) fn by_expression(&self, row: usize, time: usize, view: View) -> Formula {
        let mut formula = Formula::default();
        let mut locations = Vec::new();
        formula.group(1).symbol("⟨").group(0);
        match self.evaluated(time) {
            Some(place) => {
                self.write_source(formula.open(Tag::Redex), place.phrase.span, view);
                formula.close().end().symbol(",").fill(Style::Symbol);
                let (environment, is_cut) = self.environment(place, time, view);
                for (_, term) in environment.iter().rev() {
                    if let Node::Location(location) = Cursor::new(term).node() {
                        locations.push(*location);
                    }
                }
                let entries = environment.iter().map(|(name, term)| {
                    Formula::build(|entry| {
                        entry
                            .put(Style::Code, name.clone())
                            .symbol(" ↦ ")
                            .append(&self.value(term, view));
                    })
                });
                write_map(&mut formula, entries.collect(), is_cut);
            }
            None => {
                self.write_result(&mut formula, time, view);
                formula.end();
            }
        }
        self.write_cells(formula.symbol(",").fill(Style::Symbol), row, time, locations, view);
        formula.symbol("⟩").end();
        formula
    }

    fn write_source(&self, formula: &mut Formula, span: Span, view: View) {
        let text = collapsed(
            &self.source.code[span.range()],
            if view.whole { usize::MAX } else { CHARACTERS },
        );
        let start = text.strip_suffix('…');
        formula
            .open(Tag::Source(span))
            .words(&format!("`{}`", start.unwrap_or(&text).replace('`', "'")));
        if start.is_some() {
            formula.ellipsis();
        }
        formula.close();
    }

    /// What the last transition did, where no expression is about to be evaluated.
    fn write_result(&self, formula: &mut Formula, time: usize, view: View) {
        let last = self.states().rule_into(time);
        let (head, passed) =
            self.execution.at(time, |machine, _| (machine.head(), machine.operands(1).pop()));
        let has_place = matches!(
            last,
            Some(Rule::Io(_) | Rule::Delta(Constant::Primitive(_) | Constant::Compute))
        );
        match self
            .execution
            .at(time.saturating_sub(1), |machine, _| machine.site)
            .filter(|_| has_place)
        {
            Some(span) => self.write_source(formula, span, view),
            None => drop(formula.words("the program")),
        }
        match (last, Cursor::new(&head).constant(), passed) {
            (Some(Rule::Io(Event::Read(n))), ..) => {
                formula.words(&format!(" reads `{}`", abbreviated(&n)))
            }
            (Some(Rule::Io(Event::Write(n))), ..) => {
                formula.words(&format!(" writes `{}`", abbreviated(&n)))
            }
            (_, Some(Constant::Error(_)), _) => formula.words(" fails"),
            (None, ..) => formula.words(" starts"),
            (_, _, Some(value)) => {
                formula.words(" gives ").open(Tag::Result).append(&self.value(&value, view)).close()
            }
            _ => formula.words(" is done"),
        };
    }

    /// The variables that the expression uses, and then the innermost, outermost first; and whether there are more.
    fn environment(&self, place: &Place, time: usize, view: View) -> (Environment, bool) {
        let (most, searched) =
            if view.whole { (usize::MAX, usize::MAX) } else { (VARIABLES, SEARCHED) };
        let mut names = std::collections::BTreeSet::new();
        let mut visible: Vec<_> = self
            .places
            .scope(place)
            .take(searched)
            .filter(|(x, _)| names.insert(&x.name))
            .collect();
        let count = visible.len();
        visible.sort_by_key(|(_, index)| !place.term.may_use(*index));
        visible.truncate(most);
        visible.sort_by_key(|(_, index)| std::cmp::Reverse(*index));
        // The machine keeps no environment for a part that uses none of it.
        let environment: Environment = self.execution.at(time, |machine, _| {
            visible
                .iter()
                .filter_map(|(x, index)| Some((x.name.clone(), machine.look_up(*index)?.clone())))
                .collect()
        });
        let is_cut = environment.len() < count;
        (environment, is_cut)
    }

    /// The cell that the row changed, those of the environment, and the newest. The primitives' are left out.
    fn write_cells(
        &self,
        formula: &mut Formula,
        row: usize,
        time: usize,
        wanted: Vec<usize>,
        view: View,
    ) {
        let store = &self.execution.store;
        let is_primitive = |location: &usize| {
            store.variable(*location).is_some_and(|x| x.primitive && !x.assigned)
        };
        let since = self.times(row).map_or(time, |times| times.start);
        let changed = store
            .changes_until(time)
            .last()
            .filter(|(at, _)| *at > since)
            .map(|(_, location)| *location);
        let read = self.execution.at(time + 1, |_, next| next).as_ref().and_then(location_of);
        let count = store.len_at(time);
        let mut locations = chosen(
            changed.into_iter().chain(wanted),
            count,
            if view.whole { usize::MAX } else { CELLS },
        );
        locations.retain(|location| !is_primitive(location));
        let primitives =
            (0..count.min(crate::scheme::PRIMITIVES.len())).filter(is_primitive).count();
        let cell = |&location: &usize| {
            let tag = match Some(location) {
                touched if touched == changed => Some(Tag::Result),
                touched if touched == read => Some(Tag::Redex),
                _ => None,
            };
            let mut entry = Formula::default();
            entry
                .variable(&format!("l{}", location + 1))
                .symbol(" ↦ ")
                .append(&self.value(store.contents(location, time)?, view));
            Some(match tag {
                Some(tag) => Formula::build(|tagged| {
                    tagged.open(tag).append(&entry).close();
                }),
                None => entry,
            })
        };
        write_map(
            formula,
            locations.iter().filter_map(cell).collect(),
            locations.len() + primitives < count,
        );
    }

    /// An integer or a boolean as Scheme prints it, and anything else as a term.
    fn value(&self, term: &Term, view: View) -> Formula {
        let (is_scheme, part) =
            (self.source.dialect.is_scheme(), Part::of(std::slice::from_ref(term), 0));
        match part.value() {
            Ok(Value::Integer(_) | Value::Boolean(_)) if is_scheme => {
                Formula::sentence(&format!("`{}`", shown(part, view.whole)))
            }
            _ => Notation::new(view, is_scheme, 8).formula(term),
        }
    }
}

fn write_map(formula: &mut Formula, entries: Vec<Formula>, is_cut: bool) {
    formula.group(1).symbol("{");
    if is_cut {
        formula.ellipsis();
    }
    for (index, entry) in entries.iter().enumerate() {
        if index > 0 || is_cut {
            formula.symbol(",").fill(Style::Symbol);
        }
        formula.append(entry);
    }
    formula.symbol("}").end();
}
