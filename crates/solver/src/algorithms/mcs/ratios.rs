//! Makes sure that every ratio is defined in every feasible solution, not only in those a search met.

use crate::model::{Formula, Linear, Ratio};
use crate::search::Context;
use crate::search::solver::Solver;
use paretoscope_oracle::{Answer, Call};

/// Fails the run, naming the ratio, if a feasible solution has a negative side or divides by zero.
/// No front of a formula with ratios is proven before this has passed.
pub async fn check_ratios(cx: &Context, formula: &Formula) {
    let ratios = formula.objectives.iter().flat_map(|objective| &objective.ratios);
    let suspects: Vec<Vec<(Linear, i64)>> = ratios.flat_map(ways_to_fail).collect();
    if suspects.is_empty() {
        return;
    }
    let mut solver = Solver::load(cx, formula).await;
    for conditions in suspects {
        let guard = solver.new_guard();
        for (linear, least) in conditions {
            solver.add_at_least_if(guard, linear.terms, least - linear.constant);
        }
        solver.assume(guard);
        if solver.solve(Call::default()).await == Answer::Satisfiable {
            solver.offer_model();
            return;
        }
        solver.release(guard);
    }
}

/// Conjunctions of conditions `linear ≥ least` that break a ratio and are not ruled out at a glance.
fn ways_to_fail(Ratio { numerator, denominator, .. }: &Ratio) -> impl Iterator<Item = Vec<(Linear, i64)>> {
    let ways = [
        vec![(numerator.negated(), 1)],
        vec![(denominator.negated(), 1)],
        vec![(denominator.negated(), 0), (numerator.clone(), 1)],
    ];
    ways.into_iter().filter(|conditions| conditions.iter().all(|(linear, least)| linear.greatest() >= *least))
}
