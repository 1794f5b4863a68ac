//! The objective space of a linear formula, in whole numbers and in the words and marks of a class.

use crate::model::{Assignment, Cost, Formula, Instance, Objective, Point, Solution, Tsp};
use crate::settings::Algorithm;
use crate::trace::{Mark, Milestone, Panel, Role, Step, describe_costs, describe_number};

/// Points here are *values*: each objective's linear sum with its constant, before it is scaled.
#[derive(Clone, Copy)]
pub struct Space<'a> {
    pub formula: &'a Formula,
}

/// The formula of an instance whose objectives can be bounded, or why `algorithm` cannot run on it.
pub fn linear_formula(instance: &Instance, algorithm: Algorithm) -> Result<&Formula, String> {
    let culprit = match instance {
        Instance::Formula(formula) if !formula.has_ratios() => return Ok(formula),
        Instance::Tsp(tsp) => return tour_formula(tsp, algorithm),
        Instance::Vmc(_) => "the wastage of a VM placement is a sum of ratios",
        Instance::Formula(_) => "this instance has an objective with ratios",
    };
    Err(format!("`{}` needs linear objectives, but {culprit}; use `scld` or `auto`", algorithm.name()))
}

/// The formula of a tour has a variable for each road, so only `auto` takes more cities than this.
const MOST_ENCODED_CITIES: usize = 1000;

pub fn tour_formula(tsp: &Tsp, algorithm: Algorithm) -> Result<&Formula, String> {
    match tsp.cities() {
        ..=MOST_ENCODED_CITIES => Ok(tsp.formula()),
        cities => Err(format!(
            "`{}` takes {MOST_ENCODED_CITIES} cities at most, not {cities}; use `auto`",
            algorithm.name()
        )),
    }
}

/// The assignment of a point of a formula.
pub fn assignment_of(point: &Point) -> &Assignment {
    match &point.solution {
        Solution::Assignment(assignment) => assignment,
        _ => unreachable!("the archive holds only solutions of its own instance"),
    }
}

impl<'a> Space<'a> {
    pub fn objectives(self) -> usize {
        self.formula.objectives.len()
    }

    pub fn values(self, assignment: &Assignment) -> Vec<i64> {
        self.formula.objectives.iter().map(|objective| objective.linear.value(assignment)).collect()
    }

    pub fn values_of(self, point: &Point) -> Vec<i64> {
        let value = |(objective, cost): (&Objective, &Cost)| {
            let whole = cost.to_integer().and_then(|whole| whole.checked_mul(objective.scale));
            whole.unwrap_or_else(|| objective.linear.value(assignment_of(point)))
        };
        self.formula.objectives.iter().zip(&point.costs).map(value).collect()
    }

    pub fn least(self) -> Vec<i64> {
        self.formula.objectives.iter().map(|objective| objective.linear.constant).collect()
    }

    pub fn greatest(self) -> Vec<i64> {
        self.formula.objectives.iter().map(|objective| objective.linear.greatest()).collect()
    }

    pub fn name(self, objective: usize) -> &'a str {
        &self.formula.objectives[objective].axis.name
    }

    pub fn cost(self, objective: usize, value: i64) -> Cost {
        Cost::fraction(value, self.formula.objectives[objective].scale)
    }

    pub fn costs(self, values: &[i64]) -> Vec<Cost> {
        values.iter().enumerate().map(|(objective, &value)| self.cost(objective, value)).collect()
    }

    /// A value in the file's own scale and sign.
    pub fn number(self, objective: usize, value: i64) -> String {
        let cost = self.formula.objectives[objective].axis.signed(&self.cost(objective, value));
        cost.to_integer().map_or_else(|| describe_number(cost.to_f64()), |whole| whole.to_string())
    }

    /// `cost = 3, value = 12`.
    pub fn describe(self, values: &[i64]) -> String {
        let axes: Vec<_> = self.formula.objectives.iter().map(|objective| objective.axis.clone()).collect();
        describe_costs(&axes, &self.costs(values))
    }

    /// `(3, 12)`.
    pub fn tuple(self, values: &[i64]) -> String {
        let numbers: Vec<String> =
            values.iter().enumerate().map(|(at, &value)| self.number(at, value)).collect();
        format!("({})", numbers.join(", "))
    }

    /// `cost < 3` or `value > 12`; with `≤` or `≥` unless `strictly`.
    pub fn better(self, objective: usize, value: i64, strictly: bool) -> String {
        let signs =
            if self.formula.objectives[objective].axis.maximise { ["≥", ">"] } else { ["≤", "<"] };
        format!("{} {} {}", self.name(objective), signs[usize::from(strictly)], self.number(objective, value))
    }

    /// `cost < 3 ∨ value > 12`.
    pub fn blocking_clause(self, values: &[i64]) -> String {
        let better = values.iter().enumerate().map(|(objective, &value)| self.better(objective, value, true));
        better.collect::<Vec<_>>().join(" ∨ ")
    }

    fn coordinates(self, values: &[i64]) -> Vec<f64> {
        self.costs(values).iter().map(Cost::to_f64).collect()
    }

    pub fn point(self, values: &[i64], role: Role) -> Mark {
        Mark::Point { costs: self.coordinates(values), role }
    }

    /// Lands a solution just found on the plot, as `new` on the front or as dominated.
    pub fn landing(self, step: Step, values: &[i64], new: bool) -> Step {
        let step = step.mark(self.point(values, if new { Role::Found } else { Role::Dominated }));
        Step { milestone: new.then_some(Milestone::Point), ..step }
    }

    /// The box between two corners; flat where the upper bound has passed the lower.
    pub fn bounds(self, lower: &[i64], upper: &[i64]) -> Mark {
        let upper: Vec<i64> = upper.iter().zip(lower).map(|(&upper, &lower)| upper.max(lower)).collect();
        Mark::Bounds { lower: self.coordinates(lower), upper: self.coordinates(&upper) }
    }

    pub fn bounds_panel(self, lower: &[i64], upper: &[i64]) -> Panel {
        let row = |at: usize| {
            let range =
                format!("{} at best, {} at worst", self.number(at, lower[at]), self.number(at, upper[at]));
            (self.name(at), if lower[at] <= upper[at] { range } else { "no value is left".into() })
        };
        Panel::facts("Box of bounds", (0..self.objectives()).map(row))
    }
}
