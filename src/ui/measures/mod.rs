//! HV and IGD curves for runs on one instance, and the choice of what they are measured against.

mod card;
mod references;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub use card::{QualityCard, cost_chart};
use gloo_timers::future::TimeoutFuture;
pub use references::{ReferenceFront, References, signed};
use yew::prelude::*;

use super::app::use_app;
use super::latest::use_latest;
use super::solver::Record;
use super::workers::WorkerClient;
use crate::front::Status;
use crate::worker::indicators::{IndicatorInput, Readings};
use crate::worker::now;
use crate::worker::queries::Measure;

/// The indicator worker rests this many times as long as it has worked, to leave the cores to the search.
const REST: f64 = 6.0;
const LEAST_REST_MS: f64 = 150.0;
const MOST_REST_MS: f64 = 4000.0;

/// What IGD is measured from.
#[derive(Clone, Debug, PartialEq)]
pub enum Basis {
    Proven,
    Loaded(String),
    /// The union of this many runs' fronts.
    Union(usize),
    /// The run's own front: the curve ends at 0 however good or bad the run is.
    Itself,
}

pub struct Measures {
    /// The ids of the runs, in the order of `readings.curves`.
    pub runs: Vec<u64>,
    pub readings: Readings,
    pub basis: Basis,
}

#[derive(Clone, Default, PartialEq)]
struct Request {
    runs: Vec<Record>,
    others: Vec<Record>,
    references: References,
}

struct IndicatorWorker {
    client: WorkerClient,
    rested_at: Cell<f64>,
    /// What to measure once the rest is over, which may be later than what was asked.
    newest: RefCell<Request>,
}

impl PartialEq for IndicatorWorker {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

async fn measure((indicators, _): (Rc<IndicatorWorker>, Request)) -> Result<Rc<Measures>, String> {
    if indicators.rested_at.get() > now() {
        TimeoutFuture::new((indicators.rested_at.get() - now()) as u32).await;
    }
    let Request { runs, others, references } = indicators.newest.borrow().clone();
    let found: Vec<&Record> = runs.iter().chain(&others).filter(|run| !run.front.is_empty()).collect();
    let proven = found.iter().find(|run| run.status == Status::Complete && !run.imported);
    let (basis, set) = match (proven, &references.front) {
        (Some(run), _) => (Basis::Proven, &run.front[..]),
        (None, Some(loaded)) => (Basis::Loaded(loaded.name.clone()), &loaded.dots[..]),
        // Runs that found the very same front are no more of a yardstick than one of them.
        _ if found.windows(2).all(|pair| pair[0].has_front_of(pair[1])) => (Basis::Itself, &[][..]),
        _ => (Basis::Union(found.len()), &[][..]),
    };
    let mut readings = Readings::default();
    if !found.is_empty() {
        let indicator_input = IndicatorInput {
            tracks: runs.iter().map(Record::track).collect(),
            others: others.iter().flat_map(|run| run.front.iter()).map(|dot| dot.costs.to_vec()).collect(),
            reference_set: set.iter().map(|dot| dot.costs.to_vec()).collect(),
            reference_point: references.point.clone(),
        };
        readings = indicators.client.ask(Measure(indicator_input.into())).await?;
        indicators.rested_at.set(now() + (readings.milliseconds * REST).clamp(LEAST_REST_MS, MOST_REST_MS));
    }
    Ok(Rc::new(Measures { runs: runs.iter().map(|run| run.id).collect(), readings, basis }))
}

/// The curves of `runs`, a little behind them while they change. The fronts of `others` only add to the
/// scale and to the reference set.
#[hook]
pub fn use_measures(runs: Vec<Record>, others: Vec<Record>, references: References) -> Option<Rc<Measures>> {
    let app = use_app();
    let indicators = use_memo((), |()| IndicatorWorker {
        client: WorkerClient::new(&app.pool),
        rested_at: Cell::default(),
        newest: RefCell::default(),
    });
    let request = Request { runs, others, references };
    indicators.newest.replace(request.clone());
    use_latest((indicators, request), measure).and_then(|answer| answer.1.clone().ok())
}
