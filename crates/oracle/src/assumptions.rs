//! What a call takes for granted: a stack of assumptions, an optional disjunction, and the core on failure.
//!
//! Assumptions are the first decisions: Eén and Sörensson, *Temporal Induction by Incremental SAT Solving*
//! (ENTCS 89, 2003). Hickey and Bacchus, *Speeding Up Assumption-Based SAT* (SAT 2019), treat the cost of
//! propagating them again and again, which a stack that outlives the call avoids.

use super::Oracle;
use super::trail::Level;
use crate::Lit;

/// Invariant: the decisions of levels 1 to `level` are assumptions, in the order of `lits`, and no other
/// decision is made until all are placed.
#[derive(Default)]
pub struct Assumptions {
    lits: Vec<Lit>,
    /// The first `placed` assumptions are true, at levels up to `level`. One that was true already
    /// opens no level.
    placed: usize,
    pub level: u32,
    /// One of these must be true. It only steers decisions, so nothing learned depends on it.
    disjunction: Option<Vec<Lit>>,
    /// The disjunct being tried.
    cursor: usize,
    core: Vec<Lit>,
}

/// What the assumptions ask for next.
pub enum Demand {
    Assume(Lit),
    Decide(Lit),
    Nothing,
    /// They cannot be met, because of the literals in the oracle's `clash` and this assumption.
    Impossible(Option<Lit>),
}

impl Assumptions {
    pub fn backtrack(&mut self, level: u32, first_undone: Level) {
        if level < self.level {
            (self.level, self.placed) = (level, first_undone.placed_assumptions as usize);
        }
    }

    pub fn placed(&self) -> u32 {
        self.placed as u32
    }

    /// After a restart another disjunct gets its turn, in case the last one is hard.
    pub fn rotate_disjunction(&mut self) {
        self.cursor += 1;
    }

    pub fn drop_disjunction(&mut self) {
        self.disjunction = None;
    }
}

impl Oracle {
    /// Assumes `lit` in every call until it is retracted.
    pub fn assume(&mut self, lit: Lit) {
        self.assumptions.lits.push(lit);
    }

    /// The present assumptions, in the order in which they were made.
    pub fn assumptions(&self) -> &[Lit] {
        &self.assumptions.lits
    }

    /// Keeps only the first `count` assumptions.
    pub fn retract_to(&mut self, count: usize) {
        let assumed = &self.trail.levels[..self.assumptions.level as usize];
        self.backtrack(assumed.partition_point(|level| (level.placed_assumptions as usize) < count) as u32);
        self.assumptions.lits.truncate(count);
        self.assumptions.placed = self.assumptions.placed.min(count);
    }

    /// Like [`Oracle::retract_to`], but the trail stays: the later assumptions become ordinary decisions.
    pub fn keep_as_decisions(&mut self, count: usize) {
        let assumed = &self.trail.levels[..self.assumptions.level as usize];
        self.assumptions.level =
            assumed.partition_point(|level| (level.placed_assumptions as usize) < count) as u32;
        self.assumptions.lits.truncate(count);
        self.assumptions.placed = self.assumptions.placed.min(count);
    }

    /// The literals that open the levels of the trail, assumptions included.
    pub fn decisions(&self) -> Vec<Lit> {
        self.trail.decisions()
    }

    /// Replaces the assumptions. The trail is kept as far as the two lists agree.
    pub fn set_assumptions(&mut self, lits: &[Lit]) {
        let shared = self.assumptions.lits.iter().zip(lits).take_while(|(old, new)| old == new).count();
        self.retract_to(shared);
        self.assumptions.lits.extend_from_slice(&lits[shared..]);
    }

    /// Adds the clause `lits` for the next call only. Earlier literals are tried first.
    pub fn require_any(&mut self, lits: &[Lit]) {
        self.assumptions.disjunction = Some(lits.to_vec());
        self.assumptions.cursor = 0;
    }

    /// The clause that [`Oracle::require_any`] has set for the next call.
    pub fn disjunction(&self) -> Option<&[Lit]> {
        self.assumptions.disjunction.as_deref()
    }

    /// After an unsatisfiable call that asked for it: assumptions that cannot all hold, latest first.
    pub fn core(&self) -> &[Lit] {
        &self.assumptions.core
    }

    pub(super) fn next_demand(&mut self) -> Demand {
        let Self { assumptions, trail, clash, .. } = self;
        if trail.level() > assumptions.level {
            return Demand::Nothing;
        }
        while let Some(&lit) = assumptions.lits.get(assumptions.placed) {
            match trail.value(lit) {
                0 => return Demand::Assume(lit),
                1.. => assumptions.placed += 1,
                _ => {
                    clash.push(!lit);
                    return Demand::Impossible(Some(lit));
                }
            }
        }
        let Some(disjunction) = &assumptions.disjunction else { return Demand::Nothing };
        for _ in 0..disjunction.len() {
            assumptions.cursor %= disjunction.len();
            let lit = disjunction[assumptions.cursor];
            match trail.value(lit) {
                0 => return Demand::Decide(lit),
                1.. => return Demand::Nothing,
                _ => assumptions.cursor += 1,
            }
        }
        self.ticks += disjunction.len() as u64 / 4;
        clash.extend(disjunction.iter().map(|&lit| !lit));
        Demand::Impossible(None)
    }

    pub(super) fn extract_core(&mut self, failed: Option<Lit>) {
        let mut assumed = self.decisions_behind_clash();
        assumed.sort_by_key(|&lit| std::cmp::Reverse(self.trail.level_of(lit)));
        debug_assert!(
            assumed.iter().all(|&lit| self.trail.level_of(lit) <= self.assumptions.level),
            "a core holds only assumptions"
        );
        let core: Vec<Lit> = failed.into_iter().chain(assumed).collect();
        self.log_clause(core.iter().map(|&lit| !lit), failed.is_none().then_some(self.analysis.culprit));
        self.assumptions.core = core;
    }

    pub(super) fn clear_core(&mut self) {
        self.assumptions.core.clear();
    }
}
