//! Reads a long decimal as the number that a program meant when it printed a double: `0.3333333333333333` is 1/3.
//!
//! Doubles only propose that number. Whatever is read is then exact, like every other number.

use std::cell::{Cell, RefCell};

use super::number::Number;
use super::{ReadError, quote};
use crate::model::{Formula, Remark};
use crate::program::precision::{Precision, finest};
use crate::program::{Fraction, INFINITE, Limit};

/// A decimal with so many significant digits is a printed double.
const PRINTED_DIGITS: usize = 15;
/// The relative error of a printed double: its last digit, and the drift of a sum of some dozens.
const DRIFT: f64 = 1e-14;
/// However large a number is, it keeps its halves and its cents.
const MOST_CHANGE: f64 = 1e-3;
/// The digits of a decimal that is preferred to any fraction, and of one that is still short.
const SHORTEST_DIGITS: usize = 8;
const SHORT_DIGITS: usize = 12;
/// The product of a simple fraction's two parts, without their final zeros. Few doubles are near one by chance.
const SIMPLE: f64 = 1e10;
/// The same, for a fraction that a short decimal may have been rounded from.
const SIMPLEST: f64 = 1e6;

/// Reads the numbers of one file, and remembers what its author should be told about them.
pub struct Decimals<'a> {
    text: &'a str,
    pub precision: &'a Precision,
    /// The first number that was changed, and the first that looks rounded but is too short for that.
    notices: RefCell<[Option<Remark>; 2]>,
}

/// The number that a double stands for, just as if a program had printed it into a file.
pub fn of_double(value: f64) -> Result<Fraction, String> {
    let text = &format!("{value:e}");
    Decimals::new(text, &Precision::default()).fraction(text)
}

/// Runs a reader as often as it takes for its numbers to fit, and adds the notices about them.
pub fn read_with(
    text: &str,
    read: impl Fn(&Decimals) -> Result<Formula, ReadError>,
) -> Result<Formula, ReadError> {
    let first_simplified = Cell::new(0);
    finest(&|precision| {
        let decimals = Decimals::new(text, precision);
        let outcome = read(&decimals);
        let [mut simplified, rounded] = decimals.notices.take();
        if let Some(notice) = &simplified {
            precision.has_simplified.set(true);
            first_simplified.set(notice.line);
        } else if precision.is_literal {
            let text = "long decimals are read exactly as written, because the fractions that they may stand \
                        for have too large a common denominator";
            simplified = Some(Remark { line: first_simplified.get(), text: text.into() });
        }
        let mut formula = outcome?;
        formula.notices.extend(simplified.into_iter().chain(rounded));
        Ok(formula)
    })
}

impl<'a> Decimals<'a> {
    pub fn new(text: &'a str, precision: &'a Precision) -> Self {
        Self { text, precision, notices: RefCell::default() }
    }

    /// Reads a whole word, with its sign. It is a slice of the file.
    #[inline]
    pub fn number(&self, word: &str) -> Result<Number, String> {
        self.meant(word, word).map_or_else(|| Number::parse(word), Ok)
    }

    pub fn fraction(&self, word: &str) -> Result<Fraction, String> {
        self.respelled(word, word)
    }

    /// Also reads `inf` and `infinity`.
    pub fn limit(&self, word: &str) -> Result<Limit, String> {
        self.respelled_limit(word, word)
    }

    /// Reads `word` in place of `written`, which is a slice of the file.
    pub fn respelled_limit(&self, word: &str, written: &str) -> Result<Limit, String> {
        match word.parse::<f64>() {
            Ok(value) if value >= INFINITE => Ok(Limit::Above),
            Ok(value) if value <= -INFINITE => Ok(Limit::Below),
            _ => self.respelled(word, written).map(Limit::At),
        }
    }

    fn respelled(&self, word: &str, written: &str) -> Result<Fraction, String> {
        let meant = self.meant(word, written).and_then(|it| Fraction::new(it.numerator, it.denominator).ok());
        meant.map_or_else(|| Fraction::parse(word), Ok)
    }

    /// The number that `word` stands for, if that is not the one that it spells.
    #[inline]
    fn meant(&self, word: &str, written: &str) -> Option<Number> {
        if word.len() <= SHORT_DIGITS || self.precision.is_literal {
            None
        } else {
            self.meant_by_long(word, written)
        }
    }

    fn meant_by_long(&self, word: &str, written: &str) -> Option<Number> {
        let unsigned = word.strip_prefix(|sign| sign == '+' || super::text::is_minus(sign)).unwrap_or(word);
        if Number::length(unsigned.as_bytes()) != unsigned.len()
            || unsigned.len() > super::limits::NUMBER_LENGTH
        {
            return None;
        }
        let digits = unsigned.split(['e', 'E']).next()?.replace('.', "");
        let digits = digits.trim_start_matches('0');
        let (needed, exact) = (digits.trim_end_matches('0').len(), Number::parse(unsigned).ok());
        let value = unsigned.parse::<f64>().ok().filter(|value| value.is_normal() && *value < INFINITE)?;
        if needed < SHORT_DIGITS || exact.is_some_and(|exact| exact.denominator == 1) {
            return None;
        }
        let sign = if word.starts_with(super::text::is_minus) { "-" } else { "" };
        if digits.len() < PRINTED_DIGITS || needed == SHORT_DIGITS {
            let near = fraction_near(value, 1e-11 * value, SIMPLEST).filter(|&near| Some(near) != exact)?;
            self.notice(1, written, || {
                let near = shown(near);
                format!("is read exactly, and not as {sign}{near}; if that is meant, write 15 digits or more")
            });
            return None;
        }
        let meant = simplest(value).filter(|&meant| Some(meant) != exact)?;
        self.notice(0, written, || {
            let rule = "a decimal of 15 digits or more stands for a short one or a simple fraction, if one is \
                        within a double's rounding error";
            format!("is read as {sign}{}: {rule}", shown(meant))
        });
        Some(if sign.is_empty() { meant } else { meant.negated() })
    }

    fn notice(&self, kind: usize, written: &str, text: impl FnOnce() -> String) {
        self.notices.borrow_mut()[kind].get_or_insert_with(|| Remark {
            line: ReadError::within(self.text, written, "").line,
            text: format!("{} {}", quote(written), text()),
        });
    }
}

/// A positive number as a decimal if it has a short one, and otherwise as a fraction.
fn shown(number: Number) -> String {
    let decimal = (number.numerator as f64 / number.denominator as f64).to_string();
    let is_exact = Number::parse(&decimal) == Ok(number);
    if is_exact { decimal } else { format!("{}/{}", number.numerator, number.denominator) }
}

/// The short decimal or simple fraction within the rounding error of a positive double.
fn simplest(value: f64) -> Option<Number> {
    let error = (DRIFT * value).min(MOST_CHANGE);
    let decimal = |digits: usize, error: f64| {
        let text = format!("{value:.*e}", digits - 1);
        text.parse::<f64>().ok().filter(|near| (near - value).abs() <= error)?;
        Number::parse(&text).ok()
    };
    decimal(SHORTEST_DIGITS, error)
        .or_else(|| fraction_near(value, error, SIMPLE))
        .or_else(|| decimal(SHORT_DIGITS, error))
        .or_else(|| decimal(PRINTED_DIGITS - 1, 0.0))
}

/// A fraction within `error` of a positive value, or of its digits before the power of ten is applied.
fn fraction_near(value: f64, error: f64, most_size: f64) -> Option<Number> {
    convergent_near(value, error, most_size).or_else(|| {
        let text = format!("{value:e}");
        let (digits, exponent) = text.split_once('e')?;
        let (digits, power) = (digits.parse::<f64>().ok()?, Number::parse(&format!("1e{exponent}")).ok()?);
        convergent_near(digits, error / value * digits, most_size)?.times(power).ok()
    })
}

/// The first convergent of the value's continued fraction that is close and simple enough.
fn convergent_near(value: f64, error: f64, most_size: f64) -> Option<Number> {
    let without_zeros = |mut number: f64| {
        while number > 0.0 && number % 10.0 == 0.0 {
            number /= 10.0;
        }
        number
    };
    let (mut rest, mut earlier, mut latest) = (value, (0.0, 1.0), (1.0, 0.0));
    loop {
        let whole = rest.floor();
        (earlier, latest) = (latest, (whole * latest.0 + earlier.0, whole * latest.1 + earlier.1));
        let (above, below) = latest;
        // Denominators grow at least as fast as Fibonacci's numbers, so this soon ends the loop.
        if above.max(below) > 1e12 {
            return None;
        } else if (above / below - value).abs() <= error
            && without_zeros(above) * without_zeros(below) <= most_size
        {
            return Some(Number::fraction(above as i128, below as i128));
        }
        rest = 1.0 / (rest - whole);
    }
}
