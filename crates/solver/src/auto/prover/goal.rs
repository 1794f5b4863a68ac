//! One objective in the prover: exact bounds, and redundant ones on its rewritten form that learn better.

use rustc_hash::FxHashSet;

use super::cores::Cores;
use super::{Style, affinity};
use crate::cores::totalizer::{Counter, Totalizers};
use crate::cores::{OUTPUTS_PER_CORE, Part};
use crate::model::{Cost, Lit, Objective, Term};
use crate::search::solver::{Bounds, Solver};
use paretoscope_oracle::SumId;

/// The most clauses, roughly, that one bound may add to a totalizer.
const MAX_TOTALIZER_CLAUSES: usize = 600_000;
/// A totalizer counts a weight as so many units. It takes on remainders with at most this many for each term.
const MEAN_UNITS: i64 = 8;

/// The objective's load less its lower bound, or something that never exceeds that.
enum Remainder {
    /// Units of this weight.
    Counted(Counter, i64),
    Weighted(SumId),
    /// It would only repeat the exact bound.
    Same,
}

pub struct Goal<'a> {
    bounds: Bounds<'a>,
    style: Style,
    pub cores: Cores,
    /// Built when first needed, with the lower bound it belongs to.
    remainder: Option<(Remainder, i64)>,
    /// The limits that also bound the remainder.
    reinforced: FxHashSet<i64>,
}

impl<'a> Goal<'a> {
    pub fn new(solver: &mut Solver<'_>, objective: &'a Objective, style: Style) -> Self {
        let cores = Cores::new(&objective.linear.terms);
        Self {
            bounds: Bounds::new(solver, objective),
            style,
            cores,
            remainder: None,
            reinforced: FxHashSet::default(),
        }
    }

    pub fn lowest_cost(&self) -> Cost {
        self.bounds.cost(self.cores.lower_bound())
    }

    /// A literal that implies `load ≤ limit`.
    pub fn at_most(&mut self, solver: &mut Solver<'_>, limit: i64) -> Lit {
        let lit = self.bounds.at_most(solver, limit);
        if limit < self.cores.lower_bound() {
            solver.add_clause(&[!lit]);
        }
        lit
    }

    /// Makes the literal for `limit` bound the remainder too.
    pub fn reinforce(&mut self, solver: &mut Solver<'_>, totalizers: &mut Totalizers, limit: i64) {
        let lower_bound = self.cores.lower_bound();
        if self.remainder.as_ref().is_none_or(|&(_, built_at)| built_at < lower_bound) {
            self.remainder = Some((self.build_remainder(solver, totalizers), lower_bound));
            self.reinforced.clear();
        }
        let lit = self.at_most(solver, limit);
        if solver.is_fixed(!lit) || !self.reinforced.insert(limit) {
            return;
        }
        solver.restart();
        match self.remainder {
            Some((Remainder::Counted(counter, weight), _)) => {
                let (too_many, size) = ((limit - lower_bound) / weight + 1, totalizers.size(counter));
                if too_many <= size as i64 && too_many as usize <= MAX_TOTALIZER_CLAUSES / size {
                    let output = totalizers.at_least(solver, counter, too_many as usize);
                    solver.add_clause(&[!lit, !output.lit]);
                }
            }
            Some((Remainder::Weighted(sum), _)) => {
                // The bound itself may be fixed, and a limit needs a condition that is not.
                let condition = solver.new_var().positive();
                solver.limit_if(condition, sum, limit - lower_bound);
                solver.add_clause(&[!lit, condition]);
            }
            _ => {}
        }
    }

    fn build_remainder(&self, solver: &mut Solver<'_>, totalizers: &mut Totalizers) -> Remainder {
        let parts = &self.cores.objective.parts;
        let rests = parts.iter().filter_map(|part| part.rest.map(|(_, each)| each));
        let weights = parts.iter().map(|part| part.term.weight).chain(rests);
        let weight = weights.clone().fold(0, num_integer::gcd);
        if weight == 0 {
            return Remainder::Same;
        }
        let units = weights.clone().fold(0, |sum: i64, each| sum.saturating_add(each / weight));
        if self.style == Style::Clauses && units <= MEAN_UNITS * weights.count() as i64 {
            let mut counters = Vec::new();
            for &Part { term, rest } in parts {
                let scaled = |(counter, each): (Counter, i64)| counter.times((each / weight) as usize);
                match rest {
                    Some((rest, each)) if each == term.weight => {
                        counters.push(scaled((rest.with_previous_unit(), each)))
                    }
                    _ => counters.extend(
                        [(totalizers.leaf(term.lit), term.weight)].into_iter().chain(rest).map(scaled),
                    ),
                }
            }
            counters.retain(|&counter| totalizers.size(counter) > 0);
            return Remainder::Counted(
                affinity::sum(solver.cx, solver.formula, totalizers, &counters),
                weight,
            );
        }
        if self.cores.lower_bound() == 0 {
            return Remainder::Same;
        }
        solver.restart();
        let mut terms: Vec<Term> = parts.iter().map(|part| part.term).collect();
        for (rest, each) in parts.iter().filter_map(|part| part.rest) {
            let counts = 1..=totalizers.size(rest).min(OUTPUTS_PER_CORE);
            terms.extend(counts.map(|count| Term::new(each, totalizers.at_least(solver, rest, count).lit)));
        }
        Remainder::Weighted(solver.add_sum(terms))
    }
}
