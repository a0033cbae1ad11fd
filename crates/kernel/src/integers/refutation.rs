//! A certificate that no integers meet some constraints, and its check.

use std::collections::BTreeMap;
use std::rc::Rc;

use lockstep_base::budget::deep;
use lockstep_base::integer::{Comparison, Int};
use lockstep_meta::metalanguage::{Primitive, Term};

use super::{Polynomial, Unknown, Unknowns, content, floor};
use Constraint::{NonNegative, NonZero, Zero};

/// Looks for a refutation within some fuel, and says how much it spent. It may add unknowns.
pub type Solver = fn(Unknowns, &[Constraint], u64) -> (Option<(Unknowns, Refutation)>, u64);

#[derive(Clone, PartialEq)]
pub enum Constraint {
    Zero(Polynomial),
    NonZero(Polynomial),
    NonNegative(Polynomial),
}

pub enum Refutation {
    /// The evidence is for a false constraint on a constant.
    Absurd(Rc<Evidence>),
    /// Each case is refuted, with its constraints added to those assumed.
    Cases(Branching, Vec<Refutation>),
}

/// Cases that cover all the integers.
pub enum Branching {
    /// The polynomial is zero, positive or negative.
    Sign(Polynomial),
    /// What a quotient is, for each sign of its dividend and its divisor.
    Division(u32),
    /// A quotient's dividend is this multiple of its divisor, which is zero or else cancels.
    Exact(u32, Polynomial),
}

/// How a constraint follows from those assumed.
pub enum Evidence {
    Assumed(usize),
    /// In lowest terms. Over the integers, 2x − 1 ≥ 0 is x − 1 ≥ 0.
    Lowest(Rc<Evidence>),
    /// Two constraints on one polynomial, as one.
    Combined(Rc<Evidence>, Rc<Evidence>),
    /// The first, with an unknown eliminated by the second, which is an equation.
    Substituted(Rc<Evidence>, Rc<Evidence>, u32),
    /// A sum of multiples is not negative. Only an equation may have a negative factor.
    Sum(Vec<(Int, Rc<Evidence>)>),
    Product(Rc<Evidence>, Rc<Evidence>),
    Square(Polynomial),
}

impl Constraint {
    pub fn polynomial(&self) -> &Polynomial {
        let (Zero(polynomial) | NonZero(polynomial) | NonNegative(polynomial)) = self;
        polynomial
    }

    /// The same constraint on another polynomial.
    pub fn on(&self, polynomial: Polynomial) -> Self {
        match self {
            Zero(_) => Zero(polynomial),
            NonZero(_) => NonZero(polynomial),
            NonNegative(_) => NonNegative(polynomial),
        }
    }

    pub fn accepts(&self, value: &Int) -> bool {
        match self {
            Zero(_) => value.is_zero(),
            NonZero(_) => !value.is_zero(),
            NonNegative(_) => *value >= Int::ZERO,
        }
    }

    /// Whether it holds, if its polynomial is a constant.
    pub fn truth(&self) -> Option<bool> {
        Some(self.accepts(&self.polynomial().as_constant()?))
    }

    pub fn lowest(&self) -> Self {
        let polynomial = self.polynomial();
        let (divisor, constant) =
            (content(polynomial.variable_terms()), polynomial.coefficient(&[]));
        self.on(match self {
            NonNegative(_) if divisor.is_one() => polynomial.clone(),
            NonNegative(_) => {
                polynomial.offset(-&constant).divided(&divisor).offset(floor(&constant, &divisor))
            }
            _ if !(constant % &divisor).is_zero() => Polynomial::constant(1),
            _ => polynomial.divided(&if polynomial.is_negative() { -divisor } else { divisor }),
        })
    }

    pub fn combined(&self, other: &Self) -> Option<Self> {
        let (a, b) = (self.polynomial(), other.polynomial());
        let opposite = || a.terms().len() == b.terms().len() && a.plus(b).is_zero();
        match (self, other) {
            (NonNegative(p), NonNegative(_)) if opposite() => Some(Zero(p.clone())),
            (NonNegative(p), NonZero(_)) | (NonZero(_), NonNegative(p)) if a == b || opposite() => {
                Some(NonNegative(p.offset(-1)))
            }
            (Zero(_), NonZero(_)) | (NonZero(_), Zero(_)) if a == b || opposite() => {
                Some(Zero(Polynomial::constant(1)))
            }
            _ => None,
        }
    }

    /// What an equation says that an unknown is.
    pub fn solved_for(&self, unknown: u32) -> Option<Polynomial> {
        let Zero(zero) = self else { return None };
        Some(Polynomial::of(vec![unknown]).minus(&zero.scaled(&zero.coefficient(&[unknown]))))
    }
}

impl Branching {
    pub fn cases(&self, unknowns: &Unknowns) -> Option<Vec<Vec<Constraint>>> {
        let positive = |polynomial: &Polynomial| NonNegative(polynomial.offset(-1));
        let unknown = match self {
            Self::Sign(p) => {
                return Some(vec![
                    vec![Zero(p.clone())],
                    vec![positive(p)],
                    vec![positive(&p.negated())],
                ]);
            }
            Self::Division(unknown) | Self::Exact(unknown, _) => *unknown,
        };
        let Unknown::Quotient(a, b) = unknowns.all().get(unknown as usize)? else { return None };
        let q = Polynomial::of(vec![unknown]);
        if let Self::Exact(_, multiple) = self {
            let cases = vec![vec![Zero(b.clone())], vec![Zero(q.minus(multiple))]];
            return (b.times(multiple)? == *a).then_some(cases);
        }
        let (remainder, mut cases) = (a.minus(&b.times(&q)?), Vec::new());
        for (sign_a, sign_b) in [(1, 1), (-1, 1), (1, -1), (-1, -1)] {
            let signed = [(a, sign_a), (b, sign_b), (&q, sign_a * sign_b), (&remainder, sign_a)];
            let [a, b, q, r] = signed.map(|(of, sign): (_, i32)| of.scaled(&sign.into()));
            let a_has_its_sign = a.offset(-i32::from(sign_a < 0));
            let bounds = [a_has_its_sign, b.offset(-1), b.offset(-1).minus(&r), a.minus(&q), q, r];
            cases.push(bounds.map(NonNegative).into());
        }
        cases.push(vec![Zero(b.clone()), Zero(q)]);
        cases.truncate(if b.as_constant().is_some() { 2 } else { 5 });
        Some(cases)
    }
}

/// What some tests say about integers. Any other test is left out, which can only lose a refutation.
pub struct Problem {
    pub unknowns: Unknowns,
    pub given: Vec<Constraint>,
}

impl Problem {
    pub fn new<'a>(tests: impl IntoIterator<Item = &'a Term>) -> Self {
        let mut unknowns = Unknowns::default();
        let constraint = |test: &Term| {
            let (Primitive::Compare { comparison, .. }, [a, b]) = test.as_primitive()? else {
                return None;
            };
            let excess = unknowns.polynomial(a)?.minus(&unknowns.polynomial(b)?);
            Some(match comparison {
                Comparison::Equal => Zero(excess),
                Comparison::NotEqual => NonZero(excess),
                Comparison::GreaterOrEqual => NonNegative(excess),
                Comparison::Greater => NonNegative(excess.offset(-1)),
                Comparison::LessOrEqual => NonNegative(excess.negated()),
                Comparison::Less => NonNegative(excess.negated().offset(-1)),
            })
        };
        let mut given: Vec<_> = tests.into_iter().filter_map(constraint).collect();
        for (index, unknown) in (0..).zip(unknowns.all()) {
            let is_length = matches!(unknown, Unknown::Length(_));
            given.extend(is_length.then(|| NonNegative(Polynomial::of(vec![index]))));
        }
        Self { unknowns, given }
    }

    /// `unknowns` are the problem's, and any that the solver added.
    pub fn is_refuted_by(self, unknowns: Unknowns, refutation: &Refutation) -> bool {
        unknowns.all().starts_with(self.unknowns.all())
            && Self { unknowns, ..self }.refutes(refutation)
    }

    fn refutes(&mut self, refutation: &Refutation) -> bool {
        let (branching, refutations) = match refutation {
            Refutation::Absurd(evidence) => {
                let shown = self.follows(evidence, &mut BTreeMap::new());
                return shown.is_some_and(|constraint| constraint.truth() == Some(false));
            }
            Refutation::Cases(branching, refutations) => (branching, refutations),
        };
        let Some(cases) = branching.cases(&self.unknowns) else { return false };
        let assumed = self.given.len();
        cases.len() == refutations.len()
            && cases.into_iter().zip(refutations).all(|(case, refutation)| {
                self.given.truncate(assumed);
                self.given.extend(case);
                deep(|| self.refutes(refutation))
            })
    }

    fn follows(
        &mut self,
        evidence: &Evidence,
        known: &mut BTreeMap<*const Evidence, Constraint>,
    ) -> Option<Constraint> {
        if let Some(constraint) = known.get(&std::ptr::from_ref(evidence)) {
            return Some(constraint.clone());
        }
        let mut of = |evidence: &Evidence| deep(|| self.follows(evidence, known));
        let constraint = match evidence {
            Evidence::Assumed(index) => self.given.get(*index)?.clone(),
            Evidence::Lowest(a) => of(a)?.lowest(),
            Evidence::Combined(a, b) => of(a)?.combined(&of(b)?)?,
            Evidence::Substituted(a, equation, unknown) => {
                let (a, value) = (of(a)?, of(equation)?.solved_for(*unknown)?);
                a.on(self.unknowns.substitute(a.polynomial(), *unknown, &value)?)
            }
            Evidence::Sum(parts) => {
                let mut sum = Polynomial::default();
                for (factor, part) in parts {
                    sum = match of(part)? {
                        Zero(p) => sum.plus(&p.scaled(factor)),
                        NonNegative(p) if *factor >= Int::ZERO => sum.plus(&p.scaled(factor)),
                        _ => return None,
                    };
                }
                NonNegative(sum)
            }
            Evidence::Product(a, b) => match (of(a)?, of(b)?) {
                (NonNegative(a), NonNegative(b)) => NonNegative(a.times(&b)?),
                _ => return None,
            },
            Evidence::Square(p) => NonNegative(p.times(p)?),
        };
        known.insert(evidence, constraint.clone());
        Some(constraint)
    }
}
