//! Pareto local search on any formula, products and ratios included.
//!
//! Three tactics take turns, and the one that has lately found most gets most time. Every feasible
//! assignment that any of them prices is a candidate for the front.

mod chain;
mod choices;
mod lists;
mod moves;
mod network;
mod state;
#[cfg(test)]
mod tests;

use moves::Mover;
use network::Network;
use state::State;

use super::cooling::{Tolerances, geometric};
use super::pool::Pool;
use crate::model::{Formula, Instance, Solution};
use crate::search::Context;

/// The engine's index takes some 40 bytes for each of these.
const MOST_TERMS: usize = 4_000_000;
/// The effort between two calls of `work`.
const BATCH: u64 = 100_000;

pub fn suits(instance: &Instance) -> bool {
    let Instance::Formula(formula) = instance else { return false };
    formula.variables() > formula.products().len()
        && !formula.objectives.is_empty()
        && formula.terms() + formula.variables() * formula.objectives.len() <= MOST_TERMS
}

/// Runs for ever, unless the instance does not suit it.
pub async fn run(cx: &Context) {
    let (Instance::Formula(formula), true) = (&*cx.instance, suits(&cx.instance)) else { return };
    let network = Network::new(cx, formula).await;
    let mut search = Search::new(cx, formula, State::new(cx, &network).await);
    loop {
        search.episode(cx).await;
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Tactic {
    /// Try many neighbours of points of the front, and move to none.
    Explore,
    /// Anneal with plain moves through infeasible assignments, at prices that adapt for each constraint.
    Bend,
    /// Anneal with chains that mend what a move breaks.
    Mend,
}

const TACTICS: [Tactic; 3] = [Tactic::Bend, Tactic::Mend, Tactic::Explore];

/// A tactic's recent past; each field fades.
#[derive(Clone, Copy, Default)]
struct Record {
    ticks: f64,
    finds: f64,
}

struct Search<'a> {
    mover: Mover<'a>,
    pool: Pool<'a>,
    tolerances: Tolerances,
    records: [Record; 3],
    /// The pressure that [`Tactic::Bend`] has settled on.
    pressure: f64,
    /// The ticks that a pass over the instance takes, roughly.
    size: f64,
}

impl<'a> Search<'a> {
    fn new(cx: &'a Context, formula: &Formula, state: State<'a>) -> Self {
        let extent = |objective: &crate::model::Objective| {
            let range = objective.linear.greatest() - objective.linear.constant;
            (range as f64 / objective.scale as f64 + objective.ratios.len() as f64).max(1e-9) / 8.0
        };
        let decisions = state.network.decisions.len();
        // A front is printed, and sent to a page, whole: larger solutions get fewer points.
        let capacity = (6_000_000 / decisions).clamp(300, 12_000);
        Self {
            pool: Pool::new(cx, formula.objectives.iter().map(extent).collect(), capacity),
            mover: Mover::new(state, cx.random(32)),
            tolerances: Tolerances::new(),
            records: Default::default(),
            pressure: 1.0,
            size: (4 * decisions + formula.terms() / 4) as f64,
        }
    }

    async fn episode(&mut self, cx: &Context) {
        cx.announce(if self.pool.is_empty() {
            "Looking for a first solution by local search"
        } else {
            "Improving the front by local search"
        });
        let index = self.next_tactic();
        let (spent, kept) = (self.pool.spent(), self.pool.kept());
        let usual = (30.0 * self.size).max(0.02 * spent as f64).min(1e8);
        let length = (usual * geometric(0.1, 1.0, self.mover.random.unit())) as u64 + 1000;
        match TACTICS[index] {
            Tactic::Explore => self.explore(length).await,
            tactic => self.anneal(tactic, length).await,
        }
        for record in &mut self.records {
            *record = Record { ticks: 0.97 * record.ticks, finds: 0.97 * record.finds };
        }
        self.records[index].ticks += (self.pool.spent() - spent) as f64;
        self.records[index].finds += ((self.pool.kept() - kept) as f64).sqrt();
    }

    /// The tactic that is furthest behind its due share of time.
    fn next_tactic(&self) -> usize {
        let rates = self.records.map(|record| (record.finds + 0.01) / (record.ticks + 1.0));
        let due = |index: usize| 0.2 + rates[index] / rates.iter().sum::<f64>();
        let lead = |index: &usize| self.records[*index].ticks / due(*index);
        let usable =
            (0..TACTICS.len()).filter(|&index| TACTICS[index] != Tactic::Explore || !self.pool.is_empty());
        usable.min_by(|a, b| lead(a).total_cmp(&lead(b))).unwrap_or(0)
    }

    async fn work(&mut self) {
        self.pool.work(self.mover.state.take_ticks() + 1).await;
    }

    async fn load(&mut self, solution: Option<&Solution>) {
        if let Some(Solution::Assignment(assignment)) = solution {
            for vars in self.mover.state.network.decisions.chunks(512) {
                self.mover.state.copy(assignment, vars);
                self.work().await;
            }
        }
        self.mover.state.refresh();
    }

    /// Offers the assignment in hand to the pool; its costs must be up to date.
    #[inline]
    fn harvest(&mut self) {
        if self.mover.state.violations == 0 {
            self.mover.state.effort += 10 * self.mover.costs.len().pow(2) as u64 / 2;
            if self.pool.harvest(&self.mover.costs, || Solution::Assignment(self.mover.state.values.clone()))
            {
                self.mover.remember();
            }
        }
    }

    /// Scales the aim so that a typical move changes the score by 1: temperatures and prices are in that unit.
    async fn gauge(&mut self) {
        let (mark, score) = (self.mover.state.mark(), self.mover.score());
        self.harvest();
        let (mut total, mut count) = (0.0, 0.0);
        for _ in 0..100 {
            self.mover.plain_move();
            let change = (self.mover.score() - score).abs();
            (total, count) = (total + change, count + f64::from(change > 1e-12));
            self.mover.state.undo(mark);
            self.work().await;
        }
        let unit = if count > 0.0 { total / count } else { 0.01 };
        self.mover.aim.weights.iter_mut().for_each(|weight| *weight /= unit);
    }

    async fn anneal(&mut self, tactic: Tactic, length: u64) {
        self.mover.aim = self.pool.next_aim(&mut self.mover.random);
        let start = self.pool.best(&self.mover.aim);
        self.load(start.as_deref()).await;
        self.gauge().await;
        self.pressure *= self.mover.state.relax_weights();
        self.mover.pressure = if tactic == Tactic::Bend { self.pressure.clamp(0.01, 100.0) } else { 10.0 };
        let heat = geometric(0.02, 0.4, self.mover.random.unit());
        let (begin, had_none) = (self.pool.spent(), self.pool.is_empty());
        while self.pool.spent() < begin + length && had_none == self.pool.is_empty() {
            let share = (self.pool.spent() - begin) as f64 / length as f64;
            self.batch(tactic, heat * geometric(1.0, 0.3, share), BATCH.min(length));
            self.work().await;
        }
        if tactic == Tactic::Bend {
            self.pressure = self.mover.pressure;
        }
    }

    fn batch(&mut self, tactic: Tactic, temperature: f64, effort: u64) {
        let (mut score, mut moves) = (self.mover.score(), 0u32);
        let (period, up, down) = (32, 1.0 + 0.01, 1.0 - 0.01 * 1.0);
        while self.mover.state.effort < effort {
            moves += 1;
            if tactic == Tactic::Mend || moves % period == 0 {
                self.mover.state.stress_violated(up);
                if tactic == Tactic::Bend && self.mover.state.violations == 0 {
                    self.mover.pressure = (self.mover.pressure * down).max(1e-12);
                }
            }
            let mark = self.mover.state.mark();
            if !self.mover.plain_move() {
                continue;
            }
            if tactic == Tactic::Mend {
                self.mover.chain();
            }
            let next = self.mover.score();
            self.harvest();
            let rise = next - score + self.mover.pressure * self.mover.state.penalty;
            let breaks = tactic == Tactic::Mend && mark.violations == 0 && self.mover.state.violations > 0;
            if !breaks && rise <= self.tolerances.draw(&mut self.mover.random, temperature) {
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

    /// Pareto local search: each visit samples the neighbours of a point, new points first.
    async fn explore(&mut self, length: u64) {
        let end = self.pool.spent() + length;
        self.mover.aim = self.pool.next_aim(&mut self.mover.random);
        self.gauge().await;
        self.mover.pressure = 10.0;
        while self.pool.spent() < end {
            let random = &mut self.mover.random;
            let start = self.pool.unexplored(random).or_else(|| self.pool.any(random));
            self.load(start.as_deref()).await;
            let (mark, chains) = (self.mover.state.mark(), self.mover.random.chance(0.3));
            let leave = self.pool.spent() + (5.0 * self.size) as u64;
            while self.pool.spent() < leave {
                while self.mover.state.effort < BATCH.min(10 * self.size as u64) {
                    if self.mover.plain_move() {
                        if chains {
                            self.mover.chain();
                        }
                        self.mover.score();
                        self.harvest();
                        self.mover.state.undo(mark);
                    }
                }
                self.work().await;
            }
        }
    }
}
