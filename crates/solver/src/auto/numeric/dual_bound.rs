//! A certified lower bound on a weighted sum of the objectives.

use crate::model::{Lit, Var};

/// For every solution that extends the domain it was made in,
///
/// `weights · costs  ≥  floor + Σ penalties of its literals + Σ price · surplus of each priced row`.
///
/// `floor` has been lowered by more than all rounding errors in these numbers, and in any sum of them.
#[derive(Clone, Default)]
pub struct DualBound {
    /// By objective; none is negative. All are zero if the dual bound shows that there is no solution.
    pub weights: Vec<f64>,
    pub floor: f64,
    /// A reduced cost for each free variable: the penalty for being true or, if negative, for being false.
    pub reduced: Vec<(Var, f64)>,
    /// Inequalities of the problem with their positive multipliers.
    pub prices: Vec<(usize, f64)>,
}

impl DualBound {
    /// How much penalty a solution in the box with this corner can bear. Negative if it holds none.
    #[inline]
    pub fn room(&self, corner: &[i64]) -> f64 {
        self.weights.iter().zip(corner).map(|(weight, &cost)| weight * cost as f64).sum::<f64>() - self.floor
    }

    /// The literals that hold in every solution whose penalty is at most `room`.
    pub fn forced(&self, room: f64) -> impl Iterator<Item = Lit> + '_ {
        self.reduced.iter().filter(move |(_, cost)| cost.abs() > room).map(|&(var, cost)| var.lit(cost < 0.0))
    }
}
