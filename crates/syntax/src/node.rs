//! Building and taking apart the phrases of a concrete grammar.
//!
//! `c; c; …` is as deep as it is long, so everything here that follows a phrase down does so in a loop.

use std::rc::Rc;

use lockstep_base::diagnostic::Span;
use smallvec::SmallVec;

use crate::binding::Names;
use crate::phrase::{Summary, mix};
use crate::{Form, Map, Phrase, Production, Role, Slot};

pub type Children = SmallVec<[Phrase; 3]>;

/// What [`Phrase::rewrite`] is to do with a part.
pub(crate) enum Visit {
    Keep,
    Replace(Phrase),
    /// Goes on into this phrase's children, except those whose bits are set.
    Enter(Phrase, u32),
}

impl Phrase {
    #[inline]
    pub fn node(production: &Rc<Production>, children: impl IntoIterator<Item = Self>) -> Self {
        Self::node_at(production.clone(), children.into_iter().collect(), None)
    }

    /// A node with a place in the source.
    pub fn node_at(production: Rc<Production>, children: Children, span: Option<Span>) -> Self {
        debug_assert_eq!(children.len(), production.slots.len());
        let mut sorts = production.sorts;
        for (subset, shapes) in &production.subsets {
            if shapes.iter().zip(&children).all(|(shape, child)| shape.fits(child)) {
                sorts = sorts.union(*subset);
            }
        }
        let seed = 16 + u64::from(production.id.0);
        let open = production.role.is_operation();
        let mut summary = Summary { hash: mix(seed, 1), sorts, size: 1, depth: 0, open };
        let mut names = Names { blind_hash: summary.hash, free: 0 };
        for (index, child) in children.iter().enumerate() {
            summary.hash = mix(summary.hash, child.hash());
            summary.count(child);
            names.blind_hash = mix(names.blind_hash, child.names().blind_hash);
            names.free |= Names::free_in_child(&production, &children, index);
        }
        if production.has_binders {
            summary.hash = names.blind_hash;
        }
        Self::assemble(Form::Node(production, children), span, summary, names)
    }

    #[inline]
    pub fn as_node(&self) -> Option<(&Rc<Production>, &[Self])> {
        match self.form() {
            Form::Node(production, children) => Some((production, children)),
            _ => None,
        }
    }

    #[inline]
    pub fn production(&self) -> Option<&Rc<Production>> {
        self.as_node().map(|(production, _)| production)
    }

    #[inline]
    pub fn role(&self) -> Option<Role> {
        self.production().map(|production| production.role)
    }

    #[inline]
    pub fn as_map(&self) -> Option<&Map> {
        match self.form() {
            Form::Map(map) => Some(map),
            _ => None,
        }
    }

    /// A node's children, or a map's values.
    #[inline]
    pub fn children(&self) -> &[Self] {
        match self.form() {
            Form::Node(_, children) => children,
            Form::Map(map) => map.values(),
            _ => &[],
        }
    }

    /// The same form, or the same keys, at the same place in the source, over other children.
    pub fn with_children(&self, children: impl IntoIterator<Item = Self>) -> Self {
        match self.form() {
            Form::Node(production, _) => {
                Self::node_at(production.clone(), children.into_iter().collect(), self.span())
            }
            Form::Map(map) => map.with_values(children.into_iter().collect()),
            _ => self.clone(),
        }
    }

    /// The same phrase at another place in the source.
    pub fn at(&self, span: Option<Span>) -> Self {
        Self::assemble(self.form().clone(), span, self.summary(), self.names())
    }

    /// The same phrase with no part of it placed in any source.
    pub fn without_spans(&self) -> Self {
        let leave = |part: Self| match part.as_map() {
            Some(map) => {
                let entries = map.entries().map(|(key, value)| (key.at(None), value.clone()));
                Map::of(map.domain(), entries.collect())
            }
            None => part.at(None),
        };
        self.rewrite(|part, _| Visit::Enter(part.clone(), 0), leave)
    }

    /// What `true` or `false` stands for.
    #[inline]
    pub fn boolean(&self) -> Option<bool> {
        match self.symbol()? {
            "true" => Some(true),
            "false" => Some(false),
            _ => None,
        }
    }

    /// This phrase and all within it, parents first and from left to right.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.children().iter().rev());
            Some(next)
        })
    }

    /// Rewrites from the root down with `enter`, which is also told the slot that a part stands in.
    /// Each part that was entered then goes through `leave`, with its new children.
    pub(crate) fn rewrite(
        &self,
        mut enter: impl FnMut(&Self, Option<&Slot>) -> Visit,
        mut leave: impl FnMut(Self) -> Self,
    ) -> Self {
        let (mut current, mut skipped) = match enter(self, None) {
            Visit::Keep => return self.clone(),
            Visit::Replace(phrase) => return phrase,
            Visit::Enter(phrase, skipped) => (phrase, skipped),
        };
        let mut done = Children::new();
        let mut above: SmallVec<[(Self, u32, Children); 8]> = SmallVec::new();
        loop {
            let index = done.len();
            let Some(child) = current.children().get(index) else {
                let unchanged = done.iter().zip(current.children()).all(|(new, old)| new.is(old));
                let rebuilt = leave(if unchanged { current } else { current.with_children(done) });
                let Some(parent) = above.pop() else { return rebuilt };
                (current, skipped, done) = parent;
                done.push(rebuilt);
                continue;
            };
            let slot = current.production().map(|production| &production.slots[index]);
            let is_skipped = index < 32 && skipped >> index & 1 == 1;
            match if is_skipped { Visit::Keep } else { enter(child, slot) } {
                Visit::Keep => done.push(child.clone()),
                Visit::Replace(phrase) => done.push(phrase),
                Visit::Enter(phrase, inner) => {
                    above.push((current, skipped, done));
                    (current, skipped, done) = (phrase, inner, Children::new());
                }
            }
        }
    }
}

impl Summary {
    /// Adds a child's size, depth and metavariables.
    #[inline]
    pub(crate) fn count(&mut self, child: &Phrase) {
        let child = child.summary();
        self.size = self.size.saturating_add(child.size);
        self.depth = self.depth.max(child.depth.saturating_add(1));
        self.open |= child.open;
    }
}

impl Form {
    /// Moves the children out, so that they can be freed in a loop.
    pub(crate) fn release_children(&mut self, into: &mut Vec<Phrase>) {
        match self {
            Self::Node(_, children) => into.extend(children.drain(..)),
            Self::Map(map) => map.release_values(into),
            _ => {}
        }
    }
}
