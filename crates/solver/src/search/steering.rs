//! Leans the oracle's decisions towards cheap solutions. It changes the order of a search, never its answers.

use crate::model::{Formula, Var};
use crate::search::solver::Solver;
use crate::sorting::Sorting;

/// What making each variable true adds to the objectives, each multiplied by its weight in `direction`.
pub fn prices(formula: &Formula, direction: &[f64]) -> Vec<f64> {
    let mut prices = vec![0.0; formula.variables()];
    for (objective, factor) in formula.objectives.iter().zip(direction) {
        for term in &objective.linear.terms {
            let price = factor * term.weight as f64;
            prices[term.lit.var().index()] += if term.lit.is_positive() { price } else { -price };
        }
    }
    prices
}

/// Until conflicts say otherwise, the oracle decides the dearest variables first, and the cheap way. In a tour it
/// takes the cheapest roads first, since ruling out dear ones could leave no tour.
pub async fn prefer_cheap(solver: &mut Solver<'_>) {
    let formula = solver.formula;
    let spans =
        formula.objectives.iter().map(|objective| objective.linear.greatest() - objective.linear.constant);
    let prices = prices(formula, &spans.map(|span| 1.0 / span.max(1) as f64).collect::<Vec<_>>());
    if formula.circuit.is_some() {
        let mut roads: Vec<Var> = (0..prices.len()).map(Var::new).collect();
        roads.order_by(|a, b| prices[a.index()].total_cmp(&prices[b.index()]));
        solver.cx.work(10 * roads.len() as u64).await;
        return solver.guide(roads.into_iter().map(Var::positive), u64::MAX);
    }
    for (index, &price) in prices.iter().enumerate().filter(|&(_, &price)| price != 0.0) {
        solver.set_phase(Var::new(index).lit(price < 0.0));
        solver.prioritise(Var::new(index), price.abs());
        solver.cx.work(5).await;
    }
}
