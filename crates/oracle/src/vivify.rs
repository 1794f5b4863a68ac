//! Vivification: shortens good learned clauses by assuming their literals false one at a time, and
//! keeping only those that a conflict turns out to need.
//!
//! Piette, Hamadi and Saïs, *Vivifying Propositional Clausal Formulae* (ECAI 2008). For learned clauses: Luo,
//! Li, Xiao, Manyà and Lü, *An Effective Learnt Clause Minimization Approach for CDCL SAT Solvers* (IJCAI 2017).

use std::cmp::Reverse;

use super::Oracle;
use super::arena::ClauseRef;
use super::reduce::GOOD_GLUE;
use super::trail::Reason;
use crate::Lit;

const MAX_ASSUMPTIONS: usize = 32;

#[derive(Default)]
pub struct Vivification {
    /// The clauses still to try in this round, best last. Compaction empties it.
    pub queue: Vec<ClauseRef>,
    /// Ticks that it may still spend; negative after an overrun.
    allowance: i64,
    /// The oracle's lifetime ticks when the allowance was last topped up.
    paid_until: u64,
}

impl Oracle {
    /// Lines up the clauses that have not been tried. A round starts by undoing the assumptions, so there
    /// is none while they are many.
    pub(super) fn schedule_vivification(&mut self) {
        if self.assumptions().len() > MAX_ASSUMPTIONS {
            return;
        }
        let now = self.past_ticks + self.ticks;
        let earned = (now - std::mem::replace(&mut self.vivification.paid_until, now))
            / self.tuning.search_ticks_per_vivifying_tick;
        self.vivification.allowance = self.vivification.allowance.min(0) + earned as i64;
        let arena = &self.arena;
        let worthy = |&clause: &ClauseRef| {
            arena.is_learned(clause)
                && arena.glue(clause) <= GOOD_GLUE
                && !arena.is_vivified(clause)
                && arena.credit(clause) > 0
        };
        self.vivification.queue = arena.clauses().filter(worthy).collect();
        self.vivification
            .queue
            .sort_by_key(|&clause| Reverse((arena.glue(clause), arena.lits(clause).len())));
    }

    /// Takes one step of a round, and returns false if none is under way.
    pub(super) fn vivify_next(&mut self) -> bool {
        if self.vivification.allowance <= 0 || self.vivification.queue.is_empty() {
            return false;
        }
        let before = self.ticks;
        if self.trail.level() > 0 {
            self.backtrack(0);
        } else if let Some(clause) = self.vivification.queue.pop() {
            self.vivify(clause);
        }
        self.vivification.allowance -= (self.ticks - before) as i64;
        true
    }

    /// At level 0, with everything propagated.
    fn vivify(&mut self, clause: ClauseRef) {
        self.arena.set_vivified(clause);
        let mut lits = self.arena.lits(clause).to_vec();
        if lits.iter().any(|&lit| self.trail.is_true(lit)) {
            return;
        }
        let (first, second, length) = (lits[0], lits[1], lits.len());
        self.watches.remove_clause(clause, first, second);
        self.branching.most_active_first(&mut lits);
        let (mut needed, culprit) = self.needed_literals(&lits);
        if needed.len() < length {
            self.log_shortened(&needed, clause, culprit);
        }
        self.undo_to(0);
        if needed.len() < length {
            self.arena.delete(clause);
            self.insert_clause(&mut needed, Some(self.arena.glue(clause)));
        } else {
            self.watches.add_clause(clause, first, second);
        }
    }

    /// A part of the clause `lits` that the constraints imply, and the constraint that its negation broke, if any.
    fn needed_literals(&mut self, lits: &[Lit]) -> (Vec<Lit>, Option<Reason>) {
        let (mut implied, mut culprit) = (None, None);
        for &lit in lits {
            if self.trail.is_true(lit) {
                implied = Some(lit);
                self.clash.clear();
                self.clash.push(lit);
                break;
            }
            if self.trail.is_open(lit) {
                self.decide(!lit);
                culprit = self.propagate().err();
                if culprit.is_some() {
                    break;
                }
            }
        }
        if self.clash.is_empty() {
            // No conflict, but the literals that the others falsified can go.
            let decisions = self.trail.levels.iter().map(|level| !self.trail.lits[level.start as usize]);
            return (decisions.collect(), None);
        }
        (
            self.decisions_behind_clash().into_iter().map(|decision| !decision).chain(implied).collect(),
            culprit,
        )
    }
}
