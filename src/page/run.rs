//! The state of one run, and how the user's orders and its workers' reports change it.

use std::rc::Rc;

use super::record::Record;
use super::resources::is_before_first_drawing;
use crate::trace::{Choices, Milestone, Step};
use crate::worker::protocol::{Goal, Position, StatusReport};

/// A seek counts as running only after this long, so that single steps do not make the status flicker.
const QUIET_SEEK_MS: f64 = 250.0;
/// A seek pauses by itself after this long, so that a link to a distant step is bounded work.
const LONGEST_SEEK_MS: f64 = 20_000.0;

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
    fn apply(&mut self, position: Position, request: u32, ended: bool) {
        let unseen: Vec<_> =
            position.milestones.into_iter().filter(|(number, _)| *number > self.furthest).collect();
        if !unseen.is_empty() {
            Rc::make_mut(&mut self.milestones).extend(unseen);
        }
        (self.number, self.step) = (position.number, position.step.map(Rc::new));
        self.furthest = self.furthest.max(self.number);
        self.last = self.last.or(ended.then_some(self.number));
        if position.arrived == Some(request) {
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

    pub fn has_points(&self) -> bool {
        self.record.as_ref().is_some_and(|record| !record.front.is_empty())
    }

    pub fn set_seconds(&mut self, seconds: f64) {
        self.record.iter_mut().for_each(|record| record.set_seconds(seconds));
    }

    /// Goes on at full speed. A traced run stops being one.
    pub fn resume(&mut self) {
        (self.phase, self.trace) = (Phase::Running, None);
        self.record.iter_mut().for_each(Record::leave_steps);
    }

    /// A run that fails has proven nothing.
    pub fn end(&mut self, phase: Phase) {
        self.record.iter_mut().filter(|_| matches!(phase, Phase::Failed(_))).for_each(Record::drop_proof);
        (self.phase, self.trace) = (phase, None);
    }

    /// Notes that a traced run is on its way to `goal`.
    pub fn seek(&mut self, goal: Goal) {
        let Some(trace) = &mut self.trace else { return };
        trace.seeking = true;
        if let Goal::Step(number) = goal {
            trace.target = number.min(trace.last.unwrap_or(u64::MAX));
        }
        if trace.number == 0 || trace.last != Some(trace.target) {
            self.phase = Phase::Paused;
        }
    }

    /// Takes a student's choices for a traced run, and says whether they make it another run.
    pub fn choose(&mut self, choices: Choices) -> bool {
        let Some(trace) = &mut self.trace else { return false };
        let is_other_run = trace.choices.made != choices.made;
        trace.choices = Rc::new(choices);
        if is_other_run {
            (trace.furthest, trace.milestones, trace.last) = Default::default();
        }
        is_other_run
    }

    /// Lets time pass while the workers are busy, as they have been for `busy_ms` since their last order.
    pub fn tick(&mut self, busy_ms: f64) -> Next {
        let is_late =
            |record: &Record| record.settings.time_limit.is_some_and(|limit| record.seconds >= limit);
        match self.trace {
            Some(_) if busy_ms > LONGEST_SEEK_MS => Next::Pause,
            Some(_) if busy_ms > QUIET_SEEK_MS => {
                self.phase = Phase::Running;
                Next::Redraw
            }
            None if self.record.as_ref().is_some_and(is_late) => Next::End(Phase::Ended(Cause::TimeLimit)),
            _ => Next::Wait,
        }
    }

    /// Takes in a status report. `request` is the number of the latest seek.
    pub fn receive(&mut self, mut report: StatusReport, request: u32) -> Next {
        let (had_points, mut arrived) = (self.has_points(), false);
        let Some(record) = &mut self.record else { return Next::Wait };
        if report.restarted {
            record.forget();
        }
        match (&mut self.trace, report.position) {
            (Some(trace), Some(position)) => {
                trace.apply(position, request, report.end.is_some());
                (record.now, arrived) = (trace.number as f64, !trace.seeking);
            }
            _ if record.counts_calls() => {}
            _ => report.deltas.iter_mut().for_each(|delta| delta.step = None),
        }
        (record.status, record.activity, record.counters) = (report.status, report.activity, report.counters);
        record.set_seconds(record.seconds);
        record.set_gap(report.gap, report.bound_set);
        record.apply(report.deltas);
        let is_young = is_before_first_drawing(record.seconds);
        match report.end {
            Some(Err(cause)) => Next::End(Phase::Failed(cause)),
            end if arrived => {
                self.phase = if end.is_some() { Phase::Ended(Cause::Finished) } else { Phase::Paused };
                Next::Halt
            }
            _ if self.trace.is_some() => Next::Redraw,
            Some(Ok(())) => Next::End(Phase::Ended(Cause::Finished)),
            None if self.phase == Phase::Running && (is_young || had_points == self.has_points()) => {
                Next::Wait
            }
            None => Next::Redraw,
        }
    }
}

/// What the run's owner has to do next.
#[derive(Debug, PartialEq)]
pub enum Next {
    /// Draw the run when that is due.
    Wait,
    Redraw,
    /// Stop the clock: a seek has arrived. The worker stays, for stepping back.
    Halt,
    Pause,
    End(Phase),
}
