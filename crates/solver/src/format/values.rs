//! A result's `values`: the variables of an integer model by name, written and read back.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde_json::Number;

use super::json::Words;
use super::quote;
use crate::model::{Assignment, Cost, Formula, IntegerModel, IntegerVariable, Kind};

/// Variables that are not named are 0.
pub type Values = BTreeMap<String, Number>;

/// Exact if the value is whole, and else the nearest double.
pub fn json_number(value: &Cost) -> Number {
    let nearest = || Number::from_f64(value.to_f64()).unwrap_or(0.into());
    value.to_integer().map_or_else(nearest, Number::from)
}

fn whole(number: &Number) -> Option<i64> {
    let exact = |value: &f64| value.fract() == 0.0 && value.abs() < 9e15;
    number.as_i64().or_else(|| number.as_f64().filter(exact).map(|value| value as i64))
}

/// The steps that a stated number stands for. That of a continuous variable is only the nearest double.
fn in_steps(variable: &IntegerVariable, number: &Number) -> Result<i64, String> {
    let name = quote(&variable.name);
    if variable.kind.is_whole() {
        return whole(number).ok_or_else(|| format!("{name} must be a whole number"));
    }
    let steps = number.as_f64().unwrap_or(f64::NAN) * variable.scale as f64 / variable.stride as f64;
    match (steps - steps.round()).abs() <= 1e-9 * steps.abs().max(1.0) {
        true => Ok(steps.round() as i64),
        false => Err(format!("{name} must be a multiple of {}", variable.amount(1))),
    }
}

/// Turns stated values into assignments of the formula that encodes a model.
pub struct Decoder<'a> {
    formula: &'a Formula,
    model: &'a IntegerModel,
    indices: FxHashMap<&'a str, usize>,
}

impl<'a> Decoder<'a> {
    pub fn new(formula: &'a Formula, model: &'a IntegerModel) -> Self {
        let names = model.variables.iter().map(|variable| variable.name.as_str());
        Self { formula, model, indices: names.zip(0..).collect() }
    }

    fn index(&self, name: &str) -> Result<usize, String> {
        self.indices.get(name).copied().ok_or_else(|| format!("the instance has no variable {}", quote(name)))
    }

    /// Each variable's number, where one is stated.
    fn numbers(
        &self,
        values: Option<&Values>,
        true_names: Option<&Words>,
    ) -> Result<Vec<Option<Number>>, String> {
        if values.is_none() && (true_names.is_none() || self.model.has_integers()) {
            return Err("it has no `values`".into());
        }
        let mut numbers = vec![None; self.model.variables.len()];
        for (name, number) in values.into_iter().flatten() {
            numbers[self.index(name)?] = Some(number.clone());
        }
        for name in true_names.iter().flat_map(|names| names.iter()) {
            if whole(numbers[self.index(name)?].get_or_insert(1.into())) != Some(1) {
                return Err(format!("{} is listed as true, but its value is not 1", quote(name)));
            }
        }
        Ok(numbers)
    }

    /// Values that pass the model's own check. A defined variable may be left out, as it follows from the others.
    pub fn assignment(
        &self,
        values: Option<&Values>,
        true_names: Option<&Words>,
    ) -> Result<Assignment, String> {
        let (numbers, variables) = (self.numbers(values, true_names)?, &self.model.variables);
        let (mut assignment, mut steps) =
            (Assignment::new(self.formula.variables()), vec![0; variables.len()]);
        let mut outside: Option<&IntegerVariable> = None;
        for (index, variable) in variables.iter().enumerate().filter(|(_, known)| known.kind != Kind::Defined)
        {
            steps[index] = numbers[index].as_ref().map_or(Ok(0), |number| in_steps(variable, number))?;
            let inside = steps[index].clamp(variable.range.0, variable.range.1);
            outside = outside.or((inside != steps[index]).then_some(variable));
            variable.assign(inside, &mut assignment);
        }
        self.formula.derive_products(&mut assignment);
        let encoded = self.model.values(&assignment);
        for (index, variable) in variables.iter().enumerate().filter(|(_, known)| known.kind == Kind::Defined)
        {
            let stated =
                numbers[index].as_ref().and_then(Number::as_f64).map(|value| value * variable.scale as f64);
            let differs = |stated: &f64| (stated - encoded[index] as f64).abs() > 1e-9 * stated.abs();
            steps[index] = match stated.filter(differs) {
                None => encoded[index],
                Some(stated) if outside.is_some() => stated.round() as i64,
                Some(_) => {
                    let truth = Cost::fraction(encoded[index], variable.scale);
                    return Err(format!("the other variables make {} {truth}", quote(&variable.name)));
                }
            };
        }
        let costs = self.model.check(&steps).map_err(|violation| violation.to_string())?;
        // Past a bound that the objectives imply, a solution stands for the one at that bound if they cost the same.
        match outside {
            Some(variable @ IntegerVariable { name, range: (least, most), .. })
                if self.model.check(&encoded) != Ok(costs) =>
            {
                Err(format!(
                    "the whole front is reached with {} from {} to {}, and it is outside",
                    quote(name),
                    variable.amount(*least),
                    variable.amount(*most)
                ))
            }
            _ => Ok(assignment),
        }
    }
}
