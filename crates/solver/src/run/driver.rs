//! Polls one search, a slice or a step at a time. It knows no clock: its host keeps the time limit.

use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{self, Poll, Waker};

use serde::{Deserialize, Serialize};

use crate::model::{Instance, Point, Solution};
use crate::search::{Context, Ending, Report, Signal, WorkerId};
use crate::settings::{Algorithm, Settings};
use crate::trace::Step;
use crate::{Error, algorithms, auto};

/// Why [`Driver::advance`] returned.
#[derive(Clone, Debug, PartialEq)]
pub enum Progress {
    /// A slice of about a millisecond is spent.
    Working,
    /// A trace point was reached while tracing is on.
    Stepped(Box<Step>),
    /// The search is over; the next [`Update`] says how.
    Finished,
}

/// What one worker has to say since its last update. The host gives it to the [`super::Ledger`], and to
/// every other worker through [`Driver::import`], keeping the order in which updates arrive.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Update {
    pub worker: usize,
    pub points: Vec<Arc<Point>>,
    pub signals: Vec<Signal>,
    pub report: Report,
    pub ticks: u64,
    /// Set once the search is over: how it ended, or the error that ended it.
    pub end: Option<Result<Ending, Error>>,
}

/// One worker's search.
pub struct Driver {
    cx: Rc<Context>,
    search: Pin<Box<dyn Future<Output = Ending>>>,
    end: Option<Result<Ending, Error>>,
    reported: u64,
}

impl Driver {
    /// Fails if the algorithm does not apply. The instance already has its migration budget and its locks.
    pub fn new(instance: Arc<Instance>, settings: Settings, worker: WorkerId) -> Result<Self, Error> {
        algorithms::applicable(&instance, &settings).map_err(Error::not_applicable)?;
        Ok(Self::within(Context::new(instance, settings, worker)))
    }

    /// The search that the context's settings name, which must apply.
    pub fn within(cx: Context) -> Self {
        let cx = Rc::new(cx);
        let held = cx.clone();
        let search: Pin<Box<dyn Future<Output = Ending>>> = if cx.settings.algorithm == Algorithm::Auto {
            Box::pin(async move { auto::run(&held).await })
        } else {
            Box::pin(async move { algorithms::run(&held).await })
        };
        Self { cx, search, end: None, reported: 0 }
    }

    /// Starts from checked solutions, to improve or prove them.
    pub fn start_from(&mut self, solutions: Vec<Solution>) {
        for solution in solutions {
            self.cx.offer(solution);
        }
    }

    /// With tracing on, [`Driver::advance`] also returns at every trace point.
    pub fn set_tracing(&mut self, on: bool) {
        self.cx.set_tracing(on);
    }

    /// Takes a student's choices for a traced run, and gives the questions that the run puts.
    pub fn student(&self) -> &crate::trace::Student {
        self.cx.student()
    }

    pub fn ticks(&self) -> u64 {
        self.cx.ticks()
    }

    pub fn advance(&mut self) -> Progress {
        if self.end.is_none() {
            let polled = self.search.as_mut().poll(&mut task::Context::from_waker(Waker::noop()));
            self.end = match (self.cx.fault(), polled) {
                (Some(fault), _) => Some(Err(fault)),
                (None, Poll::Ready(ending)) => Some(Ok(ending)),
                (None, Poll::Pending) => self.cx.is_out_of_calls().then_some(Ok(Ending::GaveUp)),
            };
        }
        match (&self.end, self.cx.take_step()) {
            (Some(_), _) => Progress::Finished,
            (None, Some(step)) => Progress::Stepped(Box::new(step)),
            // Only at the end of a slice, which is the same place whether or not the run is traced.
            (None, None) if self.cx.settings.tick_limit.is_some_and(|limit| self.cx.ticks() >= limit) => {
                self.end = Some(Ok(Ending::GaveUp));
                Progress::Finished
            }
            (None, None) => Progress::Working,
        }
    }

    pub fn take_update(&mut self) -> Update {
        Update {
            worker: self.cx.worker.index,
            points: self.cx.own_points_since(&mut self.reported),
            signals: self.cx.take_signals(),
            report: self.cx.report(),
            ticks: self.cx.ticks(),
            end: self.end.clone(),
        }
    }

    /// Takes in another worker's update.
    pub fn import(&mut self, update: &Update) {
        self.cx.import(&update.points, &update.signals);
    }
}
