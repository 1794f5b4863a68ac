//! Exact objective values that compare as fast as floats.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Neg;
use std::str::FromStr;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use serde::{Deserialize, Serialize};

/// An exact rational value. It prints, parses and serialises as an integer or as `p/q`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Cost {
    /// Within a few units in the last place of `exact`.
    approximate: f64,
    exact: Exact,
}

/// In lowest terms with a positive denominator, and `Small` whenever it fits: equal values are equal fields.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Exact {
    Small(i64, i64),
    Big(Arc<BigRational>),
}

impl Cost {
    /// `numerator / denominator`, for a positive denominator.
    pub fn fraction(numerator: i64, denominator: i64) -> Self {
        if numerator == i64::MIN {
            return Self::reduced(BigRational::new(numerator.into(), denominator.into()));
        }
        let common = if denominator == 1 { 1 } else { numerator.gcd(&denominator) };
        Self::small(numerator / common, denominator / common)
    }

    fn small(numerator: i64, denominator: i64) -> Self {
        Self {
            approximate: numerator as f64 / denominator as f64,
            exact: Exact::Small(numerator, denominator),
        }
    }

    /// For a value in lowest terms.
    pub(crate) fn reduced(value: BigRational) -> Self {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(numerator), Some(denominator)) if numerator != i64::MIN => {
                Self::small(numerator, denominator)
            }
            _ => Self { approximate: value.to_f64().unwrap_or(f64::NAN), exact: Exact::Big(Arc::new(value)) },
        }
    }

    /// The value as a float, within a few units in its last place.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        self.approximate
    }

    /// A float a little above the value, which a cost that is no greater stays below even if it is summed in floats.
    pub(crate) fn loosely(&self) -> f64 {
        self.approximate + 1e-9 * (1.0 + self.approximate.abs())
    }

    /// The value, if it is a whole number that fits.
    pub fn to_integer(&self) -> Option<i64> {
        match self.exact {
            Exact::Small(value, 1) => Some(value),
            _ => None,
        }
    }

    /// The greatest whole number that is at most `self · scale`, held within the range of an `i64`.
    pub(crate) fn floor_of_multiple(&self, scale: i64) -> i64 {
        let (numerator, denominator) = self.parts();
        let floor = (numerator * scale).div_floor(&denominator);
        floor.to_i64().unwrap_or(if floor < BigInt::ZERO { i64::MIN } else { i64::MAX })
    }

    fn parts(&self) -> (BigInt, BigInt) {
        match &self.exact {
            Exact::Small(numerator, denominator) => ((*numerator).into(), (*denominator).into()),
            Exact::Big(value) => (value.numer().clone(), value.denom().clone()),
        }
    }

    fn compare_exactly(&self, other: &Self) -> Ordering {
        match (&self.exact, &other.exact) {
            (&Exact::Small(a, b), &Exact::Small(c, d)) if b == d => a.cmp(&c),
            (&Exact::Small(a, b), &Exact::Small(c, d)) => {
                (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
            }
            (a, b) if a == b => Ordering::Equal,
            _ => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                (a * d).cmp(&(c * b))
            }
        }
    }
}

impl Ord for Cost {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let gap = self.approximate - other.approximate;
        if gap.abs() > self.approximate.abs() * 1e-14 + f64::MIN_POSITIVE {
            return if gap < 0.0 { Ordering::Less } else { Ordering::Greater };
        }
        self.compare_exactly(other)
    }
}

impl PartialOrd for Cost {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cost {
    fn eq(&self, other: &Self) -> bool {
        self.exact == other.exact
    }
}

impl Eq for Cost {}

impl Neg for &Cost {
    type Output = Cost;

    fn neg(self) -> Cost {
        match &self.exact {
            &Exact::Small(numerator, denominator) => Cost::small(-numerator, denominator),
            Exact::Big(value) => Cost::reduced(-&**value),
        }
    }
}

impl From<i64> for Cost {
    fn from(value: i64) -> Self {
        if value == i64::MIN { Self::reduced(BigInt::from(value).into()) } else { Self::small(value, 1) }
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.exact {
            Exact::Small(value, 1) => write!(out, "{value}"),
            Exact::Small(numerator, denominator) => write!(out, "{numerator}/{denominator}"),
            Exact::Big(value) => write!(out, "{value}"),
        }
    }
}

impl FromStr for Cost {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let value =
            text.parse().map_err(|_| "an exact cost must be an integer or a fraction p/q".to_owned())?;
        Ok(Self::reduced(value))
    }
}

impl From<Cost> for String {
    fn from(cost: Cost) -> Self {
        cost.to_string()
    }
}

impl TryFrom<String> for Cost {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

/// A running sum of small fractions, kept in lowest terms without any gcd of two big numbers.
pub struct FractionSum {
    numerator: BigInt,
    denominator: BigInt,
}

impl Default for FractionSum {
    fn default() -> Self {
        Self { numerator: BigInt::zero(), denominator: BigInt::one() }
    }
}

impl FractionSum {
    /// Adds `numerator / denominator`, for a positive denominator.
    pub fn add(&mut self, numerator: i128, denominator: i128) {
        if numerator == 0 {
            return;
        }
        let gcd_with = |big: &BigInt, small: i128| (big % small).to_i128().map_or(1, |rest| rest.gcd(&small));
        let common = numerator.gcd(&denominator);
        let (numerator, denominator) = (numerator / common, denominator / common);
        let shared = gcd_with(&self.denominator, denominator);
        self.denominator /= shared;
        self.numerator *= denominator / shared;
        self.numerator += &self.denominator * numerator;
        // Both fractions were in lowest terms, so only a factor of `shared` can cancel.
        let cancelled = gcd_with(&self.numerator, shared);
        self.numerator /= cancelled;
        self.denominator *= denominator / cancelled;
    }

    pub fn finish(self) -> Cost {
        Cost::reduced(BigRational::new_raw(self.numerator, self.denominator))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn sums_and_order_agree_with_big_rationals() {
        let mut random = Random::new(1);
        let mut sums = Vec::new();
        for _ in 0..300 {
            let (mut sum, mut truth) = (FractionSum::default(), BigRational::zero());
            let range = [4, 1000, 1 << 40][random.below(3)];
            for _ in 0..random.below(8) {
                let (numerator, denominator) = (random.between(-range, range), random.between(1, range));
                sum.add(numerator.into(), denominator.into());
                truth += BigRational::new(numerator.into(), denominator.into());
            }
            let cost = sum.finish();
            assert_eq!(cost.to_string(), truth.to_string());
            assert_eq!(cost.to_string().parse::<Cost>().unwrap(), cost);
            sums.push((cost, truth));
        }
        for (a, true_a) in &sums {
            for (b, true_b) in &sums {
                assert_eq!(a.cmp(b), true_a.cmp(true_b));
            }
        }
    }

    #[test]
    fn values_beyond_double_precision_stay_apart() {
        assert!(Cost::from(1 << 53) < Cost::from((1 << 53) + 1));
    }
}
