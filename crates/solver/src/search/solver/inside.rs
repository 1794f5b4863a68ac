//! Puts the oracle's record of a call into the instance's own names.

use super::Solver;
use crate::trace::{Assigned, Cause, Conflict, OracleCall};
use paretoscope_oracle::{Because, Entry};

/// A reason may name a literal more than once, as the Pareto constraint's does for each objective that pays it.
fn distinct(mut positions: Vec<usize>) -> Vec<usize> {
    positions.sort_unstable();
    positions.dedup();
    positions
}

impl Solver<'_> {
    pub(super) fn show_inside(&mut self) {
        let Some(recording) = self.take_recording() else { return };
        let trail = self.describe_trail();
        let conflicts = recording.conflicts.into_iter().map(|conflict| {
            let (learned, level) = conflict.learned.unwrap_or_default();
            let learned: Vec<String> = learned.into_iter().map(|lit| self.describe(lit)).collect();
            let trail = self.name_entries(conflict.trail);
            Conflict {
                trail,
                clash: distinct(conflict.clash),
                learned: learned.join(" ∨ "),
                backjump_level: level as usize,
            }
        });
        let (conflicts, total_conflicts) = (conflicts.collect(), recording.total_conflicts);
        self.cx.show_inside(Some(OracleCall { conflicts, total_conflicts, trail: self.name_entries(trail) }));
    }

    fn name_entries(&self, entries: Vec<Entry>) -> Vec<Assigned> {
        let name = |Entry { lit, level, because }| {
            let cause = match because {
                Because::Assumed => Cause::Assumed,
                Because::Decided => Cause::Decided,
                Because::Implied(positions) => Cause::Implied(distinct(positions)),
            };
            Assigned { literal: self.describe(lit), level: level as usize, cause }
        };
        entries.into_iter().map(name).collect()
    }
}
