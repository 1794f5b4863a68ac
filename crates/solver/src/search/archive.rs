//! A search's archive: the non-dominated solutions so far, each checked against the instance.
//! It takes only those within the limits and, under an order of priorities, only one that is the best so far.

use crate::sorting::Sorting;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::VecDeque;
use std::sync::Arc;

use super::Context;
use crate::Error;
use crate::front::{ParetoSet, covers};
use crate::model::{Cost, Instance, Point, Solution, Violation};

/// How many solutions outside the limits wait to be taken.
const MOST_OUTSIDE: usize = 32;

/// Makes a solution from a feasible one that is as good or better, if it can.
type Tightening = Box<dyn Fn(&Context, &Solution) -> Option<Solution>>;

struct Entry {
    point: Arc<Point>,
    /// The archive's revision just after this point entered.
    revision: u64,
    found_here: bool,
}

pub(super) struct Archive {
    entries: RefCell<ParetoSet<Cost, Entry>>,
    revision: Cell<u64>,
    /// Under an order of priorities: the point that entered last, which is the best.
    best: RefCell<Option<Arc<Point>>>,
    /// The latest checked solutions that were turned away for breaking a limit.
    outside: RefCell<VecDeque<Arc<Point>>>,
    /// The work of checking one solution.
    check_ticks: u64,
    tightening: OnceCell<Tightening>,
    /// Whether the latest offer was replaced by a tighter solution.
    was_tightened: Cell<bool>,
}

impl Archive {
    pub fn new(instance: &Instance) -> Self {
        let check_ticks = match instance {
            Instance::Formula(formula) => {
                let objective_terms: usize = formula.objectives.iter().map(|o| o.linear.terms.len()).sum();
                (formula.terms() + objective_terms) / 5
                    + formula.constraints().len() / 2
                    + formula.products().len()
            }
            Instance::Vmc(vmc) => vmc.vms.len() + 100 * vmc.servers.len(),
            Instance::Tsp(tsp) => tsp.cities() * (1 + tsp.maps.len()) / 4,
        };
        let entries = RefCell::new(ParetoSet::new(instance.objectives()));
        let (revision, best, outside, tightening, was_tightened) = Default::default();
        Self {
            entries,
            revision,
            best,
            outside,
            tightening,
            was_tightened,
            check_ticks: check_ticks as u64 + 50,
        }
    }

    /// The lesser of `bound` and every archived cost of the first objective.
    pub fn least_first_cost(&self, bound: Cost) -> Cost {
        self.entries.borrow().iter().map(|(costs, _)| costs[0].clone()).fold(bound, Cost::min)
    }
}

impl Context {
    /// Checks a solution against the instance and archives it. True if it is new on the front.
    /// One that fails the check ends the run with an error. The check reads the whole instance, so hot
    /// loops filter through a `ParetoSet` of their own first.
    pub fn offer(&self, solution: Solution) -> bool {
        self.charge(self.archive.check_ticks);
        match self.instance.check(solution) {
            Ok(point) => {
                let tight = self.tightened(&point);
                self.archive.was_tightened.set(tight.is_some());
                self.insert(Arc::new(tight.unwrap_or(point)), true)
            }
            Err(violation) => {
                self.fail(match violation {
                    Violation::Ratio { .. } => violation.into(),
                    _ => Error::internal(format!("the search proposed a solution, but {violation}")),
                });
                false
            }
        }
    }

    /// Has every solution that is offered from now on tightened first. A second call changes nothing.
    pub fn tighten_offers(&self, tightening: impl Fn(&Self, &Solution) -> Option<Solution> + 'static) {
        self.archive.tightening.get_or_init(|| Box::new(tightening));
    }

    /// Whether the latest offer was replaced by a solution that may cost less.
    pub fn has_tightened_offer(&self) -> bool {
        self.archive.was_tightened.get()
    }

    /// The check may fail, since a formula can have constraints that its model lacks, such as those of a lock.
    fn tightened(&self, point: &Point) -> Option<Point> {
        let solution = self.archive.tightening.get()?(self, &point.solution)?;
        self.charge(self.archive.check_ticks);
        self.instance.check(solution).ok().filter(|tight| covers(&tight.costs, &point.costs))
    }

    /// Whether nothing at or above these minimised costs is wanted: an archived point dominates or equals them, or
    /// they are out of scope.
    pub fn covers(&self, costs: &[Cost]) -> bool {
        !self.is_in_scope(costs) || self.archive.entries.borrow().covers(costs)
    }

    fn is_in_scope(&self, costs: &[Cost]) -> bool {
        let best = self.archive.best.borrow();
        self.scope.admits(costs) && best.as_ref().is_none_or(|best| self.scope.prefers(costs, &best.costs))
    }

    /// Whether an archived point has exactly these costs. It scans the archive, so it is for narration.
    pub fn is_on_front(&self, costs: &[Cost]) -> bool {
        self.archive.entries.borrow().iter().any(|(member, _)| member == costs)
    }

    pub fn front_size(&self) -> usize {
        self.archive.entries.borrow().len()
    }

    /// How many points have ever entered the archive.
    pub fn revision(&self) -> u64 {
        self.archive.revision.get()
    }

    /// The archived points that entered after revision `*seen`, oldest first, whoever found them.
    /// Moves `*seen` to the present.
    pub fn points_since(&self, seen: &mut u64) -> Vec<Arc<Point>> {
        self.entries_since(seen, |_| true)
    }

    /// Like [`Context::points_since`], but only the points that this worker found.
    pub fn own_points_since(&self, seen: &mut u64) -> Vec<Arc<Point>> {
        self.entries_since(seen, |entry| entry.found_here)
    }

    /// Takes the latest solutions that were offered and break a limit. They can show a search the way in.
    pub fn take_outside(&self) -> VecDeque<Arc<Point>> {
        self.archive.outside.take()
    }

    pub(super) fn insert(&self, point: Arc<Point>, found_here: bool) -> bool {
        if !self.scope.admits(&point.costs) {
            let outside = &mut self.archive.outside.borrow_mut();
            outside.truncate(MOST_OUTSIDE - 1);
            outside.push_front(point);
            return false;
        } else if !self.is_in_scope(&point.costs) {
            return false;
        }
        self.archive.best.replace((!self.scope.order().is_empty()).then(|| point.clone()));
        let entry = Entry { point: point.clone(), revision: self.archive.revision.get() + 1, found_here };
        let added = self.archive.entries.borrow_mut().insert(&point.costs, entry, drop);
        self.archive.revision.set(self.archive.revision.get() + u64::from(added));
        added
    }

    fn entries_since(&self, seen: &mut u64, wanted: impl Fn(&Entry) -> bool) -> Vec<Arc<Point>> {
        let since = std::mem::replace(seen, self.archive.revision.get());
        if since == *seen {
            return Vec::new();
        }
        let archive = self.archive.entries.borrow();
        let mut fresh: Vec<&Entry> = archive
            .iter()
            .map(|(_, entry)| entry)
            .filter(|entry| entry.revision > since && wanted(entry))
            .collect();
        fresh.order_by_key(|entry| entry.revision);
        fresh.into_iter().map(|entry| entry.point.clone()).collect()
    }
}
