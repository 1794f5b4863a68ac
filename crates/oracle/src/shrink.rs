//! Shrinking: a learned clause's literals on one level give way to a single one that implies them all, where that
//! brings in nothing from lower levels.
//!
//! Fleury and Biere, *Efficient All-UIP Learned Clause Minimization* (SAT 2021).

use std::cmp::Reverse;

use super::Oracle;
use crate::Lit;

impl Oracle {
    /// Chooses whether learned clauses are shrunk, so that each has one literal from a level where it can. This is
    /// off at first, and the clauses are then those of the textbook's first UIP.
    pub fn shrink_learned_clauses(&mut self, on: bool) {
        self.analysis.shrinks = on;
    }

    /// `learned` has just been minimised, and its marks still stand.
    pub(super) fn shrink(&mut self, learned: &mut Vec<Lit>) {
        learned[1..].sort_by_key(|&lit| Reverse(self.trail.origin(lit).position));
        let (mut causes, mut open) = (std::mem::take(&mut self.analysis.causes), Vec::new());
        let (mut kept, mut next) = (1, 1);
        while let Some(&latest) = learned.get(next) {
            let level = self.trail.level_of(latest);
            let end =
                next + learned[next..].iter().take_while(|&&lit| self.trail.level_of(lit) == level).count();
            open.clear();
            open.extend(learned[next..end].iter().rev().map(|&lit| self.trail.origin(lit).position));
            if let Some(dominator) = self.dominator(&mut open, level, &mut causes) {
                learned[kept] = !dominator;
                kept += 1;
            } else {
                learned.copy_within(next..end, kept);
                kept += end - next;
            }
            next = end;
        }
        learned.truncate(kept);
        self.analysis.causes = causes;
    }

    /// Resolves the literals at the rising trail positions `open`, latest first, until one is left.
    fn dominator(&mut self, open: &mut Vec<u32>, level: u32, causes: &mut Vec<Lit>) -> Option<Lit> {
        loop {
            let lit = self.trail.lits[open.pop()? as usize];
            if open.is_empty() {
                return Some(lit);
            }
            causes.clear();
            self.explain(lit, causes);
            self.ticks += 2 + causes.len() as u64 / 2;
            for index in 0..causes.len() {
                let origin = self.trail.origin(causes[index]);
                if origin.level < level && !self.is_covered(causes[index], 0, causes) {
                    return None;
                }
                if origin.level == level
                    && let Err(place) = open.binary_search(&origin.position)
                {
                    open.insert(place, origin.position);
                }
            }
        }
    }
}
