//! Shapes a totalizer after the constraints. Literals that share clauses with the same others tend to be paid together,
//! so a count of just those is something that short learned clauses can speak of.
//!
//! On the effect of the leaves' order, see Reeves, Filipe, Hsu, Martins and Heule, *The Impact of Literal Sorting on
//! Cardinality Constraint Encodings* (AAAI 2025).

use std::cmp::Reverse;

use super::totalizer::{Counter, Totalizers};
use crate::auto::ablation::uses;
use crate::model::{Formula, Lit};
use crate::search::Context;
use crate::sorting::Sorting;

/// A longer constraint says little about its literals.
const LONGEST_ROW: usize = 64;
/// If comparing all pairs would take more machine words than this, the counters stay in their order.
const MOST_WORDS: usize = 30_000_000;

/// A counter, with the neighbours of its literals as bits.
struct Group {
    counter: Counter,
    neighbours: Vec<u64>,
}

impl Group {
    /// Jaccard's index, in 2⁻¹⁶.
    fn likeness(&self, other: &Self) -> u64 {
        let (mut both, mut either) = (0, 0);
        for (a, b) in self.neighbours.iter().zip(&other.neighbours) {
            (both, either) = (both + (a & b).count_ones(), either + (a | b).count_ones());
        }
        (u64::from(both) << 16) / u64::from(either.max(1))
    }
}

/// The sum of one or more counters, as a tree in which each level pairs the most alike.
pub fn sum(cx: &Context, formula: &Formula, totalizers: &mut Totalizers, counters: &[Counter]) -> Counter {
    let (lists, distinct) = neighbours(cx, formula, totalizers, counters);
    let words = distinct.div_ceil(64);
    if words.saturating_mul(counters.len()).saturating_mul(counters.len()) > MOST_WORDS
        || words == 0
        || !uses(cx, "Totalizers shaped by the constraints")
    {
        return totalizers.sum(counters);
    }
    let group = |(&counter, list): (&Counter, &Vec<u32>)| {
        let mut neighbours = vec![0; words];
        list.iter().for_each(|&bit| neighbours[bit as usize / 64] |= 1 << (bit % 64));
        Group { counter, neighbours }
    };
    let mut groups: Vec<Group> = counters.iter().zip(&lists).map(group).collect();
    while groups.len() > 1 {
        cx.charge((groups.len() * groups.len() * (2 + words) / 2) as u64);
        groups = pair_up(&groups, totalizers);
    }
    groups[0].counter
}

/// For each counter, the numbers of the literals that share a constraint with one of its own; and how many there are.
fn neighbours(
    cx: &Context,
    formula: &Formula,
    totalizers: &Totalizers,
    counters: &[Counter],
) -> (Vec<Vec<u32>>, usize) {
    let mut owners = vec![None; formula.variables()];
    for (place, &counter) in counters.iter().enumerate() {
        let counted =
            totalizers.counted(counter).into_iter().filter(|lit| lit.var().index() < formula.variables());
        counted.for_each(|lit| owners[lit.var().index()] = Some(place));
    }
    adopt_helpers(formula, &mut owners);
    let (mut lists, mut numbers, mut distinct) =
        (vec![Vec::new(); counters.len()], vec![None; 2 * formula.variables()], 0);
    let owner_of = |lit: &Lit| owners[lit.var().index()];
    for row in short_rows(formula) {
        for owner in row.iter().filter_map(owner_of) {
            for lit in row.iter().filter(|lit| owner_of(lit) != Some(owner)) {
                lists[owner].push(*numbers[lit.index()].get_or_insert_with(|| {
                    distinct += 1;
                    distinct - 1
                }));
            }
        }
    }
    cx.charge((2 * formula.terms() + lists.iter().map(Vec::len).sum::<usize>()) as u64);
    (lists, distinct as usize)
}

fn short_rows(formula: &Formula) -> impl Iterator<Item = &[Lit]> {
    formula.constraints().map(|row| row.lits).filter(|lits| lits.len() <= LONGEST_ROW)
}

/// A variable that costs nothing and meets only one counter is probably part of the encoding of what that counts. So its
/// neighbours are the counter's.
fn adopt_helpers(formula: &Formula, owners: &mut [Option<usize>]) {
    let (mut met, mut is_shared) = (vec![None; owners.len()], vec![false; owners.len()]);
    let costs = formula.objectives.iter().flat_map(|objective| &objective.linear.terms);
    costs.for_each(|term| is_shared[term.lit.var().index()] = true);
    for row in short_rows(formula) {
        for owner in row.iter().filter_map(|lit| owners[lit.var().index()]) {
            for var in row.iter().map(|lit| lit.var().index()) {
                is_shared[var] |= *met[var].get_or_insert(owner) != owner;
            }
        }
    }
    (0..owners.len()).filter(|&var| !is_shared[var]).for_each(|var| owners[var] = owners[var].or(met[var]));
}

/// Joins the groups two by two, those with the best partners first. Among equals, the nearest is taken.
fn pair_up(groups: &[Group], totalizers: &mut Totalizers) -> Vec<Group> {
    let mut is_taken = vec![false; groups.len()];
    let best_for = |one: usize, is_taken: &[bool]| {
        let others = (0..groups.len()).filter(|&other| other != one && !is_taken[other]);
        others.map(|other| (groups[one].likeness(&groups[other]), Reverse(other.abs_diff(one)), other)).max()
    };
    let mut order: Vec<_> =
        (0..groups.len()).map(|one| (best_for(one, &is_taken).map(|best| best.0), one)).collect();
    order.order_by_key(|&(likeness, _)| Reverse(likeness));
    let mut joined = Vec::new();
    for (_, one) in order {
        if std::mem::replace(&mut is_taken[one], true) {
            continue;
        }
        let Group { mut counter, ref neighbours } = groups[one];
        let mut neighbours = neighbours.clone();
        if let Some((.., other)) = best_for(one, &is_taken) {
            is_taken[other] = true;
            counter = totalizers.sum(&[counter, groups[other].counter]);
            neighbours.iter_mut().zip(&groups[other].neighbours).for_each(|(own, more)| *own |= more);
        }
        joined.push((one, Group { counter, neighbours }));
    }
    joined.order_by_key(|&(place, _)| place);
    joined.into_iter().map(|(_, group)| group).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Instance;
    use crate::testing::*;

    #[test]
    fn literals_with_the_same_neighbours_are_counted_side_by_side() {
        let formula = formula_from(
            "min: a + b + c + d + e; min: p + q + r + s;
             a + p + q >= 1; d + p + q >= 1; b + r + s >= 1; e + r + s >= 1; c + p + s >= 1;",
        );
        let (cx, mut totalizers) = (context(&Instance::Formula(formula.clone())), Totalizers::default());
        let lits: Vec<Lit> = formula.objectives[0].linear.terms.iter().map(|term| term.lit).collect();
        let leaves: Vec<Counter> = lits.iter().map(|&lit| totalizers.leaf(lit)).collect();
        let root = sum(&cx, &formula, &mut totalizers, &leaves);
        let counted = totalizers.counted(root);
        let place = |term: usize| counted.iter().position(|&lit| lit == lits[term]).unwrap();
        assert_eq!(counted.len(), 5);
        assert_eq!([place(0).abs_diff(place(3)), place(1).abs_diff(place(4))], [1, 1]);
    }
}
