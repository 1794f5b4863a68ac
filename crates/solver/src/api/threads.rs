//! Runs a search on one thread for each worker, while the calling thread keeps the ledger and the clock.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use crate::format::result::Outcome;
use crate::model::{Instance, Solution};
use crate::run::{self, Change, Ledger, Progress, Run, Update};
use crate::search::WorkerId;
use crate::settings::Settings;

/// How the errors start that are this program's fault, and not the input's.
pub const INTERNAL: &str = "internal error";
/// How often a worker reports when it has found nothing.
const HEARTBEAT: Duration = Duration::from_millis(50);
/// How long workers get to hand over their last points once they are told to stop.
const GRACE: Duration = Duration::from_millis(30);
const STACK_BYTES: usize = 16 << 20;

/// Searches until the run is over, the time limit has passed since `began`, or `go_on`, which is given the
/// size of the front, says no.
pub fn solve(
    instance: &Arc<Instance>,
    settings: &Settings,
    began: Instant,
    mut go_on: impl FnMut(usize) -> bool,
) -> Result<Outcome, String> {
    let mut team = Team::start(instance, settings, &[])?;
    let limit = settings.time_limit.map_or(Duration::MAX, Duration::from_secs_f64);
    while !team.ledger.is_over() && go_on(team.ledger.front_size()) {
        let Some(left) = limit.checked_sub(began.elapsed()) else { break };
        team.wait(left.min(HEARTBEAT)).ok();
    }
    let outcome = team.finish(began);
    team.ledger.error().map_or(Ok(outcome), |error| Err(error.into()))
}

/// The workers of one run. Dropping it tells them to stop, and does not wait for them.
pub struct Team {
    pub ledger: Ledger,
    settings: Settings,
    updates: Receiver<Update>,
    inboxes: Vec<Sender<Arc<Update>>>,
    ticks: Vec<u64>,
    stop: Arc<AtomicBool>,
}

impl Team {
    /// Every worker starts from the solutions in `start`.
    pub fn start(instance: &Arc<Instance>, settings: &Settings, start: &[Solution]) -> Result<Self, String> {
        let cores = match settings.threads {
            0 => thread::available_parallelism().map_or(1, usize::from),
            _ => 1,
        };
        let count = run::workers(settings, cores);
        // Bounded, so that workers wait for a ledger that falls behind and memory stays flat.
        let (outbox, updates) = mpsc::sync_channel(4 * count);
        let mut team = Self {
            ledger: Ledger::new(instance.objectives(), count),
            settings: settings.clone(),
            updates,
            inboxes: Vec::new(),
            ticks: vec![0; count],
            stop: Arc::default(),
        };
        for index in 0..count {
            let (sender, inbox) = mpsc::channel();
            team.inboxes.push(sender);
            let worker = Worker {
                worker: WorkerId { index, count },
                inbox,
                outbox: outbox.clone(),
                stop: team.stop.clone(),
            };
            let (instance, settings, start) = (instance.clone(), settings.clone(), start.to_vec());
            let spawned = thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn(move || worker.run(instance, settings, start));
            spawned.map_err(|error| format!("cannot start {count} threads: {error}"))?;
        }
        Ok(team)
    }

    /// Records and relays the next update, if one comes within `patience`.
    pub fn wait(&mut self, patience: Duration) -> Result<Change, RecvTimeoutError> {
        let update = Arc::new(self.updates.recv_timeout(patience)?);
        let change = self.ledger.record(&update);
        self.ticks[update.worker] = update.ticks.max(self.ticks[update.worker]);
        if !update.points.is_empty() || !update.signals.is_empty() {
            for (_, inbox) in self.inboxes.iter().enumerate().filter(|&(worker, _)| worker != update.worker) {
                // A worker that has ended no longer listens.
                inbox.send(update.clone()).ok();
            }
        }
        Ok(change)
    }

    /// Stops the workers and gives the result, with the time since `began`.
    pub fn finish(&mut self, began: Instant) -> Outcome {
        self.stop.store(true, Ordering::Relaxed);
        let end = Instant::now() + GRACE;
        while !self.ledger.is_over()
            && end.checked_duration_since(Instant::now()).is_some_and(|left| self.wait(left).is_ok())
        {
        }
        let mut stats = self.ledger.report().counters;
        stats.insert("ticks".into(), self.ticks.iter().sum());
        let (status, front) = (self.ledger.status(), self.ledger.front());
        Outcome {
            status,
            gap: self.ledger.gap(),
            settings: self.settings.clone(),
            seconds: began.elapsed().as_secs_f64(),
            stats,
            front,
        }
    }
}

impl Drop for Team {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}

struct Worker {
    worker: WorkerId,
    inbox: Receiver<Arc<Update>>,
    outbox: SyncSender<Update>,
    stop: Arc<AtomicBool>,
}

impl Worker {
    fn run(self, instance: Arc<Instance>, settings: Settings, start: Vec<Solution>) {
        let searched = catch_unwind(AssertUnwindSafe(|| {
            let mut run = Run::new(instance, settings, self.worker)?;
            run.start_from(start)?;
            self.search(&mut run);
            Ok(())
        }));
        if let Err(cause) = searched.unwrap_or_else(|_| Err(format!("{INTERNAL}: the search crashed"))) {
            self.outbox
                .send(Update { worker: self.worker.index, end: Some(Err(cause)), ..Update::default() })
                .ok();
        }
    }

    fn search(&self, run: &mut Run) {
        let (mut next_look, mut last_sent) = (Instant::now(), Instant::now());
        loop {
            self.inbox.try_iter().for_each(|update| run.import(&update));
            let last = run.advance() == Progress::Finished || self.stop.load(Ordering::Relaxed);
            let now = Instant::now();
            if !last && now < next_look {
                continue;
            }
            let update = run.take_update();
            // Collecting an update reads the whole archive, so a large one is read less often.
            next_look = now + (now.elapsed() * 20).min(HEARTBEAT);
            if last || !update.points.is_empty() || !update.signals.is_empty() || now - last_sent > HEARTBEAT
            {
                last_sent = now;
                if self.outbox.send(update).is_err() || last {
                    return;
                }
            }
        }
    }
}
