//! Lower bounds on the rest of a path, in each direction of a projection.
//!
//! A cheapest path that may repeat or skip visits is quick to find. A price for each visit, tuned by subgradient steps,
//! makes that bound close (Lagrangian relaxation: Held and Karp, *The Traveling-Salesman Problem and Minimum Spanning
//! Trees: Part II*, Mathematical Programming 1, 1971). Any prices give a valid bound. All numbers are whole and below 2^53,
//! so floating point is exact here.

use super::network::{Network, Visits};
use crate::auto::numeric::projection::{DIRECTIONS, FULL, Lanes};
use crate::search::Context;

const ROUNDS: usize = 60;
/// The first step as a share of the mean cost of an arc, and what each round leaves of the step and of the last direction.
const FIRST_STEP: f64 = 0.1;
const DECAY: f64 = 0.93;
const MOMENTUM: f64 = 0.6;
const HIGHEST_PRICE: f64 = FULL / 8.0;
/// More than any box allows, and safe to add to itself.
const OUT_OF_REACH: f64 = 1.5 * FULL;

type Sums = [f64; DIRECTIONS];

/// A path that makes every visit once costs at least `floor` plus the penalties of its arcs. None of these is negative.
pub struct Potentials {
    pub floor: Lanes,
    pub penalties: Vec<Lanes>,
}

fn members(mut visits: Visits) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (visits != 0).then(|| visits.trailing_zeros() as usize);
        visits &= visits.wrapping_sub(1);
        lowest
    })
}

struct Relaxed<'a> {
    network: &'a Network,
    costs: &'a [Lanes],
    /// By visit.
    prices: Vec<Sums>,
    /// By node: the cheapest way to the sink, with the prices taken off.
    rests: Vec<Sums>,
}

impl Relaxed<'_> {
    /// The cheapest way to the sink that begins with this arc.
    #[inline]
    fn through(&self, index: usize) -> Sums {
        let arc = &self.network.arcs[index];
        let sums =
            std::array::from_fn(|lane| f64::from(self.costs[index][lane]) + self.rests[arc.head][lane]);
        members(arc.visits)
            .fold(sums, |sums, visit| std::array::from_fn(|lane| sums[lane] - self.prices[visit][lane]))
    }

    /// Brings `rests` up to date, and returns the bound.
    fn solve(&mut self) -> Sums {
        let lesser =
            |a: Sums, b: Sums| std::array::from_fn(|lane| if a[lane] < b[lane] { a[lane] } else { b[lane] });
        for (node, arcs) in self.network.nodes.iter().enumerate().skip(1) {
            self.rests[node] =
                arcs.clone().map(|arc| self.through(arc)).fold([f64::INFINITY; DIRECTIONS], lesser);
        }
        let cheapest = self.rests[self.network.source()];
        std::array::from_fn(|lane| self.prices.iter().fold(cheapest[lane], |sum, price| sum + price[lane]))
    }

    /// Turns `slopes` towards the visits that the cheapest path skips, and away from those that it repeats.
    fn follow_cheapest(&self, lane: usize, slopes: &mut [Sums]) {
        slopes.iter_mut().for_each(|slope| slope[lane] = MOMENTUM * slope[lane] + 1.0);
        let mut node = self.network.source();
        while let Some(index) =
            self.network.nodes[node].clone().find(|&arc| self.through(arc)[lane] == self.rests[node][lane])
        {
            let arc = &self.network.arcs[index];
            members(arc.visits).for_each(|visit| slopes[visit][lane] -= 1.0);
            node = arc.head;
        }
    }
}

impl Potentials {
    /// `costs` are by arc.
    pub async fn new(cx: &Context, network: &Network, costs: &[Lanes]) -> Self {
        let zeros = |count: usize| vec![[0.0; DIRECTIONS]; count];
        let (mut slopes, rests) = (zeros(network.visits as usize), zeros(network.nodes.len()));
        let mut relaxed = Relaxed { network, costs, prices: slopes.clone(), rests };
        let mut steps: Sums = std::array::from_fn(|lane| {
            FIRST_STEP * costs.iter().map(|cost| f64::from(cost[lane])).sum::<f64>() / costs.len() as f64
        });
        let (mut best, mut best_prices) = ([0.0; DIRECTIONS], slopes.clone());
        for _ in 0..ROUNDS {
            let bounds = relaxed.solve();
            for (lane, step) in steps.iter_mut().enumerate() {
                if bounds[lane] > best[lane] {
                    best[lane] = bounds[lane];
                    best_prices
                        .iter_mut()
                        .zip(&relaxed.prices)
                        .for_each(|(best, price)| best[lane] = price[lane]);
                }
                relaxed.follow_cheapest(lane, &mut slopes);
                for (price, slope) in relaxed.prices.iter_mut().zip(&slopes) {
                    price[lane] =
                        (price[lane] + *step * slope[lane]).clamp(-HIGHEST_PRICE, HIGHEST_PRICE).floor();
                }
                *step *= DECAY;
            }
            cx.work(3 * costs.len() as u64 + 300 * u64::from(network.visits)).await;
        }
        relaxed.prices = best_prices;
        let floor = relaxed.solve().map(|bound| bound.min(OUT_OF_REACH) as i32);
        let penalties = network.nodes.iter().zip(&relaxed.rests).flat_map(|(arcs, rest)| {
            let excess = move |through: Sums| {
                std::array::from_fn(|lane| (through[lane] - rest[lane]).min(OUT_OF_REACH) as i32)
            };
            arcs.clone().map(|arc| relaxed.through(arc)).map(excess)
        });
        Self { floor, penalties: penalties.collect() }
    }
}
