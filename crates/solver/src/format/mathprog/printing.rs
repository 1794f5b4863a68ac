//! Runs the `printf` and `display` statements after `solve` on one solution. They only ever make a text.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::evaluate::{Evaluator, too_long};
use super::expressions::Level;
use super::printf::formatted;
use super::real::Real;
use super::statements::Parser;
use super::syntax::{Domain, Expr, Form, Role};
use super::value::{Atom, Value, subscripted};
use super::{At, Outcome, fail};
use crate::format::decimals::Decimals;
use crate::format::{ReadError, limits};
use crate::model::{Instance, Point, Solution};
use crate::program::precision::Precision;
use crate::program::{Fraction, Limit, Program};

/// No more members of parameters than this are listed.
const MOST_PARAMETERS: usize = 20_000;

/// What a MathProg model prints about a solution.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Printout {
    /// The output of all its statements, also of those that name a file.
    pub text: String,
    /// The line and the cause, for the first statement that could not be run to its end.
    pub fault: Option<String>,
}

/// A statement that is run for each member of its domain.
struct Report<'a> {
    domain: Domain<'a>,
    action: Action<'a>,
}

enum Action<'a> {
    /// The format, and its values.
    Printf(Vec<Expr<'a>>),
    Display(Vec<Item<'a>>),
    For(Vec<Report<'a>>),
}

enum Item<'a> {
    /// All members of a declared object.
    Object(usize),
    /// An expression with its text.
    Value(Expr<'a>, &'a str),
}

/// Runs the statements after `solve` in the text that `instance` was read from. `None` if there are none.
pub fn printout(text: &str, instance: &Instance, point: &Point) -> Option<Printout> {
    let (Instance::Formula(formula), Solution::Assignment(assignment)) = (instance, &point.solution) else {
        return None;
    };
    let precision = Precision::default();
    let decimals = Decimals::new(text, &precision);
    let mut parser = Parser::parse(text, &decimals).ok().filter(|parser| !parser.reports.is_empty())?;
    let mut reports = Vec::new();
    for start in std::mem::take(&mut parser.reports) {
        (parser.cursor, parser.scope, parser.depth) = (start, Vec::new(), 0);
        reports.push(parser.report());
    }
    let variables = formula.model.iter().flat_map(|model| &model.variables);
    let values = variables.filter_map(|variable| {
        let steps = i128::from(variable.value.value(assignment));
        let value = Fraction::new(steps * i128::from(variable.stride), variable.scale.into());
        Some((variable.name.as_str(), value.ok()?))
    });
    let (mut printout, mut evaluator) =
        (Printout::default(), Evaluator::new(&parser.statements, Program::default()));
    let fault = match evaluator.declare() {
        Ok(()) => {
            evaluator.take_solution(&values.collect());
            let outcomes = reports.into_iter().map(|report| evaluator.report(&report?, &mut printout.text));
            outcomes.fold(Ok(()), Result::and)
        }
        fault => fault,
    };
    printout.fault = fault.err().map(|fault| {
        let cause = if fault.1 == too_long() {
            limits::exceeded("steps", limits::PRINTING_STEPS as usize)
        } else {
            fault.1
        };
        ReadError::within(text, fault.0, cause).to_string()
    });
    Some(printout)
}

/// The members of a MathProg model's indexed parameters, each as a name with its subscripts and a value. A parameter
/// that lacks a value or has very many is left out.
pub fn parameters(text: &str) -> Vec<(String, String)> {
    let precision = Precision::default();
    let (decimals, mut all) = (Decimals::new(text, &precision), Vec::new());
    let Ok(parser) = Parser::parse(text, &decimals) else { return all };
    let mut evaluator = Evaluator::new(&parser.statements, Program::default());
    if evaluator.declare().is_err() {
        return all;
    }
    for (object, statement) in
        parser.statements[..parser.solved_at.unwrap_or(parser.statements.len())].iter().enumerate()
    {
        if statement.role != Role::Parameter || statement.domain.dimension() == 0 {
            continue;
        }
        let before = all.len();
        let listed = evaluator.each_member(object, &mut |name, value| {
            let value = match value.atom()? {
                Atom::Number(number) => number.to_f64().to_string(),
                Atom::Text(text) => text.to_string(),
            };
            all.push((name, value));
            if all.len() > MOST_PARAMETERS { Err(String::new()) } else { Ok(()) }
        });
        all.truncate(if listed.is_ok() { all.len() } else { before });
    }
    all
}

impl<'a> Parser<'a> {
    fn report(&mut self) -> Outcome<'a, Report<'a>> {
        if self.cursor.at("check") {
            return self
                .skip()
                .map(|()| Report { domain: Domain::default(), action: Action::For(Vec::new()) });
        } else if !matches!(self.cursor.token.word, "printf" | "display" | "for") {
            return self.cursor.expected("`printf`, `display`, `check` or `for`");
        }
        let (first, outer) = (self.cursor.advance(), (self.scope.len(), self.depth));
        self.descend()?;
        let domain =
            if self.cursor.at("{") { self.domain()? } else { Domain { at: first.text, ..Domain::default() } };
        self.cursor.take(":");
        let action = match first.word {
            "printf" => Action::Printf(self.items(|parser| parser.expression(Level::Join))?),
            "display" => Action::Display(self.items(Self::item)?),
            _ if self.cursor.take("{") => {
                let mut body = Vec::new();
                while !self.cursor.take("}") {
                    body.push(self.report()?);
                }
                Action::For(body)
            }
            _ => Action::For(vec![self.report()?]),
        };
        self.scope.truncate(outer.0);
        self.depth = outer.1;
        Ok(Report { domain, action })
    }

    /// The rest of a statement. The name of a file is passed over.
    fn items<T>(&mut self, item: fn(&mut Self) -> Outcome<'a, T>) -> Outcome<'a, Vec<T>> {
        let mut items = vec![item(self)?];
        while self.cursor.take(",") {
            items.push(item(self)?);
        }
        if self.cursor.take(">") || self.cursor.take(">>") {
            self.expression(Level::Join)?;
        }
        self.cursor.expect(";").map(|()| items)
    }

    fn item(&mut self) -> Outcome<'a, Item<'a>> {
        let first = self.cursor;
        let object = self.names.get(first.token.text).filter(|_| !self.scope.contains(&first.token.text));
        match object {
            Some(&object) if matches!(first.peek().word, "," | ";") => {
                self.cursor.advance();
                Ok(Item::Object(object))
            }
            _ => Ok(Item::Value(self.expression(Level::Or)?, first.token.text)),
        }
    }
}

impl<'a> Evaluator<'_, 'a> {
    /// Takes the sets, parameters and variables. What follows has fewer steps than a model.
    fn declare(&mut self) -> Outcome<'a, ()> {
        for (object, statement) in self.statements.iter().enumerate() {
            if matches!(statement.role, Role::Set | Role::Parameter | Role::Variable) {
                self.run(object)?;
            }
        }
        self.steps_left = self.steps_left.min(limits::PRINTING_STEPS);
        Ok(())
    }

    /// A variable that no constraint or objective uses has no value in a solution. It is as near to 0 as it may be.
    fn take_solution(&mut self, values: &FxHashMap<&str, Fraction>) {
        let columns = self.program.columns.iter().map(|column| {
            let unused = match (column.lower, column.upper) {
                (Limit::At(lower), _) if lower > Fraction::ZERO => lower,
                (_, Limit::At(upper)) if upper < Fraction::ZERO => upper,
                _ => Fraction::ZERO,
            };
            values.get(&*column.name).copied().unwrap_or(unused)
        });
        self.solution = Some(columns.collect());
    }

    /// What a member stands for in an expression: after `solve`, a variable is a number.
    #[inline]
    pub fn solved(&self, value: Value) -> Value {
        match (&self.solution, &value) {
            (Some(values), Value::Linear(sum)) => Real::Exact(values[sum.terms[0].0 as usize]).into(),
            _ => value,
        }
    }

    fn each_member(
        &mut self,
        object: usize,
        visit: &mut dyn FnMut(String, Value) -> Result<(), String>,
    ) -> Outcome<'a, ()> {
        let (statement, outer) = (&self.statements[object], std::mem::take(&mut self.indices));
        let outcome = self.for_each(&statement.domain, &mut |this| {
            let key = this.indices.clone();
            let value = this.member(object, &key, statement.name)?;
            visit(subscripted(statement.name, &key), this.solved(value)).map(|()| true).at(statement.name)
        });
        self.indices = outer;
        outcome
    }

    fn report(&mut self, report: &Report<'a>, out: &mut String) -> Outcome<'a, ()> {
        let outer = self.indices.len();
        let outcome = self.for_each(&report.domain, &mut |this| {
            match &report.action {
                Action::Printf(exprs) => {
                    let atoms: Vec<Atom> =
                        exprs.iter().map(|expr| this.atom(expr)).collect::<Outcome<_>>()?;
                    let text = formatted(&atoms[0].spelling(), &atoms[1..]);
                    text.and_then(|text| print(out, &text)).at(exprs[0].at)?;
                }
                Action::Display(items) => items.iter().try_for_each(|item| this.display(item, out))?,
                Action::For(body) => body.iter().try_for_each(|report| this.report(report, out))?,
            }
            Ok(true)
        });
        self.indices.truncate(outer);
        outcome
    }

    fn display(&mut self, item: &Item<'a>, out: &mut String) -> Outcome<'a, ()> {
        match item {
            Item::Object(object) if self.statements[*object].role == Role::Constraint => {
                fail(self.statements[*object].name, NOT_KNOWN)
            }
            Item::Object(object) => self.each_member(*object, &mut |name, value| show(out, &name, &value)),
            Item::Value(expr, at) => {
                let name = match &expr.form {
                    Form::Member(_, subscripts) => {
                        let key = subscripts.iter().map(|it| self.atom(it)).collect::<Outcome<Vec<_>>>()?;
                        subscripted(at, &key)
                    }
                    _ => String::new(),
                };
                show(out, &name, &self.value(expr)?).at(at)
            }
        }
    }
}

/// The cause for what only a linear program's solver can tell.
pub const NOT_KNOWN: &str = "only variables and objectives have a value here, and there are no dual values";

fn show(out: &mut String, name: &str, value: &Value) -> Result<(), String> {
    let tuple = |member: &[Atom]| member.iter().map(Atom::to_string).collect::<Vec<_>>().join(",");
    print(out, name)?;
    let Value::Set(set) = value else {
        return print(
            out,
            &format!("{}{}\n", if name.is_empty() { "" } else { " = " }, tuple(value.components()?)),
        );
    };
    print(out, if name.is_empty() { "" } else { ":\n" })?;
    set.members().try_for_each(|member| print(out, &format!("   {}\n", tuple(&member))))
}

/// Control characters are left out, since a terminal would obey them.
fn print(out: &mut String, text: &str) -> Result<(), String> {
    if out.len() + text.len() > limits::PRINTED_BYTES {
        return Err(limits::exceeded("bytes of output", limits::PRINTED_BYTES));
    }
    out.extend(text.chars().filter(|character| !character.is_control() || "\n\t".contains(*character)));
    Ok(())
}
