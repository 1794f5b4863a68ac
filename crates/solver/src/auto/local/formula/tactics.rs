//! An episode: annealing in one direction, with either of two kinds of move.

use super::Search;
use crate::heuristics::cooling::geometric;
use crate::model::Solution;

/// The most effort between two calls of `work`.
const BATCH: u64 = 100_000;
/// The price of a violation while chains are meant to repair it, in typical moves.
const REPAIR_PENALTY_FACTOR: f64 = 10.0;
/// Plain moves between two changes of the constraints' weights.
const WEIGHTING_PERIOD: u32 = 32;
/// At each change, violated constraints grow heavier by this factor; if there are none, all grow lighter
/// by the other. The search thus hovers at the edge of feasibility.
const WEIGHT_GROWTH: f64 = 1.01;
const WEIGHT_DECAY: f64 = 0.995;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tactic {
    /// Plain moves through infeasible assignments, at prices that adapt for each constraint.
    Penalty,
    /// Chains that repair what a move breaks.
    Repair,
}

impl Tactic {
    pub const ALL: [Self; 2] = [Self::Penalty, Self::Repair];
}

impl Search<'_> {
    /// Follows a tactic for about `length` ticks. `temperature_share`, from 0 to 1, sets how far it strays.
    pub(super) async fn follow(&mut self, tactic: Tactic, length: u64, temperature_share: f64) {
        self.mover.direction = self.pool.next_direction(&mut self.mover.random);
        self.mover.penalty_factor = REPAIR_PENALTY_FACTOR;
        self.anneal(tactic, length, geometric(0.006, 1.0, temperature_share)).await;
    }

    async fn load(&mut self, solution: Option<&Solution>) {
        let network = self.mover.state.network;
        if let Some(Solution::Assignment(assignment)) = solution {
            for vars in network.decisions.chunks(512) {
                self.mover.state.copy(assignment, vars);
                self.work().await;
            }
        }
        self.mover.state.sums.refresh(network);
    }

    /// Scales the direction so that a typical move changes the score by 1, the unit of temperatures and prices.
    async fn calibrate(&mut self) {
        let score = self.mover.score();
        self.offer_to_pool();
        let (mut total, mut count) = (0.0, 0.0);
        for _ in 0..100 {
            let mark = self.mover.state.mark();
            self.mover.plain_move();
            let change = (self.mover.score() - score).abs();
            (total, count) = (total + change, count + f64::from(change > 1e-12));
            self.mover.state.undo(mark);
            self.work().await;
        }
        let unit = if count > 0.0 { total / count } else { 0.01 };
        self.mover.direction.weights.iter_mut().for_each(|weight| *weight /= unit);
    }

    /// Cools from the best solution known for the direction. The first solution of all ends it early.
    async fn anneal(&mut self, tactic: Tactic, length: u64, first_temperature: f64) {
        let start = self.pool.best(&self.mover.direction);
        self.load(start.as_deref()).await;
        self.calibrate().await;
        self.penalty_factor =
            (self.penalty_factor * self.mover.state.rows.relax_weights()).clamp(0.01, 100.0);
        self.mover.state.effort += 4 * self.mover.state.network.is_skipped.len() as u64;
        if tactic == Tactic::Penalty {
            self.mover.penalty_factor = self.penalty_factor;
        }
        let (begin, had_none) = (self.pool.spent(), self.pool.is_empty());
        while self.pool.spent() < begin + length && had_none == self.pool.is_empty() {
            let share = (self.pool.spent() - begin) as f64 / length as f64;
            self.cool(
                tactic == Tactic::Repair,
                first_temperature * geometric(1.0, 0.3, share),
                BATCH.min(length),
            );
            self.work().await;
        }
        if tactic == Tactic::Penalty {
            self.penalty_factor = self.mover.penalty_factor;
        }
    }

    /// Metropolis moves at one temperature. With chains, a feasible assignment stays feasible.
    fn cool(&mut self, chains: bool, temperature: f64, effort: u64) {
        let (mut score, mut moves) = (self.mover.score(), 0);
        while self.mover.state.effort < effort {
            moves += 1;
            if chains || moves % WEIGHTING_PERIOD == 0 {
                self.mover.state.effort +=
                    3 * self.mover.state.rows.raise_violated_weights(WEIGHT_GROWTH) as u64;
                if !chains && self.mover.state.is_feasible() {
                    self.mover.penalty_factor = (self.mover.penalty_factor * WEIGHT_DECAY).max(1e-12);
                }
            }
            let mark = self.mover.state.mark();
            if !self.mover.make_move(chains) {
                continue;
            }
            let next = self.mover.score();
            self.offer_to_pool();
            let rise = next - score + self.mover.penalty_factor * self.mover.state.rows.penalty;
            let is_barred = chains && mark.violations == 0 && !self.mover.state.is_feasible();
            if !is_barred && rise <= self.thresholds.draw(&mut self.mover.random, temperature) {
                if next != score {
                    self.mover.remember();
                }
                self.mover.state.commit();
                score = next;
            } else {
                self.mover.state.undo(mark);
            }
        }
    }
}
