//! Subsumption: a clause deletes those that contain it, and shortens those that do so but for one sign.

use super::clauses::{ClauseId, Clauses};
use crate::model::Lit;
use crate::search::Context;

/// A clause is compared with at most this many others.
const MOST_CANDIDATES: usize = 200;

impl Clauses {
    pub async fn subsume_with_fresh(&mut self, cx: &Context) {
        let mut candidates = Vec::new();
        self.settle(cx).await;
        while let Some(id) = self.fresh.pop() {
            self.subsume_with(id, &mut candidates);
            self.settle(cx).await;
        }
    }

    fn subsume_with(&mut self, id: ClauseId, candidates: &mut Vec<ClauseId>) {
        let occurrences = |lit: &Lit| self.count(*lit) + self.count(!*lit);
        let rarest = self.get(id).iter().copied().min_by_key(occurrences);
        let Some(rarest) = rarest.filter(|lit| occurrences(lit) <= MOST_CANDIDATES) else { return };
        candidates.clear();
        self.list_occurrences(rarest, candidates);
        self.list_occurrences(!rarest, candidates);
        self.ticks += candidates.len() as u64 / 2;
        candidates.retain(|&other| other != id && self.may_contain(other, id));
        self.set_marks(id, true);
        for &other in candidates.iter() {
            let (length, lits) = (self.get(id).len(), self.get(other));
            let shared = lits.iter().filter(|&&lit| self.is_marked(lit)).count();
            let opposed = lits.iter().copied().find(|&lit| self.is_marked(!lit));
            self.ticks += 1 + lits.len() as u64 / 2;
            if shared == length {
                #[cfg(test)]
                crate::testing::hit("a subsumed clause");
                self.delete(other);
            } else if let Some(lit) = opposed.filter(|_| shared + 1 == length) {
                #[cfg(test)]
                crate::testing::hit("a shortened clause");
                self.shorten(other, lit);
            }
        }
        self.set_marks(id, false);
    }
}
