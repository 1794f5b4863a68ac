//! A run as its host drives it: a slice or a step at a time, with events on what has changed.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::{Front, Problem};
use crate::format::result::Outcome;
use crate::front::{Gap, Status};
use crate::model::{Cost, Instance, Point, Solution};
#[cfg(not(target_arch = "wasm32"))]
use crate::run::threads::Threads;
use crate::run::{self as driver, Change, Driver, Ledger, Update, locks};
use crate::search::{Report, WorkerId};
use crate::settings::Settings;
use crate::trace::Choices;
use crate::trace::Step;
use crate::{Error, ErrorKind, Scope};

/// Something that has happened in a run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// Checked points have entered the front, and may have pushed others out.
    Points(Change),
    /// A proven bound has moved. [`Run::report`] has more on it.
    Bounds {
        /// With one objective: no solution has a lower minimised cost.
        lower_bound: Option<Cost>,
        /// How far the front can be off.
        gap: Option<Gap>,
    },
    /// A traced run has taken a step. The points that the step found come just before it.
    Step(Box<Step>),
    /// For a run made by [`Run::as_worker`]: the host has to give this to every other worker.
    Message(Message),
}

/// What one worker tells the others. Every worker must [receive](Run::receive) all messages in the same order.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message(Update);

impl Message {
    /// Whether the others should hear it at once. If not, it only has newer counters, and may be dropped.
    pub fn is_urgent(&self) -> bool {
        !self.0.points.is_empty() || !self.0.signals.is_empty() || self.0.end.is_some()
    }
}

/// Why [`Run::advance`] returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// A slice of work is done, and there is more to do.
    Working,
    /// A traced run has taken a step, which is among its events.
    Stepped,
    /// There is nothing more to do here: the search has ended, failed or been cancelled.
    Finished,
}

/// Cancels a run from any thread. The run keeps the front that it has.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Asks for the work to end, which it does within milliseconds.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Canceller::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Where the searching is done.
enum Engine {
    Here(Driver),
    /// This many threads will start from these solutions.
    #[cfg(not(target_arch = "wasm32"))]
    Planned(usize, Vec<Solution>),
    #[cfg(not(target_arch = "wasm32"))]
    Threads(Threads),
    Stopped,
}

/// A search that its host drives. It works only while it is advanced, unless it is on threads, and it knows no clock:
/// to pause it, stop advancing it. [`Problem::solve`] is the short way, and also keeps the time limit.
///
/// ```
/// use paretoscope_solver::{Event, Options, Problem, Progress, Run, Status};
///
/// let problem = Problem::generate("knapsack items=12")?;
/// let mut run = Run::new(&problem, &Options::default())?;
/// let mut progress = Progress::Working;
/// while progress != Progress::Finished {
///     progress = run.advance();
///     for event in run.events() {
///         if let Event::Points(change) = event {
///             println!("{} new points", change.added.len());
///         }
///     }
/// }
/// assert_eq!(run.status(), Status::Complete);
/// # Ok::<(), paretoscope_solver::Error>(())
/// ```
pub struct Run {
    problem: Problem,
    /// The problem's instance with the run's locks.
    locked: Arc<Instance>,
    settings: Settings,
    worker: WorkerId,
    engine: Engine,
    is_traced: bool,
    ledger: Ledger,
    bounds: (Option<Cost>, Option<Gap>),
    events: VecDeque<Event>,
    canceller: Canceller,
}

impl Run {
    /// A run on the calling thread. One seed always gives the same run, on every machine.
    ///
    /// # Errors
    /// If the algorithm, a lock, the limits or the order of priorities do not fit the problem.
    pub fn new(problem: &Problem, settings: &impl AsRef<Settings>) -> Result<Self, Error> {
        Self::as_worker(problem, settings.as_ref(), WorkerId::ALONE)
    }

    /// One of several runs that divide a search and share no memory, as web workers do. The host carries their
    /// [messages](Event::Message). Worker 0 keeps the merged front; the others report nothing but messages.
    ///
    /// # Errors
    /// As for [`Run::new`].
    pub fn as_worker(problem: &Problem, settings: &Settings, worker: WorkerId) -> Result<Self, Error> {
        let mut run = Self::idle(problem, settings, worker, worker.count)?;
        run.engine = Engine::Here(Driver::new(run.locked.clone(), settings.clone(), worker)?);
        Ok(run)
    }

    /// A run on as many threads as the settings ask for, which start when it is first advanced. It cannot be traced.
    ///
    /// # Errors
    /// As for [`Run::new`].
    #[cfg(not(target_arch = "wasm32"))]
    pub fn on_threads(problem: &Problem, settings: &impl AsRef<Settings>) -> Result<Self, Error> {
        let settings = settings.as_ref();
        problem.accepts(settings)?;
        // Asking the system takes longer than many a run.
        let cores = (settings.threads == 0).then(std::thread::available_parallelism);
        let count = settings.workers(cores.and_then(Result::ok).map_or(1, usize::from));
        let run = Self::idle(problem, settings, WorkerId::ALONE, count)?;
        Ok(Self { engine: Engine::Planned(count, Vec::new()), ..run })
    }

    fn idle(problem: &Problem, settings: &Settings, worker: WorkerId, workers: usize) -> Result<Self, Error> {
        let problem = problem.with_migration_budget(settings.migration_budget);
        let scope = Scope::of(settings, problem.instance()).map_err(Error::not_applicable)?;
        Ok(Self {
            locked: locks::under(problem.shared(), &settings.locks)?,
            ledger: Ledger::new(problem.instance().objectives(), workers).within(scope),
            problem,
            settings: settings.clone(),
            worker,
            engine: Engine::Stopped,
            is_traced: false,
            bounds: (None, None),
            events: VecDeque::new(),
            canceller: Canceller::default(),
        })
    }

    /// Starts from earlier solutions, to improve or prove them. Each is checked first, and those outside the limits
    /// are left out.
    ///
    /// # Errors
    /// If one is no solution under this run's budget and locks, or the run's threads have already started.
    pub fn start_from(&mut self, points: &[Arc<Point>]) -> Result<(), Error> {
        let check = |(number, point): (usize, &Arc<Point>)| match self.locked.check(point.solution.clone()) {
            Ok(checked) => Ok(checked.solution),
            Err(cause) => Err(Error::new(
                ErrorKind::WrongSolution,
                format!("solution {number} of the starting front: {cause}"),
            )),
        };
        let solutions: Vec<Solution> = (1..).zip(points).map(check).collect::<Result<_, _>>()?;
        match &mut self.engine {
            Engine::Here(search) => search.start_from(solutions),
            #[cfg(not(target_arch = "wasm32"))]
            Engine::Planned(_, start) => start.extend(solutions),
            _ => return Err(Error::not_applicable("the run has already started")),
        }
        Ok(())
    }

    /// With tracing on, [`Run::advance`] also returns after each step of the algorithm's
    /// [listing](crate::trace::listing). Tracing never changes what the search does.
    pub fn set_tracing(&mut self, on: bool) {
        self.is_traced = on;
        if let Engine::Here(search) = &mut self.engine {
            search.set_tracing(on);
        }
    }

    /// Lets a student's answers stand in for the oracle's, in a traced run that has not been advanced yet.
    pub fn set_choices(&mut self, choices: Choices) {
        if let Engine::Here(search) = &self.engine {
            search.student().choose(choices);
        }
    }

    /// What cancels this run from another thread.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// Does about a millisecond of work, or for a run on threads waits up to ten for news.
    pub fn advance(&mut self) -> Progress {
        if self.canceller.is_cancelled() || self.ledger.is_over() {
            self.stop();
        }
        match &mut self.engine {
            Engine::Here(search) => match search.advance() {
                driver::Progress::Working => return Progress::Working,
                driver::Progress::Stepped(step) => {
                    self.collect();
                    self.events.push_back(Event::Step(step));
                    return Progress::Stepped;
                }
                driver::Progress::Finished => self.stop(),
            },
            #[cfg(not(target_arch = "wasm32"))]
            Engine::Planned(count, start) => {
                self.engine = Engine::Threads(Threads::spawn(&self.locked, &self.settings, *count, start));
            }
            #[cfg(not(target_arch = "wasm32"))]
            Engine::Threads(threads) => threads.next_update().iter().for_each(|update| self.record(update)),
            Engine::Stopped => {}
        }
        let is_finished = matches!(self.engine, Engine::Stopped) || self.ledger.is_over();
        if is_finished { Progress::Finished } else { Progress::Working }
    }

    /// Turns tracing on, and works until the next step. There is none once the run is finished, and `auto` has none.
    pub fn step(&mut self) -> Option<Step> {
        self.set_tracing(true);
        let progress =
            std::iter::repeat_with(|| self.advance()).find(|&progress| progress != Progress::Working);
        match (progress, self.events.back()) {
            (Some(Progress::Stepped), Some(Event::Step(step))) => Some(Step::clone(step)),
            _ => None,
        }
    }

    /// Ends the search now, and takes in the last points that it found.
    pub fn stop(&mut self) {
        self.collect();
        #[cfg(not(target_arch = "wasm32"))]
        if let Engine::Threads(threads) = std::mem::replace(&mut self.engine, Engine::Stopped) {
            let mut last_updates = threads.stop();
            while !self.ledger.is_over()
                && let Some(update) = last_updates.next()
            {
                self.record(&update);
            }
        }
        self.engine = Engine::Stopped;
    }

    /// Takes what has happened since the last call, oldest first. Events pile up until they are taken.
    ///
    /// It also brings the run's status, report and points up to date. That reads the whole front, so with a large one
    /// it should not follow every slice.
    pub fn events(&mut self) -> impl Iterator<Item = Event> + use<> {
        // A traced run looks at its steps only, so that a replay numbers its points alike.
        if !self.is_traced {
            self.collect();
        }
        std::mem::take(&mut self.events).into_iter()
    }

    /// Takes in another worker's message.
    pub fn receive(&mut self, Message(update): &Message) {
        if let Engine::Here(search) = &mut self.engine {
            search.import(update);
        }
        self.record(update);
    }

    fn collect(&mut self) {
        let Engine::Here(search) = &mut self.engine else { return };
        let update = search.take_update();
        self.record(&update);
        if self.worker.count > 1 {
            self.events.push_back(Event::Message(Message(update)));
        }
    }

    fn record(&mut self, update: &Update) {
        if self.worker.index > 0 {
            return;
        }
        let change = self.ledger.record(update);
        if !change.added.is_empty() {
            self.events.push_back(Event::Points(change));
        }
        let (lower_bound, gap) = (self.ledger.lower_bound(), self.ledger.gap());
        if (&lower_bound, &gap) != (&self.bounds.0, &self.bounds.1) {
            self.bounds = (lower_bound.clone(), gap);
            self.events.push_back(Event::Bounds { lower_bound, gap });
        }
    }

    /// Whether the whole search has ended by itself: with a proof, an error, or nothing left to try.
    pub fn is_over(&self) -> bool {
        self.ledger.is_over()
    }

    /// The error that ended the run, if one did. The points so far are still checked solutions.
    pub fn error(&self) -> Option<&Error> {
        self.ledger.error()
    }

    /// What is known about the front so far.
    pub fn status(&self) -> Status {
        self.ledger.status()
    }

    /// The number of points on the front so far.
    pub fn front_size(&self) -> usize {
        self.ledger.front_size()
    }

    /// The front so far, in order of minimised costs.
    pub fn points(&self) -> Vec<Arc<Point>> {
        self.ledger.front()
    }

    /// The work so far. A tick stands for 10 to 20 ns, and is counted alike on every machine.
    pub fn ticks(&self) -> u64 {
        match &self.engine {
            Engine::Here(search) if self.worker.count == 1 => search.ticks(),
            _ => self.ledger.ticks(),
        }
    }

    /// The run's counters and bounds, and what it is doing.
    pub fn report(&self) -> Report {
        let mut report = self.ledger.report();
        report.counters.insert("ticks".into(), self.ticks());
        report
    }

    /// The result so far. The host has the clock, so it says how long the run has taken.
    pub fn front(&mut self, elapsed: Duration) -> Front {
        self.collect();
        let outcome = Outcome {
            status: self.status(),
            gap: self.ledger.gap(),
            settings: self.settings.clone(),
            seconds: elapsed.as_secs_f64(),
            stats: self.report().counters,
            front: self.points(),
        };
        Front::new(self.problem.clone(), outcome)
    }

    /// The settings that it runs with.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }
}
