//! An integer program as the readers of LP, MPS, MathOptFormat and MathProg collect it, and its way to a formula:
//! continuous variables are defined (`define`), numbers made whole, missing bounds derived (`bounds`), and the
//! integers encoded (`encode`).

mod bounds;
mod define;
mod elimination;
mod encode;
mod fraction;
#[cfg(test)]
mod tests;
mod trial;

use crate::sorting::Sorting;
use std::hash::BuildHasher;
use std::sync::Arc;

pub use fraction::{Expression, Fraction, INFINITE, Limit};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::format::builder::Builder;
use crate::format::{ReadError, limits, printable, quote};
use crate::model::{
    Formula, IntegerConstraint, IntegerModel, IntegerObjective, IntegerVariable, Interval, Kind, Linear,
    Remark, TooLarge,
};
use define::Definition;

/// A file gets no more notices than this.
const MOST_NOTICES: usize = 20;

pub struct Column {
    pub name: String,
    pub line: u32,
    pub integer: bool,
    pub lower: Limit,
    pub upper: Limit,
    /// The line that last stated a bound.
    pub bounds_line: u32,
    is_declared_binary: bool,
}

impl Column {
    /// A continuous column, from 0 to infinity.
    fn new(name: &str, line: u32) -> Self {
        let (lower, upper) = (Limit::At(Fraction::ZERO), Limit::Above);
        Self {
            name: name.into(),
            line,
            integer: false,
            lower,
            upper,
            bounds_line: line,
            is_declared_binary: false,
        }
    }

    /// Makes it an integer, and narrows its bounds to 0 and 1.
    pub fn make_binary(&mut self) {
        (self.integer, self.is_declared_binary) = (true, true);
        self.lower = self.lower.max(Limit::At(Fraction::ZERO));
        self.upper = self.upper.min(Limit::At(Fraction::ONE));
    }

    fn kind(&self) -> Kind {
        let is_within = self.lower > Limit::At(-Fraction::ONE) && self.upper < Limit::At(Fraction::whole(2));
        match self.integer {
            true if is_within
                && (self.is_declared_binary || !whole_numbers(self.lower, self.upper, 1).is_empty()) =>
            {
                Kind::Binary
            }
            true => Kind::Integer,
            false => Kind::Defined,
        }
    }
}

/// `lower ≤ sum ≤ upper`, or that only while a binary column has a value.
pub struct Row {
    pub name: String,
    pub line: u32,
    pub sum: Expression,
    pub lower: Limit,
    pub upper: Limit,
    pub condition: Option<(u32, bool)>,
}

impl Row {
    /// A row without bounds.
    pub fn new(name: &str, line: u32, sum: Expression) -> Self {
        let name = printable(name, limits::NAME_BYTES);
        Self { name, line, sum, lower: Limit::Below, upper: Limit::Above, condition: None }
    }
}

pub struct Goal {
    pub name: String,
    pub line: u32,
    pub maximise: bool,
    pub sum: Expression,
}

pub struct Program {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub goals: Vec<Goal>,
    /// Any new name makes a column, as in LP, so a continuous one may be a slip of the keyboard.
    pub declares_by_use: bool,
    by_name: HashTable<u32>,
    notices: Vec<Remark>,
    /// Counts terms, and titles the objectives as in every other format.
    builder: Builder,
}

impl Default for Program {
    fn default() -> Self {
        let (columns, rows, goals, notices) = Default::default();
        Self {
            columns,
            rows,
            goals,
            declares_by_use: false,
            by_name: HashTable::new(),
            notices,
            builder: Builder::new(0),
        }
    }
}

/// An error of what a line states as a whole.
pub fn fault(line: u32, cause: impl ToString) -> ReadError {
    ReadError { line, column: line.min(1), cause: cause.to_string() }
}

/// The cause to give for a feature of a format that has no place in an integer linear model.
pub fn unsupported(things: &str) -> String {
    format!("{things} are not supported: a model must be linear, over integer variables")
}

impl Program {
    pub fn find(&self, name: &str) -> Option<u32> {
        self.by_name
            .find(FxBuildHasher.hash_one(name), |&index| self.columns[index as usize].name == name)
            .copied()
    }

    /// The column with this name. A new one is continuous, from 0 to infinity.
    pub fn column(&mut self, name: &str, line: u32) -> Result<u32, String> {
        if let Some(index) = self.find(name) {
            return Ok(index);
        } else if name.len() > limits::NAME_BYTES {
            return Err(limits::exceeded("bytes in this name", limits::NAME_BYTES));
        } else if name.is_empty() || name.contains(char::is_control) {
            return Err(format!("{} cannot be the name of a variable", quote(name)));
        } else if self.columns.len() == limits::VARIABLES {
            return Err(limits::exceeded("variables", limits::VARIABLES));
        }
        let index = self.columns.len() as u32;
        self.columns.push(Column::new(name, line));
        let hash = |&index: &u32| FxBuildHasher.hash_one(self.columns[index as usize].name.as_str());
        self.by_name.insert_unique(hash(&index), index, hash);
        Ok(index)
    }

    /// Readers count terms as they go, so that too many are refused before they fill the memory.
    pub fn count_terms(&mut self, count: usize) -> Result<(), String> {
        self.builder.count_literals(count)
    }

    pub fn add_row(&mut self, row: Row) -> Result<(), String> {
        if self.rows.len() == limits::CONSTRAINTS {
            return Err(limits::exceeded("constraints", limits::CONSTRAINTS));
        }
        self.rows.push(row);
        Ok(())
    }

    pub fn add_goal(&mut self, goal: Goal) -> Result<(), String> {
        if self.goals.len() == limits::OBJECTIVES {
            return Err(limits::exceeded("objectives", limits::OBJECTIVES));
        }
        self.goals.push(goal);
        Ok(())
    }

    /// Takes an objective's name and unit from a comment that gives them.
    pub fn note(&mut self, comment: &str) {
        self.builder.note(comment);
    }

    /// Adds a notice, unless the same was given before.
    pub fn notice(&mut self, line: u32, text: impl Into<String>) {
        let text = text.into();
        if self.notices.len() < MOST_NOTICES && self.notices.iter().all(|notice| notice.text != text) {
            self.notices.push(Remark { line, text });
        }
    }

    /// Sets those bounds of a column that are given, and says so if that replaces one that `was_stated` before.
    pub fn set_bounds(
        &mut self,
        index: u32,
        line: u32,
        bounds: [Option<Limit>; 2],
        was_stated: &mut [bool; 2],
    ) {
        let column = &mut self.columns[index as usize];
        let mut replaced = None;
        for (side, end) in [&mut column.lower, &mut column.upper].into_iter().enumerate() {
            let Some(new) = bounds[side] else { continue };
            if was_stated[side] && *end != new {
                replaced = Some(["lower", "upper"][side]);
            }
            (*end, was_stated[side]) = (new, new.finite().is_some());
        }
        column.bounds_line = line;
        if let Some(side) = replaced {
            self.notice(line, format!("this replaces the {side} bound that the variable was given before"));
        }
    }

    /// Applies the priority, weight and two tolerances that LP and MPS files give the latest objective.
    pub fn weigh_goal(&mut self, weight: Limit) {
        let Some(goal) = self.goals.last_mut() else { return };
        let (line, is_reversed) = (goal.line, weight < Limit::At(Fraction::ZERO));
        goal.maximise ^= is_reversed;
        let sense = if goal.maximise { "maximised" } else { "minimised" };
        let reversal = format!("{} has a negative weight, so it is {sense}", quote(&goal.name));
        self.notice(line, "priorities, tolerances and the sizes of weights do not change the Pareto front");
        if is_reversed {
            self.notice(line, reversal);
        }
    }

    /// Leaves out the columns that no row or objective mentions. None can be found by name afterwards.
    pub fn drop_unused_columns(&mut self) {
        let mut places = vec![None; self.columns.len()];
        let sums = self
            .rows
            .iter_mut()
            .map(|row| &mut row.sum)
            .chain(self.goals.iter_mut().map(|goal| &mut goal.sum));
        let mut sums: Vec<&mut Expression> = sums.collect();
        sums.iter().flat_map(|sum| &sum.terms).for_each(|&(index, _)| places[index as usize] = Some(0));
        (0..).zip(places.iter_mut().flatten()).for_each(|(next, place)| *place = next);
        sums.iter_mut()
            .flat_map(|sum| &mut sum.terms)
            .for_each(|(index, _)| *index = places[*index as usize].unwrap_or(0));
        let mut places = places.iter();
        self.columns.retain(|_| places.next().is_some_and(Option::is_some));
        self.by_name.clear();
    }

    /// The formula that encodes the program, with the program as its `model`.
    pub fn finish(mut self) -> Result<Formula, ReadError> {
        self.tidy()?;
        let definitions = define::definitions(&mut self)?;
        let mut model = self.model(&definitions)?;
        bounds::derive(&mut model, &definitions)?;
        let mut formula = encode::constraints(&mut model, &definitions)?;
        for (goal, stated) in self.goals.iter().zip(&model.objectives) {
            let objective = encode::objective(&model, goal, stated).map_err(|cause| cause.to_string());
            objective
                .and_then(|objective| self.builder.add_objective(objective))
                .map_err(|cause| fault(goal.line, cause))?;
        }
        self.notices.order_by_key(|notice| notice.line);
        formula.objectives = self.builder.finish().objectives;
        (formula.model, formula.notices) = (Some(Arc::new(model)), self.notices);
        Ok(formula)
    }

    /// Merges repeated terms and moves constants into the bounds. Bounds that no range can express become rows.
    fn tidy(&mut self) -> Result<(), ReadError> {
        self.rows.retain(|row| (row.lower, row.upper) != (Limit::Below, Limit::Above));
        for row in &mut self.rows {
            let shift = -std::mem::take(&mut row.sum.constant);
            let moved = row.sum.merge().and_then(|()| Ok((row.lower.plus(shift)?, row.upper.plus(shift)?)));
            (row.lower, row.upper) = moved.map_err(|cause| fault(row.line, cause))?;
            let switch = row.condition.map(|(index, _)| &self.columns[index as usize]);
            if let Some(switch) = switch.filter(|switch| switch.kind() != Kind::Binary) {
                return Err(fault(
                    row.line,
                    format!("the indicator {} must be a binary variable", quote(&switch.name)),
                ));
            }
        }
        for goal in &mut self.goals {
            goal.sum.merge().map_err(|cause| fault(goal.line, cause))?;
        }
        for (index, column) in (0..).zip(&self.columns) {
            let stated = whole_numbers(column.lower, column.upper, 1);
            let is_needed = match column.kind() {
                Kind::Binary => (stated.lower, stated.upper) != (Some(0), Some(1)),
                Kind::Integer => stated.is_empty(),
                Kind::Defined => {
                    define::fixed(column).is_none()
                        && (column.lower, column.upper) != (Limit::Below, Limit::Above)
                }
            };
            if is_needed {
                let row = Row::new(
                    &format!("bounds of {}", column.name),
                    column.bounds_line,
                    Expression::column(index),
                );
                self.rows.push(Row { lower: column.lower, upper: column.upper, ..row });
            }
        }
        Ok(())
    }

    /// The program in whole numbers. Its variables have no ranges or encodings yet.
    fn model(&mut self, definitions: &[Definition]) -> Result<IntegerModel, ReadError> {
        let variable = |Column { name, line, lower, upper, .. }: Column, kind| {
            let (stated, value) = (whole_numbers(lower, upper, 1), Linear::default());
            IntegerVariable { name, line, kind, scale: 1, stated, range: (0, 0), value, premises: Vec::new() }
        };
        let mut variables = Vec::with_capacity(self.columns.len());
        let mut defined = definitions.iter();
        for column in std::mem::take(&mut self.columns) {
            let (kind, lower, upper) = (column.kind(), column.lower, column.upper);
            let mut variable = variable(column, kind);
            if let Some(definition) = (kind == Kind::Defined).then(|| defined.next()).flatten() {
                (variable.scale, variable.premises) = (definition.scale, definition.premises.clone());
                variable.stated = whole_numbers(lower, upper, definition.scale);
            }
            variables.push(variable);
        }
        let in_steps = |mut sum: Expression| {
            for (index, coefficient) in sum.terms.iter_mut().filter(|_| !definitions.is_empty()) {
                *coefficient =
                    coefficient.times(Fraction::whole(variables[*index as usize].scale).inverse())?;
            }
            sum.scaled()
        };
        let constraint = |Row { name, line, sum, lower, upper, condition }| {
            let (terms, _, scale) = in_steps(sum).map_err(|cause| fault(line, cause))?;
            Ok(IntegerConstraint {
                name,
                line,
                terms,
                allowed: whole_numbers(lower, upper, scale),
                condition,
            })
        };
        let constraints =
            std::mem::take(&mut self.rows).into_iter().map(constraint).collect::<Result<_, ReadError>>()?;
        let objective = |goal: &Goal| {
            let mut sum = Expression::default();
            let minimised =
                sum.add_multiple(if goal.maximise { -Fraction::ONE } else { Fraction::ONE }, &goal.sum);
            let scaled = minimised.and_then(|()| in_steps(sum));
            let (terms, constant, scale) = scaled.map_err(|cause: TooLarge| fault(goal.line, cause))?;
            Ok(IntegerObjective { terms, constant, scale })
        };
        let objectives = self.goals.iter().map(objective).collect::<Result<_, ReadError>>()?;
        Ok(IntegerModel { variables, constraints, objectives, ..IntegerModel::default() })
    }
}

/// The whole numbers from `lower · scale` to `upper · scale`.
fn whole_numbers(lower: Limit, upper: Limit, scale: i64) -> Interval {
    if lower == Limit::Above || upper == Limit::Below {
        return Interval { lower: Some(1), upper: Some(0) };
    }
    let floor = |limit: Limit| {
        let (numerator, denominator) = limit.finite()?.parts();
        Some((numerator * i128::from(scale)).div_euclid(denominator))
    };
    Interval { lower: floor(-lower).map(|floor| -floor), upper: floor(upper) }
}

/// A formula that has a solution exactly if these constraints of the model have one within the stated bounds.
/// It fails if they leave a variable undefined or without bounds.
pub fn restricted(model: &IntegerModel, constraints: &[usize]) -> Result<Formula, ReadError> {
    let limits = |Interval { lower, upper }: Interval| {
        let limit =
            |end: Option<i128>, missing| end.map_or(Ok(missing), |end| Fraction::new(end, 1).map(Limit::At));
        Ok::<_, TooLarge>((limit(lower, Limit::Below)?, limit(upper, Limit::Above)?))
    };
    let mut program = Program::default();
    for &IntegerVariable { ref name, line, kind, stated, .. } in &model.variables {
        // Other bounds of these kinds are among the constraints.
        let bounds = match kind {
            Kind::Binary => Interval { lower: Some(0), upper: Some(1) },
            Kind::Defined if stated.lower != stated.upper => Interval::default(),
            _ if stated.is_empty() => Interval::default(),
            _ => stated,
        };
        let (lower, upper) = limits(bounds).map_err(|cause| fault(line, cause))?;
        program.columns.push(Column {
            integer: kind != Kind::Defined,
            lower,
            upper,
            ..Column::new(name, line)
        });
    }
    for constraint in constraints.iter().filter_map(|&index| model.constraints.get(index)) {
        let terms =
            constraint.terms.iter().map(|&(index, coefficient)| (index, Fraction::whole(coefficient)));
        let sum = Expression { terms: terms.collect(), constant: Fraction::ZERO };
        let (lower, upper) = limits(constraint.allowed).map_err(|cause| fault(constraint.line, cause))?;
        let row = Row::new(&constraint.name, constraint.line, sum);
        program.rows.push(Row { lower, upper, condition: constraint.condition, ..row });
    }
    program.finish()
}
