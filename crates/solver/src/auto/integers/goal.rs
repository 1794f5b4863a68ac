//! A direction of search as rows of the oracle, so that a limit on the score tightens the objectives.

use paretoscope_oracle::bounds::{BoundOracle, Integer};

use super::network::Network;
use crate::heuristics::direction::Direction;

/// A direction in whole numbers, with an oracle in which `score` is at least a solution's score.
pub struct Goal {
    pub oracle: BoundOracle,
    pub score: Integer,
    /// For each objective: its weight, the sum above which it costs more, and that extra weight.
    pub parts: Vec<[i64; 3]>,
    /// The score that 1 on the direction's own scale stands for.
    pub unit: f64,
    /// The oracle's ticks that have been counted as work.
    counted: u64,
}

impl Goal {
    pub fn new(network: &Network, direction: &Direction) -> Option<Self> {
        let (mut oracle, objectives) = (network.oracle.clone(), &network.model.objectives);
        let weights: Vec<f64> =
            direction.weights.iter().zip(objectives).map(|(weight, it)| weight / it.scale as f64).collect();
        let largest = |sum: &Integer| oracle.lower(*sum).abs().max(oracle.upper(*sum).abs()) as f64 + 1.0;
        let size: f64 = weights.iter().zip(&network.sums).map(|(weight, sum)| weight * largest(sum)).sum();
        let lightest = weights.iter().copied().fold(f64::INFINITY, f64::min);
        let unit = (16.0 / lightest).min(1e16 / (size * (1.0 + 2.0 * direction.excess_penalty)));
        let (mut terms, mut parts) = (Vec::new(), Vec::new());
        for (axis, &sum) in network.sums.iter().enumerate() {
            let (weight, objective) = ((unit * weights[axis]).max(1.0), &objectives[axis]);
            let kink = direction.reference[axis] * objective.scale as f64 - objective.constant as f64;
            let kink = (libm::floor(kink) as i64).clamp(oracle.lower(sum), oracle.upper(sum));
            let extra = (weight * direction.excess_penalty) as i64;
            let excess = oracle.add_variable(0, oracle.upper(sum) - kink);
            oracle.add_row(&[(1, sum), (-1, excess)], kink.into()).ok()?;
            terms.extend([(weight as i64, sum), (extra, excess)]);
            parts.push([weight as i64, kink, extra]);
        }
        let score = oracle.add_variable(-1 << 58, 1 << 58);
        terms.push((-1, score));
        oracle.add_row(&terms, 0).ok()?;
        Some(Self { counted: oracle.ticks(), oracle, score, parts, unit })
    }

    pub fn score(&self, sums: &[i64]) -> i64 {
        self.parts
            .iter()
            .zip(sums)
            .map(|([weight, kink, extra], sum)| weight * sum + extra * (sum - kink).max(0))
            .sum()
    }

    /// Each objective's weight below its reference.
    pub fn weights(&self) -> Vec<f64> {
        self.parts.iter().map(|part| part[0] as f64).collect()
    }

    /// The oracle's ticks since the last call.
    pub fn take_ticks(&mut self) -> u64 {
        self.oracle.ticks() - std::mem::replace(&mut self.counted, self.oracle.ticks())
    }
}
