//! Linear inequalities that stand in for the functions, so that bounds and steps can be reasoned out through them.
//!
//! A function's value counts as a free variable, which is only held back where the model pulls it: a greatest value
//! that is minimised must merely be at least each argument. Any solution of these inequalities then becomes one of
//! the model, at no greater cost, when the functions get their true values.

use super::logic::Application;
use super::{Expression, Fraction, Limit, Program, fault};
use crate::format::ReadError;
use crate::model::{Kind, Operation, TooLarge};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Force {
    /// `sum ≥ 0`.
    Always,
    /// `sum ≥ 0`, for some values of the 0-1 variables and tests.
    Sometimes,
    /// `sum > 0`, for some such values.
    Strictly,
    /// No inequality says what the model needs of the sum, so its variables may not be moved.
    Pinned,
}

pub struct Demand {
    pub sum: Expression,
    pub force: Force,
    pub line: u32,
}

/// Whether some constraint or objective gains from a lower value, and from a higher one.
type Pulls = [bool; 2];
const BOTH: Pulls = [true; 2];

struct Relaxation<'p> {
    program: &'p Program,
    pulls: Vec<Pulls>,
    /// By column and function: it is a test that holds in every solution.
    is_required: Vec<bool>,
    demands: Vec<Demand>,
    line: u32,
}

impl Relaxation<'_> {
    fn pull(&mut self, sum: &Expression, pulls: Pulls) {
        for &(index, coefficient) in &sum.terms {
            let is_reversed = usize::from(coefficient.is_negative());
            (0..2).for_each(|way| self.pulls[index as usize][way ^ is_reversed] |= pulls[way]);
        }
    }

    /// Takes `sign · sum + shift ≥ 0` as given. If that leaves its tests no choice, as an `and` does, they are required.
    fn require(&mut self, sum: &Expression, sign: Fraction, shift: Fraction) {
        let is_wanted = |coefficient: Fraction| coefficient.is_negative() == sign.is_negative();
        let most = sum.terms.iter().try_fold(shift, |most, &(index, coefficient)| {
            self.program.function(index).filter(|function| function.operation.is_test())?;
            if is_wanted(coefficient) { most.plus(coefficient.abs()).ok() } else { Some(most) }
        });
        if most == Some(Fraction::ZERO) {
            sum.terms.iter().for_each(|&(index, own)| self.is_required[index as usize] |= is_wanted(own));
        }
    }

    fn demand(&mut self, sum: Expression, force: Force) {
        self.demands.push(Demand { sum, force, line: self.line });
    }

    /// `own` is pulled to an argument. It has to stay on the argument's side with these forces.
    fn follow(&mut self, own: u32, argument: &Expression, forces: [Force; 2]) -> Result<(), TooLarge> {
        let (pulls, excess) = (self.pulls[own as usize], Expression::column(own).minus(argument)?);
        self.pull(argument, pulls);
        for (way, sum) in
            [excess.clone(), excess.negated()].into_iter().enumerate().filter(|&(way, _)| pulls[way])
        {
            self.demand(sum, forces[way]);
        }
        Ok(())
    }

    fn choose(
        &mut self,
        own: u32,
        condition: &Expression,
        branches: [&Expression; 2],
    ) -> Result<(), TooLarge> {
        self.pull(condition, BOTH);
        branches.into_iter().try_for_each(|branch| self.follow(own, branch, [Force::Sometimes; 2]))
    }

    fn is_switch(&self, sum: &Expression) -> bool {
        let [(index, Fraction::ONE)] = sum.terms[..] else { return false };
        sum.constant == Fraction::ZERO
            && match self.program.function(index) {
                Some(function) => function.operation.is_test(),
                None => self.program.columns[index as usize].kind() == Kind::Binary,
            }
    }

    fn relax(
        &mut self,
        own: u32,
        Application { operation, arguments, .. }: &Application,
    ) -> Result<(), TooLarge> {
        let ([down, up], zero) = (self.pulls[own as usize], Expression::default());
        match (operation, &arguments[..]) {
            (Operation::Greatest, _) => {
                for argument in arguments {
                    self.follow(own, argument, [Force::Always, Force::Sometimes])?;
                }
            }
            (Operation::Choice, [condition, then, otherwise]) => {
                self.choose(own, condition, [then, otherwise])?
            }
            (Operation::Product, [switch, other] | [other, switch]) if self.is_switch(switch) => {
                self.choose(own, switch, [other, &zero])?;
            }
            (Operation::AtMostZero, [sum]) => {
                self.pull(sum, [up, down]);
                if self.is_required[own as usize] {
                    self.require(sum, -Fraction::ONE, -sum.constant);
                    self.demand(sum.clone().negated(), Force::Always);
                } else if up {
                    self.demand(sum.clone().negated(), Force::Sometimes);
                }
                if down {
                    self.demand(sum.clone(), Force::Strictly);
                }
            }
            _ => {
                for sum in arguments.iter().cloned().chain([Expression::column(own)]) {
                    self.pull(&sum, BOTH);
                    self.demand(sum, Force::Pinned);
                }
            }
        }
        Ok(())
    }
}

pub fn demands(program: &Program) -> Result<Vec<Demand>, ReadError> {
    if program.functions.is_empty() {
        return Ok(Vec::new());
    }
    let (pulls, is_required) = (vec![[false; 2]; program.width()], vec![false; program.width()]);
    let mut relaxation = Relaxation { program, pulls, is_required, demands: Vec::new(), line: 0 };
    for row in &program.rows {
        relaxation.pull(&row.sum, [row.upper != Limit::Above, row.lower != Limit::Below]);
        for (shift, sign) in [(-row.lower, Fraction::ONE), (row.upper, -Fraction::ONE)] {
            if let (Limit::At(shift), None) = (shift, row.condition) {
                relaxation.require(&row.sum, sign, shift);
            }
        }
    }
    program.goals.iter().for_each(|goal| relaxation.pull(&goal.sum, [!goal.maximise, goal.maximise]));
    for (place, function) in program.functions.iter().enumerate().rev() {
        relaxation.line = function.line;
        let own = (program.columns.len() + place) as u32;
        relaxation.relax(own, function).map_err(|cause| fault(function.line, cause))?;
    }
    Ok(relaxation.demands)
}
