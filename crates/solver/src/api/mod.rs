//! The public face of the library. Its types wrap the internal ones, which can therefore change.

pub mod threads;

use std::collections::BTreeMap;
use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::Instant;

use crate::diagnosis::{Effort, diagnose};
use crate::format::advice::Advice;
pub use crate::format::advice::{Citation, ConstraintSet, Diagnosis, Warning};
use crate::format::result::{Outcome, Presenter};
use crate::format::{self, ReadError};
use crate::model::{self, Cost, Instance};
use crate::problem::Recipe;
use crate::settings::Settings;

/// Bad input, a bad setting, or an algorithm that does not apply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(ReadError);

impl Error {
    fn new(cause: impl ToString) -> Self {
        Self(ReadError::whole(cause.to_string()))
    }

    /// The line and column of a fault in a file's text, both counted from 1.
    pub fn position(&self) -> Option<(u32, u32)> {
        (self.0.line > 0).then_some((self.0.line, self.0.column))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for Error {}

/// How to solve: the algorithm, its settings and the limits. By default, `auto` runs until it has a proof.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options(Settings);

impl Options {
    /// Changes one setting. Keys and values are those of the command line, without the dashes.
    ///
    /// # Errors
    /// If there is no such setting, or the value does not suit it.
    pub fn set(mut self, key: &str, value: impl fmt::Display) -> Result<Self, Error> {
        self.0.set(key, &value.to_string()).map_err(Error::new)?;
        Ok(self)
    }
}

/// An instance that is ready to solve. Cloning it is cheap.
#[derive(Clone)]
pub struct Problem(Arc<Instance>, Arc<[Warning]>);

impl fmt::Debug for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Problem").field("objectives", &self.objectives()).finish_non_exhaustive()
    }
}

impl Problem {
    /// Reads the contents of an OPB, MCNF, WCNF, VMC, LP, MPS, MathOptFormat or MathProg file, which
    /// may be packed with gzip or xz.
    ///
    /// # Errors
    /// If the text is malformed, ambiguous or past a limit.
    pub fn read(contents: impl AsRef<[u8]>) -> Result<Self, Error> {
        let text = format::decode(contents.as_ref()).map_err(Error)?;
        let instance = format::read_text(&text).map_err(Error)?;
        let warnings = format::warnings::of(&text, &instance).into();
        Ok(Self(Arc::new(instance), warnings))
    }

    /// Generates an instance from a recipe such as `"vmc servers=32 load=75 seed=2"`.
    ///
    /// # Errors
    /// If the family or a parameter is unknown, or a value is out of range.
    pub fn generate(recipe: &str) -> Result<Self, Error> {
        Self::read(recipe.parse::<Recipe>().map_err(Error::new)?.text())
    }

    /// The names of the objectives, in the order of every solution's costs.
    pub fn objectives(&self) -> Vec<String> {
        format::stated_axes(&self.0).into_iter().map(|axis| axis.name).collect()
    }

    /// How the file was understood where its author might expect otherwise, each with its line.
    pub fn notices(&self) -> Vec<(u32, String)> {
        Presenter::new(&self.0).notices.iter().map(|notice| (notice.line, notice.text.clone())).collect()
    }

    /// Doubts about the model, such as a likely typo. They never change a result.
    pub fn warnings(&self) -> &[Warning] {
        &self.1
    }

    /// Searches until the front is proven or a limit is reached.
    ///
    /// # Errors
    /// If the algorithm does not apply, or a feasible solution leaves a ratio undefined.
    pub fn solve(&self, options: &Options) -> Result<Front, Error> {
        self.solve_with(options, |_| ControlFlow::Continue(()))
    }

    /// Like [`Problem::solve`], and calls `watch` many times a second with the size of the front so far.
    /// The search stops when that breaks.
    ///
    /// # Errors
    /// As for [`Problem::solve`].
    pub fn solve_with(
        &self,
        options: &Options,
        mut watch: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Result<Front, Error> {
        let (began, mut instance) = (Instant::now(), self.0.clone());
        if matches!(*instance, Instance::Vmc(_)) {
            format::set_budget(Arc::make_mut(&mut instance), options.0.migration_budget);
        }
        let outcome = threads::solve(&instance, &options.0, began, |size| watch(size).is_continue())
            .map_err(Error::new)?;
        let is_in_time = || options.0.time_limit.is_none_or(|limit| began.elapsed().as_secs_f64() < limit);
        let diagnosis = (outcome.status == crate::front::Status::Infeasible).then(|| {
            diagnose(&instance, &options.0.locks, Effort::AFTER_A_RUN, &mut || {
                is_in_time() && watch(0).is_continue()
            })
        });
        Ok(Front { problem: self.clone(), outcome, diagnosis: diagnosis.flatten() })
    }
}

/// What is known about a front.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The whole Pareto front, proven.
    Complete,
    /// Valid solutions, but better or further ones may exist.
    Partial,
    /// Proven to have no solution.
    Infeasible,
    /// No solution, and no proof that there is none.
    Unknown,
}

/// The result of a search: one checked solution for each non-dominated cost vector that it found.
#[derive(Clone)]
pub struct Front {
    problem: Problem,
    outcome: Outcome,
    diagnosis: Option<Diagnosis>,
}

impl fmt::Debug for Front {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Front")
            .field("status", &self.status())
            .field("solutions", &self.solutions())
            .finish()
    }
}

impl Front {
    /// Whether the front is proven.
    pub fn status(&self) -> Status {
        match self.outcome.status {
            crate::front::Status::Complete => Status::Complete,
            crate::front::Status::Partial => Status::Partial,
            crate::front::Status::Infeasible => Status::Infeasible,
            crate::front::Status::Unknown => Status::Unknown,
        }
    }

    /// A proven percentage: every feasible solution is at most that much better, in any objective, than one of
    /// these. It is 0 for a complete front.
    pub fn gap(&self) -> Option<f64> {
        self.outcome.gap.map(crate::front::Gap::percent)
    }

    /// The solutions, from the best in the first objective to the worst.
    pub fn solutions(&self) -> Vec<Solution> {
        let presenter = Presenter::new(&self.problem.0);
        let solution = |point: &Arc<model::Point>| {
            let exact = presenter.costs(point);
            let (true_variables, placement) = match &point.solution {
                model::Solution::Assignment(assignment) => {
                    (presenter.true_names(assignment).map(String::from).collect(), Vec::new())
                }
                model::Solution::Placement(servers) => (Vec::new(), servers.clone()),
                model::Solution::Tour(_) => Default::default(),
            };
            let (mut values, mut continuous_values) = (BTreeMap::new(), BTreeMap::new());
            if let model::Solution::Assignment(assignment) = &point.solution {
                for variable in presenter.model.iter().flat_map(|model| &model.variables) {
                    let (name, steps) = (&variable.name, variable.value.value(assignment));
                    if steps != 0 && variable.kind == model::Kind::Defined {
                        continuous_values
                            .insert(name.clone(), Cost::fraction(steps, variable.scale).to_f64());
                    } else if steps != 0 {
                        values.insert(name.clone(), steps);
                    }
                }
            }
            let costs = exact.iter().map(Cost::to_f64).collect();
            Solution {
                costs,
                exact: exact.iter().map(Cost::to_string).collect(),
                true_variables,
                values,
                continuous_values,
                placement,
                tour: presenter.tour(point).unwrap_or_default(),
            }
        };
        self.outcome.front.iter().map(solution).collect()
    }

    /// Why there is no solution, if the status is [`Status::Infeasible`] and a short answer was found.
    pub fn diagnosis(&self) -> Option<&Diagnosis> {
        self.diagnosis.as_ref()
    }

    /// The result JSON, as `paretoscope solve --json` prints it.
    pub fn to_json(&self) -> String {
        let advice = Advice { warnings: self.problem.1.to_vec(), diagnosis: self.diagnosis.clone() };
        Presenter { advice, ..Presenter::new(&self.problem.0) }.json(&self.outcome)
    }
}

/// One solution on a front.
#[derive(Clone, Debug, PartialEq)]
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
    /// Likewise for the continuous variables that follow from those.
    pub continuous_values: BTreeMap<String, f64>,
    /// For VMC, the number of each VM's server; otherwise empty.
    pub placement: Vec<u32>,
    /// For TSPLIB maps, the file's numbers of the cities in visiting order.
    pub tour: Vec<u32>,
}
