//! What a built model can state beyond sums: extremes, products, and conditions that are combined or counted.

use super::{Constraint, Expression, ModelBuilder, Statement};
use crate::model::Relation;
use crate::program::{self, Comparison, Logic};

pub(super) enum Function {
    Greatest(Vec<Expression>),
    Product(Expression, Expression),
    Distinct(Vec<Expression>),
    Choice(Constraint, Expression, Expression),
    /// How many of the first constraints hold, and of the second fail.
    Count(Vec<Constraint>, Vec<Constraint>),
}

/// Gives an expression in the terms of the program.
type Translate<'a> = &'a dyn Fn(&Expression) -> Result<program::Expression, String>;

fn condition(
    logic: &mut Logic,
    constraint: &Constraint,
    translate: Translate,
) -> Result<program::Expression, String> {
    let comparison = match constraint.relation {
        Relation::AtLeast => Comparison::AtLeast,
        Relation::AtMost => Comparison::AtMost,
        Relation::Equal => Comparison::Equal,
    };
    logic.compare(translate(&constraint.sum)?, comparison)
}

impl Function {
    pub(super) fn value(
        &self,
        logic: &mut Logic,
        translate: Translate,
    ) -> Result<program::Expression, String> {
        let all = |sums: &[Expression]| sums.iter().map(translate).collect::<Result<_, _>>();
        match self {
            Self::Greatest(sums) => logic.greatest(all(sums)?),
            Self::Product(a, b) => logic.product(translate(a)?, translate(b)?),
            Self::Distinct(sums) => logic.distinct(all(sums)?),
            Self::Choice(constraint, then, otherwise) => {
                let holds = condition(logic, constraint, translate)?;
                logic.choice(holds, translate(then)?, translate(otherwise)?)
            }
            Self::Count(holding, failing) => {
                let mut count = program::Expression::default();
                for (place, constraint) in holding.iter().chain(failing).enumerate() {
                    let holds = condition(logic, constraint, translate)?;
                    let counts = if place < holding.len() { holds } else { Logic::not(&holds)? };
                    count.add_multiple(program::Fraction::ONE, &counts)?;
                }
                Ok(count)
            }
        }
    }
}

/// These make no variable that a result would show, and they require nothing by themselves.
///
/// ```
/// use paretoscope_solver::{ModelBuilder, Options};
///
/// let mut model = ModelBuilder::new();
/// let seats = ["ann", "bob", "cy"].map(|name| model.integer(name, 1..=6));
/// let own_seats = model.all_different(seats);
/// model.require("own seats", own_seats);
/// let far_apart = model.any([(seats[0] + 3).at_most(seats[1]), (seats[1] + 3).at_most(seats[0])]);
/// model.require("quarrel", far_apart);
/// let last = model.max(seats);
/// model.minimise("last seat", last);
///
/// assert_eq!(model.build()?.solve(&Options::default())?.solutions()[0].costs, [4.0]);
/// # Ok::<(), paretoscope_solver::Error>(())
/// ```
impl ModelBuilder {
    fn function(&mut self, function: Function) -> Expression {
        self.variable("", Statement::Function(function)).into()
    }

    /// The greatest of one or more values.
    pub fn max(&mut self, values: impl IntoIterator<Item = impl Into<Expression>>) -> Expression {
        self.function(Function::Greatest(values.into_iter().map(Into::into).collect()))
    }

    /// The least of one or more values.
    pub fn min(&mut self, values: impl IntoIterator<Item = impl Into<Expression>>) -> Expression {
        -self.max(values.into_iter().map(|value| -value.into()))
    }

    /// The absolute value.
    pub fn abs(&mut self, value: impl Into<Expression>) -> Expression {
        let value = value.into();
        self.max([value.clone(), -value])
    }

    /// The product of two values.
    pub fn product(&mut self, a: impl Into<Expression>, b: impl Into<Expression>) -> Expression {
        self.function(Function::Product(a.into(), b.into()))
    }

    /// `then` where the condition holds, and `otherwise` where it fails.
    pub fn if_then_else(
        &mut self,
        condition: Constraint,
        then: impl Into<Expression>,
        otherwise: impl Into<Expression>,
    ) -> Expression {
        self.function(Function::Choice(condition, then.into(), otherwise.into()))
    }

    /// The number of these constraints that hold.
    pub fn count(&mut self, constraints: impl IntoIterator<Item = Constraint>) -> Expression {
        self.function(Function::Count(constraints.into_iter().collect(), Vec::new()))
    }

    /// The constraint that at least one of these holds.
    pub fn any(&mut self, constraints: impl IntoIterator<Item = Constraint>) -> Constraint {
        self.count(constraints).at_least(1)
    }

    /// The constraint that all of these hold.
    pub fn all(&mut self, constraints: impl IntoIterator<Item = Constraint>) -> Constraint {
        self.function(Function::Count(Vec::new(), constraints.into_iter().collect())).at_most(0)
    }

    /// The constraint that this one fails. `model.not(x.equals(y))` says that the two differ.
    pub fn not(&mut self, constraint: Constraint) -> Constraint {
        self.count([constraint]).at_most(0)
    }

    /// The constraint that the conclusion holds wherever the premise does.
    pub fn implies(&mut self, premise: Constraint, conclusion: Constraint) -> Constraint {
        self.function(Function::Count(vec![conclusion], vec![premise])).at_least(1)
    }

    /// The constraint that no two of these values are equal.
    pub fn all_different(&mut self, values: impl IntoIterator<Item = impl Into<Expression>>) -> Constraint {
        self.function(Function::Distinct(values.into_iter().map(Into::into).collect())).at_least(1)
    }
}
