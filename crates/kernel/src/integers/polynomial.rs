//! Polynomials with integer coefficients, in one normal form.

use lockstep_base::integer::{self, Abs, Gcd, Int};

/// A product of unknowns, in order and with repeats.
pub type Monomial = Vec<u32>;

/// A product beyond any of these is given up.
const MAX_PRODUCTS: usize = 4_000;
const MAX_DEGREE: usize = 64;
const MAX_WORDS: u64 = 64;

/// In the order of their monomials, so the constant comes first. No coefficient is zero.
#[derive(Clone, Default, PartialEq)]
pub struct Polynomial(Vec<(Monomial, Int)>);

impl Polynomial {
    pub fn constant(n: impl Into<Int>) -> Self {
        Self::default().plus_term(Monomial::new(), n.into())
    }

    pub fn of(mut monomial: Monomial) -> Self {
        monomial.sort_unstable();
        Self(vec![(monomial, Int::ONE)])
    }

    pub fn terms(&self) -> &[(Monomial, Int)] {
        &self.0
    }

    fn plus_term(mut self, monomial: Monomial, coefficient: Int) -> Self {
        match self.0.binary_search_by(|(known, _)| known.cmp(&monomial)) {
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
        let add = |sum: Self, (monomial, coefficient)| sum.plus_term(monomial, coefficient);
        other.0.iter().cloned().fold(self.clone(), add)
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
        let terms = self.0.iter().filter(|_| !factor.is_zero());
        Self(terms.map(|(monomial, n)| (monomial.clone(), n * factor)).collect())
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        if self.0.len() * other.0.len() > MAX_PRODUCTS {
            return None;
        }
        let mut product = Self::default();
        for (left, a) in &self.0 {
            for (right, b) in &other.0 {
                let is_long = integer::words(a) + integer::words(b) > MAX_WORDS;
                if left.len() + right.len() > MAX_DEGREE
                    || is_long && !left.is_empty() && !right.is_empty()
                {
                    return None;
                }
                let mut monomial = [&left[..], right].concat();
                monomial.sort_unstable();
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

    pub fn coefficient(&self, monomial: &[u32]) -> Int {
        self.0.iter().find(|term| term.0 == monomial).map_or(Int::ZERO, |term| term.1.clone())
    }

    /// All terms but the constant.
    pub fn variable_terms(&self) -> &[(Monomial, Int)] {
        &self.0[usize::from(self.0.first().is_some_and(|(monomial, _)| monomial.is_empty()))..]
    }

    pub fn is_negative(&self) -> bool {
        self.0.last().is_some_and(|(_, coefficient)| *coefficient < Int::ZERO)
    }

    /// Each coefficient divided by `divisor`, toward zero.
    pub fn divided(&self, divisor: &Int) -> Self {
        let quotients = self.0.iter().map(|(monomial, n)| (monomial.clone(), n / divisor));
        Self(quotients.filter(|(_, quotient)| !quotient.is_zero()).collect())
    }
}

/// The greatest common divisor of some coefficients, none of them zero.
pub fn content<'a>(terms: impl IntoIterator<Item = &'a (Monomial, Int)>) -> Int {
    let mut coefficients = terms.into_iter().map(|(_, coefficient)| coefficient);
    let first = coefficients.next().map_or(Int::ONE, |first| first.clone().abs());
    coefficients.fold(
        first,
        |so_far, coefficient| if so_far.is_one() { so_far } else { so_far.gcd(coefficient).into() },
    )
}

/// Division that rounds down, by a positive divisor.
pub fn floor(dividend: &Int, divisor: &Int) -> Int {
    dividend / divisor - Int::from(dividend % divisor < Int::ZERO)
}
