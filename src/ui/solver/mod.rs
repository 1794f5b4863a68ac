//! The page's handle on a run: starts its workers, relays between them, and keeps its clock.

mod record;
mod state;
mod stepping;

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use gloo_timers::callback::Interval;
pub use record::Record;
pub use state::{Cause, Phase, RunState, Trace};
use wasm_bindgen::JsValue;

use super::pace;
use super::problem::Problem;
use super::store::Store;
use super::workers::{Pool, Worker};
use crate::WorkerId;
use crate::model::Point;
use crate::settings::Settings;
pub use crate::worker::protocol::Goal;
use crate::worker::protocol::{Plan, SearchNews, SearchOrder, StatusReport};
use crate::worker::wire::{Packed, open};
use crate::worker::{Order, now};

const TICK_MS: u32 = 25;
/// A seek counts as running only after this long, so that single steps do not make the status flicker.
const QUIET_SEEK_MS: f64 = 250.0;
/// A seek pauses by itself after this long, so that a link to a distant step is bounded work.
const LONGEST_SEEK_MS: f64 = 20_000.0;

/// Clones are the same solver. Dropping the last one ends its workers.
#[derive(Clone, Default)]
pub struct Solver(Rc<Shared>);

#[derive(Default)]
struct Shared {
    state: Store<RunState>,
    team: RefCell<Option<Team>>,
}

/// The workers of a run that can go on.
struct Team {
    pool: Rc<Pool>,
    workers: Vec<Worker>,
    /// Milliseconds of work before `busy_since`.
    spent: f64,
    busy_since: Option<f64>,
    /// The run's seconds when it was last drawn.
    drawn_at: f64,
    ticket: u32,
    _ticker: Interval,
}

impl Team {
    fn tell(&self, order: SearchOrder) {
        let order = Order::Search(order);
        self.workers.iter().for_each(|worker| worker.send(&order));
    }

    fn busy_ms(&self) -> f64 {
        self.spent + self.busy_since.map_or(0.0, |since| now() - since)
    }

    fn seconds(&self) -> f64 {
        self.busy_ms() / 1000.0
    }

    fn set_busy(&mut self, busy: bool) {
        (self.spent, self.busy_since) = (self.busy_ms(), busy.then(now));
    }
}

impl PartialEq for Solver {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Solver {
    /// Draw from it with `use_store`.
    pub fn state(&self) -> &Store<RunState> {
        &self.0.state
    }

    /// Starts a run at full speed from the solutions in `start`, in place of any other.
    pub fn run(&self, problem: &Problem, settings: &Settings, start: Vec<Packed<Point>>) {
        let cores = pace::cores().min(super::workers::affordable(problem.weight));
        self.launch(problem, settings, settings.workers(cores), start);
        self.with_crew(|team| team.tell(SearchOrder::Resume));
    }

    pub fn pause(&self) {
        if self.state().read().is_active() {
            self.with_crew(|team| {
                team.set_busy(false);
                team.tell(SearchOrder::Pause);
            });
            self.edit(|state| state.phase = Phase::Paused);
        }
    }

    /// Goes on at full speed. A traced run stops being one.
    pub fn resume(&self) {
        if self.state().read().is_active() {
            self.with_crew(|team| {
                team.set_busy(true);
                team.tell(SearchOrder::Resume);
            });
            self.edit(|state| {
                (state.phase, state.trace) = (Phase::Running, None);
                state.record.iter_mut().for_each(Record::leave_steps);
            });
        }
    }

    /// Ends the run at once, keeping its front.
    pub fn stop(&self) {
        let phase = self.state().read().phase.clone();
        self.end(if self.state().read().is_active() { Phase::Ended(Cause::Stopped) } else { phase });
    }

    /// Ends any run, and shows a finished one or nothing instead.
    pub fn show(&self, record: Option<Record>) {
        self.stop();
        let phase = if record.is_some() { Phase::Ended(Cause::Finished) } else { Phase::Idle };
        self.state().set(RunState { phase, record, trace: None });
    }

    fn with_crew(&self, act: impl FnOnce(&mut Team)) {
        self.0.team.borrow_mut().as_mut().map(act);
    }

    fn edit(&self, change: impl FnOnce(&mut RunState)) {
        self.edit_quietly(change);
        self.redraw();
    }

    fn redraw(&self) {
        self.with_crew(|team| team.drawn_at = team.seconds());
        self.state().update(|_| {});
    }

    /// Changes the state, with the record's clock brought up to date first.
    fn edit_quietly(&self, change: impl FnOnce(&mut RunState)) {
        let seconds = self.0.team.borrow().as_ref().map(Team::seconds);
        self.state().update_quietly(|state| {
            if let (Some(record), Some(seconds)) = (&mut state.record, seconds) {
                record.seconds = seconds;
                record.now = if record.stepped { record.now } else { seconds };
            }
            change(state);
        });
    }

    fn end(&self, phase: Phase) {
        let seconds = self.0.team.take().map(|team| team.seconds());
        self.state().update(|state| {
            if let (Some(record), Some(seconds)) = (&mut state.record, seconds) {
                record.close(seconds, matches!(phase, Phase::Failed(_)));
            }
            (state.phase, state.trace) = (phase, None);
        });
    }

    fn launch(&self, problem: &Problem, settings: &Settings, count: usize, mut start: Vec<Packed<Point>>) {
        self.stop();
        let (busy_since, weak) = (Some(now()), Rc::downgrade(&self.0));
        let hire = |index| {
            let weak = weak.clone();
            let worker =
                problem.pool().take(move |news| Self::with(&weak, |solver| solver.hear(index, news)))?;
            // Worker 0 shares the starting front with the others, like any points that it finds.
            let plan = Plan {
                settings: settings.clone(),
                worker: WorkerId { index, count },
                start: std::mem::take(&mut start),
            };
            worker.send(&Order::Search(SearchOrder::Prepare {
                text: problem.text(),
                is_read: worker.warmed_up_on == Some(problem.text()),
                plan: Packed::new(&plan),
            }));
            Ok(worker)
        };
        let phase = match (0..count).map(hire).collect() {
            Ok(workers) => {
                let _ticker = Interval::new(TICK_MS, move || Self::with(&weak, Self::tick));
                let team = Team {
                    pool: problem.pool().clone(),
                    workers,
                    spent: 0.0,
                    busy_since,
                    drawn_at: 0.0,
                    ticket: 0,
                    _ticker,
                };
                self.0.team.replace(Some(team));
                Phase::Running
            }
            Err(cause) => Phase::Failed(cause),
        };
        self.state().set(RunState { phase, record: Some(Record::new(settings.clone())), trace: None });
    }

    fn with(weak: &Weak<Shared>, act: impl FnOnce(&Self)) {
        weak.upgrade().map(Self).as_ref().map(act);
    }

    fn tick(&self) {
        let times = |team: &Team| Some((now() - team.busy_since?, team.seconds(), team.drawn_at));
        let busy = self.0.team.borrow().as_ref().and_then(times);
        let (Some((stretch, seconds, drawn_at)), RunState { record: Some(record), trace, .. }) =
            (busy, self.state().get())
        else {
            return;
        };
        match trace {
            Some(_) if stretch > LONGEST_SEEK_MS => self.pause(),
            Some(_) if stretch > QUIET_SEEK_MS => self.edit(|state| state.phase = Phase::Running),
            None if record.settings.time_limit.is_some_and(|limit| seconds >= limit) => {
                self.end(Phase::Ended(Cause::TimeLimit));
            }
            None if pace::is_due(seconds, drawn_at) => self.edit(|_| {}),
            _ => {}
        }
    }

    fn hear(&self, sender: usize, news: Result<JsValue, String>) {
        match news.map(open) {
            Err(cause) | Ok(SearchNews::Refused(cause)) => self.end(Phase::Failed(cause)),
            Ok(SearchNews::StatusReport(status_report)) => self.read(status_report.unpack()),
            Ok(SearchNews::Table(title, markup, table)) => stepping::save_table(&title, markup, &table),
            Ok(SearchNews::Relay(update)) => self.with_crew(|team| {
                let order = Order::Search(SearchOrder::Import(update));
                let others = team.workers.iter().enumerate().filter(|(index, _)| *index != sender);
                others.for_each(|(_, worker)| worker.send(&order));
            }),
        }
        // A hidden tab's timers are slowed, but not its messages.
        self.tick();
    }

    fn read(&self, status_report: StatusReport) {
        let StatusReport { restarted, mut deltas, status, gap, bound_set, activity, counters, end, position } =
            status_report;
        let (ticket, mut arrived) = (self.0.team.borrow().as_ref().map_or(0, |team| team.ticket), false);
        let mut can_wait = false;
        self.edit_quietly(|state| {
            let Some(record) = &mut state.record else { return };
            if restarted {
                record.forget();
            }
            match (&mut state.trace, position) {
                (Some(trace), Some(position)) => {
                    trace.apply(position, ticket, end.is_some());
                    (record.now, arrived) = (trace.number as f64, !trace.seeking);
                }
                _ => deltas.iter_mut().for_each(|delta| delta.step = None),
            }
            (record.status, record.activity, record.counters) = (status, activity, counters);
            record.set_gap(gap, bound_set);
            let was_empty = record.front.is_empty();
            record.apply(deltas);
            if was_empty && !record.front.is_empty() {
                self.with_crew(|team| team.pool.site.keep_offline());
            }
            can_wait = state.phase == Phase::Running
                && state.trace.is_none()
                && was_empty == record.front.is_empty();
            if arrived {
                state.phase = if end == Some(Ok(())) { Phase::Ended(Cause::Finished) } else { Phase::Paused };
            }
        });
        if !can_wait {
            self.redraw();
        }
        match end {
            Some(Err(cause)) => self.end(Phase::Failed(cause)),
            // A traced run keeps its worker, for stepping back.
            _ if arrived => self.with_crew(|team| team.set_busy(false)),
            Some(Ok(())) if self.state().read().trace.is_none() => self.end(Phase::Ended(Cause::Finished)),
            _ => {}
        }
    }
}
