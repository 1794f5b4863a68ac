//! Two ways to the next tie of a point, or to the proof that there is none. The oracle is quick where ties are many.
//! The engines of `auto` are for instances that are hard because of their numbers.

use std::cell::RefCell;
use std::sync::Arc;

use paretoscope_oracle::{Answer, Call};

use super::Task;
use crate::Scope;
use crate::format::result::Presenter;
use crate::model::{Assignment, Instance, Lit, Point, Relation, Solution, Term, Tsp, Var, Variable, legs};
use crate::run::Driver;
use crate::search::solver::{Solver, Subject};
use crate::search::space::assignment_of;
use crate::search::{Context, Ending, WorkerId};
use crate::settings::Settings;

pub struct Finder<'a> {
    subject: &'a Subject<'a>,
    solver: Solver<'a>,
    /// The variables of a formula in which two solutions have to differ.
    decisions: Vec<Var>,
}

fn decisions(instance: &Instance) -> Vec<Var> {
    let bits = |variable| match variable {
        Variable::Boolean(var, _) => vec![var],
        Variable::Integer(integer) if integer.kind.is_whole() => {
            integer.value.terms.iter().map(|term| term.lit.var()).collect()
        }
        Variable::Integer(_) => Vec::new(),
    };
    Presenter::new(instance).all_variables().flat_map(bits).collect()
}

impl<'a> Finder<'a> {
    pub async fn new(cx: &'a Context, subject: &'a Subject<'a>) -> Self {
        Self {
            subject,
            solver: Solver::load(cx, subject.formula()).await,
            decisions: decisions(&cx.instance),
        }
    }

    pub fn loading_ticks(&self) -> u64 {
        self.solver.spent()
    }

    /// The clause that rules out this solution and no other.
    fn other_than(&self, solution: &Solution) -> Vec<Lit> {
        self.solver.cx.charge(self.decisions.len() as u64);
        match (solution, self.subject) {
            (Solution::Assignment(assignment), _) => {
                self.decisions.iter().map(|&var| var.lit(!assignment.value(var))).collect()
            }
            (Solution::Placement(servers), Subject::Vmc(_, encoded)) => {
                let placed =
                    servers.iter().enumerate().filter_map(|(vm, &server)| encoded.placed(vm, server));
                placed.map(|lit| !lit).collect()
            }
            (Solution::Tour(tour), _) => legs(tour).map(|[a, b]| Tsp::road(a, b).negative()).collect(),
            _ => unreachable!("a placement is a solution of VMC"),
        }
    }

    fn checked(&self, model: &Assignment) -> Option<Point> {
        let instance = &self.solver.cx.instance;
        self.solver.cx.charge(50 + instance.weight() / 5);
        instance.check(self.subject.solution(model)).ok()
    }

    fn rule_out(&mut self, guard: Lit, solution: &Solution) {
        let mut clause = self.other_than(solution);
        clause.push(!guard);
        self.solver.add_clause(&clause);
    }

    /// Holds each linear objective at the point's cost, and lists solutions for about `ticks` ticks. Ratios are
    /// compared afterwards.
    pub async fn ask_oracle(&mut self, task: &RefCell<Task>, ticks: u64) {
        let (cx, point) = (self.solver.cx, task.borrow().ties.point.clone());
        let guard = self.solver.new_guard();
        for (objective, cost) in self.subject.formula().objectives.iter().zip(&point.costs) {
            let (linear, value) = (&objective.linear, cost.floor_of_multiple(objective.scale));
            if objective.ratios.is_empty() {
                self.solver.add_at_least_if(guard, linear.terms.iter().copied(), value - linear.constant);
                self.solver.add_at_least_if(guard, linear.negated().terms, linear.greatest() - value);
            }
        }
        task.borrow().known().for_each(|known| self.rule_out(guard, &known.solution));
        // A tie probably resembles the point.
        self.other_than(&point.solution).into_iter().for_each(|lit| self.solver.set_phase(!lit));
        let deadline = cx.ticks().saturating_add(ticks);
        while task.borrow().is_open() && cx.ticks() < deadline {
            self.solver.set_assumptions(&[guard]);
            match self.solver.solve_within(Call::default(), deadline - cx.ticks()).await {
                Answer::Satisfiable => {
                    let Some(found) = self.checked(&self.solver.assignment()) else { break };
                    self.rule_out(guard, &found.solution);
                    task.borrow_mut().take(found);
                }
                Answer::Unsatisfiable => task.borrow_mut().is_exhausted = true,
                Answer::Unknown => break,
            }
        }
        self.solver.release(guard);
        self.solver.settle().await;
    }

    /// For about `ticks` ticks, has `auto` look for solutions that are not known and no worse than the point.
    pub async fn ask_auto(&self, task: &RefCell<Task>, ticks: u64) {
        let (cx, formula) = (self.solver.cx, self.subject.formula());
        let deadline = cx.ticks().saturating_add(ticks);
        // Only the oracle knows that roads have to make one tour.
        let applies = || formula.circuit.is_none() && task.borrow().is_open() && !task.borrow().is_dominated;
        while applies() && cx.ticks() < deadline {
            let Some(mut run) = self.start_auto(&task.borrow()) else { return };
            let update = loop {
                let before = run.ticks();
                run.advance();
                cx.work(1 + run.ticks() - before).await;
                let update = run.take_update();
                if !update.points.is_empty() || update.end.is_some() || cx.ticks() >= deadline {
                    break update;
                }
            };
            let task = &mut task.borrow_mut();
            match update.points.first() {
                Some(found) => {
                    let is_tie = self.checked(assignment_of(found)).is_some_and(|found| task.take(found));
                    task.is_dominated = !is_tie;
                }
                None => return task.is_exhausted = update.end == Some(Ok(Ending::Proven)),
            }
        }
    }

    fn start_auto(&self, task: &Task) -> Option<Driver> {
        let mut formula = self.subject.formula().clone();
        // The engines that search an integer model itself would not see the clauses below.
        formula.model = None;
        for known in task.known() {
            let mut terms =
                self.other_than(&known.solution).into_iter().map(|lit| Term::new(1, lit)).collect();
            formula.add_constraint(&mut terms, Relation::AtLeast, 1, 0).ok()?;
        }
        self.solver.cx.charge(1000 + (formula.terms() + formula.variables()) as u64);
        let cx = Context::new(Arc::new(Instance::Formula(formula)), Settings::default(), WorkerId::ALONE);
        Some(Driver::within(cx.within(Scope::up_to(&task.ties.point.costs))))
    }
}
