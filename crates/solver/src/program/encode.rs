//! Writes integer variables in literals, and the constraints and objectives on them as pseudo-Boolean ones.
//!
//! An integer is its least value plus a binary number, which `benches/encodings.mjs` measures against the order
//! encoding. Each value has exactly one assignment, and each bit is named by what it says about its variable.

use super::define::Definition;
use super::{Goal, fault};
use crate::format::{ReadError, limits, printable, quote};
use crate::model::{
    Formula, IntegerConstraint, IntegerModel, IntegerObjective, IntegerVariable, Kind, Linear, Lit,
    MAX_MAGNITUDE, Objective, Relation, Term, TooLarge,
};

pub fn check_terms(count: usize) -> Result<(), String> {
    if count > limits::TERMS { Err(limits::exceeded("terms in the encoding", limits::TERMS)) } else { Ok(()) }
}

/// What the bit of this weight says, where `span` is the most that the variable exceeds `least` by.
fn meaning_of_bit(name: &str, least: i64, span: i64, weight: i64) -> String {
    match least.rem_euclid(2 * weight) {
        _ if 2 * weight > span => format!("[{name} ≥ {}]", least + weight),
        remainder if weight == 1 => format!("[{name} is {}]", if remainder == 0 { "odd" } else { "even" }),
        0 => format!("[{name} mod {} ≥ {weight}]", 2 * weight),
        _ if least < 0 => format!("[({name} + {}) mod {} ≥ {weight}]", -least, 2 * weight),
        _ => format!("[({name} − {least}) mod {} ≥ {weight}]", 2 * weight),
    }
}

fn encode_integer(formula: &mut Formula, variable: &IntegerVariable) -> Result<Linear, TooLarge> {
    let (name, (least, most)) = (&variable.name, variable.range);
    let span = most.checked_sub(least).filter(|&span| span <= MAX_MAGNITUDE / 2).ok_or(TooLarge)?;
    let mut terms: Vec<Term> = Vec::new();
    for weight in (0..i64::BITS - span.leading_zeros()).map(|bit| 1 << bit) {
        let bit = formula.add_variable(&meaning_of_bit(name, least, span, weight));
        terms.push(Term::new(weight, bit.positive()));
    }
    if (span + 1).count_ones() > 1 {
        formula.add_constraint(&mut terms.clone(), Relation::AtMost, span, 0)?;
    }
    Linear::new(terms, least)
}

/// The sum over literals without a constant, and the constant, which may be larger than a formula's numbers.
fn substitute(variables: &[IntegerVariable], terms: &[(u32, i64)]) -> Result<(Vec<Term>, i128), String> {
    check_terms(terms.iter().map(|&(index, _)| variables[index as usize].value.terms.len()).sum())?;
    let sum = || {
        let (mut literals, mut constant) = (Vec::new(), 0i128);
        for &(index, coefficient) in terms {
            let value = &variables[index as usize].value;
            constant = constant.checked_add(i128::from(value.constant) * i128::from(coefficient))?;
            for term in &value.terms {
                literals.push(Term::new(term.weight.checked_mul(coefficient)?, term.lit));
            }
        }
        let sum = Linear::new(literals, 0).ok()?;
        Some((sum.terms, constant.checked_add(sum.constant.into())?))
    };
    sum().ok_or_else(|| TooLarge.to_string())
}

fn linear(variables: &[IntegerVariable], terms: &[(u32, i64)], constant: i64) -> Result<Linear, String> {
    let (terms, least) = substitute(variables, terms)?;
    let least = i64::try_from(least.saturating_add(constant.into())).map_err(|_| TooLarge);
    least.and_then(|least| Linear::new(terms, least)).map_err(|cause| cause.to_string())
}

/// Adds `Σ terms ≥ need`, unless `excuse` holds.
fn at_least(
    formula: &mut Formula,
    mut terms: Vec<Term>,
    need: i128,
    excuse: Option<Lit>,
    line: u32,
) -> Result<(), TooLarge> {
    if need <= 0 {
        return Ok(());
    }
    let is_possible = need <= terms.iter().map(|term| term.weight).sum::<i64>().into();
    let need = if is_possible { need as i64 } else { 1 };
    terms.retain(|_| is_possible);
    terms.extend(excuse.map(|excuse| Term::new(need, excuse)));
    formula.add_constraint(&mut terms, Relation::AtLeast, need, line)
}

fn constrain(
    formula: &mut Formula,
    variables: &[IntegerVariable],
    constraint: &IntegerConstraint,
) -> Result<(), String> {
    let (mut terms, least) = substitute(variables, &constraint.terms)?;
    let (line, total) = (constraint.line, i128::from(terms.iter().map(|term| term.weight).sum::<i64>()));
    let lower = constraint.allowed.lower.map_or(0, |lower| lower.saturating_sub(least));
    let upper = constraint.allowed.upper.map_or(total, |upper| upper.saturating_sub(least));
    let excuse = constraint
        .condition
        .map(|(index, value)| variables[index as usize].value.terms[0].lit.var().lit(!value));
    let added = if lower == upper && excuse.is_none() && 0 < lower && lower < total {
        formula.add_constraint(&mut terms, Relation::Equal, lower as i64, line)
    } else {
        let opposite = terms.iter().map(|term| Term::new(term.weight, !term.lit)).collect();
        at_least(formula, terms, lower, excuse, line)
            .and_then(|()| at_least(formula, opposite, total.saturating_sub(upper), excuse, line))
    };
    added.map_err(|cause| cause.to_string())?;
    check_terms(formula.terms())
}

/// The formula without objectives. Sets each variable's `value`, from its `range` or its definition.
pub fn constraints(model: &mut IntegerModel, definitions: &[Definition]) -> Result<Formula, ReadError> {
    let mut formula = Formula::default();
    let mut names = 0;
    for variable in &mut model.variables {
        let too_wide = |_| {
            fault(variable.line, format!("the bounds of {} are too wide: {TooLarge}", quote(&variable.name)))
        };
        variable.value = match variable.kind {
            Kind::Binary => Linear {
                terms: vec![Term::new(1, formula.add_variable(&variable.name).positive())],
                constant: 0,
            },
            Kind::Integer => encode_integer(&mut formula, variable).map_err(too_wide)?,
            Kind::Defined => continue,
        };
        names += variable.value.terms.len() * variable.name.len();
        if formula.variables() > limits::VARIABLES {
            return Err(fault(
                variable.line,
                limits::exceeded("0-1 variables in the encoding", limits::VARIABLES),
            ));
        } else if names > limits::TEXT_BYTES {
            return Err(fault(
                variable.line,
                limits::exceeded("bytes of names in the encoding", limits::TEXT_BYTES),
            ));
        }
    }
    let mut size = 0;
    for Definition { variable, terms, constant, .. } in definitions {
        let line = model.variables[*variable].line;
        let value = linear(&model.variables, terms, *constant).map_err(|cause| fault(line, cause))?;
        size += value.terms.len();
        check_terms(size).map_err(|cause| fault(line, cause))?;
        model.variables[*variable].range = (value.constant, value.greatest());
        model.variables[*variable].value = value;
    }
    for constraint in &model.constraints {
        let first = formula.constraints().len();
        constrain(&mut formula, &model.variables, constraint)
            .map_err(|cause| fault(constraint.line, cause))?;
        formula.label_rows(first, &constraint.name, constraint.line);
    }
    Ok(formula)
}

pub fn objective(model: &IntegerModel, goal: &Goal, stated: &IntegerObjective) -> Result<Objective, String> {
    let mut objective =
        Objective::new(printable(&goal.name, 60), linear(&model.variables, &stated.terms, stated.constant)?);
    (objective.axis.maximise, objective.scale, objective.line) = (goal.maximise, stated.scale, goal.line);
    Ok(objective)
}
