//! Linear objectives as whole costs on literals, and the archive's points in those terms.

use super::problem::common_factor;
use super::region::SearchRegion;
use crate::Scope;
use crate::front::Gap;
use crate::model::{Formula, Lit, Point, Solution};
use crate::search::Context;

/// Each objective less its constant and divided by the common factor of its weights, which changes no
/// comparison. No cost is negative.
pub struct Costs {
    pub objectives: usize,
    /// By literal, then by objective.
    table: Vec<i64>,
    factors: Vec<i64>,
    constants: Vec<i64>,
    /// By objective: the sum of all its costs.
    pub greatest: Vec<i64>,
    /// By objective: its mean cost, the unit in which objectives are compared with each other.
    pub scales: Vec<f64>,
}

impl Costs {
    pub fn new(formula: &Formula) -> Self {
        let objectives = formula.objectives.len();
        let table = vec![0; 2 * formula.variables() * objectives];
        let constants = formula.objectives.iter().map(|objective| objective.linear.constant).collect();
        let mut costs = Self {
            objectives,
            table,
            factors: Vec::new(),
            constants,
            greatest: Vec::new(),
            scales: Vec::new(),
        };
        for (k, objective) in formula.objectives.iter().enumerate() {
            let terms = &objective.linear.terms;
            let factor = common_factor(terms);
            terms
                .iter()
                .for_each(|term| costs.table[term.lit.index() * objectives + k] = term.weight / factor);
            let total = terms.iter().map(|term| term.weight).sum::<i64>() / factor;
            costs.factors.push(factor);
            costs.greatest.push(total);
            costs.scales.push(total.max(1) as f64 / terms.len().max(1) as f64);
        }
        costs
    }

    #[inline]
    pub fn of(&self, lit: Lit) -> &[i64] {
        &self.table[lit.index() * self.objectives..][..self.objectives]
    }

    /// The least costs that stand for at least these values of the objectives.
    pub fn at_least(&self, values: &[i64]) -> Vec<i64> {
        let cost = |k: usize| {
            num_integer::div_ceil(values[k].max(self.constants[k]) - self.constants[k], self.factors[k])
        };
        (0..self.objectives).map(cost).collect()
    }

    fn value(&self, k: usize, cost: i64) -> i64 {
        self.constants[k] + cost * self.factors[k]
    }

    /// The corner of the box that holds all costs within the limits, unless there are none.
    pub fn corner_within(&self, scope: &Scope, formula: &Formula) -> Option<Vec<i64>> {
        let side = |k: usize| match scope.most_load(k, &formula.objectives[k]) {
            Some(most) => (most >= 0).then(|| most / self.factors[k]),
            None => Some(self.greatest[k]),
        };
        (0..self.objectives).map(side).collect()
    }

    /// The corner of the same box among the objectives' values.
    pub fn greatest_values(&self, corner: &[i64]) -> Vec<i64> {
        let side = |k: usize| match corner[k] < self.greatest[k] {
            true => self.value(k, corner[k] + 1) - 1,
            false => self.value(k, self.greatest[k]),
        };
        (0..self.objectives).map(side).collect()
    }

    /// What these literals cost together.
    pub fn sum(&self, lits: impl IntoIterator<Item = Lit>) -> Vec<i64> {
        let mut sum = vec![0; self.objectives];
        for lit in lits {
            sum.iter_mut().zip(self.of(lit)).for_each(|(sum, cost)| *sum += cost);
        }
        sum
    }

    /// Prices a choice among `options`, which leaves all other `rivals` false. Adds what the cheapest costs in
    /// each objective to `least`, and appends what each option costs beyond that to `extras`.
    pub fn price_options(&self, options: &[Lit], rivals: &[Lit], least: &mut [i64], extras: &mut Vec<i64>) {
        let first = extras.len();
        extras.resize(first + options.len() * self.objectives, 0);
        for (k, least) in least.iter_mut().enumerate() {
            let all_false: i64 = rivals.iter().map(|&lit| self.of(!lit)[k]).sum();
            let spared = |lit: Lit| if all_false == 0 { 0 } else { self.of(!lit)[k] };
            let totals = options.iter().map(|&lit| all_false - spared(lit) + self.of(lit)[k]);
            let cheapest = totals.clone().min().unwrap_or(0);
            *least += cheapest;
            totals
                .enumerate()
                .for_each(|(option, total)| extras[first + option * self.objectives + k] = total - cheapest);
        }
    }
}

/// A log of cost vectors that the archive covers, and that in turn cover the archive as last read. With a tolerance,
/// a point counts as covering all that it is within the tolerance of, and under an order of priorities all that comes
/// after it.
pub struct Known<'a> {
    cx: &'a Context,
    formula: &'a Formula,
    costs: &'a Costs,
    log: Vec<i64>,
    /// How much of the log the boxes in hand have taken in.
    applied: usize,
    revision: u64,
}

impl<'a> Known<'a> {
    pub fn new(cx: &'a Context, formula: &'a Formula, costs: &'a Costs) -> Self {
        Self { cx, formula, costs, log: Vec::new(), applied: 0, revision: 0 }
    }

    /// Starts over for fresh boxes, dropping dominated vectors if they have piled up.
    pub fn rewind(&mut self) {
        self.applied = 0;
        if self.log.len() > (3 * self.cx.front_size() + 64) * self.costs.objectives {
            self.log.clear();
            self.revision = 0;
        }
    }

    /// Takes everyone's new points out of `boxes`, but stops early once there are more than `limit`.
    pub async fn update(&mut self, boxes: &mut SearchRegion, limit: usize) {
        if self.revision != self.cx.revision() {
            self.cx.charge(self.cx.front_size() as u64 / 2);
            for point in self.cx.points_since(&mut self.revision) {
                self.record(&point);
                self.cx.work(10).await;
            }
        }
        while self.applied < self.log.len() && boxes.live().len() <= limit {
            boxes.insert(&self.log[self.applied..][..self.costs.objectives]);
            self.applied += self.costs.objectives;
            self.cx.work(boxes.take_ticks()).await;
        }
    }

    /// Offers a solution with these costs. True if it is new on the front.
    pub fn publish(&mut self, solution: Solution, costs: &[i64]) -> bool {
        let up_to_date = self.revision == self.cx.revision();
        let new = self.cx.offer(solution);
        if new && up_to_date && !self.cx.has_tightened_offer() {
            self.revision = self.cx.revision();
            self.log.extend(costs);
            self.widen_last();
        }
        new
    }

    /// What a solution within the limits rules out beside all that it dominates.
    pub fn outranked_by(&self, costs: &[i64]) -> Vec<Vec<i64>> {
        self.cx.scope.outranked_by(costs, |cost| cost + 1)
    }

    fn record(&mut self, point: &Point) {
        let Solution::Assignment(assignment) = &point.solution else { return };
        for ((objective, cost), factor) in
            self.formula.objectives.iter().zip(&point.costs).zip(&self.costs.factors)
        {
            let value = cost.to_integer().filter(|_| objective.scale == 1).unwrap_or_else(|| {
                self.cx.charge(objective.linear.terms.len() as u64 / 5);
                objective.linear.value(assignment)
            });
            self.log.push((value - objective.linear.constant) / factor);
        }
        self.widen_last();
    }

    fn widen_last(&mut self) {
        let (margin, last) = (self.cx.tolerance, &self.log[self.log.len() - self.costs.objectives..]);
        self.log.extend(self.outranked_by(last).concat());
        if margin > Gap::ZERO {
            let last = self.log.split_off(self.log.len() - self.costs.objectives);
            let values = last.iter().enumerate().map(|(k, &cost)| margin.below(self.costs.value(k, cost)));
            self.log.extend(self.costs.at_least(&values.collect::<Vec<_>>()));
        }
    }
}
