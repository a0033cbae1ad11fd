//! Looks into a term through its marks and delayed substitutions, without copying anything.

use super::{Constant, Label, Node, Term};

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub term: &'a Term,
    pub environment: Option<&'a Term>,
    /// The λs entered since the environment was: their indices come before its own.
    pub entered: u32,
}

impl<'a> Cursor<'a> {
    pub fn new(term: &'a Term) -> Self {
        Self { term, environment: None, entered: 0 }
    }

    pub fn at(self, term: &'a Term) -> Self {
        Self { term, ..self }
    }

    /// Goes through one mark, closure or substituted variable.
    #[inline]
    pub fn inner(self) -> Option<Self> {
        match self.term.node() {
            Node::Marked(_, term) => Some(self.at(term)),
            Node::Closure(term, environment) => {
                Some(Self { term, environment: Some(environment), entered: 0 })
            }
            Node::Bound(index, _) => {
                self.environment?.look_up(index.checked_sub(self.entered)?).map(Self::new)
            }
            _ => None,
        }
    }

    #[inline]
    pub fn resolved(mut self) -> Self {
        while let Some(inner) = self.inner() {
            self = inner;
        }
        self
    }

    pub fn node(self) -> &'a Node {
        self.resolved().term.node()
    }

    pub fn constant(self) -> Option<Constant> {
        match self.node() {
            Node::Constant(constant) => Some(*constant),
            _ => None,
        }
    }

    pub fn application(self) -> Option<(Self, Self)> {
        let cursor = self.resolved();
        match cursor.term.node() {
            Node::Apply(function, argument) => Some((cursor.at(function), cursor.at(argument))),
            _ => None,
        }
    }

    /// The operands, if this is `constant` applied to exactly `N` of them.
    pub fn call<const N: usize>(self, constant: Constant) -> Option<[Self; N]> {
        let (mut head, mut operands) = (self, [self; N]);
        for operand in operands.iter_mut().rev() {
            (head, *operand) = head.application()?;
        }
        (head.constant()? == constant).then_some(operands)
    }

    /// α-equivalence, once every delayed substitution is carried out. Free variables go by their names.
    /// It is false also where finding out would visit more than `most` nodes.
    pub fn same(self, other: Self, mut most: usize) -> bool {
        let mut pending = vec![(self, other)];
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (left.resolved(), right.resolved());
            let shares_environment = left.entered == right.entered
                && left
                    .environment
                    .zip(right.environment)
                    .is_some_and(|(one, other)| one.is(other));
            if left.term.is(right.term) && (left.term.loose() == 0 || shares_environment) {
                continue;
            }
            if most == 0 {
                return false;
            }
            most -= 1;
            match (left.term.node(), right.term.node()) {
                (Node::Apply(f, a), Node::Apply(g, b)) => {
                    pending.extend([(left.at(a), right.at(b)), (left.at(f), right.at(g))]);
                }
                (Node::Lambda(_, a), Node::Lambda(_, b)) => {
                    pending.push((left.under_lambda(a), right.under_lambda(b)))
                }
                _ if left.term.size() == 1 && left.term.same(right.term) => {}
                _ => return false,
            }
        }
        true
    }

    pub fn under_lambda(self, body: &'a Term) -> Self {
        Self { term: body, entered: self.entered + 1, ..self }
    }

    /// The term with its substitution still delayed. A variable gives its own value, so that
    /// a value that is passed on does not grow. No λ may have been entered.
    #[inline]
    pub fn to_term(self) -> Term {
        let Some(environment) = self.environment.filter(|_| self.term.loose() > 0) else {
            return self.term.clone();
        };
        let mut bare = self.term;
        while let Node::Marked(Label::At(_), inner) = bare.node() {
            bare = inner;
        }
        match bare.node() {
            Node::Bound(index, _) => environment.look_up(*index).unwrap_or(bare).clone(),
            _ => Term::new(Node::Closure(self.term.clone(), environment.clone())),
        }
    }
}
