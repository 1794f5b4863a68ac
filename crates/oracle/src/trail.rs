//! The partial assignment, in the order it was made, with each literal's level and reason.

use super::arena::ClauseRef;
use super::sums::SumId;
use crate::Lit;

/// Why a literal is true. Only clauses are spelled out; the rest are explained when analysis asks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reason {
    #[default]
    Decision,
    /// It holds in every model.
    Unit,
    /// This true literal implies it, by a binary clause or an at-most-one.
    Implied(Lit),
    Clause(ClauseRef),
    Cardinality(u32),
    Sum(SumId),
    Weighted(u32),
    Custom {
        propagator: u16,
        note: u32,
    },
}

#[derive(Clone, Copy)]
pub struct Origin {
    pub reason: Reason,
    pub level: u32,
    pub position: u32,
}

/// The state just before a decision, restored when it is undone.
#[derive(Clone, Copy)]
pub struct Level {
    pub start: u32,
    pub placed_assumptions: u32,
    pub guide_cursor: u32,
}

/// Invariants:
/// - `lits` holds exactly the true literals, by rising level, and each level starts with its decision.
/// - A literal's explanation consists of literals that are earlier in `lits`.
/// - A literal may sit on a higher level than its reason needs (see `Oracle::learn`). An implication can
///   then be missed after backtracking, but a conflict never is.
#[derive(Default)]
pub struct Trail {
    /// By literal: 1 true, -1 false, 0 open.
    values: Vec<i8>,
    origins: Vec<Origin>,
    pub lits: Vec<Lit>,
    pub levels: Vec<Level>,
    /// The watches of the literals before this position have been visited.
    pub head: usize,
}

impl Trail {
    pub fn grow(&mut self, variables: usize) {
        self.values.resize(2 * variables, 0);
        self.origins.resize(variables, Origin { reason: Reason::Unit, level: 0, position: 0 });
    }

    pub fn variables(&self) -> usize {
        self.origins.len()
    }

    #[inline]
    pub fn value(&self, lit: Lit) -> i8 {
        self.values[lit.index()]
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.value(lit) > 0
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.value(lit) < 0
    }

    #[inline]
    pub fn is_false_before(&self, lit: Lit, position: u32) -> bool {
        self.is_false(lit) && self.origin(lit).position < position
    }

    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        self.value(lit) == 0
    }

    #[inline]
    pub fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    /// Meaningful only while the literal's variable is assigned.
    #[inline]
    pub fn origin(&self, lit: Lit) -> Origin {
        self.origins[lit.var().index()]
    }

    #[inline]
    pub fn level_of(&self, lit: Lit) -> u32 {
        self.origins[lit.var().index()].level
    }

    pub fn decisions(&self) -> Vec<Lit> {
        self.levels.iter().filter_map(|level| self.lits.get(level.start as usize).copied()).collect()
    }

    pub fn set_reason(&mut self, lit: Lit, reason: Reason) {
        self.origins[lit.var().index()].reason = reason;
    }

    #[inline(always)]
    pub fn assign(&mut self, lit: Lit, reason: Reason) {
        debug_assert!(self.is_open(lit), "only an open literal is assigned");
        self.values[lit.index()] = 1;
        self.values[(!lit).index()] = -1;
        self.origins[lit.var().index()] =
            Origin { reason, level: self.level(), position: self.lits.len() as u32 };
        self.lits.push(lit);
    }

    pub fn backtrack(&mut self, level: u32) {
        let start = self.levels[level as usize].start as usize;
        for lit in self.lits.drain(start..) {
            self.values[lit.index()] = 0;
            self.values[(!lit).index()] = 0;
        }
        self.levels.truncate(level as usize);
        self.head = self.head.min(start);
    }

    /// Panics unless the values, the positions and the levels all agree with `lits`.
    pub fn check(&self) {
        assert_eq!(self.values.iter().filter(|&&value| value > 0).count(), self.lits.len());
        let mut level = 0;
        for (position, &lit) in (0..).zip(&self.lits) {
            let opens_level = self.levels.get(level as usize).is_some_and(|next| next.start == position);
            level += u32::from(opens_level);
            let origin = self.origin(lit);
            assert!(self.is_true(lit) && self.is_false(!lit), "the trail holds the true literals");
            assert_eq!((origin.position, origin.level), (position, level), "a literal knows its place");
            assert_eq!(origin.reason == Reason::Decision, opens_level, "each level starts with its decision");
        }
        assert_eq!(level, self.level(), "no level is empty");
    }

    /// At level 0 with everything propagated: reopens true literals that no constraint mentions any more.
    pub fn forget(&mut self, forgotten: &[Lit]) {
        for &lit in forgotten {
            self.values[lit.index()] = 0;
            self.values[(!lit).index()] = 0;
        }
        self.lits.retain(|lit| self.values[lit.index()] > 0);
        for (position, lit) in self.lits.iter().enumerate() {
            self.origins[lit.var().index()] =
                Origin { reason: Reason::Unit, level: 0, position: position as u32 };
        }
        self.head = self.lits.len();
    }
}
