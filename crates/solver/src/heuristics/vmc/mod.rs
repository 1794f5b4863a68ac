//! Simulated annealing on placements themselves, with no encoding.

pub mod layout;
pub mod moves;
mod neighbourhood;
mod round;
pub mod start;
#[cfg(test)]
mod tests;

use layout::Layout;
use moves::Acceptance;
use neighbourhood::Neighbourhood;
use round::Planner;

use super::cooling::{Thresholds, geometric};
use crate::model::Vmc;
use crate::random::Random;

/// The most moves between two calls of [`Observer::work`].
pub const BATCH: usize = 4096;

/// Whoever the annealing works for: it meters the work and sees the placements on the way.
pub(crate) trait Observer {
    /// The ticks passed to [`Observer::work`] so far.
    fn spent(&self) -> u64;

    async fn work(&mut self, ticks: u64);

    /// The layout has changed; it need not be feasible.
    fn visit(&mut self, layout: &Layout);
}

pub struct Annealer<'a> {
    pub layout: Layout<'a>,
    pub neighbourhood: Neighbourhood,
    pub random: Random,
    planner: Planner,
    thresholds: Thresholds,
}

/// A typical extent of the front in each objective, to go by until there is a front.
pub fn typical_extents(vmc: &Vmc) -> Vec<f64> {
    let idle: i64 = vmc.servers.iter().map(|server| server.idle_watts).sum();
    let memory: i64 = vmc.vms.iter().map(|vm| vm.memory).sum();
    let extents = [idle as f64 / 4.0, vmc.servers.len() as f64 / 16.0, memory.min(vmc.budget) as f64 / 2.0];
    extents[..2 + usize::from(vmc.has_homes())].iter().map(|extent| extent.max(1e-3)).collect()
}

impl<'a> Annealer<'a> {
    /// With every VM lifted; [`start::construct`] places them.
    pub fn new(vmc: &'a Vmc, random: Random) -> Self {
        let layout = Layout::new(vmc);
        let (planner, thresholds) = (Planner::new(), Thresholds::new());
        Self { neighbourhood: Neighbourhood::new(&layout), layout, random, planner, thresholds }
    }

    /// Anneals on violation alone, each time for longer, until `is_over`. It stays on a feasible placement.
    pub async fn seek_feasibility<O: Observer>(
        &mut self,
        observer: &mut O,
        is_over: impl Fn(&O, &Layout) -> bool,
    ) {
        self.neighbourhood.cover(&self.layout);
        let (mut stages, mut stage) = (4, 0);
        while !is_over(observer, &self.layout) {
            let temperature =
                geometric(0.002 * f64::from(stages).sqrt(), 0.001, f64::from(stage) / f64::from(stages));
            for _ in 0..BATCH {
                if self.layout.is_feasible() {
                    break;
                }
                let threshold = self.thresholds.draw(&mut self.random, temperature);
                let acceptance = Acceptance { most_violation: threshold, accepts: |_: &_, _| true };
                moves::step(&mut self.layout, &self.neighbourhood, &mut self.random, acceptance);
            }
            self.layout.refresh();
            observer.visit(&self.layout);
            observer.work(3 * BATCH as u64).await;
            (stages, stage) = if stage < stages { (stages, stage + 1) } else { ((2 * stages).min(4096), 0) };
        }
    }
}
