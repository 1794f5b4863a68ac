//! Learns a clause from a conflict, at the first unique implication point.

use std::collections::BinaryHeap;

use super::trail::{Event, NONE, Reason};
use super::{Bound, BoundOracle};

#[derive(Clone, Default)]
pub struct Analysis {
    pub conflict: Vec<Bound>,
    /// Room for the terms of a row that is being explained.
    pub candidates: Vec<(i64, Bound)>,
    /// The events that the conflict rests on, each with the part of its bound that is needed.
    open: BinaryHeap<(u32, i64)>,
    /// By [`super::Integer`]: the strongest bound on it that the learned clause denies.
    denied: Vec<i64>,
}

impl BoundOracle {
    /// Learns from [`Analysis::conflict`], and jumps back to where the clause implies something.
    pub(super) fn learn(&mut self) {
        self.conflicts += 1;
        let mut bounds = std::mem::take(&mut self.analysis.conflict);
        match self.resolve(&mut bounds) {
            Some(first) => self.assert_learned(first, &mut bounds),
            None => self.refuted_at = Some(self.root),
        }
        self.branching.decay();
        self.analysis.conflict = bounds;
    }

    /// Replaces bounds by their reasons until only one is left on the latest level, and gives that with its event.
    /// `None` if the conflict rests on the root alone.
    fn resolve(&mut self, bounds: &mut Vec<Bound>) -> Option<(u32, Bound)> {
        let root_end = self.trail.end_of(self.root);
        loop {
            self.effort += 8 * bounds.len() as u64;
            for bound in bounds.drain(..) {
                let event = self.trail.cause(bound);
                if event != NONE && event as usize >= root_end {
                    self.analysis.open.push((event, bound.least));
                }
            }
            let (event, bound) = self.take_latest()?;
            let level = |event: u32| self.trail.events[event as usize].level;
            if self.analysis.open.peek().is_none_or(|&(next, _)| level(next) < level(event)) {
                return Some((event, bound));
            }
            self.explain(event, bound, bounds);
        }
    }

    fn take_latest(&mut self) -> Option<(u32, Bound)> {
        let open = &mut self.analysis.open;
        let (event, least) = open.pop()?;
        while open.peek().is_some_and(|&(next, _)| next == event) {
            open.pop();
        }
        let of = self.trail.events[event as usize].of;
        self.branching.bump(of.variable());
        Some((event, of.at_least(least)))
    }

    /// Adds the bounds that made the event imply `bound`.
    fn explain(&mut self, event: u32, bound: Bound, bounds: &mut Vec<Bound>) {
        match self.trail.events[event as usize].reason {
            Reason::Row(row) | Reason::Difference { row, .. } => {
                self.explain_row(row, Some(bound), event as usize, bounds);
            }
            Reason::Clause(clause) => {
                let others = self.clauses.bounds(clause).iter().filter(|other| other.of != bound.of);
                bounds.extend(others.map(|&other| !other));
            }
            Reason::Decision => unreachable!("a decision is the first event of its level"),
        }
    }

    fn assert_learned(&mut self, first: (u32, Bound), scratch: &mut Vec<Bound>) {
        let (mut causes, mut next) = (Vec::new(), Some(first));
        while let Some((event, bound)) = next {
            let denied = &mut self.analysis.denied;
            denied.resize(denied.len().max(bound.of.index() + 1), i64::MIN);
            // Later events come first, so an earlier one on the same variable adds nothing.
            if denied[bound.of.index()] == i64::MIN {
                denied[bound.of.index()] = bound.least;
                causes.push((event, bound));
            }
            next = self.take_latest();
        }
        let (mut clause, mut levels) = (Vec::with_capacity(causes.len()), Vec::new());
        for (place, &(event, bound)) in causes.iter().enumerate() {
            self.analysis.denied[bound.of.index()] = i64::MIN;
            let level = self.trail.events[event as usize].level as usize;
            if place == 0 || !self.is_redundant(event, bound, scratch) {
                clause.push(!bound);
                levels.extend((levels.last() != Some(&level)).then_some(level));
            }
        }
        self.backtrack(levels.get(1).copied().unwrap_or(self.root));
        let reason = match clause.len() {
            1 => Reason::Decision,
            _ => Reason::Clause(self.clauses.attach(&clause, levels.len() as u32)),
        };
        self.raise(clause[0], reason);
    }

    /// Whether the bounds of earlier events that the clause denies imply this one.
    fn is_redundant(&mut self, event: u32, bound: Bound, reasons: &mut Vec<Bound>) -> bool {
        let Event { reason, .. } = self.trail.events[event as usize];
        if matches!(reason, Reason::Decision) {
            return false;
        }
        reasons.clear();
        self.explain(event, bound, reasons);
        let (root_end, denied) = (self.trail.end_of(self.root), &self.analysis.denied);
        reasons.iter().all(|&reason| {
            denied.get(reason.of.index()).is_some_and(|&least| least >= reason.least)
                || self.trail.before(reason.of, root_end).0 >= reason.least
        })
    }
}
