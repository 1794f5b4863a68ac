//! A model over integer variables as its file states it, and the check of a solution against it.
//!
//! Algorithms see only the formula that encodes it. The check here uses none of that formula's constraints.

use super::{Assignment, Cost, Linear, Var, Violation};

/// What values a variable takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Stated to be 0 or 1. It is a variable of the formula, under its own name.
    Binary,
    /// It takes whole numbers.
    Integer,
    /// Continuous, but fixed, or defined from integer variables by an equality.
    Defined,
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

/// Values and bounds are counted in steps of `1 / scale`, so that all of them are whole.
#[derive(Clone, Debug)]
pub struct IntegerVariable {
    /// The name that the file gives it.
    pub name: String,
    /// The line on which the file first mentions it.
    pub line: u32,
    /// What values it takes.
    pub kind: Kind,
    /// 1 unless the variable is [`Kind::Defined`].
    pub scale: i64,
    /// The bounds that the file gives it.
    pub stated: Interval,
    /// The least and greatest value that the encoding admits. Some solution for every point of the front is inside.
    pub range: (i64, i64),
    /// The value in terms of the formula's variables. For an integer the weights are 1, 2, 4, …
    pub value: Linear,
    /// The constraints that define it, or from which `range` was derived.
    pub premises: Vec<u32>,
}

impl IntegerVariable {
    /// Makes the variable, which is not [`Kind::Defined`], take a value within its range.
    pub(crate) fn assign(&self, value: i64, assignment: &mut Assignment) {
        for term in &self.value.terms {
            assignment.set(term.lit.var().lit((value - self.value.constant) & term.weight != 0));
        }
    }
}

/// `Σ coefficient · variable`, with variables by their index, each once.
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
    /// Whether it holds, given a value for each variable of the model.
    pub fn holds(&self, values: &[i64]) -> bool {
        self.condition.is_some_and(|(index, value)| values[index as usize] != i64::from(value))
            || total(&self.terms, values).is_some_and(|total| self.allowed.contains(total))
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
    /// Some ranges hold only because a known solution dominates all that is outside. A further constraint could
    /// exclude that solution, so none may be added.
    pub rests_on_a_solution: bool,
    /// Which solutions the ranges may leave out.
    pub left_out: LeftOut,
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
            let variables = indices.map(|index| &self.variables[index as usize]);
            let has_integer = variables.clone().any(|variable| variable.kind == Kind::Integer);
            variables.filter(move |variable| has_integer && variable.kind == Kind::Binary)
        });
        mixed.map(|variable| variable.value.terms[0].lit.var())
    }

    /// `Line 7: 2 chairs + 5 tables ≤ 17`, scaled to whole numbers.
    pub(crate) fn constraint_text(
        &self,
        IntegerConstraint { line, terms, allowed, condition, .. }: &IntegerConstraint,
    ) -> String {
        let mut text = if *line > 0 { format!("Line {line}: ") } else { String::new() };
        text.extend(condition.map(|(index, value)| {
            format!("if {} = {}, then ", self.variables[index as usize].name, u8::from(value))
        }));
        let is_range = allowed.upper.is_some() && allowed.lower != allowed.upper;
        text.extend(allowed.lower.filter(|_| is_range).map(|lower| format!("{lower} ≤ ")));
        for (place, &(index, coefficient)) in terms.iter().enumerate() {
            let variable = &self.variables[index as usize];
            let weight = i128::from(coefficient.abs()) * i128::from(variable.scale);
            text += [["", "−"], [" + ", " − "]][usize::from(place > 0)][usize::from(coefficient < 0)];
            text.extend((weight != 1).then(|| format!("{weight}\u{a0}")));
            text += &variable.name;
        }
        text.extend(terms.is_empty().then_some('0'));
        text + &match (allowed.lower, allowed.upper) {
            (_, Some(upper)) => format!(" {} {upper}", if is_range { "≤" } else { "=" }),
            (lower, None) => lower.map_or(String::new(), |lower| format!(" ≥ {lower}")),
        }
    }

    /// Each variable's value, in its own steps.
    pub fn values(&self, assignment: &Assignment) -> Vec<i64> {
        self.variables.iter().map(|variable| variable.value.value(assignment)).collect()
    }

    /// Checks values against every stated bound and constraint, and gives their minimised costs.
    pub fn check(&self, values: &[i64]) -> Result<Vec<Cost>, Violation> {
        for (variable, &value) in self.variables.iter().zip(values) {
            if !variable.stated.contains(value.into()) {
                let (name, value) = (&variable.name, Cost::fraction(value, variable.scale));
                return Err(Violation::Model(format!("`{name}` is {value}, which is outside its bounds")));
            }
        }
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
        let costs: Option<Vec<Cost>> = self.objectives.iter().map(cost).collect();
        costs.ok_or_else(|| Violation::Model("its costs are too large to handle exactly".into()))
    }

    /// The other constraints that the encoding of these takes for granted, in rising order.
    pub(crate) fn premises(&self, constraints: &[usize]) -> Vec<usize> {
        let (mut taken, mut seen) = (vec![false; self.constraints.len()], vec![false; self.variables.len()]);
        let mut open: Vec<usize> = constraints.iter().copied().filter(|&index| index < taken.len()).collect();
        open.iter().for_each(|&index| taken[index] = true);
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
