//! Rounds the sums that continuous variables and functions follow, whose steps would otherwise be too fine.
//!
//! A constraint on integers alone is never rounded: the encoding takes numbers of any length there.

use num_traits::ToPrimitive;

use super::precision::{LEAST_DIGITS, MOST_DIGITS, Precision, in_decimals, whole_digits};
use super::{Expression, Fraction, Limit, Program, fault};
use crate::format::ReadError;
use crate::model::TooLarge;

/// A number with a larger denominator is taken for a printed double.
const MOST_DENOMINATOR: i128 = 100_000_000;

/// A row as the file has it.
pub struct Original {
    pub row: usize,
    pub sum: Expression,
    pub ends: [Limit; 2],
    /// The most by which each of its numbers has changed.
    pub change: f64,
}

fn is_long(number: Fraction) -> bool {
    number.parts().1 > MOST_DENOMINATOR
}

/// Rounds a sum and the limits on it, and gives the decimals that are left. They are counted from the largest long
/// coefficient, so that a big M takes none away, but the largest number of all keeps enough digits too.
fn round(
    sum: &mut Expression,
    ends: &mut [&mut Limit],
    line: u32,
    digits: i32,
    precision: &Precision,
) -> Result<i32, TooLarge> {
    let largest = |numbers: &mut dyn Iterator<Item = Fraction>| {
        numbers.map(|number| number.abs().to_f64()).reduce(f64::max)
    };
    let of_all = largest(&mut sum.numbers().chain(ends.iter().filter_map(|end| end.finite()))).unwrap_or(1.0);
    let of_long = largest(&mut sum.terms.iter().map(|term| term.1).filter(|&number| is_long(number)));
    let decimals = (digits - whole_digits(of_long.unwrap_or(of_all.min(1.0))))
        .max(LEAST_DIGITS - whole_digits(of_all))
        .max(0);
    let scale = 10i128.checked_pow(decimals.unsigned_abs()).ok_or(TooLarge)?;
    let limits = ends
        .iter_mut()
        .filter_map(|end| if let Limit::At(number) = &mut **end { Some(number) } else { None });
    for number in sum.numbers_mut().chain(limits) {
        *number = Fraction::new(in_decimals(&number.to_large(), decimals).to_i128().ok_or(TooLarge)?, scale)?;
    }
    sum.merge()?;
    precision.record(line, (decimals + whole_digits(of_all)).min(MOST_DIGITS));
    Ok(decimals)
}

impl Program {
    /// Rounds as far as `precision` allows, and tells it whether there is anything to round.
    pub(super) fn round(&mut self, precision: &Precision) -> Result<Vec<Original>, ReadError> {
        let is_fine = |sum: &Expression| sum.numbers().any(|number| !number.is_whole());
        precision.has_fine_costs.set(self.goals.iter().any(|goal| is_fine(&goal.sum)));
        let digits = || {
            precision.has_fine_helpers.set(true);
            precision.digits_for_helpers()
        };
        let is_continuous = |&(index, _): &(u32, Fraction)| {
            self.columns.get(index as usize).is_some_and(|column| !column.integer && column.fixed().is_none())
        };
        let mut originals = Vec::new();
        for (place, row) in
            self.rows.iter_mut().enumerate().filter(|(_, row)| row.sum.terms.iter().any(is_continuous))
        {
            let ends = [row.lower, row.upper];
            if row.sum.numbers().chain(ends.into_iter().filter_map(Limit::finite)).any(is_long)
                && let Some(digits) = digits()
            {
                let sum = row.sum.clone();
                let decimals =
                    round(&mut row.sum, &mut [&mut row.lower, &mut row.upper], row.line, digits, precision);
                let decimals = decimals.map_err(|cause| fault(row.line, cause))?;
                originals.push(Original {
                    row: place,
                    sum,
                    ends,
                    change: 0.5 * libm::pow(10.0, (-decimals).into()),
                });
            }
        }
        for function in &mut self.functions {
            let is_exact =
                |sum: &Expression| function.operation.is_test() && !sum.terms.iter().any(is_continuous);
            for sum in
                function.arguments.iter_mut().filter(|sum| !is_exact(sum) && sum.numbers().any(is_long))
            {
                let Some(digits) = digits() else { continue };
                round(sum, &mut [], function.line, digits, precision)
                    .map_err(|cause| fault(function.line, cause))?;
            }
        }
        Ok(originals)
    }
}
