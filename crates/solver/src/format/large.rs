//! Rewrites a constraint whose numbers are too large as one with small numbers and the same solutions.
//!
//! That is possible where size says nothing: a big-M, a common factor, or weights of quite different orders.

use crate::sorting::Sorting;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

/// `Σ weights · literals ≥ degree`, or `= degree` if `equal`. No weight is negative.
pub struct LargeRow {
    pub weights: Vec<BigInt>,
    pub degree: BigInt,
    pub equal: bool,
}

impl LargeRow {
    pub fn shrink(&mut self) {
        // Each rule may open the way for the others, but seldom more than once.
        for _ in 0..4 {
            // A weight that is enough alone would only hide the others' common factor.
            let is_enough = |weight: &BigInt| !self.equal && *weight >= self.degree;
            let enough: Vec<usize> =
                (0..self.weights.len()).filter(|&at| is_enough(&self.weights[at])).collect();
            enough.iter().for_each(|&at| self.weights[at].set_zero());
            self.close_gaps();
            enough.iter().for_each(|&at| self.weights[at] = self.degree.clone().max(BigInt::ZERO));
            self.cap_weights();
            self.close_gaps();
        }
    }

    /// Makes it a row without terms that always holds, or never does.
    fn settle(&mut self, holds: bool) {
        self.weights.iter_mut().for_each(BigInt::set_zero);
        self.degree = u8::from(!holds).into();
    }

    /// A weight beyond the degree is as good as the degree (saturation). One beyond the slack only forces its literal.
    fn cap_weights(&mut self) {
        let total: BigInt = self.weights.iter().sum();
        if self.degree > total || self.degree.is_negative() {
            return self.settle(!self.equal && self.degree.is_negative());
        }
        let most = &self.degree + u8::from(self.equal);
        self.weights.iter_mut().filter(|weight| **weight > most).for_each(|weight| weight.clone_from(&most));
        let forcing = self.weights.iter().sum::<BigInt>() - &self.degree + 1u8;
        for weight in self.weights.iter_mut().filter(|weight| **weight > forcing) {
            self.degree -= &*weight - &forcing;
            weight.clone_from(&forcing);
        }
    }

    /// Where the heavier weights have a common factor above the sum of all lighter ones, that factor may as well
    /// be the next number after that sum.
    fn close_gaps(&mut self) {
        let mut order: Vec<usize> =
            (0..self.weights.len()).filter(|&at| !self.weights[at].is_zero()).collect();
        order.order_by(|&a, &b| self.weights[b].cmp(&self.weights[a]));
        let common = |factor: &mut BigInt, &at: &usize| {
            *factor = factor.gcd(&self.weights[at]);
            Some(factor.clone())
        };
        let factors: Vec<BigInt> = order.iter().scan(BigInt::ZERO, common).collect();
        // From the lightest up. The weights still to come count in units of `old`, which have become `new`.
        let (mut lighter, mut old, mut new) = (BigInt::ZERO, BigInt::from(1), BigInt::from(1));
        for (at, common) in order.into_iter().zip(factors).rev() {
            let (factor, next) = (&common / &old * &new, &lighter + 1u8);
            if factor > next {
                let (whole, rest) = self.degree.div_mod_floor(&factor);
                if self.equal && rest > lighter {
                    return self.settle(false);
                }
                self.degree = whole * &next + rest.min(next.clone());
                (old, new) = (common, next);
            }
            self.weights[at] = &self.weights[at] / &old * &new;
            lighter += &self.weights[at];
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn solutions(row: &LargeRow) -> Vec<bool> {
        let holds = |bits: usize| {
            let sum: BigInt =
                (0..row.weights.len()).filter(|at| bits >> at & 1 == 1).map(|at| &row.weights[at]).sum();
            if row.equal { sum == row.degree } else { sum >= row.degree }
        };
        (0..1 << row.weights.len()).map(holds).collect()
    }

    proptest! {
        #![proptest_config(crate::testing::fixed_cases(3000))]

        #[test]
        fn weights_of_different_orders_become_small_and_keep_their_solutions(
            terms in prop::collection::vec((0..5i64, 0..3u32, any::<bool>()), 0..7),
            shift in -2..3i64,
            base in prop::sample::select(vec![3i128, 7, 10_000_000_000_000_000_000_000]),
            equal: bool,
        ) {
            let weight = |&(digit, order, _): &(i64, u32, bool)| BigInt::from(base).pow(order) * digit;
            let degree = terms.iter().filter(|term| term.2).map(weight).sum::<BigInt>() + shift;
            let mut row = LargeRow { weights: terms.iter().map(weight).collect(), degree, equal };
            let before = solutions(&row);
            row.shrink();
            prop_assert_eq!(solutions(&row), before);
            prop_assert!(row.weights.iter().chain([&row.degree]).all(|number| number.bits() < 20));
        }
    }
}
