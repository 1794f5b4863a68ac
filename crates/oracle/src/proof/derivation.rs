//! A cutting-planes derivation, as steps in reverse Polish notation.

use super::Id;
use crate::{Lit, Var};

#[derive(Clone, Copy)]
pub enum Step {
    Constraint(Id),
    /// `lit ≥ 0`.
    Axiom(Lit),
    Add,
    Multiply(i64),
    Divide(i64),
    Saturate,
    Weaken(Var),
}

/// Steps of cutting planes that make a new constraint out of earlier ones. [`super::Proof::derive`] writes them.
#[derive(Clone, Default)]
pub struct Derivation {
    pub(super) steps: Vec<Step>,
}

impl Derivation {
    /// The sum of these multiples of constraints.
    pub fn sum(multiples: impl IntoIterator<Item = (i64, Id)>) -> Self {
        let mut sum = Self::default();
        multiples.into_iter().for_each(|(multiple, id)| sum.add_steps(multiple, &[Step::Constraint(id)]));
        sum
    }

    fn add_steps(&mut self, multiple: i64, steps: &[Step]) {
        let is_first = self.steps.is_empty();
        self.steps.extend_from_slice(steps);
        self.steps.extend((multiple > 1).then_some(Step::Multiply(multiple)));
        self.steps.extend((!is_first).then_some(Step::Add));
    }

    pub(crate) fn add(&mut self, multiple: i64, other: &Self) {
        self.add_steps(multiple, &other.steps);
    }

    pub(crate) fn add_constraint(&mut self, multiple: i64, id: Id) {
        self.add_steps(multiple, &[Step::Constraint(id)]);
    }

    /// Takes `amount`, which is less than its weight, off the term with `lit` and off the degree.
    pub(crate) fn weaken_by(&mut self, amount: i64, lit: Lit) {
        self.add_steps(amount, &[Step::Axiom(!lit)]);
    }

    pub(crate) fn weaken(&mut self, var: Var) {
        self.steps.push(Step::Weaken(var));
    }

    /// Divides the constraint so far, rounding its weights and its degree up.
    pub fn divide(&mut self, divisor: i64) {
        self.steps.extend((divisor > 1).then_some(Step::Divide(divisor)));
    }

    pub(crate) fn saturate(&mut self) {
        self.steps.extend((!matches!(self.steps.last(), Some(Step::Saturate))).then_some(Step::Saturate));
    }
}
