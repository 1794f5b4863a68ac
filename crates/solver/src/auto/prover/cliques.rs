//! Finds sets of objective terms of which at most one can go unpaid. Each is worth a long series of cores.

use rustc_hash::FxHashMap;

use crate::model::{Lit, Term};
use crate::search::solver::Solver;

/// Cliques in the order to relax them: each takes the weight of its lightest member from all its members.
/// Probing stops after about `ticks` ticks.
pub async fn find(solver: &mut Solver<'_>, terms: &[Term], ticks: u64) -> Vec<Vec<Lit>> {
    let rivals = probe_rivals(solver, terms, ticks).await;
    let mut weights: Vec<i64> = terms.iter().map(|term| term.weight).collect();
    let mut seeds: Vec<usize> = (0..terms.len()).collect();
    seeds.sort_by_key(|&seed| rivals[seed].len());
    let mut cliques = Vec::new();
    for seed in seeds {
        while weights[seed] > 0 {
            let mut candidates: Vec<usize> =
                rivals[seed].iter().copied().filter(|&other| weights[other] > 0).collect();
            candidates.sort_by_key(|&other| (weights[other], std::cmp::Reverse(rivals[other].len())));
            let mut clique = vec![seed];
            while let Some(next) = candidates.pop() {
                clique.push(next);
                candidates.retain(|other| rivals[next].binary_search(other).is_ok());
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
async fn probe_rivals(solver: &mut Solver<'_>, terms: &[Term], ticks: u64) -> Vec<Vec<usize>> {
    let deadline = solver.spent() + ticks;
    let places: FxHashMap<Lit, usize> =
        terms.iter().enumerate().map(|(place, term)| (term.lit, place)).collect();
    let mut rivals = vec![Vec::new(); terms.len()];
    for (place, term) in terms.iter().enumerate() {
        for &other in solver.probe(!term.lit).iter().filter_map(|implied| places.get(implied)) {
            rivals[place].push(other);
            rivals[other].push(place);
        }
        solver.settle().await;
        if solver.spent() > deadline {
            break;
        }
    }
    for list in &mut rivals {
        list.sort_unstable();
        list.dedup();
    }
    rivals
}
