//! The type checker. It pushes the expected domain inwards, so that an error is found at the smallest wrong part.

use std::rc::Rc;

use super::{Equation, Injection, Op, Pattern, Primitive, Signature, Term, Type, script};
use crate::budget::deep;
use crate::diagnostic::{Diagnostic, Span, excerpt};
use crate::integer::Comparison;
use crate::syntax::{Form, Name, Phrase};

/// Inference can take exponential time, and a definition may come from anyone.
const FUEL: u32 = 4_000_000;
const MAX_TYPE_DEPTH: u32 = 400;

pub(crate) struct Checker<'a> {
    signature: &'a Signature,
    solved: Vec<Option<Type>>,
    bound: Vec<Type>,
    free: Vec<(Name, Type)>,
    /// The operands of each `=`, which must turn out to be comparable.
    compared: Vec<(Type, Option<Span>)>,
    fuel: u32,
    /// The innermost place seen, for parts that have none of their own.
    span: Option<Span>,
}

/// Who expects a domain, for the message when it is not met.
#[derive(Clone, Copy)]
enum Demand<'a> {
    Whole(&'a str),
    Argument(&'a Term),
}

impl<'a> Checker<'a> {
    pub fn new(signature: &'a Signature) -> Self {
        let (solved, bound, free, compared) = Default::default();
        Self { signature, solved, bound, free, compared, fuel: FUEL, span: None }
    }

    pub fn unknown(&mut self) -> Type {
        self.solved.push(None);
        Type::Unknown(self.solved.len() - 1)
    }

    /// Checks that `term` is in `domain`. `demand` words the expectation: "𝒞 must give".
    pub fn check(&mut self, term: &Term, domain: &Type, demand: &str) -> Result<(), Diagnostic> {
        let checked = self.term(term, domain, Demand::Whole(demand));
        if self.fuel == 0 {
            return Err(Diagnostic::at(term.span(), "this term is too involved to type-check"));
        }
        checked?;
        for (domain, span) in std::mem::take(&mut self.compared) {
            let comparable = match self.head(&domain) {
                Type::Named(name) => self
                    .signature
                    .domain(&name)
                    .is_some_and(|own| matches!(own.equation, Equation::Elements(_))),
                other => {
                    matches!(other, Type::Int | Type::Bool | Type::Syntax(_) | Type::Unknown(_))
                }
            };
            if !comparable {
                let message =
                    format!("`=` cannot compare {} with another", self.described(&domain));
                return Err(
                    Diagnostic::at(span, message).with_help("take it apart with `matching`")
                );
            }
        }
        Ok(())
    }

    /// The free variables met so far, with their domains.
    pub fn free_variables(&mut self) -> Vec<(Name, Type)> {
        self.free.clone().into_iter().map(|(name, domain)| (name, self.resolved(&domain))).collect()
    }

    /// The domain with all that has been inferred filled in.
    pub fn resolved(&mut self, domain: &Type) -> Type {
        self.resolve(domain, 0)
    }

    fn resolve(&mut self, domain: &Type, depth: u32) -> Type {
        if !self.spend(depth) {
            return Type::Unknown(usize::MAX);
        }
        match self.solution(domain) {
            Type::Function(from, to) => {
                Type::function(self.resolve(&from, depth + 1), self.resolve(&to, depth + 1))
            }
            Type::Product(parts) => {
                Type::Product(parts.iter().map(|part| self.resolve(part, depth + 1)).collect())
            }
            Type::Sequence(item) => Type::sequence(self.resolve(&item, depth + 1)),
            other => other,
        }
    }

    fn spend(&mut self, depth: u32) -> bool {
        self.fuel = if depth > MAX_TYPE_DEPTH { 0 } else { self.fuel.saturating_sub(1) };
        self.fuel > 0
    }

    fn solution(&self, domain: &Type) -> Type {
        let mut domain = domain;
        while let Type::Unknown(id) = domain
            && let Some(Some(solution)) = self.solved.get(*id)
        {
            domain = solution;
        }
        domain.clone()
    }

    fn head(&self, domain: &Type) -> Type {
        self.signature.expand(&self.solution(domain)).clone()
    }

    fn unify(&mut self, a: &Type, b: &Type, depth: u32) -> bool {
        match (self.solution(a), self.solution(b)) {
            _ if !self.spend(depth) => false,
            (Type::Named(a), Type::Named(b)) if a == b => true,
            (Type::Unknown(a), Type::Unknown(b)) if a == b => true,
            (Type::Unknown(id), other) | (other, Type::Unknown(id)) => {
                let finite = !self.occurs(id, &other, depth);
                if let Some(slot) = self.solved.get_mut(id).filter(|_| finite) {
                    *slot = Some(other);
                }
                finite
            }
            (a, b) => {
                let (a, b) = (self.head(&a), self.head(&b));
                let (left, right) = (a.parts(), b.parts());
                match left.len() {
                    0 => a == b,
                    count
                        if count != right.len()
                            || std::mem::discriminant(&a) != std::mem::discriminant(&b) =>
                    {
                        false
                    }
                    _ => left.iter().zip(right).all(|(a, b)| self.unify(a, b, depth + 1)),
                }
            }
        }
    }

    fn occurs(&mut self, id: usize, domain: &Type, depth: u32) -> bool {
        let domain = self.solution(domain);
        !self.spend(depth)
            || domain == Type::Unknown(id)
            || domain.parts().into_iter().any(|part| self.occurs(id, part, depth + 1))
    }

    fn term(&mut self, term: &Term, expected: &Type, demand: Demand<'_>) -> Result<(), Diagnostic> {
        let span = term.span().or(self.span);
        let outer = std::mem::replace(&mut self.span, span);
        deep(|| self.parts(term, expected, demand))?;
        self.span = outer;
        Ok(())
    }

    fn parts(
        &mut self,
        term: &Term,
        expected: &Type,
        demand: Demand<'_>,
    ) -> Result<(), Diagnostic> {
        match (term.op(), term.children()) {
            (Op::Lambda(_), [body]) => {
                let (from, to) = (self.unknown(), self.unknown());
                self.require(&Type::function(from.clone(), to.clone()), expected, demand)?;
                self.bound.push(from);
                self.term(body, &to, Demand::Whole("this function must give"))?;
                self.bound.pop();
                Ok(())
            }
            (Op::If, [test, branches @ ..]) => {
                self.term(test, &Type::Bool, Demand::Whole("`if` tests"))?;
                branches.iter().try_for_each(|branch| self.term(branch, expected, demand))
            }
            (Op::Matching(patterns), [subject, bodies @ ..]) => {
                let domain = self.unknown();
                self.term(subject, &domain, demand)?;
                for (pattern, body) in patterns.iter().zip(bodies) {
                    let outer = self.bound.len();
                    self.pattern(pattern, &domain, subject.span().or(self.span))?;
                    self.term(body, expected, demand)?;
                    self.bound.truncate(outer);
                }
                Ok(())
            }
            (Op::Apply, [function, arguments @ ..]) => {
                let result = self.application(function, arguments)?;
                self.require(&result, expected, demand)
            }
            (Op::Compose, [outer, inner]) => {
                let (from, between, to) = (self.unknown(), self.unknown(), self.unknown());
                self.term(
                    inner,
                    &Type::function(from.clone(), between.clone()),
                    Demand::Whole("∘ needs"),
                )?;
                self.term(outer, &Type::function(between, to.clone()), Demand::Whole("∘ needs"))?;
                self.require(&Type::function(from, to), expected, demand)
            }
            (Op::Tuple, parts) => {
                let domains: Rc<[Type]> = parts.iter().map(|_| self.unknown()).collect();
                self.require(&Type::Product(domains.clone()), expected, demand)?;
                let demand = Demand::Whole("this part of the tuple must be");
                parts
                    .iter()
                    .zip(&*domains)
                    .try_for_each(|(part, domain)| self.term(part, domain, demand))
            }
            (Op::Sequence { tail }, parts) => {
                let item = self.unknown();
                let whole = Type::sequence(item.clone());
                // The parts come first where they can, so that a message can say which sequence this is.
                let fits = self.unify(&whole, expected, 0);
                for (i, part) in parts.iter().enumerate() {
                    match *tail && i + 1 == parts.len() {
                        true => {
                            self.term(part, &whole, Demand::Whole("`.` must be followed by"))?
                        }
                        false => self.term(
                            part,
                            &item,
                            Demand::Whole("each item of this sequence must be"),
                        )?,
                    }
                }
                if fits { Ok(()) } else { self.require(&whole, expected, demand) }
            }
            (op, _) => {
                let domain = self.leaf(op)?;
                self.require(&domain, expected, demand)
            }
        }
    }

    fn application(&mut self, function: &Term, arguments: &[Term]) -> Result<Type, Diagnostic> {
        let mut domain = self.unknown();
        self.term(function, &domain, Demand::Whole("this must be"))?;
        for argument in arguments {
            let (from, to) = (self.unknown(), self.unknown());
            if !self.unify(&domain, &Type::function(from.clone(), to.clone()), 0) {
                let message = format!(
                    "{} has all its arguments before this one: it is already {}",
                    named(function),
                    self.described(&domain)
                );
                return Err(Diagnostic::at(argument.span().or(self.span), message)
                    .with_help("check the parentheses"));
            }
            self.term(argument, &from, Demand::Argument(function))?;
            domain = to;
        }
        Ok(domain)
    }

    fn leaf(&mut self, op: &Op) -> Result<Type, Diagnostic> {
        let signature = self.signature;
        let domain = match op {
            Op::Bound(index) => self.bound.iter().rev().nth(*index as usize).cloned(),
            Op::Free(name) => Some(self.free_variable(name)),
            Op::Helper(name) => signature.function(name).map(|function| function.domain.clone()),
            Op::Primitive(primitive) => Some(self.primitive(*primitive)),
            Op::Integer(_) => Some(Type::Int),
            Op::Boolean(_) => Some(Type::Bool),
            Op::Element(name) => signature.set_of(name).map(|set| Type::Named(set.name.clone())),
            Op::Injection(injection) => signature
                .summand(injection)
                .map(|summand| Type::function(summand.clone(), Type::Named(injection.sum.clone()))),
            Op::Valuation(name, phrase) => match signature.valuation(name) {
                Some(valuation) if !phrase.is_in(valuation.sort) => {
                    let (function, sort) = (script(name), signature.grammar.name(valuation.sort));
                    let message = format!(
                        "{function} gives meaning to {sort}, but `{}` is not in that domain",
                        excerpt(&phrase.to_string())
                    );
                    let error = Diagnostic::at(self.span, message);
                    return Err(
                        match signature.valuations.iter().find(|other| phrase.is_in(other.sort)) {
                            Some(other) => error.with_help(format!("use {}", script(&other.name))),
                            None => error,
                        },
                    );
                }
                valuation => valuation.map(|valuation| valuation.meaning.clone()),
            },
            Op::Valuator(name) => match signature.valuation(name) {
                Some(valuation) if valuation.sort.sequence => {
                    return Err(Diagnostic::at(
                        self.span,
                        format!("{} needs its phrase in ⟦ ⟧", script(name)),
                    ));
                }
                valuation => {
                    valuation.map(|v| Type::function(Type::Syntax(v.sort), v.meaning.clone()))
                }
            },
            Op::Phrase(phrase) => phrase_domain(phrase),
            _ => None,
        };
        Ok(domain.unwrap_or_else(|| self.unknown()))
    }

    fn free_variable(&mut self, name: &Name) -> Type {
        if let Some((_, domain)) = self.free.iter().find(|(known, _)| known == name) {
            return domain.clone();
        }
        let domain = self.signature.domain_of_variable(name).unwrap_or_else(|| self.unknown());
        self.free.push((name.clone(), domain.clone()));
        domain
    }

    fn primitive(&mut self, primitive: Primitive) -> Type {
        let (a, b) = (self.unknown(), self.unknown());
        let (many, to) = (Type::sequence(a.clone()), Type::function);
        match primitive {
            Primitive::Arithmetic(_) => to(Type::Int, to(Type::Int, Type::Int)),
            Primitive::Compare {
                comparison: Comparison::Equal | Comparison::NotEqual,
                marked: false,
            } => {
                self.compared.push((a.clone(), self.span));
                to(a.clone(), to(a, Type::Bool))
            }
            Primitive::Compare { .. } => to(Type::Int, to(Type::Int, Type::Bool)),
            Primitive::And | Primitive::Or => to(Type::Bool, to(Type::Bool, Type::Bool)),
            Primitive::Not => to(Type::Bool, Type::Bool),
            Primitive::Length => to(many, Type::Int),
            Primitive::Nth => to(Type::Int, to(many, a)),
            Primitive::Map => to(to(a, b.clone()), to(many, Type::sequence(b))),
            Primitive::Append => to(many.clone(), to(many.clone(), many)),
            Primitive::Fix => to(to(a.clone(), a.clone()), a),
        }
    }

    fn pattern(
        &mut self,
        pattern: &Pattern,
        subject: &Type,
        span: Option<Span>,
    ) -> Result<(), Diagnostic> {
        let (domain, parts) = match pattern {
            Pattern::Variable(_) => {
                self.bound.push(subject.clone());
                return Ok(());
            }
            Pattern::Anything => return Ok(()),
            Pattern::Integer(_) => (Type::Int, Vec::new()),
            Pattern::Boolean(_) => (Type::Bool, Vec::new()),
            Pattern::Element(name) => (self.leaf(&Op::Element(name.clone()))?, Vec::new()),
            Pattern::Injected(injection, _) => (
                Type::Named(injection.sum.clone()),
                self.signature.summand(injection).cloned().into_iter().collect(),
            ),
            Pattern::Tuple(parts) => {
                let domains: Vec<_> = parts.iter().map(|_| self.unknown()).collect();
                (Type::Product(domains.clone().into()), domains)
            }
            Pattern::Sequence(items, _) => {
                let item = self.unknown();
                let whole = Type::sequence(item.clone());
                (whole.clone(), items.iter().map(|_| item.clone()).chain([whole]).collect())
            }
        };
        if !self.unify(&domain, subject, 0) {
            let (wanted, found) = (self.described(&domain), self.described(subject));
            let error = Diagnostic::at(
                span,
                format!("a pattern of this `matching` expects {wanted} where it gets {found}"),
            );
            return Err(match self.injections_between(&domain, subject) {
                Some(chain) => error.with_help(format!("put the pattern inside {chain}")),
                None => error,
            });
        }
        pattern.parts().zip(&parts).try_for_each(|(part, domain)| self.pattern(part, domain, span))
    }

    fn require(
        &mut self,
        found: &Type,
        expected: &Type,
        demand: Demand<'_>,
    ) -> Result<(), Diagnostic> {
        if self.unify(found, expected, 0) {
            return Ok(());
        }
        let demand = match demand {
            Demand::Whole(words) => words.to_owned(),
            Demand::Argument(function) => format!("{} takes", named(function)),
        };
        let message =
            format!("{demand} {}, but this is {}", self.described(expected), self.described(found));
        let error = Diagnostic::at(self.span, message);
        Err(match self.repair(found, expected) {
            Some(repair) => error.with_help(repair),
            None => error,
        })
    }

    fn repair(&mut self, found: &Type, expected: &Type) -> Option<String> {
        if let Some(chain) = self.injections_between(found, expected) {
            return Some(format!("inject it with {chain}"));
        }
        if self.injections_between(expected, found).is_some() {
            return Some("take it apart with `matching`".into());
        }
        match (self.head(found), self.head(expected)) {
            (Type::Syntax(sort), _) => {
                let grammar = &self.signature.grammar;
                let function = self
                    .signature
                    .valuations
                    .iter()
                    .find(|v| !v.sort.sequence && grammar.includes(v.sort, sort))?;
                Some(format!(
                    "a phrase gets its meaning from a valuation function, such as {}⟦…⟧",
                    script(&function.name)
                ))
            }
            (Type::Function(from, to), _) if self.alike(&to, expected) => {
                Some(format!("apply it to {}", self.described(&from)))
            }
            (_, Type::Function(from, to)) if self.alike(found, &to) => {
                Some(format!("make it a function of {} with λ", self.described(&from)))
            }
            _ => None,
        }
    }

    /// Whether the two could be the same, without deciding that they are.
    fn alike(&mut self, a: &Type, b: &Type) -> bool {
        let solved = self.solved.clone();
        let alike = self.unify(a, b, 0);
        self.solved = solved;
        alike
    }

    /// The one or two injections that lead from one domain into another.
    fn injections_between(&mut self, from: &Type, to: &Type) -> Option<String> {
        let (signature, to) = (self.signature, self.solution(to));
        let spelled = |injection: &Injection| format!("{} ↦ {}", injection.summand, injection.sum);
        let outer = signature.injections(&to);
        if let Some((injection, _)) = outer.iter().find(|(_, summand)| self.alike(from, summand)) {
            return Some(spelled(injection));
        }
        outer.iter().find_map(|(last, between)| {
            let (first, _) = signature
                .injections(between)
                .into_iter()
                .find(|(_, summand)| self.alike(from, summand))?;
            Some(format!("{} and then {}", spelled(&first), spelled(last)))
        })
    }

    /// "a Result", "an Int", "a function".
    fn described(&mut self, domain: &Type) -> String {
        let domain = self.resolved(domain);
        let text = excerpt(&self.signature.show(&domain));
        match domain {
            Type::Function(..) if text == "_ → _" => "a function".into(),
            Type::Function(..) => format!("a function {text}"),
            Type::Product(parts) if text.contains('_') => format!("a tuple of {}", parts.len()),
            Type::Sequence(_) if text == "_*" => "a sequence".into(),
            _ if text.starts_with(['A', 'E', 'I', 'O']) => format!("an {text}"),
            _ => format!("a {text}"),
        }
    }
}

fn phrase_domain(phrase: &Phrase) -> Option<Type> {
    match phrase.item(0).filter(|item| item.is_splice()).unwrap_or(phrase).form() {
        Form::Variable(_, sort) => Some(Type::of_sort(*sort)),
        _ => None,
    }
}

fn named(function: &Term) -> String {
    match function.op() {
        Op::Helper(name) => format!("`{name}`"),
        Op::Primitive(primitive) => format!("`{}`", primitive.spelling()),
        Op::Injection(injection) => format!("{} ↦ {}", injection.summand, injection.sum),
        Op::Valuation(name, phrase) => {
            format!("{}⟦{}⟧", script(name), excerpt(&phrase.to_string()))
        }
        _ => "this function".into(),
    }
}
