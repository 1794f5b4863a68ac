//! Drives searches: a [`Run`] for each worker, and a [`Ledger`] that merges what they report.

mod driver;
mod ledger;

pub use driver::{Progress, Run, Update, seats};
pub use ledger::{Change, Ledger};
