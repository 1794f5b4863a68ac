//! An instance of any kind, its solutions, and the check that every shown solution passes.

use serde::{Deserialize, Serialize};

use super::{Assignment, City, Cost, Formula, Tsp, Vmc};

/// How an objective is presented.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Axis {
    /// The objective's name.
    pub name: String,
    /// Empty when the objective has none.
    pub unit: String,
    /// Whether higher values are better. The solver then minimises the negated value.
    pub maximise: bool,
}

impl Axis {
    /// Turns a minimised cost into the file's own sign, or back.
    pub fn signed(&self, cost: &Cost) -> Cost {
        if self.maximise { -cost } else { cost.clone() }
    }
}

/// The data of a problem, of one of three kinds.
#[derive(Clone, Debug)]
pub enum Instance {
    /// Constraints and objectives over 0-1 variables, which may encode an integer model.
    Formula(Formula),
    /// Virtual machines to be placed on servers.
    Vmc(Vmc),
    /// Cities to be visited in one tour.
    Tsp(Tsp),
}

/// A candidate solution, in the form that suits its kind of instance. It is unchecked until it is in a [`Point`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Solution {
    /// A value for each variable of a formula.
    Assignment(Assignment),
    /// A server number for each VM.
    Placement(Vec<u32>),
    /// The cities in visiting order.
    Tour(Vec<City>),
}

/// A checked solution with its minimised costs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Point {
    /// One cost for each objective, negated where the objective is maximised.
    pub costs: Vec<Cost>,
    /// The solution that has these costs.
    pub solution: Solution,
}

impl Point {
    /// The minimised costs as floats.
    pub fn approximate_costs(&self) -> Vec<f64> {
        self.costs.iter().map(Cost::to_f64).collect()
    }
}

/// Why something is not a solution with defined costs.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Violation {
    /// It breaks a constraint of a formula.
    #[error("it violates the constraint on line {line}")]
    Constraint {
        /// The line on which the file states that constraint.
        line: u32,
    },
    /// It breaks a rule of VMC, which the text names.
    #[error("{0}")]
    Placement(String),
    /// It is no tour, for the reason that the text gives.
    #[error("{0}")]
    Tour(String),
    /// It breaks a bound or a constraint of an integer model, which the text names.
    #[error("{0}")]
    Model(String),
    /// It has the wrong form or size for this instance.
    #[error("it belongs to another instance")]
    Foreign,
    /// The solution is feasible, so this is a fault of the instance.
    #[error("line {line}: a feasible solution gives ratio {ratio} of {objective} {cause}")]
    Ratio {
        /// The line on which the file states the objective.
        line: u32,
        /// The objective's name.
        objective: String,
        /// Which of its ratios is undefined, counted from 1.
        ratio: usize,
        /// What is wrong with that ratio.
        cause: &'static str,
    },
}

impl Instance {
    /// The name, unit and sense of each objective.
    pub fn axes(&self) -> Vec<Axis> {
        match self {
            Self::Formula(formula) => {
                formula.objectives.iter().map(|objective| objective.axis.clone()).collect()
            }
            Self::Vmc(vmc) => vmc.axes(),
            Self::Tsp(tsp) => tsp.axes(),
        }
    }

    /// A measure of the work and memory that it takes to search, roughly in terms of a formula.
    pub fn weight(&self) -> u64 {
        match self {
            Self::Formula(formula) => formula.terms() as u64 + 8 * formula.variables() as u64,
            Self::Vmc(vmc) => 40 * vmc.servers.len() as u64 * vmc.vms.len() as u64,
            Self::Tsp(tsp) => (tsp.cities() * tsp.cities() * tsp.maps.len()) as u64,
        }
    }

    /// The number of objectives.
    pub fn objectives(&self) -> usize {
        match self {
            Self::Formula(formula) => formula.objectives.len(),
            Self::Vmc(vmc) => vmc.axes().len(),
            Self::Tsp(tsp) => tsp.maps.len(),
        }
    }

    /// The formula, if no objective is a ratio: what the algorithms that bound objectives need.
    pub fn linear_formula(&self) -> Option<&Formula> {
        match self {
            Self::Formula(formula) if !formula.has_ratios() => Some(formula),
            _ => None,
        }
    }

    /// Checks a solution against every constraint and prices it. Products are derived here, not trusted.
    /// A model of a [`Tsp`]'s formula becomes its tour.
    pub fn check(&self, mut solution: Solution) -> Result<Point, Violation> {
        if let (Self::Tsp(tsp), Solution::Assignment(roads)) = (self, &solution) {
            let tour = tsp.formula().circuit.as_ref().and_then(|circuit| circuit.tour(roads));
            solution =
                Solution::Tour(tour.ok_or_else(|| Violation::Tour("its roads are not one tour".into()))?);
        }
        let costs = match (self, &mut solution) {
            (Self::Formula(formula), Solution::Assignment(assignment))
                if assignment.fits(formula.variables()) =>
            {
                formula.derive_products(assignment);
                let stated =
                    formula.model.as_ref().map(|model| model.check(&model.values(assignment))).transpose()?;
                formula.check(assignment)?;
                let costs = formula.costs(assignment)?;
                if stated.is_some_and(|stated| stated.iter().zip(&costs).any(|(a, b)| a != b)) {
                    return Err(Violation::Model(
                        "the model and its encoding give it different costs".into(),
                    ));
                }
                costs
            }
            (Self::Vmc(vmc), Solution::Placement(placement)) => {
                vmc.check(placement)?;
                vmc.costs(placement)
            }
            (Self::Tsp(tsp), Solution::Tour(tour)) => tsp.check(tour)?,
            _ => return Err(Violation::Foreign),
        };
        Ok(Point { costs, solution })
    }
}
