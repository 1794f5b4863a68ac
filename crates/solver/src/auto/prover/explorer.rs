//! One oracle at work on the uncovered region. It takes turns, each twice as long as the last, between
//! raising the objectives' lower bounds with cores and looking into boxes.

use std::cell::RefCell;

use super::goal::Goal;
use super::presolve::{Presolved, offer};
use super::region::{ExploredRegion, OPEN, loads};
use super::{AnswerRate, Style};
use crate::auto::ablation::uses;
use crate::cores::totalizer::Totalizers;
use crate::front::Gap;
use crate::model::{Formula, Lit, Var};
use crate::random::Random;
use crate::search::solver::Solver;
use crate::search::{Context, Ending, Stream};
use paretoscope_oracle::{Answer, Call};

/// Conflicts between looks at what other engines and workers have found, and between returns to a known solution.
const CONFLICTS_PER_CALL: u64 = 250;
/// Ticks for which a solution may be improved before the archive hears of it.
const DESCENT_TICKS: u64 = 1_000_000;
/// What finding a solution counts towards an explorer's rate of answers, against emptying a box.
pub const SOLUTION_CREDIT: f64 = 0.2;
/// While no solution is within the run's limits: the share of calls that only ask for one that is closer.
const APPROACHING_CALLS: f64 = 0.7;

pub struct Explorer<'a, 'r> {
    solver: Solver<'a>,
    presolved: Option<&'a Presolved>,
    style: Style,
    region: &'a RefCell<ExploredRegion<'r>>,
    answer_rate: &'a AnswerRate,
    goals: Vec<Goal<'a>>,
    totalizers: Totalizers,
    unpaid: Vec<Lit>,
    random: Random,
    /// The loads of the solution that is being improved.
    incumbent: Option<Vec<i64>>,
}

impl<'a, 'r> Explorer<'a, 'r> {
    pub async fn new(
        cx: &'a Context,
        formula: &'a Formula,
        presolved: Option<&'a Presolved>,
        style: Style,
        region: &'a RefCell<ExploredRegion<'r>>,
        answer_rate: &'a AnswerRate,
    ) -> Self {
        cx.announce("loading the constraints into the oracle");
        let mut solver = Solver::load_without_limits(cx, formula).await;
        solver.learn_cutting_planes(style == Style::CuttingPlanes);
        solver.shrink_learned_clauses(uses(cx, "Shrinking of learned clauses"));
        let goals =
            formula.objectives.iter().map(|objective| Goal::new(&mut solver, objective, style)).collect();
        Self {
            solver,
            presolved,
            style,
            region,
            answer_rate,
            goals,
            totalizers: Totalizers::default(),
            unpaid: if uses(cx, "Unpaid literals first") { unpaid_literals(formula) } else { Vec::new() },
            random: cx.random(Stream::ProverPhases),
            incumbent: None,
        }
    }

    pub async fn run(mut self) -> Ending {
        let cx = self.solver.cx;
        self.prefer_unpaid();
        if cx.front_size() == 0 {
            cx.announce("looking for a first solution");
            self.look_within(&vec![OPEN; self.goals.len()]).await;
        }
        let mut turn = self.solver.cx.tuning.first_turn + 4 * self.solver.spent();
        loop {
            self.hold_limits();
            cx.announce("raising lower bounds with unsatisfiable cores");
            if self.has_priorities() {
                self.raise_next_priority(turn).await;
            } else if uses(cx, "Core boosting") {
                self.raise_lower_bounds(turn).await;
            }
            cx.announce(match self.style {
                Style::Clauses => "ruling out better points by learning clauses",
                Style::CuttingPlanes => "ruling out better points with cutting planes",
            });
            let deadline = self.solver.spent() + turn;
            while self.solver.spent() < deadline {
                let Some(limits) = self.next_box() else { return Ending::Proven };
                self.look_within(&limits).await;
            }
            turn = turn.saturating_mul(2);
        }
    }

    /// Has the unpaid literals decided first, in a random order so that workers find different points.
    fn prefer_unpaid(&mut self) {
        for &lit in &self.unpaid {
            self.solver.set_phase(lit);
            self.solver.prioritise(lit.var(), 1.0 + self.random.unit());
        }
        self.pin_unpaid(true);
    }

    /// Pinning their phases gives much better solutions in easy calls, but slows down hard ones and cutting planes.
    fn pin_unpaid(&mut self, pins: bool) {
        let pins = pins && self.style == Style::Clauses;
        self.unpaid
            .iter()
            .for_each(|lit| self.solver.pin_phase(lit.var(), pins.then_some(lit.is_positive())));
    }

    /// Gives the objectives about `ticks` ticks each, fewer when there are many.
    async fn raise_lower_bounds(&mut self, ticks: u64) {
        let share = 2 * ticks / self.goals.len().max(2) as u64;
        for (objective, goal) in self.goals.iter_mut().enumerate() {
            goal.cores.raise(&mut self.solver, self.presolved, &mut self.totalizers, share).await;
            self.region.borrow_mut().note_lower_bound(objective, goal.cores.lower_bound());
        }
        if let [goal] = &self.goals[..] {
            // With a tolerance, the cores ignore solutions that are only a little better than the archive's.
            if self.solver.cx.tolerance == Gap::ZERO {
                self.solver.cx.raise_lower_bound(goal.lowest_cost());
            }
        } else if self.goals.iter().all(|goal| goal.cores.is_optimal) {
            // Where the objectives do not conflict, this one call finds the whole front.
            let ideal: Vec<i64> = self.goals.iter().map(|goal| goal.cores.lower_bound()).collect();
            self.region.borrow_mut().catch_up();
            if !self.region.borrow().is_empty(&ideal) {
                self.look_within(&ideal).await;
            }
        }
    }

    /// Whether the run has limits, and no solution within them yet.
    fn is_approaching(&self) -> bool {
        self.solver.cx.front_size() == 0 && self.region.borrow().everywhere.iter().any(|&limit| limit != OPEN)
    }

    /// Once there is a solution within the run's limits, those outside are of no more use.
    fn hold_limits(&mut self) {
        let limits = if self.is_approaching() { Vec::new() } else { self.region.borrow().everywhere.clone() };
        limits.into_iter().enumerate().for_each(|(objective, limit)| self.hold(objective, limit));
    }

    /// Limits an objective for good.
    fn hold(&mut self, objective: usize, limit: i64) {
        if limit != OPEN {
            let held = self.goals[objective].at_most(&mut self.solver, limit);
            self.solver.add_clause(&[held]);
        }
    }

    fn has_priorities(&self) -> bool {
        !self.solver.cx.scope.order().is_empty()
    }

    /// Gives about `ticks` ticks to the first objective that is not settled. Those before it are held at their best
    /// for good, so that its cores rest on that.
    async fn raise_next_priority(&mut self, ticks: u64) {
        self.region.borrow_mut().catch_up();
        let Some((next, limits)) = self.region.borrow().next_priority() else { return };
        for &settled in self.solver.cx.scope.order().iter().take_while(|&&objective| objective != next) {
            self.hold(settled, limits[settled]);
        }
        let cores = &mut self.goals[next].cores;
        cores.raise(&mut self.solver, self.presolved, &mut self.totalizers, ticks).await;
        self.region.borrow_mut().note_lower_bound(next, cores.lower_bound());
    }

    fn next_box(&mut self) -> Option<Vec<i64>> {
        // The other calls ask for the limits themselves, which is the quicker way to show that nothing is within them.
        let approaches = self.is_approaching() && self.random.chance(APPROACHING_CALLS);
        let mut region = self.region.borrow_mut();
        region.catch_up();
        if approaches && !region.is_empty(&region.everywhere) && !self.solver.is_refuted() {
            return Some(region.next_approach());
        } else if self.has_priorities() {
            return region.next_priority().map(|(_, limits)| limits).filter(|_| !self.solver.is_refuted());
        }
        let best = self.incumbent.take().and_then(|incumbent| region.best_within(&incumbent));
        self.incumbent = best.filter(|best| !region.is_empty(best));
        self.incumbent.clone().or_else(|| region.next_box()).filter(|_| !self.solver.is_refuted())
    }

    /// Makes one bounded attempt to find an uncovered solution within `limits`, or to show there is none.
    async fn look_within(&mut self, limits: &[i64]) {
        let (cx, blocking) = (self.solver.cx, self.block_points_within(limits));
        let bounded = || limits.iter().copied().enumerate().filter(|&(_, limit)| limit != OPEN);
        let assumptions: Vec<Lit> =
            bounded().map(|(goal, limit)| self.goals[goal].at_most(&mut self.solver, limit)).collect();
        self.solver.set_assumptions(&assumptions);
        let mut answer = self.solver.solve(Call::limited(cx.tuning.easy_conflicts)).await;
        if answer == Answer::Unknown {
            for (goal, limit) in bounded().chain(blocking).filter(|_| uses(cx, "Bounds on the remainder")) {
                self.goals[goal].reinforce(&mut self.solver, &mut self.totalizers, limit);
                self.solver.settle().await;
            }
            self.pin_unpaid(false);
            if uses(cx, "Phases from a near solution") {
                self.start_near_a_solution(limits);
            }
            answer = self.solver.solve(Call::limited(CONFLICTS_PER_CALL)).await;
            self.pin_unpaid(true);
        }
        match answer {
            Answer::Satisfiable => self.descend().await,
            Answer::Unsatisfiable => {
                self.answer_rate.earn(1.0);
                self.region.borrow_mut().note_empty(limits);
            }
            // With two objectives, the boxes on either side of a point settle whether it is optimal.
            Answer::Unknown if self.goals.len() <= 2 => self.incumbent = None,
            Answer::Unknown => {}
        }
    }

    /// Takes the phases from a known solution just outside the box, since one inside probably resembles it.
    fn start_near_a_solution(&mut self, limits: &[i64]) {
        let region = self.region.borrow();
        let Some(model) = region.nearest_solution(limits, self.random.below(1 << 30)) else { return };
        let variables = self.presolved.map_or(self.solver.formula.variables(), Presolved::kept_variables);
        for var in (0..variables).map(Var::new) {
            let value =
                self.presolved.map_or_else(|| model.value(var), |presolved| presolved.value_in(model, var));
            self.solver.set_phase(var.lit(value));
        }
        self.solver.cx.charge(variables as u64 / 4);
    }

    /// Improves the model just found for as long as that is easy. Only the last is offered, since checking one can take
    /// longer than finding it.
    async fn descend(&mut self) {
        let cx = self.solver.cx;
        // Under an order of priorities, a step down may well be worse in a later objective.
        let descends = self.is_approaching() || cx.front_size() > 0 && !self.has_priorities();
        let deadline = self.solver.spent() + if descends { DESCENT_TICKS } else { 0 };
        loop {
            self.answer_rate.earn(SOLUTION_CREDIT);
            let model = self.solver.assignment();
            let loads = loads(cx, self.solver.formula, &model);
            let mut answer = Answer::Unknown;
            if self.solver.spent() < deadline && uses(cx, "Descent before the archive") {
                let [no_worse, better] = [0, 1].map(|less| {
                    let goals = self.goals.iter_mut().zip(&loads);
                    goals
                        .map(|(goal, load)| goal.at_most(&mut self.solver, load - less))
                        .collect::<Vec<Lit>>()
                });
                self.solver.set_assumptions(&no_worse);
                self.solver.require_any(&better);
                answer = self.solver.solve(Call::limited(cx.tuning.easy_conflicts)).await;
            }
            if answer == Answer::Satisfiable {
                continue;
            }
            offer(cx, model, self.presolved);
            if answer == Answer::Unsatisfiable {
                self.answer_rate.earn(1.0);
                self.region.borrow_mut().note_empty(&loads);
            }
            return self.incumbent = Some(loads);
        }
    }

    /// Blocks what the known points within `limits` cover. Returns the bounds that those clauses use.
    fn block_points_within(&mut self, limits: &[i64]) -> Vec<(usize, i64)> {
        let mut used = Vec::new();
        for (point, is_new) in self.region.borrow().points_within(limits, self.style) {
            let better = point.iter().map(|load| load - 1).enumerate();
            used.extend(better.clone());
            if is_new {
                let clause: Vec<Lit> =
                    better.map(|(goal, limit)| self.goals[goal].at_most(&mut self.solver, limit)).collect();
                self.solver.add_clause(&clause);
            }
        }
        used
    }
}

/// The literals that spare some objective a term and cost none.
fn unpaid_literals(formula: &Formula) -> Vec<Lit> {
    let terms = formula.objectives.iter().flat_map(|objective| &objective.linear.terms);
    let mut paid: Vec<Lit> = terms.map(|term| term.lit).collect();
    paid.sort_unstable();
    paid.dedup();
    paid.chunk_by(|a, b| a.var() == b.var()).filter(|same| same.len() == 1).map(|same| !same[0]).collect()
}
