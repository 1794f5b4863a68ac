//! For each literal, the constraints to visit when it becomes true.
//!
//! - Two watches for a clause: Moskewicz, Madigan, Zhao, Zhang and Malik, *Chaff: Engineering an Efficient
//!   SAT Solver* (DAC 2001).
//! - Blockers: Chu, Harwood and Stuckey, *Cache Conscious Data Structures for Boolean Satisfiability
//!   Solvers* (JSAT 6, 2009).

use super::arena::ClauseRef;
use crate::Lit;

const KIND_SHIFT: u32 = 29;
const BINARY: u32 = 1 << KIND_SHIFT;
const AT_MOST_ONE: u32 = 2 << KIND_SHIFT;
const CARDINALITY: u32 = 3 << KIND_SHIFT;
const WEIGHTED: u32 = 4 << KIND_SHIFT;

pub enum Target {
    Clause(ClauseRef),
    /// The blocker is the other literal.
    Binary,
    AtMostOne(u32),
    Cardinality(u32),
    Weighted(u32),
}

#[derive(Clone, Copy)]
pub struct Watch {
    /// While this is true, the constraint needs no visit.
    pub blocker: Lit,
    /// The kind in the top three bits, and an index below 2^29 in the rest.
    target: u32,
}

impl Watch {
    #[inline]
    pub fn clause(clause: ClauseRef, blocker: Lit) -> Self {
        Self { blocker, target: clause.0 }
    }

    #[inline]
    pub fn target(self) -> Target {
        let index = self.target & (BINARY - 1);
        match self.target - index {
            0 => Target::Clause(ClauseRef(index)),
            BINARY => Target::Binary,
            AT_MOST_ONE => Target::AtMostOne(index),
            CARDINALITY => Target::Cardinality(index),
            _ => Target::Weighted(index),
        }
    }
}

/// Invariants:
/// - A clause is in the lists of the negations of its two watched literals, with a literal of its own as
///   the blocker. A binary clause exists nowhere else.
/// - At a fixed point of propagation, a clause with a false watched literal has a true literal, unless an
///   implication was missed (see `Trail`).
#[derive(Default)]
pub struct Watches {
    pub lists: Vec<Vec<Watch>>,
}

impl Watches {
    pub fn grow(&mut self, variables: usize) {
        self.lists.resize_with(2 * variables, Vec::new);
    }

    #[inline]
    pub fn add(&mut self, trigger: Lit, watch: Watch) {
        self.lists[trigger.index()].push(watch);
    }

    pub fn add_clause(&mut self, clause: ClauseRef, first: Lit, second: Lit) {
        self.add(!first, Watch::clause(clause, second));
        self.add(!second, Watch::clause(clause, first));
    }

    pub fn remove_clause(&mut self, clause: ClauseRef, first: Lit, second: Lit) {
        for lit in [first, second] {
            self.lists[(!lit).index()].retain(|watch| watch.target != clause.0);
        }
    }

    pub fn add_binary(&mut self, first: Lit, second: Lit) {
        self.add(!first, Watch { blocker: second, target: BINARY });
        self.add(!second, Watch { blocker: first, target: BINARY });
    }

    // These have no blocker; the trigger's negation is false at every visit, so it never blocks.

    pub fn add_at_most_one(&mut self, trigger: Lit, index: u32) {
        self.add(trigger, Watch { blocker: !trigger, target: AT_MOST_ONE | index });
    }

    pub fn add_weighted(&mut self, trigger: Lit, index: u32) {
        self.add(trigger, Watch { blocker: !trigger, target: WEIGHTED | index });
    }

    pub fn add_cardinality(&mut self, trigger: Lit, index: u32) {
        self.add(trigger, Watch { blocker: !trigger, target: CARDINALITY | index });
    }
}
