//! MathProg's numbers. They are exact fractions for as long as they can be. A root, a logarithm or a number past
//! 128 bits is approximate: it is a double, and becomes a number of the model with the digits that it prints with.

use std::cmp::Ordering;
use std::fmt;

use super::syntax::Operator;
use crate::format::number::Number;
use crate::model::TooLarge;
use crate::program::{Fraction, INFINITE, Limit};

/// Doubles hold every whole number up to here.
const MOST_WHOLE: f64 = (1u64 << 53) as f64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Real {
    Exact(Fraction),
    /// The bits of a double that is not NaN.
    Approximate(u64),
}

impl Real {
    pub const ZERO: Self = Self::Exact(Fraction::ZERO);
    pub const INFINITY: Self = Self::Approximate(f64::INFINITY.to_bits());

    pub fn whole(value: i64) -> Self {
        Self::Exact(Fraction::whole(value))
    }

    pub fn parse(word: &str) -> Result<Self, String> {
        Fraction::parse(word).map(Self::Exact).or_else(|cause| {
            let is_number = Number::length(word.trim_start_matches(['+', '-']).as_bytes()) > 0;
            word.parse().ok().filter(|_| is_number).map_or(Err(cause), Self::approximate)
        })
    }

    pub fn approximate(value: f64) -> Result<Self, String> {
        if value.is_nan() {
            Err("this has no value for these numbers".into())
        } else {
            Ok(Self::Approximate(value.to_bits()))
        }
    }

    /// Exact if the double is a whole number.
    pub fn rounded(value: f64) -> Result<Self, String> {
        if value.fract() == 0.0 && value.abs() <= MOST_WHOLE {
            Ok(Self::whole(value as i64))
        } else {
            Self::approximate(value)
        }
    }

    pub fn to_f64(self) -> f64 {
        match self {
            Self::Exact(fraction) => fraction.to_f64(),
            Self::Approximate(bits) => f64::from_bits(bits),
        }
    }

    pub fn exact(self) -> Result<Fraction, String> {
        match self {
            Self::Exact(fraction) => Ok(fraction),
            _ if self.to_f64().abs() >= MOST_WHOLE => {
                Err(format!("the number {self} is too large to handle exactly"))
            }
            _ => Err(format!("the number {self} has no exact value; round it, as with `round(…, 6)`")),
        }
    }

    pub fn to_integer(self) -> Option<i64> {
        if let Self::Exact(fraction) = self { fraction.to_integer() } else { None }
    }

    /// As a number of the model.
    pub fn printed(self) -> Result<Fraction, String> {
        match self {
            Self::Approximate(_) if self.to_f64().abs() < 1e-15 => {
                Fraction::parse(&format!("{:.30}", self.to_f64()))
            }
            Self::Approximate(_) if self.to_f64().abs() < MOST_WHOLE => {
                Fraction::parse(&format!("{:e}", self.to_f64()))
            }
            _ => self.exact(),
        }
    }

    /// The infinity that it stands for as a bound or a right-hand side, if any.
    pub fn as_infinity(self) -> Option<Limit> {
        (self.to_f64().abs() >= INFINITE)
            .then(|| if self.is_negative() { Limit::Below } else { Limit::Above })
    }

    pub fn compare(self, other: Self) -> Ordering {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) => a.cmp(&b),
            _ => self.to_f64().partial_cmp(&other.to_f64()).unwrap_or(Ordering::Equal),
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Exact(fraction) => Self::Exact(-fraction),
            _ => Self::Approximate((-self.to_f64()).to_bits()),
        }
    }

    pub fn is_negative(self) -> bool {
        self.compare(Self::ZERO).is_lt()
    }

    pub fn floor(self) -> Result<Self, String> {
        match self {
            Self::Exact(fraction) => Ok(Self::Exact(fraction.floor())),
            _ => Self::rounded(libm::floor(self.to_f64())),
        }
    }

    /// The whole number next to it towards 0.
    pub fn truncated(self) -> Result<Self, String> {
        if self.is_negative() { self.negated().floor().map(Self::negated) } else { self.floor() }
    }

    /// Whole numbers that outgrow 128 bits are refused, since nobody expects them to be rounded.
    fn combine(
        self,
        other: Self,
        exact: fn(Fraction, Fraction) -> Result<Fraction, TooLarge>,
        approximate: f64,
    ) -> Result<Self, String> {
        let (Self::Exact(a), Self::Exact(b)) = (self, other) else { return Self::approximate(approximate) };
        match exact(a, b) {
            Ok(fraction) => Ok(Self::Exact(fraction)),
            Err(cause) if a.is_whole() && b.is_whole() => Err(cause.to_string()),
            Err(_) => Self::approximate(approximate),
        }
    }

    fn power(self, exponent: Self) -> Result<Self, String> {
        let exact = || {
            let (base, exponent) = (self.exact().ok()?, exponent.to_integer()?);
            let (above, below) = if exponent < 0 { base.inverse() } else { base }.parts();
            let exponent = u32::try_from(exponent.unsigned_abs()).ok()?;
            let raised = |part: i128| part.checked_pow(exponent);
            Fraction::new(raised(above)?, raised(below)?).ok()
        };
        match exponent {
            _ if self == Self::ZERO && exponent.is_negative() => Err("this divides by 0".into()),
            Self::Exact(half) if half.parts() == (1, 2) => self.root(),
            _ => exact().map_or_else(
                || Self::approximate(libm::pow(self.to_f64(), exponent.to_f64())),
                |it| Ok(Self::Exact(it)),
            ),
        }
    }

    /// The square root.
    pub fn root(self) -> Result<Self, String> {
        let root = |part: i128| part.checked_isqrt().filter(|root| root * root == part);
        let exact =
            self.exact().ok().and_then(|it| Fraction::new(root(it.parts().0)?, root(it.parts().1)?).ok());
        exact.map_or_else(|| Self::approximate(libm::sqrt(self.to_f64())), |it| Ok(Self::Exact(it)))
    }

    /// For the operators of arithmetic.
    pub fn apply(self, operator: Operator, other: Self) -> Result<Self, String> {
        use Operator::*;
        if let Some(result) =
            self.to_integer().zip(other.to_integer()).and_then(|(a, b)| in_whole_numbers(a, operator, b))
        {
            return Ok(Self::whole(result));
        }
        let (a, b) = (self.to_f64(), other.to_f64());
        match operator {
            Plus => self.combine(other, Fraction::plus, a + b),
            Minus => self.apply(Plus, other.negated()),
            Less if self.compare(other).is_le() => Ok(Self::ZERO),
            Less => self.apply(Minus, other),
            Times if self == Self::ZERO || other == Self::ZERO => Ok(Self::ZERO),
            Times => self.combine(other, Fraction::times, a * b),
            Over | Div if b == 0.0 => Err("this divides by 0".into()),
            Over => self.combine(other, |a, b| a.times(b.inverse()), a / b),
            Div => self.apply(Over, other)?.truncated(),
            Mod if b == 0.0 => Ok(self),
            Mod => self.apply(Minus, self.apply(Over, other)?.floor()?.apply(Times, other)?),
            _ => self.power(other),
        }
    }
}

/// The common cases, without the cost of fractions.
#[inline]
fn in_whole_numbers(a: i64, operator: Operator, b: i64) -> Option<i64> {
    let result = match operator {
        Operator::Plus => a.checked_add(b),
        Operator::Minus => a.checked_sub(b),
        Operator::Times => a.checked_mul(b),
        Operator::Div => a.checked_div(b),
        Operator::Mod if b > 0 => Some(a.rem_euclid(b)),
        Operator::Power => a.checked_pow(b.try_into().ok()?),
        _ => None,
    };
    result.filter(|&result| result != i64::MIN)
}

impl fmt::Display for Real {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self, self.to_f64()) {
            (Self::Exact(fraction), _) => fraction.fmt(out),
            (_, value) if (1e-5..1e16).contains(&value.abs()) => write!(out, "{value}"),
            (_, value) => write!(out, "{value:e}"),
        }
    }
}
