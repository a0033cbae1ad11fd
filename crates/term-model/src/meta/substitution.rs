//! Walks over terms: substitution, occurrences and equality up to the names of bound variables.

use super::{Node, Side, Term};

/// What [`Term::map`] does at a node.
pub(crate) enum Visit {
    Descend,
    Replace(Term),
    /// Go on with this term in the node's place, and apply the result to the second, if there is one.
    Continue(Term, Option<Term>),
}

impl Term {
    /// Rebuilds the term. `visit` gets each node, outermost first, and the number of λs around it.
    pub fn map(&self, visit: &mut dyn FnMut(&Self, u32) -> Visit) -> Self {
        enum Pending {
            Argument(Term, u32),
            Function(Term),
            Body(Term),
            Applied(Term),
        }
        let (mut term, mut depth, mut pending) = (self.clone(), 0, Vec::new());
        loop {
            let mut done = match (visit(&term, depth), term.node()) {
                (Visit::Replace(done), _) => done,
                (Visit::Continue(next, argument), _) => {
                    pending.extend(argument.map(Pending::Applied));
                    term = next;
                    continue;
                }
                (_, Node::Apply(function, argument)) => {
                    pending.push(Pending::Argument(argument.clone(), depth));
                    term = function.clone();
                    continue;
                }
                (_, node @ (Node::Lambda(_, body) | Node::Marked(_, body))) => {
                    depth += u32::from(matches!(node, Node::Lambda(..)));
                    pending.push(Pending::Body(term.clone()));
                    term = body.clone();
                    continue;
                }
                _ => term.clone(),
            };
            (term, depth) = loop {
                done = match pending.pop() {
                    None => return done,
                    Some(Pending::Argument(argument, depth)) => {
                        pending.push(Pending::Function(done));
                        break (argument, depth);
                    }
                    Some(Pending::Function(function)) => function.apply(done),
                    Some(Pending::Body(parent)) => parent.with_child(Side::Body, done),
                    Some(Pending::Applied(argument)) => done.apply(argument),
                };
            };
        }
    }

    /// Shows `visit` each node, left to right, with the number of λs around it. It says whether to go inside.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Self, u32) -> bool) {
        let mut pending = vec![(self, 0)];
        while let Some((term, depth)) = pending.pop() {
            match term.node() {
                _ if !visit(term, depth) => {}
                Node::Apply(function, argument) => {
                    pending.extend([(argument, depth), (function, depth)])
                }
                Node::Lambda(_, body) => pending.push((body, depth + 1)),
                Node::Marked(_, inner) => pending.push((inner, depth)),
                _ => {}
            }
        }
    }

    /// Readers and translations build terms with `Free` variables. This ties each to its λ, if it has one.
    pub fn bind(&self) -> Self {
        self.map(&mut |term, depth| match term.node() {
            Node::Lambda(variable, _) => {
                variable.level.set(Some(depth));
                Visit::Descend
            }
            Node::Free(variable) => {
                match variable.level.get().and_then(|level| depth.checked_sub(level + 1)) {
                    Some(index) => Visit::Replace(Self::new(Node::Bound(index, variable.clone()))),
                    None => Visit::Descend,
                }
            }
            _ => Visit::Descend,
        })
    }

    pub fn unmarked(&self) -> Self {
        self.map(&mut |term, _| match term.node() {
            Node::Marked(_, inner) => Visit::Continue(inner.clone(), None),
            _ => Visit::Descend,
        })
    }

    /// Changes each loose index, counted from outside the term.
    pub fn reindexed(&self, change: &dyn Fn(u32) -> u32) -> Self {
        self.map(&mut |term, depth| match term.node() {
            _ if term.loose() <= depth => Visit::Replace(term.clone()),
            Node::Bound(index, variable) => Visit::Replace(Self::new(Node::Bound(
                change(index - depth) + depth,
                variable.clone(),
            ))),
            _ => Visit::Descend,
        })
    }

    /// The same term, to go under `count` more λs.
    pub fn lifted(&self, count: u32) -> Self {
        if count == 0 { self.clone() } else { self.reindexed(&|index| index + count) }
    }

    /// The body of a λ, to stand outside it. None if it uses the λ's variable.
    pub fn lowered(&self) -> Option<Self> {
        (self.occurrences(0) == 0).then(|| self.reindexed(&|index| index - 1))
    }

    /// The body of a λ, with `argument` for its variable.
    pub fn instantiated(&self, argument: &Self) -> Self {
        self.map(&mut |term, depth| match term.node() {
            _ if term.loose() <= depth => Visit::Replace(term.clone()),
            Node::Bound(index, _) if *index == depth => Visit::Replace(argument.lifted(depth)),
            Node::Bound(index, variable) => {
                Visit::Replace(Self::new(Node::Bound(index - 1, variable.clone())))
            }
            _ => Visit::Descend,
        })
    }

    pub fn is_index(&self, index: u32) -> bool {
        matches!(self.node(), Node::Bound(bound, _) if *bound == index)
    }

    pub fn occurrences(&self, index: u32) -> usize {
        let mut count = 0;
        self.walk(&mut |term, depth| {
            count += usize::from(term.is_index(index + depth));
            term.may_use(index + depth)
        });
        count
    }

    /// α-equivalence of terms without marks or closures. Free variables go by their names.
    pub fn same(&self, other: &Self) -> bool {
        let mut pending = vec![(self, other)];
        while let Some((left, right)) = pending.pop() {
            match (left.node(), right.node()) {
                _ if left.is(right) => {}
                _ if left.size() != right.size() => return false,
                (Node::Apply(f, a), Node::Apply(g, b)) => pending.extend([(a, b), (f, g)]),
                (Node::Lambda(_, a), Node::Lambda(_, b)) => pending.push((a, b)),
                (Node::Bound(i, _), Node::Bound(j, _)) if i == j => {}
                (Node::Free(x), Node::Free(y)) if x.name == y.name => {}
                (Node::Integer(m), Node::Integer(n)) if m == n => {}
                (Node::Location(k), Node::Location(l)) if k == l => {}
                (Node::Constant(c), Node::Constant(d)) if c.means(*d) => {}
                _ => return false,
            }
        }
        true
    }
}
