//! The Pareto constraint, and the branch and bound that finds a whole front in one search under it.
//!
//! Follows Gavanelli's filtering rule as given by Hartert and Schaus: "A Support-Based Algorithm for the
//! Bi-Objective Pareto Constraint" (AAAI 2014).

mod archive;
mod constraint;
mod narration;
#[cfg(test)]
pub mod tests;
mod tree;

pub use archive::{SharedArchive, new_archive};
pub use constraint::{Filtering, ParetoConstraint};
pub use narration::{LISTING, describe_eviction, describe_filtering, describe_proof};

use crate::model::{Assignment, Formula, Instance, Solution};
use crate::search::solver::Solver;
use crate::search::space::{Space, linear_formula};
use crate::search::steering::prefer_cheap;
use crate::search::{Context, Ending, Stream};
use crate::settings::{ArchiveKind, Settings};
use crate::trace::Step;
use narration::Narrator;
use paretoscope_oracle::{Answer, Call};

pub fn applicable(instance: &Instance, settings: &Settings) -> Result<(), String> {
    let objectives = linear_formula(instance, settings.algorithm)?.objectives.len();
    if settings.archive == ArchiveKind::Support && objectives != 2 {
        return Err(format!(
            "the support-based archive needs exactly two objectives, but this instance has {objectives}; \
             use the archive `quad-tree` or `auto`"
        ));
    }
    Ok(())
}

/// Runs `pareto-bnb`. The oracle walks the tree, so what happens at a node is in [`ParetoConstraint`].
pub async fn run(cx: &Context, formula: &Formula) -> Ending {
    let space = Space { formula };
    let mut narrator = Narrator::new(space);
    // archive ← the loaded front, or nothing
    let archive = loaded_archive(cx, space).await;
    let mut solver = Solver::load(cx, formula).await;
    prefer_cheap(&mut solver).await;
    // search the tree once; at each node
    //   box ← each objective's best and worst
    //   for each objective: DP ← the corner worst in it
    //     if the archive dominates DP, tighten the box
    //     if the box is empty, backtrack
    ParetoConstraint::post(&mut solver, archive.clone());
    cx.trace(|| narrator.started(cx.front_size())).await;
    while let Some(model) = next_solution(&mut solver, &mut narrator).await {
        // at a solution: archive it, drop what it dominates
        let (values, before) = (space.values(&model), cx.front_size());
        archive.borrow_mut().insert(&values);
        cx.offer(Solution::Assignment(model));
        cx.count("solutions", 1);
        cx.trace(|| narrator.found(&solver, &values, before + 1 - cx.front_size())).await;
    }
    // return the archive
    cx.trace(|| narrator.ended(cx.front_size())).await;
    Ending::Proven
}

async fn loaded_archive(cx: &Context, space: Space<'_>) -> SharedArchive {
    let archive = new_archive(cx.settings.archive, space.objectives());
    let mut loaded = cx.points_since(&mut 0);
    // A front comes sorted, which would make a list of the quad-tree.
    cx.random(Stream::LoadedFront).shuffle(&mut loaded);
    for point in &loaded {
        archive.borrow_mut().insert(&space.values_of(point));
        cx.work(space.formula.variables() as u64).await;
    }
    archive
}

/// Goes on with the one search, until it reaches a solution or has closed every branch.
async fn next_solution(solver: &mut Solver<'_>, narrator: &mut Narrator<'_>) -> Option<Assignment> {
    let call = Call { carry_on: true, ..Call::limited(REPORT_INTERVAL) };
    loop {
        match search(solver, call, |solver, filtering| narrator.filtered(solver, filtering)).await {
            Answer::Satisfiable => return Some(solver.assignment()),
            Answer::Unsatisfiable => return None,
            Answer::Unknown => {}
        }
    }
}

/// Conflicts after which the one search comes up to report its counters.
const REPORT_INTERVAL: u64 = 1000;

/// One oracle call under the Pareto constraint. A class then sees its first filterings, as `describe` tells them.
pub async fn search(
    solver: &mut Solver<'_>,
    call: Call,
    mut describe: impl FnMut(&Solver<'_>, &Filtering) -> Step,
) -> Answer {
    let (cx, conflicts) = (solver.cx, solver.conflicts());
    if let Some(constraint) = solver.propagator_mut::<ParetoConstraint>() {
        constraint.set_recording(cx.is_tracing());
    }
    let answer = solver.solve(call).await;
    cx.count("conflicts", solver.conflicts() - conflicts);
    if let Some(constraint) = solver.propagator_mut::<ParetoConstraint>() {
        cx.count("nodes", constraint.take_nodes());
        for filtering in constraint.take_record() {
            cx.trace(|| describe(solver, &filtering)).await;
        }
    }
    answer
}
