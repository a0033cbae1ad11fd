//! Evaluates two lines, to show that they differ. Unknowns, and the arguments of functions, get sample values.

use lockstep_base::diagnostic::listed;
use lockstep_meta::definition::Definition;
use lockstep_meta::denotational::{Stop, evaluate};
use lockstep_meta::metalanguage::{Equation, Op, Substitution, Term, Type};

use super::Assumptions;
use crate::practice::generate::{Random, random_phrase};
use crate::practice::quoted;
use crate::practice::reading::{Typing, free_names};

const SAMPLES: u64 = 60;

pub(super) enum Comparison {
    /// Both are closed, and have the same value.
    Equal,
    /// For which unknowns, as the start of a sentence, and the two values.
    Different {
        case: String,
        above: String,
        line: String,
    },
    Undecided,
}

pub(super) fn compare(
    definition: &Definition,
    [above, line]: [&Term; 2],
    typing: &Typing,
    assumptions: &Assumptions,
    fuel: u64,
) -> Comparison {
    // No sample is known to fall under "otherwise".
    if !assumptions.excluded.is_empty() {
        return Comparison::Undecided;
    }
    let pairs = assumptions.pairs();
    let assumptions: &[Term] =
        &pairs.iter().flat_map(|(a, b)| [a.clone(), b.clone()]).collect::<Vec<_>>();
    let parameters = definition.signature().uncurry(&typing.domain).0;
    let closed =
        assumptions.is_empty() && !above.is_open() && !line.is_open() && parameters.is_empty();
    let (samples, fuel) = if closed { (1, fuel) } else { (SAMPLES, fuel / SAMPLES) };
    for seed in 0..samples {
        let mut sampler = Sampler { definition, random: Random::new(seed), said: Vec::new() };
        let Some((unknowns, arguments)) =
            sampler.instance([above, line], assumptions, typing, &parameters)
        else {
            continue;
        };
        let value = |term: &Term, arguments: &[Term]| {
            let term = unknowns.apply(definition.grammar(), term).apply(arguments.iter().cloned());
            match (!term.is_open()).then(|| evaluate(definition, &term, fuel))? {
                Ok(value) => Some(value),
                Err(Stop::Undefined(_)) => Some(Term::leaf(Op::Bottom)),
                Err(_) => None,
            }
        };
        let holds = |(left, right): &(Term, Term)| {
            value(left, &[]).is_some_and(|left| Some(left) == value(right, &[]))
        };
        if !pairs.iter().all(holds) {
            continue;
        }
        match (value(above, &arguments), value(line, &arguments)) {
            (Some(old), Some(new)) if old != new => {
                let case = if closed { String::new() } else { format!("{}, ", sampler.case()) };
                return Comparison::Different { case, above: quoted(&old), line: quoted(&new) };
            }
            // Evaluation stops at the first ⊥ within a value, so two that are ⊥ here may yet differ.
            (Some(old), Some(_)) if closed && !matches!(old.op(), Op::Bottom) => {
                return Comparison::Equal;
            }
            _ => {}
        }
    }
    Comparison::Undecided
}

struct Sampler<'a> {
    definition: &'a Definition,
    random: Random,
    /// Each choice, in words.
    said: Vec<String>,
}

impl Sampler<'_> {
    fn instance(
        &mut self,
        lines: [&Term; 2],
        assumptions: &[Term],
        typing: &Typing,
        parameters: &[&Type],
    ) -> Option<(Substitution, Vec<Term>)> {
        let mut unknowns = Substitution::default();
        for (name, _) in lines.into_iter().chain(assumptions).flat_map(free_names) {
            if unknowns.term(name).is_none() {
                let inferred = typing.unknowns.iter().find(|(known, _)| **known == *name);
                let lettered = || self.definition.signature().domain_of_variable(name);
                let domain = inferred.map(|(_, domain)| domain.clone()).or_else(lettered);
                let value = self.value(&domain.unwrap_or(Type::Int), 0)?;
                self.said.push(format!("`{name}` is {}", quoted(&value)));
                unknowns.terms.push((name.into(), value));
            }
        }
        for (name, sort) in lines.into_iter().chain(assumptions).flat_map(Term::metavariables) {
            if unknowns.phrases.get(&name).is_none() {
                let phrase = random_phrase(self.definition.grammar(), sort, 2, &mut self.random)?;
                self.said.push(format!("`{name}` is `⟦{phrase}⟧`"));
                unknowns.phrases.bind(name, phrase);
            }
        }
        let arguments: Vec<Term> =
            parameters.iter().map(|domain| self.value(domain, 0)).collect::<Option<_>>()?;
        self.said
            .extend(arguments.iter().map(|value| format!("the argument is {}", quoted(value))));
        Some((unknowns, arguments))
    }

    fn case(&self) -> String {
        format!("where {}", listed(&self.said, "and"))
    }

    fn value(&mut self, domain: &Type, depth: usize) -> Option<Term> {
        let signature = self.definition.signature();
        if depth > 6 {
            return None;
        }
        Some(match signature.expand(domain) {
            Type::Int => Term::integer(self.random.below(14) as i64 - 4),
            Type::Bool => Term::boolean(self.random.below(2) == 0),
            Type::Syntax(sort) => {
                Term::phrase(random_phrase(&signature.grammar, *sort, 1, &mut self.random)?)
            }
            Type::Function(_, to) => {
                Term::new(Op::Lambda("x".into()), vec![self.value(to, depth + 1)?])
            }
            Type::Product(parts) => {
                let parts = parts.iter().map(|part| self.value(part, depth + 1));
                Term::new(Op::Tuple, parts.collect::<Option<_>>()?)
            }
            Type::Sequence(item) => {
                let items = (0..self.random.below(4)).map(|_| self.value(item, depth + 1));
                Term::sequence(items.collect::<Option<_>>()?, None)
            }
            Type::Named(name) => match &signature.domain(name)?.equation {
                Equation::Elements(all) => Term::leaf(Op::Element(self.random.pick(all)?.clone())),
                // The first summand is the usual one, and the others are errors and functions.
                _ => {
                    let injections = signature.injections(domain);
                    let usual = injections.first().filter(|_| self.random.below(4) > 0);
                    let (injection, summand) = usual.or_else(|| self.random.pick(&injections))?;
                    Term::leaf(Op::Injection(injection.clone()))
                        .apply([self.value(summand, depth + 1)?])
                }
            },
            Type::Unknown(_) | Type::Lifted(_) => return None,
        })
    }
}
