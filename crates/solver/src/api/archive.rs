//! The archive for an algorithm that is written outside the library.

use crate::sorting::Sorting;
use std::sync::Arc;

use super::{Problem, Solution};
use crate::Error;
use crate::front::ParetoSet;
use crate::model::{self, Cost, Point};

/// The non-dominated solutions among those offered, one for each cost vector. Each is checked against the problem,
/// and its costs are worked out here.
pub struct Archive {
    problem: Problem,
    points: ParetoSet<Cost, Arc<Point>>,
}

impl Archive {
    /// An empty archive for solutions of `problem`.
    pub fn new(problem: &Problem) -> Self {
        Self { problem: problem.clone(), points: ParetoSet::new(problem.instance().objectives()) }
    }

    /// Checks a solution, such as [a model of the oracle](crate::oracle::Model::solution), and keeps it unless an
    /// archived one is at least as good in every objective. Says whether it was kept.
    ///
    /// # Errors
    /// If it is no solution of the problem.
    pub fn offer(&mut self, solution: &model::Solution) -> Result<bool, Error> {
        let point = Arc::new(self.problem.instance().check(solution.clone())?);
        Ok(self.points.insert(&point.costs, point.clone(), drop))
    }

    /// The number of solutions in it.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether it has no solution.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The solutions, from the best in the first objective to the worst.
    pub fn solutions(&self) -> Vec<Solution> {
        self.problem.solutions(&self.points())
    }

    /// The same solutions as the solver holds them, which [`Run::start_from`](crate::Run::start_from) takes.
    pub fn points(&self) -> Vec<Arc<Point>> {
        let mut points: Vec<Arc<Point>> = self.points.iter().map(|(_, point)| point.clone()).collect();
        points.order_by(|a, b| a.costs.cmp(&b.costs));
        points
    }

    /// As [`Front::hypervolume`](crate::Front::hypervolume).
    ///
    /// # Errors
    /// Unless the reference point has one finite cost for each objective.
    pub fn hypervolume(&self, reference_point: &[f64]) -> Result<f64, Error> {
        self.problem.hypervolume(&self.points(), reference_point)
    }

    /// As [`Front::igd`](crate::Front::igd).
    ///
    /// # Errors
    /// Unless each reference point has one finite cost for each objective.
    pub fn igd(&self, reference_set: &[impl AsRef<[f64]>]) -> Result<Option<f64>, Error> {
        self.problem.igd(&self.points(), reference_set)
    }
}
