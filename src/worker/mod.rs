//! The page's workers. Every one runs the solver's module, and either searches or answers queries.
//!
//! Only `scope` and `search` need a browser. The rest also builds natively, where it is tested.

pub mod indicators;
pub mod protocol;
pub mod queries;
#[cfg(target_arch = "wasm32")]
mod scope;
#[cfg(target_arch = "wasm32")]
mod search;
pub mod wire;

#[cfg(target_arch = "wasm32")]
use scope::send;
#[cfg(target_arch = "wasm32")]
pub use scope::{now, start};
use serde::{Deserialize, Serialize};

/// What the page sends.
#[derive(Serialize, Deserialize)]
pub enum Order {
    Search(protocol::SearchOrder),
    /// For a spare worker: solve this instance for a moment, or until the next order, and tell nobody.
    WarmUp(wire::Content),
    /// Each gets one reply, and replies come in the order of their queries.
    Query(Box<queries::Request>),
}

/// Milliseconds since 1970.
#[cfg(not(target_arch = "wasm32"))]
pub fn now() -> f64 {
    std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64() * 1000.0
}
