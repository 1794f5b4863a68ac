//! Decides when a node is handed to a decision diagram, and prepares the dual bounds that keep it small.

use super::Search;
use super::node::Outcome;
use crate::auto::ablation::uses;
use crate::auto::numeric::diagram::{DUAL_BOUNDS, Diagram, Layers, Walk};
use crate::auto::numeric::domain::Domain;
use crate::auto::numeric::dual_bound::DualBound;
use crate::auto::numeric::problem::Problem;
use crate::auto::numeric::region::BoxId;
use crate::auto::numeric::relaxation::Effort;
use crate::auto::numeric::tasks::Advice;
use crate::sorting::Sorting;

/// With no more bits of state than this, the root of a task always gets a diagram.
const NARROW: u32 = 32;
/// A diagram serves the boxes with at most this many times the room of those that its dual bounds were made for.
const MOST_ROOM_RATIO: f64 = 1.01;
/// Other diagrams that close nothing may cost this many ticks, and one in so many of all other ticks.
const FREE_TICKS: u64 = 20_000;
const WASTE_DIVISOR: u64 = 5;
/// Below the root of a task, only this many of the widths are tried.
const INNER_ATTEMPTS: usize = 3;
/// The size of a cluster with two, three, four and more objectives, for diagrams and for trees.
const DIAGRAM_BOXES: [usize; 4] = [64, 384, 2500, 14_000];
const BRANCHED_BOXES: [usize; 4] = [32, 400, 3000, 14_000];
/// A walk that takes this many times as long as all its task before it has bounds that are too weak.
const LONGEST_WALK_RATIO: u64 = 3;

/// A diagram is laid out without a pause, and each of its layers may list all boxes.
const MOST_FREE: usize = 5000;

/// How many bits of state a diagram for this domain needs, if there can be one.
fn bits(domain: &Domain) -> Option<u32> {
    Some(domain).filter(|domain| domain.free_count() <= MOST_FREE).and_then(Layers::bits)
}

/// Keeps the work spent on diagrams that close nothing to a fraction of all work.
pub struct DiagramBudget {
    is_narrow: bool,
    widths: &'static [usize],
    /// What it takes to lay a free variable out, which grows with the rows that it is in.
    ticks_per_variable: u64,
    /// Ticks spent in vain, at the roots of tasks and below them.
    wasted: [u64; 2],
    /// Ticks spent in vain on the node in hand, and the next of `widths` to try on it.
    wasted_here: u64,
    attempt: usize,
}

impl DiagramBudget {
    pub fn new(domain: &Domain, widths: &'static [usize]) -> Self {
        let is_narrow = bits(domain).is_some_and(|bits| bits <= NARROW);
        let Problem { spends, variables, .. } = domain.problem;
        let ticks_per_variable =
            (7 * spends.iter().map(Vec::len).sum::<usize>() / variables.max(&1)).max(30) as u64;
        Self { is_narrow, widths, ticks_per_variable, wasted: [0; 2], wasted_here: 0, attempt: 0 }
    }

    /// How many boxes to close together. With more objectives, each box has more neighbours, and halves of a
    /// cluster have more work in common.
    pub fn cluster(&self, objectives: usize) -> usize {
        let sizes = if self.is_narrow { DIAGRAM_BOXES } else { BRANCHED_BOXES };
        sizes[objectives.clamp(2, 5) - 2]
    }

    pub fn activity(&self) -> &'static str {
        match self.is_narrow {
            true => "Proving the front stretch by stretch with dynamic programming",
            false => "Proving the front by branch and bound on linear relaxations",
        }
    }

    pub fn begin_node(&mut self) {
        (self.wasted_here, self.attempt) = (0, 0);
    }

    /// Whether the node in hand gets another diagram, `ticks` into the search.
    fn allows(&self, at_root: bool, ticks: u64) -> bool {
        let allowance = FREE_TICKS + (ticks - self.wasted[0] - self.wasted[1]) / WASTE_DIVISOR;
        // Each attempt is several times as wide as the one before.
        let affordable = self.wasted[usize::from(at_root)] + 8 * self.wasted_here <= allowance;
        self.attempt < self.widths.len()
            && if at_root {
                affordable || self.is_narrow
            } else {
                affordable && self.attempt < INNER_ATTEMPTS
            }
    }

    fn book(&mut self, at_root: bool, ticks: u64, closed: bool) {
        let wasted = &mut self.wasted[usize::from(at_root)];
        if closed {
            *wasted -= std::mem::take(&mut self.wasted_here);
        } else {
            (*wasted, self.wasted_here) = (*wasted + ticks, self.wasted_here + ticks);
        }
    }
}

impl Search<'_> {
    /// Tries to close the node in hand with a diagram. `None` if it has to be branched on after all, in
    /// which case the relaxation still has its values.
    pub(super) async fn finish_by_diagram(&mut self) -> Option<Outcome> {
        let (at_root, before) = (self.stack.is_empty(), self.cx.ticks());
        if !self.diagrams.allows(at_root, before) || !uses(self.cx, "Decision diagrams") {
            return None;
        }
        self.cx.work(self.set_up_ticks()).await;
        let outcome = if bits(&self.domain).is_some() { Some(self.try_diagram().await) } else { None };
        let closed = matches!(outcome, Some(Outcome::Closed));
        self.diagrams.book(at_root, self.cx.ticks() - before, closed);
        if closed && !self.open.is_empty() {
            self.diagrams.begin_node();
            return Some(Outcome::Again);
        }
        outcome
    }

    fn set_up_ticks(&self) -> u64 {
        50 + self.diagrams.ticks_per_variable * self.domain.free_count().min(MOST_FREE) as u64
    }

    /// Here [`Outcome::Closed`] speaks only of the boxes that the diagram served, which are no longer open.
    async fn try_diagram(&mut self) -> Outcome {
        let (dual_bounds, served) = self.dual_bounds_for_open_boxes().await;
        if served.is_empty() {
            return Outcome::Closed;
        }
        self.cx.work(3 * self.set_up_ticks()).await;
        let Some(layers) = Layers::new(&self.domain, self.costs, &dual_bounds) else {
            self.diagrams.attempt = usize::MAX;
            return Outcome::Again;
        };
        let diagram = Diagram::build(self.cx, &layers, self.diagrams.widths[self.diagrams.attempt]).await;
        self.diagrams.attempt += 1;
        let (exact, made) = (diagram.exact, self.boxes.made());
        let normals: Vec<&[f64]> =
            dual_bounds.iter().map(|(dual_bound, _)| &dual_bound.weights[..]).collect();
        let walk = Walk::new(self.cx, &layers, diagram, &normals, &self.costs.scales).await;
        if let Some(interruption) = self.finish_walk(walk, &served).await {
            return interruption;
        }
        if exact {
            self.cx.count("diagrams", 1);
            #[cfg(test)]
            crate::testing::hit("a box closed by a diagram");
            self.open.retain(|open| served.binary_search(&open.box_id).is_err());
            return Outcome::Closed;
        }
        if self.diagrams.attempt == self.diagrams.widths.len() && self.may_halve() {
            return self.shrink_clusters();
        }
        if self.diagrams.is_narrow && self.stack.is_empty() && self.boxes.made() == made {
            // Narrow diagrams have found all that they will.
            self.diagrams.attempt = self.diagrams.attempt.max(self.diagrams.widths.len() - 1);
        }
        Outcome::Again
    }

    /// Walks a diagram. Says what is to be done instead, if it stops short.
    async fn finish_walk(&mut self, mut walk: Walk<'_>, served: &[BoxId]) -> Option<Outcome> {
        let (started, made) = (self.cx.ticks(), self.boxes.made());
        walk.start(&mut self.boxes, &mut self.known, served.iter().copied());
        while !walk.advance(&mut self.boxes, &mut self.known) {
            self.cx.work(0).await;
            self.known.update(&mut self.boxes, self.cluster).await;
            let advice = self.tree.advice();
            if advice == Advice::Leave || self.should_halve(advice) {
                return Some(Outcome::Again);
            }
            let due = LONGEST_WALK_RATIO * (started - self.started)
                + 200_000
                + 200 * (self.boxes.made() - made) as u64;
            if self.cx.ticks() - started > due && self.may_halve() {
                return Some(self.shrink_clusters());
            }
        }
        None
    }

    /// Fewer boxes get closer dual bounds and directions, up to a point.
    fn may_halve(&self) -> bool {
        self.stack.is_empty() && self.boxes.live().len() > self.diagrams.cluster(self.costs.objectives) / 8
    }

    /// Halves the task in hand and, if diagrams do all the work, later ones that are nearly as large.
    fn shrink_clusters(&mut self) -> Outcome {
        if self.diagrams.is_narrow {
            self.cluster = self.cluster.min(self.boxes.live().len().max(self.cluster * 3 / 4));
        }
        Outcome::Halve
    }

    /// Dual bounds, and in order the open boxes that they serve: a diagram grows steeply with the room, so a box
    /// that none of them comes close to waits for the next. Each comes with the most room that it leaves any served
    /// box for which it is the best.
    async fn dual_bounds_for_open_boxes(&mut self) -> (Vec<(DualBound, f64)>, Vec<BoxId>) {
        let (mut dual_bounds, mut tried, mut own_room) = (Vec::new(), Vec::new(), 0.0);
        while dual_bounds.len() < DUAL_BOUNDS {
            let untried = self.open.iter().filter(|open| !tried.contains(&open.box_id));
            let Some(box_id) = untried.max_by(|a, b| a.room.total_cmp(&b.room)).map(|open| open.box_id)
            else {
                break;
            };
            tried.push(box_id);
            self.relax(box_id, Effort::Full).await;
            if self.is_open(box_id) {
                own_room = self.dual_bound.room(self.boxes.corner(box_id)).max(own_room);
                dual_bounds.push((self.dual_bound.clone(), -1.0));
            }
        }
        let mut served = Vec::new();
        for open in &self.open {
            let rooms = dual_bounds
                .iter_mut()
                .map(|(dual_bound, most)| (dual_bound.room(self.boxes.corner(open.box_id)), most));
            if let Some((room, most)) = rooms.min_by(|a, b| a.0.total_cmp(&b.0))
                && room <= MOST_ROOM_RATIO * own_room
            {
                *most = room.max(*most);
                served.push(open.box_id);
            }
        }
        served.order_by(BoxId::cmp);
        dual_bounds.retain(|(_, room)| *room >= 0.0);
        (dual_bounds, served)
    }
}
