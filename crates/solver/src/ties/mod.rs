//! Finds other solutions with the costs of a front's points, and proves that there are no more.
//!
//! Solutions count as different if they differ in a binary or integer variable of the file, in the server of a VM, or
//! in a road of the tour. The points take turns that grow longer, so that a hard one does not hold up the others.

mod finder;
mod swaps;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::pin::pin;
use std::sync::Arc;
use std::task::{self, Waker};

use finder::Finder;

use crate::model::{Instance, LeftOut, Point};
use crate::search::solver::Subject;
use crate::search::{Context, WorkerId};
use crate::settings::Settings;

/// Placements and tours of a greater [`Instance::weight`] are not encoded as a formula.
const MOST_ENCODED_WEIGHT: u64 = 2_000_000;

/// The solutions that have the same costs as one point of a front.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ties {
    /// The point of the front.
    pub point: Arc<Point>,
    /// Other checked solutions with its costs.
    pub others: Vec<Arc<Point>>,
    /// Whether it is proven that there are no more.
    pub complete: bool,
}

/// The search for the ties of one point.
struct Task {
    ties: Ties,
    /// How many others are asked for. One more than that shows that they are not all.
    wanted: usize,
    /// The oracle or another prover has found no further one.
    is_exhausted: bool,
    /// A solution that dominates the point has turned up, so that "no worse" does not mean "the same".
    is_dominated: bool,
}

impl Task {
    fn new(point: &Arc<Point>, wanted: usize) -> Self {
        let ties = Ties { point: point.clone(), others: Vec::new(), complete: false };
        Self { ties, wanted, is_exhausted: false, is_dominated: false }
    }

    /// `sees_all` says that the instance's formula has every solution that could be a tie.
    fn finish(mut self, sees_all: bool) -> Ties {
        self.ties.others.truncate(self.wanted);
        Ties { complete: self.is_exhausted && sees_all, ..self.ties }
    }

    fn is_open(&self) -> bool {
        !self.is_exhausted && self.ties.others.len() <= self.wanted
    }

    fn known(&self) -> impl Iterator<Item = &Arc<Point>> {
        [&self.ties.point].into_iter().chain(&self.ties.others)
    }

    /// Takes a checked solution that is not yet known. True if it is a tie.
    fn take(&mut self, point: Point) -> bool {
        let is_tie = point.costs == self.ties.point.costs;
        self.ties.others.extend(is_tie.then(|| point.into()));
        is_tie
    }
}

/// What to look for, and for how long.
pub struct Request<'a> {
    /// The most solutions for each point, its own included.
    pub most: usize,
    /// Whether it is proven that nothing dominates the points.
    pub are_optimal: bool,
    pub ticks: u64,
    /// Is asked about once a millisecond, with the number of ties so far.
    pub go_on: &'a mut dyn FnMut(usize) -> bool,
}

/// The ties of each point. The instance already has its migration budget and its locks.
pub fn find(instance: Arc<Instance>, points: &[Arc<Point>], request: Request<'_>) -> Vec<Ties> {
    let wanted = request.most.saturating_sub(1);
    let tasks: Vec<_> = points.iter().map(|point| RefCell::new(Task::new(point, wanted))).collect();
    let cx = Context::new(instance, Settings::default(), WorkerId::ALONE);
    {
        let mut search = pin!(search(&cx, &tasks));
        let found = || tasks.iter().map(|task| task.borrow().ties.others.len()).sum();
        while cx.ticks() < request.ticks
            && (request.go_on)(found())
            && search.as_mut().poll(&mut task::Context::from_waker(Waker::noop())).is_pending()
        {}
    }
    let harmless = if request.are_optimal { LeftOut::Dominated } else { LeftOut::Nothing };
    let sees_all = match &*cx.instance {
        Instance::Formula(formula) => formula.model.as_ref().is_none_or(|model| model.left_out <= harmless),
        _ => true,
    };
    tasks.into_iter().map(|task| task.into_inner().finish(sees_all)).collect()
}

async fn search(cx: &Context, tasks: &[RefCell<Task>]) {
    let open = || tasks.iter().filter(|task| task.borrow().is_open());
    if let Instance::Vmc(vmc) = &*cx.instance {
        for task in tasks {
            swaps::explore(cx, vmc, task).await;
        }
    }
    let is_too_large =
        !matches!(*cx.instance, Instance::Formula(_)) && cx.instance.weight() > MOST_ENCODED_WEIGHT;
    if is_too_large || open().next().is_none() {
        return;
    }
    let Some(subject) = Subject::new(cx).await else { return };
    let mut finder = Finder::new(cx, &subject).await;
    let mut turn = cx.tuning.first_turn + finder.loading_ticks();
    while open().next().is_some() {
        for task in open() {
            finder.ask_oracle(task, turn).await;
            finder.ask_auto(task, 4 * turn).await;
        }
        turn = turn.saturating_mul(4).min(u64::MAX / 8);
    }
}
