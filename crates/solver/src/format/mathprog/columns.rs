//! Makes a column of each member of a variable, with the bounds that the data gives for it.

use super::evaluate::{Evaluator, shown};
use super::syntax::{Expr, Form, Operator, Role};
use super::value::Value;
use super::{At, Outcome, fail};
use crate::format::quote;
use crate::program::{Expression, Fraction, Limit, Row};

/// A bound that could not be worked out. That matters only if the model uses the column.
pub struct Lack<'a> {
    column: u32,
    /// `None` if the bound is a parameter that has no value here, so that the column simply goes without.
    error: Option<Box<(&'a str, String)>>,
    at: &'a str,
}

impl<'a> Evaluator<'_, 'a> {
    /// Whether this is a member of an indexed parameter, to which the data gives values but not here.
    fn is_left_out(&mut self, bound: &Expr<'a>) -> bool {
        let Form::Member(object, subscripts) = &bound.form else { return false };
        let declared = &self.statements[*object];
        (declared.role == Role::Parameter
            && declared.value.is_none()
            && declared.data.is_some()
            && !subscripts.is_empty())
            && self.atoms(subscripts).is_ok_and(|key| !self.known[*object].contains_key(&key[..]))
    }

    fn bound(&mut self, column: u32, expr: &Expr<'a>) -> Outcome<'a, Option<Value>> {
        let scope = self.indices.len();
        let error = match self.value(expr) {
            Ok(value) => return Ok(Some(value)),
            Err(error) => error,
        };
        self.indices.truncate(scope);
        if self.charge_members(4, 0).is_err() || error.1 == super::evaluate::too_long() {
            return Err(error);
        }
        let error = (!self.is_left_out(expr)).then_some(error);
        self.lacking_bounds.push(Lack { column, error, at: expr.at });
        Ok(None)
    }

    pub fn column(&mut self, object: usize, name: &str) -> Outcome<'a, ()> {
        let (statement, count) = (&self.statements[object], self.program.columns.len());
        let index = self.program.column(name, statement.line).at(statement.name)?;
        if (index as usize) < count {
            return fail(
                statement.name,
                format!("two variables would be called {}", shown(statement, &self.indices)),
            );
        }
        let (mut lower, mut upper) = (Limit::Below, Limit::Above);
        for &(operator, _, ref expr) in &statement.relations {
            let Some(bound) = self.bound(index, expr)? else { continue };
            let ends = |limit| {
                let unless = |open: Operator, end| if operator == open { end } else { limit };
                (unless(Operator::AtMost, Limit::Below), unless(Operator::AtLeast, Limit::Above))
            };
            // As in AMPL, a variable may be defined from earlier ones.
            if bound.has_variables() {
                let sum =
                    self.sum(bound).and_then(|sum| Ok(Expression::column(index).minus(&sum)?)).at(expr.at)?;
                let (lower, upper) = ends(Limit::At(Fraction::ZERO));
                self.program
                    .add_row(Row { lower, upper, ..Row::new(name, statement.line, sum) })
                    .at(expr.at)?;
            } else {
                let (least, most) = ends(self.limit(&bound).at(expr.at)?);
                (lower, upper) = (lower.max(least), upper.min(most));
            }
        }
        let column = &mut self.program.columns[count];
        (column.lower, column.upper, column.integer) = (lower, upper, statement.integer);
        if statement.binary {
            column.make_binary();
        }
        self.known[object].insert(self.indices[..].into(), Value::Linear(Expression::column(index)));
        Ok(())
    }

    /// Leaves out the columns that the model does not use, and reports the bounds that the others lack.
    pub fn keep_used_columns(&mut self) -> Outcome<'a, ()> {
        let (is_used, mut told) = (self.program.used_columns(), Vec::new());
        for Lack { column, error, at } in std::mem::take(&mut self.lacking_bounds) {
            if !is_used[column as usize] {
                continue;
            }
            error.map_or(Ok(()), Err)?;
            if !told.contains(&at) {
                told.push(at);
                let column = &self.program.columns[column as usize];
                let (name, parameter) = (quote(&column.name), quote(at));
                let text = format!(
                    "{parameter} has no value for {name}; a member without a value has no such bound"
                );
                self.program.notice(column.line, text);
            }
        }
        self.program.drop_unused_columns(&is_used);
        Ok(())
    }
}
