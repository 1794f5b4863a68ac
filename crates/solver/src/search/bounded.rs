//! An oracle that is asked for solutions within bounds on the objectives, and archives each one.

use super::space::Space;
use super::steering::prefer_cheap;
use crate::model::{Formula, Lit, Solution};
use crate::search::Context;
use crate::search::solver::{Bounds, Solver};
use crate::trace::Step;
use paretoscope_oracle::{Answer, Call};

pub struct BoundedSolver<'a> {
    pub solver: Solver<'a>,
    pub space: Space<'a>,
    bounds: Vec<Bounds<'a>>,
}

/// A solution that the oracle has just found.
pub struct Found {
    pub values: Vec<i64>,
    /// Nothing in the archive covered it.
    pub new: bool,
}

impl Found {
    /// A step that lands this solution on the plot.
    pub fn step(&self, space: Space<'_>, line: usize, sentence: String) -> Step {
        space.landing(Step::new(line, sentence), &self.values, self.new)
    }
}

impl<'a> BoundedSolver<'a> {
    pub async fn load(cx: &'a Context, formula: &'a Formula) -> Self {
        let mut solver = Solver::load(cx, formula).await;
        prefer_cheap(&mut solver).await;
        let bounds = formula.objectives.iter().map(|objective| Bounds::new(&mut solver, objective)).collect();
        Self { solver, space: Space { formula }, bounds }
    }

    /// A literal that holds the value of `objective` to `value` at most.
    pub fn at_most(&mut self, objective: usize, value: i64) -> Lit {
        let bounds = &mut self.bounds[objective];
        let lit = bounds.at_most(&mut self.solver, value - bounds.objective.linear.constant);
        // A bound that nothing asks for must not be taken up by a decision.
        self.solver.pin_phase(lit.var(), Some(false));
        lit
    }

    /// For each objective, a literal that makes it beat its entry of `values`.
    pub fn better_than(&mut self, values: &[i64]) -> Vec<Lit> {
        values.iter().enumerate().map(|(objective, value)| self.at_most(objective, value - 1)).collect()
    }

    /// From now on, some objective must beat `values`.
    pub fn block(&mut self, values: &[i64]) {
        let better = self.better_than(values);
        self.solver.block(&better);
    }

    /// Blocks every archived point, and returns their values.
    pub async fn block_archive(&mut self) -> Vec<Vec<i64>> {
        let (cx, mut blocked) = (self.solver.cx, Vec::new());
        for point in cx.points_since(&mut 0) {
            let values = self.space.values_of(&point);
            self.block(&values);
            blocked.push(values);
            cx.work(self.space.formula.variables() as u64).await;
        }
        blocked
    }

    /// A solution under these bounds, if there is one.
    pub async fn find(&mut self, assumptions: &[Lit]) -> Option<Found> {
        self.find_with(assumptions, Call::default()).await
    }

    pub async fn find_with(&mut self, assumptions: &[Lit], call: Call) -> Option<Found> {
        let cx = self.solver.cx;
        self.solver.set_assumptions(assumptions);
        cx.count("oracle_calls", 1);
        if self.solver.ask(call).await != Answer::Satisfiable {
            return None;
        }
        let model = self.solver.assignment();
        Some(Found { values: self.space.values(&model), new: cx.offer(Solution::Assignment(model)) })
    }
}
