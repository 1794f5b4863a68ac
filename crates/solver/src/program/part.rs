//! Some constraints of a model as a program of their own, within the bounds that the file states.

use std::collections::BTreeMap;

use super::precision::Precision;
use super::{Column, Expression, Fraction, Limit, Program, Row};
use crate::format::ReadError;
use crate::model::{Argument, Formula, IntegerModel, IntegerVariable, Interval, Kind, TooLarge};

/// It has only the variables and functions that its constraints mention, each counted in its steps.
pub struct Part(Program);

fn limits(Interval { lower, upper }: Interval) -> Result<(Limit, Limit), TooLarge> {
    let limit =
        |end: Option<i128>, missing| end.map_or(Ok(missing), |end| Fraction::new(end, 1).map(Limit::At));
    Ok((limit(lower, Limit::Below)?, limit(upper, Limit::Above)?))
}

fn column(
    &IntegerVariable { ref name, line, kind, stated, .. }: &IntegerVariable,
) -> Result<Column, TooLarge> {
    // Other bounds of these kinds are among the constraints.
    let (lower, upper) = limits(match kind {
        Kind::Binary => Interval { lower: Some(0), upper: Some(1) },
        Kind::Defined if stated.lower != stated.upper => Interval::default(),
        _ if stated.is_empty() => Interval::default(),
        _ => stated,
    })?;
    Ok(Column {
        integer: !matches!(kind, Kind::Defined | Kind::Helper),
        lower,
        upper,
        ..Column::new(name, line)
    })
}

impl Part {
    /// The constraints with these indices, in this order.
    pub fn of(model: &IntegerModel, members: &[usize]) -> Result<Self, String> {
        let constraints = || members.iter().map(|&member| &model.constraints[member]);
        let function = |index: u32| model.functions.get((index as usize).checked_sub(model.variables.len())?);
        let mut open: Vec<u32> = constraints()
            .flat_map(|row| row.terms.iter().map(|term| term.0).chain(row.condition.map(|switch| switch.0)))
            .collect();
        let mut places = BTreeMap::new();
        while let Some(index) = open.pop() {
            if let (None, Some(function)) = (places.insert(index, 0), function(index)) {
                open.extend(
                    function.arguments.iter().flat_map(|argument| &argument.terms).map(|term| term.0),
                );
            }
        }
        let moved = |sum: &Argument, places: &BTreeMap<u32, u32>| {
            let mut sum = Expression::try_from(sum)?;
            sum.terms.iter_mut().for_each(|(index, _)| *index = places[index]);
            Ok::<_, TooLarge>(sum)
        };
        let mut program = Program::default();
        for index in places.keys().copied().collect::<Vec<_>>() {
            let place = if let Some(function) = function(index) {
                let arguments = function.arguments.iter().map(|argument| moved(argument, &places));
                let arguments = arguments.collect::<Result<_, _>>()?;
                program.logic(function.line).apply(function.operation, arguments)?.terms[0].0
            } else {
                program.columns.push(column(&model.variables[index as usize])?);
                program.columns.len() as u32 - 1
            };
            places.insert(index, place);
        }
        for constraint in constraints() {
            let (sum, (lower, upper)) =
                (moved(&Argument::new(&constraint.terms, 0), &places)?, limits(constraint.allowed)?);
            let condition = constraint.condition.map(|(index, value)| (places[&index], value));
            program.rows.push(Row {
                lower,
                upper,
                condition,
                ..Row::new(&constraint.name, constraint.line, sum)
            });
        }
        Ok(Self(program))
    }

    /// Its sums and their terms.
    pub fn size(&self) -> usize {
        self.0.sums().map(|sum| 1 + sum.terms.len()).sum()
    }

    pub fn has_continuous(&self) -> bool {
        self.0.columns.iter().any(|column| !column.integer)
    }

    /// Holds the continuous variables to their steps, which may lose solutions.
    pub fn in_whole_steps(mut self) -> Self {
        self.0.columns.iter_mut().for_each(|column| column.integer = true);
        self
    }

    /// A formula that has a solution exactly if the constraints have one. It fails if they leave a variable
    /// undefined or without bounds.
    pub fn formula(self) -> Result<Formula, ReadError> {
        self.0.finish(&Precision::default(), None)
    }
}
