//! Finds every path of a diagram that ends in an open box, depth first under exact completion bounds.

use crate::sorting::Sorting;
use std::ops::Range;

use super::build::{Arc, Diagram};
use super::layers::Layers;
use crate::auto::numeric::costs::Known;
use crate::auto::numeric::projection::{DIRECTIONS, Lanes, Projection, plus, within};
use crate::auto::numeric::region::{BoxId, SearchRegion};
use crate::front::covers;
use crate::model::Solution;
use crate::search::Context;

/// The most cost numbers that are remembered for dominance.
const MEMORY: usize = 1 << 22;

/// A node from which an end can be reached.
struct Node {
    /// The cheapest completion in each direction.
    rest: Lanes,
    /// Most promising first.
    arcs: Range<u32>,
    /// How many arcs lead here, up to 2.
    parents: u8,
    /// One more than its place in `Walk::seen`, once it has one.
    memory: u32,
}

/// A node on the present path.
struct Step {
    arcs: Range<u32>,
    paid: Lanes,
    /// The part of `Walk::lists` with the boxes that paths through here may reach.
    boxes: Range<usize>,
}

pub struct Walk<'a> {
    cx: &'a Context,
    layers: &'a Layers,
    projection: Projection,
    /// By layer and option.
    lanes: Vec<Vec<Lanes>>,
    /// The root comes last.
    nodes: Vec<Node>,
    arcs: Vec<Arc>,
    /// By box.
    reaches: Vec<Lanes>,
    lists: Vec<BoxId>,
    path: Vec<Step>,
    /// By depth, then by objective: what the path has cost so far.
    costs: Vec<i64>,
    /// For some nodes: the costs at which they have been searched, end to end.
    seen: Vec<Vec<i64>>,
    remembered: usize,
}

impl<'a> Walk<'a> {
    /// `normals` are the directions in which the open boxes lie closest to the front.
    pub async fn new(
        cx: &'a Context,
        layers: &'a Layers,
        diagram: Diagram,
        normals: &[&[f64]],
        scales: &[f64],
    ) -> Self {
        let dearest =
            |costs: &[i64], k| costs.iter().skip(k).step_by(scales.len()).copied().max().unwrap_or(0);
        let span = |k| layers.layers.iter().map(|layer| dearest(&layer.costs, k)).sum();
        let projection = Projection::new((0..scales.len()).map(span).collect(), normals, scales);
        let project =
            |costs: &[i64]| costs.chunks(scales.len()).map(|option| projection.below(option)).collect();
        let lanes = layers.layers.iter().map(|layer| project(&layer.costs)).collect();
        let costs = layers.base.repeat(layers.layers.len() + 1);
        let (nodes, arcs, reaches, lists, path, seen) = Default::default();
        let mut walk = Self {
            cx,
            layers,
            projection,
            lanes,
            nodes,
            arcs,
            reaches,
            lists,
            path,
            costs,
            seen,
            remembered: 0,
        };
        walk.complete(diagram).await;
        walk
    }

    /// Works out the completion bounds from the bottom up, leaving out dead ends.
    async fn complete(&mut self, diagram: Diagram) {
        let (depth, dead) = (self.lanes.len(), u32::MAX);
        let mut numbers = vec![dead; diagram.nodes()];
        self.nodes.reserve_exact(diagram.nodes() + 1);
        self.arcs.reserve_exact(diagram.arcs.len());
        numbers[diagram.starts[depth] as usize..].fill(0);
        self.nodes.push(Node { rest: [0; DIRECTIONS], arcs: 0..0, parents: 0, memory: 0 });
        for (layer, lanes) in self.lanes.iter().enumerate().rev() {
            for old in diagram.starts[layer] as usize..diagram.starts[layer + 1] as usize {
                let (first, mut rest) = (self.arcs.len(), [i32::MAX; DIRECTIONS]);
                for arc in
                    &diagram.arcs[diagram.first_arcs[old] as usize..diagram.first_arcs[old + 1] as usize]
                {
                    let target = numbers[arc.target as usize];
                    if let Some(node) = self.nodes.get_mut(target as usize) {
                        let through = plus(&lanes[arc.option as usize], &node.rest);
                        rest = std::array::from_fn(|lane| rest[lane].min(through[lane]));
                        node.parents = 2.min(node.parents + 1);
                        self.arcs.push(Arc { target, ..*arc });
                    }
                }
                if self.arcs.len() > first {
                    let least_cost =
                        |arc: &Arc| lanes[arc.option as usize][0] + self.nodes[arc.target as usize].rest[0];
                    self.arcs[first..].order_by_key(least_cost);
                    numbers[old] = self.nodes.len() as u32;
                    self.nodes.push(Node {
                        rest,
                        arcs: first as u32..self.arcs.len() as u32,
                        parents: 0,
                        memory: 0,
                    });
                }
                self.cx.work(2 + 2 * (self.arcs.len() - first) as u64).await;
            }
        }
        if numbers.first().is_none_or(|&root| root == dead) {
            self.nodes.clear();
        }
    }

    /// Sets out from the root towards `open`.
    pub fn start(&mut self, boxes: &mut SearchRegion, known: &mut Known, open: impl Iterator<Item = BoxId>) {
        self.lists.extend(open);
        self.learn(boxes);
        if let Some(root) = self.nodes.len().checked_sub(1) {
            self.enter(root, [0; DIRECTIONS], 0..self.lists.len(), boxes, known);
        }
    }

    /// Walks on for a fraction of a millisecond, offering what it finds. True once all paths are settled.
    pub fn advance(&mut self, boxes: &mut SearchRegion, known: &mut Known) -> bool {
        self.learn(boxes);
        let (objectives, until) = (self.layers.base.len(), self.cx.ticks() + 10_000);
        while self.cx.ticks() < until {
            let Some(depth) = self.path.len().checked_sub(1) else { return true };
            let step = &mut self.path[depth];
            let Some(Arc { option, target }) = step.arcs.next().map(|arc| self.arcs[arc as usize]) else {
                self.path.pop();
                continue;
            };
            let added = &self.layers.layers[depth].costs[option as usize * objectives..][..objectives];
            let (before, after) = self.costs[depth * objectives..].split_at_mut(objectives);
            after
                .iter_mut()
                .zip(before.iter().zip(added))
                .for_each(|(sum, (before, added))| *sum = before + added);
            let (paid, open) = (plus(&step.paid, &self.lanes[depth][option as usize]), step.boxes.clone());
            self.enter(target as usize, paid, open, boxes, known);
        }
        self.path.is_empty()
    }

    fn learn(&mut self, boxes: &SearchRegion) {
        let new = self.reaches.len() as BoxId..boxes.made() as BoxId;
        self.cx.charge(4 * new.len() as u64);
        self.reaches.extend(new.map(|box_id| self.projection.reach(boxes.corner(box_id), &self.layers.base)));
    }

    /// Extends the path to `node` if that may still lead to one of the boxes listed in `open`.
    fn enter(
        &mut self,
        node: usize,
        paid: Lanes,
        open: Range<usize>,
        boxes: &mut SearchRegion,
        known: &mut Known,
    ) {
        let bound = plus(&paid, &self.nodes[node].rest);
        self.lists.truncate(open.end);
        // In a large diagram, each step is a cache miss.
        self.cx.charge(if self.nodes.len() > 100_000 { 25 } else { 6 } + open.len() as u64 / 2);
        for place in open.clone() {
            self.list_if_reachable(self.lists[place], &bound, boxes);
        }
        if self.lists.len() == open.end {
            #[cfg(test)]
            crate::testing::hit("a path that reaches no box");
            return;
        }
        if self.path.len() == self.lanes.len() {
            self.finish(boxes, known);
        } else if !self.is_dominated(node) {
            self.path.push(Step {
                arcs: self.nodes[node].arcs.clone(),
                paid,
                boxes: open.end..self.lists.len(),
            });
        }
    }

    #[inline]
    fn list_if_reachable(&mut self, box_id: BoxId, bound: &Lanes, boxes: &SearchRegion) {
        if !within(bound, &self.reaches[box_id as usize]) {
            return;
        }
        let mut place = self.lists.len();
        self.lists.push(box_id);
        while let Some(&box_id) = self.lists.get(place) {
            let Some(children) = boxes.children(box_id) else {
                place += 1;
                continue;
            };
            self.cx.charge(1);
            self.lists.swap_remove(place);
            self.lists.extend(children.filter(|&child| within(bound, &self.reaches[child as usize])));
        }
    }

    /// Whether `node` has been searched at costs that cover the path's. If not, these are remembered.
    fn is_dominated(&mut self, node: usize) -> bool {
        let (objectives, node) = (self.layers.base.len(), &mut self.nodes[node]);
        if node.parents < 2 || node.memory == 0 && self.remembered > MEMORY {
            return false;
        }
        if node.memory == 0 {
            self.seen.push(Vec::new());
            (node.memory, self.remembered) = (self.seen.len() as u32, self.remembered + 8);
        }
        let costs = &self.costs[self.path.len() * objectives..][..objectives];
        let seen = &mut self.seen[node.memory as usize - 1];
        self.cx.charge(2 + seen.len() as u64 / 8);
        if seen.rchunks_exact(objectives).any(|old| covers(old, costs)) {
            #[cfg(test)]
            crate::testing::hit("a dominated path");
            return true;
        }
        if let Some(worse) = seen.rchunks_exact_mut(objectives).find(|old| covers(costs, old)) {
            worse.copy_from_slice(costs);
        } else if self.remembered <= MEMORY {
            seen.extend(costs);
            self.remembered += objectives;
        }
        false
    }

    /// Offers the solution that the complete path stands for, if it lies in a box.
    fn finish(&mut self, boxes: &mut SearchRegion, known: &mut Known) {
        let costs = &self.costs[self.costs.len() - self.layers.base.len()..];
        if boxes.insert(costs) {
            let mut assignment = self.layers.assignment.clone();
            for (layer, step) in self.layers.layers.iter().zip(&self.path) {
                assignment.set(layer.options[self.arcs[step.arcs.start as usize - 1].option as usize]);
            }
            known.publish(Solution::Assignment(assignment), costs);
            known.outranked_by(costs).iter().for_each(|worse| _ = boxes.insert(worse));
            self.learn(boxes);
        }
        self.cx.charge(boxes.take_ticks() + self.path.len() as u64 / 4);
    }
}
