//! The lower-bounding search: it works upwards from the ideal point. A *fence* limits each objective, and the
//! unsatisfiable cores say where the fence must give.
//!
//! Follows Cortes, Lynce and Manquinho: "New Core-Guided and Hitting Set Algorithms for Multi-Objective
//! Combinatorial Optimization" (TACAS 2023).

mod fence;
mod narration;
#[cfg(test)]
mod tests;

pub use narration::LISTING;

use crate::front::Gap;
use crate::model::Formula;
use crate::search::bounded::BoundedSolver;
use crate::search::lower_bounds::LowerBounds;
use crate::search::{Context, Ending};
use fence::Fence;
use narration::Narrator;

pub async fn run(cx: &Context, formula: &Formula) -> Ending {
    cx.announce("loosening limits on the objectives, as the unsatisfiable cores direct");
    let mut oracle = BoundedSolver::load(cx, formula).await;
    let mut bounds = LowerBounds::new(cx, oracle.space, Gap::ZERO);
    let mut narrator = Narrator { space: oracle.space, blocked: oracle.block_archive().await };
    // fence ← each objective at its best value
    let mut fence = Fence::at_least_values(oracle.space);
    cx.trace(|| narrator.started(&fence)).await;
    // repeat
    loop {
        // while a solution lies within the fence
        while let Some(found) = fence.find_within(&mut oracle).await {
            // keep it, and block what it dominates
            oracle.block(&found.values);
            narrator.blocked.push(found.values.clone());
            cx.trace(|| narrator.found(&fence, &found)).await;
        }
        // core ← the limits that the oracle blames
        let core = fence.core(&oracle);
        cx.count("cores", 1);
        bounds.exclude(&fence.box_of(&core), cx.tuning.most_lower_bounds);
        bounds.publish().await;
        cx.trace(|| narrator.refused(&fence, &core)).await;
        // if it is empty, or the gap is small: stop
        if core.is_empty() || bounds.ending() == Some(Ending::WithinTolerance) {
            cx.trace(|| narrator.ended(cx, &fence, bounds.gap())).await;
            return bounds.ending().expect("an empty core leaves no lower bound");
        }
        // loosen each limit of the core
        fence.raise(&core);
        cx.trace(|| narrator.raised(&fence, &core)).await;
    }
}
