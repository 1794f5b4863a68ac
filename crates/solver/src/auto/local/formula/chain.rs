//! Chains: after a plain move, repair the constraints that it broke, then take the gains that it opened up.
//!
//! This is how one move comes to close a facility and reassign its customers, or to carry a change
//! through the auxiliary variables of an encoding. No variable changes twice in a chain.

use super::choices::FREE;
use super::moves::{Mover, SCAN};
use crate::model::Lit;

/// The most effort for one chain: about a fifth of a millisecond.
const MOST_EFFORT: u64 = 200_000;
/// The most literals of a group that are tried in place of its holder.
const ALTERNATIVES: usize = 48;

impl Mover<'_> {
    /// Extends the move in hand.
    pub fn chain(&mut self) {
        let limit = self.state.effort + (MOST_EFFORT >> self.random.below(4));
        self.stamp += 1;
        self.freeze(0);
        if self.repair(limit) {
            self.polish(limit);
        }
    }

    fn freeze(&mut self, from: usize) {
        self.state.trail[from..].iter().for_each(|lit| self.stamps[lit.var().index()] = self.stamp);
    }

    fn is_frozen(&self, lit: Lit) -> bool {
        self.stamps[lit.var().index()] == self.stamp
    }

    /// Repairs the broken rows, short ones first: they leave little choice, like unit propagation.
    fn repair(&mut self, limit: u64) -> bool {
        let (formula, breadth) = (self.state.network.formula, 2 << self.random.below(4));
        let mut cursors = [0; 2];
        while self.state.effort < limit {
            let Some(pass) = cursors.iter().position(|&cursor| cursor < self.state.rows.toggled.len()) else {
                return true;
            };
            let row = self.state.rows.toggled[cursors[pass]];
            self.state.effort += 4;
            if self.state.rows.row(row).violation() == 0
                || pass == 0 && formula.constraint(row as usize).lits.len() > 2
            {
                cursors[pass] += 1;
                continue;
            }
            let Some(lit) = self.best_repair(row, breadth) else { return false };
            let before = self.state.trail.len();
            self.state.choose(lit);
            self.freeze(before);
        }
        false
    }

    /// The best change, among about `breadth`, that lessens a row's violation.
    fn best_repair(&mut self, row: u32, breadth: usize) -> Option<Lit> {
        let choices = &self.state.network.choices;
        let (mut candidates, stamps) =
            (std::mem::take(&mut self.candidates), std::mem::take(&mut self.stamps));
        let stamp = self.stamp;
        candidates.extend(self.repairs(row).filter(|lit| stamps[lit.var().index()] != stamp).take(breadth));
        self.stamps = stamps;
        self.state.effort += 20 + 5 * candidates.len() as u64;
        if let [only] = candidates[..]
            && choices.slot(only.var()).group == FREE
        {
            candidates.clear();
            self.candidates = candidates;
            return Some(only);
        }
        let mut best = (None, f64::INFINITY);
        let alternatives = ALTERNATIVES / candidates.len().max(1);
        for lit in candidates.drain(..) {
            let slot = choices.slot(lit.var());
            if slot.group == FREE || slot.lit == lit {
                self.consider(lit, &mut best);
                continue;
            }
            let lits = choices.groups[slot.group as usize];
            let start = self.random.below(lits.len());
            for &other in lits[start..].iter().chain(&lits[..start]).take(alternatives) {
                self.consider(other, &mut best);
            }
        }
        self.candidates = candidates;
        best.0
    }

    fn consider(&mut self, lit: Lit, best: &mut (Option<Lit>, f64)) {
        if self.may_choose(lit) {
            let mark = self.state.mark();
            self.state.choose(lit);
            let value = self.value();
            self.state.undo(mark);
            if value < best.1 {
                *best = (Some(lit), value);
            }
        }
    }

    fn may_choose(&self, lit: Lit) -> bool {
        let slot = self.state.network.choices.slot(lit.var());
        !self.state.values.holds(lit)
            && !self.is_frozen(lit)
            && (slot.group == FREE
                || slot.lit == lit && !self.is_frozen(self.state.chosen_options[slot.group as usize]))
    }

    /// Spends the slack that the chain has made on changes that improve the score and break nothing.
    fn polish(&mut self, limit: u64) {
        let (network, mut next) = (self.state.network, 0);
        while let Some(&lit) = self.state.trail.get(next) {
            next += 1;
            for share in network.rows.of(lit.var().index()) {
                if (share.weight > 0) == lit.is_positive() && self.state.rows.row(share.sum).has_slack() {
                    self.spend_slack(share.sum);
                }
                self.state.effort += 2;
                if self.state.effort >= limit {
                    return;
                }
            }
        }
    }

    fn spend_slack(&mut self, index: u32) {
        let network = self.state.network;
        let row = network.formula.constraint(index as usize);
        let start = self.random.below(row.lits.len());
        self.state.effort += 10 + 3 * row.lits.len().min(SCAN) as u64;
        for place in (start..row.lits.len()).chain(0..start).take(SCAN) {
            let lit = !row.lits[place];
            if row.weights[place] > self.state.rows.row(index).level
                || !self.may_choose(lit)
                || !network.is_decision[lit.var().index()]
            {
                continue;
            }
            let slope = |lit: Lit| self.state.sums.slope(lit, &self.direction.weights);
            let option = self.state.chosen_options.get(network.choices.slot(lit.var()).group as usize);
            if slope(lit) + option.map_or(0.0, |&option| slope(!option)) >= 0.0 {
                continue;
            }
            let (mark, before, flips) = (self.state.mark(), self.value(), self.state.trail.len());
            self.state.choose(lit);
            if self.state.rows.violations <= mark.violations && self.value() < before {
                self.freeze(flips);
            } else {
                self.state.undo(mark);
                self.stamps[lit.var().index()] = self.stamp;
            }
        }
    }
}
