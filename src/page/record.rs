//! What a run has found so far, and when.

use crate::sorting::Sorting;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use crate::format::origin::RELEASE;
use crate::format::work::Arrival;
use crate::front::{Gap, Status};
use crate::model::Point;
use crate::settings::Settings;
use crate::worker::indicators::{Stay, Track};
use crate::worker::protocol::{CALLS, Delta};
use crate::worker::queries::{EntrantRun, Findings, Restored};
use crate::worker::wire::Packed;
use paretoscope_plot::{Dot, Dots, Filter};

/// The past is kept exactly up to this many departed points. Beyond that it is kept at [`EPOCHS`] moments.
const EXACT_PAST: usize = 2000;
const EPOCHS: f64 = 32.0;

#[derive(Clone)]
struct Member {
    came: f64,
    costs: Rc<[f64]>,
    point: Rc<Packed<Point>>,
}

#[derive(Clone, Default)]
struct History {
    members: BTreeMap<u32, Member>,
    /// The points that later ones have dominated.
    departed: Vec<Stay>,
    /// How many were left by the last thinning.
    thinned_to: usize,
    /// The moment of the last change.
    latest: f64,
}

impl History {
    /// Forgets the points that came and left within one epoch, so that a long run does not grow.
    fn thin(&mut self, now: f64) {
        if self.departed.len() > EXACT_PAST + 2 * self.thinned_to {
            // A power of two, so that each boundary of a longer epoch was one of the shorter ones.
            let epoch = (now / EPOCHS).log2().floor().exp2();
            self.departed.retain(|point| (point.came / epoch).floor() != (point.left / epoch).floor());
            self.thinned_to = self.departed.len();
        }
    }
}

/// A run's results. Moments are seconds, or step numbers if it is `stepped`, or oracle calls if those are limited.
/// Clones are cheap, and share the solutions and the past with the run as it goes on.
#[derive(Clone)]
pub struct Record {
    /// Tells runs apart, across tabs and reloads too.
    pub id: u64,
    pub settings: Rc<Settings>,
    pub status: Status,
    pub seconds: f64,
    pub stepped: bool,
    /// The latest moment.
    pub now: f64,
    /// What the search is doing, in plain words.
    pub activity: String,
    pub counters: BTreeMap<String, u64>,
    pub front: Dots,
    /// The proven bound on a single minimised objective, at each moment that it rose.
    pub lower_bounds: Rc<Vec<(f64, f64)>>,
    /// How far the front can be off.
    pub gap: Option<Gap>,
    /// Where unfound points can still lie: see [`crate::Report::bound_set`].
    pub bound_set: Rc<[[f64; 2]]>,
    /// It comes from a file: its solutions are checked, but a proof is only the file's claim.
    pub imported: bool,
    /// Another program has made it, or one of the lab, so its settings name no algorithm.
    pub is_entrant: bool,
    /// It claimed a proof that a solution has since shown to be wrong: see [`super::proofs`].
    pub withdrawn: bool,
    /// The release that made the run, if that is known.
    version: Option<String>,
    history: Rc<RefCell<History>>,
}

impl PartialEq for Record {
    fn eq(&self, other: &Self) -> bool {
        let key =
            |record: &Self| (record.id, record.status, record.now, record.seconds, record.lower_bounds.len());
        key(self) == key(other)
            && (self.gap, &self.bound_set) == (other.gap, &other.bound_set)
            && self.front == other.front
            && self.counters == other.counters
    }
}

impl Record {
    pub fn new(id: u64, settings: Settings) -> Self {
        Self {
            id,
            settings: Rc::new(settings),
            status: Status::Unknown,
            seconds: 0.0,
            stepped: false,
            now: 0.0,
            activity: String::new(),
            counters: BTreeMap::new(),
            front: Dots::default(),
            lower_bounds: Rc::default(),
            gap: None,
            bound_set: Rc::default(),
            imported: false,
            is_entrant: false,
            withdrawn: false,
            version: Some(RELEASE.into()),
            history: Rc::default(),
        }
    }

    /// The solution behind a point of the front, for a worker to read.
    pub fn point(&self, id: u32) -> Option<Rc<Packed<Point>>> {
        Some(self.history.borrow().members.get(&id)?.point.clone())
    }

    /// A file need not say how long its run took.
    pub fn known_seconds(&self) -> Option<f64> {
        Some(self.seconds).filter(|&seconds| seconds > 0.0 || !self.is_entrant)
    }

    /// Its status as far as this browser has proven it.
    pub fn own_status(&self) -> Status {
        if self.imported && self.status == Status::Complete { Status::Partial } else { self.status }
    }

    pub fn is_out_of_ticks(&self) -> bool {
        let spent = self.counters.get("ticks").zip(self.settings.tick_limit);
        matches!(self.status, Status::Partial | Status::Unknown)
            && spent.is_some_and(|(&ticks, limit)| ticks >= limit)
    }

    pub fn has_front_of(&self, other: &Self) -> bool {
        self.front.iter().map(|dot| &dot.costs).eq(other.front.iter().map(|dot| &dot.costs))
    }

    /// Whether it is the same run after a trip through a file, which rounds its seconds.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        self.settings == other.settings
            && (self.seconds - other.seconds).abs() < 1e-6
            && self.has_front_of(other)
    }

    pub fn calls(&self) -> u64 {
        self.counters.get(CALLS).copied().unwrap_or_default()
    }

    /// Whether its moments are oracle calls.
    pub fn counts_calls(&self) -> bool {
        !self.stepped
            && self.settings.call_limit.is_some()
            && (self.is_entrant || self.settings.binding_call_limit().is_some())
    }

    pub fn points(&self) -> Vec<Packed<Point>> {
        self.history.borrow().members.values().map(|member| Packed::clone(&member.point)).collect()
    }

    /// A copy with only the points that a filter admits. If it drops any, the rest is not the whole front.
    pub fn within(&self, filter: &Filter) -> Self {
        let mut history = self.history.borrow().clone();
        history.members.retain(|_, member| filter.admits(&member.costs));
        let front = Dots::new(self.front.iter().filter(|dot| filter.admits(&dot.costs)).cloned().collect());
        let status = if front.len() < self.front.len() { Status::Partial } else { self.status };
        Self { front, status, history: Rc::new(history.into()), ..self.clone() }
    }

    pub fn track(&self) -> Track {
        let history = self.history.borrow();
        let present =
            |member: &Member| Stay { came: member.came, left: f64::INFINITY, costs: member.costs.clone() };
        let stays = history.departed.iter().cloned().chain(history.members.values().map(present));
        Track { stays: stays.collect(), end: self.now }
    }

    /// The run as a query worker needs it. Step numbers mean nothing in a file, so a stepped run has no history there.
    pub fn findings(&self) -> Packed<Findings> {
        let stays = if self.stepped { Vec::new() } else { self.track().stays };
        let mut history: Vec<Arrival> =
            stays.into_iter().map(|stay| Arrival(stay.came, stay.costs.to_vec())).collect();
        history.order_by(|a, b| a.0.total_cmp(&b.0));
        let (settings, counters) = (Settings::clone(&self.settings), self.counters.clone());
        let (status, gap, seconds, version) = (self.status, self.gap, self.seconds, self.version.clone());
        Packed::new(&Findings {
            status,
            gap,
            settings,
            seconds,
            counters,
            front: self.points(),
            history,
            version,
        })
    }

    pub fn restored(id: u64, run: Restored) -> Self {
        let Findings { status, gap, settings, seconds, counters, front, history: arrivals, version } = run;
        let mut record =
            Self { status, gap, seconds, now: seconds, counters, version, ..Self::new(id, settings) };
        record.apply(vec![Delta {
            step: None,
            age: 0.0,
            added: front,
            removed: Vec::new(),
            lower_bound: None,
        }]);
        let (front, mut history) = (&record.front, record.history.borrow_mut());
        for Arrival(came, costs) in arrivals {
            let place = front.partition_point(|dot| dot.costs[..] < costs[..]);
            let dot = front.get(place).filter(|dot| dot.costs[..] == costs[..]);
            match dot.and_then(|dot| history.members.get_mut(&dot.id)) {
                Some(member) => member.came = came,
                // When it left is not saved, and the curves do not depend on it.
                None => history.departed.push(Stay { came, left: f64::MAX, costs: costs.into() }),
            }
        }
        drop(history);
        record.set_seconds(seconds);
        record
    }

    /// Another program's run. It claims nothing, and a point without a solution cannot be picked.
    pub fn of_entrant(id: u64, settings: Settings, run: EntrantRun) -> Self {
        let seconds = run.seconds.unwrap_or_default();
        let mut record =
            Self { seconds, now: seconds, imported: true, is_entrant: true, ..Self::new(id, settings) };
        if run.solutions.is_empty() {
            let dots = (0..).zip(run.costs).map(|(id, costs)| Dot { id, costs: costs.into() });
            record.front = Dots::new(dots.collect());
            let stay = |dot: &Dot| Stay { came: seconds, left: f64::INFINITY, costs: dot.costs.clone() };
            record.history.borrow_mut().departed.extend(record.front.iter().map(stay));
        } else {
            record.apply(vec![Delta {
                step: None,
                age: 0.0,
                added: run.solutions,
                removed: Vec::new(),
                lower_bound: None,
            }]);
        }
        record.drop_proof();
        record
    }

    /// Counts in seconds from here on. All that the steps found counts as found by now.
    pub(super) fn leave_steps(&mut self) {
        if std::mem::take(&mut self.stepped) {
            self.set_seconds(self.seconds);
            let mut history = self.history.borrow_mut();
            history.departed.clear();
            history.latest = self.now;
            history.members.values_mut().for_each(|member| member.came = self.now);
            self.lower_bounds =
                Rc::new(self.lower_bounds.last().map(|last| (self.now, last.1)).into_iter().collect());
        }
    }

    pub fn set_seconds(&mut self, seconds: f64) {
        self.seconds = seconds;
        if !self.stepped {
            self.now = if self.counts_calls() { self.calls() as f64 } else { seconds };
        }
    }

    /// Keeps the solutions, and gives up all that the run has proven about them.
    pub(super) fn drop_proof(&mut self) {
        self.status = if self.front.is_empty() { Status::Unknown } else { Status::Partial };
        self.set_gap(None, Vec::new());
    }

    pub fn withdraw(&mut self) {
        self.drop_proof();
        (self.withdrawn, self.lower_bounds) = (true, Rc::default());
    }

    pub(super) fn set_gap(&mut self, gap: Option<Gap>, bound_set: Vec<[f64; 2]>) {
        self.gap = gap;
        if *self.bound_set != *bound_set {
            self.bound_set = bound_set.into();
        }
    }

    pub(super) fn forget(&mut self) {
        (self.front, self.lower_bounds, self.history, self.withdrawn) = Default::default();
    }

    /// Their status report has arrived `now`.
    pub fn apply(&mut self, deltas: Vec<Delta>) {
        let (mut history, mut added) = (self.history.borrow_mut(), Vec::new());
        for delta in deltas {
            // Status reports take varying times to arrive, which must not put changes out of order.
            let moment = delta.step.map_or((self.now - delta.age).max(history.latest), |step| step as f64);
            history.latest = moment;
            for entry in delta.added {
                let costs: Rc<[f64]> = entry.costs.into();
                added.push(Dot { id: entry.id, costs: costs.clone() });
                history.members.insert(entry.id, Member { came: moment, costs, point: Rc::new(entry.point) });
            }
            for id in delta.removed {
                let member = history.members.remove(&id).filter(|member| member.came < moment);
                history.departed.extend(member.map(|Member { came, costs, .. }| Stay {
                    came,
                    left: moment,
                    costs,
                }));
            }
            if let Some(bound) = delta.lower_bound {
                Rc::make_mut(&mut self.lower_bounds).push((moment, bound));
            }
        }
        if !added.is_empty() {
            history.thin(self.now);
            let dots = self.front.iter().cloned().chain(added);
            self.front = Dots::new(dots.filter(|dot| history.members.contains_key(&dot.id)).collect());
        }
    }
}
