//! Fourier–Motzkin elimination, with each monomial as an unknown of its own and each bound rounded to an integer.

use std::rc::Rc;

use lockstep_base::integer::{self, Int};
use lockstep_kernel::integers::Constraint::{NonNegative, NonZero, Zero};
use lockstep_kernel::integers::{Evidence, Monomial, Polynomial, floor};

use super::Known;

/// Further inequalities are dropped, which can only lose a refutation.
const MAX_INEQUALITIES: usize = 120;
/// The most products whose factors' bounds are multiplied out.
const MAX_PRODUCTS: usize = 12;

/// A value for each monomial that comes close to meeting the constraints, or why that cannot be.
pub(super) fn relax(
    constraints: &[Known],
    work: &mut u64,
) -> Result<Vec<(Monomial, Int)>, Rc<Evidence>> {
    let mut current = Vec::new();
    inequalities(constraints).iter().try_for_each(|inequality| add(&mut current, inequality))?;
    let mut eliminated = Vec::new();
    while let Some(column) = cheapest(&current) {
        let coefficient = |bound: &Known| bound.polynomial().coefficient(&column);
        let (bounds, rest): (Vec<_>, Vec<_>) =
            current.into_iter().partition(|bound| !coefficient(bound).is_zero());
        current = rest;
        let (lower, upper): (Vec<_>, Vec<_>) =
            bounds.iter().partition(|bound| coefficient(bound) > Int::ZERO);
        let pairs = lower.iter().flat_map(|low| upper.iter().map(move |high| (*low, *high)));
        for (low, high) in pairs.take(4 * MAX_INEQUALITIES) {
            *work += 1;
            add(&mut current, &sum([(-coefficient(high), low), (coefficient(low), high)]))?;
        }
        eliminated.push((column, bounds));
    }
    let mut sample: Vec<(Monomial, Int)> = Vec::new();
    for (column, bounds) in eliminated.into_iter().rev() {
        let (mut least, mut most): (Option<Int>, Option<Int>) = (None, None);
        for bound in bounds.iter().map(Known::polynomial) {
            let (coefficient, rest) = (bound.coefficient(&column), estimate(bound, &sample));
            if coefficient > Int::ZERO {
                least = least.max(Some(-floor(&rest, &coefficient)));
            } else {
                most = [most, Some(floor(&rest, &-coefficient))].into_iter().flatten().min();
            }
        }
        let nearest_zero = most.map_or(Int::ZERO, |most| most.min(Int::ZERO));
        sample.push((column, least.map_or(nearest_zero.clone(), |least| least.max(nearest_zero))));
    }
    Ok(sample)
}

/// The polynomial's value, with 0 for any monomial that the sample lacks.
pub(super) fn estimate(polynomial: &Polynomial, sample: &[(Monomial, Int)]) -> Int {
    let terms = sample.iter().map(|(monomial, value)| polynomial.coefficient(monomial) * value);
    terms.fold(polynomial.coefficient(&[]), |sum, term| sum + term)
}

fn sum<const N: usize>(parts: [(Int, &Known); N]) -> Known {
    let multiples = parts.iter().map(|(factor, part)| part.polynomial().scaled(factor));
    let total = multiples.reduce(|a, b| a.plus(&b)).unwrap_or(Polynomial::constant(0));
    let evidence = parts.into_iter().map(|(factor, part)| (factor, part.evidence.clone()));
    Known::new(NonNegative(total), Evidence::Sum(evidence.collect()))
}

fn product(a: &Known, b: &Known) -> Option<Known> {
    let evidence = Evidence::Product(a.evidence.clone(), b.evidence.clone());
    Some(Known::new(NonNegative(a.polynomial().times(b.polynomial())?), evidence))
}

/// Fails if the inequality is a false one between numbers.
fn add(all: &mut Vec<Known>, inequality: &Known) -> Result<(), Rc<Evidence>> {
    let new = inequality.lowest();
    if let Some(truth) = new.constraint.truth() {
        return if truth { Ok(()) } else { Err(new.evidence) };
    }
    let terms = new.polynomial().variable_terms();
    let has_room =
        all.len() < MAX_INEQUALITIES && terms.iter().all(|(_, n)| integer::words(n) < 64);
    match all.iter_mut().find(|old| old.polynomial().variable_terms() == terms) {
        Some(old) if new.polynomial().coefficient(&[]) < old.polynomial().coefficient(&[]) => {
            *old = new
        }
        None if has_room => all.push(new),
        _ => {}
    }
    Ok(())
}

/// The monomial to eliminate next. One whose coefficients are all ±1 loses nothing of being an integer.
fn cheapest(inequalities: &[Known]) -> Option<Monomial> {
    // Each monomial, with its numbers of upper and lower bounds, and whether a coefficient is larger.
    let mut columns: Vec<(&Monomial, [usize; 2], bool)> = Vec::new();
    for (monomial, coefficient) in
        inequalities.iter().flat_map(|bound| bound.polynomial().variable_terms())
    {
        let index = columns.iter().position(|column| column.0 == monomial).unwrap_or_else(|| {
            columns.push((monomial, [0; 2], false));
            columns.len() - 1
        });
        columns[index].1[usize::from(*coefficient > Int::ZERO)] += 1;
        columns[index].2 |= !coefficient.is_one() && *coefficient != Int::NEG_ONE;
    }
    let cheapest =
        columns.iter().min_by_key(|(_, [a, b], inexact)| (a * b > 0 && *inexact, a * b))?;
    Some(cheapest.0.clone())
}

/// The constraints as inequalities, with what follows for products from the bounds on their factors.
fn inequalities(constraints: &[Known]) -> Vec<Known> {
    let mut all = Vec::new();
    for known in constraints {
        match known.constraint {
            Zero(_) => all.extend([Int::ONE, Int::NEG_ONE].map(|sign| sum([(sign, known)]))),
            NonNegative(_) => all.push(known.clone()),
            NonZero(_) => {}
        }
    }
    let mut products: Vec<&Monomial> = Vec::new();
    for (monomial, _) in constraints.iter().flat_map(|known| known.polynomial().terms()) {
        if monomial.len() > 1 && products.len() < MAX_PRODUCTS && !products.contains(&monomial) {
            products.push(monomial);
        }
    }
    let mut lemmas = Vec::new();
    for monomial in products {
        if monomial.chunks(2).all(|pair| matches!(pair, [a, b] if a == b)) {
            let root = Polynomial::of(monomial.iter().step_by(2).copied().collect());
            lemmas.push(Known::new(
                NonNegative(Polynomial::of(monomial.clone())),
                Evidence::Square(root),
            ));
        }
        for (index, &factor) in monomial.iter().enumerate() {
            let rest = [&monomial[..index], &monomial[index + 1..]].concat();
            if (index == 0 || monomial[index - 1] != factor)
                && let Some(rest) = magnitude(&all, &rest)
            {
                lemmas.extend(bounds(&all, factor).filter_map(|bound| product(bound, &rest)));
                lemmas.push(rest);
            }
        }
    }
    all.extend(lemmas);
    all
}

fn bounds(all: &[Known], unknown: u32) -> impl Iterator<Item = &Known> {
    all.iter().filter(move |bound| matches!(bound.polynomial().variable_terms(), [(only, _)] if *only == [unknown]))
}

/// `±m − n ≥ 0` for a product `m` of unknowns whose signs are known, with `n` as large as may be.
fn magnitude(all: &[Known], factors: &[u32]) -> Option<Known> {
    let least = |bound: &Known| -bound.polynomial().coefficient(&[]);
    let mut so_far: Option<Known> = None;
    for &factor in factors {
        let is_unit = |bound: &&Known| {
            [Int::ONE, Int::NEG_ONE].contains(&bound.polynomial().coefficient(&[factor]))
        };
        let away = bounds(all, factor).filter(is_unit).filter(|bound| least(bound) >= Int::ZERO);
        let next = away.max_by_key(|bound| least(bound))?;
        // AB − ab = (A − a)(B − b) + b(A − a) + a(B − b).
        so_far = Some(match &so_far {
            Some(first) => sum([
                (Int::ONE, &product(first, next)?),
                (least(next), first),
                (least(first), next),
            ]),
            None => next.clone(),
        });
    }
    so_far
}
