//! Compares a sum with 0 exactly, however large its numbers are.
//!
//! A big M or a common factor is shrunk away. Digits that all matter are added in columns, as on paper: the low
//! digits only pass on their carry.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::Encoder;
use crate::format::large::LargeRow;
use crate::model::{Argument, Linear, Lit, Term, TooLarge, Var};

/// A sum of so many bits leaves room for the constraints that test its sign.
const MOST_BITS: u64 = 58;

/// `Σ weights · lits + constant`, with no negative weight.
struct LargeSum {
    lits: Vec<Lit>,
    weights: Vec<BigInt>,
    constant: BigInt,
}

impl LargeSum {
    fn bits(&self) -> u64 {
        (self.weights.iter().sum::<BigInt>() + self.constant.abs()).bits()
    }

    /// What `part` leaves of each number.
    fn linear(&self, part: &dyn Fn(&BigInt) -> BigInt) -> Result<Linear, TooLarge> {
        let small = |number: &BigInt| part(number).to_i64().ok_or(TooLarge);
        let terms =
            self.weights.iter().zip(&self.lits).map(|(weight, &lit)| Ok(Term::new(small(weight)?, lit)));
        Linear::new(terms.collect::<Result<_, _>>()?, small(&self.constant)?)
    }
}

impl Encoder {
    /// A sum of literals with small weights, which is negative just where `sum` is.
    pub(super) fn with_same_sign(&mut self, sum: &Argument) -> Result<Linear, String> {
        self.check_length(&sum.terms)?;
        if let Ok(small) = self.ranged(sum)
            && (small.value.greatest().abs() | small.value.constant.abs()) >> (MOST_BITS - 1) == 0
        {
            return Ok(match (small.least, small.most) {
                (0.., _) | (_, ..0) => Linear { terms: Vec::new(), constant: small.least },
                _ => small.value,
            });
        }
        let LargeSum { lits, weights, constant } = self.large(sum);
        let mut row = LargeRow { weights, degree: -constant, equal: false };
        row.shrink();
        let mut sum = LargeSum { lits, weights: row.weights, constant: -row.degree };
        while sum.bits() > MOST_BITS {
            self.drop_low_digits(&mut sum)?;
            self.check_size()?;
        }
        Ok(sum.linear(&BigInt::clone)?)
    }

    fn large(&self, sum: &Argument) -> LargeSum {
        let (mut weights, mut constant) = (BTreeMap::<Var, BigInt>::new(), BigInt::from(sum.constant));
        for &(index, coefficient) in &sum.terms {
            let (value, coefficient) = (&self.values[index as usize], BigInt::from(coefficient));
            constant += &coefficient * value.constant;
            for term in &value.terms {
                let weight = &coefficient * term.weight;
                if !term.lit.is_positive() {
                    constant += &weight;
                }
                *weights.entry(term.lit.var()).or_default() +=
                    if term.lit.is_positive() { weight } else { -weight };
            }
        }
        LargeSum {
            constant: constant + weights.values().filter(|weight| weight.is_negative()).sum::<BigInt>(),
            lits: weights.iter().map(|(var, weight)| var.lit(weight.is_positive())).collect(),
            weights: weights.values().map(BigInt::abs).collect(),
        }
    }

    /// Divides the sum by a power of two and rounds it down, which keeps whether it is negative.
    fn drop_low_digits(&mut self, sum: &mut LargeSum) -> Result<(), TooLarge> {
        let carry_bits = (sum.lits.len() + 1).ilog2() + 1;
        let shift = (sum.bits() + 1 - MOST_BITS).min(MOST_BITS - u64::from(carry_bits));
        let base = BigInt::from(1i64 << shift);
        let mut low = sum.linear(&|number| number.mod_floor(&base))?;
        sum.weights
            .iter_mut()
            .chain([&mut sum.constant])
            .for_each(|number| *number = number.div_floor(&base));
        for carry in (0..carry_bits).rev().map(|bit| 1i64 << bit) {
            let amount = carry << shift;
            let is_carried =
                self.is_not_negative(&Linear { terms: low.terms.clone(), constant: low.constant - amount })?;
            sum.constant += carry * is_carried.constant;
            for term in &is_carried.terms {
                sum.lits.push(term.lit);
                sum.weights.push(carry.into());
                low.terms.push(Term::new(-amount, term.lit));
            }
            low = Linear::new(low.terms, low.constant - amount * is_carried.constant)?;
        }
        Ok(())
    }
}
