//! Symmetry breaking between a new core and the earlier cores that share clauses with it.
//!
//! If clauses i < j are in both, then "the new core excuses i and the old one j" can be swapped for the
//! reverse, so the first is forbidden. Each swap moves an older core to an earlier clause, so swapping
//! ends, on an assignment that meets every such rule.
//!
//! With weights the swap is sound only if j's old variable occurs in no other clause: a split may have
//! copied it into a remainder, which the new variable does not excuse.

use super::softs::Softs;
use crate::model::Lit;
use crate::search::solver::Solver;
use crate::sorting::Sorting;

/// A clause that is in the new core and in one earlier core.
pub struct Link {
    /// The clause's index.
    pub copy: usize,
    /// Index of its relaxation in the earlier core.
    pub earlier: usize,
    new: Lit,
    /// Its variable in the earlier core, unless a split has copied that.
    pub old: Option<Lit>,
}

/// For each earlier core with a swap to forbid, the clauses that it shares with the new one, in its order.
pub fn chains(softs: &Softs, copies: &[usize]) -> Vec<Vec<Link>> {
    let mut links = Vec::new();
    for &copy in copies {
        for &earlier in softs.clauses[copy].relaxations.iter().rev().skip(1) {
            let old = &softs.relaxations[earlier];
            links.push(Link {
                copy,
                earlier,
                new: softs.newest(copy).lit,
                old: (!old.shared).then_some(old.lit),
            });
        }
    }
    links.order_by_key(|link| link.earlier);
    let mut chains: Vec<Vec<Link>> = Vec::new();
    for link in links {
        let core = |link: &Link| softs.relaxations[link.earlier].core;
        match chains.last_mut() {
            Some(chain) if core(&chain[0]) == core(&link) => chain.push(link),
            _ => chains.push(vec![link]),
        }
    }
    chains.retain(|chain| chain[1..].iter().any(|link| link.old.is_some()));
    chains
}

/// Adds `new of i → ¬old of j` for all links i before j.
pub fn forbid_swaps(solver: &mut Solver<'_>, chain: &[Link]) {
    let mut before: Vec<Lit> = Vec::new();
    for link in chain {
        if let Some(old) = link.old {
            if before.len() > solver.cx.tuning.pairwise_links {
                let any = solver.new_var().positive();
                before.drain(..).for_each(|new| solver.add_clause(&[!new, any]));
                before.push(any);
            }
            before.iter().for_each(|&new| solver.add_clause(&[!new, !old]));
        }
        before.push(link.new);
    }
}
