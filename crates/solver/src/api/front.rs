//! The result of a run, and its solutions in the file's own terms.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use super::Problem;
use crate::diagnosis::Effort;
use crate::format::advice::Diagnosis;
use crate::format::origin::RELEASE;
use crate::format::result::{Outcome, Presenter, StatedResult};
use crate::format::table::Columns;
use crate::format::written;
use crate::front::{Gap, Status, hypervolume, igd};
use crate::model::{self, Cost, Point};
use crate::run::locks;
use crate::{Error, ErrorKind, Ties, ties};

/// Without a limit on time or ticks, the search for ties gets this many ticks, which is 10 to 20 seconds, and this
/// multiple of the run's own.
const TICKS_FOR_TIES: u64 = 1_000_000_000;
const MULTIPLE_FOR_TIES: u64 = 20;

/// The result of a search: one checked solution for each non-dominated cost vector that it found.
#[derive(Clone)]
pub struct Front {
    problem: Problem,
    outcome: Outcome,
    diagnosis: Option<Diagnosis>,
    /// Empty unless they were asked for.
    ties: Vec<Ties>,
    /// The release that made the run.
    version: Option<String>,
}

impl fmt::Debug for Front {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Front")
            .field("status", &self.status())
            .field("solutions", &self.solutions())
            .finish()
    }
}

impl Problem {
    /// Checks a stated result: each solution, its costs, and that none dominates another. Whether the front is
    /// complete cannot be checked without solving, so the status and the gap are taken as stated.
    ///
    /// # Errors
    /// With the first thing that is wrong.
    pub fn verify(&self, result: &StatedResult) -> Result<Front, Error> {
        let wrong = |cause| Error::new(ErrorKind::WrongSolution, cause);
        let outcome = result.verify(self.instance()).map_err(wrong)?;
        let ties = result.ties(self.instance()).map_err(wrong)?;
        Ok(Front { version: result.version.clone(), ties, ..Front::new(self.clone(), outcome) })
    }

    /// Reads a result's JSON, and [verifies](Problem::verify) it under the result's own migration budget.
    ///
    /// # Errors
    /// If the JSON is malformed, or the result is wrong.
    pub fn read_result(&self, json: impl AsRef<[u8]>) -> Result<Front, Error> {
        let result = StatedResult::read(json.as_ref())?;
        let settings = result.settings().map_err(|cause| Error::new(ErrorKind::Setting, cause))?;
        self.with_migration_budget(settings.migration_budget).verify(&result)
    }

    /// The ties of an outcome's points, as many as its setting `ties` asks for. The search ends after `ticks` ticks, or
    /// when `go_on` says no. That is told the number of ties so far, about once a millisecond.
    ///
    /// The outcome has to be one of this problem, from a [`Front`].
    pub fn ties(&self, outcome: &Outcome, ticks: u64, go_on: &mut dyn FnMut(usize) -> bool) -> Vec<Ties> {
        let Outcome { settings, front, status, .. } = outcome;
        let Some(most) = settings.ties.map(|most| most as usize) else { return Vec::new() };
        let problem = self.with_migration_budget(settings.migration_budget);
        let request = ties::Request { most, are_optimal: *status == Status::Complete, ticks, go_on };
        let locked = locks::under(problem.shared(), &settings.locks);
        locked.map(|locked| ties::find(locked, front, request)).unwrap_or_default()
    }

    /// Points of this problem, in its own names and signs.
    pub fn solutions<'a>(&self, points: impl IntoIterator<Item = &'a Arc<Point>>) -> Vec<Solution> {
        let presenter = Presenter::new(self.instance());
        points.into_iter().map(|point| Solution::new(&presenter, point)).collect()
    }

    /// Turns costs in the file's own signs into minimised ones.
    fn minimised(&self, costs: &[f64]) -> Result<Vec<f64>, Error> {
        let axes = self.instance().axes();
        if costs.len() != axes.len() || !costs.iter().all(|cost| cost.is_finite()) {
            let cause =
                format!("a reference point needs a finite cost for each of {} objectives", axes.len());
            return Err(Error::new(ErrorKind::Input, cause));
        }
        Ok(axes.iter().zip(costs).map(|(axis, &cost)| if axis.maximise { -cost } else { cost }).collect())
    }

    pub(super) fn hypervolume(&self, points: &[Arc<Point>], reference: &[f64]) -> Result<f64, Error> {
        Ok(hypervolume(&approximate(points), &self.minimised(reference)?))
    }

    pub(super) fn igd(&self, points: &[Arc<Point>], set: &[impl AsRef<[f64]>]) -> Result<Option<f64>, Error> {
        let set: Result<Vec<_>, _> = set.iter().map(|costs| self.minimised(costs.as_ref())).collect();
        Ok(igd(&approximate(points), &set?))
    }
}

fn approximate(points: &[Arc<Point>]) -> Vec<Vec<f64>> {
    points.iter().map(|point| point.approximate_costs()).collect()
}

impl Front {
    pub(super) fn new(problem: Problem, outcome: Outcome) -> Self {
        Self { problem, outcome, diagnosis: None, ties: Vec::new(), version: Some(RELEASE.into()) }
    }

    /// The problem that was solved, with the run's migration budget.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Whether the front is proven. Under the settings `limits` and `lexicographic`, it speaks of what they ask for.
    pub fn status(&self) -> Status {
        self.outcome.status
    }

    /// A proven percentage: every feasible solution is at most that much better, in any objective, than one of
    /// these. It is 0 for a complete front. Under `limits` it speaks of the solutions within them, and under
    /// `lexicographic` there is none.
    pub fn gap(&self) -> Option<f64> {
        self.outcome.gap.map(Gap::percent)
    }

    /// For VMC, a value of each objective that no solution can beat.
    pub fn bounds(&self) -> Option<Vec<f64>> {
        Presenter::new(self.problem.instance()).bounds(&self.outcome)
    }

    /// The solutions, from the best in the first objective to the worst.
    pub fn solutions(&self) -> Vec<Solution> {
        let presenter = Presenter::new(self.problem.instance());
        let mut solutions: Vec<_> =
            self.points().iter().map(|point| Solution::new(&presenter, point)).collect();
        for (solution, ties) in solutions.iter_mut().zip(&self.ties) {
            solution.ties = ties.others.iter().map(|tie| Solution::new(&presenter, tie)).collect();
            solution.ties_complete = ties.complete;
        }
        solutions
    }

    /// The same solutions as the solver holds them, which [`Run::start_from`](crate::Run::start_from) takes.
    pub fn points(&self) -> &[Arc<Point>] {
        &self.outcome.front
    }

    /// The points together with the run's settings, time and counters.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The volume that the front dominates up to a reference point, which is in the file's own scale and signs.
    /// It is [an estimate](crate::front::hypervolume_is_exact) for very many objectives.
    ///
    /// # Errors
    /// Unless the reference point has one finite cost for each objective.
    pub fn hypervolume(&self, reference_point: &[f64]) -> Result<f64, Error> {
        self.problem.hypervolume(self.points(), reference_point)
    }

    /// The inverted generational distance: how far a point of the reference set is from the front, on average.
    /// The set is in the file's own scale and signs. There is no value if it or the front is empty.
    ///
    /// # Errors
    /// Unless each reference point has one finite cost for each objective.
    pub fn igd(&self, reference_set: &[impl AsRef<[f64]>]) -> Result<Option<f64>, Error> {
        self.problem.igd(self.points(), reference_set)
    }

    /// Looks for the [`Front::diagnosis`] of an infeasible problem, for a second or two or until `go_on` says no.
    /// [`Problem::solve`] has done this already.
    pub fn diagnose(&mut self, go_on: impl FnMut() -> bool) {
        if self.status() == Status::Infeasible {
            self.diagnosis = self.problem.diagnose(&self.outcome.settings, Effort::AFTER_A_RUN, go_on);
        }
    }

    /// Why there is no solution, if the status is [`Status::Infeasible`] and a short answer was found.
    pub fn diagnosis(&self) -> Option<&Diagnosis> {
        self.diagnosis.as_ref()
    }

    /// Looks for the [`Front::ties`], if the setting `ties` asks for them. It ends when all are found, when `go_on`
    /// says no, or after as many ticks as the tick limit. With no limit on time or ticks, it gives up after 10 to 20
    /// seconds and 20 times the work of the run. [`Problem::solve`] has done this already.
    ///
    /// `go_on` is told the number of ties so far.
    pub fn find_ties(&mut self, mut go_on: impl FnMut(usize) -> bool) {
        let Outcome { settings, stats, .. } = &self.outcome;
        let spent = stats.get("ticks").copied().unwrap_or_default();
        let usual = spent.saturating_mul(MULTIPLE_FOR_TIES).saturating_add(TICKS_FOR_TIES);
        let ticks =
            settings.tick_limit.unwrap_or(if settings.time_limit.is_some() { u64::MAX } else { usual });
        self.ties = self.problem.ties(&self.outcome, ticks, &mut go_on);
    }

    /// For each of the [`Front::points`], other solutions with its costs. It is empty unless they were asked for.
    pub fn ties(&self) -> &[Ties] {
        &self.ties
    }

    /// The result JSON, as `paretoscope solve --json` prints it.
    pub fn to_json(&self) -> String {
        let mut presenter = self.problem.presenter();
        presenter.advice.diagnosis = self.diagnosis.clone();
        presenter.origin.version = self.version.clone();
        presenter.ties = self.ties.clone();
        presenter.json(&self.outcome)
    }

    /// The front as CSV, as `paretoscope solve --csv` prints it.
    pub fn to_csv(&self) -> String {
        let presenter = Presenter { ties: self.ties.clone(), ..Presenter::new(self.problem.instance()) };
        written(|out| presenter.write_outcome_csv(out, &self.outcome, Columns::Solution))
    }
}

/// One solution on a front.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// In the file's own order, scale and sign.
    pub costs: Vec<f64>,
    /// The same costs as integers or fractions `p/q`.
    pub exact: Vec<String>,
    /// The names of the 0-1 variables that are true; empty for VMC.
    pub true_variables: Vec<String>,
    /// For an integer model, each integer or binary variable that is not 0; otherwise empty.
    pub values: BTreeMap<String, i64>,
    /// Likewise for the continuous variables.
    pub continuous_values: BTreeMap<String, f64>,
    /// For VMC, the number of each VM's server; otherwise empty.
    pub placement: Vec<u32>,
    /// For TSPLIB maps, the file's numbers of the cities in visiting order.
    pub tour: Vec<u32>,
    /// With the setting `ties`, other solutions that have these costs.
    pub ties: Vec<Solution>,
    /// With that setting, whether it is proven that there are no more.
    pub ties_complete: bool,
}

impl Solution {
    fn new(presenter: &Presenter, point: &Point) -> Self {
        let exact = presenter.costs(point);
        let mut solution = Self {
            costs: exact.iter().map(Cost::to_f64).collect(),
            exact: exact.iter().map(Cost::to_string).collect(),
            tour: presenter.tour(point).unwrap_or_default(),
            ..Self::default()
        };
        match &point.solution {
            model::Solution::Assignment(assignment) => solution.assign(presenter, assignment),
            model::Solution::Placement(servers) => solution.placement = servers.clone(),
            model::Solution::Tour(_) => {}
        }
        solution
    }

    fn assign(&mut self, presenter: &Presenter, assignment: &model::Assignment) {
        self.true_variables = presenter.true_names(assignment).map(String::from).collect();
        for variable in presenter.model.iter().flat_map(|model| &model.variables) {
            let (name, steps) = (&variable.name, variable.value.value(assignment));
            if steps != 0 && !variable.kind.is_whole() {
                self.continuous_values.insert(name.clone(), variable.amount(steps).to_f64());
            } else if steps != 0 {
                self.values.insert(name.clone(), steps);
            }
        }
    }
}
