//! What is known about a front.

use serde::{Deserialize, Serialize};

/// What is known about a front.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// The whole Pareto front, proven.
    Complete,
    /// Valid solutions, but better or further ones may exist.
    Partial,
    /// Proven to have no solution.
    Infeasible,
    /// No solution yet, and no proof that there is none.
    Unknown,
}

impl Status {
    /// The name in result files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Complete => "complete",
            Self::Partial => "partial",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        }
    }
}
