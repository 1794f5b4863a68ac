//! Keeps the oracle small: deletes learned clauses by glue and use, removes what released guards and
//! fixed literals have made pointless, and compacts the arena.
//!
//! The tiers by glue and recent use follow Oh, *Between SAT and UNSAT: The Fundamental Difference in CDCL
//! SAT* (SAT 2015).

use super::Oracle;
use super::arena::ClauseRef;
use super::sums::SumId;
use super::trail::Reason;
use super::watch::{Target, Watch};
use crate::{Lit, Var};

/// Clauses of at most this glue are the ones worth keeping and polishing.
pub const GOOD_GLUE: u32 = 6;
/// The interval between reductions grows to this many times the first. The cap keeps memory flat in a long run.
const MOST_GROWTH_OF_INTERVAL: u64 = 10;
/// Learned literals that may gather before a reduction comes early.
const MAX_GROWTH: usize = 4_000_000;
/// Learned inequalities that survive a reduction, and ticks spent on them that bring the next one early.
const MAX_WEIGHTED: usize = 1000;
const MAX_WEIGHTED_EFFORT: u64 = 1_000_000;

/// How many reductions a clause survives after it is used.
pub fn credit_for(glue: u32) -> u32 {
    match glue {
        ..=2 => 3,
        3..=GOOD_GLUE => 2,
        _ => 1,
    }
}

/// Invariant: no constraint is deleted while it is the reason of a literal above level 0.
#[derive(Default)]
pub struct Reduction {
    rounds: u64,
    conflicts_at_last: u64,
    pub learned_since_last: usize,
    /// Learned units that were asserted above level 0. They are asserted again on the next visit there.
    pub units: Vec<Lit>,
    /// The negations of the guards released since the last sweep; all are true at level 0.
    released: Vec<Lit>,
    /// The sums that exist only for a guard.
    pub guarded_sums: Vec<(Lit, SumId)>,
    /// Variables free for reuse: no constraint mentions them.
    pub recycled: Vec<Var>,
    fixed_at_last_sweep: usize,
}

impl Oracle {
    /// A literal to assume for as long as some temporary constraints should hold. It may appear only
    /// negated in clauses, and as the guard of [`Oracle::add_at_least_if`] and [`Oracle::limit_if`].
    pub fn new_guard(&mut self) -> Lit {
        self.new_var().positive()
    }

    /// Ends the constraints under `guard`, and retracts every assumption. They and all that was learned
    /// from them are freed, and the guard's variable is reused.
    pub fn release(&mut self, guard: Lit) {
        self.retract_to(0);
        self.add_clause(&[!guard]);
        self.reduction.released.push(!guard);
    }

    /// Called at a fixed point of propagation. Returns whether it changed the trail.
    pub(super) fn tidy(&mut self) -> bool {
        if self.trail.level() == 0 {
            if let Some(unit) = self.reduction.units.pop() {
                self.add_clause(&[unit]);
                return true;
            }
            if self.reduction.released.len() >= self.tuning.most_released {
                self.sweep();
                return true;
            }
        }
        let Reduction { rounds, conflicts_at_last, learned_since_last, .. } = self.reduction;
        let first = self.tuning.first_reduction;
        let interval = (first + rounds * first / 10).min(MOST_GROWTH_OF_INTERVAL * first);
        let sweep_cost = 4 * (self.arena.size() + self.watches.lists.len()) as u64;
        let is_slow = self.weighted.effort > MAX_WEIGHTED_EFFORT + sweep_cost;
        if self.conflicts >= conflicts_at_last + interval || learned_since_last > MAX_GROWTH || is_slow {
            self.reduce();
            self.schedule_vivification();
        }
        self.vivify_next()
    }

    fn is_reason(&self, clause: ClauseRef) -> bool {
        let first = self.arena.lits(clause)[0];
        self.trail.is_true(first) && self.trail.origin(first).reason == Reason::Clause(clause)
    }

    /// Deletes the worse part of the learned clauses that have run out of credit.
    fn reduce(&mut self) {
        let learned = |clause: &ClauseRef| self.arena.is_learned(*clause) && !self.arena.is_deleted(*clause);
        let mut idle: Vec<ClauseRef> = self.arena.clauses().filter(learned).collect();
        idle.retain(|&clause| {
            let credit = self.arena.credit(clause);
            self.arena.rate(clause, self.arena.glue(clause), credit.saturating_sub(1));
            credit == 0 && !self.is_reason(clause)
        });
        idle.sort_by_key(|&clause| (self.arena.glue(clause), self.arena.lits(clause).len(), !clause.0));
        for &clause in &idle[idle.len() / 3..] {
            self.arena.delete(clause);
        }
        self.reduce_weighted();
        self.reduction.rounds += 1;
        self.reduction.conflicts_at_last = self.conflicts;
        self.reduction.learned_since_last = 0;
        let fixed = self.trail.levels.first().map_or(self.trail.lits.len(), |level| level.start as usize);
        if fixed > self.reduction.fixed_at_last_sweep {
            self.delete_satisfied();
            self.reduction.fixed_at_last_sweep = fixed;
        }
        self.collect_garbage();
    }

    /// Learned inequalities are dear to propagate, so only a few stay: the used ones of least glue first.
    fn reduce_weighted(&mut self) {
        let Self { weighted, trail, .. } = self;
        let mut ranked = Vec::new();
        weighted.effort = 0;
        for (index, constraint) in weighted.iter_mut() {
            let implies =
                |lit: Lit| trail.is_true(lit) && trail.origin(lit).reason == Reason::Weighted(index);
            if !constraint.terms.iter().any(|term| implies(term.lit)) {
                ranked.push((!constraint.used, constraint.glue, constraint.terms.len(), index));
            }
            constraint.used = false;
        }
        ranked.sort_by(Ord::cmp);
        for &(.., index) in &ranked[(ranked.len() / 2).min(MAX_WEIGHTED)..] {
            self.log_release(index);
            self.weighted.delete(index);
        }
    }

    fn delete_satisfied(&mut self) {
        let satisfied = |clause: &ClauseRef| self.arena.lits(*clause).iter().any(|&lit| self.is_fixed(lit));
        for clause in self.arena.clauses().filter(satisfied).collect::<Vec<_>>() {
            self.arena.delete(clause);
        }
    }

    /// At level 0: frees everything that mentions a released guard, then the guard's variable.
    fn sweep(&mut self) {
        let released = std::mem::take(&mut self.reduction.released);
        self.delete_satisfied();
        let guarded = self
            .weighted
            .iter_mut()
            .filter(|(_, constraint)| constraint.terms.iter().any(|term| released.contains(&term.lit)));
        for index in guarded.map(|(index, _)| index).collect::<Vec<_>>() {
            self.weighted.delete(index);
        }
        self.collect_garbage();
        self.sums.forget_history();
        for &lit in &released {
            self.sums.remove_bounds(!lit);
            self.branching.reset(lit.var());
            self.reduction.recycled.push(lit.var());
        }
        for (_, sum) in self.reduction.guarded_sums.extract_if(.., |(guard, _)| released.contains(&!*guard)) {
            self.sums.remove(sum);
        }
        self.propagators.iter_mut().for_each(|propagator| propagator.backtrack(0, 0, &self.trail.lits));
        self.trail.forget(&released);
        self.sums.head = self.trail.head;
    }

    /// Compacts the arena, and drops the watches of deleted clauses and of satisfied binary ones.
    fn collect_garbage(&mut self) {
        self.log_deletions();
        let old = self.arena.compact();
        self.vivification.queue.clear();
        let trail = &self.trail;
        let is_fixed = |lit: Lit| trail.is_true(lit) && trail.level_of(lit) == 0;
        for (index, list) in self.watches.lists.iter_mut().enumerate() {
            let never_triggered = is_fixed(!Lit::from_index(index));
            list.retain_mut(|watch| match watch.target() {
                Target::Clause(clause) => {
                    old.moved_to(clause).map(|new| *watch = Watch::clause(new, watch.blocker)).is_some()
                }
                Target::Binary => !never_triggered && !is_fixed(watch.blocker),
                Target::Weighted(index) => self.weighted.contains(index),
                Target::AtMostOne(_) | Target::Cardinality(_) => true,
            });
            if list.capacity() > 16 + 4 * list.len() {
                list.shrink_to(2 * list.len());
            }
        }
        for position in 0..self.trail.lits.len() {
            let lit = self.trail.lits[position];
            if let Reason::Clause(clause) = self.trail.origin(lit).reason {
                // A reason is deleted only when satisfied at level 0, and then by this very literal.
                self.trail.set_reason(lit, old.moved_to(clause).map_or(Reason::Unit, Reason::Clause));
            }
        }
        self.ticks += (old.size() / 4 + self.watches.lists.len()) as u64;
    }
}
