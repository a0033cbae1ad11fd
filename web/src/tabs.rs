//! The tabs. The first is the one that a link with no `view` opens.

use crate::define::DefineTab;
use crate::step::StepTab;
use crate::store::Store;
use lockstep_core::Link;
use yew::prelude::*;

pub struct Tab {
    /// The value of a link's `view`.
    pub id: &'static str,
    pub title: &'static str,
    /// Its `parts::tools` and its `<main>`.
    pub view: fn(Store) -> Html,
    /// Puts the text of an opened or dropped file in its place.
    pub open: fn(&mut Link, String),
    /// Fills in what the tab needs, when the user turns to it.
    pub enter: fn(&mut Link),
}

const STEP: Tab = Tab {
    id: "",
    title: "Step",
    view: |store| html! { <StepTab {store} /> },
    open: crate::step::open_program,
    enter: |_| (),
};

const ELIMINATION: Tab = Tab {
    id: "elimination",
    title: "Elimination",
    view: |store| html! { <crate::terms::elimination::EliminationTab {store} /> },
    open: crate::step::open_program,
    enter: |_| (),
};

const COMPARE: Tab = Tab {
    id: "compare",
    title: "Compare",
    view: crate::compare::view,
    open: crate::compare::open,
    enter: crate::compare::enter,
};

const DEFINE: Tab = Tab {
    id: crate::define::ID,
    title: "Define",
    view: |store| html! { <DefineTab {store} /> },
    open: crate::define::open_definition,
    enter: |_| (),
};

pub const TABS: &[Tab] = &[STEP, COMPARE, crate::practice::TAB, DEFINE, ELIMINATION];

pub fn of(link: &Link) -> &'static Tab {
    TABS.iter().find(|tab| tab.id == link.tab).unwrap_or(&STEP)
}
