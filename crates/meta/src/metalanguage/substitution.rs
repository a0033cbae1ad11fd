//! Substitution for bound variables, free variables and metavariables, and the matching that finds one.

use lockstep_base::budget::deep;
use lockstep_syntax::{Bindings, Grammar, Match, Name};

use super::{Op, Term};

impl Term {
    /// Rebuilds the term with `rewrite` applied to each child, which is told how many variables are bound around it.
    pub fn map_children(&self, depth: u32, rewrite: &mut dyn FnMut(&Self, u32) -> Self) -> Self {
        let children = self.children().iter().enumerate();
        let children = deep(|| {
            children.map(|(i, child)| rewrite(child, depth + self.op().binders(i))).collect()
        });
        Self::new(self.op().clone(), children)
    }

    /// Replaces each variable that is not bound within, given its index from outside and the binders passed.
    fn map_loose(&self, depth: u32, replace: &dyn Fn(u32, u32) -> Self) -> Self {
        match self.op() {
            _ if self.loose() <= depth => self.clone(),
            Op::Bound(index) => replace(index - depth, depth),
            _ => self.map_children(depth, &mut |child, depth| child.map_loose(depth, replace)),
        }
    }

    /// The term as seen from under `binders` more binders.
    pub fn shift(&self, binders: u32) -> Self {
        match binders {
            0 => self.clone(),
            _ => self.map_loose(0, &|index, depth| Self::leaf(Op::Bound(index + depth + binders))),
        }
    }

    /// The term as seen from outside `binders` binders, unless it mentions one of them.
    pub fn unshift(&self, binders: u32) -> Option<Self> {
        let captured = std::cell::Cell::new(false);
        let outside = self.map_loose(0, &|index, depth| {
            captured.set(captured.get() || index < binders);
            Self::leaf(Op::Bound(index.saturating_sub(binders) + depth))
        });
        (!captured.get()).then_some(outside)
    }

    /// Whether it uses the variable of this index that is bound outside it.
    pub fn mentions(&self, index: u32) -> bool {
        let mut pending = vec![(self, index)];
        while let Some((term, index)) = pending.pop() {
            if matches!(term.op(), Op::Bound(found) if *found == index) {
                return true;
            }
            if term.loose() > index {
                let children = term.children().iter().enumerate();
                pending.extend(children.map(|(i, child)| (child, index + term.op().binders(i))));
            }
        }
        false
    }

    /// The body of a new binder, whose variable takes the place of each occurrence of `part`.
    pub fn abstracted(&self, part: &Self) -> Self {
        self.abstracted_under(part, 0)
    }

    fn abstracted_under(&self, part: &Self, depth: u32) -> Self {
        let variable = |index, span| Self::spanned(Op::Bound(index), Vec::new(), span);
        let ((head, given), (function, wanted)) = (self.spine(), part.spine());
        let is_part = head == function && given.starts_with(wanted);
        let inside = |(i, child): (usize, &Self)| {
            deep(|| child.abstracted_under(part, depth + self.op().binders(i)))
        };
        match self.op() {
            Op::Bound(index) if *index >= depth => variable(index + 1, self.span()),
            _ if is_part => {
                let rest = given.iter().enumerate().skip(wanted.len()).map(inside);
                let children = [variable(depth, head.span())].into_iter().chain(rest);
                Self::spanned(Op::Apply, children.collect(), self.span())
            }
            op => {
                let children = self.children().iter().enumerate().map(inside).collect();
                Self::spanned(op.clone(), children, self.span())
            }
        }
    }

    /// A binder's body with `values` for its variables, given in the order that they are bound.
    pub fn instantiate(&self, values: &[Self]) -> Self {
        let count = values.len() as u32;
        self.map_loose(0, &|index, depth| match index < count {
            true => values[(count - 1 - index) as usize].shift(depth),
            false => Self::leaf(Op::Bound(index - count + depth)),
        })
    }
}

/// Values for free variables and phrases for metavariables.
#[derive(Clone, Default)]
pub struct Substitution {
    pub terms: Vec<(Name, Term)>,
    pub phrases: Bindings,
}

impl Substitution {
    pub fn of_phrases(phrases: Bindings) -> Self {
        Self { terms: Vec::new(), phrases }
    }

    pub fn term(&self, name: &str) -> Option<&Term> {
        self.terms.iter().find(|(bound, _)| **bound == *name).map(|(_, term)| term)
    }

    pub fn apply(&self, grammar: &Grammar, term: &Term) -> Term {
        self.apply_under(grammar, term, 0)
    }

    fn apply_under(&self, grammar: &Grammar, term: &Term, depth: u32) -> Term {
        match term.op() {
            _ if !term.is_open() => term.clone(),
            Op::Free(name) => {
                self.term(name).map_or_else(|| term.clone(), |value| value.shift(depth))
            }
            Op::Valuation(function, phrase) => {
                Term::valuation(function, grammar.instantiate(phrase, &self.phrases))
            }
            Op::Phrase(phrase) if grammar.is_concrete() => {
                Term::value(grammar.instantiate(phrase, &self.phrases))
            }
            Op::Phrase(phrase) => Term::phrase(grammar.instantiate(phrase, &self.phrases)),
            _ => term
                .map_children(depth, &mut |child, depth| self.apply_under(grammar, child, depth)),
        }
    }

    /// Extends the substitution so that it turns `pattern` into `term`, if it can.
    pub fn fit(&mut self, grammar: &Grammar, pattern: &Term, term: &Term) -> bool {
        self.fit_under(grammar, pattern, term, 0)
    }

    fn fit_under(&mut self, grammar: &Grammar, pattern: &Term, term: &Term, depth: u32) -> bool {
        match (pattern.op(), term.op()) {
            _ if !pattern.is_open() => pattern == term,
            (Op::Free(name), _) => match (term.unshift(depth), self.term(name)) {
                (Some(value), Some(bound)) => value == *bound,
                (Some(value), None) => {
                    self.terms.push((name.clone(), value));
                    true
                }
                (None, _) => false,
            },
            (Op::Valuation(f, a), Op::Valuation(g, b)) => {
                f == g && grammar.fit(a, b, &mut self.phrases) == Match::Yes
            }
            (Op::Phrase(a), Op::Phrase(b)) => grammar.fit(a, b, &mut self.phrases) == Match::Yes,
            (Op::Phrase(a), Op::Integer(_) | Op::Boolean(_)) if grammar.is_concrete() => term
                .to_phrase(grammar)
                .is_some_and(|b| grammar.fit(a, &b, &mut self.phrases) == Match::Yes),
            (op, other) => {
                let mut pairs = pattern.children().iter().zip(term.children()).enumerate();
                op.same(other)
                    && pattern.children().len() == term.children().len()
                    && deep(|| {
                        pairs
                            .all(|(i, (a, b))| self.fit_under(grammar, a, b, depth + op.binders(i)))
                    })
            }
        }
    }
}
