//! The algorithms. Each is an `async fn` over a [`Context`].

mod auto;
mod bits;
mod context;
mod epsilon;
mod evolution;
mod lns;
mod local;
mod mcs;
mod numeric;
mod p_minimal;
mod pareto;
mod portfolio;
mod prover;
mod solver;
pub mod trace;
mod wpm1;

pub use context::{Context, Ending, Report, SLICE, Seat, Signal, give_way};
#[cfg(any(test, target_arch = "wasm32"))]
pub use solver::Solver;

use crate::model::Instance;
use crate::settings::Algorithm::{self, *};
use crate::settings::Settings;

/// Says why the chosen algorithm cannot run on this instance, if it cannot.
pub fn applicable(instance: &Instance, settings: &Settings) -> Result<(), String> {
    match settings.algorithm {
        Auto => Ok(()),
        Cld | Scld | SampleMcs | PathMcs => mcs::applicable(instance, settings),
        Nsga2 | Moead | Vmpmbbo | Mgga => evolution::applicable(instance, settings.algorithm),
        Wpm1 => wpm1::applicable(instance),
        ParetoBnb | Lns => pareto::applicable(instance, settings),
        Epsilon => epsilon::applicable(instance),
        PMinimal => pareto::linear_formula(instance, PMinimal).map(drop),
    }
}

/// Pseudocode that a [`trace::Step`] points into; empty for an algorithm without trace points.
#[cfg_attr(not(any(test, target_arch = "wasm32")), expect(dead_code, reason = "only the page steps"))]
pub fn listing(algorithm: Algorithm) -> Vec<&'static str> {
    match algorithm {
        Cld | Scld | SampleMcs | PathMcs => mcs::listing(algorithm),
        Nsga2 | Moead | Vmpmbbo | Mgga => evolution::listing(algorithm).to_vec(),
        Wpm1 => wpm1::LISTING.to_vec(),
        ParetoBnb => pareto::LISTING.to_vec(),
        Lns => lns::LISTING.to_vec(),
        Epsilon => epsilon::LISTING.to_vec(),
        PMinimal => p_minimal::LISTING.to_vec(),
        Auto => Vec::new(),
    }
}

/// Runs the algorithm that the context's settings name.
pub async fn run(cx: &Context) -> Ending {
    let linear = || cx.instance.linear_formula().expect("the algorithm applies");
    match cx.settings.algorithm {
        Auto => auto::run(cx).await,
        Cld | Scld | SampleMcs | PathMcs => mcs::run(cx, &cx.settings).await,
        Nsga2 | Moead | Vmpmbbo | Mgga => evolution::run(cx).await,
        Wpm1 => wpm1::run(cx, linear()).await,
        ParetoBnb => pareto::run(cx, linear()).await,
        Lns => lns::run(cx, linear()).await,
        Epsilon => epsilon::run(cx, linear()).await,
        PMinimal => p_minimal::run(cx, linear()).await,
    }
}
