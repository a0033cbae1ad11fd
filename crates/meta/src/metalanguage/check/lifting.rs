//! Checks that in format 2 a term can be ⊥ only where its domain is lifted.
//!
//! Every place in the domain of every part gets a mark for "may be ⊥". Marks start at `fix`, at division and so on,
//! and spread wherever a value goes. One that reaches a domain that was declared without ⊥ is an error.

mod shapes;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use lockstep_base::budget::deep;
use lockstep_base::diagnostic::Diagnostic;
use lockstep_base::integer::{Comparison, Int};

use super::elaboration::Domains;
use super::exhaustive::is_exhaustive;
use crate::metalanguage::{Op, Pattern, Primitive, Signature, Term, Type};
pub(super) use shapes::liftable;
use shapes::{Cause, Marks, Shape};

pub(super) struct Lifting<'a> {
    signature: &'a Signature,
    domains: &'a Domains,
    endless: &'a HashSet<usize>,
    marks: Marks<'a>,
    bound: Vec<Shape>,
    /// The divisors and lookups that an enclosing `if` has made safe, each with how many variables were bound there.
    guarded: Vec<(Term, usize)>,
    /// What each `let` binds, and what the first function of each `∘` gives.
    awaited: HashMap<usize, Shape>,
}

impl<'a> Lifting<'a> {
    pub fn new(
        signature: &'a Signature,
        liftable: &'a [Type],
        domains: &'a Domains,
        endless: &'a HashSet<usize>,
    ) -> Self {
        let (bound, guarded, awaited) = Default::default();
        Self {
            signature,
            domains,
            endless,
            marks: Marks::new(signature, liftable),
            bound,
            guarded,
            awaited,
        }
    }

    pub fn check(&mut self, term: &Term, declared: Option<&Type>) -> Result<(), Diagnostic> {
        let wanted = declared.map(|domain| self.marks.declared(domain));
        let found = self.term(term);
        self.marks.span = term.span();
        if let Some(wanted) = wanted {
            self.marks.flow(&found, &wanted);
        }
        self.marks.spread()
    }

    /// Whether a `let` or a `∘` waits for something that may be ⊥.
    pub fn meets_bottom(&self, term: &Term) -> bool {
        let awaited = self.awaited.get(&term.identity());
        awaited.is_some_and(|shape| shape.has_own_mark() && self.marks.is_set(shape.mark))
    }

    /// The domain of what a `let` binds, lifted wherever it has to be.
    pub fn domain_of_value(&self, term: &Term) -> Type {
        let domain = self.domain(&term.children()[0]);
        self.awaited
            .get(&term.identity())
            .map_or_else(|| domain.clone(), |shape| self.marks.lifted(domain, shape))
    }

    fn domain(&self, term: &Term) -> &'a Type {
        debug_assert!(self.domains.contains_key(&term.identity()));
        self.domains.get(&term.identity()).unwrap_or(&Type::Int)
    }

    fn term(&mut self, term: &Term) -> Shape {
        let outer = self.marks.span;
        self.marks.span = term.span().or(outer);
        let shape = deep(|| self.parts(term));
        self.marks.span = outer;
        shape
    }

    /// Lets the term's value go to a place of this shape.
    fn pass(&mut self, term: &Term, to: &Shape) {
        let (found, outer) = (self.term(term), self.marks.span);
        self.marks.span = term.span().or(outer);
        self.marks.flow(&found, to);
        self.marks.span = outer;
    }

    fn parts(&mut self, term: &Term) -> Shape {
        let result = self.marks.fresh(self.domain(term));
        match (term.op(), term.children()) {
            (Op::Lambda(_), [body]) if let [from, to] = &*result.parts => {
                self.bound.push(from.clone());
                self.pass(body, to);
                self.bound.pop();
            }
            (Op::Let { strict, .. }, [value, body]) => {
                let value = self.term(value);
                let variable = if *strict { self.awaiting(&value, &result) } else { value.clone() };
                self.awaited.insert(term.identity(), value);
                self.bound.push(variable);
                self.pass(body, &result);
                self.bound.pop();
            }
            (Op::If, [test, yes, no]) => {
                self.needs(test, &result);
                for (branch, truth) in [(yes, true), (no, false)] {
                    let outer = self.guarded.len();
                    self.guard(test, truth);
                    self.pass(branch, &result);
                    self.guarded.truncate(outer);
                }
            }
            (Op::Matching(patterns), [subject, bodies @ ..]) => {
                let subject = self.term(subject);
                if !is_exhaustive(self.signature, patterns) {
                    self.marks.start(result.mark, Cause::NoArm);
                }
                for (pattern, body) in patterns.iter().zip(bodies) {
                    let outer = self.bound.len();
                    self.bind(pattern, &subject, &result);
                    self.pass(body, &result);
                    self.bound.truncate(outer);
                }
            }
            (Op::Apply, [function, arguments @ ..]) => {
                self.application(term, function, arguments, &result)
            }
            (Op::Compose | Op::StrictCompose, [second, first]) => {
                let (second, first) = (self.term(second), self.term(first));
                if let ([from, between], [taken, to], [given, gives]) =
                    (&*first.parts, &*second.parts, &*result.parts)
                {
                    let passed = self.awaiting(between, gives);
                    self.awaited.insert(term.identity(), between.clone());
                    for (source, target) in [(given, from), (&passed, taken), (to, gives)] {
                        self.marks.flow(source, target);
                    }
                    for function in [&first, &second] {
                        self.marks.link(function.mark, gives.mark);
                    }
                }
            }
            (Op::Template(_), parts) => parts.iter().for_each(|part| self.needs(part, &result)),
            (Op::Tuple, parts) => {
                parts.iter().zip(&*result.parts).for_each(|(part, to)| self.pass(part, to))
            }
            (Op::Sequence { tail }, parts) if let [item] = &*result.parts => {
                let (items, rest) = parts.split_at(parts.len() - usize::from(*tail));
                items.iter().for_each(|part| self.pass(part, item));
                let proper = self.marks.without_bottom(&result, "the rest of a sequence");
                rest.iter().for_each(|part| self.pass(part, &proper));
            }
            _ => self.leaf(term, &result, false),
        }
        result
    }

    /// The result is ⊥ if this part is.
    fn needs(&mut self, part: &Term, result: &Shape) {
        let found = self.term(part);
        self.marks.link(found.mark, result.mark);
    }

    /// What is left of a value once it has been waited for. The result is ⊥ if the wait never ends.
    fn awaiting(&mut self, value: &Shape, result: &Shape) -> Shape {
        if !value.has_own_mark() {
            return value.clone();
        }
        self.marks.link(value.mark, result.mark);
        Shape { mark: self.marks.add(), ..value.clone() }
    }

    fn application(&mut self, whole: &Term, function: &Term, arguments: &[Term], result: &Shape) {
        let mut shape = if self.is_guarded(whole) {
            let shape = self.marks.fresh(self.domain(function));
            self.leaf(function, &shape, true);
            shape
        } else {
            self.term(function)
        };
        for argument in arguments {
            let [from, to] = &*Rc::clone(&shape.parts) else { return };
            self.pass(argument, from);
            if shape.has_own_mark() {
                self.marks.link(shape.mark, result.mark);
            }
            shape = to.clone();
        }
        self.marks.flow(&shape, result);
    }

    fn is_guarded(&self, term: &Term) -> bool {
        let is_known = |needed: &Term| {
            self.guarded
                .iter()
                .any(|(known, bound)| known.shift((self.bound.len() - bound) as u32) == *needed)
        };
        match term.as_primitive() {
            Some((Primitive::Arithmetic(_), [_, divisor])) => {
                divisor.as_integer().is_some_and(|n| !n.is_zero()) || is_known(divisor)
            }
            Some((Primitive::Lookup, _)) => is_known(term),
            _ => false,
        }
    }

    /// Notes what is safe where the test has this outcome.
    fn guard(&mut self, test: &Term, truth: bool) {
        let safe = match test.as_primitive() {
            Some((Primitive::Not, [inner])) => return self.guard(inner, !truth),
            Some((primitive @ (Primitive::And | Primitive::Or), both))
                if truth == (primitive == Primitive::And) =>
            {
                return both.iter().for_each(|part| self.guard(part, truth));
            }
            Some((Primitive::InDomain, [key, map])) if truth => {
                Term::primitive(Primitive::Lookup, [map.clone(), key.clone()])
            }
            Some((Primitive::Compare { comparison, .. }, [left, right])) => {
                let holds = if truth { comparison } else { comparison.negated() };
                let is_zero = |side: &Term| side.as_integer().is_some_and(Int::is_zero);
                match holds {
                    Comparison::NotEqual | Comparison::Less | Comparison::Greater
                        if is_zero(right) =>
                    {
                        left.clone()
                    }
                    Comparison::NotEqual | Comparison::Less | Comparison::Greater
                        if is_zero(left) =>
                    {
                        right.clone()
                    }
                    _ => return,
                }
            }
            _ => return,
        };
        self.guarded.push((safe, self.bound.len()));
    }

    fn bind(&mut self, pattern: &Pattern, value: &Shape, result: &Shape) {
        match pattern {
            Pattern::Variable(_) => return self.bound.push(value.clone()),
            Pattern::Anything => return,
            _ => {}
        }
        let proper = self.awaiting(value, result);
        let parts: Vec<Shape> = match pattern {
            Pattern::Injected(injection, _) => self
                .signature
                .summand(injection)
                .map(|summand| self.marks.declared(summand))
                .into_iter()
                .collect(),
            Pattern::Sequence(items, _) => {
                value.parts.iter().cycle().take(items.len()).cloned().chain([proper]).collect()
            }
            _ => value.parts.to_vec(),
        };
        for (index, part) in pattern.parts().enumerate() {
            self.bind(part, parts.get(index).unwrap_or(value), result);
        }
    }

    fn leaf(&mut self, term: &Term, result: &Shape, is_guarded: bool) {
        let signature = self.signature;
        let declared = match term.op() {
            Op::Bound(index) => {
                if let Some(variable) = self.bound.iter().rev().nth(*index as usize) {
                    self.marks.flow(variable, result);
                }
                return;
            }
            Op::Bottom => return self.marks.start(result.mark, Cause::Bottom),
            Op::Primitive(primitive) => {
                return self.primitive(*primitive, self.domain(term), result, is_guarded);
            }
            Op::Free(name) => signature.domain_of_variable(name),
            Op::Helper(name) => signature.function(name).map(|function| function.domain.clone()),
            Op::Valuation(name, _) => {
                signature.valuation(name).map(|function| function.meaning.clone())
            }
            Op::Valuator(name) => signature.valuation(name).map(|function| {
                Type::function(Type::Syntax(function.sort), function.meaning.clone())
            }),
            Op::Injection(injection) => signature
                .summand(injection)
                .map(|summand| Type::function(summand.clone(), Type::Named(injection.sum.clone()))),
            _ => None,
        };
        if self.endless.contains(&term.identity()) {
            self.marks.start(result.mark, Cause::Recursion);
        }
        if let Some(declared) = declared {
            let declared = self.marks.declared(&declared);
            self.marks.flow(&declared, result);
        }
    }

    fn primitive(&mut self, primitive: Primitive, domain: &Type, shape: &Shape, is_guarded: bool) {
        let (mut operands, mut result) = (Vec::new(), shape);
        while let [from, to] = &*result.parts
            && operands.len() < primitive.arity().min(3)
        {
            operands.push(from);
            result = to;
        }
        let marks = &mut self.marks;
        let cause = match (primitive, &operands[..]) {
            (Primitive::Fix, [step]) => {
                if let [from, to] = &*step.parts {
                    marks.flow(result, from);
                    marks.flow(to, result);
                }
                Some(Cause::Fix)
            }
            (Primitive::Override, [function, key, value]) => {
                let (proper, exact) = (
                    marks.without_bottom(result, "a map that is updated"),
                    marks.without_bottom(key, "a key"),
                );
                marks.flow(function, &proper);
                marks.flow(key, &exact);
                if let [given, gives] = &*result.parts {
                    marks.flow(value, gives);
                    marks.link(given.mark, gives.mark);
                }
                return;
            }
            (Primitive::Append, [front, back]) => {
                let proper = marks.without_bottom(result, "the rest of a sequence");
                marks.flow(front, result);
                return marks.flow(back, &proper);
            }
            (Primitive::Map, [function, items]) => {
                if let ([from, to], [item], [image]) =
                    (&*function.parts, &*items.parts, &*result.parts)
                {
                    marks.flow(item, from);
                    marks.flow(to, image);
                }
                return marks.link(items.mark, result.mark);
            }
            (Primitive::Nth, [_, items]) => {
                items.parts.iter().for_each(|item| marks.flow(item, result));
                Some(Cause::Nth)
            }
            (Primitive::Arithmetic(operation), _) if operation.divides() => Some(Cause::Division),
            (Primitive::Empty, _) => Some(Cause::Lookup),
            (Primitive::Lookup, _) => {
                let map = self
                    .signature
                    .uncurry(domain)
                    .0
                    .first()
                    .and_then(|map| self.signature.map_domain(map));
                map.is_none_or(|map| map.initially.is_none()).then_some(Cause::Lookup)
            }
            _ => None,
        };
        if let Some(cause) = cause.filter(|_| !is_guarded) {
            marks.start(result.mark, cause);
        }
        operands.iter().for_each(|operand| marks.link(operand.mark, result.mark));
    }
}
