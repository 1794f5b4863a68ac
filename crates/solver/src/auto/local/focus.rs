//! Draws local search towards the part of the front that is asked for.
//!
//! An engine keeps the points outside that part too, since the way in leads through them.

use crate::Scope;
use crate::front::ParetoSet;
use crate::heuristics::cooling::geometric;
use crate::heuristics::direction::Direction;
use crate::model::Cost;
use crate::random::Random;
use crate::search::Context;

/// How often weights are corrected towards the limits, at most.
const CORRECTIONS: u32 = 12;
/// The share of directions under limits that get a kink at a point within them.
const KINKED: f64 = 0.7;
/// The share of directions under an order of priorities that follow it. The others keep the search varied.
const ORDERED: f64 = 0.5;

pub struct Focus<'a> {
    cx: &'a Context,
    /// Loose enough for costs that are summed in floats, and infinite where there is none. Under an order of
    /// priorities, the first objective is limited to its best cost so far.
    limits: Vec<f64>,
    has_limits: bool,
}

impl<'a> Focus<'a> {
    pub fn new(cx: &'a Context, objectives: usize) -> Self {
        let limit = |objective| cx.scope.limit(objective).map_or(f64::INFINITY, Cost::loosely);
        let limits: Vec<f64> = (0..objectives).map(limit).collect();
        Self { cx, has_limits: limits.iter().any(|limit| limit.is_finite()), limits }
    }

    fn scope(&self) -> &Scope {
        &self.cx.scope
    }

    /// Whether a solution with these costs may be asked for.
    pub fn wants(&self, costs: &[f64]) -> bool {
        !costs.iter().zip(&self.limits).any(|(cost, limit)| cost > limit)
    }

    /// Takes note of a feasible solution.
    pub fn note(&mut self, costs: &[f64]) {
        if let Some(&first) = self.scope().order().first().filter(|_| self.wants(costs)) {
            self.limits[first] = self.limits[first].min(costs[first] + 1e-9 * (1.0 + costs[first].abs()));
        }
    }

    /// Turns a direction that was `drawn` for the whole front into one for the part that is asked for.
    pub fn turn<T>(
        &self,
        drawn: Direction,
        spans: &[f64],
        front: &ParetoSet<f64, T>,
        random: &mut Random,
    ) -> Direction {
        if self.scope().is_whole() {
            return drawn;
        }
        let members: Vec<&[f64]> = front.iter().map(|(costs, _)| costs).collect();
        let mut direction = Direction::sum(drawn.weights);
        let (mut share, falling) = (1.0, geometric(1e-4, 0.1, random.unit()));
        let is_ordered = !self.scope().order().is_empty() && random.chance(ORDERED);
        for &objective in self.scope().order().iter().filter(|_| is_ordered) {
            direction.weights[objective] = share / spans[objective];
            share *= falling;
        }
        if (self.has_limits || !is_ordered) && !members.is_empty() {
            self.correct_weights(&mut direction, &members, random);
            if random.chance(KINKED) {
                direction.reference = self.aim(&members, spans, random);
                direction.excess_penalty = geometric(2.0, 16.0, random.unit());
            }
        }
        let total: f64 = direction.weights.iter().zip(spans).map(|(weight, span)| weight * span).sum();
        let divisor = total * (1.0 + direction.excess_penalty / 2.0);
        direction.weights.iter_mut().for_each(|weight| *weight /= divisor);
        direction
    }

    /// Raises the weights of the objectives in which the best member breaks a limit, by ever smaller factors. Where no
    /// member is within the limits, the weights end up facing the hole in the front where they lie.
    fn correct_weights(&self, direction: &mut Direction, members: &[&[f64]], random: &mut Random) {
        for round in 0..CORRECTIONS {
            self.cx.charge(members.len() as u64);
            let best = least_by(members, &|costs| direction.score(costs));
            if self.wants(best) {
                break;
            }
            let factor = geometric(1.0, 32.0, random.unit() / f64::from(1 + round));
            for ((weight, cost), limit) in direction.weights.iter_mut().zip(best).zip(&self.limits) {
                *weight *= if cost > limit { factor } else { 1.0 };
            }
        }
    }

    /// A little more than a member within the limits gives, or else the way in from the member that is nearest.
    fn aim(&self, members: &[&[f64]], spans: &[f64], random: &mut Random) -> Vec<f64> {
        self.cx.charge(2 * members.len() as u64);
        let within: Vec<&[f64]> = members.iter().copied().filter(|costs| self.wants(costs)).collect();
        if within.is_empty() {
            let excess = |costs: &[f64]| {
                (0..spans.len()).map(|axis| (costs[axis] - self.limits[axis]).max(0.0) / spans[axis]).sum()
            };
            let nearest = least_by(members, &excess).iter().zip(&self.limits);
            return nearest.map(|(&cost, &limit)| if limit.is_finite() { limit } else { cost }).collect();
        }
        let mut aim = within[random.below(within.len())].to_vec();
        let axis = self.scope().order().first().copied().unwrap_or_else(|| random.below(spans.len()));
        aim[axis] -= spans[axis] * geometric(0.001, 0.1, random.unit());
        aim
    }
}

/// Of members, of which there is at least one.
fn least_by<'a>(members: &[&'a [f64]], score: &dyn Fn(&[f64]) -> f64) -> &'a [f64] {
    let scored = members.iter().map(|&costs| (score(costs), costs));
    scored.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(&[], |(_, costs)| costs)
}
