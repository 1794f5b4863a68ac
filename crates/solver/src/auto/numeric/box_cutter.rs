//! Empty boxes from the linear relaxation at the root, for the gap.

use super::costs::Costs;
use super::domain::Domain;
use super::dual_bound::DualBound;
use super::problem::Problem;
use super::relaxation::{Effort, Relaxation};
use crate::front::Gap;
use crate::model::Formula;
use crate::search::Context;

/// A box is worth having if it takes this share of a bound's gap away. Smaller ones only multiply the bounds.
const LEAST_PROGRESS: f64 = 0.02;

pub struct BoxCutter<'a> {
    costs: &'a Costs,
    domain: Domain<'a>,
    relaxation: Relaxation<'a>,
    dual_bound: DualBound,
    /// The last bound for which there was no box. The relaxation does not change, so neither would the answer.
    stuck_at: Vec<i64>,
}

impl BoxCutter<'_> {
    /// Lends one to `work`; none if propagation alone refutes the formula.
    pub async fn with<T>(
        cx: &Context,
        formula: &Formula,
        work: impl AsyncFnOnce(Option<BoxCutter<'_>>) -> T,
    ) -> T {
        let (problem, costs) = (Problem::new(cx, formula, |_| true).await, &Costs::new(formula));
        let Some(domain) = Domain::new(&problem) else { return work(None).await };
        let relaxation = Relaxation::new(cx, &domain, costs).await;
        let (dual_bound, stuck_at) = Default::default();
        work(Some(BoxCutter { costs, domain, relaxation, dual_bound, stuck_at })).await
    }

    /// The corner of a box that holds the values `bound`, whose `gap` it narrows, and no solution.
    pub async fn empty_box_around(&mut self, bound: &[i64], gap: Gap) -> Option<Vec<i64>> {
        if self.stuck_at == bound || self.relaxation.is_too_large() {
            return None;
        }
        let start = self.costs.at_least(bound);
        self.relaxation.aim_into(&start);
        self.relaxation.solve(&self.domain, Effort::Full).await;
        self.relaxation.certify(&self.domain, &mut self.dual_bound);
        self.relaxation.tidy(std::iter::empty());
        let corner = self.furthest_corner(&start).map(|corner| self.costs.greatest_values(&corner));
        let progress = |corner: &Vec<i64>| {
            let sides = corner.iter().zip(bound).map(|(&side, &value)| Gap::between(side + 1, value));
            sides.min().map_or(0.0, Gap::percent)
        };
        let wanted = gap.bounded().map_or(0.0, |gap| LEAST_PROGRESS * gap.percent().min(100.0));
        let corner = corner.filter(|corner| progress(corner) >= wanted);
        if corner.is_none() {
            self.stuck_at = bound.into();
        }
        corner
    }

    /// Moves `start` up along the scales as far as the dual bound keeps its box empty.
    fn furthest_corner(&self, start: &[i64]) -> Option<Vec<i64>> {
        let (Costs { scales, greatest, .. }, weights) = (self.costs, &self.dual_bound.weights);
        let pace: f64 = start.iter().enumerate().map(|(k, _)| weights[k] * scales[k]).sum();
        // A little short, so that rounding cannot carry it across.
        let steps = -self.dual_bound.room(start) / pace * (1.0 - 1e-9);
        let side = |k: usize| match weights[k] {
            0.0 => greatest[k],
            _ => start[k].saturating_add((steps.max(0.0) * scales[k]) as i64).min(greatest[k]),
        };
        Some((0..start.len()).map(side).collect::<Vec<_>>())
            .filter(|corner| self.dual_bound.room(corner) < 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front::covers;
    use crate::model::Instance;
    use crate::random::Random;
    use crate::search::space::{Space, assignment_of};
    use crate::testing::{context, drive, feasible_points, signed_instance};

    #[test]
    fn a_box_holds_its_bound_and_no_solution() {
        let (mut random, mut boxes) = (Random::new(1), 0);
        for objectives in (1..=3).cycle().take(150) {
            let instance = signed_instance(&mut random, 8, objectives);
            let Instance::Formula(formula) = &instance else { unreachable!() };
            let (cx, space) = (context(&instance), Space { formula });
            let solutions: Vec<_> =
                feasible_points(&instance).iter().map(|one| space.values(assignment_of(one))).collect();
            let check = async |cutter: Option<BoxCutter<'_>>| {
                let Some(mut cutter) = cutter else { return assert!(solutions.is_empty()) };
                for _ in 0..10 {
                    let ranges = space.least().into_iter().zip(space.greatest());
                    let bound: Vec<i64> =
                        ranges.map(|(low, high)| random.between(low, low.midpoint(high))).collect();
                    let Some(corner) = cutter.empty_box_around(&bound, Gap::UNBOUNDED).await else {
                        continue;
                    };
                    assert!(
                        covers(&bound, &corner) && !solutions.iter().any(|values| covers(values, &corner))
                    );
                    boxes += 1;
                }
            };
            drive(BoxCutter::with(&cx, formula, check), 1000).unwrap();
        }
        assert!(boxes > 200, "only {boxes} boxes");
    }
}
