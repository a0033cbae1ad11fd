//! Phrases: shared, immutable trees that know their place in the source and their syntactic domains.

use std::fmt;
use std::rc::Rc;

use lockstep_base::budget::deep;
use lockstep_base::diagnostic::Span;
use lockstep_base::integer::{self, Arithmetic, Int};

use super::binding::{self, Names};
use super::print::Printer;
use super::{Children, Map, Name, Production, Sequence, Sort, Sorts};
use lockstep_base::notation::View;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    /// A configuration, `⟨Q, S⟩`.
    Angle,
    /// A sequence that stands alone, such as the commands of a configuration.
    None,
}

#[derive(Clone)]
pub enum Form {
    Numeral(Int),
    Symbol(Name),
    List(Bracket, Sequence),
    /// A metavariable. One of a sequence sort stands for any number of neighbours in its list.
    Variable(Name, Sort),
    /// An integer that is not known, in the place of a numeral.
    Symbolic(Rc<Symbolic>),
    /// A concrete form of format 2, with a child for each of its slots.
    Node(Rc<Production>, Children),
    Map(Map),
}

#[derive(PartialEq)]
pub enum Symbolic {
    /// An argument that is a name.
    Name(Name),
    Operation(Arithmetic, Phrase, Phrase),
}

/// Equality ignores spans and the names of bound variables.
#[derive(Clone)]
pub struct Phrase(Rc<Node>);

struct Node {
    form: Form,
    span: Option<Span>,
    summary: Summary,
    names: Names,
}

impl Drop for Node {
    /// Frees a deep phrase in a loop, and a shallow one in the usual way.
    #[inline]
    fn drop(&mut self) {
        if self.summary.depth < 64 {
            return;
        }
        let mut pending = Vec::new();
        self.form.release_children(&mut pending);
        while let Some(mut phrase) = pending.pop() {
            if let Some(node) = Rc::get_mut(&mut phrase.0) {
                node.form.release_children(&mut pending);
            }
        }
    }
}

/// What is known of a phrase or a sequence without walking it.
#[derive(Clone, Copy)]
pub(super) struct Summary {
    pub hash: u64,
    /// For a sequence, the domains that all its items are in.
    pub sorts: Sorts,
    pub size: u32,
    pub depth: u16,
    /// Whether it holds a metavariable.
    pub open: bool,
}

#[inline]
pub(super) fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Phrase {
    /// The caller vouches for `sorts`; [`Grammar::phrase`](super::Grammar::phrase) works them out.
    #[inline]
    pub fn new(form: Form, sorts: Sorts, span: Option<Span>) -> Self {
        let atom = |hash, size, open| Summary { hash, sorts, size, depth: 0, open };
        let text = |seed, name: &str| name.bytes().fold(seed, |hash, byte| mix(hash, byte.into()));
        let summary = match &form {
            Form::Node(production, children) => {
                return Self::node_at(production.clone(), children.clone(), span);
            }
            Form::Map(map) => return map.clone().into_phrase(),
            Form::Numeral(n) => {
                let (sign, words) = n.as_sign_words();
                // A word is 32 bits wide in WebAssembly.
                #[allow(clippy::useless_conversion)]
                let hash = words.iter().fold(sign as u64, |hash, &word| mix(hash, word.into()));
                atom(hash, 1 + (integer::words(n) / 8) as u32, false)
            }
            Form::Symbol(name) => atom(text(2, name), 1, false),
            Form::Variable(name, _) => atom(text(3, name), 1, true),
            Form::Symbolic(symbolic) => match &**symbolic {
                Symbolic::Name(name) => atom(text(7, name), 1, false),
                Symbolic::Operation(operation, a, b) => atom(
                    mix(mix(a.hash(), *operation as u64), b.hash()),
                    (a.size() + b.size() + 1) as u32,
                    false,
                ),
            },
            Form::List(bracket, items) => {
                let items = items.summary();
                Summary {
                    hash: mix(items.hash, 4 + *bracket as u64),
                    sorts,
                    size: items.size.saturating_add(1),
                    depth: items.depth.saturating_add((*bracket == Bracket::Round).into()),
                    open: items.open,
                }
            }
        };
        let names = match &form {
            Form::Symbol(name) => Names { blind_hash: 2, free: binding::bit(name) },
            _ => Names { blind_hash: summary.hash, free: 0 },
        };
        Self::assemble(form, span, summary, names)
    }

    #[inline]
    pub(super) fn assemble(form: Form, span: Option<Span>, summary: Summary, names: Names) -> Self {
        Self(Rc::new(Node { form, span, summary, names }))
    }

    /// The same word as a constant, such as `true`, which is no free identifier.
    pub(super) fn into_constant(mut self) -> Self {
        if let Some(node) = Rc::get_mut(&mut self.0) {
            node.names.free = 0;
        }
        self
    }

    #[inline]
    pub(super) fn names(&self) -> Names {
        self.0.names
    }

    /// A sequence as a phrase of its own.
    pub fn sequence(items: Sequence) -> Self {
        Self::new(Form::List(Bracket::None, items), Sorts::NONE, None)
    }

    #[inline]
    pub fn form(&self) -> &Form {
        &self.0.form
    }

    #[inline]
    pub fn span(&self) -> Option<Span> {
        self.0.span
    }

    #[inline]
    pub fn sorts(&self) -> Sorts {
        self.0.summary.sorts
    }

    #[inline]
    pub(super) fn summary(&self) -> Summary {
        self.0.summary
    }

    #[inline]
    pub fn hash(&self) -> u64 {
        self.0.summary.hash
    }

    /// The number of atoms and lists, with a long numeral counting for more.
    pub fn size(&self) -> u64 {
        self.0.summary.size.into()
    }

    pub fn depth(&self) -> usize {
        self.0.summary.depth.into()
    }

    /// Whether it holds a metavariable, or an operation that is still to be made.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.0.summary.open
    }

    /// Whether it is certainly in the syntactic domain.
    #[inline]
    pub fn is_in(&self, sort: Sort) -> bool {
        match self.form() {
            Form::List(Bracket::None, items) => sort.sequence && items.all_in(sort),
            Form::Variable(_, declared) if declared.sequence => false,
            _ => !sort.sequence && self.sorts().contains(sort),
        }
    }

    /// Whether it is a metavariable that stands for a sequence.
    pub fn is_splice(&self) -> bool {
        matches!(self.form(), Form::Variable(_, sort) if sort.sequence)
    }

    /// Whether the two are the very same occurrence, not merely equal.
    #[inline]
    pub fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    #[inline]
    pub fn numeral(&self) -> Option<&Int> {
        match self.form() {
            Form::Numeral(n) => Some(n),
            _ => None,
        }
    }

    /// Whether it is a numeral, or stands in for one.
    #[inline]
    pub fn is_integer(&self) -> bool {
        matches!(self.form(), Form::Numeral(_) | Form::Symbolic(_))
    }

    #[inline]
    pub fn symbol(&self) -> Option<&str> {
        match self.form() {
            Form::Symbol(name) => Some(name),
            _ => None,
        }
    }

    #[inline]
    pub fn items(&self) -> Option<&Sequence> {
        match self.form() {
            Form::List(_, items) => Some(items),
            _ => None,
        }
    }

    pub fn item(&self, index: usize) -> Option<&Self> {
        self.items().map_or(self.children().get(index), |items| items.iter().nth(index))
    }

    /// The list with one item exchanged for another of the same syntactic domain.
    pub fn with_item(&self, index: usize, item: Self) -> Self {
        match self.form() {
            Form::List(bracket, items) => {
                Self::new(Form::List(*bracket, items.with(index, item)), self.sorts(), self.span())
            }
            _ => {
                let mut children = Children::from(self.children());
                if let Some(child) = children.get_mut(index) {
                    *child = item;
                }
                self.with_children(children)
            }
        }
    }

    /// This phrase and those within it that hold all of `span`, outermost first.
    pub fn enclosing(&self, span: Span) -> Vec<Self> {
        let holds = |part: &&Self| {
            part.span().is_some_and(|place| place.start <= span.start && span.end <= place.end)
        };
        let inner = std::iter::successors(Some(self), |phrase| match phrase.items() {
            Some(items) => items.iter().find(holds),
            None => phrase.children().iter().find(holds),
        });
        inner.cloned().collect()
    }

    /// Its metavariables, from left to right and once each.
    pub fn variables(&self, found: &mut Vec<(Name, Sort)>) {
        match self.form() {
            Form::Variable(name, sort) if !found.iter().any(|(known, _)| known == name) => {
                found.push((name.clone(), *sort));
            }
            Form::List(_, items) if self.is_open() => {
                deep(|| items.iter().for_each(|item| item.variables(found)));
            }
            Form::Node(..) | Form::Map(_) if self.is_open() => {
                let atoms = self.descendants().filter(|part| part.children().is_empty());
                atoms.filter(|atom| atom.is_open()).for_each(|atom| atom.variables(found));
            }
            _ => {}
        }
    }
}

impl PartialEq for Phrase {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.is(other)
            || self.hash() == other.hash()
                && match (self.form(), other.form()) {
                    (Form::Numeral(a), Form::Numeral(b)) => a == b,
                    (Form::Symbol(a), Form::Symbol(b)) => a == b,
                    (Form::Symbolic(a), Form::Symbolic(b)) => a == b,
                    (Form::Variable(a, s), Form::Variable(b, t)) => a == b && s == t,
                    (Form::List(s, a), Form::List(t, b)) => s == t && deep(|| a == b),
                    (Form::Node(..) | Form::Map(_), _) => binding::equivalent(self, other),
                    _ => false,
                }
    }
}

impl Eq for Phrase {}

impl std::hash::Hash for Phrase {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.summary.hash);
    }
}

/// The whole phrase as it would be typed.
impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.form() {
            Form::Numeral(n) => write!(f, "{n}"),
            Form::Node(..) | Form::Map(_) => Printer::print(View::PLAIN, |p| p.phrase(self)).fmt(f),
            Form::Symbol(name) | Form::Variable(name, _) => f.write_str(name),
            Form::Symbolic(symbolic) => match &**symbolic {
                Symbolic::Name(name) => f.write_str(name),
                Symbolic::Operation(operation, a, b) => {
                    write!(f, "({a} {} {b})", operation.symbol())
                }
            },
            Form::List(bracket, items) => {
                let (open, between, close) = match bracket {
                    Bracket::Round => ("(", " ", ")"),
                    Bracket::Angle => ("⟨", ", ", "⟩"),
                    Bracket::None => ("", " ", ""),
                };
                f.write_str(open)?;
                for (i, item) in items.iter().enumerate() {
                    f.write_str(if i == 0 { "" } else { between })?;
                    deep(|| item.fmt(f))?;
                }
                f.write_str(close)
            }
        }
    }
}

impl fmt::Debug for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
