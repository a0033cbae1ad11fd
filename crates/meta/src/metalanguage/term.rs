//! Terms: shared trees with de Bruijn indices, so that equality ignores the names of bound variables.

use std::rc::Rc;

use lockstep_base::diagnostic::Span;
use lockstep_base::integer::Int;
use lockstep_syntax::{Form, Name, Phrase, Sequence, Sort, Symbolic};

use super::{Embedding, Injection, Pattern, Primitive};

/// The children to follow from a term to one of its parts.
pub type Path = Vec<u32>;

#[derive(Clone)]
pub enum Op {
    Bound(u32),
    /// A variable that stands for any element of its domain.
    Free(Name),
    Helper(Name),
    Primitive(Primitive),
    Integer(Int),
    Boolean(bool),
    /// A member of a set such as `{error}`.
    Element(Name),
    Bottom,
    /// The function `Int ↦ Value`.
    Injection(Injection),
    /// `𝒬⟦Q⟧`.
    Valuation(Name, Phrase),
    /// A valuation function without its phrase, as in `map 𝒱 S`.
    Valuator(Name),
    /// A phrase as a value, such as an identifier that indexes a store.
    Phrase(Phrase),
    /// The sequence of the phrases' meanings (or of the phrases themselves), worked out one item at a time.
    /// It lets a row start from a stack of any depth at no cost.
    Image(Option<Rc<Embedding>>, Sequence),
    /// Children: the body. The name is a hint for printing.
    Lambda(Name),
    /// Children: a function that is not itself an application, then one or more arguments.
    Apply,
    /// Children: `f` and `g` of `f ∘ g`.
    Compose,
    /// `g ∘ f` where `f` may give ⊥: the function `λx. let y = f x in g y`.
    StrictCompose,
    /// Children: the value and the body. A strict one is ⊥ if the value is. The name is a hint for printing.
    Let {
        name: Name,
        strict: bool,
    },
    /// A phrase that is built from values. Children: one for each of its metavariables, from left to right.
    Template(Phrase),
    /// Children: the test and the two branches.
    If,
    /// Children: the subject, then a body for each pattern.
    Matching(Rc<[Pattern]>),
    Tuple,
    /// Children: the items and, if `tail`, the sequence that follows them.
    Sequence {
        tail: bool,
    },
}

#[derive(Clone)]
pub struct Term(Rc<Node>);

struct Node {
    op: Op,
    children: Vec<Term>,
    /// One more than the largest index that is not bound within.
    loose: u32,
    size: u32,
    depth: u32,
    open: bool,
    literal: bool,
    span: Option<Span>,
}

impl Op {
    /// How many variables it binds around the child.
    pub fn binders(&self, child: usize) -> u32 {
        match self {
            Self::Lambda(_) => 1,
            Self::Let { .. } if child > 0 => 1,
            Self::Matching(patterns) if child > 0 => patterns[child - 1].binders(),
            _ => 0,
        }
    }

    /// Equality of the operator alone. Sequences have more than one representation: see [`Term::eq`].
    pub fn same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Bound(a), Self::Bound(b)) => a == b,
            (Self::Free(a), Self::Free(b))
            | (Self::Helper(a), Self::Helper(b))
            | (Self::Element(a), Self::Element(b))
            | (Self::Valuator(a), Self::Valuator(b)) => a == b,
            (Self::Primitive(a), Self::Primitive(b)) => a.plain() == b.plain(),
            (Self::Integer(a), Self::Integer(b)) => a == b,
            (Self::Boolean(a), Self::Boolean(b)) => a == b,
            (Self::Injection(a), Self::Injection(b)) => a == b,
            (Self::Valuation(f, a), Self::Valuation(g, b)) => f == g && a == b,
            (Self::Phrase(a), Self::Phrase(b)) | (Self::Template(a), Self::Template(b)) => a == b,
            (Self::Let { strict: a, .. }, Self::Let { strict: b, .. }) => a == b,
            (Self::Image(f, a), Self::Image(g, b)) => Embedding::same(f, g) && a == b,
            (Self::Matching(a), Self::Matching(b)) => a == b,
            (Self::Sequence { tail: a }, Self::Sequence { tail: b }) => a == b,
            (Self::Bottom, Self::Bottom)
            | (Self::Lambda(_), Self::Lambda(_))
            | (Self::Apply, Self::Apply)
            | (Self::Compose, Self::Compose)
            | (Self::StrictCompose, Self::StrictCompose)
            | (Self::If, Self::If)
            | (Self::Tuple, Self::Tuple) => true,
            _ => false,
        }
    }
}

impl Term {
    /// Makes a term in its one canonical shape: `(f a) b` is `f a b`, and `a . [b]` is `[a, b]`.
    pub fn new(op: Op, children: Vec<Self>) -> Self {
        Self::spanned(op, children, None)
    }

    pub(super) fn spanned(mut op: Op, mut children: Vec<Self>, span: Option<Span>) -> Self {
        match &op {
            Op::Apply => {
                if matches!(children[0].op(), Op::Apply) {
                    let function = children[0].clone();
                    children.splice(..1, function.children().iter().cloned());
                }
                if let [function, phrase, ..] = &children[..]
                    && let (Op::Valuator(name), Op::Phrase(phrase)) = (function.op(), phrase.op())
                {
                    let meaning = Self::leaf(Op::Valuation(name.clone(), phrase.clone()));
                    children.splice(..2, [meaning]);
                }
                if children.len() == 1 {
                    return children.swap_remove(0);
                }
            }
            Op::Sequence { tail: true } => match children.pop() {
                Some(tail) if children.is_empty() => return tail,
                Some(tail) if matches!(tail.op(), Op::Sequence { .. }) => {
                    children.extend_from_slice(tail.children());
                    op = tail.op().clone();
                }
                tail => children.extend(tail),
            },
            Op::Image(_, phrases) if phrases.is_empty() => op = Op::Sequence { tail: false },
            _ => {}
        }
        Self::summarised(op, children, span)
    }

    fn summarised(op: Op, children: Vec<Self>, span: Option<Span>) -> Self {
        let (mut loose, mut open) = match &op {
            Op::Bound(index) => (index + 1, false),
            Op::Free(_) => (0, true),
            Op::Valuation(_, phrase) | Op::Phrase(phrase) => (0, phrase.is_open()),
            _ => (0, false),
        };
        let (mut size, mut depth) = (1u32, 0);
        for (i, child) in children.iter().enumerate() {
            loose = loose.max(child.0.loose.saturating_sub(op.binders(i)));
            open |= child.0.open;
            size = size.saturating_add(child.0.size);
            depth = depth.max(child.0.depth + 1);
        }
        let literal = match (&op, &children[..]) {
            (Op::Apply, [function, value]) => {
                matches!(function.op(), Op::Injection(_)) && value.is_literal()
            }
            // Arithmetic on a variable is as simple as it gets.
            (Op::Apply, [function, a, b]) => {
                matches!(function.op(), Op::Primitive(Primitive::Arithmetic(_)))
                    && (open || loose > 0)
                    && a.is_literal()
                    && b.is_literal()
            }
            (Op::Tuple | Op::Sequence { .. }, parts) => parts.iter().all(Self::is_literal),
            (Op::Helper(_) | Op::Valuation(..) | Op::Apply | Op::If | Op::Matching(_), _) => false,
            (Op::Let { .. } | Op::Template(_), _) => false,
            _ => true,
        };
        Self(Rc::new(Node { op, children, loose, size, depth, open, literal, span }))
    }

    pub fn leaf(op: Op) -> Self {
        Self::new(op, Vec::new())
    }

    pub fn integer(n: impl Into<Int>) -> Self {
        Self::leaf(Op::Integer(n.into()))
    }

    /// The integer that a numeral names.
    pub fn of_integer(phrase: &Phrase) -> Option<Self> {
        match phrase.form() {
            Form::Numeral(n) => Some(Self::integer(n.clone())),
            Form::Symbolic(symbolic) => Some(match &**symbolic {
                Symbolic::Name(name) => Self::free(name),
                Symbolic::Operation(operation, a, b) => Self::primitive(
                    Primitive::Arithmetic(*operation),
                    [Self::of_integer(a)?, Self::of_integer(b)?],
                ),
            }),
            _ => None,
        }
    }

    pub fn boolean(truth: bool) -> Self {
        Self::leaf(Op::Boolean(truth))
    }

    pub fn free(name: &str) -> Self {
        Self::leaf(Op::Free(name.into()))
    }

    pub fn valuation(function: &Name, phrase: Phrase) -> Self {
        Self::leaf(Op::Valuation(function.clone(), phrase))
    }

    /// A phrase as a value. A sequence of phrases is a sequence like any other.
    pub fn phrase(phrase: Phrase) -> Self {
        let Form::List(lockstep_syntax::Bracket::None, items) = phrase.form() else {
            return Self::leaf(Op::Phrase(phrase));
        };
        if !items.is_open() {
            return Self::leaf(Op::Image(None, items.clone()));
        }
        let known: Vec<_> =
            items.iter().take_while(|item| !item.is_splice()).cloned().map(Self::phrase).collect();
        let rest = items.after(known.len());
        Self::sequence(
            known,
            (!rest.is_empty()).then(|| Self::leaf(Op::Phrase(Phrase::sequence(rest)))),
        )
    }

    pub fn apply(self, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::new(Op::Apply, [self].into_iter().chain(arguments).collect())
    }

    pub fn primitive(primitive: Primitive, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::leaf(Op::Primitive(primitive)).apply(arguments)
    }

    pub fn sequence(mut items: Vec<Self>, tail: Option<Self>) -> Self {
        let op = Op::Sequence { tail: tail.is_some() };
        items.extend(tail);
        Self::new(op, items)
    }

    pub fn op(&self) -> &Op {
        &self.0.op
    }

    pub fn children(&self) -> &[Self] {
        &self.0.children
    }

    /// Its place in the text that it was parsed from.
    pub fn span(&self) -> Option<Span> {
        self.0.span
    }

    pub fn loose(&self) -> u32 {
        self.0.loose
    }

    /// The number of nodes, counting shared ones each time.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    pub fn depth(&self) -> usize {
        self.0.depth as usize
    }

    /// Whether it holds a free variable or a metavariable.
    pub fn is_open(&self) -> bool {
        self.0.open
    }

    /// Whether it is plainly a value, under any definition.
    pub fn is_literal(&self) -> bool {
        self.0.literal
    }

    /// Whether the two are the very same occurrence, not merely equal.
    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// Tells this occurrence from all others that exist at the same time.
    pub fn identity(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// The function and its arguments. A term that is no application has none.
    pub fn spine(&self) -> (&Self, &[Self]) {
        match (self.op(), self.children()) {
            (Op::Apply, [function, arguments @ ..]) => (function, arguments),
            _ => (self, &[]),
        }
    }

    pub fn as_integer(&self) -> Option<&Int> {
        match self.op() {
            Op::Integer(n) => Some(n),
            _ => None,
        }
    }

    pub fn as_boolean(&self) -> Option<bool> {
        match self.op() {
            Op::Boolean(truth) => Some(*truth),
            _ => None,
        }
    }

    /// The parts of `(Int ↦ Value n)`.
    pub fn as_injected(&self) -> Option<(&Injection, &Self)> {
        let (function, arguments) = self.spine();
        match (function.op(), arguments) {
            (Op::Injection(injection), [value]) => Some((injection, value)),
            _ => None,
        }
    }

    /// The parts of a primitive that has all its arguments.
    pub fn as_primitive(&self) -> Option<(Primitive, &[Self])> {
        let (function, arguments) = self.spine();
        match function.op() {
            Op::Primitive(primitive) if arguments.len() == primitive.arity() => {
                Some((*primitive, arguments))
            }
            _ => None,
        }
    }

    pub fn with_child(&self, index: usize, child: Self) -> Self {
        if self.children()[index].is(&child) {
            return self.clone();
        }
        let mut children = self.children().to_vec();
        children[index] = child;
        Self::new(self.op().clone(), children)
    }

    pub fn at(&self, path: &[u32]) -> Option<&Self> {
        path.iter().try_fold(self, |term, &index| term.children().get(index as usize))
    }

    /// The term with the part at `path` exchanged.
    pub fn replace(&self, path: &[u32], part: Self) -> Option<Self> {
        let mut ancestors = Vec::with_capacity(path.len());
        let mut term = self;
        for &index in path {
            ancestors.push((term, index as usize));
            term = term.children().get(index as usize)?;
        }
        Some(
            ancestors
                .into_iter()
                .rev()
                .fold(part, |part, (parent, index)| parent.with_child(index, part)),
        )
    }

    /// Its metavariables, once each.
    pub fn metavariables(&self) -> Vec<(Name, Sort)> {
        let mut found = Vec::new();
        for part in self.parts() {
            if let Op::Valuation(_, phrase) | Op::Phrase(phrase) = part.op() {
                phrase.variables(&mut found);
            }
        }
        found
    }

    /// The term and all its parts, outermost and leftmost first.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            pending.extend(term.children().iter().rev());
            Some(term)
        })
    }
}

/// α-equivalence.
impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        let mut pending = Vec::new();
        let (mut left, mut right) = (self, other);
        loop {
            if !left.is(right) {
                if left.ends_in_image() || right.ends_in_image() {
                    if !left.same_items(right) {
                        return false;
                    }
                } else if left.op().same(right.op())
                    && left.children().len() == right.children().len()
                {
                    pending.extend(left.children().iter().zip(right.children()).rev());
                } else {
                    return false;
                }
            }
            match pending.pop() {
                Some(pair) => (left, right) = pair,
                None => return true,
            }
        }
    }
}

impl Drop for Node {
    /// Frees a deep term in a loop, since a recursion could overflow a browser's stack.
    fn drop(&mut self) {
        if self.depth < 64 {
            return;
        }
        let mut pending = std::mem::take(&mut self.children);
        while let Some(mut term) = pending.pop() {
            if let Some(node) = Rc::get_mut(&mut term.0) {
                pending.append(&mut node.children);
            }
        }
    }
}
