//! Sets of mutually non-dominated points, and indicators of their quality. Everything minimises.

mod pareto_set;
mod status;

pub use pareto_set::{ParetoSet, covers};
pub use status::Status;
