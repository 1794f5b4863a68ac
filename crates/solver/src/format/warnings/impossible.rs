//! Constraints that no values of their variables satisfy, whatever the rest of the model says.

use num_integer::Integer;

use super::MOST_WARNINGS;
use crate::format::advice::Warning;
use crate::format::quote;
use crate::model::{
    Constraint, Formula, Instance, IntegerConstraint, IntegerModel, IntegerVariable, Interval, Kind, Vmc,
};

/// Variables that a warning names.
const MOST_NAMED: usize = 3;
const NO_TERMS: &str = "no variable is left in it";

fn warning(line: u32, name: &str, cause: String) -> Warning {
    let subject = if name.is_empty() { "this constraint".into() } else { quote(name) };
    Warning { line, column: 0, length: 0, text: format!("{subject} can never hold: {cause}") }
}

fn listed(items: &[String]) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => items.concat(),
    }
}

fn is_impossible(row: Constraint) -> bool {
    let divisor = || row.weights.iter().fold(0, |divisor, weight| weight.gcd(&divisor));
    row.degree > row.weights.iter().sum()
        || row.equal && row.degree != 0 && (row.degree < 0 || row.degree % divisor() != 0)
}

fn boolean(formula: &Formula) -> Vec<Warning> {
    let cause = |row: Constraint| {
        let names: Vec<&str> =
            row.lits.iter().map(|lit| formula.name(lit.var())).take(MOST_NAMED + 1).collect();
        match names.len() {
            0 => NO_TERMS.into(),
            1..=MOST_NAMED if !names.contains(&"") => {
                format!("{} can only be 0 or 1", listed(&names.into_iter().map(quote).collect::<Vec<_>>()))
            }
            _ => "each of its variables can only be 0 or 1".into(),
        }
    };
    let doubts = formula.statements().filter_map(|stated| {
        let row = stated.rows.map(|row| formula.constraint(row)).find(|&row| is_impossible(row))?;
        Some(warning(stated.line, stated.name, cause(row)))
    });
    doubts.take(MOST_WARNINGS).collect()
}

/// A variable's stated bounds in words.
fn bounds(variable: &IntegerVariable) -> String {
    let end = |end: Option<i128>| Some(variable.amount(i64::try_from(end?).ok()?));
    let words = match (end(variable.stated.lower), end(variable.stated.upper)) {
        _ if variable.kind == Kind::Binary && variable.stated.lower != variable.stated.upper => {
            "0 or 1".into()
        }
        (Some(lower), Some(upper)) if lower == upper => lower.to_string(),
        (Some(lower), Some(upper)) => format!("from {lower} to {upper}"),
        (Some(lower), None) => format!("at least {lower}"),
        (None, Some(upper)) => format!("at most {upper}"),
        (None, None) => "unbounded".into(),
    };
    format!("{} is {words}", quote(&variable.name))
}

/// Goes by the stated bounds only, since derived ones rest on other constraints.
fn integer(model: &IntegerModel) -> Vec<Warning> {
    let doubt = |IntegerConstraint { name, line, terms, allowed, .. }: &IntegerConstraint| {
        let variables = || terms.iter().map(|&(index, _)| &model.variables[index as usize]);
        let extreme = |upward: bool| {
            terms.iter().zip(variables()).try_fold(0i128, |sum, (&(_, coefficient), variable)| {
                let Interval { lower, upper } = variable.stated;
                sum.checked_add(
                    if upward == (coefficient > 0) { upper } else { lower }?
                        .checked_mul(coefficient.into())?,
                )
            })
        };
        let is_above = |a: Option<i128>, b: Option<i128>| a.zip(b).is_some_and(|(a, b)| a > b);
        let divisor = terms.iter().fold(0, |divisor, (_, coefficient)| coefficient.gcd(&divisor)).max(1);
        let least_multiple = allowed.lower.map(|lower| Integer::next_multiple_of(&lower, &divisor.into()));
        let cause = if is_above(allowed.lower, extreme(true)) || is_above(extreme(false), allowed.upper) {
            match terms.len() {
                0 => NO_TERMS.into(),
                1..=MOST_NAMED => listed(&variables().map(bounds).collect::<Vec<_>>()),
                _ => "the bounds of its variables do not reach that far".into(),
            }
        } else if is_above(least_multiple, allowed.upper)
            && variables().all(|variable| variable.kind.is_whole())
        {
            "no whole numbers give such a total".into()
        } else {
            return None;
        };
        Some(warning(*line, name, cause))
    };
    // An indicator constraint that cannot hold is a way to forbid its condition.
    model
        .constraints
        .iter()
        .filter(|stated| stated.condition.is_none())
        .filter(|stated| stated.terms.iter().all(|&(index, _)| (index as usize) < model.variables.len()))
        .filter_map(doubt)
        .take(MOST_WARNINGS)
        .collect()
}

fn homeless(vmc: &Vmc) -> Vec<Warning> {
    let lines = vmc.lines.iter().skip(vmc.servers.len());
    let fits = |vm: &crate::model::Vm| {
        vmc.servers.iter().enumerate().any(|(number, server)| vm.may_use(number, server))
    };
    let doubts = vmc.vms.iter().zip(lines).filter(|(vm, _)| !fits(vm)).map(|(vm, &line)| {
        let text = format!(
            "VM {}.{} can never be placed: no server that it may use is large enough",
            vm.job, vm.index
        );
        Warning { line, column: 0, length: 0, text }
    });
    doubts.take(MOST_WARNINGS).collect()
}

pub fn constraints(instance: &Instance) -> Vec<Warning> {
    match instance {
        Instance::Formula(formula) => formula.model.as_deref().map_or_else(|| boolean(formula), integer),
        Instance::Vmc(vmc) => homeless(vmc),
        Instance::Tsp(_) => Vec::new(),
    }
}
