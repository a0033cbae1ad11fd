//! Which split to make, and what the variables of a goal have become in each of its cases.

use lockstep_base::budget::deep;
use lockstep_base::integer::Comparison;
use lockstep_kernel::{Case, Facts, Goal, Proof, Rule, Split, Theorem, comparison};
use lockstep_meta::metalanguage::{Op, Primitive, Term, Type};

/// The most items that a sequence variable is written out to.
const MAX_WRITTEN_OUT: usize = 64;

/// A goal that was reached by splitting another.
#[derive(Clone)]
pub struct Branch {
    pub goal: Goal,
    /// The variables and metavariables of the first goal, each with what it is here.
    pub bindings: Vec<(Term, Term)>,
    /// How many splits led to it.
    pub depth: usize,
}

impl Branch {
    pub fn root(goal: &Goal) -> Self {
        let mut bindings = Vec::new();
        for part in [&goal.left, &goal.right]
            .into_iter()
            .filter(|side| side.is_open())
            .flat_map(Term::parts)
        {
            let binding = (part.clone(), part.clone());
            if matches!(part.op(), Op::Free(_)) && !bindings.contains(&binding) {
                bindings.push(binding);
            }
        }
        Self { goal: goal.clone(), bindings, depth: 0 }
    }

    /// The branch for each premise of a rule.
    pub fn after<'a>(
        &self,
        rule: &Rule,
        premises: impl IntoIterator<Item = &'a Goal>,
    ) -> Vec<Self> {
        let Rule::Cases(split, cases) = rule else {
            return premises.into_iter().map(Self::root).collect();
        };
        let grammar = self.goal.facts.definition().grammar();
        let mut bindings = self.bindings.clone();
        if let Split::Phrase(name, sort) = split {
            let variable = Term::leaf(Op::Phrase(grammar.standing_for(name, *sort)));
            bindings.push((variable.clone(), variable));
        }
        let branch = |(case, goal): (&Case, &Goal)| {
            let mut bindings = bindings.clone();
            for (_, value) in &mut bindings {
                *value = case.substitution.apply(grammar, value);
            }
            Self { goal: goal.clone(), bindings, depth: self.depth + 1 }
        };
        cases.iter().zip(premises).map(branch).collect()
    }
}

/// The cases of a theorem that are proved by rewriting, in order. Impossible ones are left out.
pub fn branches(theorem: &Theorem) -> Vec<(Branch, Theorem)> {
    fn collect(branch: Branch, theorem: &Theorem, found: &mut Vec<(Branch, Theorem)>) {
        match theorem.proof() {
            Proof::Rewriting(_) => found.push((branch, theorem.clone())),
            Proof::Contradiction => {}
            Proof::Inferred(rule, premises) => {
                let inner = branch.after(rule, premises.iter().map(Theorem::goal));
                for (branch, premise) in inner.into_iter().zip(premises) {
                    deep(|| collect(branch, premise, found));
                }
            }
        }
    }
    let mut found = Vec::new();
    collect(Branch::root(theorem.goal()), theorem, &mut found);
    found
}

/// The split that would let a derivation go on that is stuck at `blocker`.
pub fn split_for(facts: &Facts, blocker: &Term) -> Option<Split> {
    match blocker.as_primitive() {
        Some((Primitive::Compare { comparison, .. }, [left, right])) => {
            let mut phrases = [left, right]
                .into_iter()
                .filter(|side| matches!(side.op(), Op::Phrase(_)))
                .flat_map(Term::metavariables);
            if let Some((name, sort)) =
                phrases.find(|(_, sort)| facts.definition().grammar().is_enumeration(*sort))
            {
                return Some(Split::Phrase(name, sort));
            }
            if !facts.is_defined(blocker) {
                return split_on_bottom(facts, blocker);
            }
            let by_length =
                by_length(comparison, left, right).or_else(|| by_length(comparison, right, left));
            Some(by_length.unwrap_or_else(|| Split::Test(blocker.clone())))
        }
        Some((Primitive::And | Primitive::Or | Primitive::Not, operands)) => {
            split_for(facts, operands.iter().find(|operand| operand.as_boolean().is_none())?)
        }
        Some((Primitive::Arithmetic(_), _)) => split_on_bottom(facts, blocker),
        _ => by_phrase(facts, blocker).or_else(|| {
            let signature = facts.definition().signature();
            let has_no_forms =
                matches!(signature.expand(&facts.domain_of(blocker)?), Type::Int | Type::Syntax(_));
            (!has_no_forms || !facts.is_defined(blocker)).then(|| Split::Form(blocker.clone()))
        }),
    }
}

/// Settles whether some operand of an expression is ⊥, the innermost first.
pub(crate) fn split_on_bottom(facts: &Facts, expression: &Term) -> Option<Split> {
    let operand = facts.doubtful_operands(expression).into_iter().min_by_key(Term::size)?;
    match operand.as_primitive() {
        Some((Primitive::Arithmetic(operation), [_, divisor])) => {
            let test = comparison(Comparison::Equal, divisor.clone(), Term::integer(0));
            (operation.divides() && facts.decide(&test).is_none()).then_some(Split::Test(test))
        }
        _ if matches!(operand.op(), Op::Bottom) => None,
        _ => Some(by_phrase(facts, &operand).unwrap_or(Split::Form(operand))),
    }
}

/// A test on the length of a sequence variable is settled by writing the sequence out.
fn by_length(comparison: Comparison, length: &Term, count: &Term) -> Option<Split> {
    let (Primitive::Length, [sequence]) = length.as_primitive()? else { return None };
    let tail = sequence.items().unknown().filter(|tail| matches!(tail.op(), Op::Free(_)))?;
    let count = usize::try_from(count.as_integer()?).ok()?.checked_sub(sequence.items().len())?;
    match comparison {
        Comparison::Equal => {
            (count <= 16 * MAX_WRITTEN_OUT).then(|| Split::Length(tail.clone(), count))
        }
        _ => (count <= MAX_WRITTEN_OUT).then(|| Split::Form(tail.clone())),
    }
}

/// A metavariable is split if it stands for an operator, or for a phrase that is just a value.
fn by_phrase(facts: &Facts, blocker: &Term) -> Option<Split> {
    let (definition, (head, arguments)) = (facts.definition(), blocker.spine());
    let (metavariables, any) = match (head.op(), arguments) {
        (Op::Primitive(Primitive::Map), [_, phrases]) => (phrases.metavariables(), true),
        (Op::Valuation(name, _), _) if !definition.signature().valuation(name)?.numerals => {
            (head.metavariables(), definition.embedding(name).is_some())
        }
        _ => return None,
    };
    let grammar = definition.grammar();
    let (name, sort) =
        metavariables.into_iter().find(|(_, sort)| any || grammar.is_enumeration(*sort))?;
    // Intlit and Identifier have no forms but themselves.
    let has_forms = sort.sequence || !grammar.alternatives(sort).is_empty();
    has_forms.then_some(Split::Phrase(name, sort))
}
