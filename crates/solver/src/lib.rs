//! Finds the Pareto fronts of multi-objective combinatorial problems.

pub mod algorithms;
mod api;
mod auto;
pub mod certificate;
mod cores;
pub mod diagnosis;
pub mod encoding;
mod error;
pub mod format;
pub mod front;
mod heuristics;
pub mod model;
pub mod problem;
mod program;
pub mod random;
pub mod run;
pub mod search;
pub mod settings;
#[cfg(any(test, feature = "testing"))]
pub mod testing;

pub use api::{
    Archive, Canceller, Event, Front, IdleSetting, Message, Options, Problem, Progress, Run, Solution,
    builder, oracle,
};
pub use builder::ModelBuilder;
pub use error::{Error, ErrorKind};
pub use format::advice::{Citation, ConstraintSet, Diagnosis, Warning};
pub use front::Status;
pub use run::Change;
pub use search::{Report, WorkerId};
