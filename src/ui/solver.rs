//! The page's handle on a run: starts its workers, relays between them, and keeps its clock.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use gloo_timers::callback::Interval;
use wasm_bindgen::JsValue;

use super::browser::{cores, download, memory_gb};
use super::problem::Problem;
use super::store::Store;
use super::workers::{Pool, Worker};
use crate::WorkerId;
use crate::format::step_table::Markup;
use crate::model::Point;
use crate::page::record::Record;
use crate::page::resources::{affordable_workers, is_redraw_due};
use crate::page::run::{Cause, Next, Phase, RunState, Trace};
use crate::page::words::file_stem;
use crate::settings::Settings;
use crate::trace::Choices;
pub use crate::worker::protocol::Goal;
use crate::worker::protocol::{Plan, SearchNews, SearchOrder};
use crate::worker::wire::{Packed, open};
use crate::worker::{Order, now};

const TICK_MS: u32 = 25;

/// It differs from those of other tabs and visits, and is higher than earlier ones.
pub fn new_run_id() -> u64 {
    js_sys::Date::now() as u64 * 1000 + (js_sys::Math::random() * 1000.0) as u64
}

fn workers(problem: &Problem, settings: &Settings) -> usize {
    settings.workers(cores().min(affordable_workers(problem.weight, memory_gb())))
}

/// Clones are the same solver. Dropping the last one ends its workers.
#[derive(Clone, Default)]
pub struct Solver(Rc<Shared>);

#[derive(Default)]
struct Shared {
    state: Store<RunState>,
    live: RefCell<Option<LiveRun>>,
}

/// The workers and the clock of a run that can go on.
struct LiveRun {
    pool: Rc<Pool>,
    workers: Vec<Worker>,
    /// Seconds of work before `busy_since`.
    spent: f64,
    busy_since: Option<f64>,
    /// The run's seconds when it was last drawn.
    drawn_at: f64,
    /// The number of the latest seek.
    request: u32,
    /// How many workers a race still waits for.
    rehearsing: usize,
    _ticker: Interval,
}

impl LiveRun {
    fn tell(&self, order: SearchOrder) {
        let order = Order::Search(order);
        self.workers.iter().for_each(|worker| worker.send(&order));
    }

    fn seconds(&self) -> f64 {
        self.spent + self.busy_since.map_or(0.0, |since| now() - since) / 1000.0
    }

    fn set_busy(&mut self, busy: bool) {
        (self.spent, self.busy_since) = (self.seconds(), busy.then(now));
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
        self.launch(problem, settings, workers(problem, settings), start);
        self.with_live(|live| live.tell(SearchOrder::Resume));
    }

    /// Like [`Solver::run`], but its clock starts only once all its workers have read the instance and rehearsed.
    /// So it makes no difference which of them were spares, or were warmed up.
    pub fn race(&self, problem: &Problem, settings: &Settings, start: Vec<Packed<Point>>) {
        self.launch(problem, settings, workers(problem, settings), start);
        self.edit(|_| {});
        self.with_live(|live| {
            (live.busy_since, live.rehearsing) = (None, live.workers.len());
            live.tell(SearchOrder::Rehearse);
        });
    }

    /// Starts a traced run on one worker, and halts it at `goal`. The time limit does not apply.
    pub fn trace(&self, problem: &Problem, settings: &Settings, choices: Choices, goal: Goal) {
        self.launch(problem, settings, 1, Vec::new());
        self.edit(|state| {
            state.trace = state.is_active().then(Trace::default);
            state.record.iter_mut().for_each(|record| record.stepped = true);
        });
        self.choose(choices, goal);
    }

    /// Whether it has workers that can go on. A run that was paused before a reload has none.
    pub fn is_live(&self) -> bool {
        self.0.live.borrow().is_some()
    }

    pub fn pause(&self) {
        if self.state().read().is_active() {
            self.order(SearchOrder::Pause, false);
            self.edit(|state| state.phase = Phase::Paused);
        }
    }

    pub fn resume(&self) {
        if self.state().read().is_active() {
            self.order(SearchOrder::Resume, true);
            self.edit(RunState::resume);
        }
    }

    /// Moves a traced run, forwards or back.
    pub fn seek(&self, goal: Goal) {
        if self.state().read().trace.is_some() {
            self.with_live(|live| {
                live.request += 1;
                live.set_busy(true);
                live.tell(SearchOrder::Seek { goal, request: live.request });
            });
            self.edit(|state| state.seek(goal));
        }
    }

    /// Changes the choices of a traced run that has halted, and moves it to `goal`.
    pub fn choose(&self, choices: Choices, goal: Goal) {
        let order = SearchOrder::Choose(Packed::new(&choices));
        if self.edit_quietly(|state| state.choose(choices)) {
            self.with_live(|live| live.tell(order));
        }
        self.seek(goal);
    }

    /// Downloads the steps so far as a table.
    pub fn save_steps(&self, title: String, markup: Markup) {
        self.with_live(|live| live.tell(SearchOrder::Tabulate(title, markup)));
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

    fn with_live<R>(&self, act: impl FnOnce(&mut LiveRun) -> R) -> Option<R> {
        self.0.live.borrow_mut().as_mut().map(act)
    }

    fn order(&self, order: SearchOrder, busy: bool) {
        self.with_live(|live| {
            live.set_busy(busy);
            live.tell(order);
        });
    }

    fn edit(&self, change: impl FnOnce(&mut RunState)) {
        self.edit_quietly(change);
        self.with_live(|live| live.drawn_at = live.seconds());
        self.state().update(|_| {});
    }

    /// Changes the state, with the record's clock brought up to date first.
    fn edit_quietly<R>(&self, change: impl FnOnce(&mut RunState) -> R) -> R {
        self.state().update_quietly(|state| {
            self.with_live(|live| state.set_seconds(live.seconds()));
            change(state)
        })
    }

    fn end(&self, phase: Phase) {
        self.edit(|state| {
            self.0.live.take();
            state.end(phase);
        });
    }

    fn launch(&self, problem: &Problem, settings: &Settings, count: usize, mut start: Vec<Packed<Point>>) {
        let is_blank = self.state().read().record.is_none();
        if !is_blank {
            self.stop();
        }
        let (pool, busy_since, weak) = (problem.pool().clone(), Some(now()), Rc::downgrade(&self.0));
        let prepare = |index| {
            let weak = weak.clone();
            let worker = pool.take(move |news| Self::with(&weak, |solver| solver.receive(index, news)))?;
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
        let phase = match (0..count).map(prepare).collect() {
            Ok(workers) => {
                let _ticker = Interval::new(TICK_MS, move || Self::with(&weak, Self::tick));
                let live = LiveRun {
                    pool,
                    workers,
                    spent: 0.0,
                    busy_since,
                    drawn_at: 0.0,
                    request: 0,
                    rehearsing: 0,
                    _ticker,
                };
                self.0.live.replace(Some(live));
                Phase::Running
            }
            Err(cause) => Phase::Failed(cause),
        };
        // A short run is drawn only once, as its result. An earlier result must not stay on the screen meanwhile.
        let can_wait = is_blank && phase == Phase::Running;
        let record = Some(Record::new(new_run_id(), settings.clone()));
        self.state().update_if(|state| {
            *state = RunState { phase, record, trace: None };
            !can_wait
        });
    }

    fn with(weak: &Weak<Shared>, act: impl FnOnce(&Self)) {
        weak.upgrade().map(Self).as_ref().map(act);
    }

    fn follow(&self, next: Next) {
        match next {
            Next::Wait => {}
            Next::Redraw => self.edit(|_| {}),
            Next::Halt => self.edit(|_| self.with_live(|live| live.set_busy(false)).unwrap_or_default()),
            Next::Pause => self.pause(),
            Next::End(phase) => self.end(phase),
        }
    }

    fn tick(&self) {
        let Some(since) = self.with_live(|live| live.busy_since).flatten() else { return };
        let next = self.edit_quietly(|state| state.tick(now() - since));
        let is_due = |live: &mut LiveRun| {
            live.pool.searched_at.set(now());
            is_redraw_due(live.seconds(), live.drawn_at, cores())
        };
        let is_flat_out = next == Next::Wait && self.state().read().trace.is_none();
        self.follow(if is_flat_out && self.with_live(is_due) == Some(true) { Next::Redraw } else { next });
    }

    fn receive(&self, sender: usize, news: Result<JsValue, String>) {
        match news.map(open) {
            Err(cause) | Ok(SearchNews::Refused(cause)) => self.end(Phase::Failed(cause)),
            Ok(SearchNews::StatusReport(report)) => {
                let request = self.with_live(|live| live.request).unwrap_or_default();
                let had_points = self.state().read().has_points();
                let next = self.edit_quietly(|state| state.receive(report.unpack(), request));
                if !had_points && self.state().read().has_points() {
                    self.with_live(|live| live.pool.site.keep_offline());
                }
                self.follow(next);
            }
            Ok(SearchNews::Ready {}) => {
                self.with_live(|live| live.rehearsing -= 1);
                if self.with_live(|live| live.rehearsing) == Some(0) {
                    self.order(SearchOrder::Resume, true);
                }
            }
            Ok(SearchNews::Table(title, markup, table)) => {
                let extension = if markup == Markup::Latex { "tex" } else { "md" };
                download(&format!("{}.{extension}", file_stem(&title)), &table.0);
            }
            Ok(SearchNews::Relay(update)) => {
                let (order, live) = (Order::Search(SearchOrder::Import(update)), self.0.live.borrow());
                let workers = live.iter().flat_map(|live| live.workers.iter().enumerate());
                workers.filter(|(index, _)| *index != sender).for_each(|(_, worker)| worker.send(&order));
            }
        }
        // A hidden tab's timers are slowed, but not its messages.
        self.tick();
    }
}
