//! Proof by cases. A goal is split only here, and only into cases that cover it: with the checker, this is what "equal" rests on.
//!
//! A variable stands for a proper element of its domain: an integer, a finite sequence, any function. What a function
//! returns may also be ⊥, in a language that can loop.

use lockstep_base::integer::Comparison;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Checker, Equation, Op, Primitive, Substitution, Term, Type};
use lockstep_syntax::{Fresh, Name, Sort};

use super::facts::{Facts, comparison, negation};
use crate::definition::BuiltIn;
use crate::run::Language;

/// The most items that a sequence variable is written out to.
const MAX_WRITTEN_OUT: usize = 64;

#[derive(Clone)]
pub(crate) enum Split {
    /// A comparison holds, or does not.
    Test(Term),
    /// A term that cannot be simplified has each form of its domain.
    Form(Term),
    /// A sequence variable has exactly this many items, or has not.
    Length(Term, usize),
    /// A metavariable has each form of its syntactic domain.
    Phrase(Name, Sort),
}

#[derive(Clone)]
pub(crate) struct Goal {
    /// The terms that are claimed to be equal, or the one whose value is wanted.
    pub sides: Vec<Term>,
    pub facts: Facts,
    /// The variables of the first goal, each with what it is in this case.
    pub variables: Vec<(Term, Term)>,
    /// Which case was taken at each split.
    pub case_path: Vec<u16>,
    /// Whether ⊥ is a case for every variable, not just for a whole stack.
    pub partial: bool,
    taken: Vec<Name>,
    /// The first number to try for a new variable, so that v₂ becomes i₂.
    number: usize,
}

impl Goal {
    pub fn new(sides: Vec<Term>, facts: Facts) -> Self {
        let mut variables: Vec<(Term, Term)> = Vec::new();
        let mut taken = Vec::new();
        for part in sides.iter().filter(|side| side.is_open()).flat_map(Term::parts) {
            if let Op::Free(name) = part.op()
                && !taken.contains(name)
            {
                taken.push(name.clone());
                variables.push((part.clone(), part.clone()));
            }
        }
        Self { sides, facts, variables, case_path: Vec::new(), partial: false, taken, number: 1 }
    }

    /// The split that would let a derivation go on that is stuck at `blocker`.
    pub fn split_for(&self, definition: &Definition, blocker: &Term) -> Option<Split> {
        if let Some((Primitive::Compare { comparison, .. }, [left, right])) = blocker.as_primitive()
        {
            for (length, count) in [(left, right), (right, left)] {
                if let (Some((Primitive::Length, [sequence])), Some(count)) =
                    (length.as_primitive(), count.as_integer())
                    && let Some(tail) =
                        sequence.items().unknown().filter(|tail| matches!(tail.op(), Op::Free(_)))
                    && let Some(count) = usize::try_from(count)
                        .ok()
                        .and_then(|count| count.checked_sub(sequence.items().len()))
                    && (count <= MAX_WRITTEN_OUT
                        || comparison == Comparison::Equal && count <= 16 * MAX_WRITTEN_OUT)
                {
                    let exact = comparison == Comparison::Equal;
                    return Some(if exact {
                        Split::Length(tail.clone(), count)
                    } else {
                        Split::Form(tail.clone())
                    });
                }
            }
            let has_value = |operand: &Term| {
                matches!(operand.op(), Op::Phrase(_)) || self.facts.is_defined(operand)
            };
            return (has_value(left) && has_value(right)).then(|| Split::Test(blocker.clone()));
        }
        let grammar = definition.grammar();
        let (head, arguments) = blocker.spine();
        let phrases = match (head.op(), arguments) {
            (Op::Primitive(Primitive::Map), [_, phrases]) => phrases.metavariables(),
            (Op::Valuation(name, _), _) if definition.embedding(name).is_some() => {
                head.metavariables()
            }
            (Op::Valuation(..), _) => head
                .metavariables()
                .into_iter()
                .filter(|(_, sort)| grammar.is_enumeration(*sort))
                .collect(),
            _ => Vec::new(),
        };
        Some(
            phrases.into_iter().next().map_or_else(
                || Split::Form(blocker.clone()),
                |(name, sort)| Split::Phrase(name, sort),
            ),
        )
    }

    /// The cases, each with what the split term is in it.
    pub fn cases(&self, definition: &Definition, split: &Split) -> Option<Vec<(Term, Self)>> {
        let mut names = self.clone();
        let grammar = definition.grammar();
        let assuming = |test: Term, truth| {
            (Term::boolean(truth), Self { facts: self.facts.assuming(test), ..self.clone() })
        };
        let mut cases = match split {
            Split::Test(test) => {
                vec![assuming(test.clone(), true), assuming(negation(test), false)]
            }
            Split::Length(variable, count) => {
                let Type::Sequence(item) = domain_of(definition, variable)? else { return None };
                let value = Term::sequence(
                    (0..*count).map(|_| names.fresh(definition, &item)).collect(),
                    None,
                );
                let length = Term::primitive(Primitive::Length, [variable.clone()]);
                let other = comparison(Comparison::NotEqual, length, Term::integer(*count));
                vec![
                    (value.clone(), names.with(definition, variable, value)),
                    assuming(other, false),
                ]
            }
            Split::Form(term) => {
                let domain = domain_of(definition, term)?;
                let number = if let Op::Free(name) = term.op() {
                    name.trim_start_matches(char::is_alphabetic).parse().ok()
                } else {
                    None
                };
                names.number = number.unwrap_or(1);
                let mut forms = names.forms(definition, &domain)?;
                names.number = 1;
                let may_loop = match (term.op(), definition.language()) {
                    (_, Some(Language::El | Language::Elm | Language::Elmm)) => false,
                    (Op::Free(_), _) => {
                        self.variables.iter().any(|(own, _)| own == term)
                            && !matches!(domain, Type::Sequence(_))
                    }
                    // The chapter's definitions use `nth` only within range.
                    (_, language) => language.is_none() || term.as_primitive().is_none(),
                };
                forms.extend((self.partial || may_loop).then(|| Term::leaf(Op::Bottom)));
                forms
                    .into_iter()
                    .map(|form| (form.clone(), names.with(definition, term, form)))
                    .collect()
            }
            Split::Phrase(name, sort) => {
                let known = self
                    .sides
                    .iter()
                    .chain(&self.facts.tests)
                    .chain(self.facts.equations.iter().flat_map(|(a, b)| [a, b]));
                let mut fresh = Fresh::new(grammar, known.flat_map(Term::metavariables).collect());
                let variable = Term::leaf(Op::Phrase(grammar.standing_for(name, *sort)));
                names.variables.push((variable.clone(), variable));
                let case = |form: lockstep_syntax::Phrase| {
                    let mut substitution = Substitution::default();
                    substitution.phrases.bind(name.clone(), form.clone());
                    (Term::phrase(form), names.substituted(definition, &substitution))
                };
                // Intlit and Identifier have no forms but themselves.
                let forms = grammar.cases(*sort, &mut fresh);
                if matches!(&forms[..], [only] if only.is_open() && only.items().is_none()) {
                    return None;
                }
                forms.into_iter().map(case).collect()
            }
        };
        cases
            .iter_mut()
            .enumerate()
            .for_each(|(index, (_, case))| case.case_path.push(index as u16));
        Some(cases)
    }

    /// The goal in which `term` is `value`.
    fn with(&self, definition: &Definition, term: &Term, value: Term) -> Self {
        let Op::Free(name) = term.op() else {
            let mut goal = self.clone();
            goal.facts.equations.push((term.clone(), value));
            return goal;
        };
        self.substituted(
            definition,
            &Substitution { terms: vec![(name.clone(), value)], ..Substitution::default() },
        )
    }

    fn substituted(&self, definition: &Definition, substitution: &Substitution) -> Self {
        let change = |term: &Term| substitution.apply(definition.grammar(), term);
        let variables = self
            .variables
            .iter()
            .map(|(variable, value)| (variable.clone(), change(value)))
            .collect();
        Self {
            sides: self.sides.iter().map(change).collect(),
            facts: self.facts.mapped(&change),
            variables,
            ..self.clone()
        }
    }

    /// A new variable, named by its domain's letter.
    fn fresh(&mut self, definition: &Definition, domain: &Type) -> Term {
        let signature = definition.signature();
        let (item, star) =
            if let Type::Sequence(item) = domain { (&**item, "*") } else { (domain, "") };
        let letter = signature.letter(item).unwrap_or("x");
        let mut names = (self.number..).map(|number| Name::from(format!("{letter}{number}{star}")));
        let name = names.find(|name| !self.taken.contains(name)).unwrap_or_default();
        self.taken.push(name.clone());
        Term::free(&name)
    }

    /// Every form of a domain's elements, with the more interesting first.
    fn forms(&mut self, definition: &Definition, domain: &Type) -> Option<Vec<Term>> {
        let signature = definition.signature();
        Some(match signature.expand(domain) {
            Type::Bool => vec![Term::boolean(true), Term::boolean(false)],
            Type::Sequence(item) => {
                let (first, rest) = (self.fresh(definition, item), self.fresh(definition, domain));
                vec![Term::sequence(vec![first], Some(rest)), Term::sequence(Vec::new(), None)]
            }
            Type::Product(parts) => vec![Term::new(
                Op::Tuple,
                parts.iter().map(|part| self.fresh(definition, part)).collect(),
            )],
            Type::Named(name) => match &signature.domain(name)?.equation {
                Equation::Elements(all) => {
                    all.iter().map(|element| Term::leaf(Op::Element(element.clone()))).collect()
                }
                _ => {
                    let mut forms = Vec::new();
                    for (injection, summand) in signature.injections(domain) {
                        let finite = match signature.expand(summand) {
                            Type::Named(name) => {
                                matches!(signature.domain(name)?.equation, Equation::Elements(_))
                            }
                            other => matches!(other, Type::Bool | Type::Product(_)),
                        };
                        let inner = if finite {
                            self.forms(definition, summand)?
                        } else {
                            vec![self.fresh(definition, summand)]
                        };
                        forms.extend(inner.into_iter().map(|inner| {
                            definition.by_name(
                                Term::leaf(Op::Injection(injection.clone())).apply([inner]),
                            )
                        }));
                    }
                    forms
                }
            },
            _ => return None,
        })
    }
}

fn domain_of(definition: &Definition, term: &Term) -> Option<Type> {
    let mut checker = Checker::new(definition.signature());
    let domain = checker.unknown();
    checker.check(term, &domain, "").ok()?;
    Some(checker.resolved(&domain))
}
