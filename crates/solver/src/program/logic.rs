//! The one layer through which every reader and the model builder state what is not a sum.
//!
//! Each operation gives an expression, in which a hidden function stands for the result. A *condition* is an
//! expression that is 0 or 1.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Expression, Fraction, Limit, Program, Row, places_among_kept};
use crate::format::limits;
use crate::model::Operation;

/// No column has an index as high as this.
pub const FIRST_FUNCTION: u32 = 1 << 31;

/// An operation on merged expressions.
pub struct Application {
    pub operation: Operation,
    pub arguments: Vec<Expression>,
    pub line: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Below,
    AtMost,
    Equal,
    AtLeast,
    Above,
    Unequal,
}

/// A program, while it takes what one line states.
pub struct Logic<'p> {
    program: &'p mut Program,
    line: u32,
}

type Outcome = Result<Expression, String>;

fn number(sum: &Expression) -> Option<Fraction> {
    sum.terms.is_empty().then_some(sum.constant)
}

fn truth(holds: bool) -> Expression {
    Expression::constant(Fraction::whole(holds.into()))
}

fn merged(mut sum: Expression) -> Outcome {
    sum.merge()?;
    Ok(sum)
}

impl Logic<'_> {
    /// The same operation on the same arguments is one function, however often it is written.
    pub(super) fn apply(&mut self, operation: Operation, arguments: Vec<Expression>) -> Outcome {
        let arguments: Vec<Expression> = arguments.into_iter().map(merged).collect::<Result<_, _>>()?;
        self.program.count_terms(arguments.iter().map(|argument| 1 + argument.terms.len()).sum())?;
        let Program { functions, by_arguments, .. } = &mut *self.program;
        let hash = FxBuildHasher.hash_one(&arguments);
        let is_same = |&place: &u32| {
            let known = &functions[place as usize];
            known.operation == operation && known.arguments == arguments
        };
        if let Some(place) = by_arguments.find(hash, is_same) {
            return Ok(Expression::column(FIRST_FUNCTION + place));
        } else if functions.len() == limits::FUNCTIONS {
            return Err(limits::exceeded(
                "products, extremes and comparisons of variables",
                limits::FUNCTIONS,
            ));
        }
        let place = functions.len() as u32;
        functions.push(Application { operation, arguments, line: self.line });
        by_arguments.insert_unique(hash, place, |&place| {
            FxBuildHasher.hash_one(&functions[place as usize].arguments)
        });
        Ok(Expression::column(FIRST_FUNCTION + place))
    }

    pub fn greatest(&mut self, mut arguments: Vec<Expression>) -> Outcome {
        let constant = arguments.iter().filter_map(number).max();
        arguments.retain(|argument| number(argument).is_none());
        arguments.extend(constant.map(Expression::constant));
        match arguments.len() {
            0 => Err("there is no least or greatest of no values".into()),
            1 => Ok(arguments.remove(0)),
            _ => self.apply(Operation::Greatest, arguments),
        }
    }

    pub fn least(&mut self, arguments: Vec<Expression>) -> Outcome {
        self.greatest(arguments.into_iter().map(Expression::negated).collect()).map(Expression::negated)
    }

    pub fn absolute(&mut self, sum: Expression) -> Outcome {
        self.greatest(vec![sum.clone(), sum.negated()])
    }

    pub fn product(&mut self, a: Expression, b: Expression) -> Outcome {
        let (a, b) = (merged(a)?, merged(b)?);
        match (number(&a), number(&b)) {
            (Some(factor), _) => return Ok(b.times(factor)?),
            (_, Some(factor)) => return Ok(a.times(factor)?),
            _ => {}
        }
        // The coefficient of a single term stays outside, so `2 x y` and `3 y x` share their function.
        let split = |sum: Expression| match sum.terms[..] {
            [(index, coefficient)] if sum.constant == Fraction::ZERO => {
                (coefficient, Expression::column(index))
            }
            _ => (Fraction::ONE, sum),
        };
        let ((first, a), (second, b)) = (split(a), split(b));
        let factors = if a.terms[0].0 <= b.terms[0].0 { vec![a, b] } else { vec![b, a] };
        Ok(self.apply(Operation::Product, factors)?.times(first.times(second)?)?)
    }

    pub fn choice(&mut self, condition: Expression, then: Expression, otherwise: Expression) -> Outcome {
        let difference = merged(then.clone().minus(&otherwise)?)?;
        match (number(&condition), number(&difference)) {
            (Some(value), _) => Ok(if value == Fraction::ZERO { otherwise } else { then }),
            (_, Some(difference)) => Ok(otherwise.minus(&condition.times(-difference)?)?),
            _ => self.apply(Operation::Choice, vec![condition, then, otherwise]),
        }
    }

    fn at_most_zero(&mut self, sum: Expression) -> Outcome {
        let sum = merged(sum)?;
        match number(&sum) {
            Some(value) => Ok(truth(value <= Fraction::ZERO)),
            None => self.apply(Operation::AtMostZero, vec![sum]),
        }
    }

    /// The condition that `sum` compares so with 0.
    pub fn compare(&mut self, sum: Expression, comparison: Comparison) -> Outcome {
        match comparison {
            Comparison::AtMost => self.at_most_zero(sum),
            Comparison::AtLeast => self.at_most_zero(sum.negated()),
            Comparison::Equal => {
                let sides = [self.at_most_zero(sum.clone())?, self.at_most_zero(sum.negated())?];
                self.all(&sides)
            }
            Comparison::Above => Self::not(&self.compare(sum, Comparison::AtMost)?),
            Comparison::Below => Self::not(&self.compare(sum, Comparison::AtLeast)?),
            Comparison::Unequal => Self::not(&self.compare(sum, Comparison::Equal)?),
        }
    }

    pub fn not(condition: &Expression) -> Outcome {
        Ok(truth(true).minus(condition)?)
    }

    /// The condition that at least `count` of these hold.
    fn at_least(&mut self, count: usize, conditions: &[Expression]) -> Outcome {
        if let ([only], 1) = (conditions, count) {
            return Ok(only.clone());
        }
        let shortfall = Expression::constant(Fraction::whole(count as i64));
        self.at_most_zero(conditions.iter().try_fold(shortfall, Expression::minus)?)
    }

    pub fn any(&mut self, conditions: &[Expression]) -> Outcome {
        self.at_least(1, conditions)
    }

    pub fn all(&mut self, conditions: &[Expression]) -> Outcome {
        self.at_least(conditions.len(), conditions)
    }

    pub fn implies(&mut self, premise: &Expression, conclusion: Expression) -> Outcome {
        self.any(&[Self::not(premise)?, conclusion])
    }

    pub fn distinct(&mut self, arguments: Vec<Expression>) -> Outcome {
        if arguments.len() < 2 { Ok(truth(true)) } else { self.apply(Operation::Distinct, arguments) }
    }

    /// The row that says that a condition holds. A plain comparison needs no function for that.
    pub fn row(&self, name: &str, condition: Expression) -> Row {
        let function = match condition.terms[..] {
            [(index, Fraction::ONE)] if condition.constant == Fraction::ZERO => {
                index.checked_sub(FIRST_FUNCTION)
            }
            _ => None,
        };
        match function.map(|place| &self.program.functions[place as usize]) {
            Some(Application { operation: Operation::AtMostZero, arguments, .. }) => Row {
                lower: Limit::At(Fraction::ZERO),
                ..Row::new(name, self.line, arguments[0].clone().negated())
            },
            _ => Row { lower: Limit::At(Fraction::ONE), ..Row::new(name, self.line, condition) },
        }
    }
}

impl Program {
    pub fn logic(&mut self, line: u32) -> Logic<'_> {
        Logic { program: self, line }
    }

    /// Leaves out the functions that no row or objective needs, since they would ask for bounds in vain.
    pub(super) fn drop_unused_functions(&mut self) {
        if self.functions.is_empty() {
            return;
        }
        let mut is_used = vec![false; self.functions.len()];
        let mark = |sum: &Expression, is_used: &mut [bool]| {
            let places = sum.terms.iter().filter_map(|&(index, _)| index.checked_sub(FIRST_FUNCTION));
            places.for_each(|place| is_used[place as usize] = true);
        };
        self.rows.iter().for_each(|row| mark(&row.sum, &mut is_used));
        self.goals.iter().for_each(|goal| mark(&goal.sum, &mut is_used));
        for (place, function) in self.functions.iter().enumerate().rev() {
            if is_used[place] {
                function.arguments.iter().for_each(|argument| mark(argument, &mut is_used));
            }
        }
        let (places, mut is_used) = (places_among_kept(&is_used), is_used.iter());
        self.functions.retain(|_| is_used.next() == Some(&true));
        self.renumber(&|index| {
            index.checked_sub(FIRST_FUNCTION).map_or(index, |old| FIRST_FUNCTION + places[old as usize])
        });
        self.by_arguments.clear();
    }

    /// In `finish`: the function that an index stands for, unless it is a column's.
    pub(super) fn function(&self, index: u32) -> Option<&Application> {
        self.functions.get((index as usize).checked_sub(self.columns.len())?)
    }

    /// The number of columns and functions.
    pub(super) fn width(&self) -> usize {
        self.columns.len() + self.functions.len()
    }
}
