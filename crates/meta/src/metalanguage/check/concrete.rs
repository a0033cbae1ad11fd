//! The domains of the forms that format 2 adds. One syntactic domain may be a part of another, and Int a part of both.

use lockstep_base::diagnostic::Diagnostic;
use lockstep_base::integer::Comparison;
use lockstep_syntax::{DomainKind, Name, Phrase, Role};

use super::{Checker, Demand};
use crate::metalanguage::{LOCAL, Op, Primitive, Term, Type, Valuation};

/// `e[x := v]` or `E[e]`, whose form is known only once it has been carried out.
pub(super) fn is_operation(phrase: &Phrase) -> bool {
    phrase.is_open() && phrase.descendants().any(|part| part.role().is_some_and(Role::is_operation))
}

impl Checker<'_> {
    fn is_concrete(&self) -> bool {
        self.signature.grammar.is_concrete()
    }

    pub(super) fn inferred(&mut self, term: &Term) -> Result<Type, Diagnostic> {
        let domain = self.unknown();
        self.term(term, &domain, Demand::Whole("this must be"))?;
        Ok(domain)
    }

    /// Whether every phrase of the one domain is a phrase of the other.
    pub(super) fn is_among(&self, part: &Type, whole: &Type) -> bool {
        let sort = |domain| self.signature.sort_of_type(&self.head(domain));
        if !self.is_concrete() {
            return false;
        }
        let Some((part, whole)) = sort(part).zip(sort(whole)) else { return false };
        let grammar = &self.signature.grammar;
        grammar.includes(whole, part) || self.narrows && grammar.includes(part, whole)
    }

    pub(super) fn may_be_given(&self, valuation: &Valuation, phrase: &Phrase) -> bool {
        let takes_any = valuation.is_on_configurations() || valuation.name.starts_with(LOCAL);
        phrase.is_in(valuation.sort) || self.is_concrete() && (takes_any || is_operation(phrase))
    }

    /// `σ(x)` looks like an application, so a variable with a map's letter is taken for one if nothing else is known.
    pub(super) fn take_hint(&mut self, name: &Name, domain: &Type) {
        if self.is_concrete()
            && matches!(self.head(domain), Type::Unknown(_))
            && let Some(hinted) = self.signature.domain_of_variable(name)
            && self.signature.map_domain(&hinted).is_some()
        {
            self.unify(domain, &hinted, 0);
        }
    }

    /// The domains of a finite map's keys and values.
    pub(super) fn entry_of(&self, domain: &Type) -> Option<(Type, Type)> {
        let domain = self.head(domain);
        let map = self.signature.map_domain(&domain)?;
        Some((self.signature.type_of_sort(map.key), self.signature.type_of_sort(map.value)))
    }

    pub(super) fn binding(
        &mut self,
        value: &Term,
        body: &Term,
        expected: &Type,
        demand: Demand<'_>,
    ) -> Result<(), Diagnostic> {
        let domain = self.unknown();
        // The way that a function is used tells the domains of its arguments.
        let is_function = matches!(value.op(), Op::Lambda(_))
            || matches!(value.as_primitive(), Some((Primitive::Fix, _)));
        let is_fixed = |part: &Term| matches!(part.as_primitive(), Some((Primitive::Fix, [f])) if matches!(f.op(), Op::Bound(_)));
        let body_first = is_function && body.parts().any(is_fixed);
        if !body_first {
            self.term(value, &domain, Demand::Whole("this must be"))?;
        }
        self.bound.push(domain.clone());
        self.term(body, expected, demand)?;
        self.bound.pop();
        if body_first {
            self.term(value, &domain, Demand::Whole("its use makes this"))
        } else {
            Ok(())
        }
    }

    pub(super) fn template(
        &mut self,
        template: &Phrase,
        parts: &[Term],
        expected: &Type,
    ) -> Result<(), Diagnostic> {
        let mut holes = Vec::new();
        template.variables(&mut holes);
        for ((_, sort), part) in holes.into_iter().zip(parts) {
            let domain = self.signature.type_of_sort(sort);
            self.term(part, &domain, Demand::Whole("this part of the phrase must be"))?;
        }
        self.quoted.push((expected.clone(), template.clone(), self.span));
        Ok(())
    }

    /// The result of a primitive whose domain depends on its operands, and how many of those it takes.
    pub(super) fn operation(
        &mut self,
        function: &Term,
        arguments: &[Term],
        expected: &Type,
    ) -> Result<Option<(Type, usize)>, Diagnostic> {
        let Op::Primitive(primitive) = function.op() else { return Ok(None) };
        if !self.is_concrete() {
            return Ok(None);
        }
        let (operands, result) = match (primitive, arguments) {
            (Primitive::Fix, [step]) => {
                let domain = Type::function(expected.clone(), expected.clone());
                self.term(step, &domain, Demand::Argument(function))?;
                (vec![domain], expected.clone())
            }
            (
                Primitive::Compare { comparison: Comparison::Equal | Comparison::NotEqual, .. },
                [left, right],
            ) => (self.comparable(function, left, right)?, Type::Bool),
            (Primitive::Lookup, [map, key, ..]) | (Primitive::InDomain, [key, map, ..]) => {
                let domain = self.inferred(map)?;
                let Some((keys, values)) = self.entry_of(&domain) else {
                    let message = format!(
                        "`dom` takes a finite map, but this is {}",
                        self.described(&domain)
                    );
                    return Err(Diagnostic::at(map.span().or(self.span), message)
                        .with_help("declare the domain under Syntax"));
                };
                self.term(key, &keys, Demand::Whole("a key of this map is"))?;
                if *primitive == Primitive::Lookup {
                    (vec![domain, keys], values)
                } else {
                    (vec![keys, domain], Type::Bool)
                }
            }
            (Primitive::IsFree, [name, phrase, ..]) => {
                let domain = self.inferred(phrase)?;
                (vec![self.identifier(name, phrase, &domain)?, domain], Type::Bool)
            }
            (
                Primitive::Update | Primitive::Override | Primitive::Substitute,
                [whole, key, value, rest @ ..],
            ) => {
                let expected = rest.is_empty().then_some(expected);
                self.change(*primitive, [whole, key, value], expected)?
            }
            _ => return Ok(None),
        };
        let used = operands.len();
        let domain =
            operands.into_iter().rfold(result.clone(), |to, from| Type::function(from, to));
        self.record(function, &domain);
        Ok(Some((result, used)))
    }

    /// Two phrases can be compared if their domains have one in common.
    fn comparable(
        &mut self,
        function: &Term,
        left: &Term,
        right: &Term,
    ) -> Result<Vec<Type>, Diagnostic> {
        let domains = [self.inferred(left)?, self.inferred(right)?];
        let grammar = &self.signature.grammar;
        let sorts =
            domains.each_ref().map(|domain| self.signature.sort_of_type(&self.head(domain)));
        let is_related = matches!(sorts, [Some(a), Some(b)]
            if grammar.sorts().any(|sort| grammar.includes(sort, a) && grammar.includes(sort, b)));
        if !is_related {
            self.require(&domains[1], &domains[0], Demand::Argument(function))?;
        }
        self.compared.push((domains[0].clone(), self.span));
        Ok(domains.into())
    }

    /// `m[k ↦ v]` of a map or a function, or `e[x := v]` of a phrase.
    fn change(
        &mut self,
        primitive: Primitive,
        [whole, key, value]: [&Term; 3],
        expected: Option<&Type>,
    ) -> Result<(Vec<Type>, Type), Diagnostic> {
        let domain = self.unknown();
        if let Some(expected) = expected.filter(|_| primitive != Primitive::Substitute) {
            self.unify(&domain, expected, 0);
        }
        self.term(whole, &domain, Demand::Whole("this must be"))?;
        if let Some(expected) = expected.filter(|_| matches!(self.head(&domain), Type::Unknown(_)))
        {
            self.unify(&domain, expected, 0);
        }
        let (keys, values) = match (self.entry_of(&domain), self.head(&domain)) {
            (Some(entry), _) => entry,
            (None, Type::Syntax(sort)) if primitive == Primitive::Substitute => {
                let (name, replacement) =
                    (self.identifier(key, whole, &domain)?, self.inferred(value)?);
                let result = Type::Syntax(self.signature.grammar.base(sort));
                return Ok((vec![domain, name, replacement], result));
            }
            _ => {
                let (keys, values) = (self.unknown(), self.unknown());
                if !self.unify(&domain, &Type::function(keys.clone(), values.clone()), 0) {
                    let message = format!(
                        "only a map or a function can be updated, but this is {}",
                        self.described(&domain)
                    );
                    return Err(Diagnostic::at(whole.span().or(self.span), message));
                }
                self.compared.push((keys.clone(), key.span()));
                (keys, values)
            }
        };
        self.term(key, &keys, Demand::Whole("a key of this map is"))?;
        self.term(value, &values, Demand::Whole("a value of this map is"))?;
        Ok((vec![domain.clone(), keys, values], domain))
    }

    /// The domain of a name that is looked for in a phrase.
    fn identifier(
        &mut self,
        name: &Term,
        phrase: &Term,
        within: &Type,
    ) -> Result<Type, Diagnostic> {
        let domain = self.inferred(name)?;
        let grammar = &self.signature.grammar;
        if !matches!(self.head(within), Type::Syntax(_) | Type::Unknown(_)) {
            let message = format!("this must be a phrase, but it is {}", self.described(within));
            return Err(Diagnostic::at(phrase.span().or(self.span), message));
        }
        match self.head(&domain) {
            Type::Syntax(sort) if matches!(grammar.domain(sort).kind, DomainKind::Identifiers) => {
                Ok(domain)
            }
            Type::Unknown(_) => Ok(domain),
            _ => {
                let message =
                    format!("this must be an Identifier, but it is {}", self.described(&domain));
                Err(Diagnostic::at(name.span().or(self.span), message))
            }
        }
    }
}
