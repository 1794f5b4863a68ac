//! Hints for VMC, from a short local search on placements. The soft literals cannot show that a server's CPU and
//! memory are in balance, which is what wastage measures; this search sees the true costs.
//!
//! It puts nothing in the archive: every solution is a model that the oracle has returned.

use super::planner::HINT_ARMS;
use crate::encoding::Encoded;
use crate::heuristics::direction::Direction;
use crate::heuristics::vmc::layout::Layout;
use crate::heuristics::vmc::{Annealer, Observer, start, typical_extents};
use crate::model::{Lit, Solution, Vmc};
use crate::search::{Context, Stream};

/// The length of the search, as a multiple of the oracle's work for a model.
const EFFORTS: [u64; HINT_ARMS] = [1, 3, 9];

struct Meter<'a> {
    cx: &'a Context,
    spent: u64,
}

impl Observer for Meter<'_> {
    fn spent(&self) -> u64 {
        self.spent
    }

    async fn work(&mut self, ticks: u64) {
        self.spent += ticks;
        self.cx.work(ticks).await;
    }

    fn visit(&mut self, _: &Layout) {}
}

pub struct Annealing<'a> {
    encoded: &'a Encoded,
    annealer: Annealer<'a>,
    meter: Meter<'a>,
    /// Whether every VM has a server, once that has been tried.
    is_placed: Option<bool>,
    /// The search is this many times longer, because the ones before it found nothing feasible.
    pub turn: u64,
}

impl<'a> Annealing<'a> {
    pub fn new(cx: &'a Context, vmc: &'a Vmc, encoded: &'a Encoded) -> Self {
        let annealer = Annealer::new(vmc, cx.random(Stream::PlacementMoves));
        Self { encoded, annealer, meter: Meter { cx, spent: 0 }, is_placed: None, turn: 1 }
    }

    pub fn typical_extents(&self) -> Vec<f64> {
        typical_extents(self.annealer.layout.vmc)
    }

    /// Improves `start` for `direction`. Without a start, it goes on from where it was.
    pub async fn hint(
        &mut self,
        direction: &Direction,
        start: Option<&Solution>,
        arm: usize,
        pass: u64,
    ) -> Vec<Lit> {
        if let Some(Solution::Placement(placement)) = start {
            let moved = self.annealer.layout.load(placement);
            self.meter.work((placement.len() / 4 + 6 * moved) as u64).await;
            self.is_placed = Some(true);
        } else if self.is_placed.is_none() {
            self.is_placed = Some(start::construct(self.meter.cx, &mut self.annealer.layout).await);
        }
        if self.is_placed == Some(false) {
            return Vec::new();
        }
        let end = self.meter.spent + EFFORTS[arm] * pass * self.turn;
        let is_over = |meter: &Meter, layout: &Layout| layout.is_feasible() || meter.spent >= end;
        self.annealer.seek_feasibility(&mut self.meter, is_over).await;
        while self.meter.spent < end {
            self.annealer.round(direction, &mut self.meter).await;
        }
        self.turn = if self.annealer.layout.is_feasible() { 1 } else { 2 * self.turn };
        let placed = |(vm, &server): (usize, &u32)| self.encoded.placed(vm, server);
        self.annealer.layout.placement.iter().enumerate().filter_map(placed).collect()
    }
}
