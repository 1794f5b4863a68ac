//! Symmetry breaking. A symmetry permutes the literals so that the constraints and each objective stay the same, as
//! swapping two identical machines does. Of the models that symmetries take to each other, all have the same costs, and
//! it is enough to keep the first in one lexicographic order.
//!
//! Crawford, Ginsberg, Luks and Roy, *Symmetry-Breaking Predicates for Search Problems* (KR 1996). The clauses are those
//! of Devriendt, Bogaerts, Bruynooghe and Denecker, *Improved Static Symmetry Breaking for SAT* (SAT 2016).

mod graph;
mod partition;
mod search;
#[cfg(test)]
mod tests;

use crate::sorting::Sorting;
use std::cmp::Reverse;

use crate::model::{Formula, Lit, Relation, Term, Var};
use crate::search::Context;
use graph::{Graph, node_of};

/// A model is compared with its image in at most this many places.
const LONGEST_COMPARISON: usize = 50;
/// The ticks that the search may take, for each term of the formula and in any case.
const TICKS_PER_TERM: u64 = 200;
const LEAST_TICKS: u64 = 1_000_000;

/// Adds variables and clauses that rule out symmetric models, and returns for how many symmetries.
/// `formula` has no products, ratios or circuit.
pub async fn break_in(cx: &Context, formula: &mut Formula) -> usize {
    let graph = Graph::of(cx, formula).await;
    let order = order(&graph, formula.variables());
    let ticks = LEAST_TICKS + TICKS_PER_TERM * formula.terms() as u64;
    let symmetries = search::find(cx, &graph, &order, ticks).await;
    let mut ranks = vec![0; order.len()];
    order.iter().enumerate().for_each(|(rank, lit)| ranks[lit.var().index()] = rank);
    let count = symmetries.len();
    for mut symmetry in symmetries {
        symmetry.order_by_key(|(from, _)| ranks[from.var().index()]);
        for (from, to) in &mut symmetry {
            if order[ranks[from.var().index()]] != *from {
                (*from, *to) = (!*from, !*to);
            }
        }
        compare(formula, &symmetry);
        cx.work(40 * symmetry.len() as u64).await;
    }
    count
}

/// A literal of each variable, the more frequent one. Those that settle most others by themselves come first.
fn order(graph: &Graph, variables: usize) -> Vec<Lit> {
    let occurrences = |lit: Lit| graph.edges(node_of(lit)).len();
    let commoner = |var: Var| var.lit(occurrences(var.positive()) >= occurrences(var.negative()));
    let reach = |var: Var| graph.binary_clauses(var.positive()).max(graph.binary_clauses(var.negative()));
    let mut ranked: Vec<(usize, Var)> = (0..variables).map(Var::new).map(|var| (reach(var), var)).collect();
    ranked.order_by_key(|&(reach, _)| Reverse(reach));
    ranked.into_iter().map(|(_, var)| commoner(var)).collect()
}

/// Says that in the first pair whose literals differ, the first is true.
fn compare(formula: &mut Formula, pairs: &[(Lit, Lit)]) {
    let mut kept: Vec<(Lit, Lit)> = Vec::new();
    for &(from, to) in pairs {
        if kept.len() < LONGEST_COMPARISON && !kept.contains(&(to, from)) && !kept.contains(&(!to, !from)) {
            kept.push((from, to));
        }
    }
    // It is false if all the earlier pairs are equal.
    let mut is_decided: Option<Lit> = None;
    for (place, &(from, to)) in kept.iter().enumerate() {
        let next = (place + 1 < kept.len()).then(|| formula.add_variable("").positive());
        let ties = next.into_iter().flat_map(|next| [[from, !next], [!to, !next]]);
        for clause in ties.chain([[from, !to]]) {
            let mut terms = clause.into_iter().chain(is_decided).map(|lit| Term::new(1, lit)).collect();
            formula.add_constraint(&mut terms, Relation::AtLeast, 1, 0).expect("a clause has small numbers");
        }
        is_decided = next;
    }
}
