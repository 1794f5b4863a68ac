//! Reads GNU MathProg: a model with sets, parameters and indexed sums, and its data section.
//!
//! The text is parsed whole (`statements`, `data`), and its statements are then expanded in order into a program.
//! Nothing here reads or writes a file.

mod data;
mod evaluate;
mod expressions;
mod functions;
mod indexing;
mod lexer;
mod objects;
mod operators;
mod printf;
mod printing;
mod real;
mod statements;
mod syntax;
mod value;

use evaluate::{Evaluator, STEPS_PER_MEMBER, shown};
pub use printing::{Printout, parameters, printout};
use statements::Parser;
use syntax::{Expr, Form, Iterated, Operator, Role, Statement};
use value::{Value, subscripted};

use super::decimals::Decimals;
use super::{ReadError, limits};
use crate::program::{Expression, Fraction, Goal, Limit, Program, Row};

/// An error is the slice of the file that it is about, and its cause.
type Outcome<'a, T> = Result<T, Box<(&'a str, String)>>;

#[cold]
fn fail<T>(at: &str, cause: impl Into<String>) -> Outcome<'_, T> {
    Err(Box::new((at, cause.into())))
}

/// Gives a cause its place in the file.
trait At<T> {
    fn at(self, at: &str) -> Outcome<'_, T>;
}

impl<T, E: ToString> At<T> for Result<T, E> {
    #[inline]
    fn at(self, at: &str) -> Outcome<'_, T> {
        self.or_else(|cause| fail(at, cause.to_string()))
    }
}

pub fn read(text: &str, decimals: &Decimals) -> Result<Program, ReadError> {
    // An error at the very end belongs to the last line that has something.
    let text = text.trim_end();
    expand(text, decimals).map_err(|failure| ReadError::within(text, failure.0, failure.1))
}

fn expand<'a>(text: &'a str, decimals: &'a Decimals<'a>) -> Outcome<'a, Program> {
    let (parser, mut program) = (Parser::parse(text, decimals)?, Program::default());
    text.lines()
        .filter_map(|line| line.trim_start().strip_prefix('#'))
        .for_each(|comment| program.note(comment));
    parser.notices.iter().for_each(|&(line, notice)| program.notice(line, notice));
    let mut evaluator = Evaluator::new(&parser.statements, program);
    (0..parser.solved_at.unwrap_or(parser.statements.len())).try_for_each(|object| evaluator.run(object))?;
    let mut program = evaluator.program;
    if program.goals.is_empty() && program.rows.is_empty() {
        return fail(&text[text.len()..], "the model has no objective and no constraint");
    }
    program.drop_unused_columns();
    Ok(program)
}

impl<'a> Evaluator<'_, 'a> {
    fn run(&mut self, object: usize) -> Outcome<'a, ()> {
        let statement = &self.statements[object];
        let ((things, most), count) = match statement.role {
            Role::Set | Role::Parameter => return self.load(object),
            Role::Check => return statement.value.iter().try_for_each(|condition| self.check(condition)),
            Role::Variable => (("variables", limits::VARIABLES), self.program.columns.len()),
            Role::Constraint => (("constraints", limits::CONSTRAINTS), self.program.rows.len()),
            Role::Objective { .. } => (("objectives", limits::OBJECTIVES), self.program.goals.len()),
        };
        if self.foresee(&statement.domain, 0)?.is_some_and(|size| size > (most - count) as u64) {
            return fail(statement.name, limits::exceeded(things, most));
        }
        self.foresee(&statement.domain, STEPS_PER_MEMBER)?;
        self.for_each(&statement.domain, &mut |this| {
            let (name, line) = (subscripted(statement.name, &this.indices), statement.line);
            let charged = this.charge_members(1, this.indices.len());
            charged.and_then(|()| this.charge(name.len() as u64 / 16)).at(statement.name)?;
            let added = match (statement.role, &statement.value) {
                (Role::Objective { maximise }, Some(expr)) => {
                    let sum = this.value(expr)?.linear().at(expr.at)?;
                    this.program.add_goal(Goal { name, line, maximise, sum })
                }
                (_, Some(first)) => {
                    let row = this.row(statement, first, &name)?;
                    this.program.add_row(row)
                }
                _ => return this.column(object, &name).map(|()| true),
            };
            added.map(|()| true).at(statement.name)
        })
    }

    /// Says for which indices a `check` fails.
    fn check(&mut self, condition: &Expr<'a>) -> Outcome<'a, ()> {
        match &condition.form {
            Form::Iterated(Iterated::Forall, domain, operand) => {
                self.for_each(domain, &mut |this| this.check(operand).map(|()| true))
            }
            Form::Chain(first, rest) if rest.iter().all(|(operator, ..)| *operator == Operator::And) => {
                [&**first]
                    .into_iter()
                    .chain(rest.iter().map(|(.., next)| next))
                    .try_for_each(|part| self.check(part))
            }
            _ if self.holds(condition)? => Ok(()),
            _ => fail(condition.at, format!("{} fails", super::quote(&subscripted("check", &self.indices)))),
        }
    }

    fn column(&mut self, object: usize, name: &str) -> Outcome<'a, ()> {
        let statement = &self.statements[object];
        let (mut lower, mut upper) = (Limit::Below, Limit::Above);
        for (operator, _, expr) in &statement.relations {
            let bound = self.number(expr)?.limit().at(expr.at)?;
            lower = if *operator == Operator::AtMost { lower } else { lower.max(bound) };
            upper = if *operator == Operator::AtLeast { upper } else { upper.min(bound) };
        }
        let count = self.program.columns.len();
        let index = self.program.column(name, statement.line).at(statement.name)?;
        if (index as usize) < count {
            return fail(
                statement.name,
                format!("two variables would be called {}", shown(statement, &self.indices)),
            );
        }
        let column = &mut self.program.columns[count];
        (column.lower, column.upper, column.integer) = (lower, upper, statement.integer);
        if statement.binary {
            column.make_binary();
        }
        self.known[object].insert(self.indices[..].into(), Value::Linear(Expression::column(index)));
        Ok(())
    }

    fn row(&mut self, statement: &Statement<'a>, first: &Expr<'a>, name: &str) -> Outcome<'a, Row> {
        let (left, &(operator, at, ref second)) = (self.value(first)?, &statement.relations[0]);
        let right = self.value(second)?;
        let limit = |value: &Value, at| value.number().and_then(real::Real::limit).at(at);
        let open = if operator == Operator::AtLeast { Limit::Above } else { Limit::Below };
        let (before, sum, after) = match (statement.relations.get(1), &right) {
            (Some((.., third)), _) => (
                limit(&left, first.at)?,
                right.linear().at(second.at)?,
                limit(&self.value(third)?, third.at)?,
            ),
            (None, Value::Linear(_)) => {
                let difference = self.apply(left, Operator::Minus, right).and_then(Value::linear).at(at)?;
                (open, difference, Limit::At(Fraction::ZERO))
            }
            (None, _) => (open, left.linear().at(first.at)?, limit(&right, second.at)?),
        };
        let (lower, upper) = match operator {
            Operator::AtMost => (before, after),
            Operator::AtLeast => (after, before),
            _ => (after, after),
        };
        Ok(Row { lower, upper, ..Row::new(name, statement.line, sum) })
    }
}
