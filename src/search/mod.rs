//! The algorithms. Each is an `async fn` over a [`Context`].

mod context;
mod evolution;
mod local;
pub mod trace;

pub use context::{Context, Ending, Report, SLICE, Seat, Signal, give_way};

use crate::model::Instance;
use crate::settings::{Algorithm, Settings};

/// Says why the chosen algorithm cannot run on this instance, if it cannot.
pub fn applicable(instance: &Instance, settings: &Settings) -> Result<(), String> {
    match settings.algorithm {
        algorithm if algorithm.is_stochastic() => evolution::applicable(instance, algorithm),
        _ => Ok(()),
    }
}

/// Pseudocode that a [`trace::Step`] points into; empty for an algorithm without trace points.
pub fn listing(algorithm: Algorithm) -> &'static [&'static str] {
    match algorithm {
        _ if algorithm.is_stochastic() => evolution::listing(algorithm),
        _ => &[],
    }
}

/// Runs the algorithm that the context's settings name.
pub async fn run(cx: &Context) -> Ending {
    match cx.settings.algorithm {
        algorithm if algorithm.is_stochastic() => evolution::run(cx).await,
        _ => Ending::GaveUp,
    }
}
