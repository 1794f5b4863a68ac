//! Builds an integer linear model in code, with no text in between.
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

use std::ops::{Bound, RangeBounds};
use std::sync::atomic::{AtomicU32, Ordering};

pub use expression::{Constraint, Expression, Variable};

use super::Problem;
use crate::Error;
use crate::format::{ReadError, limits, printable, quote};
use crate::model::{Instance, Relation};
use crate::program::{self, Fraction, Goal, Limit, Program, Row, fault};

/// Tells the variables of different builders apart.
static BUILDERS: AtomicU32 = AtomicU32::new(0);

/// Collects variables, constraints and objectives, and makes a [`Problem`] of them.
///
/// The rules are those of an LP file, and so are the limits. Each call counts as one line in errors, warnings and
/// conflicts. No call fails by itself: [`ModelBuilder::build`] reports the first mistake.
pub struct ModelBuilder {
    id: u32,
    program: Program,
    line: u32,
    mistake: Option<ReadError>,
}

impl Default for ModelBuilder {
    fn default() -> Self {
        Self::new()
    }
}

impl ModelBuilder {
    /// A model with nothing in it.
    pub fn new() -> Self {
        Self {
            id: BUILDERS.fetch_add(1, Ordering::Relaxed),
            program: Program::default(),
            line: 0,
            mistake: None,
        }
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
        let (lower, upper) =
            (limit(range.start_bound(), 1, Limit::Below), limit(range.end_bound(), -1, Limit::Above));
        self.variable(name, |column| {
            (column.integer, column.lower, column.upper) = (true, lower?, upper?);
            Ok(())
        })
    }

    /// A variable without bounds that need not be whole. An equation has to define it in terms of the others.
    pub fn continuous(&mut self, name: &str) -> Variable {
        self.variable(name, |column| {
            column.lower = Limit::Below;
            Ok(())
        })
    }

    fn variable(
        &mut self,
        name: &str,
        declare: impl FnOnce(&mut program::Column) -> Result<(), String>,
    ) -> Variable {
        let variable = Variable { builder: self.id, index: self.program.columns.len() as u32 };
        self.statement(|program, line| {
            if program.find(name).is_some() {
                return Err(format!("there is a variable {} already", quote(name)));
            }
            let index = program.column(name, line)?;
            declare(&mut program.columns[index as usize])
        });
        variable
    }

    /// Adds a constraint. Its name may be empty.
    pub fn require(&mut self, name: &str, constraint: Constraint) {
        self.row(name, None, constraint);
    }

    /// Adds a constraint that has to hold only while a binary variable has that value.
    pub fn require_if(&mut self, name: &str, (switch, value): (Variable, bool), constraint: Constraint) {
        self.row(name, Some((switch, value)), constraint);
    }

    fn row(
        &mut self,
        name: &str,
        condition: Option<(Variable, bool)>,
        Constraint { sum, relation }: Constraint,
    ) {
        let id = self.id;
        self.statement(|program, line| {
            let (sum, zero) = (sum.of_builder(id)?, Limit::At(Fraction::ZERO));
            condition.map(|(switch, _)| Expression::from(switch).of_builder(id)).transpose()?;
            program.count_terms(sum.terms.len())?;
            program.add_row(Row {
                lower: if relation == Relation::AtMost { Limit::Below } else { zero },
                upper: if relation == Relation::AtLeast { Limit::Above } else { zero },
                condition: condition.map(|(switch, value)| (switch.index, value)),
                ..Row::new(name, line, sum)
            })
        });
    }

    /// Adds an objective that is better when it is lower.
    pub fn minimise(&mut self, name: &str, sum: impl Into<Expression>) {
        self.objective(name, false, sum.into());
    }

    /// Adds an objective that is better when it is higher.
    pub fn maximise(&mut self, name: &str, sum: impl Into<Expression>) {
        self.objective(name, true, sum.into());
    }

    fn objective(&mut self, name: &str, maximise: bool, sum: Expression) {
        let id = self.id;
        self.statement(|program, line| {
            let sum = sum.of_builder(id)?;
            program.count_terms(sum.terms.len())?;
            program.add_goal(Goal { name: printable(name, limits::NAME_BYTES), line, maximise, sum })
        });
    }

    fn statement(&mut self, add: impl FnOnce(&mut Program, u32) -> Result<(), String>) {
        self.line += 1;
        if self.mistake.is_none() {
            self.mistake = add(&mut self.program, self.line).err().map(|cause| fault(self.line, cause));
        }
    }

    /// The problem.
    ///
    /// # Errors
    /// With the first mistake: a repeated name, a number that is not finite or too large, a variable without bounds
    /// or of another builder, or a limit that is passed.
    pub fn build(self) -> Result<Problem, Error> {
        match self.mistake {
            Some(mistake) => Err(mistake.into()),
            None => Ok(Problem::from(Instance::Formula(self.program.finish()?))),
        }
    }
}
