//! Reads GNU MathProg: a model with sets, parameters and indexed sums, and its data section.
//!
//! The text is parsed whole (`statements`, `data`), and its statements are then expanded in order into a program.
//! Nothing here reads or writes a file.

mod columns;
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
mod variables;

use evaluate::{Evaluator, STEPS_PER_MEMBER};
pub use printing::{Printout, parameters, printout};
use statements::Parser;
use syntax::{Expr, Form, Iterated, Operator, Role, Statement};
use value::subscripted;

use super::decimals::Decimals;
use super::{ReadError, limits};
use crate::program::{Fraction, Goal, Limit, Program, Row};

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
    evaluator.keep_used_columns()?;
    let program = evaluator.program;
    if program.goals.is_empty() && program.rows.is_empty() {
        return fail(&text[text.len()..], "the model has no objective and no constraint");
    }
    Ok(program)
}

impl<'a> Evaluator<'_, 'a> {
    fn run(&mut self, object: usize) -> Outcome<'a, ()> {
        let statement = &self.statements[object];
        self.line = statement.line;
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
                    let value = this.value(expr)?;
                    let sum = this.sum(value).at(expr.at)?;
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

    fn row(&mut self, statement: &Statement<'a>, first: &Expr<'a>, name: &str) -> Outcome<'a, Row> {
        // `if x > 4 then y >= 2` would compare the whole `if` with 2, and so require `x > 4`.
        if let (Form::If(parts), true) = (&first.form, statement.opens_with_if)
            && parts.len() == 2
            && self.value(&parts[0])?.has_variables()
        {
            return fail(first.at, statements::IF_IS_NO_IMPLICATION);
        }
        let left = self.value(first)?;
        let Some(&(operator, at, ref second)) = statement.relations.first() else {
            let condition = self.condition(left).at(first.at)?;
            return Ok(self.program.logic(statement.line).row(name, condition));
        };
        let right = self.value(second)?;
        let open = if operator == Operator::AtLeast { Limit::Above } else { Limit::Below };
        let (before, sum, after) = match statement.relations.get(1) {
            Some((.., third)) => {
                let last = self.value(third)?;
                if left.has_variables() || last.has_variables() {
                    let sides = [
                        self.apply(left, operator, right.clone()).at(at)?,
                        self.apply(right, operator, last).at(at)?,
                    ];
                    let condition =
                        self.quantified(sides.into(), true).and_then(|both| self.condition(both)).at(at)?;
                    return Ok(self.program.logic(statement.line).row(name, condition));
                }
                (
                    self.limit(&left).at(first.at)?,
                    self.sum(right).at(second.at)?,
                    self.limit(&last).at(third.at)?,
                )
            }
            None if right.has_variables() => {
                let difference =
                    self.apply(left, Operator::Minus, right).and_then(|it| self.sum(it)).at(at)?;
                (open, difference, Limit::At(Fraction::ZERO))
            }
            None => (open, self.sum(left).at(first.at)?, self.limit(&right).at(second.at)?),
        };
        let (lower, upper) = match operator {
            Operator::AtMost => (before, after),
            Operator::AtLeast => (after, before),
            _ => (after, after),
        };
        Ok(Row { lower, upper, ..Row::new(name, statement.line, sum) })
    }
}
