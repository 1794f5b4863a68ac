//! Tabu search for set packing. A move *pushes* an item in and its neighbours out, so every state is feasible.
//!
//! The move is that of Zhou, Hao and Goëffon, *PUSH: A generalized operator for the Maximum Vertex Weight Clique
//! Problem* (EJOR, 2017).

pub mod graph;

use super::items::{Items, constrained_literals};
use super::pool::Pool;
use crate::heuristics::bandit::Bandit;
use crate::heuristics::cooling::geometric;
use crate::heuristics::direction::Direction;
use crate::model::{Formula, Solution};
use crate::random::Random;
use crate::search::{Context, Stream};

/// How an episode begins: from the best solution known for its direction, from that after some random pushes, or from nothing.
const KICKS: [Option<usize>; 4] = [Some(0), Some(3), Some(12), None];
/// An item that is pushed out stays out for this many moves, and up to as many again at random.
const TENURE: usize = 7;
/// Each move looks at every item.
const MOST_ITEMS: usize = 20_000;

pub fn suits(formula: &Formula) -> bool {
    formula.variables() <= MOST_ITEMS && graph::is_packing(formula) && constrained_literals(formula).is_some()
}

/// Runs for ever on a formula that suits it.
pub async fn run(cx: &Context, formula: &Formula) {
    let Some(left_out) = constrained_literals(formula) else { return };
    let items = Items::new(formula, left_out.into_iter().map(|lit| !lit).collect());
    let neighbours = graph::neighbours(formula);
    cx.work(neighbours.iter().map(|list| list.len() as u64).sum()).await;
    cx.announce("improving the packings by tabu search");
    let (mut search, mut kicks) =
        (Search::new(cx, formula, &items, &neighbours), Bandit::new(KICKS.len(), 100.0));
    loop {
        let (arm, spent, kept) = (kicks.pick(&mut search.random), search.pool.spent(), search.pool.kept());
        search.episode(KICKS[arm]).await;
        kicks.reward(arm, search.pool.spent() - spent, ((search.pool.kept() - kept) as f64).sqrt());
    }
}

struct Search<'a> {
    items: &'a Items,
    neighbours: &'a [Vec<u32>],
    pool: Pool<'a>,
    random: Random,
    is_taken: Vec<bool>,
    costs: Vec<f64>,
    /// By objective and item: what pushing it in would add, its taken neighbours going out.
    changes: Vec<Vec<f64>>,
    /// By item: the move from which it may be pushed in. Never, while it is taken.
    free_from: Vec<u64>,
    moves: u64,
    scores: Vec<f64>,
    ticks: u64,
}

impl<'a> Search<'a> {
    fn new(cx: &'a Context, formula: &Formula, items: &'a Items, neighbours: &'a [Vec<u32>]) -> Self {
        Self {
            items,
            neighbours,
            pool: Pool::for_formula(cx, formula, items.len()),
            random: cx.random(Stream::PackingMoves),
            is_taken: vec![false; items.len()],
            costs: items.bases.clone(),
            changes: items.costs.clone(),
            free_from: vec![0; items.len()],
            moves: 0,
            scores: vec![0.0; items.len()],
            ticks: 0,
        }
    }

    async fn episode(&mut self, kick: Option<usize>) {
        let direction = self.pool.next_direction(&mut self.random);
        self.load(kick.and_then(|_| self.pool.best(&direction)).as_deref());
        for _ in 0..kick.unwrap_or(1) {
            let item = self.random.below(self.items.len());
            if !self.is_taken[item] {
                self.push(item);
            }
        }
        let moves = geometric(0.3, 10.0, self.random.unit()) * self.items.len() as f64;
        for _ in 0..moves as usize + 1 {
            if let Some(item) = self.best_push(&direction) {
                self.push(item);
            }
            self.moves += 1;
            if self.pool.admits(&self.costs) {
                self.pool.add(
                    &self.costs,
                    Solution::Assignment(self.items.assignment(|item| self.is_taken[item])),
                );
            }
            self.pool.work(std::mem::take(&mut self.ticks) + self.pool.lookup_ticks()).await;
        }
    }

    /// Starting afresh also clears the rounding errors that sums of decimals gather.
    fn load(&mut self, solution: Option<&Solution>) {
        self.is_taken.fill(false);
        self.free_from.fill(0);
        self.costs.clone_from(&self.items.bases);
        self.changes.clone_from(&self.items.costs);
        if let Some(Solution::Assignment(assignment)) = solution {
            self.items.taken_in(assignment).for_each(|item| self.push(item));
        }
        self.ticks += self.items.len() as u64;
    }

    /// Of the items that are not tabu, the one whose push scores best. Ties fall at random.
    fn best_push(&mut self, direction: &Direction) -> Option<usize> {
        self.scores.fill(0.0);
        for (k, changes) in self.changes.iter().enumerate() {
            let (weight, offset) = (direction.weights[k], self.costs[k] - direction.reference[k]);
            for (score, change) in self.scores.iter_mut().zip(changes) {
                let gap = offset + change;
                *score += weight * (gap + direction.excess_penalty * if gap > 0.0 { gap } else { 0.0 });
            }
        }
        let (mut best, mut least, mut ties) = (None, f64::INFINITY, 0);
        for (item, (&score, &free_from)) in self.scores.iter().zip(&self.free_from).enumerate() {
            if score <= least && free_from <= self.moves {
                ties = if score < least { 1 } else { ties + 1 };
                least = score;
                if ties == 1 || self.random.below(ties) == 0 {
                    best = Some(item);
                }
            }
        }
        self.ticks += (self.items.len() * (self.changes.len() + 3) / 24) as u64 + 5;
        best
    }

    fn push(&mut self, item: usize) {
        for &neighbour in &self.neighbours[item] {
            if self.is_taken[neighbour as usize] {
                self.set(neighbour as usize, false);
                self.free_from[neighbour as usize] = self.moves + (TENURE + self.random.below(TENURE)) as u64;
            }
        }
        self.set(item, true);
        self.free_from[item] = u64::MAX;
    }

    fn set(&mut self, item: usize, is_taken: bool) {
        self.is_taken[item] = is_taken;
        let neighbours = &self.neighbours[item];
        for ((cost, changes), costs) in self.costs.iter_mut().zip(&mut self.changes).zip(&self.items.costs) {
            let added = if is_taken { costs[item] } else { -costs[item] };
            *cost += added;
            neighbours.iter().for_each(|&neighbour| changes[neighbour as usize] -= added);
        }
        self.ticks += (neighbours.len() * (self.costs.len() + 1) / 12) as u64 + 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::auto::local::items::random_rows;
    use crate::model::Instance;
    use crate::testing::*;

    #[test]
    fn finds_small_fronts() {
        let mut random = Random::new(1);
        for _ in 0..40 {
            let formula = formula_from(&random_rows(&mut random, "max", "<="));
            let instance = Instance::Formula(formula.clone());
            let (cx, truth) = (context(&instance), true_front(&instance));
            let mut search = Box::pin(run(&cx, &formula));
            assert!((0..100).any(|_| drive(search.as_mut(), 1).is_some() || archived(&cx) == truth));
            assert_eq!(archived(&cx), truth);
        }
    }

    #[test]
    fn only_packings_suit_it() {
        let suits = |constraints: &str| suits(&formula_from(&format!("max: a + b + c; {constraints}")));
        assert!(suits("a + b <= 1; ~b + ~c >= 1;"));
        assert!(
            !suits("a + b <= 1; b + c >= 1;")
                && !suits("a + b + c <= 2; a + b + c >= 1;")
                && !suits("a + b = 1;")
        );
    }
}
