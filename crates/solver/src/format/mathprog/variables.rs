//! What MathProg's operators and functions do with variables. Beyond sums, the notation is AMPL's.

use super::evaluate::{Evaluator, STEPS_PER_MEMBER};
use super::real::Real;
use super::syntax::Operator::{self, *};
use super::value::Value;
use crate::format::quote;
use crate::program::{Comparison, Expression, Fraction, Limit, Logic, unsupported};

/// A variable may be raised to a whole power up to this.
const MOST_POWER: i64 = 16;

impl Evaluator<'_, '_> {
    fn logic(&mut self) -> Result<Logic<'_>, String> {
        self.charge(STEPS_PER_MEMBER)?;
        Ok(self.program.logic(self.line))
    }

    /// A number as the model takes it.
    fn fraction(&mut self, number: Real) -> Result<Fraction, String> {
        if let Real::Approximate(_) = number {
            self.charge(2 * STEPS_PER_MEMBER)?;
            let text = "a number that has no exact value, such as a root, is taken as the nearest double";
            self.program.notice(self.line, text);
        }
        number.printed()
    }

    /// A number as a bound or a right-hand side.
    pub fn limit(&mut self, value: &Value) -> Result<Limit, String> {
        let number = value.number()?;
        number.as_infinity().map_or_else(|| self.fraction(number).map(Limit::At), Ok)
    }

    pub fn sum(&mut self, value: Value) -> Result<Expression, String> {
        match value {
            Value::Linear(sum) | Value::Condition(sum) => Ok(sum),
            _ => self.fraction(value.number()?).map(Expression::constant),
        }
    }

    /// 1 where the value holds, and else 0. As with numbers, a sum holds where it is not 0.
    pub fn condition(&mut self, value: Value) -> Result<Expression, String> {
        match value {
            Value::Condition(condition) => Ok(condition),
            Value::Linear(sum) => self.logic()?.compare(sum, Comparison::Unequal),
            _ => Ok(Expression::constant(Fraction::whole(value.holds()?.into()))),
        }
    }

    pub fn not(&mut self, value: Value) -> Result<Value, String> {
        match value.has_variables() {
            true => Logic::not(&self.condition(value)?).map(Value::Condition),
            false => Ok((!value.holds()?).into()),
        }
    }

    /// `forall`, or else `exists`.
    pub fn quantified(&mut self, conditions: Vec<Value>, is_all: bool) -> Result<Value, String> {
        let conditions =
            conditions.into_iter().map(|value| self.condition(value)).collect::<Result<Vec<_>, _>>()?;
        let mut logic = self.logic()?;
        if is_all { logic.all(&conditions) } else { logic.any(&conditions) }.map(Value::Condition)
    }

    pub fn choice(&mut self, condition: Value, then: Value, otherwise: Value) -> Result<Value, String> {
        let (condition, then, otherwise) =
            (self.condition(condition)?, self.sum(then)?, self.sum(otherwise)?);
        self.logic()?.choice(condition, then, otherwise).map(Value::Linear)
    }

    /// A function with a variable among its arguments, or `alldiff` with any.
    pub fn call_with_variables(&mut self, name: &str, arguments: Vec<Value>) -> Result<Value, String> {
        let mut sums = arguments.into_iter().map(|value| self.sum(value)).collect::<Result<Vec<_>, _>>()?;
        match name {
            "alldiff" => return self.logic()?.distinct(sums).map(Value::Condition),
            "max" => self.logic()?.greatest(sums),
            "min" => self.logic()?.least(sums),
            "abs" => self.logic()?.absolute(sums.remove(0)),
            _ => Err(format!("{} cannot take a variable; `min`, `max` and `abs` can", quote(name))),
        }
        .map(Value::Linear)
    }

    /// For values of which at least one has a variable.
    pub fn apply_to_variables(
        &mut self,
        left: Value,
        operator: Operator,
        right: Value,
    ) -> Result<Value, String> {
        if operator.is_connective() {
            let (left, right) = (self.condition(left)?, self.condition(right)?);
            let mut logic = self.logic()?;
            let condition = match operator {
                Equivalent => logic.compare(left.minus(&right)?, Comparison::Equal),
                FollowsFrom => logic.implies(&right, left),
                And => logic.all(&[left, right]),
                _ => logic.any(&[left, right]),
            };
            condition.map(Value::Condition)
        } else if let Some(comparison) = operator.comparison() {
            let difference = self.arithmetic(left, Minus, right)?;
            self.logic()?.compare(difference, comparison).map(Value::Condition)
        } else {
            self.arithmetic(left, operator, right).map(Value::Linear)
        }
    }

    /// `x in S`, for a set of numbers.
    pub fn is_among(&mut self, sum: &Value, set: &Value) -> Result<Value, String> {
        let set = set.set()?;
        self.charge_members(set.len(), 1)?;
        let equal =
            |member: super::value::Key| self.apply(sum.clone(), Equal, Value::Atom(member[0].clone()));
        let cases = set.members().map(equal).collect::<Result<_, _>>()?;
        self.quantified(cases, false)
    }

    fn arithmetic(&mut self, left: Value, operator: Operator, right: Value) -> Result<Expression, String> {
        let (left, right) = match operator {
            Plus | Minus | Less => {
                let (mut sum, right) = (self.sum(left)?, self.sum(right)?);
                self.charge(right.terms.len() as u64 / 4)?;
                sum.add_multiple(if operator == Plus { Fraction::ONE } else { -Fraction::ONE }, &right)?;
                return if operator == Less {
                    self.logic()?.greatest(vec![sum, Expression::default()])
                } else {
                    Ok(sum)
                };
            }
            Times if left.has_variables() && right.has_variables() => {
                let (left, right) = (self.sum(left)?, self.sum(right)?);
                return self.logic()?.product(left, right);
            }
            Times if right.has_variables() => (right, left.number()?),
            Times => (left, right.number()?),
            Over if !right.has_variables() => (left, Real::whole(1).apply(Over, right.number()?)?),
            Power if !right.has_variables() => return self.power(left, right.number()?),
            Over | Div | Mod | Power => {
                return Err(unsupported("quotients, remainders and exponents with variables"));
            }
            _ => {
                return if left.has_variables() { left } else { right }
                    .mismatch("a number, a symbol or a set");
            }
        };
        let (mut sum, factor) = (self.sum(left)?, self.fraction(right)?);
        self.charge(sum.terms.len() as u64 / 2)?;
        sum.terms.retain(|_| factor != Fraction::ZERO);
        for number in sum.numbers_mut() {
            *number = number.times(factor)?;
        }
        Ok(sum)
    }

    fn power(&mut self, base: Value, exponent: Real) -> Result<Expression, String> {
        let Some(exponent @ 0..=MOST_POWER) = exponent.to_integer() else {
            return Err(format!("a variable can only be raised to a whole power from 0 to {MOST_POWER}"));
        };
        let base = self.sum(base)?;
        (0..exponent).try_fold(Expression::constant(Fraction::ONE), |power, _| {
            self.logic()?.product(power, base.clone())
        })
    }
}
