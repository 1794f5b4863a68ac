//! The greedy order of literals: by what each gains for the slack that it takes from the constraints.

use crate::model::{Lit, Term, Var};

/// For each literal, the shares of their slack that the constraints lose when it is true, added up.
pub struct SlackShares(Vec<f64>);

impl SlackShares {
    pub fn new(variables: usize) -> Self {
        Self(vec![0.0; 2 * variables])
    }

    /// Counts the constraint `Σ terms ≥ degree`.
    pub fn add(&mut self, terms: impl Iterator<Item = Term> + Clone, degree: i64) {
        let slack = (terms.clone().map(|term| term.weight).sum::<i64>() - degree).max(1) as f64;
        terms.for_each(|term| self.0[(!term.lit).index()] += term.weight as f64 / slack);
    }

    /// The cheap literal of a variable that costs `price` when true, and what that literal gains for the slack that
    /// it takes. In a knapsack this is an item's profit over its weight.
    pub fn efficiency(&self, var: Var, price: f64) -> (Lit, f64) {
        let lit = var.lit(price < 0.0);
        (lit, price.abs() / (self.0[lit.index()] + 1e-9))
    }
}
