//! Joins lists of literals that overlap, directly or through others (union-find).

use rustc_hash::FxHashMap;

use crate::model::Lit;

/// For each list, the number of the one that stands for all that it is joined with.
pub fn leaders(lists: &[Vec<Lit>]) -> Vec<usize> {
    let mut leaders: Vec<usize> = (0..lists.len()).collect();
    let leader = |leaders: &mut [usize], mut index: usize| {
        while leaders[index] != index {
            leaders[index] = leaders[leaders[index]];
            index = leaders[index];
        }
        index
    };
    let mut first_user = FxHashMap::default();
    for (index, list) in lists.iter().enumerate() {
        for &lit in list {
            let other = leader(&mut leaders, *first_user.entry(lit).or_insert(index));
            let own = leader(&mut leaders, index);
            leaders[own] = other;
        }
    }
    (0..lists.len()).map(|index| leader(&mut leaders, index)).collect()
}
