//! Drives searches: a [`Run`] for each worker, and a [`Ledger`] that merges what they report.

mod driver;
mod ledger;
pub mod locks;
#[cfg(test)]
mod recorded;
pub mod replay;
#[cfg(not(target_arch = "wasm32"))]
pub mod threads;

pub use driver::{Progress, Run, Update};
pub use ledger::Change;
pub use ledger::Ledger;
