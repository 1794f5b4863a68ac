//! Finds the Pareto fronts of multi-objective combinatorial problems.

pub mod algorithms;
pub mod api;
mod auto;
pub mod certificate;
pub mod diagnosis;
pub mod encoding;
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
    Citation, ConstraintSet, Diagnosis, Error, Front, Options, Problem, Solution, Status, Warning,
};
