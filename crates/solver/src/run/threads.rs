//! Runs each worker's search on a thread of its own, and passes their updates on.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use super::{Driver, Progress, Update};
use crate::Error;
use crate::model::{Instance, Solution};
use crate::search::WorkerId;
use crate::settings::Settings;

/// How often a worker reports when it has found nothing.
const HEARTBEAT: Duration = Duration::from_millis(50);
/// The longest wait for one update.
const PATIENCE: Duration = Duration::from_millis(10);
/// How long workers get to hand over their last points once they are told to stop.
const GRACE: Duration = Duration::from_millis(30);
const STACK_BYTES: usize = 16 << 20;

/// The threads of one run. Dropping it tells them to stop, and does not wait for them.
pub struct Threads {
    updates: Receiver<Update>,
    inboxes: Vec<Sender<Arc<Update>>>,
    stop: Arc<AtomicBool>,
}

impl Threads {
    /// Every worker starts from the solutions in `start`.
    pub fn spawn(instance: &Arc<Instance>, settings: &Settings, count: usize, start: &[Solution]) -> Self {
        // Bounded, so that workers wait for a ledger that falls behind and memory stays flat.
        let (outbox, updates) = mpsc::sync_channel(4 * count);
        let mut threads = Self { updates, inboxes: Vec::new(), stop: Arc::default() };
        for index in 0..count {
            let (sender, inbox) = mpsc::channel();
            threads.inboxes.push(sender);
            let id = WorkerId { index, count };
            let worker = Worker { id, inbox, outbox: outbox.clone(), stop: threads.stop.clone() };
            let (instance, settings, start) = (instance.clone(), settings.clone(), start.to_vec());
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            if let Err(cause) = builder.spawn(move || worker.run(instance, settings, start)) {
                let error = Error::internal(format!("cannot start {count} threads: {cause}"));
                // The channel may be full of the others' updates, so this one gets a channel of its own.
                let (failed, updates) = mpsc::channel();
                failed.send(failure(index, error)).ok();
                threads.updates = updates;
                break;
            }
        }
        threads
    }

    /// Relays the next update and gives it, if one comes soon.
    pub fn next_update(&self) -> Option<Arc<Update>> {
        let update = Arc::new(self.updates.recv_timeout(PATIENCE).ok()?);
        if !update.points.is_empty() || !update.signals.is_empty() {
            for (_, inbox) in self.inboxes.iter().enumerate().filter(|&(worker, _)| worker != update.worker) {
                // A worker that has ended no longer listens.
                inbox.send(update.clone()).ok();
            }
        }
        Some(update)
    }

    /// Stops the workers, and gives the last updates that they hand over in time.
    pub fn stop(self) -> impl Iterator<Item = Update> {
        self.stop.store(true, Ordering::Relaxed);
        let end = Instant::now() + GRACE;
        std::iter::from_fn(move || self.wait_until(end))
    }

    fn wait_until(&self, end: Instant) -> Option<Update> {
        self.updates.recv_timeout(end.checked_duration_since(Instant::now())?).ok()
    }
}

impl Drop for Threads {
    fn drop(&mut self) {
        self.stop.store(true, Ordering::Relaxed);
    }
}

fn failure(worker: usize, error: Error) -> Update {
    Update { worker, end: Some(Err(error)), ..Update::default() }
}

struct Worker {
    id: WorkerId,
    inbox: Receiver<Arc<Update>>,
    outbox: SyncSender<Update>,
    stop: Arc<AtomicBool>,
}

impl Worker {
    fn run(self, instance: Arc<Instance>, settings: Settings, start: Vec<Solution>) {
        let searched = catch_unwind(AssertUnwindSafe(|| {
            let mut run = Driver::new(instance, settings, self.id)?;
            run.start_from(start);
            self.search(&mut run);
            Ok(())
        }));
        if let Err(error) = searched.unwrap_or_else(|_| Err(Error::internal("the search crashed"))) {
            self.outbox.send(failure(self.id.index, error)).ok();
        }
    }

    fn search(&self, run: &mut Driver) {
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
