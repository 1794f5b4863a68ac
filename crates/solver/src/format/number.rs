//! Exact numbers as files write them: integers, decimals and exponents.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;

use super::{limits, quote, text};
use crate::model::TooLarge;
use crate::program::Fraction;

/// A little more than doubles can have.
const MOST_EXPONENT: u32 = 400;

/// A fraction in lowest terms, with a positive denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number {
    pub numerator: i128,
    pub denominator: i128,
}

impl Number {
    pub const ONE: Self = Self::whole(1);

    pub const fn whole(numerator: i128) -> Self {
        Self { numerator, denominator: 1 }
    }

    /// For a positive denominator.
    pub fn fraction(numerator: i128, denominator: i128) -> Self {
        let common = if denominator == 1 { 1 } else { numerator.gcd(&denominator) };
        Self { numerator: numerator / common, denominator: denominator / common }
    }

    pub fn negated(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }

    pub fn times(self, other: Self) -> Result<Self, TooLarge> {
        let numerator = self.numerator.checked_mul(other.numerator).filter(|&product| product != i128::MIN);
        let denominator = self.denominator.checked_mul(other.denominator);
        Ok(Self::fraction(numerator.ok_or(TooLarge)?, denominator.ok_or(TooLarge)?))
    }

    /// The inverse of a positive number.
    pub fn inverse(self) -> Self {
        Self { numerator: self.denominator, denominator: self.numerator }
    }

    pub fn to_integer(self) -> Option<i128> {
        (self.denominator == 1).then_some(self.numerator)
    }

    /// The length of the unsigned number that `bytes` starts with; 0 if there is none.
    pub fn length(bytes: &[u8]) -> usize {
        let digits =
            |from: usize| from + bytes[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let whole = digits(0);
        let end = if bytes.get(whole) == Some(&b'.') { digits(whole + 1) } else { whole };
        match bytes[end..] {
            _ if whole == 0 && end <= 1 => 0,
            [b'e' | b'E', b'0'..=b'9', ..] => digits(end + 1),
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
            _ => end,
        }
    }

    /// Whether a whole word is a number, with its signs.
    pub fn is_spelled(word: &str) -> bool {
        let digits = word.trim_start_matches(|c| c == '+' || text::is_minus(c));
        !digits.is_empty() && Self::length(digits.as_bytes()) == digits.len()
    }

    /// Reads a whole word, with its sign.
    pub fn parse(word: &str) -> Result<Self, String> {
        if let Ok(small) = word.parse::<i64>()
            && word.len() <= limits::NUMBER_LENGTH
        {
            return Ok(Self::whole(small.into()));
        }
        let negative = word.strip_prefix(text::is_minus);
        let digits = negative.or(word.strip_prefix('+')).unwrap_or(word);
        if digits.is_empty() || Self::length(digits.as_bytes()) != digits.len() {
            return Err(format!("expected a number, but found {}", quote(word)));
        }
        if digits.len() > limits::NUMBER_LENGTH {
            return Err(limits::exceeded("digits in this number", limits::NUMBER_LENGTH));
        }
        let value = Self::unsigned(digits).ok_or_else(|| {
            format!("the number {} is too large or too fine to handle exactly", quote(word))
        })?;
        Ok(if negative.is_some() { value.negated() } else { value })
    }

    pub fn to_large(self) -> BigRational {
        BigRational::new_raw(self.numerator.into(), self.denominator.into())
    }

    /// The value of an unsigned number that is too large or too fine for [`Number::parse`], within reason.
    pub fn large(text: &str) -> Option<BigRational> {
        let (digits, exponent) = Self::digits(text).filter(|_| text.len() <= limits::NUMBER_LENGTH)?;
        let value = digits.fold(BigInt::ZERO, |value, digit| value * 10u8 + digit);
        let power = (exponent.unsigned_abs() <= MOST_EXPONENT)
            .then(|| BigInt::from(10).pow(exponent.unsigned_abs()))?;
        Some(if exponent < 0 { BigRational::new(value, power) } else { (value * power).into() })
    }

    /// The digits of an unsigned number, and the power of ten that they are multiplied by.
    fn digits(text: &str) -> Option<(impl Iterator<Item = u8>, i32)> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let decimals = decimals.trim_end_matches('0');
        let exponent = exponent.parse::<i32>().ok()?.checked_sub(decimals.len() as i32)?;
        Some((whole.bytes().chain(decimals.bytes()).map(|digit| digit - b'0'), exponent))
    }

    fn unsigned(text: &str) -> Option<Self> {
        let (mut digits, exponent) = Self::digits(text)?;
        let value =
            digits.try_fold(0, |value: i128, digit| value.checked_mul(10)?.checked_add(digit.into()))?;
        let power = 10i128.checked_pow(exponent.unsigned_abs())?;
        Some(if exponent < 0 { Self::fraction(value, power) } else { Self::whole(value.checked_mul(power)?) })
    }
}

impl Fraction {
    /// Reads a whole word, with its sign.
    pub fn parse(word: &str) -> Result<Self, String> {
        let number = Number::parse(word)?;
        Self::new(number.numerator, number.denominator)
            .map_err(|_| format!("the number {} is too large or too fine to handle exactly", quote(word)))
    }
}
