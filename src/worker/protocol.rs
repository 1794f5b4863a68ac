//! What the page and the workers of a run say to each other.
//!
//! The page relays each worker's updates to the others, which gives them one order. Worker 0 hears them all,
//! so it also keeps the ledger, and tells the page how the merged front changes.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::wire::{Content, Packed};
use crate::format::step_table::Markup;
use crate::front::{Gap, Status};
use crate::model::Point;
use crate::settings::Settings;
use crate::trace::Choices;
use crate::trace::{Milestone, Step};
use crate::{Message, WorkerId};

/// The name of the counter of oracle calls.
pub const CALLS: &str = "oracle_calls";

/// A table of steps has at most this many: the latest.
pub const TABLE_ROWS: usize = 5000;

#[derive(Serialize, Deserialize)]
pub enum SearchOrder {
    /// Reads the instance and waits for `Resume` or `Seek`.
    Prepare {
        text: Content,
        /// It is the text of the warm-up just before.
        is_read: bool,
        plan: Packed<Plan>,
    },
    /// Searches for a moment and forgets what it finds, so that the browser has optimised this algorithm's code.
    /// The answer is `Ready`.
    Rehearse,
    /// Runs flat out, untraced.
    Resume,
    Pause,
    /// Runs traced until the goal. `request` comes back in the [`Position`] that is reached.
    Seek {
        goal: Goal,
        request: u32,
    },
    Import(Packed<Message>),
    /// Starts a traced run again with a student's choices, and waits for `Seek`.
    Choose(Packed<Choices>),
    /// Asks for the steps so far as a table, under this title.
    Tabulate(String, Markup),
}

#[derive(Serialize, Deserialize)]
pub struct Plan {
    pub settings: Settings,
    pub worker: WorkerId,
    /// Solutions to start from. Those that break the run's budget or locks are left out.
    pub start: Vec<Packed<Point>>,
}

/// Where a traced run is to halt. Steps count from 1, and 0 is before the first. The end of the search
/// counts as one more step.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Goal {
    /// An earlier step is reached by running again from the start.
    Step(u64),
    NextMilestone,
}

#[derive(Serialize, Deserialize)]
pub enum SearchNews {
    /// For the other workers.
    Relay(Packed<Message>),
    StatusReport(Packed<StatusReport>),
    /// It has braces since a bare word from a worker is the cause of its end.
    Ready {},
    /// The search could not be set up.
    Refused(String),
    /// The answer to `Tabulate`.
    Table(String, Markup, Content),
}

/// A checked solution as the page holds it: rounded costs to draw, and the rest for a query worker to read.
#[derive(Serialize, Deserialize)]
pub struct Entry {
    pub id: u32,
    pub costs: Vec<f64>,
    pub point: Packed<Point>,
}

impl Entry {
    pub fn new(id: u32, point: &Point) -> Self {
        Self { id, costs: point.approximate_costs(), point: Packed::new(point) }
    }
}

/// One change of the front or of the lower bound.
#[derive(Serialize, Deserialize)]
pub struct Delta {
    /// In a traced run, the step at which it happened. Under a limit on oracle calls, their number by then.
    pub step: Option<u64>,
    /// Seconds between the change and its status report.
    pub age: f64,
    pub added: Vec<Entry>,
    /// Applied after `added`.
    pub removed: Vec<u32>,
    pub lower_bound: Option<f64>,
}

/// What has happened since the last status report.
#[derive(Serialize, Deserialize)]
pub struct StatusReport {
    /// The run has started over: forget everything before `deltas`.
    pub restarted: bool,
    pub deltas: Vec<Delta>,
    pub status: Status,
    pub gap: Option<Gap>,
    /// See [`crate::Report::bound_set`].
    pub bound_set: Vec<[f64; 2]>,
    pub activity: String,
    pub counters: BTreeMap<String, u64>,
    /// Set once the whole run is over: by itself, or with an error.
    pub end: Option<Result<(), String>>,
    pub position: Option<Position>,
}

/// How far a traced run has come.
#[derive(Serialize, Deserialize)]
pub struct Position {
    pub number: u64,
    /// The latest step. At the end of the search it is the one before.
    pub step: Option<Step>,
    /// Those passed since the last status report.
    pub milestones: Vec<(u64, Milestone)>,
    /// The `request` of the seek that has ended here; `None` on the way.
    pub arrived: Option<u32>,
}
