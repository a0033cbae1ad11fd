//! Turns a term of format 2 as it was written into what it means, which depends on the domains of its parts.
//!
//! `σ(x)` is a lookup or an application, and `σ[n/x]` an update or a substitution. `let` and `∘` are strict only
//! where there is a ⊥ to be strict in.

use std::collections::{HashMap, HashSet};

use lockstep_base::budget::deep;
use lockstep_base::diagnostic::Diagnostic;
use lockstep_syntax::Map;

use super::Checker;
use super::lifting::{Lifting, liftable};
use crate::metalanguage::{Op, Primitive, Signature, Term, Type};

/// The domain of each part of a term, by its identity.
pub(super) type Domains = HashMap<usize, Type>;

pub struct Elaborator<'a> {
    signature: &'a Signature,
    /// The function domains that are lifted somewhere in the definition.
    liftable: Vec<Type>,
    /// Whether it reads a side condition, which simply fails where a value is missing or of the wrong domain.
    pub is_lenient: bool,
    /// The calls that may go on for ever.
    endless: HashSet<usize>,
}

pub struct Elaborated {
    pub term: Term,
    pub domain: Type,
    /// The domain of the value of each `let` that is not strict, outermost first.
    pub locals: Vec<Type>,
}

impl<'a> Elaborator<'a> {
    pub fn new(signature: &'a Signature) -> Self {
        Self {
            signature,
            liftable: liftable(signature),
            is_lenient: false,
            endless: HashSet::new(),
        }
    }

    /// Notes that this very occurrence of a function is a recursion that is not on a smaller phrase.
    pub fn may_not_end(&mut self, call: &Term) {
        self.endless.insert(call.identity());
    }

    /// Both steps, for a term that is not a part of any recursion. A term of format 1 is only checked.
    pub fn elaborate(
        &self,
        term: &Term,
        domain: Option<&Type>,
        demand: &str,
    ) -> Result<Elaborated, Diagnostic> {
        if !self.signature.grammar.is_concrete() {
            let (domain, _) = self.domains(term, domain, demand)?;
            return Ok(Elaborated { term: term.clone(), domain, locals: Vec::new() });
        }
        self.with_strictness(&self.with_operations(term, domain, demand)?, domain)
    }

    /// Checks the domains, and says which operation each application and each pair of brackets is.
    pub fn with_operations(
        &self,
        term: &Term,
        domain: Option<&Type>,
        demand: &str,
    ) -> Result<Term, Diagnostic> {
        self.resolved(term, &self.domains(term, domain, demand)?.1)
    }

    /// Checks that ⊥ turns up only in lifted domains, and says which `let` and `∘` are strict.
    pub fn with_strictness(
        &self,
        term: &Term,
        declared: Option<&Type>,
    ) -> Result<Elaborated, Diagnostic> {
        let (domain, domains) = self.domains(term, declared, "this must be")?;
        let mut lifting = Lifting::new(self.signature, &self.liftable, &domains, &self.endless);
        match lifting.check(term, declared) {
            Err(error) if !self.is_lenient => return Err(error),
            _ => {}
        }
        let mut locals = Vec::new();
        Ok(Elaborated { term: strictened(term, &lifting, &mut locals), domain, locals })
    }

    fn domains(
        &self,
        term: &Term,
        domain: Option<&Type>,
        demand: &str,
    ) -> Result<(Type, Domains), Diagnostic> {
        let mut checker =
            Checker { narrows: self.is_lenient, ..Checker::new(self.signature) }.recording();
        let domain = domain.cloned().unwrap_or_else(|| checker.unknown());
        checker.check(term, &domain, demand)?;
        let parts = checker.recorded().into_iter().map(|(part, domain)| (part.identity(), domain));
        let (parts, domain) = (parts.collect(), checker.resolved(&domain));
        if checker.fuel == 0 {
            return Err(Diagnostic::at(term.span(), "this term is too involved to type-check"));
        }
        Ok((domain, parts))
    }

    fn resolved(&self, term: &Term, domains: &Domains) -> Result<Term, Diagnostic> {
        let signature = self.signature;
        let children = term.children().iter().map(|child| deep(|| self.resolved(child, domains)));
        let mut children = children.collect::<Result<Vec<_>, _>>()?;
        let head = term.spine().0;
        let Some(mut domain) = domains.get(&head.identity()).map(|domain| signature.expand(domain))
        else {
            return Ok(term.clone());
        };
        let op = match (term.op(), domain) {
            (Op::Primitive(Primitive::Empty), _)
                if let Some(map) = signature.map_domain(domain) =>
            {
                Op::Phrase(Map::empty(map))
            }
            (Op::Primitive(Primitive::Empty), Type::Function(..) | Type::Unknown(_)) => {
                term.op().clone()
            }
            (Op::Primitive(Primitive::Empty), _) => {
                let message =
                    format!("`∅` is a map, but {} is needed here", signature.show(domain));
                return Err(Diagnostic::at(term.span(), message));
            }
            (
                Op::Primitive(Primitive::Update | Primitive::Substitute),
                Type::Function(whole, _),
            ) => match signature.expand(whole) {
                Type::Function(..) => Op::Primitive(Primitive::Override),
                _ if signature.map_domain(whole).is_some() => Op::Primitive(Primitive::Update),
                _ => Op::Primitive(Primitive::Substitute),
            },
            (Op::Apply, _) => {
                let applied = |parts| Term::spanned(Op::Apply, parts, term.span());
                let mut whole = children.remove(0);
                for argument in children {
                    whole = match (signature.map_domain(domain), domain) {
                        (Some(_), _) => applied(vec![
                            Term::leaf(Op::Primitive(Primitive::Lookup)),
                            whole,
                            argument,
                        ]),
                        (None, Type::Function(_, to)) => {
                            domain = signature.expand(to);
                            applied(vec![whole, argument])
                        }
                        _ => applied(vec![whole, argument]),
                    };
                }
                // Applying a valuation function to a phrase makes a new leaf, which needs the place.
                return Ok(Term::spanned(
                    whole.op().clone(),
                    whole.children().to_vec(),
                    term.span(),
                ));
            }
            (op, _) => op.clone(),
        };
        Ok(Term::spanned(op, children, term.span()))
    }
}

fn strictened(term: &Term, lifting: &Lifting<'_>, locals: &mut Vec<Type>) -> Term {
    let is_lifted = lifting.meets_bottom(term);
    if matches!(term.op(), Op::Let { .. }) && !is_lifted {
        locals.push(lifting.domain_of_value(term));
    }
    let children = term.children().iter().map(|child| deep(|| strictened(child, lifting, locals)));
    let mut children: Vec<Term> = children.collect();
    let op = match term.op() {
        // A name after `where` only abbreviates, so it must not be evaluated before it is needed.
        Op::Let { name, strict: false } if is_lifted => {
            let function = Term::new(Op::Lambda(name.clone()), children.split_off(1));
            return function.apply(children);
        }
        Op::Let { name, .. } => Op::Let { name: name.clone(), strict: is_lifted },
        Op::Compose | Op::StrictCompose if is_lifted => Op::StrictCompose,
        op => op.clone(),
    };
    Term::spanned(op, children, term.span())
}
