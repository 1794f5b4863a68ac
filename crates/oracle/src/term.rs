//! Weighted literals, the parts of a pseudo-Boolean constraint.

use crate::Lit;

/// The most that the weights of one sum, with its constant, may add up to. Two such sums can be
/// added or subtracted in an `i64`, so no later arithmetic on them wraps.
pub const MAX_MAGNITUDE: i64 = (1 << 62) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    pub weight: i64,
    pub lit: Lit,
}

impl Term {
    #[inline]
    pub const fn new(weight: i64, lit: Lit) -> Self {
        Self { weight, lit }
    }
}
