//! Writes integer variables in literals, and the functions, constraints and objectives on them as pseudo-Boolean ones.
//!
//! An integer is its least value plus a binary number, which `benches/encodings.mjs` measures against the order
//! encoding. Each value has exactly one assignment, and each bit is named by what it says about its variable.

mod functions;
mod large;

use rustc_hash::FxHashMap;

use super::define::Plan;
use super::fault;
use super::fraction::{narrow, narrow_terms};
use crate::format::table::decimal;
use crate::format::{ReadError, limits, quote};
use crate::model::{
    Argument, Formula, IntegerConstraint, IntegerModel, IntegerVariable, Kind, Linear, Lit, MAX_MAGNITUDE,
    Relation, Term, TooLarge, Var,
};

/// A result gives a continuous value as a double, from which up to so many steps can be told again.
const MOST_STEPS: i64 = 1 << 50;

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
    let (least, most) = variable.range;
    let span = most.checked_sub(least).filter(|&span| span <= MAX_MAGNITUDE / 2).ok_or(TooLarge)?;
    let name = &match (variable.stride, variable.scale) {
        (1, 1) => variable.name.clone(),
        _ if least.abs().max(most.abs()) > MOST_STEPS => return Err(TooLarge),
        _ => format!("{} / {}", variable.name, decimal(&variable.amount(1))),
    };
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

/// A formula, with the meaning of each variable and function of its model.
pub struct Encoder {
    pub formula: Formula,
    /// By variable and function: its steps as a sum of literals.
    values: Vec<Linear>,
    /// By variable and function: its least and greatest number of steps in any solution.
    ranges: Vec<(i64, i64)>,
    /// By variable of the formula, as far as they stand for the model's: whether it is a binary variable there.
    is_switch: Vec<bool>,
    products: FxHashMap<Vec<Lit>, Var>,
    /// The terms that are held outside the formula's constraints.
    size: usize,
}

impl Encoder {
    /// Encodes all but the objectives. Sets each variable's `value`, from its `range` or its definition.
    pub fn new(model: &mut IntegerModel, plan: &Plan) -> Result<Self, ReadError> {
        let width = model.variables.len() + model.functions.len();
        let mut encoder = Self {
            formula: Formula::default(),
            values: vec![Linear::default(); width],
            ranges: vec![(0, 0); width],
            is_switch: Vec::new(),
            products: FxHashMap::default(),
            size: 0,
        };
        let mut names = 0;
        for (index, variable) in model.variables.iter().enumerate() {
            encoder.variable(index, variable, &mut names).map_err(|cause| fault(variable.line, cause))?;
        }
        for &index in &plan.order {
            let (line, outcome) = match plan.definition(index) {
                Some(definition) => (model.variables[index as usize].line, encoder.ranged(&definition.sum)),
                None => {
                    let function = &model.functions[index as usize - model.variables.len()];
                    (function.line, encoder.function(function))
                }
            };
            outcome
                .and_then(|value| encoder.set(index as usize, value))
                .map_err(|cause| fault(line, cause))?;
        }
        for (variable, value) in model.variables.iter_mut().zip(&encoder.values) {
            if variable.kind == Kind::Defined {
                variable.range = (value.constant, value.greatest());
            }
            variable.value = value.clone();
        }
        for constraint in &model.constraints {
            let first = encoder.formula.constraints().len();
            encoder.constrain(constraint).map_err(|cause| fault(constraint.line, cause))?;
            encoder.formula.label_rows(first, &constraint.name, constraint.line);
        }
        Ok(encoder)
    }

    fn variable(
        &mut self,
        index: usize,
        variable: &IntegerVariable,
        names: &mut usize,
    ) -> Result<(), String> {
        let too_wide = |_| format!("the bounds of {} are too wide: {TooLarge}", quote(&variable.name));
        let value = match variable.kind {
            Kind::Binary => literal(self.formula.add_variable(&variable.name).positive()),
            Kind::Defined => return Ok(()),
            _ => encode_integer(&mut self.formula, variable).map_err(too_wide)?,
        };
        *names += value.terms.len() * variable.name.len();
        if *names > limits::TEXT_BYTES {
            return Err(limits::exceeded("bytes of names in the encoding", limits::TEXT_BYTES));
        }
        self.is_switch.resize(self.formula.variables(), variable.kind == Kind::Binary);
        (self.values[index], self.ranges[index]) = (value, variable.range);
        self.check_size()
    }

    fn set(&mut self, index: usize, Ranged { value, least, most }: Ranged) -> Result<(), String> {
        self.size += value.terms.len();
        (self.values[index], self.ranges[index]) = (value, (least, most));
        self.check_size()
    }

    fn check_size(&self) -> Result<(), String> {
        if self.formula.variables() > limits::VARIABLES {
            return Err(limits::exceeded("0-1 variables in the encoding", limits::VARIABLES));
        }
        check_terms(self.size.max(self.formula.terms()))
    }

    /// The most that the encoding of a variable or a function can add to the size of a sum.
    pub fn reach(&self, index: u32) -> u64 {
        let value = &self.values[index as usize];
        value.constant.unsigned_abs() + value.greatest().abs_diff(value.constant)
    }

    /// The sum over literals without a constant, and the constant, which may be larger than a formula's numbers.
    fn substitute(&self, terms: &[(u32, i64)]) -> Result<(Vec<Term>, i128), TooLarge> {
        let (mut literals, mut constant) = (Vec::new(), 0i128);
        for &(index, coefficient) in terms {
            let value = &self.values[index as usize];
            constant =
                constant.checked_add(i128::from(value.constant) * i128::from(coefficient)).ok_or(TooLarge)?;
            for term in &value.terms {
                literals.push(Term::new(term.weight.checked_mul(coefficient).ok_or(TooLarge)?, term.lit));
            }
        }
        let sum = Linear::new(literals, 0)?;
        Ok((sum.terms, constant.checked_add(sum.constant.into()).ok_or(TooLarge)?))
    }

    fn check_length<T>(&self, terms: &[(u32, T)]) -> Result<(), String> {
        check_terms(terms.iter().map(|(index, _)| self.values[*index as usize].terms.len()).sum())
    }

    pub fn linear(&self, terms: &[(u32, i64)], constant: i64) -> Result<Linear, String> {
        self.check_length(terms)?;
        let (terms, least) = self.substitute(terms)?;
        Ok(Linear::new(terms, narrow(least.saturating_add(constant.into()))?)?)
    }

    fn ranged(&self, sum: &Argument) -> Result<Ranged, String> {
        let value = self.linear(&narrow_terms(&sum.terms)?, narrow(sum.constant)?)?;
        let (mut least, mut most) = (sum.constant, sum.constant);
        for &(index, coefficient) in &sum.terms {
            let (lower, upper) = self.ranges[index as usize];
            let ends = [lower, upper].map(|end| coefficient * i128::from(end));
            (least, most) =
                (least.saturating_add(ends[0].min(ends[1])), most.saturating_add(ends[0].max(ends[1])));
        }
        Ok(Ranged::within(value, least, most))
    }

    /// Adds `Σ terms ≥ need`, unless `excuse` holds. A binary variable that is enough alone gets no more weight than
    /// that takes, which shrinks a big M.
    fn at_least(
        &mut self,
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
        for term in terms.iter_mut().filter(|term| self.is_switch.get(term.lit.var().index()) == Some(&true))
        {
            term.weight = term.weight.min(need);
        }
        terms.extend(excuse.map(|excuse| Term::new(need, excuse)));
        self.formula.add_constraint(&mut terms, Relation::AtLeast, need, line)
    }

    fn constrain_directly(
        &mut self,
        constraint: &IntegerConstraint,
        excuse: Option<Lit>,
    ) -> Result<(), TooLarge> {
        let (mut terms, least) = self.substitute(&constraint.terms)?;
        let (line, total) = (constraint.line, i128::from(terms.iter().map(|term| term.weight).sum::<i64>()));
        let lower = constraint.allowed.lower.map_or(0, |lower| lower.saturating_sub(least));
        let upper = constraint.allowed.upper.map_or(total, |upper| upper.saturating_sub(least));
        if lower == upper && excuse.is_none() && 0 < lower && lower < total {
            return self.formula.add_constraint(&mut terms, Relation::Equal, lower as i64, line);
        }
        let opposite = terms.iter().map(|term| Term::new(term.weight, !term.lit)).collect();
        self.at_least(terms, lower, excuse, line)?;
        self.at_least(opposite, total.saturating_sub(upper), excuse, line)
    }

    fn constrain(&mut self, constraint: &IntegerConstraint) -> Result<(), String> {
        let IntegerConstraint { terms, allowed, condition, line, .. } = constraint;
        self.check_length(terms)?;
        let excuse =
            condition.map(|(index, value)| self.values[index as usize].terms[0].lit.var().lit(!value));
        if self.constrain_directly(constraint, excuse).is_err() {
            let lower = allowed.lower.map(|lower| Argument::new(terms, -lower));
            for surplus in
                lower.into_iter().chain(allowed.upper.map(|upper| Argument::new(terms, -upper).negated()))
            {
                let Linear { terms, constant } = self.with_same_sign(&surplus)?;
                self.at_least(terms, (-constant).into(), excuse, *line)?;
            }
        }
        self.check_size()
    }
}

fn literal(lit: Lit) -> Linear {
    Linear { terms: vec![Term::new(1, lit)], constant: 0 }
}

/// A sum of literals, with ends that it keeps to in every solution. They may be closer than its weights show.
#[derive(Clone)]
struct Ranged {
    value: Linear,
    least: i64,
    most: i64,
}

impl Ranged {
    fn within(value: Linear, least: i128, most: i128) -> Self {
        let [least, most] =
            [least, most].map(|end| end.clamp(value.constant.into(), value.greatest().into()) as i64);
        Self { value, least, most }
    }
}

impl From<Linear> for Ranged {
    fn from(value: Linear) -> Self {
        Self::within(value, i128::MIN, i128::MAX)
    }
}
