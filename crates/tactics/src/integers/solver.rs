//! Searches for integers that meet some constraints, by cases that together cover every possibility.

use lockstep_base::budget::deep;
use lockstep_base::integer::Int;
use lockstep_kernel::integers::Constraint::NonZero;
use lockstep_kernel::integers::{
    Branching, Constraint, Evidence, Monomial, Polynomial, Refutation, Unknowns,
};
use lockstep_meta::metalanguage::Term;

use super::Known;
use super::polynomials::{
    complete, exact_quotient, is_quotient, mentioned, mentions, term_of, value,
};
use super::relaxation::{estimate, relax};

/// The work of looking at one case, besides its eliminations.
const WORK_PER_CASE: u64 = 20;
/// The fuel that one case leaves for the next.
const RESERVE: u64 = 300;
const MAX_DEPTH: usize = 120;

pub(crate) enum Solution {
    None(Refutation),
    /// A value for each variable and length.
    Found(Vec<(Term, Int)>),
    Unknown,
}

#[derive(Clone, Default)]
struct Case {
    constraints: Vec<Known>,
    /// How many constraints have been assumed on the way here.
    assumed: usize,
    /// The variables that have been eliminated, each in terms of those that remain.
    solved: Vec<(u32, Polynomial)>,
    /// The unknown that each split so far was about, if it was about one.
    split: Vec<Option<u32>>,
}

impl Case {
    fn assuming(&self, more: &[Constraint]) -> Self {
        let mut case = self.clone();
        for constraint in more {
            case.constraints.push(Known::new(constraint.clone(), Evidence::Assumed(case.assumed)));
            case.assumed += 1;
        }
        case
    }
}

struct Search<'a> {
    unknowns: &'a mut Unknowns,
    given: &'a [Constraint],
    spent: u64,
}

/// Also says how much of the fuel was spent.
pub(crate) fn solve(unknowns: &mut Unknowns, given: &[Constraint], fuel: u64) -> (Solution, u64) {
    let count = unknowns.all().len() as i64;
    let mut search = Search { unknowns, given, spent: 1 };
    // Most questions have a small answer, which is quicker to try than to derive.
    let small = (0..12).find_map(|trial: i64| {
        let guess = |index: i64| match trial {
            0..3 => (trial + 1) % 3 - 1,
            _ => (trial * (2 * index + 3) + index * index) % 9 - 4,
        };
        search.tried((0..count).map(|index| guess(index).into()).collect(), &[])
    });
    let solution = small.unwrap_or_else(|| search.case(Case::default().assuming(given), fuel));
    (solution, search.spent)
}

impl Search<'_> {
    fn case(&mut self, mut case: Case, until: u64) -> Solution {
        self.spent += WORK_PER_CASE;
        if let Err(ending) = self.simplify(&mut case) {
            return ending;
        }
        let sample = match relax(&case.constraints, &mut self.spent) {
            Ok(sample) => sample,
            Err(evidence) => return Solution::None(Refutation::Absurd(evidence)),
        };
        let unknowns = 0..self.unknowns.all().len() as u32;
        let values: Vec<Int> =
            unknowns.map(|unknown| estimate(&Polynomial::of(vec![unknown]), &sample)).collect();
        if let Some(found) = self.tried(values.clone(), &case.solved) {
            return found;
        }
        let branching =
            self.branching(&mut case, &sample, &values).filter(|_| case.split.len() < MAX_DEPTH);
        let Some(branching) = branching else { return Solution::Unknown };
        let Some(branches) = branching.cases(self.unknowns) else { return Solution::Unknown };
        let mut refutations = Vec::new();
        for (index, more) in branches.iter().enumerate() {
            if self.spent >= until {
                return Solution::Unknown;
            }
            // One hard case must leave some fuel for the others.
            let is_last = index + 1 == branches.len();
            let share =
                if is_last { until } else { until - ((until - self.spent) / 3).min(RESERVE) };
            match deep(|| self.case(case.assuming(more), share)) {
                Solution::None(refutation) => refutations.push(refutation),
                Solution::Unknown => {}
                found @ Solution::Found(_) => return found,
            }
        }
        if refutations.len() < branches.len() {
            return Solution::Unknown;
        }
        Solution::None(Refutation::Cases(branching, refutations))
    }

    /// These values as a solution, if they are one.
    fn tried(&self, mut values: Vec<Int>, solved: &[(u32, Polynomial)]) -> Option<Solution> {
        complete(self.unknowns, &mut values)?;
        for (variable, polynomial) in solved {
            values[*variable as usize] = value(polynomial, &values)?;
        }
        if !solved.is_empty() {
            complete(self.unknowns, &mut values)?;
        }
        for constraint in self.given {
            value(constraint.polynomial(), &values).filter(|value| constraint.accepts(value))?;
        }
        let variables =
            (0..).zip(values).filter(|(unknown, _)| !is_quotient(self.unknowns, *unknown));
        Some(Solution::Found(
            variables.map(|(unknown, value)| (term_of(self.unknowns, unknown), value)).collect(),
        ))
    }

    /// Normalises, and eliminates each unknown that an equation gives. That may end the case.
    fn simplify(&mut self, case: &mut Case) -> Result<(), Solution> {
        loop {
            case.constraints = normalised(std::mem::take(&mut case.constraints))?;
            let solved = case.constraints.iter().find_map(|known| self.solved(known));
            let Some((unknown, value, equation)) = solved else { return Ok(()) };
            self.spent += (case.constraints.len() + case.solved.len()) as u64;
            for known in &mut case.constraints {
                if mentions(self.unknowns, known.polynomial(), unknown) {
                    let polynomial = self.unknowns.substitute(known.polynomial(), unknown, &value);
                    let evidence = Evidence::Substituted(
                        known.evidence.clone(),
                        equation.evidence.clone(),
                        unknown,
                    );
                    *known = Known::new(
                        known.constraint.on(polynomial.ok_or(Solution::Unknown)?),
                        evidence,
                    );
                }
            }
            for (_, earlier) in &mut case.solved {
                *earlier =
                    self.unknowns.substitute(earlier, unknown, &value).ok_or(Solution::Unknown)?;
            }
            case.solved.push((unknown, value));
        }
    }

    /// An equation as `unknown = polynomial`. A quotient is eliminated only by its exact value.
    fn solved(&self, equation: &Known) -> Option<(u32, Polynomial, Known)> {
        equation.polynomial().variable_terms().iter().rev().find_map(|(monomial, _)| {
            let &[unknown] = &monomial[..] else { return None };
            let value = equation.constraint.solved_for(unknown)?;
            let may_go = !is_quotient(self.unknowns, unknown)
                || exact_quotient(self.unknowns, unknown)? == value;
            // It drops out of `value` only if its coefficient is 1 or −1.
            (may_go && !mentions(self.unknowns, &value, unknown))
                .then(|| (unknown, value, equation.clone()))
        })
    }

    fn branching(
        &mut self,
        case: &mut Case,
        sample: &[(Monomial, Int)],
        values: &[Int],
    ) -> Option<Branching> {
        let mut unknowns = Vec::new();
        for known in &case.constraints {
            mentioned(self.unknowns, known.polynomial(), &mut unknowns);
        }
        let (mut quotients, variables): (Vec<u32>, Vec<u32>) =
            unknowns.iter().partition(|&&unknown| is_quotient(self.unknowns, unknown));
        quotients.retain(|quotient| !case.split.contains(&Some(*quotient)));
        quotients.sort_unstable();
        for &quotient in &quotients {
            if let Some(multiple) = exact_quotient(self.unknowns, quotient) {
                case.split.push(Some(quotient));
                return Some(Branching::Exact(quotient, multiple));
            }
        }
        let is_violated = |known: &&Known| matches!(&known.constraint, NonZero(p) if estimate(p, sample).is_zero());
        if let Some(violated) = case.constraints.iter().find(is_violated) {
            case.split.push(None);
            return Some(Branching::Sign(violated.polynomial().clone()));
        }
        if let Some(&quotient) = quotients.first() {
            case.split.push(Some(quotient));
            return Some(Branching::Division(quotient));
        }
        let is_multiplied = |variable: &u32| {
            let mut monomials =
                case.constraints.iter().flat_map(|known| known.polynomial().terms());
            monomials.any(|(monomial, _)| monomial.len() > 1 && monomial.contains(variable))
        };
        let times = |variable: &u32| case.split.iter().filter(|on| **on == Some(*variable)).count();
        let variable =
            *variables.iter().min_by_key(|variable| (!is_multiplied(variable), times(variable)))?;
        let pivot = self.root(case, variable).unwrap_or_else(|| values[variable as usize].clone());
        case.split.push(Some(variable));
        Some(Branching::Sign(Polynomial::of(vec![variable]).offset(-pivot)))
    }

    /// A value at which some constraint on this variable alone starts to hold, and at which the others on it hold too.
    fn root(&mut self, case: &Case, variable: u32) -> Option<Int> {
        if case.split.contains(&Some(variable)) {
            return None;
        }
        let is_alone = |constraint: &&Constraint| {
            let mut unknowns = Vec::new();
            mentioned(self.unknowns, constraint.polynomial(), &mut unknowns);
            unknowns
                .iter()
                .all(|&unknown| unknown == variable || is_quotient(self.unknowns, unknown))
        };
        let alone: Vec<_> =
            case.constraints.iter().map(|known| &known.constraint).filter(is_alone).collect();
        self.spent += 10 * alone.len() as u64;
        let at = |constraint: &Constraint, x: &Int| {
            let mut values = vec![Int::ZERO; variable as usize];
            values.push(x.clone());
            complete(self.unknowns, &mut values)?;
            value(constraint.polynomial(), &values)
        };
        let meets_all = |x: &Int| {
            alone.iter().all(|each| at(each, x).is_some_and(|value| each.accepts(&value)))
        };
        let is_curved = |each: &&&Constraint| {
            each.polynomial().terms().iter().any(|(monomial, _)| monomial.len() > 1)
        };
        for constraint in alone.iter().filter(is_curved).take(3) {
            let sign = |x: &Int| at(constraint, x).map(|value| value.signum());
            for (direction, bits) in
                [1, -1].into_iter().flat_map(|to| (0..64).map(move |bits| (to, bits)))
            {
                let around = crossing(&sign, direction, bits);
                if let Some(root) = around.into_iter().flatten().find(meets_all) {
                    return Some(root);
                }
            }
        }
        None
    }
}

/// The integers around a change of sign, among those with this many bits, found by halving.
fn crossing(sign: &dyn Fn(&Int) -> Option<Int>, direction: i32, bits: usize) -> Option<[Int; 3]> {
    let mut near = Int::from(direction) * ((Int::ONE << bits) / 2);
    let mut far = Int::from(direction) << bits;
    let start = sign(&near).filter(|start| Some(start) != sign(&far).as_ref())?;
    for _ in 0..bits {
        let middle: Int = (&near + &far) / 2;
        if sign(&middle).as_ref() == Some(&start) { near = middle } else { far = middle }
    }
    let beyond = &far + direction;
    Some([near, far, beyond])
}

/// The constraints in lowest terms, with those on one polynomial combined, unless one is false.
fn normalised(mut pending: Vec<Known>) -> Result<Vec<Known>, Solution> {
    let mut kept: Vec<Known> = Vec::new();
    'pending: while let Some(known) = pending.pop() {
        let new = known.lowest();
        let new = if new.constraint == known.constraint { known } else { new };
        match new.constraint.truth() {
            Some(false) => return Err(Solution::None(Refutation::Absurd(new.evidence))),
            None if kept.iter().all(|old| old.constraint != new.constraint) => {}
            _ => continue,
        }
        for index in 0..kept.len() {
            if let Some(both) = kept[index].constraint.combined(&new.constraint) {
                pending.push(Known::new(
                    both,
                    Evidence::Combined(kept.remove(index).evidence, new.evidence),
                ));
                continue 'pending;
            }
        }
        kept.push(new);
    }
    Ok(kept)
}
