//! Closes a subproblem with few interacting constraints by dynamic programming.
//!
//! [`Layers`] turns the free variables into a sequence of choices. [`Diagram`] merges all partial
//! solutions that leave the same budgets, drops those that dual bounds rule out, and computes for each node the
//! exact cost of its best completion in several directions. [`Walk`] then visits only those paths that can
//! still end in an open box, and skips one that reaches a node at no better cost than an earlier one.

mod build;
mod layers;
mod packing;
mod walk;

pub use build::Diagram;
pub use layers::{DUAL_BOUNDS, Layers};
pub use walk::Walk;
