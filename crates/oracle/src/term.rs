//! Weighted literals, the parts of a pseudo-Boolean constraint.

use crate::Lit;

/// The most that the weights of one sum, with its constant, may add up to. Two such sums can be
/// added or subtracted in an `i64`, so no later arithmetic on them wraps.
pub const MAX_MAGNITUDE: i64 = (1 << 62) - 1;

/// A part of a sum that counts `weight` when `lit` is true, and nothing otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    /// What the term counts. The oracle takes only positive weights.
    pub weight: i64,
    /// The literal that makes the term count.
    pub lit: Lit,
}

impl Term {
    /// The term `weight · lit`.
    #[inline]
    pub const fn new(weight: i64, lit: Lit) -> Self {
        Self { weight, lit }
    }
}
