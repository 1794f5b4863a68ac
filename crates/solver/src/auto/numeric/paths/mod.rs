//! Dynamic programming for formulas whose solutions are paths that make each of some visits once, such as tours through a
//! timetable. The method is labelling for the elementary shortest path: Feillet, Dejax, Gendreau and Gueguen, *An Exact
//! Algorithm for the Elementary Shortest Path Problem with Resource Constraints* (Networks 44, 2004).
//!
//! It ignores every other constraint. That proves the front if the best paths turn out to keep them.

mod labels;
mod network;
mod potentials;

use super::costs::{Costs, Known};
use super::domain::Domain;
use super::projection::Projection;
use super::region::SearchRegion;
use crate::auto::ablation::uses;
use crate::model::{Lit, Solution};
use crate::search::Context;
use labels::Pass;
use network::Network;
use potentials::Potentials;

/// The widths of the passes. One that is too narrow still finds points, which make the next one cheaper.
pub const WIDTHS: &[usize] = &[16, 128, 1024, 8192, 65_536, 300_000, 300_000];
/// Each step of a path may be compared with all boxes.
const MOST_BOXES: usize = 2000;
/// With sums of costs up to this, no number here wraps.
const GREATEST_COST: i64 = 1 << 48;
/// By how much the projection's directions favour one objective.
const TILTS: [f64; 7] = [1.4, 2.0, 3.0, 4.5, 7.0, 12.0, 25.0];

/// What every path costs, and by arc what that adds. All paths make the same visits, so an offset on each visit keeps
/// an arc that saves something from being negative.
fn arc_costs(network: &Network, domain: &Domain, costs: &Costs) -> (Vec<i64>, Vec<Vec<i64>>) {
    let mut base = costs.sum(domain.trail().iter().copied().chain(network.lits.iter().map(|&lit| !lit)));
    let mut added = vec![Vec::new(); network.arcs.len()];
    for (k, base) in base.iter_mut().enumerate() {
        let offset = network.arcs.iter().map(|arc| costs.of(!arc.lit)[k]).max().unwrap_or(0);
        *base -= offset * i64::from(network.visits);
        for (arc, added) in network.arcs.iter().zip(&mut added) {
            added.push(
                costs.of(arc.lit)[k] - costs.of(!arc.lit)[k] + offset * i64::from(arc.visits.count_ones()),
            );
        }
    }
    (base, added)
}

fn projection(network: &Network, added: &[Vec<i64>], scales: &[f64]) -> Projection {
    let objectives = 0..scales.len();
    let span = |k: usize| added.iter().map(|costs| costs[k]).max().unwrap_or(0) * i64::from(network.visits);
    let tilted = |tilt: f64, k: usize| {
        scales.iter().enumerate().map(|(other, scale)| if other == k { tilt } else { 1.0 } / scale).collect()
    };
    let fan: Vec<Vec<f64>> =
        TILTS.iter().flat_map(|&tilt| objectives.clone().map(move |k| tilted(tilt, k))).collect();
    Projection::new(
        objectives.map(span).collect(),
        &fan.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        scales,
    )
}

/// The solution that a path stands for and its costs, unless it breaks a constraint.
fn complete(domain: &mut Domain, costs: &Costs, path: &[Lit]) -> Option<(Solution, Vec<i64>)> {
    let root = domain.mark();
    let holds = path.iter().all(|&lit| domain.assume(lit));
    let found = holds.then(|| (domain.solution(), costs.sum(domain.trail().iter().copied())));
    domain.undo(root);
    found
}

/// Whether it has proven the front within the box that has this `corner`. It fails at once on a formula of another kind.
pub async fn prove(
    cx: &Context,
    domain: &mut Domain<'_>,
    costs: &Costs,
    corner: &[i64],
    known: &mut Known<'_>,
    widths: &[usize],
) -> bool {
    if costs.greatest.iter().any(|&cost| cost > GREATEST_COST) {
        return false;
    }
    let Some(network) = Network::of(cx, domain).await.filter(|_| uses(cx, "Dynamic program on paths")) else {
        return false;
    };
    cx.announce("Proving the front by dynamic programming on paths");
    let (base, added) = arc_costs(&network, domain, costs);
    let projection = projection(&network, &added, &costs.scales);
    let lanes: Vec<_> = added.iter().map(|costs| projection.below(costs)).collect();
    let potentials = Potentials::new(cx, &network, &lanes).await;
    let mut boxes = SearchRegion::new(costs.objectives, corner);
    for &width in widths {
        known.update(&mut boxes, MOST_BOXES).await;
        if boxes.live().len() > MOST_BOXES {
            break;
        }
        let reaches =
            boxes.live().iter().map(|&box_id| projection.reach(boxes.corner(box_id), &base)).collect();
        let pass = Pass { cx, network: &network, potentials: &potentials, costs: &added, reaches };
        let (paths, exact) = pass.run(costs.objectives, width).await;
        cx.count("passes", 1);
        let mut all_hold = true;
        for path in paths {
            match complete(domain, costs, &path) {
                Some((solution, costs)) => drop(known.publish(solution, &costs)),
                None => all_hold = false,
            }
            cx.work(domain.take_ticks() + domain.problem.variables as u64).await;
        }
        if exact || !all_hold {
            return all_hold;
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use super::super::problem::Problem;
    use super::super::tests::families::timetable_formula;
    use super::*;
    use crate::model::Instance;
    use crate::random::Random;
    use crate::testing::*;

    #[test]
    fn the_arcs_of_a_solution_add_up_to_its_costs_and_the_potentials_to_no_more() {
        assert_hits(&["a path"], 60, |seed| {
            let formula = timetable_formula(&mut Random::new(seed), 2 + seed as usize % 3, 24, 2, false);
            let (cx, costs) = (context(&Instance::Formula(formula.clone())), Costs::new(&formula));
            let problem = drive(Problem::new(&cx, &formula, |_| true), 9).unwrap();
            let Some(domain) = Domain::new(&problem) else { return };
            let network = drive(Network::of(&cx, &domain), 9).unwrap();
            let fits = costs.greatest.iter().all(|&cost| cost <= GREATEST_COST);
            let Some(network) = network.filter(|_| fits) else { return };
            let (base, added) = arc_costs(&network, &domain, &costs);
            let projection = projection(&network, &added, &costs.scales);
            let lanes: Vec<_> = added.iter().map(|costs| projection.below(costs)).collect();
            let potentials = drive(Potentials::new(&cx, &network, &lanes), 99).unwrap();
            for model in all_models(&formula) {
                hit("a path");
                let path = || (0..network.arcs.len()).filter(|&arc| model.holds(network.arcs[arc].lit));
                let true_lits =
                    (0..2 * formula.variables()).map(Lit::from_index).filter(|&lit| model.holds(lit));
                for (k, cost) in costs.sum(true_lits).into_iter().enumerate() {
                    assert_eq!(base[k] + path().map(|arc| added[arc][k]).sum::<i64>(), cost, "seed {seed}");
                }
                for (lane, floor) in potentials.floor.into_iter().enumerate() {
                    let room: i32 =
                        path().map(|arc| lanes[arc][lane] - potentials.penalties[arc][lane]).sum();
                    assert!(floor <= room, "seed {seed}");
                }
            }
        });
    }
}
