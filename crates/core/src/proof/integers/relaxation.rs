//! Fourier–Motzkin elimination, with each monomial as an unknown of its own and each bound rounded to an integer.

use lockstep_base::integer::{self, Int};

use super::polynomial::{Monomial, Polynomial, content, floor};

/// Further inequalities are dropped, which can only lose a refutation.
const MAX_INEQUALITIES: usize = 120;

/// `p ≥ 0` in lowest terms. Over the integers, 2x − 1 ≥ 0 is x − 1 ≥ 0.
pub(super) fn tightened(inequality: &Polynomial) -> Polynomial {
    let (divisor, constant) = (content(inequality.variable_terms()), inequality.coefficient(&[]));
    if divisor.is_one() {
        inequality.clone()
    } else {
        inequality.offset(-&constant).divided(&divisor).offset(floor(&constant, &divisor))
    }
}

/// A value for each monomial that comes close to making every polynomial at least 0, or none if that cannot be.
pub(super) fn relax(inequalities: Vec<Polynomial>, work: &mut u64) -> Option<Vec<(Monomial, Int)>> {
    let mut current = Vec::new();
    inequalities.iter().try_for_each(|inequality| add(&mut current, inequality))?;
    let mut eliminated = Vec::new();
    while let Some(column) = cheapest(&current) {
        let (bounds, rest): (Vec<_>, Vec<_>) =
            current.into_iter().partition(|own| !own.coefficient(&column).is_zero());
        current = rest;
        let (lower, upper): (Vec<_>, Vec<_>) =
            bounds.iter().partition(|own| own.coefficient(&column) > Int::ZERO);
        for (low, high) in lower
            .iter()
            .flat_map(|low| upper.iter().map(move |high| (low, high)))
            .take(4 * MAX_INEQUALITIES)
        {
            *work += 1;
            add(
                &mut current,
                &low.scaled(&-high.coefficient(&column))
                    .plus(&high.scaled(&low.coefficient(&column))),
            )?;
        }
        eliminated.push((column, bounds));
    }
    let mut sample: Vec<(Monomial, Int)> = Vec::new();
    for (column, bounds) in eliminated.into_iter().rev() {
        let (mut least, mut most): (Option<Int>, Option<Int>) = (None, None);
        for bound in &bounds {
            let (coefficient, rest) = (bound.coefficient(&column), estimate(bound, &sample));
            match coefficient > Int::ZERO {
                true => least = least.max(Some(-floor(&rest, &coefficient))),
                false => {
                    most = [most, Some(floor(&rest, &-coefficient))].into_iter().flatten().min()
                }
            }
        }
        let nearest_zero = most.map_or(Int::ZERO, |most| most.min(Int::ZERO));
        sample.push((column, least.map_or(nearest_zero.clone(), |least| least.max(nearest_zero))));
    }
    Some(sample)
}

/// The polynomial's value, with 0 for any monomial that the sample lacks.
pub(super) fn estimate(polynomial: &Polynomial, sample: &[(Monomial, Int)]) -> Int {
    let terms = sample.iter().map(|(monomial, value)| polynomial.coefficient(monomial) * value);
    terms.fold(polynomial.coefficient(&[]), |sum, term| sum + term)
}

/// Fails if the inequality is a false one between numbers.
fn add(all: &mut Vec<Polynomial>, inequality: &Polynomial) -> Option<()> {
    let new = tightened(inequality);
    if let Some(constant) = new.as_constant() {
        return (constant >= Int::ZERO).then_some(());
    }
    let room = all.len() < MAX_INEQUALITIES
        && new.variable_terms().iter().all(|(_, n)| integer::words(n) < 64);
    match all.iter_mut().find(|own| own.variable_terms() == new.variable_terms()) {
        Some(own) if new.coefficient(&[]) < own.coefficient(&[]) => *own = new,
        None if room => all.push(new),
        _ => {}
    }
    Some(())
}

/// The monomial to eliminate next. One whose coefficients are all ±1 loses nothing of being an integer.
fn cheapest(inequalities: &[Polynomial]) -> Option<Monomial> {
    let mut columns: Vec<(&Monomial, [usize; 2], [bool; 2])> = Vec::new();
    for (monomial, coefficient) in inequalities.iter().flat_map(Polynomial::variable_terms) {
        let index = columns.iter().position(|(own, ..)| *own == monomial).unwrap_or_else(|| {
            columns.push((monomial, [0; 2], [false; 2]));
            columns.len() - 1
        });
        let side = usize::from(*coefficient > Int::ZERO);
        columns[index].1[side] += 1;
        columns[index].2[side] |= !coefficient.is_one() && *coefficient != Int::NEG_ONE;
    }
    let cost = |(_, [a, b], [inexact_a, inexact_b]): &&(&Monomial, [usize; 2], [bool; 2])| {
        (a * b > 0 && (*inexact_a || *inexact_b), a * b)
    };
    columns.iter().min_by_key(cost).map(|(monomial, ..)| (*monomial).clone())
}
