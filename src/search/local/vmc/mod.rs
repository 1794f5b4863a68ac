//! Local search on placements themselves, with no encoding.
//!
//! Each episode takes a direction and the best placement known for it, and improves that in rounds. A
//! round picks a few servers, perhaps opens or closes some, anneals their VMs, and keeps the outcome if
//! it is better. Every feasible placement on the way is a candidate for the front.

mod layout;
mod moves;
mod region;
mod start;
#[cfg(test)]
mod tests;

use layout::Layout;
use moves::{Outcome, Terms};
use region::{Kick, Region};

use super::aim::Aim;
use super::cooling::{Tolerances, geometric};
use super::pool::Pool;
use crate::model::{Instance, Solution, Vmc};
use crate::random::Random;
use crate::search::Context;

/// The most moves between two calls of `work`.
const BATCH: usize = 4096;

/// How rounds start, each as often as it is listed.
const KICKS: [Kick; 12] = {
    const fn refit(close: usize, open: usize) -> Kick {
        Kick::Refit { close, open }
    }
    let (none, close, replace) = (refit(0, 0), refit(1, 0), refit(1, 1));
    [
        none,
        none,
        none,
        none,
        close,
        close,
        replace,
        replace,
        refit(0, 1),
        refit(2, 1),
        refit(1, 2),
        Kick::Exchange,
    ]
};

pub fn suits(instance: &Instance) -> bool {
    matches!(instance, Instance::Vmc(vmc) if !vmc.vms.is_empty() && !vmc.servers.is_empty())
}

/// Runs for ever, unless the instance does not suit it or plainly has no solution.
pub async fn run(cx: &Context) {
    let Instance::Vmc(vmc) = &*cx.instance else { return };
    let mut search = Search::new(cx, vmc);
    if !suits(&cx.instance) || !start::construct(cx, &mut search.layout).await {
        return;
    }
    cx.announce("Moving VMs until every server's load fits");
    search.find_first().await;
    loop {
        cx.announce("Improving placements by moving VMs and emptying servers");
        search.episode().await;
    }
}

struct Search<'a> {
    layout: Layout<'a>,
    region: Region,
    pool: Pool<'a>,
    random: Random,
    tolerances: Tolerances,
    objectives: usize,
}

impl<'a> Search<'a> {
    fn new(cx: &'a Context, vmc: &'a Vmc) -> Self {
        let (layout, objectives) = (Layout::new(vmc), cx.instance.objectives());
        let idle: i64 = vmc.servers.iter().map(|server| server.idle_watts).sum();
        let memory: i64 = vmc.vms.iter().map(|vm| vm.memory).sum();
        let units = [idle as f64 / 4.0, vmc.servers.len() as f64 / 16.0, memory.min(vmc.budget) as f64 / 2.0];
        let units = units[..objectives].iter().map(|unit| unit.max(1e-3)).collect();
        // A front is printed, and sent to a page, whole: larger placements get fewer points.
        let capacity = (1_500_000 / (vmc.vms.len() + 4 * vmc.servers.len() + 1)).clamp(300, 3000);
        Self {
            region: Region::new(&layout),
            layout,
            pool: Pool::new(cx, units, capacity),
            random: cx.random(31),
            tolerances: Tolerances::new(),
            objectives,
        }
    }

    fn harvest(&mut self) {
        if self.layout.is_feasible() {
            let placement = &self.layout.placement;
            self.pool
                .harvest(&self.layout.costs()[..self.objectives], || Solution::Placement(placement.clone()));
        }
    }

    /// Anneals on strain alone, each time for longer, until there is a solution from anywhere.
    async fn find_first(&mut self) {
        (0..self.layout.hosts.len() as u32).for_each(|server| self.region.add(&self.layout, server));
        let aim = Aim::sum(Vec::new());
        let mut terms =
            Terms { aim: &aim, score: 0.0, penalty: 1.0, most_strain: f64::INFINITY, tolerance: 0.0 };
        let (mut stages, mut stage) = (4, 0);
        while self.pool.is_empty() {
            let temperature =
                geometric(0.002 * f64::from(stages).sqrt(), 0.001, f64::from(stage) / f64::from(stages));
            for _ in 0..BATCH {
                if self.layout.is_feasible() {
                    break;
                }
                terms.tolerance = self.tolerances.draw(&mut self.random, temperature);
                moves::step(&mut self.layout, &self.region, &mut self.random, &mut terms);
            }
            self.layout.refresh();
            self.harvest();
            self.pool.work(3 * BATCH as u64).await;
            (stages, stage) = if stage < stages { (stages, stage + 1) } else { ((2 * stages).min(4096), 0) };
        }
    }

    async fn episode(&mut self) {
        let aim = self.pool.next_aim(&mut self.random);
        if let Some(Solution::Placement(placement)) = self.pool.best(&aim).as_deref() {
            self.layout.load(placement);
        }
        self.pool.work(self.layout.guests.len() as u64).await;
        let length = (self.pool.spent() as f64 * 0.01).max(300.0 * self.layout.guests.len() as f64);
        let end = self.pool.spent() + length.min(1e7) as u64;
        while self.pool.spent() < end {
            self.round(&aim).await;
        }
    }

    async fn round(&mut self, aim: &Aim) {
        let before = aim.score(&self.layout.costs());
        let kick = KICKS[self.random.below(KICKS.len())];
        let size = geometric(3.0, 16.0, self.random.unit()) as usize;
        let is_ready = self.region.prepare(&mut self.layout, &mut self.random, aim, kick, size);
        self.pool.work(100 + 10 * self.region.vms.len() as u64).await;
        if is_ready && !self.region.vms.is_empty() {
            self.anneal(aim, before).await;
        }
        if !is_ready || !self.layout.is_feasible() || aim.score(&self.layout.costs()) > before {
            self.region.undo(&mut self.layout);
        }
        self.layout.refresh();
    }

    /// The typical change of score in a move within the region; 0 if it met no move.
    fn gauge(&mut self, aim: &Aim) -> f64 {
        let score = aim.score(&self.layout.costs());
        let mut terms =
            Terms { aim, score, penalty: 0.0, most_strain: f64::INFINITY, tolerance: f64::NEG_INFINITY };
        let (mut total, mut count) = (0.0, 1e-9);
        for _ in 0..48 {
            if let Outcome::Declined(change) =
                moves::step(&mut self.layout, &self.region, &mut self.random, &mut terms)
            {
                (total, count) = (total + change.abs(), count + 1.0);
            }
        }
        total / count
    }

    /// Cools the region while the price of overload rises; the last stages allow no new overload.
    async fn anneal(&mut self, aim: &Aim, before: f64) {
        const STAGES: usize = 12;
        let unit = self.gauge(aim).max(1e-12);
        let maturity =
            (self.pool.spent() as f64 / self.layout.guests.len() as f64 / 1e5).sqrt().clamp(0.3, 10.0);
        let effort = geometric(2.0, 20.0, self.random.unit()) * maturity;
        let moves = (effort * self.region.vms.len() as f64) as usize + 8;
        let heat = geometric(0.02, 0.3, self.random.unit());
        let penalty = geometric(0.5, 4.0, self.random.unit());
        let mut terms = Terms {
            aim,
            score: aim.score(&self.layout.costs()),
            penalty: 0.0,
            most_strain: 0.0,
            tolerance: 0.0,
        };
        for stage in 0..STAGES {
            let share = stage as f64 / (STAGES - 1) as f64;
            let temperature = unit * heat * geometric(1.0, 0.05, share);
            terms.penalty = unit * penalty * geometric(1.0, 10.0, share);
            terms.most_strain = 2.0 * unit / terms.penalty;
            if stage + 2 >= STAGES {
                (terms.penalty, terms.most_strain) = (1e3 * unit, 0.0);
            }
            for start in (0..moves).step_by(BATCH) {
                let ticks = self.batch(&mut terms, temperature, BATCH.min(moves - start));
                self.pool.work(ticks).await;
            }
            if stage as f64 >= 4.0 && terms.score - before > 1.0 * temperature * self.region.vms.len() as f64
            {
                break;
            }
        }
    }

    /// Tries that many moves, and returns the ticks that they took.
    fn batch(&mut self, terms: &mut Terms, temperature: f64, moves: usize) -> u64 {
        let mut made = 0;
        for _ in 0..moves {
            terms.tolerance = self.tolerances.draw(&mut self.random, temperature);
            if let Outcome::Made = moves::step(&mut self.layout, &self.region, &mut self.random, terms) {
                self.harvest();
                made += 1;
            }
        }
        3 * moves as u64 + 15 * made
    }
}
