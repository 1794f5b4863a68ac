//! A set packing formula as a conflict graph: items of which no two neighbours may be taken.

use crate::model::Formula;

/// Beyond this many pairs of items that exclude each other, listing them takes too much memory.
const MOST_PAIRS: usize = 8_000_000;

/// Whether every constraint needs all its literals but one, and their pairs are few enough to list.
pub fn is_packing(formula: &Formula) -> bool {
    let pairs: usize = formula.constraints().map(|row| row.lits.len() * row.lits.len()).sum();
    (1..=MOST_PAIRS).contains(&pairs)
        && formula.constraints().all(|row| {
            row.weights.iter().all(|&weight| weight == 1) && row.degree + 1 == row.lits.len() as i64
        })
}

/// For each item, those that share a constraint with it.
pub fn neighbours(formula: &Formula) -> Vec<Vec<u32>> {
    let mut neighbours = vec![Vec::new(); formula.variables()];
    for row in formula.constraints() {
        for lit in row.lits {
            let others = row.lits.iter().filter(|&other| other != lit);
            neighbours[lit.var().index()].extend(others.map(|other| other.var().index() as u32));
        }
    }
    for list in &mut neighbours {
        list.sort_unstable();
        list.dedup();
    }
    neighbours
}
