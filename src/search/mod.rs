//! The algorithms. Each is an `async fn` over a [`Context`].

mod auto;
mod context;
mod evolution;
mod local;
mod mcs;
mod solver;
pub mod trace;

pub use context::{Context, Ending, Report, SLICE, Seat, Signal, give_way};

use crate::model::Instance;
use crate::settings::Algorithm::{self, *};
use crate::settings::Settings;

/// Says why the chosen algorithm cannot run on this instance, if it cannot.
pub fn applicable(instance: &Instance, settings: &Settings) -> Result<(), String> {
    match settings.algorithm {
        Auto => Ok(()),
        Cld | Scld | SampleMcs | PathMcs => mcs::applicable(instance, settings),
        Nsga2 | Moead | Vmpmbbo | Mgga => evolution::applicable(instance, settings.algorithm),
        _ => Err("this algorithm is not in this build".into()),
    }
}

/// Pseudocode that a [`trace::Step`] points into; empty for an algorithm without trace points.
pub fn listing(algorithm: Algorithm) -> Vec<&'static str> {
    match algorithm {
        Cld | Scld | SampleMcs | PathMcs => mcs::listing(algorithm),
        Nsga2 | Moead | Vmpmbbo | Mgga => evolution::listing(algorithm).to_vec(),
        _ => Vec::new(),
    }
}

/// Runs the algorithm that the context's settings name.
pub async fn run(cx: &Context) -> Ending {
    match cx.settings.algorithm {
        Auto => auto::run(cx).await,
        Cld | Scld | SampleMcs | PathMcs => mcs::run(cx, &cx.settings).await,
        Nsga2 | Moead | Vmpmbbo | Mgga => evolution::run(cx).await,
        _ => Ending::GaveUp,
    }
}
