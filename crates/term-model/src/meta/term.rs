//! Terms. Bound variables are de Bruijn indices, so no substitution can capture a name.
//!
//! A term in continuation-passing style is as deep as its program is long, so nothing recurses over one.

use std::cell::Cell;
use std::rc::Rc;

use lockstep_base::diagnostic::Span;
use lockstep_base::integer::Int;

use super::{Constant, Type};
use crate::clauses::Clause;

#[derive(Clone)]
pub(crate) struct Term(Rc<Inner>);

struct Inner {
    node: Node,
    /// One more than the greatest index that no λ of the term binds.
    loose: u32,
    /// The nodes of the term as a tree, saturating.
    size: u32,
    /// Which of the first 64 indices may be loose.
    mask: u64,
}

pub(crate) enum Node {
    Bound(u32, Variable),
    Free(Variable),
    Integer(Int),
    Constant(Constant),
    Location(usize),
    Lambda(Variable, Term),
    Apply(Term, Term),
    /// The same term, with a note on how to show it.
    Marked(Label, Term),
    /// The machine's delayed substitution: a term and a `Binding` for each of its loose indices.
    Closure(Term, Term),
    /// An environment. `jump` skips further out, which makes a look-up logarithmic.
    Binding {
        value: Term,
        outer: Option<Term>,
        jump: Option<Term>,
        length: u32,
    },
}

pub(crate) type Variable = Rc<Binder>;

#[derive(Default)]
pub(crate) struct Binder {
    pub name: String,
    pub domain: Option<Rc<Type>>,
    /// A variable of the source program, and not one that a clause brought in.
    pub in_source: bool,
    /// The initial context binds it.
    pub primitive: bool,
    /// Some `set!` assigns it.
    pub assigned: bool,
    /// It belongs to the translation of a Scheme_cell `let`, which β-steps alone remove.
    pub administrative: bool,
    /// How many λs enclose its own, for [`Term::bind`].
    pub level: Cell<Option<u32>>,
}

impl Binder {
    pub fn new(name: impl Into<String>, domain: Option<&Rc<Type>>) -> Self {
        Self { name: name.into(), domain: domain.cloned(), ..Self::default() }
    }
}

#[derive(Clone)]
pub(crate) enum Label {
    /// The translation of this phrase.
    Phrase(Rc<Phrase>),
    /// It comes from this place in the program.
    At(Span),
    /// A term of the initial context, with a fixed name.
    Defined(&'static str),
    /// A short name: a letter, and the transition that first passed the term on.
    Short(char, usize),
    Redex,
    Result,
}

/// A phrase of a source program.
pub(crate) struct Phrase {
    /// Phrases of one program are numbered from 0.
    pub id: usize,
    pub span: Span,
    pub clause: &'static Clause,
    /// The phrase on one line, ending in `…` if it was cut short.
    pub text: String,
    /// The program's text without its comments, if the phrase stands there as it is, and not as sugar.
    pub typed_in: Option<Rc<str>>,
}

impl Term {
    pub fn new(node: Node) -> Self {
        let (loose, size, mask) = match &node {
            Node::Bound(index, _) => (index + 1, 1, 1u64.checked_shl(*index).unwrap_or(0)),
            Node::Lambda(_, Self(body)) => {
                let unknown = u64::from(body.loose > 64) << 63;
                (
                    body.loose.saturating_sub(1),
                    body.size.saturating_add(1),
                    body.mask >> 1 | unknown,
                )
            }
            Node::Apply(Self(f), Self(a)) => (
                f.loose.max(a.loose),
                f.size.saturating_add(a.size).saturating_add(1),
                f.mask | a.mask,
            ),
            Node::Marked(_, Self(inner)) => (inner.loose, inner.size, inner.mask),
            Node::Closure(Self(inner), _) => (0, inner.size, 0),
            _ => (0, 1, 0),
        };
        Self(Rc::new(Inner { node, loose, size, mask }))
    }

    pub fn node(&self) -> &Node {
        &self.0.node
    }

    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    pub fn loose(&self) -> u32 {
        self.0.loose
    }

    /// False only if the index is certainly not loose in the term.
    pub fn may_use(&self, index: u32) -> bool {
        index < self.0.loose && (index >= 64 || self.0.mask >> index & 1 == 1)
    }

    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    pub fn integer(n: impl Into<Int>) -> Self {
        Self::new(Node::Integer(n.into()))
    }

    pub fn free(variable: &Variable) -> Self {
        Self::new(Node::Free(variable.clone()))
    }

    pub fn lambda(variable: &Variable, body: Self) -> Self {
        Self::new(Node::Lambda(variable.clone(), body))
    }

    pub fn apply(self, argument: Self) -> Self {
        Self::new(Node::Apply(self, argument))
    }

    pub fn marked(self, label: Label) -> Self {
        Self::new(Node::Marked(label, self))
    }

    /// ⟨M₁, …, Mₙ⟩, of the type τ* = unit + τ × τ*.
    pub fn list(items: Vec<Self>) -> Self {
        let empty = Constant::Inl.of([Constant::Unit.into()]);
        let link = |rest, item| Constant::Inr.of([Constant::Pair.of([item, rest])]);
        items.into_iter().rev().fold(empty, link)
    }

    /// The environment that has `value` at index 0, and then `outer`.
    pub fn binding(value: Self, outer: Option<Self>) -> Self {
        fn parts(environment: Option<&Term>) -> (u32, Option<&Term>) {
            match environment.map(Term::node) {
                Some(Node::Binding { length, jump, .. }) => (*length, jump.as_ref()),
                _ => (0, None),
            }
        }
        // Myers's skew-binary scheme: two jumps of one length merge into a longer one.
        let (length, first) = parts(outer.as_ref());
        let (middle, second) = parts(first);
        let merges = first.is_some() && length - middle == middle - parts(second).0;
        let jump = if merges { second.cloned() } else { outer.clone() };
        Self::new(Node::Binding { value, outer, jump, length: length + 1 })
    }

    /// The value at an index of this environment.
    pub fn look_up(&self, index: u32) -> Option<&Self> {
        let length_of = |environment: &Self| match environment.node() {
            Node::Binding { length, .. } => *length,
            _ => 0,
        };
        let wanted = length_of(self).checked_sub(index)?;
        let mut at = self;
        while let Node::Binding { value, outer, jump, length } = at.node() {
            if *length == wanted {
                return Some(value);
            }
            at = jump.as_ref().filter(|far| length_of(far) >= wanted).or(outer.as_ref())?;
        }
        None
    }

    /// Empties a node that nothing else shares, so that its parts can be dropped in a loop.
    #[inline]
    fn take_parts(&mut self) -> Option<Node> {
        let node = &mut Rc::get_mut(&mut self.0)?.node;
        let is_leaf = matches!(
            node,
            Node::Bound(..)
                | Node::Free(_)
                | Node::Integer(_)
                | Node::Constant(_)
                | Node::Location(_)
        );
        (!is_leaf).then(|| std::mem::replace(node, Node::Location(0)))
    }
}

impl From<Constant> for Term {
    fn from(constant: Constant) -> Self {
        Self::new(Node::Constant(constant))
    }
}

impl Drop for Term {
    #[inline]
    fn drop(&mut self) {
        if let Some(node) = self.take_parts() {
            dismantle(node);
        }
    }
}

fn dismantle(node: Node) {
    let (mut next, mut pending) = (Some(node), Vec::new());
    while let Some(node) = next.take().or_else(|| pending.pop()) {
        let parts = match node {
            Node::Lambda(_, body) | Node::Marked(_, body) => [Some(body), None, None],
            Node::Apply(first, second) | Node::Closure(first, second) => {
                [Some(first), Some(second), None]
            }
            Node::Binding { value, outer, jump, .. } => [Some(value), jump, outer],
            _ => continue,
        };
        for mut part in parts.into_iter().flatten() {
            if let Some(node) = part.take_parts() {
                pending.extend(next.replace(node));
            }
        }
    }
}
