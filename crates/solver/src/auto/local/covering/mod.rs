//! Local search for set covering. It stays just below the score of the best cover, and the rows that it leaves
//! uncovered grow heavier until it covers them.
//!
//! Gao, Yao, Weise and Li, *An Efficient Local Search Heuristic with Row Weighting for the Unicost Set Covering Problem*
//! (EJOR, 2015). Here a row's weight is set against an item's price in the direction of the episode.

mod cover;

use cover::Cover;

use super::items::{Items, constrained_literals};
use super::packing::graph;
use super::pool::Pool;
use crate::heuristics::cooling::geometric;
use crate::heuristics::direction::Direction;
use crate::model::{Formula, Lit, Solution};
use crate::random::Random;
use crate::search::{Context, Stream};

/// An item to drop or to take is the best of at most this many.
const CANDIDATES: usize = 200;
/// The part of the episodes that start from nothing, and not from the best cover known for their direction.
const FRESH_STARTS: f64 = 0.1;

/// The literals that take the items, if they satisfy every constraint and only ever cost.
fn covering_literals(formula: &Formula) -> Option<Vec<Lit>> {
    let has_rows = formula.constraints().all(|row| row.is_clause()) || graph::is_packing(formula);
    if !has_rows || !super::fits_in_memory(formula) {
        return None;
    }
    let mut terms = formula.objectives.iter().flat_map(|objective| &objective.linear.terms);
    constrained_literals(formula).filter(|lits| terms.all(|term| term.lit == lits[term.lit.var().index()]))
}

pub fn suits(formula: &Formula) -> bool {
    formula.constraints().len() > 0
        && formula.constraints().all(|row| !row.lits.is_empty())
        && covering_literals(formula).is_some()
}

/// The items of each row. What a packing leaves out covers every edge of its conflict graph.
fn rows(formula: &Formula) -> Vec<Vec<u32>> {
    if !graph::is_packing(formula) {
        return formula
            .constraints()
            .map(|row| row.lits.iter().map(|lit| lit.var().index() as u32).collect())
            .collect();
    }
    let mut edges = Vec::new();
    for (one, others) in (0..).zip(graph::neighbours(formula)) {
        edges.extend(others.into_iter().filter(|&other| one < other).map(|other| vec![one, other]));
    }
    edges
}

/// Runs for ever on a formula that suits it.
pub async fn run(cx: &Context, formula: &Formula) {
    let Some(taken) = covering_literals(formula) else { return };
    let (items, rows) = (Items::new(formula, taken), rows(formula));
    let mut columns = vec![Vec::new(); items.len()];
    for (index, row) in (0..).zip(&rows) {
        row.iter().for_each(|&item| columns[item as usize].push(index));
        cx.work(4 + row.len() as u64).await;
    }
    cx.announce("improving the covers by local search with weighted rows");
    let (mut pool, mut random) =
        (Pool::for_formula(cx, formula, items.len()), cx.random(Stream::CoveringMoves));
    let size = (items.len() + rows.len()) as u64;
    loop {
        let direction = pool.next_direction(&mut random);
        let mut episode = Episode::new(&items, Cover::empty(&rows, &columns), direction);
        if let Some(Solution::Assignment(start)) =
            pool.best(&episode.direction).filter(|_| !random.chance(FRESH_STARTS)).as_deref()
        {
            items.taken_in(start).for_each(|item| episode.flip(item));
        }
        // Episodes lengthen with the run: first a rough sketch of the whole front, then depth.
        let longest = (400 * size).max(pool.spent() / 30);
        let end = pool.spent() + (longest as f64 * geometric(0.1, 1.0, random.unit())) as u64;
        while pool.spent() < end || episode.bound == f64::INFINITY {
            episode.step(&mut pool, &mut random);
            pool.work(2 + std::mem::take(&mut episode.cover.effort) as u64 / 12).await;
        }
    }
}

struct Episode<'a> {
    items: &'a Items,
    cover: Cover<'a>,
    direction: Direction,
    costs: Vec<f64>,
    /// By objective: what one more unit adds to the score, at these costs.
    rates: Vec<f64>,
    /// The score of the best cover so far.
    bound: f64,
    /// By item: the flip at which it last changed.
    changed: Vec<u64>,
    flips: u64,
}

impl<'a> Episode<'a> {
    fn new(items: &'a Items, cover: Cover<'a>, direction: Direction) -> Self {
        let (costs, rates, changed) = (items.bases.clone(), direction.weights.clone(), vec![0; items.len()]);
        Self { items, cover, direction, costs, rates, bound: f64::INFINITY, changed, flips: 0 }
    }

    /// Takes an item for an uncovered row, and drops others until the score is below the bound again.
    fn step(&mut self, pool: &mut Pool<'_>, random: &mut Random) {
        let uncovered = &self.cover.uncovered.members;
        let row = (!uncovered.is_empty())
            .then(|| &self.cover.rows[uncovered[random.below(uncovered.len())] as usize]);
        let newest = row.map(|row| {
            self.best_of(row, random, 1.0, |item| !self.cover.is_barred[item]).unwrap_or(row[0] as usize)
        });
        if let Some((item, row)) = newest.zip(row) {
            self.cover.effort += 4 * row.len().min(CANDIDATES);
            self.flip(item);
        }
        loop {
            let is_cover = self.cover.uncovered.members.is_empty();
            if !is_cover && self.direction.score(&self.costs) < self.bound {
                break;
            }
            self.cover.effort += 4 * self.cover.taken.members.len().min(CANDIDATES);
            let worst = self.best_of(&self.cover.taken.members, random, -1.0, |item| Some(item) != newest);
            if is_cover && worst.is_none_or(|item| self.cover.scores[item] > 0) {
                self.bound = self.bound.min(self.direction.score(&self.costs));
                self.cover.effort += 16 * pool.lookup_ticks() as usize;
                if pool.admits(&self.costs) {
                    pool.add(
                        &self.costs,
                        Solution::Assignment(self.items.assignment(|item| self.cover.taken.has(item))),
                    );
                }
            }
            let Some(item) = worst else { break };
            self.flip(item);
        }
        if self.bound < f64::INFINITY {
            self.cover.raise_uncovered_weights();
        }
    }

    /// The item with the most score for its price, or with a `sign` of −1 the least. Among equals, the one that has been
    /// left alone longest.
    fn best_of(
        &self,
        list: &[u32],
        random: &mut Random,
        sign: f64,
        allows: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let (last, first) = list.split_at(if list.len() > CANDIDATES { random.below(list.len()) } else { 0 });
        let (mut best, mut highest, mut age) = (None, f64::NEG_INFINITY, 0);
        for item in first.iter().chain(last).take(CANDIDATES).map(|&item| item as usize) {
            let price: f64 =
                self.rates.iter().zip(&self.items.costs).map(|(rate, costs)| rate * costs[item]).sum();
            let worth = sign * (self.cover.scores[item] as f64 + 1e-9) / (price + 1e-30);
            if worth >= highest && (worth > highest || self.changed[item] < age) && allows(item) {
                (best, highest, age) = (Some(item), worth, self.changed[item]);
            }
        }
        best
    }

    fn flip(&mut self, item: usize) {
        self.cover.flip(item);
        self.flips += 1;
        self.changed[item] = self.flips;
        let (sign, Direction { weights, reference, excess_penalty }) =
            (if self.cover.taken.has(item) { 1.0 } else { -1.0 }, &self.direction);
        for (k, cost) in self.costs.iter_mut().enumerate() {
            *cost += sign * self.items.costs[k][item];
            self.rates[k] = weights[k] * if *cost > reference[k] { 1.0 + excess_penalty } else { 1.0 };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::auto::local::items::random_rows;
    use crate::model::Instance;
    use crate::testing::*;

    #[test]
    fn finds_small_fronts() {
        let mut random = Random::new(1);
        for (sense, relation) in [("min", ">="), ("max", "<=")].repeat(20) {
            let formula = formula_from(&random_rows(&mut random, sense, relation));
            let instance = Instance::Formula(formula.clone());
            let (cx, truth) = (context(&instance), true_front(&instance));
            let mut search = Box::pin(run(&cx, &formula));
            assert!((0..300).any(|_| drive(search.as_mut(), 1).is_some() || archived(&cx) == truth));
            assert_eq!(archived(&cx), truth);
        }
    }

    #[test]
    fn only_coverings_suit_it() {
        let suits = |constraints: &str| suits(&formula_from(&format!("min: a + b + c; {constraints}")));
        assert!(suits("a + b >= 1; b + c >= 1;") && suits("a + b + c >= 2;"));
        let others = ["", "a + b >= 1; ~b + c >= 1;", "~a + ~b >= 1;", "a + b = 1;", "2 a + b + c >= 2;"];
        assert!(!others.into_iter().any(suits));
    }
}
