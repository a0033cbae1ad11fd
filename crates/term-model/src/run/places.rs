//! Where each phrase stands in a program's term: the sugar that it comes from, and the variables in scope.

use std::rc::Rc;

use crate::clauses::{self, Clause};
use crate::meta::{Label, Node, Phrase, Term, Variable};

pub(crate) struct Places {
    /// By the phrase's number.
    places: Vec<Option<Place>>,
    /// Each λ that binds a variable of the program.
    binders: Vec<Binding>,
}

#[derive(Clone)]
pub(crate) struct Place {
    pub phrase: Rc<Phrase>,
    pub term: Term,
    /// The phrase that this one is the expansion of.
    sugar: Option<usize>,
    /// An operand that takes no work: a literal, a `lambda`, or the name of a primitive or of an operator.
    pub is_trivial: bool,
    scope: Scope,
}

#[derive(Clone, Copy, Default)]
struct Scope {
    /// How many λs are around the place, and the innermost of them that is in `binders`.
    depth: u32,
    binder: Option<usize>,
}

struct Binding {
    variable: Variable,
    outer: Scope,
}

/// What a phrase's value is for, which its continuation shows.
#[derive(Clone, Copy)]
enum Position {
    Tail,
    Operator,
    Operand,
}

/// The nodes of `λκ. deref x κ`.
pub(super) const VARIABLE_SIZE: usize = 6;

static VALUES: [&Clause; 5] = [
    &clauses::NUMERAL,
    &clauses::BOOLEAN,
    &clauses::LAMBDA,
    &clauses::CELL_LAMBDA,
    &clauses::INTEGER,
];

impl Places {
    pub fn new(term: &Term) -> Self {
        let (mut places, mut binders) = (Vec::new(), Vec::new());
        // With each part go its scope, the phrase directly around it, and its position.
        let mut pending = vec![(term, Scope::default(), None, Position::Operand)];
        while let Some((term, scope, sugar, position)) = pending.pop() {
            match term.node() {
                Node::Marked(Label::Phrase(phrase), inner) => {
                    let is_value = VALUES.iter().any(|clause| std::ptr::eq(*clause, phrase.clause));
                    let is_trivial = match position {
                        Position::Tail => false,
                        Position::Operator => is_value || inner.size() <= VARIABLE_SIZE,
                        Position::Operand => is_value || names_primitive(inner),
                    };
                    places.resize(places.len().max(phrase.id + 1), None);
                    places[phrase.id] = Some(Place {
                        phrase: phrase.clone(),
                        term: term.clone(),
                        sugar,
                        is_trivial,
                        scope,
                    });
                    pending.push((inner, scope, Some(phrase.id), position));
                }
                Node::Marked(_, inner) => pending.push((inner, scope, None, position)),
                Node::Apply(function, argument) => {
                    let position = match argument.node() {
                        Node::Bound(..) => Position::Tail,
                        Node::Lambda(x, _) if !x.in_source && x.name == "f" => Position::Operator,
                        _ => Position::Operand,
                    };
                    pending.extend([
                        (function, scope, None, position),
                        (argument, scope, None, Position::Operand),
                    ]);
                }
                Node::Lambda(variable, body) => {
                    let mut inside = Scope { depth: scope.depth + 1, ..scope };
                    if variable.in_source && !variable.primitive {
                        inside.binder = Some(binders.len());
                        binders.push(Binding { variable: variable.clone(), outer: scope });
                    }
                    pending.push((body, inside, None, Position::Operand));
                }
                _ => {}
            }
        }
        Self { places, binders }
    }

    pub fn all(&self) -> impl Iterator<Item = &Place> {
        self.places.iter().flatten()
    }

    pub fn get(&self, phrase: u32) -> Option<&Place> {
        self.places.get(phrase as usize)?.as_ref()
    }

    /// A phrase, and then each one that it is the expansion of.
    pub fn with_sugar(&self, phrase: u32) -> impl Iterator<Item = &Place> {
        std::iter::successors(self.get(phrase), |place| self.get(place.sugar? as u32))
    }

    /// The variables in scope, innermost first, each with its de Bruijn index.
    pub fn scope(&self, place: &Place) -> impl Iterator<Item = (&Variable, u32)> {
        let binder = |scope: Scope| self.binders.get(scope.binder?);
        let depth = place.scope.depth;
        std::iter::successors(binder(place.scope), move |inner| binder(inner.outer))
            .map(move |binding| (&binding.variable, depth - 1 - binding.outer.depth))
    }
}

/// Whether the term is `λκ. deref p κ`, for a primitive that nothing assigns.
fn names_primitive(term: &Term) -> bool {
    let mut found = false;
    if term.size() == VARIABLE_SIZE {
        term.walk(&mut |part, _| {
            found |= matches!(part.node(), Node::Bound(_, x) if x.primitive && !x.assigned);
            true
        });
    }
    found
}
