//! Shapes a totalizer after the constraints. Literals that share clauses with the same others tend to be paid together,
//! so a count of just those is something that short learned clauses can speak of.
//!
//! On the effect of the leaves' order, see Reeves, Filipe, Hsu, Martins and Heule, *The Impact of Literal Sorting on
//! Cardinality Constraint Encodings* (AAAI 2025).

use crate::sorting::Sorting;
use std::cmp::Reverse;

use crate::auto::ablation::uses;
use crate::cores::totalizer::{Counter, Totalizers};
use crate::model::{Formula, Lit};
use crate::search::Context;

/// A longer constraint says little about its literals.
const LONGEST_ROW: usize = 64;
/// Only so many of the commonest neighbours count.
const MOST_NEIGHBOURS: usize = 256;
/// If a level has more pairs than this, the counters are sorted by their neighbours and compared only with those nearby.
const MOST_PAIRS: usize = 250_000;
/// More counters than this stay in their order.
const MOST_COUNTERS: usize = 20_000;
/// Products are summed in so many lanes at once.
const LANES: usize = 8;

struct Group {
    counter: Counter,
    /// For each common neighbour, commonest first: how many of the counters that it joins have it.
    profile: Vec<f32>,
    length: f32,
}

fn dot(one: &[f32], other: &[f32]) -> f32 {
    let pairs = one.chunks_exact(LANES).zip(other.chunks_exact(LANES));
    let sums =
        pairs.fold([0.0; LANES], |sums, (a, b)| std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]));
    sums.iter().sum()
}

impl Group {
    fn new(counter: Counter, profile: Vec<f32>) -> Self {
        Self { counter, length: dot(&profile, &profile).sqrt().max(1.0), profile }
    }

    /// The cosine between the profiles, in 2⁻¹⁶.
    fn similarity(&self, other: &Self) -> u32 {
        (65_536.0 * dot(&self.profile, &other.profile) / (self.length * other.length)) as u32
    }
}

/// The sum of one or more counters, as a tree in which each level pairs the most alike.
pub fn sum(cx: &Context, formula: &Formula, totalizers: &mut Totalizers, counters: &[Counter]) -> Counter {
    if counters.len() > MOST_COUNTERS || !uses(cx, "Totalizers shaped by the constraints") {
        return totalizers.sum(counters);
    }
    let (lists, distinct) = neighbours(cx, formula, totalizers, counters);
    let (ranks, size) = (ranks(&lists, distinct), distinct.min(MOST_NEIGHBOURS).next_multiple_of(LANES));
    let group = |(&counter, list): (&Counter, &Vec<u32>)| {
        let mut profile = vec![0.0; size];
        let common = list.iter().map(|&number| ranks[number as usize]).filter(|&rank| rank < size);
        common.for_each(|rank| profile[rank] = 1.0);
        Group::new(counter, profile)
    };
    let mut groups: Vec<Group> = counters.iter().zip(&lists).map(group).collect();
    let reach = MOST_PAIRS / groups.len();
    if reach < groups.len() {
        groups.order_by(|a, b| a.profile.partial_cmp(&b.profile).expect("counts are numbers"));
    }
    while groups.len() > 1 {
        cx.charge((groups.len() * groups.len().min(2 * reach) * (1 + size / 100)) as u64);
        groups = pair_up(&groups, reach, totalizers);
    }
    groups[0].counter
}

/// For each number below `distinct`, its place among those that the lists have most often.
fn ranks(lists: &[Vec<u32>], distinct: usize) -> Vec<usize> {
    let (mut counts, mut ranks) = (vec![0_usize; distinct], vec![0; distinct]);
    lists.iter().flatten().for_each(|&number| counts[number as usize] += 1);
    let mut numbers: Vec<usize> = (0..distinct).collect();
    numbers.order_by_key(|&number| Reverse(counts[number]));
    numbers.into_iter().enumerate().for_each(|(rank, number)| ranks[number] = rank);
    ranks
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
    assign_auxiliaries(formula, &mut owners);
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
fn assign_auxiliaries(formula: &Formula, owners: &mut [Option<usize>]) {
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
fn pair_up(groups: &[Group], reach: usize, totalizers: &mut Totalizers) -> Vec<Group> {
    let mut is_taken = vec![false; groups.len()];
    let best_for = |one: usize, is_taken: &[bool]| {
        let others = (one.saturating_sub(reach)..groups.len().min(one + reach))
            .filter(|&other| other != one && !is_taken[other]);
        others
            .map(|other| (groups[one].similarity(&groups[other]), Reverse(other.abs_diff(one)), other))
            .max()
    };
    let mut order: Vec<_> =
        (0..groups.len()).map(|one| (best_for(one, &is_taken).map(|best| best.0), one)).collect();
    order.order_by_key(|&(similarity, _)| Reverse(similarity));
    let mut joined = Vec::new();
    for (_, one) in order {
        if std::mem::replace(&mut is_taken[one], true) {
            continue;
        }
        let (mut counter, mut profile) = (groups[one].counter, groups[one].profile.clone());
        if let Some((.., other)) = best_for(one, &is_taken) {
            is_taken[other] = true;
            counter = totalizers.sum(&[counter, groups[other].counter]);
            profile.iter_mut().zip(&groups[other].profile).for_each(|(own, more)| *own += more);
        }
        joined.push((one, Group::new(counter, profile)));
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
