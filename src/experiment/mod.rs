//! The report on an experiment: medians, and HV and IGD against the union of all fronts. It knows no
//! host: the command line and the page both run a [`crate::format::plan::Plan`] and hand in samples.

mod plots;
pub mod report;
mod tables;

pub use report::{Indicator, Report, Sample};

#[cfg(test)]
mod tests;
