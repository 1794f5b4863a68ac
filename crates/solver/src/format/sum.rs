//! A sum with fractional coefficients, held as whole numbers over one scale while it is read.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::large::LargeRow;
use super::number::Number;
use crate::model::{Axis, Linear, Lit, MAX_MAGNITUDE, Objective, Ratio, Relation, Term, TooLarge, Var};
use crate::program::precision::Precision;

/// Terms with large numbers that one sum may have, and bits of their common denominator. They bound time and memory.
const MOST_LARGE_TERMS: usize = 1 << 20;
const MOST_SCALE_BITS: u64 = 2048;

/// `(constant + Σ terms) / scale + Σ large + Σ ratios`. Only `large` has numbers past [`MAX_MAGNITUDE`].
pub struct Sum {
    pub terms: Vec<Term>,
    pub constant: i64,
    pub scale: i64,
    pub ratios: Vec<Ratio>,
    large: Vec<(BigRational, Option<Lit>)>,
}

impl Default for Sum {
    fn default() -> Self {
        Self { terms: Vec::new(), constant: 0, scale: 1, ratios: Vec::new(), large: Vec::new() }
    }
}

fn narrow(value: Option<i128>) -> Result<i64, TooLarge> {
    value
        .filter(|value| value.unsigned_abs() <= MAX_MAGNITUDE as u128)
        .map(|value| value as i64)
        .ok_or(TooLarge)
}

impl Sum {
    /// Empties it, keeping its memory.
    pub fn clear(&mut self) {
        self.terms.clear();
        self.large.clear();
        (self.constant, self.scale) = (0, 1);
    }

    /// Adds `weight · lit`, or a constant.
    pub fn add(&mut self, weight: Number, lit: Option<Lit>) -> Result<(), TooLarge> {
        let denominator = narrow(Some(weight.denominator))?;
        self.admit(denominator)?;
        let weight = narrow(weight.numerator.checked_mul((self.scale / denominator).into()))?;
        match lit {
            Some(lit) => self.terms.push(Term::new(weight, lit)),
            None => self.constant = narrow(Some((self.constant + weight).into()))?,
        }
        Ok(())
    }

    /// Like [`Sum::add`], but puts off the question of size until the sum is complete.
    pub fn add_any(&mut self, weight: Number, lit: Option<Lit>) -> Result<(), TooLarge> {
        // Once one term has not fitted, trying to rescale for each further one would take quadratic time.
        if self.large.is_empty() && self.add(weight, lit).is_ok() {
            return Ok(());
        }
        self.add_large(weight.to_large(), lit)
    }

    pub fn add_large(&mut self, weight: BigRational, lit: Option<Lit>) -> Result<(), TooLarge> {
        self.large.push((weight, lit));
        if self.large.len() > MOST_LARGE_TERMS { Err(TooLarge) } else { Ok(()) }
    }

    pub fn is_constant(&self) -> bool {
        self.terms.is_empty() && self.large.iter().all(|(_, lit)| lit.is_none())
    }

    /// The terms and the constant, still to be divided by the scale.
    fn scaled_parts(&self) -> impl Iterator<Item = (i64, Option<Lit>)> {
        self.terms.iter().map(|term| (term.weight, Some(term.lit))).chain([(self.constant, None)])
    }

    /// Adds `factor` times the linear part of `other`.
    pub fn add_multiple(&mut self, factor: Number, other: &Self) -> Result<(), TooLarge> {
        let each = factor.times(Number::fraction(1, other.scale.into()))?;
        for (weight, lit) in other.scaled_parts() {
            self.add_any(each.times(Number::whole(weight.into()))?, lit)?;
        }
        other.large.iter().try_for_each(|(weight, lit)| self.add_large(weight * factor.to_large(), *lit))
    }

    /// Turns `sum > 0` into `sum ≥ 0`, or `sum < 0` into `sum ≤ 0`: scaled, the sum is a whole number.
    pub fn make_strict(&mut self, relation: Relation) -> Result<(), TooLarge> {
        let step = if relation == Relation::AtLeast { -1 } else { 1 };
        if !self.large.is_empty() {
            return self.add_large(BigRational::new(step.into(), self.common_scale()?), None);
        }
        self.constant += step;
        Ok(())
    }

    fn common_scale(&self) -> Result<BigInt, TooLarge> {
        self.large.iter().try_fold(self.scale.into(), |scale: BigInt, (weight, _)| {
            Some(scale.lcm(weight.denom())).filter(|scale| scale.bits() <= MOST_SCALE_BITS).ok_or(TooLarge)
        })
    }

    /// Whole numbers of any size: the weight of each variable, the constant and the scale.
    fn exact(&self) -> Result<(BTreeMap<Var, BigInt>, BigInt, BigInt), TooLarge> {
        let scale = self.common_scale()?;
        let factor = &scale / self.scale;
        let large = self.large.iter().map(|(weight, lit)| (weight.numer() * (&scale / weight.denom()), *lit));
        let (mut weights, mut constant) = (BTreeMap::<Var, BigInt>::new(), BigInt::ZERO);
        for (weight, lit) in self.scaled_parts().map(|(weight, lit)| (&factor * weight, lit)).chain(large) {
            if lit.is_none_or(|lit| !lit.is_positive()) {
                constant += &weight;
            }
            if let Some(lit) = lit {
                *weights.entry(lit.var()).or_default() += if lit.is_positive() { weight } else { -weight };
            }
        }
        Ok((weights, constant, scale))
    }

    /// If its numbers are too large, replaces it by a sum with small ones that stands in `relation` to 0 just when
    /// it does.
    #[inline]
    pub fn fit(&mut self, relation: Relation) -> Result<(), TooLarge> {
        if self.fits() { Ok(()) } else { self.shrink(relation) }
    }

    #[inline]
    fn fits(&self) -> bool {
        let magnitude =
            self.scaled_parts().fold(0, |sum: u64, (weight, _)| sum.saturating_add(weight.unsigned_abs()));
        self.large.is_empty() && magnitude <= MAX_MAGNITUDE as u64
    }

    #[cold]
    fn shrink(&mut self, relation: Relation) -> Result<(), TooLarge> {
        let (weights, constant, _) = self.exact()?;
        let sign = if relation == Relation::AtMost { -1 } else { 1 };
        let mut row =
            LargeRow { weights: Vec::new(), degree: -constant * sign, equal: relation == Relation::Equal };
        let mut lits = Vec::new();
        for (var, weight) in weights {
            let weight: BigInt = weight * sign;
            if weight.is_negative() {
                row.degree -= &weight;
            }
            lits.push(var.lit(weight.is_positive()));
            row.weights.push(weight.abs());
        }
        row.shrink();
        self.clear();
        let small = |number: &BigInt| narrow(number.to_i128()).map(|number| number * sign);
        self.constant = -small(&row.degree)?;
        for (weight, lit) in row.weights.iter().zip(lits) {
            self.terms.push(Term::new(small(weight)?, lit));
        }
        Ok(())
    }

    /// Makes the scale a multiple of `denominator`, or changes nothing. Each change at least doubles the scale, so
    /// changes are few.
    fn admit(&mut self, denominator: i64) -> Result<(), TooLarge> {
        if denominator == 1 || self.scale % denominator == 0 {
            return Ok(());
        }
        let factor = denominator / self.scale.gcd(&denominator);
        let largest = self.scaled_parts().fold(self.scale, |largest, (weight, _)| largest.max(weight.abs()));
        narrow(Some(i128::from(largest) * i128::from(factor)))?;
        let weights = self.terms.iter_mut().map(|term| &mut term.weight);
        weights.chain([&mut self.constant, &mut self.scale]).for_each(|number| *number *= factor);
        Ok(())
    }

    /// The ratio of two linear sums.
    pub fn over(mut self, mut below: Self) -> Result<Ratio, TooLarge> {
        if !self.large.is_empty() || !below.large.is_empty() {
            return Err(TooLarge);
        }
        self.admit(below.scale)?;
        below.admit(self.scale)?;
        Ok(Ratio {
            scale: self.scale,
            numerator: Linear::new(self.terms, self.constant)?,
            denominator: Linear::new(below.terms, below.constant)?,
        })
    }

    /// An objective that is yet to be named. Its decimals are rounded if they have to be, and `precision` allows it.
    pub fn into_objective(
        mut self,
        maximise: bool,
        line: u32,
        precision: &Precision,
    ) -> Result<Objective, TooLarge> {
        let is_fine = self.scale > 1 || self.large.iter().any(|(weight, _)| !weight.is_integer());
        precision.has_fine_costs.set(precision.has_fine_costs.get() || is_fine);
        if is_fine && precision.rounds_costs() && !self.fits() {
            let small = self
                .scaled_parts()
                .map(|(weight, lit)| (BigRational::new(weight.into(), self.scale.into()), lit));
            let (weights, lits): (Vec<_>, Vec<_>) =
                small.chain(self.large.clone()).map(|(weight, lit)| ((weight, 1), lit)).unzip();
            let fitted = precision.fit(line, &weights)?;
            self.clear();
            self.scale = fitted.scale;
            for (weight, lit) in fitted.weights.into_iter().zip(lits) {
                self.add(Number::fraction(weight.into(), fitted.scale.into()), lit)?;
            }
        }
        if !self.large.is_empty() {
            let (weights, constant, scale) = self.exact()?;
            let small = |number: BigInt| number.to_i64().filter(|&number| number != i64::MIN).ok_or(TooLarge);
            let term = |(var, weight): (Var, BigInt)| {
                let weight = small(weight)?;
                Ok(Term::new(weight.abs(), var.lit(weight > 0)))
            };
            self.constant =
                small(weights.values().filter(|weight| weight.is_negative()).sum::<BigInt>() + constant)?;
            (self.terms, self.scale) =
                (weights.into_iter().map(term).collect::<Result<_, _>>()?, small(scale)?);
        }
        if maximise {
            self.terms.iter_mut().for_each(|term| term.weight = -term.weight);
            self.constant = -self.constant;
        }
        let mut linear = match self.ratios[..] {
            [] => Linear::wide(self.terms, self.constant)?,
            _ => Linear::new(self.terms, self.constant)?,
        };
        linear.terms.shrink_to_fit();
        let axis = Axis { name: String::new(), unit: String::new(), maximise };
        Ok(Objective { axis, linear, scale: self.scale, ratios: self.ratios, line })
    }
}
