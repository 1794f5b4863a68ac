//! An instance of any kind, its solutions, and the check that every shown solution passes.

use serde::{Deserialize, Serialize};

use super::{Assignment, City, Cost, Formula, Tsp, Vmc};

/// How an objective is presented.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Axis {
    pub name: String,
    /// Empty when the objective has none.
    pub unit: String,
    pub maximise: bool,
}

impl Axis {
    /// Turns a minimised cost into the file's own sign, or back.
    pub fn signed(&self, cost: &Cost) -> Cost {
        if self.maximise { -cost } else { cost.clone() }
    }
}

#[derive(Clone, Debug)]
pub enum Instance {
    Formula(Formula),
    Vmc(Vmc),
    Tsp(Tsp),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Solution {
    Assignment(Assignment),
    /// A server number for each VM.
    Placement(Vec<u32>),
    /// The cities in visiting order.
    Tour(Vec<City>),
}

/// A checked solution with its minimised costs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Point {
    pub costs: Vec<Cost>,
    pub solution: Solution,
}

impl Point {
    pub fn approximate_costs(&self) -> Vec<f64> {
        self.costs.iter().map(Cost::to_f64).collect()
    }
}

/// Why something is not a solution with defined costs.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Violation {
    #[error("it violates the constraint on line {line}")]
    Constraint { line: u32 },
    #[error("{0}")]
    Placement(String),
    #[error("{0}")]
    Tour(String),
    #[error("{0}")]
    Model(String),
    #[error("it belongs to another instance")]
    Foreign,
    /// The solution is feasible, so this is a fault of the instance.
    #[error("line {line}: a feasible solution gives ratio {ratio} of {objective} {cause}")]
    Ratio { line: u32, objective: String, ratio: usize, cause: &'static str },
}

impl Instance {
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
