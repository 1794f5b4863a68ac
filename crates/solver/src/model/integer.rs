//! A model over integer variables as its file states it, and the check of a solution against it.
//!
//! Algorithms see only the formula that encodes it. The check here uses none of that formula's constraints.

use std::borrow::Cow;

use num_rational::BigRational;

use super::{Assignment, Cost, Function, Linear, Standard, Unrounded, Var, Violation};

/// What values a variable takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Stated to be 0 or 1. It is a variable of the formula, under its own name.
    Binary,
    /// It takes whole numbers.
    Integer,
    /// Continuous, but fixed, or defined from other variables by an equality.
    Defined,
    /// Continuous, and proven to reach the whole front in whole steps.
    Helper,
    /// Continuous, and held to whole steps because the user asked for a grid.
    Gridded,
}

impl Kind {
    /// Whether the file says that it takes whole numbers.
    pub fn is_whole(self) -> bool {
        matches!(self, Self::Binary | Self::Integer)
    }
}

/// The whole numbers between two ends, either of which may be missing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Interval {
    /// The least number, if there is one.
    pub lower: Option<i128>,
    /// The greatest number, if there is one.
    pub upper: Option<i128>,
}

impl Interval {
    /// Whether its ends have crossed.
    pub fn is_empty(self) -> bool {
        self.lower.zip(self.upper).is_some_and(|(lower, upper)| lower > upper)
    }

    /// Whether a number lies between the ends.
    pub fn contains(self, value: i128) -> bool {
        self.lower.is_none_or(|lower| lower <= value) && self.upper.is_none_or(|upper| value <= upper)
    }
}

/// Values and bounds are counted in steps of `stride / scale`, so that all of them are whole.
#[derive(Clone, Debug)]
pub struct IntegerVariable {
    /// The name that the file gives it.
    pub name: String,
    /// The line on which the file first mentions it.
    pub line: u32,
    /// What values it takes.
    pub kind: Kind,
    /// 1 unless the variable is continuous.
    pub scale: i64,
    /// 1 unless the variable is a [`Kind::Helper`] or [`Kind::Gridded`].
    pub stride: i64,
    /// The bounds that the file gives it.
    pub stated: Interval,
    /// The least and greatest value that the encoding admits. Some solution for every point of the front is inside.
    pub range: (i64, i64),
    /// The value in terms of the formula's variables. Unless it is defined, the weights are 1, 2, 4, …
    pub value: Linear,
    /// The constraints that define it, or from which `range` was derived.
    pub premises: Vec<u32>,
}

impl IntegerVariable {
    /// Makes the variable, which is not [`Kind::Defined`], take a value within its range.
    pub(crate) fn assign(&self, value: i64, assignment: &mut Assignment) {
        self.value.spell(value, assignment);
    }

    /// What so many of its steps come to.
    pub fn amount(&self, steps: i64) -> Cost {
        match steps.checked_mul(self.stride) {
            Some(numerator) => Cost::fraction(numerator, self.scale),
            None => {
                let numerator = i128::from(steps) * i128::from(self.stride);
                Cost::reduced(BigRational::new(numerator.into(), self.scale.into()))
            }
        }
    }
}

/// `Σ coefficient · variable`, with variables by their index, each once. Indices past the model's variables
/// are those of its functions.
pub type Terms = Vec<(u32, i64)>;

fn total(terms: &Terms, values: &[i64]) -> Option<i128> {
    let product =
        |&(index, coefficient): &(u32, i64)| i128::from(values[index as usize]) * i128::from(coefficient);
    terms.iter().map(product).try_fold(0, i128::checked_add)
}

/// A linear sum of variables that has to lie in an interval.
#[derive(Clone, Debug)]
pub struct IntegerConstraint {
    /// Empty if the file gives none.
    pub name: String,
    /// The line on which the file states it.
    pub line: u32,
    /// The sum, scaled to whole coefficients.
    pub terms: Terms,
    /// The values that the sum may take.
    pub allowed: Interval,
    /// For an indicator constraint: it applies only while this binary variable has this value.
    pub condition: Option<(u32, bool)>,
}

impl IntegerConstraint {
    /// Whether it holds, given a value for each variable [and function](IntegerModel::with_functions) of the model.
    pub fn holds(&self, values: &[i64]) -> bool {
        self.is_excused(values)
            || total(&self.terms, values).is_some_and(|total| self.allowed.contains(total))
    }

    fn is_excused(&self, values: &[i64]) -> bool {
        self.condition.is_some_and(|(index, value)| values[index as usize] != i64::from(value))
    }
}

/// `(constant + Σ terms) / scale`, in the form that is minimised.
#[derive(Clone, Debug)]
pub struct IntegerObjective {
    /// The variables with their coefficients, times `scale`.
    pub terms: Terms,
    /// The constant, times `scale`.
    pub constant: i64,
    /// The positive factor that makes the numbers whole.
    pub scale: i64,
}

/// Which solutions may lie outside the ranges of a model's variables. Those inside always reach the whole front.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum LeftOut {
    /// None: the ranges follow from the constraints.
    #[default]
    Nothing,
    /// Only solutions that others dominate.
    Dominated,
    /// Also solutions that have the costs of a point of the front.
    Ties,
}

/// An integer program in whole numbers, against which every solution of its encoding is checked.
#[derive(Clone, Debug, Default)]
pub struct IntegerModel {
    /// The variables, which terms name by their index here.
    pub variables: Vec<IntegerVariable>,
    /// Constraint `i` is statement `i` of the formula.
    pub constraints: Vec<IntegerConstraint>,
    /// The objectives, in the file's order.
    pub objectives: Vec<IntegerObjective>,
    /// Some ranges hold only because a known solution dominates all that is outside, or because several integers
    /// can be lowered together. A further constraint could exclude that, so none may be added.
    pub rests_on_a_solution: bool,
    /// Which solutions the ranges may leave out.
    pub left_out: LeftOut,
    /// The greatest values, products and comparisons that constraints and objectives mention, each after those
    /// that it takes as arguments.
    pub functions: Vec<Function>,
    /// The file's own numbers of the constraints and objectives that were rounded.
    pub unrounded: Vec<Unrounded>,
}

impl IntegerModel {
    /// Whether some variable is other than 0 or 1.
    pub fn has_integers(&self) -> bool {
        self.variables.iter().any(|variable| variable.kind != Kind::Binary)
    }

    /// The binary variables that share a constraint with an integer one, each as often as it does.
    pub(crate) fn switches(&self) -> impl Iterator<Item = Var> {
        let mixed = self.constraints.iter().flat_map(|constraint| {
            let indices =
                constraint.terms.iter().map(|term| term.0).chain(constraint.condition.map(|it| it.0));
            let variables = indices.filter_map(|index| self.variables.get(index as usize));
            let has_integer =
                variables.clone().any(|variable| !matches!(variable.kind, Kind::Binary | Kind::Defined));
            variables.filter(move |variable| has_integer && variable.kind == Kind::Binary)
        });
        mixed.map(|variable| variable.value.terms[0].lit.var())
    }

    /// The variables that are held to a grid.
    pub fn gridded(&self) -> impl Iterator<Item = &IntegerVariable> {
        self.variables.iter().filter(|variable| variable.kind == Kind::Gridded)
    }

    /// The step of that grid, if there is one.
    pub fn grid(&self) -> Option<f64> {
        self.gridded().next().map(|variable| variable.amount(1).to_f64())
    }

    /// The variables' values, and then those that they give the functions. `None` if one of those is too large.
    pub fn with_functions<'a>(&self, values: &'a [i64]) -> Option<Cow<'a, [i64]>> {
        let mut values = Cow::Borrowed(values);
        for function in &self.functions {
            let value = function.value(&values)?;
            values.to_mut().push(value);
        }
        Some(values)
    }

    /// Each variable's value, in its own steps.
    pub fn values(&self, assignment: &Assignment) -> Vec<i64> {
        self.variables.iter().map(|variable| variable.value.value(assignment)).collect()
    }

    /// Checks values against every stated bound and constraint, and gives their minimised costs.
    pub fn check(&self, values: &[i64]) -> Result<Vec<Cost>, Violation> {
        for (variable, &value) in self.variables.iter().zip(values) {
            if !variable.stated.contains(value.into()) {
                let (name, value) = (&variable.name, variable.amount(value));
                return Err(Violation::Model(format!("`{name}` is {value}, which is outside its bounds")));
            }
        }
        let too_large = || Violation::Model("its costs are too large to handle exactly".into());
        let values = &*self.with_functions(values).ok_or_else(too_large)?;
        if let Some(IntegerConstraint { name, line, .. }) =
            self.constraints.iter().find(|it| !it.holds(values))
        {
            return Err(match name.as_str() {
                "" => Violation::Constraint { line: *line },
                _ => Violation::Model(format!("it violates the constraint `{name}` on line {line}")),
            });
        }
        let cost = |objective: &IntegerObjective| {
            let sum = total(&objective.terms, values)?.checked_add(objective.constant.into())?;
            Some(Cost::fraction(i64::try_from(sum).ok().filter(|&sum| sum != i64::MIN)?, objective.scale))
        };
        let costs: Vec<Cost> =
            self.objectives.iter().map(cost).collect::<Option<_>>().ok_or_else(too_large)?;
        match self.unrounded.iter().find(|sum| !self.agrees(sum, values, &costs)) {
            Some(Unrounded { line, .. }) => {
                Err(Violation::Model(format!("it does not fit the unrounded numbers on line {line}")))
            }
            None => Ok(costs),
        }
    }

    fn agrees(&self, sum: &Unrounded, values: &[i64], costs: &[Cost]) -> bool {
        match sum.standard {
            Standard::Constraint(index, lower, upper) => {
                self.constraints[index].is_excused(values) || sum.is_between(lower, upper, values)
            }
            Standard::Objective(index) => {
                sum.is_between(costs[index].to_f64(), costs[index].to_f64(), values)
            }
        }
    }

    /// The other constraints that the encoding of these takes for granted, in rising order.
    pub(crate) fn premises(&self, constraints: &[usize]) -> Vec<usize> {
        let (mut taken, mut seen) = (vec![false; self.constraints.len()], vec![false; self.variables.len()]);
        let mut open: Vec<usize> = constraints.iter().copied().filter(|&index| index < taken.len()).collect();
        open.iter().for_each(|&index| taken[index] = true);
        // Bounds that come through functions or from a helper's whole system do not record their constraints.
        if !self.functions.is_empty() || self.variables.iter().any(|variable| variable.kind == Kind::Helper) {
            return (0..taken.len()).filter(|&index| !taken[index]).collect();
        }
        let mut premises = Vec::new();
        while let Some(index) = open.pop() {
            let terms = self.constraints[index].terms.iter().map(|&(variable, _)| variable as usize);
            for variable in terms.filter(|&variable| !std::mem::replace(&mut seen[variable], true)) {
                for premise in self.variables[variable].premises.iter().map(|&premise| premise as usize) {
                    if !std::mem::replace(&mut taken[premise], true) {
                        premises.push(premise);
                        open.push(premise);
                    }
                }
            }
        }
        premises.sort_unstable();
        premises
    }
}
