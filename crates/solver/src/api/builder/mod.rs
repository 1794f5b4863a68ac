//! Builds an integer model in code, with no text in between.
//!
//! ```
//! use paretoscope_solver::{ModelBuilder, Options};
//!
//! let mut model = ModelBuilder::new();
//! let (n, x) = (model.integer("n", 0..=4), model.binary("x"));
//! model.require("demand", (n + 3 * x).at_least(3));
//! model.minimise("cost", 2 * n + 9 * x);
//! model.maximise("joy", 5 * x - n);
//!
//! let solutions = model.build()?.solve(&Options::default())?.solutions();
//! assert_eq!(solutions[0].costs, [6.0, -3.0]);
//! assert_eq!(solutions[1].costs, [9.0, 5.0]);
//! # Ok::<(), paretoscope_solver::Error>(())
//! ```

mod expression;
mod functions;

use std::ops::{Bound, RangeBounds};
use std::sync::atomic::{AtomicU32, Ordering};

use expression::Floats;
pub use expression::{Constraint, Expression, Variable};
use functions::Function;

use super::Problem;
use crate::Error;
use crate::format::{ReadError, decimals, limits, printable, quote};
use crate::model::{Instance, Relation, TooLarge};
use crate::program::precision::finest;
use crate::program::{self, Fraction, Goal, Limit, Program, Row, fault};
use crate::settings::Settings;

/// Tells the variables of different builders apart.
static BUILDERS: AtomicU32 = AtomicU32::new(0);

/// Collects variables, constraints and objectives, and makes a [`Problem`] of them.
///
/// The rules are those of an LP file, and so are the limits. Each call counts as one line in errors, warnings and
/// conflicts. No call fails by itself: [`ModelBuilder::build`] reports the first mistake.
pub struct ModelBuilder {
    id: u32,
    variables: u32,
    /// What each call has said, under the name that it gave.
    statements: Vec<(String, Statement)>,
}

enum Statement {
    Variable {
        integer: bool,
        bounds: [Result<Limit, TooLarge>; 2],
    },
    Row {
        condition: Option<(Variable, bool)>,
        constraint: Constraint,
    },
    Objective {
        maximise: bool,
        sum: Expression,
    },
    /// It is numbered among the variables.
    Function(Function),
}

impl Default for ModelBuilder {
    fn default() -> Self {
        Self::new()
    }
}

impl ModelBuilder {
    /// A model with nothing in it.
    pub fn new() -> Self {
        Self { id: BUILDERS.fetch_add(1, Ordering::Relaxed), variables: 0, statements: Vec::new() }
    }

    /// A variable that is 0 or 1.
    pub fn binary(&mut self, name: &str) -> Variable {
        self.integer(name, 0..=1)
    }

    /// A variable that takes the whole numbers in a range. An end may be left open, as in `0..`, if the constraints
    /// bound the variable on that side.
    pub fn integer(&mut self, name: &str, range: impl RangeBounds<i64>) -> Variable {
        let limit = |end: Bound<&i64>, inward: i128, open: Limit| match end {
            Bound::Included(&end) => Fraction::new(end.into(), 1).map(Limit::At),
            Bound::Excluded(&end) => Fraction::new(i128::from(end) + inward, 1).map(Limit::At),
            Bound::Unbounded => Ok(open),
        };
        let bounds =
            [limit(range.start_bound(), 1, Limit::Below), limit(range.end_bound(), -1, Limit::Above)];
        self.variable(name, Statement::Variable { integer: true, bounds })
    }

    /// A variable without bounds that need not be whole. It has to be defined by an equation, or be a helper such as a
    /// makespan or a start time, or be held to a [grid](ModelBuilder::build_on_grid).
    pub fn continuous(&mut self, name: &str) -> Variable {
        self.variable(
            name,
            Statement::Variable { integer: false, bounds: [Ok(Limit::Below), Ok(Limit::Above)] },
        )
    }

    fn variable(&mut self, name: &str, statement: Statement) -> Variable {
        self.statements.push((name.into(), statement));
        self.variables += 1;
        Variable { builder: self.id, index: self.variables - 1 }
    }

    /// Adds a constraint. Its name may be empty.
    pub fn require(&mut self, name: &str, constraint: Constraint) {
        self.statements.push((name.into(), Statement::Row { condition: None, constraint }));
    }

    /// Adds a constraint that has to hold only while a binary variable has that value.
    pub fn require_if(&mut self, name: &str, (switch, value): (Variable, bool), constraint: Constraint) {
        self.statements.push((name.into(), Statement::Row { condition: Some((switch, value)), constraint }));
    }

    /// Adds an objective that is better when it is lower.
    pub fn minimise(&mut self, name: &str, sum: impl Into<Expression>) {
        self.statements.push((name.into(), Statement::Objective { maximise: false, sum: sum.into() }));
    }

    /// Adds an objective that is better when it is higher.
    pub fn maximise(&mut self, name: &str, sum: impl Into<Expression>) {
        self.statements.push((name.into(), Statement::Objective { maximise: true, sum: sum.into() }));
    }

    /// The problem.
    ///
    /// # Errors
    /// With the first mistake: a repeated name, a number that is not finite or too large, a variable without bounds
    /// or of another builder, or a limit that is passed.
    pub fn build(self) -> Result<Problem, Error> {
        self.problem(None)
    }

    /// Like [`ModelBuilder::build`], and holds the continuous variables that would be refused to multiples of `step`.
    ///
    /// # Errors
    /// As for [`ModelBuilder::build`], and if the step is not from 10^-9 to 10^9.
    pub fn build_on_grid(self, step: f64) -> Result<Problem, Error> {
        Settings::from_pairs([("grid", step.to_string())])?;
        self.problem(Some(decimals::of_double(step).map_err(ReadError::whole)?))
    }

    fn problem(&self, grid: Option<Fraction>) -> Result<Problem, Error> {
        let formula = finest(&|precision| {
            precision.has_simplified.set(true);
            let floats = if precision.is_literal { Floats::Printed } else { Floats::Meant };
            let mut draft = Draft {
                program: Program::default(),
                meanings: Meanings { id: self.id, floats, of_variables: Vec::new() },
            };
            for (line, (name, statement)) in (1..).zip(&self.statements) {
                draft.add(line, name, statement).map_err(|cause| fault(line, cause))?;
            }
            draft.program.finish(precision, grid)
        });
        Ok(Problem::from(Instance::Formula(formula?)))
    }
}

/// What a builder's expressions stand for in a program.
struct Meanings {
    id: u32,
    floats: Floats,
    /// By variable of the builder: its column, or the value of its function.
    of_variables: Vec<program::Expression>,
}

impl Meanings {
    fn of(&self, sum: &Expression) -> Result<program::Expression, String> {
        let own = sum.of_builder(self.id, self.floats)?;
        let mut meaning = program::Expression::constant(own.constant);
        for (index, coefficient) in own.terms {
            meaning.add_multiple(coefficient, &self.of_variables[index as usize])?;
        }
        Ok(meaning)
    }
}

/// The program of the statements so far.
struct Draft {
    program: Program,
    meanings: Meanings,
}

impl Draft {
    fn add(&mut self, line: u32, name: &str, statement: &Statement) -> Result<(), String> {
        let Self { program, meanings } = self;
        match *statement {
            Statement::Variable { .. } if program.find(name).is_some() => {
                return Err(format!("there is a variable {} already", quote(name)));
            }
            Statement::Variable { integer, bounds: [lower, upper] } => {
                let index = program.column(name, line)?;
                let column = &mut program.columns[index as usize];
                (column.integer, column.lower, column.upper) = (integer, lower?, upper?);
                meanings.of_variables.push(program::Expression::column(index));
            }
            Statement::Function(ref function) => {
                let value = function.value(&mut program.logic(line), &|sum| meanings.of(sum))?;
                meanings.of_variables.push(value);
            }
            Statement::Row { condition, constraint: Constraint { ref sum, relation } } => {
                let (sum, zero) = (meanings.of(sum)?, Limit::At(Fraction::ZERO));
                let column = |(switch, value): (Variable, bool)| {
                    meanings.of(&switch.into()).map(|it| (it.terms[0].0, value))
                };
                program.count_terms(sum.terms.len())?;
                program.add_row(Row {
                    lower: if relation == Relation::AtMost { Limit::Below } else { zero },
                    upper: if relation == Relation::AtLeast { Limit::Above } else { zero },
                    condition: condition.map(column).transpose()?,
                    ..Row::new(name, line, sum)
                })?;
            }
            Statement::Objective { maximise, ref sum } => {
                let sum = meanings.of(sum)?;
                program.count_terms(sum.terms.len())?;
                program.add_goal(Goal { name: printable(name, limits::NAME_BYTES), line, maximise, sum })?;
            }
        }
        Ok(())
    }
}
