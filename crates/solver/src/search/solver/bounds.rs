//! Literals that bound a linear objective, made when they are first asked for.

use std::collections::BTreeMap;

use super::Solver;
use crate::model::{Cost, Lit, Objective};
use paretoscope_oracle::SumId;

/// Bounds are on the objective's *load*: the weight of its true terms, without its constant and scale.
pub struct Bounds<'a> {
    pub objective: &'a Objective,
    pub sum: SumId,
    literals: BTreeMap<i64, Lit>,
}

impl<'a> Bounds<'a> {
    pub fn new(solver: &mut Solver<'_>, objective: &'a Objective) -> Self {
        Self {
            objective,
            sum: solver.add_sum(objective.linear.terms.iter().copied()),
            literals: BTreeMap::new(),
        }
    }

    /// A literal that implies `load ≤ limit`, and every looser bound. Making one may change the trail.
    pub fn at_most(&mut self, solver: &mut Solver<'_>, limit: i64) -> Lit {
        if let Some(&known) = self.literals.get(&limit) {
            return known;
        }
        let lit = solver.new_var().positive();
        solver.label(lit.var(), || format!("[{}]", self.describe(limit)));
        if solver.is_playable() {
            let index =
                solver.formula.objectives.iter().position(|other| std::ptr::eq(other, self.objective));
            solver.limits.extend(index.map(|index| (lit.var(), (index, limit))));
        }
        solver.limit_if(lit, self.sum, limit);
        if let Some((_, &looser)) = self.literals.range(limit..).next() {
            solver.add_clause(&[!lit, looser]);
        }
        if let Some((_, &tighter)) = self.literals.range(..limit).next_back() {
            solver.add_clause(&[!tighter, lit]);
        }
        self.literals.insert(limit, lit);
        lit
    }

    /// The minimised cost at a load.
    pub fn cost(&self, load: i64) -> Cost {
        Cost::fraction(self.objective.linear.constant + load, self.objective.scale)
    }

    /// `load ≤ limit` in the file's own name, scale and sign.
    pub fn describe(&self, limit: i64) -> String {
        let axis = &self.objective.axis;
        format!("{} {} {}", axis.name, if axis.maximise { "≥" } else { "≤" }, axis.signed(&self.cost(limit)))
    }
}
