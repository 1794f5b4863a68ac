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

#[cfg(test)]
mod tests {
    use paretoscope_oracle::{Answer, Call};

    use super::*;
    use crate::auto::prover::tests::clausal_formula;
    use crate::model::{Assignment, Instance, Var};
    use crate::random::Random;
    use crate::testing::{context, drive};

    #[test]
    fn a_bound_on_the_remainder_removes_no_solution_within_its_limit() {
        let (mut counted, mut weighted) = (0, 0);
        for seed in 0..40 {
            let random = &mut Random::new(seed);
            let formula = clausal_formula(random, 1);
            let (cx, linear) = (context(&Instance::Formula(formula.clone())), &formula.objectives[0].linear);
            let variables = formula.variables();
            let all = (0..1 << variables)
                .map(|bits: usize| Assignment::from_fn(variables, |var| bits >> var.index() & 1 == 1));
            let holds = |one: &Assignment| {
                formula.constraints().all(|row| row.degree <= 0 || row.lits.iter().any(|&lit| one.holds(lit)))
            };
            let solutions: Vec<Assignment> = all.filter(holds).collect();
            let check = async {
                let (mut solver, mut totalizers) = (Solver::load(&cx, &formula).await, Totalizers::default());
                let mut goal = Goal::new(&mut solver, &formula.objectives[0], Style::Clauses);
                goal.cores.raise(&mut solver, None, &mut totalizers, 200 << random.below(5)).await;
                for solution in solutions.iter().step_by(1 + solutions.len() / 30) {
                    let load = linear.value(solution) - linear.constant;
                    for (limit, answer) in [(load, Answer::Satisfiable), (load - 1, Answer::Unsatisfiable)] {
                        goal.reinforce(&mut solver, &mut totalizers, limit);
                        let bound = goal.at_most(&mut solver, limit);
                        let values = (0..variables).map(Var::new).map(|var| var.lit(solution.value(var)));
                        solver.set_assumptions(&values.chain([bound]).collect::<Vec<_>>());
                        assert_eq!(solver.solve(Call::default()).await, answer, "seed {seed}");
                    }
                }
                counted += usize::from(matches!(goal.remainder, Some((Remainder::Counted(..), 1..))));
                weighted += usize::from(matches!(goal.remainder, Some((Remainder::Weighted(_), 1..))));
            };
            drive(check, 1000).unwrap();
        }
        assert!(counted >= 10 && weighted >= 5, "only {counted} totalizers and {weighted} sums");
    }
}
