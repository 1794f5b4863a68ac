//! The order of decisions in a subproblem: what gains most for the room that it takes comes first.

use super::subproblem::Subproblem;
use crate::model::{Lit, Var};
use crate::random::Random;
use crate::search::pareto::prices;
use crate::search::solver::Solver;

pub fn steer(solver: &mut Solver<'_>, subproblem: &Subproblem, direction: &[f64], random: &mut Random) {
    let prices = prices(&subproblem.formula, direction);
    let mut room_taken = vec![0.0; 2 * prices.len()];
    for row in subproblem.rows.iter().filter(|row| !row.equal) {
        let slack = row.slack().max(1) as f64;
        row.terms.iter().for_each(|term| room_taken[(!term.lit).index()] += term.weight as f64 / slack);
    }
    let mut order: Vec<(f64, Lit)> = Vec::new();
    for (index, &price) in prices.iter().enumerate().take(subproblem.origins.len()) {
        let (var, noise) = (Var::new(index), random.unit());
        if price == 0.0 {
            solver.prioritise(var, 0.01 * noise);
            continue;
        }
        let lit = var.lit(price < 0.0);
        solver.pin_phase(var, Some(price < 0.0));
        order.push((price.abs() / (room_taken[lit.index()] + 1e-9), lit));
    }
    order.sort_by(|a, b| b.0.total_cmp(&a.0));
    solver.cx.charge(10 * prices.len() as u64);
    solver.guide(order.into_iter().map(|(_, lit)| lit), 20);
}
