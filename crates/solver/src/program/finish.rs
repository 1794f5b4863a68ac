//! The stages from a program as it was read to the formula that encodes it.

use std::sync::Arc;

use super::define::Plan;
use super::encode::Encoder;
use super::fraction::whole_numbers;
use super::logic::FIRST_FUNCTION;
use super::precision::Precision;
use super::rounding::Original;
use super::{Expression, Fraction, Goal, INFINITE, Limit, Program, Row, bounds, define, fault};
use crate::format::{ReadError, printable, quote};
use crate::model::{Formula, IntegerModel, IntegerObjective, Kind, Objective, Standard, TooLarge, Unrounded};

impl Program {
    /// The formula that encodes the program, with the program as its `model`. Continuous variables that cannot be
    /// treated exactly are held to multiples of `grid`, or refused if there is none.
    pub fn finish(mut self, precision: &Precision, grid: Option<Fraction>) -> Result<Formula, ReadError> {
        let (mut model, plan, originals) = self.in_whole_numbers(precision, grid)?;
        bounds::derive(&mut model, &plan)?;
        let encoder = Encoder::new(&mut model, &plan)?;
        for original in &originals {
            let line = model.constraints[original.row].line;
            model.unrounded.push(unrounded_row(original, line, &plan, &encoder));
        }
        for goal in &self.goals {
            let objective = objective(goal, &mut model, &plan, &encoder, precision);
            objective
                .and_then(|objective| self.builder.add_objective(objective))
                .map_err(|cause| fault(goal.line, cause))?;
        }
        let mut formula = encoder.formula;
        formula.objectives = self.builder.finish().objectives;
        (formula.model, formula.notices) = (Some(Arc::new(model)), self.notices);
        Ok(formula)
    }

    /// The model without ranges, encodings and objectives.
    pub(super) fn in_whole_numbers(
        &mut self,
        precision: &Precision,
        grid: Option<Fraction>,
    ) -> Result<(IntegerModel, Plan, Vec<Original>), ReadError> {
        self.tidy()?;
        let originals = self.round(precision)?;
        let mut plan = define::plan(self, grid)?;
        self.add_rows_for_bounds(&plan);
        let model = self.model(&mut plan)?;
        Ok((model, plan, originals))
    }

    /// Merges repeated terms, moves constants into the bounds, and numbers the functions after the columns.
    fn tidy(&mut self) -> Result<(), ReadError> {
        let is_free = |row: &Row| (row.lower, row.upper) == (Limit::Below, Limit::Above);
        let has_big_m = |row: &Row| row.sum.numbers().any(|number| number.abs().to_f64() >= INFINITE);
        if let Some(row) = self.rows.iter().find(|row| is_free(row) && has_big_m(row)) {
            let cause = "a right-hand side of 10^20 or more counts as infinite, so this big M is too large; use a smaller one";
            return Err(fault(row.line, cause));
        }
        self.rows.retain(|row| !is_free(row));
        for row in &mut self.rows {
            let shift = -std::mem::take(&mut row.sum.constant);
            let moved = row.sum.merge().and_then(|()| Ok((row.lower.plus(shift)?, row.upper.plus(shift)?)));
            (row.lower, row.upper) = moved.map_err(|cause| fault(row.line, cause))?;
            let switch = row.condition.map(|(index, _)| &self.columns[index as usize]);
            if let Some(switch) = switch.filter(|switch| switch.kind() != Kind::Binary) {
                let cause = format!("the indicator {} must be a binary variable", quote(&switch.name));
                return Err(fault(row.line, cause));
            }
        }
        for goal in &mut self.goals {
            goal.sum.merge().map_err(|cause| fault(goal.line, cause))?;
        }
        if !self.functions.is_empty() {
            self.drop_unused_functions();
            let columns = self.columns.len() as u32;
            self.renumber(&|index| index.checked_sub(FIRST_FUNCTION).map_or(index, |place| columns + place));
        }
        Ok(())
    }

    /// Bounds that no range can express become rows.
    fn add_rows_for_bounds(&mut self, plan: &Plan) {
        for (index, column) in (0..).zip(&self.columns) {
            let (lower, upper) = (column.lower, column.upper);
            let stated =
                || whole_numbers(lower, upper, plan.units[index as usize].inverse()).unwrap_or_default();
            let is_needed = match column.kind() {
                Kind::Binary => (stated().lower, stated().upper) != (Some(0), Some(1)),
                Kind::Defined => column.fixed().is_none() && (lower, upper) != (Limit::Below, Limit::Above),
                _ => stated().is_empty(),
            };
            if is_needed {
                let name = format!("bounds of {}", column.name);
                self.rows.push(Row {
                    lower,
                    upper,
                    ..Row::new(&name, column.bounds_line, Expression::column(index))
                });
            }
        }
    }
}

fn unrounded_row(original: &Original, line: u32, plan: &Plan, encoder: &Encoder) -> Unrounded {
    let unit = |index: u32| plan.units[index as usize].to_f64();
    let sizes = original.sum.terms.iter().map(|&(index, _)| unit(index) * encoder.reach(index) as f64);
    let [lower, upper] = original.ends.map(|end| match end {
        Limit::Below => f64::NEG_INFINITY,
        Limit::At(end) => end.to_f64(),
        Limit::Above => f64::INFINITY,
    });
    Unrounded {
        line,
        terms: original.sum.terms.iter().map(|&(index, own)| (index, own.to_f64() * unit(index))).collect(),
        constant: 0.0,
        standard: Standard::Constraint(original.row, lower, upper),
        tolerance: original.change * (1.0 + sizes.sum::<f64>()),
    }
}

/// Adds a goal to the model, rounded if it has to be, and encodes it.
fn objective(
    goal: &Goal,
    model: &mut IntegerModel,
    plan: &Plan,
    encoder: &Encoder,
    precision: &Precision,
) -> Result<Objective, String> {
    let sum = plan.in_steps(goal.minimised())?;
    let encoded = |(terms, constant, scale)| {
        let stated = IntegerObjective { terms, constant, scale };
        Ok::<_, String>((encoder.linear(&stated.terms, stated.constant)?, stated))
    };
    let (linear, stated) = match sum.scaled().map_err(String::from).and_then(encoded) {
        Err(cause) if cause == TooLarge.to_string() => {
            let terms =
                sum.terms.iter().map(|&(index, coefficient)| (coefficient.to_large(), encoder.reach(index)));
            let fitted =
                precision.fit(goal.line, &terms.chain([(sum.constant.to_large(), 1)]).collect::<Vec<_>>())?;
            model.unrounded.push(Unrounded {
                line: goal.line,
                terms: sum.terms.iter().map(|&(index, coefficient)| (index, coefficient.to_f64())).collect(),
                constant: sum.constant.to_f64(),
                standard: Standard::Objective(model.objectives.len()),
                tolerance: fitted.error,
            });
            let terms = sum.terms.iter().zip(&fitted.weights).map(|(&(index, _), &weight)| (index, weight));
            encoded((
                terms.filter(|term| term.1 != 0).collect(),
                fitted.weights[sum.terms.len()],
                fitted.scale,
            ))?
        }
        outcome => outcome?,
    };
    let mut objective = Objective::new(printable(&goal.name, 60), linear);
    (objective.axis.maximise, objective.scale, objective.line) = (goal.maximise, stated.scale, goal.line);
    model.objectives.push(stated);
    Ok(objective)
}
