//! How far a front can be off, as a share of the better value. All of it is exact, and rounded outwards.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Units in a share of 1, so that a unit is a millionth of a percent.
const WHOLE: u64 = 100_000_000;
const UNITS_PER_PERCENT: f64 = 1e6;
/// Beyond fifteen digits a float would not print as the decimal that it stands for.
const WIDEST: u64 = 999_999_999_999_999;

/// A minimised value `p` is within a gap `g` of `q` if `p ≤ q + |q| · g`.
///
/// A bound stands for every value from it upwards. So no gap puts a positive value within reach of a bound
/// that is not positive: a solution may cost 0, and nothing else is within any share of that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Gap(u64);

impl Gap {
    /// The gap of a complete front.
    pub const ZERO: Self = Self(0);
    pub(crate) const UNBOUNDED: Self = Self(u64::MAX);

    /// The widest gap that is at most this percentage.
    pub fn at_most(percent: f64) -> Self {
        let units = (percent * UNITS_PER_PERCENT).round();
        Self((units as u64).saturating_sub((units / UNITS_PER_PERCENT > percent).into()).min(WIDEST))
    }

    /// The narrowest gap that is at least this percentage.
    pub fn at_least(percent: f64) -> Self {
        let units = (percent * UNITS_PER_PERCENT).round();
        Self::of_units(u128::from(units as u64) + u128::from(units / UNITS_PER_PERCENT < percent))
    }

    fn of_units(units: u128) -> Self {
        if units > WIDEST.into() { Self::UNBOUNDED } else { Self(units as u64) }
    }

    /// The narrowest gap that puts `value` within reach of `bound`.
    pub(crate) fn between(value: i64, bound: i64) -> Self {
        if value <= bound {
            Self::ZERO
        } else if bound <= 0 && value > 0 {
            Self::UNBOUNDED
        } else {
            let excess = u128::from(value.abs_diff(bound)) * u128::from(WHOLE);
            Self::of_units(excess.div_ceil(bound.unsigned_abs().into()))
        }
    }

    /// The worst value that is within this gap of `bound`.
    pub(crate) fn above(self, bound: i64) -> i64 {
        if self == Self::UNBOUNDED {
            return i64::MAX;
        }
        let allowance = i128::from(bound).abs() * i128::from(self.0) / i128::from(WHOLE);
        (i128::from(bound) + allowance).min(if bound > 0 { i64::MAX } else { 0 }.into()) as i64
    }

    /// The least bound of which `value` is within this gap.
    pub(crate) fn below(self, value: i64) -> i64 {
        let scaled = u128::from(value.unsigned_abs()) * u128::from(WHOLE);
        match (value, WHOLE.checked_sub(self.0)) {
            _ if self == Self::UNBOUNDED => i64::MIN,
            (1.., _) => scaled.div_ceil(u128::from(WHOLE + self.0)) as i64,
            (_, Some(rest @ 1..)) => i64::try_from(scaled / u128::from(rest)).map_or(i64::MIN, |size| -size),
            _ => i64::MIN,
        }
    }

    /// The next narrower gap, if there is one.
    pub(crate) fn narrower(self) -> Option<Self> {
        Some(Self(self.0.checked_sub(1)?.min(WIDEST)))
    }

    pub(crate) fn doubled(self) -> Self {
        Self::of_units(2 * u128::from(self.0))
    }

    /// The gap, unless no finite percentage is proven.
    pub fn bounded(self) -> Option<Self> {
        (self != Self::UNBOUNDED).then_some(self)
    }

    /// The float that prints as exactly this percentage.
    pub fn percent(self) -> f64 {
        self.bounded().map_or(f64::INFINITY, |gap| gap.0 as f64 / UNITS_PER_PERCENT)
    }
}

/// For people: a percentage, rounded up to three digits.
impl fmt::Display for Gap {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(Self(units)) = self.bounded() else { return out.write_str("unbounded") };
        let last_digit = 10u64.pow(units.max(100).ilog10() - 2);
        write!(out, "{}%", units.next_multiple_of(last_digit) as f64 / UNITS_PER_PERCENT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    /// The definition, for every solution that `bound` leaves possible. The worst is the bound or 0.
    fn is_within(value: i64, bound: i64, gap: Gap) -> bool {
        [bound, bound.max(0)].map(i128::from).iter().all(|&q| {
            i128::from(value) * i128::from(WHOLE) <= q * i128::from(WHOLE) + q.abs() * i128::from(gap.0)
        })
    }

    #[test]
    fn each_answer_is_the_extreme_that_the_definition_allows() {
        let mut random = Random::new(1);
        for _ in 0..20_000 {
            let range = [3, 200, 1 << 40, (1 << 62) - 1][random.below(4)];
            let [value, bound] = [(); 2].map(|()| random.between(-range, range));
            let gap = Gap::at_most([0.0, 0.000001, 0.3, 10.0, 99.9, 100.0, 250.0][random.below(7)]);
            let within = is_within(value, bound, gap);
            assert_eq!(Gap::between(value, bound) <= gap, within);
            assert_eq!(value <= gap.above(bound), within);
            assert_eq!(bound >= gap.below(value), within);
            assert!(is_within(gap.above(bound), bound, gap));
            if let Some(least) = Gap::between(value, bound).bounded() {
                assert!(is_within(value, bound, least));
                assert!(least.narrower().is_none_or(|narrower| !is_within(value, bound, narrower)));
            }
        }
    }

    #[test]
    fn percentages_are_rounded_outwards() {
        assert_eq!(Gap::between(4, 3).percent().to_string(), "33.333334");
        assert_eq!(Gap::between(4, 3).to_string(), "33.4%");
        assert_eq!(Gap::between(-997, -1000), Gap::at_most(0.3));
        assert_eq!(Gap::at_most(0.3).to_string(), "0.3%");
        assert_eq!((Gap::at_most(1.5e-6), Gap::at_least(1.4e-6)), (Gap(1), Gap(2)));
        assert_eq!(Gap::between(1, 0).bounded(), None);
    }
}
