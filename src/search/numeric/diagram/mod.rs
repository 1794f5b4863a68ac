//! Closes a subproblem with few interacting constraints by dynamic programming.
//!
//! [`Layers`] turns the free variables into a sequence of choices. [`Diagram`] merges all partial
//! solutions that leave the same budgets, drops those that planes rule out, and computes for each node the
//! exact cost of its best completion in several directions. [`Walk`] then visits only those paths that can
//! still end in an open zone, and skips one that reaches a node at no better cost than an earlier one.

mod build;
mod layers;
mod packing;
mod walk;

pub use build::Diagram;
pub use layers::{Layers, PLANES};
pub use walk::Walk;
