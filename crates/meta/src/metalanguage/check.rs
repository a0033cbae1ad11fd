//! The type checker. It pushes the expected domain inwards, so that an error is found at the smallest wrong part.

mod concrete;
mod elaboration;
mod exhaustive;
mod lifting;
mod mismatch;
mod misreading;
mod parts;
mod unify;

use std::rc::Rc;

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_base::diagnostic::{Diagnostic, Span, excerpt};
use lockstep_base::integer::Comparison;
use lockstep_syntax::{Bracket, Form, Name, Phrase, Sort};

use super::{Equation, Op, Pattern, Primitive, Signature, Term, Type, script};
pub use elaboration::{Elaborated, Elaborator};
use mismatch::named;

pub struct Checker<'a> {
    signature: &'a Signature,
    solved: Vec<Option<Type>>,
    bound: Vec<Type>,
    free: Vec<(Name, Type)>,
    /// The operands of each `=`, which must turn out to be comparable.
    compared: Vec<(Type, Option<Span>)>,
    /// Each fixed phrase that is used as a value, which must turn out to be used as syntax.
    quoted: Vec<(Type, Phrase, Option<Span>)>,
    /// Whether a phrase may stand where only some of its domain's phrases would do, as in a side condition.
    narrows: bool,
    fuel: u32,
    /// Each part that has been checked, with its domain, if that is wanted.
    recorded: Option<Vec<(Term, Type)>>,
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
        let (solved, bound, free, compared, quoted, recorded) = Default::default();
        Self {
            signature,
            solved,
            bound,
            free,
            compared,
            quoted,
            narrows: false,
            recorded,
            fuel: Limits::TYPING_FUEL,
            span: None,
        }
    }

    /// A checker that remembers the domain of each part.
    pub fn recording(self) -> Self {
        Self { recorded: Some(Vec::new()), ..self }
    }

    /// The parts checked so far, outermost first, each with its domain.
    pub fn recorded(&mut self) -> Vec<(Term, Type)> {
        let parts = self.recorded.replace(Vec::new()).unwrap_or_default();
        let more = Limits::TYPING_FUEL_PER_NODE.saturating_mul(parts.len() as u32);
        self.fuel = Limits::TYPING_FUEL.saturating_add(more);
        parts.into_iter().map(|(part, domain)| (part, self.resolved(&domain))).collect()
    }

    pub fn unknown(&mut self) -> Type {
        self.solved.push(None);
        Type::Unknown(self.solved.len() - 1)
    }

    /// Checks that `term` is in `domain`. `demand` words the expectation: "𝒞 must give".
    pub fn check(&mut self, term: &Term, domain: &Type, demand: &str) -> Result<(), Diagnostic> {
        self.fuel = Limits::TYPING_FUEL
            .saturating_add(Limits::TYPING_FUEL_PER_NODE.saturating_mul(term.size() as u32));
        let checked = self.term(term, domain, Demand::Whole(demand));
        if self.fuel == 0 {
            return Err(Diagnostic::at(term.span(), "this term is too involved to type-check"));
        }
        checked?;
        for (domain, phrase, span) in std::mem::take(&mut self.quoted) {
            let fits = match self.head(&domain) {
                Type::Syntax(sort) => phrase.is_in(sort) || concrete::is_operation(&phrase),
                other => matches!(other, Type::Unknown(_)),
            };
            if !fits {
                let (wanted, phrase) = (self.described(&domain), excerpt(&phrase.to_string()));
                let message = format!("this must be {wanted}, but it is the phrase `{phrase}`");
                return Err(Diagnostic::at(span, message));
            }
        }
        for (domain, span) in std::mem::take(&mut self.compared) {
            let comparable = match self.head(&domain) {
                Type::Named(name) => self
                    .signature
                    .domain(&name)
                    .is_some_and(|set| matches!(set.equation, Equation::Elements(_))),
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

    fn term(&mut self, term: &Term, expected: &Type, demand: Demand<'_>) -> Result<(), Diagnostic> {
        self.record(term, expected);
        let span = term.span().or(self.span);
        let outer = std::mem::replace(&mut self.span, span);
        deep(|| self.parts(term, expected, demand))?;
        self.span = outer;
        Ok(())
    }

    fn record(&mut self, term: &Term, domain: &Type) {
        if let Some(recorded) = &mut self.recorded {
            recorded.push((term.clone(), domain.clone()));
        }
    }

    fn parts(
        &mut self,
        term: &Term,
        expected: &Type,
        demand: Demand<'_>,
    ) -> Result<(), Diagnostic> {
        match (term.op(), term.children()) {
            (Op::Let { .. }, [value, body]) => self.binding(value, body, expected, demand),
            (Op::Template(template), parts) => self.template(template, parts, expected),
            (Op::Lambda(name), [body]) => {
                let (from, to) = (self.unknown(), self.unknown());
                self.require(&Type::function(from.clone(), to.clone()), expected, demand)?;
                self.take_hint(name, &from);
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
                    self.refuse_helper_as_pattern(pattern, body, outer)?;
                    self.term(body, expected, demand)?;
                    self.bound.truncate(outer);
                }
                Ok(())
            }
            (Op::Apply, [function, arguments @ ..]) => {
                self.refuse_chain(term)?;
                let result = self.application(function, arguments, expected)?;
                self.require(&result, expected, demand)
            }
            (Op::Compose | Op::StrictCompose, [outer, inner]) => {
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

    fn application(
        &mut self,
        function: &Term,
        arguments: &[Term],
        expected: &Type,
    ) -> Result<Type, Diagnostic> {
        let (mut domain, used) = match self.operation(function, arguments, expected)? {
            Some(applied) => applied,
            None => (self.inferred(function)?, 0),
        };
        for argument in &arguments[used..] {
            if let Some((key, value)) = self.entry_of(&domain) {
                self.term(argument, &key, Demand::Whole("a key of this map is"))?;
                domain = value;
                continue;
            }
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
                Some(valuation) if !self.may_be_given(valuation, phrase) => {
                    let (function, sort) = (script(name), signature.grammar.name(valuation.sort));
                    let message = format!(
                        "{function} gives meaning to {sort}, but `{}` is not in that domain",
                        excerpt(&phrase.to_string())
                    );
                    let error = Diagnostic::at(self.span, message);
                    return Err(
                        match signature.valuations.iter().find(|other| suits(phrase, other.sort)) {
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
                valuation => valuation
                    .map(|v| Type::function(signature.type_of_sort(v.sort), v.meaning.clone())),
            },
            Op::Phrase(phrase) => phrase_domain(signature, phrase).or_else(|| {
                let domain = self.unknown();
                if !matches!(phrase.form(), Form::List(Bracket::None, _)) {
                    self.quoted.push((domain.clone(), phrase.clone(), self.span));
                }
                Some(domain)
            }),
            _ => None,
        };
        Ok(domain.unwrap_or_else(|| self.unknown()))
    }

    /// Takes a free variable for an integer, whatever domain its letter suggests.
    pub fn assume_integer(&mut self, name: &str) {
        if self.free.iter().all(|(known, _)| **known != *name) {
            self.free.push((name.into(), Type::Int));
        }
    }

    fn free_variable(&mut self, name: &Name) -> Type {
        if let Some((_, domain)) = self.free.iter().find(|(known, _)| known == name) {
            return domain.clone();
        }
        let domain = match self.signature.domain_of_variable(name) {
            Some(domain) => domain,
            // So `x* y` is refused, and not read as a function on `y`.
            None if name.ends_with('*') => Type::sequence(self.unknown()),
            None => self.unknown(),
        };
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
            // These have their domains from their operands, and `∅` from where it stands.
            Primitive::Lookup
            | Primitive::Update
            | Primitive::Override
            | Primitive::Empty
            | Primitive::InDomain
            | Primitive::Substitute
            | Primitive::IsFree => a,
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
}

/// Whether a function on the sort could take the phrase, which was read as an item and may be a sequence.
fn suits(phrase: &Phrase, sort: Sort) -> bool {
    phrase.is_in(sort) || matches!(phrase.form(), Form::Variable(_, own) if *own == sort)
}

fn phrase_domain(signature: &Signature, phrase: &Phrase) -> Option<Type> {
    match phrase.item(0).filter(|item| item.is_splice()).unwrap_or(phrase).form() {
        Form::Variable(_, sort) => Some(signature.type_of_sort(*sort)),
        Form::Map(map) => Some(Type::Syntax(map.domain().sort)),
        _ => None,
    }
}
