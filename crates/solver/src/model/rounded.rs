//! Sums whose numbers had to be rounded, and the check of a solution against the numbers as they were written.

use serde::{Deserialize, Serialize};

/// An objective or a constraint whose decimals were too long to use exactly.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Rounded {
    /// The line on which the file states it.
    pub line: u32,
    /// The significant digits of its largest term that are kept, at least 12.
    pub digits: u32,
}

/// What an [`Unrounded`] sum is held against.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Standard {
    /// The ends of the constraint with this index.
    Constraint(usize, f64, f64),
    /// The minimised cost in the objective with this index.
    Objective(usize),
}

/// A sum in the file's own numbers, over the model's values in their steps.
#[derive(Clone, Debug)]
pub struct Unrounded {
    pub(crate) line: u32,
    pub(crate) terms: Vec<(u32, f64)>,
    pub(crate) constant: f64,
    pub(crate) standard: Standard,
    /// The most by which rounding can have changed the sum.
    pub(crate) tolerance: f64,
}

impl Unrounded {
    pub(super) fn is_between(&self, lower: f64, upper: f64, values: &[i64]) -> bool {
        let terms =
            self.terms.iter().map(|&(index, coefficient)| coefficient * values[index as usize] as f64);
        let (sum, size) = terms
            .fold((self.constant, self.constant.abs()), |(sum, size), term| (sum + term, size + term.abs()));
        let slack = self.tolerance + size * f64::EPSILON * (self.terms.len() + 4) as f64;
        lower - slack <= sum && sum <= upper + slack
    }
}
