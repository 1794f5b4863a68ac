//! Variables, linear expressions and constraints, written with operators and worked out exactly.

use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

use crate::format::decimals;
use crate::model::Relation;
use crate::program::{self, Fraction};

const FOREIGN: &str = "a variable belongs to another model";

/// A variable of one [`ModelBuilder`](super::ModelBuilder).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    pub(super) builder: u32,
    pub(super) index: u32,
}

/// A sum of variables times numbers, and a constant. Make one with `+`, `-`, `*` and [`Iterator::sum`].
///
/// Numbers are `i64` or `f64`. A float is read as it would be in a file, so `0.1` is exactly a tenth, and `1.0 / 3.0`
/// exactly a third.
#[derive(Clone, Debug)]
pub struct Expression {
    /// Whose variables it has, if it has any.
    builder: Option<u32>,
    sum: Carried,
    /// The sum with each float as the decimal that it prints as, if that makes a difference.
    printed: Option<Box<Carried>>,
}

/// A mistake is carried along until the model is built.
type Carried = Result<program::Expression, String>;

/// How long floats are read.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Floats {
    /// As the short decimals or simple fractions that they stand for.
    Meant,
    /// Digit for digit.
    Printed,
}

/// A comparison of two expressions, for [`ModelBuilder::require`](super::ModelBuilder::require).
#[derive(Clone, Debug)]
#[must_use]
pub struct Constraint {
    /// The left side less the right side.
    pub(super) sum: Expression,
    pub(super) relation: Relation,
}

fn plus_multiple(sum: Carried, factor: &Carried, other: &Carried) -> Carried {
    let mut sum = sum?;
    sum.add_multiple(factor.as_ref()?.constant, other.as_ref()?)?;
    Ok(sum)
}

impl Expression {
    fn constant(value: Result<Fraction, String>) -> Self {
        Self { builder: None, sum: value.map(program::Expression::constant), printed: None }
    }

    fn read(&self, floats: Floats) -> &Carried {
        self.printed.as_deref().filter(|_| floats == Floats::Printed).unwrap_or(&self.sum)
    }

    /// `self + factor · other`, where the factor is a constant.
    fn plus_multiple(self, factor: Self, other: Self) -> Self {
        let builder = self.builder.or(other.builder);
        if other.builder.is_some_and(|theirs| Some(theirs) != builder) {
            return Self::constant(Err(FOREIGN.into()));
        }
        let differs = factor.printed.is_some() || other.printed.is_some();
        let printed = self.printed.map(|sum| *sum).or_else(|| differs.then(|| self.sum.clone()));
        let add = |sum, floats| plus_multiple(sum, factor.read(floats), other.read(floats));
        let printed = printed.map(|sum| add(sum, Floats::Printed).into());
        Self { builder, sum: add(self.sum, Floats::Meant), printed }
    }

    pub(super) fn of_builder(&self, id: u32, floats: Floats) -> Carried {
        if self.builder.is_none_or(|own| own == id) { self.read(floats).clone() } else { Err(FOREIGN.into()) }
    }
}

impl From<Variable> for Expression {
    fn from(Variable { builder, index }: Variable) -> Self {
        Self { builder: Some(builder), sum: Ok(program::Expression::column(index)), printed: None }
    }
}

impl From<i64> for Expression {
    fn from(value: i64) -> Self {
        Self::constant(Fraction::new(value.into(), 1).map_err(String::from))
    }
}

impl From<f64> for Expression {
    fn from(value: f64) -> Self {
        let (meant, printed) = (decimals::of_double(value), Fraction::parse(&format!("{value:e}")));
        let printed = (printed != meant).then(|| Self::constant(printed).sum.into());
        Self { printed, ..Self::constant(meant) }
    }
}

impl<T: Into<Expression>> Sum<T> for Expression {
    fn sum<I: Iterator<Item = T>>(parts: I) -> Self {
        parts.fold(0.into(), Add::add)
    }
}

/// Gives variables and expressions the same operators and comparisons.
macro_rules! linear {
    ($($type:ty),+) => {$(
        impl $type {
            /// The constraint `self ≥ other`.
            pub fn at_least(self, other: impl Into<Expression>) -> Constraint {
                Constraint { sum: self - other, relation: Relation::AtLeast }
            }

            /// The constraint `self ≤ other`.
            pub fn at_most(self, other: impl Into<Expression>) -> Constraint {
                Constraint { sum: self - other, relation: Relation::AtMost }
            }

            /// The constraint `self = other`.
            pub fn equals(self, other: impl Into<Expression>) -> Constraint {
                Constraint { sum: self - other, relation: Relation::Equal }
            }
        }

        impl<T: Into<Expression>> Add<T> for $type {
            type Output = Expression;

            fn add(self, other: T) -> Expression {
                Expression::from(self).plus_multiple(1.into(), other.into())
            }
        }

        impl<T: Into<Expression>> Sub<T> for $type {
            type Output = Expression;

            fn sub(self, other: T) -> Expression {
                Expression::from(self).plus_multiple((-1).into(), other.into())
            }
        }

        impl Neg for $type {
            type Output = Expression;

            fn neg(self) -> Expression {
                Expression::from(0) - self
            }
        }

        with_numbers!($type: i64, f64);
    )+};
}

/// Lets a number stand on the left of an operator, and on either side of a product.
macro_rules! with_numbers {
    ($type:ty: $($number:ty),+) => {$(
        impl Mul<$type> for $number {
            type Output = Expression;

            fn mul(self, other: $type) -> Expression {
                Expression::from(0).plus_multiple(self.into(), other.into())
            }
        }

        impl Mul<$number> for $type {
            type Output = Expression;

            fn mul(self, factor: $number) -> Expression {
                factor * self
            }
        }

        impl Add<$type> for $number {
            type Output = Expression;

            fn add(self, other: $type) -> Expression {
                other + self
            }
        }

        impl Sub<$type> for $number {
            type Output = Expression;

            fn sub(self, other: $type) -> Expression {
                Expression::from(self) - other
            }
        }
    )+};
}

linear!(Variable, Expression);
