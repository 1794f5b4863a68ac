//! A direction of search: several objectives folded into one score.

use super::cooling::geometric;
use crate::front::{ParetoSet, Scale};
use crate::random::Random;
use crate::search::WorkerId;

/// A weighted sum in which each objective costs more above a reference point. The kink lets a search reach the
/// parts of a front that no plain weighted sum favours.
#[derive(Clone, Debug)]
pub struct Direction {
    pub weights: Vec<f64>,
    pub reference: Vec<f64>,
    /// The extra weight above the reference point, as a multiple of the weight below; 0 makes a plain sum.
    pub excess_penalty: f64,
}

impl Direction {
    pub fn sum(weights: Vec<f64>) -> Self {
        Self { reference: vec![0.0; weights.len()], weights, excess_penalty: 0.0 }
    }

    /// Direction number `number`, from 1. The first few seek the extremes. Workers take turns along one evenly
    /// spread sequence, so that together they repeat nothing and each alone still covers the front.
    pub fn draw<T>(
        number: u64,
        worker: WorkerId,
        spans: &[f64],
        front: &ParetoSet<f64, T>,
        random: &mut Random,
    ) -> Self {
        let objectives = spans.len();
        let mut shares = spread_shares((number - 1) * worker.count as u64 + worker.index as u64, objectives);
        let is_opening = number <= objectives as u64;
        if is_opening || random.chance(0.15) {
            // Mostly one objective; the others only break ties.
            shares.iter_mut().for_each(|share| *share *= geometric(0.002, 0.1, random.unit()));
            shares[(number as usize + worker.index) % objectives] = 1.0;
        }
        let mut direction = Self::sum(shares.iter().zip(spans).map(|(share, span)| share / span).collect());
        if !is_opening && objectives > 1 && !front.is_empty() && random.chance(0.7) {
            // Ask for a little more than a member gives, in one objective, at little loss in the others.
            direction.reference = front.get(random.below(front.len())).0.to_vec();
            let axis = random.below(objectives);
            direction.reference[axis] -= spans[axis] * geometric(0.001, 0.2, random.unit());
            direction.excess_penalty = geometric(1.0, 8.0, random.unit());
            direction.weights.iter_mut().for_each(|weight| *weight /= 1.0 + direction.excess_penalty / 2.0);
        }
        direction
    }

    /// Less is better. Costs beyond the weights are ignored.
    #[inline]
    pub fn score(&self, costs: &[f64]) -> f64 {
        let mut score = 0.0;
        for ((weight, reference), cost) in self.weights.iter().zip(&self.reference).zip(costs) {
            let gap = cost - reference;
            score += weight * (gap + self.excess_penalty * if gap > 0.0 { gap } else { 0.0 });
        }
        score
    }
}

/// The front's extent in each objective, or the `typical` one where it has none yet.
pub fn spans(scale: Option<&Scale>, typical: &[f64]) -> Vec<f64> {
    let span = |(axis, &typical): (usize, &f64)| {
        let span = scale.map_or(0.0, |scale| scale.nadir[axis] - scale.ideal[axis]);
        if span > 1e-9 * typical { span } else { typical }
    };
    typical.iter().enumerate().map(span).collect()
}

/// Positive weights, at most 1, that fill the simplex evenly as `turn` counts up: a Kronecker sequence on
/// square roots of square-free numbers, mapped so that ratios of weights are those of a uniform draw.
fn spread_shares(turn: u64, objectives: usize) -> Vec<f64> {
    let steps =
        (2..).filter(|number: &u32| [4, 9, 25, 49].iter().all(|&square| !number.is_multiple_of(square)));
    let draw = |step: u32| ((turn + 1) as f64 * f64::from(step).sqrt()).fract().clamp(1e-4, 1.0 - 1e-4);
    let shares: Vec<f64> = steps.take(objectives).map(|step| -libm::log(draw(step))).collect();
    let total: f64 = shares.iter().sum();
    shares.iter().map(|share| share / total).collect()
}
