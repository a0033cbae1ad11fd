//! What a run of format 2 shows besides its rows: trees, the transitions on offer, and maps.

use lockstep_base::diagnostic::Span;
use lockstep_base::notation::{Formula, Tag, View};
use lockstep_base::row::Role;
use lockstep_rules::{Transition, code, part_at};
use lockstep_syntax::print::{Printer, Region};
use lockstep_syntax::{Grammar, Map, Phrase};

use super::steps::Steps;
use super::strand::Progress;
use super::{Named, Tree, tree, wording};
use crate::{Program, Run};

/// A longer map is cut, but keeps the entries that changed.
const MAX_BINDINGS: usize = 100;

/// One of the transitions that a configuration can make.
#[derive(Clone)]
#[non_exhaustive]
pub struct Offer {
    /// The rule that does the work.
    pub rule: String,
    /// The redex alone.
    pub redex: Formula,
    /// Its place in the program's text, if it has one.
    pub span: Option<Span>,
    /// The configuration that it leads to, with what it produced tagged.
    pub result: Formula,
    /// Its derivation.
    pub tree: Tree,
    /// Whether it is the one that the run takes.
    pub is_taken: bool,
    /// The [`Options::choices`](crate::Options::choices) of the run that takes it.
    pub choices: Vec<usize>,
}

/// A store, an environment or a typing context.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Table {
    /// The name of its domain.
    pub name: String,
    /// Its entries, in order.
    pub bindings: Vec<Binding>,
    /// How many more it has.
    pub left_out: usize,
}

/// An entry of a [`Table`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Binding {
    /// The key.
    pub key: Formula,
    /// The value.
    pub value: Formula,
    /// [`Role::Result`] if it is new or has changed, and [`Role::Elision`] if a later entry hides it.
    pub role: Role,
}

/// The maps that are components of a configuration or a judgment.
fn maps(phrase: &Phrase) -> Vec<&Map> {
    let parts = std::iter::once(phrase).chain(phrase.children()).flat_map(|part| {
        let is_configuration =
            !part.is(phrase) && part.production().is_some_and(|form| form.is_notation());
        if is_configuration { part.children() } else { std::slice::from_ref(part) }
    });
    parts.filter_map(Phrase::as_map).collect()
}

pub(super) fn tables(
    grammar: &Grammar,
    phrase: &Phrase,
    before: Option<&Phrase>,
    view: View,
) -> Vec<Table> {
    let (now, before) = (maps(phrase), before.map_or_else(Vec::new, maps));
    let table = |(position, map): (usize, &&Map)| {
        let is_alike = |other: &&&Map| other.domain().sort == map.domain().sort;
        let old = now[..position].iter().find(is_alike).or(before.iter().find(is_alike));
        let role = |index: usize, key: &Phrase, value: &Phrase| match old {
            _ if map.position(key) != Some(index) => Role::Elision,
            Some(old) if old.position(key).is_none() || old.get(key) != Some(value) => Role::Result,
            _ => Role::Plain,
        };
        let mut bindings = Vec::new();
        for (index, (key, value)) in map.entries().enumerate() {
            let role = role(index, key, value);
            if bindings.len() < MAX_BINDINGS
                || role == Role::Result && bindings.len() < 2 * MAX_BINDINGS
            {
                bindings.push(Binding {
                    key: wording::formula(key, view),
                    value: wording::formula(value, view),
                    role,
                });
            }
        }
        Table {
            name: grammar.name(map.domain().sort),
            left_out: map.keys().len() - bindings.len(),
            bindings,
        }
    };
    now.iter().enumerate().map(table).collect()
}

/// Where a transition's result is in the configuration that it leads to.
pub(super) fn produced(from: &Phrase, transition: &Transition) -> Option<Vec<u32>> {
    let (before, after) = (code(from).0, code(&transition.to).0);
    let within = transition.redex.strip_prefix(&before[..]).unwrap_or(&transition.redex);
    let path =
        if before == after { transition.redex.clone() } else { [&after[..], within].concat() };
    part_at(&transition.to, &path).map(|_| path)
}

pub(crate) fn marked(
    phrase: &Phrase,
    marks: impl IntoIterator<Item = (Tag, Vec<u32>)>,
    view: View,
) -> Formula {
    let marks = marks.into_iter().map(|(tag, path)| (tag, Region::at(path)));
    Printer::marked(view, marks.collect(), |p| p.phrase(phrase))
}

impl Named {
    fn offers(&self, steps: &Steps, row: usize, view: View) -> Option<Vec<Offer>> {
        let (engine, from) = (steps.evaluation.relation.engine(), steps.configuration(row)?);
        let earlier: Vec<usize> = (steps.first_row()..row).map(|row| steps.choice(row)).collect();
        let offer = |(choice, transition): (usize, Transition)| {
            let redex = part_at(&from, &transition.redex).unwrap_or(&from);
            let mut choices = [&earlier[..], &[choice]].concat();
            choices.truncate(
                choices.iter().rposition(|&choice| choice > 0).map_or(0, |last| last + 1),
            );
            Offer {
                rule: engine.rules()[transition.rule].name.to_string(),
                redex: wording::formula(redex, view),
                span: tree::place(&self.program, redex),
                result: marked(
                    &transition.to,
                    produced(&from, &transition).map(|path| (Tag::Result, path)),
                    view,
                ),
                tree: Tree::new(engine, &transition.tree, &self.program),
                is_taken: choice == steps.choice(row),
                choices,
            }
        };
        Some(steps.offer(row)?.transitions.into_iter().enumerate().map(offer).collect())
    }

    pub(super) fn tree(&self, column: usize, row: usize) -> Option<Tree> {
        let strand = self.column(column)?;
        let node = match &strand.progress {
            Progress::Derivation(deriving) => {
                strand.ending().and_then(|_| deriving.tree())?.clone()
            }
            Progress::Transitions(steps) if row <= steps.last_row() => {
                steps.transition(row.checked_sub(1)?)?.tree
            }
            Progress::Transitions(steps) if matches!(strand.ending()?, super::Ending::Stuck(_)) => {
                wording::telling_failure(
                    &steps.evaluation,
                    &steps.configuration(steps.last_row())?,
                )?
            }
            _ => return None,
        };
        Some(Tree::new(&self.engine, &node, &self.program))
    }
}

/// For format 2. A column is 0 on the left and 1 on the right, as in [`Program::columns`].
impl Run {
    /// For a run by one derivation, its whole tree, whatever the row: row k shows [`Tree::nth`] k. For a run by
    /// transitions, the tree of the one into this row, or how far the search got if the run is stuck there.
    pub fn tree(&self, column: usize, row: usize) -> Option<Tree> {
        self.named()?.tree(column, row)
    }

    /// The transitions that the left column's configuration can make. The first is the one that is taken by default.
    pub fn offers(&self, row: usize, view: View) -> Vec<Offer> {
        let offers =
            self.named().and_then(|named| named.offers(named.column(0)?.steps()?, row, view));
        offers.into_iter().flatten().collect()
    }

    /// The left column's configuration, with the redex of each of its first 32 offers tagged as a [`Tag::Choice`].
    pub fn with_offers(&self, row: usize, view: View) -> Option<Formula> {
        let steps = self.named()?.column(0)?.steps()?;
        let redexes = steps.offer(row)?.transitions.into_iter().enumerate();
        let marks = redexes.map(|(choice, transition)| (Tag::Choice(choice), transition.redex));
        Some(marked(&steps.configuration(row)?, marks, view))
    }

    /// The stores and environments of a column's row, with what has changed since the row before.
    pub fn tables(&self, column: usize, row: usize, view: View) -> Vec<Table> {
        let tables = || {
            let named = self.named()?;
            let Some(steps) = named.column(column)?.steps() else {
                return Some(named.tree(column, row)?.nth(row as u64)?.1.tables(view));
            };
            let row = row.min(steps.last_row());
            let before = row.checked_sub(1).and_then(|earlier| steps.configuration(earlier));
            Some(tables(named.engine.grammar(), &steps.configuration(row)?, before.as_ref(), view))
        };
        tables().into_iter().flatten().collect()
    }

    /// Where a run first took one of several transitions, and where it first renamed a variable, if it did so early on.
    pub fn notes(&self) -> Vec<String> {
        self.named().map_or_else(Vec::new, Named::notes)
    }
}

impl Program {
    /// For each bound variable in its text: its place, and its binder's.
    pub fn binders(&self) -> Vec<(Span, Span)> {
        self.definition.grammar().desugar(&self.phrase).binding_places()
    }
}
