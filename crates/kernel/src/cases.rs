//! Proof by cases, and by extensionality.

use lockstep_base::Limits;
use lockstep_base::integer::Comparison;
use lockstep_meta::metalanguage::{
    Equation, Op, Pattern, Primitive, Selection, Substitution, Term, Type,
};
use lockstep_syntax::{Fresh, Name, Phrase, Sort};

use crate::facts::free_names;
use crate::{Facts, Goal, Inference, Range, Rejected, Rule, Variable, comparison, negation};

/// A way to divide a goal into cases that cover it.
#[derive(Clone)]
pub enum Split {
    /// A comparison holds, or does not.
    Test(Term),
    /// A term has each form of its domain, or is ⊥ if it may be.
    Form(Term),
    /// A sequence variable has exactly this many items, or has not.
    Length(Term, usize),
    /// A metavariable has each form of its syntactic domain.
    Phrase(Name, Sort),
}

/// One of the cases of a split.
#[derive(Clone)]
pub struct Case {
    /// What the split term is in it. For a test, or a wrong length, that is a truth value.
    pub form: Term,
    pub substitution: Substitution,
}

impl Goal {
    pub(crate) fn substituted(&self, substitution: &Substitution) -> Self {
        let grammar = self.facts.definition().grammar();
        let [left, right] = [&self.left, &self.right].map(|side| substitution.apply(grammar, side));
        Self { facts: self.facts.substituted(substitution), left, right, ..self.clone() }
    }

    pub(crate) fn with_facts(&self, facts: Facts) -> Self {
        Self { facts, ..self.clone() }
    }

    /// The names that a new variable may not have.
    pub fn names(&self) -> Vec<Name> {
        let declared = self.facts.variables().iter().map(|variable| variable.name.clone());
        declared.chain(free_names(self.terms())).collect()
    }

    /// Each form of a metavariable, with new metavariables for its parts.
    pub(crate) fn phrases(&self, name: &Name, sort: Sort) -> Result<Vec<Phrase>, Rejected> {
        let grammar = self.facts.definition().grammar();
        let known: Vec<_> = self.terms().flat_map(Term::metavariables).collect();
        let is_misnamed = known.iter().any(|(other, of)| other == name && *of != sort);
        if is_misnamed || self.second.is_some() {
            return Err(Rejected::WrongForm);
        }
        Ok(grammar.cases(sort, &mut Fresh::new(grammar, known)))
    }
}

pub(crate) fn phrase_for(name: &Name, phrase: &Phrase) -> Substitution {
    let mut substitution = Substitution::default();
    substitution.phrases.bind(name.clone(), phrase.clone());
    substitution
}

pub(crate) fn term_for(name: &Name, value: &Term) -> Substitution {
    Substitution { terms: vec![(name.clone(), value.clone())], ..Substitution::default() }
}

impl Inference {
    /// A goal holds if it holds in each case.
    pub fn cases(goal: &Goal, split: Split) -> Result<Self, Rejected> {
        let facts = &goal.facts;
        let assuming = |test: Term, truth: bool| {
            let case = Case { form: Term::boolean(truth), substitution: Substitution::default() };
            (case, goal.with_facts(facts.assuming(test)))
        };
        let cases = match &split {
            Split::Test(test) => {
                let Some((Primitive::Compare { .. }, _)) = test.as_primitive() else {
                    return Err(Rejected::WrongForm);
                };
                if !facts.is_defined(test) {
                    return Err(Rejected::MayBeBottom);
                }
                vec![assuming(test.clone(), true), assuming(negation(test), false)]
            }
            Split::Length(sequence, count) => {
                let (mut forms, domain) = Forms::of(goal, sequence)?;
                let Type::Sequence(item) = facts.definition().signature().expand(&domain) else {
                    return Err(Rejected::WrongForm);
                };
                if facts.may_be_bottom(&domain, forms.range) {
                    return Err(Rejected::MayBeBottom);
                }
                let item_at = |place| {
                    forms.number = forms.number.max(place);
                    forms.fresh(item)
                };
                let form = Term::sequence((1..=*count).map(item_at).collect(), None);
                let length = Term::primitive(Primitive::Length, [sequence.clone()]);
                let other = comparison(Comparison::NotEqual, length, Term::integer(*count));
                vec![forms.case(goal, sequence, form), assuming(other, false)]
            }
            Split::Form(term) => {
                let (mut forms, domain) = Forms::of(goal, term)?;
                let mut all = forms.all(&domain).ok_or(Rejected::WrongForm)?;
                // A variable that is only found to be proper keeps its name.
                if let (Op::Free(name), [only]) = (term.op(), &mut all[..])
                    && let Op::Free(_) = only.op()
                {
                    (*only, forms.made[0].name) = (term.clone(), name.clone());
                }
                all.extend(
                    facts.may_be_bottom(&domain, forms.range).then(|| Term::leaf(Op::Bottom)),
                );
                all.into_iter().map(|form| forms.case(goal, term, form)).collect()
            }
            Split::Phrase(name, sort) => {
                let case = |form: Phrase| {
                    let substitution = phrase_for(name, &form);
                    let premise = goal.substituted(&substitution);
                    (Case { form: Term::phrase(form), substitution }, premise)
                };
                goal.phrases(name, *sort)?.into_iter().map(case).collect()
            }
        };
        let (cases, premises) = cases.into_iter().unzip();
        Ok(Self::new(goal, Rule::Cases(split, cases), premises))
    }

    /// Two functions are equal on a range if they agree on new variables with that range.
    pub fn extensionality(goal: &Goal, names: &[Name], range: Range) -> Result<Self, Rejected> {
        let domain = goal.facts.domain_of(&goal.left).ok_or(Rejected::WrongForm)?;
        let domains = goal.facts.definition().signature().uncurry(&domain).0;
        let (mut premise, mut taken) = (goal.clone(), goal.names());
        for (index, name) in names.iter().enumerate() {
            let domain = (*domains.get(index).ok_or(Rejected::WrongForm)?).clone();
            if taken.contains(name) {
                return Err(Rejected::NotFresh);
            }
            taken.push(name.clone());
            premise.facts =
                premise.facts.declaring([Variable { name: name.clone(), domain, range }]);
            premise.left = premise.left.apply([Term::free(name)]);
            premise.right = premise.right.apply([Term::free(name)]);
        }
        // In format 2 a domain has no elements but the denotable ones.
        let is_whole = names.is_empty() || goal.facts.is_concrete() && range == Range::Denotable;
        let arguments = if is_whole { Range::Anything } else { range };
        Ok(Self { arguments, ..Self::new(goal, Rule::Extensionality, vec![premise]) })
    }
}

/// Makes the forms of a domain, with new variables for their parts.
struct Forms<'a> {
    facts: &'a Facts,
    range: Range,
    taken: Vec<Name>,
    /// The first number to try for a new variable, so that v₂ becomes i₂.
    number: usize,
    made: Vec<Variable>,
}

impl<'a> Forms<'a> {
    fn of(goal: &'a Goal, term: &Term) -> Result<(Self, Type), Rejected> {
        let (facts, mut taken) = (&goal.facts, goal.names());
        taken.extend(free_names([term]));
        let number = match term.op() {
            Op::Free(name) => name.trim_start_matches(char::is_alphabetic).parse::<u16>().ok(),
            _ => None,
        };
        let (range, number) = (facts.range_of(term), number.map_or(1, usize::from));
        let domain = facts.domain_of(term).ok_or(Rejected::WrongForm)?;
        Ok((Self { facts, range, taken, number, made: Vec::new() }, domain))
    }

    /// A new variable, named by its domain's letter.
    fn fresh(&mut self, domain: &Type) -> Term {
        let (item, star) =
            if let Type::Sequence(item) = domain { (&**item, "*") } else { (domain, "") };
        let letter = self.facts.definition().signature().letter(item).unwrap_or("x");
        let mut number = self.number;
        let name = loop {
            let name = Name::from(format!("{letter}{number}{star}"));
            if !self.taken.contains(&name) {
                break name;
            }
            number += 1;
        };
        self.taken.push(name.clone());
        let range =
            if self.facts.is_concrete() { self.range.min(Range::Denotable) } else { self.range };
        self.made.push(Variable { name: name.clone(), domain: domain.clone(), range });
        Term::free(&name)
    }

    /// Every form but ⊥, with the more interesting first.
    fn all(&mut self, domain: &Type) -> Option<Vec<Term>> {
        let definition = self.facts.definition();
        let signature = definition.signature();
        Some(match signature.expand(domain) {
            Type::Bool => vec![Term::boolean(true), Term::boolean(false)],
            Type::Int | Type::Syntax(_) => {
                let value = self.fresh(domain);
                self.made.last_mut()?.range = Range::Proper;
                vec![value]
            }
            // A state may be a function, and `State⊥` has a ⊥ of its own.
            Type::Function(..) if self.facts.is_concrete() => {
                let value = self.fresh(domain);
                self.made.last_mut()?.range = Range::Proper;
                vec![value]
            }
            Type::Sequence(item) => {
                let (first, rest) = (self.fresh(item), self.fresh(domain));
                vec![Term::sequence(vec![first], Some(rest)), Term::sequence(Vec::new(), None)]
            }
            Type::Product(parts) => {
                vec![Term::new(Op::Tuple, parts.iter().map(|part| self.fresh(part)).collect())]
            }
            Type::Named(name)
                if let Equation::Elements(all) = &signature.domain(name)?.equation =>
            {
                all.iter().map(|element| Term::leaf(Op::Element(element.clone()))).collect()
            }
            Type::Named(name) if let Equation::Sum(_) = signature.domain(name)?.equation => {
                let mut forms = Vec::new();
                for (injection, summand) in signature.injections(domain) {
                    let inner = self.only_form(summand).unwrap_or_else(|| self.fresh(summand));
                    forms.push(
                        definition.by_name(Term::leaf(Op::Injection(injection)).apply([inner])),
                    );
                }
                forms
            }
            _ => return None,
        })
    }

    /// A tuple, or the one element of a set such as `{error}`, is written out at once.
    fn only_form(&mut self, domain: &Type) -> Option<Term> {
        let signature = self.facts.definition().signature();
        let has_one = match signature.expand(domain) {
            Type::Named(name) => {
                matches!(&signature.domain(name)?.equation, Equation::Elements(all) if all.len() == 1)
            }
            other => matches!(other, Type::Product(_)),
        };
        if has_one && !self.facts.may_be_bottom(domain, self.range) {
            self.all(domain)?.pop()
        } else {
            None
        }
    }

    /// The goal in which `term` has this form.
    fn case(&self, goal: &Goal, term: &Term, form: Term) -> (Case, Goal) {
        let goal = goal.with_facts(goal.facts.declaring(self.made.iter().cloned()));
        if let Op::Free(name) = term.op() {
            let substitution = term_for(name, &form);
            let premise = goal.substituted(&substitution);
            return (Case { form, substitution }, premise);
        }
        let premise = goal.with_facts(goal.facts.assuming_equal(term.clone(), form.clone()));
        (Case { form, substitution: Substitution::default() }, premise)
    }
}

impl Facts {
    /// Whether some pattern fits each element of the domain that has no ⊥ in it.
    pub(crate) fn covers(&self, patterns: &[Pattern], domain: &Type) -> bool {
        if patterns
            .iter()
            .any(|pattern| matches!(pattern, Pattern::Variable(_) | Pattern::Anything))
        {
            return true;
        }
        let (taken, made) = Default::default();
        let mut forms = Forms { facts: self, range: Range::Proper, taken, number: 1, made };
        let mut pending = vec![forms.fresh(domain)];
        for _ in 0..Limits::MATCHING_FORMS {
            let Some(subject) = pending.pop() else { return true };
            let part = match Pattern::select(patterns, &subject) {
                Selection::Arm(..) => continue,
                Selection::Needs(part, Some(path)) => (part, path),
                _ => return false,
            };
            let values = match part.0.op() {
                Op::Helper(name) => {
                    self.definition().helper(name).map(|named| vec![named.body.clone()])
                }
                Op::Free(name) => {
                    let variable = forms.made.iter().find(|made| made.name == *name).cloned();
                    variable.and_then(|variable| forms.all(&variable.domain))
                }
                _ => None,
            };
            let Some(values) = values else { return false };
            pending.extend(values.into_iter().filter_map(|value| subject.replace(&part.1, value)));
        }
        false
    }
}
