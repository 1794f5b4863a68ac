//! Weighted sums of literals in normal form.

use super::{Assignment, MAX_MAGNITUDE, Term};

/// A sum went past [`MAX_MAGNITUDE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the numbers are too large to handle exactly: scaled to integers they must add up to less than 2^62")]
pub struct TooLarge;

impl From<TooLarge> for String {
    fn from(error: TooLarge) -> Self {
        error.to_string()
    }
}

/// `constant + Σ weight · lit`. Weights are positive, and each variable occurs once, in rising order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Linear {
    /// The literals with their weights.
    pub terms: Vec<Term>,
    /// The value when no literal is true.
    pub constant: i64,
}

impl Linear {
    /// Normalises terms of any sign, with any repeats.
    pub fn new(mut terms: Vec<Term>, constant: i64) -> Result<Self, TooLarge> {
        let constant = normalise(&mut terms, constant)?;
        Ok(Self { terms, constant })
    }

    /// Like [`Linear::new`], for an objective. Its weights may add up to 2^63 − 1, as in the MaxSAT Evaluation,
    /// if its values and their negations all fit an `i64`.
    pub(crate) fn wide(mut terms: Vec<Term>, constant: i64) -> Result<Self, TooLarge> {
        if magnitude(&terms, 0) > i64::MAX as u64 {
            return Err(TooLarge);
        }
        let constant = merge(&mut terms, 0).checked_add(constant).filter(|&least| least > i64::MIN);
        let total = magnitude(&terms, 0) as i64;
        let constant = constant.filter(|least| least.checked_add(total).is_some()).ok_or(TooLarge)?;
        Ok(Self { terms, constant })
    }

    /// Whether a difference of two of its values, or one value, can pass [`MAX_MAGNITUDE`].
    pub(crate) fn is_wide(&self) -> bool {
        let total = magnitude(&self.terms, 0) as i64;
        total.max(self.constant.abs()).max(self.constant + total) > MAX_MAGNITUDE
    }

    /// The value under an assignment.
    pub fn value(&self, assignment: &Assignment) -> i64 {
        let paid = self.terms.iter().map(|term| term.weight * i64::from(assignment.holds(term.lit)));
        self.constant + paid.sum::<i64>()
    }

    /// The value when every literal is true. The least value is `constant`.
    pub fn greatest(&self) -> i64 {
        self.constant + self.terms.iter().map(|term| term.weight).sum::<i64>()
    }

    /// Makes it take `value`, where it is a constant plus a binary number of positive literals.
    pub(crate) fn spell(&self, value: i64, assignment: &mut Assignment) {
        for term in &self.terms {
            assignment.set(term.lit.var().lit(value.wrapping_sub(self.constant) & term.weight != 0));
        }
    }

    pub(crate) fn negated(&self) -> Self {
        let terms = self.terms.iter().map(|term| Term::new(term.weight, !term.lit)).collect();
        Self { terms, constant: -self.greatest() }
    }
}

#[inline]
fn magnitude(terms: &[Term], constant: i64) -> u64 {
    terms.iter().fold(constant.unsigned_abs(), |sum, term| sum.saturating_add(term.weight.unsigned_abs()))
}

/// Brings `terms` into [`Linear`]'s form in place and returns the new constant.
pub(super) fn normalise(terms: &mut Vec<Term>, constant: i64) -> Result<i64, TooLarge> {
    if magnitude(terms, constant) > MAX_MAGNITUDE as u64 { Err(TooLarge) } else { Ok(merge(terms, constant)) }
}

/// [`normalise`], for numbers whose magnitudes are known to add up within an `i64`.
fn merge(terms: &mut Vec<Term>, mut constant: i64) -> i64 {
    terms.sort_unstable_by_key(|term| term.lit);
    let (mut kept, mut next) = (0, 0);
    while next < terms.len() {
        let (var, mut weight) = (terms[next].lit.var(), 0);
        while let Some(term) = terms.get(next).filter(|term| term.lit.var() == var) {
            if term.lit.is_positive() {
                weight += term.weight;
            } else {
                weight -= term.weight;
                constant += term.weight;
            }
            next += 1;
        }
        if weight != 0 {
            constant += weight.min(0);
            terms[kept] = Term::new(weight.abs(), var.lit(weight > 0));
            kept += 1;
        }
    }
    terms.truncate(kept);
    constant
}
