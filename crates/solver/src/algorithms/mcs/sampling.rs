//! SampleMCS: each round starts inside a random cell of the solutions, cut out by XOR constraints.

use super::cld::extend_to_mcs;
use super::enumerator::Enumerator;
use super::hash::Hash;
use super::narration::Event;
use crate::model::{Lit, Var};

/// AAAI 2018, algorithm 2, repeated with blocking until no solution is left.
pub async fn sample_mcs(search: &mut Enumerator<'_>) {
    let variables: Vec<Var> = search.solver.formula.named().map(|(var, _)| var).collect();
    loop {
        search.start_round().await;
        let hash = add_random_hash(search, &variables).await;
        if search.find_model().await {
            extend_to_mcs(search).await;
            remove_hash(search, hash);
        } else {
            remove_hash(search, hash);
            search.tell(Event::NoModelHere).await;
            if !search.find_model().await {
                return;
            }
        }
        search.lift_restriction().await;
        extend_to_mcs(search).await;
        search.report_mcs().await;
        search.block().await;
    }
}

/// Returns the guard under which the hash holds.
async fn add_random_hash(search: &mut Enumerator<'_>, variables: &[Var]) -> Lit {
    let guard = search.solver.new_guard();
    search.solver.label(guard.var(), || "hash".into());
    let hash = Hash::random(guard, variables, search.settings.hash_bits as u32, &mut search.random);
    search.show_hash(&hash);
    search.solver.set_propagator(hash);
    search.solver.assume(guard);
    search.solver.cx.work(variables.len() as u64).await;
    search.tell(Event::Hashed).await;
    guard
}

fn remove_hash(search: &mut Enumerator<'_>, guard: Lit) {
    search.solver.release(guard);
    search.solver.set_propagator(Hash::default());
}
