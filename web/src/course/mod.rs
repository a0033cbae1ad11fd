//! What the Step tab adds for a definition with named runs: the choice of runs and of redexes,
//! derivation trees, the reduction graph, and stores.

mod figure;
mod graph;
mod iterates;
mod offers;
mod outline;
pub mod stores;
pub mod tree;

pub use figure::{Figure, FigureFile, FigureView};
pub use offers::{offers, take};

use crate::engine::Named;
use crate::glue;
use crate::parts::{caption, choices, toggle};
use crate::settings::{FOLDED, SHOW, Settings};
use crate::store::Store;
use lockstep_core::{Language, Link, Program, RunKind, RunName};
use serde::{Deserialize, Serialize};
use yew::prelude::*;

/// The languages that have named runs.
pub const LANGUAGES: [Language; 4] =
    [Language::Imp, Language::Lambda, Language::Stlc, Language::Ml];

/// The user's definition, or else the link's language if that has named runs.
pub fn definition_of(link: &Link) -> Option<Named> {
    let language = link.options.language.filter(|language| LANGUAGES.contains(language));
    match &link.options.definition {
        Some(text) => Some(Named::Text(text.as_str().into())),
        None => Some(Named::BuiltIn(language?.id().into())),
    }
}

/// A derivation to be read but not unfolded, as markup.
pub fn still(tree: &lockstep_core::Tree, ems: usize) -> String {
    fn without_buttons(inference: &mut tree::Inference) {
        inference.action = None;
        match &mut inference.above {
            tree::Above::Premises(premises) => premises.iter_mut().for_each(without_buttons),
            tree::Above::Folded(markup) => *markup = r#"<div class="premises">⋮</div>"#.into(),
        }
    }
    let (mut root, below) = outline::Outline::of(tree, &Link::default(), "", None);
    without_buttons(&mut root);
    tree::markup(&root, ems, below.map(|_| "⋮"))
}

/// What stands in the place of the rows.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Showing {
    Rows,
    Trees,
    Graph,
    /// The derivation of a judgment that the user types.
    Derive,
    /// The approximations of each loop.
    Iterates,
}

/// Each with its value in a link, and its name.
const SHOWINGS: [(Showing, &str, &str); 5] = [
    (Showing::Rows, "rows", "Rows"),
    (Showing::Trees, "tree", "Tree"),
    (Showing::Graph, "graph", "Graph"),
    (Showing::Derive, "derive", "Derive"),
    (Showing::Iterates, "iterates", "Iterates"),
];

#[derive(Clone, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    /// What its cells hold.
    pub contents: String,
    is_tree: bool,
}

/// A program's named runs.
#[derive(Clone, Serialize, Deserialize)]
pub struct Runs {
    names: Vec<String>,
    pub columns: Vec<Column>,
    has_transitions: bool,
    /// Whether a program may have loops: its meaning is a function of a store.
    has_iterates: bool,
}

impl Runs {
    /// Runs in the worker. A definition of format 1 has none.
    pub fn of(program: &Program) -> Option<Self> {
        let column = |run: &RunName| Column {
            name: run.name.clone(),
            contents: match run.kind {
                RunKind::Transitions => "configurations",
                RunKind::Derivation => "judgments",
                _ => "equational proof",
            }
            .into(),
            is_tree: run.kind == RunKind::Derivation,
        };
        let (all, columns) = (program.definition().runs(), program.columns());
        (!all.is_empty()).then(|| Self {
            has_iterates: all.iter().any(|run| run.kind == RunKind::Valuation)
                && !program.arguments().is_empty(),
            names: all.into_iter().map(|run| run.name).collect(),
            has_transitions: columns.first().is_some_and(|run| run.kind == RunKind::Transitions),
            columns: columns.iter().map(column).collect(),
        })
    }

    fn offers(&self, showing: Showing) -> bool {
        match showing {
            Showing::Graph => self.has_transitions,
            Showing::Iterates => self.has_iterates,
            _ => true,
        }
    }

    /// Unless the link says otherwise, a run by one derivation is shown as its tree.
    pub fn showing(&self, link: &Link) -> Showing {
        let chosen = SHOWINGS.iter().find(|(_, id, _)| link.is(SHOW, id));
        match chosen.map(|(showing, ..)| *showing) {
            Some(showing) if !self.offers(showing) => Showing::Rows,
            Some(showing) => showing,
            None if self.columns.first().is_some_and(|column| column.is_tree) => Showing::Trees,
            None => Showing::Rows,
        }
    }

    fn picker(&self, store: &Store, side: usize) -> Html {
        let shown: Vec<String> = self.columns.iter().map(|column| column.name.clone()).collect();
        let chosen = shown.get(side).cloned().unwrap_or_default();
        let option = |name: &String| {
            html! { <option value={name.clone()} selected={*name == chosen}>{ name.clone() }</option> }
        };
        let options: Html = self.names.iter().map(option).collect();
        let (key, owner) = (format!("{side}{shown:?}"), store.clone());
        let onchange = move |event: Event| {
            let runs = with_run(shown.clone(), side, glue::field_value(&event));
            owner.change(move |link| {
                (link.options.runs, link.step) = (runs, 0);
                link.set(SHOW, "");
                link.start_afresh();
            });
        };
        html! {
            <span><select {key} aria-label={["Left run", "Right run"][side]} {onchange}>
                if side == 1 { <option value="" selected={chosen.is_empty()}>{ "nothing" }</option> }
                { options }
            </select></span>
        }
    }

    /// The choice of runs, and of how they are shown.
    pub fn view(&self, store: &Store) -> Html {
        let now = self.showing(&store.link);
        let offered = SHOWINGS.iter().filter(|(showing, ..)| self.offers(*showing));
        let choice = |&(showing, id, name): &(Showing, &'static str, &'static str)| {
            let change = move |link: &mut Link| {
                link.set(SHOW, id);
                link.set(FOLDED, "");
            };
            toggle(name, showing == now, store.changing(change))
        };
        html! {
            <div class="runs">
                if self.names.len() > 1 {
                    { caption("Runs", Html::default()) }
                    <p>{ self.picker(store, 0) }{ " beside " }{ self.picker(store, 1) }</p>
                }
                { choices("Show as", offered.map(choice).collect()) }
            </div>
        }
    }
}

/// The columns once one of them has been chosen. Choosing the other column's run exchanges the two.
fn with_run(mut columns: Vec<String>, side: usize, name: String) -> Vec<String> {
    columns.resize(2, String::new());
    if columns[1 - side] == name {
        columns.swap(0, 1);
    }
    columns[side] = name;
    columns.retain(|name| !name.is_empty());
    columns
}
