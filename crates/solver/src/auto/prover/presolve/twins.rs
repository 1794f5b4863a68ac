//! Twins are literals whose clauses are the same but for themselves, as where a table of data repeats a row. Once one is
//! false, the other can be too. So if that costs nothing, one variable serves for both, and bears both their weights.

use crate::sorting::Sorting;
use rustc_hash::FxHashMap;

use super::clauses::{ClauseId, Clauses};
use super::eliminate::Removed;
use crate::model::{Formula, Lit};
use crate::search::Context;

/// A hash of some clauses that is the same on every platform.
fn fingerprint(clauses: &[Vec<Lit>]) -> u64 {
    let words = clauses.iter().flat_map(|lits| lits.iter().map(|lit| lit.index() as u64 + 2).chain([1]));
    words.fold(0, |hash, word| (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}

impl Clauses {
    /// Merges twins until there are none. Returns each literal that has gone with the one that took its place, oldest first.
    pub async fn merge_twins(
        &mut self,
        cx: &Context,
        formula: &Formula,
        removed: &mut Removed,
    ) -> Vec<(Lit, Lit)> {
        // By literal: making it false costs nothing, and can break only clauses. Both twins need that.
        let mut may_be_false = vec![true; 2 * formula.variables()];
        let costs = formula.objectives.iter().flat_map(|objective| &objective.linear.terms);
        costs.for_each(|term| may_be_false[(!term.lit).index()] = false);
        for &lit in self.rows.iter().flat_map(|&row| formula.constraint(row).lits) {
            (may_be_false[lit.index()], may_be_false[(!lit).index()]) = (false, false);
        }
        let mut merged = Vec::new();
        loop {
            let (before, mut seen) = (merged.len(), FxHashMap::default());
            for lit in (0..may_be_false.len()).map(Lit::from_index) {
                if may_be_false[lit.index()] && self.count(lit) > 0 {
                    let rests = self.rests(lit);
                    let earlier = seen.entry(fingerprint(&rests)).or_insert(lit);
                    // A merge since it was seen may have put a weight on its negation.
                    if !may_be_false[earlier.index()] {
                        #[cfg(test)]
                        crate::testing::hit("a literal that can no longer be a twin");
                        *earlier = lit;
                    }
                    let twin = *earlier;
                    if twin.var() != lit.var() && self.rests(twin) == rests {
                        may_be_false[(!twin).index()] &= may_be_false[(!lit).index()];
                        self.replace_by_twin(lit, twin, removed);
                        merged.push((lit, twin));
                    }
                    self.settle(cx).await;
                }
            }
            if merged.len() == before {
                return merged;
            }
        }
    }

    fn occurrences_of(&mut self, lit: Lit) -> Vec<ClauseId> {
        let mut ids = Vec::new();
        self.list_occurrences(lit, &mut ids);
        ids
    }

    /// The clauses that have `lit`, without it and in order.
    fn rests(&mut self, lit: Lit) -> Vec<Vec<Lit>> {
        let mut rests = Vec::new();
        for id in self.occurrences_of(lit) {
            let mut rest: Vec<Lit> = self.get(id).iter().copied().filter(|&other| other != lit).collect();
            rest.sort_unstable();
            self.ticks += 8 + rest.len() as u64;
            rests.push(rest);
        }
        rests.order_by(Vec::cmp);
        rests
    }

    fn replace_by_twin(&mut self, lit: Lit, twin: Lit, removed: &mut Removed) {
        self.occurrences_of(lit).into_iter().for_each(|id| self.delete(id));
        for id in self.occurrences_of(!lit) {
            let others = self.get(id).iter().copied().filter(|&other| other != !lit && other != !twin);
            let clause: Vec<Lit> = others.chain([!twin]).collect();
            self.delete(id);
            if !clause.contains(&twin) {
                self.add(&clause);
            }
        }
        self.frozen[twin.var().index()] |= std::mem::take(&mut self.frozen[lit.var().index()]);
        removed.copy(twin, lit);
    }
}
