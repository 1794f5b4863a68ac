//! The algorithms. Each is an `async fn` over a [`Context`].

mod context;
pub mod trace;

pub use context::{Context, Ending, Report, SLICE, Seat, Signal, give_way};

use crate::model::Instance;
use crate::settings::{Algorithm, Settings};

/// Says why the chosen algorithm cannot run on this instance, if it cannot.
pub fn applicable(_instance: &Instance, _settings: &Settings) -> Result<(), String> {
    Ok(())
}

/// Pseudocode that a [`trace::Step`] points into; empty for an algorithm without trace points.
pub fn listing(_algorithm: Algorithm) -> &'static [&'static str] {
    &[]
}

/// Runs the algorithm that the context's settings name.
pub async fn run(_cx: &Context) -> Ending {
    Ending::GaveUp
}
