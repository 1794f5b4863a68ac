//! The front door of the library: problems, runs, fronts, the oracle and the archive.

mod archive;
pub mod builder;
mod front;
mod idle;
mod options;
pub mod oracle;
mod problem;
pub mod replay;
mod run;
#[cfg(not(target_arch = "wasm32"))]
mod solve;
#[cfg(test)]
mod tests;

pub use archive::Archive;
pub use front::{Front, Solution};
pub use idle::IdleSetting;
pub use options::Options;
pub use problem::Problem;
pub use run::{Canceller, Event, Message, Progress, Run};
