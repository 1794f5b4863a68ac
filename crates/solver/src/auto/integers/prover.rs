//! Proves a front with the oracle on bounds: it asks for a solution that no known point dominates, until there is none.

use paretoscope_oracle::bounds::{Bound, BoundOracle, Verdict};

use super::network::{Network, Role};
use crate::search::{Context, Ending, SLICE};

pub async fn run(cx: &Context, network: &Network<'_>) -> Ending {
    cx.announce("proving with bounds on the integers");
    let (mut oracle, mut revision) = (network.oracle.clone(), 0);
    let prices = network.prices(&vec![1.0; network.sums.len()]);
    let variables = 0..network.roles.len();
    variables
        .clone()
        .for_each(|variable| oracle.prefer(variable, network.cheapest(variable, prices[variable])));
    let decided = || variables.clone().filter(|&variable| network.roles[variable] != Role::Follower);
    oracle.branch_on(decided());
    for (axis, (&sum, objective)) in network.sums.iter().zip(&network.model.objectives).enumerate() {
        if let Some(most) = cx.scope.most_sum(axis, objective) {
            let most = most.clamp((oracle.lower(sum) - 1).into(), oracle.upper(sum).into());
            oracle.add_clause(&[sum.at_most(most as i64)]);
        }
    }
    loop {
        let before = oracle.ticks();
        for point in cx.points_since(&mut revision) {
            let values = network.values_of(&point.solution);
            demand_better(&mut oracle, network, &network.sums_of(&values), cx.scope.order());
            // A point that is still missing is likely to resemble the latest.
            decided().for_each(|variable| oracle.prefer(variable, values[variable]));
            cx.charge(2 * values.len() as u64);
        }
        match oracle.solve(u64::MAX, SLICE / 2) {
            Verdict::Solved => _ = cx.offer(network.solution(&network.values_in(&oracle))),
            Verdict::Refuted => return Ending::Proven,
            Verdict::Stuck => return Ending::GaveUp,
            Verdict::Paused => {}
        }
        cx.work(1 + oracle.ticks() - before).await;
    }
}

/// Rules out all that a point with these sums dominates, and all that comes after it in the order of priorities.
fn demand_better(oracle: &mut BoundOracle, network: &Network, sums: &[i64], order: &[usize]) {
    let lower = |axis: usize| network.sums[axis].at_most(sums[axis] - 1);
    oracle.add_clause(&(0..sums.len()).map(lower).collect::<Vec<_>>());
    for (place, &axis) in order.iter().enumerate() {
        let mut clause: Vec<Bound> = order[..place].iter().copied().map(lower).collect();
        clause.push(network.sums[axis].at_most(sums[axis]));
        oracle.add_clause(&clause);
    }
}
