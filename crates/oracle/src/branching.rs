//! Which literal to decide next: the caller's guide first, then the most active variable in its phase.
//!
//! - Activity (VSIDS): Moskewicz, Madigan, Zhao, Zhang and Malik, *Chaff: Engineering an Efficient SAT
//!   Solver* (DAC 2001). As in MiniSat, the increment grows instead of all activities decaying.
//! - Saved phases: Pipatsrisawat and Darwiche, *A Lightweight Component Caching Scheme for Satisfiability
//!   Solvers* (SAT 2007).

use super::Oracle;
use super::heap::Heap;
use super::trail::Level;
use crate::{Lit, Var};

const FOCUSED_DECAY: f64 = 0.92;
const STABLE_DECAY: f64 = 0.96;
const ACTIVITY_CEILING: f64 = 1e100;

#[derive(Clone, Copy, Default)]
struct Phase {
    saved: bool,
    /// Set by the caller; it overrides the saved phase.
    pinned: Option<bool>,
}

/// Invariant: the heap will yield every open variable. It may also yield assigned ones.
pub struct Branching {
    heap: Heap,
    increment: f64,
    phases: Vec<Phase>,
    guide: Vec<Lit>,
    /// What every guide goes on with.
    guide_tail: Vec<Lit>,
    /// The literals of the guide and its tail before this index are assigned.
    pub guide_cursor: usize,
    /// The guide is followed until the oracle has had this many conflicts.
    guide_until: u64,
}

impl Default for Branching {
    fn default() -> Self {
        let (heap, phases, guide, guide_tail) = Default::default();
        Self { heap, increment: 1.0, phases, guide, guide_tail, guide_cursor: 0, guide_until: 0 }
    }
}

impl Branching {
    pub fn grow(&mut self, variables: usize) {
        self.heap.grow(variables);
        self.phases.resize(variables, Phase::default());
    }

    pub fn backtrack(&mut self, undone: &[Lit], first_undone: Level) {
        for lit in undone {
            self.phases[lit.var().index()].saved = lit.is_positive();
            self.heap.insert(lit.var());
        }
        self.guide_cursor = self.guide_cursor.min(first_undone.guide_cursor as usize);
    }

    /// The literal at the guide's cursor.
    #[inline]
    fn guided(&self) -> Option<Lit> {
        let in_tail = || self.guide_tail.get(self.guide_cursor - self.guide.len());
        self.guide.get(self.guide_cursor).or_else(in_tail).copied()
    }

    pub fn most_active_first(&self, lits: &mut [Lit]) {
        lits.sort_by(|a, b| self.heap.activity(b.var()).total_cmp(&self.heap.activity(a.var())));
    }

    /// Makes a recycled variable as good as new.
    pub fn reset(&mut self, var: Var) {
        self.phases[var.index()] = Phase::default();
        self.heap.insert(var);
    }

    /// Raises the activity of the variables met in a conflict.
    pub fn bump(&mut self, lits: &[Lit], stable: bool) {
        for lit in lits {
            self.heap.increase(lit.var(), self.increment);
        }
        self.increment /= if stable { STABLE_DECAY } else { FOCUSED_DECAY };
        if self.increment > ACTIVITY_CEILING {
            self.heap.rescale(1.0 / ACTIVITY_CEILING);
            self.increment /= ACTIVITY_CEILING;
        }
    }
}

impl Oracle {
    /// Makes `lit` the saved phase of its variable, until the search saves another.
    pub fn set_phase(&mut self, lit: Lit) {
        self.backtrack(self.assumptions.level);
        self.branching.phases[lit.var().index()].saved = lit.is_positive();
    }

    /// Always decides `var` as `value`; with `None`, as its saved phase again.
    pub fn pin_phase(&mut self, var: Var, value: Option<bool>) {
        self.branching.phases[var.index()].pinned = value;
    }

    /// Moves `var` up the order of decisions as far as `conflicts` fresh conflicts would.
    pub fn prioritise(&mut self, var: Var, conflicts: f64) {
        self.branching.heap.increase(var, conflicts * self.branching.increment);
        self.branching.heap.insert(var);
    }

    /// For the next `conflicts` conflicts, decides these literals in order before anything else.
    pub fn guide(&mut self, lits: impl IntoIterator<Item = Lit>, conflicts: u64) {
        self.branching.guide.clear();
        self.branching.guide.extend(lits);
        self.branching.guide_cursor = 0;
        self.branching.guide_until = self.conflicts.saturating_add(conflicts);
        self.trail.levels.iter_mut().for_each(|level| level.guide_cursor = 0);
        self.ticks += (self.branching.guide.len() + self.trail.levels.len()) as u64 / 8;
    }

    /// Has every later [`Oracle::guide`] go on with these literals. A long tail is thus copied once for many calls.
    pub fn set_guide_tail(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.branching.guide_tail.clear();
        self.branching.guide_tail.extend(lits);
        self.ticks += self.branching.guide_tail.len() as u64 / 8;
        self.guide([], 0);
    }

    /// `None` when every variable is assigned.
    pub(super) fn choose_decision(&mut self) -> Option<Lit> {
        let Self { branching, trail, .. } = self;
        // Checking this first spares popping every implied variable off the heap.
        if trail.lits.len() == trail.variables() {
            return None;
        }
        while self.conflicts < branching.guide_until
            && let Some(lit) = branching.guided()
        {
            if trail.is_open(lit) {
                return Some(lit);
            }
            branching.guide_cursor += 1;
        }
        loop {
            let var = branching.heap.pop()?;
            self.ticks += if branching.heap.activity(var) > 0.0 { 6 } else { 1 };
            if trail.is_open(var.positive()) {
                let Phase { saved, pinned } = branching.phases[var.index()];
                return Some(var.lit(pinned.unwrap_or(saved)));
            }
        }
    }
}
