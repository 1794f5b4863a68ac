//! What a search says about itself: its counters, its bounds, and how it ends.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Context;
use crate::Error;
use crate::front::Gap;
use crate::model::Cost;

/// How a search ended by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    /// The archive covers every feasible solution.
    Proven,
    /// The reported gap is within the user's tolerance.
    WithinTolerance,
    /// Nothing is left to try, or the ticks are spent, but nothing is proven.
    GaveUp,
}

/// What a search says about itself.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    /// Counters by their name in a result's `stats`.
    pub counters: BTreeMap<String, u64>,
    /// What it is doing now, in plain words.
    pub activity: String,
    /// A proven bound on the minimised cost of a single objective.
    pub lower_bound: Option<Cost>,
    /// How far the front can be off.
    pub gap: Option<Gap>,
    /// With two objectives, a staircase of minimised costs: every solution that the front does not cover is no
    /// better than one of them. Empty if nothing is known.
    pub bound_set: Arc<[[f64; 2]]>,
}

#[derive(Default)]
pub(super) struct Reporter {
    report: RefCell<Report>,
    fault: RefCell<Option<Error>>,
    empty_boxes: RefCell<Vec<Vec<i64>>>,
}

impl Context {
    /// Adds to a counter of the result's `stats`.
    pub fn count(&self, name: &str, amount: u64) {
        let counters = &mut self.reporter.report.borrow_mut().counters;
        match counters.get_mut(name) {
            Some(total) => *total += amount,
            None => drop(counters.insert(name.into(), amount)),
        }
    }

    /// Tells the user what the search is doing.
    pub fn announce(&self, activity: impl Into<String>) {
        self.reporter.report.borrow_mut().activity = activity.into();
    }

    /// Swaps the announcement, so that interleaved engines can each keep their own.
    pub fn replace_activity(&self, activity: String) -> String {
        std::mem::replace(&mut self.reporter.report.borrow_mut().activity, activity)
    }

    /// Notes that no solution better than the archive's costs less than `bound`.
    pub fn raise_lower_bound(&self, bound: Cost) {
        let bound = self.archive.least_first_cost(bound);
        let known = &mut self.reporter.report.borrow_mut().lower_bound;
        *known = known.take().max(Some(bound));
    }

    /// Sets [`Report::gap`] and [`Report::bound_set`], which must hold for the archive as it is now.
    pub fn report_gap(&self, gap: Option<Gap>, bound_set: Arc<[[f64; 2]]>) {
        let mut report = self.reporter.report.borrow_mut();
        (report.gap, report.bound_set) = (gap, bound_set);
    }

    /// Leaves an empty box for whoever works out the gap: see [`super::lower_bounds`]. If many wait, it is dropped.
    pub fn note_empty_box(&self, corner: impl FnOnce() -> Vec<i64>) {
        let mut boxes = self.reporter.empty_boxes.borrow_mut();
        if boxes.len() < self.tuning.most_lower_bounds {
            boxes.push(corner());
        }
    }

    pub fn take_empty_boxes(&self) -> Vec<Vec<i64>> {
        self.reporter.empty_boxes.take()
    }

    pub fn report(&self) -> Report {
        let mut report = self.reporter.report.borrow().clone();
        report.counters.extend(self.limited_calls().map(|calls| ("oracle_calls".into(), calls)));
        report
    }

    /// Ends the run with an error at the next chance.
    pub fn fail(&self, error: Error) {
        self.reporter.fault.borrow_mut().get_or_insert(error);
    }

    pub fn fault(&self) -> Option<Error> {
        self.reporter.fault.borrow().clone()
    }
}
