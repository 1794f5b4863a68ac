//! A sum with fractional coefficients, held as whole numbers over one scale while it is read.

use num_integer::Integer;

use super::number::Number;
use crate::model::{Axis, Linear, Lit, MAX_MAGNITUDE, Objective, Ratio, Term, TooLarge};

/// `(constant + Σ terms) / scale + Σ ratios`. No number in it is past [`MAX_MAGNITUDE`].
pub struct Sum {
    pub terms: Vec<Term>,
    pub constant: i64,
    pub scale: i64,
    pub ratios: Vec<Ratio>,
}

impl Default for Sum {
    fn default() -> Self {
        Self { terms: Vec::new(), constant: 0, scale: 1, ratios: Vec::new() }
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

    /// Adds `factor` times the linear part of `other`.
    pub fn add_multiple(&mut self, factor: Number, other: &Self) -> Result<(), TooLarge> {
        let factor = factor.times(Number::fraction(1, other.scale.into()))?;
        let terms = other.terms.iter().map(|term| (term.weight, Some(term.lit)));
        terms
            .chain([(other.constant, None)])
            .try_for_each(|(weight, lit)| self.add(factor.times(Number::whole(weight.into()))?, lit))
    }

    /// Makes the scale a multiple of `denominator`. Each change at least doubles it, so changes are few.
    fn admit(&mut self, denominator: i64) -> Result<(), TooLarge> {
        if denominator == 1 || self.scale % denominator == 0 {
            return Ok(());
        }
        let factor = i128::from(denominator / self.scale.gcd(&denominator));
        let weights = self.terms.iter_mut().map(|term| &mut term.weight);
        for number in weights.chain([&mut self.constant, &mut self.scale]) {
            *number = narrow(Some(i128::from(*number) * factor))?;
        }
        Ok(())
    }

    /// The ratio of two linear sums.
    pub fn over(mut self, mut below: Self) -> Result<Ratio, TooLarge> {
        self.admit(below.scale)?;
        below.admit(self.scale)?;
        Ok(Ratio {
            scale: self.scale,
            numerator: Linear::new(self.terms, self.constant)?,
            denominator: Linear::new(below.terms, below.constant)?,
        })
    }

    /// An objective that is yet to be named.
    pub fn into_objective(mut self, maximise: bool, line: u32) -> Result<Objective, TooLarge> {
        if maximise {
            self.terms.iter_mut().for_each(|term| term.weight = -term.weight);
            self.constant = -self.constant;
        }
        let mut linear = Linear::new(self.terms, self.constant)?;
        linear.terms.shrink_to_fit();
        let axis = Axis { name: String::new(), unit: String::new(), maximise };
        Ok(Objective { axis, linear, scale: self.scale, ratios: self.ratios, line })
    }
}
