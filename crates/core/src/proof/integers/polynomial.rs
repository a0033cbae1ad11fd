//! Polynomials with integer coefficients, in one normal form.

use lockstep_base::integer::{self, Abs, Gcd, Int};

/// A product of unknowns, in order and with repeats.
pub(super) type Monomial = Vec<u32>;

/// A product beyond any of these is given up.
const MAX_PRODUCTS: usize = 4_000;
const MAX_DEGREE: usize = 64;
const MAX_WORDS: u64 = 64;

/// In the order of their monomials, so the constant comes first. No coefficient is zero.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Polynomial(pub(super) Vec<(Monomial, Int)>);

impl Polynomial {
    pub fn constant(n: impl Into<Int>) -> Self {
        Self::default().plus_term(Monomial::new(), n.into())
    }

    pub(super) fn of(monomial: Monomial) -> Self {
        Self(vec![(monomial, Int::ONE)])
    }

    fn plus_term(mut self, monomial: Monomial, coefficient: Int) -> Self {
        match self.0.binary_search_by(|(own, _)| own.cmp(&monomial)) {
            Ok(index) => {
                self.0[index].1 += coefficient;
                if self.0[index].1.is_zero() {
                    self.0.remove(index);
                }
            }
            Err(index) if !coefficient.is_zero() => self.0.insert(index, (monomial, coefficient)),
            Err(_) => {}
        }
        self
    }

    pub fn plus(&self, other: &Self) -> Self {
        other
            .0
            .iter()
            .cloned()
            .fold(self.clone(), |sum, (monomial, coefficient)| sum.plus_term(monomial, coefficient))
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn offset(&self, n: impl Into<Int>) -> Self {
        self.clone().plus_term(Monomial::new(), n.into())
    }

    pub fn negated(&self) -> Self {
        self.scaled(&Int::NEG_ONE)
    }

    pub fn scaled(&self, factor: &Int) -> Self {
        Self(
            self.0
                .iter()
                .filter(|_| !factor.is_zero())
                .map(|(monomial, own)| (monomial.clone(), own * factor))
                .collect(),
        )
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        let mut product = Self::default();
        for (left, a) in self.0.iter().take(MAX_PRODUCTS + 1) {
            for (right, b) in &other.0 {
                let too_long = !left.is_empty()
                    && !right.is_empty()
                    && integer::words(a) + integer::words(b) > MAX_WORDS;
                if self.0.len() * other.0.len() > MAX_PRODUCTS
                    || left.len() + right.len() > MAX_DEGREE
                    || too_long
                {
                    return None;
                }
                let mut monomial = left.clone();
                right.iter().for_each(|&unknown| {
                    monomial.insert(monomial.partition_point(|&own| own < unknown), unknown)
                });
                product =
                    product.plus_term(monomial, integer::Arithmetic::Multiply.apply(a, b).ok()?);
            }
        }
        Some(product)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_constant(&self) -> Option<Int> {
        (self.variable_terms().is_empty()).then(|| self.coefficient(&[]))
    }

    pub(super) fn coefficient(&self, monomial: &[u32]) -> Int {
        self.0
            .iter()
            .find(|(own, _)| own == monomial)
            .map_or(Int::ZERO, |(_, coefficient)| coefficient.clone())
    }

    /// All terms but the constant.
    pub(super) fn variable_terms(&self) -> &[(Monomial, Int)] {
        &self.0[usize::from(self.0.first().is_some_and(|(monomial, _)| monomial.is_empty()))..]
    }

    pub(super) fn is_negative(&self) -> bool {
        self.0.last().is_some_and(|(_, coefficient)| *coefficient < Int::ZERO)
    }

    /// Each coefficient divided by `divisor`, toward zero.
    pub(super) fn divided(&self, divisor: &Int) -> Self {
        let quotients = self.0.iter().map(|(monomial, own)| (monomial.clone(), own / divisor));
        Self(quotients.filter(|(_, quotient)| !quotient.is_zero()).collect())
    }

    /// The polynomial whose product with `divisor` is this one, if long division finds it.
    pub(super) fn exactly_divided(&self, divisor: &Self) -> Option<Self> {
        let leading = |of: &Self| {
            of.0.iter().max_by(|(a, _), (b, _)| (a.len(), b).cmp(&(b.len(), a))).cloned()
        };
        let (unknowns, coefficient) = leading(divisor)?;
        let (mut rest, mut quotient) = (self.clone(), Self::default());
        for _ in 0..64 {
            let Some((mut monomial, own)) = leading(&rest) else { return Some(quotient) };
            for unknown in &unknowns {
                monomial.remove(monomial.iter().position(|own| own == unknown)?);
            }
            let part = Self(vec![(
                monomial,
                (&own % &coefficient).is_zero().then(|| &own / &coefficient)?,
            )]);
            rest = rest.minus(&part.times(divisor)?);
            quotient = quotient.plus(&part);
        }
        None
    }
}

/// The greatest common divisor of some coefficients, none of them zero.
pub(super) fn content<'a>(terms: impl IntoIterator<Item = &'a (Monomial, Int)>) -> Int {
    let mut coefficients = terms.into_iter().map(|(_, coefficient)| coefficient);
    let first = coefficients.next().map_or(Int::ONE, |first| first.clone().abs());
    coefficients.fold(
        first,
        |so_far, coefficient| if so_far.is_one() { so_far } else { so_far.gcd(coefficient).into() },
    )
}

/// Division that rounds down, by a positive divisor.
pub(super) fn floor(dividend: &Int, divisor: &Int) -> Int {
    dividend / divisor - Int::from(dividend % divisor < Int::ZERO)
}
