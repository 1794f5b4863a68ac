//! Local search on placements themselves, with no encoding.
//!
//! Each episode takes a direction and the best placement known for it, improves that in rounds, and then
//! explores around the front. Every feasible placement on the way is a candidate for the front.

use super::pool::Pool;
use crate::auto::ablation::uses;
use crate::heuristics::vmc::layout::Layout;
use crate::heuristics::vmc::moves::{self, Acceptance};
use crate::heuristics::vmc::{Annealer, BATCH, Observer, start, typical_extents};
use crate::model::{Instance, Solution, Vmc};
use crate::search::{Context, Stream};

pub fn suits(instance: &Instance) -> bool {
    matches!(instance, Instance::Vmc(vmc) if !vmc.vms.is_empty() && !vmc.servers.is_empty())
}

/// Runs for ever, unless the instance does not suit it or plainly has no solution.
pub async fn run(cx: &Context) {
    let Instance::Vmc(vmc) = &*cx.instance else { return };
    let mut search = Search::new(cx, vmc);
    if !suits(&cx.instance) || !start::construct(cx, &mut search.annealer.layout).await {
        return;
    }
    cx.announce("moving VMs until every server's load fits");
    search.annealer.seek_feasibility(&mut search.pool, |pool, _| !pool.is_empty()).await;
    loop {
        cx.announce("improving placements by moving VMs and emptying servers");
        search.episode(uses(cx, "Pareto local search on placements")).await;
    }
}

impl Observer for Pool<'_> {
    fn spent(&self) -> u64 {
        Pool::spent(self)
    }

    async fn work(&mut self, ticks: u64) {
        Pool::work(self, ticks).await;
    }

    fn visit(&mut self, layout: &Layout) {
        let costs = &layout.costs()[..self.objectives()];
        if layout.is_feasible() && self.admits(costs) {
            self.add(costs, Solution::Placement(layout.placement.clone()));
        }
    }
}

struct Search<'a> {
    annealer: Annealer<'a>,
    pool: Pool<'a>,
}

impl<'a> Search<'a> {
    fn new(cx: &'a Context, vmc: &'a Vmc) -> Self {
        // A front is printed, and sent to a page, whole: larger placements get fewer points.
        let capacity = (1_500_000 / (vmc.vms.len() + 4 * vmc.servers.len() + 1)).clamp(300, 3000);
        Self {
            annealer: Annealer::new(vmc, cx.random(Stream::PlacementMoves)),
            pool: Pool::new(cx, typical_extents(vmc), capacity),
        }
    }

    async fn episode(&mut self, explores: bool) {
        let direction = self.pool.next_direction(&mut self.annealer.random);
        let start = self.pool.best(&direction);
        self.load(start.as_deref()).await;
        // Episodes lengthen with the run: first a rough sketch of the whole front, then depth.
        let length =
            (self.pool.spent() / 100).max(150 * self.annealer.layout.guests.len() as u64).min(10_000_000);
        let end = self.pool.spent() + length;
        while self.pool.spent() < end {
            self.annealer.round(&direction, &mut self.pool).await;
        }
        let end = self.pool.spent() + length / 7;
        while explores && self.pool.spent() < end {
            self.explore().await;
        }
    }

    /// Pareto local search: from a point of the front, makes any move that leads to a new one.
    async fn explore(&mut self) {
        let start = self.pool.next_to_explore(&mut self.annealer.random);
        self.load(start.as_deref()).await;
        self.annealer.neighbourhood.cover(&self.annealer.layout);
        let (moves, mut priced) = ((4 * self.annealer.layout.guests.len()).min(BATCH), 0);
        for _ in 0..moves {
            let accepts = |costs: &[f64; 3], _| {
                priced += 1;
                self.pool.admits(&costs[..self.pool.objectives()])
            };
            let acceptance = Acceptance { most_violation: 0.0, accepts };
            if moves::step(
                &mut self.annealer.layout,
                &self.annealer.neighbourhood,
                &mut self.annealer.random,
                acceptance,
            ) {
                self.pool.visit(&self.annealer.layout);
            }
        }
        self.pool.work(3 * moves as u64 + self.pool.lookup_ticks() * priced).await;
    }

    async fn load(&mut self, solution: Option<&Solution>) {
        if let Some(Solution::Placement(placement)) = solution {
            let moved = self.annealer.layout.load(placement);
            self.pool.work((placement.len() / 4 + 6 * moved) as u64).await;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use crate::testing::*;

    #[test]
    fn finds_small_fronts() {
        let mut random = Random::new(2);
        for round in 0..48 {
            let (servers, vms) = [(3, 6), (4, 5), (3, 6), (1, 2), (2, 1), (2, 7)][round % 6];
            let instance = Instance::Vmc(random_vmc(&mut random, servers, vms));
            let (cx, truth) = (context(&instance), true_front(&instance));
            let mut search = Box::pin(run(&cx));
            let is_over = |_| drive(search.as_mut(), 1).is_some() || archived(&cx) == truth;
            assert!((0..300).any(is_over), "{instance:?}");
            assert_eq!(archived(&cx), truth);
        }
    }
}
