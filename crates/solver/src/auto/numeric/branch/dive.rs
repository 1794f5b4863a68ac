//! A wide first front: dives towards the best solutions for weighted sums of the objectives.

use super::Search;
use crate::auto::numeric::relaxation::Effort;
use crate::front::Gap;
use crate::search::Stream;
use paretoscope_simplex::Status;

/// Diving ends after this many dives in a row without a new point.
const MOST_MISSES: usize = 3;
/// Past the extremes, no dive starts after this many ticks.
const BUDGET: u64 = 30_000_000;
/// This many ticks after its first relaxation, or at once with a tolerance, a dive settles for any new point that rounding gives.
const LONG_DIVE: u64 = 3_000_000;

impl Search<'_> {
    pub(super) async fn dive_widely(&mut self) {
        self.cx.announce("Finding the best solutions for weighted sums of the objectives");
        let (objectives, worker) = (self.costs.objectives, self.cx.worker);
        let (mut random, started, mut misses) = (self.cx.random(Stream::Dives), self.cx.ticks(), 0);
        // The middle and the extremes come first, and the workers take turns.
        for turn in (worker.index..8 * objectives - 7).step_by(worker.count) {
            if turn > objectives && (misses >= MOST_MISSES || self.cx.ticks() - started > BUDGET) {
                break;
            }
            let weight = |k: usize| match turn {
                0 => 1.0,
                _ if turn == k + 1 => 1.0,
                _ if turn <= objectives => 1e-3,
                _ => -libm::log(1.0 - random.unit()),
            };
            self.relaxation.aim_along(&(0..objectives).map(weight).collect::<Vec<_>>());
            let root = self.domain.mark();
            misses = if self.dive().await { 0 } else { misses + 1 };
            self.domain.undo(root);
        }
    }

    /// Rounds one variable after another, taking back only the last. True if that ends in a new point.
    async fn dive(&mut self) -> bool {
        let (mut last, mut deadline) = (None, (self.cx.tolerance > Gap::ZERO).then_some(0));
        loop {
            let solved = self.relaxation.solve(&self.domain, Effort::Full).await == Status::Optimal;
            self.relaxation.tidy(std::iter::empty());
            if solved {
                if self.cx.ticks() > *deadline.get_or_insert(self.cx.ticks() + LONG_DIVE) && self.round() {
                    return true;
                }
                let leanings = self.fractional().map(|var| (var, self.leaning(var)));
                let Some((var, leaning)) = leanings.max_by(|a, b| a.1.total_cmp(&b.1)) else {
                    return self.round();
                };
                let lit = var.lit(leaning > 0.5 || self.integers.of(var).is_none());
                last = Some((self.domain.mark(), lit));
                if self.domain.assume(lit) {
                    continue;
                }
            }
            let Some((mark, lit)) = last.take() else { return false };
            self.domain.undo(mark);
            if !self.domain.assume(!lit) {
                return false;
            }
        }
    }
}
