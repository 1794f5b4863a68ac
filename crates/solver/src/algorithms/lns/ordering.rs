//! The order of decisions in a subproblem: what gains most for the room that it takes comes first.

use super::subproblem::Subproblem;
use crate::heuristics::efficiency::SlackShares;
use crate::model::Var;
use crate::random::Random;
use crate::search::solver::Solver;
use crate::search::steering::prices;
use crate::sorting::Sorting;

/// Conflicts after which the oracle's own activities know better than this order.
const GUIDED_CONFLICTS: u64 = 20;

pub fn steer(solver: &mut Solver<'_>, subproblem: &Subproblem, direction: &[f64], random: &mut Random) {
    let prices = prices(&subproblem.formula, direction);
    let mut slack_shares = SlackShares::new(prices.len());
    for row in subproblem.rows.iter().filter(|row| !row.equal) {
        slack_shares.add(row.terms.iter().copied(), row.degree);
    }
    let mut order = Vec::new();
    for (var, &price) in (0..subproblem.origins.len()).map(Var::new).zip(&prices) {
        if price == 0.0 {
            // Breaking ties afresh keeps a neighbourhood that is drawn twice from being searched alike.
            solver.prioritise(var, 0.01 * random.unit());
        } else {
            solver.pin_phase(var, Some(price < 0.0));
            order.push(slack_shares.efficiency(var, price));
        }
    }
    order.order_by(|a, b| b.1.total_cmp(&a.1));
    solver.cx.charge(10 * prices.len() as u64);
    solver.guide(order.into_iter().map(|(lit, _)| lit), GUIDED_CONFLICTS);
}
