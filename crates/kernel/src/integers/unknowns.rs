//! The unknowns of polynomials, and the way from terms to polynomials.

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_base::integer::{Arithmetic, Int};
use lockstep_meta::metalanguage::{Primitive, Term};

use super::{Polynomial, content};

#[derive(Clone, PartialEq)]
pub enum Unknown {
    /// Any operand that is not itself arithmetic.
    Variable(Term),
    /// The length of a sequence whose items are not known.
    Length(Term),
    /// Truncating division, which here gives 0 for the divisor 0. A constant divisor is above 1.
    Quotient(Polynomial, Polynomial),
}

/// A quotient comes after the unknowns in it.
#[derive(Clone, Default)]
pub struct Unknowns(Vec<Unknown>);

impl Unknowns {
    pub fn all(&self) -> &[Unknown] {
        &self.0
    }

    fn unknown(&mut self, unknown: Unknown) -> Polynomial {
        let index = self.0.iter().position(|known| *known == unknown).unwrap_or_else(|| {
            self.0.push(unknown);
            self.0.len() - 1
        });
        Polynomial::of(vec![index as u32])
    }

    /// The term as a polynomial, unless that is too large.
    pub fn polynomial(&mut self, term: &Term) -> Option<Polynomial> {
        if term.size() > Limits::ARITHMETIC_SIZE || term.depth() > Limits::ARITHMETIC_DEPTH {
            return None;
        }
        match (term.as_integer(), term.as_primitive()) {
            (Some(n), _) => Some(Polynomial::constant(n.clone())),
            (_, Some((Primitive::Length, [sequence]))) => Some(self.length(sequence)),
            (_, Some((Primitive::Arithmetic(operation), [a, b]))) => {
                let (a, b) = deep(|| Some((self.polynomial(a)?, self.polynomial(b)?)))?;
                match operation {
                    Arithmetic::Add => Some(a.plus(&b)),
                    Arithmetic::Subtract => Some(a.minus(&b)),
                    Arithmetic::Multiply => a.times(&b),
                    Arithmetic::Divide => Some(self.quotient(&a, &b)),
                    Arithmetic::Remainder => Some(a.minus(&self.quotient(&a, &b).times(&b)?)),
                }
            }
            _ => Some(self.unknown(Unknown::Variable(term.clone()))),
        }
    }

    fn length(&mut self, sequence: &Term) -> Polynomial {
        let items = sequence.items();
        let rest = match items.unknown().map(|tail| (tail, tail.as_primitive())) {
            None => Polynomial::default(),
            Some((_, Some((Primitive::Map, [_, mapped])))) => self.length(mapped),
            Some((tail, _)) => self.unknown(Unknown::Length(tail.clone())),
        };
        rest.offset(items.len())
    }

    /// Signs and common factors are taken out, so that equal quotients are more often one unknown.
    fn quotient(&mut self, dividend: &Polynomial, divisor: &Polynomial) -> Polynomial {
        if dividend.is_zero() || divisor.is_zero() {
            return Polynomial::default();
        }
        if let Some((a, b)) = dividend.as_constant().zip(divisor.as_constant()) {
            return Polynomial::constant(a / b);
        }
        let common = content(dividend.terms().iter().chain(divisor.terms()));
        let [a, b] = [dividend, divisor]
            .map(|part| part.divided(&if part.is_negative() { -&common } else { common.clone() }));
        let is_whole = b.as_constant() == Some(Int::ONE);
        let quotient = if is_whole { a } else { self.unknown(Unknown::Quotient(a, b)) };
        if dividend.is_negative() == divisor.is_negative() { quotient } else { quotient.negated() }
    }

    /// The polynomial with `value` for an unknown, inside quotients too.
    pub fn substitute(
        &mut self,
        within: &Polynomial,
        unknown: u32,
        value: &Polynomial,
    ) -> Option<Polynomial> {
        let mut images = vec![None; self.0.len()];
        *images.get_mut(unknown as usize)? = Some(value.clone());
        self.image(within, &mut images)
    }

    fn image(
        &mut self,
        polynomial: &Polynomial,
        images: &mut [Option<Polynomial>],
    ) -> Option<Polynomial> {
        let mut sum = Polynomial::default();
        for (monomial, coefficient) in polynomial.terms() {
            let mut product = Polynomial::constant(coefficient.clone());
            for &unknown in monomial {
                if images.get(unknown as usize)?.is_none()
                    && let Unknown::Quotient(a, b) = self.0[unknown as usize].clone()
                {
                    let (a, b) = deep(|| Some((self.image(&a, images)?, self.image(&b, images)?)))?;
                    images[unknown as usize] = Some(self.quotient(&a, &b));
                }
                let image =
                    images[unknown as usize].get_or_insert_with(|| Polynomial::of(vec![unknown]));
                product = product.times(image)?;
            }
            sum = sum.plus(&product);
        }
        Some(sum)
    }
}
