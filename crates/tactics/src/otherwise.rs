//! The case "otherwise": the cases of a theorem that all end in one value.

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_kernel::{Goal, Inference, Law, Laws, Proof, Rule, Theorem};
use lockstep_meta::metalanguage::{Op, Pattern, Selection, Substitution, Term};

use crate::closed_form::pattern;
use crate::{Branch, Theory, branches, prove, split_for};

/// Cases in each of which both sides of a goal are rewritten to the same value.
pub struct Otherwise {
    goal: Goal,
    value: Term,
    cases: Vec<(Branch, Theorem)>,
}

impl Otherwise {
    /// The left side before any split, the value, and the right side.
    pub fn terms(&self) -> [&Term; 3] {
        [&self.goal.left, &self.value, &self.goal.right]
    }

    pub fn cases(&self) -> &[(Branch, Theorem)] {
        &self.cases
    }
}

/// The cases of a theorem, with the largest group that ends alike set apart.
pub fn merged(theorem: &Theorem) -> (Vec<(Branch, Theorem)>, Option<Otherwise>) {
    let (all, mut root) = (branches(theorem), theorem);
    while let Proof::Inferred(Rule::Extensionality, premises) = root.proof()
        && let [applied] = &premises[..]
    {
        root = applied;
    }
    let facts = root.facts();
    if !is_by_cases(root) || facts.tests().len() + facts.equations().len() > 0 {
        return (all, None);
    }
    let is_plain = |value: &Term| !value.is_open() && !matches!(value.op(), Op::Bottom);
    let values: Vec<_> = all.iter().map(|(_, case)| meeting(case).filter(is_plain)).collect();
    let count = |value: &Term| values.iter().filter(|other| other.as_ref() == Some(value)).count();
    let Some(value) =
        values.iter().flatten().max_by_key(|value| count(value)).filter(|value| count(value) > 1)
    else {
        return (all, None);
    };
    let (mut separate, mut cases) = (Vec::new(), Vec::new());
    for (case, end) in all.into_iter().zip(&values) {
        if end.as_ref() == Some(value) { cases.push(case) } else { separate.push(case) }
    }
    (separate, Some(Otherwise { goal: root.goal().clone(), value: value.clone(), cases }))
}

fn is_by_cases(theorem: &Theorem) -> bool {
    match theorem.proof() {
        Proof::Inferred(Rule::Cases(..), premises) => deep(|| premises.iter().all(is_by_cases)),
        Proof::Inferred(..) => false,
        _ => true,
    }
}

/// The term at which a chain stops simplifying its left side, and turns to its right.
fn meeting(theorem: &Theorem) -> Option<Term> {
    let mut forwards = theorem.derivation()?.steps.iter().take_while(|step| !step.reversed);
    forwards
        .try_fold(theorem.left().clone(), |term, step| term.replace(&step.path, step.after.clone()))
}

/// Theorems that cover a goal wherever none of the earlier cases holds. Each of those is given by
/// its equations, with `true` on the right of a test.
pub fn prove_otherwise(
    laws: Laws<'_>,
    goal: &Goal,
    earlier: &[Vec<(Term, Term)>],
    fuel: u64,
) -> Option<Vec<Theorem>> {
    let mut root = Branch::root(goal);
    for (term, _) in earlier.iter().flatten() {
        if matches!(term.op(), Op::Free(_)) && !root.bindings.iter().any(|(known, _)| known == term)
        {
            root.bindings.push((term.clone(), term.clone()));
        }
    }
    let (mut pending, mut theorems) = (vec![root], Vec::new());
    for _ in 0..Limits::CLOSED_FORM_CASES * 4 {
        let Some(branch) = pending.pop() else { return Some(theorems) };
        let standings: Vec<_> = earlier.iter().map(|case| lies_in(&branch, case)).collect();
        if standings.iter().any(Result::is_ok) {
            continue;
        }
        let Some(unknown) = standings.into_iter().find_map(|standing| standing.err()?) else {
            theorems.push(prove(laws, &branch.goal, fuel)?.theorem);
            continue;
        };
        let inference =
            Inference::cases(&branch.goal, split_for(&branch.goal.facts, &unknown)?).ok()?;
        pending.extend(branch.after(inference.rule(), inference.premises()));
    }
    None
}

/// Fails if the branch is outside the case, or with a term on which that still depends.
fn lies_in(branch: &Branch, case: &[(Term, Term)]) -> Result<(), Option<Term>> {
    let (facts, mut known) = (&branch.goal.facts, Substitution::default());
    let definition = facts.definition();
    for (variable, value) in &branch.bindings {
        match (variable.op(), value.op()) {
            (Op::Free(name), _) => known.terms.push((name.clone(), value.clone())),
            (_, Op::Phrase(phrase)) => {
                for (name, _) in variable.metavariables() {
                    known.phrases.bind(name, phrase.clone());
                }
            }
            _ => {}
        }
    }
    for (term, form) in case {
        let subject = known.apply(definition.grammar(), term);
        let assumed = facts
            .equations()
            .iter()
            .find(|(known, _)| *known == subject)
            .map(|(_, value)| value.clone());
        let calculated =
            || definition.laws().apply(&Law::Primitive(subject.as_primitive()?.0), &subject);
        let decided =
            assumed.or_else(calculated).or_else(|| facts.decide(&subject).map(Term::boolean));
        let mut subject = decided.unwrap_or(subject);
        if let Op::Helper(name) = subject.op() {
            subject = definition.helper(name).ok_or(None)?.body.clone();
        }
        let is_settled =
            |part: &Term| !part.is_open() || part.as_injected().is_some() || part.is_sequence();
        let Some(pattern) = pattern(definition, form) else {
            if subject == *form {
                continue;
            }
            return Err((!is_settled(&subject)).then_some(subject));
        };
        let mut names = Vec::new();
        pattern.names(&mut names);
        match Pattern::select(&[pattern], &subject) {
            Selection::Arm(_, values) => _ = known.terms.splice(..0, names.into_iter().zip(values)),
            Selection::Needs(part, _) => return Err(part.is_open().then_some(part)),
            Selection::NoArm => return Err(None),
        }
    }
    Ok(())
}
