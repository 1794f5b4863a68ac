//! Exact numbers as files write them: integers, decimals and exponents.

use num_integer::Integer;

use super::{limits, quote, text};
use crate::model::TooLarge;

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

    fn unsigned(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let decimals = decimals.trim_end_matches('0');
        let append = |value: i128, digit: u8| value.checked_mul(10)?.checked_add((digit - b'0').into());
        let value = whole.bytes().chain(decimals.bytes()).try_fold(0, append)?;
        let exponent = exponent.parse::<i32>().ok()?.checked_sub(decimals.len() as i32)?;
        let power = 10i128.checked_pow(exponent.unsigned_abs())?;
        Some(if exponent < 0 { Self::fraction(value, power) } else { Self::whole(value.checked_mul(power)?) })
    }
}
