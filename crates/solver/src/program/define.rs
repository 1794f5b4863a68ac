//! Finds the unit in which each continuous variable and each function counts.
//!
//! A column is *open* until that is known. An equality defines its only open column, and a function follows once
//! its arguments have none. What is still open then is left to `continuous`.

use std::collections::VecDeque;

use super::bounds::Inequality;
use super::relaxation::{self, Demand};
use super::{Expression, Fraction, Limit, Program, Row, continuous, fault};
use crate::format::ReadError;
use crate::model::{Argument, Function, Interval, Kind, TooLarge};
use crate::sorting::Sorting;

/// A variable's steps as a sum over those of functions and of variables that are not defined.
pub struct Definition {
    pub variable: u32,
    pub sum: Argument,
    /// The equality that it comes from, if any.
    pub premise: Option<u32>,
}

/// What the derivation of bounds and the encoding need to know, beside the model.
#[derive(Default)]
pub struct Plan {
    /// By column and function: the size of one step.
    pub units: Vec<Fraction>,
    /// In order of their variables.
    pub definitions: Vec<Definition>,
    /// The defined variables and the functions, each after those that it needs.
    pub order: Vec<u32>,
    /// Ranges of helpers that keep the front.
    pub ranges: Vec<(u32, Interval)>,
    /// These two wait here until the model is made.
    pub functions: Vec<Option<Function>>,
    pub demands: Vec<Demand>,
    /// Inequalities that stand in for functions, and the sums for which none can.
    pub implied: Vec<Inequality>,
    pub pinned: Vec<Argument>,
    /// A positive multiple of each minimised objective, without its constant.
    pub directions: Vec<Argument>,
}

impl Plan {
    pub fn definition(&self, variable: u32) -> Option<&Definition> {
        let place = self.definitions.binary_search_by_key(&variable, |definition| definition.variable);
        place.ok().map(|place| &self.definitions[place])
    }
}

pub struct Definer<'p> {
    pub program: &'p mut Program,
    pub plan: Plan,
    /// By column and function.
    pub is_open: Vec<bool>,
    /// The value of each defined column.
    known: Vec<Option<Box<Expression>>>,
    /// The *rules* are the rows and then the functions. By rule: how often it mentions an open column.
    open_counts: Vec<usize>,
    /// By column: the equalities and functions that mention it.
    rules_of: Vec<Vec<usize>>,
    /// Rules that may have become ready.
    queue: VecDeque<usize>,
}

impl<'p> Definer<'p> {
    fn new(program: &'p mut Program, plan: Plan) -> Self {
        let (width, rows) = (program.width(), program.rows.len());
        let is_open: Vec<bool> =
            (0..width).map(|index| program.columns.get(index).is_none_or(|it| !it.integer)).collect();
        let (mut open_counts, mut rules_of) =
            (vec![0; rows + program.functions.len()], vec![Vec::new(); width]);
        let is_equality = |row: &Row| row.lower == row.upper && row.condition.is_none();
        let equalities = program.rows.iter().enumerate().filter(|(_, row)| is_equality(row));
        let arguments = (rows..)
            .zip(&program.functions)
            .flat_map(|(rule, it)| it.arguments.iter().map(move |sum| (rule, sum)));
        for (rule, sum) in equalities.map(|(rule, row)| (rule, &row.sum)).chain(arguments) {
            for &(index, _) in sum.terms.iter().filter(|term| is_open[term.0 as usize]) {
                open_counts[rule] += 1;
                rules_of[index as usize].push(rule);
            }
        }
        let queue =
            (0..open_counts.len()).filter(|&rule| open_counts[rule] == usize::from(rule < rows)).collect();
        Self { program, plan, is_open, known: vec![None; width], open_counts, rules_of, queue }
    }

    fn close(&mut self, index: u32, unit: Fraction) {
        (self.plan.units[index as usize], self.is_open[index as usize]) = (unit, false);
        for &rule in &self.rules_of[index as usize] {
            self.open_counts[rule] -= 1;
            let is_ready = self.open_counts[rule] == usize::from(rule < self.program.rows.len());
            self.queue.extend(is_ready.then_some(rule));
        }
    }

    /// Makes an open column take the multiples of `step`.
    pub fn hold(&mut self, column: u32, step: Fraction, kind: Kind) {
        self.program.columns[column as usize].continuous_kind = kind;
        self.close(column, step);
    }

    /// The sum with the value of each defined column in its place.
    pub fn expanded(&self, sum: &Expression) -> Result<Expression, TooLarge> {
        let mut expanded = Expression::constant(sum.constant);
        for &(index, coefficient) in &sum.terms {
            match &self.known[index as usize] {
                Some(value) => expanded.add_multiple(coefficient, value)?,
                None => expanded.terms.push((index, coefficient)),
            }
        }
        expanded.merge().map(|()| expanded)
    }

    /// The number of terms that [`Definer::expanded`] goes through.
    pub fn expanded_size(&self, sum: &Expression) -> usize {
        sum.terms
            .iter()
            .map(|&(index, _)| self.known[index as usize].as_ref().map_or(1, |it| it.terms.len()))
            .sum()
    }

    fn define(&mut self, variable: u32, value: Expression, premise: Option<u32>) -> Result<(), TooLarge> {
        let (terms, constant, scale) = self.plan.in_steps(value.clone())?.scaled()?;
        self.plan.definitions.push(Definition {
            variable,
            sum: Argument::new(&terms, constant.into()),
            premise,
        });
        self.plan.order.push(variable);
        self.known[variable as usize] = Some(value.into());
        self.close(variable, Fraction::whole(scale).inverse());
        Ok(())
    }

    /// Solves an equality for its open column, if it still has one.
    fn solve(&mut self, number: usize) -> Result<(), String> {
        let Row { sum, lower, .. } = &self.program.rows[number];
        let is_own = |term: &&(u32, Fraction)| {
            self.is_open[term.0 as usize] && self.program.function(term.0).is_none()
        };
        let (Some(&(column, own)), Some(right)) = (sum.terms.iter().find(is_own), lower.finite()) else {
            return Ok(());
        };
        let others = Expression {
            terms: sum.terms.iter().copied().filter(|term| term.0 != column).collect(),
            constant: -right,
        };
        self.program.count_terms(self.expanded_size(&others) + 1)?;
        let value = self.expanded(&others)?.times(-own.inverse())?;
        Ok(self.define(column, value, Some(number as u32))?)
    }

    /// Applies the rules that are ready, and those that become so.
    pub fn follow_rules(&mut self) -> Result<(), ReadError> {
        while let Some(rule) = self.queue.pop_front() {
            let Some(place) = rule.checked_sub(self.program.rows.len()) else {
                self.solve(rule).map_err(|cause| fault(self.program.rows[rule].line, cause))?;
                continue;
            };
            let (application, index) =
                (&self.program.functions[place], (self.program.columns.len() + place) as u32);
            let function = self.plan.function(application).map_err(|cause| fault(application.line, cause))?;
            self.close(index, Fraction::whole(function.scale).inverse());
            self.plan.order.push(index);
            self.plan.functions[place] = Some(function);
        }
        Ok(())
    }

    /// Defines the open columns for which `value` gives a number.
    fn fix(&mut self, value: &dyn Fn(&Program, usize) -> Option<Fraction>) -> Result<(), ReadError> {
        for index in 0..self.program.columns.len() {
            if let Some(value) = value(self.program, index).filter(|_| self.is_open[index]) {
                let defined = self.define(index as u32, Expression::constant(value), None);
                defined.map_err(|cause| fault(self.program.columns[index].line, cause))?;
            }
        }
        self.follow_rules()
    }

    /// The columns that are open, without the functions.
    pub fn open_columns(&self) -> Vec<u32> {
        (0..self.program.columns.len() as u32).filter(|&index| self.is_open[index as usize]).collect()
    }
}

/// By column: a value that its rows allow, if it shares none with another column and has no cost.
fn idle_values(program: &Program) -> Vec<Option<Fraction>> {
    let mut allowed: Vec<_> =
        program.columns.iter().map(|column| Some((column.lower, column.upper))).collect();
    allowed.resize(program.width(), None);
    for row in &program.rows {
        match row.sum.terms[..] {
            [(index, Fraction::ONE)] if row.condition.is_none() => {
                let ends = &mut allowed[index as usize];
                *ends = ends.map(|(lower, upper)| (lower.max(row.lower), upper.min(row.upper)));
            }
            _ => row.sum.terms.iter().for_each(|&(index, _)| allowed[index as usize] = None),
        }
    }
    let others = program.sums().skip(program.rows.len());
    others.flat_map(|sum| &sum.terms).for_each(|&(index, _)| allowed[index as usize] = None);
    let nearest_zero =
        |(lower, upper)| Limit::At(Fraction::ZERO).max(lower).min(upper).finite().unwrap_or_default();
    allowed.into_iter().map(|ends| ends.map(nearest_zero)).collect()
}

/// Gives every column and function its unit, or refuses a continuous column.
pub fn plan(program: &mut Program, grid: Option<Fraction>) -> Result<Plan, ReadError> {
    let plan = Plan {
        units: vec![Fraction::ONE; program.width()],
        functions: vec![None; program.functions.len()],
        demands: relaxation::demands(program)?,
        ..Plan::default()
    };
    if program.functions.is_empty() && program.columns.iter().all(|column| column.integer) {
        return Ok(plan);
    }
    let idle = idle_values(program);
    let mut definer = Definer::new(program, plan);
    definer.fix(&|program, index| program.columns[index].fixed())?;
    definer.fix(&|_, index| idle[index])?;
    continuous::settle(&mut definer, grid)?;
    definer.plan.definitions.order_by_key(|definition| definition.variable);
    Ok(definer.plan)
}
