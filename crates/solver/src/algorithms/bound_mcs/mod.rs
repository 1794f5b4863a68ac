//! MCS enumeration whose soft literals are bounds on the objectives, "objective < d", so that every MCS is a
//! point of the front. With fewer values of d, the MCSs give a smaller front and prove how far it can be off.
//!
//! Follows Guerreiro, Cortes, Vanderpooten and others: "Exact and approximate determination of the Pareto
//! front using Minimal Correction Subsets" (Computers & Operations Research, 2023).

mod grid;
mod narration;
mod round;
#[cfg(test)]
mod tests;

pub use narration::LISTING;

use crate::front::Gap;
use crate::model::Formula;
use crate::search::bounded::BoundedSolver;
use crate::search::lower_bounds::LowerBounds;
use crate::search::{Context, Ending};
use round::Round;

/// The first round is at most this coarse, in percent, unless the tolerance is coarser still.
const COARSEST: f64 = 50.0;

pub async fn run(cx: &Context, formula: &Formula) -> Ending {
    let mut oracle = BoundedSolver::load(cx, formula).await;
    let mut bounds = LowerBounds::new(cx, oracle.space, Gap::ZERO);
    // repeat, with ε falling to the tolerance
    loop {
        let precision = next_precision(cx.tolerance, bounds.gap());
        // soft ← “objective < d”, for d’s ε apart
        let mut round = Round::start(&mut oracle, &mut bounds, precision).await;
        cx.trace(|| round.started()).await;
        // while some solution is not blocked
        while let Some(mut best) = round.find_unblocked().await {
            cx.trace(|| round.found(&best)).await;
            // while one more soft can hold: move there
            while let Some(better) = round.satisfy_one_more(&best).await {
                cx.trace(|| round.improved(&best, &better)).await;
                best = better;
            }
            // the broken softs are an MCS
            round.record_mcs(&best).await;
            cx.trace(|| round.corrected(&best)).await;
            // block the MCS for this round
            round.block(&best);
            cx.trace(|| round.blocked(&best)).await;
            if round.bounds.ending() == Some(Ending::WithinTolerance) {
                cx.trace(|| round.ended()).await;
                return Ending::WithinTolerance;
            }
        }
        // the MCSs’ corners prove a gap of ε or less
        round.prove_gap().await;
        cx.trace(|| round.proved()).await;
        // until the gap is within the tolerance
        if let Some(ending) = round.bounds.ending() {
            cx.trace(|| round.ended()).await;
            return ending;
        }
        round.unblock();
    }
}

/// The coarsest doubling of the tolerance that would still narrow the gap.
fn next_precision(tolerance: Gap, gap: Gap) -> Gap {
    let mut precision = tolerance;
    while precision > Gap::ZERO && precision.doubled() < gap && precision.doubled() <= Gap::at_most(COARSEST)
    {
        precision = precision.doubled();
    }
    precision
}
