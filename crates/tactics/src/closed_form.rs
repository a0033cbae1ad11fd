//! A meaning for all arguments: the tree of its cases, written as one term.

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_kernel::{Facts, Goal, Inference, Laws, Range, Rule, Split, Theorem};
use lockstep_meta::definition::Definition;
use lockstep_meta::metalanguage::{Op, Pattern, Primitive, Substitution, Term};
use lockstep_syntax::Name;

use crate::{Evaluated, Prover, Theory, argument_names, evaluate, split_for};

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

/// The theorem that a meaning is its closed form on all arguments in the range, if the budget allows.
pub fn closed_form(
    definition: &Definition,
    meaning: &Term,
    arguments: Range,
    fuel: u64,
) -> Option<Theorem> {
    let goal = Goal::new(definition.facts(), meaning.clone(), meaning.clone());
    let names = argument_names(&goal)?;
    let applied = Inference::extensionality(&goal, &names, arguments).ok()?;
    let tree =
        Exploration { definition, fuel, cases: 0 }.explore(applied.premises().first()?, 0)?;
    let mut form = term(definition, &tree)?;
    for name in names.iter().rev() {
        form = Term::new(
            Op::Lambda(name.clone()),
            vec![bound(definition, std::slice::from_ref(name), &form)],
        );
    }
    // Merging and simplifying the cases is guesswork, so the result is proved afresh.
    let prover = Prover::new(definition.laws(), &Goal { right: form, ..goal }, arguments, 4 * fuel);
    Some(prover.finish(Prover::step).0?.theorem)
}

impl Exploration<'_> {
    fn explore(&mut self, goal: &Goal, depth: usize) -> Option<Tree> {
        let laws = Laws { facts: Some(&goal.facts), ..self.definition.laws() };
        let (evaluated, work) = evaluate(laws, &goal.left, &[], self.fuel);
        self.fuel = self.fuel.saturating_sub(work);
        let blocker = match evaluated {
            Evaluated::Value(derivation) if self.cases < Limits::CLOSED_FORM_CASES => {
                self.cases += 1;
                return Some(Tree::Value(simplified(&goal.facts, &derivation.end)));
            }
            Evaluated::Blocked(blocker) if depth < Limits::CLOSED_FORM_SPLITS => blocker,
            _ => return None,
        };
        let inference = Inference::cases(goal, split_for(&goal.facts, &blocker)?).ok()?;
        let Rule::Cases(split, cases) = inference.rule() else { return None };
        let mut arms = Vec::new();
        for (case, premise) in cases.iter().zip(inference.premises()) {
            arms.push((Some(case.form.clone()), deep(|| self.explore(premise, depth + 1))?));
        }
        Some(match split {
            Split::Test(test) => match (arms.pop()?.1, arms.pop()?.1) {
                (no, yes) if no == yes => yes,
                (no, yes) => Tree::If(simplified(&goal.facts, test), yes.into(), no.into()),
            },
            Split::Length(variable, _) => {
                arms.last_mut()?.0 = None;
                Tree::Matching(variable.clone(), arms)
            }
            // An integer was only found not to be ⊥, and the test that needed it is strict.
            Split::Form(subject) if cases.first()?.form == *subject => arms.swap_remove(0).1,
            Split::Form(subject) => Tree::Matching(
                subject.clone(),
                arms.into_iter().flat_map(|arm| self.merged(arm)).collect(),
            ),
            Split::Phrase(..) => return None,
        })
    }

    /// An arm that goes straight on to take one of its own variables apart becomes several, with deeper patterns.
    fn merged(&self, arm: (Option<Term>, Tree)) -> Vec<(Option<Term>, Tree)> {
        match arm {
            (Some(form), Tree::Matching(variable, inner))
                if let Op::Free(name) = variable.op().clone()
                    && form.parts().any(|part| *part == variable)
                    && inner.iter().all(|(part, _)| part.is_some()) =>
            {
                let deeper = |value: Term| Substitution {
                    terms: vec![(name.clone(), value)],
                    ..Substitution::default()
                };
                let arms = inner.into_iter().map(|(part, tree)| {
                    (part.map(|part| deeper(part).apply(self.definition.grammar(), &form)), tree)
                });
                arms.flat_map(|arm| self.merged(arm)).collect()
            }
            other => vec![other],
        }
    }
}

fn simplified(facts: &Facts, term: &Term) -> Term {
    let is_arithmetic = term.as_primitive().is_some_and(|(primitive, _)| {
        matches!(primitive, Primitive::Arithmetic(_) | Primitive::Length)
    });
    match is_arithmetic.then(|| crate::simplified(facts, term)).flatten() {
        Some(simple) => simple,
        None if term.is_open() && term.size() < Limits::ARITHMETIC_SIZE => {
            term.map_children(0, &mut |part, _| simplified(facts, part))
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
        arms.iter().partition(|(form, _)| form.iter().flat_map(Term::parts).any(is_bottom));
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

pub(crate) fn pattern(definition: &Definition, form: &Term) -> Option<Pattern> {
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
