//! Local search: the anytime engines of `auto`. They find good points quickly and prove nothing.

mod bounded_archive;
pub mod covering;
mod focus;
pub mod formula;
mod items;
pub mod packing;
mod pool;
mod subset;
pub mod tours;
pub mod vmc;

pub use pool::Pool;

use crate::model::Formula;

/// An engine's index takes some 40 bytes for each of these.
const MOST_ENTRIES: usize = 4_000_000;

fn fits_in_memory(formula: &Formula) -> bool {
    formula.terms() + formula.variables() * formula.objectives.len() <= MOST_ENTRIES
}
