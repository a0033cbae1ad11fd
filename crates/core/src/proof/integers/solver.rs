//! Searches for integers that meet some constraints, by cases that together cover every possibility.

use lockstep_base::budget::deep;
use lockstep_base::integer::{Comparison, Int};
use lockstep_meta::metalanguage::Term;

use super::polynomial::{Monomial, Polynomial, content};
use super::relaxation::{estimate, relax, tightened};
use super::unknowns::{Unknown, Unknowns, value};

/// The work of looking at one case, besides its eliminations.
const WORK_PER_CASE: u64 = 20;
/// The fuel that one case leaves for the next.
const RESERVE: u64 = 300;
const MAX_DEPTH: usize = 120;

#[derive(Clone, PartialEq)]
pub(crate) enum Constraint {
    Zero(Polynomial),
    NonZero(Polynomial),
    NonNegative(Polynomial),
}

pub(crate) enum Solution {
    None,
    /// A value for each variable and length.
    Found(Vec<(Term, Int)>),
    Unknown,
}

use Constraint::{NonNegative, NonZero, Zero};

impl Constraint {
    pub fn new(comparison: Comparison, left: &Polynomial, right: &Polynomial) -> Self {
        let excess = left.minus(right);
        match comparison {
            Comparison::Equal => Zero(excess),
            Comparison::NotEqual => NonZero(excess),
            Comparison::GreaterOrEqual => NonNegative(excess),
            Comparison::Greater => NonNegative(excess.offset(-1)),
            Comparison::LessOrEqual => NonNegative(excess.negated()),
            Comparison::Less => NonNegative(excess.negated().offset(-1)),
        }
    }

    fn polynomial(&self) -> &Polynomial {
        let (Zero(own) | NonZero(own) | NonNegative(own)) = self;
        own
    }

    fn polynomial_mut(&mut self) -> &mut Polynomial {
        let (Zero(own) | NonZero(own) | NonNegative(own)) = self;
        own
    }

    fn accepts(&self, value: &Int) -> bool {
        match self {
            Zero(_) => value.is_zero(),
            NonZero(_) => !value.is_zero(),
            NonNegative(_) => *value >= Int::ZERO,
        }
    }

    /// The constraint in lowest terms, or its truth if that is plain.
    fn normal(mut self) -> Result<Self, bool> {
        let own = self.polynomial();
        let divisor = content(own.variable_terms());
        *self.polynomial_mut() = match (&self, own.as_constant()) {
            (_, Some(constant)) => return Err(self.accepts(&constant)),
            (NonNegative(_), _) => tightened(own),
            _ if !(own.coefficient(&[]) % &divisor).is_zero() => {
                return Err(matches!(self, NonZero(_)));
            }
            _ => own.divided(&if own.is_negative() { -divisor } else { divisor }),
        };
        Ok(self)
    }
}

#[derive(Clone, Default)]
struct Case {
    constraints: Vec<Constraint>,
    /// The variables that have been eliminated, each in terms of those that remain.
    solved: Vec<(u32, Polynomial)>,
    /// The unknowns that the cases so far are about.
    split: Vec<u32>,
}

struct Search<'a> {
    unknowns: &'a mut Unknowns,
    original: Vec<Constraint>,
    spent: u64,
}

/// Also says how much of the fuel was spent.
pub(crate) fn solve(
    unknowns: &mut Unknowns,
    mut constraints: Vec<Constraint>,
    fuel: u64,
) -> (Solution, u64) {
    let lengths = unknowns
        .all
        .iter()
        .enumerate()
        .filter(|(_, unknown)| matches!(unknown, Unknown::Length(_)));
    constraints.extend(lengths.map(|(index, _)| NonNegative(Polynomial::of(vec![index as u32]))));
    let mut search = Search { unknowns, original: constraints.clone(), spent: 1 };
    // Most questions have a small answer, which is quicker to try than to derive.
    let count = search.unknowns.all.len() as i64;
    let small = (0..12).find_map(|trial: i64| {
        let guess = |index: i64| {
            if trial < 3 {
                (trial + 1) % 3 - 1
            } else {
                (trial * (2 * index + 3) + index * index) % 9 - 4
            }
        };
        search.tried((0..count).map(|index| guess(index).into()).collect(), &[])
    });
    let solution =
        small.unwrap_or_else(|| search.case(Case { constraints, ..Case::default() }, fuel));
    (solution, search.spent)
}

impl Search<'_> {
    fn case(&mut self, mut case: Case, until: u64) -> Solution {
        self.spent += WORK_PER_CASE;
        match self.simplify(&mut case) {
            Some(true) => {}
            Some(false) => return Solution::None,
            None => return Solution::Unknown,
        }
        let Some(sample) = relax(inequalities(&case.constraints), &mut self.spent) else {
            return Solution::None;
        };
        let values: Vec<Int> = (0..self.unknowns.all.len())
            .map(|index| estimate(&Polynomial::of(vec![index as u32]), &sample))
            .collect();
        if let Some(found) = self.tried(values.clone(), &case.solved) {
            return found;
        }
        let Some(branches) =
            self.branches(&mut case, &sample, &values).filter(|_| case.split.len() < MAX_DEPTH)
        else {
            return Solution::Unknown;
        };
        let mut solution = Solution::None;
        for (index, more) in branches.iter().enumerate() {
            if self.spent >= until {
                return Solution::Unknown;
            }
            // One hard case must leave some fuel for the others.
            let share = if index + 1 == branches.len() {
                until
            } else {
                until - ((until - self.spent) / 3).min(RESERVE)
            };
            let constraints = case.constraints.iter().chain(more).cloned().collect();
            match deep(|| self.case(Case { constraints, ..case.clone() }, share)) {
                Solution::None => {}
                Solution::Unknown => solution = Solution::Unknown,
                found @ Solution::Found(_) => return found,
            }
        }
        solution
    }

    /// These values as a solution, if they are one.
    fn tried(&self, mut values: Vec<Int>, solved: &[(u32, Polynomial)]) -> Option<Solution> {
        self.unknowns.complete(&mut values)?;
        for (variable, polynomial) in solved {
            values[*variable as usize] = value(polynomial, &values)?;
        }
        if !solved.is_empty() {
            self.unknowns.complete(&mut values)?;
        }
        let met = |constraint: &Constraint| {
            value(constraint.polynomial(), &values).is_some_and(|own| constraint.accepts(&own))
        };
        let variables =
            (0..values.len() as u32).filter(|&unknown| !self.unknowns.is_quotient(unknown));
        let named = || {
            variables
                .map(|unknown| (self.unknowns.term_of(unknown), values[unknown as usize].clone()))
                .collect()
        };
        self.original.iter().all(met).then(|| Solution::Found(named()))
    }

    /// Normalises, and eliminates each variable that an equation gives. False is a contradiction.
    fn simplify(&mut self, case: &mut Case) -> Option<bool> {
        loop {
            let mut kept: Vec<Constraint> = Vec::new();
            let mut pending = std::mem::take(&mut case.constraints);
            while let Some(constraint) = pending.pop() {
                match constraint.normal() {
                    Err(false) => return Some(false),
                    Ok(new) if !kept.contains(&new) => match kept
                        .iter()
                        .enumerate()
                        .find_map(|(i, old)| Some((i, combined(old, &new)?)))
                    {
                        Some((index, both)) => {
                            kept.remove(index);
                            pending.push(both);
                        }
                        None => kept.push(new),
                    },
                    _ => {}
                }
            }
            case.constraints = kept;
            let Some((variable, value)) =
                case.constraints.iter().find_map(|constraint| self.solved(constraint))
            else {
                return Some(true);
            };
            let constraints = case.constraints.iter_mut().map(Constraint::polynomial_mut);
            let mut all: Vec<_> =
                constraints.chain(case.solved.iter_mut().map(|(_, own)| own)).collect();
            self.spent += all.len() as u64;
            self.unknowns.substitute(&mut all, variable, &value)?;
            case.solved.push((variable, value));
        }
    }

    /// An equation as `variable = polynomial`.
    fn solved(&self, constraint: &Constraint) -> Option<(u32, Polynomial)> {
        let Zero(polynomial) = constraint else { return None };
        polynomial.variable_terms().iter().rev().find_map(|(monomial, coefficient)| {
            let &[variable] = &monomial[..] else { return None };
            let value = Polynomial::of(monomial.clone()).minus(&polynomial.scaled(coefficient));
            let mut mentioned = Vec::new();
            self.unknowns.mentioned(&value, &mut mentioned);
            // The variable drops out of `value` only if its coefficient is 1 or −1.
            (!self.unknowns.is_quotient(variable) && !mentioned.contains(&variable))
                .then_some((variable, value))
        })
    }

    /// Cases that together cover everything, each as further constraints.
    fn branches(
        &mut self,
        case: &mut Case,
        sample: &[(Monomial, Int)],
        values: &[Int],
    ) -> Option<Vec<Vec<Constraint>>> {
        let mut mentioned = Vec::new();
        case.constraints.iter().for_each(|constraint| {
            self.unknowns.mentioned(constraint.polynomial(), &mut mentioned)
        });
        let (quotients, variables): (Vec<u32>, Vec<u32>) =
            mentioned.iter().partition(|&&own| self.unknowns.is_quotient(own));
        let violated = case
            .constraints
            .iter()
            .position(|own| matches!(own, NonZero(p) if estimate(p, sample).is_zero()));
        if let Some(index) = violated {
            let polynomial = case.constraints.remove(index).polynomial().clone();
            case.split.push(u32::MAX);
            return Some(
                [polynomial.clone(), polynomial.negated()]
                    .map(|side| vec![NonNegative(side.offset(-1))])
                    .into(),
            );
        }
        if let Some(&quotient) = quotients.iter().filter(|own| !case.split.contains(own)).min() {
            case.split.push(quotient);
            return self.division(quotient);
        }
        let multiplied = |variable: &u32| {
            let mut monomials =
                case.constraints.iter().flat_map(|constraint| &constraint.polynomial().0);
            monomials.any(|(monomial, _)| monomial.len() > 1 && monomial.contains(variable))
        };
        let times = |variable: &u32| case.split.iter().filter(|own| *own == variable).count();
        let variable =
            *variables.iter().min_by_key(|variable| (!multiplied(variable), times(variable)))?;
        let pivot = self.root(case, variable).unwrap_or_else(|| values[variable as usize].clone());
        case.split.push(variable);
        let distance = Polynomial::of(vec![variable]).offset(-pivot);
        let sides = [distance.clone(), distance.negated()].map(|side| NonNegative(side.offset(-1)));
        Some([Zero(distance)].into_iter().chain(sides).map(|constraint| vec![constraint]).collect())
    }

    /// What truncation means, for each sign of the dividend and the divisor.
    fn division(&self, unknown: u32) -> Option<Vec<Vec<Constraint>>> {
        let Unknown::Quotient(a, b) = &self.unknowns.all[unknown as usize] else { return None };
        let q = Polynomial::of(vec![unknown]);
        let remainder = a.minus(&b.times(&q)?);
        let mut cases = Vec::new();
        for (sign_a, sign_b) in [(1, 1), (-1, 1), (1, -1), (-1, -1)] {
            let signed = |of: &Polynomial, sign: i32| of.scaled(&sign.into());
            let [a, b, q, r] = [
                signed(a, sign_a),
                signed(b, sign_b),
                signed(&q, sign_a * sign_b),
                signed(&remainder, sign_a),
            ];
            let bounds = [
                a.offset(-i32::from(sign_a < 0)),
                b.offset(-1),
                b.offset(-1).minus(&r),
                a.minus(&q),
                q,
                r,
            ];
            cases.push(bounds.map(NonNegative).into());
        }
        cases.push(vec![Zero(b.clone()), Zero(q)]);
        // A constant divisor is positive.
        cases.truncate(if b.as_constant().is_some() { 2 } else { 5 });
        Some(cases)
    }

    /// A value at which some constraint on this variable alone starts to hold, and at which the others on it hold too.
    fn root(&mut self, case: &Case, variable: u32) -> Option<Int> {
        let alone = |constraint: &&Constraint| {
            let mut mentioned = Vec::new();
            self.unknowns.mentioned(constraint.polynomial(), &mut mentioned);
            mentioned.iter().all(|&own| own == variable || self.unknowns.is_quotient(own))
        };
        let own: Vec<&Constraint> = case
            .constraints
            .iter()
            .filter(alone)
            .filter(|_| !case.split.contains(&variable))
            .collect();
        let at = |constraint: &Constraint, x: &Int| {
            let mut values = vec![Int::ZERO; variable as usize];
            values.push(x.clone());
            self.unknowns.complete(&mut values)?;
            value(constraint.polynomial(), &values)
        };
        let curved = own
            .iter()
            .filter(|own| own.polynomial().0.iter().any(|(monomial, _)| monomial.len() > 1));
        let mut candidates =
            curved.take(3).flat_map(|constraint| [1, -1].map(|direction| (constraint, direction)));
        let root = candidates.find_map(|(constraint, direction)| {
            let sign = |x: &Int| at(constraint, x).map(|value| value.signum());
            (0..64).find_map(|bits| {
                let (mut near, mut far) =
                    (Int::from(direction) * ((Int::ONE << bits) / 2), Int::from(direction) << bits);
                let start = sign(&near).filter(|start| Some(start) != sign(&far).as_ref())?;
                for _ in 0..bits {
                    let middle: Int = (&near + &far) / 2;
                    if sign(&middle).as_ref() == Some(&start) {
                        near = middle
                    } else {
                        far = middle
                    }
                }
                let beyond = &far + direction;
                [near, far, beyond]
                    .into_iter()
                    .find(|x| own.iter().all(|c| at(c, x).is_some_and(|value| c.accepts(&value))))
            })
        });
        self.spent += 10 * own.len() as u64;
        root
    }
}

/// Two constraints as one, where they are about the same polynomial.
fn combined(a: &Constraint, b: &Constraint) -> Option<Constraint> {
    let opposite = || a.polynomial().plus(b.polynomial()).is_zero();
    let same = || a.polynomial() == b.polynomial() || opposite();
    match (a, b) {
        _ if a.polynomial().0.len() != b.polynomial().0.len() => None,
        (NonNegative(p), NonNegative(_)) if opposite() => Some(Zero(p.clone())),
        (NonNegative(p), NonZero(_)) | (NonZero(_), NonNegative(p)) if same() => {
            Some(NonNegative(p.offset(-1)))
        }
        (Zero(_), NonZero(_)) | (NonZero(_), Zero(_)) if same() => {
            Some(Zero(Polynomial::constant(1)))
        }
        _ => None,
    }
}

/// The constraints as inequalities, with what follows for products from the bounds on their factors.
fn inequalities(constraints: &[Constraint]) -> Vec<Polynomial> {
    let mut all: Vec<Polynomial> = Vec::new();
    for constraint in constraints {
        match constraint {
            Zero(own) => all.extend([own.clone(), own.negated()]),
            NonNegative(own) => all.push(own.clone()),
            NonZero(_) => {}
        }
    }
    let bounds = |unknown: u32| {
        all.iter()
            .filter(move |own| matches!(own.variable_terms(), [(only, _)] if *only == [unknown]))
    };
    // The sign of an unknown, and the least that its magnitude can be.
    let magnitude = |unknown: u32| {
        let away = bounds(unknown).map(|own| (-own.coefficient(&[]), own.coefficient(&[unknown])));
        away.filter(|(least, sign)| *least >= Int::ZERO && (sign.is_one() || *sign == Int::NEG_ONE))
            .max()
    };
    let mut products: Vec<&Monomial> = Vec::new();
    for (monomial, _) in constraints.iter().flat_map(|constraint| &constraint.polynomial().0) {
        if monomial.len() > 1 && products.len() < 12 && !products.contains(&monomial) {
            products.push(monomial);
        }
    }
    let mut lemmas = Vec::new();
    for monomial in products {
        if monomial.chunks(2).all(|pair| matches!(pair, [a, b] if a == b)) {
            lemmas.push(Polynomial::of(monomial.clone()));
        }
        for (index, &factor) in
            monomial.iter().enumerate().filter(|&(i, own)| i == 0 || monomial[i - 1] != *own)
        {
            let rest = [&monomial[..index], &monomial[index + 1..]].concat();
            let known = rest.iter().try_fold((Int::ONE, Int::ONE), |(least, sign), &own| {
                magnitude(own).map(|(l, s)| (least * l, sign * s))
            });
            let Some(rest) =
                known.map(|(least, sign)| Polynomial::of(rest).scaled(&sign).offset(-least))
            else {
                continue;
            };
            lemmas.extend(bounds(factor).filter_map(|bound| bound.times(&rest)));
            lemmas.push(rest);
        }
    }
    all.extend(lemmas);
    all
}
