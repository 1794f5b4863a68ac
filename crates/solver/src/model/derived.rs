//! Auxiliary variables of a formula, other than products, whose values follow from earlier variables.

use super::{Assignment, Linear, Var};

#[derive(Clone, Debug)]
pub(crate) enum Derived {
    /// It is true just when the sum is negative.
    Indicator(Var, Linear),
    /// `value` is a constant plus a binary number of at least one bit, and equals the greatest of the arguments.
    Greatest { value: Linear, arguments: Vec<Linear> },
}

impl Derived {
    pub(super) fn first_variable(&self) -> Var {
        match self {
            Self::Indicator(var, _) => *var,
            Self::Greatest { value, .. } => value.terms[0].lit.var(),
        }
    }

    pub(super) fn assign(&self, assignment: &mut Assignment) {
        match self {
            Self::Indicator(var, linear) => assignment.set(var.lit(linear.value(assignment) < 0)),
            Self::Greatest { value, arguments } => {
                let greatest = arguments.iter().map(|argument| argument.value(assignment)).max();
                value.spell(greatest.unwrap_or(0), assignment);
            }
        }
    }
}
