//! Generators of instances, and the data from which their solutions are drawn.
//!
//! A link holds only a [`Recipe`], so the text that a recipe gives must never change: generators use
//! integer arithmetic alone, and a test holds a checksum of each. A new design needs a new family.

mod knapsack;
mod opb;
pub mod picture;
mod qap;
mod recipe;
mod tanks;
mod tsp;
mod vmc;

pub use picture::Picture;
pub use recipe::{Family, Parameter, Recipe};
#[cfg(test)]
pub use vmc::text as vmc_text;

#[cfg(test)]
mod tests;
