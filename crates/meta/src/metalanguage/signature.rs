//! Semantic domains, and the names that a definition declares: all that a term needs to be parsed and checked.

use std::rc::Rc;

use lockstep_syntax::{DomainKind, Grammar, MapDomain, Name, Sort};

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Int,
    Bool,
    /// A declared domain.
    Named(Name),
    /// The phrases of a syntactic domain.
    Syntax(Sort),
    Function(Rc<Type>, Rc<Type>),
    Product(Rc<[Type]>),
    Sequence(Rc<Type>),
    /// `Store⊥`. Only format 2 has these: in format 1 every domain has a ⊥.
    Lifted(Rc<Type>),
    /// Not yet inferred.
    Unknown(usize),
}

impl Type {
    pub fn function(from: Self, to: Self) -> Self {
        Self::Function(from.into(), to.into())
    }

    pub fn sequence(item: Self) -> Self {
        Self::Sequence(item.into())
    }

    pub fn of_sort(sort: Sort) -> Self {
        if sort.sequence { Self::sequence(Self::Syntax(sort.item())) } else { Self::Syntax(sort) }
    }

    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Function(from, to) => vec![from, to],
            Self::Product(parts) => parts.iter().collect(),
            Self::Sequence(item) | Self::Lifted(item) => vec![item],
            _ => Vec::new(),
        }
    }
}

/// The right-hand side of a domain equation.
#[derive(Clone, Debug)]
pub enum Equation {
    /// `Int` and `Bool`.
    Primitive,
    Alias(Type),
    Sum(Vec<Type>),
    Elements(Vec<Name>),
}

#[derive(Clone, Debug)]
pub struct Domain {
    pub name: Name,
    /// The letter that ranges over it: `s ∈ Stack`.
    pub variable: Option<Name>,
    pub equation: Equation,
    /// Whether it is a sum that is lifted where it is declared: `Value = (Int + Bool)⊥`.
    pub lifted: bool,
}

/// `Int ↦ Value`. Two definitions that spell one the same have the same, which lets their answers be compared.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Injection {
    pub summand: Name,
    pub sum: Name,
}

impl Injection {
    /// The injection that the chapter writes as a hat.
    pub fn hat() -> Self {
        Self { summand: "Int".into(), sum: "Value".into() }
    }

    pub fn is_hat(&self) -> bool {
        &*self.summand == "Int" && &*self.sum == "Value"
    }
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Name,
    pub domain: Type,
    /// How many arguments it takes before its result is no function.
    pub arity: usize,
    /// What its name means in a pattern, if it is a constant such as `errorStack`.
    pub constant: Option<super::Pattern>,
}

#[derive(Clone, Debug)]
pub struct Valuation {
    /// In plain letters: `NE` for 𝒩ℰ.
    pub name: Name,
    pub sort: Sort,
    pub meaning: Type,
    /// How many arguments a meaning takes before its result is no function.
    pub arity: usize,
    /// Whether it is 𝒩, which has no clauses.
    pub numerals: bool,
}

impl Valuation {
    /// Whether it is 𝒞ℱ.
    pub fn is_on_configurations(&self) -> bool {
        &*self.name == "CF"
    }
}

#[derive(Debug, Default)]
pub struct Signature {
    pub grammar: Rc<Grammar>,
    pub domains: Vec<Domain>,
    pub functions: Vec<Function>,
    pub valuations: Vec<Valuation>,
}

impl Signature {
    pub fn domain(&self, name: &str) -> Option<&Domain> {
        self.domains.iter().find(|domain| *domain.name == *name)
    }

    pub fn function(&self, name: &str) -> Option<&Function> {
        self.functions.iter().find(|function| *function.name == *name)
    }

    pub fn valuation(&self, name: &str) -> Option<&Valuation> {
        self.valuations.iter().find(|valuation| *valuation.name == *name)
    }

    /// The set that has this element.
    pub fn set_of(&self, element: &str) -> Option<&Domain> {
        let has = |domain: &&Domain| matches!(&domain.equation, Equation::Elements(all) if all.iter().any(|known| **known == *element));
        self.domains.iter().find(has)
    }

    /// Looks through aliases and lifting.
    pub fn expand<'a>(&'a self, mut domain: &'a Type) -> &'a Type {
        loop {
            match self.unaliased(domain) {
                Type::Lifted(inner) => domain = inner,
                other => return other,
            }
        }
    }

    pub fn is_lifted(&self, domain: &Type) -> bool {
        matches!(self.unaliased(domain), Type::Lifted(_))
    }

    /// The domain of a metavariable. In format 2 a numeral is its integer, and `true` its truth value.
    pub fn type_of_sort(&self, sort: Sort) -> Type {
        match self.grammar.domain(sort).kind {
            DomainKind::Numerals if self.grammar.is_concrete() => Type::Int,
            DomainKind::Booleans => Type::Bool,
            _ => Type::of_sort(sort),
        }
    }

    /// The syntactic domain whose phrases are the domain's elements.
    pub fn sort_of_type(&self, domain: &Type) -> Option<Sort> {
        match self.expand(domain) {
            Type::Syntax(sort) => Some(*sort),
            plain => self.grammar.sorts().find(|&sort| self.type_of_sort(sort) == *plain),
        }
    }

    /// What it is a finite map from and to, if it is one.
    pub fn map_domain(&self, domain: &Type) -> Option<&Rc<MapDomain>> {
        let Type::Syntax(sort) = self.expand(domain) else { return None };
        match &self.grammar.domain(*sort).kind {
            DomainKind::Map(map) => Some(map),
            _ => None,
        }
    }

    /// Aliases have been checked not to be circular.
    fn unaliased<'a>(&'a self, mut domain: &'a Type) -> &'a Type {
        while let Type::Named(name) = domain
            && let Some(Domain { equation: Equation::Alias(meaning), .. }) = self.domain(name)
        {
            domain = meaning;
        }
        domain
    }

    /// The domains of a function's arguments, all of them, and of its result.
    pub fn uncurry<'a>(&'a self, mut domain: &'a Type) -> (Vec<&'a Type>, &'a Type) {
        let mut arguments = Vec::new();
        while let Type::Function(from, to) = self.unaliased(domain) {
            arguments.push(&**from);
            domain = to;
        }
        (arguments, domain)
    }

    /// The injections into a domain, if it is a sum, each with its summand.
    pub fn injections<'a>(&'a self, domain: &'a Type) -> Vec<(Injection, &'a Type)> {
        let Type::Named(name) = self.expand(domain) else { return Vec::new() };
        let Some(Domain { equation: Equation::Sum(summands), .. }) = self.domain(name) else {
            return Vec::new();
        };
        let injection =
            |summand| Injection { summand: self.show(summand).into(), sum: name.clone() };
        summands.iter().map(|summand| (injection(summand), summand)).collect()
    }

    pub fn summand(&self, injection: &Injection) -> Option<&Type> {
        let Equation::Sum(summands) = &self.domain(&injection.sum)?.equation else { return None };
        summands.iter().find(|summand| self.show(summand) == *injection.summand)
    }

    /// The domain that a variable such as `i1`, `s_rest` or `v*` ranges over by its letter.
    pub fn domain_of_variable(&self, name: &str) -> Option<Type> {
        let stem = name.split(|c: char| c.is_ascii_digit() || "_'*".contains(c)).next()?;
        let declared = self.domains.iter().find(|domain| domain.variable.as_deref() == Some(stem));
        let Some(domain) = declared else {
            let sort = self.grammar.sort_of_metavariable(name);
            return sort.filter(|_| self.grammar.is_concrete()).map(|sort| self.type_of_sort(sort));
        };
        let domain = self.type_named(&domain.name)?;
        Some(if name.ends_with('*') { Type::sequence(domain) } else { domain })
    }

    /// The letter that ranges over a domain.
    pub fn letter(&self, domain: &Type) -> Option<&str> {
        if let Some(sort) = self.sort_of_type(domain).filter(|_| self.grammar.is_concrete()) {
            return Some(&self.grammar.domain(sort).metavariable);
        }
        if let Type::Lifted(inner) = domain {
            return self.letter(inner).or_else(|| {
                let Type::Named(name) = &**inner else { return None };
                self.domain(name)?.variable.as_deref()
            });
        }
        self.domains
            .iter()
            .find(|declared| self.type_named(&declared.name).as_ref() == Some(domain))?
            .variable
            .as_deref()
    }

    pub fn type_named(&self, name: &str) -> Option<Type> {
        match name {
            "Int" => Some(Type::Int),
            "Bool" => Some(Type::Bool),
            _ => match self.domain(name) {
                Some(domain) if domain.lifted => {
                    Some(Type::Lifted(Type::Named(domain.name.clone()).into()))
                }
                Some(domain) => Some(Type::Named(domain.name.clone())),
                None => self.grammar.sort_named(name).map(|sort| self.type_of_sort(sort)),
            },
        }
    }

    /// A domain as it is written.
    pub fn show(&self, domain: &Type) -> String {
        let mut text = String::new();
        self.write(domain, 0, &mut text);
        text
    }

    fn write(&self, domain: &Type, tightness: u8, text: &mut String) {
        let bracketed = match domain {
            Type::Function(..) => tightness > 0,
            Type::Product(_) => tightness > 1,
            _ => false,
        };
        text.push_str(if bracketed { "(" } else { "" });
        match domain {
            Type::Int => text.push_str("Int"),
            Type::Bool => text.push_str("Bool"),
            Type::Named(name) => text.push_str(name),
            Type::Syntax(sort) => text.push_str(&self.grammar.name(*sort)),
            Type::Unknown(_) => text.push('_'),
            Type::Function(from, to) => {
                self.write(from, 1, text);
                text.push_str(" → ");
                self.write(to, 0, text);
            }
            Type::Product(parts) => {
                for (i, part) in parts.iter().enumerate() {
                    text.push_str(if i == 0 { "" } else { " × " });
                    self.write(part, 2, text);
                }
            }
            Type::Sequence(item) => {
                self.write(item, 2, text);
                text.push('*');
            }
            Type::Lifted(inner) => {
                self.write(inner, 2, text);
                let goes_without_saying = matches!(&**inner, Type::Named(name)
                    if self.domain(name).is_some_and(|domain| domain.lifted));
                text.push_str(if goes_without_saying { "" } else { "⊥" });
            }
        }
        text.push_str(if bracketed { ")" } else { "" });
    }
}
