//! WBO: constraints that may be broken at a cost, `[3] +1 x1 +1 x2 >= 1 ;`, under a line `soft: TOP ;`.

use super::Parser;
use super::scanner::{END, Scanner};
use crate::format::ReadError;
use crate::format::number::Number;
use crate::format::sum::Sum;
use crate::model::Relation;

/// The objective that the soft constraints make up.
pub struct Soft<'a> {
    pub cost: Sum,
    /// The cost of breaking the constraint being read, if it is soft.
    pub weight: Option<Number>,
    /// A solution must cost less than this.
    top: Option<Number>,
    /// Where it first appears, and how many objectives come before.
    start: Scanner<'a>,
    place: usize,
}

impl<'a> Parser<'a> {
    fn soft(&mut self, start: Scanner<'a>) -> &mut Soft<'a> {
        let place = self.builder.objectives();
        self.soft.get_or_insert_with(|| Soft { cost: Sum::default(), weight: None, top: None, start, place })
    }

    fn cost(&mut self) -> Result<Number, ReadError> {
        self.scanner.skip_blanks();
        self.scanner.eat('+');
        let start = self.scanner;
        if !start.at_number() {
            return Err(start.expected("a cost that is not negative"));
        }
        let cost = self.decimals.number(self.scanner.digits()).map_err(|cause| start.error(cause))?;
        self.scanner.skip_blanks();
        Ok(cost)
    }

    /// Reads what follows `soft:`.
    pub(super) fn soft_heading(&mut self, start: Scanner<'a>) -> Result<(), ReadError> {
        if self.soft.is_some() {
            return Err(start.error("there can be one `soft:` line only, before the soft constraints"));
        }
        self.scanner.skip_blanks();
        let is_over = |scanner: Scanner| matches!(scanner.peek(), ';' | '\n' | END);
        self.soft(start).top = if is_over(self.scanner) { None } else { Some(self.cost()?) };
        if is_over(self.scanner) { Ok(()) } else { Err(self.scanner.expected("`;` after the top cost")) }
    }

    /// Reads a constraint that starts with `[`.
    pub(super) fn soft_constraint(&mut self, scratch: &mut Sum) -> Result<(), ReadError> {
        let start = self.scanner;
        self.scanner.bump();
        self.soft(start).weight = Some(self.cost()?);
        if !self.scanner.eat(']') {
            return Err(self.scanner.expected("`]`"));
        }
        self.scanner.skip_space();
        self.constraint(scratch)?;
        self.soft(start).weight = None;
        Ok(())
    }

    /// Adds the objective, and the constraint that it stays below the top cost.
    pub(super) fn finish_soft(&mut self) -> Result<(), ReadError> {
        let Some(Soft { cost, top, start, place, .. }) = self.soft.take() else { return Ok(()) };
        let add = || {
            if let Some(top) = top {
                let mut excess = Sum::default();
                excess.add_multiple(Number::ONE, &cost)?;
                excess.add_any(top.negated(), None)?;
                excess.make_strict(Relation::AtMost)?;
                self.builder.constrain(&mut excess, Relation::AtMost, start.line)?;
            }
            self.builder
                .insert_objective(place, cost.into_objective(false, start.line, self.decimals.precision)?)
        };
        add().map_err(|cause: String| start.error(cause))
    }
}
