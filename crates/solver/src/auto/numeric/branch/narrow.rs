//! Propagates the boxes' corners into the domain, one objective at a time and in whole numbers.
//!
//! A relaxation can pay a fraction of a cost that no solution could afford in full. This rules such
//! literals out before it gets the chance.

use super::Search;
use crate::front::covers;
use crate::model::Lit;

impl Search<'_> {
    /// Closes the boxes that even the cheapest option of every choice misses, and makes each literal false
    /// that would miss all the others. False if that closes the node.
    pub(super) fn narrow(&mut self) -> bool {
        let objectives = self.costs.objectives;
        let mut least = self.costs.sum(self.domain.trail().iter().copied());
        let (mut options, mut extras) = (Vec::new(), Vec::new());
        let problem = self.domain.problem;
        for &row in &problem.groups {
            let first = options.len();
            options.extend(problem.rows[row].lits().filter(|lit| self.domain.is_free(lit.var())));
            self.costs.price_options(&options[first..], &options[first..], &mut least, &mut extras);
        }
        for var in self.domain.free().filter(|&var| !problem.is_grouped(var)) {
            let both = [var.positive(), var.negative()];
            options.extend(both);
            self.costs.price_options(&both, &[], &mut least, &mut extras);
        }
        self.open.retain(|open| covers(&least, self.boxes.corner(open.box_id)));
        let (mut witness, mut tests) = (0, 0);
        let mut is_affordable = |extra: &[i64]| {
            let found = (witness..self.open.len()).chain(0..witness).find(|&place| {
                tests += 1;
                let corner = self.boxes.corner(self.open[place].box_id);
                extra.iter().zip(&least).zip(corner).all(|((extra, least), limit)| least + extra <= *limit)
            });
            witness = found.unwrap_or(witness);
            found.is_some()
        };
        let priced = options.iter().zip(extras.chunks_exact(objectives));
        let dear: Vec<Lit> = priced.filter(|(_, extra)| !is_affordable(extra)).map(|(&lit, _)| lit).collect();
        self.cx.charge((problem.variables + tests + extras.len()) as u64 / 3);
        #[cfg(test)]
        crate::testing::hit_if(!self.open.is_empty() && !dear.is_empty(), "a literal that no box can afford");
        !self.open.is_empty() && dear.into_iter().all(|lit| self.domain.assume(!lit))
    }
}
