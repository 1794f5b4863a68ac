//! Expresses each continuous variable in integer ones, or refuses it.

use std::collections::VecDeque;

use super::{Column, Expression, Fraction, Limit, Program, Row, fault};
use crate::format::warnings::could_be_mistyped;
use crate::format::{ReadError, quote};
use crate::model::TooLarge;

/// The most names that a likely typo is compared with.
const MOST_COMPARED: usize = 100_000;

/// `scale · variable = constant + Σ terms`, over integer variables.
pub struct Definition {
    pub variable: usize,
    pub terms: Vec<(u32, i64)>,
    pub constant: i64,
    pub scale: i64,
    /// The equality that it comes from, if any.
    pub premises: Vec<u32>,
}

/// The only value that a column's bounds allow.
pub fn fixed(column: &Column) -> Option<Fraction> {
    column.lower.finite().filter(|_| column.lower == column.upper)
}

type Known = Option<Box<(Expression, Option<u32>)>>;

/// Solves an equality for one column, all its other continuous ones being known.
fn solve(row: &Row, right: Fraction, column: u32, known: &[Known]) -> Result<Expression, TooLarge> {
    let (mut rest, mut own) = (Expression::constant(right), Fraction::ONE);
    for &(index, coefficient) in &row.sum.terms {
        match &known[index as usize] {
            _ if index == column => own = coefficient,
            Some(definition) => rest.add_multiple(-coefficient, &definition.0)?,
            None => rest.terms.push((index, -coefficient)),
        }
    }
    rest.merge()?;
    let mut value = Expression::default();
    value.add_multiple(own.inverse(), &rest)?;
    Ok(value)
}

/// Why a continuous column cannot be accepted. Where no name is declared, the likelier cause is a slip in one.
fn refusal(program: &Program, variable: usize) -> ReadError {
    let column = &program.columns[variable];
    let (mut uses, mut is_beside) = (vec![0; program.columns.len()], vec![false; program.columns.len()]);
    for sum in program.rows.iter().map(|row| &row.sum).chain(program.goals.iter().map(|goal| &goal.sum)) {
        let is_own = sum.terms.iter().any(|&(index, _)| index as usize == variable);
        for &(index, _) in &sum.terms {
            uses[index as usize] += 1;
            is_beside[index as usize] |= is_own;
        }
    }
    // Names that share a sum differ on purpose.
    let is_candidate =
        |&index: &usize| program.declares_by_use && program.columns[index].integer && !is_beside[index];
    let candidates = (0..uses.len()).filter(is_candidate).take(MOST_COMPARED);
    let meant = candidates
        .filter(|&index| could_be_mistyped(&column.name, &program.columns[index].name))
        .min_by_key(|&index| uses[index] > 0);
    let (name, otherwise) = (quote(&column.name), "declare it integer or binary");
    match meant.map(|index| (&program.columns[index], uses[index])) {
        Some((other, 0)) => fault(
            other.line,
            format!(
                "{} is in no constraint or objective, and is likely a typo; did you mean {name}?",
                quote(&other.name)
            ),
        ),
        Some((other, _)) => fault(
            column.line,
            format!(
                "{name} is likely a typo; did you mean {}? If it is a variable of its own, {otherwise}",
                quote(&other.name)
            ),
        ),
        None => {
            let cause = "is continuous, and no equality defines it from integer variables";
            let check = if program.declares_by_use { "check its spelling, and " } else { "" };
            fault(column.line, format!("the variable {name} {cause}; {check}if it is whole, {otherwise}"))
        }
    }
}

/// A definition for each continuous column, in order.
pub fn definitions(program: &mut Program) -> Result<Vec<Definition>, ReadError> {
    if program.columns.iter().all(|column| column.integer) {
        return Ok(Vec::new());
    }
    let constant = |value| Box::new((Expression::constant(value), None));
    let start = |column: &Column| fixed(column).filter(|_| !column.integer).map(constant);
    let mut known: Vec<Known> = program.columns.iter().map(start).collect();
    let mut is_open: Vec<bool> =
        program.columns.iter().map(|column| !column.integer && fixed(column).is_none()).collect();

    // An equality is ready when just one of its columns is open.
    let mut open_counts = vec![0; program.rows.len()];
    let mut equalities_of = vec![Vec::new(); program.columns.len()];
    for (number, row) in program.rows.iter().enumerate() {
        let is_equality = row.lower == row.upper && row.condition.is_none();
        for &(index, _) in row.sum.terms.iter().filter(|&&(index, _)| is_equality && is_open[index as usize])
        {
            open_counts[number] += 1;
            equalities_of[index as usize].push(number);
        }
    }
    let mut ready: VecDeque<usize> =
        (0..open_counts.len()).filter(|&number| open_counts[number] == 1).collect();
    while let Some(number) = ready.pop_front() {
        let terms = &program.rows[number].sum.terms;
        let size = terms
            .iter()
            .map(|&(index, _)| known[index as usize].as_ref().map_or(1, |it| it.0.terms.len()))
            .sum();
        let Some(&(column, _)) = terms.iter().find(|&&(index, _)| is_open[index as usize]) else { continue };
        let line = program.rows[number].line;
        program.count_terms(size).map_err(|cause| fault(line, cause))?;
        let Some(right) = program.rows[number].lower.finite() else { continue };
        let value =
            solve(&program.rows[number], right, column, &known).map_err(|cause| fault(line, cause))?;
        known[column as usize] = Some(Box::new((value, Some(number as u32))));
        is_open[column as usize] = false;
        for &other in &equalities_of[column as usize] {
            open_counts[other] -= 1;
            ready.extend((open_counts[other] == 1).then_some(other));
        }
    }

    // A column that shares no row with another and has no cost can take any value that its rows allow.
    let mut allowed: Vec<_> =
        program.columns.iter().map(|column| Some((column.lower, column.upper))).collect();
    for row in &program.rows {
        match row.sum.terms[..] {
            [(index, Fraction::ONE)] if row.condition.is_none() => {
                let ends = &mut allowed[index as usize];
                *ends = ends.map(|(lower, upper)| (lower.max(row.lower), upper.min(row.upper)));
            }
            _ => row.sum.terms.iter().for_each(|&(index, _)| allowed[index as usize] = None),
        }
    }
    program
        .goals
        .iter()
        .flat_map(|goal| &goal.sum.terms)
        .for_each(|&(index, _)| allowed[index as usize] = None);

    let mut definitions = Vec::new();
    for (variable, column) in program.columns.iter().enumerate().filter(|(_, column)| !column.integer) {
        let idle = |(lower, upper)| {
            constant(Limit::At(Fraction::ZERO).max(lower).min(upper).finite().unwrap_or_default())
        };
        let Some(definition) = known[variable].take().or_else(|| allowed[variable].map(idle)) else {
            return Err(refusal(program, variable));
        };
        let (terms, constant, scale) = definition.0.scaled().map_err(|cause| fault(column.line, cause))?;
        definitions.push(Definition {
            variable,
            terms,
            constant,
            scale,
            premises: definition.1.into_iter().collect(),
        });
    }
    Ok(definitions)
}
