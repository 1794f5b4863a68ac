//! The constraints and costs of a program, as its helpers see them while all else is fixed.

use super::Obstacle;
use crate::format::ReadError;
use crate::model::TooLarge;
use crate::program::define::Definer;
use crate::program::relaxation::Force;
use crate::program::{Expression, Fraction, Limit, Row, fault};

/// The least and the greatest value of something, where they are known.
pub type Ends = [Option<Fraction>; 2];

/// The ends of `a + factor · b`.
fn plus_multiple(a: Ends, factor: Fraction, b: Ends) -> Ends {
    [0, 1].map(|end| b[end ^ usize::from(factor.is_negative())]?.times(factor).ok()?.plus(a[end]?).ok())
}

/// A sum over helpers, plus a rest that the other variables decide.
#[derive(Clone, Default)]
pub struct Sum {
    /// Its constant is 0.
    pub helpers: Expression,
    /// The rest is always a multiple of this.
    pub rest_grain: Fraction,
    pub rest_ends: Ends,
}

impl Sum {
    pub fn number(value: Fraction) -> Self {
        Self { helpers: Expression::default(), rest_grain: value.abs(), rest_ends: [Some(value); 2] }
    }

    pub fn add_multiple(&mut self, factor: Fraction, other: &Self) -> Result<(), TooLarge> {
        self.rest_grain = self.rest_grain.common_step(other.rest_grain.times(factor)?)?;
        self.rest_ends = plus_multiple(self.rest_ends, factor, other.rest_ends);
        self.helpers.add_multiple(factor, &other.helpers)?;
        self.helpers.merge()
    }

    pub fn negated(&self) -> Self {
        let [least, most] = self.rest_ends.map(|end| end.map(|end| -end));
        Self {
            helpers: self.helpers.clone().negated(),
            rest_grain: self.rest_grain,
            rest_ends: [most, least],
        }
    }

    /// `constant + factor · self`.
    pub fn affine(&self, factor: Fraction, constant: Fraction) -> Result<Self, TooLarge> {
        let mut sum = Self::number(constant);
        sum.add_multiple(factor, self).map(|()| sum)
    }

    /// The sum without a helper's term, and the coefficient of that term.
    pub fn without(&self, helper: usize) -> Option<(Self, Fraction)> {
        let place = self.helpers.terms.iter().position(|term| term.0 as usize == helper)?;
        let mut others = self.clone();
        let (_, coefficient) = others.helpers.terms.remove(place);
        Some((others, coefficient))
    }

    pub fn terms(&self) -> impl Iterator<Item = (usize, Fraction)> + Clone {
        self.helpers.terms.iter().map(|&(helper, coefficient)| (helper as usize, coefficient))
    }

    pub fn len(&self) -> usize {
        self.helpers.terms.len()
    }

    /// What it is always a multiple of, if the helpers keep to these steps.
    pub fn grain(&self, steps: &[Fraction]) -> Result<Fraction, TooLarge> {
        self.terms()
            .try_fold(self.rest_grain, |grain, (helper, own)| grain.common_step(own.times(steps[helper])?))
    }

    pub fn ends(&self, of_helper: &dyn Fn(usize) -> Ends) -> Ends {
        self.terms().fold(self.rest_ends, |ends, (helper, own)| plus_multiple(ends, own, of_helper(helper)))
    }
}

/// `sum ≥ 0`, or `sum = 0`. One that has no helper left counts for nothing.
#[derive(Clone, Default)]
pub struct Tie {
    pub sum: Sum,
    pub is_equality: bool,
    /// It applies only for some values of the other variables.
    pub is_conditional: bool,
}

/// An open column, or an open function that is not a test.
pub struct Helper {
    pub column: u32,
    pub is_function: bool,
    pub bounds: Ends,
    /// By minimised objective.
    pub costs: Vec<Fraction>,
    /// The ties that mention it, or once did.
    pub ties: Vec<usize>,
    pub obstacle: Option<Obstacle>,
    pub is_substituted: bool,
}

impl Helper {
    pub fn has_cost(&self) -> bool {
        self.costs.iter().any(|&cost| cost != Fraction::ZERO)
    }
}

#[derive(Default)]
pub struct Ties {
    pub helpers: Vec<Helper>,
    pub ties: Vec<Tie>,
    /// Helpers that equal a sum of those that were left at the time, in that order.
    pub substituted: Vec<(usize, Sum)>,
}

/// The stated bounds of a column or a function.
fn stated(definer: &Definer, index: u32) -> Ends {
    match definer.program.function(index) {
        Some(function) => {
            [Fraction::ZERO, Fraction::ONE].map(|end| function.operation.is_test().then_some(end))
        }
        None => {
            let column = &definer.program.columns[index as usize];
            [column.lower.finite(), column.upper.finite()]
        }
    }
}

/// The sum as the helpers see it. `places` has the number of each column that is one.
fn split(definer: &Definer, places: &[Option<u32>], sum: &Expression) -> Result<Sum, TooLarge> {
    let expanded = definer.expanded(sum)?;
    let mut split = Sum::number(expanded.constant);
    for (index, coefficient) in expanded.terms {
        if let Some(place) = places[index as usize] {
            split.helpers.terms.push((place, coefficient));
        } else {
            split.rest_grain =
                split.rest_grain.common_step(coefficient.times(definer.plan.units[index as usize])?)?;
            split.rest_ends = plus_multiple(split.rest_ends, coefficient, stated(definer, index));
        }
    }
    Ok(split)
}

impl Ties {
    pub fn new(definer: &Definer) -> Result<Self, ReadError> {
        let (program, mut ties) = (&*definer.program, Self::default());
        let mut places = vec![None; program.width()];
        for column in (0..program.width() as u32).filter(|&column| definer.is_open[column as usize]) {
            let function = program.function(column);
            if function.is_none_or(|function| !function.operation.is_test()) {
                places[column as usize] = Some(ties.helpers.len() as u32);
                ties.helpers.push(Helper {
                    column,
                    is_function: function.is_some(),
                    bounds: stated(definer, column),
                    costs: vec![Fraction::ZERO; program.goals.len()],
                    ties: Vec::new(),
                    obstacle: None,
                    is_substituted: false,
                });
            }
        }
        let helpers_in = |sum: &Expression| -> Vec<(usize, Fraction)> {
            sum.terms
                .iter()
                .filter_map(|&(index, own)| Some((places[index as usize]? as usize, own)))
                .collect()
        };
        for (objective, goal) in program.goals.iter().enumerate() {
            helpers_in(&goal.minimised())
                .into_iter()
                .for_each(|(helper, cost)| ties.helpers[helper].costs[objective] = cost);
        }
        let mut size = 0;
        for row in program.rows.iter().filter(|row| !helpers_in(&row.sum).is_empty()) {
            size += definer.expanded_size(&row.sum);
            crate::program::encode::check_terms(size).map_err(|cause| fault(row.line, cause))?;
            ties.add_row(row, &|sum| split(definer, &places, sum)).map_err(|cause| fault(row.line, cause))?;
        }
        for demand in definer.plan.demands.iter().filter(|demand| !helpers_in(&demand.sum).is_empty()) {
            let obstacle = match demand.force {
                Force::Strictly => Obstacle::Strict(demand.line),
                Force::Pinned => Obstacle::Nonlinear(demand.line),
                force => {
                    let sum =
                        split(definer, &places, &demand.sum).map_err(|cause| fault(demand.line, cause))?;
                    ties.add(Tie { sum, is_equality: false, is_conditional: force == Force::Sometimes });
                    continue;
                }
            };
            helpers_in(&demand.sum)
                .into_iter()
                .for_each(|(helper, _)| ties.helpers[helper].obstacle = Some(obstacle));
        }
        Ok(ties)
    }

    fn add_row(
        &mut self,
        row: &Row,
        split: &dyn Fn(&Expression) -> Result<Sum, TooLarge>,
    ) -> Result<(), TooLarge> {
        let (is_equality, is_conditional) = (row.lower == row.upper, row.condition.is_some());
        let upper = if is_equality { Limit::Above } else { row.upper };
        for (end, sign) in [(row.lower, Fraction::ONE), (upper, -Fraction::ONE)] {
            let Some(end) = end.finite() else { continue };
            let sum = split(&Expression { constant: -end, ..row.sum.clone() }.times(sign)?)?;
            self.add(Tie { sum, is_equality, is_conditional });
        }
        Ok(())
    }

    /// Whether the bounds of the helpers and of the rest keep a sum from being negative.
    pub fn is_never_negative(&self, sum: &Sum) -> bool {
        sum.ends(&|helper| self.helpers[helper].bounds)[0].is_some_and(|least| !least.is_negative())
    }

    /// Adds a tie, unless it always holds.
    pub fn add(&mut self, tie: Tie) {
        if tie.is_equality || !self.is_never_negative(&tie.sum) {
            tie.sum.terms().for_each(|(helper, _)| self.helpers[helper].ties.push(self.ties.len()));
            self.ties.push(tie);
        }
    }
}
