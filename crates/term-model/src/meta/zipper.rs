//! A place in a term, from which the term can be rebuilt.

use super::{Node, Term};

/// A way down from a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Function,
    Argument,
    /// Into a λ, or through a mark.
    Body,
}

#[derive(Clone)]
pub(crate) struct Zipper {
    pub focus: Term,
    /// Each enclosing term as it was on the way down, outermost first.
    pub above: Vec<(Term, Side)>,
}

impl Term {
    pub fn child(&self, side: Side) -> Option<&Self> {
        match (self.node(), side) {
            (Node::Apply(child, _), Side::Function)
            | (Node::Apply(_, child), Side::Argument)
            | (Node::Lambda(_, child) | Node::Marked(_, child), Side::Body) => Some(child),
            _ => None,
        }
    }

    pub(super) fn with_child(&self, side: Side, child: Self) -> Self {
        match (self.node(), side) {
            _ if self.child(side).is_some_and(|old| old.is(&child)) => self.clone(),
            (Node::Apply(_, argument), Side::Function) => child.apply(argument.clone()),
            (Node::Apply(function, _), _) => function.clone().apply(child),
            (Node::Lambda(variable, _), _) => Self::lambda(variable, child),
            (Node::Marked(label, _), _) => child.marked(label.clone()),
            _ => self.clone(),
        }
    }
}

impl Zipper {
    pub fn new(focus: Term) -> Self {
        Self { focus, above: Vec::new() }
    }

    pub fn at(term: Term, path: &[Side]) -> Option<Self> {
        let mut zipper = Self::new(term);
        path.iter().try_for_each(|&side| zipper.down(side))?;
        Some(zipper)
    }

    pub fn down(&mut self, side: Side) -> Option<()> {
        let child = self.focus.child(side)?.clone();
        self.above.push((std::mem::replace(&mut self.focus, child), side));
        Some(())
    }

    /// Goes up a level, and says from which side it came.
    pub fn up(&mut self) -> Option<Side> {
        let (parent, side) = self.above.pop()?;
        self.focus = parent.with_child(side, self.focus.clone());
        Some(side)
    }

    pub fn path(&self) -> Vec<Side> {
        self.above.iter().map(|(_, side)| *side).collect()
    }

    pub fn whole(&self) -> Term {
        let plug = |child, (parent, side): &(Term, Side)| parent.with_child(*side, child);
        self.above.iter().rev().fold(self.focus.clone(), plug)
    }
}
