//! Starts, questions and ends workers.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use futures_channel::oneshot;
use gloo_events::EventListener;
use gloo_timers::callback::Timeout;
use wasm_bindgen::prelude::*;
use web_sys::{ErrorEvent, MessageEvent};

use super::assets::Site;
use crate::worker::queries::Query;
use crate::worker::wire::{Content, open, seal};
use crate::worker::{Module, Order};

/// Workers that are started ahead, so that a run does not wait for them.
const SPARES: usize = 2;
/// A spare is replaced only after this long, so as not to slow the short run that took it.
const RESTOCK_MS: u32 = 400;
/// Reading cannot be interrupted, so a warm-up on a heavier instance could delay other work by more than a second.
const HEAVIEST_WARM_UP: u64 = 4_000_000;

const NOT_LOADED: &str = "a worker could not be loaded. The site may have been updated; reload the page";

/// Where workers come from.
pub struct Pool {
    pub site: Site,
    /// When a search last went on at full speed.
    pub searched_at: Cell<f64>,
    spare: RefCell<VecDeque<Worker>>,
}

impl Pool {
    pub fn new(site: Site) -> Rc<Self> {
        let pool = Self { site, searched_at: Cell::new(f64::NEG_INFINITY), spare: RefCell::default() };
        pool.restock();
        Rc::new(pool)
    }

    fn restock(&self) {
        let mut spare = self.spare.borrow_mut();
        let missing = spare.len()..SPARES;
        spare.extend(missing.filter_map(|_| Worker::spawn(&self.site, Module::Solver)));
    }

    /// Has the next spare solve an instance for a moment, so that a run on it finds it read and its code optimised.
    pub fn warm_up(&self, text: Content, weight: u64) {
        if weight <= HEAVIEST_WARM_UP {
            self.restock();
            if let Some(worker) = self.spare.borrow_mut().front_mut() {
                worker.send(&Order::WarmUp(text.clone()));
                worker.warmed_up_on = Some(text);
            }
        }
    }

    /// A spare worker if there is one, or else a new one.
    pub fn take(
        self: &Rc<Self>,
        listener: impl Fn(Result<JsValue, String>) + 'static,
    ) -> Result<Worker, String> {
        let (mut spare, pool) = (self.spare.borrow_mut(), self.clone());
        spare.retain(|worker| !worker.is_lost());
        let worker = spare.pop_front().or_else(|| Worker::spawn(&self.site, Module::Solver));
        Timeout::new(RESTOCK_MS, move || pool.restock()).forget();
        Ok(worker.ok_or(NOT_LOADED)?.heard_by(listener))
    }
}

/// Gets each message, or why the worker is lost.
type Listener = Rc<dyn Fn(Result<JsValue, String>)>;

/// Dropping it ends the worker at once, whatever that is doing.
pub struct Worker {
    raw: web_sys::Worker,
    /// Replaced by the cause once the worker is lost.
    listener: Rc<RefCell<Result<Listener, String>>>,
    pub warmed_up_on: Option<Content>,

    _events: [EventListener; 2],
}

impl Worker {
    fn spawn(site: &Site, module: Module) -> Option<Self> {
        let raw = site.start_worker(module.name()).ok()?;
        let listener = Rc::new(RefCell::new(Ok(Rc::new(drop) as Listener)));
        let _events = ["message", "error"].map(|name| {
            let listener = listener.clone();
            EventListener::new(&raw, name, move |event| {
                let (Ok(notify), news) = (listener.borrow().clone(), interpret(event)) else { return };
                if let Err(cause) = &news {
                    *listener.borrow_mut() = Err(cause.clone());
                }
                notify(news);
            })
        });
        Some(Self { raw, listener, warmed_up_on: None, _events })
    }

    fn heard_by(self, listener: impl Fn(Result<JsValue, String>) + 'static) -> Self {
        *self.listener.borrow_mut() = Ok(Rc::new(listener));
        self
    }

    fn is_lost(&self) -> bool {
        self.listener.borrow().is_err()
    }

    pub fn send(&self, order: &Order) {
        self.raw.post_message(&seal(order)).expect_throw("orders can be posted");
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.raw.terminate();
    }
}

fn interpret(event: &web_sys::Event) -> Result<JsValue, String> {
    if let Some(message) = event.dyn_ref::<MessageEvent>().map(MessageEvent::data) {
        return match message.as_string() {
            Some(cause) => Err(cause),
            None => Ok(message),
        };
    }
    Err(match event.dyn_ref::<ErrorEvent>().map(ErrorEvent::message) {
        // A panic would have said so first. Rust ends in a bare trap only when it cannot allocate.
        Some(cause) if cause.contains("unreachable") || cause.to_lowercase().contains("memory") => {
            "the solver has run out of memory".into()
        }
        Some(cause) => format!("the solver has crashed ({cause})"),
        None => NOT_LOADED.into(),
    })
}

type Waiting = Rc<RefCell<VecDeque<oneshot::Sender<Result<JsValue, String>>>>>;

/// A worker, and the questions that it has yet to answer.
#[derive(Default)]
struct Queue {
    worker: RefCell<Option<Worker>>,
    waiting: Waiting,
}

/// Has questions answered in turn, by one worker for each [`Module`] that they need. If a worker is lost, the next
/// question starts another.
pub struct WorkerClient {
    pub pool: Rc<Pool>,
    queues: [Queue; 2],
}

impl WorkerClient {
    /// It takes a worker only when it is first asked.
    pub fn new(pool: &Rc<Pool>) -> Self {
        Self { pool: pool.clone(), queues: Default::default() }
    }

    /// Whether the next question for that module goes to a worker that has heard none before.
    pub fn is_new(&self, module: Module) -> bool {
        self.queues[module as usize].worker.borrow().as_ref().is_none_or(Worker::is_lost)
    }

    /// Sends the query now. The answer can be awaited or dropped.
    pub fn ask<Q: Query>(&self, query: Q) -> impl Future<Output = Result<Q::Answer, String>> + use<Q> {
        self.ask_in(Q::MODULE, query)
    }

    /// Like [`WorkerClient::ask`], for a module that answers the query but may not be the smallest.
    pub fn ask_in<Q: Query>(
        &self,
        module: Module,
        query: Q,
    ) -> impl Future<Output = Result<Q::Answer, String>> + use<Q> {
        let reply = self.send(module, &query.into());
        async {
            open::<Result<Q::Reply, String>>(reply.await.map_err(|_| "it was cancelled")??).map(Q::unpack)
        }
    }

    fn send(&self, module: Module, order: &Order) -> oneshot::Receiver<Result<JsValue, String>> {
        let (queue, (sender, receiver)) = (&self.queues[module as usize], oneshot::channel());
        match self.start_if_new(module) {
            Ok(()) => queue.waiting.borrow_mut().push_back(sender),
            Err(cause) => drop(sender.send(Err(cause))),
        }
        queue.worker.borrow().iter().for_each(|worker| worker.send(order));
        receiver
    }

    fn start_if_new(&self, module: Module) -> Result<(), String> {
        if self.is_new(module) {
            let queue = &self.queues[module as usize];
            let waiting = queue.waiting.clone();
            let listener = move |answer: Result<JsValue, String>| {
                let mut waiting = waiting.borrow_mut();
                let answered = if answer.is_ok() { waiting.len().min(1) } else { waiting.len() };
                waiting.drain(..answered).for_each(|sender| drop(sender.send(answer.clone())));
            };
            queue.worker.replace(Some(match module {
                Module::Solver => self.pool.take(listener)?,
                Module::Full => Worker::spawn(&self.pool.site, module).ok_or(NOT_LOADED)?.heard_by(listener),
            }));
        }
        Ok(())
    }

    /// Ends the workers. Questions that are still open fail.
    pub fn terminate(&self) {
        for queue in &self.queues {
            queue.worker.take();
            queue.waiting.take();
        }
    }
}
