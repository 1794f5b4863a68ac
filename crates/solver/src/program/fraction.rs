//! Exact arithmetic on the numbers of a model, and sums of variables with such coefficients.

use crate::sorting::Sorting;
use std::cmp::Ordering;
use std::fmt;
use std::ops::Neg;

use num_integer::Integer;

use crate::model::{Cost, Terms, TooLarge};

/// From this size on, a bound stands for infinity, as in CPLEX and Gurobi.
pub const INFINITE: f64 = 1e20;

/// In lowest terms, with a positive denominator. Any product of two fits in 128 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    numerator: i64,
    denominator: i64,
}

impl Fraction {
    pub const ZERO: Self = Self::whole(0);
    pub const ONE: Self = Self::whole(1);

    /// For a value above `i64::MIN`.
    pub const fn whole(numerator: i64) -> Self {
        Self { numerator, denominator: 1 }
    }

    /// For a positive denominator.
    pub fn new(numerator: i128, denominator: i128) -> Result<Self, TooLarge> {
        // Division is several times slower in 128 bits.
        if denominator == 1 {
            return narrow(numerator).map(Self::whole);
        } else if let (Ok(numerator), Ok(denominator)) = (narrow(numerator), narrow(denominator)) {
            let common = numerator.gcd(&denominator);
            return Ok(Self { numerator: numerator / common, denominator: denominator / common });
        }
        let common = numerator.gcd(&denominator);
        Ok(Self { numerator: narrow(numerator / common)?, denominator: narrow(denominator / common)? })
    }

    pub fn parts(self) -> (i128, i128) {
        (self.numerator.into(), self.denominator.into())
    }

    pub fn plus(self, other: Self) -> Result<Self, TooLarge> {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Self::new(a * d + c * b, b * d)
    }

    pub fn times(self, other: Self) -> Result<Self, TooLarge> {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Self::new(a * c, b * d)
    }

    /// For a number that is not 0.
    pub fn inverse(self) -> Self {
        Self { numerator: self.denominator * self.numerator.signum(), denominator: self.numerator.abs() }
    }

    pub fn floor(self) -> i64 {
        self.numerator.div_euclid(self.denominator)
    }

    pub fn to_integer(self) -> Option<i64> {
        (self.denominator == 1).then_some(self.numerator)
    }

    pub fn to_f64(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }
}

/// The value in 64 bits, where it can be negated.
pub fn narrow(value: i128) -> Result<i64, TooLarge> {
    i64::try_from(value).ok().filter(|&value| value != i64::MIN).ok_or(TooLarge)
}

impl Default for Fraction {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Neg for Fraction {
    type Output = Self;

    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        (a * d).cmp(&(c * b))
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&crate::format::table::decimal(&Cost::fraction(self.numerator, self.denominator)))
    }
}

/// A number where infinity is allowed too: a bound or a right-hand side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Limit {
    Below,
    At(Fraction),
    Above,
}

impl Limit {
    pub fn finite(self) -> Option<Fraction> {
        if let Self::At(value) = self { Some(value) } else { None }
    }

    pub fn plus(self, other: Fraction) -> Result<Self, TooLarge> {
        self.finite().map_or(Ok(self), |value| value.plus(other).map(Self::At))
    }
}

impl Neg for Limit {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Self::Below => Self::Above,
            Self::At(value) => Self::At(-value),
            Self::Above => Self::Below,
        }
    }
}

/// `constant + Σ coefficient · column`.
#[derive(Clone, Debug, Default)]
pub struct Expression {
    pub terms: Vec<(u32, Fraction)>,
    pub constant: Fraction,
}

impl Expression {
    pub fn column(index: u32) -> Self {
        Self { terms: vec![(index, Fraction::ONE)], constant: Fraction::ZERO }
    }

    pub fn constant(constant: Fraction) -> Self {
        Self { terms: Vec::new(), constant }
    }

    pub fn add_multiple(&mut self, factor: Fraction, other: &Self) -> Result<(), TooLarge> {
        for &(index, coefficient) in &other.terms {
            self.terms.push((index, coefficient.times(factor)?));
        }
        self.constant = self.constant.plus(other.constant.times(factor)?)?;
        Ok(())
    }

    /// Leaves each column once, in rising order, and none with a coefficient of 0.
    pub fn merge(&mut self) -> Result<(), TooLarge> {
        self.terms.order_by_key(|&(index, _)| index);
        let mut outcome = Ok(());
        self.terms.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                outcome = outcome.and_then(|()| kept.1.plus(next.1).map(|sum| kept.1 = sum));
            }
            next.0 == kept.0
        });
        self.terms.retain(|&(_, coefficient)| coefficient != Fraction::ZERO);
        outcome
    }

    /// The terms and the constant times the least positive number that makes them whole, and that number.
    pub fn scaled(&self) -> Result<(Terms, i64, i64), TooLarge> {
        let numbers = self.terms.iter().map(|&(_, coefficient)| coefficient);
        let widen = |scale: i64, number: Fraction| match number.denominator {
            1 => Ok(scale),
            denominator => (scale / scale.gcd(&denominator)).checked_mul(denominator).ok_or(TooLarge),
        };
        let scale = numbers.chain([self.constant]).try_fold(1, widen)?;
        let whole =
            |number: Fraction| narrow(i128::from(number.numerator) * i128::from(scale / number.denominator));
        let terms = self.terms.iter().map(|&(index, coefficient)| Ok((index, whole(coefficient)?)));
        Ok((terms.collect::<Result<_, _>>()?, whole(self.constant)?, scale))
    }
}
