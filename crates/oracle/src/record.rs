//! A record of the first conflicts of a call, for looking inside the oracle in class.

use super::Oracle;
use super::trail::Reason;
use crate::Lit;

const MAX_CONFLICTS: usize = 6;

/// Why a literal is on the trail.
pub enum Because {
    Assumed,
    Decided,
    /// The literals at these trail positions imply it.
    Implied(Vec<usize>),
}

pub struct Entry {
    pub lit: Lit,
    pub level: u32,
    pub because: Because,
}

pub struct RecordedConflict {
    pub trail: Vec<Entry>,
    /// Trail positions.
    pub clash: Vec<usize>,
    /// The clause and the level jumped to; `None` if the conflict ended the call.
    pub learned: Option<(Vec<Lit>, u32)>,
}

#[derive(Default)]
pub struct Recording {
    pub conflicts: Vec<RecordedConflict>,
    pub total_conflicts: u64,
}

impl Oracle {
    /// Recording does not change the search.
    pub fn start_recording(&mut self) {
        self.recording = Some(Recording::default());
    }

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
