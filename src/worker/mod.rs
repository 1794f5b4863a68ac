//! The page's workers. Every one runs a [`Module`], and either searches or answers queries.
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
pub use scope::{now, start_full, start_solver};
use serde::{Deserialize, Serialize};

/// The WebAssembly modules that a worker can run.
#[derive(Clone, Copy, PartialEq)]
pub enum Module {
    /// Searches, and answers the queries around a first front. It is loaded with the page.
    Solver,
    /// Does all that, and answers the late queries too. It is loaded when one of those is first asked.
    Full,
}

impl Module {
    /// The name of its binary in src/bin.
    pub fn name(self) -> &'static str {
        match self {
            Self::Solver => "solver",
            Self::Full => "full",
        }
    }
}

/// What the page sends. `Late` is the late queries that the worker's module answers.
#[derive(Serialize, Deserialize)]
pub enum Order<Late = queries::LateRequest> {
    Search(protocol::SearchOrder),
    /// For a spare worker: solve this instance for a moment, or until the next order, and tell nobody.
    WarmUp(wire::Content),
    /// Each gets one reply, and replies come in the order of their queries.
    Query(Box<queries::Request>),
    LateQuery(Box<Late>),
}

/// Milliseconds since 1970.
#[cfg(not(target_arch = "wasm32"))]
pub fn now() -> f64 {
    std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64() * 1000.0
}
