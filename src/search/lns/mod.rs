//! Multi-objective large neighbourhood search: restart after restart, relax part of a solution of the
//! archive, and search what is left under the Pareto constraint.
//!
//! Follows Schaus and Hartert: "Multi-Objective Large Neighborhood Search" (CP 2013).

mod narration;
mod neighbourhood;
mod ordering;
mod selection;
mod structure;
mod subproblem;
#[cfg(test)]
mod tests;

pub use narration::LISTING;

use super::pareto::{self, ParetoConstraint, SharedArchive, Space, assignment_of, new_archive};
use super::solver::Solver;
use super::{Context, Ending};
use crate::model::{Formula, Solution};
use crate::oracle::{Answer, Call};
use crate::random::Random;
use crate::settings::Intensification;
use neighbourhood::{Relaxer, arms, draw_arm};
use selection::{Member, Pool};
use structure::Structure;
use subproblem::{Projector, Subproblem};

/// What an objective must do, compared with the last solution of a restart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Filter {
    No,
    /// Be no worse.
    Weak,
    /// Be better.
    Strong,
}

impl Filter {
    /// The greatest value allowed after a solution with this one.
    fn limit(self, value: i64) -> Option<i64> {
        match self {
            Self::No => None,
            Self::Weak => Some(value),
            Self::Strong => Some(value - 1),
        }
    }
}

/// How a restart went.
#[derive(Clone, Copy)]
struct Outcome {
    found: usize,
    /// It closed every branch within the conflict limit.
    exhausted: bool,
}

struct Lns<'a> {
    cx: &'a Context,
    space: Space<'a>,
    random: Random,
    /// The same points as `pool`, in the form that the Pareto constraint reads.
    archive: SharedArchive,
    pool: Pool,
    /// The revision of the context's archive that these two reflect.
    seen: u64,
}

pub async fn run(cx: &Context, formula: &Formula) -> Ending {
    let (space, settings) = (Space { formula }, &cx.settings);
    let (archive, pool) = (new_archive(settings.archive, space.objectives()), Pool::new(space.objectives()));
    let mut lns = Lns { cx, space, random: cx.random(0), archive, pool, seen: 0 };
    if !lns.start().await {
        return Ending::Proven;
    }
    let structure = Structure::new(cx, formula).await;
    let (mut relaxer, mut projector) = (Relaxer::new(&structure), Projector::new(&structure));
    let (mut arms, units) = ([arms(&structure), arms(&structure)], structure.units.len());

    for restart in (1..).take_while(|&restart| settings.restarts == 0 || restart <= settings.restarts) {
        cx.count("restarts", 1);
        let member = lns.pool.select(settings.selection, &mut lns.random);
        cx.trace(|| narration::selected(&lns, restart, &member)).await;

        let intensify = lns.random.chance(settings.intensify);
        let arms = &mut arms[usize::from(intensify)];
        let (drawn, direction) =
            (draw_arm(arms, &mut lns.random), lns.pool.direction(&member, &mut lns.random));
        let arm = &mut arms[drawn];
        cx.work(lns.pool.len() as u64 + relaxer.relax(arm, &lns.pool, &member, &direction, &mut lns.random))
            .await;
        let relaxed = &relaxer.units;
        cx.trace(|| narration::relaxed(&structure, &member, relaxed, arm.rule)).await;

        let subproblem = projector.project(cx, &member, &relaxed.list).await;
        let filters = lns.filters(intensify);
        cx.trace(|| narration::configured(&structure, &member, relaxed, &subproblem, &filters)).await;

        let outcome = lns.explore(&subproblem, &member, &filters, &direction).await;
        if outcome.exhausted && !intensify && relaxed.list.len() == units {
            cx.trace(|| narration::proven(lns.pool.len())).await;
            return Ending::Proven;
        }
        arm.adapt(outcome.exhausted, outcome.found > 0, units);
        cx.trace(|| narration::adapted(outcome, settings.restart_conflicts, arm.size(), units)).await;
    }
    cx.trace(|| narration::stopped(settings.restarts)).await;
    Ending::GaveUp
}

impl Lns<'_> {
    /// Takes in the loaded front, or else finds a first solution. False if there is none.
    async fn start(&mut self) -> bool {
        let loaded = self.cx.front_size();
        if loaded == 0 {
            let mut solver = Solver::load(self.cx, self.space.formula).await;
            if solver.solve(Call::default()).await == Answer::Satisfiable {
                solver.offer_model();
            }
        }
        let latest = self.take_in_points().await;
        self.cx.trace(|| narration::started(self.space, loaded, latest.as_deref())).await;
        latest.is_some()
    }

    /// Catches up with the context's archive. Returns the values of one of its new points.
    async fn take_in_points(&mut self) -> Option<Vec<i64>> {
        let (mut points, mut latest) = (self.cx.points_since(&mut self.seen), None);
        // A loaded front comes sorted, which would make a list of the quad-tree.
        self.random.shuffle(&mut points);
        for point in points {
            let assignment = assignment_of(&point).clone();
            let values = self.space.values(&assignment);
            self.archive.borrow_mut().insert(&values);
            latest = Some(values.clone());
            self.pool.insert(Member { values, assignment });
            self.cx.work((self.space.formula.variables() + self.pool.len()) as u64 / 2).await;
        }
        latest
    }

    fn filters(&mut self, intensify: bool) -> Vec<Filter> {
        let (count, kind) = (self.space.objectives(), self.cx.settings.intensification);
        let driver = self.random.below(count);
        let filter = |objective| match kind {
            _ if !intensify => Filter::No,
            Intensification::Driven if objective != driver => Filter::Weak,
            _ => Filter::Strong,
        };
        (0..count).map(filter).collect()
    }

    /// Branch and bound on a subproblem, up to the conflict limit.
    async fn explore(
        &mut self,
        subproblem: &Subproblem,
        member: &Member,
        filters: &[Filter],
        direction: &[f64],
    ) -> Outcome {
        let mut solver = subproblem.load(self.cx).await;
        ordering::steer(&mut solver, subproblem, direction, &mut self.random);
        let sums = ParetoConstraint::post(&mut solver, self.archive.clone());
        let filtering = solver.new_guard();
        solver.label(filtering.var(), || "[filtering]".into());
        solver.assume(filtering);
        let (mut last, mut found) = (member.values.clone(), 0);
        loop {
            for (index, objective) in subproblem.formula.objectives.iter().enumerate() {
                if let Some(limit) = filters[index].limit(last[index]) {
                    solver.limit_if(filtering, sums[index], limit - objective.linear.constant);
                }
            }
            let left = self.cx.settings.restart_conflicts.saturating_sub(solver.conflicts());
            let call = Call { carry_on: true, ..Call::limited(left) };
            let answer = pareto::search(&mut solver, call, narration::FILTER_LINES).await;
            if answer != Answer::Satisfiable {
                return Outcome { found, exhausted: answer == Answer::Unsatisfiable };
            }
            let before = self.pool.len();
            self.cx.offer(Solution::Assignment(subproblem.lift(&solver, &member.assignment)));
            (last, found) = (self.take_in_points().await.unwrap_or(last), found + 1);
            self.cx.trace(|| narration::found(self.space, member, &last, before + 1 - self.pool.len())).await;
        }
    }
}
