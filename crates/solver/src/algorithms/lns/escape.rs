//! What MO-LNS does, beyond its paper, when new points have become rare.
//!
//! The Pareto constraint lets the search move only to new points, so a small front soon becomes a local
//! optimum. Drifting crosses plateaus of equal cost, and a perturbed search crosses valleys of dominated solutions.

use super::narration;
use super::neighbourhood::Rule;
use super::restart::Lns;
use super::selection::Member;
use super::subproblem::Subproblem;
use super::trajectory::Trajectory;
use crate::model::{Lit, Term, Var};
use crate::search::Context;
use crate::search::solver::Solver;
use paretoscope_oracle::{Answer, Call};

/// However rarely drifting succeeds, it is tried after this share of the fruitless restarts.
const LEAST_DRIFT_RATE: f64 = 0.05;
/// The weight of the latest attempt in the rate of drifting.
const DRIFT_LEARNING: f64 = 0.1;

/// The main trajectory, and the perturbed one that takes turns with it while it is stuck.
pub struct Trajectories {
    pub main: Trajectory,
    perturbed: Trajectory,
    /// Ticks owed to the perturbed trajectory: it gets as much work as the main one does while that is stuck.
    credit: i64,
    /// The ticks at which the present turn began.
    began: u64,
    /// The revision of the context's archive that the main trajectory has taken in.
    seen: u64,
}

impl Trajectories {
    pub async fn new(lns: &mut Lns<'_>) -> Self {
        let (main, perturbed) = (Trajectory::main(lns), Trajectory::perturbed(lns));
        let mut trajectories = Self { main, perturbed, credit: 0, began: 0, seen: 0 };
        trajectories.take_in(lns).await;
        trajectories
    }

    /// The trajectory that the next restart belongs to.
    pub fn begin_turn(&mut self, cx: &Context) -> &mut Trajectory {
        self.began = cx.ticks();
        if self.credit > 0 { &mut self.perturbed } else { &mut self.main }
    }

    /// After a restart: escapes if the main trajectory is stuck, and gives the perturbed one a new start if it
    /// is next and needs one.
    pub async fn end_turn(&mut self, lns: &mut Lns<'_>) {
        let cx = lns.cx;
        if self.credit > 0 {
            self.credit -= (cx.ticks() - self.began) as i64;
        } else if self.main.is_stuck() {
            lns.drift(&mut self.main).await;
            self.credit += (cx.ticks() - self.began) as i64;
        }
        self.take_in(lns).await;
        while lns.may_restart() && self.credit > 0 && self.perturbed.is_exhausted() {
            let began = cx.ticks();
            lns.perturb(&mut self.perturbed, &self.main).await;
            self.credit -= (cx.ticks() - began) as i64;
            self.take_in(lns).await;
        }
    }

    async fn take_in(&mut self, lns: &mut Lns<'_>) {
        let points = lns.cx.points_since(&mut self.seen);
        self.main.take_in(lns, points).await;
    }
}

impl<'a> Lns<'a> {
    /// Tries, about as often as it succeeds, to swap a solution for another that is no worse.
    async fn drift(&mut self, main: &mut Trajectory) {
        if !self.random.chance(self.drift_rate.max(LEAST_DRIFT_RATE)) {
            return;
        }
        let member = main.pool.select(self.cx.settings.selection, &mut self.random);
        let size = main.diversifying.size();
        let size = size - self.random.below(size / 2 + 1);
        let subproblem = self.relax_around(main, &member, size).await;
        let mut solver = self.load_shuffled(&subproblem).await;
        for (objective, value) in subproblem.formula.objectives.iter().zip(&member.values) {
            let saved = objective.linear.terms.iter().map(|term| Term::new(term.weight, !term.lit));
            solver.add_at_least(saved, objective.linear.greatest() - value);
        }
        let changed = |(index, &origin): (usize, &Var)| Var::new(index).lit(!member.assignment.value(origin));
        solver.add_clause(&subproblem.origins.iter().enumerate().map(changed).collect::<Vec<Lit>>());
        let moved =
            solver.solve(Call::limited(self.cx.settings.restart_conflicts)).await == Answer::Satisfiable;
        self.drift_rate += DRIFT_LEARNING * (f64::from(moved) - self.drift_rate);
        if moved {
            let (other, new) = self.offer_model(&solver, &subproblem, &member);
            self.cx.count("drifts", 1);
            self.cx.trace(|| narration::drifted(self, &member, &other.values, new)).await;
            if other.values == member.values { main.pool.replace(other) } else { main.insert(other) }
        }
    }

    /// Starts the perturbed search afresh, from a solution of the main trajectory with more scrambled than a restart can
    /// put back. It stays empty if the oracle finds none quickly.
    async fn perturb(&mut self, perturbed: &mut Trajectory, main: &Trajectory) {
        let member = main.pool.select(self.cx.settings.selection, &mut self.random);
        let subproblem = self.relax_around(main, &member, 2 * main.diversifying.size()).await;
        let mut solver = self.load_shuffled(&subproblem).await;
        perturbed.clear(self);
        if solver.solve(Call::limited(main.diversifying.conflict_limit())).await == Answer::Satisfiable {
            let (start, new) = self.offer_model(&solver, &subproblem, &member);
            self.cx.count("scouts", 1);
            self.cx.trace(|| narration::perturbed(self, &member, &start.values, new)).await;
            perturbed.insert(start);
        }
    }

    async fn relax_around(&mut self, main: &Trajectory, member: &Member, size: usize) -> Subproblem {
        let rule = if self.random.chance(0.5) { Rule::Linked } else { Rule::Supporting };
        self.cx.work(100 + main.pool.len() as u64).await;
        self.relaxer.relax(rule, size.min(self.incidence.whole_size()), &main.pool, member, &[]).await;
        self.projector.project(self.cx, member, &self.relaxer.units.list).await
    }

    /// An oracle that decides at random until conflicts teach it better.
    async fn load_shuffled<'b>(&mut self, subproblem: &'b Subproblem) -> Solver<'b>
    where
        'a: 'b,
    {
        let mut solver = subproblem.load(self.cx).await;
        for var in (0..subproblem.origins.len()).map(Var::new) {
            solver.set_phase(var.lit(self.random.chance(0.5)));
            solver.prioritise(var, self.random.unit());
        }
        solver
    }
}
