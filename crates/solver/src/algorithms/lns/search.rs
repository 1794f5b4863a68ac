//! The search of one restart: branch and bound on its subproblem, up to the conflict limit.

use super::restart::{Lns, Outcome, Plan};
use super::selection::Member;
use super::trajectory::Trajectory;
use super::{narration, ordering};
use crate::algorithms::pareto::{self, ParetoConstraint};
use crate::model::Lit;
use crate::search::solver::Solver;
use paretoscope_oracle::{Answer, Call, SumId};

pub struct Search<'a> {
    plan: &'a Plan,
    solver: Solver<'a>,
    /// The objectives, as the oracle counts them.
    sums: Vec<SumId>,
    /// The guard of the filters' limits.
    filtering: Lit,
    /// The values that the filters compare with: those of the selected solution, then of the latest.
    last: Vec<i64>,
    found: usize,
    exhausted: bool,
}

impl<'a> Lns<'a> {
    pub async fn begin_search<'b>(&mut self, plan: &'b Plan, trajectory: &Trajectory) -> Search<'b>
    where
        'a: 'b,
    {
        let mut solver = plan.subproblem.load(self.cx).await;
        ordering::steer(&mut solver, &plan.subproblem, &plan.neighbourhood.direction, &mut self.random);
        let sums = ParetoConstraint::post(&mut solver, trajectory.archive.clone());
        let filtering = solver.new_guard();
        solver.label(filtering.var(), || "[filtering]".into());
        solver.assume(filtering);
        let last = plan.neighbourhood.member.values.clone();
        Search { plan, solver, sums, filtering, last, found: 0, exhausted: false }
    }
}

impl Search<'_> {
    /// A solution that passes the filters and the Pareto constraint, and whether it is new on the front.
    pub async fn next_solution(&mut self, lns: &Lns<'_>) -> Option<(Member, bool)> {
        let Plan { neighbourhood, subproblem, filters } = self.plan;
        for (index, objective) in subproblem.formula.objectives.iter().enumerate() {
            if let Some(limit) = filters[index].limit(self.last[index]) {
                self.solver.limit_if(self.filtering, self.sums[index], limit - objective.linear.constant);
            }
        }
        let left = neighbourhood.conflict_limit.saturating_sub(self.solver.conflicts());
        let call = Call { carry_on: true, ..Call::limited(left) };
        let describe = |solver: &Solver<'_>, filtering: &_| {
            narration::filtered(lns, &neighbourhood.member, solver, filtering)
        };
        let answer = pareto::search(&mut self.solver, call, describe).await;
        self.exhausted = answer == Answer::Unsatisfiable;
        (answer == Answer::Satisfiable)
            .then(|| lns.offer_model(&self.solver, subproblem, &neighbourhood.member))
    }

    pub async fn archive(
        &mut self,
        lns: &Lns<'_>,
        (solution, new): (Member, bool),
        trajectory: &mut Trajectory,
    ) {
        let (selected, before) = (&self.plan.neighbourhood.member, trajectory.pool.len());
        (self.last, self.found) = (solution.values.clone(), self.found + 1);
        let shown = lns
            .cx
            .is_tracing()
            .then(|| Member { values: self.last.clone(), assignment: solution.assignment.clone() });
        trajectory.insert(solution);
        if let Some(solution) = shown {
            lns.cx
                .trace(|| narration::found(lns, selected, &solution, new, before + 1 - trajectory.pool.len()))
                .await;
        }
    }

    pub fn outcome(&self) -> Outcome {
        Outcome { found: self.found, conflicts: self.solver.conflicts(), exhausted: self.exhausted }
    }
}
