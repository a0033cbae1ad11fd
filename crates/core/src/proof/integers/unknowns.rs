//! The unknowns of polynomials, and the way from terms to polynomials and back.

use lockstep_base::Limits;
use lockstep_base::budget::deep;
use lockstep_base::integer::{Arithmetic, Int};
use lockstep_meta::metalanguage::{Op, Primitive, Term};
use lockstep_syntax::{Form, Name};

use super::polynomial::{Polynomial, content};

#[derive(Clone, PartialEq)]
pub(super) enum Unknown {
    /// A variable, or the integer that a metavariable names.
    Variable(Term),
    /// The length of a sequence variable.
    Length(Term),
    /// Truncating division. By zero it is 0 here; a term may divide only by what is known not to be.
    Quotient(Polynomial, Polynomial),
}

#[derive(Default)]
pub(crate) struct Unknowns {
    /// A quotient comes after the unknowns in it.
    pub(super) all: Vec<Unknown>,
    /// The name of 𝒩.
    numerals: Option<Name>,
}

impl Unknowns {
    pub fn new(numerals: Option<Name>) -> Self {
        Self { all: Vec::new(), numerals }
    }

    fn unknown(&mut self, unknown: Unknown) -> Polynomial {
        let index = self.all.iter().position(|own| *own == unknown).unwrap_or_else(|| {
            self.all.push(unknown);
            self.all.len() - 1
        });
        Polynomial::of(vec![index as u32])
    }

    /// The term as a polynomial, if it is arithmetic on integers and variables.
    pub fn polynomial(&mut self, term: &Term) -> Option<Polynomial> {
        match (term.op(), term.as_primitive()) {
            _ if term.size() > Limits::ARITHMETIC_SIZE || term.depth() > 400 => None,
            (Op::Integer(n), _) => Some(Polynomial::constant(n.clone())),
            (Op::Free(_) | Op::Bound(_), _) => Some(self.unknown(Unknown::Variable(term.clone()))),
            (Op::Valuation(name, phrase), _)
                if Some(name) == self.numerals.as_ref()
                    && matches!(phrase.form(), Form::Variable(..)) =>
            {
                Some(self.unknown(Unknown::Variable(term.clone())))
            }
            (_, Some((Primitive::Length, [sequence]))) => self.length(sequence),
            (_, Some((Primitive::Arithmetic(operation), [left, right]))) => {
                let (left, right) =
                    deep(|| Some((self.polynomial(left)?, self.polynomial(right)?)))?;
                match operation {
                    Arithmetic::Add => Some(left.plus(&right)),
                    Arithmetic::Subtract => Some(left.minus(&right)),
                    Arithmetic::Multiply => left.times(&right),
                    Arithmetic::Divide => Some(self.quotient(left, right)),
                    Arithmetic::Remainder => {
                        Some(left.minus(&self.quotient(left.clone(), right.clone()).times(&right)?))
                    }
                }
            }
            _ => None,
        }
    }

    fn length(&mut self, sequence: &Term) -> Option<Polynomial> {
        let items = sequence.items();
        let rest = match items.unknown().map(|tail| (tail, tail.op(), tail.as_primitive())) {
            None => Polynomial::default(),
            Some((_, _, Some((Primitive::Map, [_, mapped])))) => self.length(mapped)?,
            Some((tail, Op::Free(_) | Op::Phrase(_), _)) => {
                self.unknown(Unknown::Length(tail.clone()))
            }
            Some(_) => return None,
        };
        Some(rest.offset(items.len()))
    }

    /// Signs and common factors are taken out, so that equal quotients are more often the same unknown.
    pub(super) fn quotient(&mut self, dividend: Polynomial, divisor: Polynomial) -> Polynomial {
        if divisor.is_zero() {
            return divisor;
        }
        if let Some((a, b)) = dividend.as_constant().zip(divisor.as_constant()) {
            return Polynomial::constant(a / b);
        }
        // x / x is 1 only because a term never divides by zero: see `Unknown::Quotient`.
        if let Some(exact) = dividend.exactly_divided(&divisor) {
            return exact;
        }
        let common = content(dividend.0.iter().chain(&divisor.0));
        let flipped = dividend.is_negative() != divisor.is_negative();
        let [a, b] = [dividend, divisor]
            .map(|part| part.divided(&if part.is_negative() { -&common } else { common.clone() }));
        let quotient = self.unknown(Unknown::Quotient(a, b));
        if flipped { quotient.negated() } else { quotient }
    }

    /// The variables and lengths in a polynomial, quotients included.
    pub(super) fn mentioned(&self, polynomial: &Polynomial, found: &mut Vec<u32>) {
        for &unknown in polynomial.0.iter().flat_map(|(monomial, _)| monomial) {
            if !found.contains(&unknown) {
                found.push(unknown);
                if let Unknown::Quotient(a, b) = &self.all[unknown as usize] {
                    self.mentioned(a, found);
                    self.mentioned(b, found);
                }
            }
        }
    }

    pub(super) fn is_quotient(&self, unknown: u32) -> bool {
        matches!(self.all[unknown as usize], Unknown::Quotient(..))
    }

    /// The polynomials with `value` for a variable.
    pub(super) fn substitute(
        &mut self,
        polynomials: &mut [&mut Polynomial],
        variable: u32,
        value: &Polynomial,
    ) -> Option<()> {
        let mut mentioned = Vec::new();
        polynomials.iter().for_each(|polynomial| self.mentioned(polynomial, &mut mentioned));
        let mut images: Vec<Option<Polynomial>> = vec![None; self.all.len()];
        images[variable as usize] = Some(value.clone());
        for index in (0..images.len()).filter(|&index| mentioned.contains(&(index as u32))) {
            if let Unknown::Quotient(a, b) = self.all[index].clone() {
                let (new_a, new_b) = (image(&a, &images)?, image(&b, &images)?);
                images[index] = (new_a != a || new_b != b).then(|| self.quotient(new_a, new_b));
            }
        }
        polynomials
            .iter_mut()
            .try_for_each(|polynomial| image(polynomial, &images).map(|new| **polynomial = new))
    }

    /// The value of every unknown, given those of the variables and lengths.
    pub(super) fn complete(&self, values: &mut Vec<Int>) -> Option<()> {
        values.resize(self.all.len(), Int::ZERO);
        for (index, unknown) in self.all.iter().enumerate() {
            if let Unknown::Quotient(a, b) = unknown {
                values[index] = Arithmetic::Divide
                    .apply(&value(a, values)?, &value(b, values)?)
                    .unwrap_or_default();
            }
        }
        Some(())
    }

    /// The polynomial as a term: positive terms first, and the constant last.
    pub fn term(&self, polynomial: &Polynomial) -> Term {
        let operate = |operation, a, b| Term::primitive(Primitive::Arithmetic(operation), [a, b]);
        let (constant, variable) =
            polynomial.0.split_at(polynomial.0.len() - polynomial.variable_terms().len());
        let (positive, negative): (Vec<_>, Vec<_>) =
            variable.iter().chain(constant).partition(|(_, n)| *n > Int::ZERO);
        let sum =
            positive.into_iter().chain(negative).fold(None, |sum, (monomial, coefficient)| {
                let subtracted = *coefficient < Int::ZERO && sum.is_some();
                let coefficient = if subtracted { -coefficient } else { coefficient.clone() };
                let factor = (!coefficient.is_one() || monomial.is_empty())
                    .then(|| Term::integer(coefficient));
                let factors =
                    factor.into_iter().chain(monomial.iter().map(|&unknown| self.term_of(unknown)));
                let product = factors.reduce(|a, b| operate(Arithmetic::Multiply, a, b))?;
                let operation = if subtracted { Arithmetic::Subtract } else { Arithmetic::Add };
                Some(sum.map_or(product.clone(), |sum| operate(operation, sum, product)))
            });
        sum.unwrap_or_else(|| Term::integer(0))
    }

    pub(super) fn term_of(&self, unknown: u32) -> Term {
        match &self.all[unknown as usize] {
            Unknown::Variable(term) => term.clone(),
            Unknown::Length(sequence) => Term::primitive(Primitive::Length, [sequence.clone()]),
            Unknown::Quotient(a, b) => Term::primitive(
                Primitive::Arithmetic(Arithmetic::Divide),
                [self.term(a), self.term(b)],
            ),
        }
    }
}

fn image(polynomial: &Polynomial, images: &[Option<Polynomial>]) -> Option<Polynomial> {
    let of = |unknown: u32| images.get(unknown as usize).and_then(Option::as_ref);
    if polynomial
        .0
        .iter()
        .all(|(monomial, _)| monomial.iter().all(|&unknown| of(unknown).is_none()))
    {
        return Some(polynomial.clone());
    }
    polynomial.0.iter().try_fold(Polynomial::default(), |sum, (monomial, coefficient)| {
        let product = monomial.iter().try_fold(
            Polynomial::constant(coefficient.clone()),
            |product, &unknown| {
                product.times(of(unknown).unwrap_or(&Polynomial::of(vec![unknown])))
            },
        );
        Some(sum.plus(&product?))
    })
}

/// It has none if the numbers grow too long.
pub(super) fn value(polynomial: &Polynomial, values: &[Int]) -> Option<Int> {
    polynomial.0.iter().try_fold(Int::ZERO, |sum, (monomial, coefficient)| {
        let product = monomial.iter().try_fold(coefficient.clone(), |product, &unknown| {
            Some(product * values.get(unknown as usize)?)
                .filter(|product| lockstep_base::integer::words(product) < 256)
        });
        Some(sum + product?)
    })
}
