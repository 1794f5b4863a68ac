//! Adding constraints, each in the cheapest form that can propagate it.

use super::Oracle;
use super::analyze::Mark;
use super::sums::{Bound, SumId, UNLIMITED};
use super::trail::Reason;
use super::watch::Target;
use crate::{Lit, Term};

impl Oracle {
    /// Adds a clause, undoing no more of the trail than it must. Literals may repeat or clash.
    pub fn add_clause(&mut self, lits: &[Lit]) {
        let mut clause = std::mem::take(&mut self.scratch);
        clause.clear();
        clause.extend(lits.iter().filter(|&&lit| !self.is_fixed(!lit)));
        clause.sort_unstable();
        clause.dedup();
        self.ticks += 4 + lits.len() as u64;
        if !clause.windows(2).any(|pair| pair[0] == !pair[1]) && !clause.iter().any(|&lit| self.is_fixed(lit))
        {
            self.insert_clause(&mut clause, None);
        }
        self.scratch = clause;
    }

    /// Attaches a clause none of whose literals is fixed.
    pub(super) fn insert_clause(&mut self, clause: &mut [Lit], glue: Option<u32>) {
        match clause.len() {
            0 => return self.refuted = true,
            1 => self.backtrack(0),
            _ if self.trail.level() > 0 => {
                // Watch the literals that are not false, or else were the last to become so.
                let rank =
                    |lit: Lit| if self.trail.is_false(lit) { self.trail.level_of(lit) } else { u32::MAX };
                for place in 0..2 {
                    let best = (place..clause.len()).max_by_key(|&index| rank(clause[index]));
                    clause.swap(place, best.unwrap_or(place));
                }
                if self.trail.is_false(clause[0]) {
                    let (first, second) = (rank(clause[0]), rank(clause[1]));
                    self.backtrack(second.min(first - 1));
                }
            }
            _ => {}
        }
        let reason = self.attach(clause, glue);
        if self.trail.is_open(clause[0]) && clause.get(1).is_none_or(|&second| self.trail.is_false(second)) {
            self.trail.assign(clause[0], reason);
        }
    }

    /// Stores and watches a clause, and returns it as the reason for its first literal.
    pub(super) fn attach(&mut self, lits: &[Lit], glue: Option<u32>) -> Reason {
        match *lits {
            [unit] => {
                self.reduction.units.extend((self.trail.level() > 0).then_some(unit));
                Reason::Unit
            }
            [first, second] => {
                self.watches.add_binary(first, second);
                Reason::Implied(!second)
            }
            _ => {
                let clause = self.arena.add(lits, glue);
                self.watches.add_clause(clause, lits[0], lits[1]);
                self.reduction.learned_since_last += glue.map_or(0, |_| lits.len());
                Reason::Clause(clause)
            }
        }
    }

    /// Drops each literal of a clause that implies another of them through a binary clause or an
    /// at-most-one. The result is equivalent, given the constraints.
    pub fn shorten_clause(&mut self, clause: &mut Vec<Lit>) {
        let present = |lit: Lit| if lit.is_positive() { Mark::Covered } else { Mark::Needed };
        clause.iter().for_each(|&lit| self.analysis.mark(lit, present(lit)));
        for &lit in clause.iter() {
            if self.analysis.mark_of(lit) != present(lit) {
                continue;
            }
            for watch in &self.watches.lists[(!lit).index()] {
                let falsified = match watch.target() {
                    Target::Binary => &[!watch.blocker],
                    Target::AtMostOne(index) => self.cardinalities.at_most_one(index),
                    _ => continue,
                };
                for &other in falsified {
                    if other.var() != lit.var() && self.analysis.mark_of(other) == present(other) {
                        self.analysis.marks[other.var().index()] = Mark::None;
                    }
                }
            }
        }
        self.ticks += 4 * clause.len() as u64;
        clause.retain(|&lit| self.analysis.mark_of(lit) != Mark::None);
        self.analysis.clear_marks();
    }

    /// Goes to level 0 and splits terms into the open ones and the weight of the true ones.
    fn open_terms(&mut self, terms: impl IntoIterator<Item = Term>) -> (Vec<Term>, i64) {
        self.backtrack(0);
        let mut satisfied = 0;
        let keep = |term: &Term| {
            satisfied += term.weight * i64::from(self.trail.is_true(term.lit));
            self.trail.is_open(term.lit)
        };
        let open: Vec<Term> = terms.into_iter().filter(keep).collect();
        self.ticks += 10 + 4 * open.len() as u64;
        (open, satisfied)
    }

    /// Adds `Σ terms ≥ degree`, for positive weights on distinct variables.
    pub fn add_at_least(&mut self, terms: impl IntoIterator<Item = Term>, degree: i64) {
        let (mut terms, satisfied) = self.open_terms(terms);
        let degree = degree.saturating_sub(satisfied);
        if degree <= 0 {
            return;
        }
        terms.iter_mut().for_each(|term| term.weight = term.weight.min(degree));
        let slack = terms.iter().map(|term| term.weight).sum::<i64>() - degree;
        if slack < 0 {
            return self.refuted = true;
        }
        if terms.iter().any(|term| term.weight > slack) {
            terms
                .iter()
                .filter(|term| term.weight > slack)
                .for_each(|term| self.trail.assign(term.lit, Reason::Unit));
            return self.add_at_least(terms, degree);
        }
        let lits = terms.iter().map(|term| term.lit);
        let uniform = terms.iter().all(|term| term.weight == terms[0].weight);
        let needed = ((degree - 1) / terms[0].weight + 1) as usize;
        if uniform && needed == 1 {
            self.insert_clause(&mut lits.collect::<Vec<_>>(), None);
        } else if uniform && needed + 1 == terms.len() {
            self.cardinalities.add_at_most_one(lits.map(|lit| !lit).collect(), &mut self.watches);
        } else if uniform && 2 * needed <= terms.len() {
            self.cardinalities.add_at_least(lits.collect(), needed, &mut self.watches);
        } else {
            self.cutting.widest = self.cutting.widest.max(degree);
            self.sums.add(negate(terms), 0, slack);
        }
    }

    /// Adds `Σ terms ≥ degree` for as long as `guard` is assumed, until [`Oracle::release`].
    pub fn add_at_least_if(&mut self, guard: Lit, terms: impl IntoIterator<Item = Term>, degree: i64) {
        let terms: Vec<Term> = terms.into_iter().collect();
        let slack = terms.iter().map(|term| term.weight).sum::<i64>() - degree;
        let sum = self.add_sum(negate(terms));
        self.limit_if(guard, sum, slack);
        self.reduction.guarded_sums.push((guard, sum));
    }

    /// Starts counting `Σ terms`, for positive weights on distinct variables, so that it can be limited.
    pub fn add_sum(&mut self, terms: impl IntoIterator<Item = Term>) -> SumId {
        let (terms, base) = self.open_terms(terms);
        self.sums.add(terms, base, UNLIMITED)
    }

    /// Makes `condition` imply `sum ≤ limit`, and `sum > limit` imply its negation. The condition is not
    /// a term of the sum, and not fixed to true.
    pub fn limit_if(&mut self, condition: Lit, sum: SumId, limit: i64) {
        if self.trail.is_true(condition) {
            self.backtrack(self.trail.level_of(condition) - 1);
        }
        // Below zero every limit means the same, and -1 keeps the arithmetic in range.
        self.sums.add_bound(sum, Bound { limit: limit.max(-1), lit: condition });
    }
}

fn negate(mut terms: Vec<Term>) -> Vec<Term> {
    terms.iter_mut().for_each(|term| term.lit = !term.lit);
    terms
}
