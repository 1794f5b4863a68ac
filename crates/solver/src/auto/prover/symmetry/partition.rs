//! An ordered partition of the nodes, refined until all in a cell have like edges into every cell.
//!
//! What refinement does depends on the places of cells and never on the numbers of nodes. So if an automorphism takes one
//! partition to another, it does so after both are refined.

use super::graph::{Graph, Node};
use crate::search::Context;
use crate::sorting::Sorting;

/// A cell is known by the place of its first node.
pub type Cell = u32;

#[derive(Clone)]
pub struct Partition {
    nodes: Vec<Node>,
    /// By node.
    places: Vec<u32>,
    cells: Vec<Cell>,
    /// By cell: the place after its last node.
    ends: Vec<u32>,
    /// Each cell that was split off, and the one that it came from.
    pub splits: Vec<(Cell, Cell)>,
}

/// The room that refinement works in. Between refinements it is all empty or zero.
pub struct Refiner<'a> {
    cx: &'a Context,
    graph: &'a Graph,
    /// By node: a hash of its edges into the cell at hand.
    keys: Vec<u64>,
    touched: Vec<Node>,
    queue: Vec<Cell>,
    is_queued: Vec<bool>,
    pub spent: u64,
}

impl Partition {
    pub fn cell_of(&self, node: Node) -> Cell {
        self.cells[node as usize]
    }

    pub fn members(&self, cell: Cell) -> &[Node] {
        &self.nodes[cell as usize..self.ends[cell as usize] as usize]
    }

    fn move_to(&mut self, node: Node, place: u32) {
        let (other, old) = (self.nodes[place as usize], self.places[node as usize]);
        self.nodes.swap(old as usize, place as usize);
        (self.places[node as usize], self.places[other as usize]) = (place, old);
    }

    /// Makes a new cell of some, but not all, of a cell's nodes.
    fn split_off(&mut self, cell: Cell, nodes: &[Node]) -> Cell {
        let end = self.ends[cell as usize];
        let new = end - nodes.len() as u32;
        for (place, &node) in (new..).zip(nodes) {
            self.move_to(node, place);
            self.cells[node as usize] = new;
        }
        (self.ends[cell as usize], self.ends[new as usize]) = (new, end);
        self.splits.push((new, cell));
        new
    }

    /// Joins cells again until only `splits` are left.
    pub fn undo_to(&mut self, splits: usize) {
        for (new, cell) in self.splits.drain(splits..).rev() {
            let end = self.ends[new as usize];
            self.nodes[new as usize..end as usize].iter().for_each(|&node| self.cells[node as usize] = cell);
            self.ends[cell as usize] = end;
        }
    }
}

impl<'a> Refiner<'a> {
    pub fn new(cx: &'a Context, graph: &'a Graph) -> Self {
        let size = graph.colours.len();
        let (touched, queue) = Default::default();
        Self { cx, graph, keys: vec![0; size], touched, queue, is_queued: vec![false; size], spent: 0 }
    }

    pub async fn work(&mut self, ticks: usize) {
        self.spent += ticks as u64;
        self.cx.work(ticks as u64).await;
    }

    /// The nodes by colour, refined.
    pub async fn first_partition(&mut self) -> Partition {
        let colours = &self.graph.colours;
        let size = colours.len();
        let mut nodes: Vec<Node> = (0..size as Node).collect();
        let mut partition = Partition {
            nodes: nodes.clone(),
            places: nodes.clone(),
            cells: vec![0; size],
            ends: vec![size as u32; size],
            splits: Vec::new(),
        };
        nodes.order_by_key(|&node| colours[node as usize]);
        self.enqueue(0);
        for alike in nodes.chunk_by(|&a, &b| colours[a as usize] == colours[b as usize]).skip(1) {
            self.enqueue(partition.split_off(0, alike));
        }
        self.work(6 * size).await;
        self.refine(&mut partition).await;
        partition
    }

    /// Gives `node` a cell of its own, which it has not yet, and refines.
    pub async fn individualise(&mut self, partition: &mut Partition, node: Node) {
        self.enqueue(partition.split_off(partition.cell_of(node), &[node]));
        self.refine(partition).await;
    }

    fn enqueue(&mut self, cell: Cell) {
        if !std::mem::replace(&mut self.is_queued[cell as usize], true) {
            self.queue.push(cell);
        }
    }

    async fn refine(&mut self, partition: &mut Partition) {
        while let Some(cell) = self.queue.pop() {
            self.is_queued[cell as usize] = false;
            let (mut touched, mut edges) = (std::mem::take(&mut self.touched), 0);
            for edge in partition.members(cell).iter().flat_map(|&node| self.graph.edges(node)) {
                edges += 1;
                if partition.members(partition.cell_of(edge.to)).len() > 1 {
                    let key = &mut self.keys[edge.to as usize];
                    touched.extend((*key == 0).then_some(edge.to));
                    // Never zero, and too small to overflow.
                    *key += (edge.label as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 33 | 1;
                }
            }
            touched.order_by_key(|&node| (partition.cell_of(node), self.keys[node as usize]));
            let mut rest = &touched[..];
            while let Some(&first) = rest.first() {
                let cell = partition.cell_of(first);
                let within = rest.iter().take_while(|&&node| partition.cell_of(node) == cell).count();
                self.split(partition, cell, &rest[..within]);
                rest = &rest[within..];
            }
            self.work(4 + edges / 2 + 4 * touched.len()).await;
            touched.drain(..).for_each(|node| self.keys[node as usize] = 0);
            self.touched = touched;
        }
    }

    /// Splits a cell by the keys of its `touched` nodes, which are in their order.
    fn split(&mut self, partition: &mut Partition, cell: Cell, touched: &[Node]) {
        let first = partition.splits.len();
        for alike in touched.chunk_by(|&a, &b| self.keys[a as usize] == self.keys[b as usize]) {
            if alike.len() < partition.members(cell).len() {
                partition.split_off(cell, alike);
            }
        }
        let pieces = partition.splits[first..].iter().map(|&(new, _)| new).chain([cell]);
        // The edges into one piece follow from those into the others, if the whole has had its turn (Hopcroft).
        let largest = pieces.clone().max_by_key(|&piece| partition.members(piece).len());
        let skipped = largest.filter(|_| !self.is_queued[cell as usize]);
        pieces.filter(|&piece| Some(piece) != skipped).for_each(|piece| self.enqueue(piece));
    }
}
