//! Multi-objective large neighbourhood search: restart after restart, relax part of a solution of the
//! archive, and search what is left under the Pareto constraint.
//!
//! Follows Schaus and Hartert: "Multi-Objective Large Neighborhood Search" (CP 2013).

mod adaptation;
mod escape;
mod incidence;
mod narration;
mod neighbourhood;
mod ordering;
mod reduction;
mod restart;
mod search;
mod selection;
mod subproblem;
#[cfg(test)]
mod tests;
mod tours;
mod trajectory;

pub use narration::LISTING;

use crate::model::Formula;
use crate::search::solver::Solver;
use crate::search::steering::prefer_cheap;
use crate::search::{Context, Ending};
use escape::Trajectories;
use incidence::Incidence;
use paretoscope_oracle::{Answer, Call};
use restart::Lns;

pub async fn run(cx: &Context, formula: &Formula) -> Ending {
    // archive ← the loaded front, or any solution
    let loaded = cx.front_size();
    if loaded == 0 && !find_first_solution(cx, formula).await {
        cx.trace(narration::infeasible).await;
        return Ending::Proven;
    }
    let incidence = Incidence::new(cx, formula).await;
    let mut lns = Lns::new(cx, &incidence).await;
    let mut trajectories = Trajectories::new(&mut lns).await;
    cx.trace(|| narration::started(lns.space, loaded, &trajectories.main.pool)).await;
    // repeat, up to the restart limit
    while lns.may_restart() {
        let trajectory = trajectories.begin_turn(cx);
        // select a solution of the archive
        let selected = lns.select(trajectory).await;
        // relax part of it, and fix the rest
        let neighbourhood = lns.relax(trajectory, selected).await;
        // intensify (demand better) or diversify
        let plan = lns.set_filtering(neighbourhood).await;
        // search under the Pareto constraint
        //   if the archive dominates a corner, tighten
        //   if the box is empty, backtrack
        let mut search = lns.begin_search(&plan, trajectory).await;
        while let Some(solution) = search.next_solution(&lns).await {
            // at a solution: archive it, and go on
            search.archive(&lns, solution, trajectory).await;
        }
        let outcome = search.outcome();
        if outcome.exhausted && lns.is_whole_problem(&plan) {
            cx.trace(|| narration::proven(cx.front_size())).await;
            return Ending::Proven;
        }
        // relax more if it finished, less if cut off
        lns.adapt(trajectory, &plan, outcome).await;
        // when stuck: move on a plateau, or perturb
        trajectories.end_turn(&mut lns).await;
    }
    // return the archive
    cx.trace(|| narration::stopped(cx.settings.restarts)).await;
    Ending::GaveUp
}

async fn find_first_solution(cx: &Context, formula: &Formula) -> bool {
    let mut solver = Solver::load(cx, formula).await;
    prefer_cheap(&mut solver).await;
    let feasible = solver.solve(Call::default()).await == Answer::Satisfiable;
    if feasible {
        solver.offer_model();
    }
    feasible
}
