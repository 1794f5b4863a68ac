//! A record of the first conflicts of a call, so that a caller can show how the search went.

use super::Oracle;
use super::trail::Reason;
use crate::Lit;

const MAX_CONFLICTS: usize = 6;

/// Why a literal is on the trail.
pub enum Because {
    /// It is an assumption.
    Assumed,
    /// The search chose it.
    Decided,
    /// The literals at these trail positions imply it.
    Implied(Vec<usize>),
}

/// A literal on the trail.
pub struct Entry {
    /// The literal, which is true.
    pub lit: Lit,
    /// The number of decisions and assumptions up to this literal.
    pub level: u32,
    /// Why it is true.
    pub because: Because,
}

/// One conflict, and what was learned from it.
pub struct RecordedConflict {
    /// The trail when the conflict arose.
    pub trail: Vec<Entry>,
    /// The trail positions of the literals that together break a constraint.
    pub clash: Vec<usize>,
    /// The learned clause and the level jumped to. It is `None` if the conflict ended the call, or was resolved by
    /// cutting planes.
    pub learned: Option<(Vec<Lit>, u32)>,
}

/// What the oracle has noted since [`Oracle::start_recording`].
#[derive(Default)]
pub struct Recording {
    /// The first six conflicts.
    pub conflicts: Vec<RecordedConflict>,
    /// How many conflicts there were in all.
    pub total_conflicts: u64,
}

impl Oracle {
    /// Starts to note the conflicts that follow. That does not change the search.
    pub fn start_recording(&mut self) {
        self.recording = Some(Recording::default());
    }

    /// Ends the recording and returns it, if there is one.
    pub fn take_recording(&mut self) -> Option<Recording> {
        self.recording.take()
    }

    /// The trail with its implication graph.
    pub fn describe_trail(&mut self) -> Vec<Entry> {
        let lits = self.trail.lits.clone();
        let describe = |lit: Lit| {
            let origin = self.trail.origin(lit);
            let because = match origin.reason {
                Reason::Decision if origin.level <= self.assumptions.level => Because::Assumed,
                Reason::Decision => Because::Decided,
                _ if origin.level == 0 => Because::Implied(Vec::new()),
                _ => {
                    let mut causes = Vec::new();
                    self.explain(lit, &mut causes);
                    Because::Implied(self.positions(&causes))
                }
            };
            Entry { lit, level: origin.level, because }
        };
        lits.into_iter().map(describe).collect()
    }

    fn positions(&self, lits: &[Lit]) -> Vec<usize> {
        lits.iter().map(|&lit| self.trail.origin(lit).position as usize).collect()
    }

    pub(super) fn record_conflict(&mut self) {
        if let Some(mut recording) = self.recording.take() {
            recording.total_conflicts += 1;
            if recording.conflicts.len() < MAX_CONFLICTS {
                let (trail, clash) = (self.describe_trail(), self.positions(&self.clash));
                recording.conflicts.push(RecordedConflict { trail, clash, learned: None });
            }
            self.recording = Some(recording);
        }
    }

    pub(super) fn record_learned(&mut self, clause: &[Lit], level: u32) {
        if let Some(recording) = &mut self.recording
            && let Some(conflict) = recording.conflicts.get_mut(recording.total_conflicts as usize - 1)
        {
            conflict.learned = Some((clause.to_vec(), level));
        }
    }
}
