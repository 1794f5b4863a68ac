//! Decides when a node is handed to a decision diagram, and prepares the planes that keep it small.

use super::node::Outcome;
use super::{SHARED_BY_ZONES, Search};
use crate::search::numeric::board::Advice;
use crate::search::numeric::diagram::{Diagram, Layers, PLANES, Walk};
use crate::search::numeric::domain::Domain;
use crate::search::numeric::plane::Plane;
use crate::search::numeric::relaxation::Effort;

/// A diagram whose state has no more bits than this is always worth building.
const NARROW: u32 = 20;
/// Diagrams that close nothing may cost this many ticks, and one in so many of all other ticks.
const CREDIT: u64 = 2_000_000;
const THRIFT: u64 = 5;
/// Below the root of a task, only this many of the widths are tried.
const INNER_ATTEMPTS: usize = 3;

/// The size of a cluster with two objectives, for diagrams and for trees.
const SWEPT_ZONES: usize = 128;
const BRANCHED_ZONES: usize = 32;

/// Keeps the work spent on diagrams that close nothing to a fraction of all work.
pub struct Sweeps {
    /// The bits of state that the whole problem needs.
    bits: Option<u32>,
    widths: &'static [usize],
    /// Ticks spent in vain, at the roots of tasks and below them.
    wasted: [u64; 2],
    /// Ticks spent in vain on the node in hand, and the next of `widths` to try on it.
    stake: u64,
    attempt: usize,
}

impl Sweeps {
    pub fn new(domain: &Domain, widths: &'static [usize]) -> Self {
        Self { bits: Layers::bits(domain), widths, wasted: [0; 2], stake: 0, attempt: 0 }
    }

    fn is_narrow(&self) -> bool {
        self.bits.is_some_and(|bits| bits <= NARROW)
    }

    /// How many zones to close together. A diagram serves many more than a tree does.
    pub fn cluster(&self, objectives: usize) -> usize {
        let base = if self.is_narrow() { SWEPT_ZONES } else { BRANCHED_ZONES };
        base << (2 * objectives.saturating_sub(2)).min(6)
    }

    pub fn activity(&self) -> &'static str {
        match self.is_narrow() {
            true => "Proving the front stretch by stretch with dynamic programming",
            false => "Proving the front by branch and bound on linear relaxations",
        }
    }

    pub fn begin_node(&mut self) {
        (self.stake, self.attempt) = (0, 0);
    }
}

impl Search<'_> {
    /// Tries to close the node in hand with a diagram. `None` if it has to be branched on after all, in
    /// which case the relaxation still has its values.
    pub(super) async fn sweep(&mut self) -> Option<Outcome> {
        let (account, before) = (usize::from(!self.stack.is_empty()), self.cx.ticks());
        let sweeps = &self.sweeps;
        let allowance = (CREDIT >> (4 * account)) + (before - sweeps.wasted[0] - sweeps.wasted[1]) / THRIFT;
        let affordable = sweeps.wasted[account] + 8 * sweeps.stake <= allowance;
        let widths = sweeps.widths.len().min(if account == 0 { usize::MAX } else { INNER_ATTEMPTS });
        if sweeps.attempt >= widths || !(affordable || account == 0 && sweeps.is_narrow()) {
            return None;
        }
        let outcome = self.try_diagram().await;
        let spent = self.cx.ticks() - before;
        match outcome {
            Some(Outcome::Closed) => {
                self.cx.count("diagrams", 1);
                self.sweeps.wasted[account] -= self.sweeps.stake
            }
            _ => {
                self.sweeps.wasted[account] += spent;
                self.sweeps.stake += spent;
            }
        }
        outcome
    }

    async fn try_diagram(&mut self) -> Option<Outcome> {
        let set_up = 20 * (self.domain.problem.variables - self.domain.mark()) as u64;
        self.cx.work(set_up).await;
        if Layers::bits(&self.domain).is_none() {
            self.sweeps.attempt = usize::MAX;
            return None;
        }
        let planes = self.survey().await;
        if self.open.is_empty() {
            return Some(Outcome::Closed);
        }
        self.cx.work(3 * set_up).await;
        let Some(layers) = Layers::new(&self.domain, self.costs, &planes) else {
            self.sweeps.attempt = usize::MAX;
            return Some(Outcome::Again);
        };
        let diagram = Diagram::build(self.cx, &layers, self.sweeps.widths[self.sweeps.attempt]).await;
        self.sweeps.attempt += 1;
        let exact = diagram.exact;
        let normals: Vec<&[f64]> = planes.iter().map(|(plane, _)| &plane.weights[..]).collect();
        let mut walk = Walk::new(self.cx, &layers, diagram, &normals, &self.costs.scales).await;
        walk.start(&mut self.zones, &mut self.known, self.open.iter().map(|open| open.zone));
        while !walk.advance(&mut self.zones, &mut self.known) {
            self.cx.work(0).await;
            self.known.update(&mut self.zones, self.cluster).await;
            let advice = self.advice();
            let zones = self.zones.live().len();
            if zones > self.cluster
                || advice == Advice::Leave
                || advice == Advice::Share && zones > SHARED_BY_ZONES
            {
                return Some(Outcome::Again);
            }
        }
        Some(if exact { Outcome::Closed } else { Outcome::Again })
    }

    /// Planes for the open zones, each with the most room that it leaves any zone for which it is the best.
    async fn survey(&mut self) -> Vec<(Plane, f64)> {
        let (mut planes, mut tried) = (Vec::new(), Vec::new());
        while planes.len() < PLANES {
            let untried = self.open.iter().filter(|open| !tried.contains(&open.zone));
            let Some(zone) = untried.max_by(|a, b| a.room.total_cmp(&b.room)).map(|open| open.zone) else {
                break;
            };
            tried.push(zone);
            self.relax(zone, Effort::Full).await;
            planes.push((self.plane.clone(), -1.0));
        }
        for open in &self.open {
            let rooms =
                planes.iter_mut().map(|(plane, most)| (plane.room(self.zones.corner(open.zone)), most));
            if let Some((room, most)) = rooms.min_by(|a, b| a.0.total_cmp(&b.0)) {
                *most = room.max(*most);
            }
        }
        planes.retain(|(_, room)| *room >= 0.0);
        planes
    }
}
