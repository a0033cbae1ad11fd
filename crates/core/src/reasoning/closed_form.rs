//! A meaning for all arguments: the tree of its cases, written as one term.

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Pattern, Substitution, Term};
use lockstep_syntax::Name;

use super::prover::{Evaluated, evaluate};
use crate::proof::{Goal, Laws, Split, check};

#[derive(Clone, PartialEq)]
enum Tree {
    Value(Term),
    If(Term, Box<Tree>, Box<Tree>),
    /// A subject, and each form that it can have. No form stands for all the others.
    Matching(Term, Vec<(Option<Term>, Tree)>),
}

struct Exploration<'a> {
    definition: &'a Definition,
    fuel: u64,
    cases: usize,
}

/// The goal's one side as a function of its variables, if the budget allows. Each case's value has a checked proof.
pub(super) fn closed_form(definition: &Definition, goal: &Goal, fuel: u64) -> Option<Term> {
    let body = term(definition, &Exploration { definition, fuel, cases: 0 }.explore(goal)?)?;
    goal.variables.iter().rev().try_fold(body, |body, (variable, _)| {
        let Op::Free(name) = variable.op() else { return None };
        Some(Term::new(
            Op::Lambda(name.clone()),
            vec![bound(definition, std::slice::from_ref(name), &body)],
        ))
    })
}

impl Exploration<'_> {
    fn explore(&mut self, goal: &Goal) -> Option<Tree> {
        let laws = Laws { facts: Some(&goal.facts), ..Laws::of(self.definition) };
        let (evaluated, work) = evaluate(laws, &goal.sides[0], &[], self.fuel);
        self.fuel = self.fuel.saturating_sub(work);
        let blocker = match evaluated {
            Evaluated::Value(derivation) => {
                self.cases += 1;
                return (self.cases <= Limits::CLOSED_FORM_CASES && check(laws, &derivation))
                    .then(|| Tree::Value(simplified(goal, &derivation.end)));
            }
            Evaluated::Blocked(blocker) if goal.case_path.len() < Limits::CLOSED_FORM_SPLITS => {
                blocker
            }
            _ => return None,
        };
        let split = goal.split_for(self.definition, &blocker)?;
        let cases = goal.cases(self.definition, &split)?;
        let mut arms: Vec<_> = cases
            .iter()
            .map(|(form, case)| Some((Some(form.clone()), deep(|| self.explore(case))?)))
            .collect::<Option<_>>()?;
        Some(match split {
            Split::Test(test) => match (arms.pop()?.1, arms.pop()?.1) {
                (no, yes) if no == yes => yes,
                (no, yes) => Tree::If(simplified(goal, &test), yes.into(), no.into()),
            },
            Split::Length(variable, _) => {
                arms.last_mut()?.0 = None;
                Tree::Matching(variable, arms)
            }
            Split::Form(subject) => {
                Tree::Matching(subject, arms.into_iter().flat_map(|arm| self.merged(arm)).collect())
            }
            Split::Phrase(..) => return None,
        })
    }

    /// An arm that goes straight on to take one of its own variables apart becomes several, with deeper patterns.
    fn merged(&self, arm: (Option<Term>, Tree)) -> Vec<(Option<Term>, Tree)> {
        match arm {
            (Some(form), Tree::Matching(variable, inner))
                if let Op::Free(name) = variable.op().clone()
                    && form.parts().any(|part| *part == variable)
                    && inner.iter().all(|(own, _)| own.is_some()) =>
            {
                let deeper = |value: Term| Substitution {
                    terms: vec![(name.clone(), value)],
                    ..Substitution::default()
                };
                let arms = inner.into_iter().map(|(own, tree)| {
                    (own.map(|own| deeper(own).apply(self.definition.grammar(), &form)), tree)
                });
                arms.flat_map(|arm| self.merged(arm)).collect()
            }
            other => vec![other],
        }
    }
}

fn simplified(goal: &Goal, term: &Term) -> Term {
    match term.as_primitive().and_then(|_| goal.facts.simplified(term)) {
        Some(simple) => simple,
        None if term.is_open() && term.size() < 2_000 => {
            term.map_children(0, &mut |part, _| simplified(goal, part))
        }
        None => term.clone(),
    }
}

fn term(definition: &Definition, tree: &Tree) -> Option<Term> {
    let (subject, arms) = match tree {
        Tree::Value(value) => return Some(value.clone()),
        Tree::If(test, yes, no) => {
            return Some(Term::new(
                Op::If,
                vec![test.clone(), term(definition, yes)?, term(definition, no)?],
            ));
        }
        Tree::Matching(subject, arms) => (subject, arms),
    };
    // `matching` gives ⊥ on ⊥ without being told.
    let is_bottom = |term: &Term| matches!(term.op(), Op::Bottom);
    let (strict, arms): (Vec<_>, Vec<_>) =
        arms.iter().partition(|(form, _)| form.as_ref().is_some_and(is_bottom));
    if !strict.iter().all(|(_, tree)| matches!(tree, Tree::Value(value) if is_bottom(value))) {
        return None;
    }
    let otherwise = arms
        .last()
        .map(|(_, tree)| tree)
        .filter(|tree| matches!(tree, Tree::Value(value) if !value.is_open()));
    let mut kept: Vec<_> = arms.iter().filter(|(_, tree)| Some(tree) != otherwise).collect();
    if kept.is_empty() && strict.is_empty() {
        return term(definition, otherwise?);
    }
    kept.extend(arms.last().filter(|_| kept.is_empty()));
    let (mut patterns, mut children) = (Vec::new(), vec![subject.clone()]);
    for (form, tree) in kept
        .into_iter()
        .map(|(form, tree)| (form.as_ref(), tree))
        .chain(otherwise.map(|tree| (None, tree)))
    {
        let pattern = form.map_or(Some(Pattern::Anything), |form| pattern(definition, form))?;
        let mut names = Vec::new();
        pattern.names(&mut names);
        children.push(bound(definition, &names, &term(definition, tree)?));
        patterns.push(pattern);
    }
    Some(Term::new(Op::Matching(patterns.into()), children))
}

fn pattern(definition: &Definition, form: &Term) -> Option<Pattern> {
    let all = |parts: &[Term]| {
        parts.iter().map(|part| pattern(definition, part)).collect::<Option<Vec<_>>>()
    };
    Some(match (form.op(), form.children()) {
        (Op::Free(name), _) => Pattern::Variable(name.clone()),
        (Op::Boolean(truth), _) => Pattern::Boolean(*truth),
        (Op::Element(name), _) => Pattern::Element(name.clone()),
        (Op::Helper(name), _) => pattern(definition, &definition.helper(name)?.body)?,
        (Op::Tuple, parts) => Pattern::Tuple(all(parts)?),
        (Op::Sequence { tail: true }, [items @ .., tail]) => {
            Pattern::Sequence(all(items)?, Some(pattern(definition, tail)?.into()))
        }
        (Op::Sequence { .. }, items) => Pattern::Sequence(all(items)?, None),
        _ => form.as_injected().and_then(|(injection, inner)| {
            Some(Pattern::Injected(injection.clone(), pattern(definition, inner)?.into()))
        })?,
    })
}

/// The body as it stands under a binder of these names.
fn bound(definition: &Definition, names: &[Name], body: &Term) -> Term {
    let terms = names
        .iter()
        .rev()
        .enumerate()
        .map(|(index, name)| (name.clone(), Term::leaf(Op::Bound(index as u32))));
    Substitution { terms: terms.collect(), ..Substitution::default() }
        .apply(definition.grammar(), body)
}
