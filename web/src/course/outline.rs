//! Which judgments of a derivation are drawn. They are known by their positions in [`Tree::walk`].

use super::tree::{Above, Inference};
use crate::parts::formula::sentence_markup;
use crate::parts::{capitalised, grouped, truth};
use crate::settings::{FOLDED, Settings};
use lockstep_core::{Link, Standing, Tree};
use std::collections::VecDeque;

/// A tree of up to this many judgments is drawn whole.
const WHOLE: u64 = 40;
/// In a larger one, a part of more than this many is folded unless the focus is in it.
const SMALL: u64 = 7;
/// How many judgments under the focus are drawn.
const BELOW: usize = 6;
/// However much the user unfolds, no more than this is drawn.
const MOST_DRAWN: usize = 300;
const MOST_LEVELS: usize = 40;

pub struct Outline<'a> {
    link: &'a Link,
    /// Tells this tree's folds from another's in the link.
    name: &'a str,
    /// The last judgment whose rule is shown, if the tree is still growing.
    reached: Option<u64>,
    focus: u64,
    is_large: bool,
    drawn: usize,
}

/// Each premise, and its position.
fn premises(tree: &Tree, position: u64) -> Vec<(Tree, u64)> {
    let mut next = position + 1;
    let place = |premise: Tree| {
        let position = next;
        next = next.saturating_add(premise.size());
        (premise, position)
    };
    tree.premises().into_iter().map(place).collect()
}

fn holds(tree: &Tree, position: u64, other: u64) -> bool {
    (position..position.saturating_add(tree.size())).contains(&other)
}

/// The position at which the search failed, or else the root's.
fn failure(tree: &Tree) -> u64 {
    let mut at = (tree.clone(), 0);
    let is_open = |(premise, _): &(Tree, u64)| {
        matches!(premise.standing(), Standing::Unfinished | Standing::Failed)
    };
    while let Some(premise) = premises(&at.0, at.1).into_iter().find(is_open) {
        at = premise;
    }
    at.1
}

impl<'a> Outline<'a> {
    /// What is drawn of the tree. If that is only its upper part, also how many levels lie below and
    /// the position of the nearest.
    pub fn of(
        tree: &Tree,
        link: &'a Link,
        name: &'a str,
        reached: Option<u64>,
    ) -> (Inference, Option<(usize, u64)>) {
        // Once a tree has grown, what matters is where it failed, or else what it concludes.
        let focus =
            reached.filter(|reached| *reached < tree.size()).unwrap_or_else(|| failure(tree));
        let mut outline =
            Self { link, name, reached, focus, is_large: tree.size() > WHOLE, drawn: 0 };
        let mut path = VecDeque::from([(tree.clone(), 0)]);
        let mut below = None;
        while let Some((last, position)) = path.back().filter(|(_, position)| *position != focus) {
            let mut above = premises(last, *position).into_iter();
            let Some(next) = above.find(|(premise, position)| holds(premise, *position, focus))
            else {
                break;
            };
            path.push_back(next);
            if outline.is_large && path.len() > BELOW + 1 {
                let levels = below.map_or(0, |(levels, _)| levels) + 1;
                below = path.pop_front().map(|(_, position)| (levels, position));
            }
        }
        let (root, position) = &path[0];
        (outline.inference(root, *position, 0), below)
    }

    fn inference(&mut self, tree: &Tree, position: u64, level: usize) -> Inference {
        self.drawn += 1;
        let mut inference = Inference {
            judgment: tree.judgment(self.link.view),
            rule: None,
            above: Above::Premises(Vec::new()),
            classes: "pending",
            action: None,
            remark: None,
        };
        if self.reached.is_some_and(|reached| position > reached) {
            return inference;
        }
        inference.classes = match (tree.standing(), self.reached == Some(position)) {
            (Standing::Failed, false) => "failed",
            (Standing::Failed, true) => "failed now",
            (Standing::Untried, false) => "pending",
            (Standing::Untried, true) => "pending now",
            (_, false) => "",
            (_, true) => "now",
        };
        inference.rule = tree.rule().map(str::to_owned);
        inference.remark = tree.reason().map(|why| sentence_markup(&capitalised(&why)));
        if tree.size() == 1 {
            return inference;
        }
        let key = format!("{}{position}", self.name);
        let is_near = holds(tree, position, self.focus) || self.focus == 0 && level < 2;
        let is_open =
            (!self.is_large || is_near || tree.size() <= SMALL) != self.link.lists(FOLDED, &key);
        let has_room = self.drawn < MOST_DRAWN && level < MOST_LEVELS;
        let action = format!(r#"data-fold="{key}" aria-expanded="{}""#, truth(is_open && has_room));
        inference.above = if is_open && has_room {
            let premises = premises(tree, position);
            Above::Premises(
                premises
                    .iter()
                    .map(|(premise, at)| self.inference(premise, *at, level + 1))
                    .collect(),
            )
        } else {
            let count = grouped(usize::try_from(tree.size() - 1).unwrap_or(usize::MAX));
            let button = format!(
                r#"<button type="button" class="elision" {action}>⋮ {count} more</button>"#
            );
            Above::Folded(format!(
                r#"<div class="premises">{}</div>"#,
                if has_room { &button } else { "⋮" }
            ))
        };
        inference.action = Some(action);
        inference
    }
}
