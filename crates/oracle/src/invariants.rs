//! Checks the oracle's invariants in builds with debug assertions. No check changes the search or costs a tick.
//!
//! Reasons, clashes, learned constraints and cores are checked where they are made, and each model when it is found.
//! The trail, the watches and the sums take a pass over everything, so they are checked only now and then.

use super::Oracle;
use super::watch::Target;
use super::weighted::available;
use crate::Lit;

/// The ticks of search between two full checks, for each literal that a check looks at.
const TICKS_PER_CHECKED_LITERAL: u64 = 4;

impl Oracle {
    /// Called when propagation has reached its fixed point.
    #[inline]
    pub(super) fn check_fixed_point_now_and_then(&mut self) {
        let now = self.past_ticks + self.ticks;
        if cfg!(debug_assertions) && now >= self.next_check {
            assert!(self.analysis.marked.is_empty(), "no mark outlives its analysis");
            self.trail.check();
            self.check_watches();
            self.next_check = now + TICKS_PER_CHECKED_LITERAL * self.check_constraints() as u64;
        }
    }

    /// Called just before the answer that there is a model.
    #[inline]
    pub(super) fn check_model(&self) {
        if cfg!(debug_assertions) {
            assert_eq!(self.trail.lits.len(), self.variables(), "a model assigns every variable");
            assert!(self.assumptions().iter().all(|&lit| self.holds(lit)), "a model meets the assumptions");
            let meets = |lits: &[Lit]| lits.iter().any(|&lit| self.holds(lit));
            assert!(self.disjunction().is_none_or(meets), "a model meets the disjunction");
            self.check_constraints();
        }
    }

    /// Whether the clause is false, and only its first literal became so on the current level.
    pub(super) fn is_asserting(&self, clause: &[Lit]) -> bool {
        let is_current = |lit: Lit| self.trail.level_of(lit) == self.trail.level();
        clause.iter().all(|&lit| self.trail.is_false(lit) && is_current(lit) == (lit == clause[0]))
    }

    fn check_watches(&self) {
        let mut watches = 0;
        for (index, list) in self.watches.lists.iter().enumerate() {
            for watch in list {
                if let Target::Clause(clause) = watch.target()
                    && !self.arena.is_deleted(clause)
                {
                    let lits = self.arena.lits(clause);
                    assert!(
                        lits[..2].contains(&!Lit::from_index(index)),
                        "the first two literals are watched"
                    );
                    assert!(lits.contains(&watch.blocker), "a blocker is a literal of its clause");
                    watches += 1;
                }
            }
        }
        let clauses = self.arena.clauses().filter(|&clause| !self.arena.is_deleted(clause)).count();
        assert_eq!(watches, 2 * clauses, "every clause has two watches");
    }

    /// Panics if the trail breaks a constraint, stated or learned. Returns how many literals it has looked at.
    fn check_constraints(&self) -> usize {
        let trail = &self.trail;
        let mut size = self.variables() + self.arena.size();
        for clause in self.arena.clauses().filter(|&clause| !self.arena.is_deleted(clause)) {
            assert!(self.arena.lits(clause).iter().any(|&lit| !trail.is_false(lit)), "a clause is broken");
        }
        for list in trail.lits.iter().map(|lit| &self.watches.lists[lit.index()]) {
            let mut binaries = list.iter().filter(|watch| matches!(watch.target(), Target::Binary));
            assert!(binaries.all(|watch| !trail.is_false(watch.blocker)), "a binary clause is broken");
            size += list.len();
        }
        for learned in self.weighted.iter() {
            assert!(available(&learned.terms, trail) >= learned.degree, "a learned inequality is broken");
            size += learned.terms.len();
        }
        size + self.cardinalities.check(trail) + self.sums.check(trail)
    }
}
