//! Reads a model as exactly as its numbers allow: first as it is, and then with fewer and fewer digits.

use std::cell::{Cell, RefCell};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use crate::format::ReadError;
use crate::model::{Formula, MAX_MAGNITUDE, Remark, Rounded, TooLarge};
use crate::sorting::Sorting;

/// A printed double has no more digits.
pub const MOST_DIGITS: i32 = 17;
/// A sum keeps so many significant digits of its largest term, or is refused.
pub const LEAST_DIGITS: i32 = 12;
/// The digits that are tried in turn for the sums that continuous variables follow. They count from a sum's long
/// numbers, which may be far smaller than its largest.
const HELPER_DIGITS: [i32; 6] = [MOST_DIGITS, 15, 13, LEAST_DIGITS, 9, 6];
/// The greatest power of ten in 64 bits.
const MOST_DECIMALS: i32 = 18;

/// A numerator with fewer bits was not printed from a double.
const SHORT_BITS: u64 = 20;

/// What may be rounded.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    Exact,
    Costs,
    /// Also the sums that continuous variables follow, to so many digits.
    Helpers(i32),
}

/// One attempt at reading, and what it learns for the next.
#[derive(Default)]
pub struct Precision {
    /// Long decimals are taken digit for digit, and not as the simple fractions that they may stand for.
    pub is_literal: bool,
    stage: Stage,
    /// Some long decimal was taken for a simpler number.
    pub has_simplified: Cell<bool>,
    /// Rounding would change an objective.
    pub has_fine_costs: Cell<bool>,
    /// Rounding would change a sum that a continuous variable follows.
    pub has_fine_helpers: Cell<bool>,
    rounded: RefCell<Vec<Rounded>>,
}

/// An objective in whole numbers.
pub struct Fitted {
    pub weights: Vec<i64>,
    pub scale: i64,
    /// The most by which any value of the sum has changed.
    pub error: f64,
}

/// The digits of a positive number before its point: 3 for 120, and −1 for 0.012.
pub fn whole_digits(value: f64) -> i32 {
    (libm::floor(libm::log10(value)).max(-400.0)) as i32 + 1
}

/// The number in units of its last decimal.
pub fn in_decimals(value: &BigRational, decimals: i32) -> BigInt {
    (value * BigInt::from(10).pow(decimals.unsigned_abs())).round().to_integer()
}

impl Precision {
    pub fn rounds_costs(&self) -> bool {
        self.stage != Stage::Exact
    }

    pub fn digits_for_helpers(&self) -> Option<i32> {
        if let Stage::Helpers(digits) = self.stage { Some(digits) } else { None }
    }

    pub fn record(&self, line: u32, digits: i32) {
        self.rounded.borrow_mut().push(Rounded { line, digits: digits.unsigned_abs() });
    }

    /// Rounds an objective that is too fine to use exactly. Each coefficient comes with the greatest size of what it
    /// multiplies. Whole numbers are never changed.
    pub fn fit(&self, line: u32, terms: &[(BigRational, u64)]) -> Result<Fitted, TooLarge> {
        let is_fine = terms.iter().any(|(coefficient, _)| !coefficient.is_integer());
        self.has_fine_costs.set(self.has_fine_costs.get() || is_fine);
        if !is_fine || !self.rounds_costs() {
            return Err(TooLarge);
        }
        let size = |value: &BigRational| value.abs().to_f64().unwrap_or(f64::INFINITY);
        let sizes = terms.iter().map(|(coefficient, reach)| size(coefficient) * *reach as f64);
        let (largest, total) =
            sizes.fold((0.0, 0.0), |(largest, total), size| (size.max(largest), total + size));
        let decimals = (whole_digits(MAX_MAGNITUDE as f64 / 4.0 / total) - 1).min(MOST_DECIMALS);
        let scale = 10i64.pow(u32::try_from(decimals).map_err(|_| TooLarge)?);
        let (mut weights, mut worst, mut error) = (Vec::new(), 0f64, 0.0);
        for (coefficient, reach) in terms {
            let weight = in_decimals(coefficient, decimals);
            // A tiny number with few digits is there on purpose, as to break ties, so it may not vanish.
            if weight.is_zero() && !coefficient.is_zero() && coefficient.numer().bits() < SHORT_BITS {
                return Err(TooLarge);
            }
            let change =
                size(&(coefficient - BigRational::new(weight.clone(), scale.into()))) * *reach as f64;
            (worst, error) = (worst.max(change), error + change);
            weights.push(weight.to_i64().ok_or(TooLarge)?);
        }
        // A term's size is that of its coefficient, or of its greatest value where the steps are fine.
        let coefficient = terms.iter().map(|term| size(&term.0)).fold(0.0, f64::max);
        let of_values = whole_digits(largest) - whole_digits(1.999_999 * worst);
        let digits = of_values.max(whole_digits(coefficient) + decimals).min(MOST_DIGITS);
        if digits < LEAST_DIGITS {
            return Err(TooLarge);
        }
        self.record(line, digits);
        Ok(Fitted { weights, scale, error })
    }

    /// Says in the formula what was rounded.
    fn report(self, mut formula: Formula) -> Formula {
        formula.rounded = self.rounded.into_inner();
        formula.rounded.order_by_key(|sum| (sum.line, sum.digits));
        formula.rounded.dedup_by_key(|sum| sum.line);
        if let Some(digits) = formula.rounded.iter().map(|sum| sum.digits).min() {
            let place = match formula.rounded.len() - 1 {
                0 => "here".into(),
                1 => "here and on 1 further line".into(),
                more => format!("here and on {more} further lines"),
            };
            let text = format!(
                "the decimals {place} are too long to use exactly, so they are rounded to {digits} significant digits \
                 of each sum's largest term; the front is that of the rounded numbers"
            );
            formula.notices.push(Remark { line: formula.rounded[0].line, text });
        }
        formula.notices.order_by_key(|notice| notice.line);
        formula
    }
}

/// The formula of the first attempt whose numbers fit, or else the error of the first attempt of all.
pub fn finest(read: &dyn Fn(&Precision) -> Result<Formula, ReadError>) -> Result<Formula, ReadError> {
    let exact = Precision::default();
    let is_too_large = |error: &ReadError| error.cause.contains(&TooLarge.to_string());
    let first_error = match read(&exact) {
        Err(error) if is_too_large(&error) => error,
        outcome => return outcome.map(|formula| exact.report(formula)),
    };
    // Fractions with many different denominators can outgrow the limit where their decimals do not.
    let readings = if exact.has_simplified.get() { &[false, true][..] } else { &[false] };
    let costs = exact.has_fine_costs.get().then_some(Stage::Costs);
    let helpers = HELPER_DIGITS.map(Stage::Helpers);
    let stages = [Stage::Exact]
        .into_iter()
        .chain(costs)
        .chain(helpers.into_iter().filter(|_| exact.has_fine_helpers.get()));
    for (stage, is_literal) in
        stages.flat_map(|stage| readings.iter().map(move |&literal| (stage, literal))).skip(1)
    {
        let precision = Precision { is_literal, stage, ..Precision::default() };
        match read(&precision) {
            Err(error) if is_too_large(&error) => {}
            outcome => return outcome.map(|formula| precision.report(formula)),
        }
    }
    Err(first_error)
}
