//! Induction on a phrase, on a least fixed point and on an integer.

use lockstep_base::integer::Comparison;
use lockstep_meta::metalanguage::{Op, Primitive, Substitution, Term};
use lockstep_syntax::{Name, Sort};

use crate::cases::{phrase_for, term_for};
use crate::facts::free_names;
use crate::{Goal, Inference, Lemma, Rejected, Rule, Variable, comparison};

impl Inference {
    /// A goal holds of every phrase if it holds of each form, given that it does of the form's parts.
    pub fn structural_induction(goal: &Goal, name: &Name, sort: Sort) -> Result<Self, Rejected> {
        if goal.facts.terms().next().is_some() {
            return Err(Rejected::WrongForm);
        }
        let grammar = goal.facts.definition().grammar();
        let others = goal.terms().flat_map(Term::metavariables).map(|(other, _)| other);
        let general_phrases: Vec<Name> = others.filter(|other| other != name).collect();
        let mut premises = Vec::new();
        for form in goal.phrases(name, sort)? {
            let mut parts = Vec::new();
            if form.items().is_some() {
                form.variables(&mut parts);
            }
            parts.retain(|(_, of)| of.sequence == sort.sequence && grammar.includes(sort, *of));
            let hypotheses = parts.iter().map(|(part, of)| {
                let smaller = goal.substituted(&phrase_for(name, &grammar.standing_for(part, *of)));
                Lemma {
                    general_phrases: general_phrases.clone(),
                    ..Lemma::hypothesis(&smaller, &[])
                }
            });
            let premise = goal.substituted(&phrase_for(name, &form));
            premises.push(premise.with_facts(premise.facts.assuming_lemmas(hypotheses)));
        }
        Ok(Self::new(goal, Rule::StructuralInduction(name.clone()), premises))
    }

    /// An equation holds of `fix F` if it holds of ⊥, and of `F w` given that it does of `w`.
    ///
    /// `sides` are the goal's, with the new variable `name` for some occurrences of `fix F`. Every
    /// term is continuous, so an equation is admissible as long as no hypothesis mentions `name`.
    pub fn fixed_point_induction(
        goal: &Goal,
        fixed_point: &Term,
        name: &Name,
        [left, right]: [Term; 2],
    ) -> Result<Self, Rejected> {
        let function = functional(goal, fixed_point)?;
        let mut fixed = free_names([fixed_point]);
        if goal.names().contains(name) || fixed.contains(name) {
            return Err(Rejected::NotFresh);
        }
        let domain = goal.facts.domain_of(fixed_point).ok_or(Rejected::WrongForm)?;
        let range = goal.facts.range_of(fixed_point);
        let facts = goal.facts.declaring([Variable { name: name.clone(), domain, range }]);
        let general = Goal::new(facts, left, right);
        let at = |value: &Term| general.substituted(&term_for(name, value));
        let conclusion = at(fixed_point);
        if conclusion.left != goal.left || conclusion.right != goal.right {
            return Err(Rejected::WrongConclusion);
        }
        fixed.push(name.clone());
        let step = at(&function.clone().apply([Term::free(name)]));
        let step =
            step.with_facts(step.facts.assuming_lemmas([Lemma::hypothesis(&general, &fixed)]));
        let premises = vec![at(&Term::leaf(Op::Bottom)), step];
        Ok(Self::new(goal, Rule::FixedPointInduction(fixed_point.clone()), premises))
    }

    /// `fix F = fix G` if `Fᵏ (fix G) = fix G` and `Gᵐ (fix F) = fix F`, since each is the least.
    pub fn same_fixed_point(goal: &Goal, [k, m]: [usize; 2]) -> Result<Self, Rejected> {
        let premise = |least: &Term, other: &Term, rounds: usize| {
            let function = functional(goal, least)?;
            let again = |inner: Term, _| function.clone().apply([inner]);
            let iterate = (0..rounds.max(1)).fold(other.clone(), again);
            Ok(Goal::new(goal.facts.clone(), iterate, other.clone()))
        };
        let premises =
            vec![premise(&goal.left, &goal.right, k)?, premise(&goal.right, &goal.left, m)?];
        Ok(Self::new(goal, Rule::SameFixedPoint, premises))
    }

    /// A goal holds if it does given that it holds wherever the measure is smaller but not negative.
    pub fn integer_induction(goal: &Goal, measure: &Term) -> Result<Self, Rejected> {
        if goal.second.is_some() || measure.loose() > 0 {
            return Err(Rejected::WrongForm);
        }
        let mut lemma = Lemma::hypothesis(goal, &[]);
        let (mut taken, mut renaming) = (goal.names(), Substitution::default());
        taken.extend(free_names([measure]));
        for (name, _) in &mut lemma.general {
            let old = name.clone();
            while taken.contains(name) {
                *name = format!("{name}'").into();
            }
            taken.push(name.clone());
            renaming.terms.push((old, Term::free(name)));
        }
        let renamed = |term: &Term| renaming.apply(goal.facts.definition().grammar(), term);
        let mut lemma = lemma.mapped(&renamed);
        let bounds = [
            comparison(Comparison::LessOrEqual, Term::integer(0), renamed(measure)),
            comparison(Comparison::Less, renamed(measure), measure.clone()),
        ];
        lemma.conditions.extend(bounds.map(|bound| (bound, Term::boolean(true))));
        let premise = goal.with_facts(goal.facts.assuming_lemmas([lemma]));
        Ok(Self::new(goal, Rule::IntegerInduction(measure.clone()), vec![premise]))
    }
}

/// The `F` of `fix F`. A clause that is defined by itself, `W = … W …`, means the least solution too.
pub fn functional(goal: &Goal, fixed_point: &Term) -> Result<Term, Rejected> {
    match (fixed_point.op(), fixed_point.as_primitive()) {
        _ if goal.second.is_some() || fixed_point.loose() > 0 => Err(Rejected::WrongForm),
        (_, Some((Primitive::Fix, [function]))) => Ok(function.clone()),
        (Op::Valuation(function, phrase), _) => {
            let body =
                goal.facts.definition().unfold(function, phrase).ok_or(Rejected::WrongForm)?;
            Ok(Term::new(Op::Lambda("w".into()), vec![body.abstracted(fixed_point)]))
        }
        _ => Err(Rejected::WrongForm),
    }
}
