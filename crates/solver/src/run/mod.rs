//! Drives searches: a [`Driver`] for each worker, and a [`Ledger`] that merges what they report.

mod driver;
mod ledger;
pub mod locks;
#[cfg(test)]
mod recorded;
#[cfg(not(target_arch = "wasm32"))]
pub mod threads;

pub use driver::{Driver, Progress, Update};
pub use ledger::Change;
pub use ledger::Ledger;
