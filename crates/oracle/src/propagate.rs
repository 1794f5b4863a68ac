//! Unit propagation, cheapest constraints first, and the reasons for what it implies.

use super::cardinality::Visit;
use super::trail::Reason;
use super::watch::{Target, Watch};
use super::{Oracle, View};
use crate::Lit;

impl Oracle {
    /// Propagates to a fixed point. Fails with the broken constraint, after filling `self.clash`.
    pub(super) fn propagate(&mut self) -> Result<(), Reason> {
        self.clash.clear();
        loop {
            while let Some(&lit) = self.trail.lits.get(self.trail.head) {
                self.trail.head += 1;
                self.visit_watches(lit)?;
            }
            let assigned = self.trail.lits.len();
            while self.sums.head < assigned && self.trail.lits.len() == assigned {
                self.sums.count_next(&mut self.trail, &mut self.clash, &mut self.ticks)?;
            }
            if self.trail.lits.len() == assigned {
                self.consult_propagators()?;
            }
            if self.trail.lits.len() == assigned {
                return Ok(());
            }
        }
    }

    /// Visits the constraints that watch `trigger`, which has become true.
    #[inline]
    fn visit_watches(&mut self, trigger: Lit) -> Result<(), Reason> {
        let Self { trail, watches, arena, cardinalities, weighted, clash, .. } = self;
        let mut list = std::mem::take(&mut watches.lists[trigger.index()]);
        let (lost, mut kept, mut next, mut opened) = (!trigger, 0, 0, 0);
        let mut culprit = None;
        while let Some(&watch) = list.get(next) {
            list[kept] = watch;
            (kept, next) = (kept + 1, next + 1);
            let blocker_value = trail.value(watch.blocker);
            if blocker_value > 0 {
                continue;
            }
            match watch.target() {
                Target::Clause(clause) => {
                    opened += 1;
                    let (cursor, lits) = arena.open(clause);
                    let other = Lit::from_index(lits[0].index() ^ lits[1].index() ^ lost.index());
                    let other_value = trail.value(other);
                    if other_value > 0 {
                        list[kept - 1].blocker = other;
                        continue;
                    }
                    // Searching on from where the last search ended keeps long clauses linear.
                    let mut places = (cursor.index()..lits.len()).chain(2..cursor.index());
                    if let Some(place) = places.find(|&place| !trail.is_false(lits[place])) {
                        *cursor = Lit::from_index(place);
                        if trail.is_true(lits[place]) {
                            list[kept - 1].blocker = lits[place];
                        } else {
                            (lits[0], lits[1], lits[place]) = (other, lits[place], lost);
                            watches.add(!lits[1], Watch::clause(clause, other));
                            kept -= 1;
                        }
                    } else if other_value == 0 {
                        (lits[0], lits[1]) = (other, lost);
                        trail.assign(other, Reason::Clause(clause));
                    } else {
                        clash.extend(lits.iter().map(|&lit| !lit));
                        culprit = Some(Reason::Clause(clause));
                        break;
                    }
                }
                Target::Binary if blocker_value == 0 => trail.assign(watch.blocker, Reason::Implied(trigger)),
                Target::Binary => {
                    clash.extend([trigger, !watch.blocker]);
                    culprit = Some(Reason::Implied(trigger));
                    break;
                }
                Target::AtMostOne(index) => {
                    if let Err(other) = cardinalities.exclude_others(index, trigger, trail) {
                        clash.extend([trigger, other]);
                        culprit = Some(Reason::Implied(trigger));
                        break;
                    }
                }
                Target::Cardinality(index) => {
                    opened += 3;
                    match cardinalities.visit(index, lost, trail, watches, clash) {
                        Visit::Moved => kept -= 1,
                        Visit::Kept => {}
                        Visit::Clash => {
                            culprit = Some(Reason::Cardinality(index));
                            break;
                        }
                    }
                }
                Target::Weighted(index) => match weighted.visit(index, lost, trail, watches, &mut opened) {
                    Visit::Moved => kept -= 1,
                    Visit::Kept => {}
                    Visit::Clash => {
                        weighted.explain(index, None, trail, clash);
                        culprit = Some(Reason::Weighted(index));
                        break;
                    }
                },
            }
        }
        list.drain(kept..next);
        watches.lists[trigger.index()] = list;
        self.ticks += 2 + next as u64 / 4 + opened;
        culprit.map_or(Ok(()), Err)
    }

    /// Appends the true literals that implied `lit`. It changes nothing that the search depends on.
    #[inline]
    pub(super) fn explain(&mut self, lit: Lit, out: &mut Vec<Lit>) {
        let (origin, start) = (self.trail.origin(lit), out.len());
        match origin.reason {
            Reason::Decision | Reason::Unit => {}
            Reason::Implied(cause) => out.push(cause),
            Reason::Clause(clause) => out.extend(self.arena.lits(clause)[1..].iter().map(|&other| !other)),
            Reason::Cardinality(index) => self.cardinalities.explain(index, out),
            Reason::Weighted(index) => self.weighted.explain(index, Some(lit), &self.trail, out),
            Reason::Sum(sum) => self.sums.explain(sum, lit, &self.trail, out),
            Reason::Custom { propagator, note } => {
                let Self { trail, sums, clash, propagators, .. } = self;
                let view = View { trail, sums, clash, ticks: &mut 0, propagator };
                propagators[usize::from(propagator)].explain(lit, note, &view, out);
            }
        }
        debug_assert!(
            out[start..].iter().all(|&cause| self.trail.is_false_before(!cause, origin.position)),
            "a reason consists of literals that were true earlier"
        );
    }
}
