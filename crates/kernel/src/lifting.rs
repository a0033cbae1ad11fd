//! Which domains are lifted: those in which the definition can give ⊥.
//!
//! ⊥ starts at `⊥`, `fix`, a recursive helper, a function that can be applied to itself, a
//! `matching` that no arm may fit, and a division or `nth` that no `if` guards. It flows from
//! whatever is tested or taken apart to the result. A function stands for its final result.

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_base::integer::Comparison;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Equation, Op, Pattern, Primitive, Signature, Term, Type};

use crate::facts::free_names;
use crate::{Facts, Range, comparison, negation};

/// None where a definition is too involved to follow: then every domain is lifted.
struct Lifted(Option<Vec<Type>>);

/// ⊥ in the first domain, or with none ⊥ of its own accord, gives ⊥ in the second.
type Flow = (Option<Type>, Type);

impl Facts {
    fn lifted(&self) -> Option<&[Type]> {
        let analyse = || Lifted(lifted_domains(&Self::new(self.definition(), self.0.solver)));
        self.definition().memo(analyse).0.as_deref()
    }

    /// Whether an element of the domain that is in the range may be ⊥.
    pub fn may_be_bottom(&self, domain: &Type, range: Range) -> bool {
        if self.is_concrete() && range == Range::Denotable {
            return self.definition().signature().is_lifted(domain);
        }
        let domain = canonical(self.definition().signature(), domain, 0);
        range == Range::Anything
            || range == Range::Denotable && self.lifted().is_none_or(|all| all.contains(&domain))
    }

    pub(crate) fn lifts_a_flat_domain(&self) -> bool {
        self.is_concrete()
            || self.lifted().is_none_or(|all| all.iter().any(|domain| self.is_flat(domain)))
    }

    fn is_flat(&self, domain: &Type) -> bool {
        let signature = self.definition().signature();
        match signature.expand(domain) {
            Type::Named(name) => signature
                .domain(name)
                .is_some_and(|named| matches!(named.equation, Equation::Elements(_))),
            other => matches!(other, Type::Int | Type::Bool | Type::Syntax(_)),
        }
    }

    /// Whether the term has ⊥ only in lifted domains, as whatever the definition makes has.
    pub fn is_denotable(&self, term: &Term) -> bool {
        let is_unbounded = |name| self.range(name) == Range::Anything;
        if term.loose() > 0 || free_names([term]).iter().any(|name| is_unbounded(name)) {
            return false;
        }
        if self.is_concrete() {
            return self.has_value(term);
        }
        let Some(lifted) = self.lifted() else { return true };
        let adds_nothing = |(from, to): &Flow| {
            lifted.contains(to) || from.as_ref().is_some_and(|from| !lifted.contains(from))
        };
        flows(self, term, None).is_some_and(|flows| flows.iter().all(adds_nothing))
    }

    pub(crate) fn range_of(&self, term: &Term) -> Range {
        match term.op() {
            Op::Free(name) => self.range(name),
            _ if self.is_denotable(term) => Range::Denotable,
            _ => Range::Anything,
        }
    }

    /// Whether an operand of arithmetic or logic is certainly not ⊥.
    pub(crate) fn is_flat_value(&self, term: &Term) -> bool {
        let signature = self.definition().signature();
        match term.op() {
            _ if self.is_concrete() => self.has_value(term),
            Op::Integer(_) | Op::Boolean(_) | Op::Element(_) | Op::Phrase(_) => true,
            Op::Valuation(name, _) if signature.valuation(name).is_some_and(|v| v.numerals) => true,
            Op::Free(name) => match self.variable(name) {
                Some(v) => self.is_flat(&v.domain) && !self.may_be_bottom(&v.domain, v.range),
                None => !self.lifts_a_flat_domain(),
            },
            _ => self.domain_of(term).is_some_and(|domain| {
                self.is_flat(&domain) && !self.may_be_bottom(&domain, self.range_of(term))
            }),
        }
    }

    /// Whether a sequence certainly has a length.
    pub(crate) fn is_finite(&self, sequence: &Term) -> bool {
        let Some(tail) = sequence.items().unknown() else { return true };
        match (tail.op(), tail.as_primitive()) {
            (Op::Phrase(_), _) => true,
            (_, Some((Primitive::Map, [_, mapped]))) => self.is_finite(mapped),
            _ => self
                .domain_of(tail)
                .is_some_and(|all| !self.may_be_bottom(&all, self.range_of(tail))),
        }
    }
}

/// One spelling for a domain and its aliases. Domains that differ only deep inside count as one.
fn canonical(signature: &Signature, domain: &Type, depth: usize) -> Type {
    let part = |part| canonical(signature, part, depth + 1);
    match signature.expand(signature.uncurry(domain).1) {
        Type::Sequence(item) if depth < 2 => Type::sequence(part(item)),
        Type::Product(parts) if depth < 2 => Type::Product(parts.iter().map(part).collect()),
        Type::Sequence(_) | Type::Product(_) | Type::Unknown(_) => Type::Unknown(0),
        other => other.clone(),
    }
}

fn lifted_domains(facts: &Facts) -> Option<Vec<Type>> {
    let (definition, signature) = (facts.definition(), facts.definition().signature());
    let mut all: Vec<Flow> = Vec::new();
    for helper in definition.helpers() {
        let domain = &signature.function(&helper.name)?.domain;
        all.extend(flows(facts, &helper.body, Some(domain))?);
        if is_recursive(definition, &helper.name, &helper.body) {
            all.push((None, canonical(signature, domain, 0)));
        }
    }
    for clause in definition.clauses() {
        let domain = &signature.valuation(&clause.function)?.meaning;
        all.extend(flows(facts, &clause.body, Some(domain))?);
    }
    let named = signature.domains.iter().map(|domain| Type::Named(domain.name.clone()));
    for function in reachable(signature, named.collect()) {
        if let Type::Function(argument, _) = &function
            && reachable(signature, vec![(**argument).clone()]).contains(&function)
        {
            all.push((None, canonical(signature, &function, 0)));
        }
    }
    let mut lifted = Vec::new();
    while let Some((_, to)) = all.iter().find(|(from, to)| {
        !lifted.contains(to) && from.as_ref().is_none_or(|from| lifted.contains(from))
    }) {
        lifted.push(to.clone());
    }
    Some(lifted)
}

/// These domains, and all that their elements are built from.
fn reachable(signature: &Signature, mut pending: Vec<Type>) -> Vec<Type> {
    let mut found = Vec::new();
    while let Some(domain) = pending.pop() {
        let domain = signature.expand(&domain).clone();
        if !found.contains(&domain) {
            pending.extend(domain.parts().into_iter().cloned());
            pending.extend(signature.injections(&domain).into_iter().map(|(_, part)| part.clone()));
            found.push(domain);
        }
    }
    found
}

/// Whether a helper leads back to itself, through other helpers or through clauses.
fn is_recursive(definition: &Definition, helper: &str, body: &Term) -> bool {
    let (mut seen, mut pending) = (Vec::new(), vec![body]);
    while let Some(body) = pending.pop() {
        for part in body.parts() {
            match part.op() {
                Op::Helper(name) if **name == *helper => return true,
                Op::Helper(name) if !seen.contains(&(true, name)) => {
                    seen.push((true, name));
                    pending.extend(definition.helper(name).map(|called| &called.body));
                }
                Op::Valuation(name, _) | Op::Valuator(name) if !seen.contains(&(false, name)) => {
                    seen.push((false, name));
                    let clauses = definition.clauses().iter().filter(|c| c.function == *name);
                    pending.extend(clauses.map(|clause| &clause.body));
                }
                _ => {}
            }
        }
    }
    false
}

fn flows(facts: &Facts, term: &Term, domain: Option<&Type>) -> Option<Vec<Flow>> {
    let domains = facts.checker().domains_of_parts(term, domain)?;
    let mut walk = Walk { facts, domains, flows: Vec::new() };
    walk.term(term, &[]);
    Some(walk.flows)
}

struct Walk<'a> {
    facts: &'a Facts,
    /// A part that is shared may have several.
    domains: Vec<(Term, Type)>,
    flows: Vec<Flow>,
}

impl Walk<'_> {
    fn domains(&self, term: &Term) -> Vec<Type> {
        self.domains.iter().filter(|(part, _)| part.is(term)).map(|(_, of)| of.clone()).collect()
    }

    fn flow(&mut self, from: Option<&Type>, to: &Term) {
        let canonical = |domain| canonical(self.facts.definition().signature(), domain, 0);
        let domains = self.domains(to);
        self.flows.extend(domains.iter().map(|to| (from.map(canonical), canonical(to))));
    }

    /// `guards` are the tests that are true wherever the term is evaluated.
    fn term(&mut self, term: &Term, guards: &[Term]) {
        let (head, arguments) = term.spine();
        match (head.op(), head.children()) {
            (Op::Primitive(primitive), _) => self.primitive(*primitive, head, arguments, guards),
            (Op::Bottom, _) => self.flow(None, head),
            // Nothing says that it will be given a smaller phrase.
            (Op::Valuator(name), _) if self.facts.definition().embedding(name).is_none() => {
                self.flow(None, head)
            }
            (Op::If, _) => self.flow(Some(&Type::Bool), head),
            (Op::Matching(patterns), [subject, ..]) => {
                for domain in self.domains(subject) {
                    patterns.iter().for_each(|pattern| self.inspect(pattern, &domain, head));
                    if !self.facts.covers(patterns, &domain) {
                        self.flow(None, head);
                    }
                }
            }
            _ => {}
        }
        for (index, child) in head.children().iter().enumerate() {
            let mut known = guards.to_vec();
            known.extend(guard(head, index).iter().flat_map(conjuncts));
            let known: Vec<_> =
                known.iter().map(|test| test.shift(head.op().binders(index))).collect();
            deep(|| self.term(child, &known));
        }
        let maps_over_parts = matches!(term.as_primitive(), Some((Primitive::Map, [function, parts]))
            if matches!((function.op(), parts.op()), (Op::Valuator(_), Op::Phrase(_))));
        for argument in arguments.iter().filter(|_| !maps_over_parts) {
            deep(|| self.term(argument, guards));
        }
    }

    fn primitive(&mut self, primitive: Primitive, head: &Term, operands: &[Term], guards: &[Term]) {
        let never = |relation, left: &Term, right: Term| {
            let test = comparison(relation, left.clone(), right);
            self.facts.refute(guards.iter().chain([&test]), Limits::SOLVER_TEST_FUEL)
        };
        let is_total = match (primitive, operands) {
            (Primitive::Arithmetic(operation), _) if !operation.divides() => true,
            (Primitive::Arithmetic(_), [_, divisor]) => {
                never(Comparison::Equal, divisor, Term::integer(0))
            }
            (Primitive::Nth, [position, sequence, ..]) => {
                let length = Term::primitive(Primitive::Length, [sequence.clone()]);
                never(Comparison::Less, position, Term::integer(1))
                    && never(Comparison::Greater, position, length)
            }
            _ => !matches!(primitive, Primitive::Arithmetic(_) | Primitive::Nth | Primitive::Fix),
        };
        if !is_total {
            self.flow(None, head);
        } else if primitive == Primitive::Nth && operands[0].as_primitive().is_none() {
            // The guards have evaluated the position and the length.
            return;
        }
        let signature = self.facts.definition().signature();
        for domain in self.domains(head) {
            let operands = signature.uncurry(&domain).0.into_iter().take(primitive.arity());
            for needed in operands.skip(usize::from(primitive == Primitive::Map)) {
                self.flow(Some(needed), head);
            }
        }
    }

    fn inspect(&mut self, pattern: &Pattern, domain: &Type, result: &Term) {
        if matches!(pattern, Pattern::Variable(_) | Pattern::Anything) {
            return;
        }
        self.flow(Some(domain), result);
        let signature = self.facts.definition().signature();
        for (index, part) in pattern.parts().enumerate() {
            let inner = match (pattern, signature.expand(domain)) {
                (Pattern::Injected(injection, _), _) => signature.summand(injection),
                (Pattern::Sequence(items, _), Type::Sequence(item)) if index < items.len() => {
                    Some(&**item)
                }
                (Pattern::Tuple(_), Type::Product(parts)) => parts.get(index),
                _ => None,
            };
            self.inspect(part, inner.unwrap_or(domain), result);
        }
    }
}

/// What is known in a branch of `if`, or in an arm that comes after one for an integer.
fn guard(term: &Term, child: usize) -> Option<Term> {
    let subject = term.children().first()?;
    match (term.op(), child) {
        (Op::If, 1) => Some(subject.clone()),
        (Op::If, 2) => Some(negation(subject)),
        (Op::Matching(patterns), 2..) if let Pattern::Integer(n) = &patterns[0] => {
            Some(comparison(Comparison::NotEqual, subject.clone(), Term::integer(n.clone())))
        }
        _ => None,
    }
}

fn conjuncts(test: &Term) -> Vec<Term> {
    match test.as_primitive() {
        Some((Primitive::And, both)) => both.iter().flat_map(conjuncts).collect(),
        Some((Primitive::Not, [denied])) => match denied.as_primitive() {
            Some((Primitive::Or, both)) => {
                both.iter().flat_map(|a| conjuncts(&negation(a))).collect()
            }
            Some((Primitive::Not, [twice])) => conjuncts(twice),
            _ => vec![negation(denied)],
        },
        _ => vec![test.clone()],
    }
}
