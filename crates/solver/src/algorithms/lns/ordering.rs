//! The order of decisions in a subproblem: what gains most for the room that it takes comes first.

use super::subproblem::Subproblem;
use crate::model::{Lit, Term, Var};
use crate::random::Random;
use crate::search::solver::Solver;
use crate::search::steering::prices;

/// Conflicts after which the oracle's own activities know better than this order.
const GUIDED_CONFLICTS: u64 = 20;

/// For each literal, the shares of their slack that the inequalities lose when it is true.
pub struct Appetites(Vec<f64>);

impl Appetites {
    pub fn new(variables: usize) -> Self {
        Self(vec![0.0; 2 * variables])
    }

    /// Counts `Σ terms ≥ degree`.
    pub fn add(&mut self, terms: impl Iterator<Item = Term> + Clone, degree: i64) {
        let slack = (terms.clone().map(|term| term.weight).sum::<i64>() - degree).max(1) as f64;
        terms.for_each(|term| self.0[(!term.lit).index()] += term.weight as f64 / slack);
    }

    /// The cheap literal of a variable at this price, and what it gains for the room that it takes.
    /// In a knapsack that is an item's profit over its weight.
    pub fn efficiency(&self, var: Var, price: f64) -> (Lit, f64) {
        let lit = var.lit(price < 0.0);
        (lit, price.abs() / (self.0[lit.index()] + 1e-9))
    }
}

pub fn steer(solver: &mut Solver<'_>, subproblem: &Subproblem, direction: &[f64], random: &mut Random) {
    let prices = prices(&subproblem.formula, direction);
    let mut appetites = Appetites::new(prices.len());
    for row in subproblem.rows.iter().filter(|row| !row.equal) {
        appetites.add(row.terms.iter().copied(), row.degree);
    }
    let mut order = Vec::new();
    for (var, &price) in (0..subproblem.origins.len()).map(Var::new).zip(&prices) {
        if price == 0.0 {
            // Breaking ties afresh keeps a neighbourhood that is drawn twice from being searched alike.
            solver.prioritise(var, 0.01 * random.unit());
        } else {
            solver.pin_phase(var, Some(price < 0.0));
            order.push(appetites.efficiency(var, price));
        }
    }
    order.sort_by(|a, b| b.1.total_cmp(&a.1));
    solver.cx.charge(10 * prices.len() as u64);
    solver.guide(order.into_iter().map(|(lit, _)| lit), GUIDED_CONFLICTS);
}
