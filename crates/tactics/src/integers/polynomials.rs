//! What the solver does with polynomials besides the kernel's arithmetic.

use lockstep_base::integer::{self, Arithmetic, Int};
use lockstep_kernel::integers::{Polynomial, Unknown, Unknowns};
use lockstep_meta::metalanguage::{Primitive, Term};

/// The most terms in a quotient that long division finds.
const MAX_QUOTIENT_TERMS: usize = 64;
/// A longer product is not evaluated.
const MAX_WORDS: u64 = 256;

/// Adds the unknowns in a polynomial, and those inside its quotients.
pub(super) fn mentioned(unknowns: &Unknowns, polynomial: &Polynomial, found: &mut Vec<u32>) {
    for &unknown in polynomial.terms().iter().flat_map(|(monomial, _)| monomial) {
        if !found.contains(&unknown) {
            found.push(unknown);
            if let Unknown::Quotient(a, b) = &unknowns.all()[unknown as usize] {
                mentioned(unknowns, a, found);
                mentioned(unknowns, b, found);
            }
        }
    }
}

pub(super) fn mentions(unknowns: &Unknowns, polynomial: &Polynomial, unknown: u32) -> bool {
    let mut found = Vec::new();
    mentioned(unknowns, polynomial, &mut found);
    found.contains(&unknown)
}

pub(super) fn is_quotient(unknowns: &Unknowns, unknown: u32) -> bool {
    matches!(unknowns.all()[unknown as usize], Unknown::Quotient(..))
}

/// What a quotient is unless its divisor is zero, if long division leaves nothing over.
pub(super) fn exact_quotient(unknowns: &Unknowns, unknown: u32) -> Option<Polynomial> {
    let Unknown::Quotient(dividend, divisor) = &unknowns.all()[unknown as usize] else {
        return None;
    };
    let leading = |of: &Polynomial| {
        of.terms().iter().max_by(|(a, _), (b, _)| (a.len(), b).cmp(&(b.len(), a))).cloned()
    };
    let (factors, coefficient) = leading(divisor)?;
    let (mut rest, mut quotient) = (dividend.clone(), Polynomial::default());
    for _ in 0..MAX_QUOTIENT_TERMS {
        let Some((mut monomial, n)) = leading(&rest) else { return Some(quotient) };
        for factor in &factors {
            monomial.remove(monomial.iter().position(|other| other == factor)?);
        }
        if !(&n % &coefficient).is_zero() {
            return None;
        }
        let part = Polynomial::of(monomial).scaled(&(n / &coefficient));
        rest = rest.minus(&part.times(divisor)?);
        quotient = quotient.plus(&part);
    }
    None
}

/// The polynomial with each exact quotient worked out, as it is where no divisor is zero.
pub(crate) fn cancelled(unknowns: &mut Unknowns, mut polynomial: Polynomial) -> Option<Polynomial> {
    loop {
        let mut found = Vec::new();
        mentioned(unknowns, &polynomial, &mut found);
        let exact = found
            .into_iter()
            .find_map(|unknown| Some((unknown, exact_quotient(unknowns, unknown)?)));
        let Some((unknown, value)) = exact else { return Some(polynomial) };
        polynomial = unknowns.substitute(&polynomial, unknown, &value)?;
    }
}

/// Fills in the value of every quotient, given those of the variables and lengths.
pub(super) fn complete(unknowns: &Unknowns, values: &mut Vec<Int>) -> Option<()> {
    values.resize(unknowns.all().len(), Int::ZERO);
    for (index, unknown) in unknowns.all().iter().enumerate() {
        if let Unknown::Quotient(a, b) = unknown {
            let (a, b) = (value(a, values)?, value(b, values)?);
            values[index] = if b.is_zero() { b } else { a / b };
        }
    }
    Some(())
}

/// It has none if the numbers grow too long.
pub(super) fn value(polynomial: &Polynomial, values: &[Int]) -> Option<Int> {
    let mut sum = Int::ZERO;
    for (monomial, coefficient) in polynomial.terms() {
        let mut product = coefficient.clone();
        for &unknown in monomial {
            product *= values.get(unknown as usize)?;
            if integer::words(&product) >= MAX_WORDS {
                return None;
            }
        }
        sum += product;
    }
    Some(sum)
}

/// The polynomial as a term: positive terms first, and the constant last.
pub(crate) fn term(unknowns: &Unknowns, polynomial: &Polynomial) -> Term {
    let operate = |operation, a, b| Term::primitive(Primitive::Arithmetic(operation), [a, b]);
    let mut terms: Vec<_> = polynomial.terms().iter().collect();
    terms.sort_by_key(|(monomial, n)| (*n < Int::ZERO, monomial.is_empty()));
    let mut sum = None;
    for (monomial, coefficient) in terms {
        let subtracted = *coefficient < Int::ZERO && sum.is_some();
        let coefficient = if subtracted { -coefficient } else { coefficient.clone() };
        let factor = (!coefficient.is_one()).then(|| Term::integer(coefficient));
        let factors =
            factor.into_iter().chain(monomial.iter().map(|&unknown| term_of(unknowns, unknown)));
        let product =
            factors.reduce(|a, b| operate(Arithmetic::Multiply, a, b)).unwrap_or(Term::integer(1));
        let operation = if subtracted { Arithmetic::Subtract } else { Arithmetic::Add };
        sum = Some(sum.map_or(product.clone(), |sum| operate(operation, sum, product)));
    }
    sum.unwrap_or_else(|| Term::integer(0))
}

pub(super) fn term_of(unknowns: &Unknowns, unknown: u32) -> Term {
    match &unknowns.all()[unknown as usize] {
        Unknown::Variable(term) => term.clone(),
        Unknown::Length(sequence) => Term::primitive(Primitive::Length, [sequence.clone()]),
        Unknown::Quotient(a, b) => Term::primitive(
            Primitive::Arithmetic(Arithmetic::Divide),
            [term(unknowns, a), term(unknowns, b)],
        ),
    }
}
