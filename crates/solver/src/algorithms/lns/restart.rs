//! The parts of a restart of MO-LNS around its search: select, relax, set the filtering, and adapt.

use std::rc::Rc;

use super::incidence::Incidence;
use super::narration;
use super::neighbourhood::{Relaxer, Rule};
use super::selection::Member;
use super::subproblem::{Projector, Subproblem};
use super::trajectory::Trajectory;
use crate::model::Solution;
use crate::random::Random;
use crate::search::solver::Solver;
use crate::search::space::Space;
use crate::search::{Context, Stream};
use crate::settings::Intensification;

/// What an objective must do, compared with the last solution of a restart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    No,
    /// Be no worse.
    Weak,
    /// Be better.
    Strong,
}

impl Filter {
    /// The greatest value allowed after a solution with this one.
    pub fn limit(self, value: i64) -> Option<i64> {
        match self {
            Self::No => None,
            Self::Weak => Some(value),
            Self::Strong => Some(value - 1),
        }
    }
}

/// A selected solution, part of which is relaxed.
pub struct Neighbourhood {
    pub member: Rc<Member>,
    pub rule: Rule,
    /// The number of relaxed units.
    pub size: usize,
    pub intensify: bool,
    /// Weights of the objectives, for ordering decisions.
    pub direction: Vec<f64>,
    pub conflict_limit: u64,
}

/// What a restart searches.
pub struct Plan {
    pub neighbourhood: Neighbourhood,
    pub subproblem: Subproblem,
    pub filters: Vec<Filter>,
}

/// How a restart went.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub found: usize,
    pub conflicts: u64,
    /// It closed every branch within the conflict limit.
    pub exhausted: bool,
}

pub struct Lns<'a> {
    pub cx: &'a Context,
    pub space: Space<'a>,
    pub incidence: &'a Incidence<'a>,
    pub relaxer: Relaxer<'a>,
    pub projector: Projector<'a>,
    pub random: Random,
    pub restarts: u64,
    /// The ticks at which the latest restart began.
    began: u64,
    /// How often drifting has succeeded lately.
    pub drift_rate: f64,
}

impl<'a> Lns<'a> {
    pub async fn new(cx: &'a Context, incidence: &'a Incidence<'a>) -> Self {
        let (relaxer, projector) = (Relaxer::new(cx, incidence).await, Projector::new(incidence));
        let space = Space { formula: incidence.formula };
        Self {
            cx,
            space,
            incidence,
            relaxer,
            projector,
            random: cx.random(Stream::LnsRestarts),
            restarts: 0,
            began: 0,
            drift_rate: 1.0,
        }
    }

    pub fn may_restart(&self) -> bool {
        self.cx.settings.restarts == 0 || self.restarts < self.cx.settings.restarts
    }

    /// Begins a restart.
    pub async fn select(&mut self, trajectory: &mut Trajectory) -> Rc<Member> {
        let cx = self.cx;
        (self.restarts, self.began) = (self.restarts + 1, cx.ticks());
        trajectory.fruitless += 1;
        cx.count("restarts", 1);
        cx.work(100 + (trajectory.pool.len() * self.space.objectives()) as u64 / 2).await;
        let member = trajectory.pool.select(cx.settings.selection, &mut self.random);
        cx.trace(|| narration::selected(self, trajectory, &member)).await;
        member
    }

    /// The kind of restart is drawn first, since each kind learns for itself what to relax.
    pub async fn relax(&mut self, trajectory: &mut Trajectory, member: Rc<Member>) -> Neighbourhood {
        let intensify = self.random.chance(self.cx.settings.intensify);
        let strategy = trajectory.strategy(intensify);
        let (rule, size, conflict_limit) =
            (strategy.draw(&mut self.random), strategy.size(), strategy.conflict_limit());
        let direction = trajectory.pool.direction(&member, &mut self.random);
        self.relaxer.relax(rule, size, &trajectory.pool, &member, &direction).await;
        self.cx.trace(|| narration::relaxed(self, &member, rule)).await;
        Neighbourhood { member, rule, size, intensify, direction, conflict_limit }
    }

    pub async fn set_filtering(&mut self, neighbourhood: Neighbourhood) -> Plan {
        let subproblem =
            self.projector.project(self.cx, &neighbourhood.member, &self.relaxer.units.list).await;
        let plan = Plan { filters: self.filters(neighbourhood.intensify), neighbourhood, subproblem };
        self.cx.trace(|| narration::configured(self, &plan)).await;
        plan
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

    /// Whether nothing is fixed or demanded, so that closing every branch proves the front.
    pub fn is_whole_problem(&self, plan: &Plan) -> bool {
        !plan.neighbourhood.intensify && plan.neighbourhood.size == self.incidence.whole_size()
    }

    pub async fn adapt(&self, trajectory: &mut Trajectory, plan: &Plan, outcome: Outcome) {
        let strategy = trajectory.strategy(plan.neighbourhood.intensify);
        strategy.adapt(outcome, self.cx.ticks() - self.began);
        self.cx.trace(|| narration::adapted(self, &plan.neighbourhood, outcome, strategy.size())).await;
    }

    /// The solver's model as a solution of the whole formula, offered to the context. True if it is new there.
    pub fn offer_model(&self, solver: &Solver<'_>, subproblem: &Subproblem, base: &Member) -> (Member, bool) {
        let mut assignment = subproblem.lift(solver, &base.assignment);
        self.space.formula.derive_products(&mut assignment);
        let values = if self.space.formula.circuit.is_some() {
            // Nearly all of a tour's variables are false, and the subproblem's objectives have the same values.
            self.cx.charge(self.space.formula.variables() as u64 / 64);
            Space { formula: &subproblem.formula }.values(&solver.assignment())
        } else {
            self.cx.charge(self.space.formula.variables() as u64);
            self.space.values(&assignment)
        };
        let new = !self.cx.covers(&self.space.costs(&values))
            && self.cx.offer(Solution::Assignment(assignment.clone()));
        (Member { values, assignment }, new)
    }
}
