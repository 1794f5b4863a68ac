//! Makes the numbers of a program whole: variables count in their steps, and each sum is multiplied by its scale.

use num_traits::ToPrimitive;

use super::bounds::Inequality;
use super::define::Plan;
use super::fraction::{narrow, narrow_terms, whole_numbers};
use super::logic::Application;
use super::precision::{in_decimals, whole_digits};
use super::relaxation::Force;
use super::{Column, Expression, Fraction, Program, Row, fault};
use crate::format::ReadError;
use crate::model::{
    Argument, Function, IntegerConstraint, IntegerModel, IntegerVariable, Interval, Linear, Operation,
    TooLarge,
};

/// More digits than a rounded objective has, and few enough for sums in 128 bits.
const DIRECTION_DIGITS: i32 = 24;

impl Plan {
    /// The same sum, over the numbers of steps.
    pub fn in_steps(&self, mut sum: Expression) -> Result<Expression, TooLarge> {
        for (index, coefficient) in &mut sum.terms {
            let unit = self.units[*index as usize];
            if unit != Fraction::ONE {
                *coefficient = coefficient.times(unit)?;
            }
        }
        Ok(sum)
    }

    /// The sum over the numbers of steps, times the least number that makes it whole, and that number.
    fn whole(&self, sum: Expression) -> Result<(Argument, i128), TooLarge> {
        let sum = self.in_steps(sum)?;
        let scale = sum.scale()?;
        Ok((sum.whole(scale)?, scale))
    }

    /// For an application whose arguments all have their units.
    pub fn function(
        &self,
        &Application { operation, ref arguments, line }: &Application,
    ) -> Result<Function, TooLarge> {
        let sums: Vec<Expression> =
            arguments.iter().map(|sum| self.in_steps(sum.clone())).collect::<Result<_, _>>()?;
        let mut scales: Vec<i128> = sums.iter().map(Expression::scale).collect::<Result<_, _>>()?;
        let scale = if operation == Operation::Product {
            scales[0].checked_mul(scales[1]).ok_or(TooLarge)?
        } else {
            // Values that are compared or chosen between count in one unit.
            let alike = &mut scales[usize::from(operation == Operation::Choice)..];
            let unit = alike
                .iter()
                .try_fold(Fraction::ONE, |unit, &scale| unit.common_step(Fraction::new(1, scale)?))?;
            alike.fill(unit.parts().1);
            if operation.is_test() { 1 } else { unit.parts().1 }
        };
        let arguments =
            sums.iter().zip(scales).map(|(sum, scale)| sum.whole(scale)).collect::<Result<_, _>>()?;
        Ok(Function { operation, arguments, scale: narrow(scale)?, line })
    }

    /// An objective for the derivation of bounds. One that is too fine even for that is going to be rounded.
    fn direction(&self, minimised: Expression) -> Result<Argument, TooLarge> {
        let sum = self.in_steps(Expression { constant: Fraction::ZERO, ..minimised })?;
        sum.scale().and_then(|scale| sum.whole(scale)).or_else(|_| {
            let largest = sum.numbers().map(|number| number.abs().to_f64()).fold(0.0, f64::max);
            let decimals = (DIRECTION_DIGITS - whole_digits(largest)).max(0);
            let rounded = |&(index, own): &(u32, Fraction)| {
                Some((index, in_decimals(&own.to_large(), decimals).to_i128()?))
            };
            Ok(Argument {
                terms: sum.terms.iter().map(rounded).collect::<Option<_>>().ok_or(TooLarge)?,
                constant: 0,
            })
        })
    }

    fn variable(&self, index: usize, column: Column) -> Result<IntegerVariable, TooLarge> {
        let (unit, kind) = (self.units[index], column.kind());
        Ok(IntegerVariable {
            stated: whole_numbers(column.lower, column.upper, unit.inverse())?,
            name: column.name,
            line: column.line,
            kind,
            scale: narrow(unit.parts().1)?,
            stride: narrow(unit.parts().0)?,
            range: (0, 0),
            value: Linear::default(),
            premises: self
                .definition(index as u32)
                .and_then(|definition| definition.premise)
                .into_iter()
                .collect(),
        })
    }

    /// A row with numbers past 64 bits says that a function holds on each of its sides, as those may be wider.
    fn constraint(&mut self, row: Row, model: &mut IntegerModel) -> Result<IntegerConstraint, TooLarge> {
        let Row { name, line, sum, lower, upper, condition } = row;
        let (sum, scale) = self.whole(sum)?;
        let allowed = whole_numbers(lower, upper, Fraction::new(scale, 1)?)?;
        if let Ok(terms) = narrow_terms(&sum.terms) {
            return Ok(IntegerConstraint { name, line, terms, allowed, condition });
        }
        let mut terms = Vec::new();
        let lower = allowed.lower.map(|lower| Argument { constant: lower, ..sum.negated() });
        for excess in lower.into_iter().chain(allowed.upper.map(|upper| Argument { constant: -upper, ..sum }))
        {
            let index = (model.variables.len() + model.functions.len()) as u32;
            let origin = Some(model.constraints.len() as u32);
            self.implied.push(Inequality::new(excess.negated(), origin, condition.is_some()));
            self.order.push(index);
            model.functions.push(Function {
                operation: Operation::AtMostZero,
                arguments: vec![excess],
                scale: 1,
                line,
            });
            terms.push((index, 1));
        }
        let allowed = Interval { lower: Some(terms.len() as i128), upper: None };
        Ok(IntegerConstraint { name, line, terms, allowed, condition })
    }
}

impl Program {
    /// Takes the columns and the rows, and tells the plan what the derivation of bounds needs beside them.
    pub(super) fn model(&mut self, plan: &mut Plan) -> Result<IntegerModel, ReadError> {
        let functions = std::mem::take(&mut plan.functions).into_iter().flatten().collect();
        let mut model = IntegerModel { functions, ..IntegerModel::default() };
        for (index, column) in std::mem::take(&mut self.columns).into_iter().enumerate() {
            let line = column.line;
            model.variables.push(plan.variable(index, column).map_err(|cause| fault(line, cause))?);
        }
        for row in std::mem::take(&mut self.rows) {
            let line = row.line;
            let constraint = plan.constraint(row, &mut model).map_err(|cause| fault(line, cause))?;
            model.constraints.push(constraint);
        }
        for goal in &self.goals {
            plan.directions.push(plan.direction(goal.minimised()).map_err(|cause| fault(goal.line, cause))?);
        }
        for demand in std::mem::take(&mut plan.demands) {
            let (mut sum, _) = plan.whole(demand.sum).map_err(|cause| fault(demand.line, cause))?;
            sum.constant -= i128::from(demand.force == Force::Strictly);
            match demand.force {
                Force::Pinned => plan.pinned.push(sum),
                force => plan.implied.push(Inequality::new(sum, None, force != Force::Always)),
            }
        }
        Ok(model)
    }
}
