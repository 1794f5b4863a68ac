//! Exact arithmetic on the numbers of a model, and sums of variables with such coefficients.

use crate::sorting::Sorting;
use std::cmp::Ordering;
use std::fmt;
use std::ops::Neg;

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::model::{Argument, Cost, Interval, Terms, TooLarge};

/// From this size on, a bound stands for infinity, as in CPLEX and Gurobi.
pub const INFINITE: f64 = 1e20;

/// In lowest terms, with a positive denominator. Its 128 bits hold a printed double or a big M as it is written.
/// It is packed because a model has one for each of its terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(C, packed(4))]
pub struct Fraction {
    numerator: i128,
    denominator: i128,
}

/// Division is several times slower in 128 bits.
fn gcd(a: i128, b: i128) -> i128 {
    match (narrow(a), narrow(b)) {
        (Ok(a), Ok(b)) => a.gcd(&b).into(),
        _ => a.gcd(&b),
    }
}

/// The product, where it can be negated.
#[inline]
pub fn product(a: i128, b: i128) -> Result<i128, TooLarge> {
    match (i64::try_from(a), i64::try_from(b)) {
        (Ok(a), Ok(b)) => Ok(i128::from(a) * i128::from(b)),
        _ => a.checked_mul(b).filter(|&product| product != i128::MIN).ok_or(TooLarge),
    }
}

impl Fraction {
    pub const ZERO: Self = Self::whole(0);
    pub const ONE: Self = Self::whole(1);

    pub const fn whole(numerator: i64) -> Self {
        Self { numerator: numerator as i128, denominator: 1 }
    }

    /// For a positive denominator.
    pub fn new(numerator: i128, denominator: i128) -> Result<Self, TooLarge> {
        if numerator == i128::MIN {
            return Err(TooLarge);
        }
        Ok(match if denominator == 1 { 1 } else { gcd(numerator, denominator) } {
            1 => Self { numerator, denominator },
            common => Self { numerator: numerator / common, denominator: denominator / common },
        })
    }

    pub fn parts(self) -> (i128, i128) {
        (self.numerator, self.denominator)
    }

    pub fn plus(self, other: Self) -> Result<Self, TooLarge> {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        if b == d {
            return Self::new(a.checked_add(c).ok_or(TooLarge)?, b);
        }
        let common = gcd(b, d);
        let sum = product(a, d / common)?.checked_add(product(c, b / common)?);
        Self::new(sum.ok_or(TooLarge)?, product(b / common, d)?)
    }

    pub fn times(self, other: Self) -> Result<Self, TooLarge> {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        if let (Ok(numerator), Ok(denominator)) = (product(a, c), product(b, d)) {
            return Self::new(numerator, denominator);
        }
        let (first, second) = (gcd(a, d), gcd(c, b));
        Self::new(product(a / first, c / second)?, product(b / second, d / first)?)
    }

    /// For a divisor that is not 0.
    pub fn over(self, divisor: Self) -> Result<Self, TooLarge> {
        self.times(divisor.inverse())
    }

    /// For a number that is not 0.
    pub fn inverse(self) -> Self {
        let (numerator, denominator) = self.parts();
        Self { numerator: denominator * numerator.signum(), denominator: numerator.abs() }
    }

    /// The greatest number of which both are whole multiples; 0 if both are 0.
    pub fn common_step(self, other: Self) -> Result<Self, TooLarge> {
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Self::new(gcd(a, c), product(b / gcd(b, d), d)?)
    }

    pub fn abs(self) -> Self {
        if self.is_negative() { -self } else { self }
    }

    pub fn is_negative(self) -> bool {
        self.parts().0 < 0
    }

    pub fn is_whole(self) -> bool {
        self.parts().1 == 1
    }

    pub fn floor(self) -> Self {
        Self { numerator: self.parts().0.div_euclid(self.denominator), denominator: 1 }
    }

    /// The greatest whole number that is at most `self · factor`.
    pub fn floor_of_multiple(self, factor: Self) -> Result<i128, TooLarge> {
        self.times(factor).map(|exact| exact.floor().numerator).or_else(|_| {
            let floor = (self.to_large() * factor.to_large()).floor().to_integer();
            floor.to_i128().filter(|&floor| floor != i128::MIN).ok_or(TooLarge)
        })
    }

    /// Its value, if that is whole and fits 64 bits.
    pub fn to_integer(self) -> Option<i64> {
        narrow(self.numerator).ok().filter(|_| self.is_whole())
    }

    pub fn to_f64(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }

    pub fn to_large(self) -> BigRational {
        let (numerator, denominator) = self.parts();
        BigRational::new_raw(numerator.into(), denominator.into())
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
        match (product(a, d), product(c, b)) {
            (Ok(left), Ok(right)) => left.cmp(&right),
            _ => self.to_large().cmp(&other.to_large()),
        }
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&crate::format::table::decimal(&Cost::reduced(self.to_large())))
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

/// The whole numbers from `lower · factor` to `upper · factor`, for a positive factor.
pub fn whole_numbers(lower: Limit, upper: Limit, factor: Fraction) -> Result<Interval, TooLarge> {
    if lower == Limit::Above || upper == Limit::Below {
        return Ok(Interval { lower: Some(1), upper: Some(0) });
    }
    let floor = |limit: Limit| limit.finite().map(|limit| limit.floor_of_multiple(factor)).transpose();
    Ok(Interval { lower: floor(-lower)?.map(|floor| -floor), upper: floor(upper)? })
}

/// `constant + Σ coefficient · column`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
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

    pub fn times(&self, factor: Fraction) -> Result<Self, TooLarge> {
        let mut multiple = Self::default();
        multiple.add_multiple(factor, self).map(|()| multiple)
    }

    pub fn minus(mut self, other: &Self) -> Result<Self, TooLarge> {
        self.add_multiple(-Fraction::ONE, other).map(|()| self)
    }

    pub fn negated(mut self) -> Self {
        self.numbers_mut().for_each(|number| *number = -*number);
        self
    }

    /// The coefficients, and then the constant.
    pub fn numbers(&self) -> impl Iterator<Item = Fraction> + Clone {
        self.terms.iter().map(|&(_, coefficient)| coefficient).chain([self.constant])
    }

    pub fn numbers_mut(&mut self) -> impl Iterator<Item = &mut Fraction> {
        self.terms.iter_mut().map(|(_, coefficient)| coefficient).chain([&mut self.constant])
    }

    /// The least positive whole number that makes all its numbers whole.
    pub fn scale(&self) -> Result<i128, TooLarge> {
        self.numbers().try_fold(1, |scale, number| match number.parts().1 {
            1 => Ok(scale),
            denominator => product(scale / gcd(scale, denominator), denominator),
        })
    }

    /// The sum times a multiple of its [scale](Expression::scale).
    pub fn whole(&self, scale: i128) -> Result<Argument, TooLarge> {
        let whole = |number: Fraction| match number.parts() {
            (numerator, 1) => product(numerator, scale),
            (numerator, denominator) => product(numerator, scale / denominator),
        };
        let terms = self.terms.iter().map(|&(index, coefficient)| Ok((index, whole(coefficient)?)));
        Ok(Argument { terms: terms.collect::<Result<_, _>>()?, constant: whole(self.constant)? })
    }

    /// The terms and the constant times the sum's scale, and that scale, if all fit 64 bits.
    pub fn scaled(&self) -> Result<(Terms, i64, i64), TooLarge> {
        let scale = self.scale()?;
        let whole = self.whole(scale)?;
        Ok((narrow_terms(&whole.terms)?, narrow(whole.constant)?, narrow(scale)?))
    }
}

pub fn narrow_terms(terms: &[(u32, i128)]) -> Result<Terms, TooLarge> {
    let mut narrowed = Vec::with_capacity(terms.len());
    for &(index, coefficient) in terms {
        narrowed.push((index, narrow(coefficient)?));
    }
    Ok(narrowed)
}

impl TryFrom<&Argument> for Expression {
    type Error = TooLarge;

    fn try_from(Argument { terms, constant }: &Argument) -> Result<Self, TooLarge> {
        let terms = terms.iter().map(|&(index, coefficient)| Ok((index, Fraction::new(coefficient, 1)?)));
        Ok(Self { terms: terms.collect::<Result<_, _>>()?, constant: Fraction::new(*constant, 1)? })
    }
}
