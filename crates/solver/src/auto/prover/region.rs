//! What is known about objective space: the archive's points, and boxes that hold nothing uncovered.
//!
//! Costs are loads here (see [`crate::search::solver::Bounds`]), and a box is an upper limit on each.
//!
//! With two objectives the uncovered region is a staircase of boxes, which workers take from opposite
//! ends. With more, boxes are too many: any uncovered solution is improved until nothing dominates it,
//! and then blocked (P-minimal enumeration). So this keeps the points and the empty boxes, and not a list of the boxes
//! that are left, as the search region of the numeric engines does.

use std::cell::Cell;
use std::sync::Arc;

use super::Style;
use crate::front::{ParetoSet, covers};
use crate::model::{Assignment, Formula, Objective, Point, Solution};
use crate::search::Context;
use crate::search::space::Space;

/// Signals on this topic are empty boxes.
const EMPTY_BOX: &str = "empty box";
/// The limit of a box that is open in an objective.
pub const OPEN: i64 = i64::MAX;

/// A point of the archive.
struct Known {
    point: Arc<Point>,
    /// By style: whether that explorer has a clause that blocks what the point covers.
    blocked: [Cell<bool>; 2],
}

pub struct ExploredRegion<'a> {
    cx: &'a Context,
    formula: &'a Formula,
    front: ParetoSet<i64, Known>,
    seen_revision: u64,
    /// Solutions that break a limit of the run. They cover nothing, but may resemble those within.
    outside: ParetoSet<i64, Arc<Point>>,
    /// The maximal empty boxes, negated so that larger ones dominate.
    empty: ParetoSet<i64, ()>,
    /// The box of all that is within the run's limits.
    pub everywhere: Vec<i64>,
}

fn negated(limits: &[i64]) -> Vec<i64> {
    limits.iter().map(|limit| -limit).collect()
}

/// By how much the loads exceed the limits, in the objective where that is most.
fn excess(loads: &[i64], limits: &[i64]) -> Option<i64> {
    loads.iter().zip(limits).map(|(load, limit)| load.saturating_sub(*limit).max(0)).max()
}

pub fn loads(cx: &Context, formula: &Formula, assignment: &Assignment) -> Vec<i64> {
    let linears = formula.objectives.iter().map(|objective| &objective.linear);
    cx.charge(linears.clone().map(|linear| linear.terms.len() as u64).sum::<u64>() / 4);
    linears.map(|linear| linear.value(assignment) - linear.constant).collect()
}

impl<'a> ExploredRegion<'a> {
    pub fn new(cx: &'a Context, formula: &'a Formula) -> Self {
        let objectives = formula.objectives.len();
        let most = |index| cx.scope.most_load(index, &formula.objectives[index]).unwrap_or(OPEN);
        let mut region = Self {
            everywhere: (0..objectives).map(most).collect(),
            cx,
            formula,
            front: ParetoSet::new(objectives),
            seen_revision: 0,
            outside: ParetoSet::new(objectives),
            empty: ParetoSet::new(objectives),
        };
        (0..objectives).for_each(|objective| region.note_lower_bound(objective, 0));
        region
    }

    fn loads_of(&self, point: &Point) -> Vec<i64> {
        if let Solution::Assignment(assignment) = &point.solution {
            return loads(self.cx, self.formula, assignment);
        }
        let values = Space { formula: self.formula }.values_of(point);
        values.iter().zip(&self.formula.objectives).map(|(value, one)| value - one.linear.constant).collect()
    }

    /// Takes in the archive's new points and the other workers' empty boxes.
    pub fn catch_up(&mut self) {
        for point in self.cx.points_since(&mut self.seen_revision) {
            let loads = self.widened(self.loads_of(&point));
            self.front.insert(&loads, Known { point, blocked: Default::default() }, drop);
        }
        for point in self.cx.take_outside() {
            self.outside.insert(&self.loads_of(&point), point, drop);
        }
        for limits in self.cx.receive(EMPTY_BOX) {
            self.keep_empty(&limits);
        }
        self.cx.charge(2 * self.front.len() as u64);
    }

    pub fn is_empty(&self, limits: &[i64]) -> bool {
        self.empty.covers(&negated(limits))
    }

    pub fn note_empty(&mut self, limits: &[i64]) {
        if self.keep_empty(limits) {
            self.cx.send(EMPTY_BOX, limits.to_vec());
        }
    }

    /// True if that is news.
    fn keep_empty(&mut self, limits: &[i64]) -> bool {
        let is_new = self.empty.insert(&negated(limits), (), drop);
        let side = |(objective, &limit): (&Objective, &i64)| match limit {
            OPEN => objective.linear.greatest(),
            _ => objective.linear.constant + limit,
        };
        if is_new {
            self.cx.note_empty_box(|| self.formula.objectives.iter().zip(limits).map(side).collect());
        }
        is_new
    }

    /// With a tolerance, a point counts as covering all that it is within the tolerance of.
    fn widened(&self, mut loads: Vec<i64>) -> Vec<i64> {
        for (load, Objective { linear, .. }) in loads.iter_mut().zip(&self.formula.objectives) {
            *load = self.cx.tolerance.below(linear.constant + *load).max(linear.constant) - linear.constant;
        }
        loads
    }

    /// Notes that no uncovered solution has a load below `bound`.
    pub fn note_lower_bound(&mut self, objective: usize, bound: i64) {
        let mut limits = vec![OPEN; self.formula.objectives.len()];
        limits[objective] = bound - 1;
        self.note_empty(&limits);
    }

    /// The most that a known point pays in an objective.
    pub fn greatest_load(&self, objective: usize) -> Option<i64> {
        self.front.iter().map(|(loads, _)| loads[objective]).max()
    }

    /// A known point that is at least as good as `loads`.
    pub fn best_within(&self, loads: &[i64]) -> Option<Vec<i64>> {
        self.front.iter().map(|(point, _)| point).find(|point| covers(point, loads)).map(<[i64]>::to_vec)
    }

    /// The known points within a box, each with whether an explorer of this style has yet to block it.
    /// It is expected to do so now.
    pub fn points_within(&self, limits: &[i64], style: Style) -> impl Iterator<Item = (&[i64], bool)> {
        let within = self.front.iter().filter(|(point, _)| covers(point, limits));
        within.map(move |(point, known)| (point, !known.blocked[style as usize].replace(true)))
    }

    /// A solution that exceeds the limits by as little as any. `choice` picks among equals.
    pub fn nearest_solution(&self, limits: &[i64], choice: usize) -> Option<&Assignment> {
        let inside = self.front.iter().map(|(loads, known)| (loads, &known.point));
        let all: Vec<_> = inside.chain(self.outside.iter()).collect();
        let least = all.iter().map(|(loads, _)| excess(loads, limits)).min()?;
        let nearest: Vec<_> = all.iter().filter(|(loads, _)| excess(loads, limits) == least).collect();
        self.cx.charge(2 * all.len() as u64);
        match &nearest[choice % nearest.len()].1.solution {
            Solution::Assignment(assignment) => Some(assignment),
            _ => None,
        }
    }

    /// For explorers that start afresh.
    pub fn forget_blocking(&self) {
        self.front.iter().flat_map(|(_, known)| &known.blocked).for_each(|blocked| blocked.set(false));
    }

    /// A box around the run's limits that leaves out the nearest solution outside them. A solution in it is much easier
    /// to find than one within the limits, and is a step closer.
    pub fn next_approach(&self) -> Vec<i64> {
        let limits = &self.everywhere;
        let outside = self.outside.iter().map(|(loads, _)| loads);
        let Some(nearest) = outside.min_by_key(|loads| excess(loads, limits)) else {
            return vec![OPEN; limits.len()];
        };
        let mut around: Vec<i64> =
            nearest.iter().zip(limits).map(|(&load, &limit)| load.max(limit)).collect();
        let furthest =
            (0..limits.len()).max_by_key(|&objective| around[objective].saturating_sub(limits[objective]));
        furthest.into_iter().for_each(|objective| around[objective] -= 1);
        around
    }

    /// Under an order of priorities: the first objective in which the best point may still be beaten, with the box of
    /// the solutions that would do so and are as good in those before. `None` when that point is proven the best.
    pub fn next_priority(&self) -> Option<(usize, Vec<i64>)> {
        let (scope, mut tied) = (&self.cx.scope, self.everywhere.clone());
        let points = self.front.iter().map(|(point, _)| point);
        let Some(best) = points.reduce(|best, next| if scope.prefers(next, best) { next } else { best })
        else {
            return (!self.is_empty(&tied)).then(|| (scope.order()[0], tied));
        };
        for &objective in scope.order() {
            tied[objective] = best[objective] - 1;
            if !self.is_empty(&tied) {
                return Some((objective, tied));
            }
            tied[objective] = best[objective];
        }
        None
    }

    /// With two objectives: the boxes that may hold an uncovered solution, rising in the first.
    fn staircase(&self) -> Vec<Vec<i64>> {
        let firsts = self.front.iter().map(|(point, _)| point[0] - 1).chain([self.everywhere[0]]);
        let seconds =
            std::iter::once(self.everywhere[1]).chain(self.front.iter().map(|(point, _)| point[1] - 1));
        self.cx.charge(8 * self.front.len() as u64);
        let boxes = firsts.zip(seconds).map(|(first, second)| vec![first, second]);
        boxes.filter(|limits| !self.is_empty(limits)).collect()
    }

    /// With two objectives: the box that allows least of this one, among those that may hold an uncovered solution.
    pub fn end_box(&self, objective: usize) -> Option<Vec<i64>> {
        let mut boxes = self.staircase().into_iter();
        if objective == 0 { boxes.next() } else { boxes.next_back() }
    }

    /// A box that may hold an uncovered solution; `None` when the archive is proven to be the front.
    pub fn next_box(&self) -> Option<Vec<i64>> {
        let everywhere = self.everywhere.clone();
        let open = |limits: &Vec<i64>| !self.is_empty(limits);
        match everywhere.len() {
            1 => {
                Some(self.best_within(&everywhere).map_or(everywhere, |best| vec![best[0] - 1])).filter(open)
            }
            2 => {
                let mut boxes = self.staircase();
                let place =
                    boxes.len().checked_sub(1)? * self.cx.worker.index / (self.cx.worker.count - 1).max(1);
                Some(boxes.swap_remove(place))
            }
            _ => Some(everywhere).filter(open),
        }
    }
}
