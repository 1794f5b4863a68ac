//! Finds sets of objective terms of which at most one can go unpaid. Each is worth a long series of cores.

use crate::sorting::Sorting;
use rustc_hash::FxHashMap;

use crate::model::{Lit, Term};
use crate::search::solver::Solver;

/// Cliques in the order to relax them: each takes the weight of its lightest member from all its members.
/// Probing stops after about `ticks` ticks.
pub async fn find(solver: &mut Solver<'_>, terms: &[Term], ticks: u64) -> Vec<Vec<Lit>> {
    let conflicts = probe_conflicts(solver, terms, ticks).await;
    let mut weights: Vec<i64> = terms.iter().map(|term| term.weight).collect();
    let mut seeds: Vec<usize> = (0..terms.len()).collect();
    seeds.order_by_key(|&seed| conflicts[seed].len());
    let mut cliques = Vec::new();
    for seed in seeds {
        while weights[seed] > 0 {
            let mut candidates: Vec<usize> =
                conflicts[seed].iter().copied().filter(|&other| weights[other] > 0).collect();
            candidates.order_by_key(|&other| (weights[other], std::cmp::Reverse(conflicts[other].len())));
            let mut clique = vec![seed];
            while let Some(next) = candidates.pop() {
                clique.push(next);
                candidates.retain(|other| conflicts[next].binary_search(other).is_ok());
                solver.cx.work(4 + 2 * candidates.len() as u64).await;
            }
            if clique.len() < 3 {
                break;
            }
            let lightest = clique.iter().map(|&member| weights[member]).min().unwrap_or(0);
            clique.iter().for_each(|&member| weights[member] -= lightest);
            cliques.push(clique.iter().map(|&member| terms[member].lit).collect());
        }
    }
    cliques
}

/// For each term, in order, the terms that propagation shows must be paid if it is not.
async fn probe_conflicts(solver: &mut Solver<'_>, terms: &[Term], ticks: u64) -> Vec<Vec<usize>> {
    let deadline = solver.spent() + ticks;
    let places: FxHashMap<Lit, usize> =
        terms.iter().enumerate().map(|(place, term)| (term.lit, place)).collect();
    let mut conflicts = vec![Vec::new(); terms.len()];
    for (place, term) in terms.iter().enumerate() {
        for &other in solver.probe(!term.lit).iter().filter_map(|implied| places.get(implied)) {
            conflicts[place].push(other);
            conflicts[other].push(place);
        }
        solver.settle().await;
        if solver.spent() > deadline {
            break;
        }
    }
    for list in &mut conflicts {
        list.sort_unstable();
        list.dedup();
    }
    conflicts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::auto::prover::tests::clausal_formula;
    use crate::model::Instance;
    use crate::random::Random;
    use crate::testing::{context, drive};

    #[test]
    fn no_solution_leaves_two_members_of_a_clique_unpaid() {
        let mut found = 0;
        for seed in 0..60 {
            let formula = clausal_formula(&mut Random::new(seed), 1);
            let (cx, terms) =
                (context(&Instance::Formula(formula.clone())), &formula.objectives[0].linear.terms);
            let search = async { find(&mut Solver::load(&cx, &formula).await, terms, 1 << 20).await };
            let cliques = drive(search, 99).unwrap();
            for bits in 0..1 << formula.variables() {
                let holds = |lit: &Lit| (bits >> lit.var().index() & 1 == 1) == lit.is_positive();
                let is_model =
                    || formula.constraints().all(|row| row.degree <= 0 || row.lits.iter().any(holds));
                let fits = |clique: &Vec<Lit>| clique.iter().filter(|lit| !holds(lit)).count() <= 1;
                assert!(cliques.iter().all(fits) || !is_model(), "seed {seed}");
            }
            for term in terms {
                let uses = cliques.iter().filter(|clique| clique.contains(&term.lit)).count();
                assert!(uses as i64 <= term.weight, "each clique takes some of a member's weight");
            }
            found += cliques.len();
        }
        assert!(found > 15, "only {found} cliques");
    }
}
