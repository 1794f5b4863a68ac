//! Has a worker compute the HV and IGD curves, and shows them.

mod background;
mod card;
mod references;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub use card::QualityCard;
use gloo_timers::future::TimeoutFuture;

use yew::prelude::*;

use super::app::use_app;
use super::latest::use_latest;
use super::problem::Problem;
use super::store::use_store;
use super::workers::WorkerClient;
use crate::page::measures::{Measurement, Measures, References};
use crate::page::record::Record;
use crate::worker::indicators::Readings;
use crate::worker::now;
use crate::worker::queries::Measure;

/// The indicator worker rests this many times as long as it has worked, to leave the cores to the search.
const REST: f64 = 6.0;
const LEAST_REST_MS: f64 = 150.0;
const MOST_REST_MS: f64 = 4000.0;

struct IndicatorWorker {
    client: WorkerClient,
    rested_at: Cell<f64>,
    /// What to measure once the rest is over, which may be later than what was asked.
    newest: RefCell<Measurement>,
}

async fn measure(indicators: Rc<IndicatorWorker>) -> Result<Rc<Measures>, String> {
    if indicators.rested_at.get() > now() {
        TimeoutFuture::new((indicators.rested_at.get() - now()) as u32).await;
    }
    let measurement = indicators.newest.borrow().clone();
    let (basis, input) = measurement.prepare();
    let mut readings = Readings::default();
    if let Some(input) = input {
        readings = indicators.client.ask(Measure(input.into())).await?;
        indicators.rested_at.set(now() + (readings.milliseconds * REST).clamp(LEAST_REST_MS, MOST_REST_MS));
    }
    Ok(Rc::new(Measures { runs: measurement.runs.iter().map(|run| run.id).collect(), readings, basis }))
}

/// The curves of `runs`, a little behind them while they change. Once they have ended, a background run gives
/// them a reference if they have none.
#[hook]
pub fn use_measures(
    problem: &Problem,
    runs: Vec<Record>,
    others: Vec<Record>,
    references: References,
    have_ended: bool,
) -> Option<Rc<Measures>> {
    let app = use_app();
    let indicators = use_memo((), |()| IndicatorWorker {
        client: WorkerClient::new(&app.pool),
        rested_at: Cell::default(),
        newest: RefCell::default(),
    });
    let mut request = Measurement { runs, others, references, background: None };
    let is_racing = use_store(app.compare.racing()).is_some();
    let lone = request.lone_run().filter(|_| have_ended && !is_racing).cloned();
    request.background = background::use_background(problem, lone.as_ref());
    indicators.newest.replace(request.clone());
    use_latest(request, move |_| measure(indicators.clone())).and_then(|answer| answer.1.clone().ok())
}
