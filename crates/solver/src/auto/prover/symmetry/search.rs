//! Finds symmetries by individualising one node on the left and another on the right, and refining both sides until they
//! differ only in cells of one node. It never backtracks, so it may miss some; each that it returns is checked.
//!
//! Darga, Sakallah and Markov, *Faster Symmetry Discovery using Sparsity of Symmetries* (DAC 2008).

use crate::sorting::Sorting;
use rustc_hash::FxHashSet;

use super::graph::{Colour, Graph, Node, node_of};
use super::partition::{Partition, Refiner};
use crate::model::Lit;
use crate::search::Context;

/// The positive literals that a symmetry moves, each with its image.
pub type Symmetry = Vec<(Lit, Lit)>;

/// Attempts in a row that may fail before a cell is given up.
const MOST_FAILURES: usize = 3;

struct Search<'a> {
    graph: &'a Graph,
    refiner: Refiner<'a>,
    /// Between attempts they have the same cells.
    left: Partition,
    right: Partition,
    /// By node; the identity between attempts.
    image: Vec<Node>,
    ticks: u64,
}

/// Symmetries that, for each literal of `order` in turn, fix those before it and link it to the others of its orbit.
/// It stops after about `ticks` ticks.
pub async fn find(cx: &Context, graph: &Graph, order: &[Lit], ticks: u64) -> Vec<Symmetry> {
    let mut refiner = Refiner::new(cx, graph);
    let left = refiner.first_partition().await;
    let image = (0..graph.colours.len() as Node).collect();
    let mut search = Search { graph, refiner, right: left.clone(), left, image, ticks };
    let mut ranks = vec![0; 2 * order.len()];
    order.iter().enumerate().for_each(|(rank, lit)| ranks[lit.index()] = rank);
    order.iter().enumerate().for_each(|(rank, &lit)| ranks[(!lit).index()] = order.len() + rank);
    let (mut symmetries, mut known) = (Vec::<Symmetry>::new(), FxHashSet::default());
    for &lit in order {
        let node = node_of(lit);
        let mut cell = search.left.members(search.left.cell_of(node)).to_vec();
        if cell.len() == 1 || search.is_spent() {
            continue;
        }
        cell.order_by_key(|&other| ranks[other as usize]);
        search.refiner.work(4 * cell.len()).await;
        let (mut last, mut failures) = (node, 0);
        for &next in &cell[1..] {
            if known.contains(&(last, next)) {
                last = next;
            } else if failures == MOST_FAILURES || search.is_spent() {
                break;
            } else if let Some(symmetry) = search.attempt(last, next).await {
                known.extend(
                    symmetry
                        .iter()
                        .flat_map(|&(from, to)| [(from, to), (!from, !to)])
                        .map(|(from, to)| (node_of(from), node_of(to))),
                );
                symmetries.push(symmetry);
                failures = 0;
            } else {
                failures += 1;
            }
        }
        search.individualise(node, node).await;
    }
    symmetries
}

impl Search<'_> {
    fn is_spent(&self) -> bool {
        self.refiner.spent > self.ticks
    }

    /// False if the two sides then differ in shape.
    async fn individualise(&mut self, left: Node, right: Node) -> bool {
        let before = self.left.splits.len();
        self.refiner.individualise(&mut self.left, left).await;
        self.refiner.individualise(&mut self.right, right).await;
        self.left.splits[before..] == self.right.splits[before..]
    }

    /// Looks for a symmetry that takes `from` to `to`, moves little else, and is its own inverse if it can be.
    async fn attempt(&mut self, from: Node, to: Node) -> Option<Symmetry> {
        let base = self.left.splits.len();
        let (mut pair, mut found) = ((from, to), None);
        while !self.is_spent() && self.individualise(pair.0, pair.1).await {
            let moved = self.moved(base).await;
            let Some(next) = self.next_pair(&moved) else {
                found = self.check(&moved).await;
                break;
            };
            pair = next;
        }
        self.left.undo_to(base);
        self.right.undo_to(base);
        found
    }

    /// The nodes whose cells differ between the sides, in order.
    async fn moved(&mut self, base: usize) -> Vec<Node> {
        let (left, right) = (&self.left, &self.right);
        let new = left.splits[base..].iter().flat_map(|&(cell, _)| [left.members(cell), right.members(cell)]);
        let mut moved: Vec<Node> = new.flatten().copied().collect();
        let ticks = 2 * moved.len();
        moved.retain(|&node| left.cell_of(node) != right.cell_of(node));
        moved.sort_unstable();
        moved.dedup();
        self.refiner.work(ticks + 4 * moved.len()).await;
        moved
    }

    /// A moved node whose image is still open, and a good guess at that.
    fn next_pair(&self, moved: &[Node]) -> Option<(Node, Node)> {
        let (left, right) = (&self.left, &self.right);
        let open = || moved.iter().copied().filter(|&node| left.members(left.cell_of(node)).len() > 1);
        let swapped = open().find_map(|node| match *left.members(right.cell_of(node)) {
            [origin] if right.cell_of(origin) == left.cell_of(node) => Some((node, origin)),
            _ => None,
        });
        swapped.or_else(|| {
            let node = open().next()?;
            Some((node, moved.iter().copied().find(|&other| right.cell_of(other) == left.cell_of(node))?))
        })
    }

    async fn check(&mut self, moved: &[Node]) -> Option<Symmetry> {
        for &node in moved {
            self.image[node as usize] = self.right.members(self.left.cell_of(node))[0];
        }
        let symmetry = self.graph.is_automorphism(moved, &self.image).then(|| {
            let lits = moved.iter().filter(|&&node| self.graph.colours[node as usize] == Colour::Literal);
            let lit = |node: Node| Lit::from_index(node as usize);
            lits.map(|&node| (lit(node), lit(self.image[node as usize])))
                .filter(|(from, _)| from.is_positive())
                .collect()
        });
        moved.iter().for_each(|&node| self.image[node as usize] = node);
        self.refiner.work(moved.iter().map(|&node| 10 + 4 * self.graph.edges(node).len()).sum()).await;
        symmetry.filter(|symmetry: &Symmetry| !symmetry.is_empty())
    }
}
