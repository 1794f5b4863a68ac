//! The search loop: propagate, learn, restart, decide.

use super::Oracle;
use super::assumptions::Demand;
use super::trail::{Level, Reason};
use crate::Lit;

/// How a call ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// There is a model, which [`Oracle::holds`] and [`Oracle::model`] show.
    Satisfiable,
    /// No model meets the assumptions and the disjunction. [`Oracle::is_refuted`] tells whether the constraints alone
    /// are known to have none.
    Unsatisfiable,
    /// The conflict limit was reached, or the call was abandoned.
    Unknown,
}

/// The options of one call.
#[derive(Clone, Copy, Debug, Default)]
pub struct Call {
    /// The call gives up after this many conflicts.
    pub conflict_limit: Option<u64>,
    /// Work out [`Oracle::core`] if the answer is unsatisfiable.
    pub core: bool,
    /// Go on from the last call's trail, as one search, under the same assumptions.
    pub carry_on: bool,
}

impl Call {
    /// A call that gives up after this many conflicts.
    pub fn limited(conflicts: u64) -> Self {
        Self { conflict_limit: Some(conflicts), ..Self::default() }
    }
}

#[derive(Default)]
pub struct CallState {
    /// The conflict count at which the call gives up.
    last_conflict: u64,
    core: bool,
}

impl Oracle {
    /// Looks for a model under the present assumptions, without pausing.
    pub fn solve(&mut self, call: Call) -> Answer {
        self.begin(call);
        self.resume(u64::MAX).expect("the ticks never run out")
    }

    /// Starts a call, which [`Oracle::resume`] then carries out. The trail of the last call is kept as far as the
    /// assumptions agree.
    pub fn begin(&mut self, call: Call) {
        if !call.carry_on {
            self.backtrack(self.assumptions.level);
        }
        self.clear_core();
        let last_conflict =
            call.conflict_limit.map_or(u64::MAX, |limit| self.conflicts.saturating_add(limit));
        self.call = CallState { last_conflict, core: call.core };
    }

    /// Searches for about `ticks` more ticks. `None` means that the call goes on.
    pub fn resume(&mut self, ticks: u64) -> Option<Answer> {
        let pause_at = self.ticks.saturating_add(ticks);
        while self.ticks < pause_at {
            if let Some(answer) = self.step() {
                self.assumptions.drop_disjunction();
                return Some(answer);
            }
        }
        None
    }

    /// Ends a call that has no answer yet.
    pub fn abandon(&mut self) -> Answer {
        self.assumptions.drop_disjunction();
        Answer::Unknown
    }

    /// Undoes every decision and assumption, which makes adding many clauses cheaper.
    pub fn restart(&mut self) {
        self.backtrack(0);
    }

    /// What propagation alone derives from `lit`, without any assumption. If that is a contradiction,
    /// `¬lit` is learned and nothing is returned.
    pub fn probe(&mut self, lit: Lit) -> &[Lit] {
        self.backtrack(0);
        self.refuted = self.refuted || self.propagate().is_err();
        if self.refuted || !self.trail.is_open(lit) {
            return &[];
        }
        let start = self.trail.lits.len() + 1;
        self.decide(lit);
        if self.propagate().is_ok() {
            return &self.trail.lits[start..];
        }
        self.backtrack(0);
        self.add_clause(&[!lit]);
        &[]
    }

    fn step(&mut self) -> Option<Answer> {
        if self.refuted {
            return Some(Answer::Unsatisfiable);
        }
        if let Err(culprit) = self.propagate() {
            self.analysis.culprit = culprit;
            return self.resolve_conflict();
        }
        self.check_fixed_point_now_and_then();
        if self.conflicts >= self.call.last_conflict {
            return Some(Answer::Unknown);
        }
        if self.restarts.take_due() {
            self.backtrack(self.assumptions.level);
            self.assumptions.rotate_disjunction();
            return None;
        }
        if self.tidy() {
            return None;
        }
        match self.next_demand() {
            Demand::Assume(lit) => {
                self.decide(lit);
                self.assumptions.level += 1;
            }
            Demand::Decide(lit) => self.decide(lit),
            Demand::Nothing => match self.choose_decision() {
                Some(lit) => self.decide(lit),
                None => {
                    self.check_model();
                    return Some(Answer::Satisfiable);
                }
            },
            Demand::Impossible(failed) => {
                self.record_conflict();
                if self.call.core {
                    self.extract_core(failed);
                }
                return Some(Answer::Unsatisfiable);
            }
        }
        None
    }

    pub(super) fn decide(&mut self, lit: Lit) {
        self.trail.levels.push(Level {
            start: self.trail.lits.len() as u32,
            placed_assumptions: self.assumptions.placed(),
            guide_cursor: self.branching.guide_cursor as u32,
        });
        self.trail.assign(lit, Reason::Decision);
        self.ticks += 2;
    }

    fn resolve_conflict(&mut self) -> Option<Answer> {
        debug_assert!(self.clash.iter().all(|&lit| self.trail.is_true(lit)), "a clash is of true literals");
        self.conflicts += 1;
        self.record_conflict();
        let level = self.clash.iter().map(|&lit| self.trail.level_of(lit)).max().unwrap_or(0);
        if level == 0 {
            self.refuted = true;
            return Some(Answer::Unsatisfiable);
        }
        if self.cutting.enabled {
            self.learn_inequality();
            return None;
        }
        self.backtrack(level);
        if level <= self.assumptions.level {
            if self.call.core {
                self.extract_core(None);
            }
            self.backtrack(level - 1);
            return Some(Answer::Unsatisfiable);
        }
        self.learn();
        None
    }
}
