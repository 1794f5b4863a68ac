//! The host's view of a run: the merged front of all workers, and what can be claimed about it.

use crate::sorting::Sorting;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::Update;
use crate::front::{Gap, ParetoSet, Status};
use crate::model::{Cost, Point};
use crate::search::{Ending, Report};
use crate::{Error, Scope};

/// How one update changed the front. A point keeps its number for the whole run.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Change {
    /// The points that have entered the front, each with its number.
    pub added: Vec<(u32, Arc<Point>)>,
    /// The numbers of the points that have left it. Apply them after `added`: a point can enter and leave in one change.
    pub removed: Vec<u32>,
}

#[derive(Clone, Default)]
struct WorkerState {
    report: Report,
    ticks: u64,
    end: Option<Result<Ending, Error>>,
}

pub struct Ledger {
    front: ParetoSet<Cost, (u32, Arc<Point>)>,
    next_number: u32,
    scope: Scope,
    workers: Vec<WorkerState>,
}

impl Ledger {
    pub fn new(objectives: usize, workers: usize) -> Self {
        Self {
            front: ParetoSet::new(objectives),
            next_number: 0,
            scope: Scope::default(),
            workers: vec![WorkerState::default(); workers],
        }
    }

    /// Under an order of priorities it then keeps only the best point. The workers keep to the limits themselves.
    pub fn within(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    fn wants_one_point(&self) -> bool {
        !self.scope.order().is_empty()
    }

    pub fn record(&mut self, update: &Update) -> Change {
        let mut change = Change::default();
        for point in &update.points {
            if self.wants_one_point() && !self.front.is_empty() {
                let (best, &(number, _)) = self.front.get(0);
                if !self.scope.prefers(&point.costs, best) {
                    continue;
                }
                change.removed.push(number);
                self.front = ParetoSet::new(point.costs.len());
            }
            let entry = (self.next_number, point.clone());
            if self.front.insert(&point.costs, entry.clone(), |(number, _)| change.removed.push(number)) {
                change.added.push(entry);
                self.next_number += 1;
            }
        }
        self.workers[update.worker] =
            WorkerState { report: update.report.clone(), ticks: update.ticks, end: update.end.clone() };
        change
    }

    /// Whether the host should stop every worker: one has a proof or an error, or all have given up.
    pub fn is_over(&self) -> bool {
        let has_ended = |worker: &WorkerState| worker.end.is_some();
        self.workers.iter().all(has_ended)
            || self.workers.iter().any(|worker| has_ended(worker) && worker.end != Some(Ok(Ending::GaveUp)))
    }

    pub fn error(&self) -> Option<&Error> {
        self.workers.iter().find_map(|worker| worker.end.as_ref()?.as_ref().err())
    }

    fn is_proven(&self) -> bool {
        self.error().is_none() && self.workers.iter().any(|worker| worker.end == Some(Ok(Ending::Proven)))
    }

    pub fn status(&self) -> Status {
        match (self.is_proven(), self.front.is_empty()) {
            (true, false) => Status::Complete,
            (true, true) => Status::Infeasible,
            (false, false) => Status::Partial,
            (false, true) => Status::Unknown,
        }
    }

    /// The narrowest gap that is proven, which is zero for a complete front. One best point has none.
    pub fn gap(&self) -> Option<Gap> {
        match self.status() {
            _ if self.wants_one_point() => None,
            Status::Complete => Some(Gap::ZERO),
            Status::Partial if self.error().is_none() => {
                self.workers.iter().filter_map(|worker| worker.report.gap).min()
            }
            _ => None,
        }
    }

    /// The best of the workers' bounds on a single objective.
    pub fn lower_bound(&self) -> Option<Cost> {
        self.workers.iter().filter_map(|worker| worker.report.lower_bound.clone()).max()
    }

    /// The work of all workers together.
    pub fn ticks(&self) -> u64 {
        self.workers.iter().map(|worker| worker.ticks).sum()
    }

    pub fn front_size(&self) -> usize {
        self.front.len()
    }

    /// The front, in order of minimised costs.
    pub fn front(&self) -> Vec<Arc<Point>> {
        let mut points: Vec<Arc<Point>> = self.front.iter().map(|(_, (_, point))| point.clone()).collect();
        points.order_by(|a, b| a.costs.cmp(&b.costs));
        points
    }

    /// The workers' reports as one: counters added up, activities listed, the best bounds.
    pub fn report(&self) -> Report {
        let (mut counters, mut activities) = (BTreeMap::new(), Vec::new());
        for WorkerState { report, .. } in &self.workers {
            for (name, amount) in &report.counters {
                *counters.entry(name.clone()).or_default() += amount;
            }
            if !report.activity.is_empty() && !activities.contains(&report.activity.as_str()) {
                activities.push(&report.activity);
            }
        }
        let reports = self.workers.iter().map(|worker| &worker.report);
        let is_open = !self.is_proven() && !self.wants_one_point();
        let bounded = reports.filter(|report| is_open && !report.bound_set.is_empty());
        let closest = bounded.min_by_key(|report| report.gap.unwrap_or(Gap::UNBOUNDED));
        let bound_set = closest.map(|report| report.bound_set.clone()).unwrap_or_default();
        Report {
            counters,
            activity: activities.join("; "),
            lower_bound: self.lower_bound(),
            gap: self.gap(),
            bound_set,
        }
    }
}
