//! Unbounded integers: the one thing besides syntax that the two semantics share.

use crate::Limits;
pub use dashu_int::ops::{Abs, Gcd};
use dashu_int::ops::{BitTest, UnsignedAbs};
use std::cmp::Ordering;

pub type Int = dashu_int::IBig;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

/// Why an arithmetic operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undefined {
    ZeroDivisor,
    TooLarge,
}

impl Arithmetic {
    /// The operation that PostFix or EL spells this way.
    #[inline]
    pub fn named(word: &str) -> Option<Self> {
        Some(match word {
            "add" | "+" => Self::Add,
            "sub" | "-" => Self::Subtract,
            "mul" | "*" => Self::Multiply,
            "div" | "/" => Self::Divide,
            "rem" | "%" => Self::Remainder,
            _ => return None,
        })
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "−",
            Self::Multiply => "×",
            Self::Divide => "/",
            Self::Remainder => "%",
        }
    }

    pub fn divides(self) -> bool {
        matches!(self, Self::Divide | Self::Remainder)
    }

    /// Division truncates toward zero, and the remainder has the dividend's sign.
    #[inline]
    pub fn apply(self, left: &Int, right: &Int) -> Result<Int, Undefined> {
        if self.divides() && right.is_zero() {
            return Err(Undefined::ZeroDivisor);
        }
        let result = match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Remainder => left % right,
        };
        if within_limit(&result) { Ok(result) } else { Err(Undefined::TooLarge) }
    }

    /// What the operation costs beyond an ordinary transition, in units of about one.
    #[inline]
    pub fn work(self, left: &Int, right: &Int) -> u64 {
        let (left, right) = (words(left), words(right));
        match self {
            Self::Add | Self::Subtract => (left + right) / 32,
            _ => (left + 1) * (right + 1) / 64,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Comparison {
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    GreaterOrEqual,
    Greater,
}

impl Comparison {
    /// The comparison that PostFix or EL spells this way.
    #[inline]
    pub fn named(word: &str) -> Option<Self> {
        Some(match word {
            "lt" | "<" => Self::Less,
            "eq" | "=" => Self::Equal,
            "gt" | ">" => Self::Greater,
            _ => return None,
        })
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::LessOrEqual => "≤",
            Self::Equal => "=",
            Self::NotEqual => "≠",
            Self::GreaterOrEqual => "≥",
            Self::Greater => ">",
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::GreaterOrEqual => Self::Less,
            Self::Greater => Self::LessOrEqual,
        }
    }

    #[inline]
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Less => order.is_lt(),
            Self::LessOrEqual => order.is_le(),
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::GreaterOrEqual => order.is_ge(),
            Self::Greater => order.is_gt(),
        }
    }
}

/// The size in 64-bit words, whatever the platform's, so that budgets end a run at the same step everywhere.
#[inline]
pub fn words(n: &Int) -> u64 {
    size_of_val(n.as_sign_words().1).div_ceil(8) as u64
}

/// Whether `n` has at most [`Limits::DIGITS`] digits.
#[inline]
pub fn within_limit(n: &Int) -> bool {
    // 2^BITS < 10^Limits::DIGITS < 2^(BITS + 1), so the power of ten is needed only in between.
    const BITS: usize = (Limits::DIGITS as f64 * std::f64::consts::LOG2_10) as usize;
    if words(n) < BITS as u64 / 64 {
        return true;
    }
    let magnitude = n.unsigned_abs();
    match magnitude.bit_len() {
        bits if bits <= BITS => true,
        bits if bits > BITS + 1 => false,
        _ => magnitude < dashu_int::UBig::from(10u8).pow(Limits::DIGITS),
    }
}

/// Decimal digits, with the middle left out of a number too long to read.
pub fn abbreviated(n: &Int) -> String {
    const KEPT: usize = 12;
    let magnitude = n.unsigned_abs();
    if magnitude.bit_len() <= 330 {
        return n.to_string();
    }
    // Converting the whole number would take milliseconds, and a row may show dozens.
    let ten = dashu_int::UBig::from(10u8);
    let dropped = (magnitude.bit_len() as f64 * std::f64::consts::LOG10_2) as usize - KEPT - 2;
    let leading = (&magnitude / ten.pow(dropped)).to_string();
    let trailing = (&magnitude % ten.pow(KEPT)).to_string();
    let sign = if *n < Int::ZERO { "-" } else { "" };
    format!("{sign}{}…{trailing:0>KEPT$}", &leading[..KEPT])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_is_exact() {
        let power = Int::from(10).pow(Limits::DIGITS);
        assert!(!within_limit(&power) && !within_limit(&-&power));
        assert!(within_limit(&(&power - 1)) && within_limit(&(1 - &power)));
    }

    #[test]
    fn a_long_number_keeps_both_ends() {
        let n = -(Int::from(123_456_789_012_345_i64) * Int::from(10).pow(200) + Int::from(42));
        assert_eq!(abbreviated(&n), "-123456789012…000000000042");
    }
}
