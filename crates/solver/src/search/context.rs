//! What a running search sees of the world: the instance, the archive, the work meter and the listener.
//!
//! A search is an `async fn` that never waits for anything outside. It awaits [`Context::work`], which
//! gives way after each slice of ticks, and [`Context::trace`], which gives way only while somebody
//! listens. Neither changes what the search does next, so a stepped run equals a flat-out one.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::future::poll_fn;
use std::sync::Arc;
use std::task::Poll;

use serde::{Deserialize, Serialize};

use super::student::{Student, Turn};
use super::trace::{OracleCall, Panel, Step, changed_chips};
use super::{Stream, Structure, Tuning};
use crate::front::{Gap, ParetoSet};
use crate::model::{Cost, Instance, Point, Solution, Violation};
use crate::random::Random;
use crate::settings::Settings;

/// Ticks between two chances to pause. A tick stands for about ten nanoseconds of work.
pub const SLICE: u64 = 100_000;

/// Which of the workers on one instance this is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct WorkerId {
    pub index: usize,
    pub count: usize,
}

impl WorkerId {
    pub const ALONE: Self = Self { index: 0, count: 1 };
}

/// How a search ended by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    /// The archive covers every feasible solution.
    Proven,
    /// The reported gap is within the user's tolerance.
    WithinTolerance,
    /// Nothing is left to try, but nothing is proven.
    GaveUp,
}

/// A message between the copies of one engine on different workers. It arrives after every point that
/// its sender had found or heard of when it was sent.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Signal {
    pub topic: String,
    pub words: Vec<i64>,
}

struct Entry {
    point: Arc<Point>,
    /// The archive's revision just after this point entered.
    revision: u64,
    found_here: bool,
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

pub struct Context {
    pub instance: Arc<Instance>,
    pub settings: Settings,
    pub worker: WorkerId,
    pub tuning: Tuning,
    /// The gap at which the run may end. It is zero if the user gave none, or the instance can have no gap.
    pub tolerance: Gap,
    structure: OnceCell<Structure>,
    pub student: Student,
    archive: RefCell<ParetoSet<Cost, Entry>>,
    revision: Cell<u64>,
    ticks: Cell<u64>,
    slice_end: Cell<u64>,
    check_ticks: u64,
    tracing: Cell<bool>,
    step: RefCell<Option<Step>>,
    last_panels: RefCell<Vec<Panel>>,
    last_call: RefCell<Option<OracleCall>>,
    report: RefCell<Report>,
    fault: RefCell<Option<String>>,
    empty_boxes: RefCell<Vec<Vec<i64>>>,
    inbox: RefCell<Vec<Signal>>,
    outbox: RefCell<Vec<Signal>>,
}

/// Returns to whoever polls the search, once.
pub async fn give_way() {
    let mut resumed = false;
    poll_fn(|_| if std::mem::replace(&mut resumed, true) { Poll::Ready(()) } else { Poll::Pending }).await;
}

/// The side that searches use.
impl Context {
    /// A generator of its own for each `stream` and worker.
    pub fn random(&self, stream: Stream) -> Random {
        Random::new(self.settings.seed ^ stream.number() << 40 ^ (self.worker.index as u64) << 56)
    }

    /// The exactly-one groups of the instance, found when they are first needed. Only a formula has any.
    pub fn structure(&self) -> &Structure {
        self.structure.get_or_init(|| match &*self.instance {
            Instance::Formula(formula) => Structure::of(formula),
            _ => Structure::default(),
        })
    }

    /// Counts work done, and gives way if the slice is spent. Call it at least once a millisecond.
    #[inline]
    pub async fn work(&self, ticks: u64) {
        self.charge(ticks);
        if self.ticks.get() >= self.slice_end.get() {
            self.slice_end.set(self.ticks.get() + SLICE);
            give_way().await;
        }
    }

    /// Counts work done where awaiting is not possible.
    #[inline]
    pub fn charge(&self, ticks: u64) {
        self.ticks.set(self.ticks.get() + ticks);
    }

    pub fn ticks(&self) -> u64 {
        self.ticks.get()
    }

    /// A build with `--cfg untraced` has no trace points, which shows what they cost.
    #[inline]
    pub fn is_tracing(&self) -> bool {
        !cfg!(untraced) && self.tracing.get()
    }

    /// A trace point. `describe` runs only while somebody listens, and must not disturb the search.
    #[inline]
    pub async fn trace(&self, describe: impl FnOnce() -> Step) {
        if self.is_tracing() {
            self.show(describe());
            give_way().await;
        }
    }

    #[cold]
    fn show(&self, step: Step) {
        let changed = changed_chips(&self.last_panels.replace(step.panels.clone()), &step.panels);
        let (inside, is_chosen) = (self.last_call.take(), self.student.has_chosen());
        self.step.replace(Some(Step { changed, inside, is_chosen, ..step }));
        self.student.count_step();
    }

    /// The student's turn, if the search has come to a question that is theirs to answer.
    #[inline]
    pub fn turn(&self) -> Option<Turn<'_>> {
        if self.is_tracing() { self.student.turn() } else { None }
    }

    /// Attaches the inside of an oracle call to the next step.
    pub fn show_inside(&self, call: Option<OracleCall>) {
        self.last_call.replace(call);
    }

    /// Checks a solution against the instance and archives it. True if it is new on the front.
    /// One that fails the check ends the run with an error. The check reads the whole instance, so hot
    /// loops filter through a `ParetoSet` of their own first.
    pub fn offer(&self, solution: Solution) -> bool {
        self.charge(self.check_ticks);
        match self.instance.check(solution) {
            Ok(point) => self.archive(Arc::new(point), true),
            Err(violation) => {
                self.fail(match violation {
                    Violation::Ratio { .. } => violation.to_string(),
                    _ => format!("internal error: the search proposed a solution, but {violation}"),
                });
                false
            }
        }
    }

    /// Whether an archived point dominates or equals these minimised costs.
    pub fn covers(&self, costs: &[Cost]) -> bool {
        self.archive.borrow().covers(costs)
    }

    /// Whether an archived point has exactly these costs. It scans the archive, so it is for narration.
    pub fn is_on_front(&self, costs: &[Cost]) -> bool {
        self.archive.borrow().iter().any(|(member, _)| member == costs)
    }

    pub fn front_size(&self) -> usize {
        self.archive.borrow().len()
    }

    /// How many points have ever entered the archive.
    pub fn revision(&self) -> u64 {
        self.revision.get()
    }

    /// The archived points that entered after revision `*seen`, oldest first, whoever found them.
    /// Moves `*seen` to the present.
    pub fn points_since(&self, seen: &mut u64) -> Vec<Arc<Point>> {
        self.entries_since(seen, |_| true)
    }

    /// Adds to a counter of the result's `stats`.
    pub fn count(&self, name: &str, amount: u64) {
        let counters = &mut self.report.borrow_mut().counters;
        match counters.get_mut(name) {
            Some(total) => *total += amount,
            None => drop(counters.insert(name.into(), amount)),
        }
    }

    /// Tells the user what the search is doing.
    pub fn announce(&self, activity: impl Into<String>) {
        self.report.borrow_mut().activity = activity.into();
    }

    /// Swaps the announcement, so that interleaved engines can each keep their own.
    pub fn replace_activity(&self, activity: String) -> String {
        std::mem::replace(&mut self.report.borrow_mut().activity, activity)
    }

    /// Notes that no solution better than the archive's costs less than `bound`.
    pub fn raise_lower_bound(&self, bound: Cost) {
        let bound = self.archive.borrow().iter().map(|(costs, _)| costs[0].clone()).fold(bound, Cost::min);
        let known = &mut self.report.borrow_mut().lower_bound;
        *known = known.take().max(Some(bound));
    }

    /// Sets [`Report::gap`] and [`Report::bound_set`], which must hold for the archive as it is now.
    pub fn report_gap(&self, gap: Option<Gap>, bound_set: Arc<[[f64; 2]]>) {
        let mut report = self.report.borrow_mut();
        (report.gap, report.bound_set) = (gap, bound_set);
    }

    /// Leaves an empty box for whoever works out the gap: see [`super::lower_bounds`]. If many wait, it is dropped.
    pub fn note_empty_box(&self, corner: impl FnOnce() -> Vec<i64>) {
        let mut boxes = self.empty_boxes.borrow_mut();
        if boxes.len() < self.tuning.most_lower_bounds {
            boxes.push(corner());
        }
    }

    pub fn take_empty_boxes(&self) -> Vec<Vec<i64>> {
        self.empty_boxes.take()
    }

    /// Ends the run with an error at the next chance.
    pub fn fail(&self, message: String) {
        self.fault.borrow_mut().get_or_insert(message);
    }

    /// Sends `words` to every other worker.
    pub fn send(&self, topic: &str, words: Vec<i64>) {
        if self.worker.count > 1 {
            self.outbox.borrow_mut().push(Signal { topic: topic.into(), words });
        }
    }

    /// Takes what the other workers have sent on `topic`, oldest first.
    pub fn receive(&self, topic: &str) -> Vec<Vec<i64>> {
        self.inbox
            .borrow_mut()
            .extract_if(.., |signal| signal.topic == topic)
            .map(|signal| signal.words)
            .collect()
    }

    fn archive(&self, point: Arc<Point>, found_here: bool) -> bool {
        let entry = Entry { point: point.clone(), revision: self.revision.get() + 1, found_here };
        let added = self.archive.borrow_mut().insert(&point.costs, entry, drop);
        self.revision.set(self.revision.get() + u64::from(added));
        added
    }

    fn entries_since(&self, seen: &mut u64, wanted: impl Fn(&Entry) -> bool) -> Vec<Arc<Point>> {
        let since = std::mem::replace(seen, self.revision.get());
        if since == *seen {
            return Vec::new();
        }
        let archive = self.archive.borrow();
        let mut fresh: Vec<&Entry> = archive
            .iter()
            .map(|(_, entry)| entry)
            .filter(|entry| entry.revision > since && wanted(entry))
            .collect();
        fresh.sort_by_key(|entry| entry.revision);
        fresh.into_iter().map(|entry| entry.point.clone()).collect()
    }
}

/// The side that the driver uses.
impl Context {
    pub fn new(instance: Arc<Instance>, settings: Settings, worker: WorkerId) -> Self {
        let check_ticks = match &*instance {
            Instance::Formula(formula) => {
                let objective_terms: usize = formula.objectives.iter().map(|o| o.linear.terms.len()).sum();
                (formula.terms() + objective_terms) / 5
                    + formula.constraints().len() / 2
                    + formula.products().len()
            }
            Instance::Vmc(vmc) => vmc.vms.len() + 100 * vmc.servers.len(),
            Instance::Tsp(tsp) => tsp.cities() * (1 + tsp.maps.len()) / 4,
        };
        let tolerance = match &*instance {
            Instance::Formula(formula) if formula.has_ratios() || formula.wide_objective().is_some() => None,
            _ => settings.tolerance.filter(|_| instance.objectives() > 0),
        };
        Self {
            tolerance: tolerance.map_or(Gap::ZERO, Gap::at_most),
            archive: RefCell::new(ParetoSet::new(instance.objectives())),
            instance,
            settings,
            worker,
            tuning: Tuning::DEFAULT,
            structure: OnceCell::new(),
            student: Student::default(),
            revision: Cell::new(0),
            ticks: Cell::new(0),
            slice_end: Cell::new(SLICE),
            check_ticks: check_ticks as u64 + 50,
            tracing: Cell::new(false),
            step: RefCell::default(),
            last_panels: RefCell::default(),
            last_call: RefCell::default(),
            report: RefCell::default(),
            fault: RefCell::default(),
            empty_boxes: RefCell::default(),
            inbox: RefCell::default(),
            outbox: RefCell::default(),
        }
    }

    #[cfg(test)]
    pub fn tuned(self, tuning: Tuning) -> Self {
        Self { tuning, ..self }
    }

    pub fn set_tracing(&self, on: bool) {
        self.tracing.set(on);
    }

    pub fn take_step(&self) -> Option<Step> {
        self.step.take()
    }

    pub fn fault(&self) -> Option<String> {
        self.fault.borrow().clone()
    }

    pub fn report(&self) -> Report {
        self.report.borrow().clone()
    }

    /// Like [`Context::points_since`], but only the points that this worker found.
    pub fn own_points_since(&self, seen: &mut u64) -> Vec<Arc<Point>> {
        self.entries_since(seen, |entry| entry.found_here)
    }

    pub fn take_signals(&self) -> Vec<Signal> {
        self.outbox.take()
    }

    /// Takes in what another worker has checked and sent.
    pub fn import(&self, points: &[Arc<Point>], signals: &[Signal]) {
        for point in points {
            self.archive(point.clone(), false);
        }
        self.inbox.borrow_mut().extend_from_slice(signals);
    }
}
