//! Why an instance has no solution: a minimal conflict, and a minimal set of constraints to drop.
//!
//! The bounds that a file states for its variables belong to them, and are part of neither set unless they cross
//! or narrow a binary variable.

mod guarded;
mod mend;
mod part;
mod search;
mod statements;
#[cfg(test)]
mod tests;

use guarded::{Budget, Verdict};
pub use mend::comment_out;
use search::{Search, Subset};
use statements::Statements;

use crate::format::advice::{ConstraintSet, Diagnosis};
use crate::model::Instance;
use crate::search::Tuning;
use crate::settings::Settings;

/// The longest list of constraints that is of any use.
const MOST_MEMBERS: usize = 10_000;

/// How much work may be done.
#[derive(Clone, Copy)]
pub struct Effort {
    /// The work allowed. A tick stands for 10 to 20 ns.
    pub ticks: u64,
    /// A run has proven that there is no solution, so all the constraints are a conflict if no smaller one is found.
    pub is_proven: bool,
    pub(crate) tuning: Tuning,
}

impl Effort {
    /// A second or two.
    pub const AFTER_A_RUN: Self = Self { ticks: 100_000_000, is_proven: true, tuning: Tuning::DEFAULT };
    /// A few hundredths of a second, for a model that may well have a solution.
    pub const WHILE_TYPING: Self = Self { ticks: 3_000_000, is_proven: false, tuning: Tuning::DEFAULT };
}

/// `None` if there is a solution, or no conflict of a useful size was found. The search also ends when `go_on`,
/// which it asks about once a millisecond, says no.
pub(crate) fn diagnose(
    instance: &Instance,
    settings: &Settings,
    effort: Effort,
    go_on: &mut dyn FnMut() -> bool,
) -> Option<Diagnosis> {
    let statements = Statements::of(instance, settings, effort.ticks)?;
    // A limit on a ratio is not among the statements, and may be why a run has found nothing.
    let are_all_stated = settings.limits.is_empty() || instance.linear_formula().is_some();
    let everything = || {
        (effort.is_proven && are_all_stated)
            .then(|| Subset { members: (0..statements.len()).collect(), minimal: false })
    };
    let (conflict, correction) =
        match Search::load(&statements, effort.tuning, Budget { ticks_left: effort.ticks, go_on }) {
            None => (everything()?, None),
            Some(mut search) => match search.solve_all() {
                Verdict::CanHold => return None,
                Verdict::Unknown => (everything()?, None),
                Verdict::Conflict(core) => {
                    let conflict = search.shrink(core);
                    let correction = search.correction(&conflict.members);
                    (conflict, correction)
                }
            },
        };
    let cite = |Subset { members, minimal }| {
        (1..=MOST_MEMBERS)
            .contains(&Vec::len(&members))
            .then(|| ConstraintSet { members: statements.cite(&members), minimal })
    };
    Some(Diagnosis { conflict: cite(conflict)?, correction: correction.and_then(cite) })
}
