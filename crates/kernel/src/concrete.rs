//! What format 2 adds: which terms certainly have a value, `let`, and the laws of maps.
//!
//! There a domain has a ⊥ only where it is declared lifted, and reading the definition has checked that every
//! function keeps to its signature.

use lockstep_base::budget::deep;
use lockstep_base::integer::Comparison;
use lockstep_meta::metalanguage::{Op, Primitive, Term, Type};
use lockstep_syntax::MapDomain;

use crate::{Facts, Laws, Range, comparison};

impl Facts {
    pub(crate) fn is_concrete(&self) -> bool {
        self.definition().grammar().is_concrete()
    }

    /// Whether a term of format 2 is certainly not ⊥.
    pub fn has_value(&self, term: &Term) -> bool {
        let signature = self.definition().signature();
        let all = |parts: &[Term]| parts.iter().all(|part| deep(|| self.has_value(part)));
        let (head, arguments) = term.spine();
        let declared = match head.op() {
            Op::Integer(_) | Op::Boolean(_) | Op::Element(_) | Op::Phrase(_) => return true,
            Op::Injection(_) | Op::Tuple | Op::Sequence { .. } => return true,
            Op::Lambda(_) | Op::Compose | Op::StrictCompose => return arguments.is_empty(),
            Op::If | Op::Template(_) => return arguments.is_empty() && all(head.children()),
            Op::Primitive(primitive) => {
                return match (primitive, arguments) {
                    _ if arguments.len() < primitive.arity() => true,
                    (Primitive::Arithmetic(operation), [_, divisor]) if operation.divides() => {
                        all(arguments) && self.is_nonzero(divisor)
                    }
                    (Primitive::Lookup, [map, _]) => all(arguments) && self.is_total_map(map),
                    (Primitive::Override, [map, key, value, asked]) => {
                        let otherwise = map.clone().apply([asked.clone()]);
                        all(&[key.clone(), value.clone(), asked.clone(), otherwise])
                    }
                    (
                        Primitive::Fix | Primitive::Nth | Primitive::Empty | Primitive::Override,
                        _,
                    ) => false,
                    _ => all(arguments),
                };
            }
            Op::Free(name) => match (self.range(name), self.variable(name)) {
                (Range::Anything, _) => None,
                (Range::Proper, _) if arguments.is_empty() => return true,
                (_, Some(variable)) => Some(variable.domain.clone()),
                (_, None) => signature.domain_of_variable(name),
            },
            Op::Helper(name) => signature.function(name).map(|helper| helper.domain.clone()),
            Op::Valuation(name, _) => signature.valuation(name).map(|of| of.meaning.clone()),
            _ => None,
        };
        let Some(mut domain) = declared.as_ref() else { return false };
        for _ in arguments {
            match signature.expand(domain) {
                Type::Function(_, to) if !signature.is_lifted(domain) => domain = to,
                _ => return false,
            }
        }
        !signature.is_lifted(domain) && all(arguments)
    }

    fn map_domain(&self, map: &Term) -> Option<std::rc::Rc<MapDomain>> {
        let domain = self.domain_of(changes(map).0)?;
        self.definition().signature().map_domain(&domain).cloned()
    }

    fn is_total_map(&self, map: &Term) -> bool {
        self.map_domain(map).is_some_and(|domain| domain.initially.is_some())
    }

    /// Whether two keys are the same, if that is known.
    pub fn are_same_key(&self, a: &Term, b: &Term) -> Option<bool> {
        let is_constant = |key: &Term| {
            !key.is_open() && key.loose() == 0 && key.children().is_empty() && key.is_literal()
        };
        match (a, b) {
            _ if !self.has_value(a) || !self.has_value(b) => None,
            _ if a == b => Some(true),
            _ if is_constant(a) && is_constant(b) => Some(false),
            _ => self.decide(&comparison(Comparison::Equal, a.clone(), b.clone())),
        }
    }

    /// Whether two series of updates to one map give every key the same value.
    pub(crate) fn are_equal_maps(&self, left: &Term, right: &Term) -> Option<bool> {
        let ((base, first), (other, second)) = (changes(left), changes(right));
        if base != other
            || first.len() + second.len() == 0
            || !self.has_value(left)
            || !self.has_value(right)
        {
            return None;
        }
        let before = |key: &Term| match self.map_domain(base) {
            Some(_) => Term::primitive(Primitive::Lookup, [base.clone(), key.clone()]),
            None => base.clone().apply([key.clone()]),
        };
        // In a list of bindings, the order and the hidden ones can be seen.
        if self.map_domain(base).is_some_and(|domain| domain.listed.is_some()) {
            return None;
        }
        let value_at = |key: &Term, changes: &[(&Term, &Term)]| {
            for (changed, value) in changes {
                if self.are_same_key(changed, key)? {
                    return Some((*value).clone());
                }
            }
            Some(before(key))
        };
        for (key, _) in first.iter().chain(&second) {
            let (a, b) = (value_at(key, &first)?, value_at(key, &second)?);
            if a != b && deep(|| self.equal_on(&a, &b)) != Some(Range::Anything) {
                return Some(false);
            }
        }
        Some(true)
    }
}

/// The map that a series of updates starts from, and each key with its value, the latest first.
pub fn changes(mut map: &Term) -> (&Term, Vec<(&Term, &Term)>) {
    let mut found = Vec::new();
    while let (function, [inner, key, value]) = map.spine()
        && matches!(function.op(), Op::Primitive(Primitive::Update | Primitive::Override))
    {
        found.push((key, value));
        map = inner;
    }
    (map, found)
}

impl Laws<'_> {
    fn ask<T>(self, question: impl FnOnce(&Facts) -> T) -> T {
        match self.facts {
            Some(facts) => question(facts),
            None => question(&Facts::without_solver(self.definition)),
        }
    }

    /// `let x = v in e` is `e[v/x]`. A strict one must be given a value.
    pub(crate) fn binding(self, term: &Term) -> Option<Term> {
        match (term.op(), term.children()) {
            (Op::Let { strict, .. }, [value, body])
                if !strict || self.ask(|facts| facts.has_value(value)) =>
            {
                Some(body.instantiate(std::slice::from_ref(value)))
            }
            (Op::Template(_), _) => term.calculated(self.definition.grammar()),
            _ => None,
        }
    }

    /// A primitive on maps or phrases.
    pub(crate) fn operation(self, primitive: Primitive, operands: &[Term]) -> Option<Term> {
        let whole = Term::primitive(primitive, operands.iter().cloned());
        if let Some(value) = whole.calculated(self.definition.grammar()) {
            return Some(value);
        }
        let same = |a, b| self.ask(|facts| facts.are_same_key(a, b));
        match (primitive, operands) {
            (Primitive::Empty, _) => Some(Term::leaf(Op::Bottom)),
            (Primitive::Override, [map, key, value, asked]) => Some(if same(key, asked)? {
                value.clone()
            } else {
                map.clone().apply([asked.clone()])
            }),
            (Primitive::Lookup, [updated, asked]) => {
                let (Primitive::Update, [map, key, value]) = updated.as_primitive()? else {
                    return None;
                };
                if !self.ask(|facts| facts.has_value(updated)) {
                    return None;
                }
                let earlier = Term::primitive(primitive, [map.clone(), asked.clone()]);
                Some(if same(key, asked)? { value.clone() } else { earlier })
            }
            _ => None,
        }
    }

    /// `(g ∘ f) x`, where `∘` is strict.
    pub(crate) fn composed(self, second: &Term, first: &Term, argument: &Term) -> Term {
        let value = first.clone().apply([argument.clone()]);
        let domain = self.ask(|facts| facts.domain_of(&value));
        let letter = domain.and_then(|domain| self.definition.signature().letter(&domain));
        let binding = Op::Let { name: format!("{}'", letter.unwrap_or("x")).into(), strict: true };
        Term::new(binding, vec![value, second.shift(1).apply([Term::leaf(Op::Bound(0))])])
    }
}

/// `λx. f x` is `f`. It is used only on terms of the pure λ-calculus.
pub(crate) fn eta_reduced(term: &Term) -> Option<Term> {
    let is_pure =
        |part: &Term| matches!(part.op(), Op::Lambda(_) | Op::Apply | Op::Bound(_) | Op::Free(_));
    let (Op::Lambda(_), [body]) = (term.op(), term.children()) else { return None };
    let (function, arguments) = body.spine();
    let (last, earlier) = arguments.split_last()?;
    if !matches!(last.op(), Op::Bound(0)) || !term.parts().all(is_pure) {
        return None;
    }
    function.clone().apply(earlier.iter().cloned()).unshift(1)
}
