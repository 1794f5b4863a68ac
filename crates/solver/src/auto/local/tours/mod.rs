//! Local search on tours, with no encoding.
//!
//! Each episode takes a weighted sum of the maps, shortens the best tour known for it by Lin–Kernighan, and then
//! fills in the front nearby by Pareto local search. These are the two phases of Lust and Teghem, *Two-phase Pareto
//! local search for the biobjective traveling salesman problem* (Journal of Heuristics 16, 2010), taken in turns so
//! that the whole front grows together.

mod lin_kernighan;
mod moves;
mod order;
#[cfg(test)]
mod tests;
mod weighted;

use std::ops::ControlFlow;

use lin_kernighan::LinKernighan;
use order::Order;
use weighted::WeightedMap;

use super::pool::Pool;
use crate::auto::ablation::uses;
use crate::heuristics::direction::Direction;
use crate::model::{City, Solution, Tsp, legs};
use crate::random::Random;
use crate::search::{Context, Stream};

/// Kicks for each city in an episode: at first, and once [`FIRST_EPISODES`] episodes have sketched the front.
const KICKS: [f64; 2] = [0.05, 0.5];
const FIRST_EPISODES: f64 = 200.0;
/// In average roads of the best tour: how much longer than that a tour may be to be explored, and how much longer
/// a move may make it.
const REACH: f64 = 2.0;
const SLACK: f64 = 0.3;
/// Tours explored between two looks at the pool.
const BATCH: usize = 32;

/// Runs for ever.
pub async fn run(cx: &Context, tsp: &Tsp) {
    cx.announce("shortening tours by Lin–Kernighan, and filling in the front between them");
    let mut search = Search::new(cx, tsp);
    for episode in 0u64.. {
        let direction = Direction::sum(search.pool.next_direction(&mut search.random).weights);
        search.map.weigh(cx, tsp, &direction.weights).await;
        let began = search.pool.spent();
        let maturity = (episode as f64 / FIRST_EPISODES).min(1.0);
        let kicks = (KICKS[0] + maturity * (KICKS[1] - KICKS[0])) * tsp.cities() as f64;
        search.shorten(&direction, kicks as usize + 1).await;
        if uses(cx, "Pareto local search on tours") {
            let ticks = (1.0 + 3.0 * maturity) * (search.pool.spent() - began) as f64;
            search.explore(&direction, ticks as u64).await;
        }
    }
}

struct Search<'a> {
    tsp: &'a Tsp,
    pool: Pool<'a>,
    map: WeightedMap,
    descent: LinKernighan,
    random: Random,
    /// The tour being explored, and room for its neighbours.
    order: Order,
    neighbour: Order,
    costs: Vec<f64>,
}

impl<'a> Search<'a> {
    fn new(cx: &'a Context, tsp: &'a Tsp) -> Self {
        let any: Vec<City> = (0..tsp.cities() as City).collect();
        let extents = (0..tsp.maps.len()).map(|map| tsp.length(map, &any).max(1) as f64).collect();
        // A front is printed, and sent to a page, whole: longer tours get fewer points.
        let capacity = (20_000_000 / tsp.cities()).min(if tsp.maps.len() <= 2 { 60_000 } else { 9000 });
        Self {
            tsp,
            pool: Pool::new(cx, extents, capacity),
            map: WeightedMap::new(tsp),
            descent: LinKernighan::default(),
            random: cx.random(Stream::TourMoves),
            order: Order::default(),
            neighbour: Order::default(),
            costs: vec![0.0; tsp.maps.len()],
        }
    }

    /// Every local optimum on the way is a candidate for the front.
    async fn shorten(&mut self, direction: &Direction, kicks: usize) {
        match self.pool.best(direction).as_deref() {
            Some(Solution::Tour(tour)) => self.descent.load(tour),
            _ => self.descent.load(&self.map.nearest_neighbour_tour()),
        }
        let kicks = if self.tsp.cities() >= 8 { kicks } else { 0 };
        for kick in 0..=kicks {
            if kick > 0 {
                self.descent.kick(&self.map, &mut self.random);
            }
            while self.descent.descend(&self.map) {
                self.pool.work(1 + self.descent.take_ticks()).await;
            }
            if kick == 0 || self.descent.has_changed() {
                let tour = &self.descent.order.cities;
                self.costs
                    .iter_mut()
                    .enumerate()
                    .for_each(|(map, cost)| *cost = self.tsp.length(map, tour) as f64);
                if self.pool.admits(&self.costs) {
                    self.pool.add(&self.costs, Solution::Tour(tour.clone()));
                }
                self.pool.work((self.tsp.cities() * self.costs.len() / 5) as u64).await;
            }
            self.descent.settle();
        }
    }

    /// Pareto local search on the tours that are nearly best for this direction, for about `ticks` ticks.
    async fn explore(&mut self, direction: &Direction, ticks: u64) {
        let best = &self.descent.order.cities;
        let road = legs(best).map(|[a, b]| self.map.distance(a, b)).sum::<i64>() as f64 / best.len() as f64;
        let end = self.pool.spent() + ticks;
        while self.pool.spent() < end {
            let batch = self.pool.best_unexplored(direction, REACH * road / self.map.factor, BATCH);
            if batch.is_empty() {
                break;
            }
            for (costs, solution) in batch {
                if let Solution::Tour(tour) = &*solution {
                    let ticks = self.add_neighbours(tour, &costs, (SLACK * road) as i64);
                    self.pool.work(ticks).await;
                }
            }
        }
    }

    /// Adds the tours that one move gives and that are news. Returns the ticks that this took.
    fn add_neighbours(&mut self, tour: &[City], costs: &[f64], slack: i64) -> u64 {
        let Self { tsp, pool, map, order, neighbour, costs: moved, .. } = self;
        let (mut operations, lookup) = (20 * tour.len() as u64, 8 * (2 + pool.lookup_ticks()));
        order.load(tour);
        for road in legs(tour).flat_map(|[a, b]| [[a, b], [b, a]]) {
            let _: ControlFlow<()> =
                moves::from_road(order, map, road, map.distance(road[0], road[1]) + slack, |next| {
                    operations += 8;
                    if next.open_gain >= map.distance(next.last(), road[0]) {
                        for (k, cost) in moved.iter_mut().enumerate() {
                            *cost = costs[k] + next.change(|a, b| tsp.distance(k, a, b)) as f64;
                        }
                        operations += lookup;
                        if pool.admits(moved) {
                            neighbour.load(tour);
                            operations += (tour.len()
                                + next.flips().map(|flip| neighbour.flip(flip)).sum::<usize>())
                                as u64;
                            pool.add(moved, Solution::Tour(neighbour.cities.clone()));
                        }
                    }
                    ControlFlow::Continue(())
                });
        }
        operations / 8
    }
}
