//! Runs a program in the sandbox of www/python/lab.js, keeps its clock, and has a worker check its solutions.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use gloo_timers::callback::{Interval, Timeout};
use js_sys::{Function, Promise};
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use crate::page::lab::{News, ProgramRun, Verdict};
use crate::page::record::Record;
use crate::page::work::Program;
use crate::settings::Settings;
use crate::ui::assets::Site;
use crate::ui::problem::Problem;
use crate::ui::solver::new_run_id;
use crate::worker::now;
use crate::worker::queries::{CheckOffers, Offer};
use crate::worker::wire::{Content, open, seal};

const SCRIPT: &str = "python/lab.js";
const CLOCK_MS: u32 = 250;

#[wasm_bindgen]
extern "C" {
    type Module;
    #[wasm_bindgen(method)]
    fn prepare(module: &Module, site: &Site) -> Promise;
    #[wasm_bindgen(method)]
    fn run(module: &Module, site: &Site, task: JsValue, on_report: JsValue) -> Function;
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Task {
    id: String,
    code: String,
    instance: Option<Content>,
    migration_budget: f64,
    call_limit: Option<f64>,
}

#[derive(Default, Deserialize)]
struct Report {
    output: String,
    calls: u32,
    offers: Vec<Offer>,
    verdict: Option<Verdict>,
}

/// The single-file copy has no Python.
pub fn has_python(site: &Site) -> bool {
    site.has(SCRIPT)
}

/// Starts Python ahead of a run.
pub async fn prepare(site: Site) -> Result<(), String> {
    let started = JsFuture::from(site.import(SCRIPT).await?.unchecked_into::<Module>().prepare(&site)).await;
    started.map(drop).map_err(|cause| cause.as_string().unwrap_or_default())
}

/// A program that is running. Dropping this stops it.
pub struct Runner(Rc<Shared>);

struct Shared {
    run: RefCell<ProgramRun>,
    watch: Box<dyn Fn(&ProgramRun)>,
    /// The instance, with a worker of its own that keeps the front.
    checker: Option<Problem>,
    settings: Settings,
    began: Cell<Option<f64>>,
    stop: RefCell<Option<Function>>,
    timers: RefCell<Option<(Interval, Option<Timeout>)>>,
}

impl Runner {
    /// Runs the program on a problem within the settings' limits, or without one checks it.
    pub fn start(
        site: &Site,
        program: &Program,
        problem: Option<&Problem>,
        settings: &Settings,
        watch: impl Fn(&ProgramRun) + 'static,
    ) -> Self {
        let task = Task {
            id: program.id.clone(),
            code: program.text.clone(),
            instance: problem.map(Problem::text),
            migration_budget: settings.migration_budget,
            call_limit: settings.call_limit.map(|limit| limit as f64),
        };
        let shared = Rc::new(Shared {
            run: ProgramRun::new(problem.map(|_| Record::new(new_run_id(), settings.clone()))).into(),
            watch: Box::new(watch),
            checker: problem.map(Problem::apart),
            settings: settings.clone(),
            began: Cell::default(),
            stop: RefCell::default(),
            timers: RefCell::default(),
        });
        shared.change(|_| {});
        let (held, site) = (shared.clone(), site.clone());
        spawn_local(async move {
            match site.import(SCRIPT).await {
                _ if !held.run.borrow().state.is_active() => {}
                Ok(module) => {
                    let hearer = held.clone();
                    let on_report = Closure::<dyn Fn(JsValue)>::new(move |report| hearer.hear(open(report)));
                    let module: Module = module.unchecked_into();
                    held.stop.replace(Some(module.run(&site, seal(&task), on_report.into_js_value())));
                }
                Err(cause) => held.end("error", format!("{cause}.")),
            }
        });
        Self(shared)
    }
}

impl Drop for Runner {
    fn drop(&mut self) {
        self.0.halt();
    }
}

impl Shared {
    fn change(&self, change: impl FnOnce(&mut ProgramRun)) {
        change(&mut self.run.borrow_mut());
        let run = self.run.borrow().clone();
        (self.watch)(&run);
    }

    fn seconds(&self) -> f64 {
        self.began.get().map_or(0.0, |began| (now() - began) / 1000.0)
    }

    /// The sandbox answers with its last report.
    fn halt(&self) {
        match self.stop.take() {
            Some(stop) => drop(stop.call0(&JsValue::NULL)),
            None if self.began.get().is_none() => self.end("stopped", String::new()),
            None => {}
        }
    }

    /// Ends a run that the sandbox has not heard of.
    fn end(&self, kind: &str, text: String) {
        let verdict = Some(Verdict { kind: kind.into(), text, ..Verdict::default() });
        self.change(|run| {
            run.receive(News {
                seconds: 0.0,
                calls: 0,
                output: String::new(),
                deltas: Ok(Vec::new()),
                verdict,
            })
        });
    }

    fn start_clock(self: &Rc<Self>) {
        self.began.set(Some(now()));
        let (ticking, late) = (self.clone(), self.clone());
        let clock =
            Interval::new(CLOCK_MS, move || ticking.change(|run| run.state.set_seconds(ticking.seconds())));
        // A timer may fire a little early, and takes no more than 2^31 ms.
        let alarm = |limit: f64| Timeout::new((limit * 1000.0 + 2.0).min(2e9) as u32, move || late.halt());
        self.timers.replace(Some((clock, self.settings.time_limit.map(alarm))));
    }

    fn hear(self: &Rc<Self>, Report { output, calls, offers, verdict }: Report) {
        if self.began.get().is_none() {
            self.start_clock();
        }
        let (shared, seconds) = (self.clone(), self.seconds());
        let timers = verdict.as_ref().and_then(|_| self.timers.take());
        // Answers come in the order of their questions, so the reports stay in order.
        let checking = self
            .checker
            .as_ref()
            .map(|checker| checker.ask(CheckOffers(offers.into(), self.settings.migration_budget)));
        spawn_local(async move {
            drop(timers);
            let deltas = if let Some(checking) = checking { checking.await } else { Ok(Vec::new()) };
            shared.change(|run| run.receive(News { seconds, calls, output, deltas, verdict }));
            if !shared.run.borrow().state.is_active() {
                shared.halt();
                shared.checker.iter().for_each(Problem::terminate);
            }
        });
    }
}
