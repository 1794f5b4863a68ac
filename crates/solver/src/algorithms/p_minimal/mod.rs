//! Guided improvement, also known as P-minimal enumeration: improve a solution until nothing dominates
//! it, then block all that it dominates. Each round ends on a point of the front.

mod narration;

pub use narration::LISTING;

use crate::model::{Formula, Lit};
use crate::search::bounded::{BoundedSolver, Found};
use crate::search::space::assignment_of;
use crate::search::{Context, Ending};
use narration::Narrator;

pub async fn run(cx: &Context, formula: &Formula) -> Ending {
    let mut oracle = BoundedSolver::load(cx, formula).await;
    let mut narrator = Narrator { space: oracle.space, blocked: Vec::new() };
    block_loaded_front(&mut oracle, &mut narrator).await;
    // while there is a solution that no blocking clause forbids
    while let Some(mut best) = oracle.find(&[]).await {
        cx.trace(|| narrator.started(&best)).await;
        // while the oracle finds one that dominates it: take that one
        while let Some(better) = find_dominating(&mut oracle, &best.values).await {
            cx.trace(|| narrator.improved(&best.values, &better)).await;
            best = better;
        }
        // the solution is Pareto-optimal
        cx.trace(|| narrator.optimal(&best.values)).await;
        // block it: from now on some objective must beat it
        // (The last call of `find_dominating` has left that very clause in the oracle.)
        narrator.blocked.push(best.values.clone());
        cx.trace(|| narrator.excluded(&best.values)).await;
    }
    // return the solutions found
    cx.trace(|| narrator.ended(cx.front_size())).await;
    Ending::Proven
}

async fn block_loaded_front(oracle: &mut BoundedSolver<'_>, narrator: &mut Narrator<'_>) {
    let cx = oracle.solver.cx;
    for point in cx.points_since(&mut 0) {
        let values = oracle.space.values(assignment_of(&point));
        block(oracle, &values);
        narrator.blocked.push(values);
        cx.work(oracle.space.formula.variables() as u64).await;
    }
}

/// A solution that is no worse than `values` anywhere and better somewhere. The second half is the
/// blocking clause, which can stay: whatever it rules out is covered by a solution in the archive.
async fn find_dominating(oracle: &mut BoundedSolver<'_>, values: &[i64]) -> Option<Found> {
    block(oracle, values);
    let no_worse = bounds(oracle, values, 0);
    oracle.find(&no_worse).await
}

/// From now on, some objective must beat `values`.
fn block(oracle: &mut BoundedSolver<'_>, values: &[i64]) {
    let better = bounds(oracle, values, 1);
    oracle.solver.block(&better);
}

fn bounds(oracle: &mut BoundedSolver<'_>, values: &[i64], margin: i64) -> Vec<Lit> {
    values.iter().enumerate().map(|(objective, value)| oracle.at_most(objective, value - margin)).collect()
}

#[cfg(test)]
mod tests {
    use crate::model::Instance;
    use crate::random::Random;
    use crate::settings::{Algorithm, Settings};
    use crate::testing::{Shape, assert_proves_front, random_formula};

    #[test]
    fn the_front_equals_brute_force() {
        for seed in 0..200 {
            let shape = Shape { products: seed % 3 == 0, ..Shape::linear(9, 1 + seed as usize % 4) };
            let instance = Instance::Formula(random_formula(&mut Random::new(seed), shape));
            assert_proves_front(
                &instance,
                &Settings { algorithm: Algorithm::PMinimal, ..Settings::default() },
            );
        }
    }
}
