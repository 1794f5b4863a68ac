//! Gurobi's general constraints, which both LP and MPS files can state, and the further functions of LP's definitions.

use super::quote;
use crate::program::{Comparison, Expression, Fraction, Limit, Logic, Program, Row, unsupported};

const GUROBI: [&str; 5] = ["MAX", "MIN", "ABS", "AND", "OR"];

/// Refuses the kinds of general constraint that are not read, such as `PWL` and `EXP`.
pub fn check_kind(kind: &str) -> Result<(), String> {
    match GUROBI.iter().any(|known| known.eq_ignore_ascii_case(kind)) {
        true => Ok(()),
        false => Err(format!(
            "{}: {}",
            quote(kind),
            unsupported("general constraints other than MAX, MIN, ABS, AND and OR")
        )),
    }
}

fn is_set(logic: &mut Logic, switch: &Expression) -> Result<Expression, String> {
    logic.compare(switch.clone().minus(&Expression::constant(Fraction::ONE))?, Comparison::AtLeast)
}

/// The value of the function with this name.
pub fn value(logic: &mut Logic, kind: &str, arguments: Vec<Expression>) -> Result<Expression, String> {
    match (kind.to_ascii_uppercase().as_str(), &arguments[..]) {
        ("MAX", _) => logic.greatest(arguments),
        ("MIN", _) => logic.least(arguments),
        ("ALLDIFF", _) => logic.distinct(arguments),
        (kind @ ("AND" | "OR"), switches) => {
            let conditions =
                switches.iter().map(|switch| is_set(logic, switch)).collect::<Result<Vec<_>, _>>()?;
            if kind == "AND" { logic.all(&conditions) } else { logic.any(&conditions) }
        }
        ("ABS", [only]) => logic.absolute(only.clone()),
        ("PRODUCT", [a, b]) => logic.product(a.clone(), b.clone()),
        ("ATMOST", [a, b]) => logic.compare(a.clone().minus(b)?, Comparison::AtMost),
        ("IF", [switch, then, otherwise]) => {
            let condition = is_set(logic, switch)?;
            logic.choice(condition, then.clone(), otherwise.clone())
        }
        _ => Err(format!("there is no function {} of {} arguments", quote(kind), arguments.len())),
    }
}

/// The row `result = KIND(arguments)`. As in Gurobi, all variables of `AND` and `OR` become binary.
pub fn row(
    program: &mut Program,
    (name, line): (&str, u32),
    result: u32,
    kind: &str,
    arguments: Vec<Expression>,
) -> Result<Row, String> {
    if ["AND", "OR"].iter().any(|logical| logical.eq_ignore_ascii_case(kind)) {
        let switches =
            arguments.iter().flat_map(|argument| &argument.terms).map(|term| term.0).chain([result]);
        switches.for_each(|index| {
            program.columns.get_mut(index as usize).into_iter().for_each(|column| column.make_binary())
        });
    }
    let sum = Expression::column(result).minus(&value(&mut program.logic(line), kind, arguments)?)?;
    let zero = Limit::At(Fraction::ZERO);
    Ok(Row { lower: zero, upper: zero, ..Row::new(name, line, sum) })
}
