//! The ε-constraint method of van Wassenhove and Gelders: optimise the first objective, demand a better
//! second one, and repeat. It walks the front from one end to the other.
//!
//! Follows section 2.1 of Schaus and Hartert: "Multi-Objective Large Neighborhood Search" (CP 2013).

mod narration;

pub use narration::LISTING;

use crate::model::{Formula, Instance, Lit};
use crate::search::bounded::{BoundedSolver, Found};
use crate::search::space::linear_formula;
use crate::search::{Context, Ending};
use crate::settings::Algorithm;
use narration::Narrator;

pub fn applicable(instance: &Instance) -> Result<(), String> {
    match linear_formula(instance, Algorithm::Epsilon)?.objectives.len() {
        ..=2 => Ok(()),
        count => Err(format!(
            "`epsilon` handles one or two objectives, but this instance has {count}; \
             use `p-minimal` or `pareto-bnb`"
        )),
    }
}

pub async fn run(cx: &Context, formula: &Formula) -> Ending {
    let mut oracle = BoundedSolver::load(cx, formula).await;
    // ε ← ∞
    let mut narrator = Narrator { space: oracle.space, epsilon: None };
    // while a solution's second objective beats ε
    while let Some(mut best) = oracle.find(&[]).await {
        cx.trace(|| narrator.started(&best)).await;
        let mut held = Vec::new();
        // improve the first objective as far as it goes
        optimise_and_hold(&mut oracle, &narrator, &mut held, &mut best).await;
        if formula.objectives.len() == 1 {
            break;
        }
        // hold it there, and improve the second
        optimise_and_hold(&mut oracle, &narrator, &mut held, &mut best).await;
        // it is Pareto-optimal; ε ← its second objective
        let beats_epsilon = oracle.at_most(1, best.values[1] - 1);
        oracle.solver.block(&[beats_epsilon]);
        narrator.epsilon = Some(best.values[1]);
        cx.trace(|| narrator.tightened(&best.values)).await;
    }
    // return the solutions found
    cx.trace(|| narrator.ended(cx.front_size())).await;
    Ending::Proven
}

/// Improves `best` in the first objective that is not yet `held`, until the oracle says no, and holds it there.
async fn optimise_and_hold(
    oracle: &mut BoundedSolver<'_>,
    narrator: &Narrator<'_>,
    held: &mut Vec<Lit>,
    best: &mut Found,
) {
    let (cx, objective) = (oracle.solver.cx, held.len());
    loop {
        let better = oracle.at_most(objective, best.values[objective] - 1);
        let Some(found) = oracle.find(&[&held[..], &[better]].concat()).await else { break };
        *best = found;
        cx.trace(|| narrator.improved(objective, best)).await;
    }
    cx.trace(|| narrator.optimal(objective, &best.values)).await;
    held.push(oracle.at_most(objective, best.values[objective]));
}
