//! The marks for "may be ⊥" on the places of a domain, and how they spread.

use std::rc::Rc;

use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};

use crate::metalanguage::{Equation, Signature, Type};

pub(super) type Mark = usize;

/// A domain with a mark at each place.
#[derive(Clone)]
pub(super) struct Shape {
    pub mark: Mark,
    /// A function's argument and result, a tuple's parts or a sequence's item.
    pub parts: Rc<[Shape]>,
    pub is_function: bool,
}

impl Shape {
    /// The ⊥ of a function is the function that gives ⊥, so the two share a mark, unless its domain is lifted somewhere.
    pub fn has_own_mark(&self) -> bool {
        !self.is_function || self.parts[1].mark != self.mark
    }
}

/// Why a value may be ⊥.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    Bottom,
    Fix,
    Recursion,
    Division,
    Lookup,
    Nth,
    NoArm,
    Declared,
}

#[derive(Default)]
struct Place {
    cause: Option<Cause>,
    /// What it is, if it must not be ⊥.
    proper: Option<String>,
    /// Where its value goes, and which part of the text sends it there.
    links: Vec<(Mark, Option<Span>)>,
}

pub(super) struct Marks<'a> {
    signature: &'a Signature,
    liftable: &'a [Type],
    places: Vec<Place>,
    /// The part of the text that is being looked at.
    pub span: Option<Span>,
}

/// The function domains that are lifted somewhere, as `State` is in `State → State⊥`.
pub(in crate::metalanguage::check) fn liftable(signature: &Signature) -> Vec<Type> {
    let mut pending: Vec<&Type> =
        signature.functions.iter().map(|function| &function.domain).collect();
    pending.extend(signature.valuations.iter().map(|valuation| &valuation.meaning));
    for domain in &signature.domains {
        match &domain.equation {
            Equation::Alias(meaning) => pending.push(meaning),
            Equation::Sum(summands) => pending.extend(summands),
            _ => {}
        }
    }
    let mut found = Vec::new();
    while let Some(domain) = pending.pop() {
        if let (Type::Lifted(_), function @ Type::Function(..)) = (domain, signature.expand(domain))
            && !found.contains(function)
        {
            found.push(function.clone());
        }
        pending.extend(domain.parts());
    }
    found
}

impl<'a> Marks<'a> {
    pub fn new(signature: &'a Signature, liftable: &'a [Type]) -> Self {
        Self { signature, liftable, places: Vec::new(), span: None }
    }

    pub fn add(&mut self) -> Mark {
        self.places.push(Place::default());
        self.places.len() - 1
    }

    pub fn start(&mut self, mark: Mark, cause: Cause) {
        self.places[mark].cause.get_or_insert(cause);
    }

    pub fn is_set(&self, mark: Mark) -> bool {
        self.places[mark].cause.is_some()
    }

    pub fn link(&mut self, from: Mark, to: Mark) {
        self.places[from].links.push((to, self.span));
    }

    /// A value of the one shape goes to a place of the other.
    pub fn flow(&mut self, from: &Shape, to: &Shape) {
        self.link(from.mark, to.mark);
        for (index, (source, target)) in from.parts.iter().zip(&*to.parts).enumerate() {
            if from.is_function && index == 0 {
                self.flow(target, source)
            } else {
                self.flow(source, target)
            }
        }
    }

    /// A shape whose marks are all still to be found.
    pub fn fresh(&mut self, domain: &Type) -> Shape {
        self.shape(domain, false)
    }

    /// A shape that has a ⊥ just where the domain is lifted.
    pub fn declared(&mut self, domain: &Type) -> Shape {
        self.shape(domain, true)
    }

    /// The same places, except that the whole must not be ⊥.
    pub fn without_bottom(&mut self, shape: &Shape, what: &str) -> Shape {
        if !shape.has_own_mark() {
            return shape.clone();
        }
        let mark = self.add();
        self.places[mark].proper = Some(what.to_owned());
        Shape { mark, ..shape.clone() }
    }

    fn shape(&mut self, domain: &Type, is_declared: bool) -> Shape {
        let signature = self.signature;
        let plain = signature.expand(domain);
        let parts: Rc<[Shape]> =
            plain.parts().into_iter().map(|part| self.shape(part, is_declared)).collect();
        let is_function = matches!(plain, Type::Function(..));
        if is_function && !self.liftable.iter().any(|lifted| self.are_alike(lifted, plain)) {
            return Shape { mark: parts[1].mark, parts, is_function };
        }
        let mark = self.add();
        if is_declared && signature.is_lifted(domain) {
            self.start(mark, Cause::Declared);
        } else if is_declared {
            self.places[mark].proper = Some(excerpt(&signature.show(domain)));
        }
        Shape { mark, parts, is_function }
    }

    /// Whether two domains are the same but for names and lifting.
    fn are_alike(&self, a: &Type, b: &Type) -> bool {
        let (a, b) = (self.signature.expand(a), self.signature.expand(b));
        let (left, right) = (a.parts(), b.parts());
        if left.is_empty() {
            return a == b;
        }
        std::mem::discriminant(a) == std::mem::discriminant(b)
            && left.len() == right.len()
            && left.iter().zip(right).all(|(a, b)| self.are_alike(a, b))
    }

    /// The domain, lifted at each place that is marked.
    pub fn lifted(&self, domain: &Type, shape: &Shape) -> Type {
        let plain = self.signature.expand(domain);
        let mut parts = plain
            .parts()
            .into_iter()
            .zip(&*shape.parts)
            .map(|(part, shape)| self.lifted(part, shape))
            .collect::<Vec<_>>();
        let proper = match (plain, &mut parts[..]) {
            (Type::Function(..), [from, to]) => Type::function(from.clone(), to.clone()),
            (Type::Sequence(_), [item]) => Type::sequence(item.clone()),
            (Type::Product(_), _) => Type::Product(parts.into()),
            _ => plain.clone(),
        };
        if shape.has_own_mark() && self.is_set(shape.mark) {
            Type::Lifted(proper.into())
        } else {
            proper
        }
    }

    /// Sets every mark that a ⊥ can reach. The error is about the first that must not be reached.
    pub fn spread(&mut self) -> Result<(), Diagnostic> {
        let mut pending: Vec<Mark> =
            (0..self.places.len()).rev().filter(|&mark| self.is_set(mark)).collect();
        let mut fault = None;
        while let Some(mark) = pending.pop() {
            let cause = self.places[mark].cause;
            for (to, span) in std::mem::take(&mut self.places[mark].links) {
                let place = &mut self.places[to];
                if let Some((what, cause)) = place.proper.as_deref().zip(cause) {
                    fault.get_or_insert_with(|| refusal(what, cause, span));
                } else if place.cause.is_none() {
                    place.cause = cause;
                    pending.push(to);
                }
            }
        }
        fault.map_or(Ok(()), Err)
    }
}

fn refusal(what: &str, cause: Cause, span: Option<Span>) -> Diagnostic {
    let why = match cause {
        Cause::Bottom => "it uses ⊥",
        Cause::Fix => "it uses `fix`",
        Cause::Recursion => "it uses a recursion that is not on a smaller phrase",
        Cause::Division => "a divisor may be zero",
        Cause::Lookup => "a partial map may lack a key",
        Cause::Nth => "`nth` may be past the end",
        Cause::NoArm => "a `matching` has no arm for some values",
        Cause::Declared => "it comes from a lifted domain",
    };
    let is_domain = what.starts_with(|c: char| !c.is_ascii_lowercase());
    let error = match is_domain {
        true => Diagnostic::at(span, format!("this may be ⊥, since {why}, but {what} has no ⊥")),
        false => {
            Diagnostic::at(span, format!("this may be ⊥, since {why}, but {what} must not be"))
        }
    };
    let bind = "take its value first, with `let x = … in`";
    error.with_help(match cause {
        _ if !is_domain => bind.to_owned(),
        Cause::Declared | Cause::Division | Cause::Lookup => {
            format!("{bind}, or lift the domain: `{what}⊥`")
        }
        _ => format!("lift the domain: `{what}⊥`"),
    })
}
