//! What a solver shows of its run.

use std::rc::Rc;

use super::Record;
use crate::trace::Choices;
use crate::trace::{Milestone, Step};
use crate::worker::protocol::Position;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Phase {
    #[default]
    Idle,
    Running,
    Paused,
    Ended(Cause),
    /// The record keeps what was found before.
    Failed(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// The search has a proof, or nothing left to try.
    Finished,
    Stopped,
    TimeLimit,
}

/// Where a traced run stands.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace {
    /// Steps count from 1, and the end of the search counts as one more.
    pub number: u64,
    /// The number being sought, or `number` if none is. Count relative moves from this.
    pub target: u64,
    pub seeking: bool,
    /// At the end of the search it is the last step before.
    pub step: Option<Rc<Step>>,
    /// The highest number reached so far, and the milestones up to it.
    pub furthest: u64,
    pub milestones: Rc<Vec<(u64, Milestone)>>,
    /// The number of the end, once it has been reached.
    pub last: Option<u64>,
    pub choices: Rc<Choices>,
}

impl Trace {
    pub(super) fn apply(&mut self, position: Position, ticket: u32, ended: bool) {
        let unseen: Vec<_> =
            position.milestones.into_iter().filter(|(number, _)| *number > self.furthest).collect();
        if !unseen.is_empty() {
            Rc::make_mut(&mut self.milestones).extend(unseen);
        }
        (self.number, self.step) = (position.number, position.step.map(Rc::new));
        self.furthest = self.furthest.max(self.number);
        self.last = self.last.or(ended.then_some(self.number));
        if position.arrived == Some(ticket) {
            (self.target, self.seeking) = (self.number, false);
        }
    }
}

#[derive(Clone, Default, PartialEq)]
pub struct RunState {
    pub phase: Phase,
    /// `None` only while idle.
    pub record: Option<Record>,
    /// Set while the run is stepped through.
    pub trace: Option<Trace>,
}

impl RunState {
    pub fn is_active(&self) -> bool {
        matches!(self.phase, Phase::Running | Phase::Paused)
    }

    /// `idle`, `running`, `paused`, `error`, or a result's status.
    pub fn status_name(&self) -> &'static str {
        match (&self.phase, &self.record) {
            (Phase::Running, _) => "running",
            (Phase::Paused, _) => "paused",
            (Phase::Failed(_), _) => "error",
            (Phase::Ended(_), Some(record)) => record.status.name(),
            _ => "idle",
        }
    }
}
