//! Conflict analysis: the first-UIP clause, its minimisation, and the backjump.
//!
//! - First UIP: Zhang, Madigan, Moskewicz and Malik, *Efficient Conflict Driven Learning in a Boolean
//!   Satisfiability Solver* (ICCAD 2001).
//! - Recursive minimisation: Sörensson and Biere, *Minimizing Learned Clauses* (SAT 2009).
//! - Glue: Audemard and Simon, *Predicting Learnt Clauses Quality in Modern SAT Solvers* (IJCAI 2009).
//! - Short backjumps: Nadel and Ryvchin, *Chronological Backtracking* (SAT 2018). Here the trail stays in
//!   order of level, and the asserted literal takes the level that the jump stops at.

use super::Oracle;
use super::reduce::credit_for;
use super::trail::Reason;
use crate::Lit;

const MAX_MINIMISATION_DEPTH: u32 = 200;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Mark {
    #[default]
    None,
    /// In the clause, or implied by the rest of it.
    Covered,
    /// Known not to be implied by the clause.
    Needed,
}

#[derive(Default)]
pub struct Analysis {
    /// By variable; all `None` between analyses.
    pub marks: Vec<Mark>,
    /// A literal of each variable whose mark is not `None`.
    pub marked: Vec<Lit>,
    /// The constraint that the oracle's `clash` breaks.
    pub culprit: Reason,
    /// The clause being learned; the asserting literal comes first.
    learned: Vec<Lit>,
    /// Explanations, stacked.
    pub causes: Vec<Lit>,
    pub shrinks: bool,
    /// By level: the last `stamp` at which a glue count met it.
    level_stamps: Vec<u64>,
    stamp: u64,
}

impl Analysis {
    pub fn grow(&mut self, variables: usize) {
        self.marks.resize(variables, Mark::None);
        self.level_stamps.resize(variables + 1, 0);
    }

    #[inline]
    pub fn mark_of(&self, lit: Lit) -> Mark {
        self.marks[lit.var().index()]
    }

    #[inline]
    pub fn mark(&mut self, lit: Lit, mark: Mark) {
        self.marks[lit.var().index()] = mark;
        self.marked.push(lit);
    }

    pub fn clear_marks(&mut self) {
        for lit in self.marked.drain(..) {
            self.marks[lit.var().index()] = Mark::None;
        }
    }

    /// Stamps the levels and counts those above the assumptions, which count as one.
    #[inline]
    pub fn glue(&mut self, levels: impl Iterator<Item = u32>, assumption_level: u32) -> u32 {
        self.stamp += 1;
        let (mut glue, mut assumed) = (0, false);
        for level in levels {
            if std::mem::replace(&mut self.level_stamps[level as usize], self.stamp) != self.stamp {
                glue += u32::from(level > assumption_level);
                assumed |= (1..=assumption_level).contains(&level);
            }
        }
        glue + u32::from(assumed)
    }
}

impl Oracle {
    /// Learns from `self.clash`, which involves the current level, jumps back and asserts the result.
    pub(super) fn learn(&mut self) {
        let mut learned = std::mem::take(&mut self.analysis.learned);
        self.resolve_to_first_uip(&mut learned);
        self.branching.bump(&self.analysis.marked, self.restarts.is_stable());
        self.minimise(&mut learned);
        if self.analysis.shrinks {
            self.shrink(&mut learned);
        }
        debug_assert!(
            self.is_asserting(&learned),
            "a learned clause is false, and has one literal on this level"
        );
        self.ticks += 20 + 2 * self.analysis.marked.len() as u64;
        self.analysis.clear_marks();

        let levels = learned.iter().map(|&lit| self.trail.level_of(lit));
        let glue = self.analysis.glue(levels, self.assumptions.level);
        self.restarts.note_conflict(glue);
        if let Some(highest) = (1..learned.len()).max_by_key(|&index| self.trail.level_of(learned[index])) {
            learned.swap(1, highest);
        }
        let level = self.backjump_level(learned.get(1).map_or(0, |&lit| self.trail.level_of(lit)));
        self.record_learned(&learned, level);
        self.log_clause(learned.iter().copied(), Some(self.analysis.culprit));
        self.backtrack(level);
        let reason = self.attach(&learned, Some(glue));
        self.trail.assign(learned[0], reason);
        self.analysis.learned = learned;
    }

    /// Long assumption lists and long trails are costly to rebuild, so the search stays on top of them.
    fn backjump_level(&self, lowest: u32) -> u32 {
        let undone_up_to =
            |level: u32| self.trail.levels[level as usize].start - self.trail.levels[lowest as usize].start;
        let (previous, assumed) = (self.trail.level() - 1, self.assumptions.level);
        if undone_up_to(previous) > self.tuning.most_to_undo {
            previous
        } else if lowest < assumed && undone_up_to(assumed) > self.tuning.most_assumed_to_undo {
            assumed
        } else {
            lowest
        }
    }

    fn resolve_to_first_uip(&mut self, learned: &mut Vec<Lit>) {
        let mut causes = std::mem::take(&mut self.analysis.causes);
        causes.clone_from(&self.clash);
        self.note_use(self.analysis.culprit);
        learned.clear();
        learned.push(self.clash[0]);
        let (level, mut position, mut unresolved) = (self.trail.level(), self.trail.lits.len(), 0);
        loop {
            self.ticks += 1 + causes.len() as u64 / 2;
            for cause in causes.drain(..) {
                let cause_level = self.trail.level_of(cause);
                if cause_level > 0 && self.analysis.mark_of(cause) == Mark::None {
                    self.analysis.mark(cause, Mark::Covered);
                    if cause_level == level {
                        unresolved += 1;
                    } else {
                        learned.push(!cause);
                    }
                }
            }
            position -= 1;
            while self.analysis.mark_of(self.trail.lits[position]) == Mark::None {
                position -= 1;
            }
            let lit = self.trail.lits[position];
            unresolved -= 1;
            if unresolved == 0 {
                learned[0] = !lit;
                break;
            }
            self.note_use(self.trail.origin(lit).reason);
            self.explain(lit, &mut causes);
        }
        self.analysis.causes = causes;
    }

    /// Keeps a learned clause that took part in a conflict, and lowers its glue if it now spans less.
    pub(super) fn note_use(&mut self, reason: Reason) {
        if let Reason::Clause(clause) = reason
            && self.arena.is_learned(clause)
        {
            let mut glue = self.arena.glue(clause);
            if glue > 2 {
                let levels = self.arena.lits(clause).iter().map(|&lit| self.trail.level_of(lit));
                glue = glue.min(self.analysis.glue(levels, self.assumptions.level));
            }
            self.arena.rate(clause, glue, credit_for(glue));
        }
    }

    /// Traces `self.clash` back to the decisions and assumptions that caused it.
    pub(super) fn decisions_behind_clash(&mut self) -> Vec<Lit> {
        let (mut decisions, mut pending) = (Vec::new(), self.clash.clone());
        while let Some(lit) = pending.pop() {
            if self.trail.level_of(lit) > 0 && self.analysis.mark_of(lit) == Mark::None {
                self.analysis.mark(lit, Mark::Covered);
                match self.trail.origin(lit).reason {
                    Reason::Decision => decisions.push(lit),
                    _ => self.explain(lit, &mut pending),
                }
            }
        }
        self.ticks += 3 * self.analysis.marked.len() as u64;
        self.analysis.clear_marks();
        decisions
    }

    /// Drops the literals that the others imply.
    fn minimise(&mut self, learned: &mut Vec<Lit>) {
        self.analysis.glue(learned[1..].iter().map(|&lit| self.trail.level_of(lit)), 0);
        let mut causes = std::mem::take(&mut self.analysis.causes);
        let asserting = learned[0];
        learned.retain(|&lit| lit == asserting || !self.follows_from_clause(!lit, 0, &mut causes));
        self.analysis.causes = causes;
    }

    /// Whether every cause of the true literal `lit` is covered by the clause.
    fn follows_from_clause(&mut self, lit: Lit, depth: u32, causes: &mut Vec<Lit>) -> bool {
        if self.trail.origin(lit).reason == Reason::Decision || depth > MAX_MINIMISATION_DEPTH {
            return false;
        }
        let start = causes.len();
        self.explain(lit, causes);
        let end = causes.len();
        self.ticks += 1 + (end - start) as u64 / 4;
        let follows = (start..end).all(|index| self.is_covered(causes[index], depth, causes));
        causes.truncate(start);
        follows
    }

    /// Whether the clause has the true literal `cause`, or implies it.
    #[inline]
    pub(super) fn is_covered(&mut self, cause: Lit, depth: u32, causes: &mut Vec<Lit>) -> bool {
        let level = self.trail.level_of(cause);
        match self.analysis.mark_of(cause) {
            Mark::Covered => true,
            Mark::Needed => false,
            Mark::None if level == 0 => true,
            // A level that the clause does not touch would bring in its decision.
            Mark::None if self.analysis.level_stamps[level as usize] != self.analysis.stamp => false,
            Mark::None => {
                let follows = self.follows_from_clause(cause, depth + 1, causes);
                self.analysis.mark(cause, if follows { Mark::Covered } else { Mark::Needed });
                follows
            }
        }
    }
}
